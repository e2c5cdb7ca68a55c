//! The conditions that have one truth value on each piece, from which descriptions are made.

use std::cmp::Ordering;

use rustc_hash::FxHashSet;

use super::bits::Bits;
use super::comparison::{Sides, conjunction};
use crate::algebra::radical_form;
use crate::base::Stop;
use crate::expr::{COMPARISON_LENGTH, Condition, Expr, Function, Property, Relation, abs};
use crate::kernel::{Polynomial, RealAlgebraic};
use crate::numeric::polynomial_sign;
use crate::real::{Test, level};
use crate::regions::partition::Partition;

/// The chains grow with the square of the bounds.
const MOST_CHAINED: usize = 8;
/// The parts of an exponential are as hard to picture as two more comparisons.
const EXPONENTIAL_PART: usize = 12;
/// A bound on a sine or a cosine gives way to one on its angle.
const WAVE_BOUND: usize = 3;

#[derive(Clone)]
pub struct Literal {
    pub condition: Condition,
    pub cost: usize,
    pub true_on: Bits,
    pub false_on: Bits,
}

/// A value at which a coordinate is cut, and the side of it on which each piece lies.
pub struct Threshold {
    pub level: usize,
    pub number: RealAlgebraic,
    pub value: Expr,
    pub sides: Vec<Ordering>,
}

pub struct Vocabulary<'a, T> {
    pub partition: &'a Partition<T>,
    pub literals: Vec<Literal>,
    /// For each polynomial of the decomposition, its sign on each piece.
    pub signs: Vec<Vec<Ordering>>,
    pub thresholds: Vec<Threshold>,
}

impl<'a, T: Clone> Vocabulary<'a, T> {
    pub fn literals(partition: &'a Partition<T>) -> Result<Vec<Literal>, Stop> {
        let mut vocabulary = Self { partition, literals: Vec::new(), signs: Vec::new(), thresholds: Vec::new() };
        vocabulary.read_cells()?;
        vocabulary.add_plane_words()?;
        vocabulary.add_coordinate_words();
        vocabulary.add_tests()?;
        Ok(vocabulary.literals)
    }

    pub fn add(&mut self, condition: Condition, extra: usize, truth: impl Fn(usize) -> Option<bool>) {
        let [true_on, false_on] = [true, false]
            .map(|wanted| (0..self.partition.pieces.len()).map(|piece| truth(piece) == Some(wanted)).collect::<Bits>());
        if !true_on.is_empty() && !false_on.is_empty() {
            self.literals.push(Literal { cost: condition.length() + extra, condition, true_on, false_on });
        }
    }

    /// The six relations of something real, in the user's variables, to zero.
    pub fn add_signs(&mut self, value: &Expr, extra: usize, signs: &[Ordering]) {
        if signs.iter().any(|sign| *sign != signs[0]) {
            let sides = Sides::of(value);
            for relation in Relation::ALL {
                self.add(sides.compare(relation), extra, |piece| Some(relation.accepts(signs[piece])));
            }
        }
    }

    /// `a < subject < b` in all its forms, for rising bounds with the side of each on which each piece lies.
    /// A piece that is not `within` meets none of them.
    pub fn add_chains(
        &mut self,
        subject: &Expr,
        bounds: &[(Expr, Vec<Ordering>)],
        extra: usize,
        within: &dyn Fn(usize) -> bool,
    ) {
        if !(2..=MOST_CHAINED).contains(&bounds.len()) {
            return;
        }
        let bounds: Vec<_> = bounds.iter().map(|(bound, sides)| (Sides::of(&(subject - bound)), sides)).collect();
        for (slot, (high, upper)) in bounds.iter().enumerate() {
            for (low, lower) in &bounds[..slot] {
                for above in [Relation::Greater, Relation::AtLeast] {
                    for below in [Relation::Less, Relation::AtMost] {
                        let chain = conjunction(vec![low.compare(above), high.compare(below)]);
                        self.add(chain, extra, |piece| {
                            Some(within(piece) && above.accepts(lower[piece]) && below.accepts(upper[piece]))
                        });
                    }
                }
            }
        }
    }

    /// The thresholds of one coordinate, as bounds.
    pub fn bounds(&self, level: usize) -> Vec<(Expr, Vec<Ordering>)> {
        let own = self.thresholds.iter().filter(|threshold| threshold.level == level);
        own.map(|threshold| (threshold.value.clone(), threshold.sides.clone())).collect()
    }

    fn read_cells(&mut self) -> Result<(), Stop> {
        let (decomposition, pieces) = (&self.partition.decomposition, &self.partition.pieces);
        for (number, polynomial) in decomposition.polynomials.iter().enumerate() {
            let top = level(polynomial);
            let mut signs: Vec<Ordering> = Vec::new();
            for (slot, piece) in pieces.iter().enumerate() {
                let is_repeated = slot > 0 && pieces[slot - 1].cell.sample[..=top] == piece.cell.sample[..=top];
                signs.push(match signs.last() {
                    _ if piece.cell.zeros.contains(&number) => Ordering::Equal,
                    Some(last) if is_repeated => *last,
                    _ => polynomial_sign(polynomial, &piece.cell.sample, &decomposition.budget)?,
                });
            }
            self.signs.push(signs);
            if polynomial.variables().count() == 1 {
                for number in decomposition.real_roots(polynomial)? {
                    let Some(value) = radical_form(&number) else { continue };
                    let sides = pieces.iter().map(|piece| piece.cell.sample[top].cmp(&number)).collect();
                    self.thresholds.push(Threshold { level: top, number, value, sides });
                }
            }
        }
        self.thresholds.sort_by(|a, b| (a.level, &a.number).cmp(&(b.level, &b.number)));
        Ok(())
    }

    /// The exponential of a real multiple of i has the parts cosine and sine.
    fn coordinate(&self, level: usize) -> Expr {
        match &self.partition.chart.period {
            Some(period) if self.is_on_circle() && level < 2 => {
                [Function::Cos, Function::Sin][level].of(&period.parts()[1])
            }
            _ => self.partition.translate(&self.partition.chart.coordinates[level]),
        }
    }

    fn is_on_circle(&self) -> bool {
        self.partition.chart.period.as_ref().is_some_and(|period| period.is_real && period.reach.is_some())
    }

    /// abs(subject) against a positive bound, from the sides of that bound's negative and of itself.
    pub fn add_distance(&mut self, subject: &Expr, bound: &Expr, [lower, upper]: [&[Ordering]; 2], extra: usize) {
        let sides = Vec::from_iter(upper.iter().zip(lower).map(|(a, b)| *a.max(&b.reverse())));
        self.add_signs(&(abs(subject) - bound), extra, &sides);
    }

    fn lift(&self, polynomial: &Polynomial) -> Expr {
        Expr::sum(polynomial.terms().map(|(coefficient, monomial)| {
            Expr::product(monomial.into_iter().map(|(level, power)| self.coordinate(level).pow(i64::from(power))))
                * Expr::number(coefficient)
        }))
    }

    fn add_coordinate_words(&mut self) {
        let extra = match self.partition.chart.period {
            Some(_) if self.is_on_circle() => WAVE_BOUND,
            Some(_) => EXPONENTIAL_PART,
            None => 0,
        };
        for level in (0..self.partition.chart.coordinates.len()).filter(|_| extra == 0) {
            self.add_chains(&self.coordinate(level), &self.bounds(level), 0, &|_| true);
        }
        let thresholds = std::mem::take(&mut self.thresholds);
        for threshold in &thresholds {
            let coordinate = self.coordinate(threshold.level);
            self.add_signs(&(&coordinate - &threshold.value), extra, &threshold.sides);
            let mirror =
                thresholds.iter().find(|other| other.level == threshold.level && other.value == -&threshold.value);
            if let Some(mirror) = mirror.filter(|mirror| mirror.number < threshold.number) {
                self.add_distance(
                    &coordinate,
                    &threshold.value,
                    [&mirror.sides, &threshold.sides],
                    extra + COMPARISON_LENGTH + 3,
                );
            }
        }
        for (polynomial, signs) in self.partition.decomposition.polynomials.iter().zip(std::mem::take(&mut self.signs))
        {
            self.add_signs(&self.lift(polynomial), extra, &signs);
        }
    }

    /// The tests by which facts split the cells.
    fn add_tests(&mut self) -> Result<(), Stop> {
        let partition = self.partition;
        let (mut seen, mut boxed) = (FxHashSet::default(), vec![None; partition.pieces.len()]);
        for test in partition.pieces.iter().flat_map(|piece| &piece.facts.tests).filter(|test| seen.insert(*test)) {
            let subjects = match test {
                Test::Sign(value) | Test::Residue(value, _) => std::slice::from_ref(value),
                Test::Zero { parts, .. } => parts,
            };
            let mut outcomes: Vec<Option<Vec<i32>>> = Vec::new();
            for (piece, boxed) in partition.pieces.iter().zip(&mut boxed) {
                let facts = match boxed {
                    Some(facts) => facts,
                    None => boxed.insert(partition.with_box(&piece.facts, &piece.cell)?),
                };
                let is_understood = subjects.iter().all(|subject| facts.understands(subject));
                let possible = if is_understood { Some(facts.outcomes(test)?) } else { None };
                outcomes.push(possible.map(|possible| possible.into_iter().map(|(outcome, _)| outcome).collect()));
            }
            let mut add = |condition: Condition, accepts: &dyn Fn(i32) -> bool| {
                self.add(condition.map_sides(&mut |side| partition.translate(side)), 0, |piece| {
                    let possible = outcomes[piece].as_ref()?;
                    let first = accepts(*possible.first()?);
                    possible.iter().all(|outcome| accepts(*outcome) == first).then_some(first)
                });
            };
            match test {
                Test::Sign(value) => {
                    let sides = Sides::of(value);
                    for relation in Relation::ALL {
                        add(sides.compare(relation), &|sign| relation.accepts(sign.cmp(&0)));
                    }
                }
                Test::Zero { value, .. } => {
                    add(Sides::of(value).compare(Relation::Equal), &|is_zero| is_zero == 1);
                    add(Sides::of(value).compare(Relation::Unequal), &|is_zero| is_zero == 0);
                }
                Test::Residue(value, 2) => {
                    add(value.has(Property::Even), &|residue| residue == 0);
                    add(value.has(Property::Odd), &|residue| residue == 1);
                }
                Test::Residue(value, modulus) => {
                    for residue in 0..*modulus as i32 {
                        let remainder = Function::Mod.call(vec![value.clone(), i64::from(*modulus).into()]);
                        add(remainder.equals(residue), &|other| other == residue);
                        add(remainder.differs_from(residue), &|other| other != residue);
                    }
                }
            }
        }
        Ok(())
    }
}
