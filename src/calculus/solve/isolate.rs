//! Roots with no closed form, counted by the argument principle and narrowed to certified digits.

use rug::Rational;

use crate::algebra::Field;
use crate::base::Truth;
use crate::calculus::Subject;
use crate::calculus::derivative::derivative;
use crate::calculus::series::Expander;
use crate::expr::{Condition, Expr, Function, Relation, abs, conj, i, int};
use crate::kernel::{Ball, simplest_between};
use crate::numeric::{Digits, Evaluator, decimal};
use crate::outcome::{Attempt, Place, PointFamily};

const PRECISION: u32 = 192;
const ROUGH_PRECISION: u32 = 64;
const DIGITS: u32 = 20;
/// An edge is halved at most this often, and a box quartered.
const DEEPEST: u32 = 22;
const NEWTON_STEPS: usize = 60;
const LARGEST_RADIUS: i64 = 1 << 12;

/// The lowest and the highest corner.
type Rectangle = [[Rational; 2]; 2];

struct Isolation<'a> {
    subject: &'a Subject,
    function: Expr,
    slope: Expr,
}

fn corner([x, y]: &[Rational; 2], precision: u32) -> Ball {
    &Ball::rational(x, precision) + &Ball::rational(y, precision).times_i()
}

fn middle(a: &[Rational; 2], b: &[Rational; 2], weight: (i32, i32)) -> [Rational; 2] {
    [0, 1].map(|axis| (b[axis].clone() - &a[axis]) * Rational::from(weight) + &a[axis])
}

impl Isolation<'_> {
    fn value(&self, expr: &Expr, place: &Ball, precision: u32) -> Attempt<Ball> {
        Ok(Evaluator::on_ball(&self.subject.name, place, true, &self.subject.context.budget).ball(expr, precision)?)
    }

    /// Encloses the function on a rectangle, by the mean value form too.
    fn enclose(&self, a: &[Rational; 2], b: &[Rational; 2]) -> Attempt<Ball> {
        let whole = corner(a, ROUGH_PRECISION).hull(&corner(b, ROUGH_PRECISION));
        let direct = self.value(&self.function, &whole, ROUGH_PRECISION)?;
        if !direct.contains_zero() {
            return Ok(direct);
        }
        let centre = corner(&middle(a, b, (1, 2)), ROUGH_PRECISION);
        Ok(&self.value(&self.function, &centre, ROUGH_PRECISION)?
            + &(&self.value(&self.slope, &whole, ROUGH_PRECISION)? * &(&whole - &centre)))
    }

    /// The change of the function's angle along an edge. None if a root is too near.
    fn sweep(&self, a: &[Rational; 2], b: &[Rational; 2], depth: u32) -> Attempt<Option<Ball>> {
        if !self.enclose(a, b)?.contains_zero() {
            // A rectangle without zero lies in a half plane, so the angle changes by less than π.
            let [from, to] = [a, b].map(|end| self.value(&self.function, &corner(end, PRECISION), PRECISION));
            return Ok(Some((&to? / &from?).arg()));
        }
        let half = middle(a, b, (1, 2));
        let Some(first) = (depth < DEEPEST).then(|| self.sweep(a, &half, depth + 1)).transpose()?.flatten() else {
            return Ok(None);
        };
        Ok(self.sweep(&half, b, depth + 1)?.map(|second| &first + &second))
    }

    fn count(&self, [low, high]: &Rectangle) -> Attempt<Option<u32>> {
        let corners = [
            low.clone(),
            [high[0].clone(), low[1].clone()],
            high.clone(),
            [low[0].clone(), high[1].clone()],
            low.clone(),
        ];
        let mut total = Ball::zero(PRECISION);
        for edge in corners.windows(2) {
            let Some(angle) = self.sweep(&edge[0], &edge[1], 0)? else { return Ok(None) };
            total = &total + &angle;
        }
        let turns = (&total / &Ball::pi(PRECISION)).times_power_of_two(-1);
        Ok(turns.nearest_integer().filter(|_| turns.is_narrower_than(-2)).and_then(|count| count.to_u32()))
    }

    /// A tiny ball inside the rectangle that holds a simple root, by Newton's method and Krawczyk's test.
    fn narrow(&self, [low, high]: &Rectangle) -> Attempt<Option<Ball>> {
        let mut point = corner(&middle(low, high, (1, 2)), PRECISION);
        for _ in 0..NEWTON_STEPS {
            let slope = self.value(&self.slope, &point, PRECISION)?.middle();
            let step = &self.value(&self.function, &point, PRECISION)? / &slope;
            if !step.is_below(20) {
                return Ok(None);
            }
            if step.is_below(-130) {
                let around = point.widened(-120);
                let shrink =
                    &Ball::integer(&1.into(), PRECISION) - &(&self.value(&self.slope, &around, PRECISION)? / &slope);
                let image = &(&point - &step) + &(&shrink * &(&around - &point));
                let is_inside = around.surrounds(&image)
                    && corner(low, PRECISION).hull(&corner(high, PRECISION)).surrounds(&around);
                return Ok(is_inside.then_some(around));
            }
            point = (&point - &step).middle();
        }
        Ok(None)
    }

    /// The simplest point of a rectangle, if it is a root of this multiplicity.
    fn exact_root(&self, [low, high]: &Rectangle, count: u32) -> Attempt<Option<Expr>> {
        let [x, y] = [0, 1].map(|axis| simplest_between(Some(&low[axis]), Some(&high[axis])));
        let (point, Subject { context, name, .. }) = (i() * y + x, self.subject);
        if context.is_zero(&self.function.at(name, &point))? != Truth::True {
            return Ok(None);
        }
        let first = context
            .optional(Expander::along(context, name, Some(&point), &int(1)).first_term(&self.function))?
            .flatten();
        Ok(first.is_some_and(|(order, _)| order == count).then_some(point))
    }

    fn search(
        &self,
        rectangle: &Rectangle,
        count: u32,
        depth: u32,
        found: &mut Vec<Result<Expr, Ball>>,
    ) -> Attempt<bool> {
        if count == 0 {
            return Ok(true);
        }
        if let Some(point) = self.exact_root(rectangle, count)? {
            found.push(Ok(point));
            return Ok(true);
        }
        if let Some(root) = (count == 1).then(|| self.narrow(rectangle)).transpose()?.flatten() {
            found.push(Err(root));
            return Ok(true);
        }
        let [low, high] = rectangle;
        let axis = usize::from(high[0].clone() - &low[0] < high[1].clone() - &low[1]);
        // The cut is off the middle, where a root is more likely to lie.
        for weight in [(67, 128), (57, 128), (75, 128)].into_iter().filter(|_| depth < 4 * DEEPEST) {
            let (mut first, mut second) = (rectangle.clone(), rectangle.clone());
            first[1][axis] = middle(low, high, weight)[axis].clone();
            second[0][axis] = first[1][axis].clone();
            if let Some(own) = self.count(&first)?.filter(|own| *own <= count) {
                return Ok(self.search(&first, own, depth + 1, found)?
                    && self.search(&second, count - own, depth + 1, found)?);
            }
        }
        Ok(false)
    }

    /// A part that the ball cannot tell from zero is zero if the roots are symmetric about that axis.
    fn digits(&self, root: &Ball) -> Attempt<Option<(Digits, Ball)>> {
        let (z, context) = (self.subject.variable(), self.subject.context.without(&self.subject.name));
        let mut parts = [Some(root.re()), Some(root.im())];
        for (part, side) in parts
            .iter_mut()
            .zip([-1, 1])
            .filter(|(part, _)| part.as_ref().is_some_and(|part| part.middle().is_below(-124)))
        {
            let mirrored = conj(self.function.at(&self.subject.name, &(side * conj(&z))));
            if !context.entails(&mirrored.equals(&self.function))?.is_true()
                && !context.entails(&mirrored.equals(-&self.function))?.is_true()
            {
                return Ok(None);
            }
            *part = None;
        }
        if parts.iter().flatten().any(|part| part.accuracy() < 4 * i64::from(DIGITS)) {
            return Ok(None);
        }
        let [real, imaginary] = parts.clone().map(|part| part.map(|part| decimal(&part, DIGITS)));
        let [x, y] = parts.map(|part| part.unwrap_or_else(|| Ball::zero(PRECISION)));
        Ok(Some((Digits { real, imaginary }, &x + &y.times_i())))
    }
}

impl Subject {
    /// A square that holds every root that the assumptions allow.
    fn search_square(&self, equation: &Expr) -> Attempt<Option<(Expr, Rational)>> {
        let (z, evaluator) = (self.variable(), Evaluator::for_constants(&self.context.budget));
        let upper = |value: &Expr| Some(evaluator.ball(value, ROUGH_PRECISION).ok()?.ends()?.1);
        for assumption in self.context.assumptions.conjuncts() {
            if let Condition::Compare(left, Relation::Less | Relation::AtMost, radius) = assumption
                && let Some(centre) =
                    left.argument_of(Function::Abs).map(|offset| &z - offset).filter(|centre| !centre.has_variables())
            {
                return Ok(upper(radius).map(|radius| (centre, radius)));
            }
        }
        if let Some(polynomial) = self.context.read_polynomial(equation, &self.name)? {
            // Fujiwara's bound.
            let (degree, lead) = (polynomial.degree(), polynomial.coefficient(polynomial.degree()));
            let bound = |power: usize| {
                upper(&abs(polynomial.coefficient(power) / &lead).pow(Rational::from((1, (degree - power) as u32))))
            };
            return Ok((0..degree)
                .map(bound)
                .collect::<Option<Vec<_>>>()
                .and_then(|bounds| bounds.into_iter().max())
                .map(|bound| (int(0), bound * 2u8)));
        }
        let mut radius = 2;
        while radius <= LARGEST_RADIUS && self.context.on(&self.name) != Condition::TRUE {
            if self.context.entails(&abs(&z).below(radius))?.is_true() {
                return Ok(Some((int(0), radius.into())));
            }
            radius *= 2;
        }
        Ok(None)
    }

    /// The zeros that meet a condition, if all can be found and told.
    pub fn isolate(&self, equation: &Expr, condition: &Condition) -> Attempt<Option<Vec<PointFamily>>> {
        let slope = derivative(equation, &self.name, false).filter(|_| equation.variables().len() == 1);
        let (Some(slope), Some((centre, radius))) = (slope, self.search_square(equation)?) else { return Ok(None) };
        let centre = Evaluator::for_constants(&self.context.budget).ball(&centre, PRECISION)?;
        let [Some((x, _)), Some((y, _))] = [centre.ends(), centre.im().ends()] else { return Ok(None) };
        let reach = |stretch: i32| radius.clone() * Rational::from((stretch, 256)) + Rational::from((1, 1u128 << 100));
        let square: Rectangle = [[x.clone() - reach(261), y.clone() - reach(263)], [x + reach(259), y + reach(265)]];
        let (isolation, mut found) = (Isolation { subject: self, function: equation.clone(), slope }, Vec::new());
        // The count is that of the zeros only if the function is holomorphic inside.
        let whole = corner(&square[0], PRECISION).hull(&corner(&square[1], PRECISION));
        let count =
            if isolation.value(equation, &whole, PRECISION)?.is_finite() { isolation.count(&square)? } else { None };
        if !count.map_or(Ok(false), |count| isolation.search(&square, count, 0, &mut found))? {
            return Ok(None);
        }
        let mut roots = Vec::new();
        for root in found {
            let (at, is_wanted) = match root {
                Ok(point) => (
                    Place::Finite(point.clone()),
                    self.context.decide(&condition.substitute(&[(self.name.clone(), point)]))?,
                ),
                Err(ball) => {
                    let Some((digits, ball)) = isolation.digits(&ball)? else { return Ok(None) };
                    let is_wanted =
                        Evaluator::on_ball(&self.name, &ball, false, &self.context.budget).holds(condition)?;
                    (Place::Root { equation: equation.clone(), variable: self.name.clone(), digits }, is_wanted)
                }
            };
            let Ok(is_wanted) = is_wanted.decided() else { return Ok(None) };
            roots.extend(is_wanted.then(|| PointFamily::single(at)));
        }
        Ok(Some(roots))
    }
}
