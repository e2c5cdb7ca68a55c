//! Where two expressions are equal.

use super::points::points;
use super::{analyse_input, with_indices};
use crate::algebra::coefficients_in;
use crate::base::{Effort, Stop};
use crate::expr::{Condition, Expr, Function, Property, Relation, int};
use crate::outcome::{Sought, Step};
use crate::regions::{Analysis, Assignment, Case, Context, Domain, Purpose, find_witness, proof_steps};
use crate::{check, present};

/// A region may have this size, which fills a few lines, and `REGION_PER_INPUT` times that of the input.
const LONGEST_REGION: usize = 150;
const REGION_PER_INPUT: usize = 4;
/// More solutions than this, or longer ones, say less than the region.
const MOST_ROOTS: usize = 4;
const LONGEST_ROOT: usize = 15;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Always,
    Never,
    Sometimes,
    Unknown,
}

#[derive(Clone, Debug)]
pub struct Identity {
    pub verdict: Verdict,
    pub holds: Condition,
    /// The complement of `holds`.
    pub fails: Condition,
    /// Left minus right. Where the identity holds somewhere, the first value is 0.
    pub cases: Vec<Case>,
    pub counterexample: Option<Assignment>,
    pub domain: Domain,
    pub limit: Option<Stop>,
    /// Empty unless they were asked for.
    pub steps: Vec<Step>,
}

pub fn identity(left: &Expr, right: &Expr, given: &Context) -> Result<Identity, Stop> {
    let explains = given.explains;
    let (context, difference, budget) = (with_indices(given), left - right, &given.budget);
    let analysis = match analyse_input(
        &given.with_budget(budget.capped(budget.left() - budget.share(Effort::Question).left())),
        &difference,
        Purpose::Zeros,
        explains,
    ) {
        Ok(analysis) if is_unreadable(&analysis, &difference) => {
            Analysis { cases: equation_as_cases(left, right), ..analysis }
        }
        Ok(analysis) => analysis,
        Err(Stop::Interrupted) => return Err(Stop::Interrupted),
        Err(stop) => coarsely(left, right, given, stop)?,
    };
    let steps = if explains { proof_steps(&context, &difference, &analysis)? } else { Vec::new() };
    let Analysis { mut cases, mut domain, nonzero_at: mut counterexample, mut limit, .. } = analysis;
    if limit.is_none() {
        (cases, domain) = (present::differences(cases, &context)?, present::domain(domain, &context)?);
        if let [zero, other] = &mut cases[..]
            && zero.value.is(0)
            && let Some(roots) = budget.attempt(by_roots(left, right, &zero.when, given))?.flatten()
        {
            let away = Condition::all(roots.iter().map(|(variable, root)| variable.differs_from(root)));
            let at = Condition::any(roots.iter().map(|(variable, root)| variable.equals(root)));
            (zero.when, zero.unless, other.when, other.unless) = (at.clone(), away.clone(), away, at);
        }
    }
    if check::values(
        &difference,
        &Vec::from_iter(cases.iter().map(|case| (&case.value, &case.when))),
        &domain.defined,
        given,
    ) {
        (cases, domain) = (equation_as_cases(left, right), Domain::of(given.domain.conjuncts()));
        (counterexample, limit) = (None, Some(Stop::Refuted));
    }
    let (holds, fails) = match cases.first() {
        Some(case) if case.value.is(0) => (case.when.clone(), case.unless.clone()),
        Some(_) => (Condition::FALSE, Condition::TRUE),
        None => (Condition::TRUE, Condition::FALSE),
    };
    let verdict = match (&holds, &counterexample) {
        (Condition::Constant(true), _) => Verdict::Always,
        (_, None) => Verdict::Unknown,
        (Condition::Constant(false), _) => Verdict::Never,
        _ => Verdict::Sometimes,
    };
    if verdict == Verdict::Always {
        cases.clear();
    }
    Ok(Identity { verdict, holds, fails, cases, counterexample, domain, limit, steps })
}

/// Whether the equation itself says more: the region is very long, or restates it with its functions spelt out.
fn is_unreadable(analysis: &Analysis, difference: &Expr) -> bool {
    let is_spelt_out = |part: &Expr| {
        part.function() == Some(Function::Log)
            && part.contains(|inner| inner.is_root() && inner.has_variables())
            && !difference.contains(|own| own == part)
    };
    let restates = |atom: &&Condition| {
        matches!(atom, Condition::Compare(_, Relation::Equal, _))
            && atom.size() > difference.size()
            && atom.sides().iter().any(|side| side.contains(is_spelt_out))
    };
    analysis.cases.first().is_some_and(|Case { value, when, .. }| {
        value.is(0)
            && (when.size() > LONGEST_REGION + REGION_PER_INPUT * difference.size()
                || when.atoms().iter().any(restates))
    })
}

/// The variable with each solution of a polynomial equation, if they are few and short and the region does not list them.
fn by_roots(
    left: &Expr,
    right: &Expr,
    region: &Condition,
    context: &Context,
) -> Result<Option<Vec<(Expr, Expr)>>, Stop> {
    let (difference, names) = (left - right, Vec::from_iter((left - right).variables()));
    let is_listed = region.atoms().iter().all(|atom| {
        atom.sides().iter().any(|side| side.as_variable().is_some()) && matches!(atom, Condition::Compare(..))
    });
    let ([name], false) = (&names[..], is_listed || context.domain != Condition::TRUE) else { return Ok(None) };
    let context = &context.share(Effort::Question);
    if coefficients_in(&difference, name, &context.budget)?.is_none_or(|all| all.len() > MOST_ROOTS + 1) {
        return Ok(None);
    }
    let found = points(&difference, name, Sought::Solutions, context)?;
    let roots = found.families.iter().map(|family| {
        let root = family
            .value()
            .filter(|root| !root.has_variables() && !root.has_named_root() && root.size() <= LONGEST_ROOT)?;
        (family.when == Condition::TRUE).then(|| (Expr::variable(name.clone()), root.clone()))
    });
    Ok(roots.collect::<Option<Vec<_>>>().filter(|roots| found.is_complete() && !roots.is_empty()))
}

fn equation_as_cases(left: &Expr, right: &Expr) -> Vec<Case> {
    let (equal, unequal) = (left.equals(right), left.differs_from(right));
    vec![
        Case { value: int(0), when: equal.clone(), unless: unequal.clone() },
        Case { value: left - right, when: unequal, unless: equal },
    ]
}

/// The true answer that is left when the full one is out of reach: a counterexample, or else a proof
/// with only the simplest assumptions.
fn coarsely(left: &Expr, right: &Expr, given: &Context, limit: Stop) -> Result<Analysis, Stop> {
    let (context, budget) = (with_indices(given), &given.budget);
    let (equal, unequal) = (left.equals(right), left.differs_from(right));
    let nonzero_at = budget
        .attempt(find_witness(
            &context.condition().and(&unequal),
            &context.names(&[left, right]),
            &[],
            &budget.capped(budget.left() / 2),
        ))?
        .flatten();
    let is_simple = |assumption: &Condition| match assumption {
        Condition::Is(subject, Property::Real | Property::Integer) => subject.as_variable().is_some(),
        Condition::Compare(a, relation, b) => *relation != Relation::Unequal && a.size() + b.size() == 2,
        _ => false,
    };
    let simple = Context::new(context.assumptions.keeping(is_simple), budget).with_domain(context.domain.clone());
    let domain = Domain::of(given.domain.conjuncts());
    if nonzero_at.is_none() && (left == right || simple.entails(&equal)?.is_true()) {
        let cases = vec![Case { value: int(0), when: Condition::TRUE, unless: Condition::FALSE }];
        return Ok(Analysis { cases, domain, nonzero_at, limit: None, journal: Vec::new(), steps: Vec::new() });
    }
    let mut cases = equation_as_cases(left, right);
    if nonzero_at.as_ref().is_some_and(Vec::is_empty) {
        cases = vec![Case { value: left - right, when: Condition::TRUE, unless: Condition::FALSE }];
    }
    Ok(Analysis { cases, domain, nonzero_at, limit: Some(limit), journal: Vec::new(), steps: Vec::new() })
}
