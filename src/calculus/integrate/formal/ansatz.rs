//! The parallel method of Risch and Norman: a polynomial with unknown coefficients over a guessed denominator, plus
//! logarithms of that denominator's factors (Bronstein, 2005, chapter 10).

use super::waves::Angles;
use super::{Found, Integrator, with_common_exponentials};
use crate::algebra::{Fraction, Generators, combination};
use crate::expr::{Expr, Function, log};
use crate::kernel::{Polynomial, VariableSet};
use crate::outcome::Technique;

/// The elimination takes about the square of this.
const MOST_UNKNOWNS: usize = 500;
const MOST_KERNELS: usize = 7;

impl Integrator<'_> {
    pub(super) fn by_ansatz(&self, expr: &Expr) -> Found {
        let plain = with_common_exponentials(expr, &self.name);
        let angles = Angles::of(&plain, &self.name);
        let plain = angles.expanded(&plain, &self.context.budget)?;
        // The wave that is cleared from the denominator should not be in it.
        let is_below = |function: Function| {
            plain
                .domain()
                .sides()
                .iter()
                .any(|side| side.terms().len() > 1 && side.contains(|part| part.function() == Some(function)))
        };
        let field = self.field();
        angles.relate(&field, if is_below(Function::Cos) { Function::Sin } else { Function::Cos })?;
        field.expect_roots(&plain)?;
        let (x, target) = (field.slot(&self.name)?, field.read(&plain)?);
        let varying = |used: VariableSet| {
            Vec::from_iter(field.foundations(used).iter().filter(|slot| self.varies(&field.meaning(*slot))))
        };
        let (mut slots, mut slopes) = (varying(target.generators() | [x].into_iter().collect()), Vec::new());
        while let Some(slot) = slots.get(slopes.len()).filter(|_| slots.len() <= MOST_KERNELS) {
            let slope = field.read(&angles.expanded(&self.slope(&field.meaning(*slot))?, &self.context.budget)?)?;
            slots
                .extend(varying(slope.generators()).into_iter().filter(|own| !slots.contains(own)).collect::<Vec<_>>());
            slopes.push(slope);
        }
        if slots.len() > MOST_KERNELS || slots.len() == 1 {
            return Ok(None);
        }
        let derivation = |polynomial: &Polynomial| {
            let terms = slots
                .iter()
                .zip(&slopes)
                .map(|(slot, slope)| field.multiply(&polynomial.derivative(*slot).into(), slope));
            field.total(&terms.collect::<Result<Vec<_>, _>>()?)
        };
        let (mut below, mut logarithms) = (Polynomial::one(), Vec::new());
        let others = slopes.iter().fold(Polynomial::one(), |all, slope| &all * &slope.denominator);
        for (factor, count) in target
            .denominator
            .factor(field.work())?
            .1
            .into_iter()
            .chain(others.irreducible_factors(field.work())?.into_iter().map(|factor| (factor, 1)))
        {
            // A factor that divides its own derivative keeps its power, as exp(x) does; so may one under a root.
            let is_special = derivation(&factor)?.numerator.divide(&factor).is_some()
                || slots.iter().any(|slot| field.relation(*slot).is_some());
            if !varying(factor.variables()).is_empty() && !logarithms.contains(&factor) {
                below = &below * &factor.pow(count - u32::from(!is_special));
                logarithms.push(factor);
            }
        }
        let bound = |slot: &usize| match field.relation(*slot) {
            Some((index, _)) => index - 1,
            None if field.meaning(*slot).function() == Some(Function::Exp) => {
                target.numerator.degree(*slot).max(below.degree(*slot))
            }
            None => {
                1 + (target.numerator.degree(*slot) + below.degree(*slot))
                    .saturating_sub(target.denominator.degree(*slot))
                    .max(below.degree(*slot))
            }
        };
        if slots.iter().map(|slot| bound(slot) as usize + 1).product::<usize>() > MOST_UNKNOWNS {
            return Ok(None);
        }
        let monomials = slots.iter().fold(vec![Polynomial::one()], |all, slot| {
            (0..=bound(slot))
                .flat_map(|power| all.iter().map(move |monomial| monomial * &Polynomial::variable(*slot).pow(power)))
                .collect()
        });
        // Everything is multiplied by the denominator.
        let (scale, mut columns) = (Fraction::from(below.clone()), Vec::new());
        let drift = field.divide(&derivation(&below)?, &scale)?;
        for monomial in &monomials {
            columns.push(field.subtract(&derivation(monomial)?, &field.multiply(&drift, &monomial.clone().into())?)?);
        }
        for factor in &logarithms {
            columns.push(field.multiply(&scale, &field.divide(&derivation(factor)?, &factor.clone().into())?)?);
        }
        let Some(weights) =
            combination(&field, &columns, &field.multiply(&target, &scale)?, &|slot| slots.contains(&slot))?
        else {
            return Ok(None);
        };
        let terms =
            weights.iter().zip(&monomials).map(|(weight, monomial)| field.multiply(weight, &monomial.clone().into()));
        let rational =
            field.write_factored(&field.divide(&field.total(&terms.collect::<Result<Vec<_>, _>>()?)?, &scale)?)?;
        let found = rational
            + Expr::sum(
                weights[monomials.len()..]
                    .iter()
                    .zip(&logarithms)
                    .map(|(weight, factor)| field.write(weight) * log(field.write_polynomial(factor))),
            );
        self.note(Technique::Ansatz, &[expr, &found]);
        Ok(Some(found))
    }
}
