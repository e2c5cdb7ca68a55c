//! Zeros, signs and the truth of conditions on the region.

mod obligation;
mod question;
mod reading;

use std::cmp::Ordering;
use std::collections::BTreeMap;

use rug::Integer;

use super::tower::{Abort, Generator, Role, Run, Sort, Tower};
use crate::algebra::{Fraction, Generators, quadratic_roots};
use crate::base::{Stop, Truth};
use crate::expr::{Condition, Cut, Expr, Relation, conj, i, im};
use crate::kernel::{Monomial, Polynomial};
use crate::numeric::SCREENING_PRECISION;

pub use obligation::{Obligation, Vanishing};
pub use question::{Oracle, Probe, Question, Reply, Silent};
pub use reading::Reading;

impl Tower<'_> {
    pub fn holds(&mut self, condition: &Condition) -> Run<bool> {
        match condition {
            Condition::Constant(value) => Ok(*value),
            Condition::Not(inner) => Ok(!self.holds(inner)?),
            Condition::And(parts) | Condition::Or(parts) => {
                let decisive = matches!(condition, Condition::Or(_));
                for part in parts {
                    if self.holds(part)? == decisive {
                        return Ok(decisive);
                    }
                }
                Ok(!decisive)
            }
            Condition::Compare(left, Relation::Unequal, right)
                if !right.has_variables() && right.split_coefficient().1 == i() && left.is_plainly_real() =>
            {
                self.is_defined(left)
            }
            Condition::Compare(left, relation, right) => {
                let Some(left) = self.value_if_defined(left)? else { return Ok(false) };
                let Some(right) = self.value_if_defined(right)? else { return Ok(false) };
                let difference = self.subtract(&left, &right)?;
                if relation.is_order() {
                    Ok(self.is_real(&left)? && self.is_real(&right)? && relation.accepts(self.sign(&difference)?))
                } else {
                    Ok(self.is_zero(&difference)? == (*relation == Relation::Equal))
                }
            }
            Condition::Is(subject, property) => {
                let Some(value) = self.value_if_defined(subject)? else { return Ok(false) };
                let Some(whole) = property.integer_form(subject) else { return self.is_real(&value) };
                let whole = self.value(&whole)?;
                if !self.is_real(&whole)? {
                    return Ok(false);
                }
                let floor = self.floor(&whole)?;
                self.is_zero(&self.subtract(&whole, &floor)?)
            }
        }
    }

    pub fn value_if_defined(&mut self, expr: &Expr) -> Run<Option<Fraction>> {
        self.budget.spend(1)?;
        if self.is_defined(expr)? { self.value(expr).map(Some) } else { Ok(None) }
    }

    fn is_defined(&mut self, expr: &Expr) -> Run<bool> {
        if expr.is_total() || self.defined.contains(expr) {
            return Ok(true);
        }
        for operand in expr.strict_operands() {
            if !self.is_defined(operand)? {
                return Ok(false);
            }
        }
        let is_defined = self.holds(&expr.own_domain())?;
        self.defined.extend(is_defined.then(|| expr.clone()));
        Ok(is_defined)
    }

    /// Drops the terms whose algebraic coefficient is zero through a relation that the tower lacks.
    pub fn prune(&self, polynomial: &Polynomial) -> Run<Polynomial> {
        let is_algebraic = |slot: usize| {
            let own = &self.generators[slot];
            own.is_constant() && (own.is_local || matches!(own.role, Role::RootOf { is_algebraic: true }))
        };
        if polynomial.variables().iter().all(|slot| !is_algebraic(slot) || self.is_independent(slot)) {
            return Ok(polynomial.clone());
        }
        let mut groups: BTreeMap<Monomial, Vec<(Integer, Monomial)>> = BTreeMap::new();
        for (coefficient, monomial) in polynomial.terms() {
            let (algebraic, rest) = monomial.into_iter().partition(|(slot, _)| is_algebraic(*slot));
            groups.entry(rest).or_default().push((coefficient, algebraic));
        }
        let mut kept = Polynomial::zero();
        for (rest, terms) in groups {
            let coefficient = Polynomial::from_terms(terms);
            if !self.constants.is_zero(&self.lift_polynomial(&coefficient))?.decided()? {
                kept = &kept + &(&coefficient * &Polynomial::from_terms([(1.into(), rest)]));
            }
        }
        Ok(kept)
    }

    pub fn is_known_nonzero(&self, factor: &Polynomial) -> bool {
        (factor.length() == 1 && self.all(factor.variables(), Generator::is_unit)) || self.nonzero.contains(factor)
    }

    pub fn is_zero(&mut self, value: &Fraction) -> Run<bool> {
        let numerator = self.prune(&value.numerator)?;
        if let Some(number) = numerator.as_integer() {
            return Ok(number == 0);
        }
        if self.is_constant(numerator.variables())
            && !self.constants.ball(&self.lift_polynomial(&numerator), SCREENING_PRECISION)?.contains_zero()
        {
            return Ok(false);
        }
        let mut factors = numerator.irreducible_factors(self.budget)?;
        factors.sort_by_key(|factor| !self.is_readable(factor.variables()));
        for factor in factors {
            if self.is_known_nonzero(&factor) {
                continue;
            }
            let vanishes = self.zeros.contains(&factor) || self.vanishes(&factor)?;
            let mut alike = vec![factor.clone()];
            if self.is_wave(&factor) {
                let image = self.conjugate(&factor.clone().into())?.numerator.irreducible_factors(self.budget)?;
                let image: Vec<Polynomial> = image.into_iter().filter(|part| !self.is_known_nonzero(part)).collect();
                alike.extend(Some(image).filter(|image| !vanishes || image.len() == 1).into_iter().flatten());
            }
            if vanishes {
                self.zeros.extend(alike);
                self.bind(&factor)?;
                return Ok(true);
            }
            self.nonzero.extend(alike);
        }
        Ok(false)
    }

    fn vanishes(&mut self, factor: &Polynomial) -> Run<bool> {
        let (used, value) = (factor.variables(), Fraction::from(factor.clone()));
        if !self.is_constant(used) && self.divides_nonzero(factor)? {
            return Ok(false);
        }
        if self.is_local(used) {
            let vanishes = self.probe(Probe::Zero, self.lift_polynomial(factor))? == 1;
            // An invariant product that is zero does not say which factor is.
            if vanishes || !self.is_guarded {
                self.oblige(&value, None)?;
            }
            return Ok(vanishes);
        }
        if let Some(condition) = self.lambert_equation(factor) {
            return self.holds(&condition);
        }
        match self.read_logarithms(&value)? {
            Some(Reading::OffLattice) => return Ok(false),
            Some(Reading::Equal(simpler)) => return self.is_zero(&simpler),
            None if self.is_constant(used) => {
                return Ok(self.constants.is_zero(&self.lift_polynomial(factor))?.decided()?);
            }
            None => {}
        }
        self.cover(used)?;
        let value = self.without_exponential_scale(factor)?;
        let parts = self.parts(&value)?;
        Ok(self.ask(Question::Zero { value: self.restate_plainly(&value)?, parts })? == 1)
    }

    /// A polynomial over the constant exponential that all its varying terms hold, so that e·z + 1 is linear in z.
    fn without_exponential_scale(&self, polynomial: &Polynomial) -> Run<Fraction> {
        let is_scale = |(slot, _): &(usize, u32)| {
            let own = &self.generators[*slot];
            own.is_constant() && own.sort == Sort::Real && matches!(own.role, Role::Exp { .. })
        };
        let varying = polynomial
            .terms()
            .filter(|(_, monomial)| monomial.iter().any(|(slot, _)| !self.generators[*slot].is_constant()));
        let mut scales =
            Vec::from_iter(varying.map(|(_, monomial)| Monomial::from_iter(monomial.into_iter().filter(is_scale))));
        scales.dedup();
        match &scales[..] {
            [scale] if !scale.is_empty() => {
                self.fraction(polynomial.clone(), Polynomial::from_terms([(1.into(), scale.clone())]))
            }
            _ => Ok(polynomial.clone().into()),
        }
    }

    /// Solves a vanishing factor for one of its generators, if it can, and starts again.
    fn bind(&mut self, factor: &Polynomial) -> Run<()> {
        let used = factor.variables();
        self.bind_quadratic(factor)?;
        for slot in used.iter().rev().filter(|slot| factor.degree(*slot) == 1) {
            let (slope, rest) = (factor.coefficient(slot, 1), factor.coefficient(slot, 0));
            let others = slope.variables() | rest.variables();
            let generator = &self.generators[slot];
            let solution = || -self.lift_polynomial(&rest) / self.lift_polynomial(&slope);
            let is_simple = |other: &Generator| matches!(other.role, Role::Variable(_)) || other.is_constant();
            let has_safe_slope = match &generator.role {
                // A line or a circle. Where the slope is zero the rest is too, which no circle allows.
                Role::Conjugate(name) => {
                    let own = |other: &Generator| other.is_constant() || other.meaning.as_variable() == Some(name);
                    self.all(others, own) && (slope.as_integer().is_some() || rest.as_integer().is_some_and(|n| n != 0))
                }
                Role::Variable(name) => {
                    let is_free = |other: &Generator| other.meaning.as_variable() != Some(name) && is_simple(other);
                    let keeps_sort = self.all(others, |other| other.sort >= generator.sort || other.is_constant());
                    let stays_local = !generator.is_local || self.is_readable(others);
                    self.all(others, is_free)
                        && keeps_sort
                        && stays_local
                        && (generator.sort != Sort::Integer || self.is_constant(others) || slope.is_one())
                        && self.is_constant(slope.variables())
                        && self.constants.is_zero(&self.lift_polynomial(&slope)) == Ok(Truth::False)
                        && (self.is_constant(others) || !self.has_bound_conjugate(&generator.meaning))
                }
                Role::Floor(_) => others.is_empty(),
                _ => false,
            };
            if has_safe_slope {
                self.hints.bindings.insert(generator.meaning.clone(), solution());
                return Err(Abort::Restart);
            }
        }
        Ok(())
    }

    /// A connected cell on which a quadratic in one variable vanishes has one of its roots throughout.
    fn bind_quadratic(&mut self, factor: &Polynomial) -> Run<()> {
        let varying: Vec<usize> =
            factor.variables().iter().filter(|slot| !self.generators[*slot].is_constant()).collect();
        let ([slot], true) = (&varying[..], self.is_local(factor.variables())) else { return Ok(()) };
        let variable = self.generators[*slot].meaning.clone();
        let coefficients: Vec<Expr> =
            factor.coefficients(*slot).iter().map(|part| self.lift_polynomial(part)).collect();
        let ([c, b, a], Some(_)) = (&coefficients[..], variable.as_variable()) else { return Ok(()) };
        for root in quadratic_roots(&[c, b, a].map(Expr::clone)) {
            if self.constants.is_zero(a) == Ok(Truth::False) && self.probe(Probe::Zero, &variable - &root)? == 1 {
                self.hints.bindings.insert(variable, root);
                return Err(Abort::Restart);
            }
        }
        Ok(())
    }

    fn has_bound_conjugate(&self, variable: &Expr) -> bool {
        self.hints.bindings.contains_key(&conj(variable))
    }

    /// The sign of a real value.
    pub fn sign(&mut self, value: &Fraction) -> Run<Ordering> {
        if let Some(number) = value.as_number() {
            return Ok(number.cmp0());
        }
        let used = value.generators();
        if self.is_readable(used) {
            return if self.is_zero(value)? { Ok(Ordering::Equal) } else { self.probe_sign(self.lift_plainly(value)) };
        }
        match self.read_logarithms(value)? {
            Some(Reading::Equal(simpler)) => return self.sign(&simpler),
            Some(Reading::OffLattice) if self.all(used, |generator| generator.sort != Sort::Integer) => {
                return self.probe_sign(self.lift_plainly(value));
            }
            _ => {}
        }
        if self.all(used, |generator| generator.sort != Sort::Complex) {
            let (content, factors) = (&value.numerator * &value.denominator).factor(self.budget)?;
            if factors.len() > 1
                || !value.denominator.variables().is_empty()
                || factors.iter().any(|(_, count)| *count > 1)
            {
                let mut sign = content.cmp0() as i8;
                for (factor, count) in factors {
                    sign *= (self.sign(&factor.into())? as i8).pow(2 - count % 2);
                }
                return Ok(sign.cmp(&0));
            }
        }
        if let Some(simpler) = self.special_sign(value) {
            let simpler = self.value(&simpler)?;
            return self.sign(&simpler);
        }
        let sign = self.ask_sign(value)?;
        if sign.is_eq() {
            for factor in value.numerator.irreducible_factors(self.budget)? {
                if self.is_constant(value.numerator.divide(&factor).ok_or(Stop::Undecided)?.variables()) {
                    self.bind(&factor)?;
                }
            }
        }
        Ok(sign)
    }

    fn ask_sign(&mut self, value: &Fraction) -> Run<Ordering> {
        self.cover(value.generators())?;
        let [real, _] = self.parts(value)?;
        Ok(self.ask(Question::Sign(real))?.cmp0())
    }

    /// The sign of a real polynomial that is nonzero on the region.
    pub fn sign_of_nonzero(&mut self, factor: &Polynomial) -> Run<Ordering> {
        let value = Fraction::from(factor.clone());
        if self.is_readable(factor.variables()) {
            self.probe_sign(self.lift_polynomial(factor))
        } else {
            self.sign(&value)
        }
    }

    /// The sign of the imaginary part of something whose cut is held invariant.
    pub fn side_of_axis(&mut self, argument: &Expr) -> Run<Ordering> {
        let value = self.value(argument)?;
        if self.is_local(value.generators()) {
            self.oblige(&value, Some(Cut::NEGATIVE_AXIS))?;
            return self.probe_sign(im(self.lift_plainly(&value)));
        }
        let height = self.value(&im(argument))?;
        self.sign(&height)
    }

    /// Whether a value is zero by its form, with no question asked.
    pub fn is_nil(&self, value: &Fraction) -> Run<bool> {
        Ok(self.prune(&value.numerator)?.is_zero())
    }
}
