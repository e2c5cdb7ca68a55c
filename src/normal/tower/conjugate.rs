//! Conjugates and absolute values.

use rug::Rational;

use super::generator::{I, PI, Role};
use super::logarithm::{Logarithm, Term};
use super::{Run, Sort, Tower};
use crate::algebra::{Fraction, Generators};
use crate::base::Stop;
use crate::expr::{Function, conj, im};
use crate::kernel::Polynomial;

impl Tower<'_> {
    pub fn conjugate(&mut self, value: &Fraction) -> Run<Fraction> {
        let mut images = Vec::new();
        for slot in value.generators().iter() {
            if self.generators[slot].sort == Sort::Complex {
                images.push((slot, self.conjugate_of_generator(slot)?));
            }
        }
        if images.is_empty() { Ok(value.clone()) } else { self.compose_fraction(value, &images) }
    }

    fn conjugate_of_generator(&mut self, slot: usize) -> Run<Fraction> {
        if let Some(known) = &self.generators[slot].conjugate {
            return Ok(known.clone());
        }
        let conjugate = match self.generators[slot].role.clone() {
            Role::Variable(name) => self.variable(&name, true)?,
            Role::Conjugate(name) => self.variable(&name, false)?,
            Role::Unity(index) => self.unity(&(-1, index).into())?,
            Role::Log(base) => {
                let logarithm = self.conjugate_of_logarithm(base)?;
                self.materialise(&logarithm)?
            }
            Role::Root { base, index } => {
                let logarithm = self.conjugate_of_logarithm(base)?;
                self.exp_of_multiple(&logarithm, &(1, index).into())?
            }
            Role::Exp { direction, grain } => {
                let direction = self.conjugate(&direction)?;
                self.exp(&self.scale(&direction, grain)?)?
            }
            Role::Special(call) => self.value(&call.special.conjugate(&call.order, &call.written))?,
            Role::RootOf { .. } => {
                let own = self.generators[slot].meaning.clone();
                match (own.as_named_root(), own.argument_of(Function::Conj)) {
                    (Some(root), _) if root.digits[0].is_none() => Fraction::generator(slot).negated(),
                    (Some(root), _) => self.named_root(&conj(&own), root)?,
                    (None, original) => self.value(original.ok_or(Stop::Undecided)?)?,
                }
            }
            Role::Pi | Role::Floor(_) | Role::Name => Fraction::generator(slot),
        };
        self.generators[slot].conjugate = Some(conjugate.clone());
        Ok(conjugate)
    }

    /// The logarithm of the conjugate of a base that is the conjugate of its logarithm.
    pub fn conjugate_of_logarithm(&mut self, base: usize) -> Run<Logarithm> {
        if let Some(known) = &self.bases[base].conjugate {
            return Ok(known.clone());
        }
        if std::mem::replace(&mut self.bases[base].is_pending, true) {
            return Err(Stop::Undecided.into());
        }
        let conjugate = self.seek_conjugate(base);
        self.bases[base].is_pending = false;
        Ok(self.bases[base].conjugate.insert(conjugate?).clone())
    }

    fn seek_conjugate(&mut self, base: usize) -> Run<Logarithm> {
        let polynomial = self.bases[base].polynomial.clone();
        let image = self.conjugate(&polynomial.clone().into())?;
        Ok(if let Some((core, unit)) = self.new_core(&image)? {
            // The image is a unit times a new base, whose logarithm takes up the rest.
            let offset = self.any_logarithm(&unit)?;
            let mirror = self.add_mirror(core.clone(), base, &offset)?;
            self.nonzero.insert(core.primitive());
            self.logarithms.insert(core, mirror.clone());
            mirror.plus_all(&offset, 1)
        } else {
            let logarithm = self.any_logarithm(&image)?;
            if self.is_readable(polynomial.variables()) {
                self.align(logarithm, &-im(self.bases[base].logarithm()), 1)?
            } else {
                // The two logarithms sum to a real number plus whole turns.
                let sum = self.materialise(&logarithm.clone().plus(Term::Base(base), 1))?;
                let turns = self.unwinding_number(&sum)?.negated();
                Self::with_turns(logarithm, turns)
            }
        })
    }

    /// A value as an irreducible polynomial that is unrelated to the bases, times a product of exponentials.
    fn new_core(&mut self, value: &Fraction) -> Run<Option<(Polynomial, Fraction)>> {
        let is_exponential = |factor: &Polynomial| {
            factor.length() == 1 && self.all(factor.variables(), |own| matches!(own.role, Role::Exp { .. }))
        };
        let (content, mut factors) = value.numerator.factor(self.budget)?;
        factors.retain(|(factor, _)| !is_exponential(factor));
        let ([(core, 1)], true) = (&factors[..], *content.as_abs() == 1 && is_exponential(&value.denominator)) else {
            return Ok(None);
        };
        let core = core * &Polynomial::integer(content);
        if self.known_logarithm(&core.primitive()).is_some() || self.related_logarithm(&core)?.is_some() {
            return Ok(None);
        }
        Ok(Some((core.clone(), self.divide(value, &core.into())?)))
    }

    /// Whether a polynomial has a complex exponential, and otherwise only i and what is real.
    pub fn is_wave(&self, polynomial: &Polynomial) -> bool {
        let is_complex = |slot: &usize| *slot != I && self.generators[*slot].sort == Sort::Complex;
        let is_exponential = |slot: usize| matches!(self.generators[slot].role, Role::Exp { .. });
        !self.is_constant(polynomial.variables())
            && polynomial.variables().iter().any(|slot| is_complex(&slot))
            && self.ancestry(polynomial.variables()).iter().filter(is_complex).all(is_exponential)
    }

    /// |u| = exp(re A), for any logarithm A of u.
    pub fn modulus(&mut self, value: &Fraction) -> Run<Fraction> {
        if self.conjugate(value)? == *value {
            return self.sign(value).and_then(|sign| self.scale(value, sign as i8));
        }
        if self.is_zero(value)? {
            return Ok(Fraction::number(0));
        }
        let mut product = Fraction::number(1);
        for (term, multiple) in self.any_logarithm(value)?.terms {
            let half = multiple.clone() / 2u8;
            let factor = match term {
                Term::PiI => continue,
                Term::Base(base) => {
                    let conjugate = self.conjugate_of_logarithm(base)?;
                    self.exp_of_multiple(&conjugate.plus(term, 1), &half)?
                }
                Term::Exponent(_) => {
                    let exponent = self.materialise(&Logarithm::default().plus(term, multiple))?;
                    let real = self.real_part(&exponent)?;
                    self.exp(&real)?
                }
            };
            product = self.multiply(&product, &factor)?;
        }
        Ok(product)
    }

    pub fn real_part(&mut self, value: &Fraction) -> Run<Fraction> {
        let conjugate = self.conjugate(value)?;
        self.scale(&self.add(value, &conjugate)?, Rational::from((1, 2)))
    }

    pub fn is_real(&mut self, value: &Fraction) -> Run<bool> {
        let conjugate = self.conjugate(value)?;
        let imaginary = self.divide(&self.subtract(value, &conjugate)?, &Fraction::generator(I))?;
        self.is_zero(&imaginary)
    }

    /// The value over π.
    pub fn over_pi(&self, value: &Fraction) -> Run<Fraction> {
        self.divide(value, &Fraction::generator(PI))
    }
}
