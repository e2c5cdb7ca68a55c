//! Roots with no closed form, counted by the argument principle and narrowed to certified digits.

use rug::{Integer, Rational};

use super::polynomial::{Naming, polynomial_roots};
use crate::algebra::{collected, polynomial_at};
use crate::base::{Budget, Stop, Truth};
use crate::calculus::Subject;
use crate::calculus::derivative::derivative;
use crate::calculus::limit::Ray;
use crate::expr::{Condition, Expr, Function, Name, NamedRoot, Property, Relation, abs, conj, i, int, ratio};
use crate::kernel::{Ball, simplest_between};
use crate::numeric::{Evaluator, Holomorphic, decimal, root_square};
use crate::outcome::{Attempt, Gap};
use crate::regions::Context;
use crate::syntax::read_decimal;

const PRECISION: u32 = 192;
const ROUGH_PRECISION: u32 = 64;
const DIGITS: u32 = 20;
/// An edge is halved at most this often, and a box quartered.
const DEEPEST: u32 = 22;
/// Close roots get twice as many digits, up to this.
const MOST_DIGITS: u32 = 320;
const LARGEST_RADIUS: i64 = 1 << 12;

/// The lowest and the highest corner.
type Rectangle = [[Rational; 2]; 2];

struct Isolation<'a> {
    subject: &'a Subject,
    function: Holomorphic<'a>,
}

fn corner([x, y]: &[Rational; 2], precision: u32) -> Ball {
    &Ball::rational(x, precision) + &Ball::rational(y, precision).times_i()
}

fn middle(a: &[Rational; 2], b: &[Rational; 2], weight: (i32, i32)) -> [Rational; 2] {
    [0, 1].map(|axis| (b[axis].clone() - &a[axis]) * Rational::from(weight) + &a[axis])
}

impl Isolation<'_> {
    fn value(&self, expr: &Expr, place: &Ball) -> Attempt<Ball> {
        Ok(self.function.on(expr, place)?)
    }

    /// Encloses the function on a rectangle, by the mean value form too.
    fn enclose(&self, a: &[Rational; 2], b: &[Rational; 2]) -> Attempt<Ball> {
        let whole = corner(a, ROUGH_PRECISION).hull(&corner(b, ROUGH_PRECISION));
        let direct = self.value(self.function.function, &whole)?;
        if !direct.contains_zero() {
            return Ok(direct);
        }
        let centre = corner(&middle(a, b, (1, 2)), ROUGH_PRECISION);
        Ok(&self.value(self.function.function, &centre)?
            + &(&self.value(self.function.slope, &whole)? * &(&whole - &centre)))
    }

    /// The change of the function's angle along an edge. None if a root is too near.
    fn sweep(&self, a: &[Rational; 2], b: &[Rational; 2], depth: u32) -> Attempt<Option<Ball>> {
        if !self.enclose(a, b)?.contains_zero() {
            // A rectangle without zero lies in a half plane, so the angle changes by less than π.
            let [from, to] = [a, b].map(|end| self.value(self.function.function, &corner(end, PRECISION)));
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

    /// A tiny ball inside the rectangle that holds a simple root.
    fn narrow(&self, [low, high]: &Rectangle) -> Attempt<Option<Ball>> {
        let whole = corner(low, PRECISION).hull(&corner(high, PRECISION));
        Ok(self.function.zero_near(&whole, 4 * DIGITS)?.filter(|root| whole.surrounds(root)))
    }

    /// The simplest point of a rectangle, if it is a root of this multiplicity.
    fn exact_root(&self, [low, high]: &Rectangle, count: u32) -> Attempt<Option<Expr>> {
        let [x, y] = [0, 1].map(|axis| simplest_between(Some(&low[axis]), Some(&high[axis])));
        let (point, Subject { context, name, .. }) = (i() * y + x, self.subject);
        if context.is_zero(&self.function.function.at(name, &point))? != Truth::True {
            return Ok(None);
        }
        let first = context
            .optional(Ray::new(context, name, Some(&point), &int(1)).first_term(self.function.function))?
            .flatten();
        Ok(first.is_some_and(|(order, _)| order == int(count.into())).then_some(point))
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
            let exact = match root.ends().zip(root.im().ends()) {
                Some(((left, right), (bottom, top))) if left < right && bottom < top => {
                    self.exact_root(&[[left, bottom], [right, top]], 1)?
                }
                _ => None,
            };
            found.push(exact.ok_or(root));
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
}

/// The zero in a tiny ball, as a `rootof` with enough digits to tell it from all others. A part that the ball cannot tell
/// from zero is zero if the zeros are symmetric about that axis.
pub fn name_root(
    equation: &Expr,
    name: &Name,
    ball: &Ball,
    coefficients: Option<&[Integer]>,
    context: &Context,
) -> Attempt<Option<Expr>> {
    let (z, slope) = (Expr::variable(name.clone()), derivative(equation, name, false).ok_or(Gap::NoMethod)?);
    let function = Holomorphic { function: equation, slope: &slope, variable: name, budget: &context.budget };
    let is_symmetric = |side: i32| {
        let mirrored = conj(equation.at(name, &(side * conj(&z))));
        let free = context.without(name);
        Ok::<_, Stop>(
            (side > 0 && coefficients.is_some())
                || free.proves(&mirrored.equals(equation))?
                || free.proves(&mirrored.equals(-equation))?,
        )
    };
    for count in std::iter::successors(Some(DIGITS), |count| Some(2 * count)).take_while(|count| *count <= MOST_DIGITS)
    {
        let Some(root) = function.zero_near(ball, 8 * count)?.filter(|root| (root - ball).contains_zero()) else {
            continue;
        };
        let mut digits = [None, None];
        for ((part, side), text) in [root.re(), root.im()].iter().zip([-1, 1]).zip(&mut digits) {
            *text = (!part.contains_zero() || !is_symmetric(side)?).then(|| decimal(part, count));
        }
        let is_certain = [root.re(), root.im()]
            .iter()
            .zip(&digits)
            .all(|(part, text)| text.is_none() || part.accuracy() > 4 * i64::from(count));
        let near = digits.each_ref().map(|text| text.as_deref().and_then(read_decimal).unwrap_or_default());
        let reach = root.magnitude().ok_or(Gap::NoMethod)? + 8 - i64::from(count) * 10 / 3;
        let coefficients = coefficients.map(<[Integer]>::to_vec);
        let named = NamedRoot {
            near,
            reach,
            digits,
            equation: equation.clone(),
            slope: slope.clone(),
            variable: name.clone(),
            coefficients,
        };
        let square = root_square(&named, 16 * count);
        if is_certain && square.surrounds(&root) && function.contract(&square)?.is_some() {
            return Ok(Some(named.into()));
        }
    }
    Ok(None)
}

fn upper_bound(value: &Expr, budget: &Budget) -> Option<Rational> {
    Some(Evaluator::for_constants(budget).ball(value, ROUGH_PRECISION).ok()?.ends()?.1)
}

/// A disc that holds every point that the assumptions allow.
pub fn bounding_disc(subject: &Subject) -> Attempt<Option<(Expr, Rational)>> {
    let (z, context) = (subject.variable(), &subject.context);
    for assumption in context.assumptions.conjuncts() {
        if let Condition::Compare(left, Relation::Less | Relation::AtMost, radius) = assumption
            && let Some(centre) =
                left.argument_of(Function::Abs).map(|offset| &z - offset).filter(|centre| !centre.has_variables())
        {
            return Ok(upper_bound(radius, &context.budget).map(|radius| (centre, radius)));
        }
    }
    let is_within = |radius: i64| context.proves(&abs(&z).below(radius));
    let is_bound = |atom: &&Condition| matches!(atom, Condition::Compare(_, relation, _) if relation.is_order());
    if !context.on(&subject.name).atoms().iter().any(is_bound) || !is_within(LARGEST_RADIUS)? {
        return Ok(None);
    }
    let mut radius = 2;
    while !is_within(radius)? && radius < LARGEST_RADIUS {
        radius *= 2;
    }
    Ok(Some((int(0), radius.into())))
}

/// All the zeros in a square around a disc, if they can be found and told apart.
pub fn isolate(subject: &Subject, (centre, radius): &(Expr, Rational)) -> Attempt<Option<Vec<Expr>>> {
    let Subject { expr, name, context, .. } = subject;
    let Some(slope) = derivative(expr, name, false).filter(|_| expr.variables().len() == 1) else { return Ok(None) };
    let centre = Evaluator::for_constants(&context.budget).ball(centre, PRECISION)?;
    let [Some((x, _)), Some((y, _))] = [centre.ends(), centre.im().ends()] else { return Ok(None) };
    // Each side is stretched by another odd number of 256ths, so that no zero with a plain value lies on one.
    let reach = |stretch: i32| radius.clone() * Rational::from((stretch, 256)) + Rational::from((1, 1u128 << 100));
    // On the real axis a thin rectangle avoids the other zeros and the singular points.
    let thinning = if subject.is_assumed(Property::Real)? {
        Rational::from((1, 16)) / radius.clone().max(1.into())
    } else {
        1.into()
    };
    let square: Rectangle =
        [[x.clone() - reach(261), y.clone() - reach(263) * &thinning], [x + reach(259), y + reach(265) * thinning]];
    let function = Holomorphic { function: expr, slope: &slope, variable: name, budget: &context.budget };
    let (isolation, mut found) = (Isolation { subject, function }, Vec::new());
    // The count is that of the zeros only if the function is holomorphic inside.
    let whole = corner(&square[0], PRECISION).hull(&corner(&square[1], PRECISION));
    let count = if isolation.value(expr, &whole)?.is_finite() { isolation.count(&square)? } else { None };
    if !count.map_or(Ok(false), |count| isolation.search(&square, count, 0, &mut found))? {
        return Ok(None);
    }
    found
        .into_iter()
        .map(|root| root.map_or_else(|ball| name_root(expr, name, &ball, None, context), |point| Ok(Some(point))))
        .collect()
}

/// The roots of a polynomial with constant coefficients lie within Fujiwara's bound.
pub fn isolate_polynomial(coefficients: &[Expr], name: &Name, context: &Context) -> Attempt<Option<Vec<Expr>>> {
    let (lead, lower) = coefficients.split_last().ok_or(Gap::NoMethod)?;
    let bound = |(power, own): (usize, &Expr)| {
        upper_bound(&abs(own / lead).pow(ratio(1, (lower.len() - power) as i64)), &context.budget)
    };
    let Some(radius) =
        lower.iter().enumerate().map(bound).collect::<Option<Vec<_>>>().and_then(|all| all.into_iter().max())
    else {
        return Ok(None);
    };
    let equation = polynomial_at(coefficients, &Expr::variable(name.clone()));
    let Some(roots) = isolate(&Subject::new(&equation, name, &context.without(name)), &(int(0), radius * 2u8))? else {
        return Ok(None);
    };
    let Some(exact) = roots.iter().find(|root| root.as_named_root().is_none()) else { return Ok(Some(roots)) };
    // What is left without an exact root may have radicals.
    let mut quotient = vec![lead.clone()];
    for own in lower.iter().skip(1).rev() {
        quotient.insert(0, collected(&(own + exact * &quotient[0]), &context.budget)?);
    }
    Ok(polynomial_roots(&quotient, name, Naming::Gladly, context)?.map(|rest| [vec![exact.clone()], rest].concat()))
}
