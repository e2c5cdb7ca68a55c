//! The shortest form of an expression, and its cases.

use super::{Case, Domain, Setting};
use crate::budget::Stop;
use crate::expr::Expr;
use crate::regions::Purpose;
use crate::simplify::shortest;

#[derive(Clone, Debug)]
pub struct Value {
    pub result: Expr,
    /// None, or two or more that partition the promise. The simplest comes first.
    pub cases: Vec<Case>,
    pub domain: Domain,
    /// The limit that made this answer coarser than it might be.
    pub limit: Option<Stop>,
}

pub fn value(expr: &Expr, setting: &Setting) -> Result<Value, Stop> {
    let (promise, budget) = (setting.promise(), &setting.budget);
    let (mut cases, domain, limit) = match promise.analyse(expr, Purpose::Values, &budget.share(2)) {
        Ok(analysis) => (analysis.cases, analysis.domain, analysis.limit),
        Err(Stop::Interrupted) => return Err(Stop::Interrupted),
        Err(stop) => (Vec::new(), Domain::of(setting.domain.conjuncts()), Some(stop)),
    };
    let result = shortest(expr, &cases, &promise, budget)?;
    // Cases are worth showing only if one of them is simpler.
    if cases.len() < 2 || cases[0].value.size() >= result.size() {
        cases.clear();
    }
    Ok(Value { result, cases, domain, limit })
}
