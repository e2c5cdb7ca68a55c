//! Sums of local logarithms, read through their exponentials.
//!
//! Some whole multiple of S = Σ q·log(base) + πi·(rational and integer terms) exponentiates to an
//! algebraic function. Where that is not 1, S is no multiple of 2πi. Where it is 1, the logarithms
//! sum to a constant.

use rug::{Integer, Rational};

use super::question::Probe;
use crate::algebra::{Fraction, Generators};
use crate::expr::two_pi_i;
use crate::kernel::Polynomial;
use crate::normal::tower::{I, Logarithm, PI, Role, Run, Sort, Term, Tower, pi_i};

/// A sum of logarithms is exponentiated only up to this total multiple.
const LARGEST_POWER: u32 = 60;

pub enum Reading {
    /// The sum is nowhere a multiple of 2πi, and its logarithms are continuous on the cell.
    OffLattice,
    /// The value is this, which has no local logarithm.
    Equal(Fraction),
}

impl Tower<'_> {
    fn local_base(&self, slot: usize) -> Option<usize> {
        match self.generators[slot].role {
            Role::Log(base) if self.is_local(self.bases[base].polynomial.variables()) => Some(base),
            _ => None,
        }
    }

    /// Reads a constant multiple of such a sum.
    pub fn read_logarithms(&mut self, value: &Fraction) -> Run<Option<Reading>> {
        let Some(first) = value.numerator.variables().iter().find(|slot| self.local_base(*slot).is_some()) else {
            return Ok(None);
        };
        let unit = self.fraction(value.numerator.coefficient(first, 1), value.denominator.clone())?;
        if unit.numerator.length() != 1 || !unit.generators().is_subset([I, PI].into_iter().collect()) {
            return Ok(None);
        }
        Ok(match self.read_exponent(&self.divide(value, &unit)?)? {
            Some(Reading::Equal(sum)) => Some(Reading::Equal(self.multiply(&sum, &unit)?)),
            other => other,
        })
    }

    pub fn read_exponent(&mut self, sum: &Fraction) -> Run<Option<Reading>> {
        let Some(denominator) = sum.denominator.as_integer() else { return Ok(None) };
        let (mut logarithms, mut rest, mut total) = (Logarithm::default(), Polynomial::zero(), Integer::new());
        let mut half_turns = Integer::new();
        let mut has_odd_integers = false;
        for (coefficient, monomial) in sum.numerator.terms() {
            match &monomial[..] {
                [(slot, 1)] if self.local_base(*slot).is_some() => {
                    total += &*coefficient.as_abs();
                    logarithms = logarithms.plus(Term::Base(self.local_base(*slot).unwrap_or_default()), coefficient);
                }
                [(I, 1), (PI, 1), whole @ ..]
                    if whole.iter().all(|(slot, _)| self.generators[*slot].sort == Sort::Integer) =>
                {
                    if whole.is_empty() {
                        half_turns.clone_from(&coefficient);
                    } else {
                        has_odd_integers |= coefficient.is_odd();
                    }
                    rest = &rest + &Polynomial::from_terms([(coefficient, monomial)]);
                }
                _ => return Ok(None),
            }
        }
        let stretch = if has_odd_integers { 2 } else { 1 };
        if total == 0 || total * stretch > LARGEST_POWER {
            return Ok(None);
        }
        let shifted = logarithms.plus(Term::PiI, &half_turns);
        let power = self.exp_of_multiple(&shifted, &stretch.into())?;
        let was_guarded = std::mem::replace(&mut self.is_guarded, false);
        let is_one = self.is_zero(&self.subtract(&power, &Fraction::number(1))?)?;
        self.is_guarded = was_guarded;
        if !is_one {
            return Ok(Some(Reading::OffLattice));
        }
        let constant = self.materialise(&shifted)?;
        let turns = self.probe(Probe::Round, self.lift_plainly(&constant) * stretch / two_pi_i())?;
        let logarithms = self.scale(&pi_i(), Rational::from((turns * 2, stretch)) - half_turns)?;
        Ok(Some(Reading::Equal(self.scale(&self.add(&logarithms, &rest.into())?, Rational::from((1, denominator)))?)))
    }
}
