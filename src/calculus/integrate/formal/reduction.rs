//! A rational function times a function H whose logarithmic derivative is rational: a product of roots, powers and an
//! exponential. Hermite's reduction takes out all that is a rational multiple of H (Bostan, Chen, Chyzak, Li and Xin, 2013).

use super::waves::Angles;
use super::{Found, Integrator, Search};
use crate::algebra::{
    DensePolynomial, Fraction, Generators, PolynomialRing, PrincipalPart, combination, coprime_factors,
    partial_fractions, plain_parts,
};
use crate::base::{Ceiling, Stop};
use crate::calculus::Subject;
use crate::calculus::kernels::{by_whole_exponent, is_rational, kernels, line, multiplied_out};
use crate::calculus::solve::{Naming, polynomial_roots};
use crate::expr::{Expr, Family, Function, Kind, cos, cosh, exp, i, int, log, pi, sin, sinh, sqrt};
use crate::kernel::Polynomial;
use crate::outcome::{Attempt, Gap, Technique};
use std::collections::BTreeMap;

/// The linear system has as many unknowns as the degrees add up to.
const MOST_UNKNOWNS: usize = 300;

/// H, with each exponent of a factor that is not whole between 0 and 1.
pub struct Hyperexponential {
    pub value: Expr,
    /// Each factor of which it is a power, with the exponent.
    pub powers: Vec<(Expr, Expr)>,
    /// The derivative of the exponent of its exponential.
    pub rate: Expr,
}

impl Integrator<'_> {
    /// A product as a rational function times such an H.
    fn normalised(&self, product: &Expr) -> Attempt<Option<(Expr, Hyperexponential)>> {
        let field = self.field();
        let (ring, slot) = (PolynomialRing(&field), field.slot(&self.name)?);
        let logarithmic = field.read(&self.logarithmic_slope(product)?)?;
        if field.has_kernel(&logarithmic, |kernel| kernel.as_variable().is_none() && self.varies(kernel)) {
            return Ok(None);
        }
        let (mut whole, mut powers, mut rate) = (int(1), Vec::new(), logarithmic.clone());
        for PrincipalPart { factor, numerators } in partial_fractions(ring, &logarithmic, slot)?.1 {
            let [exponent, rest] = ring.divide(&numerators[0], &ring.derivative(&factor)?)?;
            let (base, exponent) = (
                field.write_polynomial(&ring.at(&factor, &Fraction::generator(slot))?.numerator),
                field.write(&exponent.coefficient(0)),
            );

            if rest.is_zero() {
                let floor = exponent
                    .terms()
                    .last()
                    .and_then(Expr::as_number)
                    .map_or(int(0), |number| Expr::number(number.clone().floor()));
                rate = field.subtract(&rate, &field.read(&(&exponent * self.slope(&base)? / &base))?)?;
                whole = whole * base.pow(&floor);
                powers.extend(Some((base, exponent - floor)).filter(|(_, exponent)| !exponent.is(0)));
            }
        }
        // Where the given roots differ from H by a constant, they are kept, so that they are known to be principal.
        let fractional = |factor: &Expr| match factor.split_exponent() {
            (base, power) if factor.is_root() => {
                power.as_number().map_or(factor.clone(), |power| base.pow(power.clone().rem_floor()))
            }
            _ => factor.clone(),
        };
        let own = product / Expr::product(product.factors().iter().map(fractional));
        if self.as_rational(&(&own / &whole))?.is_some_and(|quotient| !self.varies(&quotient)) {
            whole = own;
        }
        Ok(Some((whole.clone(), Hyperexponential { value: product / whole, powers, rate: field.write(&rate) })))
    }

    fn logarithmic_slope(&self, product: &Expr) -> Attempt<Expr> {
        Ok(match product.kind() {
            Kind::Product(factors) => {
                Expr::sum(factors.iter().map(|factor| self.logarithmic_slope(factor)).collect::<Attempt<Vec<_>>>()?)
            }
            Kind::Power(base, power) if !self.varies(power) => power * self.logarithmic_slope(base)?,
            _ => self.slope(product)? / product,
        })
    }

    /// The integrand as Σ rational·product, with no root below the line in a sum.
    fn by_products(&self, expr: &Expr) -> Attempt<Option<Vec<(Expr, Expr)>>> {
        let is_factor = |kernel: &Expr| kernel.as_variable().is_none() && self.varies(kernel);
        let is_fit = |kernel: &Expr| !is_factor(kernel) || kernel.is_root() || kernel.function() == Some(Function::Exp);
        if !kernels(expr, &self.name).iter().all(is_fit) {
            return Ok(None);
        }
        // The root of a line in a divisor is better taken as the variable than cleared away.
        let is_of_line = |term: &Expr| {
            term.factors()
                .iter()
                .any(|own| own.is_root() && self.varies(own) && line(&own.split_exponent().0, &self.name).is_some())
        };
        let roots = kernels(expr, &self.name).iter().filter(|kernel| kernel.is_root()).count();
        if roots == 1
            && expr.domain().sides().iter().any(|side| side.terms().len() > 1 && side.terms().iter().any(is_of_line))
        {
            return Ok(None);
        }
        let (sums, product) =
            expr.split_factors(|factor| !factor.is_root() && factor.split_exponent().0.function().is_none());
        let field = self.field();
        field.expect_roots(&sums)?;
        let value = field.read(&sums)?;
        let (below, rest) = field
            .write_factored(&value.denominator.clone().into())?
            .split_factors(|factor| !is_rational(factor, &self.name));
        if below.factors().iter().any(|factor| factor.split_exponent().0.terms().len() > 1 && !factor.is_root()) {
            return Ok(None);
        }
        let groups = field.by_monomials(&value.numerator.into(), is_factor)?.into_iter();
        Ok(Some(
            groups
                .map(|(coefficient, monomial)| (field.write(&coefficient) / &rest, monomial * &product / &below))
                .collect(),
        ))
    }

    pub(super) fn by_reduction(&self, expr: &Expr) -> Found {
        let (Some(groups), mut terms) = (self.by_products(expr)?, Vec::new()) else { return Ok(None) };
        for (rational, product) in groups {
            let (product, more) = product.split_factors(|factor| !is_rational(factor, &self.name));
            let Some(found) = self.reduce(&(rational * more), &product)? else { return Ok(None) };
            terms.push(found);
        }
        Ok(Some(Expr::sum(terms)))
    }

    /// The integral of a rational function times a product.
    pub(super) fn reduce(&self, rational: &Expr, product: &Expr) -> Found {
        let Some((whole, factor)) = self.normalised(product)? else { return Ok(None) };
        if factor.powers.is_empty() && factor.rate.is(0) {
            // It is constant between its jumps.
            return Ok(self.integrate(&(rational * whole))?.map(|found| found.expanded_product(&factor.value)));
        }
        let [exact, rest] = self.exact_part(&(rational * whole), &factor)?;
        let exact = exact * &factor.value;
        if self.context.explains && !exact.is(0) {
            let (given, is_by_parts) = (
                rational * product,
                factor.powers.is_empty() && rational.is_total() && !self.varies(&factor.rate) && self.varies(rational),
            );
            match rest.is(0) {
                true => self.note(
                    if is_by_parts { Technique::RepeatedParts } else { Technique::ExactReduction },
                    &[&given, &exact],
                ),
                false => self.note(Technique::Reduction, &[&given, &exact, &(&rest * &factor.value)]),
            }
        }
        let rest = match () {
            () if rest.is(0) => Some(int(0)),
            () if factor.rate.is(0) => self.algebraic(&rest, &factor)?,
            () if factor.powers.is_empty() => self.by_special_functions(&rest, &factor)?,
            () => None,
        }
        .map_or_else(
            || if exact.is(0) { Ok(None) } else { self.integrate(&(rest * &factor.value)) },
            |found| Ok(Some(found)),
        )?;
        Ok(rest.map(|rest| exact + rest))
    }

    /// Rational a and r with f·H = (a·H)′ + r·H, where r has simple poles and the least degree.
    pub(super) fn exact_part(&self, rational: &Expr, factor: &Hyperexponential) -> Attempt<[Expr; 2]> {
        let field = self.field();
        let (ring, slot) = (PolynomialRing(&field), field.slot(&self.name)?);
        let own = |(base, exponent): &(Expr, Expr)| Ok(exponent * self.slope(base)? / base);
        let logarithmic =
            field.read(&(Expr::sum(factor.powers.iter().map(own).collect::<Attempt<Vec<_>>>()?) + &factor.rate))?;
        let (weight, whole) = (Fraction::from(logarithmic.denominator.clone()), |own: &DensePolynomial| {
            ring.at(own, &Fraction::generator(slot))
        });
        let target = field.multiply(&field.read(rational)?, &weight)?;
        let (mut poles, mut simple) = (Fraction::number(1), Fraction::number(1));
        for (base, count) in coprime_factors(ring, &(&target.denominator * &weight.numerator), slot)? {
            let mut shared = 0;
            let mut rest = DensePolynomial::of(&weight.numerator, slot)?;
            while let Some([quotient, _]) =
                Some(ring.divide(&rest, &base)?).filter(|[_, remainder]| remainder.is_zero())
            {
                (rest, shared) = (quotient, shared + 1);
            }
            let base = Fraction::from(whole(&base)?.numerator);
            poles = field.multiply(&poles, &field.raise(&base, &(count - shared.max(1)).into())?)?;
            simple = if shared == 0 { field.multiply(&simple, &base)? } else { simple };
        }
        let degree =
            |value: &Fraction| i64::from(value.numerator.degree(slot)) - i64::from(value.denominator.degree(slot));
        let gain = i64::from(logarithmic.numerator.degree(slot)).max(degree(&weight) - 1);
        let counts = [degree(&poles) + (degree(&target) - gain + 1).max(0), degree(&simple) + gain]
            .map(|count| count.max(0) as usize);
        if counts[0] + counts[1] > MOST_UNKNOWNS {
            return Err(Stop::Size(Ceiling::Degree).into());
        }
        // Everything is multiplied by poles·simple, so that the columns are polynomials.
        let (common, poles_slope) =
            (field.multiply(&poles, &simple)?, Fraction::from(poles.numerator.derivative(slot)));
        let drift = field.multiply(
            &field.multiply(&weight, &simple)?,
            &field.subtract(&logarithmic, &field.divide(&poles_slope, &poles)?)?,
        )?;
        let (stretch, mut columns) = (field.multiply(&weight, &simple)?, Vec::new());
        let power = |k: usize| Fraction::from(Polynomial::variable(slot).pow(k as u32));
        for k in 0..counts[0] {
            let lower = field.scale(&field.multiply(&stretch, &power(k.saturating_sub(1)))?, k as u32)?;
            columns.push(field.add(&lower, &field.multiply(&drift, &power(k))?)?);
        }
        for k in 0..counts[1] {
            columns.push(field.multiply(&poles, &power(k))?);
        }
        let solution = combination(&field, &columns, &field.multiply(&target, &common)?, &|own| own == slot)?
            .ok_or(Gap::NoMethod)?;
        let (first, second) = solution.split_at(counts[0]);
        let written = |part: &[Fraction], below: &Fraction| {
            field.write_factored(&field.divide(&whole(&DensePolynomial::new(part.to_vec()))?, below)?)
        };

        Ok([written(first, &poles)?, written(second, &stretch)?])
    }

    /// What is left beside an exponential: simple poles give ei if its exponent is linear, and a constant gives erf if that
    /// is quadratic.
    fn by_special_functions(&self, rest: &Expr, factor: &Hyperexponential) -> Found {
        let (x, Some([start, slope])) = (self.variable(), line(&factor.rate, &self.name)) else { return Ok(None) };
        let at = |point: &Expr| self.context.normal(&factor.value.at(&self.name, point));
        if factor
            .value
            .factors()
            .iter()
            .any(|own| own.split_exponent().0.function() != Some(Function::Exp) && self.varies(&own.split_exponent().0))
        {
            return Ok(None);
        }
        let found = if slope.is(0) {
            let field = self.field();
            let (ring, mut terms) = (PolynomialRing(&field), Vec::new());
            for PrincipalPart { factor, numerators } in
                partial_fractions(ring, &field.read(rest)?, field.slot(&self.name)?)?.1
            {
                for root in polynomial_roots(&ring.coefficients(&factor), &self.name, Naming::Eagerly, &self.context)?
                    .ok_or(Gap::NoMethod)?
                {
                    let (root, point) = (self.context.normal(&root)?, field.read(&root)?);
                    let residue = field
                        .divide(&ring.at(&numerators[0], &point)?, &ring.at(&ring.derivative(&factor)?, &point)?)?;
                    terms.push(
                        field.write(&residue) * at(&root)? * Function::Ei.of(multiplied_out(&(&start * (&x - root)))),
                    );
                }
            }
            Expr::sum(terms)
        } else if self.varies(rest) {
            return Ok(None);
        } else {
            let (centre, is_bell) = (-start / &slope, self.looks_negative(&slope)? || slope.factors().contains(&i()));
            let (root, function) = if is_bell {
                (self.some_root(&(-slope / 2), 2)?, Function::Erf)
            } else {
                (self.some_root(&(slope / 2), 2)?, Function::Erfi)
            };
            rest * at(&centre)? * sqrt(pi()) / (2 * &root) * function.of(self.context.collect(root * (x - centre))?)
        };
        self.note(Technique::SpecialIntegral, &[&(rest * &factor.value), &found]);
        Ok(Some(found))
    }

    /// Sums of rational functions times exponentials, sines and cosines. The exponentials are joined to waves again.
    pub(super) fn by_exponents(&self, expr: &Expr) -> Found {
        let own = kernels(expr, &self.name);
        let has_wave = own.iter().any(|kernel| kernel.family().is_some_and(Family::is_wave));
        let is_one_wave = own.iter().all(|kernel| kernel.family().is_some_and(Family::is_wave))
            && own.iter().flat_map(Expr::operands).all(|angle| line(angle, &self.name).is_some())
            && Angles::of(expr, &self.name).is_one_angle(expr);
        if is_one_wave
            || !own
                .iter()
                .all(|kernel| kernel.as_variable().is_some() || kernel.wave_exponent().is_some() || kernel.is_root())
        {
            return Ok(None);
        }
        let groups = by_whole_exponent(expr, &self.name, &self.context.budget)?;
        if groups.iter().all(|(_, exponent)| exponent.is(0))
            || !groups.iter().all(|(amplitude, _)| is_rational(amplitude, &self.name))
        {
            return Ok(None);
        }
        let mut terms = Vec::new();
        for (amplitude, exponent) in &groups {
            let found = if self.varies(exponent) {
                self.reduce(amplitude, &exp(exponent))?
            } else {
                self.integrate(&(amplitude * exp(exponent)))?
            };
            let Some(found) = found else { return Ok(None) };
            terms.push(found);
        }
        // A power with a constant base keeps its form.
        let bases: Vec<Expr> =
            own.iter().filter(|kernel| kernel.is_root()).map(|kernel| kernel.split_exponent().0).collect();
        let sum = Expr::sum(terms).map_parts(&mut |part| match part.argument_of(Function::Exp).map(multiplied_out) {
            Some(exponent) if !bases.is_empty() => Expr::product(exponent.terms().iter().map(|term| {
                bases
                    .iter()
                    .find(|base| term.factors().contains(&log(*base)))
                    .map_or_else(|| exp(term), |base| base.pow(term / log(base)))
            })),
            _ => part,
        });
        if !has_wave {
            return Ok(Some(sum));
        }
        let is_hyperbolic =
            own.iter().all(|kernel| kernel.as_variable().is_some() || kernel.family() == Some(Family::Hyperbolic));
        let oriented = |angle: Expr| {
            if angle.terms().iter().find(|term| self.varies(term)).unwrap_or(&angle.terms()[0]).has_minus_sign() {
                (-angle, -1)
            } else {
                (angle, 1)
            }
        };
        let real = sum.map_parts(&mut |part| {
            let Some(argument) = part.argument_of(Function::Exp).or(part.argument_of(Function::Ei)) else {
                return part;
            };
            let [growth, angle] = plain_parts(&multiplied_out(argument), &|_| true);
            let ((angle, side), (height, sign)) = (oriented(angle), oriented(growth.clone()));
            match part.function() {
                Some(Function::Ei) if growth.is(0) => Function::Ci.of(&angle) + side * i() * Function::Si.of(angle),
                Some(Function::Exp) if !angle.is(0) => exp(growth) * (cos(&angle) + side * i() * sin(angle)),
                Some(Function::Exp) if is_hyperbolic => cosh(&height) + sign * sinh(height),
                _ => part,
            }
        });
        let field = self.field();
        let terms = multiplied_out(&real)
            .terms()
            .iter()
            .map(|term| term.split_factors(|factor| factor.contains(|part| part.function().is_some())))
            .collect::<Vec<_>>();
        let mut joined: BTreeMap<Expr, Vec<Fraction>> = BTreeMap::new();
        terms.into_iter().try_for_each(|(wave, coefficient)| {
            field.read(&coefficient).map(|own| joined.entry(wave).or_default().push(own))
        })?;
        let found = Expr::sum(
            joined
                .into_iter()
                .map(|(wave, all)| Ok(field.write_factored(&field.total(&all)?)? * wave))
                .collect::<Attempt<Vec<_>>>()?,
        );
        self.note(Technique::Exponentials, &[expr, &found]);
        Ok(Some(found))
    }
}

/// Whether it is proved that no antiderivative is elementary: by Liouville's theorem for a rational function times an
/// exponential, and by Chebyshev's for a binomial.
pub fn is_nonelementary(subject: &Subject) -> Attempt<bool> {
    let (search, name) = (Search::default(), &subject.name);
    let integrator = Integrator {
        context: subject.context.without(name),
        name: name.clone(),
        is_principal: true,
        depth: 0,
        substitutions: 0,
        search: &search,
    };
    let is_plain = |part: &Expr| {
        part.function().is_none_or(|function| function == Function::Exp && subject.varies(part))
            && (!part.is_root() || subject.varies(part))
    };
    let (product, rational) = subject.expr.split_factors(|factor| !is_rational(factor, name));
    if subject.expr.variables().len() > 1 || subject.expr.contains(|part| !is_plain(part)) {
        return Ok(false);
    }
    let Some((whole, factor)) = integrator.normalised(&product)? else { return Ok(false) };
    if factor.powers.is_empty() {
        return Ok(!factor.rate.is(0) && !integrator.exact_part(&(rational * whole), &factor)?[1].is(0));
    }
    // xᵐ·(a + b·xⁿ)ᵖ needs p, (m + 1)/n or their sum to be whole.
    let (power, binomial) =
        subject.expr.split_coefficient().1.split_factors(|own| own.split_exponent().0 == subject.variable());
    let ((base, p), m) = (binomial.split_exponent(), if power.is(1) { int(0) } else { power.split_exponent().1 });
    let [term, constant] = base.terms() else { return Ok(false) };
    let (x, n) = term.split_coefficient().1.split_exponent();
    let is_fraction = |value: &Expr| value.as_number().is_some_and(|number| !number.is_integer());
    Ok(x == subject.variable()
        && constant.as_number().is_some()
        && [(&m + 1) / &n, (m + 1) / n + &p, p].iter().all(is_fraction))
}
