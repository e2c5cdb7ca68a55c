//! The cuts, singular points and zeros of a function, and the two pictures that show no more: a domain colouring,
//! and a sketch.

use std::collections::BTreeSet;

use super::colour::{BLACK, EXCLUDED};
use super::colouring::{Axes, Colouring, Sampler};
use super::outline::Line;
use super::points::{self, MEMBERS_MARKED, PointKind};
use super::window::{Bounds, Window};
use super::{Backdrop, Caption, Ink, Key, Marker, Pen, Picture, Position, Stroke};
use crate::base::{Budget, Stop};
use crate::branches::CutSet;
use crate::expr::{Condition, Expr, Name, Side};
use crate::numeric::fast::Values;
use crate::outcome::Points;

const CUT: Pen = Pen { ink: Ink { colour: BLACK, glyphs: ['█', '#'] }, width: 3.0, is_dashed: false };
const POSSIBLE_CUT: Pen = Pen { is_dashed: true, ..CUT };
/// The distance between the marks of a closed side, as a share of the window.
const MARK_SPACING: f64 = 0.07;
/// More orders than this would hide the picture.
const MOST_ORDERS: usize = 24;
/// The columns and rows of a sketch. A row is as high as two columns are wide.
pub(super) const SKETCH: [usize; 2] = [33, 9];

/// What is exactly known of a function of a complex variable.
pub struct Features {
    pub expr: Expr,
    pub variable: Name,
    pub cuts: CutSet,
    pub singularities: Points,
    pub zeros: Points,
}

impl Features {
    /// Domain colouring.
    pub fn portrait(&self, bounds: &Bounds, budget: &Budget) -> Result<Picture, Stop> {
        let window = bounds.window(|| self.window(budget))?.checked()?;
        let mut field = Sampler::new(&self.plane());
        let (value, assumed) = (field.program.add(&self.expr), field.program.test(&bounds.rest));
        let mut picture = self.marked(window, Backdrop::Phase { value, assumed, field }, budget)?;
        picture.legend.insert(0, (Key::Phases, Caption::Phases.to_string()));
        if bounds.rest != Condition::TRUE {
            picture.explain(Key::Area(EXCLUDED), Caption::Outside(bounds.rest.clone()));
        }
        Ok(picture)
    }

    /// The marks alone, in the least window that shows a cut and suits [`Picture::sketch`].
    pub fn sketch(&self, budget: &Budget) -> Result<Option<Picture>, Stop> {
        for row in [0.5, 1.0] {
            let ranges = [SKETCH[0] as f64 / 4.0, SKETCH[1] as f64 / 2.0].map(|rows| [-rows * row, rows * row]);
            let mut picture =
                Picture::new(self.expr.to_string(), Window { ranges }, self.plane().names(), Backdrop::PAPER);
            self.mark_cuts(&mut picture, 2.0 * MARK_SPACING, budget)?;
            if !picture.strokes.is_empty() || !picture.markers.is_empty() {
                self.mark_points(&mut picture, budget)?;
                picture.legend.retain(|(key, _)| matches!(key, Key::Marker(_)));
                return Ok(Some(picture));
            }
        }
        Ok(None)
    }

    fn plane(&self) -> Axes {
        Axes::Complex(self.variable.clone())
    }

    /// One part for each jump, and then one for the rest of the cuts.
    fn colouring(&self) -> Colouring {
        let conditions = Vec::from_iter(self.cuts.jumps.iter().map(|jump| &jump.on).chain([&self.cuts.holds]));
        Colouring::new(&self.plane(), &conditions)
    }

    fn window(&self, budget: &Budget) -> Result<Window, Stop> {
        let mut landmarks = self.colouring().landmarks(budget)?;
        // A cut that passes 0 meets the axes there, which is no reason to look at it.
        landmarks.retain(|landmark| *landmark != Position::ZERO);
        landmarks.extend(points::framed(&self.singularities, budget)?);
        Ok(Window::showing(points::with_zeros(landmarks, &self.zeros, budget)?))
    }

    pub(super) fn marked(&self, window: Window, backdrop: Backdrop, budget: &Budget) -> Result<Picture, Stop> {
        let mut picture = Picture::new(self.expr.to_string(), window, self.plane().names(), backdrop);
        self.mark_cuts(&mut picture, MARK_SPACING, budget)?;
        self.mark_points(&mut picture, budget)?;
        Ok(picture)
    }

    fn mark_cuts(&self, picture: &mut Picture, spacing: f64, budget: &Budget) -> Result<(), Stop> {
        let (cuts, window) = (&self.cuts, picture.window);
        let outline = self.colouring().outline(window, budget)?;
        let (mut field, mut values) = (Sampler::new(&self.plane()), Values::default());
        let slot = field.program.add(&self.expr);
        let mut value = |point| {
            field.run(point, &mut values);
            values.get(slot)
        };
        let (mut is_estimate, mut is_open) = (false, false);
        for (line, points) in outline.lines {
            budget.check_clock()?;
            let Line::Thin(part) = line else { continue };
            let jump = cuts.jumps.get(part);
            for (point, along) in window.stations(&points, spacing) {
                let normal = Position::I * along;
                let side = match jump {
                    Some(jump) => jump.adheres.and_then(|side| towards(side, normal)),
                    None => continuous_side(&mut value, point, normal, &window),
                };
                is_estimate |= jump.is_none() && side.is_some();
                is_open |= jump.is_some() && side.is_none();
                let is_within = |way: &Position| window.contains(window.at(window.shares(point) + way * 0.01));
                picture.markers.extend(side.filter(is_within).map(|way| (point, Marker::Side(way))));
            }
            picture.strokes.push(Stroke { points, pen: if jump.is_some() || cuts.exact { CUT } else { POSSIBLE_CUT } });
        }
        if cuts.holds != Condition::FALSE {
            let pen = if cuts.exact { CUT } else { POSSIBLE_CUT };
            let key = if cuts.holds == Condition::TRUE { Key::None } else { Key::Line(pen) };
            picture.explain(key, Caption::Cuts { holds: cuts.holds.clone(), exact: cuts.exact });
        }
        if !picture.markers.is_empty() {
            picture.explain(Key::Marker(Marker::Side(Position::I)), Caption::ClosedSide { is_estimate });
        }
        if is_open {
            picture.explain(Key::None, Caption::NoClosedSide);
        }
        let singular = points::locate(&self.singularities, MEMBERS_MARKED, budget)?;
        let is_marked = |point: &Position| singular.iter().any(|own| (own.at - point).norm() < 1e-6 * window.reach());
        let mut is_jump = |part: usize, point| {
            part < cuts.jumps.len()
                || (part == cuts.jumps.len() && (value(point + 1e-9 * window.reach()) - value(point)).norm() > 1e-3)
        };
        let lone =
            Vec::from_iter(outline.points.iter().filter(|(part, point)| !is_marked(point) && is_jump(*part, *point)));
        if !lone.is_empty() {
            picture.markers.extend(lone.iter().map(|(_, point)| (*point, Marker::Jump)));
            picture.explain(Key::Marker(Marker::Jump), Caption::LoneJump);
        }
        Ok(())
    }

    fn mark_points(&self, picture: &mut Picture, budget: &Budget) -> Result<(), Stop> {
        let window = picture.window;
        let visible = |points| {
            let located = points::locate(points, MEMBERS_MARKED, budget)?;
            Ok::<_, Stop>(located.into_iter().filter(|point| window.contains(point.at)))
        };
        let mut marks = Vec::from_iter(visible(&self.singularities)?.map(|own| (own.at, own.kind(), own.order())));
        for zero in visible(&self.zeros)? {
            budget.check_clock()?;
            match marks.iter_mut().find(|(at, ..)| (at - zero.at).norm() < 1e-9 * window.reach()) {
                Some((_, kind @ PointKind::Branch, _)) => *kind = PointKind::BranchZero,
                Some(_) => {}
                None => marks.push((zero.at, PointKind::Zero, zero.order())),
            }
        }
        marks.sort_by_key(|(_, kind, _)| *kind);
        picture.markers.extend(marks.iter().map(|&(at, kind, _)| (at, Marker::Point(kind))));
        let multiple =
            marks.iter().filter_map(|&(at, kind, order)| Some((at, kind, order.filter(|order| *order > 1)?)));
        let mut multiple = Vec::from_iter(multiple);
        if multiple.len() > MOST_ORDERS {
            multiple.clear();
        }
        picture.markers.extend(multiple.iter().map(|&(at, _, order)| (at, Marker::Order(order))));
        for kind in BTreeSet::from_iter(marks.iter().map(|(_, kind, _)| *kind)) {
            let has_orders = multiple.iter().any(|(_, own, _)| *own == kind);
            picture.explain(Key::Marker(Marker::Point(kind)), Caption::Point { kind, has_orders });
        }
        let (singular, zeros) = (!self.singularities.left_over.is_empty(), !self.zeros.is_complete());
        if singular || zeros {
            picture.explain(Key::None, Caption::MissingPoints { singular, zeros });
        }
        Ok(())
    }
}

/// The normal or its opposite, whichever points to that side.
fn towards(side: Side, normal: Position) -> Option<Position> {
    let wanted = match side {
        Side::Above => Position::I,
        Side::Below => -Position::I,
        Side::Right => Position::ONE,
        Side::Left => -Position::ONE,
        Side::Mean => return None,
    };
    Some(if (normal * wanted.conj()).re < 0.0 { -normal } else { normal })
}

/// The normal or its opposite, if the values on that side alone are close to the one at the point.
fn continuous_side(
    value: &mut impl FnMut(Position) -> Position,
    point: Position,
    normal: Position,
    window: &Window,
) -> Option<Position> {
    let here = value(point);
    let [ahead, behind] =
        [normal, -normal].map(|way| (value(window.at(window.shares(point) + way * 1e-7)) - here).norm());
    let is_jump = |near: f64, far: f64| far > 1e3 * near && far > 1e-5 * here.norm();
    is_jump(ahead, behind).then_some(normal).or(is_jump(behind, ahead).then_some(-normal))
}
