//! The cases of an expression: its simplest value on each part of the context, and that part in words.

use super::chart::{Chart, Layer};
use super::context::Context;
use super::formula::{Describer, Domain};
use super::partition::{Partition, Piece};
use super::schedule::{Merit, schedule};
use super::witness::{Assignment, find_witness};
use crate::algebra::{Fraction, Generators};
use crate::base::{Budget, Stop};
use crate::expr::{COMPARISON_LENGTH, Condition, Expr, Kind, int};
use crate::normal::{Entry, Run, Tower};
use crate::outcome::Step;

/// By Thom's lemma derivatives tell cells apart. Two rounds do so up to the cubics.
const MOST_SHARPENINGS: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// Each value with its region. An unbounded integer that is zero makes a case of its own.
    Values,
    /// The values alone.
    Forms,
    /// The case of the value 0 holds all the zeros.
    Zeros,
}

#[derive(Clone, Debug)]
pub struct Case {
    pub value: Expr,
    pub when: Condition,
    /// The complement of `when` in the context.
    pub unless: Condition,
}

#[derive(Clone, Debug)]
pub struct Analysis {
    /// They partition the context. The simplest value comes first.
    pub cases: Vec<Case>,
    pub domain: Domain,
    /// For [`Purpose::Zeros`], a point at which the value is proved not to be zero.
    pub nonzero_at: Option<Assignment>,
    /// The limit that ended the search for a plainer answer.
    pub limit: Option<Stop>,
    /// What the normal form did on the ordinary pieces, if that was asked for.
    pub journal: Vec<Entry>,
    /// The proof, if it was asked for and the cases come from a reduction.
    pub steps: Vec<Step>,
}

#[derive(Clone)]
enum Finding {
    /// This requirement is the first to fail.
    Undefined(usize),
    Value {
        value: Expr,
        is_special: bool,
        journal: Vec<Entry>,
    },
}

impl Finding {
    fn value(&self) -> Option<&Expr> {
        match self {
            Self::Value { value, .. } => Some(value),
            Self::Undefined(_) => None,
        }
    }
}

struct CaseSearch<'a> {
    context: &'a Context,
    expr: &'a Expr,
    purpose: Purpose,
    /// The user's own calls and powers, in which values are restated.
    named: Vec<Expr>,
    keeps_journal: bool,
}

/// The plainest analysis that the charts give within the budget. For `explain` it keeps a journal.
pub fn analyse(context: &Context, expr: &Expr, purpose: Purpose, keeps_journal: bool) -> Result<Analysis, Stop> {
    let search = CaseSearch { keeps_journal, ..CaseSearch::new(context, expr, purpose) };
    let (analysis, limit) = schedule(context, &[expr], |chart, budget| search.analyse(chart, budget))?;
    Ok(Analysis { limit, ..analysis })
}

/// The values that an expression has on the parts of the context, the simplest first.
pub fn distinct_values(context: &Context, expr: &Expr) -> Result<Vec<Expr>, Stop> {
    let search = CaseSearch::new(context, expr, Purpose::Forms);
    let attempt = |chart: &Chart, budget: &Budget| {
        let pieces = search.partition(chart, budget)?.0.pieces;
        let values = distinct(pieces.iter().filter_map(|piece| piece.result.value()));
        // Cells have only assumptions to add to what facts show of free variables.
        let is_free = chart.coordinates.is_empty() && context.assumptions == Condition::TRUE;
        let is_exact = (is_free && values.iter().all(|value| !value.has_variables()))
            || pieces.iter().all(|piece| piece.facts.tests.is_empty());
        let merit = Merit::Settled(if is_exact { 0 } else { values.len().saturating_sub(1) });
        Ok((values, merit))
    };
    Ok(schedule(context, &[expr], attempt)?.0)
}

impl<'a> CaseSearch<'a> {
    fn new(context: &'a Context, expr: &'a Expr, purpose: Purpose) -> Self {
        let is_named = |part: &Expr| match part.kind() {
            Kind::Power(_, exponent) => exponent.as_integer().is_none(),
            kind => matches!(kind, Kind::Call(..) | Kind::Variable(_)),
        };
        let mut named: Vec<Expr> = expr.subexpressions().into_iter().filter(is_named).collect();
        named.sort_by_key(Expr::size);
        Self { context, expr, purpose, named, keeps_journal: false }
    }

    fn merit(&self, Analysis { cases, nonzero_at, .. }: &Analysis) -> Merit {
        let is_asked = |case: &&Case| self.purpose != Purpose::Zeros || case.value.is(0);
        let obscurity = cases.iter().filter(is_asked).map(|case| case.when.obscurity()).sum();
        let is_open = nonzero_at.is_none() && !cases.iter().all(|case| is_asked(&case));
        if is_open { Merit::Open(obscurity) } else { Merit::Settled(obscurity) }
    }

    /// The finding on one piece. The value is one of `usual` if that can be seen.
    fn find(&self, tower: &mut Tower, chart: &Chart, usual: &[Expr]) -> Run<Option<Finding>> {
        if !tower.holds(&self.context.assumptions)? {
            return Ok(None);
        }
        for (slot, requirement) in self.context.domain.conjuncts().iter().enumerate() {
            if !tower.holds(requirement)? {
                return Ok(Some(Finding::Undefined(slot)));
            }
        }
        if self.keeps_journal {
            tower.open_journal();
        }
        let form = tower.value(self.expr)?;
        let mut journal = tower.close_journal();
        journal.retain(|entry| !tower.is_special() || matches!(entry, Entry::AtZero(_) | Entry::Defined { .. }));
        match self.purpose {
            Purpose::Zeros if tower.is_zero(&form)? => {
                return Ok(Some(Finding::Value { value: int(0), is_special: false, journal }));
            }
            Purpose::Values => tower.split_on_floor(&form)?,
            Purpose::Zeros | Purpose::Forms => {}
        }
        let is_special = tower.is_special();
        let value = match Self::recognise(tower, &form, usual)? {
            Some(value) => value,
            None => chart.restate(tower, &form, &self.named)?,
        };
        Ok(Some(Finding::Value { value, is_special, journal }))
    }

    fn recognise(tower: &mut Tower, form: &Fraction, usual: &[Expr]) -> Run<Option<Expr>> {
        for candidate in usual {
            if let Some(other) = tower.value_if_defined(candidate)?
                && tower.is_nil(&tower.subtract(form, &other)?)?
            {
                return Ok(Some(candidate.clone()));
            }
        }
        Ok(None)
    }

    /// The pieces with their findings, and the values of the ordinary ones if they were needed.
    fn partition(&self, chart: &Chart, budget: &Budget) -> Result<(Partition<Finding>, Vec<Expr>), Stop> {
        let mut partition = Partition::new(chart, budget, &|tower| self.find(tower, chart, &[]))?;
        let usual = self.usual_values(&partition);
        if !usual.is_empty() {
            partition.run(&|tower| self.find(tower, chart, &usual))?;
        }
        Ok((partition, usual))
    }

    fn analyse(&self, chart: &Chart, budget: &Budget) -> Result<(Analysis, Merit), Stop> {
        let (mut partition, usual) = self.partition(chart, budget)?;
        let job = |tower: &mut Tower| self.find(tower, chart, &usual);
        let mut described = self.describe(&partition);
        for _ in 0..MOST_SHARPENINGS {
            if matches!(described, Err(Stop::Undecided)) {
                partition.sharpen(&job)?;
                described = self.describe(&partition);
            }
        }
        let (cases, domain) = described?;
        let mut nonzero_at = None;
        if self.purpose == Purpose::Zeros && cases.iter().any(|case| !case.value.is(0)) {
            let names = self.context.names(&[self.expr]);
            let guesses = partition.guesses(&names, |finding| finding.value().is_some_and(|value| !value.is(0)))?;
            let wanted = self.context.condition().and(&self.expr.differs_from(0));
            nonzero_at = find_witness(&wanted, &names, &guesses, budget)?;
        }
        let analysis =
            Analysis { cases, domain, nonzero_at, limit: None, journal: self.journal(&partition), steps: Vec::new() };
        let merit = self.merit(&analysis);
        Ok((analysis, merit))
    }

    fn journal(&self, partition: &Partition<Finding>) -> Vec<Entry> {
        let mut merged = Vec::new();
        for piece in &partition.pieces {
            let Finding::Value { journal, .. } = &piece.result else { continue };
            for entry in journal.iter().map(|entry| match entry {
                Entry::Split { argument, sum } => {
                    Entry::Split { argument: partition.translate(argument), sum: partition.translate(sum) }
                }
                Entry::Power { power, value } => {
                    Entry::Power { power: power.clone(), value: partition.translate(value) }
                }
                other => other.clone(),
            }) {
                if !merged.contains(&entry) {
                    merged.push(entry);
                }
            }
        }
        merged
    }

    /// The values of the ordinary pieces, if another value may be one of them in disguise.
    fn usual_values(&self, partition: &Partition<Finding>) -> Vec<Expr> {
        let is_open = |value: &Expr| self.purpose != Purpose::Zeros || !value.is(0);
        let all =
            distinct(partition.pieces.iter().filter_map(|piece| piece.result.value()).filter(|value| is_open(value)));
        let ordinary =
            partition.pieces.iter().filter(|piece| matches!(piece.result, Finding::Value { is_special: false, .. }));
        // A formula for all periods serves the principal one too.
        let is_general = |piece: &&Piece<Finding>| matches!(piece.layer, Layer::Beyond(_));
        let has_general = self.purpose != Purpose::Values && partition.pieces.iter().any(|piece| is_general(&piece));
        let ordinary = ordinary.filter(|piece| !has_general || is_general(piece));
        let usual = distinct(ordinary.filter_map(|piece| piece.result.value()).filter(|value| is_open(value)));
        if all.len() > usual.len() && all.iter().any(Expr::has_variables) { usual } else { Vec::new() }
    }

    fn describe(&self, partition: &Partition<Finding>) -> Result<(Vec<Case>, Domain), Stop> {
        let mut describer = Describer::new(partition);
        let mut cases = Vec::new();
        let values = distinct(partition.pieces.iter().filter_map(|piece| piece.result.value()));
        for value in &values {
            let [when, unless] = match &cases[..] {
                [Case { when, unless, .. }] if values.len() == 2 => [unless.clone(), when.clone()],
                _ => describer.split(|finding| Some(finding.value()? == value))?,
            };
            cases.push(Case { value: value.clone(), when, unless });
        }
        let fails = |slot: usize| {
            partition.pieces.iter().any(|piece| matches!(piece.result, Finding::Undefined(first) if first == slot))
        };
        let requirements = self.context.domain.conjuncts().iter().enumerate();
        let mut domain = Domain::of(requirements.filter(|(slot, _)| fails(*slot)).map(|(_, requirement)| requirement));
        let is_simplest =
            |atom: &&Condition| atom.sides().iter().all(|side| side.as_variable().is_some() || !side.has_variables());
        if values.is_empty() && !partition.pieces.is_empty() {
            domain = Domain { defined: Condition::FALSE, undefined: Condition::TRUE };
        } else if !domain.defined.atoms().iter().all(is_simplest) {
            let weight = |condition: &Condition| {
                let plain = condition.atoms().into_iter().filter(is_simplest).count();
                (condition.cost().total() + COMPARISON_LENGTH).saturating_sub(COMPARISON_LENGTH * plain)
            };
            match describer.split(|finding| Some(finding.value().is_some())) {
                Ok([defined, undefined]) if weight(&defined) < weight(&domain.defined) => {
                    domain = Domain { defined, undefined }
                }
                Ok(_) | Err(Stop::Undecided) => {}
                Err(stop) => return Err(stop),
            }
        }
        Ok((cases, domain))
    }
}

/// The different values, the simplest first.
fn distinct<'a>(values: impl Iterator<Item = &'a Expr>) -> Vec<Expr> {
    let mut values: Vec<Expr> = values.cloned().collect();
    values.sort();
    values.dedup();
    values.sort_by_cached_key(|value| (!value.is(0), value.size(), value.has_minus_sign()));
    values
}
