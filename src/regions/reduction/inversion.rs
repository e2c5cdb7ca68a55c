//! An equation g(X) = A, for the principal inverse g of f, holds exactly where f(A) = X and A is in the range of g.
//!
//! The first half is free of the cuts of g, and often an addition theorem. The second is linear in the parts of A.

use super::principal::Principal;
use super::roots::RootChoices;
use super::{concluded, is_identity, possible, zero_set};
use crate::base::{Effort, Stop};
use crate::expr::{Condition, Expr, Kind, int};
use crate::outcome::{Law, Step};
use crate::regions::cases::{Analysis, Case, Purpose, analyse};
use crate::regions::context::Context;
use crate::regions::formula::Domain;

/// A difference as `scale`·(g(X) − A).
pub struct Inversion {
    pub difference: Expr,
    scale: Expr,
    /// The call as it was written.
    call: Expr,
    pub principal: Principal,
    pub argument: Expr,
    pub value: Expr,
}

impl Inversion {
    /// Solved for the inverse function with the most involved argument.
    pub fn of(difference: &Expr) -> Option<Self> {
        let solved = |term: &Expr| {
            let (call, scale) = term.split_factors(Expr::has_variables);
            let (principal, argument) = Principal::of(&call)?;
            // The normal form is quicker with a root, unless that is nested and has several variables.
            let is_hard = principal != Principal::SquareRoot
                || (argument.variables().len() > 1 && argument.contains(|part| part.is_root() && part.has_variables()));
            let is_nonzero =
                scale.factors().iter().all(|factor| matches!(factor.kind(), Kind::Number(_) | Kind::Constant(_)));
            let value = (is_hard && is_nonzero).then(|| (term - difference).expanded_product(&scale.recip()))?;
            value.has_variables().then(|| Self {
                difference: difference.clone(),
                scale,
                call,
                principal,
                argument,
                value,
            })
        };
        let terms = difference.terms().iter().filter_map(solved);
        terms.max_by_key(|own| (own.argument.variables().len(), own.argument.size()))
    }

    /// Whether a part of A is a principal inverse whose range bears on that of g.
    pub fn is_inner(&self, part: &Expr) -> bool {
        Principal::of(part)
            .is_some_and(|(own, _)| own.is_wave() || (own == Principal::SquareRoot && own == self.principal))
    }

    /// Whether X has several variables, and A is a sum of such parts.
    pub fn is_addition(&self) -> bool {
        let is_multiple =
            |term: &Expr| !term.has_variables() || self.is_inner(&term.split_factors(Expr::has_variables).0);
        self.argument.variables().len() > 1 && self.value.terms().iter().all(is_multiple)
    }

    /// What is zero exactly where f(A) is this argument.
    pub fn residual(&self, argument: &Expr) -> Expr {
        let image = || [self.principal.undone(&self.value, &self.argument), int(1)];
        let [above, below] = self.principal.quotient(&self.value).unwrap_or_else(image);
        let (divisors, numerator) = argument.split_factors(|factor| factor.split_exponent().1.is(-1));
        above / divisors - numerator * below
    }

    pub fn analyse(&self, context: &Context) -> Result<Analysis, Stop> {
        let ([equal, unequal], domain) = self.inverted(context)?;
        let is_total = equal == Condition::TRUE;
        let sheets = if equal == Condition::FALSE { Vec::new() } else { self.sheets(context, is_total)? };
        let mut steps = Vec::new();
        if context.explains {
            let image = self.principal.undone(&self.value, &self.argument);
            steps.push(Step { when: equal.clone(), ..Step::new(Law::NormalForm, &image, &self.argument) });
            let known = sheets.iter().filter_map(|(value, when)| Some((value.as_ref()?, when)));
            steps.extend(
                known.map(|(value, [when, _])| Step {
                    when: equal.and(when),
                    ..Step::new(Law::Range, &self.call, value)
                }),
            );
        }
        let case = |(value, [when, unless]): (Option<Expr>, [Condition; 2])| Case {
            value: value
                .map_or_else(|| self.difference.clone(), |value| (value - &self.value).expanded_product(&self.scale)),
            when,
            unless,
        };
        let mut cases: Vec<Case> = sheets.into_iter().map(case).collect();
        if !is_total {
            let [inside, outside] =
                if equal == Condition::FALSE { [Condition::FALSE, Condition::TRUE] } else { zero_set(&cases) };
            let (holds, fails) = (equal.and(&inside), Condition::any([unequal, outside]));
            cases = vec![
                Case { value: int(0), when: holds.clone(), unless: fails.clone() },
                Case { value: self.difference.clone(), when: fails, unless: holds },
            ];
            cases.retain(|case| case.when != Condition::FALSE);
        }
        concluded(context, &self.difference, cases, domain, steps)
    }

    /// Where f(A) = X and where not, with the domain in plain words.
    fn inverted(&self, context: &Context) -> Result<([Condition; 2], Domain), Stop> {
        let solve = |argument: &Expr| {
            analyse(&context.share(Effort::Question), &self.residual(argument), Purpose::Zeros, false)
        };
        if let Some(choices) = RootChoices::guess(self, context)?
            && let Some(analysis) = possible(solve(&choices.continued()))?
            && is_identity(&analysis)
        {
            return Ok((choices.agreement(context)?, analysis.domain));
        }
        let analysis = solve(&self.argument)?;
        Ok((zero_set(&analysis.cases), analysis.domain))
    }
}
