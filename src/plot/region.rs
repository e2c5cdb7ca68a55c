//! Pictures of where a condition holds, and of where an identity needs which correction.

use super::colour::{BLACK, Colour, EXCLUDED, UNDEFINED, WHITE};
use super::colouring::{Axes, Colouring};
use super::outline::Line;
use super::window::{Bounds, Window};
use super::{Backdrop, Caption, Ink, Key, Marker, Pen, Picture, Stroke, colour};
use crate::base::{Budget, Stop};
use crate::expr::Condition;

const GLYPHS: [[char; 2]; 6] = [['█', '#'], ['▒', '%'], ['░', '+'], ['▓', '@'], ['=', '='], ['~', '~']];
const BACKGROUND: Ink = Ink { colour: Colour([250, 249, 243]), glyphs: [' ', ' '] };

/// The two parts that come before those of a [`Shading`].
const EXCLUDED_PART: usize = 0;
const UNDEFINED_PART: usize = 1;

/// The parts of a plane, each with its line in the legend.
pub struct Shading {
    pub title: String,
    pub undefined: Condition,
    /// They do not overlap.
    pub parts: Vec<(Condition, String)>,
    /// What is true everywhere else, if there is any such place.
    pub elsewhere: Option<String>,
}

pub fn region(region: Shading, plane: &Axes, bounds: &Bounds, budget: &Budget) -> Result<Picture, Stop> {
    let excluded = !bounds.rest.clone();
    let parts = region.parts.iter().map(|(when, _)| when);
    let colouring = Colouring::new(plane, &Vec::from_iter([&excluded, &region.undefined].into_iter().chain(parts)));
    let window = bounds.window(|| colouring.landmarks(budget).map(Window::showing))?.checked()?;
    let outline = colouring.outline(window, budget)?;

    let strong = (0..region.parts.len()).map(|number| colour::distinct(number, &GLYPHS));
    let inks: Vec<Ink> = [EXCLUDED, UNDEFINED].into_iter().chain(strong).chain([BACKGROUND]).collect();
    let elsewhere = inks.len() - 1;
    let pale = |ink: &Ink| Ink { colour: ink.colour.towards(WHITE, 0.4), ..*ink };
    let pen = |line: Line| match line {
        // A curve of the background lies in a shaded area, where it must stand out.
        Line::Thin(part) => Pen { ink: inks[part], width: if part == elsewhere { 4.0 } else { 5.0 }, is_dashed: false },
        Line::Border { part, is_closed } => {
            let ink = Ink { colour: inks[part].colour.towards(BLACK, 0.3), ..inks[part] };
            Pen { ink, width: 2.0, is_dashed: !is_closed }
        }
    };
    let marker = |part| match part {
        UNDEFINED_PART => Marker::Cross,
        _ if part == elsewhere => Marker::Ring,
        _ => Marker::Dot(inks[part]),
    };

    let mut legend: Vec<(Key, String)> = Vec::new();
    legend.extend(region.elsewhere.map(|text| (Key::Area(BACKGROUND), text)));
    for (part, (_, text)) in (UNDEFINED_PART + 1..).zip(region.parts) {
        let has = |wanted: Line| outline.lines.iter().any(|(line, _)| *line == wanted);
        let is_curve =
            has(Line::Thin(part)) && ![true, false].into_iter().any(|is_closed| has(Line::Border { part, is_closed }));
        legend.push((if is_curve { Key::Line(pen(Line::Thin(part))) } else { Key::Area(pale(&inks[part])) }, text));
    }
    if region.undefined != Condition::FALSE {
        let has_lines = outline
            .lines
            .iter()
            .any(|(line, _)| matches!(line, Line::Thin(UNDEFINED_PART) | Line::Border { part: UNDEFINED_PART, .. }));
        let key = if has_lines { Key::Area(pale(&UNDEFINED)) } else { Key::Marker(Marker::Cross) };
        legend.push((key, Caption::Undefined(region.undefined.clone()).to_string()));
    }
    if let Some((open, _)) =
        outline.lines.iter().find(|(line, _)| matches!(line, Line::Border { is_closed: false, .. }))
    {
        legend.push((Key::Border(pen(*open)), Caption::OpenBorder.to_string()));
    }
    if excluded != Condition::FALSE {
        legend.push((Key::Area(pale(&EXCLUDED)), Caption::Outside(bounds.rest.clone()).to_string()));
    }
    let backdrop = Backdrop::Parts(colouring, inks[..elsewhere].iter().map(pale).chain([BACKGROUND]).collect());
    Ok(Picture {
        strokes: outline.lines.into_iter().map(|(line, points)| Stroke { points, pen: pen(line) }).collect(),
        markers: outline
            .points
            .iter()
            .filter(|(part, _)| *part != EXCLUDED_PART)
            .map(|&(part, at)| (at, marker(part)))
            .collect(),
        legend,
        ..Picture::new(region.title, window, plane.names(), backdrop)
    })
}
