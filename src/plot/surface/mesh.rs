//! One branch of a function as triangles, which are split where it jumps.
//!
//! Each lip of a cut has the limit from its own side. So two branches that continue each other meet edge to edge.

use std::collections::HashMap;

use num_complex::Complex64;

use crate::base::{Budget, Stop};
use crate::plot::Position;
use crate::plot::contour::{Grid, GridPoint};

/// A link whose middle value is off the chord by less than this share of the chord has no jump.
const STRAIGHT: f64 = 0.04;
const HALVINGS: u32 = 26;
/// The cells between two wires.
const WIRE_SPACING: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Vertex {
    pub at: Position,
    pub value: Complex64,
}

#[derive(Default)]
pub(super) struct Mesh {
    pub nodes: Vec<Vertex>,
    pub triangles: Vec<[Vertex; 3]>,
    /// Pairs of points that face each other across a cut.
    pub jumps: Vec<[Vertex; 2]>,
    /// Links along the lips of the cuts.
    pub lips: Vec<[Vertex; 2]>,
    /// Links along some lines of the grid, in order.
    pub wires: Vec<[Vertex; 2]>,
}

impl Mesh {
    pub fn new(grid: &Grid, branch: &mut dyn FnMut(Position) -> Vertex, budget: &Budget) -> Result<Self, Stop> {
        let (mut mesh, cells) = (Self::default(), grid.cells);
        for column in 0..=cells {
            budget.check_clock()?;
            mesh.nodes.extend((0..=cells).map(|row| branch(grid.at([column, row]))));
        }
        let nodes = mesh.nodes.clone();
        let node = |[column, row]: GridPoint| nodes[column * (cells + 1) + row];
        let mut jumps: HashMap<[GridPoint; 2], [Vertex; 2]> = HashMap::new();
        for [column, row] in (0..=cells).flat_map(|column| (0..=cells).map(move |row| [column, row])) {
            budget.check_clock()?;
            let ends = [[column + 1, row], [column, row + 1], [column + 1, row + 1]];
            for end in ends.into_iter().filter(|end| end.iter().all(|place| *place <= cells)) {
                if let Some([near, far]) = net_jump([node([column, row]), node(end)], branch) {
                    jumps.extend([([[column, row], end], [near, far]), ([end, [column, row]], [far, near])]);
                    mesh.jumps.push([near, far]);
                }
            }
        }
        for [column, row] in (0..cells).flat_map(|column| (0..cells).map(move |row| [column, row])) {
            for third in [[column + 1, row], [column, row + 1]] {
                let corners = [[column, row], third, [column + 1, row + 1]];
                let sides = [0, 1, 2].map(|side| jumps.get(&[corners[side], corners[(side + 1) % 3]]).copied());
                mesh.add(corners.map(node), sides);
            }
        }
        for fixed in (0..=cells).step_by(WIRE_SPACING) {
            let across = (0..cells).map(|moving| [[moving, fixed], [moving + 1, fixed]]);
            for edge in across.chain((0..cells).map(|moving| [[fixed, moving], [fixed, moving + 1]])) {
                match (edge.map(node), jumps.get(&edge)) {
                    ([start, end], Some(&[near, far])) => mesh.wires.extend([[start, near], [far, end]]),
                    (link, None) => mesh.wires.push(link),
                }
            }
        }
        Ok(mesh)
    }

    /// A triangle, with the jump on the side after each corner.
    fn add(&mut self, corners: [Vertex; 3], jumps: [Option<[Vertex; 2]>; 3]) {
        let Some(first) = jumps.iter().position(Option::is_some) else { return self.triangles.push(corners) };
        let mut run = Vec::from_iter(jumps[first].map(|[_, far]| far));
        for side in (first + 1..first + 4).map(|side| side % 3) {
            run.push(corners[side]);
            let Some([near, far]) = jumps[side] else { continue };
            run.push(near);
            // A run around all three corners has the end of the cut inside it.
            let hub = if run.len() == 5 { mean(&run) } else { run[0] };
            self.triangles.extend(run.windows(2).filter(|pair| pair[0] != hub).map(|pair| [hub, pair[0], pair[1]]));
            self.lips.extend((run.len() < 5).then_some([run[0], near]));
            run = vec![far];
        }
    }
}

fn mean(vertices: &[Vertex]) -> Vertex {
    let mean = |part: fn(&Vertex) -> Complex64| vertices.iter().map(part).sum::<Complex64>() / vertices.len() as f64;
    Vertex { at: mean(|vertex| vertex.at), value: mean(|vertex| vertex.value) }
}

/// None also where a link passes two cuts that cross, and the second undoes the first.
fn net_jump([start, end]: [Vertex; 2], branch: &mut dyn FnMut(Position) -> Vertex) -> Option<[Vertex; 2]> {
    let [near, far] = jump([start, end], branch)?;
    let is_undone = (end.value - start.value).norm() < 0.5 * (far.value - near.value).norm()
        && [[start, near], [far, end]].into_iter().any(|rest| jump(rest, branch).is_some());
    (!is_undone).then_some([near, far])
}

/// The two sides of a jump on a link. The half that is less straight is halved again: a jump never grows straight.
fn jump(link: [Vertex; 2], branch: &mut dyn FnMut(Position) -> Vertex) -> Option<[Vertex; 2]> {
    let mut bent = |[start, end]: [Vertex; 2]| {
        let middle = branch((start.at + end.at) / 2.0);
        ([start, middle, end], (middle.value - (start.value + end.value) / 2.0).norm())
    };
    let ([mut start, mut middle, mut end], mut bend) = bent(link);
    for _ in 0..HALVINGS {
        if bend.is_nan() || bend <= STRAIGHT * (end.value - start.value).norm() + 1e-9 * middle.value.norm() {
            return None;
        }
        let (first, second) = (bent([start, middle]), bent([middle, end]));
        ([start, middle, end], bend) = if first.1 > second.1 { first } else { second };
    }
    Some([start, end])
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;
    use crate::plot::window::Window;

    fn mesh(function: fn(Complex64) -> Complex64) -> Mesh {
        let grid = Grid { window: Window::around(Position::ZERO, 2.0), cells: 24 };
        Mesh::new(&grid, &mut |at| Vertex { at, value: function(at) }, &Budget::default()).unwrap()
    }

    #[test]
    fn the_lips_of_the_logarithm_have_the_limits_from_their_sides() {
        let mesh = mesh(Complex64::ln);
        let is_on_cut =
            |end: &Vertex| end.at.re < 0.0 && end.at.im.abs() < 1e-6 && (end.value.im.abs() - PI).abs() < 1e-6;
        assert!(mesh.lips.len() > 40 && mesh.lips.iter().flatten().all(is_on_cut));
        let spans_cut =
            |corners: &&[Vertex; 3]| corners.iter().any(|own| (own.value.im - corners[0].value.im).abs() > 5.0);
        assert_eq!(mesh.triangles.iter().filter(spans_cut).count(), 0);
    }

    #[test]
    fn no_lip_spans_the_place_where_two_cuts_cross() {
        let mesh = mesh(|z| (z * z - 1.0).sqrt());
        assert!(mesh.lips.iter().all(|[start, end]| (start.value - end.value).norm() < 1.0));
    }

    #[test]
    fn a_pole_and_a_steep_slope_are_no_jumps() {
        assert!(mesh(|z| z.inv() + (5.0 * z).exp()).jumps.is_empty());
    }
}
