//! Candidates that agree with an expression at a few points, and are then proved or dropped.

use super::{Derivation, Simplifier};
use crate::algebra::plain_parts;
use crate::base::{Budget, Effort, Stop};
use crate::expr::{Expr, Family, Function, i, int, sqrt};
use crate::kernel::{Ball, RealAlgebraic};
use crate::numeric::{Evaluator, Point};
use crate::outcome::{Law, Step};
use crate::regions::{Assignment, samples};

/// A guess that agrees at all the samples is seldom false.
const MOST_PROOFS: usize = 4;
/// One word, since the samples only discard.
const PRECISION: u32 = 64;

/// A point of the context.
pub struct Sample(Evaluator);

impl Sample {
    /// None unless the coordinates are rational.
    fn new(point: &Assignment, budget: &Budget) -> Option<Self> {
        let coordinates = |value: &Expr| {
            let [real, imaginary] =
                plain_parts(value, &|_| false).map(|part| part.as_number().cloned().map(RealAlgebraic::Rational));
            Some([real?, imaginary?])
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
            let points = samples(&self.context.share(Effort::Polish), &self.names);
            let points = self.budget.attempt(points)?.unwrap_or_default();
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
    pub fn first_proved(&mut self, expr: &Expr, candidates: Vec<Expr>, law: Law) -> Result<Vec<Derivation>, Stop> {
        let mut likely = Vec::new();
        for candidate in candidates {
            if !likely.contains(&candidate) && self.may_equal(expr, &candidate)? && candidate.cost() < self.to_beat {
                likely.push(candidate);
            }
        }
        likely.sort_by_cached_key(Expr::cost);
        for candidate in likely.iter().take(MOST_PROOFS) {
            if self.context.entails(&expr.equals(candidate))?.is_true() {
                return Ok(vec![Derivation::by(Step::new(law, expr, candidate))]);
            }
        }
        Ok(Vec::new())
    }

    /// A small multiple of one or two functions of a part of the expression.
    pub fn by_guessing(&mut self, expr: &Expr) -> Result<Vec<Derivation>, Stop> {
        use Function::*;
        let parts = expr.subexpressions();
        let uses = |families: &[Family]| parts.iter().filter_map(Expr::family).any(|family| families.contains(&family));
        if self.detours > 0 || !expr.has_variables() || expr.size() < 3 {
            return Ok(Vec::new());
        }
        let has_inverse = uses(&[Family::Inverse, Family::Logarithm]);
        let is_inner = |part: &&Expr| part.has_variables() && part.size() + 2 <= expr.size();
        let mut inner: Vec<&Expr> = parts.iter().filter(is_inner).collect();
        inner.sort_by_key(|part| part.size());
        let mut outer: Vec<Function> = Vec::new();
        if has_inverse {
            outer.extend(Function::all().filter(|function| function.family() == Family::Inverse).chain([Log, Arg]));
        }
        if uses(&[Family::Part, Family::Angle, Family::Step]) || parts.iter().any(Expr::is_root) {
            outer.extend([Re, Im, Abs, Arg, Conj, Sign, Csgn]);
        }
        let mut forms: Vec<Expr> =
            inner.iter().take(4).flat_map(|part| outer.iter().map(|function| function.of(*part))).collect();
        if has_inverse
            && uses(&[Family::Exponential, Family::Logarithm, Family::Circular, Family::Hyperbolic])
            && expr.size() > 3
        {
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
        candidates.extend(sides_of_a_triangle(expr));
        self.first_proved(expr, candidates, Law::ShorterForm)
    }
}

/// A wave of an inverse function of u is a ratio of two of 1, u and √(1 ± u²).
fn sides_of_a_triangle(expr: &Expr) -> Vec<Expr> {
    let inverse = expr
        .operands()
        .next()
        .filter(|inner| expr.family().is_some_and(Family::is_wave) && inner.family() == Some(Family::Inverse));
    let Some(u) = inverse.and_then(|inverse| inverse.operands().next()) else { return Vec::new() };
    let roots = [1, -1].map(|sign| sqrt(1 + sign * u.pow(2)));
    roots.iter().flat_map(|root| [root.clone(), root.recip(), u / root, root / u]).collect()
}

/// The small real or imaginary rational that a ball seems to be.
fn small_gaussian(ball: &Ball) -> Option<Expr> {
    let (real, imaginary) = (ball.approximate(), ball.im().approximate());
    let (size, unit) = if real.abs() > imaginary.abs() { (real, int(1)) } else { (imaginary, i()) };
    let twelfths = (12.0 * size).round();
    let is_near = (12.0 * size - twelfths).abs() + real.abs().min(imaginary.abs()) < 1e-9;
    (ball.is_finite() && is_near && (1.0..=240.0).contains(&twelfths.abs())).then(|| unit * (twelfths as i64) / 12)
}
