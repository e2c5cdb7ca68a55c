//! The layout of a picture in a file: the title, the window with its axes, and the legend.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use super::colour::{BLACK, Colour, GREY, WHITE};
use super::raster::{GLYPH_HEIGHT, GLYPH_WIDTH, Raster};
use super::{Backdrop, Caption, Key, Marker, Pen, Picture, PointKind, Position, colour};
use crate::base::{Budget, Stop};

pub(super) const SIDE: usize = 800;
const MARGIN: f64 = 16.0;
const LINE: f64 = GLYPH_HEIGHT as f64 + 2.0;
const KEY_WIDTH: f64 = 48.0;
const MOST_LEGEND_LINES: usize = 11;

/// The real part runs across and the imaginary part down, from the upper left corner.
pub(super) type Pixel = Complex64;

pub(super) trait Surface {
    fn image(&mut self, corner: Pixel, image: &Raster);
    /// With round ends, so that a line from a point to itself is a disc.
    fn line(&mut self, points: &[Pixel], colour: Colour, width: f64);
    fn text(&mut self, corner: Pixel, text: &str);
}

struct Layout<'a, S> {
    picture: &'a Picture,
    surface: S,
    /// The upper left corner of the window, and its side.
    corner: Pixel,
    side: f64,
}

pub(super) fn draw<S: Surface>(picture: &Picture, surface: S, budget: &Budget) -> Result<S, Stop> {
    // Panels side by side get windows of one size.
    let least = picture.panels().map(|panel| legend_lines(panel).len()).max().unwrap_or(0);
    let mut panels = picture.panels().enumerate();
    panels.try_fold(surface, |surface, (place, panel)| draw_panel(panel, (place * SIDE) as f64, least, surface, budget))
}

/// The characters that fit on a line beside so many pixels.
fn columns(pixels: f64) -> usize {
    (SIDE as f64 - 2.0 * MARGIN - pixels) as usize / GLYPH_WIDTH
}

fn legend_lines(picture: &Picture) -> Vec<(Key, String)> {
    let lines_each = (MOST_LEGEND_LINES / picture.legend.len().max(1)).clamp(1, 3);
    let mut legend: Vec<(Key, String)> = Vec::new();
    for (key, text) in &picture.legend {
        let keys = std::iter::once(*key).chain(std::iter::repeat(Key::None));
        legend.extend(keys.zip(folded(text, columns(KEY_WIDTH + 12.0), lines_each)));
    }
    if legend.len() > MOST_LEGEND_LINES {
        let more = legend.split_off(MOST_LEGEND_LINES - 1).len();
        legend.push((Key::None, Caption::More(more).to_string()));
    }
    legend
}

fn draw_panel<S: Surface>(
    picture: &Picture,
    edge: f64,
    legend_rows: usize,
    surface: S,
    budget: &Budget,
) -> Result<S, Stop> {
    let (title, legend) = (folded(&picture.title, columns(0.0), 2), legend_lines(picture));
    // A surface has its axes within its window.
    let axis_rows = usize::from(!matches!(picture.backdrop, Backdrop::Relief(_)));
    let top = MARGIN + LINE * (title.len() + axis_rows) as f64;
    let legend_top = SIDE as f64 - MARGIN - LINE * legend_rows as f64;
    let side = (legend_top - 2.0 * LINE * axis_rows as f64 - top).min(if axis_rows == 0 { 720.0 } else { 640.0 });
    let corner = Pixel::new(edge + ((SIDE as f64 - side) / 2.0).floor(), top);

    let mut sheet = Layout { picture, surface, corner, side };
    for (row, line) in title.iter().enumerate() {
        sheet.label(Pixel::new(edge + SIDE as f64 / 2.0, MARGIN / 2.0 + LINE * (row as f64 + 0.5)), line, 0.5);
    }
    sheet.window(budget)?;
    for (row, (key, text)) in legend.iter().enumerate() {
        let left = Pixel::new(edge + MARGIN, legend_top + LINE * (row as f64 + 0.5));
        sheet.key(left, *key);
        sheet.label(left + KEY_WIDTH + 12.0, text, 0.0);
    }
    Ok(sheet.surface)
}

/// At most `most` lines, broken at spaces. What does not fit ends in dots.
fn folded(text: &str, columns: usize, most: usize) -> Vec<String> {
    let (mut rest, mut lines): (Vec<char>, Vec<String>) = (text.chars().take(columns * most + 1).collect(), Vec::new());
    while rest.len() > columns {
        if lines.len() + 1 == most {
            rest.splice(columns - 3.., ['.'; 3]);
            break;
        }
        let end = rest[..columns].iter().rposition(|&character| character == ' ').map_or(columns, |space| space + 1);
        lines.push(rest.drain(..end).collect::<String>().trim_end().into());
    }
    lines.push(rest.into_iter().collect());
    lines
}

impl<S: Surface> Layout<'_, S> {
    fn pixel(&self, point: Position) -> Pixel {
        let shares = self.picture.window.shares(point);
        self.corner + Pixel::new(shares.re.clamp(0.0, 1.0), 1.0 - shares.im.clamp(0.0, 1.0)) * self.side
    }

    /// Text with this share of its length to the left of the anchor.
    fn label(&mut self, anchor: Pixel, text: &str, share: f64) {
        let length = (text.chars().count() * GLYPH_WIDTH) as f64;
        self.surface.text(anchor - Pixel::new(length * share, GLYPH_HEIGHT as f64 / 2.0), text);
    }

    fn window(&mut self, budget: &Budget) -> Result<(), Stop> {
        let picture = self.picture;
        if !matches!(&picture.backdrop, Backdrop::Blank)
            && !matches!(&picture.backdrop, Backdrop::Paper { border } if border.is_empty())
        {
            self.surface.image(self.corner, &Raster::of_ground(picture, self.side as usize, budget)?);
        }
        if !matches!(picture.backdrop, Backdrop::Relief(_)) {
            self.axes();
        }
        for stroke in &picture.strokes {
            budget.check_clock()?;
            self.stroke(&Vec::from_iter(stroke.points.iter().map(|point| self.pixel(*point))), stroke.pen);
        }
        for (point, marker) in &picture.markers {
            self.marker(self.pixel(*point), *marker);
        }
        for (point, text) in &picture.labels {
            self.label(self.pixel(*point), text, 0.5);
        }
        Ok(())
    }

    fn axes(&mut self) {
        let (window, [across, up]) = (self.picture.window, &self.picture.axes);
        let [[left, right], [bottom, top]] = window.ranges;
        let longest = window.ticks(0, 9).iter().map(|(_, text)| text.len()).max().unwrap_or(1);
        for (x, text) in window.ticks(0, (self.side as usize / GLYPH_WIDTH / (longest + 2)).min(9)) {
            let foot = self.pixel(Position::new(x, bottom));
            self.surface.line(&[foot, foot + Pixel::I * 5.0], BLACK, 1.0);
            self.label(foot + Pixel::I * 18.0, &text, 0.5);
            if x == 0.0 {
                self.surface.line(&[foot, self.pixel(Position::new(x, top))], GREY, 0.7);
            }
        }
        for (y, text) in window.ticks(1, 9) {
            let foot = self.pixel(Position::new(left, y));
            self.surface.line(&[foot, foot - 5.0], BLACK, 1.0);
            self.label(foot - 9.0, &text, 1.0);
            if y == 0.0 {
                self.surface.line(&[foot, self.pixel(Position::new(right, y))], GREY, 0.7);
            }
        }
        let frame = [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)];
        let frame = frame.map(|(x, y)| self.pixel(Position::new(x, y)));
        self.surface.line(&frame, BLACK, 1.0);
        self.label(frame[0] - Pixel::I * 14.0, up, 0.0);
        self.label(frame[2] + Pixel::new(12.0, -8.0), across, 0.0);
    }

    fn stroke(&mut self, points: &[Pixel], pen: Pen) {
        if !pen.is_dashed {
            return self.surface.line(points, pen.ink.colour, pen.width);
        }
        let (mut dash, mut travelled) = (Vec::new(), 0.0);
        for link in points.windows(2) {
            let length = (link[1] - link[0]).norm();
            for step in 0..length.ceil() as usize {
                travelled += length / length.ceil();
                if travelled % 14.0 < 8.0 {
                    dash.push(link[0] + (link[1] - link[0]) * (step as f64 / length.ceil()));
                } else if !dash.is_empty() {
                    self.surface.line(&std::mem::take(&mut dash), pen.ink.colour, pen.width);
                }
            }
        }
        if !dash.is_empty() {
            self.surface.line(&dash, pen.ink.colour, pen.width);
        }
    }

    fn marker(&mut self, at: Pixel, marker: Marker) {
        let spoke = |turns: f64| at + Pixel::from_polar(6.5, turns * TAU);
        let mut disc = |colour, width| self.surface.line(&[at, at], colour, width);
        let lines: Vec<Vec<Pixel>> = match marker {
            Marker::Dot(ink) => {
                return [(WHITE, 14.0), (ink.colour, 11.0)].into_iter().for_each(|(colour, width)| disc(colour, width));
            }
            Marker::Ring | Marker::Point(PointKind::Removable) => {
                return [(BLACK, 12.0), (WHITE, 8.0)].into_iter().for_each(|(colour, width)| disc(colour, width));
            }
            Marker::Point(PointKind::Zero) => {
                return [(WHITE, 13.0), (BLACK, 9.0)].into_iter().for_each(|(colour, width)| disc(colour, width));
            }
            Marker::Point(PointKind::BranchZero) => {
                [(WHITE, 21.0), (BLACK, 6.0)].into_iter().for_each(|(colour, width)| disc(colour, width));
                let corners = [0.0, 0.25, 0.5, 0.75, 1.0].map(|turns| at + Pixel::from_polar(8.5, turns * TAU));
                return self.surface.line(&corners, BLACK, 2.2);
            }
            Marker::Order(order) => {
                let (text, first) = (order.to_string(), at + Pixel::new(14.0, -14.0));
                self.surface.line(&[first, first + ((text.len() - 1) * GLYPH_WIDTH) as f64], WHITE, 17.0);
                return self.label(first - GLYPH_WIDTH as f64 / 2.0, &text, 0.0);
            }
            Marker::Arrow(way, ink) => {
                let corners = [Pixel::new(-6.0, 6.0), Pixel::new(6.0, 0.0), Pixel::new(-6.0, -6.0)];
                return self.surface.line(&corners.map(|corner| at + corner * way.conj()), ink.colour, 3.2);
            }
            Marker::Jump => {
                let square = |reach: f64| {
                    [0.125, 0.375, 0.625, 0.875, 1.125].map(|turns| at + Pixel::from_polar(reach, turns * TAU))
                };
                self.surface.line(&square(6.0), WHITE, 6.0);
                return self.surface.line(&square(3.6), BLACK, 5.2);
            }
            Marker::Side(way) => {
                let (out, along) = (way.conj(), way.conj() * Pixel::I);
                let corners = [at + along * 3.5, at + out * 9.0, at - along * 3.5, at + out * 5.0, at + along * 3.5];
                return self.surface.line(&corners, BLACK, 3.0);
            }
            Marker::Cross | Marker::Point(PointKind::Pole) => {
                Vec::from([0.125, 0.375].map(|turns| vec![spoke(turns), spoke(turns + 0.5)]))
            }
            Marker::Point(PointKind::Essential) => {
                Vec::from([1.0, 3.0, 5.0].map(|twelfths| vec![spoke(twelfths / 12.0), spoke(twelfths / 12.0 + 0.5)]))
            }
            Marker::Point(PointKind::Branch) => vec![Vec::from([0.0, 0.25, 0.5, 0.75, 1.0].map(spoke))],
            Marker::Point(PointKind::Unclassified) => {
                Vec::from([0.0, 0.25].map(|turns| vec![spoke(turns), spoke(turns + 0.5)]))
            }
            Marker::Point(PointKind::Cluster) => {
                vec![Vec::from([0.125, 0.375, 0.625, 0.875, 1.125].map(spoke))]
            }
        };
        for (colour, width) in [(WHITE, 7.0), (BLACK, 2.2)] {
            lines.iter().for_each(|line| self.surface.line(line, colour, width));
        }
    }

    fn key(&mut self, left: Pixel, key: Key) {
        let ends = [left + 7.0, left + KEY_WIDTH - 7.0];
        match key {
            Key::Area(ink) => {
                self.surface.line(&ends, GREY, 15.0);
                self.surface.line(&ends, ink.colour, 13.0);
            }
            Key::Line(pen) | Key::Border(pen) => self.stroke(&ends, pen),
            Key::Marker(marker) => self.marker(left + KEY_WIDTH / 2.0, marker),
            Key::Phases => {
                for step in 0..KEY_WIDTH as u32 {
                    let (at, angle) = (left + f64::from(step), TAU * f64::from(step) / KEY_WIDTH - 0.75 * PI);
                    self.surface.line(&[at - Pixel::I * 6.0, at + Pixel::I * 6.0], colour::hue(angle).colour, 2.0);
                }
            }
            Key::None => {}
        }
    }
}
