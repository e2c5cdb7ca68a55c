//! An expression, or a command that stands outermost and so may use the assumptions.

use super::as_typed::is_as_typed;
use super::{Done, Effect, Execution};
use crate::expr::{Condition, Expr, Relation};
use crate::outcome::{Outcome, Place, PointFamily, Points, Sought};
use crate::query;
use crate::regions::Context;
use crate::session::answer::{Answer, Content};

use crate::session::problem::{Checked, Problem, Wanted};
use crate::session::scope::{Change, Formula};
use crate::session::vocabulary::{Calculus, Callable, Transformation};
use crate::simplify::Command;
use crate::syntax::{Node, Span, Tree, Word};

impl Execution<'_> {
    /// A query, or one of the commands that can only stand outermost.
    pub fn request(&mut self, tree: &Tree<'_>, destination: Option<Word<'_>>) -> Checked<Done> {
        let (callable, arguments) = match &tree.node {
            Node::Call(call) => (self.lowering.resolve(call, tree.span)?, call.arguments.as_slice()),
            _ => (None, [].as_slice()),
        };
        match (callable, destination) {
            (Some(Callable::Plot | Callable::Grid), _) if self.explains => {
                Err(Problem::NotExplainable("plot".into()).at(tree.span))
            }
            (Some(Callable::Plot), _) => self.plot(arguments, destination),
            (Some(Callable::Grid), _) => self.plot(std::slice::from_ref(tree), destination),
            (_, Some(file)) => Err(Problem::Expected(Wanted::Plot).at(file.span)),
            (Some(Callable::Latex), None) => {
                self.query(&arguments[0]).map(|(answer, effect)| (Answer { is_latex: true, ..answer }, effect))
            }
            _ => self.query(tree),
        }
    }

    fn query(&mut self, tree: &Tree<'_>) -> Checked<Done> {
        if let Some((left, right)) = tree.as_equation() {
            let answer = match (self.listed_values(left)?, self.listed_values(right)?) {
                (Some(left), Some(right)) => self.compare_values(left, right)?,
                _ => self.identity(left, right)?,
            };
            return Ok((answer, Effect::None));
        }
        if let Node::Compare(first, links) = &tree.node
            && links.iter().all(|(relation, _)| *relation == Relation::Equal)
        {
            return Ok((
                self.chain(&Vec::from_iter([&**first].into_iter().chain(links.iter().map(|(_, side)| side))))?,
                Effect::None,
            ));
        }
        if tree.is_condition() {
            return Ok((self.region(tree, None)?, Effect::None));
        }
        let (callable, arguments) = match &tree.node {
            Node::Call(call) => (self.lowering.resolve(call, tree.span)?, call.arguments.as_slice()),
            _ => (None, [].as_slice()),
        };
        match callable {
            Some(Callable::Transform(Transformation::Simplify)) if arguments[0].is_condition() => {
                self.query(&arguments[0])
            }
            Some(Callable::Transform(transformation)) => {
                let (formula, command) = self.lowering.transformation(transformation, arguments)?;
                self.value(&arguments[0], &formula, command)
            }
            Some(Callable::Numeric) => {
                let (formula, digits, count) = self.lowering.numeric(arguments)?;
                let mut context = Context::new(Condition::TRUE, self.budget);
                context.explains = self.explains;
                let remarks = query::working_of_digits(&formula.expr, count, &context);
                let answer = Answer { remarks, ..self.answer(Content::Digits { digits, count }, &context) };
                Ok((answer, Effect::Change(Change::Remember(formula))))
            }
            Some(Callable::Calculus(command)) => self.quantity(command, arguments, tree.span),
            Some(Callable::RootOf) => self.root(arguments),
            Some(Callable::Report(report)) => Ok((self.report(report, arguments)?, Effect::None)),
            _ => {
                let formula = self.lowering.formula(tree)?;
                self.value(tree, &formula, Command::Simplify)
            }
        }
    }

    fn value(&mut self, tree: &Tree<'_>, formula: &Formula, command: Command) -> Checked<Done> {
        let question = self.question(formula)?;
        let mut value = question.value(&formula.expr, &command)?;
        let is_echo = formula.expr.as_number().is_none() && is_as_typed(&formula.expr, tree, self.scope.convention);
        value.unchanged = value.unchanged.filter(|_| is_echo);
        let remembered = self.lowering.result(formula.clone(), &value.result, tree.span)?;
        let remarks = query::working_of_form(&formula.expr, &command, &question.context);
        let answer = Answer { remarks, ..self.answer(Content::Value(value, command), &question.context) };
        Ok((answer, Effect::Change(Change::Remember(remembered))))
    }

    fn quantity(&mut self, command: Calculus, arguments: &[Tree<'_>], span: Span) -> Checked<Done> {
        let task = self.lowering.task(command, arguments, span)?;
        self.budget.announce(command.stage());
        let (quantity, defined, context) = self.lowering.carry_out(&task, self.budget)?;
        let request = task.request;
        if matches!(quantity.outcome, Outcome::Refused(_)) {
            return Err(Problem::NoValue(Box::new((quantity.outcome, request))).at(span));
        }
        let remembered = quantity
            .outcome
            .as_expression()
            .map(|result| self.lowering.quantity(&result, &defined, span))
            .transpose()?;
        let limit = self.budget.limit().filter(|_| quantity.outcome.values().is_none());
        let effect = remembered.map_or(Effect::None, |formula| Effect::Change(Change::Remember(formula)));
        let names = Expr::variables_of(request.operands().iter().chain([&task.formula.expr]));
        let answer = self.answer(Content::Quantity { quantity, request, defined, limit }, &context);
        Ok((answer.about(Some(&task.variable), names), effect))
    }

    /// On its own, a named root is shown as a solution is, with its digits.
    fn root(&mut self, arguments: &[Tree<'_>]) -> Checked<Done> {
        let (variable, root) = self.lowering.root(arguments)?;
        let root = root.ok_or_else(|| Problem::Expected(Wanted::OneRoot).at(arguments[2].span))?;
        let points = Points { families: vec![PointFamily::single(Place::Finite(root.clone()))], ..Points::default() };
        let content = Content::Points { points, variables: vec![variable], sought: Sought::Solutions };
        Ok((content.into(), Effect::Change(Change::Remember(Formula::new(root, Vec::new())))))
    }
}
