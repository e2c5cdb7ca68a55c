//! A picture as lines of characters: coloured blocks, or else a glyph for each colour.

use super::features::SKETCH;
use std::f64::consts::PI;

use super::colour::{self, BLACK, Colour, GREY, Palette};
use super::{Backdrop, Ink, Key, Marker, Picture, PointKind, Position, Stroke};
use crate::numeric::fast::Values;

const MOST_ROWS: usize = 31;
/// A picture has this many rows even if the terminal must scroll, and fewer only if that is narrow.
const LEAST_ROWS: usize = 13;
const LEAST_RELIEF_ROWS: usize = 17;
/// The columns beside a sketch: its indent, its scale and the name of its axis.
const SKETCH_MARGINS: usize = 14;
const FEWEST_ROWS: usize = 7;
/// On plain paper, a line this wide is drawn in blocks, and a thinner one in dots.
const BLOCK_WIDTH: f64 = 3.0;
/// The bit of each dot of a Braille pattern, by row and column.
const BRAILLE_BITS: [[u32; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];
const BRAILLE: std::ops::RangeInclusive<char> = '\u{2800}'..='\u{28ff}';

#[derive(Clone, Copy, Debug)]
pub struct Screen {
    pub columns: usize,
    pub rows: usize,
    pub is_unicode: bool,
    pub palette: Palette,
}

#[derive(Clone, Copy, Default)]
struct Glyph {
    /// The upper and the lower half.
    halves: [Option<Ink>; 2],
    symbol: Option<(char, Colour)>,
    is_label: bool,
}

struct Canvas<'a> {
    picture: &'a Picture,
    screen: Screen,
    /// From the top.
    rows: Vec<Vec<Glyph>>,
}

impl Picture {
    /// The window with its axes, in as many rows as leave room for the title.
    pub fn characters(&self, screen: Screen) -> Vec<String> {
        let is_relief = matches!(self.backdrop, Backdrop::Relief(_));
        let spare = screen.rows.saturating_sub(if is_relief { 3 } else { 7 });
        let margin = self.window.ticks(1, 8).iter().map(|(_, text)| text.len()).max().unwrap_or(0);
        let widest = screen.columns.saturating_sub(if is_relief { 2 } else { margin.max(4) + self.axes[0].len() + 4 });
        let widest = widest.max(2 * FEWEST_ROWS);
        // An odd count puts the middle of the window in the middle of a cell.
        let odd = |count: usize| (count - 1) | 1;
        let rows =
            odd(spare.max(if is_relief { LEAST_RELIEF_ROWS } else { LEAST_ROWS }).min(widest / 2).min(MOST_ROWS));
        let columns = match self.backdrop {
            Backdrop::Blank => 4 * rows,
            Backdrop::Relief(_) => 3 * rows,
            _ => 2 * rows,
        };
        self.lines(screen, [odd(columns.min(widest)), rows], [odd(columns.min(widest)) / 6, (rows / 2).min(8)])
    }

    /// The window with its axes, at the small size for which the window of a sketch is chosen.
    pub fn sketch(&self, screen: Screen) -> Vec<String> {
        let columns = (screen.columns.saturating_sub(SKETCH_MARGINS) | 1).clamp(FEWEST_ROWS, SKETCH[0]);
        self.lines(screen, [columns, SKETCH[1]], [columns / 4 + 1, 5])
    }

    fn lines(&self, screen: Screen, [columns, rows]: [usize; 2], most_ticks: [usize; 2]) -> Vec<String> {
        let mut canvas = Canvas { picture: self, screen, rows: vec![vec![Glyph::default(); columns]; rows] };
        canvas.fill();
        self.strokes.iter().filter(|stroke| stroke.pen.width >= 1.0).for_each(|stroke| canvas.stroke(stroke));
        self.markers.iter().for_each(|(point, marker)| canvas.mark(*point, *marker));
        self.labels.iter().for_each(|(point, text)| canvas.label(*point, text));
        if matches!(self.backdrop, Backdrop::Relief(_)) {
            let lines = canvas.rows.iter().map(|cells| screen.row(cells).trim_end().to_string());
            return lines.filter(|line| !line.is_empty()).collect();
        }
        canvas.framed(most_ticks)
    }

    /// Each line of the legend: a sample four columns wide, and its text.
    pub fn keys(&self, screen: Screen) -> impl Iterator<Item = (String, &str)> {
        let solid = |ink| Glyph { halves: [Some(ink); 2], symbol: None, is_label: false };
        self.legend.iter().filter_map(move |(key, text)| {
            let cells = match *key {
                Key::Area(ink) => [solid(ink); 4],
                Key::Line(pen) if screen.palette != Palette::None && screen.is_unicode => {
                    [Glyph { symbol: Some(('━', pen.ink.colour)), ..solid(colour::PAPER) }; 4]
                }
                Key::Line(pen) => [solid(pen.ink); 4],
                Key::Border(_) => return None,
                Key::Phases => [-0.5, 0.0, 0.5, 1.0].map(|turns| solid(colour::hue(turns * PI))),
                Key::Marker(marker) => {
                    let cell =
                        Glyph { halves: [None; 2], symbol: Some((screen.symbol(marker).0, GREY)), is_label: false };
                    [Glyph::default(), cell, Glyph::default(), Glyph::default()]
                }
                Key::None => [Glyph::default(); 4],
            };
            Some((screen.row(&cells), text.as_str()))
        })
    }
}

impl Screen {
    fn pick(&self, [unicode, ascii]: [char; 2]) -> char {
        if self.is_unicode { unicode } else { ascii }
    }

    fn symbol(&self, marker: Marker) -> (char, Colour) {
        let glyphs = match marker {
            Marker::Dot(ink) if self.palette == Palette::None => ink.glyphs,
            Marker::Dot(ink) => return (self.pick(['●', '@']), ink.colour.towards(BLACK, 0.2)),
            Marker::Ring | Marker::Point(PointKind::Removable) => ['○', 'o'],
            Marker::Cross | Marker::Point(PointKind::Pole) => ['×', 'x'],
            Marker::Point(PointKind::Essential) => ['*', '*'],
            Marker::Point(PointKind::Branch) => ['◆', 'B'],
            Marker::Point(PointKind::Unclassified) => ['?', '?'],
            Marker::Point(PointKind::Cluster) => ['□', 'C'],
            Marker::Point(PointKind::Zero) => ['●', '0'],
            Marker::Point(PointKind::BranchZero) => ['◈', 'Z'],
            Marker::Jump => ['■', 'J'],
            Marker::Order(order) => [char::from_digit(order, 10).unwrap_or('+'); 2],
            Marker::Side(way) => pointer(way),
            Marker::Arrow(way, ink) => return (self.pick(pointer(way)), ink.colour),
        };
        (self.pick(glyphs), BLACK)
    }

    fn row(&self, cells: &[Glyph]) -> String {
        if self.palette == Palette::None {
            let shade = |cell: &Glyph| cell.halves[0].map_or(' ', |ink| self.pick(ink.glyphs));
            return cells.iter().map(|cell| cell.symbol.map_or_else(|| shade(cell), |(glyph, _)| glyph)).collect();
        }
        let (mut text, mut last) = (String::new(), String::new());
        for cell in cells {
            let [upper, lower] = cell.halves.map(|half| half.map(|ink| ink.colour));
            let (glyph, front, back) = match cell.symbol {
                Some((glyph, colour)) => (glyph, Some(colour), upper),
                None if self.is_unicode && upper.is_some() => ('▀', upper, lower),
                None => (' ', None, upper),
            };
            let code =
                |layer, colour: Option<Colour>| colour.map(|colour| format!(";{layer};{}", colour.code(self.palette)));
            let codes: String = code(38, front).into_iter().chain(code(48, back)).collect();
            if codes != last {
                text += &format!("\u{1b}[0{codes}m");
                last = codes;
            }
            text.push(glyph);
        }
        text + "\u{1b}[0m"
    }
}

fn pointer(way: Position) -> [char; 2] {
    match (way.im.abs() >= way.re.abs(), way.im > 0.0, way.re > 0.0) {
        (true, true, _) => ['▲', '^'],
        (true, false, _) => ['▼', 'v'],
        (false, _, true) => ['►', '>'],
        (false, _, false) => ['◄', '<'],
    }
}

impl Canvas<'_> {
    /// The column and the row of a point, in a grid with this many dots to a cell.
    fn dot(&self, point: Position, dots: [usize; 2]) -> [usize; 2] {
        let shares = self.picture.window.shares(point);
        let place = |share: f64, count: usize| ((share * count as f64) as usize).min(count - 1);
        [place(shares.re, self.rows[0].len() * dots[0]), place(1.0 - shares.im, self.rows.len() * dots[1])]
    }

    fn fill(&mut self) {
        let (mut values, size) = (Values::default(), Position::new(self.rows[0].len() as f64, self.rows.len() as f64));
        let has_halves = self.screen.is_unicode && self.screen.palette != Palette::None;
        let depths = if has_halves { [0.26, 0.76] } else { [0.48; 2] };
        let has_axes = matches!(self.picture.backdrop, Backdrop::Blank | Backdrop::Paper { .. });
        let [zero_column, zero_row] = self.dot(Position::ZERO, [1, 1]);
        let [across, up] = self.picture.window.ranges.map(|[low, high]| low < 0.0 && high > 0.0);
        for (row, cells) in self.rows.iter_mut().enumerate() {
            for (column, cell) in cells.iter_mut().enumerate() {
                cell.halves = depths.map(|depth| {
                    let shares = Position::new((column as f64 + 0.49) / size.re, 1.0 - (row as f64 + depth) / size.im);
                    self.picture.backdrop.ink(self.picture.window.at(shares), &mut values)
                });
                if has_axes && ((across && column == zero_column) || (up && row == zero_row)) {
                    cell.symbol = Some((self.screen.pick(['·', '.']), GREY));
                }
            }
        }
    }

    fn stroke(&mut self, stroke: &Stroke) {
        let (window, ink) = (self.picture.window, stroke.pen.ink);
        let has_colour = self.screen.palette != Palette::None;
        let is_curve = stroke.pen.width < BLOCK_WIDTH
            && !matches!(self.picture.backdrop, Backdrop::Phase { .. } | Backdrop::Parts(..));
        for link in stroke.points.windows(2) {
            let steps = ((window.shares(link[1]) - window.shares(link[0])).norm() * 400.0).ceil().max(1.0);
            for step in 0..=steps as u32 {
                let [x, y] = self.dot(link[0] + (link[1] - link[0]) * (f64::from(step) / steps), [2, 4]);
                let cell = &mut self.rows[y / 4][x / 2];
                match (is_curve, has_colour && self.screen.is_unicode) {
                    (true, true) => {
                        let old = cell.symbol.map(|(glyph, _)| glyph).filter(|glyph| BRAILLE.contains(glyph));
                        let pattern = u32::from(old.unwrap_or(*BRAILLE.start())) | BRAILLE_BITS[y % 4][x % 2];
                        cell.symbol = char::from_u32(pattern).map(|glyph| (glyph, ink.colour));
                    }
                    (true, false) => cell.symbol = Some((self.screen.pick(ink.glyphs), ink.colour)),
                    (false, true) => (cell.halves[y % 4 / 2], cell.symbol) = (Some(ink), None),
                    (false, false) => *cell = Glyph { halves: [Some(ink); 2], symbol: None, is_label: false },
                }
            }
        }
    }

    fn mark(&mut self, point: Position, marker: Marker) {
        let [mut column, mut row] = self.dot(point, [1, 1]);
        if let Marker::Side(way) = marker {
            let is_point = |other: &Marker| matches!(other, Marker::Point(_) | Marker::Jump);
            if self.picture.markers.iter().any(|(at, other)| is_point(other) && self.dot(*at, [1, 1]) == [column, row])
            {
                return;
            }
            let step = |place: usize, way: f64| place.wrapping_add_signed(way.signum() as isize);
            if way.im.abs() >= way.re.abs() { row = step(row, -way.im) } else { column = step(column, way.re) }
        }
        column += usize::from(matches!(marker, Marker::Order(_)));
        if let Some(cell) = self.rows.get_mut(row).and_then(|cells| cells.get_mut(column)) {
            if matches!(marker, Marker::Side(_)) && cell.halves.iter().flatten().any(|ink| ink.colour == BLACK) {
                return;
            }
            // The symbol needs a light cell, which one on a cut is not.
            let lighter = |ink: Ink| Ink { colour: ink.colour.towards(colour::WHITE, 0.8), ..ink };
            let halves =
                if matches!(marker, Marker::Side(_)) { cell.halves } else { cell.halves.map(|half| half.map(lighter)) };
            *cell = Glyph { halves, symbol: Some(self.screen.symbol(marker)), is_label: false };
        }
    }

    /// Nothing, if it would touch another label.
    fn label(&mut self, middle: Position, text: &str) {
        let ([column, row], length) = (self.dot(middle, [1, 1]), text.chars().count());
        let cells = &mut self.rows[row];
        let start = column.saturating_sub(length / 2).min(cells.len().saturating_sub(length));
        if cells.iter().take(start + length + 1).skip(start.saturating_sub(1)).any(|cell| cell.is_label) {
            return;
        }
        for (cell, character) in cells[start..].iter_mut().zip(text.chars()) {
            *cell = Glyph { symbol: Some((character, BLACK)), is_label: true, ..*cell };
        }
    }

    fn framed(&self, most_ticks: [usize; 2]) -> Vec<String> {
        let (window, [across, up], screen) = (self.picture.window, &self.picture.axes, self.screen);
        let mut labels = vec![String::new(); self.rows.len()];
        for (y, text) in window.ticks(1, most_ticks[1]) {
            labels[self.dot(Position::new(0.0, y), [1, 1])[1]] = text;
        }
        let margin = labels.iter().map(String::len).max().unwrap_or(0);
        let mut lines = Vec::from_iter((!up.is_empty()).then(|| format!("{:margin$} {up}", "")));
        for (label, cells) in labels.iter().zip(&self.rows) {
            let edge = screen.pick(if label.is_empty() { ['│', '|'] } else { ['┤', '+'] });
            lines.push(format!("{label:>margin$} {edge}{}", screen.row(cells)).trim_end().into());
        }
        let (mut rule, mut numbers) = (vec![screen.pick(['─', '-']); self.rows[0].len()], String::new());
        for (x, text) in window.ticks(0, most_ticks[0]) {
            let [column, _] = self.dot(Position::new(x, 0.0), [1, 1]);
            let start = (margin + 2 + column).saturating_sub(text.len() / 2);
            if numbers.is_empty() || start > numbers.len() {
                rule[column] = screen.pick(['┬', '+']);
                numbers = format!("{numbers:start$}{text}");
            }
        }
        lines.push(format!("{:margin$} {}{} {across}", "", screen.pick(['└', '+']), String::from_iter(rule)));
        lines.push(numbers);
        lines
    }
}
