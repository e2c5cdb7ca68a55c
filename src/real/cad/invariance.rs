//! Which polynomials a decomposition still lacks, for an obligation to hold across a cell.

use rustc_hash::FxHashMap;

use super::cell::{Cell, Stratum};
use super::decomposition::{Decomposition, level};
use crate::base::Stop;
use crate::kernel::{Polynomial, RealAlgebraic};
use crate::normal::{Obligation, Vanishing};
use crate::numeric::polynomial_sign;

/// What a polynomial, or a norm, does on a cell.
enum Standing {
    Nonzero,
    Zero,
    /// It is not known until these are added.
    Needs(Vec<Polynomial>),
}

#[derive(Default)]
pub struct Needs {
    pub polynomials: Vec<Polynomial>,
    resultants: FxHashMap<(Polynomial, Polynomial), Polynomial>,
}

impl Needs {
    /// Whether the obligation holds across the cell. If not, something has been asked for.
    pub fn check(&mut self, obligation: &Obligation, cell: &Cell, decomposition: &Decomposition) -> Result<bool, Stop> {
        if (0..cell.sample.len()).all(|level| cell.is_fixed(level)) {
            return Ok(true);
        }
        let before = self.polynomials.len();
        if self.follow(&obligation.first, obligation.is_harmonic, cell, decomposition)? {
            for end in &obligation.ends {
                self.follow(end, false, cell, decomposition)?;
            }
        }
        Ok(self.polynomials.len() == before)
    }

    /// Goes up the coefficients to the first that is not zero. Returns whether the lowest is zero.
    fn follow(
        &mut self,
        vanishing: &Vanishing,
        is_harmonic: bool,
        cell: &Cell,
        decomposition: &Decomposition,
    ) -> Result<bool, Stop> {
        let mut power = 0;
        while let Some(parts) = vanishing.coefficient(power, &decomposition.budget)? {
            let (mut wishes, mut open) = (Vec::new(), Vec::new());
            for part in parts {
                match self.standing(part, cell, decomposition)? {
                    Standing::Nonzero => return Ok(power > 0),
                    Standing::Needs(polynomials) => {
                        wishes.push(polynomials);
                        open.push(part);
                    }
                    Standing::Zero => {}
                }
            }
            match self.standing_of_common_zeros(&open, cell, decomposition)? {
                Some(Standing::Nonzero) => return Ok(power > 0),
                Some(Standing::Needs(polynomials)) => wishes = vec![polynomials],
                _ => {}
            }
            let cost =
                |list: &Vec<Polynomial>| list.iter().map(|polynomial| polynomial.total_degree().pow(2)).sum::<u64>();
            if let Some(cheapest) = wishes.into_iter().min_by_key(cost) {
                self.polynomials.extend(cheapest);
                return Ok(power > 0);
            }
            if is_harmonic && !parts.iter().all(Polynomial::is_zero) {
                break;
            }
            power += 1;
        }
        Ok(true)
    }

    /// In the plane, zeros that are isolated need no curve through them: only their columns, and then
    /// their heights if no curve passes there already.
    fn standing_of_common_zeros(
        &mut self,
        parts: &[&Polynomial],
        cell: &Cell,
        decomposition: &Decomposition,
    ) -> Result<Option<Standing>, Stop> {
        let ([_, Stratum::Sector([low, high])], [first, others @ ..]) = (&cell.strata[..], parts) else {
            return Ok(None);
        };
        let budget = &decomposition.budget;
        if !cell.is_fixed(0) {
            let [second] = others else { return Ok(None) };
            let resultant = self.resultant(first, second, 1, decomposition)?;
            let is_useful = first.degree(1) > 0 && second.degree(1) > 0 && !resultant.is_zero();
            return is_useful.then(|| self.standing(&resultant, cell, decomposition)).transpose();
        }
        let mut heights = Vec::new();
        for factor in decomposition.factors(first)?.iter().filter(|factor| factor.degree(1) > 0) {
            for root in decomposition.roots_above(factor, &cell.sample[..1])?.0 {
                let is_inside =
                    low.as_ref().is_none_or(|low| *low < root) && high.as_ref().is_none_or(|high| root < *high);
                let point = [cell.sample[0].clone(), root];
                if is_inside
                    && others
                        .first()
                        .map_or(Ok(true), |other| polynomial_sign(other, &point, budget).map(|sign| sign.is_eq()))?
                {
                    heights.push(if point[1].degree() <= 2 { point[1].minimal_polynomial(1) } else { factor.clone() });
                }
            }
        }
        Ok(Some(if heights.is_empty() { Standing::Nonzero } else { Standing::Needs(heights) }))
    }

    fn resultant(
        &mut self,
        first: &Polynomial,
        second: &Polynomial,
        level: usize,
        decomposition: &Decomposition,
    ) -> Result<Polynomial, Stop> {
        let key = (first.clone(), second.clone());
        if !self.resultants.contains_key(&key) {
            self.resultants.insert(key.clone(), first.resultant(second, level, &decomposition.budget)?);
        }
        Ok(self.resultants[&key].clone())
    }

    fn standing(
        &mut self,
        polynomial: &Polynomial,
        cell: &Cell,
        decomposition: &Decomposition,
    ) -> Result<Standing, Stop> {
        if polynomial.is_zero() {
            return Ok(Standing::Zero);
        }
        let factors = decomposition.factors(polynomial)?;
        let numbers: Vec<Option<usize>> = factors.iter().map(|factor| decomposition.number(factor)).collect();
        if numbers.iter().flatten().any(|number| cell.zeros.contains(number)) {
            return Ok(Standing::Zero);
        }
        let mut needed = Vec::new();
        for (factor, _) in factors.iter().zip(numbers).filter(|(_, number)| number.is_none()) {
            match self.standing_of_stranger(factor, cell, decomposition)? {
                Standing::Zero => return Ok(Standing::Zero),
                Standing::Needs(polynomials) => needed.extend(polynomials),
                Standing::Nonzero => {}
            }
        }
        Ok(if needed.is_empty() { Standing::Nonzero } else { Standing::Needs(needed) })
    }

    /// For an irreducible polynomial that the decomposition does not have.
    fn standing_of_stranger(
        &mut self,
        factor: &Polynomial,
        cell: &Cell,
        decomposition: &Decomposition,
    ) -> Result<Standing, Stop> {
        let used = factor.variables();
        if used.iter().all(|level| cell.is_fixed(level)) {
            let is_zero = polynomial_sign(factor, &cell.sample, &decomposition.budget)?.is_eq();
            return Ok(if is_zero { Standing::Zero } else { Standing::Nonzero });
        }
        for level in used.iter().filter(|level| cell.is_fixed(*level)) {
            if let RealAlgebraic::Rational(value) = &cell.sample[level] {
                let [above, below] = [value.numer(), value.denom()].map(Polynomial::integer);
                return self.standing(&factor.substitute(level, &above, &below), cell, decomposition);
            }
        }
        // Along a curve or a surface, the factor is nonzero wherever its resultant with that surface is.
        let top = level(factor);
        if let Stratum::Section { polynomial, .. } = cell.strata[top] {
            let resultant = self.resultant(&decomposition.polynomials[polynomial], factor, top, decomposition)?;
            match self.standing(&resultant, cell, decomposition)? {
                Standing::Zero => {}
                known => return Ok(known),
            }
        }
        Ok(Standing::Needs(vec![factor.clone()]))
    }
}
