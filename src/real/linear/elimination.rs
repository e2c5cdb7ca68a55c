//! Fourier–Motzkin elimination in machine integers (Schrijver, "Theory of linear and integer programming", 12.2).
//!
//! A row that overflows is dropped. That can only add solutions, so "no solution" stays a proof.

use rug::Rational;
use smallvec::SmallVec;

use super::form::{Bound, Form, Inequality, Range, lowest_terms};
use crate::base::{Budget, Stop};

impl Inequality {
    fn is_absurd(&self) -> bool {
        self.row.terms.is_empty() && (self.row.constant < 0 || (self.row.constant == 0 && !self.is_loose))
    }

    /// The positive combination with `upper` that is free of `atom`.
    fn cancel(&self, upper: &Self, atom: usize) -> Self {
        let combine = || {
            let (a, b) = lowest_terms(upper.row.coefficient(atom).checked_neg()?, self.row.coefficient(atom))?;
            self.row.mix(a, &upper.row, b)
        };
        Self::new(combine(), !self.is_loose || !upper.is_loose)
    }
}

/// The rows that are left on the atom `kept`. None if there is no solution.
fn project<'a>(
    inequalities: impl IntoIterator<Item = &'a Inequality>,
    kept: Option<usize>,
    budget: &Budget,
) -> Result<Option<Vec<Inequality>>, Stop> {
    let mut rows: Vec<Inequality> = inequalities.into_iter().cloned().collect();
    let (mut lows, mut highs) = (Vec::new(), Vec::new());
    let mut counts: SmallVec<[[usize; 2]; 16]> = SmallVec::new();
    if rows.iter().any(Inequality::is_absurd) {
        return Ok(None);
    }
    loop {
        counts.clear();
        for (atom, value) in rows.iter().flat_map(|own| &own.row.terms).filter(|(atom, _)| Some(*atom) != kept) {
            if *atom >= counts.len() {
                counts.resize(atom + 1, [0, 0]);
            }
            counts[*atom][usize::from(*value < 0)] += 1;
        }
        // An atom that is bounded on one side only can meet all its rows.
        let before = rows.len();
        let is_one_sided = |atom: usize| Some(atom) != kept && (counts[atom][0] == 0 || counts[atom][1] == 0);
        rows.retain(|own| !own.row.terms.is_empty() && !own.row.terms.iter().any(|(atom, _)| is_one_sided(*atom)));
        if rows.len() < before {
            continue;
        }
        let bounded = counts.iter().enumerate().filter(|(_, [lower, _])| *lower > 0);
        let Some((atom, [lower, upper])) = bounded.min_by_key(|(_, [a, b])| a * b + 1 - a - b) else {
            return Ok(Some(rows));
        };
        budget.spend((1 + rows.len() / 16 + lower * upper / 4) as u64)?;
        for used in rows.extract_if(.., |own| own.mentions(atom)) {
            if used.row.coefficient(atom) > 0 { &mut lows } else { &mut highs }.push(used);
        }
        for low in lows.drain(..) {
            for combined in highs.iter().map(|high| low.cancel(high, atom)) {
                if combined.is_absurd() {
                    return Ok(None);
                }
                rows.extend((!combined.row.terms.is_empty()).then_some(combined));
            }
        }
        highs.clear();
        if lower * upper > 2 {
            rows.sort_unstable();
            rows.dedup_by(|looser, tighter| looser.row.terms == tighter.row.terms);
        }
    }
}

pub fn is_solvable<'a>(inequalities: impl IntoIterator<Item = &'a Inequality>, budget: &Budget) -> Result<bool, Stop> {
    Ok(project(inequalities, None, budget)?.is_some())
}

/// Bounds on the values that a form takes. Anything, if there is no solution.
pub fn range(inequalities: &[Inequality], form: &Form, budget: &Budget) -> Result<Range, Stop> {
    let link = form.minus(&Form::atom(usize::MAX)).signed(0);
    let mut range: Range = [None, None];
    for Inequality { row, is_loose } in
        project(inequalities.iter().chain(&link), Some(usize::MAX), budget)?.unwrap_or_default()
    {
        let (slope, is_strict) = (row.coefficient(usize::MAX), !is_loose);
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
        let (x, huge) = (Form::atom(0), Form::number(&(Rational::from(1) << 200u32)));
        assert_eq!(is_solvable(&[x.minus(&huge).positive(), x.clone().positive()], &Budget::default()), Ok(true));
    }
}
