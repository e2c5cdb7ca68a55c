//! The path of a contour integral, among the cuts and singular points of what is integrated.

use std::f64::consts::TAU;

use super::features::Features;
use super::points::{self, MEMBERS_MARKED};
use super::window::{Bounds, Window};
use super::{Backdrop, Caption, Key, Marker, Pen, Picture, Position, Stroke, Tidy, colour};
use crate::base::{Budget, Ceiling, Stop};
use crate::branches::Path;
use crate::expr::Expr;
use crate::numeric::fast::Program;
use crate::outcome::Points;

const LINKS_IN_A_TURN: f64 = 180.0;
const MOST_CORNERS: usize = 1000;
/// The distance between arrows, as a share of the window.
const ARROW_SPACING: f64 = 0.3;
const MOST_RESIDUES: usize = 4;
/// A singular point is brought into the window if it is within this many times the reach of the path.
const NEARBY: f64 = 4.0;

pub struct Circuit<'a> {
    pub path: &'a Path,
    /// Whether the function is followed across its cuts.
    pub is_continued: bool,
    pub integral: Option<Expr>,
    pub residues: Points,
}

impl Circuit<'_> {
    pub fn picture(self, features: &Features, bounds: &Bounds, tidy: Tidy, budget: &Budget) -> Result<Picture, Stop> {
        let line = corners(self.path)?;
        let hull = Window::hull(&line).ok_or(Stop::Size(Ceiling::Window))?;
        let natural = || {
            let mut shown = points::framed(&features.singularities, budget)?;
            shown.retain(|point| (point - hull.centre()).norm() < NEARBY * hull.reach());
            Ok(Window::hull(&[&line[..], &shown].concat()).unwrap_or(hull).squared(1.3))
        };
        let window = bounds.window(natural)?.checked()?;
        let border = if self.path.is_closed() { line.clone() } else { Vec::new() };
        let mut picture = features.marked(window, Backdrop::Paper { border: border.clone() }, budget)?;

        picture.title = Caption::Integral(features.expr.clone()).to_string();
        let pen = Pen { ink: colour::distinct(0, &[['•', '*']]), width: 2.8, is_dashed: false };
        let mut arrows = Vec::new();
        for points in window.clipped(&line) {
            let stations = window.stations(&points, ARROW_SPACING).into_iter();
            arrows.extend(stations.map(|(point, way)| (point, Marker::Arrow(way, pen.ink))));
            picture.strokes.push(Stroke { points, pen });
        }
        picture.markers.splice(..0, arrows);
        let caption = Caption::Path { integral: self.integral, is_continued: self.is_continued };
        picture.legend.insert(0, (Key::Line(pen), caption.to_string()));

        let mut inside = points::locate(&self.residues, MEMBERS_MARKED, budget)?;
        // The links of a circle lie a little inside it, so a point beside them is not judged.
        let is_clear = |point| border.windows(2).all(|link| distance(point, link) > 1e-3 * hull.reach());
        inside.retain(|point| winding(&border, point.at) != 0 && is_clear(point.at));
        for point in inside.iter().take(MOST_RESIDUES) {
            let exact = point.exact();
            let (Some(at), Some(residue)) = (exact.value(), &exact.residue) else { continue };
            let turns = winding(&border, point.at);
            picture.explain(Key::None, Caption::Residue { at: tidy(at)?, residue: tidy(residue)?, turns });
        }
        if inside.len() > MOST_RESIDUES {
            picture.explain(Key::None, Caption::MoreInside);
        }
        Ok(picture)
    }
}

/// A polygon that looks like the path. Whole turns after the first would only cover it.
fn corners(path: &Path) -> Result<Vec<Position>, Stop> {
    let arc = |centre: &Expr, radius: &Expr, from: f64, sweep: f64| {
        let (centre, radius) = (Program::constant(centre), Program::constant(radius));
        let sweep = if sweep.abs() > 2.0 * TAU { sweep % TAU + TAU * sweep.signum() } else { sweep };
        let links = (sweep.abs() / TAU * LINKS_IN_A_TURN).ceil().max(8.0);
        Vec::from_iter(
            (0..=links as u32).map(|link| centre + radius * Position::cis(from + sweep * f64::from(link) / links)),
        )
    };
    let mut corners = match path {
        Path::Circle { centre, radius } => arc(centre, radius, 0.0, TAU),
        Path::Arc { centre, radius, angles: [from, to] } => {
            arc(centre, radius, Program::constant(from).re, Program::constant(&(to - from)).re)
        }
        Path::Line(points) if points.len() > MOST_CORNERS => return Err(Stop::Size(Ceiling::PlotSize)),
        Path::Line(points) => points.iter().map(Program::constant).collect(),
    };
    if path.is_closed() {
        let last = corners.len() - 1;
        corners[last] = corners[0];
    }
    if corners.iter().all(|corner| corner.is_finite()) { Ok(corners) } else { Err(Stop::Size(Ceiling::Window)) }
}

/// How often a closed polygon goes anticlockwise around a point: its signed crossings of the ray to the right.
pub(super) fn winding(corners: &[Position], point: Position) -> i32 {
    let crossing = |link: &[Position]| {
        let (from, to) = (link[0] - point, link[1] - point);
        let rise = i32::from(to.im > 0.0) - i32::from(from.im > 0.0);
        if rise != 0 && (from.conj() * to).im * f64::from(rise) > 0.0 { rise } else { 0 }
    };
    corners.windows(2).map(crossing).sum()
}

fn distance(point: Position, link: &[Position]) -> f64 {
    let (offset, along) = (point - link[0], link[1] - link[0]);
    let share = ((offset * along.conj()).re / along.norm_sqr().max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
    (offset - along * share).norm()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_loops_of_a_figure_of_eight_wind_in_opposite_senses() {
        let eight =
            [(-1.0, -1.0), (1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)].map(|(x, y)| Position::new(x, y));
        assert_eq!([-2.0, -0.5, 0.5, 2.0].map(|x| winding(&eight, x.into())), [0, 1, -1, 0]);
    }
}
