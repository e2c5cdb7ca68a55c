//! The roots of a polynomial, as explicitly as they can be written.

use super::isolate::{isolate_polynomial, name_root};
use crate::algebra::{coefficients_in, collected, polynomial_at, quadratic_roots, radical_roots, shifted};
use crate::base::{Ceiling, Stop};
use crate::calculus::Subject;
use crate::calculus::kernels::line;
use crate::expr::{Condition, Expr, Name, Property, acos, common_measure, cos, exp, i, int, pi, ratio, sqrt};
use crate::kernel::{Ball, complex_roots};
use crate::normal::factored;
use crate::numeric::{Evaluator, SCREENING_PRECISION};
use crate::outcome::{Attempt, Gap, Obstacle};
use crate::regions::Context;
use crate::simplify::shortest;
use rug::{Integer, Rational};

/// The largest order of a root of unity that is looked for.
const HIGHEST_ORDER: usize = 120;
/// FLINT cannot be interrupted, and takes seconds to isolate more roots than this.
const HIGHEST_NAMED_DEGREE: usize = 200;

/// When a root may be left as `rootof`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Naming {
    /// If its radicals would stand in a formula many times.
    Eagerly,
    /// If radicals would be longer than Cardano's.
    Gladly,
    /// If there are no radicals.
    LastResort,
    Never,
}

/// All the roots, for coefficients whose last is not zero. A polynomial over the rationals must be irreducible.
pub fn polynomial_roots(
    coefficients: &[Expr],
    name: &Name,
    naming: Naming,
    context: &Context,
) -> Attempt<Option<Vec<Expr>>> {
    let numbers: Option<Vec<Rational>> = coefficients.iter().map(|own| own.as_number().cloned()).collect();
    if let Some(roots) = numbers
        .as_ref()
        .filter(|all| all.len() > 3)
        .map(|all| among_binomial_roots(all, context))
        .transpose()?
        .flatten()
    {
        return Ok(Some(roots));
    }
    if let Some(roots) = radical_roots(coefficients) {
        return Ok(Some(roots));
    }
    let is_constant = !coefficients.iter().any(Expr::has_variables);
    let is_real = || context.proves(&Condition::all(coefficients.iter().map(|own| own.has(Property::Real))));
    let radicals = match coefficients.len() - 1 {
        3 if is_constant && naming == Naming::Eagerly => None,
        3 if numbers.is_some() || !is_constant || naming != Naming::Gladly => {
            context.optional(cubic_roots(coefficients, is_real()?, context))?
        }
        4 => context.optional(quartic_roots(coefficients, name, naming, context))?,
        _ => None,
    };
    match (radicals, numbers) {
        (None, _) if naming == Naming::Never || !is_constant => Ok(None),
        (None, Some(numbers)) => named_roots(&numbers, name, context).map(Some),
        (None, None) => isolate_polynomial(coefficients, name, context),
        (found, _) => Ok(found),
    }
}

/// If a power of x is a constant modulo the polynomial, its roots are among those of that constant.
fn among_binomial_roots(coefficients: &[Rational], context: &Context) -> Attempt<Option<Vec<Expr>>> {
    let (lead, lower) = coefficients.split_last().ok_or(Gap::NoMethod)?;
    let mut power: Vec<Rational> = lower.iter().map(|own| -own.clone() / lead).collect();
    for order in lower.len()..=HIGHEST_ORDER.min(6 * lower.len()) {
        context.budget.spend(lower.len() as u64)?;
        if power[1..].iter().all(Rational::is_zero) {
            let (size, turn) =
                (Expr::number(power[0].clone().abs()).pow(ratio(1, order as i64)), i64::from(power[0].is_negative()));
            let candidates =
                (0..order as i64).map(|step| &size * exp(pi() * i() * ratio(2 * step + turn, order as i64)));
            let (all, evaluator) =
                (Vec::from_iter(coefficients.iter().map(Expr::number)), Evaluator::for_constants(&context.budget));
            let may_vanish = |root: &Expr| {
                evaluator
                    .ball(&polynomial_at(&all, root), SCREENING_PRECISION)
                    .map_or(true, |ball| ball.contains_zero())
            };
            return Ok(
                Some(candidates.filter(may_vanish).collect::<Vec<_>>()).filter(|roots| roots.len() == lower.len())
            );
        }
        let top = power.pop().unwrap_or_default() / lead;
        power.insert(0, Rational::new());
        power.iter_mut().zip(lower).for_each(|(own, coefficient)| *own -= top.clone() * coefficient);
    }
    Ok(None)
}

/// The monic polynomial without its second term, and what is to be added to its roots.
fn depressed(coefficients: &[Expr], context: &Context) -> Attempt<(Vec<Expr>, Expr)> {
    let degree = coefficients.len() - 1;
    let shift = -&coefficients[degree - 1] / (&coefficients[degree] * degree as i64);
    let monic =
        shifted(coefficients, &shift).into_iter().map(|own| collected(&(own / &coefficients[degree]), &context.budget));
    Ok((monic.collect::<Result<_, _>>()?, shift))
}

/// Of y³ + 3·p·y + 2·q: by Viète's cosines if all three are real, and else by Cardano's formula. A real root comes first.
pub fn cubic_roots(coefficients: &[Expr], is_real: bool, context: &Context) -> Attempt<Vec<Expr>> {
    let (monic, shift) = depressed(coefficients, context)?;
    let (p, q) = (&monic[1] / 3, &monic[0] / 2);
    let discriminant = collected(&(q.pow(2) + p.pow(3)), &context.budget)?;
    if is_real && context.proves(&discriminant.below(0))? {
        let angle = context.normal(&acos(-q / (-&p).pow(ratio(3, 2))))?;
        let angle = if angle.has_variables() { angle } else { shortest(&angle, context)? };
        return Ok([0, -1, 1].map(|turn| 2 * sqrt(-&p) * cos((&angle + turn * 2 * pi()) / 3) + &shift).into());
    }
    let is_positive = is_real && context.proves(&discriminant.above(0))?;
    let cube_root = |value: Expr| {
        let is_negative = is_positive && context.proves(&value.below(0))?;
        Ok::<_, Stop>(if is_negative { -(-value).pow(ratio(1, 3)) } else { value.pow(ratio(1, 3)) })
    };
    let u = cube_root(if context.ask_zero(&p)? { -2 * &q } else { sqrt(&discriminant) - &q })?;
    let v = match () {
        () if context.ask_zero(&p)? => int(0),
        () if is_positive && !discriminant.has_variables() && !q.has_variables() => cube_root(-sqrt(discriminant) - q)?,
        () => -p / &u,
    };
    let (middle, spread) = (&shift - (&u + &v) / 2, i() * sqrt(3) * (&u - &v) / 2);
    Ok(vec![u + v + shift, &middle - &spread, middle + spread])
}

/// y⁴ + p·y² + q·y + r is a product of two quadratics, once a root m of a cubic is known (Ferrari).
fn quartic_roots(coefficients: &[Expr], name: &Name, naming: Naming, context: &Context) -> Attempt<Vec<Expr>> {
    let (monic, shift) = depressed(coefficients, context)?;
    let (p, q, r) = (&monic[2], &monic[1], &monic[0]);
    let resolvent = [-q.pow(2), p.pow(2) - 4 * r, 2 * p, int(1)];
    let product = factored(&polynomial_at(&resolvent, &Expr::variable(name.clone())), &context.budget)?;
    let lines = product.factors().iter().filter_map(|factor| line(&factor.split_exponent().0, name));
    let rational = lines
        .filter(|[_, slope]| !slope.is(0))
        .map(|[start, slope]| -start / slope)
        .max_by_key(|root| !root.has_minus_sign());
    let is_rational = resolvent.iter().all(|own| own.as_number().is_some());
    let m = match rational {
        Some(root) => root,
        None if matches!(naming, Naming::LastResort | Naming::Never) && is_rational => {
            cubic_roots(&resolvent, true, context)?.swap_remove(0)
        }
        None => return Err(Gap::NoMethod.into()),
    };
    if context.ask_zero(q)? {
        return Ok(radical_roots(&[r.clone(), int(0), p.clone(), int(0), int(1)])
            .into_iter()
            .flatten()
            .map(|root| root + &shift)
            .collect());
    }
    let half = |side: i32| quadratic_roots(&[(p + &m) / 2 + side * q / (2 * sqrt(&m)), -side * sqrt(&m), int(1)]);
    Ok([1, -1].into_iter().flat_map(half).map(|root| root + &shift).collect())
}

fn named_roots(numbers: &[Rational], name: &Name, context: &Context) -> Attempt<Vec<Expr>> {
    let unit = common_measure(numbers) * numbers.last().map_or(1, |lead| lead.cmp0() as i32);
    let coefficients: Vec<Integer> = numbers.iter().map(|own| (own.clone() / &unit).into_numer_denom().0).collect();
    if coefficients.len() > HIGHEST_NAMED_DEGREE {
        return Err(Stop::Size(Ceiling::Degree).into());
    }
    context.budget.spend(20 * (coefficients.len() as u64).pow(2))?;
    let equation = polynomial_at(&Vec::from_iter(coefficients.iter().map(Expr::number)), &Expr::variable(name.clone()));
    let named =
        |ball: &Ball| name_root(&equation, name, ball, Some(&coefficients), context)?.ok_or(Gap::NoMethod.into());
    complex_roots(&coefficients, 256).iter().map(named).collect()
}

/// A rational function as a constant times powers of linear factors: the constant, and each zero with its power.
pub fn linear_factors(rational: &Expr, name: &Name, context: &Context) -> Attempt<(Expr, Vec<(Expr, Expr)>)> {
    let (varying, mut scale) = factored(rational, &context.budget)?.split_factors(|factor| factor.depends_on(name));
    let mut found: Vec<(Expr, Expr)> = Vec::new();
    for (base, count) in varying.factors().iter().filter(|factor| factor.depends_on(name)).map(Expr::split_exponent) {
        let coefficients = coefficients_in(&base, name, &context.budget)?
            .filter(|_| count.as_integer().is_some())
            .ok_or(Gap::NoMethod)?;
        let lead = coefficients.last().ok_or(Gap::NoMethod)?;
        if context.ask_zero(lead)? {
            return Err(Gap::NoMethod.into());
        }
        scale = scale * lead.pow(&count);
        for root in polynomial_roots(&coefficients, name, Naming::Gladly, context)?.ok_or(Gap::NoMethod)? {
            let root = context.normal(&root)?;
            match found.iter_mut().find(|(known, _)| *known == root) {
                Some((_, own)) => *own = &*own + &count,
                None => found.push((root, count.clone())),
            }
        }
    }
    Ok((scale, found))
}

/// The poles of a rational function, each once.
pub fn poles_of(subject: &Subject, rational: &Expr) -> Attempt<Vec<Expr>> {
    let (context, mut poles) = (&subject.context, Vec::<Expr>::new());
    let (below, _) = factored(rational, &context.budget)?
        .split_factors(|factor| factor.split_exponent().1.has_minus_sign() && subject.varies(factor));
    for (root, _) in linear_factors(&below, &subject.name, context)?.1 {
        if !poles
            .iter()
            .try_fold(false, |found, pole| Ok::<_, Obstacle>(found || context.ask_zero(&(pole - &root))?))?
        {
            poles.push(root);
        }
    }
    Ok(poles)
}
