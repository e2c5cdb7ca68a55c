//! The part of the plane that is shown: from the assumptions, or else around what there is to see.

use super::{Position, joined};
use crate::base::{Ceiling, Stop};
use crate::expr::{Condition, Expr, Function, Name, Property};
use crate::numeric::fast::Program;

/// Half the side of a window with nothing to go by.
const USUAL_REACH: f64 = 2.0;
/// A window is smaller than usual only if the landmarks would fill less than this share of it.
const LEAST_FILL: f64 = 0.12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Window {
    /// The lower and upper end of each axis.
    pub ranges: [[f64; 2]; 2],
}

impl Window {
    pub fn around(centre: Position, reach: f64) -> Self {
        Self { ranges: [centre.re, centre.im].map(|middle| [middle - reach, middle + reach]) }
    }

    /// A square with a margin around the landmarks, and around 0 if that is near.
    pub fn showing(mut landmarks: Vec<Position>) -> Self {
        let Some(mut hull) = Self::hull(&landmarks) else { return Self::around(Position::ZERO, USUAL_REACH) };
        let is_point = hull.reach() <= 1e-6 * hull.centre().norm() + 1e-9;
        let least = if is_point { USUAL_REACH } else { USUAL_REACH.min(hull.reach() / LEAST_FILL) };
        if is_point || hull.centre().norm() < 3.0 * hull.reach() {
            landmarks.push(Position::ZERO);
            hull = Self::hull(&landmarks).unwrap_or(hull);
        }

        let reach = least.max(2.0 * hull.reach());
        let is_central = hull.ranges.iter().flatten().all(|end| end.abs() < 0.8 * reach);
        Self::around(if is_central { Position::ZERO } else { hull.centre() }, reach)
    }

    /// The square around it, made so many times as large.
    pub fn squared(&self, times: f64) -> Self {
        Self::around(self.centre(), if self.reach() == 0.0 { USUAL_REACH } else { times * self.reach() })
    }

    pub fn hull(points: &[Position]) -> Option<Self> {
        let range = |part: fn(&Position) -> f64| {
            Some([points.iter().map(part).reduce(f64::min)?, points.iter().map(part).reduce(f64::max)?])
        };
        Some(Self { ranges: [range(|point| point.re)?, range(|point| point.im)?] })
    }

    pub fn span(&self, axis: usize) -> f64 {
        self.ranges[axis][1] - self.ranges[axis][0]
    }

    pub fn reach(&self) -> f64 {
        self.span(0).max(self.span(1)) / 2.0
    }

    pub fn centre(&self) -> Position {
        self.at(Position::new(0.5, 0.5))
    }

    /// The point at these shares of the width and the height, from the lower left corner.
    pub fn at(&self, shares: Position) -> Position {
        Position::new(self.ranges[0][0] + shares.re * self.span(0), self.ranges[1][0] + shares.im * self.span(1))
    }

    pub fn shares(&self, point: Position) -> Position {
        Position::new((point.re - self.ranges[0][0]) / self.span(0), (point.im - self.ranges[1][0]) / self.span(1))
    }

    pub fn contains(&self, point: Position) -> bool {
        let shares = self.shares(point);
        [shares.re, shares.im].iter().all(|share| (0.0..=1.0).contains(share))
    }

    /// The part of a link that is in the window.
    pub fn clip(&self, [from, to]: [Position; 2]) -> Option<[Position; 2]> {
        let (start, end) = (self.shares(from), self.shares(to));
        let [mut enters, mut leaves] = [0.0_f64, 1.0];
        for (start, step) in [(start.re, end.re - start.re), (start.im, end.im - start.im)] {
            if !step.is_finite() || (step == 0.0 && !(0.0..=1.0).contains(&start)) {
                return None;
            }
            if step != 0.0 {
                let [low, high] = [-start / step, (1.0 - start) / step];
                [enters, leaves] = [enters.max(low.min(high)), leaves.min(low.max(high))];
            }
        }
        (enters <= leaves)
            .then(|| [enters, leaves].map(|share| if share == 1.0 { to } else { from + (to - from) * share }))
    }

    /// The pieces of a line that are in the window.
    pub fn clipped(&self, line: &[Position]) -> Vec<Vec<Position>> {
        joined(&Vec::from_iter(line.windows(2).filter_map(|link| self.clip([link[0], link[1]])))).collect()
    }

    /// Places along a line, about this share of the window apart, each with the direction as it appears. A corner is
    /// taken if one is near, since only the corners of a curve are on it.
    pub fn stations(&self, line: &[Position], spacing: f64) -> Vec<(Position, Position)> {
        let step = |link: &[Position]| self.shares(link[1]) - self.shares(link[0]);
        let total: f64 = line.windows(2).map(|link| step(link).norm()).sum();
        let spacing = total / (total / spacing).ceil();
        let (mut stations, mut ahead) = (Vec::new(), spacing / 2.0);
        for link in line.windows(2) {
            let length = step(link).norm();
            while ahead < length {
                let share = if length < 0.01 { 0.0 } else { ahead / length };
                stations.push((link[0] + (link[1] - link[0]) * share, step(link).unscale(length)));
                ahead += spacing;
            }
            ahead -= length;
        }
        stations.retain(|(point, _)| self.contains(*point));
        stations
    }

    /// Fails unless `f64` has enough numbers between the ends of each axis.
    pub fn checked(self) -> Result<Self, Stop> {
        let is_fit = |[low, high]: &[f64; 2]| high - low > 1e-9 * low.abs().max(1e-90) && high - low < 1e100;
        if self.ranges.iter().all(is_fit) { Ok(self) } else { Err(Stop::Size(Ceiling::Window)) }
    }

    /// At most `most` round numbers along an axis, each with its text.
    pub fn ticks(&self, axis: usize, most: usize) -> Vec<(f64, String)> {
        let ([low, high], least) = (self.ranges[axis], self.span(axis) / most.max(2) as f64);
        let decade = 10f64.powf(least.log10().floor());
        let step = [1.0, 2.0, 5.0].into_iter().find(|times| times * decade >= least).unwrap_or(10.0) * decade;
        let place = (step.log10() + 1e-9).floor();
        let text = |value: f64| match value {
            0.0 => "0".into(),
            _ if (-5.0..5.0).contains(&place) => format!("{value:.*}", -place.min(0.0) as usize),
            _ => format!("{value:.*e}", ((value.abs().log10() + 1e-9).floor() - place) as usize),
        };
        let counts = (low / step - 1e-9).ceil() as i64..=(high / step + 1e-9).floor() as i64;
        counts.map(|count| count as f64 * step).map(|value| (value, text(value))).collect()
    }
}

/// Whether the assumptions say in so many words that the variable is real.
pub fn is_real(variable: &Name, assumptions: &Condition) -> bool {
    let is_variable = |side: &Expr| side.as_variable() == Some(variable);
    let says_so = |condition: &Condition| match condition {
        Condition::Compare(left, relation, right) => relation.is_order() && (is_variable(left) || is_variable(right)),
        Condition::Is(subject, Property::Real) => is_variable(subject),
        Condition::Or(parts) => parts.iter().all(|part| is_real(variable, part)),
        _ => false,
    };
    assumptions.conjuncts().iter().any(says_so)
}

/// What the assumptions say of the window.
#[derive(Clone, Debug)]
pub struct Bounds {
    /// Infinite where nothing is said.
    ranges: [[f64; 2]; 2],
    /// The assumptions, without those that only give the two ends of an axis.
    pub rest: Condition,
}

impl Bounds {
    pub fn new(coordinates: &[Expr], assumptions: &Condition) -> Self {
        let mut ranges = [[f64::NEG_INFINITY, f64::INFINITY]; 2];
        let mut narrow = |axis: usize, end: usize, bound: f64| {
            let known = &mut ranges[axis][end];
            *known = if end == 0 { known.max(bound) } else { known.min(bound) };
        };
        let mut axes = Vec::new();
        for assumption in assumptions.conjuncts() {
            let bound = bound(assumption);
            let axis = bound.and_then(|(subject, ..)| coordinates.iter().position(|coordinate| coordinate == subject));
            match (bound, axis) {
                (Some((_, end, value)), Some(axis)) => narrow(axis, end, value),
                (Some((subject, 1, radius)), None) => {
                    for (axis, coordinate) in coordinates.iter().enumerate() {
                        if let Some(centre) = centre_of_disc(subject, coordinate) {
                            narrow(axis, 0, centre - 1.1 * radius);
                            narrow(axis, 1, centre + 1.1 * radius);
                        }
                    }
                }
                _ => {}
            }
            axes.push(axis);
        }
        let is_framed = |axis: &Option<usize>| axis.is_some_and(|axis| ranges[axis].iter().all(|end| end.is_finite()));
        let rest = assumptions.conjuncts().iter().zip(&axes).filter(|(_, axis)| !is_framed(axis));
        Self { rest: Condition::all(rest.map(|(assumption, _)| assumption.clone())), ranges }
    }

    /// Whether both ends of the horizontal axis are given.
    pub fn has_width(&self) -> bool {
        self.ranges[0].iter().all(|end| end.is_finite())
    }

    /// The ends of an axis, where `otherwise` supplies a length and a place for what is not given.
    pub(super) fn range(&self, axis: usize, otherwise: [f64; 2]) -> [f64; 2] {
        let ([low, high], length) = (self.ranges[axis], otherwise[1] - otherwise[0]);
        match (low.is_finite(), high.is_finite()) {
            (true, true) => [low, high],
            (true, false) => [low, otherwise[1].max(low + length)],
            (false, true) => [otherwise[0].min(high - length), high],
            (false, false) => otherwise,
        }
    }

    /// An axis that is not given is as long as the other. `natural` is asked only if it is needed.
    pub(super) fn window(&self, natural: impl FnOnce() -> Result<Window, Stop>) -> Result<Window, Stop> {
        let given = Window { ranges: self.ranges };
        let lengths = [given.span(0), given.span(1)];
        if lengths.iter().all(|length| length.is_finite()) {
            return Ok(given);
        }
        let mut natural = natural()?;
        if let Some(length) = lengths.into_iter().find(|length| length.is_finite()) {
            natural = Window::around(natural.centre(), length / 2.0);
        }
        Ok(Window { ranges: [0, 1].map(|axis| self.range(axis, natural.ranges[axis])) })
    }
}

/// The subject of a comparison with a real constant, the end that it bounds (0 for the lower), and the constant.
fn bound(condition: &Condition) -> Option<(&Expr, usize, f64)> {
    let Condition::Compare(left, relation, right) = condition else { return None };
    let (subject, relation, constant) =
        if left.has_variables() { (left, *relation, right) } else { (right, relation.mirrored(), left) };
    let value = Program::constant(constant);
    (relation.is_order() && value.im == 0.0)
        .then(|| (subject, relation.accepts(std::cmp::Ordering::Less).into(), value.re))
}

/// The coordinate of `c`, if the subject is `abs(z - c)` and the coordinate is `z` or a part of it.
pub(super) fn centre_of_disc(subject: &Expr, coordinate: &Expr) -> Option<f64> {
    let name = coordinate.variables().pop_first()?;
    let centre = Expr::variable(name.clone()) - subject.argument_of(Function::Abs)?;
    Some(Program::constant(&coordinate.substitute(&[(name, centre)])).re).filter(|value| value.is_finite())
}
