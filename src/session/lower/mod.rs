//! From trees to expressions. Each operation records where it is defined before anything cancels.

mod calculus;
mod call;
mod condition;
mod name;

use std::collections::{BTreeSet, HashMap};

use super::problem::{Checked, Problem};
use super::scope::{
    Formula, Gauge, MOST_PARTS_IN_ALL, Operation, Requirement, Scope, TOO_LARGE, check_coefficients, pay_for,
};
use crate::base::{Budget, Stop};
use crate::expr::{Condition, Expr, Function, Kind, Name, int, power_domain};
use crate::syntax::{Factor, Node, Span, SyntaxError, Tree, read_decimal};

pub use call::{command, resolve};

pub struct Lowering<'a> {
    scope: &'a Scope,
    budget: &'a Budget,
    /// Names that are variables here whatever they are outside: parameters, and those that `subs` replaces.
    bound: Vec<Name>,
    /// The name whose definition this is.
    defining: Option<&'a str>,
    /// The values of defined names, with later definitions put in.
    expanded: HashMap<Name, Formula>,
    requirements: Vec<Requirement>,
    /// The parts that have been built or put in so far.
    parts: usize,
    /// The free variables that were written, whether or not they have cancelled.
    pub written: BTreeSet<Name>,
}

impl<'a> Lowering<'a> {
    pub fn new(scope: &'a Scope, budget: &'a Budget) -> Self {
        let (bound, requirements) = (Vec::new(), Vec::new());
        Self {
            scope,
            budget,
            bound,
            defining: None,
            expanded: HashMap::new(),
            requirements,
            parts: 0,
            written: BTreeSet::new(),
        }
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
        for part in result.subexpressions() {
            match part.kind() {
                Kind::Power(base, exponent) => self.require_of_power(base, exponent, span),
                Kind::Call(function, arguments) => self.require_of_call(*function, arguments, span),
                _ => {}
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
        base.pow(exponent)
    }

    fn require_of_power(&mut self, base: &Expr, exponent: &Expr, span: Span) {
        if exponent.as_number().is_some_and(|number| number.is_negative()) {
            self.require(nonzero(base), Operation::Division, span);
        } else if !is_never_zero(base) {
            self.require(power_domain(base, exponent), Operation::Power, span);
        }
    }

    fn apply(&mut self, function: Function, arguments: Vec<Expr>, span: Span) -> Expr {
        self.require_of_call(function, &arguments, span);
        function.call(arguments)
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
