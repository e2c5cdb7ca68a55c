//! Pictures of functions, regions and real curves.
//!
//! What is drawn comes from exact answers; only its place on the page is computed in floating point. A [`Picture`]
//! knows no device: it is shown as characters, or laid out on a sheet and written as PNG or SVG.

mod characters;
mod colour;
mod colouring;
mod contour;
mod curves;
mod function;
mod outline;
mod raster;
mod region;
mod sheet;
mod singular;
mod svg;
mod window;

use num_complex::Complex64;

use crate::base::{Budget, Stop};
use crate::expr::{Condition, Expr, Name};
use crate::numeric::fast::{Predicate, Slot, Values};
use colour::Colour;
use colouring::{Colouring, Sampler};
use window::Window;

pub use characters::Screen;
pub use colour::Palette;
pub use colouring::Axes;
pub use curves::curves;
pub use function::function;
pub use region::{Shading, region};
pub use singular::SingularityKind;
pub use window::{Bounds, is_real};

/// A place in the window: the real part runs across, and the imaginary part up.
type Position = Complex64;

#[derive(Clone, Debug)]
pub struct Picture {
    title: String,
    window: Window,
    /// The names of the horizontal and the vertical axis.
    axes: [String; 2],
    backdrop: Backdrop,
    strokes: Vec<Stroke>,
    markers: Vec<(Position, Marker)>,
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
    /// In pixels.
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
    Singular(SingularityKind),
    /// Points from a cut to its closed side. The direction is as it appears, whatever the scales of the axes.
    Side(Complex64),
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
    pub fn title(&self) -> &str {
        &self.title
    }

    /// The ends of the horizontal axis, and those of the vertical one.
    pub fn ranges(&self) -> [[f64; 2]; 2] {
        self.window.ranges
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

impl Backdrop {
    /// None where the page shows through.
    fn ink(&self, point: Position, values: &mut Values) -> Option<Ink> {
        match self {
            Self::Blank => None,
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
    ClosedSide,
    Singular(SingularityKind),
    MissingPoints,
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
