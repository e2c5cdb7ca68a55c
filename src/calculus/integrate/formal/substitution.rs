//! Changes of the variable.

use super::waves::Angles;
use super::{Found, Integrator, hyperbolic_as_exponential};
use crate::algebra::{Fraction, PolynomialRing, coefficients_in, collected};
use crate::base::Stop;
use crate::calculus::integrate::Pairs;
use crate::calculus::kernels::{in_one_exponential, in_one_power, is_rational, kernels, line, multiplied_out};
use crate::expr::{
    Expr, Family, Function, Kind, Name, common_measure, cos, cosh, exp, int, log, ratio, sin, sinh, sqrt, tan,
};
use crate::normal::factored;
use crate::outcome::{Attempt, Gap, Technique};
use rug::Rational;

impl Integrator<'_> {
    /// Integrates a function of a new variable, and puts back what that stands for.
    fn in_terms_of(&self, old: &Expr, meaning: &Expr, integrand: &Expr, back: &dyn Fn(&Expr) -> Option<Expr>) -> Found {
        let put_back = |found: Expr| {
            found.replace(&|part| back(part).or_else(|| (*part == self.variable()).then(|| meaning.clone())))
        };
        Ok(self.substituting(meaning, old, integrand).integrate(integrand)?.map(put_back))
    }

    /// The line c + d·x, other than x itself, in which alone the variable occurs.
    pub(super) fn by_linear_substitution(&self, expr: &Expr) -> Found {
        let Some((u, plain)) = in_one_line(expr, &self.name) else { return Ok(None) };
        self.in_terms_of(expr, &u, &(plain / self.slope(&u)?), &|_| None)
    }

    /// A polynomial times a power of a line is a sum of powers of that line.
    pub(super) fn in_powers_of_line(&self, expr: &Expr) -> Found {
        let (root, polynomial) = expr.split_factors(Expr::is_root);
        let ((base, power), field) = (root.split_exponent(), self.field());
        let Some([start, slope]) = line(&base, &self.name).filter(|[_, slope]| !slope.is(0) && !self.varies(&power))
        else {
            return Ok(None);
        };
        let moved = PolynomialRing(&field)
            .read(&polynomial.at(&self.name, &((self.variable() - start) / &slope)), &self.name)?;
        let term = |(own, degree): (&Fraction, i64)| {
            Ok(field.write_factored(own)? * base.pow(&power + degree) / (&slope * (&power + degree)))
        };
        let terms = moved.map(|moved| {
            moved.0.iter().zip(1..).filter(|(own, _)| !own.is_nil()).map(term).collect::<Attempt<Vec<_>>>()
        });
        Ok(terms.transpose()?.map(Expr::sum).inspect(|found| self.note(Technique::PowerIntegral, &[expr, found])))
    }

    /// The mean of the zeros of a radicand becomes the origin, where that may show a symmetry.
    pub(super) fn by_centring(&self, expr: &Expr) -> Found {
        let (x, roots) = (self.variable(), kernels(expr, &self.name));
        let Some((base, _)) = roots.iter().find(|kernel| kernel.is_root()).map(Expr::split_exponent) else {
            return Ok(None);
        };
        let all = coefficients_in(&base, &self.name, &self.context.budget)?.unwrap_or_default();
        let [_, _, .., next, lead] = &all[..] else { return Ok(None) };
        let shift = self.context.collect(next / (lead * (all.len() as i64 - 1)))?;
        if shift.is(0) {
            return Ok(None);
        }
        let centred = collected(&base.at(&self.name, &(&x - &shift)), &self.context.budget)?;
        let moved =
            expr.replace(&|part| (*part == base).then(|| centred.clone()).or((*part == x).then(|| &x - &shift)));
        self.in_terms_of(expr, &(&x + &shift), &moved, &|part| (*part == centred).then(|| base.clone()))
    }

    /// f(u)·u′, for a part u of the integrand.
    pub(super) fn substitute(&self, expr: &Expr, u: &Expr) -> Found {
        let (slope, symbol, (base, power)) = (self.slope(u)?, Expr::variable("#inner"), u.split_exponent());
        if slope.is(0) {
            return Ok(None);
        }
        let replace = |whole: &Expr| {
            whole.replace(&|part| match part.split_exponent() {
                _ if part == u => Some(symbol.clone()),
                (own, theirs) if own == base && !power.is(1) => collected(&(theirs / &power), &self.context.budget)
                    .ok()
                    .filter(|count| count.as_integer().is_some())
                    .map(|count| symbol.pow(count)),
                _ => None,
            })
        };
        // The radicand is a power of its root.
        let replace = |whole: &Expr| match u.is_root()
            && base.terms().len() > 1
            && base.terms().iter().filter(|term| self.varies(term)).count() == 1
        {
            true => {
                let (term, constant): (Vec<Expr>, Vec<Expr>) =
                    base.terms().iter().cloned().partition(|term| self.varies(term));
                let (own, scale) = term[0].split_factors(|factor| self.varies(factor));
                replace(whole).replace(&|part| {
                    (*part == own && own != self.variable())
                        .then(|| (symbol.pow(power.recip()) - Expr::sum(constant.clone())) / &scale)
                })
            }
            false => replace(whole),
        };
        let mut outer = replace(&(expr / &slope));
        if self.varies(&outer) {
            // The factors that are functions of u need not be multiplied out.
            let (rest, known) = replace(expr).split_factors(|factor| self.varies(factor));
            let own = kernels(&slope, &self.name);
            let is_shared = |kernel: &Expr| {
                own.contains(kernel)
                    || kernel.as_variable().is_some()
                    || own.iter().any(|other| other.split_exponent().0 == kernel.split_exponent().0)
            };
            if !kernels(&rest, &self.name).iter().all(is_shared) {
                return Ok(None);
            }
            let quotient = factored(&(&rest / replace(&slope)), &self.context.budget)?;
            outer = known
                * if self.varies(&quotient) {
                    replace(&factored(&(rest.at(&"#inner".into(), u) / &slope), &self.context.budget)?)
                } else {
                    quotient
                };
        }
        if self.varies(&outer) {
            Ok(None)
        } else {
            self.in_terms_of(expr, u, &outer.at(&"#inner".into(), &self.variable()), &|_| None)
        }
    }

    pub(super) fn by_inner_derivative(&self, expr: &Expr) -> Found {
        let is_inner = |part: &Expr| {
            self.varies(part)
                && part != expr
                && line(part, &self.name).is_none()
                && !part.split_exponent().1.has_minus_sign()
        };
        let mut inner: Vec<Expr> = expr.subexpressions().into_iter().filter(is_inner).collect();
        inner.sort_by_key(|part| std::cmp::Reverse(part.size()));
        // Algebraic and trigonometric integrands have methods of their own, which give shorter results.
        let is_algebraic = |part: &Expr| {
            !part
                .contains(|own| own.function().is_some_and(|function| !function.family().is_wave()) && self.varies(own))
        };
        let has_nested = expr.contains(|part| {
            part.is_root() && part.split_exponent().0.contains(|own| own.is_root() && self.varies(own))
        });
        let is_in_divisor = |u: &Expr| {
            u.is_root()
                && u.split_exponent().0.terms().len() > 1
                && expr.domain().sides().iter().any(|side| side.terms().len() > 1 && side.terms().contains(u))
        };
        for u in inner.iter().filter(|u| {
            has_nested
                || is_in_divisor(u)
                || !is_algebraic(expr)
                || expr.contains(|part| part.function().is_some() && part.operands().any(|own| own == *u))
        }) {
            if let Some(found) = self.context.optional(self.substitute(expr, u))?.flatten() {
                return Ok(Some(found));
            }
        }
        self.by_power_substitution(expr)
    }

    /// u = xᵏ, where x times the integrand has only whole powers of that.
    pub(super) fn by_power_substitution(&self, expr: &Expr) -> Found {
        let x = self.variable();
        let Some((unit, plain)) =
            in_one_power(&[expr * &x], &self.name, &self.context.budget).filter(|(unit, _)| !unit.is(1))
        else {
            return Ok(None);
        };
        self.in_terms_of(expr, &x.pow(&unit), &(&plain[0] / (unit * x)), &|_| None)
    }

    /// The variable as a function of a part of the integrand, with what else that part settles.
    fn inverse_of(&self, u: &Expr) -> Attempt<Option<(Expr, Pairs)>> {
        let (t, inner) = (self.variable(), u.operands().next().ok_or(Gap::NoMethod)?);
        let (value, known) = match (u.function(), u.split_exponent().1.as_number()) {
            (None, Some(power)) if u.is_root() => (t.pow(power.clone().recip()), Vec::new()),
            (Some(Function::Exp), _) => (log(&t), Vec::new()),
            (Some(Function::Log), _) => (exp(&t), Vec::new()),
            (Some(Function::Asin), _) => (sin(&t), vec![(1 - inner.pow(2), cos(&t))]),
            (Some(Function::Acos), _) => (cos(&t), vec![(1 - inner.pow(2), sin(&t))]),
            (Some(Function::Asinh), _) => (sinh(&t), vec![(1 + inner.pow(2), cosh(&t))]),
            (Some(Function::Atan), _) => (tan(&t), vec![(1 + inner.pow(2), cos(&t).recip())]),
            (Some(Function::LambertW), _) => (&t * exp(&t), Vec::new()),
            _ => return Ok(None),
        };
        // The argument must be (a + b·x)/(c + d·x).
        let field = self.field();
        let (slot, fraction) = (field.slot(&self.name)?, field.read(inner)?);
        if !is_rational(inner, &self.name)
            || fraction.numerator.degree(slot).max(fraction.denominator.degree(slot)) != 1
        {
            return Ok(None);
        }
        let [[a, b], [c, d]] = [&fraction.numerator, &fraction.denominator]
            .map(|side| [0, 1].map(|power| field.write_polynomial(&side.coefficient(slot, power))));
        Ok(Some(((c * &value - a) / (b - d * value), known)))
    }

    /// For a root, an exponential, a logarithm or an inverse function u, the variable is written in u.
    pub(super) fn by_inverse_substitution(&self, expr: &Expr) -> Found {
        let (t, parts) =
            (self.variable(), Vec::from_iter(expr.subexpressions().into_iter().filter(|part| self.varies(part))));

        if let Some(found) = self.by_root_of_exponential(expr)? {
            return Ok(Some(found));
        }
        let mut candidates: Vec<Expr> = Vec::new();
        for part in &parts {
            let (base, power) = part.split_exponent();
            let powers = parts
                .iter()
                .map(Expr::split_exponent)
                .filter(|(own, _)| *own == base)
                .filter_map(|(_, power)| power.as_number().cloned());
            candidates.extend(match power.as_number() {
                Some(_) if part.is_root() => {
                    Some(base.pow(Rational::from((1, common_measure(&powers.collect::<Vec<_>>()).denom()))))
                }
                _ => part.is_branch().then(|| part.clone()),
            });
        }
        candidates.dedup();
        for u in &candidates {
            let Some((inverse, squares)) = self.inverse_of(u)? else { continue };
            let (base, unit) = u.split_exponent();
            let inner = u.argument_of(Function::Log);
            let changed = expr.replace(&|part| match part.split_exponent() {
                _ if part == u => Some(t.clone()),
                _ if *part == t => Some(inverse.clone()),
                (own, power) if u.is_root() && own == base && power.as_number().is_some() => Some(t.pow(power / &unit)),
                (own, power) if Some(&own) == inner && !self.varies(&power) => Some(exp(power * &t)),
                (own, power) => squares
                    .iter()
                    .find(|(square, _)| *square == own && (2 * &power).as_integer().is_some())
                    .map(|(_, root)| root.pow(2 * power)),
            });
            let changed = self.with_plain_radicands(&(changed * self.slope(&inverse)?))?;
            let argument = u.operands().next().ok_or(Gap::NoMethod)?;
            let back = |part: &Expr| {
                if part.family().is_some_and(Family::is_wave)
                    && let Some(waves) = waves_of(u, &t)
                {
                    let budget = &self.context.budget;
                    let plain =
                        budget.attempt(Angles::of(&(part + &waves[0].0), &self.name).expanded(part, budget)).ok()??;
                    let plain = plain.replace(&|own| {
                        waves
                            .iter()
                            .position(|(wave, _)| wave == own)
                            .map(|place| Expr::variable(format!("#wave{place}")))
                    });
                    return (!self.varies(&plain)).then(|| {
                        plain.substitute(&[0, 1].map(|place| (format!("#wave{place}").into(), waves[place].1.clone())))
                    });
                }
                Some(
                    argument.pow(
                        line(part.argument_of(Function::Exp).filter(|_| inner.is_some())?, &self.name)
                            .filter(|[start, _]| start.is(0))?[1]
                            .clone(),
                    ),
                )
            };
            if let Some(found) = self.context.optional(self.in_terms_of(expr, u, &changed, &back))?.flatten() {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// Collects what stands under each root and logarithm, so that equal ones are seen to be so.
    fn with_plain_radicands(&self, expr: &Expr) -> Attempt<Expr> {
        Ok(expr.try_map_parts(&mut |part| match part.kind() {
            Kind::Power(base, power) if part.is_root() && self.varies(base) => {
                Ok::<_, Stop>(collected(base, &self.context.budget)?.pow(power))
            }
            _ => Ok(part),
        })?)
    }

    /// exp(n·atanh(u)) is a root of ((1 + u)/(1 − u))ⁿ, and so is the exponential of any logarithm.
    fn by_root_of_exponential(&self, expr: &Expr) -> Found {
        for part in expr.subexpressions().into_iter().filter(|part| self.varies(part)) {
            let Some((multiple, call)) = part.argument_of(Function::Exp).map(Expr::split_coefficient) else { continue };
            let (base, unit) = match (call.function(), call.operands().next()) {
                (Some(Function::Atanh), Some(u)) => ((1 + u) / (1 - u), ratio(1, 2)),
                (Some(Function::Acoth), Some(u)) => ((u + 1) / (u - 1), ratio(1, 2)),
                (Some(Function::Log), Some(u)) => (u.clone(), int(1)),
                _ => continue,
            };
            let root = base.pow(&unit * multiple);
            let back = |own: &Expr| {
                Some(own.split_exponent())
                    .filter(|(own_base, _)| *own_base == base && own.is_root())
                    .map(|(_, power)| exp(power / &unit * &call))
            };
            return Ok(self
                .on_any_branch()
                .integrate(&expr.replace(&|own| (*own == part).then(|| root.clone())))?
                .map(|found| found.replace(&back)));
        }
        Ok(None)
    }

    /// u = exp(λ·x), with log(u)/λ for the variable where that stands alone.
    pub(super) fn in_exponential(&self, expr: &Expr) -> Found {
        let expr = &hyperbolic_as_exponential(expr);
        let (x, w) = (self.variable(), Expr::variable("#inner"));
        let is_exponential = |part: &Expr| {
            part.family() != Some(Family::Circular)
                && part.wave_exponent().is_some_and(|own| self.varies(&own) && line(&own, &self.name).is_some())
        };
        let exponentials: Vec<Expr> = expr.subexpressions().into_iter().filter(is_exponential).collect();
        let Some((exponent, plain)) = in_one_exponential(expr, &exponentials, &self.name, &w, &self.context)? else {
            return Ok(None);
        };
        let rate = self.slope(&exponent)?;
        let plain = self.with_plain_radicands(
            &plain.substitute(&[(self.name.clone(), log(&x) / &rate), ("#inner".into(), x.clone())]),
        )?;
        let back = |part: &Expr| match part.split_exponent() {
            _ if *part == log(&x) => Some(exponent.clone()),
            (base, power) => (base == x && power.as_integer().is_some()).then(|| exp(power * &exponent)),
        };
        self.in_terms_of(expr, &exp(&exponent), &(plain / (rate * &x)), &back)
    }
}

/// The line c + d·x under a function or a root, if the variable occurs only in multiples of it, and the expression with
/// the variable for that line.
pub fn in_one_line(expr: &Expr, name: &Name) -> Option<(Expr, Expr)> {
    let (x, stand_in) = (Expr::variable(name.clone()), Expr::variable("#line"));
    let arguments = expr
        .subexpressions()
        .into_iter()
        .filter(|part| part.function().is_some())
        .flat_map(|call| call.operands().last().cloned());
    let u = arguments.filter(|u| u.depends_on(name) && line(u, name).is_some()).min_by_key(Expr::size)?;
    let u = if u.terms().len() == 1 { u.split_coefficient().1 } else { u };
    let multiple = |part: &Expr| {
        let quotient =
            (multiplied_out(part).terms().first()? / multiplied_out(&u).terms().first()?).as_number().cloned()?;
        (part.depends_on(name) && multiplied_out(&(part - &u * &quotient)).is(0)).then(|| &stand_in * quotient)
    };
    let plain = Some(expr.replace(&multiple)).filter(|plain| !plain.depends_on(name) && u != x)?;
    Some((u, plain.at(&"#line".into(), &x)))
}

/// The sine and the cosine of an angle t that is an inverse function, each with its value in the argument of that.
fn waves_of(inverse: &Expr, t: &Expr) -> Option<[(Expr, Expr); 2]> {
    let u = inverse.operands().next()?.clone();
    let (other, secant) = (sqrt(1 - u.pow(2)), sqrt(1 + u.pow(2)));
    Some(match inverse.function()? {
        Function::Asin => [(sin(t), u), (cos(t), other)],
        Function::Acos => [(sin(t), other), (cos(t), u)],
        Function::Atan => [(sin(t), u / &secant), (cos(t), secant.recip())],
        Function::Asinh => [(sinh(t), u), (cosh(t), secant)],
        _ => return None,
    })
}
