//! Derivatives, series, solutions, singularities and integrals, for principal branches.
//!
//! Nothing here has a zero test or branch logic of its own: each such question is put to a
//! [`Context`], and one that hangs on a parameter splits it.

mod derivative;
mod domain;
mod integrate;
mod kernels;
mod limit;
mod series;
mod singular;
mod solve;
#[cfg(test)]
mod tests;

use crate::base::{Stop, Truth};
use crate::expr::{Condition, Expr, Name, abs};
use crate::outcome::{Attempt, Gap};
use crate::regions::Context;
use series::on_ray;

pub use domain::Reach;
pub use integrate::Path;

/// An expression as a function of one of its variables.
#[derive(Clone)]
pub struct Subject {
    pub expr: Expr,
    /// Where it has a value, recorded before anything cancelled.
    pub domain: Condition,
    pub name: Name,
    pub context: Context,
}

impl Subject {
    fn variable(&self) -> Expr {
        Expr::variable(self.name.clone())
    }

    fn varies(&self, expr: &Expr) -> bool {
        expr.depends_on(&self.name)
    }

    /// The same function in a narrower context, with the values that this gives its parameters.
    pub fn under(&self, context: &Context) -> Self {
        let pinned: Vec<_> = context.without(&self.name).pinned();
        Self {
            expr: self.expr.substitute(&pinned),
            domain: self.domain.substitute(&pinned),
            name: self.name.clone(),
            context: context.clone(),
        }
    }

    /// Asks whatever some expressions need of the parameters, and gives up where that fails.
    fn require_domains(&self, exprs: &[&Expr]) -> Attempt<()> {
        let context = self.context.without(&self.name).given(&self.outer_domain());
        for need in self.outer_part(&Condition::all(exprs.iter().map(|expr| expr.domain()))).conjuncts() {
            if !context.ask(need)? {
                return Err(Gap::NoMethod.into());
            }
        }
        Ok(())
    }

    /// Whether a condition holds all along the end of a ray.
    fn decide_on_ray(&self, start: Option<&Expr>, direction: &Expr, condition: &Condition) -> Result<Truth, Stop> {
        let (t, outer) = (Expr::variable("#t"), self.context.without(&self.name).given(&self.outer_domain()));
        outer.decide_near(&t, &condition.at(&self.name, &on_ray(start, direction, &t)))
    }

    /// What is small near a point, or near infinity.
    fn distance(&self, point: Option<&Expr>) -> Expr {
        abs(point.map_or_else(|| self.variable().recip(), |point| self.variable() - point))
    }

    /// Another function of the same variable.
    fn with(&self, expr: Expr) -> Self {
        Self { domain: expr.domain(), expr, ..self.clone() }
    }

    /// The same, with nothing assumed of the variable.
    fn anywhere(&self) -> Self {
        Self { context: self.context.without(&self.name), ..self.clone() }
    }
}
