//! Derivatives, series, solutions, singularities and integrals, for principal branches.
//!
//! Nothing here has a zero test or branch logic of its own: each such question is put to a
//! [`Context`], and one that hangs on a parameter splits it.

mod crossings;
mod derivative;
mod differentiate;
mod domain;
mod integrate;
mod kernels;
mod limit;
mod realness;
mod series;
mod sheets;
mod singular;
mod solve;
mod sum;
#[cfg(test)]
mod tests;
mod working;

use crate::base::{Stop, Truth};
use crate::expr::{Condition, Expr, Function, Kind, Name, Property, Relation, abs};
use crate::outcome::{Attempt, Gap, Obstacle};
use crate::regions::Context;
use kernels::is_rough;
use limit::Ray;
use std::collections::BTreeSet;

pub use derivative::derivative;
pub use differentiate::differentiate;
pub use domain::Reach;
pub use integrate::{antiderivative, continued, continued_integral, contour, integral, primitive, principal_value};
pub use kernels::{borders, is_rational, line};
pub use limit::limit;
pub use realness::Realness;
pub use series::series;
pub use sheets::{inclusion, values, with_cuts};
pub use singular::{residue_with_working, residues};
pub use solve::{image, linear_factors, nearest_zero, on_real_line, poles_of, solve_system};
pub use sum::{note_convergence, sum};
pub use working::{note_divergence, note_limit, note_point, note_residue, principal_part_step};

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
    /// The context gives the domain.
    pub fn new(expr: &Expr, name: &Name, context: &Context) -> Self {
        let domain = context.domain.map_sides(&mut Expr::unabbreviated);
        Self { expr: expr.unabbreviated(), domain, name: name.clone(), context: context.with_domain(Condition::TRUE) }
    }

    pub fn variable(&self) -> Expr {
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
        if let Condition::Constant(value) = condition {
            return Ok((*value).into());
        }
        let (t, outer) = (Expr::variable("#t"), self.context.without(&self.name).given(&self.outer_domain()));
        match Ray::new(&outer, &self.name, start, direction).eventually(condition) {
            Ok(truth) => Ok(truth.into()),
            Err(Obstacle::Stop(Stop::Interrupted)) => Err(Stop::Interrupted),
            Err(_) => outer.decide_near(
                &t,
                &condition.at(&self.name, &start.map_or_else(|| direction / &t, |start| start + direction * &t)),
            ),
        }
    }

    pub fn ray(&self, start: Option<&Expr>, direction: &Expr) -> Ray {
        Ray::new(&self.context, &self.name, start, direction)
    }

    /// Whether the assumptions give the variable a property.
    pub fn is_assumed(&self, property: Property) -> Result<bool, Stop> {
        Ok(self.context.on(&self.name) != Condition::TRUE && self.context.proves(&self.variable().has(property))?)
    }

    /// The same function, with more assumed.
    fn given(&self, condition: &Condition) -> Self {
        Self { context: self.context.given(condition), ..self.clone() }
    }

    /// The variables other than its own.
    fn parameters(&self) -> BTreeSet<Name> {
        self.context
            .names(&[&self.expr])
            .into_iter()
            .chain(self.domain.variables())
            .filter(|name| *name != self.name)
            .collect()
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
    pub fn anywhere(&self) -> Self {
        Self { context: self.context.without(&self.name), ..self.clone() }
    }

    /// The same function without `re`, `im`, `abs` and their kin, if its normal form in the whole plane has none.
    fn analytic_form(&self) -> Result<Option<Expr>, Stop> {
        let values = self.context.without(&self.name).with_domain(self.domain.clone()).values(&self.expr)?;
        let plain = |value: &Expr| {
            self.context.collect(value.replace(&|part| match part.kind() {
                Kind::Call(function @ (Function::Re | Function::Im), arguments) => function.definition(arguments),
                _ => None,
            }))
        };
        Ok(if let [only] = &values[..] { Some(plain(only)?).filter(|form| !is_rough(form, &self.name)) } else { None })
    }

    /// The points that a condition lists, as in `z = 0 or z = 1`.
    fn points_of(&self, condition: &Condition) -> Option<Vec<Expr>> {
        match condition {
            Condition::Constant(false) => Some(Vec::new()),
            Condition::Or(parts) => {
                Some(parts.iter().map(|part| self.points_of(part)).collect::<Option<Vec<_>>>()?.concat())
            }
            Condition::Compare(left, Relation::Equal, value) if *left == self.variable() && !self.varies(value) => {
                Some(vec![value.clone()])
            }
            _ => None,
        }
    }
}
