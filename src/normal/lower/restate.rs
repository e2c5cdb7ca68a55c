//! A short expression for a fraction: factored where that helps, and in the user's own functions.

use rug::Rational;

use super::trigonometric::with_tangents;
use crate::algebra::{Fraction, Generators, quadratic_roots};
use crate::expr::{Expr, Function, Kind, int};
use crate::kernel::{Polynomial, VariableSet};
use crate::normal::tower::{Generator, I, Role, Run, Sort, Tower};

/// Longer polynomials are not factored for the sake of looks.
const LONGEST_FACTORED: usize = 200;

/// With this much, asin(z) is preferred to the logarithm that defines it.
const FOREIGN_LOGARITHM_LENGTH: usize = 4;

impl Tower<'_> {
    /// An expression that has this value on the whole region. It may use the `named` expressions, which
    /// must be defined there.
    pub fn restate(&mut self, value: &Fraction, named: &[Expr]) -> Run<Expr> {
        let mut value = self.fraction(self.prune(&value.numerator)?, value.denominator.clone())?;
        let mut best = self.restate_plainly(&value)?;
        for cancelled in self.cancellations(&value)? {
            let candidate = self.restate_plainly(&cancelled)?;
            if candidate.size() < best.size() {
                (value, best) = (cancelled, candidate);
            }
        }
        if let Some(familiar) = Some(self.with_familiar_integrals(&value)?).filter(|familiar| *familiar != value) {
            best = self.restate_plainly(&familiar)?;
            value = familiar;
        }
        let count = self
            .generators
            .iter()
            .rposition(|generator| !matches!(generator.role, Role::Name))
            .map_or(0, |last| last + 1);
        for name in named {
            let Some(meaning) = self.values.get(name).cloned() else { continue };
            if self.generators.len() == Polynomial::VARIABLES {
                break;
            }
            let before = self.generators.len();
            let mut is_used = false;
            for renamed in self.renamings(&value, name, &meaning)? {
                let candidate = self.restate_plainly(&renamed)?;
                if self.length(&renamed, &candidate) + usize::from(!name.has_variables()) <= self.length(&value, &best)
                {
                    (value, best, is_used) = (renamed, candidate, true);
                }
            }
            if !is_used {
                self.generators.truncate(before);
            }
        }
        self.cover(value.generators())?;
        self.generators.truncate(count);
        Ok(best)
    }

    /// The value with a square root, or i, cleared from its denominator, where the new one has no new zero.
    fn cancellations(&self, value: &Fraction) -> Run<Vec<Fraction>> {
        let mut found = Vec::new();
        let is_square_root = |slot: &usize| matches!(self.generators[*slot].relation, Some((2, _)));
        for slot in value
            .denominator
            .variables()
            .iter()
            .filter(is_square_root)
            .filter(|_| value.numerator.length() * value.denominator.length() <= LONGEST_FACTORED)
        {
            let mirror = value.denominator.reflected(slot);
            let denominator = self.times(&value.denominator, &mirror)?;
            if !denominator.is_zero() {
                let cleared = self.fraction(self.times(&value.numerator, &mirror)?, denominator)?;
                let is_safe =
                    |factor: &Polynomial| self.is_known_nonzero(factor) || value.denominator.divide(factor).is_some();
                if cleared.denominator.irreducible_factors(self.budget)?.iter().all(is_safe) {
                    found.push(cleared);
                }
            }
        }
        Ok(found)
    }

    /// The size, with a charge for each logarithm of a variable that the user did not write.
    fn length(&self, value: &Fraction, lifted: &Expr) -> usize {
        let is_foreign = |slot: &usize| {
            let generator = &self.generators[*slot];
            (matches!(generator.role, Role::Log(_)) && !generator.is_constant())
                || generator.meaning.function() == Some(Function::Ein)
        };
        lifted.size() + FOREIGN_LOGARITHM_LENGTH * value.generators().iter().filter(is_foreign).count()
    }

    /// The value with one generator solved for in terms of `name`, which means `meaning`.
    fn renamings(&mut self, value: &Fraction, name: &Expr, meaning: &Fraction) -> Run<Vec<Fraction>> {
        let shared = value.generators() & meaning.numerator.variables();
        let is_solvable = |slot: &usize| {
            let generator = &self.generators[*slot];
            matches!(generator.role, Role::Log(_) | Role::Root { .. } | Role::Floor(_) | Role::Special(_))
                && (!matches!(generator.role, Role::Floor(_)) || self.is_whole(meaning))
                && name.as_special().is_none_or(|(special, order, u)| {
                    matches!(generator.role, Role::Special(_)) && !special.is_tabulated(&order, u)
                })
                && generator.is_constant() != name.has_variables()
                && meaning.numerator.degree(*slot) == 1
                && meaning.denominator.degree(*slot) == 0
        };
        let Some(slot) = shared.iter().rev().find(is_solvable) else { return Ok(Vec::new()) };
        let (slope, rest) = (meaning.numerator.coefficient(slot, 1), meaning.numerator.coefficient(slot, 0));
        if !slope.irreducible_factors(self.budget)?.iter().all(|factor| self.is_known_nonzero(factor)) {
            return Ok(Vec::new());
        }
        let symbol = self.adjoin(Generator::new(Role::Name, name.clone(), Sort::Complex), VariableSet::default())?;
        let mut forms = vec![Fraction::generator(symbol)];
        if rest.is_zero() && matches!(name.kind(), Kind::Power(..)) {
            // A root r is also r²/r.
            forms.push(self.divide(&self.multiply(meaning, meaning)?, &forms[0])?);
        }
        let solve = |form: &Fraction| {
            let shifted =
                self.subtract(&self.multiply(form, &meaning.denominator.clone().into())?, &rest.clone().into())?;
            self.compose_fraction(value, &[(slot, self.divide(&shifted, &slope.clone().into())?)])
        };
        forms.iter().map(solve).collect()
    }

    /// The factors of a value with their powers. Those of degree two in `variable` are split by square roots,
    /// and linear ones are made monic.
    pub fn linear_factors(&self, value: &Fraction, variable: &Expr) -> Run<Vec<(Expr, i64)>> {
        let slot = self.find(|generator| generator.meaning == *variable);
        let mut found = Vec::new();
        for (polynomial, side) in [(&value.numerator, 1), (&value.denominator, -1)] {
            let (content, factors) = polynomial.factor(self.budget)?;
            found.push((Expr::number(content), side));
            for (factor, count) in factors {
                let coefficients = slot.map(|slot| factor.coefficients(slot)).unwrap_or_default();
                let coefficients: Vec<Expr> = coefficients.iter().map(|part| self.lift_polynomial(part)).collect();
                let parts = match &coefficients[..] {
                    _ if coefficients.iter().any(Expr::has_variables) => vec![self.lift_polynomial(&factor)],
                    [rest, lead] => vec![lead.clone(), variable + rest / lead],
                    [rest, middle, lead] => {
                        let [first, second] = quadratic_roots(&[rest, middle, lead].map(Expr::clone));
                        vec![lead.clone(), variable - first, variable - second]
                    }
                    _ => vec![self.lift_polynomial(&factor)],
                };
                found.extend(parts.into_iter().map(|part| (part, i64::from(count) * side)));
            }
        }
        Ok(found)
    }

    pub fn restate_plainly(&self, value: &Fraction) -> Run<Expr> {
        let mut candidates = vec![self.lift_plainly(value)];
        if value.generators().is_empty() || value.numerator.length() + value.denominator.length() > LONGEST_FACTORED {
            return Ok(candidates.swap_remove(0));
        }
        let can_flip =
            value.numerator.content() < 0 && value.denominator.terms().any(|(coefficient, _)| coefficient < 0);
        let flipped = can_flip.then(|| [-&value.numerator, -&value.denominator]);
        for [numerator, denominator] in
            flipped.into_iter().chain([[value.numerator.clone(), value.denominator.clone()]])
        {
            let (numerator, denominator) = (self.forms(&numerator)?, self.forms(&denominator)?);
            for numerator in &numerator {
                candidates.extend(denominator.iter().map(|denominator| with_tangents(&(numerator / denominator))));
            }
        }
        Ok(candidates
            .into_iter()
            .min_by_key(|form| (form.size(), can_flip && form.has_minus_sign()))
            .expect("a candidate"))
    }

    /// Ways to write a polynomial: whole and factored, with exponentials and without.
    fn forms(&self, polynomial: &Polynomial) -> Run<Vec<Expr>> {
        let (content, mut factors) = polynomial.factor(self.budget)?;
        let mut content = Rational::from(content);
        let is_base = |factor: &Polynomial| self.bases.iter().any(|base| base.polynomial == *factor);
        for (factor, count) in &mut factors {
            let has_minus = || factor.terms().any(|(coefficient, _)| coefficient.is_negative());
            if is_base(&-&*factor) || (content < 0 && *count % 2 == 1 && has_minus() && !is_base(factor)) {
                *factor = -&*factor;
                content *= if *count % 2 == 1 { -1 } else { 1 };
            }
        }
        let (short, long): (Vec<_>, Vec<_>) = factors.iter().cloned().partition(|(factor, _)| factor.length() == 1);
        let multiplied =
            |list: &[(Polynomial, u32)]| list.iter().fold(Polynomial::one(), |all, (f, count)| &all * &f.pow(*count));
        let outside = self.lift_polynomial(&multiplied(&short)) * content;
        let mut groupings = vec![long.clone()];
        if long.len() > 1 || long.iter().any(|(_, count)| *count > 1) {
            let whole = multiplied(&long);
            groupings.push(vec![(if is_base(&-&whole) { -&whole } else { whole.clone() }, 1)]);
            if is_base(&-&whole) {
                groupings[1].push((Polynomial::integer(-1), 1));
            }
            // Equal multiplicities together, as in (z² − 1)².
            let mut counts: Vec<u32> = long.iter().map(|(_, count)| *count).collect();
            counts.sort_unstable();
            counts.dedup();
            let of_count =
                |count| long.iter().filter(|(_, own)| *own == count).fold(Polynomial::one(), |all, (f, _)| &all * f);
            groupings.push(counts.into_iter().map(|count| (of_count(count), count)).collect());
        }
        let mut forms = vec![self.lift_polynomial(polynomial)];
        let has_exponentials =
            polynomial.variables().iter().any(|slot| matches!(self.generators[slot].role, Role::Exp { .. }));
        for grouping in &groupings {
            let product = |lift: &dyn Fn(&Polynomial) -> Expr| {
                grouping.iter().fold(outside.clone(), |all, (factor, count)| all * lift(factor).pow(i64::from(*count)))
            };
            forms.push(product(&|factor| self.collected(factor)));
            if has_exponentials {
                forms.push(product(&|factor| self.trigonometric(factor)));
            }
        }
        Ok(forms)
    }

    /// A polynomial with its real and imaginary parts, or its terms in z and conj(z), gathered if that is shorter.
    fn collected(&self, polynomial: &Polynomial) -> Expr {
        let plain = self.lift_polynomial(polynomial);
        let is_mirror = |slot: usize| match self.generators[slot].role {
            Role::Conjugate(_) => true,
            Role::Log(base) => self.bases[base].mirrors.is_some(),
            _ => false,
        };
        if !polynomial.variables().iter().any(is_mirror) || polynomial.length() > 12 {
            return plain;
        }
        let Ok([real, imaginary]) = self.parts(&polynomial.clone().into()) else { return plain };
        let unit = if imaginary.is(0) { int(0) } else { self.generators[I].meaning.clone() };
        std::cmp::min_by_key(plain, real + unit * imaginary, Expr::size)
    }
}
