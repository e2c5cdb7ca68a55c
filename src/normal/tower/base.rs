//! The bases: nonzero polynomials of which all logarithms and roots are taken.

use rug::{Integer, Rational};

use super::generator::{Generator, Role};
use super::logarithm::{Logarithm, Term};
use super::{Abort, Run, Sort, Tower};
use crate::algebra::{Fraction, Generators};
use crate::base::{Ceiling, Stop};
use crate::expr::{Cut, Expr, common_measure, conj, exp, log};
use crate::kernel::{Polynomial, VariableSet};

/// 6!, so that all roots up to the sixth may be mixed.
const HIGHEST_INDEX: u32 = 720;

#[derive(Clone)]
pub struct Base {
    pub polynomial: Polynomial,
    /// The base itself, or for a mirror the base that it mirrors.
    pub source: Expr,
    pub is_positive: bool,
    /// The base whose conjugate this is. Its logarithm is the conjugate of that one's, so on the cut it
    /// is not the principal one.
    pub mirrors: Option<usize>,
    /// The logarithm of the exponential by which a mirror differs from the exact conjugate.
    pub offset: Option<(Fraction, Expr)>,
    pub conjugate: Option<Logarithm>,
    /// Set while the conjugate is sought, so that the search does not ask for it in turn.
    pub is_pending: bool,
    /// Its logarithm in other generators, as for Lambert's function.
    pub formula: Option<Expr>,
}

impl Base {
    fn oriented(&self, value: Expr) -> Expr {
        if self.mirrors.is_some() { conj(value) } else { value }
    }

    pub fn logarithm(&self) -> Expr {
        self.offset.iter().fold(self.oriented(log(&self.source)), |own, (_, offset)| own - offset)
    }

    pub fn power(&self, exponent: &Rational) -> Expr {
        self.offset
            .iter()
            .fold(self.oriented(self.source.pow(exponent)), |own, (_, offset)| own * exp(-offset * exponent))
    }

    fn sort(&self) -> Sort {
        if self.is_positive { Sort::Real } else { Sort::Complex }
    }
}

impl Tower<'_> {
    pub fn add_base(&mut self, polynomial: Polynomial, is_positive: bool) -> Logarithm {
        let (source, logarithm) = (self.lift_polynomial(&polynomial), Logarithm::of(Term::Base(self.bases.len())));
        let (conjugate, formula) =
            (is_positive.then(|| logarithm.clone()), self.logarithm_of_gamma(&polynomial, is_positive));
        self.bases.push(Base {
            polynomial,
            source,
            is_positive,
            mirrors: None,
            offset: None,
            conjugate,
            is_pending: false,
            formula,
        });
        logarithm
    }

    /// Adds the base whose logarithm is the conjugate of that of `original`, less `offset`.
    pub fn add_mirror(&mut self, polynomial: Polynomial, original: usize, offset: &Logarithm) -> Run<Logarithm> {
        let mut conjugate = Logarithm::of(Term::Base(original));
        let mut shift = None;
        if !offset.terms.is_empty() {
            let value = self.materialise(offset)?;
            let mirrored = self.conjugate(&value)?;
            let image = self.exp(&mirrored)?;
            // Exponentials keep their exponents, so this logarithm is the conjugate offset itself.
            let theirs = self.any_logarithm(&image)?;
            if self.materialise(&theirs)? != mirrored {
                return Err(Stop::Undecided.into());
            }
            conjugate = conjugate.plus_all(&theirs, -1);
            shift = Some((value, self.meaning(offset)));
        }
        let source = self.bases[original].source.clone();
        let formula = self.bases[original].formula.as_ref().filter(|_| shift.is_none()).map(conj);
        self.bases.push(Base {
            polynomial,
            source,
            is_positive: false,
            mirrors: Some(original),
            offset: shift,
            conjugate: Some(conjugate),
            is_pending: false,
            formula,
        });
        Ok(Logarithm::of(Term::Base(self.bases.len() - 1)))
    }

    fn foundation(&self, base: usize) -> VariableSet {
        let own = &self.bases[base];
        own.mirrors
            .iter()
            .fold(own.polynomial.variables(), |all, other| all | self.bases[*other].polynomial.variables())
    }

    pub fn log_generator(&mut self, base: usize) -> Run<usize> {
        if let Some(slot) = self.find(|known| matches!(known.role, Role::Log(of) if of == base)) {
            return Ok(slot);
        }
        let generator = Generator::new(Role::Log(base), self.bases[base].logarithm(), self.bases[base].sort());
        self.adjoin(generator, self.foundation(base))
    }

    /// The grain for `key` that divides `needed`. If a coarser one is in use, the tower is rebuilt.
    pub fn grain(&mut self, key: &Expr, needed: &Rational, in_use: Option<&Rational>) -> Run<Rational> {
        let known = in_use.or(self.hints.grains.get(key)).unwrap_or(needed);
        let finest = common_measure([known, needed]);
        let is_late = in_use.is_some_and(|in_use| *in_use != finest);
        self.hints.grains.insert(key.clone(), finest.clone());
        if is_late { Err(Abort::Restart) } else { Ok(finest) }
    }

    /// The index of a root that a power with this denominator needs.
    pub fn index(&mut self, key: &Expr, denominator: &Integer, in_use: Option<u32>) -> Run<u32> {
        let in_use = in_use.map(|index| Rational::from((1, index)));
        let grain = self.grain(key, &Rational::from((1, denominator)), in_use.as_ref())?;
        Ok(grain.denom().to_u32().filter(|index| *index <= HIGHEST_INDEX).ok_or(Stop::Size(Ceiling::RootIndex))?)
    }

    pub fn power_of_base(&mut self, base: usize, exponent: &Rational) -> Run<Fraction> {
        let own = self.bases[base].clone();
        let (part, whole) = exponent.clone().fract_floor(Integer::new());
        let power = self.raise(&own.polynomial.clone().into(), &whole)?;
        if part.is_zero() {
            return Ok(power);
        }
        let known = self.find(|known| matches!(known.role, Role::Root { base: of, .. } if of == base));
        let in_use = known.and_then(|slot| self.generators[slot].relation.as_ref()).map(|relation| relation.0);
        let index = self.index(&own.logarithm(), part.denom(), in_use)?;
        let slot = match known {
            Some(slot) => slot,
            None => {
                let root = Generator {
                    is_local: self.is_local(self.foundation(base)),
                    relation: Some((index, own.polynomial.clone())),
                    ..Generator::new(Role::Root { base, index }, own.power(&(1, index).into()), own.sort())
                };
                self.adjoin(root, self.foundation(base))?
            }
        };
        let root = self.raise(&Fraction::generator(slot), (part * index).numer())?;
        self.multiply(&power, &root)
    }

    /// Whether no relation but its own can tie this generator to the others of its kind: i, or a root of a prime.
    pub fn is_independent(&self, slot: usize) -> bool {
        match self.generators[slot].role {
            Role::Unity(index) => index == 2,
            Role::Root { base, .. } => self.bases[base].polynomial.as_integer().is_some_and(|prime| prime < 1 << 24),
            Role::RootOf { .. } => false,
            _ => true,
        }
    }

    /// Makes these generators mean their principal values on the whole cell.
    pub fn cover(&mut self, used: VariableSet) -> Run<()> {
        for slot in self.ancestry(used).iter() {
            if let Role::Log(base) | Role::Root { base, .. } = self.generators[slot].role {
                self.oblige_base(base)?;
            }
        }
        Ok(())
    }

    pub fn cover_logarithm(&mut self, logarithm: &Logarithm) -> Run<()> {
        for term in logarithm.terms.keys() {
            if let Term::Base(base) = *term {
                self.oblige_base(base)?;
                self.cover(self.foundation(base))?;
            }
        }
        Ok(())
    }

    fn oblige_base(&mut self, base: usize) -> Run<()> {
        let base = &self.bases[self.bases[base].mirrors.unwrap_or(base)];
        if base.is_positive { Ok(()) } else { self.oblige(&base.polynomial.clone().into(), Some(Cut::NEGATIVE_AXIS)) }
    }
}
