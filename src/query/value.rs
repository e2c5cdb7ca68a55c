//! A form of an expression, and its cases.

use super::points::settled;
use super::{analyse_input, with_indices};
use crate::base::{Effort, Stop};
use crate::expr::{Condition, Expr, Function, Property, abs, arg};
use crate::outcome::{Law, Step};
use crate::regions::{Case, Context, Domain, Purpose, proof_steps};
use crate::simplify::{Command, Simplifier};
use crate::{check, present};

/// Why the result is the input.
#[derive(Clone, Debug, PartialEq)]
pub enum Unchanged {
    /// No shorter form was found, or the command has no rule for it.
    NothingApplies,
    /// The simpler forms, which are the cases, each hold on a part only.
    ByCases,
    /// Another form would need this condition, which was not proved.
    Needs(Condition),
    /// The limit of the answer was met first.
    Limited,
}

#[derive(Clone, Debug)]
pub struct Value {
    pub result: Expr,
    /// None, or two or more that partition the context. The simplest comes first.
    pub cases: Vec<Case>,
    pub domain: Domain,
    /// The limit that made this answer coarser than it might be.
    pub limit: Option<Stop>,
    /// None if the result differs from the input, or is a number or a variable.
    pub unchanged: Option<Unchanged>,
    /// Empty unless they were asked for.
    pub steps: Vec<Step>,
}

pub fn value(expr: &Expr, command: &Command, given: &Context) -> Result<Value, Stop> {
    let explains = given.explains;
    let context = with_indices(given);
    let analysis = analyse_input(&given.share(Effort::Method), expr, Purpose::Values, explains);
    let (mut cases, domain, limit) = match analysis.clone() {
        Ok(analysis) => (analysis.cases, analysis.domain, analysis.limit),
        Err(Stop::Interrupted) => return Err(Stop::Interrupted),
        Err(stop) => (Vec::new(), Domain::of(given.domain.conjuncts()), Some(stop)),
    };
    let mut simplifier = Simplifier::new(expr, &context);
    simplifier.remember(expr, cases.iter().map(|case| case.value.clone()).collect());
    let mut derivation = simplifier.obey(command, expr)?;
    let (law, result) = presented(&derivation.expr, expr, command, &context)?;
    derivation.steps.extend((result != derivation.expr).then(|| Step::new(law, &derivation.expr, &result)));
    if *command != Command::Simplify {
        cases.clear();
    }
    let cases = present::value_cases(cases, &result, expr, &context)?;
    let limit = limit.or(context
        .budget
        .limit()
        .filter(|stop| *command != Command::Simplify || matches!(stop, Stop::Steps | Stop::Time)));
    let domain = present::domain(domain, &context)?;
    let unchanged = (result == *expr && expr.size() > 1).then(|| match simplifier.obstacle {
        _ if !cases.is_empty() => Unchanged::ByCases,
        _ if limit.is_some() => Unchanged::Limited,
        Some(condition) if *command != Command::Simplify => Unchanged::Needs(condition),
        _ => Unchanged::NothingApplies,
    });
    let claims = Vec::from_iter(cases.iter().map(|case| (&case.value, &case.when)));
    if check::values(expr, &[(&result, &Condition::TRUE)], &domain.defined, given)
        || check::values(expr, &claims, &given.domain, given)
    {
        let (domain, limit) = (Domain::of(given.domain.conjuncts()), Some(Stop::Refuted));
        return Ok(Value {
            result: expr.clone(),
            cases: Vec::new(),
            domain,
            limit,
            unchanged: None,
            steps: Vec::new(),
        });
    }
    let mut steps = if explains { derivation.steps } else { Vec::new() };
    // Where the normal form of the input gave the result or the cases, its own steps come first.
    if let Ok(analysis) = &analysis
        && explains
        && (!cases.is_empty()
            || steps
                .iter()
                .any(|step| step.left == *expr && analysis.cases.iter().any(|case| case.value == step.right)))
    {
        let own = proof_steps(&context, expr, analysis)?;
        steps.retain(|step| {
            !own.iter().any(|other| (&other.left, &other.right, &other.when) == (&step.left, &step.right, &step.when))
        });
        steps.splice(0..0, own);
    }
    if let Some(last) = steps.pop_if(|step| {
        matches!(step.law, Law::Parts | Law::Polar) && matches!(command, Command::Rectangular | Command::Polar)
    }) {
        let inner =
            context.budget.attempt(steps_to_parts(&last, &context.share(Effort::Question)))?.unwrap_or_default();
        let is_said = inner.last().is_some_and(|step| (&step.left, &step.right) == (&last.left, &last.right));
        steps.extend(inner.into_iter().chain((!is_said).then_some(last)));
    }
    Ok(Value { result, cases, domain, limit, unchanged, steps })
}

/// The form that is shown, and the law that leads to it.
fn presented(found: &Expr, given: &Expr, command: &Command, context: &Context) -> Result<(Law, Expr), Stop> {
    let own = context.share(Effort::Method);
    let (law, form) = match command {
        Command::Simplify => return Ok((Law::Parts, present::tidied(found, given, context)?)),
        Command::Expand | Command::Combine | Command::Factor | Command::Rewrite(_) => {
            return Ok((Law::Parts, found.clone()));
        }
        Command::Rectangular => (Law::Parts, present::rectangular(found, &own)),
        Command::Polar => (Law::Polar, present::polar(found, &own)),
        Command::Apart(name) => (Law::PartialFractions, present::partial_fractions_of(found, name, &own)),
        Command::Split(name) => (Law::LinearFactors, present::split(found, name, &own)),
    };
    let form = settled(form, context)?.unwrap_or_else(|| found.clone());
    Ok((law, if context.proves(&form.domain())? { form } else { found.clone() }))
}

/// The parts that a rectangular or a polar form is made from, from the inside out.
fn steps_to_parts(last: &Step, context: &Context) -> Result<Vec<Step>, Stop> {
    let (mut wanted, mut steps) = (Vec::new(), Vec::new());
    let polar = |u: &Expr| [(Law::Modulus, abs(u)), (Law::PrincipalAngle, arg(u))];
    for part in last.left.subexpressions().into_iter().filter(|_| last.law == Law::Parts) {
        let (base, power) = part.split_exponent();
        match (part.function(), part.operands().next()) {
            (Some(Function::Log), Some(u)) => {
                wanted.extend(polar(u).into_iter().chain([(Law::PrincipalLogarithm, part.clone())]))
            }
            (Some(Function::Exp), _) => wanted.push((Law::AsSines, part.clone())),
            (Some(function), _) if function.family().is_wave() => wanted.push((Law::Addition, part.clone())),
            _ if part.is_root() => wanted.extend(polar(&base).into_iter().chain([(Law::PrincipalPower, part.clone())])),
            _ if power.has_minus_sign() => wanted.push((Law::Conjugate, part.clone())),
            _ => {}
        }
    }
    wanted.extend(polar(&last.left).into_iter().filter(|_| last.law == Law::Polar));
    for (law, part) in wanted {
        let is_complex = |u: &Expr| Ok::<_, Stop>(!context.proves(&u.at_least(0))?);
        let is_plain = !is_complex(part.operands().next().unwrap_or(&part))?
            || (law == Law::Conjugate && context.proves(&part.has(Property::Real))?);
        if !is_plain
            && let Some(form) = settled(present::rectangular(&part, context), context)?.filter(|form| *form != part)
            && context.proves(&form.domain().and(&part.domain()))?
        {
            steps.push(Step::new(law, &part, &form));
        }
    }
    Ok(steps)
}
