//! Triangles in a box, seen from far away: which is in front at each place of the page.

use crate::base::{Budget, Stop};
use crate::plot::colour::{BLACK, WHITE};
use crate::plot::window::Window;
use crate::plot::{Ink, Position};

/// The viewer stands over the third quadrant, so that the usual cuts are in front. In radians.
const AZIMUTH: f64 = 0.62;
const ELEVATION: f64 = 0.36;
/// The height of the box, whose floor is a unit square.
const TALLNESS: f64 = 1.1;
const LIGHT: Spot = [-0.25, -0.45, 0.857];
/// The part of the page that holds the box and its labels.
pub(super) const PAGE: Window = Window { ranges: [[-0.93, 0.81], [-0.92, 0.82]] };
/// The page is cut into this many bins each way, and each lists the triangles that may cover it.
const BINS: usize = 160;
/// A line on the surface is not hidden by the triangles that it borders.
const DEPTH_TOLERANCE: f64 = 4e-3;

/// Shares of the width, the depth and the height of the box.
pub(super) type Spot = [f64; 3];

#[derive(Clone, Debug)]
struct Facet {
    depths: [f64; 3],
    places: [Position; 3],
    ink: Ink,
}

#[derive(Clone, Debug)]
pub(in crate::plot) struct Relief {
    /// The part of the plane that is the floor.
    pub floor: Window,
    facets: Vec<Facet>,
    bins: Vec<Vec<u32>>,
}

/// The place on the page, and the distance behind it.
pub(super) fn projected([x, y, height]: Spot) -> (Position, f64) {
    let floor = Position::new(x - 0.5, y - 0.5) * Position::cis(AZIMUTH);
    let side = Position::new(floor.im, (height - 0.5) * TALLNESS) * Position::cis(ELEVATION);
    (Position::new(floor.re, side.im), side.re)
}

fn bin(place: Position) -> [usize; 2] {
    let shares = PAGE.shares(place);
    [shares.re, shares.im].map(|share| ((share * BINS as f64) as usize).min(BINS - 1))
}

/// The part of a small polygon that passes a test.
fn cropped(polygon: Vec<Spot>, is_in: &mut dyn FnMut(&Spot) -> bool) -> Vec<Spot> {
    let inside = Vec::from_iter(polygon.iter().map(&mut *is_in));
    let mut kept = Vec::new();
    for (from, to) in (0..polygon.len()).map(|corner| (corner, (corner + 1) % polygon.len())) {
        kept.extend(inside[from].then_some(polygon[from]));
        if inside[from] != inside[to] {
            let [mut within, mut beyond] = if inside[from] { [from, to] } else { [to, from] }.map(|end| polygon[end]);
            for _ in 0..40 {
                let middle = between(&within, &beyond, 0.5);
                if is_in(&middle) { within = middle } else { beyond = middle }
            }
            kept.push(within);
        }
    }
    kept
}

fn between(from: &Spot, to: &Spot, share: f64) -> Spot {
    std::array::from_fn(|axis| from[axis] + (to[axis] - from[axis]) * share)
}

/// The ink as the light falls on a triangle. Its underside is darker.
fn lit(ink: Ink, [first, second, third]: [Spot; 3]) -> Ink {
    let [u, v] = [second, third].map(|corner| [0, 1, 2].map(|axis| corner[axis] - first[axis]));
    let normal = [0, 1, 2].map(|axis| u[(axis + 1) % 3] * v[(axis + 2) % 3] - u[(axis + 2) % 3] * v[(axis + 1) % 3]);
    let dot = |other: Spot| (0..3).map(|axis| normal[axis] * other[axis]).sum::<f64>();
    let facing = (dot(LIGHT) / dot(normal).sqrt()).abs();
    let [a, b, c] = [first, second, third].map(|corner| projected(corner).0);
    let is_underside = ((b - a).conj() * (c - a)).im * normal[2] < 0.0;
    let shade = 0.55 * (1.0 - facing) + if is_underside { 0.12 } else { 0.0 };
    Ink { colour: ink.colour.towards(WHITE, 0.35).towards(BLACK, shade), ..ink }
}

impl Relief {
    pub(super) fn new(floor: Window) -> Self {
        Self { floor, facets: Vec::new(), bins: vec![Vec::new(); BINS * BINS] }
    }

    /// Adds the part of a triangle that is in the box and passes the test.
    pub(super) fn add(&mut self, triangle: [Spot; 3], ink: Ink, is_drawn: &mut dyn FnMut(&Spot) -> bool) {
        if !triangle.iter().flatten().all(|share| share.abs() < 1e9) {
            return;
        }
        let polygon = cropped(cropped(triangle.into(), &mut |spot| spot[2] >= 0.0), &mut |spot| spot[2] <= 1.0);
        let (polygon, ink) = (cropped(polygon, is_drawn), lit(ink, triangle));
        for pair in polygon.windows(2).skip(1) {
            let corners = [polygon[0], pair[0], pair[1]];
            let places = corners.map(|corner| projected(corner).0);
            let Some(hull) = Window::hull(&places) else { continue };
            let [[left, bottom], [right, top]] = [0.0, 1.0].map(|end| bin(hull.at(Position::new(end, end))));
            for (column, row) in (left..=right).flat_map(|column| (bottom..=top).map(move |row| (column, row))) {
                self.bins[column * BINS + row].push(self.facets.len() as u32);
            }
            self.facets.push(Facet { depths: corners.map(|corner| projected(corner).1), places, ink });
        }
    }

    /// The distance and the ink of what is in front.
    fn front(&self, place: Position) -> Option<(f64, Ink)> {
        let [column, row] = bin(place);
        let hit = |facet: &Facet| {
            let [a, b, c] = facet.places.map(|corner| corner - place);
            let weights = [(b.conj() * c).im, (c.conj() * a).im, (a.conj() * b).im];
            let total: f64 = weights.iter().sum();
            let is_within = total != 0.0 && weights.iter().all(|weight| weight * total >= 0.0);
            let distance = || (0..3).map(|corner| facet.depths[corner] * weights[corner]).sum::<f64>() / total;
            is_within.then(|| (distance(), facet.ink))
        };
        let hits = self.bins[column * BINS + row].iter().filter_map(|&number| hit(&self.facets[number as usize]));
        hits.min_by(|a, b| a.0.total_cmp(&b.0))
    }

    pub fn ink(&self, place: Position) -> Option<Ink> {
        self.front(place).map(|(_, ink)| ink)
    }

    /// What can be seen of some links, in pieces of about a pixel or two.
    pub(super) fn visible(&self, links: &[[Spot; 2]], budget: &Budget) -> Result<Vec<[Position; 2]>, Stop> {
        let mut visible = Vec::new();
        let is_near = |link: &&[Spot; 2]| link.iter().all(|end| (-1.0..2.0).contains(&end[2]));
        for [from, to] in links.iter().filter(is_near) {
            budget.check_clock()?;
            let pieces = ((projected(*to).0 - projected(*from).0).norm() * 250.0).ceil().max(1.0) as u32;
            let spot = |piece: f64| {
                if piece == f64::from(pieces) { *to } else { between(from, to, piece / f64::from(pieces)) }
            };
            let is_seen = |piece: &u32| {
                let middle = spot(f64::from(*piece) + 0.5);
                let (place, distance) = projected(middle);
                (0.0..=1.0).contains(&middle[2])
                    && self.front(place).is_none_or(|(front, _)| front > distance - DEPTH_TOLERANCE)
            };
            let seen = Vec::from_iter((0..pieces).filter(is_seen));
            let ends = |run: &[u32]| [run[0], run[run.len() - 1] + 1].map(|piece| projected(spot(f64::from(piece))).0);
            visible.extend(seen.chunk_by(|a, b| a + 1 == *b).map(ends));
        }
        Ok(visible)
    }
}
