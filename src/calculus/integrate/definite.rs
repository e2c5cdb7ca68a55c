//! Definite integrals along the real axis: where they converge, and which method gives the value.

use super::convergence::{Convergence, is_integrable};
use super::formal::formal;
use super::jumps::{Suspects, suspects};
use super::mellin::by_mellin;
use super::residues::{by_half_planes, by_jensen, over_periods};
use super::steps::without_steps;
use crate::base::{Effort, Truth};
use crate::calculus::Subject;
use crate::calculus::derivative::derivative;
use crate::calculus::kernels::{is_meromorphic, is_rational, is_rough, kernels};
use crate::calculus::limit::along;
use crate::calculus::solve::{critical_points, in_order, insert_in_order};
use crate::expr::{Condition, Expr, Family, Function, Kind, Property, Side, int};
use crate::numeric::{Digits, Quadrature};
use crate::outcome::{
    Attempt, End, Gap, Nonexistence, Operand, Outcome, Quantity, Refusal, Remark, Technique, Tendency, shortened,
};
use crate::regions::Context;
use crate::simplify::shortest;
use std::cmp::Ordering;

/// An integral from a lower end to a higher one.
#[derive(Clone)]
pub struct Integral {
    /// Its variable is assumed to lie between the ends.
    pub subject: Subject,
    pub low: End,
    pub high: End,
    /// The points inside at which the integrand may be singular or jump, rising.
    pub inner: Vec<Expr>,
    /// Whether each inner point, and infinity, is neared from both sides at once.
    pub is_principal: bool,
}

pub type Method = fn(&Integral) -> Attempt<Option<Quantity>>;

pub fn integral(subject: &Subject, from: &End, to: &End) -> Attempt<Quantity> {
    between(subject, from, to, false)
}

pub fn principal_value(subject: &Subject, from: &End, to: &End) -> Attempt<Quantity> {
    between(subject, from, to, true)
}

fn between(subject: &Subject, from: &End, to: &End, is_principal: bool) -> Attempt<Quantity> {
    let (free, name) = (subject.anywhere(), &subject.name);
    if let (End::At(a), End::At(b)) = (from, to)
        && is_meromorphic(&free.expr, name)
        && !free.domain.variables().contains(name)
    {
        // An entire function has one integral on all paths.
        let sparing = Subject { context: free.context.share(Effort::Method), ..free.clone() };
        if let Some((formal, mut remarks)) = free
            .context
            .optional(formal(&sparing, false))?
            .flatten()
            .filter(|(formal, _)| is_meromorphic(formal, name) && !formal.domain().variables().contains(name))
        {
            free.require_domains(&[&formal])?;
            remarks.push(Technique::Differentiated.of(&[&formal]));
            let (end, start) = (formal.at(name, b), formal.at(name, a));
            free.context.note(&mut remarks, || Technique::Entire.of(&[&shortened(&end), &shortened(&start)]));
            return Ok(Quantity::of(end - start, remarks));
        }
    }
    for point in [from, to].into_iter().filter_map(End::point) {
        if !free.context.proves(&point.has(Property::Real))? {
            return Ok(Outcome::Refused(Refusal::Bound(point.clone())).into());
        }
    }
    let side = match (from, to) {
        (End::At(a), End::At(b)) => free.context.ask_sign(&(b - a))?,
        _ if from == to => Ordering::Equal,
        _ if *from == End::MinusInfinity || *to == End::Infinity => Ordering::Greater,
        _ => Ordering::Less,
    };
    match side {
        Ordering::Equal => Ok(Outcome::Value(int(0)).into()),
        Ordering::Greater => Integral { is_principal, ..Integral::new(&free, from, to) }.evaluate(),
        Ordering::Less => {
            let negated = Subject { expr: -&free.expr, ..free };
            let found = Integral { is_principal, ..Integral::new(&negated, to, from) }.evaluate()?;
            Ok(Quantity { remarks: [vec![Technique::Reversed.of(&[])], found.remarks].concat(), ..found })
        }
    }
}

impl Integral {
    pub fn new(subject: &Subject, low: &End, high: &End) -> Self {
        let (x, real) = (subject.variable(), subject.variable().has(Property::Real));
        let bounds =
            low.point().map_or(real.clone(), |low| x.above(low)).and(&high.point().map_or(real, |high| x.below(high)));
        Self {
            subject: subject.anywhere().given(&bounds),
            low: low.clone(),
            high: high.clone(),
            inner: Vec::new(),
            is_principal: false,
        }
    }

    /// What is assumed of the parameters.
    pub fn outer(&self) -> Context {
        self.subject.context.without(&self.subject.name)
    }

    pub fn is_whole_line(&self) -> bool {
        self.low == End::MinusInfinity && self.high == End::Infinity
    }

    pub fn diverges(&self, end: &End, growth: Option<Tendency>) -> Quantity {
        Outcome::Nonexistent(Nonexistence::Divergent(self.subject.name.clone(), end.clone(), growth)).into()
    }

    /// An integrand may be undefined at single points of the interval, but not on a stretch of it.
    pub fn has_no_gap(&self) -> Attempt<bool> {
        let (subject, confinement) = (&self.subject, self.subject.confinement());
        let sides = Condition::all(confinement.sides().into_iter().map(Expr::domain));
        let mut is_met = subject.context.given(&sides).proves(&confinement)?;
        for divisor in subject.hidden_divisors() {
            is_met = is_met
                && subject.context.optional(subject.with(divisor).zeros())?.is_some_and(|zeros| zeros.is_complete());
        }
        Ok(is_met)
    }

    /// The zeros of some expressions inside the interval, and its inner points, rising.
    pub fn points(&self, exprs: &[Expr]) -> Attempt<Vec<Expr>> {
        let (outer, mut points) = (self.outer(), self.inner.clone());
        for point in in_order(&critical_points(&self.subject, exprs)?, &outer)? {
            insert_in_order(&mut points, &point, &outer)?;
        }
        Ok(points)
    }

    /// The parts between the inner points, on each of which the integrand is analytic.
    pub fn stretches(&self) -> Attempt<Vec<Self>> {
        let ends = Vec::from_iter(
            [self.low.clone()].into_iter().chain(self.inner.iter().cloned().map(End::At)).chain([self.high.clone()]),
        );
        let stretch = |pair: &[End]| {
            let own = Self::new(&self.subject, &pair[0], &pair[1]);
            let sample = match (pair[0].point(), pair[1].point()) {
                (Some(low), Some(high)) => (low + high) / 2,
                (low, high) => low.map(|low| low + 1).or(high.map(|high| high - 1)).unwrap_or_else(|| int(0)),
            };
            let expr = without_steps(&self.subject.expr, &own.subject, &mut |step| {
                constant_step(&step.at(&self.subject.name, &sample), &self.outer())
            })?;
            Ok(Self { subject: Subject { expr, ..own.subject }, ..own })
        };
        ends.windows(2).map(stretch).collect()
    }

    /// With the points at which the integrand may be singular, jump or have a corner.
    pub fn with_inner_points(&self) -> Attempt<Self> {
        let parts = self.subject.expr.subexpressions();
        let corners = parts.iter().filter_map(|part| part.argument_of(Function::Abs).cloned());
        let exprs = Vec::from_iter(
            suspects(&self.subject)?.exprs.into_iter().chain(self.subject.critical_expressions()).chain(corners),
        );
        Ok(Self { inner: self.points(&exprs)?, ..self.clone() })
    }

    /// Itself, if its inner points are out of reach.
    pub fn stretches_if_found(&self) -> Attempt<Vec<Self>> {
        let found = self.with_inner_points().and_then(|whole| whole.stretches());
        Ok(self.subject.context.optional(found)?.unwrap_or_else(|| vec![self.clone()]))
    }

    pub fn evaluate(&self) -> Attempt<Quantity> {
        let (subject, context) = (&self.subject, &self.subject.context);
        if !self.has_no_gap()? {
            return Ok(Outcome::Refused(Refusal::Undefined).into());
        }
        // A power of zero has no logarithm, on which the methods would rest.
        if subject.expr.contains(|part| matches!(part.kind(), Kind::Power(base, _) if base.is(0))) {
            let is_zero = context.given(&subject.domain).is_zero(&subject.expr)?.is_true();
            return if is_zero { Ok(Outcome::Value(int(0)).into()) } else { Err(Gap::NoMethod.into()) };
        }
        for method in [over_periods as Method, by_jensen] {
            if let Some(found) = self.sparingly(method)? {
                return Ok(found);
            }
        }
        let Some(whole) = context.optional(self.with_inner_points())? else {
            return self.sparingly(by_digits)?.ok_or(Gap::NoMethod.into());
        };
        let stretches = whole.stretches()?;
        let converges = match context.optional(whole.divergence(&stretches))? {
            Some(Some(divergence)) => return Ok(divergence),
            known => known.is_some(),
        };
        let is_rough = is_rough(&subject.expr, &subject.name);
        let (mut terms, mut remarks) = (Vec::new(), Vec::new());
        for run in stretches.chunk_by(|a, b| a.subject.expr == b.subject.expr) {
            let own = Self::new(&run[0].subject, &run[0].low, &run[run.len() - 1].high);
            if own.subject.expr != subject.expr {
                context.note(&mut remarks, || Technique::Stretch.of(&[&own.low, &own.high, &own.subject.expr]));
            }
            let inner = run[1..].iter().filter_map(|stretch| stretch.low.point().cloned()).collect();
            match (Self { inner, is_principal: self.is_principal, ..own }).closed_form(converges)? {
                Some(Quantity { outcome: Outcome::Value(value), remarks: own }) => {
                    terms.push(value);
                    remarks.extend(own);
                }
                Some(other) if !is_rough || !self.is_principal => return Ok(other),
                _ => return Ok(Outcome::Digits(digits_of(&stretches)?.ok_or(Gap::NoMethod)?).into()),
            }
        }
        Ok(Quantity::of(Expr::sum(terms), remarks))
    }

    fn sparingly(&self, method: Method) -> Attempt<Option<Quantity>> {
        let subject = Subject { context: self.subject.context.share(Effort::Method), ..self.subject.clone() };
        Ok(self.subject.context.optional(method(&Self { subject, ..self.clone() }))?.flatten())
    }

    /// Only an antiderivative needs no proof that the integral converges.
    fn closed_form(&self, converges: bool) -> Attempt<Option<Quantity>> {
        let Subject { expr, name, .. } = &self.subject;
        let is_binomial = |factor: &Expr| factor.split_exponent().0.terms().len() <= 2;
        let is_endless = self.low.point().is_none() || self.high.point().is_none();
        let symbolic =
            expr.factors().iter().filter(|factor| factor.depends_on(name) && factor.split_exponent().1.has_variables());
        let methods: &[Method] = match () {
            () if !converges => &[by_antiderivative],
            () if symbolic.count() > 1 && !is_meromorphic(expr, name) => &[by_mellin, by_antiderivative],
            () if is_endless && (!is_rational(expr, name) || expr.factors().iter().all(is_binomial)) => {
                &[by_half_planes, by_mellin, by_antiderivative]
            }
            () => &[by_antiderivative, by_half_planes, by_mellin, by_reflection],
        };
        methods.iter().find_map(|method| self.sparingly(*method).transpose()).transpose()
    }

    /// None if it converges.
    fn divergence(&self, stretches: &[Self]) -> Attempt<Option<Quantity>> {
        let (x, outer) = (self.subject.variable(), self.outer());
        let mut ends: Vec<(End, i64, Subject)> = Vec::new();
        for stretch in stretches {
            match (ends.last_mut(), stretch.low.point()) {
                (Some((_, _, before)), Some(point)) if self.is_principal => {
                    before.expr = &before.expr + stretch.subject.expr.at(&before.name, &(2 * point - &x));
                }
                _ => ends.push((stretch.low.clone(), 1, stretch.subject.clone())),
            }
            ends.push((stretch.high.clone(), -1, stretch.subject.clone()));
        }
        if self.is_principal && self.is_whole_line() {
            let (.., mirror) = ends.remove(0);
            ends.last_mut().into_iter().for_each(|(.., own)| own.expr = &own.expr + mirror.expr.at(&own.name, &-&x));
        }
        let (mut found, mut doubt): (Option<(End, Option<Tendency>)>, _) = (None, false);
        for (end, inward, own) in ends {
            let (start, direction) = end.ray(inward);
            if start
                .map_or(Ok(false), |point| outer.proves(&own.domain.and(&own.expr.domain()).at(&own.name, point)))?
            {
                continue;
            }
            match outer.optional(is_integrable(&own, start, &direction))? {
                None => doubt = true,
                Some(Convergence::Converges) => {}
                Some(Convergence::Diverges(growth)) if !self.subject.parameters().is_empty() && growth.is_none() => {
                    return Ok(Some(self.diverges(&end, None)));
                }
                Some(Convergence::Diverges(growth)) => match &mut found {
                    Some((_, known)) => *known = known.filter(|own| growth == Some(*own) && *own != Tendency::Complex),
                    None => found = Some((end, growth)),
                },
            }
        }
        match found {
            Some((end, growth)) => Ok(Some(self.diverges(&end, growth.filter(|_| !doubt)))),
            None if doubt => Err(Gap::NoMethod.into()),
            None => Ok(None),
        }
    }

    /// The growth of a formal antiderivative over the pieces between its jumps, and those jumps.
    pub fn growth_of(&self, formal: &Expr, remarks: &mut Vec<Remark>) -> Attempt<(Outcome, Vec<Expr>)> {
        let (own, outer, x) = (self.subject.with(formal.clone()), self.outer(), self.subject.variable());
        let Suspects { exprs, is_smooth } = suspects(&own)?;
        let points = self.points(&exprs)?;
        let mut ends = match self.is_principal && self.is_whole_line() {
            true => vec![(End::Infinity, -1, formal - formal.at(&own.name, &-&x))],
            false => vec![(self.low.clone(), 1, -formal), (self.high.clone(), -1, formal.clone())],
        };
        for point in &points {
            ends.extend(match self.is_principal {
                true => vec![(End::At(point.clone()), -1, formal - formal.at(&own.name, &(2 * point - &x)))],
                false => vec![(End::At(point.clone()), -1, formal.clone()), (End::At(point.clone()), 1, -formal)],
            });
        }
        for point in &points {
            outer.note(remarks, || Technique::MayJump.of(&[&own.name, &shortened(point)]));
        }
        let mut terms = Vec::new();
        for (end, inward, expr) in ends {
            let (start, direction) = end.ray(inward);
            if let Some(point) = start.filter(|_| is_smooth)
                && outer.proves(&own.domain.at(&own.name, point))?
            {
                let value = expr.at(&own.name, point);
                if expr == *formal || inward == 1 {
                    outer.note(remarks, || Technique::EndValue.of(&[&own.name, &end, &shortened(&(&value * -inward))]));
                }
                terms.push(value);
                continue;
            }
            match along(&own.with(expr.clone()), start, &direction)?.outcome {
                Outcome::Value(value) => {
                    outer.note(remarks, || {
                        let (limit, side) =
                            (shortened(&(&value * -inward)), if inward == 1 { Side::Above } else { Side::Below });
                        match start {
                            _ if inward == -1 && expr != *formal => {
                                Technique::SymmetricLimit.of(&[&own.name, &end, &expr, &limit])
                            }
                            Some(_) => Technique::EndLimit.of(&[&own.name, &end, &Operand::Side(side), &limit]),
                            None => Technique::FarLimit.of(&[&own.name, &end, &limit]),
                        }
                    });
                    terms.push(value);
                }
                _ => return Ok((self.diverges(&end, None).outcome, points)),
            }
        }
        let value = Expr::sum(terms);
        self.subject.require_domains(&[&value])?;
        outer.note(remarks, || if points.is_empty() { Technique::Fundamental } else { Technique::Pieces }.of(&[]));
        Ok((Outcome::Value(value), points))
    }
}

/// The value of a step at one point. It may hang on the parameters.
fn constant_step(step: &Expr, context: &Context) -> Attempt<Expr> {
    match (step.pieces(), step.argument_of(Function::Sign)) {
        (Some(pieces), _) => Ok(int(pieces.iter().next().map_or(Ok(false), |(_, when)| context.ask(when))?.into())),
        (_, Some(u)) => Ok(int(context.ask_sign(u)? as i64)),
        _ => Ok(context.normal(step)?),
    }
}

fn by_antiderivative(integral: &Integral) -> Attempt<Option<Quantity>> {
    let Some((formal, mut remarks)) = formal(&integral.subject, true)? else { return Ok(None) };
    integral.subject.require_domains(&[&formal])?;
    remarks.push(Technique::Differentiated.of(&[&formal]));
    let (outcome, _) = integral.growth_of(&formal, &mut remarks)?;
    Ok(Some(Quantity { outcome, remarks }))
}

/// The mean of a function and its mirror image in the middle of the range has the same integral, and may be simpler.
fn by_reflection(integral: &Integral) -> Attempt<Option<Quantity>> {
    let (subject, Some(low), Some(high)) = (&integral.subject, integral.low.point(), integral.high.point()) else {
        return Ok(None);
    };
    let (mirror, context) = (low + high - subject.variable(), subject.context.given(&subject.domain));
    let is_wave = |part: &Expr| part.family().is_some_and(Family::is_wave);
    let mirrored = subject
        .expr
        .at(&subject.name, &mirror)
        .try_map_parts(&mut |part| if is_wave(&part) { shortest(&part, &context) } else { Ok(part) })?;
    let mean = shortest(&context.collect((&subject.expr + mirrored) / 2)?, &context)?;
    if kernels(&mean, &subject.name).len() >= kernels(&subject.expr, &subject.name).len() {
        return Ok(None);
    }
    let found = by_antiderivative(&Integral { subject: subject.with(mean.clone()), ..integral.clone() })?;
    Ok(found.map(|found| Quantity {
        remarks: [vec![Technique::Reflection.of(&[&mirror, &mean])], found.remarks].concat(),
        ..found
    }))
}

/// Where the singular points were not found, the digits are certified only if there are none.
fn by_digits(integral: &Integral) -> Attempt<Option<Quantity>> {
    Ok(digits_of(std::slice::from_ref(integral))?.map(|digits| Outcome::Digits(digits).into()))
}

pub fn digits_of(stretches: &[Integral]) -> Attempt<Option<Digits>> {
    let Some(Subject { name, context, .. }) = stretches.first().map(|first| &first.subject) else { return Ok(None) };
    let slope = |expr: &Expr| derivative(expr, name, false);
    let is_nil = |constant: &Expr| context.without(name).is_zero(constant).is_ok_and(Truth::is_true);
    let pieces = Vec::from_iter(
        stretches.iter().map(|own| (own.subject.expr.clone(), [own.low.point().cloned(), own.high.point().cloned()])),
    );
    Ok(Quadrature { name, slope: &slope, is_nil: &is_nil, budget: &context.budget }.digits(&pieces)?)
}
