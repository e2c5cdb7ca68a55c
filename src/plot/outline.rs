//! What shading cannot show of a colouring: its curves, its borders and its lone points.
//!
//! Each lies on the zeros of a level. Those are traced, and the exact conditions are tested on them and beside them.

use std::collections::{BTreeMap, HashSet};

use super::Position;
use super::colouring::Colouring;
use super::contour::{Grid, GridPoint};
use super::window::Window;
use crate::base::{Budget, Ceiling, Stop};
use crate::numeric::fast::Values;

const MOST_LEVELS: usize = 1000;
const FINE_CELLS: usize = 200;
const COARSE_CELLS: usize = 48;
/// How far beside a curve its sides are tested, as a share of the window.
const BESIDE: f64 = 1e-6;
/// Landmarks at more distances from 0 than this are taken for a pattern that has no end.
const MOST_DISTANCES: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Line {
    /// A curve of this part, with others on both sides.
    Thin(usize),
    /// The border of this part with a later one, and whether it belongs to this part.
    Border { part: usize, is_closed: bool },
}

#[derive(Debug, Default)]
pub(super) struct Outline {
    pub lines: Vec<(Line, Vec<Position>)>,
    /// Points that are alone in their part, and ends and gaps of curves that belong to another part.
    pub points: Vec<(usize, Position)>,
    /// Where lines meet each other or an axis.
    corners: Vec<Position>,
}

impl Colouring {
    pub fn outline(&self, window: Window, budget: &Budget) -> Result<Outline, Stop> {
        self.trace(&Grid { window, cells: FINE_CELLS }, budget)
    }

    /// Points that a window should show, from a search at several scales.
    pub fn landmarks(&self, budget: &Budget) -> Result<Vec<Position>, Stop> {
        let (mut landmarks, mut nearest) = (Vec::new(), None);
        for reach in [5.0, 40.0, 1e3, 1e6, 1e12, 0.1, 2e-3] {
            let outline =
                self.trace(&Grid { window: Window::around(Position::ZERO, reach), cells: COARSE_CELLS }, budget)?;
            landmarks.extend(outline.corners);
            for (_, points) in &outline.lines {
                if points.len() > 8 && points.first() == points.last() {
                    let hull = Window::hull(points);
                    landmarks.extend(
                        hull.iter().flat_map(|hull| [hull.at(Position::ZERO), hull.at(Position::new(1.0, 1.0))]),
                    );
                }
            }
            let on_lines = outline.lines.into_iter().flat_map(|(_, points)| points);
            nearest = nearest.or(on_lines.min_by(|a, b| a.norm().total_cmp(&b.norm())));
            // The coarser grids would only add the far members of a family.
            if reach != 5.0 && landmarks.iter().any(|landmark| *landmark != Position::ZERO) {
                break;
            }
        }
        // A line with no corner only has to be in sight.
        let nearest = nearest.filter(|point| point.norm() > 1.0);
        Ok(if landmarks.is_empty() { Vec::from_iter(nearest) } else { without_repetition(landmarks) })
    }

    fn trace(&self, grid: &Grid, budget: &Budget) -> Result<Outline, Stop> {
        if self.levels.len() > MOST_LEVELS {
            return Err(Stop::Size(Ceiling::Curves));
        }
        let (mut outline, mut values) = (Outline::default(), Values::default());
        let mut passing: BTreeMap<GridPoint, Vec<usize>> = BTreeMap::new();
        let mut drawn = HashSet::new();
        for (number, level) in self.levels.iter().enumerate() {
            let contour = grid.contour(level, budget)?;
            contour.cells.into_iter().for_each(|cell| passing.entry(cell).or_default().push(number));
            for chain in contour.chains {
                budget.check_clock()?;
                let mut links: Vec<(Option<Line>, &[Position])> = Vec::new();
                for link in chain.windows(2) {
                    // Several levels may vanish on one curve, which is drawn once.
                    let middle = grid.window.shares((link[0] + link[1]) / 2.0) * 1e7;
                    let is_new = drawn.insert([middle.re.round() as i64, middle.im.round() as i64]);
                    links.push((is_new.then(|| self.line(link, &grid.window, &mut values)).flatten(), link));
                }
                for run in links.chunk_by(|a, b| a.0 == b.0) {
                    let points = || run.iter().map(|(_, link)| link[0]).chain([run[run.len() - 1].1[1]]).collect();
                    outline.lines.extend(run[0].0.map(|line| (line, points())));
                }
            }
        }
        let mut meetings: Vec<Position> = Vec::new();
        let mut seen = HashSet::new();
        for (cell, numbers) in passing {
            for (place, &first) in numbers.iter().enumerate() {
                budget.check_clock()?;
                for &second in &numbers[..place] {
                    let meeting = grid.meeting([&self.levels[first], &self.levels[second]], cell, &mut values);
                    meetings.extend(meeting.filter(|point| {
                        let shares = grid.window.shares(*point) * 1e7;
                        grid.window.contains(*point)
                            && seen.insert([shares.re.round() as i64, shares.im.round() as i64])
                    }));
                }
            }
        }
        for point in meetings {
            budget.check_clock()?;
            self.add_point(point, grid, &mut outline, &mut values);
        }
        Ok(outline)
    }

    /// What both ends of a short link of a contour are on.
    fn line(&self, link: &[Position], window: &Window, values: &mut Values) -> Option<Line> {
        let along = window.shares(link[1]) - window.shares(link[0]);
        let across = Position::I * along.unscale(along.norm()) * BESIDE;
        let [first, second] = [link[0], link[1]].map(|point| {
            let on = self.part_at(point, values);
            let [left, right] =
                [across, -across].map(|step| self.part_at(window.at(window.shares(point) + step), values));
            match left.min(right) {
                _ if on != left && on != right => Some(Line::Thin(on)),
                _ if left == right => None,
                part => Some(Line::Border { part, is_closed: on == part }),
            }
        });
        first.filter(|_| first == second)
    }

    fn add_point(&self, point: Position, grid: &Grid, outline: &mut Outline, values: &mut Values) {
        let (part, shares) = (self.part_at(point, values), grid.window.shares(point));
        let around =
            (0..8).map(|turn| grid.window.at(shares + Position::from_polar(BESIDE, 0.3 + 0.785 * f64::from(turn))));
        let around: Vec<usize> = around.map(|point| self.part_at(point, values)).collect();
        let is_near = |other: &Position| (grid.window.shares(*other) - shares).norm() < 2.0 / grid.cells as f64;
        let near: Vec<Line> =
            outline.lines.iter().filter(|(_, points)| points.iter().any(is_near)).map(|(line, _)| *line).collect();
        let is_alone = !around.contains(&part);
        if !near.contains(&Line::Thin(part)) && (is_alone || near.iter().any(|line| matches!(line, Line::Thin(_)))) {
            outline.points.push((part, point));
        }
        if is_alone || (!near.is_empty() && point != Position::ZERO) || around.iter().any(|other| *other != part) {
            outline.corners.push(point);
        }
    }
}

/// Of a pattern that has no end, its start.
fn without_repetition(landmarks: Vec<Position>) -> Vec<Position> {
    let mut distances: Vec<f64> = landmarks.iter().map(|landmark| landmark.norm()).filter(|norm| *norm > 0.0).collect();
    distances.sort_by(f64::total_cmp);
    distances.dedup_by(|next, kept| *next < 1.1 * *kept);
    let farthest = if distances.len() > MOST_DISTANCES { 1.1 * distances[1].max(1.0) } else { f64::INFINITY };
    landmarks.into_iter().filter(|landmark| landmark.norm() <= farthest).collect()
}
