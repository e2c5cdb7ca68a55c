//! The series that a user asks for: true from every side of the point.

use rug::Rational;

use super::{Approach, Attempt, Expander, Snag, has_log, log_symbol};
use crate::base::{Stop, unless_limited};
use crate::calculus::Subject;
use crate::expr::{Condition, Expr, Function};
use crate::outcome::Quantity;
use crate::regions::{Case, Purpose};

/// The neighbourhood is split at most this often, where a first coefficient is zero in places.
const MOST_SPLITS: usize = 2;

impl Subject<'_> {
    pub fn series(&self, centre: Option<&Expr>, order: &Rational) -> Result<Quantity, Stop> {
        let mut listed = Vec::new();
        let (cases, remainder) = match self.series_by_cases(centre, order, MOST_SPLITS, &mut listed) {
            Ok(found) => found,
            Err(Snag::Stop(stop)) => return Err(stop),
            Err(Snag::Essential) => {
                return Ok(Quantity::none("no series was found, as an exponent is unbounded at the point"));
            }
            Err(_) => return Ok(Quantity::none("no series in powers and logarithms was found")),
        };
        let [Case { value: terms, .. }] = &cases[..] else {
            return Ok(Quantity {
                cases,
                order: Some(remainder),
                ..Quantity::none("no one formula was found for all the cases")
            });
        };
        let mut cases = Vec::new();
        let steps: Vec<Expr> =
            terms.subexpressions().into_iter().filter(|part| part.argument_of(Function::Ppe).is_some()).collect();
        if let [step] = &steps[..] {
            let promise = self.ground.promise(self.domain.and(&terms.domain()));
            let analysis = unless_limited(promise.analyse(step, Purpose::Values, &self.ground.budget.share(4)))?;
            let fixed =
                |case: Case| Case { value: terms.replace(&|part| (part == step).then(|| case.value.clone())), ..case };
            cases.extend(analysis.into_iter().flat_map(|analysis| analysis.cases).map(fixed));
        }
        Ok(Quantity { cases, terms: listed, order: Some(remainder), ..Quantity::of(terms.clone()) })
    }

    fn series_by_cases(
        &self,
        centre: Option<&Expr>,
        order: &Rational,
        splits: usize,
        listed: &mut Vec<Expr>,
    ) -> Attempt<(Vec<Case>, Expr)> {
        let doubt = match self.terms(centre, order) {
            Ok((terms, remainder)) => {
                *listed = terms.into_iter().filter(|term| !term.is(0)).collect();
                return Ok((
                    vec![Case { value: Expr::sum(listed.clone()), when: Condition::TRUE, unless: Condition::FALSE }],
                    remainder,
                ));
            }
            Err(Snag::Doubt(coefficient)) if splits > 0 && !has_log(&coefficient) => coefficient,
            Err(snag) => return Err(snag),
        };
        let (mut cases, mut largest) = (Vec::new(), None);
        for side in [doubt.differs_from(0), doubt.equals(0)] {
            let side = self.ground.given(&self.domain).plain(&side)?;
            let narrowed = Subject { ground: self.ground.given(&side), ..self.clone() };
            let (inner, remainder) = narrowed.series_by_cases(centre, order, splits - 1, listed)?;
            cases.extend(inner.into_iter().map(|case| Case {
                when: side.and(&case.when),
                unless: !side.and(&case.when),
                ..case
            }));
            largest = largest.into_iter().chain([remainder]).max_by_key(Expr::size);
        }
        Ok((cases, largest.ok_or(Snag::Unsupported)?))
    }

    /// The terms, and what the remainder is of the order of.
    fn terms(&self, centre: Option<&Expr>, order: &Rational) -> Attempt<(Vec<Expr>, Expr)> {
        let mut expander = Expander::new(&self.ground, &self.name, Approach::Plane { centre: centre.cloned() });
        let series = expander.series(&self.expr, order.clone() + Rational::from((1, 1000)))?;
        let in_variable =
            |expr: &Expr| expr.replace(&|part| (*part == log_symbol()).then(|| expander.log_of_parameter()));
        let mut terms = Vec::new();
        for (exponent, coefficient) in series.terms.range(..order.clone()) {
            let coefficient =
                if self.varies(coefficient) { expander.settled(coefficient.clone())? } else { coefficient.clone() };
            let coefficient = if self.varies(&coefficient) { coefficient } else { self.ground.short(&coefficient)? };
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
