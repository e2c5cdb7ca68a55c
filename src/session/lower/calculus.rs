//! The arguments of the commands of analysis.

use super::Lowering;
use super::call::variable_name;
use super::condition::infinite_sign;
use crate::base::{Effort, Stop};
use crate::calculus::Path;
use crate::expr::{Condition, Expr, Name, int};
use crate::outcome::End;
use crate::query;
use crate::query::Request;
use crate::session::problem::{Checked, Problem, Wanted};
use crate::session::scope::{Formula, Operation, Requirement};
use crate::session::statement::{Inquiry, check_constants, is_impossible};
use crate::session::vocabulary::Calculus;
use crate::syntax::{Node, Span, Tree};

const HIGHEST_ORDER: u32 = 1000;

impl Lowering<'_> {
    /// An expression, or the difference of an equation's sides, in which the variable is itself even if it has a definition.
    pub fn function_of(
        &mut self,
        subject: &Tree<'_>,
        variable: &Tree<'_>,
        may_be_equation: bool,
    ) -> Checked<(Formula, Name)> {
        let name = if self.bound.contains(&variable_name(variable)?) {
            variable_name(variable)?
        } else {
            self.free_variable(variable)?
        };
        let Some((left, right)) = subject.as_equation().filter(|_| may_be_equation) else {
            return Ok((self.formula(subject)?, name));
        };
        let (left, right) = (self.formula(left)?, self.formula(right)?);
        Ok((Formula::new(left.expr - right.expr, [left.requirements, right.requirements].concat()), name))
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
        Ok(match infinite_sign(tree) {
            Some(side) if side.is_lt() => End::MinusInfinity,
            Some(_) => End::Infinity,
            None => End::At(self.fixed(tree, name)?),
        })
    }

    fn point(&mut self, tree: &Tree<'_>, name: &Name) -> Checked<Option<Expr>> {
        Ok(if let End::At(point) = self.end(tree, name)? { Some(point) } else { None })
    }

    fn path(&mut self, tree: &Tree<'_>, name: &Name) -> Checked<Path> {
        let expected = || Problem::Expected(Wanted::Path).at(tree.span);
        let Node::Call(call) = &tree.node else { return Err(expected()) };
        let mut points = call.arguments.iter().map(|point| self.fixed(point, name)).collect::<Checked<Vec<_>>>()?;
        match (call.name.text, &points[..]) {
            ("circle", [centre, radius]) => Ok(Path::Circle { centre: centre.clone(), radius: radius.clone() }),
            ("path", [_, _, ..]) => Ok(Path::Line(points)),
            ("polygon", [first, _, _, ..]) => {
                points.push(first.clone());
                Ok(Path::Line(points))
            }
            _ => Err(expected()),
        }
    }

    /// What is asked, from the arguments after the expression and the variable.
    pub fn request(&mut self, command: Calculus, rest: &[Tree<'_>], name: &Name, span: Span) -> Checked<Request> {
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
            (Calculus::Integrate, []) => Request::Antiderivative,
            (Calculus::Integrate, [from, to]) => {
                Request::Integral { from: self.end(from, name)?, to: self.end(to, name)? }
            }
            (Calculus::Contour, [path]) => Request::Contour(self.path(path, name)?),
            _ => return Err(Problem::Expected(Wanted::Bounds).at(span)),
        })
    }

    /// A command within an expression. Like a transformation there, it uses no assumption.
    pub fn nested(&mut self, command: Calculus, arguments: &[Tree<'_>], span: Span) -> Checked<Expr> {
        let (formula, name) = self.function_of(&arguments[0], &arguments[1], false)?;
        let request = self.request(command, &arguments[2..], &name, span)?;
        let question = Inquiry::new(&formula.requirements, Condition::TRUE, &self.budget.share(Effort::Method))?;
        let (answer, defined) = query::quantity(
            &formula.expr,
            &name,
            &request,
            &(&formula.variables() | &self.written),
            &question.context,
        )?;
        let result =
            answer.outcome.value().ok_or_else(|| Problem::NoValue(Box::new((answer.outcome, request))).at(span))?;
        let formula = self.quantity(&result, &defined, span)?;
        Ok(self.adopt(formula, span))
    }

    /// A result that is defined only where it is valid.
    pub fn quantity(&mut self, result: &Expr, valid: &Condition, span: Span) -> Result<Formula, Stop> {
        let conditions = valid.conjuncts().iter().cloned();
        let requirements =
            conditions.map(|condition| Requirement { condition, operation: Operation::Command, span }).collect();
        self.result(Formula::new(result.clone(), requirements), result, span)
    }
}
