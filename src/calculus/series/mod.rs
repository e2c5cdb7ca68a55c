//! Series in rational powers of a small t, whose coefficients may hold log t.

mod arithmetic;
mod command;
mod expand;
mod logarithm;

use std::collections::{BTreeMap, HashMap};

use rug::Rational;

use crate::expr::{Expr, Name, int, log};
use crate::outcome::{Attempt, Gap, Obstacle};
use crate::regions::Context;

/// The depth is doubled this often when terms cancel.
const MOST_DOUBLINGS: usize = 4;

#[derive(Clone, Debug)]
pub struct Series {
    pub terms: BTreeMap<Rational, Expr>,
    /// The remainder is t to this power, times at most a power of log t. None if there is none.
    pub order: Option<Rational>,
}

/// How the variable nears its point.
#[derive(Clone)]
pub enum Approach {
    /// It is `start` + `direction`·t, or `direction`/t, for a positive t.
    Ray { start: Option<Expr>, direction: Expr },
    /// From all sides. Coefficients may then hold functions of it that are constant between cuts.
    Plane { centre: Option<Expr> },
}

pub struct Expander {
    pub context: Context,
    name: Name,
    approach: Approach,
    /// Whether a vanishing or oscillating exponential may be taken as a remainder.
    pub is_asymptotic: bool,
    /// Set once an argument has met a cut or a branch point.
    pub has_met_cut: bool,
    /// How far past its first term each series is kept.
    depth: Rational,
    /// Each with whether it met a cut.
    known: HashMap<Expr, (Series, bool)>,
}

/// The name of the unknown that stands for log t.
pub fn log_name() -> Name {
    "#log".into()
}

fn log_symbol() -> Expr {
    Expr::variable(log_name())
}

pub fn has_log(expr: &Expr) -> bool {
    expr.depends_on(&log_name())
}

/// The place at the parameter t on a ray from a point, or out to infinity.
pub fn on_ray(start: Option<&Expr>, direction: &Expr, t: &Expr) -> Expr {
    start.map_or_else(|| direction / t, |start| start + direction * t)
}

impl Series {
    fn monomial(coefficient: Expr, exponent: impl Into<Rational>) -> Self {
        Self { terms: [(exponent.into(), coefficient)].into_iter().filter(|(_, c)| !c.is(0)).collect(), order: None }
    }

    fn constant(value: Expr) -> Self {
        Self::monomial(value, 0)
    }

    fn remainder(order: impl Into<Rational>) -> Self {
        Self { terms: BTreeMap::new(), order: Some(order.into()) }
    }

    /// No term is below this. None for zero.
    fn floor(&self) -> Option<&Rational> {
        self.terms.keys().next().or(self.order.as_ref())
    }

    pub fn coefficient(&self, exponent: impl Into<Rational>) -> Expr {
        self.terms.get(&exponent.into()).cloned().unwrap_or_else(|| int(0))
    }

    fn truncate(&mut self, order: Rational) {
        if self.order.as_ref().is_none_or(|known| order < *known) && !self.terms.split_off(&order).is_empty() {
            self.order = Some(order);
        }
    }
}

impl Expander {
    pub fn new(context: &Context, name: &Name, approach: Approach) -> Self {
        let (context, name, depth) = (context.clone(), name.clone(), Rational::new());
        Self { context, name, approach, is_asymptotic: false, has_met_cut: false, depth, known: HashMap::new() }
    }

    /// Along a ray from a point, or out to infinity. Nothing that is assumed of the variable is used.
    pub fn along(context: &Context, name: &Name, start: Option<&Expr>, direction: &Expr) -> Self {
        Self::new(&context.without(name), name, Approach::Ray { start: start.cloned(), direction: direction.clone() })
    }

    /// A coefficient as a function of log t, with an expander along the negative axis, where that runs off.
    pub fn far_out(&self, coefficient: &Expr) -> (Self, Expr) {
        let far = Name::from("#far");
        (Self::along(&self.context, &far, None, &int(-1)), coefficient.at(&log_name(), &Expr::variable(far.clone())))
    }

    /// The terms with exponents below `order`, and maybe more.
    pub fn series(&mut self, expr: &Expr, order: impl Into<Rational>) -> Attempt<Series> {
        let order = order.into();
        self.deepen(order.clone().max(1.into()), |expander| {
            Some(expander.expand(expr)?)
                .filter(|series| series.order.as_ref().is_none_or(|reached| *reached >= order))
                .ok_or(Gap::Cancellation.into())
        })
    }

    /// The first term that is not zero. None if the expression is zero.
    pub fn first_term(&mut self, expr: &Expr) -> Attempt<Option<(Rational, Expr)>> {
        self.deepen(2.into(), |expander| {
            let mut series = expander.expand(expr)?;
            expander.leading(&mut series)
        })
    }

    fn deepen<T>(&mut self, first: Rational, job: impl Fn(&mut Self) -> Attempt<T>) -> Attempt<T> {
        let mut depth = first.max(self.depth.clone());
        for round in 0..=MOST_DOUBLINGS {
            if depth != self.depth {
                self.known.clear();
                self.depth.clone_from(&depth);
            }
            match job(self) {
                Err(Obstacle::Gap(Gap::Cancellation)) => depth += 2 << round,
                done => return done,
            }
        }
        Err(Gap::Cancellation.into())
    }

    /// t to a power, in the variable.
    fn power_of_parameter(&self, exponent: &Rational) -> Expr {
        let variable = Expr::variable(self.name.clone());
        match &self.approach {
            Approach::Plane { centre: Some(centre) } => (variable - centre).pow(exponent),
            _ => variable.pow(-exponent.clone()),
        }
    }

    fn log_of_parameter(&self) -> Expr {
        let variable = Expr::variable(self.name.clone());
        match &self.approach {
            Approach::Plane { centre: Some(centre) } => log(variable - centre),
            _ => -log(variable),
        }
    }
}
