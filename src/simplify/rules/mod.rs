//! What a rule is, and how rules are carried through an expression.

mod combine;
mod expand;
mod rewrite;
#[cfg(test)]
mod tests;

use std::collections::HashSet;

use super::{Derivation, Simplifier};
use crate::base::Stop;
use crate::expr::{Condition, Expr, Function, Kind};
use crate::outcome::{Law, Step};

pub use expand::correction;
pub use rewrite::Target;

/// An identity that holds wherever both of its sides are defined. It gives the new form, if it fits the expression.
type Rule = fn(&Expr) -> Option<Expr>;

const RULES: &[(Law, Rule)] = &[
    (Law::LogOfProduct, expand::log_of_product),
    (Law::LogOfExponential, expand::log_of_exponential),
    (Law::LogOfConjugate, expand::log_of_conjugate),
    (Law::PowerOfProduct, expand::power_of_product),
    (Law::PowerOfConjugate, expand::power_of_conjugate),
    (Law::RootOfSquare, expand::root_of_square),
    (Law::ExpOfSum, expand::exp_of_sum),
    (Law::Addition, expand::addition),
    (Law::Parity, expand::parity),
    (Law::Linearity, expand::linearity),
    (Law::InverseTangentOfSum, expand::inverse_tangent_of_sum),
    (Law::Distribution, expand::distribution),
    (Law::Logarithms, combine::logarithms),
    (Law::Powers, combine::powers),
    (Law::Exponentials, combine::exponentials),
    (Law::Moduli, combine::moduli),
    (Law::Waves, combine::waves),
    (Law::InverseTangents, combine::inverse_tangents),
    (Law::SumOfAngles, combine::angles),
    (Law::InverseAsLogarithm, rewrite::inverse_as_logarithm),
    (Law::Branch, rewrite::branch),
    (Law::WaveAsExponential, rewrite::wave_as_exponential),
    (Law::PowerAsExponential, rewrite::power_as_exponential),
    (Law::AsSines, rewrite::as_sines),
    (Law::AsInverseTangent, rewrite::as_inverse_tangent),
    (Law::AsUnwinding, rewrite::as_unwinding),
];

/// What else must be proved before a rule is used.
fn guard(law: Law, expr: &Expr) -> Condition {
    if law == Law::SumOfAngles { combine::first_two_tangents_are_real(expr) } else { Condition::TRUE }
}

/// The rules that insert unwinding numbers.
#[rustfmt::skip]
pub const UNWINDING: &[Law] = &[
    Law::LogOfExponential, Law::LogOfProduct, Law::LogOfConjugate, Law::RootOfSquare, Law::PowerOfProduct,
    Law::PowerOfConjugate,
];
/// The other rules that take a function of a compound apart.
pub const SPLITTING: &[Law] = &[Law::ExpOfSum, Law::Parity, Law::Addition, Law::Linearity, Law::InverseTangentOfSum];
/// The rules that join, with short corrections.
pub const JOINING: &[Law] = &[Law::Logarithms, Law::Powers, Law::Exponentials, Law::Moduli];

fn is_branch_integer(expr: &Expr) -> bool {
    matches!(expr.kind(), Kind::Call(Function::Unwind | Function::Ppe | Function::Csgn, _))
}

impl Simplifier<'_> {
    /// The rule at the top of an expression, with the unwinding numbers that are constant removed.
    pub fn apply(&mut self, law: Law, expr: &Expr) -> Result<Option<Derivation>, Stop> {
        let rule = RULES.iter().find(|(known, _)| *known == law);
        let Some(result) = rule.and_then(|(_, rule)| rule(expr)).filter(|result| result != expr) else {
            return Ok(None);
        };
        self.budget.spend(10 * result.size() as u64)?;
        if !self.context.entails(&guard(law, expr))?.is_true() || !self.is_defined(&result, expr)? {
            return Ok(None);
        }
        let mut derivation = Derivation::by(Step::new(law, expr, &result));
        let old: HashSet<Expr> = expr.subexpressions().into_iter().collect();
        for (law, is_wanted) in [
            (Law::UnwindingRemoved, is_branch_integer as fn(&Expr) -> bool),
            (Law::ConstantAngle, |part| part.function() == Some(Function::Arg)),
        ] {
            for new in
                derivation.expr.subexpressions().into_iter().filter(|part| is_wanted(part) && !old.contains(part))
            {
                if let [value] = &self.values(&new)?[..]
                    && (value.as_integer().is_some()
                        || (law == Law::ConstantAngle && !value.has_variables() && *value != new))
                {
                    derivation.steps.push(Step::new(law, &new, value));
                    derivation.expr = derivation.expr.replace(&|part| (*part == new).then(|| value.clone()));
                }
            }
        }
        Ok(Some(derivation))
    }

    /// Applies the rules from the inside out, and again to what they give, until none applies.
    pub fn exhaust(&mut self, rules: &[Law], expr: &Expr) -> Result<Derivation, Stop> {
        self.budget.spend(2)?;
        let inner = match is_branch_integer(expr) {
            true => Derivation::start(expr),
            false => self.within(expr, &|simplifier, operand| simplifier.exhaust(rules, operand))?,
        };
        for rule in rules {
            if let Some(applied) = self.apply(*rule, &inner.expr)? {
                let rest = self.exhaust(rules, &applied.expr)?;
                return Ok(inner.then(applied).then(rest));
            }
        }
        Ok(inner)
    }
}
