//! Derivatives. Each formula is that of the function's definition, so on a cut it is the limit from the
//! side to which the cut adheres.

use super::{Ground, Subject, depends};
use crate::base::{Stop, unless_limited};
use crate::branches::{branching_arguments, special_places};
use crate::expr::Function::*;
use crate::expr::*;
use crate::outcome::Quantity;

/// f′(u), for the functions that have a complex derivative off their cuts.
fn outer(function: Function, u: &Expr) -> Option<Expr> {
    let square = u.pow(2);
    let of_reciprocal = |inner: Function| outer(inner, &u.recip()).map(|slope| -slope / &square);
    Some(match function {
        Exp => exp(u),
        Log => u.recip(),
        Sin => cos(u),
        Cos => -sin(u),
        Tan => Sec.of(u).pow(2),
        Cot => -Csc.of(u).pow(2),
        Sec => Sec.of(u) * Tan.of(u),
        Csc => -Csc.of(u) * Cot.of(u),
        Sinh => cosh(u),
        Cosh => sinh(u),
        Tanh => Sech.of(u).pow(2),
        Coth => -Csch.of(u).pow(2),
        Sech => -Sech.of(u) * Tanh.of(u),
        Csch => -Csch.of(u) * Coth.of(u),
        Asin => sqrt(1 - square).recip(),
        Acos => -sqrt(1 - square).recip(),
        Atan | DeriveAtan => (1 + square).recip(),
        Acot => -(1 + square).recip(),
        Asinh => sqrt(1 + square).recip(),
        Acosh => (sqrt(u - 1) * sqrt(u + 1)).recip(),
        Atanh | Acoth => (1 - square).recip(),
        Asec => of_reciprocal(Acos)?,
        Acsc => of_reciprocal(Asin)?,
        Asech => of_reciprocal(Acosh)?,
        Acsch => of_reciprocal(Asinh)?,
        _ => return None,
    })
}

/// Whether the function is constant between its jumps.
pub fn is_step(function: Function) -> bool {
    matches!(function, Floor | Ceil | Unwind | Ppe | Csgn)
}

/// The derivative. For a variable that is not real, none if the expression has a part such as conj(z).
pub fn derivative(expr: &Expr, name: &Name, is_real: bool) -> Option<Expr> {
    if !depends(expr, name) {
        return Some(int(0));
    }
    let slope = |inner: &Expr| derivative(inner, name, is_real);
    Some(match expr.kind() {
        Kind::Sum(terms) => Expr::sum(terms.iter().map(slope).collect::<Option<Vec<_>>>()?),
        Kind::Product(factors) => {
            let others = |place: usize| Expr::product(factors[..place].iter().chain(&factors[place + 1..]).cloned());
            let term = |(place, factor): (usize, &Expr)| Some(slope(factor)? * others(place));
            Expr::sum(factors.iter().enumerate().map(term).collect::<Option<Vec<_>>>()?)
        }
        Kind::Power(base, _) if base.is(0) => int(0),
        Kind::Power(base, exponent) if !depends(exponent, name) => exponent * base.pow(exponent - 1) * slope(base)?,
        Kind::Power(base, exponent) => expr * (slope(exponent)? * log(base) + exponent * slope(base)? / base),
        Kind::Call(function, arguments) => {
            let u = &arguments[0];
            match (function, outer(*function, u)) {
                (_, Some(outer)) => outer * slope(u)?,
                _ if is_step(*function) => int(0),
                (Conj | Re | Im, _) if is_real => function.of(slope(u)?),
                (Abs, _) if is_real => re(conj(sign(u)) * slope(u)?),
                (Sign, _) if is_real => i() * expr * im(slope(u)? / u),
                _ => slope(&function.definition(arguments)?)?,
            }
        }
        _ => int(1),
    })
}

impl Subject<'_> {
    pub fn is_real(&self) -> Result<bool, Stop> {
        Ok(self.ground.on(&self.name) != Condition::TRUE && self.ground.proves(&self.variable().has(Property::Real))?)
    }

    pub fn differentiate(&self, order: u32) -> Result<Quantity, Stop> {
        let is_real = self.is_real()?;
        let mut defined = self.domain.clone();
        let real = if is_real { self.variable().has(Property::Real) } else { Condition::TRUE };
        let around = self.ground.on_open_set(&self.name).given(&real);
        let unbroken = if is_real { self.continuity_on_axis(&around)? } else { self.continuity()? };
        let mut exists = Condition::all([self.domain.clone(), self.well_inside(&around)?, unbroken]);
        let mut current = self.expr.clone();
        for round in 1..=order {
            let slope = match derivative(&current, &self.name, is_real) {
                // A form that is equal only on what is assumed of the variable may have another derivative.
                None => derivative(&self.ground.without(&self.name).short(&current)?, &self.name, is_real),
                known => known,
            };
            let Some(slope) = slope else {
                return Ok(Quantity::none(format!(
                    "no complex derivative was found, as this depends on conj({0}); assume `{0} real` for the real one",
                    self.name
                )));
            };
            self.ground.budget.spend(slope.size() as u64 * 4)?;
            let corners = current.subexpressions().into_iter().filter(|part| is_real && self.varies(part));
            let corners = Condition::all(corners.filter_map(|part| Some(part.argument_of(Abs)?.differs_from(0))));
            exists = Condition::all([exists, corners, slope.domain()]);
            defined = defined.and(&slope.domain());
            let ground = self.ground.given(&defined);
            current = if round == order {
                ground.short(&slope)?
            } else {
                std::cmp::min_by_key(ground.collect(slope.clone())?, slope, Expr::size)
            };
        }
        let (inside, outside) = (self.ground.plain(&exists)?, !self.ground.plain(&!exists)?);
        let valid = if outside.size() <= inside.size() && inside.atoms().len() > 1 { outside } else { inside };
        let defined = if is_real { valid.clone() } else { self.ground.plain(&defined)? };
        Ok(Quantity { valid: Some(valid), defined: Some(defined), is_analytic: !is_real, ..Quantity::of(current) })
    }

    /// Where the expression, if it is defined, has no jump nearby. It may leave out points that have none.
    fn continuity(&self) -> Result<Condition, Stop> {
        let promise = self.ground.without(&self.name).promise(self.domain.clone());
        let cuts = unless_limited(promise.closed_cuts(&self.expr, &self.name, &self.ground.budget.share(2)))?;
        let jumps = cuts.ok_or(Stop::Steps)?;
        // The ends of a cut are no jumps, but the function is not analytic there.
        let ends = branching_arguments(&self.expr).into_iter().filter(|argument| self.varies(argument));
        let ends = Condition::any(ends.filter(|_| jumps != Condition::FALSE).map(|argument| argument.equals(0)));
        Ok((!jumps).and(&!ends))
    }

    /// The same along the real axis, within an open set.
    fn continuity_on_axis(&self, around: &Ground) -> Result<Condition, Stop> {
        let mut clear = Vec::new();
        for argument in branching_arguments(&self.expr).iter().filter(|argument| self.varies(argument)) {
            // Along the real line an argument may run within a cut and never cross it.
            let stays = around.given(&argument.domain()).proves(&argument.has(Property::Real))?;
            let is_off_cut = if stays { argument.differs_from(0) } else { !argument.compare(Relation::AtMost, 0) };
            clear.push(argument.domain().and(&is_off_cut));
        }
        clear.extend(special_places(&self.expr, &self.name, self.ground.budget)?.into_iter().map(|place| !place));
        Ok(Condition::all(clear))
    }
}
