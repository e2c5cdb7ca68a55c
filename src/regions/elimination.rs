//! Fourier–Motzkin elimination in machine integers.
//!
//! A row that overflows is dropped. That can only add solutions, so "no solution" stays a proof.

use rug::{Integer, Rational};

use super::linear::{Bound, Form, Inequality, Range};
use crate::budget::{Budget, Stop};

/// Σ coefficient·atom + constant is at least zero, or above it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Row {
    terms: Vec<(usize, i128)>,
    constant: i128,
    is_loose: bool,
}

fn gcd(mut a: u128, mut b: u128) -> u128 {
    while b != 0 && a != 1 {
        (a, b) = (b, a % b);
    }
    a
}

impl Row {
    pub fn new(form: &Form, is_strict: bool) -> Option<Self> {
        let below = form.terms.values().fold(form.constant.denom().clone(), |all, next| all.lcm(next.denom()));
        let whole = |value: &Rational| (Integer::from(&below / value.denom()) * value.numer()).to_i128();
        let terms = form.terms.iter().map(|(atom, value)| Some((*atom, whole(value)?))).collect::<Option<_>>()?;
        Some(Self { terms, constant: whole(&form.constant)?, is_loose: !is_strict })
    }

    pub fn coefficient(&self, atom: usize) -> i128 {
        self.terms.iter().find(|(own, _)| *own == atom).map_or(0, |(_, value)| *value)
    }

    fn is_absurd(&self) -> bool {
        self.terms.is_empty() && (self.constant < 0 || (self.constant == 0 && !self.is_loose))
    }

    /// The positive combination with `upper` that is free of `atom`.
    fn cancel(&self, upper: &Self, atom: usize) -> Option<Self> {
        let (a, b) = (upper.coefficient(atom).checked_neg()?, self.coefficient(atom));
        let common = gcd(a.unsigned_abs(), b.unsigned_abs()) as i128;
        let mix = |own: i128, other: i128| own.checked_mul(a / common)?.checked_add(other.checked_mul(b / common)?);
        let mut terms = Vec::with_capacity(self.terms.len() + upper.terms.len());
        for (other, _) in self.terms.iter().chain(upper.terms.iter().filter(|(other, _)| self.coefficient(*other) == 0))
        {
            terms.push((*other, mix(self.coefficient(*other), upper.coefficient(*other))?));
        }
        terms.retain(|(_, value)| *value != 0);
        terms.sort_unstable();
        let constant = mix(self.constant, upper.constant)?;
        let content = terms.iter().fold(0, |all, (_, value)| gcd(value.unsigned_abs(), all));
        let content = i128::try_from(gcd(content, constant.unsigned_abs()).max(1)).ok()?;
        terms.iter_mut().filter(|_| content > 1).for_each(|(_, value)| *value /= content);
        Some(Self { terms, constant: constant / content, is_loose: self.is_loose && upper.is_loose })
    }
}

/// The rows that are left on the atom `kept`. None if there is no solution.
fn project<'a>(
    inequalities: impl IntoIterator<Item = &'a Inequality>,
    kept: Option<usize>,
    budget: &Budget,
) -> Result<Option<Vec<Row>>, Stop> {
    let mut rows: Vec<Row> = inequalities.into_iter().filter_map(|inequality| inequality.row.clone()).collect();
    let mut counts: Vec<[usize; 2]> = Vec::new();
    loop {
        if rows.iter().any(Row::is_absurd) {
            return Ok(None);
        }
        counts.clear();
        for (atom, value) in rows.iter().flat_map(|row| &row.terms).filter(|(atom, _)| Some(*atom) != kept) {
            counts.resize(counts.len().max(atom + 1), [0, 0]);
            counts[*atom][usize::from(*value < 0)] += 1;
        }
        // An atom that is bounded on one side only can meet all its rows.
        let before = rows.len();
        let is_one_sided = |atom: usize| Some(atom) != kept && counts[atom].contains(&0);
        rows.retain(|row| !row.terms.is_empty() && !row.terms.iter().any(|(atom, _)| is_one_sided(*atom)));
        if rows.len() < before {
            continue;
        }
        let bounded = counts.iter().enumerate().filter(|(_, [lower, _])| *lower > 0);
        let Some((atom, [lower, upper])) = bounded.min_by_key(|(_, [a, b])| a * b + 1 - a - b) else {
            return Ok(Some(rows));
        };
        budget.spend((1 + rows.len() / 16 + lower * upper / 4) as u64)?;
        let (used, mut rest): (Vec<Row>, Vec<Row>) = rows.into_iter().partition(|row| row.coefficient(atom) != 0);
        for low in used.iter().filter(|row| row.coefficient(atom) > 0) {
            rest.extend(used.iter().filter(|row| row.coefficient(atom) < 0).filter_map(|high| low.cancel(high, atom)));
        }
        // Of parallel rows the tightest comes first.
        if lower * upper > 2 {
            rest.sort_unstable();
            rest.dedup_by(|looser, tighter| looser.terms == tighter.terms && !looser.terms.is_empty());
        }
        rows = rest;
    }
}

pub fn is_solvable<'a>(inequalities: impl IntoIterator<Item = &'a Inequality>, budget: &Budget) -> Result<bool, Stop> {
    Ok(project(inequalities, None, budget)?.is_some())
}

/// Bounds on the values that a form takes. Anything, if there is no solution.
pub fn range(inequalities: &[Inequality], form: &Form, budget: &Budget) -> Result<Range, Stop> {
    let link = form.minus(&Form::atom(usize::MAX)).signed(0);
    let mut range: Range = [None, None];
    for row in project(inequalities.iter().chain(&link), Some(usize::MAX), budget)?.unwrap_or_default() {
        let (slope, is_strict) = (row.coefficient(usize::MAX), !row.is_loose);
        let (value, side) = (-Rational::from((row.constant, slope)), usize::from(slope < 0));
        let is_tighter =
            |known: &Bound| if value == known.value { is_strict } else { (value > known.value) == (slope > 0) };
        if range[side].as_ref().is_none_or(is_tighter) {
            range[side] = Some(Bound { value, is_strict });
        }
    }
    Ok(range)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn strictness_decides_whether_touching_bounds_meet() {
        let (x, y) = (Form::atom(0), Form::atom(1));
        let closed = [x.minus(&y).nonnegative(), y.minus(&x).nonnegative()];
        let open = [x.minus(&y).positive(), y.minus(&x).nonnegative()];
        assert_eq!([&closed, &open].map(|system| is_solvable(system, &Budget::default())), [Ok(true), Ok(false)]);
    }

    #[test]
    fn a_row_too_large_to_hold_rules_nothing_out() {
        let (x, huge) = (Form::atom(0), Form::number(Integer::from(1) << 200u32));
        assert_eq!(is_solvable(&[x.minus(&huge).positive(), x.positive()], &Budget::default()), Ok(true));
    }
}
