//! What must not change across a cell, as real polynomials in its coordinates.
//!
//! Let N be a polynomial in roots, continuous on the cell, and χ(t) the product of t − N over all
//! choices of the roots. If the lowest nonzero coefficient of χ is the same one throughout the cell,
//! the number of choices that vanish is constant, so N is zero everywhere or nowhere.

use std::cell::OnceCell;
use std::rc::Rc;

use crate::algebra::{Fraction, norm};
use crate::base::{Budget, Ceiling, Stop};
use crate::expr::{Axis, Cut};
use crate::kernel::Polynomial;
use crate::normal::tower::{I, Role, Run, Sort, Tower};

/// Variables below this are coordinates. A complex variable and its conjugate hold the slots of its parts.
const UNIT: usize = 12;
const ROOT_OF_CHI: usize = UNIT + 1;
const FIRST_RADICAL: usize = UNIT + 2;

/// Radicals over the coordinates, each followed by its conjugate.
#[derive(Default)]
struct RadicalField {
    complex_slots: Vec<usize>,
    /// The variable, its index and its power, inner ones first.
    radicals: Vec<(usize, u32, Polynomial)>,
    partners: Vec<(usize, usize)>,
}

impl RadicalField {
    fn conjugate(&self, polynomial: &Polynomial) -> Polynomial {
        let partner = |variable: usize| {
            let found = self.partners.iter().find(|(a, b)| *a == variable || *b == variable);
            found.map_or(variable, |(a, b)| a + b - variable)
        };
        polynomial.rename(partner).reflected(UNIT)
    }

    fn reduce(&self, mut polynomial: Polynomial, budget: &Budget) -> Result<Polynomial, Stop> {
        for (variable, index, power) in self.radicals.iter().rev() {
            if polynomial.degree(*variable) >= *index {
                budget.spend(polynomial.weight() * power.weight() / 2)?;
                polynomial = polynomial.reduce_power(*variable, *index, power);
            }
        }
        Ok(polynomial.reduce_power(UNIT, 2, &Polynomial::integer(-1)))
    }

    fn times(&self, left: &Polynomial, right: &Polynomial, budget: &Budget) -> Result<Polynomial, Stop> {
        budget.spend(4 + left.weight() * right.weight() / 8)?;
        self.reduce(left * right, budget)
    }

    /// The product over all choices of the radicals that occur.
    fn norm(&self, polynomial: &Polynomial, budget: &Budget) -> Result<Polynomial, Stop> {
        self.radicals.iter().rev().try_fold(polynomial.clone(), |product, (variable, index, power)| {
            self.reduce(norm(&product, *variable, *index, power, budget)?, budget)
        })
    }

    /// The imaginary and real parts of a polynomial with no radical.
    fn real_parts(&self, polynomial: &Polynomial, budget: &Budget) -> Result<[Polynomial; 2], Stop> {
        let mut value = polynomial.clone();
        for &slot in &self.complex_slots {
            let degree = u64::from(value.degree(slot) + value.degree(slot + 1));
            budget.spend(4 + value.weight() * degree * degree / 4)?;
            // With z = x + i·y, its conjugate is z − 2i·y.
            let (first, second) =
                (Polynomial::variable(slot), &Polynomial::variable(slot + 1) * &Polynomial::variable(UNIT));
            value = value.substitute(slot + 1, &(&(&first - &second) - &second), &Polynomial::one());
            value = value.substitute(slot, &(&first + &second), &Polynomial::one());
            value = value.reduce_power(UNIT, 2, &Polynomial::integer(-1));
        }
        Ok([value.coefficient(UNIT, 1), value.coefficient(UNIT, 0)])
    }
}

/// An algebraic function that must be zero on all of a cell or on none of it.
pub struct Vanishing {
    field: Rc<RadicalField>,
    value: Polynomial,
    norm: OnceCell<[Polynomial; 2]>,
    higher: OnceCell<Vec<[Polynomial; 2]>>,
}

impl Vanishing {
    fn new(field: &Rc<RadicalField>, value: Polynomial) -> Self {
        Self { field: field.clone(), value, norm: OnceCell::new(), higher: OnceCell::new() }
    }

    /// The two parts of the coefficient of tᵏ in χ. None past the last one that matters.
    pub fn coefficient(&self, power: usize, budget: &Budget) -> Result<Option<&[Polynomial; 2]>, Stop> {
        if power == 0 {
            if self.norm.get().is_none() {
                let parts = self.field.real_parts(&self.field.norm(&self.value, budget)?, budget)?;
                self.norm.get_or_init(|| parts);
            }
            return Ok(self.norm.get());
        }
        if self.higher.get().is_none() {
            let chi = self.field.norm(&(&Polynomial::variable(ROOT_OF_CHI) - &self.value), budget)?;
            let coefficients = chi.coefficients(ROOT_OF_CHI);
            let middle = coefficients.iter().take(coefficients.len() - 1).skip(1);
            let parts =
                middle.map(|coefficient| self.field.real_parts(coefficient, budget)).collect::<Result<_, _>>()?;
            self.higher.get_or_init(|| parts);
        }
        Ok(self.higher.get().and_then(|higher| higher.get(power - 1)))
    }
}

pub struct Obligation {
    pub first: Vanishing,
    /// The ends of a cut, which matter only where `first` may vanish.
    pub ends: Vec<Vanishing>,
    /// Whether `first` is a part of a holomorphic function of one variable. Its zeros then have no
    /// isolated point, so they fill whole curves of the norm.
    pub is_harmonic: bool,
}

impl Tower<'_> {
    pub fn oblige_cut(&mut self, value: &Fraction, cut: Cut) -> Run<()> {
        if self.is_guarded { Ok(()) } else { self.oblige(value, Some(cut)) }
    }

    /// Does nothing unless the value is local.
    pub fn oblige(&mut self, value: &Fraction, cut: Option<Cut>) -> Run<()> {
        let used = value.generators();
        if self.is_constant(used) || !self.is_local(used) {
            return Ok(());
        }
        let mut field = RadicalField::default();
        let mut slots = [UNIT; Polynomial::VARIABLES];
        let mut is_holomorphic = self.signature.coordinates.len() == 1;
        for slot in self.ancestry(used).iter().filter(|slot| *slot != I) {
            let generator = &self.generators[slot];
            if let Role::Variable(name) | Role::Conjugate(name) = &generator.role {
                let (first, is_conjugate) =
                    (self.signature.coordinates[name], matches!(generator.role, Role::Conjugate(_)));
                slots[slot] = first + usize::from(is_conjugate);
                is_holomorphic &= generator.sort == Sort::Complex && !is_conjugate;
                if generator.sort == Sort::Complex && !field.complex_slots.contains(&first) {
                    field.complex_slots.push(first);
                    field.partners.push((first, first + 1));
                }
            } else if let Some((index, power)) = &generator.relation {
                let (own, power) = (FIRST_RADICAL + field.radicals.len(), power.rename(|old| slots[old]));
                if own + 2 > Polynomial::VARIABLES {
                    return Err(Stop::Size(Ceiling::Roots).into());
                }
                slots[slot] = own;
                let mirrored = field.conjugate(&power);
                field.radicals.push((own, *index, power));
                if generator.sort == Sort::Complex {
                    field.radicals.push((own + 1, *index, mirrored));
                    field.partners.push((own, own + 1));
                }
            }
        }
        let [numerator, denominator] = [&value.numerator, &value.denominator].map(|part| part.rename(|old| slots[old]));
        let (field, budget) = (Rc::new(field), self.budget);
        let build = || {
            let Some(cut) = cut else {
                return Ok(Obligation {
                    first: Vanishing::new(&field, numerator.clone()),
                    ends: Vec::new(),
                    is_harmonic: false,
                });
            };
            let along = match cut.axis {
                Axis::Real => denominator.clone(),
                Axis::Imaginary => field.times(&denominator, &Polynomial::variable(UNIT), budget)?,
            };
            let cleared = field.times(&numerator, &field.conjugate(&along), budget)?;
            let end = |end: &i32| Vanishing::new(&field, &numerator - &(&along * &Polynomial::integer(*end)));
            let first = Vanishing::new(&field, &cleared - &field.conjugate(&cleared));
            Ok(Obligation { first, ends: cut.ends.iter().map(end).collect(), is_harmonic: is_holomorphic })
        };
        let key = self.lift_plainly(value);
        Ok(self.oracle.oblige(key, cut, &build)?)
    }
}
