//! From trees to expressions. Each operation records where it is defined before anything cancels.

mod calculus;
mod call;
mod command;
mod condition;
mod name;
mod pending;
mod sheet;

pub use calculus::Kept;
pub use call::variable_name;
use std::collections::{BTreeSet, HashMap};

use super::problem::{Checked, Problem, Wanted};
use super::scope::{
    Formula, Gauge, MOST_PARTS_IN_ALL, Operation, Requirement, Scope, TOO_LARGE, check_coefficients, pay_for,
};
use super::statement::Inquiry;
use crate::base::{Budget, Stop};
use crate::branches::Sheet;
use crate::expr::{Condition, Expr, Function, Kind, Name, int, power_domain};
use crate::syntax::{Factor, Node, Span, SyntaxError, Tree, read_decimal};
use rustc_hash::FxHashSet;

pub struct Lowering<'a> {
    scope: &'a Scope,
    budget: &'a Budget,
    /// What the commands within an expression may assume.
    assumptions: Condition,
    /// Names that are variables here whatever they are outside: parameters, and those that `subs` replaces.
    bound: Vec<Name>,
    /// The name whose definition this is.
    defining: Option<&'a str>,
    /// The arguments of the definition whose pending command is being read. None outside one.
    arguments: Option<Vec<(Name, Formula)>>,
    /// How many definitions are being put in.
    depth: usize,
    /// The values of defined names, with later definitions put in.
    expanded: HashMap<Name, Formula>,
    requirements: Vec<Requirement>,
    /// The parts that have been built or put in so far.
    parts: usize,
    /// The free variables that were written, whether or not they have cancelled.
    pub written: BTreeSet<Name>,
    /// The branch that is taken in place of the principal one.
    sheet: Option<Sheet>,
    /// Whether this is the subject of a command that needs an analytic formula.
    is_in_analysis: bool,
    /// Whether a command within the expression was worked out.
    pub has_command: bool,
    /// Whether the steps will be shown.
    pub explains: bool,
}

impl<'a> Lowering<'a> {
    pub fn new(scope: &'a Scope, budget: &'a Budget) -> Self {
        Self {
            scope,
            budget,
            assumptions: Condition::TRUE,
            bound: Vec::new(),
            defining: None,
            arguments: None,
            depth: 0,
            expanded: HashMap::new(),
            requirements: Vec::new(),
            parts: 0,
            written: BTreeSet::new(),
            sheet: None,
            is_in_analysis: false,
            has_command: false,
            explains: false,
        }
    }

    pub fn assuming(self, assumptions: Condition) -> Self {
        Self { assumptions, ..self }
    }

    /// Reads a part in which other names are bound, or other things are assumed.
    fn within<T>(&mut self, change: impl FnOnce(&mut Self), read: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        let before = (
            self.assumptions.clone(),
            self.bound.clone(),
            self.arguments.clone(),
            self.depth,
            self.defining,
            self.is_in_analysis,
        );
        let expanded = std::mem::take(&mut self.expanded);
        change(self);
        let result = read(self);
        (self.assumptions, self.bound, self.arguments, self.depth, self.defining, self.is_in_analysis) = before;
        self.expanded = expanded;
        result
    }

    /// A question on a formula, under what is assumed of its variables and of those that were written.
    pub fn inquiry<'f>(&self, formula: &'f Formula, budget: &Budget) -> Checked<Inquiry<'f>> {
        Ok(self.explaining(Inquiry::new(
            &formula.requirements,
            self.assumptions.linked_to(&mut self.variables(formula)),
            budget,
        )?))
    }

    fn explaining<'f>(&self, mut inquiry: Inquiry<'f>) -> Inquiry<'f> {
        inquiry.context.explains = self.explains;
        inquiry
    }

    pub fn variables(&self, formula: &Formula) -> BTreeSet<Name> {
        &formula.variables() | &self.written
    }

    pub fn for_definition(self, name: &'a str, parameters: &[Name]) -> Self {
        Self { defining: Some(name), bound: parameters.to_vec(), ..self }
    }

    pub fn formula(&mut self, tree: &Tree<'_>) -> Checked<Formula> {
        let start = self.requirements.len();
        let expr = self.expr(tree)?;
        let formula = Formula::new(expr, self.requirements.split_off(start));
        formula.parts()?;
        Ok(formula)
    }

    /// A result as if it had been typed, which also requires all that its input did.
    pub fn result(&mut self, input: Formula, result: &Expr, span: Span) -> Result<Formula, Stop> {
        Gauge::new(MOST_PARTS_IN_ALL).parts([result])?;
        let start = self.requirements.len();
        self.adopt(input, span);
        let (mut pending, mut parts, mut seen) = (vec![(result, false)], Vec::new(), FxHashSet::default());
        while let Some((part, is_ready)) = pending.pop() {
            if is_ready {
                parts.push(part);
            } else if !part.is_total() && seen.insert(part) {
                pending.push((part, true));
                pending
                    .extend(Vec::from_iter(part.strict_operands()).into_iter().rev().map(|operand| (operand, false)));
            }
        }
        for part in parts {
            match part.kind() {
                Kind::Power(base, exponent) => self.require_of_power(base, exponent, span),
                Kind::Call(function, arguments) => self.require_of_call(*function, arguments, span),
                _ => self.require(part.own_domain(), Operation::Pieces, span),
            }
        }
        Ok(Formula::new(result.clone(), self.requirements.split_off(start)))
    }

    fn expr(&mut self, tree: &Tree<'_>) -> Checked<Expr> {
        let expr = self.operation(tree)?;
        self.count(pay_for(&expr, self.budget)?)?;
        Ok(expr)
    }

    /// Parts are counted as they appear, so that too large an expression is refused before it is built.
    fn count(&mut self, parts: usize) -> Result<(), Stop> {
        self.parts += parts;
        if self.parts > MOST_PARTS_IN_ALL { Err(TOO_LARGE) } else { Ok(()) }
    }

    fn operation(&mut self, tree: &Tree<'_>) -> Checked<Expr> {
        match &tree.node {
            Node::Number(text) => decimal(text, tree.span),
            Node::Name(name) => self.name(name, tree.span),
            Node::Call(call) => self.call(call, tree.span),
            Node::Sum(terms) => Ok(Expr::sum(self.exprs(terms)?)),
            Node::Product { negative, factors } => self.product(*negative, factors),
            Node::Power(base, exponent) => {
                let (base, exponent) = (self.expr(base)?, self.expr(exponent)?);
                Ok(self.power(&base, exponent, tree.span))
            }
            Node::List(_) => Err(Problem::Expected(Wanted::NoList).at(tree.span)),
            Node::Compare(..) | Node::Is(..) | Node::Not(_) | Node::And(_) | Node::Or(_) => {
                Err(Problem::NotAnExpression.at(tree.span))
            }
        }
    }

    fn exprs(&mut self, trees: &[Tree<'_>]) -> Checked<Vec<Expr>> {
        trees.iter().map(|tree| self.expr(tree)).collect()
    }

    /// One product of everything, since a bare sign would enter a sum: `-(a + b)/c` keeps its bracket.
    fn product(&mut self, negative: bool, factors: &[Factor<'_>]) -> Checked<Expr> {
        let mut operands = vec![int(if negative { -1 } else { 1 })];
        for factor in factors {
            let operand = self.expr(&factor.tree)?;
            operands.push(if factor.divides { self.reciprocal(&operand, factor.tree.span) } else { operand });
        }
        check_coefficients(&operands)?;
        Ok(Expr::product(operands))
    }

    fn reciprocal(&mut self, divisor: &Expr, span: Span) -> Expr {
        self.require(nonzero(divisor), Operation::Division, span);
        divisor.recip()
    }

    fn power(&mut self, base: &Expr, exponent: Expr, span: Span) -> Expr {
        self.require_of_power(base, &exponent, span);
        self.sheet.as_mut().map_or_else(|| base.pow(&exponent), |sheet| sheet.power(base, &exponent))
    }

    fn require_of_power(&mut self, base: &Expr, exponent: &Expr, span: Span) {
        if exponent.as_number().is_some_and(|number| number.is_negative()) {
            self.require(nonzero(base), Operation::Division, span);
        } else if !is_never_zero(base) {
            self.require(power_domain(base, exponent), Operation::Power, span);
        }
    }

    fn apply(&mut self, function: Function, arguments: Vec<Expr>, span: Span) -> Checked<Expr> {
        self.require_of_call(function, &arguments, span);
        let Some(sheet) = &mut self.sheet else { return Ok(function.call(arguments)) };
        sheet.call(function, &arguments).ok_or_else(|| Problem::NoFamily.at(span))
    }

    fn require_of_call(&mut self, function: Function, arguments: &[Expr], span: Span) {
        self.require(function.domain(arguments), Operation::Call(function), span);
    }

    fn require(&mut self, condition: Condition, operation: Operation, span: Span) {
        let parts = condition.conjuncts().iter().cloned();
        self.requirements.extend(parts.map(|condition| Requirement { condition, operation, span }));
    }

    /// Takes on what a formula from elsewhere requires, as due at `span`.
    fn adopt(&mut self, formula: Formula, span: Span) -> Expr {
        for Requirement { condition, operation, .. } in formula.requirements {
            self.require(condition, operation, span);
        }
        formula.expr
    }
}

fn decimal(text: &str, span: Span) -> Checked<Expr> {
    Ok(read_decimal(text).ok_or(SyntaxError::HugeExponent { span })?.into())
}

fn is_never_zero(expr: &Expr) -> bool {
    matches!(expr.kind(), Kind::Constant(_) | Kind::Call(Function::Exp, _))
}

/// Where a defined expression is not 0, said of its factors: `2*z^2*w` needs `z != 0 and w != 0`.
fn nonzero(expr: &Expr) -> Condition {
    match expr.kind() {
        _ if is_never_zero(expr) => Condition::TRUE,
        Kind::Product(factors) => Condition::all(factors.iter().map(nonzero)),
        Kind::Power(base, exponent) if exponent.as_number().is_some() => nonzero(base),
        _ => expr.differs_from(0),
    }
}
