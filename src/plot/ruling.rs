//! A grid over a region, beside its image under a map. A line of the image is broken where the map jumps.

use std::f64::consts::TAU;

use super::colour::{BLACK, WHITE};
use super::colouring::{Axes, Colouring, Sampler};
use super::curves::height_range;
use super::features::Features;
use super::outline::Line;
use super::window::{Bounds, Window, centre_of_disc};
use super::{Backdrop, Caption, Ink, Key, Pen, Picture, Position, Stroke, colour};
use crate::base::{Budget, Stop};
use crate::expr::{Condition, Expr, Function, Name};
use crate::numeric::fast::Values;

/// About this many lines cross the window, and every fourth is heavy.
const LINES_ACROSS: f64 = 20.0;
const RAYS: i64 = 32;
const LINKS: u32 = 160;
/// A link is halved until its image is shorter than this share of the window, but only so often.
const LONGEST_LINK: f64 = 0.01;
const MOST_HALVINGS: u32 = 7;
const GLYPHS: [[char; 2]; 3] = [['o', 'o'], ['+', '+'], ['•', '*']];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ruling {
    Rectangular,
    Polar,
}

/// Lines on which one coordinate is constant, each with its number of steps from 0.
type Pencil = Vec<(i64, Vec<Position>)>;

impl Ruling {
    /// Polar for a region that is given by a modulus or an angle.
    pub fn suiting(region: &Condition, variable: &Name) -> Self {
        let is_polar = polar_centre(region, variable).is_some()
            || region.sides().into_iter().any(|side| side.argument_of(Function::Arg).is_some());
        if is_polar { Self::Polar } else { Self::Rectangular }
    }

    pub fn picture(self, features: &Features, region: &Condition, budget: &Budget) -> Result<Picture, Stop> {
        let plane = Axes::Complex(features.variable.clone());
        let colouring = Colouring::new(&plane, &[region]);
        let natural = || colouring.landmarks(budget).map(Window::showing);
        let extent = Bounds::new(&plane.coordinates(), region).window(natural)?;
        let window = extent.squared(1.1).checked()?;
        let centre = polar_centre(region, &features.variable);
        // A grid over a region with no end stops at a line of its own.
        let is_round = self == Self::Polar && centre.is_none() && extent.contains(Position::ZERO);
        let radius = if is_round {
            extent.ranges.iter().flatten().fold(0.0, |most, end| end.abs().max(most))
        } else {
            f64::INFINITY
        };
        let (centre, extent) = (centre.unwrap_or_default(), extent.squared(1.0 + 1e-9));
        let step = (window.span(0) / LINES_ACROSS).log2().round().exp2();
        let pencils = match self {
            Self::Rectangular => [0, 1].map(|axis| parallels(&window, axis, step)),
            Self::Polar => circles_and_rays(&window, centre, step),
        };

        let (mut field, mut values, mut tested) = (Sampler::new(&plane), Values::default(), Values::default());
        let slot = field.program.add(&features.expr);
        let mut map = |point| {
            field.run(point, &mut values);
            values.get(slot)
        };
        let mut is_inside = |point: Position| {
            extent.contains(point) && point.norm() < radius * (1.0 + 1e-9) && colouring.part_at(point, &mut tested) == 0
        };
        let mut lines = Vec::new();
        for (number, pencil) in pencils.into_iter().enumerate() {
            let pencil =
                Vec::from_iter(pencil.into_iter().filter(|(_, points)| points.iter().any(|point| is_inside(*point))));
            let count = pencil.len();
            for (place, (steps, points)) in pencil.into_iter().enumerate() {
                let pen = pen(number, place as f64 / count as f64, if steps % 4 == 0 { 2.0 } else { 0.9 });
                lines.push((Stroke { points, pen }, true));
            }
        }
        let border = Pen { width: 2.9, ..pen(2, 0.7, 0.0) };
        for (line, points) in colouring.outline(window, budget)?.lines {
            let points = match line {
                Line::Thin(0) => points,
                Line::Border { .. } => {
                    just_inside(&points, &window, &mut |point| colouring.part_at(point, &mut Values::default()) == 0)
                }
                Line::Thin(_) => continue,
            };
            lines.push((Stroke { points, pen: border }, false));
        }

        let mut images = Vec::new();
        for (line, is_cropped) in &lines {
            budget.check_clock()?;
            let points = line.points.iter().filter(|point| !is_cropped || is_inside(**point));
            images.extend(points.map(|point| map(*point)).filter(|image| image.is_finite()));
        }
        let range = |part: fn(&Position) -> f64| height_range(images.iter().map(part).collect());
        let target = Window { ranges: [range(|image| image.re), range(|image| image.im)] }.squared(1.0).checked()?;
        let name = Name::from(if &*features.variable == "w" { "u" } else { "w" });
        let title = Caption::Image(name.clone(), features.expr.clone()).to_string();
        let mut image = Picture::new(title, target, Axes::Complex(name).names(), Backdrop::PAPER);
        let mut source = features.marked(window, Backdrop::PAPER, budget)?;
        source.title = Caption::Grid(features.variable.clone()).to_string();
        let cuts = std::mem::take(&mut source.strokes);
        for (line, is_cropped) in &lines {
            let mut kept = |point| (!is_cropped || is_inside(point)).then_some(point);
            source.strokes.extend(traced(line, &mut kept, &window, budget)?);
            let mut mapped = |point| kept(point).map(&mut map).filter(|image| image.is_finite());
            image.strokes.extend(traced(line, &mut mapped, &target, budget)?);
        }
        source.strokes.extend(cuts);

        let marks = std::mem::take(&mut source.legend);
        for number in (0..2).filter(|_| lines.iter().any(|(_, is_cropped)| *is_cropped)) {
            let (variable, is_centred) = (features.variable.clone(), centre == Position::ZERO);
            source.explain(
                Key::Line(pen(number, 0.6, 2.0)),
                Caption::Pencil { ruling: self, number, variable, is_centred },
            );
        }
        if lines.iter().any(|(_, is_cropped)| !is_cropped) {
            source.explain(Key::Line(border), Caption::Edge(region.clone()));
        }
        source.legend.extend(marks);
        Ok(source.beside(image))
    }
}

/// The centre of the first modulus that the region bounds.
fn polar_centre(region: &Condition, variable: &Name) -> Option<Position> {
    let [across, up] = Axes::Complex(variable.clone()).coordinates();
    let centre = |side: &Expr| Some(Position::new(centre_of_disc(side, &across)?, centre_of_disc(side, &up)?));
    region.sides().into_iter().find_map(centre)
}

/// The lines of a pencil grow darker with their share of the way through it.
fn pen(number: usize, share: f64, width: f64) -> Pen {
    let ink = colour::distinct(number, &GLYPHS);
    let colour = ink.colour.towards(WHITE, 0.45).towards(ink.colour.towards(BLACK, 0.35), share);
    Pen { ink: Ink { colour, ..ink }, width, is_dashed: false }
}

fn sampled(place: impl Fn(f64) -> Position) -> Vec<Position> {
    (0..=LINKS).map(|link| place(f64::from(link) / f64::from(LINKS))).collect()
}

fn parallels(window: &Window, axis: usize, step: f64) -> Pencil {
    let ([low, high], start) = (window.ranges[axis], window.ranges[1 - axis][0]);
    let line = |steps: i64| {
        sampled(|share| {
            let (fixed, moving) = (steps as f64 * step, start + share * window.span(1 - axis));
            if axis == 0 { Position::new(fixed, moving) } else { Position::new(moving, fixed) }
        })
    };
    ((low / step).ceil() as i64..=(high / step).floor() as i64).map(|steps| (steps, line(steps))).collect()
}

fn circles_and_rays(window: &Window, centre: Position, step: f64) -> [Pencil; 2] {
    let (distance, diagonal) = ((window.centre() - centre).norm(), window.reach() * 2f64.sqrt());
    let [near, far] = [(distance - diagonal).max(0.0), distance + diagonal];
    let circle = |steps: i64| sampled(|share| centre + Position::from_polar(steps as f64 * step, TAU * (share - 0.5)));
    let ray = |steps: i64| {
        sampled(|share| centre + Position::from_polar(near + share * (far - near), TAU * steps as f64 / RAYS as f64))
    };
    [
        ((near / step) as i64 + 1..=(far / step) as i64).map(|steps| (steps, circle(steps))).collect(),
        (1 - RAYS / 2..=RAYS / 2).map(|steps| (steps, ray(steps))).collect(),
    ]
}

/// A border, moved a little into its region, since a cut along it may be closed on the other side.
fn just_inside(border: &[Position], window: &Window, is_inside: &mut impl FnMut(Position) -> bool) -> Vec<Position> {
    let moved = |link: &[Position]| {
        let step = Position::I * (link[1] - link[0]).unscale((link[1] - link[0]).norm()) * 1e-7 * window.reach();
        [link[0] + step, link[0] - step].into_iter().find(|point| is_inside(*point))
    };
    let mut points = Vec::from_iter(border.windows(2).filter_map(moved));
    points.extend(points.first().copied().filter(|_| border.first() == border.last()));
    points
}

/// The unbroken pieces of the image of a line, within the window. The map gives None where nothing is drawn.
fn traced(
    line: &Stroke,
    map: &mut dyn FnMut(Position) -> Option<Position>,
    window: &Window,
    budget: &Budget,
) -> Result<Vec<Stroke>, Stop> {
    let nodes = Vec::from_iter(line.points.iter().map(|&point| (point, map(point))));
    let mut pending = Vec::from_iter(nodes.windows(2).rev().map(|pair| (pair[0], pair[1], 0)));
    let mut links = Vec::new();
    while let Some((start, end, halvings)) = pending.pop() {
        budget.check_clock()?;
        match (start.1, end.1) {
            (None, None) => continue,
            (Some(from), Some(to)) if window.clip([from, to]).is_none() => continue,
            (Some(from), Some(to)) if (to - from).norm() < LONGEST_LINK * window.span(0) => {
                links.extend(window.clip([from, to]));
                continue;
            }
            _ if halvings == MOST_HALVINGS => continue,
            _ => {}
        }
        let middle = (start.0 + end.0) / 2.0;
        let middle = (middle, map(middle));
        pending.extend([(middle, end, halvings + 1), (start, middle, halvings + 1)]);
    }
    Ok(super::joined(&links).map(|points| Stroke { points, pen: line.pen }).collect())
}
