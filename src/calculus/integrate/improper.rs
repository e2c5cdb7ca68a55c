//! The classical improper integrals that residues give: Fourier's and the keyhole.

use std::collections::BTreeMap;

use rug::Integer;

use super::rules::Integrator;
use crate::base::Truth;
use crate::calculus::Subject;
use crate::calculus::kernels::{line, read_fraction, roots_of};
use crate::calculus::series::Expander;
use crate::expr::*;
use crate::outcome::{Attempt, ContourKind, End, Quantity, Remark};

/// A rational function, as far as its residues are concerned.
struct RationalFunction {
    poles: Vec<Expr>,
    /// The degree of the denominator less that of the numerator.
    decay: i64,
}

impl Subject {
    pub fn by_residues(&self, low: &End, high: &End) -> Attempt<Option<Quantity>> {
        let (x, free) = (self.variable(), self.anywhere());
        match (low, high) {
            (End::MinusInfinity, End::Infinity) => free.fourier(),
            (End::At(start), End::Infinity) if start.is(0) => {
                if let Some(answer) = free.keyhole()? {
                    return Ok(Some(answer));
                }
                let is_even = self.expr.contains(|part| matches!(part.kind(), Kind::Call(..)))
                    && free
                        .on_real_line()
                        .context
                        .given(&self.domain)
                        .entails(&self.expr.at(&self.name, &-x).equals(&self.expr))?
                        .is_true();
                let whole = if is_even { free.fourier()? } else { None };
                Ok(whole.and_then(|whole| Some(Quantity::of(whole.outcome.value()? / 2, whole.remarks))))
            }
            _ => Ok(None),
        }
    }

    fn as_rational(&self, expr: &Expr) -> Attempt<Option<RationalFunction>> {
        let Some((above, factors)) = read_fraction(&self.context, expr, &self.name)? else { return Ok(None) };
        let (mut poles, mut decay) = (Vec::new(), -(above.degree() as i64));
        for (factor, count) in factors {
            let Some(roots) = roots_of(&self.context, &factor)? else { return Ok(None) };
            poles.extend(roots);
            decay += factor.degree() as i64 * i64::from(count);
        }
        for (place, pole) in poles.iter().enumerate() {
            for other in &poles[..place] {
                if self.context.is_zero(&(pole - other))? != Truth::False {
                    return Ok(None);
                }
            }
        }
        Ok(Some(RationalFunction { poles, decay }))
    }

    fn add_residue(&self, expr: &Expr, pole: &Expr, remarks: &mut Vec<Remark>) -> Attempt<Option<Expr>> {
        let series = self
            .context
            .optional(Expander::along(&self.context, &self.name, Some(pole), &int(1)).series(expr, (-1, 2)))?;
        let Some(residue) = series.map(|series| self.context.normal(&series.coefficient(-1))).transpose()? else {
            return Ok(None);
        };
        remarks.push(Remark::ResidueOf { expr: expr.clone(), point: pole.clone(), residue: residue.clone() });
        Ok(Some(residue))
    }

    /// Sums of R(x)·exp(i·λ·x). The whole has no real pole, so the path may dip below those of its terms.
    fn fourier(&self) -> Attempt<Option<Quantity>> {
        let is_wave = |part: &Expr| {
            self.varies(part) && matches!(part.kind(), Kind::Call(Function::Sin | Function::Cos | Function::Exp, _))
        };
        if !self.expr.contains(is_wave) {
            return Ok(None);
        }
        let integrator =
            Integrator { context: self.context.clone(), name: self.name.clone(), is_real: false, depth: 0 };
        let mut groups: BTreeMap<Expr, Vec<Expr>> = BTreeMap::new();
        for term in integrator.exponential_terms(&self.expr)? {
            let exponent = |factor: &Expr| {
                let (base, count) = factor.split_exponent();
                Some(base.argument_of(Function::Exp).filter(|_| count.as_integer().is_some())? * count)
            };
            let (waves, rest) = term.split_factors(|factor| self.varies(factor) && exponent(factor).is_some());
            let Some([start, rate]) = line(&Expr::sum(waves.factors().iter().filter_map(exponent)), &self.name) else {
                return Ok(None);
            };
            groups.entry(rate / i()).or_default().push(rest * exp(start));
        }
        let (mut terms, mut remarks) = (Vec::new(), Vec::new());
        for (frequency, parts) in groups {
            let amplitude = Expr::sum(parts);
            let Some(rational) =
                self.as_rational(&amplitude)?.filter(|own| own.decay >= if frequency.is(0) { 2 } else { 1 })
            else {
                return Ok(None);
            };
            let closes_above = match () {
                () if frequency.is(0) || self.context.entails(&frequency.above(0))?.is_true() => true,
                () if self.context.entails(&frequency.below(0))?.is_true() => false,
                () => return Ok(None),
            };
            for pole in &rational.poles {
                let is_below = self.context.ask(&im(pole).below(0))?;
                let is_clear = self.context.decide(&pole.has(Property::Real))?.is_false() || {
                    let first = self.context.optional(
                        Expander::along(&self.context, &self.name, Some(pole), &int(1)).first_term(&self.expr),
                    )?;
                    first.flatten().is_some_and(|(order, _)| order >= 0)
                };
                if !is_clear {
                    return Ok(None);
                }
                if is_below != closes_above {
                    let Some(residue) =
                        self.add_residue(&(&amplitude * exp(i() * &frequency * self.variable())), pole, &mut remarks)?
                    else {
                        return Ok(None);
                    };
                    terms.push(two_pi_i() * residue * if closes_above { 1 } else { -1 });
                }
            }
        }
        remarks.insert(0, Remark::Contour(ContourKind::HalfPlanes));
        Ok(Some(Quantity::of(Expr::sum(terms), remarks)))
    }

    /// ∫ xᵃ·R = −π/sin(π·a)·Σ Res (−z)ᵃ·R(z), over the poles other than zero. Each derivative in a brings a log x.
    fn keyhole(&self) -> Attempt<Option<Quantity>> {
        let x = self.variable();
        let (mut power, mut logarithms, mut rest) = (int(0), 0, Vec::new());
        for factor in self.expr.factors() {
            match factor.split_exponent() {
                (base, own) if base == x && own.as_integer().is_none() && !self.varies(&own) => power = own,
                (base, own) if base == log(&x) && own.as_integer().is_some_and(|count| (1..=8).contains(count)) => {
                    logarithms = own.as_integer().and_then(|count| count.to_u32()).unwrap_or(0)
                }
                _ => rest.push(factor.clone()),
            }
        }
        let rest = Expr::product(rest);
        let Some(rational) = self.as_rational(&rest)?.filter(|_| !power.is(0) || logarithms > 0) else {
            return Ok(None);
        };
        let Some((lowest, _)) = self
            .context
            .optional(Expander::along(&self.context, &self.name, Some(&int(0)), &int(1)).first_term(&rest))?
            .flatten()
        else {
            return Ok(None);
        };
        if !self.context.entails(&(&power + lowest).above(-1).and(&power.below(rational.decay - 1)))?.is_true() {
            return Ok(None);
        }
        let (name, angle) = (Name::from("#power"), Expr::variable("#angle"));
        let a = Expr::variable(name.clone());
        let kernel = -pi() * exp((&a - &power) * &angle) / sin(pi() * a);
        let Some(series) = self
            .context
            .optional(Expander::along(&self.context, &name, Some(&power), &int(1)).series(&kernel, logarithms + 1))?
        else {
            return Ok(None);
        };
        let factorial = Expr::number(Integer::from(Integer::factorial(logarithms)));
        let integrand =
            series.coefficient(logarithms).at(&"#angle".into(), &log(-&x)) * factorial * (-&x).pow(power) * rest;
        let (mut terms, mut remarks) = (Vec::new(), vec![Remark::Contour(ContourKind::Keyhole)]);
        for pole in rational.poles.iter().filter(|pole| !pole.is(0)) {
            let is_clear = self.context.entails(&!pole.compare(Relation::AtLeast, 0))?.is_true();
            let Some(residue) =
                is_clear.then(|| self.add_residue(&integrand, pole, &mut remarks)).transpose()?.flatten()
            else {
                return Ok(None);
            };
            terms.push(residue);
        }
        Ok(Some(Quantity::of(Expr::sum(terms), remarks)))
    }
}
