//! Calls of functions, and of the commands that give a value.

use super::{Lowering, decimal};
use crate::base::Effort;
use crate::expr::{Condition, Expr, Function, Name, i, ratio};
use crate::numeric::Digits;
use crate::session::problem::{Checked, Problem, Wanted};
use crate::session::scope::Formula;
use crate::session::statement::{Inquiry, certified_digits};
use crate::session::vocabulary;
use crate::session::vocabulary::{Callable, Transformation};
use crate::simplify::Command;
use crate::syntax::{Call, Convention, Node, Span, Tree};

const DEFAULT_DIGITS: u32 = 20;
const MOST_DIGITS: u32 = 10_000;

/// The built-in thing that a call names, if any, once its index and its number of arguments are checked.
pub fn resolve(call: &Call<'_>, span: Span, convention: Convention) -> Checked<Option<Callable>> {
    let name = call.name.text;
    let callable = match vocabulary::callable(name, convention) {
        None => return Ok(None),
        Some(_) if call.index.is_some() => {
            let branch = vocabulary::function(name, true, convention);
            Callable::Function(branch.ok_or_else(|| Problem::NotIndexed(name.into()).at(call.name.span))?)
        }
        Some(callable) => callable,
    };
    let (expected, given) = (callable.arity(), call.arguments.len());
    if !expected.contains(&given) {
        return Err(Problem::ArgumentCount { name: name.into(), expected, given, usage: callable.usage() }.at(span));
    }
    Ok(Some(callable))
}

/// What a transformation asks of the engine, once its number of arguments is checked.
pub fn command(transformation: Transformation, arguments: &[Tree<'_>]) -> Checked<Command> {
    Ok(match transformation {
        Transformation::Simplify => Command::Simplify,
        Transformation::Expand => Command::Expand,
        Transformation::Combine => Command::Combine,
        Transformation::Factor => Command::Factor,
        Transformation::Rewrite => {
            let form = &arguments[1];
            let known = if let Node::Name(word) = form.node { vocabulary::rewriting(word) } else { None };
            known.ok_or_else(|| Problem::Expected(Wanted::Form).at(form.span))?
        }
    })
}

impl Lowering<'_> {
    pub fn call(&mut self, call: &Call<'_>, span: Span) -> Checked<Expr> {
        let Some(callable) = resolve(call, span, self.scope.convention)? else { return self.call_defined(call, span) };
        let arguments = call.arguments.as_slice();
        match callable {
            Callable::Function(Function::Log) if arguments.len() == 2 => {
                let (number, base) = (self.expr(&arguments[0])?, self.expr(&arguments[1])?);
                let [above, below] = [number, base].map(|operand| self.apply(Function::Log, vec![operand], span));
                Ok(above * self.reciprocal(&below, span))
            }
            Callable::Function(function) => {
                let trees = call.index.as_deref().into_iter().chain(arguments);
                let operands = trees.map(|tree| self.expr(tree)).collect::<Checked<_>>()?;
                Ok(self.apply(function, operands, span))
            }
            Callable::Sqrt => Ok(self.expr(&arguments[0])?.pow(ratio(1, 2))),
            Callable::Root => {
                let (base, index) = (self.expr(&arguments[0])?, self.expr(&arguments[1])?);
                let exponent = self.reciprocal(&index, arguments[1].span);
                Ok(self.power(&base, exponent, span))
            }
            Callable::Transform(transformation) => self.transformed(&arguments[0], command(transformation, arguments)?),
            Callable::Subs => self.substituted(&arguments[0], &arguments[1..], span),
            Callable::Numeric => {
                let (_, digits, _) = self.numeric(arguments)?;
                let part = |text: Option<String>| decimal(text.as_deref().unwrap_or("0"), span);
                Ok(part(digits.real)? + i() * part(digits.imaginary)?)
            }
            Callable::Calculus(command) => self.nested(command, arguments, span),
            Callable::Cuts
            | Callable::Sheets
            | Callable::Solve
            | Callable::Singularities
            | Callable::RootOf
            | Callable::Plot
            | Callable::Latex => Err(Problem::NotNestable(call.name.text.into()).at(call.name.span)),
        }
    }

    /// Uses no assumption, since the result may be kept in a definition or have its variables replaced.
    fn transformed(&mut self, tree: &Tree<'_>, command: Command) -> Checked<Expr> {
        let Formula { expr, requirements } = self.formula(tree)?;
        let result = Inquiry::new(&requirements, Condition::TRUE, &self.budget.share(Effort::Method))?
            .value(&expr, command)?
            .result;
        self.requirements.extend(requirements);
        Ok(result)
    }

    fn substituted(&mut self, subject: &Tree<'_>, equations: &[Tree<'_>], span: Span) -> Checked<Expr> {
        let mut inner = Lowering { defining: self.defining, ..Lowering::new(self.scope, self.budget) };
        let mut values: Vec<(Name, Expr)> = Vec::new();
        for equation in equations {
            let expected = || Problem::Expected(Wanted::Substitution).at(equation.span);
            let (left, right) = equation.as_equation().ok_or_else(expected)?;
            let name = variable_name(left)?;
            if inner.bound.contains(&name) {
                return Err(Problem::Repeated(name.to_string()).at(left.span));
            }
            inner.bound.push(name.clone());
            values.push((name, self.expr(right)?));
        }
        inner.bound.extend(self.bound.iter().cloned());
        inner.parts = self.parts;
        let formula = inner.formula(subject)?.substitute(&values, self.budget)?;
        self.parts = inner.parts;
        self.count(formula.parts()?)?;
        self.written.append(&mut inner.written);
        Ok(self.adopt(formula, span))
    }

    /// The constant that `numeric` was given, its digits, and how many were asked for.
    pub fn numeric(&mut self, arguments: &[Tree<'_>]) -> Checked<(Formula, Digits, u32)> {
        let formula = self.formula(&arguments[0])?;
        let count = arguments.get(1).map_or(Ok(DEFAULT_DIGITS), |tree| self.wanted_digits(tree))?;
        if let Some(name) = formula.variables().first() {
            return Err(Problem::NotConstant(name.to_string()).at(arguments[0].span));
        }
        let digits = certified_digits(&formula, count, self.budget)?;
        Ok((formula, digits, count))
    }

    fn wanted_digits(&mut self, tree: &Tree<'_>) -> Checked<u32> {
        let formula = self.formula(tree)?;
        let count = formula.expr.as_integer().and_then(|count| count.to_u32());
        let count = count.filter(|count| formula.requirements.is_empty() && (1..=MOST_DIGITS).contains(count));
        count.ok_or_else(|| Problem::DigitCount(MOST_DIGITS).at(tree.span))
    }

    /// The variable that a command such as `cuts` asks about.
    pub fn free_variable(&mut self, tree: &Tree<'_>) -> Checked<Name> {
        let name = variable_name(tree)?;
        if self.scope.definitions.contains_key(&name) {
            return Err(Problem::Defined(name.to_string()).at(tree.span));
        }
        self.written.insert(name.clone());
        Ok(name)
    }
}

pub fn variable_name(tree: &Tree<'_>) -> Checked<Name> {
    match tree.node {
        Node::Name(name) if !vocabulary::is_built_in(name) => Ok(name.into()),
        _ => Err(Problem::Expected(Wanted::Variable).at(tree.span)),
    }
}
