//! The commands that give an equal expression.

use std::collections::HashSet;

use super::rules::{JOINING, SPLITTING, Target, UNWINDING};
use super::{Derivation, Simplifier};
use crate::algebra::Separator;
use crate::base::Stop;
use crate::expr::{Expr, Kind, Name, Property, i};
use crate::normal::factored;
use crate::outcome::{Law, Step};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Command {
    Simplify,
    Expand,
    Combine,
    Factor,
    Rewrite(Target),
    // These are forms of presentation, to which no rule leads.
    Rectangular,
    Polar,
    /// Partial fractions in a variable.
    Apart(Name),
    /// Factors that are linear in a variable.
    Split(Name),
}

impl Simplifier<'_> {
    /// The input itself if a limit is met.
    pub fn obey(&mut self, command: &Command, expr: &Expr) -> Result<Derivation, Stop> {
        let result = match command {
            Command::Simplify => self.shorten(expr),
            Command::Expand => self.expand(expr),
            Command::Combine => self.combine(expr),
            Command::Factor => self.factor(expr),
            Command::Rewrite(Target::Parts) => self.separate(expr),
            Command::Rewrite(target) => self.exhaust(&target.rules(), expr),
            Command::Rectangular | Command::Polar | Command::Apart(_) | Command::Split(_) => {
                Ok(Derivation::start(expr))
            }
        };

        Ok(self.budget.attempt(result)?.unwrap_or_else(|| Derivation::start(expr)))
    }

    /// Functions are taken apart before their arguments are multiplied out.
    fn expand(&mut self, expr: &Expr) -> Result<Derivation, Stop> {
        let functions = self.exhaust(&[UNWINDING, SPLITTING].concat(), expr)?;
        let products = self.exhaust(&[UNWINDING, SPLITTING, &[Law::Distribution]].concat(), &functions.expr)?;
        Ok(functions.then(products))
    }

    /// Joins like functions and fractions, and tidies the arguments that this makes.
    fn combine(&mut self, expr: &Expr) -> Result<Derivation, Stop> {
        let joined = self.exhaust(&[JOINING, &[Law::InverseTangents, Law::SumOfAngles, Law::Waves]].concat(), expr)?;
        let joined = match joined.steps.iter().any(|step| step.law == Law::Waves) {
            true => {
                let sum = self.exhaust(&[Law::Distribution], &joined.expr)?;
                joined.then(sum)
            }
            false => joined,
        };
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
        Ok(Derivation::by(Step::new(Law::Factors, expr, &factored)))
    }

    fn separate(&mut self, expr: &Expr) -> Result<Derivation, Stop> {
        let context = self.context;
        let is_defined = |definition: &Expr| context.entails(&definition.domain());
        let separator = Separator {
            is_real: &|part| context.entails(&part.has(Property::Real)),
            is_defined: &is_defined,
            budget: self.budget,
        };
        let [real, imaginary] = separator.parts(expr)?;
        let joined = real + i() * imaginary;
        if !self.is_defined(&joined, expr)? {
            return Ok(Derivation::start(expr));
        }
        Ok(Derivation::by(Step::new(Law::Parts, expr, &joined)))
    }
}
