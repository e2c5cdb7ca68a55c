//! Logarithms as rational combinations of the logarithms of bases.
//!
//! Factoring gives *a* logarithm A of u. The principal one is A − 2πi·K(A) (Corless et al., eq. 9).

use std::collections::BTreeMap;

use rug::{Integer, Rational};

use super::generator::{I, PI, Role, pi_i};
use super::{Abort, Run, Sort, Tower};
use crate::algebra::{Fraction, Generators};
use crate::base::Stop;
use crate::expr::{Expr, arg, i, im, int, pi};
use crate::kernel::{Polynomial, integer_factors};
use crate::normal::decide::Probe;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Term {
    PiI,
    Base(usize),
    /// The logarithm from which this exponential generator was made.
    Exponent(usize),
}

#[derive(Clone, Debug, Default)]
pub struct Logarithm {
    pub terms: BTreeMap<Term, Rational>,
    /// Whole turns 2πi·n, for an integer n that the region does not fix.
    pub turns: Option<Fraction>,
}

impl Logarithm {
    pub fn of(term: Term) -> Self {
        Self::default().plus(term, 1)
    }

    pub fn plus(mut self, term: Term, multiple: impl Into<Rational>) -> Self {
        *self.terms.entry(term).or_default() += multiple.into();
        self.terms.retain(|_, multiple| !multiple.is_zero());
        self
    }

    /// Adds a multiple of the terms of `other`.
    pub fn plus_all(self, other: &Self, factor: impl Into<Rational>) -> Self {
        let factor = factor.into();
        other.terms.iter().fold(self, |sum, (term, multiple)| sum.plus(*term, Rational::from(multiple * &factor)))
    }
}

impl Tower<'_> {
    /// Some logarithm of a value that is nonzero on the region.
    pub fn any_logarithm(&mut self, value: &Fraction) -> Run<Logarithm> {
        if value.is_nil() {
            return Err(Stop::Undecided.into());
        }
        let mut sum = Logarithm::default();
        let mut factors = Vec::new();
        let mut is_negative = false;
        for (polynomial, side) in [(&value.denominator, -1), (&value.numerator, 1)] {
            let (content, found) = polynomial.factor(self.budget)?;
            is_negative ^= content.is_negative();
            for (prime, count) in integer_factors(&content) {
                sum = sum.plus_all(&self.logarithm_of_prime(prime), i64::from(count) * side);
            }
            factors.extend(found.into_iter().map(|(factor, count)| (factor, i64::from(count) * side)));
        }
        for (factor, count) in factors {
            // A new base takes the sign, so that log(1 − z) stays as it is.
            let flip = is_negative && count % 2 != 0 && self.known_logarithm(&factor).is_none();
            is_negative ^= flip;
            sum = sum.plus_all(&self.logarithm_of_factor(if flip { -&factor } else { factor })?, count);
        }
        Ok(sum.plus(Term::PiI, u8::from(is_negative)))
    }

    pub fn logarithm_of_prime(&mut self, prime: Integer) -> Logarithm {
        let prime = Polynomial::integer(prime);
        self.known_logarithm(&prime).unwrap_or_else(|| {
            let logarithm = self.add_base(prime.clone(), true);
            self.logarithms.insert(prime, logarithm.clone());
            logarithm
        })
    }

    pub fn known_logarithm(&self, factor: &Polynomial) -> Option<Logarithm> {
        if let Some(known) = self.logarithms.get(factor) {
            return Some(known.clone());
        }
        if let Some(opposite) = self.logarithms.get(&-factor) {
            return Some(opposite.clone().plus(Term::PiI, 1));
        }
        let slot = factor.variables().iter().next().filter(|slot| *factor == Polynomial::variable(*slot))?;
        match self.generators[slot].role {
            Role::Unity(index) => Some(Logarithm::default().plus(Term::PiI, (1, index))),
            Role::Root { base, index } => Some(Logarithm::default().plus(Term::Base(base), (1, index))),
            Role::Exp { .. } => Some(Logarithm::of(Term::Exponent(slot))),
            _ => None,
        }
    }

    fn logarithm_of_factor(&mut self, factor: Polynomial) -> Run<Logarithm> {
        if let Some(known) = self.known_logarithm(&factor) {
            return Ok(known);
        }
        self.nonzero.insert(factor.primitive());
        if let Some((root, count)) = self.hidden_power(&factor)? {
            return Ok(Logarithm::default().plus_all(&self.logarithm_of_factor(root)?, count));
        }
        let related = match self.related_logarithm(&factor)? {
            None => self.logarithm_by_partner(&factor)?,
            found => found,
        };
        let logarithm = match related {
            Some(related) => related,
            None if self.all(factor.variables(), |generator| generator.sort != Sort::Complex) => {
                let is_negative = self.sign_of_nonzero(&factor)?.is_lt();
                let base = if is_negative { -&factor } else { factor.clone() };
                self.add_base(base, true).plus(Term::PiI, u8::from(is_negative))
            }
            None => self.add_base(factor.clone(), false),
        };
        self.logarithms.insert(factor.clone(), logarithm.clone());
        // Its conjugate is named now, before it can turn up as a base of its own.
        if let [(Term::Base(base), _)] = logarithm.terms.iter().collect::<Vec<_>>()[..]
            && self.is_wave(&factor)
        {
            self.conjugate_of_logarithm(*base)?;
        }
        Ok(logarithm)
    }

    pub fn principal_logarithm(&mut self, value: &Fraction) -> Run<Logarithm> {
        let logarithm = self.any_logarithm(value)?;
        let half_turns = logarithm.terms.get(&Term::PiI).cloned().unwrap_or_default();
        let logarithm = logarithm.plus(Term::PiI, ((half_turns - 1u8) / 2u8).ceil() * -2);
        if self.is_principal(&logarithm) {
            if !self.is_readable(value.generators()) {
                self.cover_logarithm(&logarithm)?;
            }
            return Ok(logarithm);
        }
        self.record_split(value, &logarithm)?;
        let fixed = |term: &Term| match term {
            Term::Base(base) => self.bases[*base].is_positive,
            other => *other == Term::PiI,
        };
        if logarithm.terms.keys().all(fixed) {
            return Ok(logarithm);
        }
        if self.is_readable(value.generators()) {
            return match self.align(logarithm.clone(), &arg(self.lift_plainly(value)), 1) {
                Err(Abort::Stop(Stop::Undecided)) if self.is_constant(value.generators()) && self.is_real(value)? => {
                    self.align(logarithm, &pi(), 1)
                }
                aligned => aligned,
            };
        }
        let whole = self.materialise(&logarithm)?;
        let turns = self.unwinding_number(&whole)?.negated();
        Ok(Self::with_turns(logarithm, turns))
    }

    /// Whether this is the logarithm of one base, up to a real term.
    fn is_principal(&self, logarithm: &Logarithm) -> bool {
        let is_real = |term: &Term| matches!(term, Term::Base(base) if self.bases[*base].is_positive);
        let mut angles = logarithm.terms.iter().filter(|(term, _)| !is_real(term));
        match (angles.next(), angles.next()) {
            (None, _) => true,
            (Some((Term::Base(base), multiple)), None) => {
                let base = &self.bases[*base];
                base.mirrors.is_none() && *multiple == 1
            }
            _ => false,
        }
    }

    pub fn with_turns(logarithm: Logarithm, turns: Fraction) -> Logarithm {
        match turns.as_number() {
            Some(number) => logarithm.plus(Term::PiI, number * 2),
            None => Logarithm { turns: Some(turns), ..logarithm },
        }
    }

    /// Adds the multiple of 2πi/`order` that brings the imaginary part to `angle` at the sample.
    pub fn align(&mut self, logarithm: Logarithm, angle: &Expr, order: u32) -> Run<Logarithm> {
        let steps = (angle - im(self.meaning(&logarithm))) * i64::from(order) / (2 * pi());
        let steps = self.probe(Probe::Round, steps)?;
        Ok(logarithm.plus(Term::PiI, Rational::from((steps * 2, order))))
    }

    pub fn meaning(&self, logarithm: &Logarithm) -> Expr {
        Expr::sum(logarithm.terms.iter().map(|(term, multiple)| {
            let meaning = match *term {
                Term::PiI => pi() * i(),
                Term::Base(base) => self.bases[base].logarithm(),
                Term::Exponent(slot) => match &self.generators[slot].role {
                    Role::Exp { direction, grain } => self.lift_plainly(direction) * grain,
                    _ => int(0),
                },
            };
            meaning * multiple
        }))
    }

    pub fn materialise(&mut self, logarithm: &Logarithm) -> Run<Fraction> {
        let mut sum = match &logarithm.turns {
            Some(turns) => self.multiply(&self.scale(turns, 2)?, &pi_i())?,
            None => Fraction::number(0),
        };
        for (term, multiple) in &logarithm.terms {
            let value = match *term {
                Term::PiI => pi_i(),
                Term::Base(base) => match self.bases[base].formula.clone() {
                    Some(formula) => self.value(&formula)?,
                    None => Fraction::generator(self.log_generator(base)?),
                },
                Term::Exponent(slot) => match &self.generators[slot].role {
                    Role::Exp { direction, grain } => self.scale(direction, grain)?,
                    _ => Fraction::number(0),
                },
            };
            sum = self.add(&sum, &self.scale(&value, multiple)?)?;
        }
        Ok(sum)
    }

    /// K(a·log z) = 0 for −1 < a ≤ 1 (Corless et al., section 4). Linear facts cannot bound such an a by themselves.
    fn is_short_turn(&mut self, value: &Fraction) -> Run<bool> {
        let complex: Vec<usize> =
            value.generators().iter().filter(|slot| self.generators[*slot].sort == Sort::Complex).collect();
        let [slot] = complex[..] else { return Ok(false) };
        let is_principal = matches!(self.generators[slot].role, Role::Log(base) if self.bases[base].mirrors.is_none());
        if !is_principal || value.numerator.degree(slot) != 1 || value.denominator.degree(slot) != 0 {
            return Ok(false);
        }
        let slope = self.fraction(value.numerator.coefficient(slot, 1), value.denominator.clone())?;
        let is_linear = slope.denominator.variables().is_empty()
            && slope.numerator.total_degree() <= 1
            && slope.numerator.length() == 1;
        if is_linear || !self.is_readable(slope.generators()) {
            return Ok(false);
        }
        self.cover(value.generators())?;
        let [less, more] = [-1, 1].map(|shift| self.add(&slope, &Fraction::number(shift)));
        Ok(self.sign(&less?)?.is_le() && self.sign(&more?)?.is_gt())
    }

    /// K(u) = −floor(re((π + i·u)/(2π))).
    pub fn unwinding_number(&mut self, value: &Fraction) -> Run<Fraction> {
        if self.is_short_turn(value)? {
            return Ok(Fraction::number(0));
        }
        let turned = self.multiply(value, &Fraction::generator(I))?;
        let turns = self.divide(&turned, &self.scale(&Fraction::generator(PI), 2)?)?;
        Ok(self.floor(&self.add(&turns, &Fraction::number((1, 2)))?)?.negated())
    }
}
