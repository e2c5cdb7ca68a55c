//! Integrals over the positive axis as Mellin transforms, and the changes of variable that lead there.
//!
//! The integral is known to converge. With a factor xᵋ each term has a transform that continues to a meromorphic
//! function of ε, even where the term alone diverges, and the integral is the limit of their sum at ε = 0.
//! A logarithm is a derivative in an exponent.

use super::Pairs;
use super::definite::Integral;
use super::formal::Angles;
use crate::algebra::coefficients_in;
use crate::base::{Ceiling, Stop};
use crate::calculus::Subject;
use crate::calculus::derivative::derivative;
use crate::calculus::kernels::{
    by_exponent, in_one_exponential, in_one_power, is_rational, kernels, line, multiplied_out, with_exponentials,
};
use crate::calculus::limit::{Limit, Ray};
use crate::calculus::realness::Realness;
use crate::calculus::solve::poles_of;
use crate::calculus::sum::hurwitz;
use crate::calculus::working::residue_step;
use crate::expr::{
    Expr, Family, Function, Kind, Name, Property, abs, arg, cos, exp, gamma, i, int, log, pi, re, sin, sqrt, tan,
};
use crate::normal::factored;
use crate::outcome::{Attempt, Gap, Obstacle, Quantity, Remark, Technique, new_variable, shortened};
use crate::regions::Context;
use rug::Integer;
use std::cell::{Cell, RefCell};

const MOST_TERMS: usize = 64;
const HIGHEST_LOGARITHM: u32 = 8;

fn shift(place: usize) -> Name {
    format!("#shift{place}").into()
}

/// The transforms of functions of one positive variable.
struct Mellin {
    /// The variable is positive in its context.
    subject: Subject,
    outer: Context,

    remarks: RefCell<Vec<Remark>>,
    /// How many substitutions led to the variable.
    substitutions: Cell<usize>,
}

pub fn by_mellin(integral: &Integral) -> Attempt<Option<Quantity>> {
    let (subject, outer) = (integral.subject.anywhere().given(&integral.subject.variable().above(0)), integral.outer());
    let mellin = Mellin { subject, outer, remarks: RefCell::default(), substitutions: Cell::new(0) };
    for (meaning, expr) in on_positive_axis(integral)? {
        mellin.remarks.take();
        mellin.substitutions.set(0);
        if meaning != mellin.subject.variable() {
            mellin.substitute(&meaning, || [integral.subject.expr.clone(), expr.clone()]);
        }
        if let Some(value) = mellin.outer.optional(mellin.integral(&expr))? {
            return Ok(Some(Quantity::of(value, mellin.remarks.take())));
        }
    }
    Ok(None)
}

/// Integrands that have the same integral over the positive axis, each with what its variable stands for.
fn on_positive_axis(integral: &Integral) -> Attempt<Vec<(Expr, Expr)>> {
    let (Subject { expr, name, .. }, x, outer) = (&integral.subject, integral.subject.variable(), integral.outer());
    let put = |expr: &Expr, place: Expr| {
        Ok::<_, Obstacle>(
            expr.at(name, &place) * factored(&derivative(&place, name, false).ok_or(Gap::NoMethod)?, &outer.budget)?,
        )
    };
    let mirrored = |centre: Expr| expr + expr.at(name, &(centre - &x));
    let has_exponential = expr.contains(|part| part.wave_exponent().is_some() && part.depends_on(name));
    let (low, high) = match (integral.low.point(), integral.high.point()) {
        (Some(low), Some(high)) => (low, high),
        (None, None) => {
            let by_logarithm = has_exponential.then(|| put(expr, log(&x))).transpose()?;
            return Ok(by_logarithm
                .map(|own| (exp(&x), own))
                .into_iter()
                .chain([(abs(&x), mirrored(int(0)))])
                .collect());
        }
        (None, Some(high)) => return Ok(vec![(high - &x, expr.at(name, &(high - &x)))]),
        (Some(low), None) => {
            let is_even = low.is(0)
                && has_exponential
                && outer
                    .given(&x.has(Property::Real))
                    .given(&expr.domain())
                    .proves(&expr.at(name, &-&x).equals(expr))?;
            let by_logarithm = is_even.then(|| put(&(expr / 2), log(&x))).transpose()?.map(|own| (exp(&x), own));
            return Ok([(&x - low, expr.at(name, &(&x + low)))].into_iter().chain(by_logarithm).collect());
        }
    };
    let (angles, mut found) = (Angles::of(expr, name), Vec::new());
    if let Some(unit) = angles.only_circular().filter(|unit| unit.at(name, low).is(0)) {
        // A half turn is folded to a quarter, on which the tangent is the new variable.
        let (quarters, rate) =
            (outer.normal(&(2 * unit.at(name, high) / pi()))?, derivative(&unit, name, false).ok_or(Gap::NoMethod)?);
        let folded = angles.expanded(
            &if quarters.is(2) {
                mirrored(low + high).map_parts(&mut |part| reflected_wave(part, &unit))
            } else {
                expr.clone()
            },
            &outer.budget,
        )?;
        let (t, secant) = (Expr::variable("#tangent"), sqrt(1 + Expr::variable("#tangent").pow(2)));
        let plain = multiplied_out(&folded).replace(&|part| {
            (*part == sin(&unit)).then(|| &t / &secant).or((*part == cos(&unit)).then(|| secant.recip()))
        });
        if (quarters.is(1) || quarters.is(2)) && !plain.depends_on(name) && !rate.depends_on(name) {
            found.push((tan(unit), (plain / (rate * (1 + t.pow(2)))).at(&"#tangent".into(), &x)));
        }
    }
    let mut orders = vec![int(1)];
    let powers =
        expr.subexpressions().into_iter().filter(|part| part.terms().len() == 2).flat_map(|sum| sum.terms().to_vec());
    let powers = powers.map(|term| term.split_factors(|factor| factor.depends_on(name)).0.split_exponent());
    for (_, power) in powers.filter(|(base, power)| *base == x && low.is(0) && !power.is(1)) {
        orders.extend((!orders.contains(&power) && outer.proves(&power.above(0))?).then_some(power));
    }
    for order in orders.iter().rev() {
        let fraction = (&x - low) / (high - low);
        let place = low + (high - low) * (&x / (1 + &x)).pow(order.recip());
        found.push((fraction.pow(order) / (1 - fraction.pow(order)), put(expr, place)?));
    }
    found.push((-log((&x - low) / (high - low)), -put(expr, low + (high - low) * exp(-&x))?));
    Ok(found)
}

/// A wave of π − `angle`, as one of the angle.
fn reflected_wave(part: Expr, angle: &Expr) -> Expr {
    let is_reflected =
        part.family() == Some(Family::Circular) && part.operands().all(|own| multiplied_out(&(own + angle)) == pi());
    match part.function().filter(|_| is_reflected) {
        Some(function @ (Function::Sin | Function::Csc)) => function.of(angle),
        Some(function) => -function.of(angle),
        None => part,
    }
}

impl Mellin {
    /// The variable, with the one that `explain` shows for it.
    fn shown(&self) -> [(Name, Expr); 1] {
        let count = self.substitutions.get();
        [(self.subject.name.clone(), if count == 0 { self.subject.variable() } else { new_variable(count) })]
    }

    fn note(&self, step: impl FnOnce() -> Remark) {
        self.outer.note(&mut self.remarks.borrow_mut(), || step().substitute(&self.shown()));
    }

    /// Notes a new variable, with the integrand before and after.
    fn substitute(&self, meaning: &Expr, integrands: impl FnOnce() -> [Expr; 2]) {
        let before = self.shown();
        self.substitutions.update(|count| count + 1);
        self.outer.note(&mut self.remarks.borrow_mut(), || {
            let ([old, new], after) = (integrands(), self.shown());
            Technique::Substitution.of(&[
                &after[0].1,
                &meaning.substitute(&before),
                &old.substitute(&before),
                &new.substitute(&after),
            ])
        });
    }

    fn varies(&self, expr: &Expr) -> bool {
        self.subject.varies(expr)
    }

    /// A product as a constant and some positive functions, each with a real exponent.
    fn positive_factors(&self, product: &Expr) -> Attempt<Option<(Expr, Pairs)>> {
        let (context, mut factors) = (&self.subject.context, Vec::new());
        let (varying, mut constant) = factored(product, &context.budget)?.split_factors(|factor| self.varies(factor));
        let is_positive =
            |base: &Expr| Ok::<_, Stop>(Realness::new(context).is_positive(base)? || context.proves(&base.above(0))?);
        for (base, power) in varying.factors().iter().filter(|factor| self.varies(factor)).map(Expr::split_exponent) {
            match power.as_integer() {
                _ if !context.proves(&power.has(Property::Real))? => return Ok(None),
                _ if is_positive(&base)? => factors.push((base, power)),
                Some(_) if is_positive(&-&base)? => {
                    constant = constant * int(-1).pow(&power);
                    factors.push((-base, power));
                }
                _ => return Ok(None),
            }
        }
        Ok(Some((constant, factors)))
    }

    /// With each power and logarithm of a product of positive factors taken apart.
    fn separated(&self, expr: &Expr) -> Attempt<Expr> {
        let logarithm = |base: &Expr| base.argument_of(Function::Exp).map_or_else(|| log(base), Expr::clone);
        with_exponentials(expr, &self.subject.name).try_map_parts(&mut |part| {
            let (inner, power) = match part.kind() {
                _ if !self.varies(&part) => return Ok(part),
                Kind::Power(base, power) if part.is_root() => (base, Some(power)),
                Kind::Call(Function::Log, arguments) => (&arguments[0], None),
                Kind::Call(Function::Exp, arguments) => {
                    let own = |term: &Expr| match term.split_factors(|factor| self.varies(factor)) {
                        (varying, scale) if varying.function() == Some(Function::Log) => {
                            varying.operands().next().map_or_else(|| exp(term), |base| base.pow(scale))
                        }
                        _ => exp(term),
                    };
                    return Ok(Expr::product(multiplied_out(&arguments[0]).terms().iter().map(own)));
                }
                _ => return Ok(part),
            };
            let Some((constant, factors)) = self.positive_factors(inner)? else { return Ok(part) };
            let raised = |(base, own): &(Expr, Expr), power: &Expr| {
                base.argument_of(Function::Exp)
                    .map_or_else(|| base.pow(own * power), |exponent| exp(exponent * own * power))
            };
            Ok::<_, Obstacle>(match power {
                Some(power) => constant.pow(power) * Expr::product(factors.iter().map(|factor| raised(factor, power))),
                None => log(constant) + Expr::sum(factors.iter().map(|(base, own)| own * logarithm(base))),
            })
        })
    }

    fn integral(&self, expr: &Expr) -> Attempt<Expr> {
        let (name, x) = (&self.subject.name, self.subject.variable());
        let (mut terms, mut logarithms, noted) = (Vec::new(), 0, self.remarks.borrow().len());
        let plain = self.separated(expr)?.map_parts(&mut |part| match part.split_exponent() {
            (base, power)
                if base.terms().len() > 1
                    && !is_rational(&base, name)
                    && power.as_integer().is_some_and(|count| (2..=HIGHEST_LOGARITHM).contains(count)) =>
            {
                (0..power.as_integer().and_then(Integer::to_u32).unwrap_or(0))
                    .fold(int(1), |all, _| all.expanded_product(&base))
            }
            _ => part,
        });
        for (amplitude, exponent) in by_exponent(&plain, name, &self.outer.budget)? {
            let (sums, others) = amplitude.split_factors(|factor| factor.terms().len() > 1);
            let opened = multiplied_out(&sums).expanded_product(&others);
            for term in opened.terms().iter().take(MOST_TERMS + 1) {
                let (varying, scale) = term.split_factors(|factor| self.varies(factor));
                let (mut power, mut rest, mut orders) = (int(1), Vec::new(), [0, 0]);
                for (base, own) in varying.factors().iter().map(Expr::split_exponent) {
                    let count = own.as_integer().and_then(Integer::to_u32).filter(|count| *count <= HIGHEST_LOGARITHM);
                    match (base.argument_of(Function::Log), count) {
                        _ if base == x && !self.varies(&own) => power = power + own,
                        (Some(u), Some(count)) if *u == x => orders[0] = count,
                        (Some(u), Some(count))
                            if orders[1] == 0
                                && (count > 1
                                    || varying.factors().iter().any(|other| other.split_exponent().0 == *u)) =>
                        {
                            orders[1] = count;
                            rest.push(u.pow(Expr::variable(shift(1))));
                        }
                        _ => rest.push(base.pow(own)),
                    }
                }
                let mut value = self.transform(&Expr::product(rest), &exponent, &(power + Expr::variable(shift(0))))?;
                for (place, _) in
                    orders.iter().enumerate().flat_map(|(place, count)| (0..*count).map(move |round| (place, round)))
                {
                    value = derivative(&value, &shift(place), false).ok_or(Gap::NoMethod)?;
                }
                logarithms = logarithms.max(orders[0] + orders[1]);
                terms.push(scale * value);
            }
            if opened.terms().len() > MOST_TERMS {
                return Err(Stop::Size(Ceiling::Terms).into());
            }
        }
        // The second shift goes to zero first, which a power above the order of any pole brings about.
        let total = Expr::sum(terms).at(&shift(1), &Expr::variable(shift(0)).pow(i64::from(logarithms) + 3));
        let direct = total.at(&shift(0), &int(0));
        let is_direct = self.outer.proves(&total.domain().at(&shift(0), &int(0)))?;
        let later = self.remarks.borrow_mut().split_off(noted);
        if is_direct && logarithms == 0 {
            self.remarks.borrow_mut().extend(later.iter().map(|step| step.substitute(&[(shift(0), int(0))])));
        } else {
            self.note(|| Technique::Shifted.of(&[&x.pow(Expr::variable(shift(0)))]));
            self.remarks.borrow_mut().extend(later);
        }
        let value = match is_direct {
            true => direct,
            false => match Ray::new(&self.outer, &shift(0), Some(&int(0)), &int(1)).limit(&total)? {
                Limit::Finite(value) => value,
                Limit::Infinite(_) => return Err(Gap::NoMethod.into()),
            },
        };
        Ok(value)
    }

    /// The integral of xˢ⁻¹·g(x)·exp(`exponent`).
    fn transform(&self, g: &Expr, exponent: &Expr, s: &Expr) -> Attempt<Expr> {
        let (name, x) = (&self.subject.name, self.subject.variable());
        if g.is(1) && exponent.is(0) {
            return Ok(int(0));
        }
        // They may be functions of a power of the variable.
        let (unit, plain) =
            in_one_power(&[g.clone(), exponent.clone()], name, &self.outer.budget).ok_or(Gap::NoMethod)?;
        if !unit.is(1) {
            self.outer.ask(&unit.has(Property::Real))?.then_some(()).ok_or(Gap::NoMethod)?;
            let side = self.outer.ask_sign(&unit)? as i32;
            self.substitute(&x.pow(&unit), || {
                [x.pow(s - 1) * g * exp(exponent), x.pow(s / &unit - 1) * &plain[0] * exp(&plain[1]) * side / &unit]
            });
            let found = self.transform(&plain[0], &plain[1], &(s / &unit));
            self.substitutions.update(|count| count - 1);
            return Ok(found? * side / unit);
        }
        let (base, power) = g.split_exponent();
        let (technique, found) = match (line(exponent, name), line(&base, name)) {
            (Some([_, rate]), _) if g.is(1) && self.outer.ask_zero(&rate)? => return Ok(int(0)),
            (Some([_, rate]), _) if g.is(1) && self.outer.ask(&re(&rate).at_most(0))? => {
                (Technique::EulerIntegral, gamma(s) * (-rate).pow(-s))
            }
            (Some([_, rate]), _)
                if !g.is(1) && !is_rational(g, name) && g.contains(|part| part.function() == Some(Function::Exp)) =>
            {
                (Technique::Geometric, self.over_exponentials(g, &-rate, s)?)
            }
            _ if !exponent.is(0) => return Err(Gap::NoMethod.into()),
            (_, Some([start, slope]))
                if power.as_integer().is_none()
                    && !self.varies(&power)
                    && self.outer.proves(&(&start / &slope).above(0))? =>
            {
                // For a whole power that is not negative the function is a polynomial, and the formula divides by a pole.
                if !self.outer.ask(&gamma(-&power).domain())? {
                    return Ok(int(0));
                }
                (
                    Technique::EulerIntegral,
                    start.pow(&power) * (start / slope).pow(s) * gamma(s) * gamma(-&power - s) / gamma(-power),
                )
            }
            _ if is_rational(g, name) => return self.by_keyhole(g, s),
            // By parts.
            _ if power.is(1) && g.function().is_some() => {
                let slope = self.separated(&derivative(g, name, false).ok_or(Gap::NoMethod)?)?;
                let term = |(amplitude, exponent): (Expr, Expr)| {
                    let (varying, scale) = amplitude.split_factors(|factor| self.varies(factor));
                    let (own, rest) = varying.split_factors(|factor| factor.split_exponent().0 == x);
                    Ok(scale
                        * self.transform(
                            &rest,
                            &exponent,
                            &(s + 1 + if own.is(1) { int(0) } else { own.split_exponent().1 }),
                        )?)
                };
                (
                    Technique::MellinParts,
                    -Expr::sum(
                        by_exponent(&slope, name, &self.outer.budget)?
                            .into_iter()
                            .map(term)
                            .collect::<Attempt<Vec<_>>>()?,
                    ) / s,
                )
            }
            _ => return Err(Gap::NoMethod.into()),
        };
        self.note(|| technique.of(&[&(x.pow(s - 1) * g * exp(exponent)), &found]));
        Ok(found)
    }

    /// The path around the positive axis gives π/sin(π·s) times the residues of (−z)ˢ⁻¹·R(z) away from zero.
    /// At a pole on that axis the mean of the two sides gives the principal value.
    fn by_keyhole(&self, rational: &Expr, s: &Expr) -> Attempt<Expr> {
        let (free, x, mut terms) = (self.subject.anywhere(), self.subject.variable(), Vec::new());
        let (name, logarithm) = (Name::from("#order"), Expr::variable("#logarithm"));
        let turned = || (-&x).pow(s - 1);
        self.note(|| {
            Technique::Keyhole.of(&[
                &(x.pow(s - 1) * rational),
                &turned(),
                &shortened(&(pi() / sin(pi() * s))),
                &(turned() * rational),
            ])
        });
        for pole in poles_of(&free, rational)? {
            if self.outer.ask_zero(&pole)? {
                continue;
            }
            // Near the pole p, (−z)ˢ⁻¹ is (−p)ˢ⁻¹·(z/p)ˢ⁻¹.
            let (is_on_axis, order) = (self.outer.ask(&pole.above(0))?, Expr::variable(name.clone()));
            let principal = free.ray(Some(&pole), &int(1)).series(rational, -1)?;
            let choices = |count: i64| Expr::product((0..count).map(|step| (&order - step) / (&pole * (step + 1))));
            let residue = Expr::sum(
                principal.iter().filter_map(|(power, own)| Some(own * choices((-power.clone()).numer().to_i64()? - 1))),
            );
            let residue = residue.at(&name, &(s - 1));
            let power = if is_on_axis {
                -cos(pi() * s) * pole.pow(s - 1)
            } else {
                self.outer.normal(&abs(&pole))?.pow(s - 1) * exp(&logarithm * (s - 1))
            };
            let term = (residue * power).at(&"#logarithm".into(), &(i() * self.outer.normal(&arg(-&pole))?));
            self.note(|| match is_on_axis {
                true => Technique::MeanResidue.of(&[&shortened(&pole), &shortened(&term)]),
                false => residue_step(&(turned() * rational), Some(&pole), &term, &int(1)),
            });
            terms.push(term);
        }
        Ok(pi() * Expr::sum(terms) / sin(pi() * s))
    }

    /// A rational function of u = exp(−c·x) is a sum of geometric series, each term of which is Euler's integral.
    fn over_exponentials(&self, g: &Expr, decay: &Expr, s: &Expr) -> Attempt<Expr> {
        let (name, n) = (&self.subject.name, self.subject.variable());
        let (kernels, u) = (kernels(g, name), Name::from("#exponential"));
        let (exponent, plain) =
            in_one_exponential(g, &kernels, name, &Expr::variable(u.clone()), &self.outer)?.ok_or(Gap::NoMethod)?;
        let [_, rate] = line(&exponent, name)
            .filter(|[_, rate]| self.outer.proves(&rate.has(Property::Real)) == Ok(true))
            .ok_or(Gap::NoMethod)?;
        let side = self.outer.ask_sign(&rate)? as i32;
        let (rate, plain) = (rate * side, self.subject.anywhere().with(plain.at(&u, &n.pow(-side))));
        let (lowest, _) = plain.ray(Some(&int(0)), &int(1)).first_term(&plain.expr)?.ok_or(Gap::NoMethod)?;
        let (start, scaled) = (self.outer.collect(decay / &rate + &lowest)?, &plain.expr / n.pow(lowest));
        let whole = plain.ray(None, &int(1)).series(&scaled, 0)?;
        let mut terms = Vec::from_iter(whole.iter().map(|(power, own)| own * (&start - power).pow(-s)));
        for pole in poles_of(&plain, &scaled)? {
            if !(pole.is(1) || pole.is(-1)) {
                return Err(Gap::NoMethod.into());
            }
            for (power, own) in plain.ray(Some(&pole), &int(1)).series(&scaled, -1)? {
                // The coefficient of uᵐ in (1 − u/p)⁻ᵏ is a polynomial in n = m + start.
                let order = (-power).numer().to_i64().ok_or(Gap::NoMethod)?;
                let counts = Expr::product((1..order).map(|step| (&n - &start + step) / step));
                for (degree, count) in
                    (0..).zip(coefficients_in(&counts, name, &self.outer.budget)?.ok_or(Gap::NoMethod)?)
                {
                    terms.push(
                        &own * (-&pole).pow(-order)
                            * count
                            * hurwitz(&(s - degree), &start, pole.is(-1)).ok_or(Gap::NoMethod)?,
                    );
                }
            }
        }
        Ok(gamma(s) * rate.pow(-s) * Expr::sum(terms))
    }
}
