//! Domain colouring of a function of a complex variable, with its cuts and singular points.

use std::collections::BTreeSet;

use super::colour::{BLACK, EXCLUDED};
use super::colouring::{Axes, Colouring, Sampler};
use super::outline::Line;
use super::singular::SingularityKind;
use super::window::{Bounds, Window};
use super::{Backdrop, Caption, Ink, Key, Marker, Pen, Picture, Position, Stroke, singular};
use crate::base::{Budget, Stop};
use crate::branches::CutSet;
use crate::expr::{Condition, Expr, Name, Side};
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
    cuts: &CutSet,
    singularities: &Points,
    bounds: &Bounds,
    budget: &Budget,
) -> Result<Picture, Stop> {
    let plane = Axes::Complex(variable.clone());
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
        legend.push((Key::None, Caption::MissingPoints.to_string()));
    }
    if bounds.rest != Condition::TRUE {
        legend.push((Key::Area(EXCLUDED), Caption::Outside(bounds.rest.clone()).to_string()));
    }
    let mut field = Sampler::new(&plane);
    let backdrop = Backdrop::Phase { value: field.program.add(expr), assumed: field.program.test(&bounds.rest), field };
    let axes = plane.coordinates().map(|coordinate| coordinate.to_string());
    Ok(Picture { neighbour: None, title: expr.to_string(), window, axes, backdrop, strokes, markers, legend })
}

/// Evenly spaced marks that point from a cut to one side.
fn side_marks(points: &[Position], side: Side, window: &Window) -> Vec<(Position, Marker)> {
    let wanted = match side {
        Side::Above => Position::I,
        Side::Below => -Position::I,
        Side::Right => Position::ONE,
        Side::Left => -Position::ONE,
        Side::Mean => return Vec::new(),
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

fn legend(cuts: &CutSet, markers: &[(Position, Marker)]) -> Vec<(Key, String)> {
    let mut legend = vec![(Key::Phases, Caption::Phases)];
    let key =
        if cuts.holds == Condition::TRUE { Key::None } else { Key::Line(if cuts.exact { CUT } else { POSSIBLE_CUT }) };
    legend.extend(
        (cuts.holds != Condition::FALSE).then(|| (key, Caption::Cuts { holds: cuts.holds.clone(), exact: cuts.exact })),
    );
    if markers.iter().any(|(_, marker)| matches!(marker, Marker::Side(_))) {
        legend.push((Key::Marker(Marker::Side(Position::I)), Caption::ClosedSide));
    }
    let kind = |(_, marker): &(Position, Marker)| if let Marker::Singular(kind) = marker { Some(*kind) } else { None };
    let kinds: BTreeSet<SingularityKind> = markers.iter().filter_map(kind).collect();
    legend.extend(kinds.into_iter().map(|kind| (Key::Marker(Marker::Singular(kind)), Caption::Singular(kind))));
    legend.into_iter().map(|(key, caption)| (key, caption.to_string())).collect()
}
