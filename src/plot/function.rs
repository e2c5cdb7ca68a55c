//! Domain colouring of a function of a complex variable, with its cuts and singular points.

use super::colour::{BLACK, EXCLUDED};
use super::colouring::{Colouring, Plane, Sampler};
use super::outline::Line;
use super::singular::SingularityKind;
use super::window::{Bounds, Window};
use super::{Backdrop, Ink, Key, Marker, Pen, Picture, Position, Stroke, singular};
use crate::base::{Budget, Stop};
use crate::branches::Cuts;
use crate::expr::{Condition, Expr, Name};
use crate::outcome::Points;

const CUT: Pen = Pen { ink: Ink { colour: BLACK, glyphs: ['█', '#'] }, width: 3.0, is_dashed: false };
const POSSIBLE_CUT: Pen = Pen { is_dashed: true, ..CUT };
/// The distance between the marks of a closed side, as a share of the window.
const MARK_SPACING: f64 = 0.07;
/// Of each family of singular points, how many the window is chosen to show, and how many are marked if they are in it.
const MEMBERS_FRAMED: f64 = 3.0;
const MEMBERS_MARKED: f64 = 200.0;

pub fn function(
    expr: &Expr,
    variable: &Name,
    cuts: &Cuts,
    singularities: &Points,
    bounds: &Bounds,
    budget: &Budget,
) -> Result<Picture, Stop> {
    let plane = Plane::Complex(variable.clone());
    let conditions: Vec<&Condition> = cuts.jumps.iter().map(|jump| &jump.on).chain([&cuts.holds]).collect();
    let colouring = Colouring::new(&plane, &conditions);
    let located = singular::locate(singularities, MEMBERS_MARKED, budget)?;
    let singular = singular::locate(singularities, MEMBERS_FRAMED, budget)?.into_iter().map(|(point, _)| point);
    let natural = || Ok(Window::showing(colouring.landmarks(budget)?.into_iter().chain(singular).collect()));
    let window = bounds.window(natural)?.checked()?;
    let outline = colouring.outline(window, budget)?;

    let (mut strokes, mut markers) = (Vec::new(), Vec::new());
    for (line, points) in outline.lines {
        let Line::Thin(part) = line else { continue };
        let jump = cuts.jumps.get(part);
        if let Some(side) = jump.and_then(|jump| jump.adheres) {
            markers.extend(side_marks(&points, side, &window));
        }
        strokes.push(Stroke { points, pen: if jump.is_some() || cuts.exact { CUT } else { POSSIBLE_CUT } });
    }
    let lone_jumps = outline.points.iter().filter(|(part, _)| *part < conditions.len());
    markers.extend(lone_jumps.map(|(_, point)| (*point, Marker::Dot(CUT.ink))));
    let visible = located.iter().filter(|(point, _)| window.contains(*point));
    markers.extend(visible.map(|&(point, kind)| (point, Marker::Singular(kind))));

    let mut legend = legend(cuts, &markers);
    if !singularities.left_over.is_empty() {
        legend.push((Key::None, "singular points may be missing".into()));
    }
    if bounds.rest != Condition::TRUE {
        legend.push((Key::Area(EXCLUDED), format!("outside the assumption {}", bounds.rest)));
    }
    let mut field = Sampler::new(&plane);
    let backdrop = Backdrop::Phase { value: field.program.add(expr), assumed: field.program.test(&bounds.rest), field };
    let axes = plane.coordinates().map(|coordinate| coordinate.to_string());
    Ok(Picture { title: expr.to_string(), window, axes, backdrop, strokes, markers, legend })
}

/// Evenly spaced marks that point from a cut to the side with this name.
fn side_marks(points: &[Position], side: &str, window: &Window) -> Vec<(Position, Marker)> {
    let wanted = match side {
        "above" => Position::I,
        "below" => -Position::I,
        "right" => Position::ONE,
        _ => -Position::ONE,
    };
    let steps: Vec<Position> = points.windows(2).map(|link| window.shares(link[1]) - window.shares(link[0])).collect();
    let length: f64 = steps.iter().map(|step| step.norm()).sum();
    let spacing = length / (length / MARK_SPACING).ceil();
    let (mut marks, mut travelled) = (Vec::new(), spacing / 2.0);
    for (point, step) in points.iter().zip(steps) {
        travelled += step.norm();
        if travelled > spacing && window.contains(*point) {
            travelled -= spacing;
            let normal = Position::I * step.unscale(step.norm());
            marks.push((*point, Marker::Side(if (normal * wanted.conj()).re < 0.0 { -normal } else { normal })));
        }
    }
    marks
}

fn legend(cuts: &Cuts, markers: &[(Position, Marker)]) -> Vec<(Key, String)> {
    let mut legend = vec![(Key::Phases, "arg of the value: -pi/2, 0, pi/2, pi".into())];
    match (&cuts.holds, cuts.exact) {
        (Condition::Constant(false), _) => {}
        (Condition::Constant(true), _) => legend.push((Key::None, "the cuts were not found".into())),
        (holds, true) => legend.push((Key::Line(CUT), format!("jumps where {holds}"))),
        (holds, false) => legend.push((Key::Line(POSSIBLE_CUT), format!("jumps at most where {holds}"))),
    }
    if markers.iter().any(|(_, marker)| matches!(marker, Marker::Side(_))) {
        legend.push((Key::Marker(Marker::Side(Position::I)), "points to the side from which it is continuous".into()));
    }
    for (kind, name) in [
        (SingularityKind::Removable, "removable singularity"),
        (SingularityKind::Pole, "pole"),
        (SingularityKind::Essential, "essential singularity"),
        (SingularityKind::Branch, "branch point"),
        (SingularityKind::Cluster, "cluster of singularities"),
        (SingularityKind::Unclassified, "may be singular; its kind was not found"),
    ] {
        if markers.iter().any(|(_, marker)| *marker == Marker::Singular(kind)) {
            legend.push((Key::Marker(Marker::Singular(kind)), name.into()));
        }
    }
    legend
}
