//! Candidates for the solutions: by factors, by inverting one function, and by eliminating several.

use std::cell::Cell;

use rug::Rational;

use crate::analysis::derivative::derivative;
use crate::analysis::polynomial::Polynomial;
use crate::analysis::{Family, Ground, Place, Subject, at, depends};
use crate::budget::{Stop, unless_limited};
use crate::expr::Function::*;
use crate::expr::*;
use crate::normal::{eliminate_roots, factored};

const DEEPEST: usize = 14;

#[derive(Default)]
pub(in crate::analysis) struct Candidates {
    /// Each solves the equation exactly where its condition holds and the equation is defined.
    pub families: Vec<Family>,
    /// Expressions whose zeros are solutions where the condition holds.
    pub unsolved: Vec<(Expr, Condition)>,
    /// Factors that may be zero on curves or areas.
    pub degenerate: Vec<Expr>,
}

/// What the steps so far have brought in.
#[derive(Clone)]
struct Route<'a> {
    ground: Ground<'a>,
    name: Name,
    indices: Vec<Name>,
    /// It may speak of the variable.
    when: Condition,
    /// The factor of the user's equation that is being solved.
    origin: Option<Expr>,
    depth: usize,
    fresh: &'a Cell<usize>,
}

impl Candidates {
    pub fn of(subject: &Subject, expr: &Expr) -> Result<Self, Stop> {
        let (ground, fresh, mut found) = (subject.ground.without(&subject.name), Cell::new(0), Self::default());
        let route = Route {
            ground,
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

/// The u for which this is a rational function of exp(u).
fn exponent(expr: &Expr) -> Option<Expr> {
    match expr.kind() {
        Kind::Call(Exp | Sinh | Cosh | Tanh | Coth | Sech | Csch, arguments) => Some(arguments[0].clone()),
        Kind::Call(Sin | Cos | Tan | Cot | Sec | Csc, arguments) => Some(i() * &arguments[0]),
        Kind::Power(base, power) if !base.has_variables() && power.has_variables() => Some(power * log(base)),
        _ => None,
    }
}

/// A function of one exponential: its exponent u, and the expression with `unknown` for exp(u).
pub(in crate::analysis) fn in_one_exponential(
    expr: &Expr,
    kernels: &[Expr],
    name: &Name,
    unknown: &Expr,
    ground: &Ground,
) -> Result<Option<(Expr, Expr)>, Stop> {
    let mut splits = Vec::new();
    for kernel in kernels {
        let Some(whole) = exponent(kernel) else { return Ok(None) };
        let terms = whole.factors().iter().fold(vec![int(1)], |all, factor| {
            all.iter().flat_map(|a| factor.terms().iter().map(move |b| a * b)).collect()
        });
        let (varying, constant): (Vec<Expr>, Vec<Expr>) = terms.into_iter().partition(|term| depends(term, name));
        splits.push((Expr::sum(varying), Expr::sum(constant)));
    }
    let Some((first, _)) = splits.first() else { return Ok(None) };
    let mut multiples = Vec::new();
    for (varying, _) in &splits {
        let Some(multiple) = ground.normal(&ground.collect(varying / first)?)?.as_number().cloned() else {
            return Ok(None);
        };
        multiples.push(multiple);
    }
    let measure = |a: Rational, b: &Rational| {
        Rational::from((a.numer().clone().gcd(b.numer()), a.denom().clone().lcm(b.denom())))
    };
    let unit = multiples.iter().fold(Rational::from(1), measure) * if first.has_minus_sign() { -1 } else { 1 };
    let plain = expr.replace(&|part| {
        let place = kernels.iter().position(|kernel| kernel == part)?;
        let w = unknown.pow(multiples[place].clone() / &unit) * exp(&splits[place].1);
        let (even, odd) = ((&w + w.recip()) / 2, (&w - w.recip()) / 2);
        let Kind::Call(function, _) = part.kind() else { return Some(w) };
        let odd = if (Sin..=Csc).contains(function) { odd / i() } else { odd };
        Some(match function {
            Sin | Sinh => odd,
            Cos | Cosh => even,
            Tan | Tanh => odd / even,
            Cot | Coth => even / odd,
            Sec | Sech => even.recip(),
            Csc | Csch => odd.recip(),
            _ => w,
        })
    });
    Ok(Some((first * unit, plain)))
}

/// The outermost calls and roots that hold the variable, and the variable itself if it stands outside them.
pub(in crate::analysis) fn kernels(expr: &Expr, name: &Name) -> Vec<Expr> {
    let mut found: Vec<Expr> = match expr.kind() {
        _ if !depends(expr, name) => Vec::new(),
        Kind::Sum(list) | Kind::Product(list) => list.iter().flat_map(|operand| kernels(operand, name)).collect(),
        Kind::Power(base, exponent) if exponent.as_integer().is_some() => kernels(base, name),
        _ => vec![expr.clone()],
    };
    found.sort();
    found.dedup();
    found
}

impl Route<'_> {
    fn requiring(&self, condition: Condition) -> Self {
        Self { when: self.when.and(&condition), ..self.clone() }
    }

    fn give_up(&self, expr: &Expr, found: &mut Candidates) {
        found.unsolved.push(match &self.origin {
            Some(origin) if !self.indices.is_empty() => (origin.clone(), Condition::TRUE),
            _ => (expr.clone(), self.when.clone()),
        });
        found.unsolved.dedup();
    }

    fn degenerate(&self, expr: &Expr, found: &mut Candidates) {
        found.degenerate.push(self.origin.clone().unwrap_or_else(|| expr.clone()));
    }

    fn solve(&self, expr: &Expr, found: &mut Candidates) -> Result<(), Stop> {
        if self.depth > DEEPEST {
            self.give_up(expr, found);
            return Ok(());
        }
        let product = unless_limited(factored(expr, self.ground.budget))?.unwrap_or_else(|| expr.clone());
        for factor in product.factors() {
            let (base, power) = factor.split_exponent();
            let inner =
                Self { depth: self.depth + 1, origin: self.origin.clone().or(Some(factor.clone())), ..self.clone() };
            match power.as_number() {
                _ if !depends(factor, &self.name) => {
                    let is_zero = self.ground.given(&factor.domain()).given(&self.outer_condition()).is_zero(factor)?;
                    (is_zero != Some(false)).then(|| inner.degenerate(factor, found));
                }
                Some(number) if number.is_negative() => {}
                Some(number) if number.is_integer() => inner.solve_factor(&base, found)?,
                Some(_) => inner.solve(&base, found)?,
                None if depends(&base, &self.name) => inner.requiring(re(power).above(0)).solve(&base, found)?,
                None => (self.ground.is_zero(&base)? != Some(false))
                    .then(|| inner.degenerate(factor, found))
                    .unwrap_or_default(),
            }
        }
        Ok(())
    }

    fn outer_condition(&self) -> Condition {
        Condition::all(self.when.conjuncts().iter().filter(|part| !part.variables().contains(&self.name)).cloned())
    }

    fn solve_factor(&self, expr: &Expr, found: &mut Candidates) -> Result<(), Stop> {
        let kernels = kernels(expr, &self.name);
        let (unknown, w) = (Name::from("#unknown"), Expr::variable("#unknown"));
        if let [kernel] = &kernels[..]
            && let Some(polynomial) =
                self.ground.read_polynomial(&expr.replace(&|part| (part == kernel).then(|| w.clone())), &unknown)?
        {
            return self.solve_polynomial(&polynomial, kernel, found);
        }
        if let Some((exponent, plain)) = in_one_exponential(expr, &kernels, &self.name, &w, &self.ground)? {
            let product = factored(&plain, self.ground.budget)?;
            if product.is(0) {
                self.degenerate(expr, found);
            }
            for (base, _) in product
                .factors()
                .iter()
                .map(Expr::split_exponent)
                .filter(|(base, power)| depends(base, &unknown) && !power.has_minus_sign())
            {
                let polynomial = self.ground.read_polynomial(&base, &unknown)?.ok_or(Stop::Undecided)?;
                self.solve_polynomial(&polynomial, &exp(&exponent), found)?;
            }
            return Ok(());
        }
        // a·exp(u) + b·exp(v) is zero where exp(u − v) = −b/a.
        let split = |term: &Expr| {
            let (waves, constants): (Vec<Expr>, Vec<Expr>) =
                term.factors().iter().cloned().partition(|factor| depends(factor, &self.name));
            let own = |wave: &Expr| match wave.split_exponent() {
                (base, count) if base.argument_of(Exp).is_some() && count.as_integer().is_some() => {
                    Some(exponent(&base)? * count)
                }
                _ => exponent(wave).filter(|_| matches!(wave.kind(), Kind::Power(..))),
            };
            Some((Expr::product(constants), Expr::sum(waves.iter().map(own).collect::<Option<Vec<_>>>()?)))
        };
        if let [first, second] = expr.terms()
            && let (Some((a, u)), Some((b, v))) = (split(first), split(second))
            && !a.has_variables()
            && depends(&(&u - &v), &self.name)
        {
            return self.invert(&exp(u - v), &(-b / a), found);
        }
        let is_rough = |part: &Expr| {
            depends(part, &self.name) && matches!(part.kind(), Kind::Call(function, _) if (Re..=Ppe).contains(function))
        };
        match self.eliminate(expr, &kernels)? {
            _ if expr.contains(is_rough) => self.degenerate(expr, found),
            Some(wider) if self.ground.collect(wider.clone())?.is(0) => self.degenerate(expr, found),
            Some(wider) => self.requiring(expr.equals(0)).solve(&wider, found)?,
            None => self.give_up(expr, found),
        }
        Ok(())
    }

    /// An expression with fewer kinds of function, which is zero wherever this one is.
    fn eliminate(&self, expr: &Expr, kernels: &[Expr]) -> Result<Option<Expr>, Stop> {
        let is_root = |kernel: &&Expr| kernel.split_exponent().1.as_number().is_some_and(|power| !power.is_integer());
        if let Some(root) = kernels.iter().filter(is_root).max_by_key(|root| root.size()) {
            return unless_limited(eliminate_roots(expr, &root.split_exponent().0, self.ground.budget));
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
            let Some(multiple) = self.ground.collect(slope / &slopes[0])?.as_number().cloned() else { return Ok(None) };
            multiples.push(multiple);
        }
        let scale = multiples.iter().fold(rug::Integer::from(1), |all, next| all.lcm(next.denom()));
        let powers = kernels
            .iter()
            .zip(multiples)
            .filter_map(|(kernel, multiple)| Some(kernel.argument_of(Log)?.pow(multiple * &scale)));
        let rest = names.iter().fold(plain, |rest, name| at(&rest, name, &int(0)));
        Ok(Some(Expr::product(powers) - self.ground.normal(&exp(-rest * Expr::number(scale.clone()) / &slopes[0]))?))
    }

    fn solve_polynomial(&self, polynomial: &Polynomial, kernel: &Expr, found: &mut Candidates) -> Result<(), Stop> {
        let Some((lead, lower)) = polynomial.0.split_last() else {
            self.degenerate(kernel, found);
            return Ok(());
        };
        let mut route = self.clone();
        if self.ground.given(&self.outer_condition()).is_zero(lead)? != Some(false) {
            let special = Self { ground: self.ground.given(&lead.equals(0)), ..self.requiring(lead.equals(0)) };
            special.solve_polynomial(&special.ground.polynomial(lower.iter().cloned())?, kernel, found)?;
            route = Self { ground: self.ground.given(&lead.differs_from(0)), ..self.requiring(lead.differs_from(0)) };
        }
        match route.ground.radical_roots(polynomial)? {
            Some(roots) => roots.iter().try_for_each(|root| route.invert(kernel, root, found)),
            None => {
                route.give_up(&polynomial.at(kernel), found);
                Ok(())
            }
        }
    }

    /// Solves `inner` = each offset + `period`·n.
    fn periodic(&self, inner: &Expr, offsets: &[Expr], period: Expr, found: &mut Candidates) -> Result<(), Stop> {
        let index = Name::from(format!("#index{}", self.fresh.replace(self.fresh.get() + 1)));
        let ground = self.ground.with_integers(std::slice::from_ref(&index));
        let route =
            Self { ground, indices: [&self.indices[..], std::slice::from_ref(&index)].concat(), ..self.clone() };
        let mut progressions = Vec::new();
        for offset in offsets {
            match self.ground.plain(&offset.domain())? {
                Condition::Constant(false) => {}
                _ => progressions.push(super::Progression { start: self.ground.normal(offset)?, step: period.clone() }),
            }
        }
        for progression in self.ground.merge_progressions(progressions)? {
            let value = &progression.start + &progression.step * Expr::variable(index.clone());
            route.requiring(progression.start.domain()).equate(inner, &value, found)?;
        }
        Ok(())
    }

    fn equate(&self, inner: &Expr, value: &Expr, found: &mut Candidates) -> Result<(), Stop> {
        if inner.as_variable().is_some() {
            self.invert(inner, value, found)
        } else {
            self.solve(&(inner - value), found)
        }
    }

    /// Solves `kernel` = `value`.
    fn invert(&self, kernel: &Expr, value: &Expr, found: &mut Candidates) -> Result<(), Stop> {
        let checked = |inner: &Expr, preimage: Expr, image: &dyn Fn(&Expr) -> Expr| {
            let condition = self.ground.given(&self.outer_condition()).plain(&image(&preimage).equals(value))?;
            Ok::<_, Stop>((condition != Condition::FALSE).then(|| (self.requiring(condition), inner.clone(), preimage)))
        };
        let step = match kernel.kind() {
            Kind::Variable(_) => {
                let when = value.domain().and(&self.when.substitute(&[(self.name.clone(), value.clone())]));
                found.families.push(Family {
                    at: Place::Finite(value.clone()),
                    indices: self.indices.clone(),
                    when,
                    kind: None,
                });
                return Ok(());
            }
            Kind::Power(base, power) if !depends(power, &self.name) => match power.as_number() {
                Some(number) if *number.numer() == 1 => checked(base, value.pow(power.recip()), &|u| u.pow(power))?,
                Some(number) => {
                    let wider = base.pow(Expr::number(number.numer())) - value.pow(Expr::number(number.denom()));
                    return self.requiring(kernel.equals(value)).solve(&wider, found);
                }
                None => return self.requiring(kernel.equals(value)).power_equation(base, power, value, found),
            },
            Kind::Power(base, power) => return self.power_equation(base, power, value, found),
            Kind::Call(function, arguments) => {
                let (u, turn) = (&arguments[0], 2 * pi());
                let direct = Function::all().find(|direct| function.name().strip_prefix('a') == Some(direct.name()));
                match function {
                    Exp => return self.periodic(u, &[log(value)], two_pi_i(), found),
                    Sin => return self.periodic(u, &[asin(value), pi() - asin(value)], turn, found),
                    Cos => return self.periodic(u, &[acos(value), -acos(value)], turn, found),
                    Tan => return self.periodic(u, &[atan(value)], pi(), found),
                    Cot => return self.periodic(u, &[Acot.of(value)], pi(), found),
                    Sinh => return self.periodic(u, &[asinh(value), pi() * i() - asinh(value)], two_pi_i(), found),
                    Cosh => return self.periodic(u, &[acosh(value), -acosh(value)], two_pi_i(), found),
                    Tanh => return self.periodic(u, &[atanh(value)], pi() * i(), found),
                    Coth => return self.periodic(u, &[Acoth.of(value)], pi() * i(), found),
                    Sec | Csc | Sech | Csch => {
                        return self.solve(&(function.definition(arguments).ok_or(Stop::Undecided)? - value), found);
                    }
                    Log => checked(u, exp(value), &|u| log(u))?,
                    _ if (Asin..=Acsch).contains(function) && direct.is_some() => {
                        checked(u, direct.unwrap_or(Exp).of(value), &|u| function.of(u))?
                    }
                    _ if function.is_multivalued() && function.at_zero().is_none() && *function != Atan2 => {
                        return self.solve(&(function.definition(arguments).ok_or(Stop::Undecided)? - value), found);
                    }
                    _ => {
                        self.degenerate(&(kernel - value), found);
                        None
                    }
                }
            }
            _ => None,
        };
        step.map_or(Ok(()), |(route, inner, preimage)| route.equate(&inner, &route.ground.normal(&preimage)?, found))
    }

    /// base^power = value, as power·log(base) = log(value) + 2πi·n, or at a zero of the base.
    fn power_equation(&self, base: &Expr, power: &Expr, value: &Expr, found: &mut Candidates) -> Result<(), Stop> {
        if depends(base, &self.name) {
            self.requiring(base.pow(power).equals(value)).solve(base, found)?;
        }
        self.requiring(base.differs_from(0)).periodic(&(power * log(base)), &[log(value)], two_pi_i(), found)
    }
}
