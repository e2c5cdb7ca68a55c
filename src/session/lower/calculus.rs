//! The arguments of the commands of analysis.

use super::Lowering;
use crate::base::{Budget, Effort, Stop};
use crate::branches::Path;
use crate::expr::{Condition, Expr, Name, Property, int};
use crate::outcome::{End, Gap, Outcome, Quantity};
use crate::query;
use crate::query::Request;
use crate::regions::Context;
use crate::session::problem::{Checked, Problem, Wanted};
use crate::session::scope::{Formula, Operation, Requirement};
use crate::session::statement::{Inquiry, check_constants, is_impossible};
use crate::session::vocabulary::Calculus;
use crate::syntax::{Node, Span, Tree};
use std::cmp::Ordering;

const HIGHEST_ORDER: u32 = 1000;

pub const PATHS: [&str; 4] = ["circle", "arc", "polygon", "path"];

/// Which assumptions on its variable a command passes on to the commands within it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kept {
    All,
    /// All, and the subject may be an equation, which stands for the difference of its sides.
    Equation,
    /// Those that hold on an open set, or on an open part of the real axis.
    Open,
    /// None, but the variable is real.
    Real,
    Nothing,
}

/// A command of analysis, read.
pub struct Task {
    pub formula: Formula,
    pub variable: Name,
    pub request: Request,
}

impl Lowering<'_> {
    /// Makes a name a variable, whatever it is outside.
    pub fn bind(&mut self, name: &Name, kept: Kept) {
        let is_kept = |assumption: &Condition| match (kept, assumption) {
            (Kept::All | Kept::Equation, _) => true,
            (Kept::Open, Condition::Compare(_, relation, _)) => !relation.accepts(Ordering::Equal),
            (Kept::Open, Condition::Is(_, property)) => *property == Property::Real,
            _ => false,
        };
        let real = if kept == Kept::Real { Expr::variable(name.clone()).has(Property::Real) } else { Condition::TRUE };
        self.assumptions = self.assumptions.keeping(|own| is_kept(own) || !own.variables().contains(name)).and(&real);
        self.arguments
            .iter_mut()
            .for_each(|all| all.retain(|(own, argument)| own != name || argument.expr.as_variable() == Some(name)));
        self.bound.push(name.clone());
    }

    /// An expression as a function of a variable.
    pub fn function_of(&mut self, subject: &Tree<'_>, variable: &Tree<'_>, kept: Kept) -> Checked<(Formula, Name)> {
        let name = self.variable(variable)?;
        let read = |inner: &mut Self| match subject.as_equation().filter(|_| kept == Kept::Equation) {
            Some((left, right)) => inner.difference(left, right),
            None => inner.formula(subject),
        };
        let change = |inner: &mut Self| {
            inner.bind(&name, kept);
            inner.is_in_analysis = true;
        };
        Ok((self.within(change, read)?, name))
    }

    pub fn difference(&mut self, left: &Tree<'_>, right: &Tree<'_>) -> Checked<Formula> {
        let (left, right) = (self.formula(left)?, self.formula(right)?);
        Ok(Formula::new(left.expr - right.expr, [left.requirements, right.requirements].concat()))
    }

    /// An expression that is free of the variable.
    pub fn fixed(&mut self, tree: &Tree<'_>, name: &Name) -> Checked<Expr> {
        let formula = self.formula(tree)?;
        check_constants(&formula.requirements, self.budget)?;
        if formula.variables().contains(name) {
            return Err(Problem::Expected(Wanted::Fixed).at(tree.span));
        }
        Ok(formula.expr)
    }

    fn end(&mut self, tree: &Tree<'_>, name: &Name) -> Checked<End> {
        Ok(match self.infinite_sign(tree) {
            Some(side) if side.is_lt() => End::MinusInfinity,
            Some(_) => End::Infinity,
            None => End::At(self.fixed(tree, name)?),
        })
    }

    fn point(&mut self, tree: &Tree<'_>, name: &Name) -> Checked<Option<Expr>> {
        Ok(if let End::At(point) = self.end(tree, name)? { Some(point) } else { None })
    }

    pub fn path(&mut self, tree: &Tree<'_>, name: &Name) -> Checked<Path> {
        let expected = || Problem::Expected(Wanted::Path).at(tree.span);
        let Node::Call(call) = &tree.node else { return Err(expected()) };
        let mut points = call.arguments.iter().map(|point| self.fixed(point, name)).collect::<Checked<Vec<_>>>()?;
        match (call.name.text, &points[..]) {
            ("circle", [centre, radius]) => Ok(Path::Circle { centre: centre.clone(), radius: radius.clone() }),
            ("arc", [centre, radius, from, to]) => {
                Ok(Path::Arc { centre: centre.clone(), radius: radius.clone(), angles: [from.clone(), to.clone()] })
            }
            ("path", [_, _, ..]) => Ok(Path::Line(points)),
            ("polygon", [first, _, _, ..]) => {
                points.push(first.clone());
                Ok(Path::Line(points))
            }
            _ => Err(expected()),
        }
    }

    /// What is asked, from the arguments after the expression and the variable.
    fn request(&mut self, command: Calculus, rest: &[Tree<'_>], name: &Name, span: Span) -> Checked<Request> {
        Ok(match (command, rest) {
            (Calculus::Diff, []) => Request::Derivative { order: 1 },
            (Calculus::Diff, [order]) => {
                let count = self
                    .fixed(order, name)?
                    .as_integer()
                    .and_then(|count| count.to_u32())
                    .filter(|count| (1..=HIGHEST_ORDER).contains(count));
                Request::Derivative {
                    order: count.ok_or_else(|| Problem::Expected(Wanted::DerivativeOrder).at(order.span))?,
                }
            }
            (Calculus::Series, [centre, order]) => {
                let bound =
                    self.fixed(order, name)?.as_number().filter(|bound| *bound.as_abs() <= HIGHEST_ORDER).cloned();
                let order = bound.ok_or_else(|| Problem::Expected(Wanted::SeriesOrder).at(order.span))?;
                Request::Series { centre: self.point(centre, name)?, order }
            }
            (Calculus::Residue, [point]) => Request::Residue { point: self.point(point, name)? },
            (Calculus::Limit, [point, direction @ ..]) => {
                let given = direction.first().map(|tree| self.fixed(tree, name).map(|value| (value, tree.span)));
                let direction = match given.transpose()? {
                    Some((direction, span)) if is_impossible(&direction.differs_from(0), self.budget)? => {
                        return Err(Problem::Expected(Wanted::Direction).at(span));
                    }
                    given => given.map(|(direction, _)| direction),
                };
                match self.end(point, name)? {
                    End::At(point) => Request::Limit { point: Some(point), direction },
                    End::Infinity => Request::Limit { point: None, direction },
                    End::MinusInfinity => {
                        Request::Limit { point: None, direction: Some(-direction.unwrap_or_else(|| int(1))) }
                    }
                }
            }
            (Calculus::Integrate, []) => Request::Indefinite,
            (Calculus::Antiderivative, []) => Request::Antiderivative,
            (Calculus::Integrate, [from, to]) => {
                Request::Integral { from: self.end(from, name)?, to: self.end(to, name)? }
            }
            (Calculus::PrincipalValue, [from, to]) => {
                Request::PrincipalValue { from: self.end(from, name)?, to: self.end(to, name)? }
            }
            (Calculus::Sum, [from, to]) => Request::Sum { from: self.end(from, name)?, to: self.end(to, name)? },
            (Calculus::Continuation, [path]) => Request::Continuation(self.path(path, name)?),
            (Calculus::Recut, [cuts]) => {
                Request::Recut(self.within(|inner| inner.bind(name, Kept::Nothing), |inner| inner.condition(cuts))?)
            }
            (Calculus::Contour, [path]) => Request::Contour(self.path(path, name)?),
            (Calculus::Contour, [path, word]) if word.as_name() == Some("continued") => {
                Request::Continued(self.path(path, name)?)
            }
            (Calculus::Contour, [_, word]) => return Err(Problem::Expected(Wanted::Continued).at(word.span)),
            _ => return Err(Problem::Expected(Wanted::Bounds).at(span)),
        })
    }

    pub fn task(&mut self, command: Calculus, arguments: &[Tree<'_>], span: Span) -> Checked<Task> {
        let kept = match command {
            Calculus::Diff => Kept::Open,
            Calculus::Integrate | Calculus::PrincipalValue => Kept::Real,
            Calculus::Series
            | Calculus::Residue
            | Calculus::Limit
            | Calculus::Contour
            | Calculus::Sum
            | Calculus::Antiderivative
            | Calculus::Continuation
            | Calculus::Recut => Kept::Nothing,
        };
        let (mut formula, mut variable) = self.function_of(&arguments[0], &arguments[1], kept)?;
        // The variable of a definite integral or a sum is bound, so that a bound may have the same name.
        let (dummy, is_bound) =
            (Name::from(format!("{variable}'")), matches!(command, Calculus::Integrate | Calculus::Sum));
        let request = self.request(command, &arguments[2..], if is_bound { &dummy } else { &variable }, span)?;
        if request.operands().iter().any(|operand| operand.depends_on(&variable)) {
            formula = formula.substitute(&[(variable, Expr::variable(dummy.clone()))], self.budget)?;
            variable = dummy;
        }
        Ok(Task { formula, variable, request })
    }

    /// The answer to a task, where it has a value, and the assumptions that bear on it.
    pub fn carry_out(&mut self, task: &Task, budget: &Budget) -> Checked<(Quantity, Condition, Context)> {
        let mut names = self.variables(&task.formula);
        names.extend(Expr::variables_of(&task.request.operands()));
        let assumptions = self.assumptions.linked_to(&mut names.clone());
        let mut context = self.explaining(Inquiry::new(&task.formula.requirements, assumptions, budget)?).context;
        if task.request.binds_variable() {
            context = context.without(&task.variable);
        }
        let (quantity, defined) =
            match query::quantity(&task.formula.expr, &task.variable, &task.request, &names, &context) {
                Err(stop @ (Stop::Steps | Stop::Undecided)) => {
                    (Outcome::NotFound(Gap::Stopped(stop)).into(), Condition::TRUE)
                }
                found => found?,
            };
        Ok((quantity, defined, context))
    }

    pub fn nested(&mut self, command: Calculus, arguments: &[Tree<'_>], span: Span) -> Checked<Formula> {
        let task = self.task(command, arguments, span)?;
        let (answer, defined, _) = self.carry_out(&task, &self.budget.share(Effort::Method))?;
        let result = answer.outcome.as_expression();
        let result = result.ok_or_else(|| Problem::NoValue(Box::new((answer.outcome, task.request))).at(span))?;
        Ok(self.quantity(&result, &defined, span)?)
    }

    /// A result that is defined only where it is valid.
    pub fn quantity(&mut self, result: &Expr, valid: &Condition, span: Span) -> Result<Formula, Stop> {
        let conditions = valid.conjuncts().iter().cloned();
        let requirements =
            conditions.map(|condition| Requirement { condition, operation: Operation::Command, span }).collect();
        self.result(Formula::new(result.clone(), requirements), result, span)
    }
}
