//! The commands that give an equal expression.

use std::collections::HashSet;

use super::rules::Target;
use super::rules::{combine, expand};
use super::{Derivation, Simplifier};
use crate::base::Stop;
use crate::expr::{Expr, Kind, i};
use crate::normal::factored;
use crate::outcome::Step;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Simplify,
    Expand,
    Combine,
    Factor,
    Rewrite(Target),
}

impl Simplifier<'_> {
    /// The input itself if a limit is met.
    pub fn obey(&mut self, command: Command, expr: &Expr) -> Result<Derivation, Stop> {
        let result = match command {
            Command::Simplify => self.shorten(expr),
            Command::Expand => self.expand(expr),
            Command::Combine => self.combine(expr),
            Command::Factor => self.factor(expr),
            Command::Rewrite(Target::Parts) => self.separate(expr),
            Command::Rewrite(target) => self.exhaust(&target.rules(), expr),
        };
        self.limit = self.limit.or(result.as_ref().err().copied());
        Ok(self.attempt(result)?.unwrap_or_else(|| Derivation::start(expr)))
    }

    /// Functions are taken apart before their arguments are multiplied out.
    fn expand(&mut self, expr: &Expr) -> Result<Derivation, Stop> {
        let functions = self.exhaust(&expand::ALL[..expand::ALL.len() - 1], expr)?;
        let products = self.exhaust(&expand::ALL, &functions.expr)?;
        Ok(functions.then(products))
    }

    /// Joins like functions and fractions, and tidies the arguments that this makes.
    fn combine(&mut self, expr: &Expr) -> Result<Derivation, Stop> {
        let joined = self.exhaust(&combine::ALL, expr)?;
        let old = expr.subexpressions().into_iter().collect();
        let tidied = self.tidy_arguments(&joined.expr, &old)?;
        let whole = joined.then(tidied);
        let has_fraction = |term: &Expr| {
            term.factors().iter().any(|factor| factor.has_variables() && factor.split_exponent().1.has_minus_sign())
        };
        if whole.expr.terms().len() > 1 && whole.expr.terms().iter().any(has_fraction) {
            let fraction = self.factor(&whole.expr)?;
            return Ok(whole.then(fraction));
        }
        Ok(whole)
    }

    fn tidy_arguments(&mut self, expr: &Expr, old: &HashSet<Expr>) -> Result<Derivation, Stop> {
        match expr.kind() {
            _ if old.contains(expr) => Ok(Derivation::start(expr)),
            Kind::Sum(_) | Kind::Product(_) => {
                self.within(expr, &|simplifier, operand| simplifier.tidy_arguments(operand, old))
            }
            _ => self.within(expr, &Self::shorten),
        }
    }

    /// Factors over the rationals, with each call and each root as an unknown.
    fn factor(&mut self, expr: &Expr) -> Result<Derivation, Stop> {
        let factored = factored(expr, self.budget)?;
        if factored == *expr || !self.is_defined(&factored, expr)? {
            return Ok(Derivation::start(expr));
        }
        Ok(Derivation::by(Step::new(
            "factors",
            "over the rationals, with each function as an unknown",
            expr,
            &factored,
        )))
    }

    fn separate(&mut self, expr: &Expr) -> Result<Derivation, Stop> {
        let [real, imaginary] = self.parts(expr)?;
        let joined = real + i() * imaginary;
        if self.obstacle.is_some() || !self.is_defined(&joined, expr)? {
            return Ok(Derivation::start(expr));
        }
        Ok(Derivation::by(Step::new(
            "real and imaginary parts",
            "u = re(u) + i*im(u), from the inside out",
            expr,
            &joined,
        )))
    }
}
