//! Liouville's inequality: a nonzero algebraic number of degree D and height h is at least 2^(−D·h).
//!
//! For a polynomial P with integer coefficients, h(P(a₁, …)) ≤ log₂ length(P) + Σ degⱼ(P)·h(aⱼ).

use std::cmp::Ordering;

use rug::Integer;
use rustc_hash::FxHashMap;

use super::enclose::cost;
use super::{FIRST_PRECISION, Point};
use crate::base::{Budget, Stop};
use crate::expr::{Constant, Expr, Function, Kind, Meaning, Primitive};
use crate::kernel::{Ball, Polynomial, RealAlgebraic};

/// In bits. A ball so narrow would not fit in memory.
const LARGEST_GAP: f64 = 1e9;

/// An expression, and whether it is conjugated. For a variable the flag picks the imaginary part.
type Indeterminate = (Expr, bool);

/// An expression seen as a polynomial in atoms.
#[derive(Clone, Default)]
struct Shape {
    length_bits: f64,
    /// For each atom, its degree times its height.
    weights: FxHashMap<Indeterminate, f64>,
}

impl Shape {
    fn atom(atom: Indeterminate, height: f64) -> Self {
        Self { length_bits: 0.0, weights: FxHashMap::from_iter([(atom, height)]) }
    }

    fn height(&self) -> f64 {
        self.length_bits + self.weights.values().sum::<f64>()
    }

    fn join(shapes: Vec<Self>, combine: fn(f64, f64) -> f64) -> Self {
        let mut joined = Self::default();
        for shape in shapes {
            joined.length_bits = combine(joined.length_bits, shape.length_bits);
            for (atom, weight) in shape.weights {
                let entry = joined.weights.entry(atom).or_default();
                *entry = combine(*entry, weight);
            }
        }
        joined
    }

    fn sum(shapes: Vec<Self>) -> Self {
        let count_bits = (shapes.len() as f64).log2();
        let mut sum = Self::join(shapes, f64::max);
        sum.length_bits += count_bits;
        sum
    }

    fn product(shapes: Vec<Self>) -> Self {
        Self::join(shapes, |a, b| a + b)
    }
}

struct Heights<'a> {
    point: &'a Point,
    /// What each radical, root of unity and coordinate multiplies the degree of the field by.
    degrees: FxHashMap<Indeterminate, Integer>,
    shapes: FxHashMap<Indeterminate, Shape>,
}

impl Heights<'_> {
    fn extend_field(&mut self, atom: Indeterminate, degree: &Integer) {
        self.degrees.entry(atom).or_insert_with(|| 1.into()).lcm_mut(degree);
    }

    fn shape(&mut self, expr: &Expr, conjugated: bool) -> Option<Shape> {
        let key = (expr.clone(), conjugated);
        if !self.shapes.contains_key(&key) {
            let shape = self.measure(expr, conjugated)?;
            self.shapes.insert(key.clone(), shape);
        }
        self.shapes.get(&key).cloned()
    }

    fn measure(&mut self, expr: &Expr, conjugated: bool) -> Option<Shape> {
        let bits = |whole: &Integer| f64::from(whole.significant_bits());
        let mut each = |list: &[Expr]| list.iter().map(|part| self.shape(part, conjugated)).collect::<Option<Vec<_>>>();
        Some(match expr.kind() {
            Kind::Number(number) => {
                let below = if number.is_integer() { 0.0 } else { bits(number.denom()) };
                Shape { length_bits: bits(number.numer()), ..Shape::atom((Expr::number(number.denom()), false), below) }
            }
            Kind::Constant(Constant::I) => Shape::default(),
            Kind::Constant(Constant::Pi) | Kind::Piecewise(_) => return None,
            Kind::RootOf(root) => {
                let (coefficients, atom) = (root.coefficients.as_ref()?, (expr.clone(), conjugated && !root.is_real()));
                self.extend_field(atom.clone(), &(coefficients.len() - 1).into());
                Shape::atom(atom, bits(&coefficients.iter().map(|coefficient| coefficient.clone().abs()).sum()))
            }
            Kind::Variable(name) => {
                let parts = self.point.get(name)?.iter().zip([false, true]).map(|(part, is_imaginary)| {
                    self.extend_field((expr.clone(), is_imaginary), &part.degree().into());
                    Shape::atom((expr.clone(), is_imaginary), part.height())
                });
                Shape::sum(parts.collect())
            }
            Kind::Sum(terms) => Shape::sum(each(terms)?),
            Kind::Product(factors) => Shape::product(each(factors)?),
            Kind::Power(base, exponent) => {
                let (power, inner) = (exponent.as_number()?, self.shape(base, conjugated)?);
                let scale = power.to_f64().abs();
                if power.is_integer() && power.is_positive() {
                    let weights = inner.weights.into_iter().map(|(atom, weight)| (atom, weight * scale)).collect();
                    return Some(Shape { length_bits: inner.length_bits * scale, weights });
                }
                let conjugated = conjugated && base.as_number().is_none();
                // The wrapper keeps a root of a variable apart from the variable's own parts.
                self.extend_field((Function::Log.of(base), conjugated), power.denom());
                Shape::atom((expr.clone(), conjugated), inner.height() * scale)
            }
            Kind::Call(function, arguments) => return self.measure_call(expr, *function, arguments, conjugated),
        })
    }

    fn measure_call(&mut self, call: &Expr, function: Function, arguments: &[Expr], conjugated: bool) -> Option<Shape> {
        let argument = &arguments[0];
        let primitive = match function.meaning(arguments) {
            Meaning::Defined(_) if function.at_zero().is_some() => return None,
            Meaning::Defined(definition) => return self.shape(&definition, conjugated),
            Meaning::Primitive(primitive) => primitive,
        };
        match primitive {
            Primitive::Conj => self.shape(argument, !conjugated),
            Primitive::Abs => {
                let height = self.shape(argument, false)?.height().max(self.shape(argument, true)?.height());
                self.extend_field((call.clone(), false), &2.into());
                Some(Shape::atom((call.clone(), false), height))
            }
            Primitive::Exp => {
                let half_turns = argument / (Expr::constant(Constant::Pi) * Expr::constant(Constant::I));
                self.extend_field((Expr::number(-1), false), half_turns.as_number()?.denom());
                Some(Shape::default())
            }
            Primitive::Log | Primitive::Floor | Primitive::Special(_) => None,
        }
    }
}

/// A number g such that the value, if it is algebraic by its form, is zero or at least 2^(−g).
pub(super) fn gap(expr: &Expr, point: &Point) -> Option<i64> {
    let mut heights = Heights { point, degrees: FxHashMap::default(), shapes: FxHashMap::default() };
    let height = heights.shape(expr, false)?.height();
    let degree: f64 = heights.degrees.values().map(Integer::to_f64).product();
    // The field contains i too.
    let gap = 2.0 * degree * height * 1.001 + 2.0;
    (gap < LARGEST_GAP).then_some(gap as i64)
}

/// The exact sign of a polynomial, with a coordinate for each of its variables.
pub fn polynomial_sign(polynomial: &Polynomial, point: &[RealAlgebraic], budget: &Budget) -> Result<Ordering, Stop> {
    let mut polynomial = polynomial.clone();
    let mut precision = FIRST_PRECISION;
    let mut gap = i64::MAX;
    loop {
        let used = polynomial.variables();
        let work = polynomial.length() + used.iter().map(|variable| point[variable].degree()).sum::<usize>();
        budget.spend(cost(precision) * work as u64)?;
        let enclose =
            |(variable, value): (usize, &RealAlgebraic)| used.contains(variable).then(|| value.ball(precision));
        let balls: Vec<Option<Ball>> = point.iter().enumerate().map(enclose).collect();
        let value = polynomial.evaluate(precision, |variable| balls[variable].as_ref().expect("a used variable"));
        if let Some(sign) = value.sign() {
            return Ok(sign);
        }
        if gap == i64::MAX {
            polynomial = polynomial.at_rationals(point);
            let used = polynomial.variables();
            if let [only] = used.iter().collect::<Vec<_>>()[..]
                && polynomial.divide(&point[only].minimal_polynomial(only)).is_some()
            {
                return Ok(Ordering::Equal);
            }
            let degree: f64 = used.iter().map(|variable| point[variable].degree() as f64).product();
            let weight = |variable: usize| f64::from(polynomial.degree(variable)) * point[variable].height();
            let length_bits = polynomial.bits() as f64 + (1.0 + polynomial.length() as f64).log2();
            gap = (degree * (length_bits + used.iter().map(weight).sum::<f64>()) * 1.001).min(1e18) as i64 + 2;
        } else if value.is_below(-gap) {
            return Ok(Ordering::Equal);
        }
        precision = precision.checked_mul(2).ok_or(Stop::Undecided)?;
    }
}
