//! A short form of an antiderivative, up to a constant: each logarithm and inverse function once, with its coefficient
//! collected. This comes before the proof and the search for jumps, so that those are of what is printed.

use super::Integrator;
use super::waves::Angles;
use crate::algebra::{Fraction, FunctionField, Generators};
use crate::base::{Effort, Stop};
use crate::calculus::kernels::{kernels, multiplied_out};
use crate::expr::{Expr, Family, Function, log};
use crate::normal::{rearranged, with_tangents};
use crate::outcome::Attempt;
use std::collections::BTreeMap;

/// A longer coefficient is left as it is.
const LARGEST_REARRANGED: usize = 3000;
/// A longer formula is not grouped a second time.
const LARGEST_OPENED: usize = 150;

/// A form that has a value everywhere may be this much longer than one that has not.
const POLE_SIZE: usize = 4;

impl Integrator<'_> {
    pub(super) fn compact(&self, formal: &Expr) -> Attempt<Expr> {
        // The logarithm of a product is a sum, up to a constant. That is shorter where factors cancel.
        let whole = self.grouped(formal)?;
        let opened = whole.map_parts(&mut |part| match part
            .argument_of(Function::Log)
            .filter(|u| self.varies(u) && !self.search.given.contains(&part))
        {
            Some(u) => Expr::sum(u.factors().iter().filter(|own| self.varies(own)).map(|own| self.logarithm_of(own))),
            None => part,
        });
        let is_linear = !whole.contains(|part| {
            part.split_exponent().0.function() == Some(Function::Log) && !part.split_exponent().1.is(1)
                || part.function() == Some(Function::Polylog)
        });
        let is_plain = whole.terms().iter().all(|term| {
            !term.contains(|part| part.function() == Some(Function::Log))
                || term.factors().iter().filter(|own| self.varies(own)).count() == 1
        });
        Ok(if opened != whole && whole.size() < LARGEST_OPENED && is_linear && is_plain {
            std::cmp::min_by_key(whole, self.grouped(&opened)?, Expr::size)
        } else {
            whole
        })
    }

    fn logarithm_of(&self, factor: &Expr) -> Expr {
        let (base, power) = factor.split_exponent();
        match base.argument_of(Function::Exp) {
            _ if self.varies(&power) => log(factor),
            Some(exponent) => exponent * power,
            None => power * log(base),
        }
    }

    fn grouped(&self, formal: &Expr) -> Attempt<Expr> {
        let is_transcendental = |part: &Expr| {
            self.varies(part)
                && part.function().is_some_and(|own| own.is_multivalued() || own.family() == Family::Special)
        };
        let formal = formal.try_map_parts(&mut |part| {
            if is_transcendental(&part) { self.with_short_argument(part) } else { Ok(part) }
        })?;
        // The variable itself is kept apart from waves, as in x/2 − sin(x)·cos(x)/2.
        let has_wave = formal.contains(|part| self.varies(part) && part.family().is_some_and(Family::is_wave));
        let is_apart = |factor: &Expr| {
            is_transcendental(&factor.split_exponent().0) || (has_wave && factor.split_exponent().0 == self.variable())
        };
        let (mut groups, mut pending): (BTreeMap<Expr, Vec<Expr>>, _) = (BTreeMap::new(), formal.terms().to_vec());
        while let Some(term) = pending.pop() {
            let is_mixed = |factor: &&Expr| {
                factor.terms().len() > 1 && factor.terms().iter().any(|own| own.factors().iter().any(is_apart))
            };
            match term.factors().iter().find(is_mixed) {
                Some(sum) => pending.extend(
                    sum.terms()
                        .iter()
                        .map(|own| own * Expr::product(term.factors().iter().filter(|other| *other != sum).cloned())),
                ),
                None if !self.varies(&term) => {}
                None => {
                    let (function, coefficient) = term.split_factors(is_apart);
                    groups.entry(function).or_default().push(coefficient);
                }
            }
        }
        let mut terms = Vec::new();
        for (function, coefficients) in groups {
            terms.push(self.shortest_form(&Expr::sum(coefficients), function.is(1))? * function);
        }
        let grouped = Expr::sum(terms);
        let whole = if grouped.size() < 60 { self.context.collect(grouped.clone())? } else { grouped.clone() };
        // One fraction is taken only where it is much shorter than the sum.
        Ok(if 4 * whole.size() < 3 * grouped.size() { whole } else { grouped })
    }

    /// A call that the integrand has keeps its argument.
    fn with_short_argument(&self, call: Expr) -> Attempt<Expr> {
        let Some(u) = call.operands().last().filter(|u| u.size() > 3 && !self.search.given.contains(&call)).cloned()
        else {
            return Ok(call);
        };
        let short = self.shortest_form(&u, false)?;
        Ok(call.map_operands(|operand| if *operand == u { short.clone() } else { operand.clone() }))
    }

    fn shortest_form(&self, sum: &Expr, may_lose_constant: bool) -> Attempt<Expr> {
        if sum.size() <= 3 || sum.size() > LARGEST_REARRANGED {
            return Ok(sum.clone());
        }
        let (budget, angles) = (self.context.budget.share(Effort::Polish), Angles::of(sum, &self.name));
        // The roots keep their radicands as they are.
        let roots: Vec<Expr> = kernels(sum, &self.name)
            .into_iter()
            .filter(|kernel| kernel.is_root() || kernel.is_branch())
            .map(|kernel| kernel.split_exponent().0)
            .collect();
        let has_wave = kernels(sum, &self.name).iter().any(|kernel| kernel.family().is_some_and(Family::is_wave));
        let mut forms = vec![sum.clone(), with_roots_below(sum)];
        for root in
            [None, Some(Function::Cos), Some(Function::Sin)].into_iter().filter(|root| has_wave || root.is_none())
        {
            let form = || {
                let field = FunctionField::new(&budget);
                let mut plain = sum.clone();
                if let Some(root) = root {
                    angles.relate(&field, root)?;
                    let mark = |place: usize| Expr::variable(format!("#radicand{place}"));
                    let marked = sum.replace(&|part| {
                        Some(
                            mark(roots.iter().position(|own| {
                                *own == part.split_exponent().0 && (part.is_root() || part.is_branch())
                            })?)
                            .pow(part.split_exponent().1),
                        )
                    });
                    plain = angles.expanded(&marked, &budget)?.replace(&|part| {
                        (0..roots.len()).find(|place| mark(*place) == *part).map(|place| roots[place].clone())
                    });
                }
                self.arrangements(&field, &field.read(&plain)?, may_lose_constant)
            };
            forms.extend(self.context.optional(form())?.into_iter().flatten());
        }
        Ok(forms
            .into_iter()
            .min_by_key(|form| form.size() + if form.is_total() { 0 } else { POLE_SIZE })
            .unwrap_or_else(|| sum.clone()))
    }

    /// In factors, with each long one gathered by its varying monomials; and term by term over a simple denominator.
    fn arrangements(&self, field: &FunctionField, value: &Fraction, may_lose_constant: bool) -> Attempt<Vec<Expr>> {
        let gathered = |value: &Fraction| {
            let terms = field.by_monomials(value, |kernel| self.varies(kernel))?.into_iter();
            terms
                .map(|(coefficient, monomial)| Ok(with_tangents(&(field.write_factored(&coefficient)? * monomial))))
                .collect::<Result<Vec<_>, Stop>>()
        };
        let (content, factors) = field.factors(value)?;
        let mut product = vec![Expr::number(content)];
        for (factor, count) in &factors {
            let plain = field.write_polynomial(factor);
            product.push(
                std::cmp::min_by_key(plain, Expr::sum(gathered(&factor.clone().into())?), Expr::size).pow(*count),
            );
        }
        let product = with_tangents(&Expr::product(product));
        let terms = gathered(value)?.into_iter().filter(|term| !may_lose_constant || self.varies(term));
        let joined = (product.size() < 200).then(|| rearranged(&product, field.work())).transpose()?;
        Ok([Expr::sum(terms), product].into_iter().chain(joined.map(|joined| with_tangents(&joined))).collect())
    }
}

/// Term by term, with each root joined to a divisor that is minus its radicand.
fn with_roots_below(sum: &Expr) -> Expr {
    let radicands =
        Vec::from_iter(sum.subexpressions().into_iter().filter(Expr::is_root).map(|root| root.split_exponent().0));
    let turned = sum.map_parts(&mut |part| match part.split_exponent() {
        (base, power) if power.is(-1) && radicands.contains(&-&base) => -(-base).recip(),
        _ => part,
    });
    if turned == *sum { turned } else { multiplied_out(&turned) }
}
