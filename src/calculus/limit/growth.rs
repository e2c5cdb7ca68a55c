//! The dominant term of a function of a large positive x, by Gruntz's algorithm (1996).
//!
//! The function is expanded in the fastest scale that it holds. The first coefficient that is not zero varies more slowly,
//! and is treated in turn. The iterated logarithms of x are variables of their own, called *levels*. Whatever only
//! oscillates is a *phase*: an unknown with a compact range, for all of whose values each decision must hold.

use super::prepare::Preparation;
use crate::algebra::collected;
use crate::base::{Effort, Stop};
use crate::calculus::series::{Expander, Frame, Head};
use crate::expr::{Condition, Expr, Family, Function, Kind, exp, int, log, re};
use crate::outcome::{Attempt, Gap, Obstacle};
use crate::regions::Context;
use rustc_hash::FxHashMap;
use std::cmp::Ordering;

/// x, log x, log log x, and so on.
pub fn level(depth: usize) -> Expr {
    Expr::variable(format!("#level{depth}"))
}

fn depth_of(part: &Expr) -> Option<usize> {
    part.as_variable()?.strip_prefix("#level")?.parse().ok()
}

pub fn has_levels(expr: &Expr) -> bool {
    expr.has_variables() && expr.contains(|part| depth_of(part).is_some())
}

/// With a value put for x, and its logarithms for the other levels.
pub fn at_level(expr: &Expr, x: &Expr) -> Expr {
    expr.replace(&|part| depth_of(part).map(|depth| (0..depth).fold(x.clone(), |inner, _| log(inner))))
}

pub fn has_phases(expr: &Expr) -> bool {
    expr.variables().iter().any(|name| name.starts_with("#phase"))
}

/// A function is size·(constant + o(1)). The constant is not zero, except perhaps for some values of the phases.
#[derive(Clone, Debug)]
pub struct Dominant {
    pub constant: Expr,
    /// It is positive.
    pub size: Expr,
    /// Whether the size tends to 0, is 1, or grows without bound.
    pub trend: Ordering,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Limit {
    Finite(Expr),
    /// It grows without bound in this direction.
    Infinite(Expr),
}

/// ω = exp(−logarithm), and the parts of an expression that vary as fast.
#[derive(Clone)]
pub struct Scale {
    logarithm: Expr,
    members: Vec<Expr>,
}

impl Scale {
    /// ω to a power.
    pub fn power(&self, exponent: &Expr) -> Expr {
        match depth_of(&self.members[0]) {
            Some(_) => self.members[0].pow(-exponent),
            None => exp(-exponent * &self.logarithm),
        }
    }

    /// Whether it is the inverse of a later level.
    pub fn is_level(&self) -> bool {
        depth_of(&self.members[0]).is_some()
    }
}

/// The functions of x on which these methods work are *prepared*: analytic for large x, with no argument that nears a cut,
/// and with each unbounded exponent real.
pub struct Asymptotics {
    /// What is known of the parameters and the phases.
    pub context: Context,
    pub(super) preparation: Preparation,
    dominants: FxHashMap<Expr, Option<Dominant>>,
    limits: FxHashMap<Expr, Limit>,
}

/// The frame of one scale.
pub struct InScale<'a> {
    pub far: &'a mut Asymptotics,
    scale: Scale,
}

impl Asymptotics {
    pub fn new(context: Context, preparation: Preparation) -> Self {
        Self { context, preparation, dominants: FxHashMap::default(), limits: FxHashMap::default() }
    }

    pub fn expander(&mut self, scale: Scale) -> Expander<InScale<'_>> {
        Expander::new(&self.context.clone(), InScale { far: self, scale })
    }

    /// Whether a condition on constants holds, for all values of the phases or for none.
    pub fn ask(&self, condition: &Condition) -> Attempt<bool> {
        match self.context.ask(condition) {
            Err(Obstacle::Gap(_)) if condition.sides().into_iter().any(has_phases) => Err(Gap::Oscillation.into()),
            known => known,
        }
    }

    /// The sign of a real function.
    pub fn sign(&mut self, real: &Expr) -> Attempt<Ordering> {
        Ok(match self.dominant(real)? {
            None => Ordering::Equal,
            Some(first) if self.ask(&re(&first.constant).above(0))? => Ordering::Greater,
            Some(first) if !has_phases(&first.constant) || self.ask(&re(&first.constant).below(0))? => Ordering::Less,
            Some(_) => return Err(Gap::Oscillation.into()),
        })
    }

    /// The dominant term, if it is so for all values of the phases. None if the function is zero.
    pub fn steady(&mut self, expr: &Expr) -> Attempt<Option<Dominant>> {
        match self.dominant(expr)? {
            Some(first) if has_phases(&first.constant) && !self.context.proves(&first.constant.differs_from(0))? => {
                Err(Gap::Oscillation.into())
            }
            first => Ok(first),
        }
    }

    /// The fastest scale in an expression that has a level. An exponent of that scale holds no other of it.
    pub fn scale(&mut self, exprs: &[&Expr]) -> Attempt<Scale> {
        let parts = Expr::subexpressions_of(exprs.iter().copied());
        let depth = parts.iter().filter_map(depth_of).min().unwrap_or(0);
        let mut best = Scale { logarithm: level(depth + 1), members: vec![level(depth)] };
        for part in &parts {
            let Some(exponent) = part.argument_of(Function::Exp).filter(|exponent| has_levels(exponent)) else {
                continue;
            };
            let Some(first) = self.dominant(exponent)?.filter(|first| first.trend.is_gt()) else { continue };
            let known = self.dominant(&best.logarithm)?.ok_or(Gap::NoSeries)?;
            match self.dominant(&(&first.size / known.size))?.ok_or(Gap::NoSeries)?.trend {
                Ordering::Less => {}
                Ordering::Equal => best.members.push(part.clone()),
                Ordering::Greater => {
                    let unit = match has_phases(&first.constant) {
                        true => int(self.sign(exponent)? as i64),
                        false => first.constant.recip(),
                    };
                    best = Scale {
                        logarithm: collected(&(exponent * unit), &self.context.budget)?,
                        members: vec![part.clone()],
                    };
                }
            }
        }
        Ok(best)
    }

    /// Whether the normal form shows that a function is zero for all large x.
    pub fn is_proved_zero(&self, expr: &Expr) -> Result<bool, Stop> {
        let x = Expr::variable("#far");
        let value = at_level(expr, &x);
        let is_zero = |far: &Context| Ok(far.share(Effort::Polish).is_zero(&value)?.decided().ok());
        Ok(self.context.given(&x.above(0)).near(&x.recip(), is_zero)? == Some(true))
    }

    /// The exponent and the coefficient of the first term in a scale. None if the function is zero.
    pub fn first_term(&mut self, expr: &Expr, scale: Scale) -> Attempt<Option<(Expr, Expr)>> {
        self.expander(scale).deepen(1, |expander, round| {
            if round == 2 && expander.frame.far.is_proved_zero(expr)? {
                return Ok(None);
            }
            let series = expander.expand(expr)?;
            for (exponent, coefficient) in &series.terms {
                let coefficient = expander.write(coefficient);
                if expander.frame.far.dominant(&coefficient)?.is_some() {
                    return Ok(Some((exponent.clone(), coefficient)));
                }
            }
            if series.order.is_some() { Err(Gap::Cancellation.into()) } else { Ok(None) }
        })
    }

    /// None if the function is zero for all large x.
    pub fn dominant(&mut self, expr: &Expr) -> Attempt<Option<Dominant>> {
        if let Some(known) = self.dominants.get(expr) {
            return Ok(known.clone());
        }
        self.context.budget.spend(4)?;
        let found = if depth_of(expr).is_some() {
            Some(Dominant { constant: int(1), size: expr.clone(), trend: Ordering::Greater })
        } else if !has_levels(expr) {
            let is_zero =
                if has_phases(expr) { self.context.is_zero(expr)?.is_true() } else { self.context.ask_zero(expr)? };
            (!is_zero).then(|| Dominant { constant: expr.clone(), size: int(1), trend: Ordering::Equal })
        } else {
            let scale = self.scale(&[expr])?;
            match self.first_term(expr, scale.clone())? {
                None => None,
                Some((exponent, coefficient)) => {
                    let (slower, own) = (
                        self.dominant(&coefficient)?.ok_or(Gap::NoSeries)?,
                        self.context.ask_sign(&exponent)?.reverse(),
                    );
                    let size = if own.is_eq() { slower.size } else { scale.power(&exponent) * slower.size };
                    Some(Dominant { constant: slower.constant, size, trend: own.then(slower.trend) })
                }
            }
        };
        self.dominants.insert(expr.clone(), found.clone());
        Ok(found)
    }

    /// A finite limit may hold phases: the function is then that, plus something that tends to zero.
    pub fn limit(&mut self, expr: &Expr) -> Attempt<Limit> {
        if !has_levels(expr) {
            return Ok(Limit::Finite(expr.clone()));
        }
        if let Some(known) = self.limits.get(expr) {
            return Ok(known.clone());
        }
        let scale = self.scale(&[expr])?;
        let limit = self.expander(scale).deepen(1, |expander, round| {
            if round == 3 && expander.frame.far.is_proved_zero(expr)? {
                return Ok(Limit::Finite(int(0)));
            }
            let series = expander.expand(expr)?;
            for (exponent, coefficient) in &series.terms {
                let (side, coefficient) = (expander.ring.compare(exponent, &int(0))?, expander.write(coefficient));
                match side {
                    Ordering::Greater => return Ok(Limit::Finite(int(0))),
                    Ordering::Equal => return expander.frame.far.limit(&coefficient),
                    Ordering::Less => {
                        if let Some(first) = expander.frame.far.steady(&coefficient)? {
                            return Ok(Limit::Infinite(first.constant));
                        }
                    }
                }
            }
            match &series.order {
                Some(order) if expander.ring.compare(order, &int(0))?.is_le() => Err(Gap::Cancellation.into()),
                _ => Ok(Limit::Finite(int(0))),
            }
        })?;
        self.limits.insert(expr.clone(), limit.clone());
        Ok(limit)
    }

    /// The logarithm of each factor that is a power of a level or an unbounded exponential, and the other factors.
    pub fn split_positive(&mut self, expr: &Expr) -> Attempt<(Expr, Expr)> {
        let (mut logarithms, mut rest) = (Vec::new(), Vec::new());
        for factor in expr.factors() {
            let (base, power) = factor.split_exponent();
            match (depth_of(&base), base.argument_of(Function::Exp).filter(|exponent| has_levels(exponent))) {
                (Some(depth), _) if power.as_number().is_some() => logarithms.push(power * level(depth + 1)),
                (_, Some(exponent)) if power.as_number().is_some() && self.is_real_by_form(exponent)? => {
                    logarithms.push(power.expanded_product(exponent))
                }
                _ => rest.push(factor.clone()),
            }
        }
        Ok((Expr::sum(logarithms), Expr::product(rest)))
    }
}

impl Frame for InScale<'_> {
    fn involves(&self, expr: &Expr) -> bool {
        expr.has_variables() && expr.contains(|part| self.scale.members.contains(part))
    }

    fn variable(&self) -> (Expr, i64) {
        (int(0), -1)
    }

    fn vanishes(&mut self, coefficient: &Expr) -> Attempt<bool> {
        Ok(self.far.steady(coefficient)?.is_none())
    }

    fn exponential(&mut self, exponent: &Expr) -> Attempt<(Expr, Expr)> {
        let budget = self.far.context.budget.clone();
        let multiple = match self.far.limit(&collected(&(exponent / &self.scale.logarithm), &budget)?)? {
            Limit::Finite(multiple) => self.settle(multiple)?,
            Limit::Infinite(_) => return Err(Gap::UnboundedExponent.into()),
        };
        let rest = collected(&(exponent - &multiple * &self.scale.logarithm), &budget)?;
        Ok((self.settle(exp(rest))?, -multiple))
    }

    fn logarithm(&mut self, _: &Expr, head: &Head) -> Attempt<Expr> {
        let (known, rest) = self.far.split_positive(&head.coefficient)?;
        Ok(known + self.settle(log(rest))? - &head.exponent * &self.scale.logarithm)
    }

    fn power(&mut self, _: &Expr, head: &Head, power: &Expr) -> Attempt<Expr> {
        self.settle(head.coefficient.pow(power))
    }

    fn other_form(&mut self, _: &Expr, _: Option<&Expr>) -> Attempt<Option<Expr>> {
        Ok(None)
    }

    fn admit(&mut self, expr: &Expr) -> Attempt<Expr> {
        self.far.prepare(expr)
    }

    fn settle(&mut self, value: Expr) -> Attempt<Expr> {
        if has_levels(&value) || has_phases(&value) {
            return Ok(value);
        }
        let plain = value.replace(&|part| match part.kind() {
            Kind::Call(function, arguments) if function.family() == Family::Scaled => function.definition(arguments),
            _ => None,
        });
        Ok(self.far.context.normal(&plain)?)
    }
}
