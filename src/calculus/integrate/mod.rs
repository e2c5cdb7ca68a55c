//! Antiderivatives and definite integrals.
//!
//! The rules give a *formal* antiderivative, whose derivative is proved to be the integrand but which may
//! jump. Its jumps are then found, and either repaired or stepped over.

mod contour;
mod cubic;
mod definite;
mod improper;
mod path;
mod rational;
mod rectify;
mod roots;
mod rules;
mod waves;

use super::Subject;
use super::derivative::derivative;
use super::kernels::is_meromorphic;
use crate::expr::{Condition, Expr, Family, Function, Kind, Name, Property, Relation, cos, int, sign, sin, sqrt};
use crate::outcome::{Attempt, Gap, Outcome, Quantity, Remark};
use crate::simplify::shortest;
use rules::Integrator;

pub use path::Path;

pub struct Formal {
    pub expr: Expr,
    /// Whether it is continuous wherever the integrand is defined, by the way in which it was made.
    pub is_smooth: bool,
}

/// If a + b·cos u + c·sin u is a square, it is that of √(a + b)·cos(u/2) ± √(a − b)·sin(u/2).
fn half_angle_roots(square: &Expr) -> Vec<Expr> {
    let angle = |part: &Expr| part.argument_of(Function::Cos).or(part.argument_of(Function::Sin)).cloned();
    let Some(u) = square.subexpressions().iter().find_map(angle) else { return Vec::new() };
    let at_cosine = |value: i64| {
        sqrt(square.replace(&|part| (*part == cos(&u)).then(|| int(value)).or((*part == sin(&u)).then(|| int(0)))))
    };
    [1, -1].map(|side| at_cosine(1) * cos(&u / 2) + side * at_cosine(-1) * sin(&u / 2)).into()
}

/// Such as (−1)^(1/9), which may shorten a real constant but hides that it is real.
fn has_root_of_unity(expr: &Expr) -> bool {
    expr.contains(|part| matches!(part.kind(), Kind::Power(base, power) if base.is(-1) && power.as_number().is_some()))
}

impl Subject {
    fn on_real_line(&self) -> Self {
        Self { context: self.context.given(&self.variable().has(Property::Real)), ..self.clone() }
    }

    /// A formal antiderivative, along the real axis or in the plane.
    pub fn formal(&self, is_real: bool) -> Attempt<Option<Formal>> {
        let context = self.context.given(&self.domain);
        let integrator = Integrator { context: self.context.clone(), name: self.name.clone(), is_real, depth: 0 };
        let mut tried = Vec::new();
        for (opens_roots, is_shortened) in [(false, false), (true, false), (true, true)] {
            let integrand = if is_shortened { shortest(&self.expr, &context)? } else { self.expr.clone() };
            if is_shortened && is_meromorphic(&self.expr, &self.name) && integrand.size() >= self.expr.size() {
                break;
            }
            // Between its zeros, the sign of something real is a constant.
            let mut signs: Vec<(Name, Expr)> = Vec::new();
            let plain = if is_real { self.with_signs(&integrand, opens_roots)? } else { integrand };
            if tried.contains(&plain) {
                continue;
            }
            tried.push(plain.clone());
            for part in plain.subexpressions().into_iter().filter(|part| is_real && self.varies(part)) {
                if matches!(part.kind(), Kind::Call(function, _) if *function == Function::Sign || function.family() == Family::Step)
                {
                    signs.push((format!("#step{}", signs.len()).into(), part));
                }
            }
            let plain = plain.replace(&|part| {
                signs.iter().find(|(_, step)| step == part).map(|(name, _)| Expr::variable(name.clone()))
            });
            let Some(mut formal) = integrator.integrate(&plain)? else { continue };
            formal.is_smooth &= signs.is_empty() && is_meromorphic(&plain, &self.name);
            // The check is made with the steps as unknowns, and then on what was put for them.
            let Some(slope) = derivative(&formal.expr, &self.name, is_real) else { continue };
            let checked = self.context.given(&Condition::all([formal.expr.domain(), slope.domain(), plain.domain()]));
            let mut is_proved = checked.entails(&slope.equals(&plain))?.is_true();
            for argument in signs.iter().filter_map(|(_, step)| step.argument_of(Function::Sign)) {
                is_proved &= context.entails(&argument.has(Property::Real))?.is_true();
            }
            if is_proved {
                // A sign is its own inverse, but for the points at which it is zero.
                let expr = formal.expr.substitute(&signs).replace(&|part| {
                    let (base, power) = part.split_exponent();
                    power
                        .as_integer()
                        .filter(|_| !power.is(1) && base.argument_of(Function::Sign).is_some())
                        .map(|count| base.pow(i64::from(count.is_odd())))
                });
                return Ok(Some(Formal { expr, ..formal }));
            }
        }
        Ok(None)
    }

    /// Writes |u| as sign(u)·u, and if asked the root of a real square likewise.
    fn with_signs(&self, expr: &Expr, opens_roots: bool) -> Attempt<Expr> {
        let operands =
            expr.operands().map(|operand| self.with_signs(operand, opens_roots)).collect::<Result<_, _>>()?;
        let changed = expr.with_operands(operands);
        let (base, power) = expr.split_exponent();
        if opens_roots && self.varies(expr) && power.as_number().is_some_and(|power| *power.denom() == 2) {
            let context = self.context.given(&self.domain);
            for root in context
                .values(&sqrt(&base))?
                .into_iter()
                .filter(|root| self.varies(root))
                .take(1)
                .chain(half_angle_roots(&base))
            {
                if root != sqrt(&base)
                    && context.entails(&root.has(Property::Real).and(&root.pow(2).equals(&base)))?.is_true()
                {
                    return Ok((sign(&root) * root).pow(2 * power));
                }
            }
        }
        Ok(changed
            .argument_of(Function::Abs)
            .filter(|_| self.varies(expr))
            .map_or_else(|| changed.clone(), |u| sign(u) * u))
    }

    /// An antiderivative along the real axis that is continuous wherever the integrand is.
    pub fn antiderivative(&self) -> Attempt<Quantity> {
        let is_discrete = |atom: &&Condition| {
            matches!(
                atom,
                Condition::Compare(_, Relation::Equal, _)
                    | Condition::Is(_, Property::Integer | Property::Even | Property::Odd)
            )
        };
        let context = self.context.keeping(&self.name, |assumption| !assumption.atoms().iter().any(is_discrete));
        let real = Self { context, ..self.clone() }.on_real_line();
        let mut formal = real.formal(true)?.ok_or(Gap::NoMethod)?;
        let shorter = shortest(&formal.expr, &real.context)?;
        // A shorter form is the same function only where the first is defined.
        if (has_root_of_unity(&formal.expr) || !has_root_of_unity(&shorter))
            && (formal.is_smooth || real.context.given(&shorter.domain()).entails(&formal.expr.domain())?.is_true())
        {
            formal.expr = shorter;
        }
        let mut remarks = vec![Remark::Differentiated(formal.expr.clone())];
        let rectified = if formal.is_smooth {
            Some((formal.expr.clone(), Condition::TRUE))
        } else {
            real.repair(&formal.expr, &mut remarks)?
        };
        let (repaired, gaps) = rectified.ok_or(Gap::Jumps(formal.expr))?;
        let needs = repaired.domain().and(&gaps);
        let needs = needs.conjuncts().iter().filter(|need| !formal.is_smooth || !need.variables().contains(&self.name));
        let valid = real.context.describe(&self.domain.and(&Condition::all(needs.cloned())))?;
        let valid = self.variable().has(Property::Real).and(&valid);
        Ok(Quantity {
            outcome: Outcome::Function { expr: repaired, defined: valid.clone(), valid, is_analytic: false },
            remarks,
        })
    }
}
