//! Candidates for the solutions: by factors, by inverting one function, and by eliminating several.

use std::cell::Cell;

use crate::algebra::{DensePolynomial, Field};
use crate::base::{Stop, Truth};
use crate::calculus::Subject;
use crate::calculus::derivative::derivative;
use crate::calculus::kernels::{in_one_exponential, kernels, roots_of};
use crate::expr::Function::*;
use crate::expr::*;
use crate::normal::{eliminate_roots, factored};
use crate::outcome::{Attempt, PointFamily};
use crate::regions::Context;

const DEEPEST: usize = 14;

#[derive(Default)]
pub struct Candidates {
    /// Each solves the equation exactly where its condition holds and the equation is defined.
    pub families: Vec<PointFamily>,
    /// Expressions whose zeros are solutions where the condition holds.
    pub unsolved: Vec<(Expr, Condition)>,
    /// DenseFactors that may be zero on curves or areas.
    pub degenerate: Vec<Expr>,
}

/// What the steps so far have brought in.
#[derive(Clone)]
pub struct Route<'a> {
    pub context: Context,
    pub name: Name,
    pub indices: Vec<Name>,
    /// It may speak of the variable.
    pub when: Condition,
    /// The factor of the user's equation that is being solved.
    pub origin: Option<Expr>,
    pub depth: usize,
    pub fresh: &'a Cell<usize>,
}

impl Candidates {
    pub fn of(subject: &Subject, expr: &Expr) -> Attempt<Self> {
        let (context, fresh, mut found) = (subject.context.without(&subject.name), Cell::new(0), Self::default());
        let route = Route {
            context,
            name: subject.name.clone(),
            indices: Vec::new(),
            when: Condition::TRUE,
            origin: None,
            depth: 0,
            fresh: &fresh,
        };
        route.solve(expr, &mut found)?;
        Ok(found)
    }
}

impl Route<'_> {
    pub fn requiring(&self, condition: Condition) -> Self {
        Self { when: self.when.and(&condition), ..self.clone() }
    }

    fn give_up(&self, expr: &Expr, found: &mut Candidates) {
        found.unsolved.push(match &self.origin {
            Some(origin) if !self.indices.is_empty() => (origin.clone(), Condition::TRUE),
            _ => (expr.clone(), self.when.clone()),
        });
        found.unsolved.dedup();
    }

    pub fn degenerate(&self, expr: &Expr, found: &mut Candidates) {
        found.degenerate.push(self.origin.clone().unwrap_or_else(|| expr.clone()));
    }

    pub fn solve(&self, expr: &Expr, found: &mut Candidates) -> Attempt<()> {
        if self.depth > DEEPEST {
            self.give_up(expr, found);
            return Ok(());
        }
        let product = self.context.optional(factored(expr, &self.context.budget))?.unwrap_or_else(|| expr.clone());
        for factor in product.factors() {
            let (base, power) = factor.split_exponent();
            let inner =
                Self { depth: self.depth + 1, origin: self.origin.clone().or(Some(factor.clone())), ..self.clone() };
            match power.as_number() {
                _ if !factor.depends_on(&self.name) => inner.solve_constant(factor, found)?,
                Some(number) if number.is_negative() => {}
                Some(number) if number.is_integer() => inner.solve_factor(&base, found)?,
                Some(_) => inner.solve(&base, found)?,
                None if base.depends_on(&self.name) => inner.requiring(re(power).above(0)).solve(&base, found)?,
                None if self.context.is_zero(&base)?.is_false() => {}
                None => inner.degenerate(factor, found),
            }
        }
        Ok(())
    }

    /// Where a factor that is free of the variable is zero, every value is a solution.
    fn solve_constant(&self, factor: &Expr, found: &mut Candidates) -> Attempt<()> {
        if self.context.given(&factor.domain()).given(&self.outer_condition()).is_zero(factor)? != Truth::False {
            self.degenerate(factor, found);
        }
        Ok(())
    }

    pub fn outer_condition(&self) -> Condition {
        Condition::all(self.when.conjuncts().iter().filter(|part| !part.variables().contains(&self.name)).cloned())
    }

    fn solve_factor(&self, expr: &Expr, found: &mut Candidates) -> Attempt<()> {
        let kernels = kernels(expr, &self.name);
        let (unknown, w) = (Name::from("#unknown"), Expr::variable("#unknown"));
        if let [kernel] = &kernels[..]
            && let Some(polynomial) =
                self.context.read_polynomial(&expr.replace(&|part| (part == kernel).then(|| w.clone())), &unknown)?
        {
            return self.solve_polynomial(&polynomial, kernel, found);
        }
        if let Some((exponent, plain)) = in_one_exponential(expr, &kernels, &self.name, &w, &self.context)? {
            let (varying, constant) =
                factored(&plain, &self.context.budget)?.split_factors(|factor| factor.depends_on(&unknown));
            self.solve_constant(&constant, found)?;
            let powers = varying.factors().iter().map(Expr::split_exponent);
            for (base, _) in powers.filter(|(_, power)| !power.has_minus_sign()) {
                let polynomial = self.context.read_polynomial(&base, &unknown)?.ok_or(Stop::Undecided)?;
                self.solve_polynomial(&polynomial, &exp(&exponent), found)?;
            }
            return Ok(());
        }
        // a·exp(u) + b·exp(v) is zero where exp(u − v) = −b/a.
        let split = |term: &Expr| {
            let (waves, constant) = term.split_factors(|factor| factor.depends_on(&self.name));
            let own = |wave: &Expr| match wave.split_exponent() {
                _ if wave.is(1) => Some(int(0)),
                (base, count) if base.argument_of(Exp).is_some() && count.as_integer().is_some() => {
                    Some(base.wave_exponent()? * count)
                }
                _ => wave.wave_exponent().filter(|_| matches!(wave.kind(), Kind::Power(..))),
            };
            Some((constant, Expr::sum(waves.factors().iter().map(own).collect::<Option<Vec<_>>>()?)))
        };
        if let [first, second] = expr.terms()
            && let (Some((a, u)), Some((b, v))) = (split(first), split(second))
            && self.context.is_zero(&a)?.is_false()
            && (&u - &v).depends_on(&self.name)
        {
            return self.invert(&exp(u - v), &(-b / a), found);
        }
        // Tangents and secants give way to sines and cosines, which have no poles.
        let without_poles = expr.replace(&|part| match part.kind() {
            Kind::Call(function, arguments)
                if function.family().is_wave() && part.own_domain() != Condition::TRUE && kernels.contains(part) =>
            {
                function.definition(arguments)
            }
            _ => None,
        });
        if without_poles != *expr {
            return self.solve(&without_poles, found);
        }
        let is_rough =
            |part: &Expr| part.depends_on(&self.name) && part.family().is_some_and(|family| !family.is_analytic());
        match self.eliminate(expr, &kernels)? {
            _ if expr.contains(is_rough) => self.degenerate(expr, found),
            Some(wider) if self.context.collect(wider.clone())?.is(0) => self.degenerate(expr, found),
            Some(wider) => self.requiring(expr.equals(0)).solve(&wider, found)?,
            None => self.give_up(expr, found),
        }
        Ok(())
    }

    /// An expression with fewer kinds of function, which is zero wherever this one is.
    fn eliminate(&self, expr: &Expr, kernels: &[Expr]) -> Attempt<Option<Expr>> {
        let is_root = |kernel: &&Expr| kernel.split_exponent().1.as_number().is_some_and(|power| !power.is_integer());
        if let Some(root) = kernels.iter().filter(is_root).max_by_key(|root| root.size()) {
            return self.context.optional(eliminate_roots(expr, &root.split_exponent().0, &self.context.budget));
        }
        let defined = |part: &Expr| match part.kind() {
            Kind::Call(function, arguments)
                if kernels.contains(part) && function.is_multivalued() && function.at_zero().is_none() =>
            {
                function.definition(arguments)
            }
            _ => None,
        };
        if kernels.iter().any(|kernel| defined(kernel).is_some()) {
            return Ok(Some(expr.replace(&defined)));
        }
        // Σ c·log u + d = 0, with rational ratios between the c, gives Π uᵐ = exp(−d/unit).
        if kernels.iter().any(|kernel| kernel.argument_of(Log).is_none()) {
            return Ok(None);
        }
        let names: Vec<Name> = (0..kernels.len()).map(|place| format!("#log{place}").into()).collect();
        let plain = expr.replace(&|part| {
            kernels.iter().position(|kernel| kernel == part).map(|place| Expr::variable(names[place].clone()))
        });
        let slopes = names.iter().map(|name| derivative(&plain, name, false).filter(|slope| !slope.has_variables()));
        let Some(slopes) = slopes.collect::<Option<Vec<Expr>>>() else { return Ok(None) };
        let mut multiples = Vec::new();
        for slope in &slopes {
            let Some(multiple) = self.context.collect(slope / &slopes[0])?.as_number().cloned() else {
                return Ok(None);
            };
            multiples.push(multiple);
        }
        let scale = common_measure(&multiples).denom().clone();
        let powers = kernels
            .iter()
            .zip(multiples)
            .filter_map(|(kernel, multiple)| Some(kernel.argument_of(Log)?.pow(multiple * &scale)));
        let rest = names.iter().fold(plain, |rest, name| rest.at(name, &int(0)));
        Ok(Some(Expr::product(powers) - self.context.normal(&exp(-rest * Expr::number(scale.clone()) / &slopes[0]))?))
    }

    fn solve_polynomial(&self, polynomial: &DensePolynomial, kernel: &Expr, found: &mut Candidates) -> Attempt<()> {
        let Some((lead, lower)) = polynomial.0.split_last() else {
            self.degenerate(kernel, found);
            return Ok(());
        };
        let context = self.context.given(&self.outer_condition());
        for (when, is_zero) in context.split(lead.variables(), &|context| context.ask_zero(lead))? {
            let route = Self { context: self.context.given(&when), ..self.requiring(when) };
            match (is_zero, roots_of(&route.context, polynomial)?) {
                (Ok(true), _) => {
                    route.solve_polynomial(&route.context.polynomial(lower.iter().cloned())?, kernel, found)?
                }
                (Ok(false), Some(roots)) => roots.iter().try_for_each(|root| route.invert(kernel, root, found))?,
                _ => route.give_up(&polynomial.at(kernel), found),
            }
        }
        Ok(())
    }
}
