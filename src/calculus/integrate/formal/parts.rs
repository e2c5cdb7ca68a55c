//! Integration by parts, and the polylogarithms to which it leads.

use super::{Found, Integrator};
use crate::algebra::{
    Fraction, FunctionField, Generators, PolynomialRing, PrincipalPart, partial_fractions, radical_roots,
};
use crate::base::Stop;
use crate::calculus::kernels::{in_one_exponential, is_rational, kernels, line, multiplied_out};
use crate::calculus::solve::{Naming, polynomial_roots};
use crate::expr::{Expr, Function, Name, Special, exp, factorial, int, log};
use crate::outcome::{Gap, Technique};
use rug::Integer;

/// Each power of a logarithm brings a term.
const HIGHEST_POWER: u32 = 30;

impl Integrator<'_> {
    /// Whether a part is a function that differentiation takes away or lowers.
    fn is_inverse(&self, part: &Expr) -> bool {
        let is_integral = matches!(
            part.function(),
            Some(
                Function::Erf
                    | Function::Erfc
                    | Function::Erfi
                    | Function::Si
                    | Function::Digamma
                    | Function::Polygamma
            )
        );
        self.varies(part) && (part.is_branch() || is_integral) && part.function() != Some(Function::LambertW)
    }

    /// ∫ v′·f = v·f − ∫ v·f′, for a power f of a logarithm or an inverse function, or of a constant plus one.
    pub(super) fn by_parts(&self, expr: &Expr) -> Found {
        for factor in expr.factors() {
            let (base, power) = factor.split_exponent();
            let own = kernels(&base, &self.name);
            let is_linear = matches!(&own[..], [only] if self.is_inverse(only) && kernels(&self.slope(&base)?, &self.name).iter().all(|kernel| kernel != only));
            let Some(other) = (is_linear && power.as_integer().is_some_and(Integer::is_positive))
                .then(|| self.integrate(&(expr / factor)))
                .transpose()?
                .flatten()
            else {
                continue;
            };
            // New inverse functions lead round in a circle, unless they are logarithms of lines beside a rational slope.
            let (slope, before) = (self.slope(factor)?, (expr / factor).subexpressions());
            let is_new = |part: &Expr| self.is_inverse(part) && !before.contains(part) && *part != own[0];
            let is_plain_log =
                |part: &Expr| part.argument_of(Function::Log).is_some_and(|u| line(u, &self.name).is_some());
            if other.contains(|part| is_new(part) && !(is_plain_log(part) && is_rational(&slope, &self.name)))
                && !power.is(1)
            {
                continue;
            }
            // What is a multiple of f itself is integrated at once.
            let (circular, other): (Vec<Expr>, Vec<Expr>) =
                multiplied_out(&other).terms().iter().cloned().partition(|term| !self.varies(&(term / &own[0])));
            let (multiple, other) = (Expr::sum(circular.iter().map(|term| term / &own[0])), Expr::sum(other));
            let direct = multiple * base.pow(&power + 1)
                / ((&power + 1) * self.context.collect(self.slope(&base)? / self.slope(&own[0])?)?);
            let other = self.context.collect(other)?;
            let (taken, left) = (direct + &other * factor, other * slope);
            self.note(Technique::Parts, &[expr, factor, &taken, &left]);
            if let Some(rest) = self.integrate(&left)? {
                return Ok(Some(taken - rest));
            }
        }
        Ok(None)
    }

    /// ∫ p·f = p·F − ∫ p′·F, for a polynomial p.
    pub(super) fn by_lowering_degree(&self, expr: &Expr) -> Found {
        let (polynomial, other) = expr.split_factors(|factor| is_rational(factor, &self.name) && factor.is_total());
        let Some(inner) =
            (self.varies(&polynomial) && self.varies(&other)).then(|| self.integrate(&other)).transpose()?.flatten()
        else {
            return Ok(None);
        };
        let (taken, left) = (&polynomial * &inner, multiplied_out(&(self.slope(&polynomial)? * &inner)));
        self.note(Technique::Parts, &[expr, &polynomial, &taken, &left]);
        Ok(self.integrate(&left)?.map(|rest| taken - rest))
    }

    /// A polynomial times a rational function of w = exp(λ·x) with simple poles. Each pole r gives Li₀(w/r) = w/(r − w), and
    /// each integration raises the order of that by one.
    pub(super) fn by_polylogarithms_of_exponential(&self, expr: &Expr) -> Found {
        let (polynomial, other) = expr.split_factors(|factor| is_rational(factor, &self.name) && factor.is_total());
        let (name, field) = (Name::from("#exponential"), FunctionField::new(&self.context.budget));
        let found = self.varies(&polynomial).then(|| {
            in_one_exponential(
                &other,
                &kernels(&other, &self.name),
                &self.name,
                &Expr::variable(name.clone()),
                &self.context,
            )
        });
        let Some((exponent, plain)) =
            found.transpose()?.flatten().filter(|(exponent, _)| line(exponent, &self.name).is_some())
        else {
            return Ok(None);
        };
        let (ring, slot, rate) = (PolynomialRing(&field), field.slot(&name)?, self.slope(&exponent)?);
        let (mut rest, mut terms) = (field.read(&plain)?, Vec::new());
        for PrincipalPart { factor, numerators } in
            partial_fractions(ring, &rest.clone(), slot)?.1.iter().filter(|part| !part.factor.coefficient(0).is_nil())
        {
            let [numerator] = &numerators[..] else { return Ok(None) };
            let mut at_zero = Fraction::number(0);
            for root in radical_roots(&ring.coefficients(factor)).ok_or(Gap::NoMethod)? {
                let point = field.read(&self.context.normal(&root)?)?;
                let weight = field
                    .divide(
                        &ring.at(numerator, &point)?,
                        &field.multiply(&point, &ring.at(&ring.derivative(factor)?, &point)?)?,
                    )?
                    .negated();
                let (u, mut slope) =
                    (self.context.collect(exp(&exponent) / field.write(&point))?, field.write(&weight) * &polynomial);
                for order in (1..).take_while(|order| *order <= i64::from(HIGHEST_POWER)) {
                    terms.push(&slope / &rate * if order == 1 { -log(1 - &u) } else { Special::Polylog.of(order, &u) });
                    slope = -self.slope(&slope)? / &rate;
                    if slope.is(0) {
                        break;
                    }
                }
                at_zero = field.add(&at_zero, &weight)?;
            }
            let w = Fraction::generator(slot);
            rest = field.add(
                &field.subtract(&rest, &field.divide(&ring.at(numerator, &w)?, &ring.at(factor, &w)?)?)?,
                &at_zero,
            )?;
        }
        let rest = (!terms.is_empty())
            .then(|| self.integrate(&(polynomial * field.write(&rest).at(&name, &exp(exponent)))))
            .transpose()?
            .flatten();
        Ok(rest
            .map(|rest| rest + Expr::sum(terms))
            .inspect(|found| self.note(Technique::SpecialIntegral, &[expr, found])))
    }

    /// log(u)ⁿ times a rational function, for a line u; and polylog(s, c·x)/x.
    pub(super) fn by_polylogarithms(&self, expr: &Expr) -> Found {
        let (x, (rational, other)) = (self.variable(), expr.split_factors(|factor| is_rational(factor, &self.name)));
        if let Some((Special::Polylog, order, u)) = other.as_special()
            && rational == x.recip()
            && !self.varies(&(u / &x))
        {
            return Ok(Some(Special::Polylog.of(order + 1, u)));
        }
        let (logarithm, power) = other.split_exponent();
        let count = power.as_integer().and_then(Integer::to_u32).filter(|count| *count <= HIGHEST_POWER);
        let (Some(u), Some(count)) =
            (logarithm.argument_of(Function::Log).filter(|u| line(u, &self.name).is_some()), count)
        else {
            return Ok(None);
        };
        let field = self.field();
        let ring = PolynomialRing(&field);
        let (mut terms, mut rest) = (Vec::new(), rational.clone());
        let antiderivative = self.integrate(&rational)?.ok_or(Gap::NoMethod)?;
        let logarithmic = Expr::sum(
            multiplied_out(&antiderivative).terms().iter().filter(|term| !is_rational(term, &self.name)).cloned(),
        );
        for part in partial_fractions(ring, &field.read(&self.slope(&logarithmic)?)?, field.slot(&self.name)?)?.1 {
            let (above, slope) = (part.numerators.first().ok_or(Gap::NoMethod)?, ring.derivative(&part.factor)?);
            for root in polynomial_roots(&ring.coefficients(&part.factor), &self.name, Naming::Eagerly, &self.context)?
                .ok_or(Gap::NoMethod)?
            {
                let (root, point) = (self.context.normal(&root)?, field.read(&root)?);
                let residue = field.write(&field.divide(&ring.at(above, &point)?, &ring.at(&slope, &point)?)?);
                let there = self.context.collect(u.at(&self.name, &root))?;
                let ratio = self.context.collect(u / &there);
                let term = |k: u32| {
                    Ok::<_, Stop>({
                        let own = if k == 0 {
                            -log(self.context.collect(1 - ratio.clone()?)?)
                        } else {
                            Special::Polylog.of(i64::from(k) + 1, ratio.clone()?)
                        };
                        -int(-1).pow(i64::from(k)) * factorial(count) / factorial(count - k)
                            * logarithm.pow(i64::from(count - k))
                            * own
                    })
                };
                terms.push(residue.expanded_product(&match () {
                    () if there.is(0) => logarithm.pow(&power + 1) / (&power + 1),
                    () if count == 1 && self.context.proves(&there.above(0))? => {
                        log(&there) * log(&x - root) - Special::Polylog.of(2, self.context.collect(1 - ratio.clone()?)?)
                    }
                    () => Expr::sum((0..=count).map(term).collect::<Result<Vec<_>, _>>()?),
                }));
            }
            rest = rest
                - field.write(
                    &field.divide(&ring.at(above, &field.read(&x)?)?, &ring.at(&part.factor, &field.read(&x)?)?)?,
                );
        }
        if terms.is_empty() {
            return Ok(None);
        }
        let rest = self.integrate(&(field.write(&field.read(&rest)?) * other))?;
        self.note(Technique::SpecialIntegral, &[expr, &Expr::sum(terms.clone())]);
        Ok(rest.map(|rest| rest + Expr::sum(terms)))
    }
}
