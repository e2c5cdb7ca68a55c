//! Candidates that agree with an expression at a few points, and are then proved or dropped.

use super::score::score;
use super::{Derivation, SHARE, Simplifier};
use crate::base::{Budget, Stop};
use crate::expr::{Expr, Function, Kind, i, int};
use crate::kernel::{Ball, RealAlgebraic};
use crate::numeric::{Evaluator, Point};
use crate::outcome::Step;
use crate::regions::Assignment;

const MOST_PROOFS: usize = 4;
const PRECISION: u32 = 64;

/// A point of the promise.
pub struct Sample(Evaluator);

impl Sample {
    /// None unless the coordinates are rational.
    fn new(point: &Assignment, budget: &Budget) -> Option<Self> {
        let coordinates = |value: &Expr| {
            let imaginary =
                Expr::sum(value.terms().iter().filter(|term| term.as_number().is_none()).map(|term| term / i()));
            let real = value - i() * &imaginary;
            Some([
                RealAlgebraic::Rational(real.as_number()?.clone()),
                RealAlgebraic::Rational(imaginary.as_number()?.clone()),
            ])
        };
        let point: Point =
            point.iter().map(|(name, value)| Some((name.clone(), coordinates(value)?))).collect::<Option<_>>()?;
        Some(Self(Evaluator::new(point, budget).roughly()))
    }

    fn value(&self, expr: &Expr) -> Result<Ball, Stop> {
        self.0.ball(expr, PRECISION)
    }
}

impl Simplifier<'_> {
    fn samples(&mut self) -> Result<&[Sample], Stop> {
        if self.samples.is_none() {
            let points = self.promise.samples(&self.names, &self.budget.share(SHARE));
            let points = self.attempt(points)?.unwrap_or_default();
            self.samples = Some(points.iter().filter_map(|point| Sample::new(point, self.budget)).collect());
        }
        Ok(self.samples.as_deref().unwrap_or_default())
    }

    fn may_equal(&mut self, expr: &Expr, candidate: &Expr) -> Result<bool, Stop> {
        for sample in self.samples()? {
            let (known, guessed) = (sample.value(expr)?, sample.value(candidate)?);
            if !(&known - &guessed).contains_zero() || (known.is_finite() && !guessed.is_finite()) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The best of the candidates that is proved equal to the expression.
    pub fn first_proved(
        &mut self,
        expr: &Expr,
        candidates: Vec<Expr>,
        rule: &'static str,
    ) -> Result<Vec<Derivation>, Stop> {
        let mut likely = Vec::new();
        for candidate in candidates {
            if !likely.contains(&candidate) && self.may_equal(expr, &candidate)? && score(&candidate) < self.to_beat {
                likely.push(candidate);
            }
        }
        likely.sort_by_cached_key(score);
        for candidate in likely.iter().take(MOST_PROOFS) {
            if self.proves(&expr.equals(candidate))? {
                return Ok(vec![Derivation::by(Step::new(
                    rule,
                    "the difference is proved zero in every case",
                    expr,
                    candidate,
                ))]);
            }
        }
        Ok(Vec::new())
    }

    /// A small multiple of one or two functions of a part of the expression.
    pub fn by_guessing(&mut self, expr: &Expr) -> Result<Vec<Derivation>, Stop> {
        use Function::*;
        let parts = expr.subexpressions();
        let uses = |family: std::ops::RangeInclusive<Function>| {
            parts.iter().any(|part| matches!(part.kind(), Kind::Call(function, _) if family.contains(function)))
        };
        if self.detours > 0 || !expr.has_variables() || expr.size() < 3 {
            return Ok(Vec::new());
        }
        let family =
            |first: Function, last: Function| Function::all().filter(move |function| (first..=last).contains(function));
        let is_inner = |part: &&Expr| part.has_variables() && part.size() + 2 <= expr.size();
        let mut inner: Vec<&Expr> = parts.iter().filter(is_inner).collect();
        inner.sort_by_key(|part| part.size());
        let mut outer: Vec<Function> = Vec::new();
        if uses(Asin..=Acsch) || uses(Log..=Log) {
            outer.extend(family(Asin, Acsch).chain([Log, Arg]));
        }
        if uses(Re..=Csgn) || parts.iter().any(|part| part.split_exponent().1.as_integer().is_none()) {
            outer.extend(family(Re, Csgn));
        }
        let mut forms: Vec<Expr> =
            inner.iter().take(4).flat_map(|part| outer.iter().map(|function| function.of(*part))).collect();
        if (uses(Asin..=Acsch) || uses(Log..=Log)) && uses(Exp..=Csch) && expr.size() > 3 {
            let waves = [Sin, Cos, Tan, Sinh, Cosh, Tanh].map(|wave| inner.first().map(|variable| wave.of(*variable)));
            forms.extend(
                waves
                    .iter()
                    .flatten()
                    .flat_map(|wave| [Asin, Acos, Atan, Asinh, Acosh, Atanh].map(|inverse| inverse.of(wave))),
            );
        }
        let is_telling = |sample: &&Sample| sample.value(expr).is_ok_and(|value| !value.contains_zero());
        let Some(first) = self.samples()?.iter().find(is_telling) else { return Ok(Vec::new()) };
        let (target, mut candidates) = (first.value(expr)?, Vec::new());
        for form in forms {
            let quotient = &target / &first.value(&form)?;
            candidates.extend(small_gaussian(&quotient).map(|multiple| multiple * form));
        }
        self.first_proved(expr, candidates, "shorter form")
    }
}

/// The small real or imaginary rational that a ball seems to be.
fn small_gaussian(ball: &Ball) -> Option<Expr> {
    let (real, imaginary) = (ball.approximate(), ball.im().approximate());
    let (size, unit) = if real.abs() > imaginary.abs() { (real, int(1)) } else { (imaginary, i()) };
    let twelfths = (12.0 * size).round();
    let is_near = (12.0 * size - twelfths).abs() + real.abs().min(imaginary.abs()) < 1e-9;
    (ball.is_finite() && is_near && (1.0..=240.0).contains(&twelfths.abs())).then(|| unit * (twelfths as i64) / 12)
}
