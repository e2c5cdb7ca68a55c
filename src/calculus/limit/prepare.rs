//! Puts an expression into the form that Gruntz's algorithm needs, for large x.
//!
//! From the inside out, each cut, corner and step is replaced by the analytic function that agrees with it far out, and
//! each oscillation by a phase.

use super::growth::{Asymptotics, Dominant, Limit, has_levels, has_phases};
use crate::algebra::collected;
use crate::calculus::series::{has_own_series, regular_form};
use crate::expr::{
    Condition, Expr, Family, Function, GammaKin, Kind, Meaning, Pieces, Primitive, Property, Relation, Special, abs,
    conj, elementary_polylog, euler, exp, floor, i, im, int, lambert_branch_point, log, pi, polylog_inverted, ratio,
    re, sin, small_order, two_pi_i,
};
use crate::outcome::{Attempt, Gap, Obstacle};
use rug::Rational;
use rustc_hash::FxHashMap;
use std::cmp::Ordering;

/// What has been prepared so far.
#[derive(Default)]
pub struct Preparation {
    done: FxHashMap<Expr, Expr>,
    conjugates: FxHashMap<Expr, Expr>,
    /// Each unbounded angle, with its phase.
    angles: Vec<(Expr, Expr)>,
    phases: usize,
    /// The part of a turn at which the first oscillation is held, for a limit along a sequence.
    pub held: Option<Rational>,
    /// The angle of that oscillation. It is continuous and unbounded, so it passes each value again and again.
    pub first_angle: Option<Expr>,
    /// Whether an argument tends to a cut or to a branch point.
    pub has_met_cut: bool,
}

/// A result, or none where it fails only because something oscillates.
fn if_steady<T>(attempt: Attempt<T>) -> Attempt<Option<T>> {
    match attempt {
        Err(Obstacle::Gap(Gap::Oscillation)) => Ok(None),
        other => other.map(Some),
    }
}

impl Asymptotics {
    /// A new unknown between two bounds, or any real one.
    pub fn phase(&mut self, bounds: Option<[Expr; 2]>) -> Expr {
        let phase = Expr::variable(format!("#phase{}", self.preparation.phases));
        let range =
            bounds.map_or(phase.has(Property::Real), |[low, high]| phase.at_least(low).and(&phase.at_most(high)));
        (self.context, self.preparation.phases) = (self.context.given(&range), self.preparation.phases + 1);
        phase
    }

    /// The part of a turn at which this oscillation is held, if it is the first.
    fn hold(&mut self, angle: &Expr) -> Attempt<Option<Expr>> {
        let is_first = self.preparation.first_angle.is_none()
            && !has_phases(angle)
            && matches!(self.limit(angle)?, Limit::Infinite(_));
        if is_first {
            self.preparation.first_angle = Some(angle.clone());
        }
        Ok(self.preparation.held.clone().filter(|_| is_first).map(Expr::number))
    }

    /// The conjugate of a prepared function.
    pub fn conjugate(&mut self, expr: &Expr) -> Attempt<Expr> {
        if let Some(known) = self.preparation.conjugates.get(expr) {
            return Ok(known.clone());
        }
        let is_arithmetic = matches!(expr.kind(), Kind::Sum(_) | Kind::Product(_))
            || expr.split_exponent().1.as_integer().is_some_and(|power| *power != 1);
        let is_varying = has_levels(expr) || has_phases(expr);
        let conjugate = match expr.as_special() {
            _ if *expr == i() => -i(),
            _ if expr.is_plainly_real() || (is_varying && expr.as_variable().is_some()) => expr.clone(),
            Some((special, order, u)) if is_varying => special.mirrored(&order, &self.conjugate(u)?),
            _ if is_arithmetic || is_varying => {
                expr.with_operands(expr.operands().map(|operand| self.conjugate(operand)).collect::<Attempt<_>>()?)
            }
            _ if self.context.proves(&expr.has(Property::Real))? => expr.clone(),
            _ => self.context.normal(&conj(expr))?,
        };
        self.preparation.conjugates.insert(expr.clone(), conjugate.clone());
        Ok(conjugate)
    }

    pub fn is_real_by_form(&mut self, expr: &Expr) -> Attempt<bool> {
        Ok(self.conjugate(expr)? == *expr)
    }

    /// The real and the imaginary part of a prepared function.
    pub fn parts(&mut self, expr: &Expr) -> Attempt<[Expr; 2]> {
        let conjugate = self.conjugate(expr)?;
        if conjugate == *expr {
            return Ok([conjugate, int(0)]);
        }
        let tidy = |part: Expr| collected(&part, &self.context.budget);
        Ok([tidy((expr + &conjugate) / 2)?, tidy((expr - conjugate) / (2 * i()))?])
    }

    /// The expression may hold levels, and parts that are prepared already.
    pub fn prepare(&mut self, expr: &Expr) -> Attempt<Expr> {
        if let Some(known) = self.preparation.done.get(expr) {
            return Ok(known.clone());
        }
        if !has_levels(expr) && !has_phases(expr) {
            return Ok(expr.clone());
        }
        self.context.budget.spend(4)?;
        let prepared = if let Some(pieces) = expr.pieces() {
            self.piece(pieces)?
        } else {
            let operands = expr.operands().map(|operand| self.prepare(operand)).collect::<Attempt<Vec<_>>>()?;
            let own = expr.with_operands(operands.clone());
            match expr.kind() {
                _ if operands.iter().all(|operand| !has_levels(operand) && !has_phases(operand))
                    && !operands.is_empty() =>
                {
                    if self.ask(&own.domain())? {
                        own
                    } else {
                        return Err(Gap::MaybeUndefined.into());
                    }
                }
                Kind::Power(..) => self.power(&operands[0], &operands[1])?,
                Kind::Call(function, _) => self.call(*function, &operands)?,
                _ => own,
            }
        };
        self.preparation.done.extend([(expr.clone(), prepared.clone()), (prepared.clone(), prepared.clone())]);
        Ok(prepared)
    }

    fn piece(&mut self, pieces: &Pieces) -> Attempt<Expr> {
        self.preparation.has_met_cut = true;
        for (value, when) in pieces.iter() {
            if self.eventually(when)? {
                return self.prepare(value);
            }
        }
        Err(Gap::MaybeUndefined.into())
    }

    /// Whether a condition holds for all large x. If not, it fails for all of them.
    pub fn eventually(&mut self, condition: &Condition) -> Attempt<bool> {
        if !condition.sides().into_iter().any(has_levels) {
            return self.ask(condition);
        }
        let (value, relation) = match condition {
            Condition::Not(inner) => return Ok(!self.eventually(inner)?),
            Condition::And(parts) | Condition::Or(parts) => {
                let (decisive, mut doubt) = (matches!(condition, Condition::Or(_)), None);
                for part in parts {
                    match self.eventually(part) {
                        Ok(truth) if truth == decisive => return Ok(decisive),
                        Err(Obstacle::Gap(gap)) => doubt = Some(gap),
                        other => drop(other?),
                    }
                }
                return doubt.map_or(Ok(!decisive), |gap| Err(gap.into()));
            }
            _ if !self.eventually(&Condition::all(condition.sides().into_iter().map(Expr::domain)))? => {
                return Ok(false);
            }
            Condition::Compare(left, relation, right) if relation.is_order() => {
                let are_real = self.eventually(&left.has(Property::Real).and(&right.has(Property::Real)))?;
                let difference = self.prepare(&(left - right))?;
                return Ok(are_real && relation.accepts(self.sign(&difference)?));
            }
            Condition::Compare(left, relation, right) => (left - right, *relation),
            Condition::Is(subject, property) => {
                (property.integer_form(subject).map_or(im(subject), |whole| sin(pi() * whole)), Relation::Equal)
            }
            Condition::Constant(value) => return Ok(*value),
        };
        let value = self.prepare(&value)?;
        Ok(self.steady(&value)?.is_none() == (relation == Relation::Equal))
    }

    /// A function that is not zero as another that stays off the negative axis, and the angle by which it is turned from
    /// that. With an oscillation in the way, the other is its absolute value and the angle a phase.
    fn off_cut(&mut self, u: &Expr, first: &Dominant) -> Attempt<(Expr, Expr)> {
        self.preparation.has_met_cut |= first.trend.is_ne();
        let angle = match if_steady(self.ask(&first.constant.below(0)))? {
            Some(false) => return Ok((u.clone(), int(0))),
            Some(true) => {
                let [_, height] = self.parts(u)?;
                if_steady(self.sign(&height))?.map(|side| if side.is_lt() { -pi() } else { pi() })
            }
            None => None,
        };
        self.preparation.has_met_cut = true;
        match angle {
            Some(angle) => Ok((-u, angle)),
            None => Ok((self.modulus(u)?, self.phase(Some([-pi(), pi()])))),
        }
    }

    fn logarithm(&mut self, u: &Expr) -> Attempt<Expr> {
        let first = self.steady(u)?.ok_or(Gap::MaybeUndefined)?;
        let (turned, angle) = self.off_cut(u, &first)?;
        let (known, rest) = self.split_positive(&turned)?;
        Ok(known + log(rest) + i() * angle)
    }

    fn power(&mut self, base: &Expr, exponent: &Expr) -> Attempt<Expr> {
        if exponent.as_integer().is_some_and(|whole| *whole >= 0) {
            return Ok(base.pow(exponent));
        }
        let is_positive = exponent.as_number().is_some_and(Rational::is_positive);
        let first = match if_steady(self.steady(base))? {
            Some(Some(first)) => first,
            Some(None) if is_positive || self.eventually(&re(exponent).above(0))? => return Ok(int(0)),
            Some(None) if self.eventually(&exponent.equals(0))? => return Ok(int(1)),
            Some(None) => return Err(Gap::MaybeUndefined.into()),
            // A root of something that passes through zero is bounded by the root of its size.
            None if is_positive => {
                let size = self.dominant(base)?.ok_or(Gap::NoSeries)?.size;
                return Ok(self.prepare(&size.pow(exponent))? * self.bounded(&(base / size), exponent)?);
            }
            None => return Err(Gap::Oscillation.into()),
        };
        if exponent.as_integer().is_some() {
            return Ok(base.pow(exponent));
        }
        if exponent.as_number().is_none() {
            let is_whole = !has_levels(exponent) && self.context.proves(&exponent.has(Property::Integer))?;
            let has_met_cut = self.preparation.has_met_cut;
            let logarithm = if has_levels(base) || has_phases(base) {
                self.logarithm(base)?
            } else {
                self.context.normal(&log(base))?
            };
            self.preparation.has_met_cut &= has_met_cut || !is_whole;
            return self.exponential(&(exponent * logarithm));
        }
        let (turned, angle) = self.off_cut(base, &first)?;
        let turn = exp(i() * angle * exponent);
        Ok(turned.pow(exponent) * if has_phases(&turn) { turn } else { self.context.normal(&turn)? })
    }

    /// An unknown that stands for a positive power of a bounded function.
    fn bounded(&mut self, base: &Expr, exponent: &Expr) -> Attempt<Expr> {
        let Limit::Finite(near) = self.limit(base)? else { return Err(Gap::NoSeries.into()) };
        for bound in [2, 16, 1024].map(int) {
            if self.context.proves(&abs(&near).below(&bound))? {
                let [x, y] = [(); 2].map(|()| self.phase(Some([-bound.pow(exponent), bound.pow(exponent)])));
                return Ok(x + i() * y);
            }
        }
        Err(Gap::Oscillation.into())
    }

    fn is_bounded(&mut self, u: &Expr) -> Attempt<bool> {
        Ok(matches!(if_steady(self.limit(u))?, Some(Limit::Finite(_))))
    }

    /// A bounded function that differs from a real one by whole turns.
    fn reduced_angle(&mut self, angle: &Expr) -> Attempt<Expr> {
        if self.is_bounded(angle)? {
            return Ok(angle.clone());
        }
        for (known, phase) in self.preparation.angles.clone() {
            let Some(Limit::Finite(multiple)) = if_steady(self.limit(&(angle / &known)))? else { continue };
            let multiple = self.context.normal(&multiple)?;
            let rest = collected(&(angle - &multiple * known), &self.context.budget)?;
            if multiple.as_number().is_some() && self.is_bounded(&rest)? {
                return Ok(multiple * phase + rest);
            }
        }
        // Its bounded terms stay as they are, so that sin(x + 1/x) keeps its relation to sin(x).
        let mut large = Vec::new();
        for term in angle.terms() {
            large.extend((!self.is_bounded(term)?).then(|| term.clone()));
        }
        let large = Expr::sum(large);
        let phase = match if_steady(self.hold(&large))?.flatten() {
            Some(turns) => 2 * pi() * turns,
            None => self.phase(None),
        };
        self.preparation.angles.push((large.clone(), phase.clone()));
        Ok(phase + (angle - large))
    }

    fn exponential(&mut self, u: &Expr) -> Attempt<Expr> {
        if self.is_real_by_form(u)? || self.is_bounded(u)? {
            return Ok(exp(u));
        }
        let [growth, angle] = self.parts(u)?;
        Ok(exp(growth) * exp(self.reduced_angle(&angle)?.expanded_product(&i())))
    }

    fn modulus(&mut self, u: &Expr) -> Attempt<Expr> {
        self.preparation.has_met_cut = true;
        if !self.is_real_by_form(u)? {
            let square = u * self.conjugate(u)?;
            let square = collected(&square, &self.context.budget)?;
            return self.power(&square, &ratio(1, 2));
        }
        Ok(match if_steady(self.sign(u))? {
            Some(sign) => u * sign as i32,
            None => u * self.phase(Some([int(-1), int(1)])),
        })
    }

    /// With an unknown between −1 and 1 for each sine and cosine of a phase, so that linear facts can bound it.
    fn with_bounded_waves(&mut self, expr: &Expr) -> Expr {
        let is_wave = |part: &Expr| {
            matches!(part.function(), Some(Function::Sin | Function::Cos))
                && part.operands().all(|u| has_phases(u) && u.as_variable().is_some())
        };
        expr.map_parts(&mut |part| if is_wave(&part) { self.phase(Some([int(-1), int(1)])) } else { part })
    }

    fn floor(&mut self, real: &Expr) -> Attempt<Expr> {
        if let Some(Limit::Finite(near)) = if_steady(self.limit(real))?
            && let loose = self.with_bounded_waves(&near)
            && let [whole] = &self.context.values(&floor(loose))?[..]
            && !has_phases(whole)
        {
            let is_inside = !has_levels(real) || if_steady(self.ask(&near.differs_from(whole)))? == Some(true);
            self.preparation.has_met_cut |= !is_inside;
            match if is_inside { Some(Ordering::Greater) } else { if_steady(self.sign(&(real - whole)))? } {
                Some(Ordering::Less) => return Ok(whole - 1),
                Some(_) => return Ok(whole.clone()),
                None => {}
            }
        }
        self.preparation.has_met_cut = true;
        let held = if_steady(self.hold(&(2 * pi() * real)))?.flatten();
        Ok(real - held.unwrap_or_else(|| self.phase(Some([int(0), int(1)]))))
    }

    /// A call on prepared arguments.
    fn call(&mut self, function: Function, arguments: &[Expr]) -> Attempt<Expr> {
        let (call, u) = (function.call(arguments.to_vec()), Special::split(arguments).1);
        if let Some(value) = function.at_zero() {
            match if_steady(self.steady(u))? {
                Some(None) => return Ok(value),
                None if matches!(function, Function::Sign | Function::Csgn) && self.is_real_by_form(u)? => {
                    return Ok(self.phase(Some([int(-1), int(1)])));
                }
                _ => {}
            }
        }
        let definition = match function.meaning(arguments) {
            Meaning::Primitive(Primitive::Exp) => return self.exponential(u),
            Meaning::Primitive(Primitive::Log) => return self.logarithm(u),
            Meaning::Primitive(Primitive::Abs) => return self.modulus(u),
            Meaning::Primitive(Primitive::Conj) => return self.conjugate(u),
            Meaning::Primitive(Primitive::Floor) => {
                let [real, imaginary] = self.parts(u)?;
                return Ok(self.floor(&real)? + i() * self.floor(&imaginary)?);
            }
            Meaning::Primitive(Primitive::Special(_)) => None,
            Meaning::Defined(_) if function.family() == Family::Scaled => return Ok(call),
            Meaning::Defined(definition) if !has_own_series(function) => return self.prepare(&definition),
            Meaning::Defined(definition) => Some(definition),
        };
        if matches!(function, Function::Sin | Function::Cos) && self.is_real_by_form(u)? {
            return Ok(function.of(self.reduced_angle(u)?));
        }
        let form = match (self.limit(u)?, definition) {
            (Limit::Finite(point), _) => self.near_point(&call, &point)?,
            (Limit::Infinite(direction), None) => {
                Some(self.near_infinity(&call, &direction)?).filter(|form| *form != call)
            }
            (Limit::Infinite(_), definition) => definition,
        };
        form.map_or(Ok(call), |form| self.prepare(&form))
    }

    /// Another formula for a call whose argument tends to a point, if that is on a cut or at a pole.
    fn near_point(&mut self, call: &Expr, point: &Expr) -> Attempt<Option<Expr>> {
        if let Some(form) = regular_form(call, point, &self.context)? {
            return Ok(Some(form));
        }
        let Some((special, order, u)) = call.as_special() else { return Ok(None) };
        let Some(edge) = special.cut_argument(&order, point).filter(|_| special != Special::LogGamma) else {
            return Ok(None);
        };
        if !self.ask(&edge.at_most(0))? {
            return Ok(None);
        }
        self.preparation.has_met_cut = true;
        let [_, height] = self.parts(u)?;
        Ok(match (special, small_order(&order)) {
            (Special::Polylog, Some(order)) => {
                let offset = self.steady(&(u - 1))?.ok_or(Gap::NoSeries)?;
                self.ask(&offset.constant.above(0))?.then(|| polylog_inverted(order, u))
            }
            // The root in the series at −1/e has the cut of the principal branch.
            _ if order.is(0) && self.ask(&edge.equals(0))? => None,
            _ if self.ask(&point.differs_from(0))? && self.sign(&height)?.is_ge() => None,
            _ if order.is(1) && self.ask(&point.at_least(lambert_branch_point()).and(&point.below(0)))? => {
                return Err(Gap::CutAtPoint.into());
            }
            _ => Some(Function::Wright.of(log(u) + two_pi_i() * order)),
        })
    }

    /// A special function of a large argument, with its growth written out.
    fn near_infinity(&mut self, call: &Expr, direction: &Expr) -> Attempt<Expr> {
        let (special, order, u) = call.as_special().ok_or(Gap::NoSeries)?;
        Ok(match (special, GammaKin::new(special, &order)) {
            (_, Some(kin)) if self.ask(&direction.below(0))? => kin.reflected(u),
            (Special::Gamma, _) => exp(Function::LogGamma.of(u)),
            (_, Some(_)) => call.clone(),
            (Special::Erf, _) => {
                let side = if self.ask(&re(direction).below(0))? { -1 } else { 1 };
                side * (1 - exp(-u.pow(2)) * Function::ScaledErfc.of(side * u))
            }
            (Special::Ein, _) if self.ask(&direction.below(0))? => {
                euler() + log(-u) - exp(-u) * Function::ScaledEi.of(-u)
            }
            (Special::Ein, _) => euler() + log(u) + exp(-u) * Function::ScaledE1.of(u),
            (Special::LambertW, _) => Function::Wright.of(log(u) + two_pi_i() * order),
            (Special::Polylog, _) => match small_order(&order) {
                Some(order @ 2..) => polylog_inverted(order, u),
                _ => elementary_polylog(&order, u).ok_or(Gap::NoSeries)?,
            },
            (Special::Zeta, _) if order.is(0) && self.is_real_by_form(u)? && self.ask(&direction.above(0))? => {
                1 + int(2).pow(-u) + int(3).pow(-u) * self.phase(Some([int(1), int(2)]))
            }
            _ => return Err(Gap::NoSeries.into()),
        })
    }
}
