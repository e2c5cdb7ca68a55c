//! Words for the plane of one complex variable: points, pieces of the real axis, circles and sectors.

use std::cmp::Ordering;

use rug::{Integer, Rational};

use super::products::Signed;
use super::vocabulary::Vocabulary;
use crate::algebra::radical_form;
use crate::base::{Stop, Truth};
use crate::expr::{COMPARISON_LENGTH, Expr, Property, Relation, abs, arg, exp, i, im, log, pi, re, sqrt};
use crate::kernel::{Ball, Monomial, Polynomial, RealAlgebraic};
use crate::normal::Sort;
use crate::numeric::Evaluator;
use crate::real::guess_half_turns;
use crate::regions::partition::Piece;

/// The largest denominator of a ray, in half turns: 5!, for roots up to the fifth and their products.
const FINEST_ANGLE: u32 = 120;
/// What a bound on `arg` costs beyond its length where it lies on an axis. Each is just enough for `im(z) > 0`,
/// `re(z) > 0` and `z < 0` to win, while `-pi/2 < arg(z) <= pi/2` still does.
const ON_REAL_AXIS: usize = 9;
const ON_IMAGINARY_AXIS: usize = 2;
const ON_AXIS_EXACTLY: usize = 3;

impl<T: Clone> Vocabulary<'_, T> {
    pub fn add_plane_words(&mut self) -> Result<(), Stop> {
        let chart = &self.partition.chart;
        for (name, &first) in &chart.signature.coordinates {
            let period = chart.period.as_ref().filter(|period| period.image == *name);
            match (chart.signature.sort(name), period) {
                (Sort::Complex, Some(period)) => self.add_strips(first, period)?,
                (Sort::Complex, None) => self.add_complex_words(first, &Expr::variable(name.clone()))?,
                (_, Some(period)) => {
                    let positive =
                        self.thresholds.iter().filter(|threshold| threshold.level == first && !threshold.value.is(0));
                    for (value, sides) in positive.map(|t| (t.value.clone(), t.sides.clone())).collect::<Vec<_>>() {
                        self.add_signs(&(&period.parts()[0] - log(value)), 0, &sides);
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    pub fn signs_of(&self, polynomial: &Polynomial) -> Option<Vec<Ordering>> {
        self.partition.decomposition.number(polynomial).map(|number| self.signs[number].clone())
    }

    fn add_complex_words(&mut self, first: usize, z: &Expr) -> Result<(), Stop> {
        self.add_points(first, z);
        let parts = [self.signed_as(first, re(z)), self.signed_as(first + 1, im(z))];
        self.add_product(&parts[0], &parts[1]);
        for (centre, radius, signs) in self.circles(first) {
            let height = Signed::new(abs(z - &centre) - radius, &signs);
            self.add_signs(&height.value, 0, &signs);
            for part in parts.iter().filter(|_| centre.is(0)) {
                self.add_product(&height, part);
            }
        }
        let Some(heights) = self.signs_of(&Polynomial::variable(first + 1)) else { return Ok(()) };
        self.add(z.has(Property::Real), 1, |piece| Some(heights[piece].is_eq()));
        let along = self.thresholds.iter().filter(|threshold| threshold.level == first);
        for (number, value, sides) in
            along.map(|t| (t.number.clone(), t.value.clone(), t.sides.clone())).collect::<Vec<_>>()
        {
            for relation in Relation::ALL.into_iter().filter(|relation| relation.is_order()) {
                let is_inside = |piece: usize| heights[piece].is_eq() && relation.accepts(sides[piece]);
                self.add(z.compare(relation, &value), 0, |piece| Some(is_inside(piece)));
                self.add(!z.compare(relation, &value), 2, |piece| Some(!is_inside(piece)));
            }
            let RealAlgebraic::Rational(centre) = number else { continue };
            let (angle, extra) = (arg(z - &centre), usize::from(centre != 0) * COMPARISON_LENGTH);
            let mut rays = self.rays(first, &centre)?;
            for (ray, sides) in &rays {
                let on_axis =
                    if ray.is_integer() { ON_REAL_AXIS } else { ON_IMAGINARY_AXIS * usize::from(*ray.denom() == 2) };
                for relation in Relation::ALL {
                    let extra = extra + on_axis + if on_axis > 0 && !relation.is_order() { ON_AXIS_EXACTLY } else { 0 };
                    self.add(angle.compare(relation, pi() * ray), extra, |piece| Some(relation.accepts(sides[piece])));
                }
            }
            rays.sort();
            rays.retain(|(ray, _)| *ray != 1);
            self.add_chains(
                &angle,
                &rays.into_iter().map(|(ray, sides)| (pi() * ray, sides)).collect::<Vec<_>>(),
                extra,
                &|_| true,
            );
        }
        self.add_chains(z, &self.bounds(first), 0, &|piece| heights[piece].is_eq());
        Ok(())
    }

    /// z = c and z ≠ c, for each point that is a cell of its own.
    fn add_points(&mut self, first: usize, z: &Expr) {
        let pieces = &self.partition.pieces;
        let is_point = |piece: usize| pieces[piece].cell.is_fixed(first) && pieces[piece].cell.is_fixed(first + 1);
        let at = |piece: usize| &pieces[piece].cell.sample[first..first + 2];
        let mut seen: Vec<&[RealAlgebraic]> = Vec::new();
        for point in (0..pieces.len()).filter(|piece| is_point(*piece)).map(at) {
            if seen.contains(&point) {
                continue;
            }
            seen.push(point);
            let (Some(x), Some(y)) = (radical_form(&point[0]), radical_form(&point[1])) else { continue };
            // Above other coordinates, a cell that is not fixed may still pass through the point.
            let is_known = |piece: usize| first == 0 || is_point(piece) || self.is_cut_at(first, point);
            let truths: Vec<Option<bool>> =
                (0..pieces.len()).map(|piece| is_known(piece).then(|| at(piece) == point)).collect();
            let value = x + i() * y;
            self.add(z.equals(&value), 0, |piece| truths[piece]);
            self.add(z.differs_from(&value), 0, |piece| truths[piece].map(|truth| !truth));
        }
    }

    fn is_cut_at(&self, first: usize, point: &[RealAlgebraic]) -> bool {
        point
            .iter()
            .zip(first..)
            .all(|(value, level)| self.partition.decomposition.number(&value.minimal_polynomial(level)).is_some())
    }

    /// The centre, the radius and the sides of each circle.
    pub fn circles(&self, first: usize) -> Vec<(Expr, Expr, Vec<Ordering>)> {
        let circle = |(polynomial, signs): (&Polynomial, &Vec<Ordering>)| {
            let at = |x: u32, y: u32| polynomial.coefficient(first, x).coefficient(first + 1, y).as_integer();
            let lead = at(2, 0).filter(|lead| *lead != 0 && polynomial.total_degree() == 2)?;
            if at(0, 2)? != lead || at(1, 1)? != 0 {
                return None;
            }
            let [x, y] = [at(1, 0)?, at(0, 1)?].map(|linear| -Rational::from((linear, lead.clone() * 2)));
            let square = x.clone().square() + y.clone().square() - Rational::from((at(0, 0)?, lead));
            square.is_positive().then(|| (i() * y + x, sqrt(square), signs.clone()))
        };
        self.partition.decomposition.polynomials.iter().zip(&self.signs).filter_map(circle).collect()
    }

    /// The rays from a real centre at a rational number of half turns, with the side of each on which the
    /// angle of each piece lies. The real axis must be among the curves.
    pub fn rays(&self, first: usize, centre: &Rational) -> Result<Vec<(Rational, Vec<Ordering>)>, Stop> {
        let (decomposition, pieces) = (&self.partition.decomposition, &self.partition.pieces);
        let evaluator = Evaluator::for_constants(&decomposition.budget);
        let (x, y) = (Polynomial::variable(first), Polynomial::variable(first + 1));
        let mut lines = Vec::new();
        for (number, polynomial) in decomposition.polynomials.iter().enumerate() {
            if !polynomial.variables().is_subset([first, first + 1].into_iter().collect()) {
                continue;
            }
            let below = Polynomial::integer(centre.denom());
            let moved = polynomial.substitute(first, &(&(&x * &below) + &Polynomial::integer(centre.numer())), &below);
            let degree = moved.total_degree();
            if moved
                .terms()
                .any(|(_, monomial)| monomial.iter().map(|(_, power)| u64::from(*power)).sum::<u64>() != degree)
            {
                continue;
            }
            if *polynomial == y {
                lines.push((number, Rational::new()));
                continue;
            }
            for cotangent in
                decomposition.real_roots(&moved.substitute(first + 1, &Polynomial::one(), &Polynomial::one()))?
            {
                let angle = guess_half_turns(1f64.atan2(cotangent.ball(64).approximate()));
                let unit = exp(i() * pi() * &angle);
                let term = |(c, monomial): (Integer, Monomial)| {
                    let factors = monomial
                        .into_iter()
                        .map(|(level, k)| if level == first { re(&unit) } else { im(&unit) }.pow(i64::from(k)));
                    Expr::product(factors) * Expr::number(c)
                };
                if *angle.denom() <= FINEST_ANGLE
                    && evaluator.is_zero(&Expr::sum(moved.terms().map(term))) == Ok(Truth::True)
                {
                    lines.push((number, angle));
                }
            }
        }
        let mut rays = Vec::new();
        if lines.len() == 1 && *centre != 0 || lines.len() == 1 && self.partition.chart.period.is_none() {
            return Ok(rays);
        }
        for (number, line) in lines {
            for angle in [line.clone(), if line == 0 { Rational::from(1) } else { line - 1u8 }] {
                let side = |piece: &Piece<T>| {
                    let [x, y] = [first, first + 1].map(|level| &piece.cell.sample[level]);
                    side_of_ray([x, y], centre, &angle, piece.cell.zeros.contains(&number))
                };
                rays.push((angle.clone(), pieces.iter().map(side).collect()));
            }
        }
        Ok(rays)
    }
}

/// Compares arg(x + i·y − centre) with π·angle. `is_on_lines` says that the point lies on one of a few
/// lines through the centre, of which the ray's is one; otherwise it is on none.
fn side_of_ray([x, y]: [&RealAlgebraic; 2], centre: &Rational, angle: &Rational, is_on_lines: bool) -> Ordering {
    if x.as_rational() == Some(centre) && y.as_rational().is_some_and(Rational::is_zero) {
        return angle.cmp0().reverse();
    }
    // The angle is in (−π, π], and its sign is that of y.
    let zero = RealAlgebraic::Rational(Rational::new());
    let height = y.cmp(&zero);
    if height.is_eq() {
        return Rational::from(u8::from(*x < RealAlgebraic::Rational(centre.clone()))).cmp(angle);
    }
    if angle.is_integer() || height != angle.cmp0() {
        return if *angle == 1 { Ordering::Less } else { height };
    }
    let mut precision = 64;
    loop {
        let point = &(&x.ball(precision) - &Ball::rational(centre, precision)) + &y.ball(precision).times_i();
        let gap = &point.arg() - &(&Ball::pi(precision) * &Ball::rational(angle, precision));
        match gap.sign() {
            Some(sign) => return sign,
            // The lines of one irreducible polynomial are all at multiples of one angle.
            None if is_on_lines && gap.is_below(-40) => return Ordering::Equal,
            None => precision *= 2,
        }
    }
}
