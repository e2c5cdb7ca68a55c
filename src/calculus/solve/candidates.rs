//! Candidates for the solutions: by factors, by inverting one function, and by eliminating several.

use std::cell::Cell;

use super::conjugate::without_conjugate;
use super::polynomial::{Naming, polynomial_roots};
use crate::algebra::{coefficients_in, collected, polynomial_at};
use crate::base::{Stop, Truth};
use crate::calculus::Subject;
use crate::calculus::derivative::derivative;
use crate::calculus::kernels::{by_exponent, in_one_exponential, is_rough, kernels};
use crate::expr::Function::*;
use crate::expr::*;
use crate::normal::{eliminate_roots, factored};
use crate::outcome::{Attempt, Gap, Operand, PointFamily, Remark, Technique, shortened};
use crate::regions::Context;

const DEEPEST: usize = 14;

#[derive(Default)]
pub struct Candidates {
    /// Each solves the equation exactly where its condition holds and the equation is defined.
    pub families: Vec<PointFamily>,
    /// Expressions whose zeros are solutions where the condition holds.
    pub unsolved: Vec<(Expr, Condition)>,
    /// Factors that may be zero on curves or areas.
    pub degenerate: Vec<Expr>,
    pub remarks: Vec<Remark>,
}

/// What the steps so far have brought in.
#[derive(Clone)]
pub struct Route<'a> {
    /// The equation, with all that is assumed of its variable.
    pub subject: &'a Subject,
    /// What is assumed of the parameters and the indices.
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
    pub fn of(subject: &Subject) -> Attempt<Self> {
        let (context, fresh, mut found) = (subject.context.without(&subject.name), Cell::new(0), Self::default());
        let (name, when) = (subject.name.clone(), Condition::TRUE);
        Route { subject, context, name, indices: Vec::new(), when, origin: None, depth: 0, fresh: &fresh }
            .solve(&subject.expr, &mut found)?;
        Ok(found)
    }
}

impl Route<'_> {
    pub fn requiring(&self, condition: Condition) -> Self {
        Self { when: self.when.and(&condition), ..self.clone() }
    }

    /// Whether an expression is real wherever the variable may be.
    pub fn is_real(&self, expr: &Expr) -> Result<bool, Stop> {
        let allowed = self
            .context
            .given(&self.subject.context.on(&self.name))
            .with_domain(self.subject.domain.and(&expr.domain()));
        Ok(expr.is_plainly_real()
            || (allowed.on(&self.name) != Condition::TRUE && allowed.proves(&expr.has(Property::Real))?))
    }

    /// Notes for `explain` that one expression is zero only where another is.
    pub fn note(&self, technique: Technique, from: &Expr, to: &Expr, found: &mut Candidates) {
        if from != to {
            self.context.note(&mut found.remarks, || technique.of(&[from, to]));
        }
    }

    fn note_roots(&self, coefficients: &[Expr], kernel: &Expr, roots: &[Expr], found: &mut Candidates) {
        if matches!(coefficients, [constant, _] if constant.is(0)) {
            return;
        }
        self.context.note(&mut found.remarks, || {
            let (equation, roots) = (polynomial_at(coefficients, kernel), Operand::Values(roots.to_vec()));
            match coefficients {
                [_, _] => Technique::Linear.of(&[&equation, kernel, &roots]),
                [c, b, a] => Technique::Quadratic.of(&[&equation, kernel, &roots, &shortened(&(b.pow(2) - 4 * a * c))]),
                _ => Technique::Polynomial.of(&[&equation, kernel, &roots]),
            }
        });
    }

    pub fn give_up(&self, expr: &Expr, found: &mut Candidates) {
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
        if product.factors().iter().filter(|factor| factor.depends_on(&self.name)).count() > 1 {
            self.note(Technique::Factoring, expr, &product, found);
        }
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
        let (kernels, budget) = (kernels(expr, &self.name), &self.context.budget);
        if self.by_pieces(expr, &kernels, found)? {
            return Ok(());
        }
        let (unknown, w) = (Name::from("#unknown"), Expr::variable("#unknown"));
        if let [kernel] = &kernels[..]
            && let Some(coefficients) =
                coefficients_in(&expr.replace(&|part| (part == kernel).then(|| w.clone())), &unknown, budget)?
        {
            return self.solve_polynomial(&coefficients, kernel, found);
        }
        if let Some((exponent, plain)) = in_one_exponential(expr, &kernels, &self.name, &w, &self.context)? {
            let (varying, constant) = factored(&plain, budget)?.split_factors(|factor| factor.depends_on(&unknown));
            self.solve_constant(&constant, found)?;
            let powers = varying.factors().iter().map(Expr::split_exponent);
            for (base, _) in powers.filter(|(_, power)| !power.has_minus_sign()) {
                self.note(Technique::InExponential, expr, &base.at(&unknown, &exp(&exponent)), found);
                self.solve_polynomial(
                    &coefficients_in(&base, &unknown, budget)?.ok_or(Stop::Undecided)?,
                    &exp(&exponent),
                    found,
                )?;
            }
            return Ok(());
        }
        // a·exp(u) + b·exp(v) is zero where exp(u − v) = −b/a. A power is an exponential if its base is not zero.
        let bases = kernels
            .iter()
            .filter(|kernel| kernel.split_exponent().1.depends_on(&self.name))
            .map(|kernel| kernel.split_exponent().0);
        let are_exponentials = self.context.proves(&Condition::all(
            bases.filter(|base| !base.depends_on(&self.name)).map(|base| base.differs_from(0)),
        ))?;
        if are_exponentials
            && let [(a, u), (b, v)] = &by_exponent(expr, &self.name, budget)?[..]
            && !(a * b).depends_on(&self.name)
            && !a.depends_on(&self.name)
            && self.context.is_zero(a)?.is_false()
        {
            let (kernel, value) = (exp(u - v), -b / a);
            self.context.note(&mut found.remarks, || Technique::Linear.of(&[expr, &kernel, &value]));
            return self.invert(&kernel, &value, found);
        }
        if are_exponentials && self.by_lambert(expr, &kernels, found)? {
            return Ok(());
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
        let is_rough = is_rough(expr, &self.name);
        match if is_rough {
            without_conjugate(expr, &self.name, &self.context.budget)?
        } else {
            self.eliminate(expr, &kernels)?
        } {
            Some(wider) if !collected(&wider, budget)?.is(0) => {
                self.note(Technique::Eliminating, expr, &wider, found);
                self.requiring(expr.equals(0)).solve(&wider, found)?;
            }
            None if !is_rough => self.give_up(expr, found),
            _ => self.degenerate(expr, found),
        }
        Ok(())
    }

    /// Takes apart the first piecewise part, or the first absolute value or sign of something real.
    fn by_pieces(&self, expr: &Expr, kernels: &[Expr], found: &mut Candidates) -> Attempt<bool> {
        for kernel in kernels {
            let pieces = match (kernel.pieces(), kernel.argument_of(Abs), kernel.argument_of(Sign)) {
                (Some(pieces), ..) => pieces.cases(),
                (_, Some(u), _) if self.is_real(u)? => vec![(u.clone(), u.at_least(0)), (-u, u.below(0))],
                (.., Some(u)) if self.is_real(u)? => vec![(int(1), u.above(0)), (int(-1), u.below(0))],
                _ => continue,
            };
            for (value, when) in pieces {
                let piece = expr.replace(&|part| (part == kernel).then(|| value.clone()));
                self.context.note(&mut found.remarks, || Technique::Case.of(&[&when, &piece]));
                self.requiring(when).solve(&piece, found)?;
            }
            kernel.argument_of(Sign).map(|u| self.requiring(expr.equals(0)).solve(u, found)).transpose()?;
            return Ok(true);
        }
        Ok(false)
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

    fn solve_polynomial(&self, coefficients: &[Expr], kernel: &Expr, found: &mut Candidates) -> Attempt<()> {
        let Some((lead, lower)) = coefficients.split_last() else {
            self.degenerate(kernel, found);
            return Ok(());
        };
        let naming = if kernel.as_variable().is_some() { Naming::Gladly } else { Naming::LastResort };
        let roots = |context: &Context| {
            if context.ask_zero(lead)? {
                Ok(None)
            } else {
                Ok(Some(polynomial_roots(coefficients, &self.name, naming, context)?.ok_or(Gap::NoMethod)?))
            }
        };
        for (when, roots) in
            self.context.given(&self.outer_condition()).split(Expr::variables_of(coefficients), &roots)?
        {
            let route = Self { context: self.context.given(&when), ..self.requiring(when) };
            match roots {
                Ok(None) => route.solve_polynomial(lower, kernel, found)?,
                Ok(Some(roots)) => {
                    if !roots.is_empty() {
                        route.note_roots(coefficients, kernel, &roots, found);
                    }
                    roots.iter().try_for_each(|root| route.invert(kernel, &route.context.normal(root)?, found))?
                }
                Err(_) => route.give_up(&polynomial_at(coefficients, kernel), found),
            }
        }
        Ok(())
    }
}
