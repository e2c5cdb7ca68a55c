//! The cases of an expression: its simplest value on each part of the promise, and that part in words.

use super::chart::{Chart, Layer, has_varying_exponent};
use super::context::Promise;
use super::formula::{Describer, Domain, obscurity};
use super::partition::{Partition, Piece};
use super::witness::{Assignment, find_witness};
use crate::base::{Budget, Stop};
use crate::expr::{Condition, Expr, Kind, int};
use crate::normal::{Entry, Fraction, Run, Tower};

/// The faults of an answer that is neither a proof nor a counterexample.
const UNDECIDED: usize = 100_000;
const MOST_SHARPENINGS: usize = 2;
/// Once there is an answer, a try for a plainer one gets this part of the budget.
const SECOND_OPINION_SHARE: u64 = 12;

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
    /// The complement of `when` in the promise.
    pub unless: Condition,
}

#[derive(Clone, Debug)]
pub struct Analysis {
    /// They partition the promise. The simplest value comes first.
    pub cases: Vec<Case>,
    pub domain: Domain,
    /// For [`Purpose::Zeros`], a point at which the value is proved not to be zero.
    pub nonzero_at: Option<Assignment>,
    /// The limit that ended the search for a plainer answer.
    pub limit: Option<Stop>,
    /// What the normal form did on the ordinary pieces, if that was asked for.
    pub journal: Vec<Entry>,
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
    promise: &'a Promise,
    expr: &'a Expr,
    purpose: Purpose,
    /// The user's own calls and powers, in which values are restated.
    named: Vec<Expr>,
    keeps_journal: bool,
}

impl Promise {
    /// The plainest analysis that the charts give within the budget.
    pub fn analyse(&self, expr: &Expr, purpose: Purpose, budget: &Budget) -> Result<Analysis, Stop> {
        self.analyse_subject(&CaseSearch::new(self, expr, purpose), budget)
    }

    /// The same, with a journal.
    pub fn analyse_openly(&self, expr: &Expr, purpose: Purpose, budget: &Budget) -> Result<Analysis, Stop> {
        self.analyse_subject(&CaseSearch { keeps_journal: true, ..CaseSearch::new(self, expr, purpose) }, budget)
    }

    fn analyse_subject(&self, search: &CaseSearch, budget: &Budget) -> Result<Analysis, Stop> {
        let expr = search.expr;
        let charts = self.charts(&[expr], budget)?;
        let (mut best, mut limit): (Option<(usize, Analysis)>, _) = (None, None);
        for (slot, chart) in charts.iter().enumerate() {
            // More dimensions of cells say nothing of an exponential.
            let is_decided = best.as_ref().is_some_and(|(faults, _)| *faults < UNDECIDED);
            if is_decided && chart.coordinates.len() > 2 && expr.contains(has_varying_exponent) {
                continue;
            }
            let parts = match &best {
                Some(_) if is_decided => SECOND_OPINION_SHARE * if chart.coordinates.len() > 2 { 6 } else { 1 },
                _ => (charts.len() - slot).min(2) as u64,
            };
            match search.analyse(chart, &budget.share(parts)) {
                Ok(analysis) => {
                    let faults = search.faults(&analysis);
                    if faults == 0 {
                        return Ok(analysis);
                    }
                    best = best.into_iter().chain([(faults, analysis)]).min_by_key(|(faults, _)| *faults);
                }
                Err(Stop::Interrupted) => return Err(Stop::Interrupted),
                Err(stop) => limit = limit.filter(|known| *known != Stop::Undecided).or(Some(stop)),
            }
        }
        match best {
            Some((_, analysis)) => Ok(Analysis { limit: limit.filter(|stop| *stop != Stop::Undecided), ..analysis }),
            None => Err(limit.unwrap_or(Stop::Undecided)),
        }
    }

    /// The values that an expression has on the parts of the promise, the simplest first.
    pub fn values(&self, expr: &Expr, budget: &Budget) -> Result<Vec<Expr>, Stop> {
        budget.spend((expr.size() + self.assumptions.size()) as u64)?;
        let relevant = self.about(expr);
        let search = CaseSearch::new(&relevant, expr, Purpose::Forms);
        let (mut fewest, mut limit): (Option<Vec<Expr>>, _) = (None, Stop::Undecided);
        for chart in relevant.charts(&[expr], budget)? {
            match search.partition(&chart, &budget.share(if fewest.is_some() { SECOND_OPINION_SHARE } else { 2 })) {
                Ok((partition, _)) => {
                    let values = distinct(partition.pieces.iter().filter_map(|piece| piece.result.value()));
                    // Cells have only assumptions to add to what facts show of free variables.
                    let is_free = chart.coordinates.is_empty() && relevant.assumptions == Condition::TRUE;
                    if values.len() == 1
                        || (is_free && values.iter().all(|value| !value.has_variables()))
                        || partition.pieces.iter().all(|piece| piece.facts.tests.is_empty())
                    {
                        return Ok(values);
                    }
                    fewest = fewest.into_iter().chain([values]).min_by_key(Vec::len);
                }
                Err(Stop::Interrupted) => return Err(Stop::Interrupted),
                Err(stop) => limit = stop,
            }
        }
        fewest.ok_or(limit)
    }
}

impl<'a> CaseSearch<'a> {
    fn new(promise: &'a Promise, expr: &'a Expr, purpose: Purpose) -> Self {
        let is_named = |part: &Expr| match part.kind() {
            Kind::Power(_, exponent) => exponent.as_integer().is_none(),
            kind => matches!(kind, Kind::Call(..) | Kind::Variable(_)),
        };
        let mut named: Vec<Expr> = expr.subexpressions().into_iter().filter(is_named).collect();
        named.sort_by_key(Expr::size);
        Self { promise, expr, purpose, named, keeps_journal: false }
    }

    fn faults(&self, analysis: &Analysis) -> usize {
        let cases = &analysis.cases;
        match self.purpose {
            Purpose::Values | Purpose::Forms => cases.iter().map(|case| obscurity(&case.when)).sum(),
            Purpose::Zeros => {
                let is_open = analysis.nonzero_at.is_none() && cases.iter().any(|case| !case.value.is(0));
                UNDECIDED * usize::from(is_open)
                    + cases.iter().filter(|case| case.value.is(0)).map(|case| obscurity(&case.when)).sum::<usize>()
            }
        }
    }

    /// The finding on one piece. The value is one of `usual` if that can be seen.
    fn find(&self, tower: &mut Tower, chart: &Chart, usual: &[Expr]) -> Run<Option<Finding>> {
        if !tower.holds(&self.promise.assumptions)? {
            return Ok(None);
        }
        for (slot, requirement) in self.promise.domain.conjuncts().iter().enumerate() {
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

    fn analyse(&self, chart: &Chart, budget: &Budget) -> Result<Analysis, Stop> {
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
            let names = self.promise.names(&[self.expr]);
            let guesses = partition.guesses(&names, |finding| finding.value().is_some_and(|value| !value.is(0)))?;
            let wanted = self.promise.condition().and(&self.expr.differs_from(0));
            nonzero_at = match find_witness(&wanted, &names, &guesses, &budget.share(2)) {
                Err(Stop::Steps) => None,
                found => found?,
            };
        }
        Ok(Analysis { cases, domain, nonzero_at, limit: None, journal: self.journal(&partition) })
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
        let requirements = self.promise.domain.conjuncts().iter().enumerate();
        let mut domain = Domain::of(requirements.filter(|(slot, _)| fails(*slot)).map(|(_, requirement)| requirement));
        let is_simplest =
            |atom: &&Condition| atom.sides().iter().all(|side| side.as_variable().is_some() || !side.has_variables());
        if values.is_empty() && !partition.pieces.is_empty() {
            domain = Domain { defined: Condition::FALSE, undefined: Condition::TRUE };
        } else if !domain.defined.atoms().iter().all(is_simplest) {
            let weight = |condition: &Condition| {
                condition.size()
                    + obscurity(condition)
                    + condition.atoms().iter().filter(|atom| !is_simplest(atom)).count() * 4
            };
            match describer.split(|finding| Some(finding.value().is_some())) {
                Ok([defined, undefined]) if weight(&defined) < weight(&domain.defined) => {
                    domain = Domain { defined, undefined }
                }
                Ok(_) | Err(Stop::Undecided | Stop::Steps) => {}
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
