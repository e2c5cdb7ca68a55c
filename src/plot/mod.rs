//! Pictures of functions, surfaces, contours, grids, regions and real curves.
//!
//! What is drawn comes from exact answers; only its place on the page is computed in floating point. A [`Picture`]
//! knows no device: it is shown as characters, or laid out on a sheet and written as PNG or SVG.

mod characters;
mod circuit;
mod colour;
mod colouring;
mod contour;
mod curves;
mod features;
mod outline;
mod points;
mod raster;
mod region;
mod ruling;
mod sheet;
mod signature;
mod surface;
mod svg;
mod window;

use num_complex::Complex64;

use crate::base::{Budget, Stop};
use crate::expr::{Axis, Condition, Expr, Name};
use crate::numeric::fast::{Predicate, Slot, Values};
use colour::Colour;
use colouring::{Colouring, Sampler};
use surface::Relief;
use window::Window;

pub use characters::Screen;
pub use circuit::Circuit;
pub use colour::Palette;
pub use colouring::Axes;
pub use curves::curves;
pub use features::Features;
pub use points::PointKind;
pub use region::{Shading, region};
pub use ruling::Ruling;
pub use signature::is_own_picture;
pub use surface::{Multivalued, Scene};
pub use window::{Bounds, is_real};

/// A place in the window: the real part runs across, and the imaginary part up.
type Position = Complex64;

/// Gives the form in which a legend shows an expression.
type Tidy<'a> = &'a dyn Fn(&Expr) -> Result<Expr, Stop>;

#[derive(Clone, Debug)]
pub struct Picture {
    title: String,
    window: Window,
    /// The names of the horizontal and the vertical axis.
    axes: [String; 2],
    backdrop: Backdrop,
    strokes: Vec<Stroke>,
    markers: Vec<(Position, Marker)>,
    /// Texts within the window, each with its middle.
    labels: Vec<(Position, String)>,
    legend: Vec<(Key, String)>,
    /// A second picture, which stands to the right.
    neighbour: Option<Box<Self>>,
}

/// What fills the window.
#[derive(Clone, Debug)]
enum Backdrop {
    Blank,
    /// Domain colouring. Where the value is NaN there is no colour.
    Phase {
        field: Sampler,
        value: Slot,
        assumed: Predicate,
    },
    /// One ink for each part.
    Parts(Colouring, Vec<Ink>),
    /// A page with the same scale on both axes, tinted within a closed line.
    Paper {
        border: Vec<Position>,
    },
    /// A view of a surface, which brings its own axes.
    Relief(Relief),
}

/// A colour, and the characters that stand for it where there is none: one of Unicode and one of ASCII.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Ink {
    colour: Colour,
    glyphs: [char; 2],
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Pen {
    ink: Ink,
    /// In pixels. A terminal leaves out a line that is thinner than one.
    width: f64,
    is_dashed: bool,
}

#[derive(Clone, Debug)]
struct Stroke {
    points: Vec<Position>,
    pen: Pen,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Marker {
    Dot(Ink),
    /// A point that is left out.
    Ring,
    /// A point at which there is no value.
    Cross,
    Point(PointKind),
    /// Points from a cut to its closed side. The direction is as it appears, whatever the scales of the axes.
    Side(Complex64),
    /// The direction of a path.
    Arrow(Complex64, Ink),
    /// A lone point at which the value is not the limit.
    Jump,
    /// The order of a zero or a pole, which stands beside it.
    Order(u32),
}

/// The sample beside a line of the legend.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Key {
    Area(Ink),
    Line(Pen),
    /// Only a file tells one border from another, so a terminal leaves this line out.
    Border(Pen),
    Marker(Marker),
    Phases,
    None,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileFormat {
    Png,
    Svg,
}

impl Picture {
    fn new(title: String, window: Window, axes: [String; 2], backdrop: Backdrop) -> Self {
        let (strokes, markers, labels, legend) = Default::default();
        Self { title, window, axes, backdrop, strokes, markers, labels, legend, neighbour: None }
    }

    /// Adds a line to the legend.
    fn explain(&mut self, key: Key, caption: Caption) {
        self.legend.push((key, caption.to_string()));
    }

    pub fn title(&self) -> &str {
        &self.title
    }

    /// The ends of the horizontal axis, and those of the vertical one.
    pub fn ranges(&self) -> [[f64; 2]; 2] {
        if let Backdrop::Relief(relief) = &self.backdrop { relief.floor.ranges } else { self.window.ranges }
    }

    pub fn legend(&self) -> impl Iterator<Item = &str> {
        self.legend.iter().map(|(_, text)| text.as_str())
    }

    /// Changes the title and each line of the legend.
    pub fn respell(&mut self, spell: &dyn Fn(&str) -> String) {
        for text in self.legend.iter_mut().map(|(_, text)| text).chain([&mut self.title]) {
            *text = spell(text);
        }
        self.neighbour.iter_mut().for_each(|neighbour| neighbour.respell(spell));
    }

    pub fn beside(self, neighbour: Self) -> Self {
        Self { neighbour: Some(Box::new(neighbour)), ..self }
    }

    /// Itself, and the picture beside it.
    pub fn panels(&self) -> impl Iterator<Item = &Self> {
        std::iter::once(self).chain(self.neighbour.as_deref())
    }

    /// The contents of a file, with each panel 800 pixels square.
    pub fn encode(&self, format: FileFormat, budget: &Budget) -> Result<Vec<u8>, Stop> {
        let size = [sheet::SIDE * self.panels().count(), sheet::SIDE];
        Ok(match format {
            FileFormat::Png => sheet::draw(self, raster::Raster::blank(size), budget)?.png(),
            FileFormat::Svg => sheet::draw(self, svg::Svg::new(size, &self.title), budget)?.finish(),
        })
    }
}

/// The lines that links make, where each starts at the end of the last.
fn joined(links: &[[Position; 2]]) -> impl Iterator<Item = Vec<Position>> {
    links
        .chunk_by(|a, b| a[1] == b[0])
        .map(|run| [run[0][0]].into_iter().chain(run.iter().map(|link| link[1])).collect())
}

impl Backdrop {
    const PAPER: Self = Self::Paper { border: Vec::new() };

    /// None where the page shows through.
    fn ink(&self, point: Position, values: &mut Values) -> Option<Ink> {
        match self {
            Self::Blank => None,
            Self::Paper { border } => {
                Some(if circuit::winding(border, point) == 0 { colour::PAPER } else { colour::ENCLOSED })
            }
            Self::Relief(relief) => Some(relief.ink(point).unwrap_or(colour::PAPER)),
            Self::Phase { field, value, assumed } => {
                field.run(point, values);
                Some(if values.pass(assumed) { colour::phase(values.get(*value)) } else { colour::EXCLUDED })
            }
            Self::Parts(colouring, inks) => Some(inks[colouring.part_at(point, values)]),
        }
    }
}

/// What a line of a legend says.
pub enum Caption {
    Phases,
    Cuts {
        holds: Condition,
        exact: bool,
    },
    ClosedSide {
        is_estimate: bool,
    },
    NoClosedSide,
    LoneJump,
    Point {
        kind: PointKind,
        has_orders: bool,
    },
    MissingPoints {
        singular: bool,
        zeros: bool,
    },
    Path {
        integral: Option<Expr>,
        is_continued: bool,
    },
    /// At a point around which a path winds this often.
    Residue {
        at: Expr,
        residue: Expr,
        turns: i32,
    },
    MoreInside,
    Grid(Name),
    /// The first or the second family of lines of a grid. A polar one `is_centred` if it is around 0.
    Pencil {
        ruling: Ruling,
        number: usize,
        variable: Name,
        is_centred: bool,
    },
    Edge(Condition),
    Surface(Expr),
    Height(Axis),
    Seam {
        is_joined: bool,
        has_more: bool,
    },
    OneSheet,
    Integral(Expr),
    PlumbLine,
    Within(Condition),
    Outside(Condition),
    Undefined(Condition),
    OpenBorder,
    Truth(bool),
    /// Left minus right, and where.
    Difference(Expr, Condition),
    Equal {
        is_estimate: bool,
    },
    Curve {
        expr: Expr,
        is_empty: bool,
    },
    Source(Name),
    Image(Name, Expr),
    MissingImage,
    More(usize),
}
