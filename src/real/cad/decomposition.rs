//! Cylindrical algebraic decomposition, with Lazard's projection and lifting (McCallum, Parusiński and Paunescu,
//! "Validity proof of Lazard's method for CAD construction", 2019).
//!
//! Coordinate j is the polynomial variable j. Every polynomial keeps its sign on every cell.

use std::cell::RefCell;
use std::rc::Rc;

use rug::Rational;
use rustc_hash::FxHashMap;

use super::cell::{Cell, Stratum, between};
use crate::base::{Budget, Ceiling, Stop};
use crate::kernel::{Polynomial, RealAlgebraic, VariableSet};
use crate::numeric::polynomial_sign;

/// Two complex variables. The work is doubly exponential in this.
const MOST_COORDINATES: usize = 4;

pub struct Decomposition {
    pub budget: Budget,
    /// For each coordinate, the closed interval outside which no cell is wanted.
    windows: Vec<[Option<Rational>; 2]>,
    /// Irreducible, with those that projection adds.
    pub polynomials: Vec<Polynomial>,
    numbers: FxHashMap<Polynomial, usize>,
    factors: RefCell<FxHashMap<Polynomial, Rc<Vec<Polynomial>>>>,
    real_roots: RefCell<FxHashMap<Polynomial, Vec<RealAlgebraic>>>,
}

pub fn level(polynomial: &Polynomial) -> usize {
    polynomial.variables().iter().next_back().unwrap_or(0)
}

impl Decomposition {
    pub fn new(windows: Vec<[Option<Rational>; 2]>, budget: &Budget) -> Result<Self, Stop> {
        let mut decomposition = Self {
            budget: budget.clone(),
            windows: windows.clone(),
            polynomials: Vec::new(),
            numbers: FxHashMap::default(),
            factors: RefCell::default(),
            real_roots: RefCell::default(),
        };
        for (level, ends) in windows.into_iter().enumerate() {
            for end in ends.into_iter().flatten() {
                decomposition.add(&RealAlgebraic::Rational(end).minimal_polynomial(level))?;
            }
        }
        Ok(decomposition)
    }

    pub fn number(&self, polynomial: &Polynomial) -> Option<usize> {
        self.numbers.get(polynomial).copied()
    }

    /// The irreducible factors, but for those in one variable with no real root.
    pub fn factors(&self, polynomial: &Polynomial) -> Result<Rc<Vec<Polynomial>>, Stop> {
        if let Some(known) = self.factors.borrow().get(polynomial) {
            return Ok(known.clone());
        }
        let mut factors = Vec::new();
        for factor in polynomial.irreducible_factors(&self.budget)? {
            if factor.variables().count() > 1 || !self.real_roots(&factor)?.is_empty() {
                factors.push(factor);
            }
        }
        Ok(self.factors.borrow_mut().entry(polynomial.clone()).or_insert(factors.into()).clone())
    }

    /// The roots of a polynomial in one variable, in rising order.
    pub fn real_roots(&self, polynomial: &Polynomial) -> Result<Vec<RealAlgebraic>, Stop> {
        if let Some(known) = self.real_roots.borrow().get(polynomial) {
            return Ok(known.clone());
        }
        let mut roots = RealAlgebraic::roots(polynomial, &self.budget)?;
        roots.sort();
        self.real_roots.borrow_mut().insert(polynomial.clone(), roots.clone());
        Ok(roots)
    }

    pub fn add(&mut self, polynomial: &Polynomial) -> Result<(), Stop> {
        for factor in self.factors(polynomial)?.iter() {
            if self.numbers.contains_key(factor) {
                continue;
            }
            let used = self.polynomials.iter().fold(factor.variables(), |all, known| all | known.variables());
            if used.count() > MOST_COORDINATES {
                return Err(Stop::Size(Ceiling::Dimensions));
            }
            self.numbers.insert(factor.clone(), self.polynomials.len());
            self.polynomials.push(factor.clone());
            for factor in self.project(factor)? {
                self.add(&factor)?;
            }
        }
        Ok(())
    }

    fn project(&self, polynomial: &Polynomial) -> Result<Vec<Polynomial>, Stop> {
        let (top, count) = (level(polynomial), polynomial.variables().count());
        let mut projection = Vec::new();
        if count > 1 {
            let degree = polynomial.degree(top);
            projection.push(polynomial.coefficient(top, degree));
            // An irreducible polynomial in two variables vanishes on no whole line, so it needs no trailing coefficient.
            projection.extend((count > 2).then(|| polynomial.coefficient(top, 0)));
            if degree > 1 {
                projection.push(polynomial.resultant(&polynomial.derivative(top), top, &self.budget)?);
            }
        }
        for other in self.polynomials.iter().filter(|other| level(other) == top && *other != polynomial) {
            if (other.variables() | polynomial.variables()).count() > 1 {
                projection.push(polynomial.resultant(other, top, &self.budget)?);
            }
        }
        Ok(projection)
    }

    pub fn cells(&self) -> Result<Vec<Cell>, Stop> {
        let mut cells = vec![Cell::default()];
        for _ in 0..self.windows.len() {
            let stacks = cells.iter().map(|cell| self.stack(cell)).collect::<Result<Vec<_>, _>>()?;
            cells = stacks.into_iter().flatten().collect();
        }
        Ok(cells)
    }

    /// The cells above a cell of the earlier coordinates, from below to above.
    pub fn stack(&self, base: &Cell) -> Result<Vec<Cell>, Stop> {
        let top = base.sample.len();
        let mut zeros = base.zeros.clone();
        let mut roots: Vec<(RealAlgebraic, usize)> = Vec::new();
        for (number, polynomial) in self.polynomials.iter().enumerate().filter(|(_, known)| level(known) == top) {
            let (found, is_null) = self.roots_above(polynomial, &base.sample)?;
            zeros.extend(is_null.then_some(number));
            roots.extend(found.into_iter().map(|root| (root, number)));
        }
        roots.sort_by(|a, b| a.0.cmp(&b.0));
        let is_level =
            |number: usize| self.polynomials[number].variables().iter().all(|used| used == top || base.is_fixed(used));
        let groups: Vec<&[(RealAlgebraic, usize)]> = roots.chunk_by(|a, b| a.0 == b.0).collect();
        let bound = |group: &&[(RealAlgebraic, usize)]| {
            group.iter().any(|(_, number)| is_level(*number)).then(|| group[0].0.clone())
        };
        let (mut stack, mut count) = (Vec::new(), 0);
        let [low, high] = self.windows[top].clone().map(|end| end.map(RealAlgebraic::Rational));
        let mut push = |value: RealAlgebraic, stratum: Stratum, own: &[(RealAlgebraic, usize)]| {
            let position = [&base.position[..], &[count]].concat();
            count += 1;
            if low.as_ref().is_none_or(|low| *low <= value) && high.as_ref().is_none_or(|high| value <= *high) {
                let zeros = zeros.iter().copied().chain(own.iter().map(|(_, number)| *number)).collect();
                let sample = base.sample.iter().cloned().chain([value]).collect();
                let strata = base.strata.iter().cloned().chain([stratum]).collect();
                stack.push(Cell { sample, strata, position, zeros });
            }
        };
        for slot in 0..=groups.len() {
            let (below, above) = (groups[..slot].last(), groups.get(slot));
            let value = match (below, above) {
                // A sample that is special by accident would bring in polynomials that nothing needs.
                (None, None) => Rational::from((3 + 2 * top, 7 + 4 * top)),
                _ => between(below.map(|group| &group[0].0), above.map(|group| &group[0].0)),
            };
            let ends = [groups[..slot].iter().rev().find_map(bound), groups[slot..].iter().find_map(bound)];
            push(RealAlgebraic::Rational(value), Stratum::Sector(ends), &[]);
            if let Some(group) = above {
                let simplest =
                    group.iter().map(|(_, number)| *number).min_by_key(|n| self.polynomials[*n].total_degree());
                let stratum =
                    Stratum::Section { polynomial: simplest.unwrap_or_default(), is_fixed: bound(group).is_some() };
                push(group[0].0.clone(), stratum, group);
            }
        }
        self.budget.spend(4 * stack.len() as u64)?;
        Ok(stack)
    }

    /// Whether a polynomial is zero for all values of the coordinates after those of `point`.
    fn is_null(&self, polynomial: &Polynomial, point: &[RealAlgebraic]) -> Result<bool, Stop> {
        let top = level(polynomial);
        if top < point.len() || polynomial.variables().is_empty() {
            return Ok(polynomial_sign(polynomial, point, &self.budget)?.is_eq());
        }
        for coefficient in polynomial.coefficients(top).iter().rev() {
            if !self.is_null(coefficient, point)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The roots in the next coordinate, and whether they are those of a derivative because the polynomial is null.
    pub fn roots_above(
        &self,
        polynomial: &Polynomial,
        point: &[RealAlgebraic],
    ) -> Result<(Vec<RealAlgebraic>, bool), Stop> {
        let top = point.len();
        let mut polynomial = polynomial.clone();
        let is_null = polynomial.variables().count() > 2 && self.is_null(&polynomial, point)?;
        for known in (1..=top).filter(|_| is_null) {
            while self.is_null(&polynomial, &point[..known])? {
                polynomial = polynomial.derivative(known - 1);
            }
        }
        let polynomial = polynomial.at_rationals(point);
        let irrational: VariableSet = polynomial.variables().iter().filter(|used| *used != top).collect();
        if irrational.is_empty() {
            return Ok((self.real_roots(&polynomial.primitive())?, is_null));
        }
        let mut norm = polynomial.clone();
        for used in irrational.iter().rev() {
            let mut factors = norm.irreducible_factors(&self.budget)?;
            factors.retain(|factor| factor.degree(top) > 0);
            norm = factors.iter().fold(Polynomial::one(), |all, factor| &all * factor);
            norm = point[used].minimal_polynomial(used).resultant(&norm, used, &self.budget)?;
            if norm.is_zero() {
                return Err(Stop::Size(Ceiling::SampleDegree));
            }
        }
        let candidates = self.real_roots(&norm.primitive())?;
        let sign = |value: RealAlgebraic| polynomial_sign(&polynomial, &[point, &[value]].concat(), &self.budget);
        let gap = |slot: usize| RealAlgebraic::Rational(between(candidates[..slot].last(), candidates.get(slot)));
        let signs = (0..=candidates.len()).map(|slot| sign(gap(slot))).collect::<Result<Vec<_>, _>>()?;
        let mut roots = Vec::new();
        for (candidate, around) in candidates.iter().zip(signs.windows(2)) {
            if around[0] != around[1] || sign(candidate.clone())?.is_eq() {
                roots.push(candidate.clone());
            }
        }
        Ok((roots, is_null))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sphere(dimension: usize) -> Vec<Cell> {
        let squares =
            (0..dimension).fold(Polynomial::integer(-2), |sum, slot| &sum + &Polynomial::variable(slot).pow(2));
        let mut decomposition = Decomposition::new(vec![[None, None]; dimension], &Budget::default()).unwrap();
        decomposition.add(&squares).unwrap();
        decomposition.cells().unwrap()
    }

    #[test]
    fn a_circle_makes_13_cells_and_a_sphere_25() {
        assert_eq!([sphere(2).len(), sphere(3).len()], [13, 25]);
        assert_eq!(sphere(2).iter().filter(|cell| cell.dimension() == 0).count(), 2);
    }
}
