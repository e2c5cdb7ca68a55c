//! Words for the plane of w = exp(rate·z), said in z: its circles are lines, and its sectors are rows of strips.

use std::cmp::Ordering;

use rug::Rational;

use super::comparison::compare_with_zero;
use super::products::Signed;
use super::vocabulary::Vocabulary;
use crate::base::Stop;
use crate::expr::{Expr, Property, Relation, cos, cosh, i, log, pi, sin, sinh};
use crate::kernel::Polynomial;
use crate::regions::Piece;
use crate::regions::chart::Period;

/// A ray of w in half turns, with the side of it on which each piece lies.
type AngleSides = (Rational, Vec<Ordering>);

/// The highest multiple of the phase whose sine and cosine are words.
const HIGHEST_WAVE: i64 = 4;
/// Just enough for abs(re(z)) = pi/2 to win over cos(re(z)) = 0, where either would do.
const ROW_OF_STRIPS: usize = 3;

impl<T: Clone> Vocabulary<'_, T> {
    pub fn add_strips(&mut self, first: usize, period: &Period) -> Result<(), Stop> {
        let [growth, phase] = period.parts();
        let mut height = None;
        for (_, radius, signs) in self.circles(first).into_iter().filter(|(centre, ..)| centre.is(0)) {
            self.add_signs(&(&growth - log(&radius)), 0, &signs);
            if radius.is(1) && !period.is_real {
                height = Some(Signed::new(growth.clone(), &signs));
            }
        }
        let has_axis = self.signs_of(&Polynomial::variable(first + 1)).is_some();
        let rays = if has_axis { self.rays(first, &Rational::new())? } else { Vec::new() };
        for (multiple, is_cosine) in (1..=HIGHEST_WAVE).flat_map(|multiple| [(multiple, true), (multiple, false)]) {
            let signs = match multiple {
                1 => self.signs_of(&Polynomial::variable(first + usize::from(!is_cosine))),
                _ => self.wave_signs(multiple, is_cosine, &rays),
            };
            let Some(signs) = signs else { continue };
            let wave = Signed::new(if is_cosine { cos(&phase * multiple) } else { sin(&phase * multiple) }, &signs);
            self.add_signs(&wave.value, if period.is_real { 0 } else { ROW_OF_STRIPS }, &signs);
            if let Some(height) = &height {
                self.add_product(height, &wave);
                self.add_wave_zeros(&(&period.rate * &period.variable * multiple), is_cosine, [height, &wave]);
            }
        }
        self.add_lines(period, &rays, height.as_ref());
        for (angle, sides) in &rays {
            self.add_repeated_line(&phase, angle, sides);
        }
        Ok(())
    }

    /// The signs of cos(k·phase) or sin(k·phase), if its zeros are all among the rays.
    fn wave_signs(&self, multiple: i64, is_cosine: bool, rays: &[AngleSides]) -> Option<Vec<Ordering>> {
        let zeros =
            (1 - multiple..=multiple).map(|step| Rational::from((2 * step - i64::from(is_cosine), 2 * multiple)));
        let sides: Vec<_> = zeros
            .map(|zero| rays.iter().find(|(angle, _)| *angle == zero).map(|(_, sides)| sides))
            .collect::<Option<_>>()?;
        // Just past −π the sign is that of (−1)^k, and it changes at each zero.
        let sign = |piece: usize| {
            (sides.iter().map(|sides| -(sides[piece] as i8)).product::<i8>() * if multiple % 2 == 0 { 1 } else { -1 })
                .cmp(&0)
        };
        Some((0..self.partition.pieces.len()).map(sign).collect())
    }

    /// cosh(u) = 0 just where re(u) = 0 and cos(im(u)) = 0, and so too with sines.
    fn add_wave_zeros(&mut self, u: &Expr, is_cosine: bool, parts: [&Signed; 2]) {
        let (angle, is_circular) = (u / i(), u.factors().contains(&i()));
        let wave = match (is_circular, is_cosine) {
            (true, true) => cos(&angle),
            (true, false) => sin(&angle),
            (false, true) => cosh(u),
            (false, false) => sinh(u),
        };
        let is_zero = |piece: usize| parts.iter().all(|part| part.signs[piece] == Some(Ordering::Equal));
        let zeros = if is_circular && !is_cosine { (angle / pi()).has(Property::Integer) } else { wave.equals(0) };
        self.add(zeros, 0, |piece| Some(is_zero(piece)));
        self.add(wave.differs_from(0), 0, |piece| Some(!is_zero(piece)));
    }

    /// Bounds on the phase, in the turns that are layers of their own.
    fn add_lines(&mut self, period: &Period, rays: &[AngleSides], height: Option<&Signed>) {
        let ([_, phase], reach, pieces) = (period.parts(), period.reach.unwrap_or(0), &self.partition.pieces);
        let mut lines: Vec<AngleSides> = Vec::new();
        for (angle, sides) in rays {
            for turns in -reach - i64::from(*angle == 1)..=reach {
                let side = |(piece, side): (&Piece<T>, &Ordering)| piece.layer.turns().cmp(&turns).then(*side);
                let (sides, angle) = (Vec::from_iter(pieces.iter().zip(sides).map(side)), angle.clone() + 2 * turns);
                let value = &phase - pi() * &angle;
                if turns >= -reach {
                    self.add_signs(&value, 0, &sides);
                    lines.push((angle, sides));
                    continue;
                }
                // The lowest layer has many turns, so only its upper edge is known.
                for relation in [Relation::AtMost, Relation::Greater] {
                    self.add(compare_with_zero(&value, relation), 0, |piece| Some(relation.accepts(sides[piece])));
                }
            }
        }
        let Some(height) = height else { return };
        for (angle, sides) in &lines {
            if angle.is_zero() {
                self.add_product(height, &Signed::new(phase.clone(), sides));
            } else if let Some((_, mirror)) =
                lines.iter().find(|(other, _)| angle.is_positive() && *other == -angle.clone())
            {
                let (scale, unit) = phase.split_coefficient();
                self.add_distance(&unit, &(pi() * angle / scale.abs()), [mirror, sides], 0);
            }
        }
    }

    /// That the phase is one angle, but for whole turns.
    fn add_repeated_line(&mut self, phase: &Expr, angle: &Rational, sides: &[Ordering]) {
        let [on, off] = if *angle.denom() == 2 {
            [Relation::Equal, Relation::Unequal]
                .map(|relation| sin(phase).compare(relation, Expr::number(angle.numer())))
        } else {
            let on = match angle.is_integer() {
                true => (phase / pi()).has(if *angle == 0 { Property::Even } else { Property::Odd }),
                false => ((phase - pi() * angle) / (2 * pi())).has(Property::Integer),
            };
            [on.clone(), !on]
        };
        self.add(on, 0, |piece| Some(sides[piece].is_eq()));
        self.add(off, 1, |piece| Some(sides[piece].is_ne()));
    }
}
