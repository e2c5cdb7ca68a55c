//! Guesses at integer relations, by lattice reduction.

use std::mem::MaybeUninit;

use flint3_sys::*;
use rug::Integer;

use super::Ball;
use super::integer::{assign, read};

/// Small integers m, with the first positive, for which Σ mⱼ·valuesⱼ seems to vanish to `bits` bits.
/// The balls should be a good deal narrower than that. This is a guess: the caller verifies it.
pub fn integer_relation(values: &[Ball], bits: u32) -> Option<Vec<i64>> {
    let count = values.len();
    let mut rows = Vec::with_capacity(count);
    for (place, value) in values.iter().enumerate() {
        let scaled = value.times_power_of_two(bits.into());
        if !scaled.is_narrower_than(0) {
            return None;
        }
        let mut row: Vec<Integer> = (0..count).map(|column| Integer::from(column == place)).collect();
        row.extend([scaled.nearest_integer()?, scaled.im().nearest_integer()?]);
        rows.push(row);
    }
    reduce(&rows).into_iter().find_map(|row| {
        let mut relation: Vec<i64> = row[..count].iter().map(|m| m.to_i32().map(i64::from)).collect::<Option<_>>()?;
        let terms = values.iter().zip(&row).map(|(value, m)| value * &Ball::integer(m, bits));
        let sum = terms.fold(Ball::zero(bits), |sum, term| &sum + &term);
        if relation[0] < 0 {
            relation.iter_mut().for_each(|m| *m = -*m);
        }
        (relation[0] != 0 && sum.contains_zero()).then_some(relation)
    })
}

/// The LLL-reduced basis of the lattice of some independent rows.
fn reduce(rows: &[Vec<Integer>]) -> Vec<Vec<Integer>> {
    let (height, width) = (rows.len() as slong, rows.first().map_or(0, Vec::len) as slong);
    // SAFETY: the matrix is initialised before use, indexed within its size, and cleared.
    unsafe {
        let (mut matrix, mut settings) = (MaybeUninit::uninit(), MaybeUninit::uninit());
        let matrix = matrix.as_mut_ptr();
        fmpz_mat_init(matrix, height, width);
        for (row, entries) in (0..height).zip(rows) {
            (0..width).zip(entries).for_each(|(column, entry)| assign(fmpz_mat_entry(matrix, row, column), entry));
        }
        fmpz_lll_context_init_default(settings.as_mut_ptr());
        // Doubles nearly always suffice, and a guess needs no proof that the basis is reduced.
        if fmpz_lll_d(matrix, std::ptr::null_mut(), settings.as_ptr()) == -1 {
            fmpz_lll(matrix, std::ptr::null_mut(), settings.as_ptr());
        }
        let row = |row| (0..width).map(|column| read(fmpz_mat_entry(matrix, row, column))).collect();
        let reduced = (0..height).map(row).collect();
        fmpz_mat_clear(matrix);
        reduced
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::Elementary;

    fn arctangent_of_inverse(n: i32) -> Ball {
        Ball::rational(&(1, n).into(), 256).apply(Elementary::Atan)
    }

    #[test]
    fn machins_formula_is_found_and_a_false_one_is_not() {
        let relation = |n| integer_relation(&[Ball::pi(256), arctangent_of_inverse(5), arctangent_of_inverse(n)], 100);
        assert_eq!(relation(239), Some(vec![1, -16, 4]));
        assert_eq!(relation(238), None);
    }
}
