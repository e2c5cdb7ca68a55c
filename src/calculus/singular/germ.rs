//! What a function is like near one point.
//!
//! Its germ along a ray is continued once around the point. The point is a branch point if the germ comes back changed;
//! otherwise its series tells the rest, or its growth if it has no series.

use crate::algebra::collected;
use crate::calculus::Subject;
use crate::calculus::derivative::derivative;
use crate::calculus::kernels::{is_meromorphic, is_rough};
use crate::calculus::limit::{Ray, at_level, coefficient_of, has_levels, has_phases, level};
use crate::calculus::series::{Expander, Frame, Plane, log_name, regular_form};
use crate::expr::{
    Cuts, Expr, Family, Function, Kind, Special, exp, gamma, i, int, lambert_branch_point, log, polylog_inverted,
    small_order, two_pi_i,
};
use crate::normal::factored;
use crate::outcome::{Attempt, Branching, Gap, Obstacle, Singularity};
use crate::regions::Context;

/// How far a series is searched for a sign of branching, before the exact test.
const FIRST_ORDER: u32 = 2;

#[derive(Clone, Debug, PartialEq)]
enum Germ {
    /// With its value at the point.
    Regular(Expr),
    Singular(Singularity),
    /// It comes back to itself, and no more is known.
    SingleValued,
}

/// A function along one ray from a point, or out to infinity.
struct AlongRay<'a> {
    subject: &'a Subject,
    point: Option<&'a Expr>,
    direction: &'a Expr,
    ray: Ray,
    is_on_cut: bool,
}

/// The kind of a point, or of infinity, that is no cluster point. None if the function is analytic there, or is on a
/// mere cut.
pub fn classify(subject: &Subject, point: Option<&Expr>, is_defined: bool) -> Attempt<Option<Singularity>> {
    // A step may jump along a ray without any argument meeting a cut on it.
    let (mut germs, mut is_on_cut) = (Vec::new(), is_rough(&subject.expr, &subject.name));
    for direction in [int(1), int(-1), i(), -i()] {
        let mut probe =
            AlongRay { subject, point, direction: &direction, ray: subject.ray(point, &direction), is_on_cut };
        germs.push(probe.germ()?);
        is_on_cut |= probe.is_on_cut || probe.ray.has_met_cut();
        if !is_on_cut || matches!(germs.last(), Some(Germ::Singular(Singularity::Branch(_)))) {
            break;
        }
    }
    let worst = germs.iter().filter_map(|germ| if let Germ::Singular(kind) = germ { Some(*kind) } else { None }).max();
    if worst < Some(Singularity::Essential) && germs.iter().any(|germ| matches!(germ, Germ::SingleValued)) {
        return Err(Gap::NoSeries.into());
    }
    if !is_on_cut || worst >= Some(Singularity::Essential) {
        return Ok(worst.or((!is_defined).then_some(Singularity::Removable)));
    }
    let mut all_sides = Plane::expander(&subject.context, &subject.name, point);
    let constant = constant_term(subject, &mut all_sides, worst)?;
    if worst.is_some() || point.is_none() {
        return Ok(worst);
    }
    let mut agree = true;
    for pair in germs.windows(2) {
        agree &= matches!(pair, [Germ::Regular(a), Germ::Regular(b)] if subject.context.ask_zero(&(a - b))?);
    }
    let limit = agree.then(|| all_sides.frame.settled(constant)).transpose()?.filter(|limit| !subject.varies(limit));
    match (limit, point.filter(|_| is_defined)) {
        (Some(limit), Some(point)) => {
            Ok((!subject.context.ask_zero(&(subject.expr.at(&subject.name, point) - limit))?)
                .then_some(Singularity::Removable))
        }
        (Some(_), None) => Ok(Some(Singularity::Removable)),
        (None, Some(_)) => Ok(None),
        // No one value removes it, and it is no singularity of any one germ.
        (None, None) => Err(Gap::NoSeries.into()),
    }
}

/// The constant term from all sides. It fails if a sector between the rays may hold something worse than they met.
fn constant_term(subject: &Subject, all_sides: &mut Expander<Plane>, worst: Option<Singularity>) -> Attempt<Expr> {
    let lowest = if let Some(Singularity::Pole(order)) = worst { -i64::from(order) } else { 0 };
    let mut constant = int(0);
    for (exponent, coefficient) in all_sides.through(&subject.expr, &int(FIRST_ORDER.into()))?.terms {
        let coefficient = all_sides.write(&coefficient);
        let is_worse = exponent.as_integer().is_none_or(|whole| *whole < lowest) || coefficient.depends_on(&log_name());
        if is_worse && !all_sides.frame.vanishes(&all_sides.frame.settled(coefficient.clone())?)? {
            return Err(Gap::NoSeries.into());
        }
        constant = if exponent.is(0) { coefficient } else { constant };
    }
    Ok(constant)
}

/// Whether a function has no zero near a point but at it, since it has a first term there or is an exponential.
pub fn has_no_zero_near(subject: &Subject, expr: &Expr, point: Option<&Expr>) -> Attempt<bool> {
    for factor in factored(expr, &subject.context.budget)?.factors() {
        let base = factor.split_exponent().0;
        let has_term = || {
            Ok::<_, Obstacle>(
                subject.context.optional(subject.ray(point, &int(1)).first_term(&base))?.flatten().is_some(),
            )
        };
        if subject.varies(&base) && base.argument_of(Function::Exp).is_none() && !has_term()? {
            return Ok(false);
        }
    }
    Ok(true)
}

impl AlongRay<'_> {
    fn germ(&mut self) -> Attempt<Germ> {
        let expr = &self.subject.expr;
        let series = match self.ray.series(expr, FIRST_ORDER) {
            Err(Obstacle::Gap(Gap::UnboundedExponent | Gap::NoSeries | Gap::Oscillation)) => None,
            other => Some(other?),
        };
        let mut branching = None;
        for (exponent, coefficient) in series.iter().flatten() {
            let logarithm = level(1).as_variable().cloned().filter(|_| has_levels(coefficient));
            let slope = logarithm.and_then(|name| {
                derivative(&at_level(&coefficient.at(&name, &log(level(0))), &level(0)), level(0).as_variable()?, false)
            });
            let slope = slope.map(|slope| self.ray.far.prepare(&slope)).transpose()?;
            if slope.map(|slope| self.ray.far.dominant(&slope)).transpose()?.flatten().is_some() {
                return Ok(Germ::Singular(Singularity::Branch(Some(Branching::Logarithmic))));
            }
            if !exponent.is_integer() && self.ray.far.dominant(coefficient)?.is_some() {
                branching = Some(Branching::Algebraic);
            }
        }
        let (turned, has_logarithm) = match self.turned(expr) {
            Err(Obstacle::Gap(_)) if branching.is_some() => return Ok(Germ::Singular(Singularity::Branch(None))),
            turned => turned?,
        };
        if branching.is_some() || self.differs(&turned)? {
            return Ok(Germ::Singular(Singularity::Branch((!has_logarithm).then_some(Branching::Algebraic))));
        }
        let Some(series) = series else {
            return Ok(self.subject.context.optional(self.germ_without_series())?.unwrap_or(Germ::SingleValued));
        };
        for (exponent, coefficient) in series.iter().filter(|(exponent, _)| exponent.is_negative()) {
            if self.ray.far.dominant(coefficient)?.is_some() {
                return Ok(Germ::Singular(Singularity::Pole(
                    (-exponent.clone()).numer().to_u32().ok_or(Gap::NoSeries)?,
                )));
            }
        }
        Ok(Germ::Regular(coefficient_of(&series, 0)))
    }

    /// A pole or a removable point is like a whole power along every ray. So the point is essential if on one ray the
    /// function grows or decays faster. Otherwise its exponentials may cancel.
    fn germ_without_series(&mut self) -> Attempt<Germ> {
        let Subject { expr, context, name, .. } = self.subject;
        // The jumps of a staircase may gather at the point, and then no growth makes it essential.
        let is_staircase = |part: &Expr| part.depends_on(name) && matches!(part.family(), Some(Family::Step));
        if self.ray.has_met_cut() && expr.contains(is_staircase) {
            return Err(Gap::NoSeries.into());
        }
        let mut directions = Vec::new();
        for exponent in expr
            .subexpressions()
            .iter()
            .filter_map(Expr::wave_exponent)
            .filter(|exponent| self.subject.varies(exponent))
        {
            // On these rays the exponent is real.
            if let Some((power, first)) = context
                .optional(self.ray.first_term(&exponent))?
                .flatten()
                .filter(|(power, first)| power.has_minus_sign() && !has_levels(first))
            {
                let turn = if self.point.is_some() { -power.recip() } else { power.recip() };
                directions.extend([&first, &-&first].map(|first| self.direction * first.pow(&turn)));
            }
        }
        directions.extend([self.direction.clone(), -self.direction, i() * self.direction]);
        for direction in directions
            .iter()
            .filter(|direction| !self.ray.has_met_cut() || **direction == *self.direction || is_meromorphic(expr, name))
            .cloned()
            .collect::<Vec<_>>()
        {
            let mut ray = self.subject.ray(self.point, &context.normal(&direction)?);
            let Some(Some(first)) = context.optional(ray.dominant(expr))? else { continue };
            let is_steady = !has_phases(&first.constant) || ray.far.context.proves(&first.constant.differs_from(0))?;
            if is_steady && has_levels(&first.size) && !ray.far.scale(&[&level(0), &first.size])?.is_level() {
                return Ok(Germ::Singular(Singularity::Essential));
            }
        }
        let only = |near: &Context| {
            Ok(Some(near.values(expr)?).filter(|values| values.len() == 1).and_then(|mut values| values.pop()))
        };
        let plain = context
            .near(&self.subject.distance(self.point), only)?
            .filter(|plain| plain.size() < expr.size())
            .ok_or(Gap::NoSeries)?;
        let subject = Subject { expr: plain, ..self.subject.clone() };
        AlongRay { subject: &subject, ray: subject.ray(self.point, self.direction), ..*self }.germ()
    }

    /// The expression after one turn around the point, and whether a logarithm or an irrational power changed.
    fn turned(&mut self, expr: &Expr) -> Attempt<(Expr, bool)> {
        if !self.subject.varies(expr) {
            return Ok((expr.clone(), false));
        }
        let (argument, power) = match expr.kind() {
            Kind::Call(Function::Log, arguments) => (&arguments[0], None),
            Kind::Power(base, power) if power.as_integer().is_none() && self.subject.varies(base) => {
                (base, Some(power))
            }
            Kind::Call(function, _) if function.cuts() == Cuts::OfSpecial => return self.turned_special(expr),
            Kind::Call(function, arguments) if function.is_multivalued() => {
                return self.turned(&function.definition(arguments).ok_or(Gap::NoSeries)?);
            }
            _ => {
                let operands = expr.operands().map(|operand| self.turned(operand)).collect::<Attempt<Vec<_>>>()?;
                let has_logarithm = operands.iter().any(|(_, has_logarithm)| *has_logarithm);
                return Ok((
                    expr.with_operands(operands.into_iter().map(|(operand, _)| operand).collect()),
                    has_logarithm,
                ));
            }
        };
        let (inner, inner_logarithm) = self.turned(argument)?;
        let (order, coefficient) = self.ray.first_term(argument)?.ok_or(Gap::NoSeries)?;
        if has_levels(&coefficient) {
            return Err(Gap::NoSeries.into());
        }
        // The argument turns `order` times. What is left of its change is near 1, and has the principal logarithm.
        let turn = two_pi_i() * &order;
        let change = if inner == *argument && order.as_integer().is_some() {
            turn
        } else {
            &turn + log(inner / argument * exp(-&turn))
        };
        let Some(power) = power else { return Ok((expr + change, inner_logarithm || !order.is(0))) };
        let (new_power, power_logarithm) = self.turned(power)?;
        let is_irrational = !order.is(0) && power.as_number().is_none();
        let factor = self.subject.context.normal(&exp(&new_power * change))?;
        Ok((argument.pow(new_power) * factor, inner_logarithm || power_logarithm || is_irrational))
    }

    /// A special function is unchanged unless its argument winds around a branch point. There a polylogarithm gains its
    /// jump, and Lambert's function another index.
    fn turned_special(&mut self, call: &Expr) -> Attempt<(Expr, bool)> {
        let (special, order, u) = call.as_special().ok_or(Gap::NoSeries)?;
        let (inner, has_logarithm) = self.turned(u)?;
        let Some(edge) = special.cut_argument(&order, u) else { return Ok((special.of(order, inner), has_logarithm)) };
        let (winding, first) = self.ray.first_term(&edge)?.ok_or(Gap::NoSeries)?;
        match (special, small_order(&order)) {
            _ if inner != *u || has_levels(&first) => Err(Gap::NoSeries.into()),
            (Special::LogGamma, _) if winding.has_minus_sign() => Err(Gap::NoSeries.into()),
            (Special::LogGamma, _) => {
                let point = if winding.is(0) { first } else { int(0) };
                regular_form(call, &point, &self.subject.context)?
                    .map_or(Ok((call.clone(), false)), |form| self.turned(&form))
            }
            (Special::LambertW, _)
                if winding.is(0)
                    && !order.is(0)
                    && self.subject.context.ask_zero(&(first - lambert_branch_point()))? =>
            {
                Err(Gap::NoSeries.into())
            }
            _ if winding.is(0) => Ok((call.clone(), false)),
            (Special::Polylog, Some(order)) if winding.has_minus_sign() => self.turned(&polylog_inverted(order, u)),
            (Special::Polylog, _) => Ok((call - winding * two_pi_i() * log(u).pow(&order - 1) / gamma(order), true)),
            (Special::LambertW, _) if order.is(0) && !winding.has_minus_sign() => Err(Gap::NoSeries.into()),
            (Special::LambertW, _) => {
                Ok((special.of(order + winding.as_integer().map(Expr::number).ok_or(Gap::NoSeries)?, u), true))
            }
            // These have no cut.
            (
                Special::Gamma | Special::Polygamma | Special::Zeta | Special::Stieltjes | Special::Erf | Special::Ein,
                _,
            ) => Err(Gap::NoSeries.into()),
        }
    }

    /// Whether the germ is changed by the turn.
    fn differs(&mut self, turned: &Expr) -> Attempt<bool> {
        let Subject { expr, context, .. } = self.subject;
        let change = collected(&(turned - expr), &context.budget)?;
        if change.is(0) {
            return Ok(false);
        }
        self.is_on_cut = true;
        match self.ray.dominant(&change) {
            Ok(Some(first)) if has_phases(&first.constant) => {
                Ok(self.ray.far.context.is_zero(&first.constant)?.is_false().then_some(true).ok_or(Gap::Oscillation)?)
            }
            Err(Obstacle::Gap(_)) if has_no_zero_near(self.subject, &change, self.point)? => Ok(true),
            first => Ok(first?.is_some()),
        }
    }
}
