//! Linear systems over a field of functions, by Gauss's elimination on sparse rows.

use super::field::FunctionField;
use super::fraction::{Fraction, Generators};
use crate::base::Stop;
use crate::kernel::{Monomial, Polynomial};
use rug::Integer;
use std::collections::BTreeMap;

/// Σ coefficient·unknown, by the numbers of the unknowns. No coefficient is nil.
pub type SparseRow = BTreeMap<usize, Fraction>;

/// One solution of the equations row = 0, in which the unknown `count` stands for 1. Free unknowns are 0, and the
/// later ones are the first to be left free.
pub fn solve_linear(
    field: &FunctionField,
    mut rows: Vec<SparseRow>,
    count: usize,
) -> Result<Option<Vec<Fraction>>, Stop> {
    let mut pivots: Vec<(usize, SparseRow)> = Vec::new();
    for unknown in 0..count {
        let length = |row: &SparseRow| (row[&unknown].numerator.length(), row.len());
        let best = (0..rows.len())
            .filter(|place| rows[*place].contains_key(&unknown))
            .min_by_key(|place| length(&rows[*place]));
        let Some(mut pivot) = best.map(|place| rows.swap_remove(place)) else { continue };
        let lead = pivot.remove(&unknown).ok_or(Stop::Undecided)?.negated();
        pivot.values_mut().try_for_each(|entry| field.divide(entry, &lead).map(|scaled| *entry = scaled))?;
        for row in &mut rows {
            let Some(factor) = row.remove(&unknown) else { continue };
            for (other, entry) in &pivot {
                let sum = field
                    .add(&row.remove(other).unwrap_or_else(|| Fraction::number(0)), &field.multiply(&factor, entry)?)?;
                row.extend((!sum.is_nil()).then_some((*other, sum)));
            }
            if row.len() == 1 && row.contains_key(&count) {
                return Ok(None);
            }
        }
        pivots.push((unknown, pivot));
    }
    if rows.iter().any(|row| !row.is_empty()) {
        return Ok(None);
    }
    let mut values = [vec![Fraction::number(0); count], vec![Fraction::number(1)]].concat();
    for (unknown, row) in pivots.iter().rev() {
        let terms = row.iter().map(|(other, entry)| field.multiply(entry, &values[*other]));
        values[*unknown] = field.total(&terms.collect::<Result<Vec<_>, _>>()?)?;
    }
    values.pop();
    Ok(Some(values))
}

/// Constants c with Σ c·column = target, where the generators that vary are independent.
pub fn combination(
    field: &FunctionField,
    columns: &[Fraction],
    target: &Fraction,
    varies: &dyn Fn(usize) -> bool,
) -> Result<Option<Vec<Fraction>>, Stop> {
    let all = || columns.iter().chain([target]);
    let mut common = Polynomial::one();
    for value in all() {
        let shared = common.gcd(&value.denominator, field.work())?;
        common = &common * &value.denominator.divide(&shared).ok_or(Stop::Undecided)?;
    }
    let mut rows: BTreeMap<Monomial, SparseRow> = BTreeMap::new();
    for (unknown, value) in all().enumerate() {
        let cleared = field.times(&value.numerator, &common.divide(&value.denominator).ok_or(Stop::Undecided)?)?;
        let mut groups: BTreeMap<Monomial, Vec<(Integer, Monomial)>> = BTreeMap::new();
        field.work().spend(cleared.length() as u64)?;
        for (coefficient, monomial) in cleared.terms() {
            let (varying, constant) = monomial.into_iter().partition(|(slot, _)| varies(*slot));
            groups
                .entry(varying)
                .or_default()
                .push((if unknown == columns.len() { -coefficient } else { coefficient }, constant));
        }
        for (monomial, terms) in groups {
            rows.entry(monomial).or_default().insert(unknown, Polynomial::from_terms(terms).into());
        }
    }
    solve_linear(field, rows.into_values().collect(), columns.len())
}
