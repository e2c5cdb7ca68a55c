//! Named rules, and the choice of a shortest form.

mod unwinding;

use crate::budget::{Budget, Stop, unless_limited};
use crate::expr::Expr;
use crate::regions::{Case, Promise};

pub fn shortest(expr: &Expr, cases: &[Case], promise: &Promise, budget: &Budget) -> Result<Expr, Stop> {
    if let [only] = cases && only.value.size() <= expr.size() {
        return Ok(only.value.clone());
    }
    let _ = (promise, budget, unless_limited::<()>);
    Ok(expr.clone())
}
