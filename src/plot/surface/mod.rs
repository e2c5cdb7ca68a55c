//! Riemann surfaces. One part of the value is a height over the plane, as in Corless and Jeffrey, "Graphing Elementary
//! Riemann Surfaces" (1998).

mod mesh;
mod relief;
mod sheets;

use num_complex::Complex64;

use super::colour::{BLACK, Colour, GREY, WHITE};
use super::colouring::{Axes, Colouring};
use super::contour::Grid;
use super::curves::height_range;
use super::points::{self, MEMBERS_MARKED, PointKind};
use super::window::{Bounds, Window};
use super::{Backdrop, Caption, Ink, Key, Pen, Picture, Position, Stroke, Tidy, colour, joined};
use crate::base::{Budget, Stop};
use crate::expr::{Axis, Condition, Name};
use crate::numeric::fast::Values;
use crate::outcome::Points;
use mesh::{Mesh, Vertex};
use relief::{PAGE, Spot, projected};

pub(super) use relief::Relief;
pub use sheets::Multivalued;

const CELLS: usize = 96;
/// A value of a special function takes a hundred times as long.
const SPECIAL_CELLS: usize = 56;
const MOST_BRANCH_POINTS: usize = 12;
const GLYPHS: [[char; 2]; 8] =
    [['▓', '%'], ['░', '+'], ['▒', 'o'], ['=', '='], ['~', '~'], ['x', 'x'], ['&', '&'], ['s', 's']];
const SEAM: Pen = Pen { ink: Ink { colour: BLACK, glyphs: ['█', '#'] }, width: 2.4, is_dashed: false };
const EDGE: Pen = Pen { ink: Ink { colour: GREY, glyphs: ['·', '.'] }, width: 1.0, is_dashed: false };
const PLUMB_LINE: Pen =
    Pen { ink: Ink { colour: Colour([150, 20, 40]), glyphs: ['│', '|'] }, width: 1.6, is_dashed: true };

/// What is to be drawn of a multivalued function.
pub struct Scene<'a> {
    pub title: String,
    pub variable: &'a Name,
    pub function: Multivalued,
    /// Those of a few branches.
    pub singularities: Vec<Points>,
    /// The part of the value that is the height. With none, it is the one that keeps the sheets farther apart.
    pub height: Option<Axis>,
}

impl Scene<'_> {
    pub fn picture(self, bounds: &Bounds, tidy: Tidy, budget: &Budget) -> Result<Picture, Stop> {
        let (mut landmarks, mut ends) = (Vec::new(), Vec::new());
        for points in &self.singularities {
            landmarks.extend(points::framed(points, budget)?);
            let located = points::locate(points, MEMBERS_MARKED, budget)?;
            for end in located.iter().filter(|point| point.kind() == PointKind::Branch) {
                ends.extend((!ends.contains(&end.at)).then_some(end.at));
            }
        }
        let floor = bounds.window(|| Ok(Window::showing(landmarks)))?.checked()?;
        let (sheets, has_more) = self.function.sheets(floor, budget)?;
        let grid = Grid { window: floor, cells: if self.function.is_special() { SPECIAL_CELLS } else { CELLS } };
        let meshes = sheets.iter().map(|sheet| Mesh::new(&grid, &mut self.function.branch(sheet), budget));
        let meshes = meshes.collect::<Result<Vec<_>, _>>()?;
        let axis = self.height.unwrap_or_else(|| separating_part(&meshes));

        let plane = Axes::Complex(self.variable.clone());
        let (region, mut values) = (Colouring::new(&plane, &[&bounds.rest]), Values::default());
        let mut is_assumed = |point| region.part_at(point, &mut values) == 0;
        let nodes = meshes.iter().flat_map(|mesh| &mesh.nodes).filter(|node| is_assumed(node.at));
        let heights = height_range(nodes.map(|node| part(node.value, axis)).collect());
        let upright = Window { ranges: [heights; 2] }.checked()?;
        let spot = |vertex: Vertex| {
            let shares = floor.shares(vertex.at);
            [shares.re, shares.im, upright.shares(part(vertex.value, axis).into()).re]
        };
        let inks = Vec::from_iter((0..sheets.len()).map(|number| colour::distinct(number, &GLYPHS)));
        let mut relief = Relief::new(floor);
        let mut is_drawn = |&[x, y, _]: &Spot| is_assumed(floor.at(Position::new(x, y)));
        for (mesh, ink) in meshes.iter().zip(&inks) {
            for triangle in &mesh.triangles {
                budget.check_clock()?;
                relief.add(triangle.map(spot), *ink, &mut is_drawn);
            }
        }

        let mut spots = |links: &[[Vertex; 2]]| {
            Vec::from_iter(
                links.iter().filter(|link| link.iter().all(|end| is_assumed(end.at))).map(|link| link.map(spot)),
            )
        };
        let mut lines = vec![
            (edges(), EDGE),
            (ticks(&floor, &upright).into_iter().map(|(mark, _)| mark).collect(), Pen { width: 0.9, ..EDGE }),
        ];
        for (mesh, ink) in meshes.iter().zip(&inks) {
            let ink = Ink { colour: ink.colour.towards(BLACK, 0.45), ..*ink };
            lines.push((spots(&mesh.wires), Pen { ink, width: 0.7, is_dashed: false }));
        }
        let seams = Vec::from_iter(meshes.iter().flat_map(|mesh| spots(&mesh.lips)));
        ends.retain(|end| floor.contains(*end));
        let plumb_line = |shares: Position| [0.0, 1.0].map(|height| [shares.re, shares.im, height]);
        let plumb_lines =
            Vec::from_iter(ends.iter().take(MOST_BRANCH_POINTS).map(|end| plumb_line(floor.shares(*end))));

        let mut picture = Picture::new(self.title, PAGE, plane.names(), Backdrop::Blank);
        for (sheet, ink) in sheets.iter().zip(&inks) {
            let key = Key::Area(Ink { colour: ink.colour.towards(WHITE, 0.3), ..*ink });
            picture.explain(key, Caption::Curve { expr: tidy(&self.function.formula(sheet))?, is_empty: false });
        }
        for (links, pen, caption) in [
            (seams, SEAM, Caption::Seam { is_joined: sheets.len() > 1, has_more }),
            (plumb_lines, PLUMB_LINE, Caption::PlumbLine),
        ] {
            if !links.is_empty() {
                picture.explain(Key::Line(pen), caption);
                lines.push((links, pen));
            }
        }
        if sheets.len() == 1 {
            picture.explain(Key::None, Caption::OneSheet);
        }
        if bounds.rest != Condition::TRUE {
            picture.explain(Key::None, Caption::Within(bounds.rest.clone()));
        }
        for (links, pen) in lines {
            picture.strokes.extend(joined(&relief.visible(&links, budget)?).map(|points| Stroke { points, pen }));
        }
        picture.labels = labels(&floor, &upright, &picture.axes, Caption::Height(axis).to_string());
        Ok(Picture { backdrop: Backdrop::Relief(relief), ..picture })
    }
}

fn part(value: Complex64, axis: Axis) -> f64 {
    if axis == Axis::Real { value.re } else { value.im }
}

/// The imaginary part, unless the two closest sheets are clearly farther apart in the other.
fn separating_part(meshes: &[Mesh]) -> Axis {
    let closest = |axis| {
        let apart = |first: &Mesh, second: &Mesh| {
            let gaps = first.nodes.iter().zip(&second.nodes).map(|(a, b)| a.value - b.value);
            gaps.map(|gap| part(gap, axis).abs() / gap.norm()).filter(|share| share.is_finite()).sum::<f64>()
        };
        let pairs = meshes
            .iter()
            .enumerate()
            .flat_map(|(place, first)| meshes[..place].iter().map(move |second| (first, second)));
        pairs.map(|(first, second)| apart(first, second)).reduce(f64::min).unwrap_or(0.0)
    };
    if closest(Axis::Real) > 1.3 * closest(Axis::Imaginary) { Axis::Real } else { Axis::Imaginary }
}

/// The floor of the box, and the upright edge that has the scale.
fn edges() -> Vec<[Spot; 2]> {
    let corners =
        [[0.0, 1.0, 1.0], [0.0, 1.0, 0.0], [0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [1.0, 1.0, 0.0], [0.0, 1.0, 0.0]];
    corners.windows(2).map(|pair| [pair[0], pair[1]]).collect()
}

/// The names of the three axes, and then their scales.
fn labels(floor: &Window, upright: &Window, [across, away]: &[String; 2], height: String) -> Vec<(Position, String)> {
    let beside = |spot: Spot, right: f64, up: f64| projected(spot).0 + Position::new(right, up);
    let half = |text: &str| 0.0135 * text.len() as f64;
    let mut labels = vec![
        (beside([0.6, 0.0, 0.0], 0.1 + half(across), -0.12), across.clone()),
        (beside([0.0, 0.6, 0.0], -0.08 - half(away), -0.13), away.clone()),
        (beside([0.0, 1.0, 1.0], half(&height) - 0.2, 0.08), height),
    ];
    for ([foot, tip], text) in ticks(floor, upright) {
        let (side, up) = (if tip[1] < 0.0 { 1.0 } else { -1.0 }, if foot[2] == 0.0 { -0.04 } else { 0.0 });
        labels.push((beside(tip, side * (0.015 + half(&text)), up), text));
    }
    labels
}

/// The marks of the three scales, each with its number.
fn ticks(floor: &Window, upright: &Window) -> Vec<([Spot; 2], String)> {
    let mut ticks = Vec::new();
    let scales = [(upright, 0, 2, [0.0, 1.0, 0.0], 0), (floor, 0, 0, [0.0; 3], 1), (floor, 1, 1, [0.0; 3], 0)];
    for (window, axis, along, mut foot, outwards) in scales {
        for (value, text) in window.ticks(axis, if along == 2 { 8 } else { 5 }) {
            foot[along] = ((value - window.ranges[axis][0]) / window.span(axis)).clamp(0.0, 1.0);
            let mut tip: Spot = foot;
            tip[outwards] -= 0.02;
            ticks.push(([foot, tip], text));
        }
    }
    ticks
}
