//! Carries out one statement against a scope that it only reads. Any change is handed back as an effect.

use std::collections::BTreeSet;
use std::time::Duration;

use super::answer::{Answer, Content};
use super::formula::{Formula, Operation, Requirement, domain};
use super::help::{self, Demo};
use super::lower::{Lowering, command, resolve};
use super::problem::{Outcome, Problem};
use super::question::{Question, check_constants, is_impossible};
use super::scope::{Change, Definition, Scope};
use super::vocabulary::{self, Calculus, Callable, Transformation};
use super::wording::is_as_typed;
use crate::budget::Budget;
use crate::expr::{Condition, Expr, Name, abs, int, ratio};
use crate::query::{self, Command, Request, Verdict};
use crate::syntax::{self, Convention, NameUse, Node, Span, Statement, Tree, Word, name_order};

pub(super) enum Effect {
    None,
    Change(Change),
    SetTimeout(Duration),
    Load(String, Span),
    Save(String, Span),
    WritePicture(String, Span, Vec<u8>),
    Demo(&'static Demo),
    Quit,
}

pub(super) type Done = (Answer, Effect);

pub(super) fn execute(text: &str, scope: &Scope, timeout: Duration, budget: &Budget) -> Outcome<Done> {
    let parsed = syntax::parse(text, |name| use_of(name, scope))?;
    let mut execution = Execution {
        scope,
        budget,
        explains: parsed.explains,
        proviso: parsed.proviso.as_ref(),
        lowering: Lowering::new(scope, budget),
    };
    let plain = |content: Content, effect| (Answer::from(content), effect);
    let (mut answer, effect) = match &parsed.statement {
        Statement::Query(tree) => execution.request(tree, parsed.destination)?,
        Statement::Assert(tree) => execution.assert(tree)?,
        Statement::Define { name, parameters, body, restriction } => {
            execution.define(*name, parameters, body, restriction.as_ref())?
        }
        Statement::Assume(tree) => {
            let all = Condition::all(scope.assumptions().cloned().chain([execution.consistent(tree)?]));
            assume(all.conjuncts().to_vec())
        }
        Statement::Forget(Some(name)) => forget(name.text, scope),
        Statement::Forget(None) => assume(Vec::new()),
        Statement::Assumptions => plain(assumptions(scope, None), Effect::None),
        Statement::Convention(Some(name)) => {
            let new =
                Convention::named(name.text).ok_or_else(|| Problem::unknown_convention(name.text).at(name.span))?;
            plain(Content::Convention(new), Effect::Change(Change::Adopt(new)))
        }
        Statement::Convention(None) => plain(Content::Convention(scope.convention), Effect::None),
        Statement::Load(file) => plain(Content::Load(file.text.into()), Effect::Load(file.text.into(), file.span)),
        Statement::Save(file) => plain(Content::Save(file.text.into()), Effect::Save(file.text.into(), file.span)),
        Statement::Demo(Some(name)) => {
            help::demo(*name).map(|demo| plain(Content::Demo(demo.name), Effect::Demo(demo)))?
        }
        Statement::Demo(None) => plain(Content::Help(help::demos()), Effect::None),
        Statement::Help(topic) => plain(Content::Help(help::on(*topic, scope.convention, budget)?), Effect::None),
        Statement::Timeout(Some(word)) => {
            seconds(*word).map(|new| plain(Content::Timeout(new), Effect::SetTimeout(new)))?
        }
        Statement::Timeout(None) => plain(Content::Timeout(timeout), Effect::None),
        Statement::Quit => plain(Content::Quit, Effect::Quit),
    };
    answer.notes.extend(parsed.notes);
    Ok((Answer { convention: scope.convention, ..answer }, effect))
}

pub(super) fn use_of(name: &str, scope: &Scope) -> NameUse {
    match scope.definitions.get(name) {
        Some(definition) if definition.parameters.is_empty() => NameUse::Value,
        Some(_) => NameUse::Function,
        None if vocabulary::callable(name, scope.convention).is_some() => NameUse::Function,
        None if vocabulary::is_built_in(name) => NameUse::Value,
        None => NameUse::Unknown,
    }
}

fn assume(all: Vec<Condition>) -> Done {
    (Content::Assumptions { all: all.clone(), undefined: None }.into(), Effect::Change(Change::Assume(all)))
}

fn assumptions(scope: &Scope, undefined: Option<Name>) -> Content {
    Content::Assumptions { all: scope.assumptions().cloned().collect(), undefined }
}

/// A name has a definition or assumptions, never both.
fn forget(name: &str, scope: &Scope) -> Done {
    if scope.definitions.contains_key(name) {
        return (assumptions(scope, Some(name.into())).into(), Effect::Change(Change::Undefine(name.into())));
    }
    assume(scope.assumptions().filter(|condition| !condition.variables().contains(name)).cloned().collect())
}

fn seconds(number: Word<'_>) -> Outcome<Duration> {
    let duration = number.text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    let positive = duration.filter(|duration| !duration.is_zero());
    positive.ok_or_else(|| Problem::Expected("a number of seconds above 0 and below 1e19").at(number.span))
}

pub(super) struct Execution<'a> {
    pub scope: &'a Scope,
    pub budget: &'a Budget,
    explains: bool,
    proviso: Option<&'a Tree<'a>>,
    pub lowering: Lowering<'a>,
}

impl Execution<'_> {
    /// A query, or one of the commands that can only stand outermost.
    fn request(&mut self, tree: &Tree<'_>, destination: Option<Word<'_>>) -> Outcome<Done> {
        let (callable, arguments) = match &tree.node {
            Node::Call(call) => (resolve(call, tree.span, self.scope.convention)?, call.arguments.as_slice()),
            _ => (None, [].as_slice()),
        };
        match (callable, destination) {
            (Some(Callable::Plot), _) if self.explains => Err(Problem::NotExplainable("plot".into()).at(tree.span)),
            (Some(Callable::Plot), _) => self.plot(arguments, destination),
            (_, Some(file)) => {
                Err(Problem::Expected("`plot(...)` before `to`; only a picture goes to a file").at(file.span))
            }
            (Some(Callable::Latex), None) => {
                self.query(&arguments[0]).map(|(answer, effect)| (Answer { is_latex: true, ..answer }, effect))
            }
            _ => self.query(tree),
        }
    }

    fn query(&mut self, tree: &Tree<'_>) -> Outcome<Done> {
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
                self.budget.announce(if command == Callable::Cuts { "finding the cuts" } else { "finding the sheets" });
                let content = match command {
                    Callable::Cuts => Content::Cuts(query::cuts(&formula.expr, &variable, &question.setting)?),
                    _ => Content::Sheets(query::sheets(&formula.expr, &variable, &question.setting)?),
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

    fn value(&mut self, tree: &Tree<'_>, command: Command) -> Outcome<Done> {
        let formula = self.lowering.formula(tree)?;
        let question = self.question(&formula, self.variables(&formula))?;
        let mut value = question.value(&formula.expr, command)?;
        value.unchanged = value
            .unchanged
            .filter(|_| formula.expr.as_number().is_none() && is_as_typed(&formula.expr, tree, self.scope.convention));
        let remembered = self.lowering.result(formula.clone(), &value.result, tree.span);
        Ok((self.answer(Content::Value(value, command), question), Effect::Change(Change::Remember(remembered))))
    }

    fn quantity(&mut self, command: Calculus, arguments: &[Tree<'_>], span: Span) -> Outcome<Done> {
        let (formula, name) = self.lowering.function_of(&arguments[0], &arguments[1], false)?;
        let request = self.lowering.request(command, &arguments[2..], &name, span)?;
        let mut question = self.question(&formula, self.variables(&formula))?;
        if matches!(request, Request::Integral { .. } | Request::Contour(_) | Request::Residue { .. }) {
            // The variable is bound here, so what is assumed of it has no bearing.
            let others =
                question.setting.assumptions.conjuncts().iter().filter(|part| !part.variables().contains(&name));
            question.setting.assumptions = Condition::all(others.cloned());
        }
        self.budget.announce(command.stage());
        let quantity = query::quantity(&formula.expr, &name, &request, &question.setting)?;
        if quantity.is_refused {
            return Err(Problem::NoValue(quantity.reason.unwrap_or_default()).at(span));
        }
        let remembered =
            quantity.result.as_ref().map(|result| self.lowering.quantity(result, quantity.defined.as_ref(), span));
        let effect = remembered.map_or(Effect::None, |formula| Effect::Change(Change::Remember(formula)));
        Ok((self.answer(Content::Quantity { quantity, request, explains: self.explains }, question), effect))
    }

    fn points(&mut self, command: Callable, arguments: &[Tree<'_>]) -> Outcome<Done> {
        let are_singular = command == Callable::Singularities;
        let (formula, variable) = self.lowering.function_of(&arguments[0], &arguments[1], !are_singular)?;
        let mut question = self.question(&formula, self.variables(&formula))?;
        let assumed = question.setting.assumptions.clone();
        if let Some(digits) = arguments.get(2) {
            // A root is named by its digits: it is the one in a small disc around them.
            let offset = Expr::variable(variable.clone()) - self.lowering.fixed(digits, &variable)?;
            question.setting.assumptions = abs(offset).below(ratio(1, 10_000)).and(&assumed);
        }
        self.budget.announce(if are_singular { "finding the singular points" } else { "solving" });
        let find = if are_singular { query::singularities } else { query::zeros };
        let points = find(&formula.expr, &variable, &question.setting)?;
        question.setting.assumptions = assumed;
        Ok((self.answer(Content::Points { points, variable, are_singular }, question), Effect::None))
    }

    fn identity(&mut self, left: &Tree<'_>, right: &Tree<'_>) -> Outcome<Answer> {
        let (left, right) = (self.lowering.formula(left)?, self.lowering.formula(right)?);
        let seen = &left.variables() | &right.variables();
        let variables = &seen | &self.lowering.written;
        let left = Formula::new(left.expr, [left.requirements, right.requirements].concat());
        let question = self.question(&left, variables.clone())?;
        let mut identity = question.identity(&left.expr, &right.expr)?;
        if let Some(point) = &mut identity.counterexample {
            // A variable that has cancelled, and of which nothing is assumed, may take any value.
            let constrained = &seen | &question.setting.assumptions.variables();
            point.extend(variables.difference(&constrained).map(|name| (name.clone(), int(0))));
            point.sort_by(|(a, _), (b, _)| name_order(a).cmp(&name_order(b)));
        }
        let mut variables: Vec<Name> = variables.into_iter().collect();
        variables.sort_by(|a, b| name_order(a).cmp(&name_order(b)));
        Ok(self.answer(Content::Identity { identity, equation: left.expr.equals(right.expr), variables }, question))
    }

    fn assert(&mut self, tree: &Tree<'_>) -> Outcome<Done> {
        let expected = || Problem::Expected("an identity, as in `assert LEFT == RIGHT`").at(tree.span);
        let (left, right) = tree.as_equation().ok_or_else(expected)?;
        let answer = self.identity(left, right)?;
        match &answer.content {
            Content::Identity { identity, .. } if identity.verdict == Verdict::Always => Ok((answer, Effect::None)),
            _ => Err(Problem::Assertion(Box::new(answer)).at(tree.span)),
        }
    }

    fn define(
        &mut self,
        name: Word<'_>,
        parameters: &[Word<'_>],
        body: &Tree<'_>,
        restriction: Option<&Tree<'_>>,
    ) -> Outcome<Done> {
        let mut seen = BTreeSet::new();
        for word in [name].iter().chain(parameters) {
            if vocabulary::is_built_in(word.text) {
                return Err(Problem::BuiltIn(word.text.into()).at(word.span));
            }
            if !seen.insert(word.text) {
                return Err(Problem::Repeated(word.text.into()).at(word.span));
            }
        }
        if self.scope.assumes_of(name.text) {
            return Err(Problem::Assumed(name.text.into()).at(name.span));
        }
        let parameters: Vec<Name> = parameters.iter().map(|word| word.text.into()).collect();
        let mut lowering = Lowering::new(self.scope, self.budget).for_definition(name.text, &parameters);
        let mut formula = lowering.formula(body)?;
        if let Some(tree) = restriction {
            let (condition, operation, span) = (lowering.condition(tree)?, Operation::Restriction, tree.span);
            let parts =
                condition.conjuncts().iter().cloned().map(|condition| Requirement { condition, operation, span });
            formula = Formula::new(formula.expr, formula.requirements.into_iter().chain(parts).collect());
        }
        if formula.variables().contains(name.text) {
            return Err(Problem::Recursive(name.text.into()).at(body.span));
        }
        check_constants(&formula.requirements, self.budget)?;
        let (name, body, domain) = (Name::from(name.text), formula.expr.clone(), domain(&formula.requirements));
        let mut answer =
            Answer::from(Content::Definition { name: name.clone(), parameters: parameters.clone(), body, domain });
        if self.proviso()? != Condition::TRUE {
            answer.notes.push("a definition does not keep the condition after `where`".into());
        }
        Ok((answer, Effect::Change(Change::Define(name, Definition { parameters, body: formula }))))
    }

    fn variables(&self, formula: &Formula) -> BTreeSet<Name> {
        &formula.variables() | &self.lowering.written
    }

    fn question<'f>(&self, formula: &'f Formula, variables: BTreeSet<Name>) -> Outcome<Question<'f>> {
        let assumptions = self.scope.bearing_on(variables, &self.proviso()?);
        let mut question = Question::new(&formula.requirements, assumptions, self.budget)?;
        question.setting.explains = self.explains;
        Ok(question)
    }

    fn answer(&self, content: Content, question: Question<'_>) -> Answer {
        let (explains, convention) = (self.explains, self.scope.convention);
        Answer { assuming: question.setting.assumptions, explains, convention, ..content.into() }
    }

    pub fn proviso(&self) -> Outcome<Condition> {
        self.proviso.map_or(Ok(Condition::TRUE), |tree| self.consistent(tree))
    }

    /// A new assumption, unless it is proved to leave no point.
    fn consistent(&self, tree: &Tree<'_>) -> Outcome<Condition> {
        let condition = Lowering::new(self.scope, self.budget).condition(tree)?;
        self.budget.announce("checking the assumptions");
        let earlier = self.scope.bearing_on(condition.variables(), &Condition::TRUE);
        if !is_impossible(&earlier.and(&condition), self.budget)? {
            return Ok(condition);
        }
        let alone = earlier == Condition::TRUE || is_impossible(&condition, self.budget)?;
        Err(if alone { Problem::Impossible } else { Problem::Contradiction(earlier) }.at(tree.span))
    }
}
