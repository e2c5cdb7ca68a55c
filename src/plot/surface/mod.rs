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
    /// Those of the principal branch.
    pub singularities: Points,
    /// The part of the value that is the height. With none, it is the one that keeps the sheets farther apart.
    pub height: Option<Axis>,
}

impl Scene<'_> {
    pub fn picture(self, bounds: &Bounds, tidy: Tidy, budget: &Budget) -> Result<Picture, Stop> {
        let floor = bounds.window(|| points::framed(&self.singularities, budget).map(Window::showing))?.checked()?;
        let (sheets, has_more) = self.function.sheets(floor, budget)?;
        let grid = Grid { window: floor, cells: CELLS };
        let meshes = sheets.iter().map(|sheet| Mesh::new(&grid, &mut self.function.branch(sheet), budget));
        let meshes = meshes.collect::<Result<Vec<_>, _>>()?;
        let axis = self.height.unwrap_or_else(|| separating_part(&meshes));

        let plane = Axes::Complex(self.variable.clone());
        let (region, mut values) = (Colouring::new(&plane, &[&bounds.rest]), Values::default());
        let mut is_assumed = |vertices: &[Vertex]| vertices.iter().all(|own| region.part_at(own.at, &mut values) == 0);
        let nodes = meshes.iter().flat_map(|mesh| &mesh.nodes).filter(|node| is_assumed(&[**node]));
        let heights = height_range(nodes.map(|node| part(node.value, axis)).collect());
        let upright = Window { ranges: [heights; 2] }.checked()?;
        let spot = |vertex: Vertex| {
            let shares = floor.shares(vertex.at);
            [shares.re, shares.im, upright.shares(part(vertex.value, axis).into()).re]
        };
        let inks = Vec::from_iter((0..sheets.len()).map(|number| colour::distinct(number, &GLYPHS)));
        let mut relief = Relief::new(floor);
        for (mesh, ink) in meshes.iter().zip(&inks) {
            for triangle in mesh.triangles.iter().filter(|triangle| is_assumed(*triangle)) {
                budget.check_clock()?;
                relief.add(triangle.map(spot), *ink);
            }
        }

        let mut spots = |links: &[[Vertex; 2]]| {
            Vec::from_iter(links.iter().filter(|link| is_assumed(*link)).map(|link| link.map(spot)))
        };
        let mut lines = vec![(edges(), EDGE)];
        for (mesh, ink) in meshes.iter().zip(&inks) {
            let ink = Ink { colour: ink.colour.towards(BLACK, 0.45), ..*ink };
            lines.push((spots(&mesh.wires), Pen { ink, width: 0.7, is_dashed: false }));
        }
        let seams = Vec::from_iter(meshes.iter().flat_map(|mesh| spots(&mesh.lips)));
        let mut ends = points::locate(&self.singularities, MEMBERS_MARKED, budget)?;
        ends.retain(|point| point.kind() == PointKind::Branch && floor.contains(point.at));
        let plumb_line = |shares: Position| [0.0, 1.0].map(|height| [shares.re, shares.im, height]);
        let plumb_lines =
            Vec::from_iter(ends.iter().take(MOST_BRANCH_POINTS).map(|end| plumb_line(floor.shares(end.at))));

        let mut picture = Picture::new(self.title, PAGE, plane.names(), Backdrop::Blank);
        for (sheet, ink) in sheets.iter().zip(&inks) {
            let key = Key::Area(Ink { colour: ink.colour.towards(WHITE, 0.3), ..*ink });
            picture.explain(key, Caption::Curve { expr: tidy(&self.function.formula(sheet))?, is_empty: false });
        }
        for (links, pen, caption) in
            [(seams, SEAM, Caption::Seam { has_more }), (plumb_lines, PLUMB_LINE, Caption::PlumbLine)]
        {
            if !links.is_empty() {
                picture.explain(Key::Line(pen), caption);
                lines.push((links, pen));
            }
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

/// The real part, unless the sheets are clearly farther apart in the other.
fn separating_part(meshes: &[Mesh]) -> Axis {
    let pairs = meshes[1..].iter().flat_map(|mesh| mesh.nodes.iter().zip(&meshes[0].nodes));
    let gaps = pairs.map(|(node, principal)| node.value - principal.value).map(|gap| gap.unscale(gap.norm()));
    let lead: f64 = gaps.filter(|gap| gap.is_finite()).map(|gap| gap.im.abs() - 1.3 * gap.re.abs()).sum();
    if lead > 0.0 { Axis::Imaginary } else { Axis::Real }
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
    for (value, text) in upright.ticks(0, 6) {
        labels.push((beside([0.0, 1.0, upright.shares(value.into()).re], -0.03 - half(&text), 0.0), text));
    }
    for (value, text) in floor.ticks(0, 5) {
        labels.push((beside([floor.shares(value.into()).re, 0.0, 0.0], 0.02 + half(&text), -0.05), text));
    }
    for (value, text) in floor.ticks(1, 5) {
        labels.push((beside([0.0, floor.shares(Position::I * value).im, 0.0], -0.02 - half(&text), -0.05), text));
    }
    labels
}
