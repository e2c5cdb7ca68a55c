//! An expression, or a command that stands outermost and so may use the assumptions.

use super::as_typed::is_as_typed;
use super::{Done, Effect, Execution};
use crate::base::Stage;
use crate::branches::{cuts, sheets};
use crate::expr::{Expr, abs, ratio};
use crate::outcome::Outcome;
use crate::query;
use crate::query::Request;
use crate::session::answer::{Answer, Content};
use crate::session::lower::{command, resolve};
use crate::session::problem::{Checked, Problem, Wanted};
use crate::session::scope::Change;
use crate::session::vocabulary::{Calculus, Callable, Transformation};
use crate::simplify::Command;
use crate::syntax::{Node, Span, Tree, Word};

impl Execution<'_> {
    /// A query, or one of the commands that can only stand outermost.
    pub fn request(&mut self, tree: &Tree<'_>, destination: Option<Word<'_>>) -> Checked<Done> {
        let (callable, arguments) = match &tree.node {
            Node::Call(call) => (resolve(call, tree.span, self.scope.convention)?, call.arguments.as_slice()),
            _ => (None, [].as_slice()),
        };
        match (callable, destination) {
            (Some(Callable::Plot), _) if self.explains => Err(Problem::NotExplainable("plot".into()).at(tree.span)),
            (Some(Callable::Plot), _) => self.plot(arguments, destination),
            (_, Some(file)) => Err(Problem::Expected(Wanted::Plot).at(file.span)),
            (Some(Callable::Latex), None) => {
                self.query(&arguments[0]).map(|(answer, effect)| (Answer { is_latex: true, ..answer }, effect))
            }
            _ => self.query(tree),
        }
    }

    fn query(&mut self, tree: &Tree<'_>) -> Checked<Done> {
        if let Some((left, right)) = tree.as_equation() {
            return Ok((self.identity(left, right)?, Effect::None));
        }
        let Node::Call(call) = &tree.node else { return self.value(tree, Command::Simplify) };
        match resolve(call, tree.span, self.scope.convention)? {
            Some(Callable::Transform(Transformation::Simplify)) if call.arguments[0].as_equation().is_some() => {
                self.query(&call.arguments[0])
            }
            Some(Callable::Transform(transformation)) => {
                self.value(&call.arguments[0], command(transformation, &call.arguments)?)
            }
            Some(
                Callable::Numeric
                | Callable::Cuts
                | Callable::Sheets
                | Callable::Solve
                | Callable::Singularities
                | Callable::RootOf,
            ) if self.explains => Err(Problem::NotExplainable(call.name.text.into()).at(call.name.span)),
            Some(Callable::Numeric) => {
                let (formula, digits, count) = self.lowering.numeric(&call.arguments)?;
                self.proviso()?;
                Ok((Content::Digits { digits, count }.into(), Effect::Change(Change::Remember(formula))))
            }
            Some(command @ (Callable::Cuts | Callable::Sheets)) => {
                let formula = self.lowering.formula(&call.arguments[0])?;
                let variable = self.lowering.free_variable(&call.arguments[1])?;
                let question = self.question(&formula, self.variables(&formula))?;
                self.budget.announce(if command == Callable::Cuts { Stage::Cuts } else { Stage::Sheets });
                let content = match command {
                    Callable::Cuts => {
                        Content::Cuts(cuts(&query::with_indices(&question.context), &formula.expr, &variable)?)
                    }
                    _ => Content::Sheets(sheets(&query::with_indices(&question.context), &formula.expr, &variable)?),
                };
                Ok((self.answer(content, question), Effect::None))
            }
            Some(Callable::Calculus(command)) => self.quantity(command, &call.arguments, tree.span),
            Some(command @ (Callable::Solve | Callable::Singularities | Callable::RootOf)) => {
                self.points(command, &call.arguments)
            }
            _ => self.value(tree, Command::Simplify),
        }
    }

    fn value(&mut self, tree: &Tree<'_>, command: Command) -> Checked<Done> {
        let formula = self.lowering.formula(tree)?;
        let question = self.question(&formula, self.variables(&formula))?;
        let mut value = question.value(&formula.expr, command)?;
        value.unchanged = value
            .unchanged
            .filter(|_| formula.expr.as_number().is_none() && is_as_typed(&formula.expr, tree, self.scope.convention));
        let remembered = self.lowering.result(formula.clone(), &value.result, tree.span)?;
        Ok((self.answer(Content::Value(value, command), question), Effect::Change(Change::Remember(remembered))))
    }

    fn quantity(&mut self, command: Calculus, arguments: &[Tree<'_>], span: Span) -> Checked<Done> {
        let (formula, name) = self.lowering.function_of(&arguments[0], &arguments[1], false)?;
        let request = self.lowering.request(command, &arguments[2..], &name, span)?;
        let mut question = self.question(&formula, self.variables(&formula))?;
        if matches!(request, Request::Integral { .. } | Request::Contour(_) | Request::Residue { .. }) {
            // The variable is bound here, so what is assumed of it has no bearing.
            question.context = question.context.without(&name);
        }
        self.budget.announce(command.stage());
        let (quantity, defined) =
            query::quantity(&formula.expr, &name, &request, &self.variables(&formula), &question.context)?;
        if matches!(quantity.outcome, Outcome::Refused(_)) {
            return Err(Problem::NoValue(Box::new((quantity.outcome, request))).at(span));
        }
        let remembered =
            quantity.outcome.value().map(|result| self.lowering.quantity(&result, &defined, span)).transpose()?;
        let limit = self.budget.limit().filter(|_| quantity.outcome.values().is_none());
        let effect = remembered.map_or(Effect::None, |formula| Effect::Change(Change::Remember(formula)));
        Ok((self.answer(Content::Quantity { quantity, request, defined, limit }, question), effect))
    }

    fn points(&mut self, command: Callable, arguments: &[Tree<'_>]) -> Checked<Done> {
        let are_singular = command == Callable::Singularities;
        let (formula, variable) = self.lowering.function_of(&arguments[0], &arguments[1], !are_singular)?;
        let mut question = self.question(&formula, self.variables(&formula))?;
        let assumed = question.context.assumptions.clone();
        if let Some(digits) = arguments.get(2) {
            // A root is named by its digits: it is the one in a small disc around them.
            let offset = Expr::variable(variable.clone()) - self.lowering.fixed(digits, &variable)?;
            question.context.assumptions = abs(offset).below(ratio(1, 10_000)).and(&assumed);
        }
        self.budget.announce(if are_singular { Stage::Singularities } else { Stage::Solutions });
        let find = if are_singular { query::singularities } else { query::zeros };
        let points = find(&formula.expr, &variable, &question.context)?;
        question.context.assumptions = assumed;
        Ok((self.answer(Content::Points { points, variable, are_singular }, question), Effect::None))
    }
}
