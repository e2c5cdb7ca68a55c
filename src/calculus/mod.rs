//! Derivatives, series, solutions, singularities and integrals, for principal branches.
//!
//! Nothing here has a zero test or branch logic of its own: a [`Ground`] puts each such question to
//! the normal form and the regions.

mod derivative;
mod domain;
mod ground;
mod integrate;
mod kernels;
mod limit;
mod parameters;
mod polynomial;
mod series;
mod singular;
mod solve;

use crate::expr::{Condition, Expr, Name};

pub use domain::Reach;
pub use ground::Ground;
pub use integrate::{End, Path};

/// An expression as a function of one of its variables.
#[derive(Clone)]
pub struct Subject<'a> {
    pub expr: Expr,
    /// Where it has a value, recorded before anything cancelled.
    pub domain: Condition,
    pub name: Name,
    pub ground: Ground<'a>,
}

impl Subject<'_> {
    fn variable(&self) -> Expr {
        Expr::variable(self.name.clone())
    }

    fn varies(&self, expr: &Expr) -> bool {
        depends(expr, &self.name)
    }

    /// A condition with a value put for the variable.
    fn condition_at(&self, condition: &Condition, value: &Expr) -> Condition {
        condition.substitute(&[(self.name.clone(), value.clone())])
    }

    /// Another function of the same variable.
    fn with(&self, expr: Expr) -> Self {
        Self { domain: expr.domain(), expr, ..self.clone() }
    }

    /// The same, with nothing assumed of the variable.
    fn anywhere(&self) -> Self {
        Self { ground: self.ground.without(&self.name), ..self.clone() }
    }
}

fn depends(expr: &Expr, name: &Name) -> bool {
    expr.has_variables() && expr.contains(|part| part.as_variable() == Some(name))
}

fn at(expr: &Expr, name: &Name, value: &Expr) -> Expr {
    expr.substitute(&[(name.clone(), value.clone())])
}
