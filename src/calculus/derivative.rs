//! Derivatives. Each formula is that of the function's definition, so on a cut it is the limit from the
//! side to which the cut adheres.

use super::Subject;
use crate::algebra::Field;
use crate::base::Effort;
use crate::branches::{branching_arguments, closed_cuts, special_places};
use crate::expr::Function::*;
use crate::expr::*;
use crate::outcome::{Attempt, Gap, Outcome, Quantity};
use crate::regions::Context;
use crate::simplify::shortest;

/// The derivative. For a variable that is not real, none if the expression has a part such as conj(z).
pub fn derivative(expr: &Expr, name: &Name, is_real: bool) -> Option<Expr> {
    if !expr.depends_on(name) {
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
        Kind::Power(base, exponent) if !exponent.depends_on(name) => exponent * base.pow(exponent - 1) * slope(base)?,
        Kind::Power(base, exponent) => expr * (slope(exponent)? * log(base) + exponent * slope(base)? / base),
        Kind::Call(function, arguments) => {
            let u = &arguments[0];
            match (function, function.derivative(u)) {
                (_, Some(outer)) => outer * slope(u)?,
                _ if function.family() == Family::Step => int(0),
                (Conj | Re | Im, _) if is_real => function.of(slope(u)?),
                (Abs, _) if is_real => re(conj(sign(u)) * slope(u)?),
                (Sign, _) if is_real => i() * expr * im(slope(u)? / u),
                _ => slope(&function.definition(arguments)?)?,
            }
        }
        _ => int(1),
    })
}

impl Subject {
    pub fn is_real(&self) -> Attempt<bool> {
        Ok(self.context.on(&self.name) != Condition::TRUE
            && self.context.entails(&self.variable().has(Property::Real))?.is_true())
    }

    pub fn differentiate(&self, order: u32) -> Attempt<Quantity> {
        let is_real = self.is_real()?;
        let mut defined = self.domain.clone();
        let real = if is_real { self.variable().has(Property::Real) } else { Condition::TRUE };
        let is_open = |assumption: &Condition| {
            matches!(assumption, Condition::Compare(_, Relation::Less | Relation::Greater | Relation::Unequal, _))
        };
        let around = self.context.keeping(&self.name, is_open).given(&real);
        let unbroken = if is_real { self.continuity_on_axis(&around)? } else { self.continuity()? };
        let mut exists = Condition::all([self.domain.clone(), self.well_inside(&around)?, unbroken]);
        let mut current = self.expr.clone();
        for round in 1..=order {
            let slope = match derivative(&current, &self.name, is_real) {
                // A form that is equal only on what is assumed of the variable may have another derivative.
                None => derivative(&shortest(&current, &self.context.without(&self.name))?, &self.name, is_real),
                known => known,
            };
            let slope = slope.ok_or_else(|| Gap::Conjugate(self.name.clone()))?;
            self.context.budget.spend(slope.size() as u64 * 4)?;
            let corners = current.subexpressions().into_iter().filter(|part| is_real && self.varies(part));
            let corners = Condition::all(corners.filter_map(|part| Some(part.argument_of(Abs)?.differs_from(0))));
            exists = Condition::all([exists, corners, slope.domain()]);
            defined = defined.and(&slope.domain());
            let context = self.context.given(&defined);
            current = if round == order {
                shortest(&slope, &context)?
            } else {
                std::cmp::min_by_key(context.collect(slope.clone())?, slope, Expr::size)
            };
        }
        let (inside, outside) = (self.context.describe(&exists)?, !self.context.describe(&!exists)?);
        let valid = if outside.size() <= inside.size() && inside.atoms().len() > 1 { outside } else { inside };
        let defined = if is_real { valid.clone() } else { self.context.describe(&defined)? };
        Ok(Outcome::Function { expr: current, valid, defined, is_analytic: !is_real }.into())
    }

    /// Where the expression, if it is defined, has no jump nearby. It may leave out points that have none.
    fn continuity(&self) -> Attempt<Condition> {
        let context = self.context.without(&self.name).with_domain(self.domain.clone());
        let jumps = closed_cuts(&context.share(Effort::Method), &self.expr, &self.name)?;
        // The ends of a cut are no jumps, but the function is not analytic there.
        let ends = branching_arguments(&self.expr).into_iter().filter(|argument| self.varies(argument));
        let ends = Condition::any(ends.filter(|_| jumps != Condition::FALSE).map(|argument| argument.equals(0)));
        Ok((!jumps).and(&!ends))
    }

    /// The same along the real axis, within an open set.
    fn continuity_on_axis(&self, around: &Context) -> Attempt<Condition> {
        let mut clear = Vec::new();
        for argument in branching_arguments(&self.expr).iter().filter(|argument| self.varies(argument)) {
            // Along the real line an argument may run within a cut and never cross it.
            let stays = around.given(&argument.domain()).entails(&argument.has(Property::Real))?.is_true();
            let is_off_cut = if stays { argument.differs_from(0) } else { !argument.compare(Relation::AtMost, 0) };
            clear.push(argument.domain().and(&is_off_cut));
        }
        clear.extend(special_places(&self.expr, &self.name, &self.context.budget)?.into_iter().map(|place| !place));
        Ok(Condition::all(clear))
    }
}
