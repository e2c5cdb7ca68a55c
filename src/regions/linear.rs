//! Linear inequalities over the rationals, by Fourier–Motzkin elimination.

use std::collections::BTreeMap;

use rug::Rational;

use crate::budget::{Budget, Stop};

/// Σ coefficient·atom + constant, with atoms by number.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Form {
    pub terms: BTreeMap<usize, Rational>,
    pub constant: Rational,
}

impl Form {
    pub fn atom(atom: usize) -> Self {
        Self { terms: BTreeMap::from([(atom, Rational::from(1))]), constant: Rational::new() }
    }

    pub fn number(constant: impl Into<Rational>) -> Self {
        Self { terms: BTreeMap::new(), constant: constant.into() }
    }

    pub fn plus(mut self, other: &Self, factor: impl Into<Rational>) -> Self {
        let factor = factor.into();
        for (atom, coefficient) in &other.terms {
            *self.terms.entry(*atom).or_default() += Rational::from(coefficient * &factor);
        }
        self.terms.retain(|_, coefficient| !coefficient.is_zero());
        self.constant += factor * &other.constant;
        self
    }

    pub fn times(&self, factor: impl Into<Rational>) -> Self {
        Self::default().plus(self, factor)
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.clone().plus(other, -1)
    }

    pub fn positive(self) -> Inequality {
        Inequality { form: self, is_strict: true }
    }

    pub fn nonnegative(self) -> Inequality {
        Inequality { form: self, is_strict: false }
    }

    /// The inequalities that give this form a sign.
    pub fn signed(&self, sign: i8) -> Vec<Inequality> {
        match sign {
            0 => vec![self.clone().nonnegative(), self.times(-1).nonnegative()],
            _ => vec![self.times(sign).positive()],
        }
    }
}

/// The form is at least zero, or above it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Inequality {
    pub form: Form,
    pub is_strict: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bound {
    pub value: Rational,
    pub is_strict: bool,
}

/// The lower and the upper bound.
pub type Range = [Option<Bound>; 2];

/// For each direction, the tightest constant.
type System = BTreeMap<BTreeMap<usize, Rational>, (Rational, bool)>;

/// Returns false if the inequality is absurd.
fn insert(system: &mut System, Inequality { form, is_strict }: Inequality) -> bool {
    let Some(lead) = form.terms.values().next() else {
        return form.constant.is_positive() || (form.constant.is_zero() && !is_strict);
    };
    let form = if *lead.as_abs() == 1 { form } else { form.times(lead.clone().abs().recip()) };
    let new = (form.constant, is_strict);
    let known = system.entry(form.terms).or_insert_with(|| new.clone());
    if (&new.0, !new.1) < (&known.0, !known.1) {
        *known = new;
    }
    true
}

/// The inequalities that are left on the atom `kept`. None if there is no solution.
fn project<'a>(
    inequalities: impl IntoIterator<Item = &'a Inequality>,
    kept: Option<usize>,
    budget: &Budget,
) -> Result<Option<System>, Stop> {
    let mut system = System::new();
    if !inequalities.into_iter().all(|inequality| insert(&mut system, inequality.clone())) {
        return Ok(None);
    }
    loop {
        let mut counts: BTreeMap<usize, [i64; 2]> = BTreeMap::new();
        for (atom, coefficient) in system.keys().flatten().filter(|(atom, _)| Some(**atom) != kept) {
            counts.entry(*atom).or_default()[usize::from(coefficient.is_negative())] += 1;
        }
        let Some((&atom, &[lower, upper])) = counts.iter().min_by_key(|(_, [a, b])| a * b - a - b) else {
            return Ok(Some(system));
        };
        budget.spend((1 + system.len() as i64 / 4 + 2 * lower * upper) as u64)?;
        let mut sides = [Vec::new(), Vec::new()];
        system.retain(|terms, (constant, is_strict)| {
            let Some(coefficient) = terms.get(&atom) else { return true };
            let form =
                Form { terms: terms.clone(), constant: constant.clone() }.times(coefficient.clone().abs().recip());
            sides[usize::from(coefficient.is_negative())].push((form, *is_strict));
            false
        });
        for (low, low_is_strict) in &sides[0] {
            for (high, high_is_strict) in &sides[1] {
                let sum = Inequality { form: low.clone().plus(high, 1), is_strict: *low_is_strict || *high_is_strict };
                if !insert(&mut system, sum) {
                    return Ok(None);
                }
            }
        }
    }
}

pub fn is_solvable<'a>(inequalities: impl IntoIterator<Item = &'a Inequality>, budget: &Budget) -> Result<bool, Stop> {
    Ok(project(inequalities, None, budget)?.is_some())
}

/// The values that a form takes. Anything, if there is no solution.
pub fn range(inequalities: &[Inequality], form: &Form, budget: &Budget) -> Result<Range, Stop> {
    let link = form.minus(&Form::atom(usize::MAX)).signed(0);
    let mut range = [None, None];
    for (terms, (constant, is_strict)) in
        project(inequalities.iter().chain(&link), Some(usize::MAX), budget)?.unwrap_or_default()
    {
        let is_upper = terms[&usize::MAX].is_negative();
        range[usize::from(is_upper)] = Some(Bound { value: if is_upper { constant } else { -constant }, is_strict });
    }
    Ok(range)
}

/// The range of a product of two independent values.
pub fn product(left: &Range, right: &Range) -> Range {
    // An end is (infinity's sign, value, strictness).
    let end = |range: &Range, side: usize| match &range[side] {
        Some(bound) => (0, bound.value.clone(), bound.is_strict),
        None => (2 * side as i8 - 1, Rational::new(), true),
    };
    let mut corners = Vec::new();
    for (a, b) in [(0, 0), (0, 1), (1, 0), (1, 1)].map(|(a, b)| (end(left, a), end(right, b))) {
        let sign = |end: &(i8, Rational, bool)| if end.0 == 0 { end.1.cmp0() as i8 } else { end.0 };
        let reaches_zero = |end: &(i8, Rational, bool)| sign(end) == 0 && !end.2;
        let infinity = if a.0 != 0 || b.0 != 0 { sign(&a) * sign(&b) } else { 0 };
        let is_strict = (a.2 || b.2) && !reaches_zero(&a) && !reaches_zero(&b);
        corners.push((infinity, a.1 * b.1, is_strict));
    }
    let lowest = corners.iter().min().cloned();
    let highest = corners.into_iter().max_by(|a, b| (a.0, &a.1, !a.2).cmp(&(b.0, &b.1, !b.2)));
    [lowest, highest].map(|end| end.filter(|end| end.0 == 0).map(|(_, value, is_strict)| Bound { value, is_strict }))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bound(value: i32, is_strict: bool) -> Option<Bound> {
        Some(Bound { value: value.into(), is_strict })
    }

    #[test]
    fn strictness_decides_whether_touching_bounds_meet() {
        let (x, y) = (Form::atom(0), Form::atom(1));
        let closed = [x.minus(&y).nonnegative(), y.minus(&x).nonnegative()];
        let open = [x.minus(&y).positive(), y.minus(&x).nonnegative()];
        assert_eq!([&closed, &open].map(|system| is_solvable(system, &Budget::default())), [Ok(true), Ok(false)]);
    }

    #[test]
    fn a_product_of_half_open_ranges_is_half_open() {
        let half_open = [bound(-1, true), bound(1, false)];
        assert_eq!(product(&half_open, &half_open), half_open);
        assert_eq!(product(&[bound(0, true), None], &[bound(0, false), bound(1, true)]), [bound(0, false), None]);
    }
}
