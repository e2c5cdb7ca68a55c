//! FLINT's polynomial, and its exponents as they lie in memory.
//!
//! FLINT's own accessors unpack every variable of a context, and most of ours are idle. In lexical order each
//! term has a field of `bits` bits for each variable, the last variable lowest, and no field straddles two words.

use std::mem::MaybeUninit;
use std::ops::Range;
use std::sync::OnceLock;

use flint3_sys::*;

use super::VariableSet;

struct PackedRing(fmpz_mpoly_ctx_struct);

/// The context with this many variables.
pub(super) fn context(variables: usize) -> *const fmpz_mpoly_ctx_struct {
    static CONTEXTS: [OnceLock<Box<PackedRing>>; VariableSet::CAPACITY + 1] =
        [const { OnceLock::new() }; VariableSet::CAPACITY + 1];
    let make = || {
        let mut raw = MaybeUninit::zeroed();
        // SAFETY: a context is plain data, which FLINT fills here and only reads afterwards.
        unsafe {
            fmpz_mpoly_ctx_init(raw.as_mut_ptr(), variables as slong, ordering_t_ORD_LEX);
            Box::new(PackedRing(raw.assume_init()))
        }
    };
    &CONTEXTS[variables].get_or_init(make).0
}

/// A polynomial in the context with `variables` variables. Its exponents are below 2³¹.
pub(super) struct Packed {
    pub raw: fmpz_mpoly_struct,
    variables: usize,
}

// SAFETY, for this file: every pointer is to a live polynomial with its own context, to a term below its
// length, or to an array with an entry for each variable.
impl Packed {
    pub fn zero(variables: usize) -> Self {
        let mut raw = MaybeUninit::uninit();
        unsafe {
            fmpz_mpoly_init(raw.as_mut_ptr(), context(variables));
            Self { raw: raw.assume_init(), variables }
        }
    }

    pub fn context(&self) -> *const fmpz_mpoly_ctx_struct {
        context(self.variables)
    }

    pub fn length(&self) -> usize {
        self.raw.length as usize
    }

    pub fn coefficients(&self) -> &[fmpz] {
        if self.length() == 0 { &[] } else { unsafe { std::slice::from_raw_parts(self.raw.coeffs, self.length()) } }
    }

    /// The bits of a field, the fields in a word, and the words in a term.
    #[inline]
    fn layout(&self) -> (usize, usize, usize) {
        match self.raw.bits as usize {
            8 => (8, 8, self.variables.div_ceil(8)),
            bits @ ..=64 => (bits, 64 / bits, self.variables.div_ceil(64 / bits)),
            _ => unreachable!("an exponent fits in a word"),
        }
    }

    #[inline]
    pub fn words(&self, term: usize) -> &[ulong] {
        assert!(term < self.length());
        let (_, _, count) = self.layout();
        unsafe { std::slice::from_raw_parts(self.raw.exps.add(term * count), count) }
    }

    /// The word of a variable's field, and its shift within that word.
    #[inline]
    fn field(&self, variable: usize) -> (usize, usize) {
        assert!(variable < self.variables);
        let ((bits, per_word, _), slot) = (self.layout(), self.variables - 1 - variable);
        if bits == 8 { (slot / 8, slot % 8 * 8) } else { (slot / per_word, slot % per_word * bits) }
    }

    #[inline]
    pub fn exponent(&self, term: usize, variable: usize) -> u32 {
        let (word, shift) = self.field(variable);
        (self.words(term)[word] >> shift & ulong::MAX >> (64 - self.raw.bits)) as u32
    }

    /// The fields of a term that are not zero, as variables and exponents, the last variable first.
    pub fn powers(&self, term: usize, mut visit: impl FnMut(usize, u32)) {
        let (bits, per_word, _) = self.layout();
        for (slot, &word) in self.words(term).iter().enumerate() {
            let mut rest = word;
            while rest != 0 {
                let field = if bits == 8 { rest.trailing_zeros() / 8 } else { rest.trailing_zeros() / bits as u32 };
                let (shift, mask) = (field as usize * bits, ulong::MAX >> (64 - bits));
                visit(self.variables - 1 - slot * per_word - field as usize, (rest >> shift & mask) as u32);
                rest &= !(mask << shift);
            }
        }
    }

    /// The variables that occur, and the total degree.
    pub fn measure(&self) -> (VariableSet, u64) {
        let (mut used, mut highest) = (VariableSet::default(), 0);
        for term in 0..self.length() {
            let mut degree = 0;
            self.powers(term, |variable, exponent| {
                used.insert(variable);
                degree += u64::from(exponent);
            });
            highest = highest.max(degree);
        }
        (used, highest)
    }

    /// The terms in which a variable has one of these exponents, divided by the lowest such power.
    pub fn slice(&self, variable: usize, exponents: Range<u32>) -> Self {
        let ((word, shift), (_, _, count)) = (self.field(variable), self.layout());
        let kept = || (0..self.length()).filter(|term| exponents.contains(&self.exponent(*term, variable)));
        let (mut result, length) = (Self::zero(self.variables), kept().count() as slong);
        unsafe {
            fmpz_mpoly_fit_length_reset_bits(&mut result.raw, length, self.raw.bits, self.context());
            for (slot, term) in kept().enumerate() {
                let words = std::slice::from_raw_parts_mut(result.raw.exps.add(slot * count), count);
                words.copy_from_slice(self.words(term));
                words[word] -= ulong::from(exponents.start) << shift;
                fmpz_set(result.raw.coeffs.add(slot), &self.coefficients()[term]);
            }
        }
        result.raw.length = length;
        result
    }

    /// The same polynomial in another context, given a bound on its exponents. The order of the terms is kept, so
    /// they must be sorted afterwards unless the new names rise with the old ones.
    pub fn moved(&self, variables: usize, highest: u64, new_name: impl Fn(usize) -> usize) -> Self {
        let mut result = Self::zero(variables);
        let bits = (1 + u64::BITS - highest.leading_zeros()).clamp(8, 64).next_power_of_two();
        unsafe {
            fmpz_mpoly_fit_length_reset_bits(&mut result.raw, self.raw.length, bits.into(), context(variables));
            let (_, _, count) = result.layout();
            for (term, coefficient) in self.coefficients().iter().enumerate() {
                let words = result.raw.exps.add(term * count);
                words.write_bytes(0, count);
                self.powers(term, |old, exponent| {
                    let (word, shift) = result.field(new_name(old));
                    *words.add(word) += ulong::from(exponent) << shift;
                });
                fmpz_set(result.raw.coeffs.add(term), coefficient);
            }
        }
        result.raw.length = self.raw.length;
        result
    }
}

impl Drop for Packed {
    fn drop(&mut self) {
        unsafe { fmpz_mpoly_clear(&mut self.raw, self.context()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exponents_of_every_width_are_read_and_moved_as_flint_has_them() {
        for largest in [1, 127, 128, 600, 70_000, (1 << 31) - 1] {
            let mut exponents = [0; VariableSet::CAPACITY];
            (exponents[0], exponents[9], exponents[63]) = (1, largest, 2);
            let mut wide = Packed::zero(VariableSet::CAPACITY);
            let all = wide.context();
            unsafe { fmpz_mpoly_push_term_si_ui(&mut wide.raw, 5, exponents.as_ptr(), all) };
            assert_eq!(wide.measure(), ([0, 9, 63].into_iter().collect(), largest + 3));

            let narrow = wide.moved(3, largest + 3, |old| (old / 9).min(2)).slice(2, 1..3);
            let mut read = [0; 3];
            unsafe {
                assert_ne!(fmpz_mpoly_is_canonical(&narrow.raw, narrow.context()), 0);
                fmpz_mpoly_get_term_exp_ui(read.as_mut_ptr(), &narrow.raw, 0, narrow.context());
            }
            assert_eq!(read, [1, largest, 1]);
        }
    }
}
