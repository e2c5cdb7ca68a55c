//! Exponentials and rational powers.

use rug::{Integer, Rational};

use super::generator::{Generator, I, PI, Role, pi_i};
use super::logarithm::{Logarithm, Term};
use super::{Run, Sort, Tower};
use crate::algebra::{Fraction, Generators};
use crate::expr::{exp, i, int, pi, sqrt};
use crate::kernel::{Monomial, Polynomial, VariableSet};

/// exp(2πi·n/m) splits on the residue of n up to this m.
const LARGEST_MODULUS: u32 = 60;

impl Tower<'_> {
    pub fn rational_power(&mut self, value: &Fraction, exponent: &Rational) -> Run<Fraction> {
        let logarithm = self.principal_logarithm(value)?;
        self.exp_of_multiple(&logarithm, exponent)
    }

    /// exp(`factor`·`logarithm`), with no generator for the logarithm itself.
    pub fn exp_of_multiple(&mut self, logarithm: &Logarithm, factor: &Rational) -> Run<Fraction> {
        let mut product = match &logarithm.turns {
            Some(turns) => self.exp(&self.multiply(&self.scale(turns, factor.clone() * 2)?, &pi_i())?)?,
            None => Fraction::number(1),
        };
        for (term, multiple) in &logarithm.terms {
            let multiple = Rational::from(multiple * factor);
            let power = match *term {
                Term::PiI => self.unity(&multiple)?,
                Term::Base(base) => self.power_of_base(base, &multiple)?,
                Term::Exponent(slot) => self.power_of_exponential(slot, &multiple)?,
            };
            product = self.multiply(&product, &power)?;
        }
        Ok(product)
    }

    pub fn exp(&mut self, exponent: &Fraction) -> Run<Fraction> {
        self.budget.spend((exponent.numerator.length() * (1 + self.generators.len() / 4)) as u64)?;
        let (content, denominator) = (exponent.denominator.content(), exponent.denominator.primitive());
        let (mut product, mut half_turns) = (Fraction::number(1), Rational::new());
        for (coefficient, monomial) in exponent.numerator.terms() {
            let direction = self.fraction(Polynomial::from_terms([(1.into(), monomial)]), denominator.clone())?;
            let multiple = Rational::from((coefficient, &content));
            match self.half_turns(&direction, &multiple)? {
                Some(more) => half_turns += more,
                None => {
                    let power = self.exp_of_term(&direction, &multiple)?;
                    product = self.multiply(&product, &power)?;
                }
            }
        }
        let unity = self.unity(&half_turns)?;
        self.multiply(&product, &unity)
    }

    /// A multiple of a direction over πi, up to an even integer, if that is a rational number.
    fn half_turns(&mut self, direction: &Fraction, multiple: &Rational) -> Run<Option<Rational>> {
        let Some((coefficient, monomial)) = direction.as_term() else { return Ok(None) };
        let [(I, 1), (PI, 1), rest @ ..] = &monomial[..] else { return Ok(None) };
        let multiple = Rational::from(multiple * coefficient);
        Ok(self.residue_of_monomial(&rest.to_vec(), (multiple.clone() / 2u8).denom())?.map(|whole| multiple * whole))
    }

    fn exp_of_term(&mut self, direction: &Fraction, multiple: &Rational) -> Run<Fraction> {
        if let Some((coefficient, monomial)) = direction.as_term()
            && let [(slot, 1)] = monomial[..]
            && let Role::Log(base) = self.generators[slot].role
        {
            return self.power_of_base(base, &Rational::from(multiple * coefficient));
        }
        if let Some(power) = self.exp_of_special(direction, multiple)? {
            return Ok(power);
        }
        let same = |known: &Generator| matches!(&known.role, Role::Exp { direction: other, .. } if other == direction);
        if let Some(slot) = self.find(same) {
            return self.power_along(slot, multiple);
        }
        if let Some(combination) = self.related_direction(direction)? {
            return self.exp_of_multiple(&combination, multiple);
        }
        let key = self.lift_plainly(direction);
        let grain = self.grain(&exp(&key), &multiple.clone().abs(), None)?;
        let is_real = self.all(direction.generators(), |generator| generator.sort != Sort::Complex);
        let role = Role::Exp { direction: direction.clone(), grain: grain.clone() };
        let generator = Generator::new(role, exp(key * grain), if is_real { Sort::Real } else { Sort::Complex });
        let slot = self.adjoin(generator, direction.generators())?;
        self.power_along(slot, multiple)
    }

    /// A product of integer generators modulo a small number. None for anything else.
    pub fn residue_of_monomial(&mut self, monomial: &Monomial, modulus: &Integer) -> Run<Option<Integer>> {
        if monomial.is_empty() {
            return Ok(Some(1.into()));
        }
        let is_whole = monomial.iter().all(|(slot, _)| self.generators[*slot].sort == Sort::Integer);
        let Some(small) = modulus.to_u32().filter(|small| is_whole && *small <= LARGEST_MODULUS) else {
            return Ok(None);
        };
        let mut product = Integer::from(small > 1);
        for &(slot, power) in monomial {
            if product != 0 {
                let residue = self.residue(slot, small)?;
                product = product * residue.pow_mod(&power.into(), modulus).unwrap_or_default() % modulus;
            }
        }
        Ok(Some(product))
    }

    fn power_of_exponential(&mut self, slot: usize, exponent: &Rational) -> Run<Fraction> {
        let Role::Exp { grain, .. } = &self.generators[slot].role else { unreachable!("an exponential generator") };
        self.power_along(slot, &Rational::from(grain * exponent))
    }

    /// exp(`multiple`·direction), for the direction of an exponential generator.
    fn power_along(&mut self, slot: usize, multiple: &Rational) -> Run<Fraction> {
        let Role::Exp { direction, grain } = self.generators[slot].role.clone() else {
            unreachable!("an exponential generator")
        };
        let power = Rational::from(multiple / &grain);
        if !power.is_integer() {
            self.grain(&exp(self.lift_plainly(&direction)), &multiple.clone().abs(), Some(&grain))?;
        }
        self.raise(&Fraction::generator(slot), power.numer())
    }

    /// exp(πi·`half_turns`). The 24th roots of unity are written in i, √2 and √3.
    pub fn unity(&mut self, half_turns: &Rational) -> Run<Fraction> {
        let reduced = (half_turns.clone() / 2u8).fract_floor(Integer::new()).0 * 2u8;
        let (steps, order) = reduced.into_numer_denom();
        let primitive = match order.to_u32() {
            Some(1) => Fraction::number(-1),
            Some(2) => Fraction::generator(I),
            Some(3) => self.value(&((1 + i() * sqrt(3)) / 2))?,
            Some(4) => self.value(&((1 + i()) * sqrt(2) / 2))?,
            Some(6) => self.value(&((sqrt(3) + i()) / 2))?,
            Some(12) => self.value(&((1 + i() * sqrt(3)) * (1 - i()) * sqrt(2) / 4))?,
            _ => {
                let known = self.generators.iter().enumerate().skip(I + 1).find_map(|(slot, known)| match known.role {
                    Role::Unity(index) => Some((slot, index)),
                    _ => None,
                });
                let index = self.index(&int(-1), &order, known.map(|(_, index)| index))?;
                let slot = match known {
                    Some((slot, _)) => slot,
                    None => self
                        .adjoin(Generator::unity(index, exp(pi() * i() / i64::from(index))), VariableSet::default())?,
                };
                return self.raise(&Fraction::generator(slot), &(steps * index / order));
            }
        };
        self.raise(&primitive, &steps)
    }
}
