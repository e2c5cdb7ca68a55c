//! Relations that factoring cannot see. Each is guessed at one generic point and verified exactly.

use rug::{Integer, Rational};

use super::generator::Role;
use super::logarithm::{Logarithm, Term};
use super::{Abort, Run, Tower};
use crate::algebra::{Fraction, Generators, norm};
use crate::base::{Memo, Stop};
use crate::expr::{Expr, arg};
use crate::kernel::{Ball, Elementary, Polynomial, VariableSet, integer_factors, integer_relation};

/// Five bits more than the largest multiple has, so that a chance relation is rare.
const BITS_PER_VALUE: u32 = 14;
/// A guess with a larger multiple than this is not worth verifying.
const LARGEST_MULTIPLE: u32 = 400;
/// Lattice reduction takes the cube of this.
const MOST_VALUES: usize = 24;
/// Each square root may square the length of a norm.
const LONGEST_NORMED: usize = 24;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Among {
    Values,
    Logarithms,
}

/// What fixes the generic value of a generator: its meaning if that is constant, and its relation.
type Origin = (Option<Expr>, Option<(u32, Polynomial)>);

#[derive(Clone, PartialEq, Eq, Hash)]
struct RelationSearch {
    subjects: Vec<Fraction>,
    among: Among,
    sources: Vec<Origin>,
}

thread_local! {
    /// Each piece of a partition builds its tower anew, and mostly from the same things.
    static GUESSED: Memo<RelationSearch, Option<Vec<i64>>> = Memo::default();
}

/// The value of a result that may be missing because a test had no answer.
fn if_decided<T>(outcome: Run<T>) -> Run<Option<T>> {
    match outcome {
        Err(Abort::Stop(Stop::Undecided | Stop::Size(_))) => Ok(None),
        other => other.map(Some),
    }
}

impl Tower<'_> {
    /// Gives the generators values that meet their relations and are otherwise unrelated.
    fn embed(&mut self, used: VariableSet, precision: u32) -> Run<()> {
        for slot in self.ancestry(used).iter() {
            let generator = &self.generators[slot];
            if generator.generic.as_ref().is_some_and(|(known, _)| *known >= precision) {
                continue;
            }
            let value = match &generator.relation {
                _ if generator.is_constant() => self.constants.ball(&generator.meaning, precision)?,
                Some((index, power)) => {
                    self.embedded(power, precision).pow(&Ball::rational(&(1, *index).into(), precision))
                }
                None => {
                    let seed =
                        |shift: usize| Ball::rational(&(7 * slot + shift, 11).into(), precision).apply(Elementary::Sin);
                    &seed(3) + &seed(1000).times_i()
                }
            };
            self.generators[slot].generic = Some((precision, value));
        }
        Ok(())
    }

    fn embedded(&self, polynomial: &Polynomial, precision: u32) -> Ball {
        polynomial.evaluate(precision, |slot| &self.generators[slot].generic.as_ref().expect("embedded first").1)
    }

    fn generic_value(&mut self, value: &Fraction, precision: u32) -> Run<Ball> {
        self.embed(value.generators(), precision)?;
        Ok(&self.embedded(&value.numerator, precision) / &self.embedded(&value.denominator, precision))
    }

    /// Any logarithm of the generic value, even if that lies on the cut.
    fn generic_logarithm(&mut self, value: &Fraction, precision: u32) -> Run<Ball> {
        let ball = self.generic_value(value, precision)?;
        Ok(match ball.sign() {
            Some(sign) if sign.is_lt() => &(-&ball).apply(Elementary::Log) + &Ball::pi(precision).times_i(),
            _ => ball.apply(Elementary::Log),
        })
    }

    /// Multiples that seem to make some values, or their logarithms and then πi/2, sum to zero.
    fn guess(&mut self, subjects: Vec<Fraction>, among: Among) -> Run<Option<Vec<i64>>> {
        let used = subjects.iter().fold(VariableSet::default(), |all, next| all | next.generators());
        let source = |slot: usize| {
            let generator = &self.generators[slot];
            (generator.is_constant().then(|| generator.meaning.clone()), generator.relation.clone())
        };
        let (budget, count) = (self.budget, subjects.len() + usize::from(among == Among::Logarithms));
        let search = RelationSearch { subjects, among, sources: self.ancestry(used).iter().map(source).collect() };
        let bits = BITS_PER_VALUE * count as u32 + 20;
        let precision = (bits + 96).next_power_of_two();
        let work = || {
            let value = |subject| match among {
                Among::Values => self.generic_value(subject, precision),
                Among::Logarithms => self.generic_logarithm(subject, precision),
            };
            let mut values = search.subjects.iter().map(value).collect::<Run<Vec<_>>>()?;
            values.extend((among == Among::Logarithms).then(|| Ball::pi(precision).times_i().times_power_of_two(-1)));
            budget.spend(10 + (count as u64).pow(3) / 2)?;
            Ok(integer_relation(&values, bits, LARGEST_MULTIPLE))
        };
        GUESSED.with(|guessed| guessed.recall(&search, budget, work))
    }

    fn has_radical(&self, polynomial: &Polynomial) -> bool {
        !self.all(polynomial.variables(), |generator| generator.relation.is_none())
    }

    /// The product of a polynomial's images under the sign changes of its square roots.
    fn partial_norm(&self, polynomial: &Polynomial) -> Run<Polynomial> {
        let mut product = polynomial.clone();
        for slot in self.ancestry(polynomial.variables()).iter().rev() {
            if let Some((2, square)) =
                self.generators[slot].relation.as_ref().filter(|_| product.length() <= LONGEST_NORMED)
            {
                product = self.reduce(norm(&product, slot, 2, square, self.budget)?)?;
            }
        }
        Ok(product)
    }

    /// A polynomial as a power of another, as x + 2√x + 1 is once x is written as (√x)².
    pub fn hidden_power(&self, polynomial: &Polynomial) -> Run<Option<(Polynomial, u32)>> {
        for slot in polynomial.variables().iter() {
            let Some((index, radicand)) = &self.generators[slot].relation else { continue };
            let is_linear = |inner: &usize| polynomial.degree(*inner) > 0 && radicand.degree(*inner) == 1;
            let Some(inner) = radicand.variables().iter().rev().find(is_linear) else { continue };
            let Some(slope) = radicand.coefficient(inner, 1).as_integer().filter(|slope| *slope.as_abs() == 1) else {
                continue;
            };
            let solved = &(&Polynomial::variable(slot).pow(*index) - &radicand.coefficient(inner, 0))
                * &Polynomial::integer(slope);
            let (content, factors) = polynomial.substitute(inner, &solved, &Polynomial::one()).factor(self.budget)?;
            if let [(root, count @ 2..)] = &factors[..]
                && content == 1
                && root.degree(slot) < *index
            {
                return Ok(Some((root.clone(), *count)));
            }
        }
        Ok(None)
    }

    /// Whether a polynomial divides a product of things known to be nonzero, as z + √(z² − 1) divides 1.
    pub fn divides_nonzero(&self, polynomial: &Polynomial) -> Run<bool> {
        if !self.has_radical(polynomial) {
            return Ok(false);
        }
        let norm = self.partial_norm(polynomial)?;
        Ok(!norm.is_zero() && norm.irreducible_factors(self.budget)?.iter().all(|factor| self.is_known_nonzero(factor)))
    }

    /// A logarithm of an irreducible polynomial in terms of the bases, if some power of it is a product of theirs.
    pub fn related_logarithm(&mut self, factor: &Polynomial) -> Run<Option<Logarithm>> {
        let used = self.ancestry(factor.variables());
        let is_constant = self.is_constant(used);
        if self.has_radical(factor) {
            for (prime, _) in integer_factors(&self.partial_norm(factor)?.content()) {
                self.logarithm_of_prime(prime);
            }
        } else if !self.bases.iter().any(|base| self.has_radical(&base.polynomial)) {
            return Ok(None);
        }
        let mut terms: Vec<(Term, Fraction)> = Vec::new();
        for (slot, base) in self.bases.iter().enumerate() {
            let theirs = base.polynomial.variables();
            if self.is_constant(theirs) || (!is_constant && (self.is_local(theirs) || !self.is_local(used))) {
                terms.push((Term::Base(slot), base.polynomial.clone().into()));
            }
        }
        let is_exponential = |slot: &usize| matches!(self.generators[*slot].role, Role::Exp { .. });
        terms.extend(used.iter().filter(is_exponential).map(|slot| (Term::Exponent(slot), Fraction::generator(slot))));
        if terms.len() > MOST_VALUES {
            return Ok(None);
        }
        let subjects = std::iter::once(factor.clone().into()).chain(terms.iter().map(|(_, value)| value.clone()));
        let Some(relation) = self.guess(subjects.collect(), Among::Logarithms)? else { return Ok(None) };
        let (order, quarter_turns) = (relation[0], relation[terms.len() + 1]);
        if order > 1 && !self.is_readable(used) {
            return Ok(None);
        }
        // factor^order · Π valueᵐ · i^quarter_turns = 1.
        let verify = |tower: &mut Self| {
            let mut sides =
                [tower.raise(&factor.clone().into(), &order.into())?, tower.unity(&(-quarter_turns, 2).into())?];
            for ((_, value), multiple) in terms.iter().zip(&relation[1..]) {
                let side = usize::from(*multiple < 0);
                sides[side] = tower.multiply(&sides[side], &tower.raise(value, &multiple.abs().into())?)?;
            }
            Ok(tower.prune(&tower.subtract(&sides[0], &sides[1])?.numerator)?.is_zero())
        };
        if if_decided(verify(self))? != Some(true) {
            return Ok(None);
        }
        let start = Logarithm::default().plus(Term::PiI, (-quarter_turns, 2 * order));
        let logarithm =
            terms.iter().zip(&relation[1..]).fold(start, |sum, ((term, _), m)| sum.plus(*term, (-m, order)));
        if order == 1 {
            return Ok(Some(logarithm));
        }
        if_decided(self.align(logarithm, &arg(self.lift_polynomial(factor)), order as u32))
    }

    /// log g = log(g·b) − log b, for a base b that differs from g in the sign of a root.
    pub fn logarithm_by_partner(&mut self, factor: &Polynomial) -> Run<Option<Logarithm>> {
        let used = factor.variables();
        let is_root = |slot: &usize| {
            matches!(self.generators[*slot].role, Role::Root { .. }) && !self.generators[*slot].is_constant()
        };
        let Some(root) = used.iter().rev().find(is_root).filter(|_| self.is_local(used)) else { return Ok(None) };
        for slot in 0..self.bases.len() {
            let base = &self.bases[slot].polynomial;
            if base.variables() == used && base.length() == factor.length() {
                let product = self.times(base, factor)?;
                if product.degree(root) == 0 && !product.is_zero() {
                    return Ok(Some(self.any_logarithm(&product.into())?.plus(Term::Base(slot), -1)));
                }
            }
        }
        Ok(None)
    }

    /// A direction as a rational combination of πi, logarithms and the exponents already in use.
    pub fn related_direction(&mut self, direction: &Fraction) -> Run<Option<Logarithm>> {
        let is_plain = |tower: &Self, value: &Fraction| {
            value.denominator.length() == 1
                && value
                    .generators()
                    .iter()
                    .all(|slot| !tower.generators[slot].is_constant() || tower.is_independent(slot))
        };
        let mut terms = vec![Term::PiI];
        let mut all_plain = is_plain(self, direction);
        for (slot, generator) in self.generators.iter().enumerate() {
            match &generator.role {
                Role::Log(base) => terms.push(Term::Base(*base)),
                Role::Exp { direction, .. } => {
                    all_plain &= is_plain(self, direction);
                    terms.push(Term::Exponent(slot));
                }
                _ => {}
            }
        }
        if all_plain || terms.len() > MOST_VALUES {
            return Ok(None);
        }
        let mut subjects = vec![direction.clone()];
        for term in &terms {
            subjects.push(self.materialise(&Logarithm::of(*term))?);
        }
        let Some(relation) = self.guess(subjects, Among::Values)? else { return Ok(None) };
        let multiples = relation[1..].iter().map(|m| Rational::from((Integer::from(-m), relation[0])));
        let combination =
            terms.into_iter().zip(multiples).fold(Logarithm::default(), |sum, (term, m)| sum.plus(term, m));
        let sum = self.materialise(&combination)?;
        let difference = self.subtract(&sum, direction)?;
        Ok(if_decided(self.prune(&difference.numerator))?.is_some_and(|rest| rest.is_zero()).then_some(combination))
    }
}
