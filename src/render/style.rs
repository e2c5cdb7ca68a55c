//! What a terminal can show.

pub use crate::plot::Palette;

/// How text is laid out. The default is ASCII with no colour, and lines of any length.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Style {
    /// Whether to write `π`, `√`, `≤`, superscripts and block characters.
    pub unicode: bool,
    /// The colours of pictures.
    pub palette: Palette,
    /// The columns and rows of the terminal. Lines are wrapped, and pictures sized, to fit.
    pub size: Option<(usize, usize)>,
}
