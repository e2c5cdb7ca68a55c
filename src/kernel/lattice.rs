//! Guesses at integer relations, by lattice reduction (Lenstra, Lenstra and Lovász, 1982).

use std::mem::MaybeUninit;

use flint3_sys::*;
use rug::Integer;

use super::Ball;
use super::integer::{assign, read};

/// Entries with this many bits fit in a word, and make the reduction several times faster.
const SHORT_BITS: u32 = 44;

/// Integers m up to `largest` in size, with the first positive, for which Σ mⱼ·valuesⱼ seems to vanish to `bits`
/// bits. The balls should be a good deal narrower than that. This is a guess: the caller verifies it.
pub fn integer_relation(values: &[Ball], bits: u32, largest: u32) -> Option<Vec<i64>> {
    let count = values.len();
    let is_small = |row: &&Vec<Integer>| row[..count].iter().all(|m| *m.as_abs() <= largest);
    let read = |row: &Vec<Integer>| {
        let terms = values.iter().zip(row).map(|(value, m)| value * &Ball::integer(m, bits));
        let is_relation = row[0] != 0 && terms.fold(Ball::zero(bits), |sum, term| &sum + &term).contains_zero();
        is_relation.then(|| row[..count].iter().map(|m| m.to_i64_wrapping() * row[0].cmp0() as i64).collect())
    };
    for scale in [SHORT_BITS.min(bits), bits] {
        let rows = reduce(&lattice(values, scale)?);
        let found = rows.iter().filter(is_small).find_map(read);
        if found.is_some() || scale == bits || !rows.iter().any(|row| is_small(&row)) {
            return found;
        }
    }
    None
}

/// Each row is a unit vector, and then both parts of a value times 2^`scale`.
fn lattice(values: &[Ball], scale: u32) -> Option<Vec<Vec<Integer>>> {
    let row = |(slot, value): (usize, &Ball)| {
        let scaled = Some(value.times_power_of_two(scale.into())).filter(|scaled| scaled.is_narrower_than(0))?;
        let unit = (0..values.len()).map(|column| if column == slot { Integer::from(1) } else { Integer::new() });
        Some(unit.chain([scaled.nearest_integer()?, scaled.im().nearest_integer()?]).collect())
    };
    values.iter().enumerate().map(row).collect()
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
        let relation =
            |n| integer_relation(&[Ball::pi(256), arctangent_of_inverse(5), arctangent_of_inverse(n)], 100, 400);
        assert_eq!(relation(239), Some(vec![1, -16, 4]));
        assert_eq!(relation(238), None);
    }
}
