//! The series that a user asks for: true from every side of the point.

use rug::Rational;

use super::{Approach, Expander, has_log, log_symbol};
use crate::base::Effort;
use crate::calculus::Subject;
use crate::expr::{Expr, Function};
use crate::outcome::{Attempt, Expansion, Outcome, Quantity};
use crate::regions::{Case, Purpose, analyse};
use crate::simplify::shortest;

impl Subject {
    pub fn series(&self, centre: Option<&Expr>, order: &Rational) -> Attempt<Quantity> {
        let (mut terms, remainder) = self.terms(centre, order)?;
        terms.retain(|term| !term.is(0));
        let (sum, mut sides) = (Expr::sum(terms.clone()), Vec::new());
        let steps: Vec<Expr> =
            sum.subexpressions().into_iter().filter(|part| part.function() == Some(Function::Ppe)).collect();
        if let [step] = &steps[..] {
            let context = self.context.with_domain(self.domain.and(&sum.domain())).share(Effort::Question);
            let cases =
                context.optional(analyse(&context, step, Purpose::Values, false))?.map(|analysis| analysis.cases);
            let fixed = |case: Case| (case.when, sum.replace(&|part| (part == step).then(|| case.value.clone())));
            sides.extend(cases.into_iter().flatten().map(fixed));
        }
        Ok(Outcome::Series(Expansion { terms, remainder, sides }).into())
    }

    /// The terms, and what the remainder is of the order of.
    fn terms(&self, centre: Option<&Expr>, order: &Rational) -> Attempt<(Vec<Expr>, Expr)> {
        let mut expander = Expander::new(&self.context, &self.name, Approach::Plane { centre: centre.cloned() });
        let series = expander.series(&self.expr, order.clone() + Rational::from((1, 1000)))?;
        let in_variable =
            |expr: &Expr| expr.replace(&|part| (*part == log_symbol()).then(|| expander.log_of_parameter()));
        let mut terms = Vec::new();
        for (exponent, coefficient) in series.terms.range(..order.clone()) {
            let coefficient =
                if self.varies(coefficient) { expander.settled(coefficient.clone())? } else { coefficient.clone() };
            let coefficient =
                if self.varies(&coefficient) { coefficient } else { shortest(&coefficient, &self.context)? };
            let (coefficient, power) = (in_variable(&coefficient), expander.power_of_parameter(exponent));
            terms.push(coefficient * power);
        }
        // A logarithm in the next term belongs to the remainder.
        let next = series.coefficient(order);
        let logarithms = if has_log(&next) {
            let (mut far, function) = expander.far_out(&next);
            let growth = far.first_term(&function)?;
            in_variable(&log_symbol())
                .split_coefficient()
                .1
                .pow(growth.map_or_else(Rational::new, |(exponent, _)| (-exponent).max(Rational::new())))
        } else {
            1.into()
        };
        Ok((terms, expander.power_of_parameter(order) * logarithms))
    }
}
