//! The colours of pictures, and their codes on a terminal.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, TAU};

use num_complex::Complex64;

use super::Ink;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Colour(pub [u8; 3]);

/// The colours that a terminal can show.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Palette {
    /// No colour, and no escape codes.
    #[default]
    None,
    /// The 256 colours of xterm.
    Indexed,
    /// Eight bits each of red, green and blue.
    Full,
}

pub(super) const WHITE: Colour = Colour([255; 3]);
pub(super) const BLACK: Colour = Colour([20; 3]);
pub(super) const GREY: Colour = Colour([130; 3]);

pub(super) const PAPER: Ink = Ink { colour: WHITE, glyphs: [' ', ' '] };
pub(super) const ENCLOSED: Ink = Ink { colour: Colour([222, 237, 248]), ..PAPER };
pub(super) const EXCLUDED: Ink = Ink { colour: Colour([205; 3]), glyphs: ['/', '/'] };
pub(super) const UNDEFINED: Ink = Ink { colour: Colour([90; 3]), glyphs: ['?', '?'] };

/// Colours that stay apart for readers who confuse red and green.
const DISTINCT: [[u8; 3]; 8] = [
    [0, 114, 178],
    [213, 94, 0],
    [0, 158, 115],
    [204, 121, 167],
    [230, 159, 0],
    [86, 180, 233],
    [120, 94, 60],
    [110, 80, 190],
];

/// The glyph of each quarter turn, starting with the one around the positive axis.
const QUARTERS: [[char; 2]; 4] = [[' ', ' '], ['░', '.'], ['▓', '%'], ['▒', ':']];

impl Colour {
    /// `share` of the way to `other`.
    pub fn towards(self, other: Self, share: f64) -> Self {
        let mix = |from: u8, to: u8| (f64::from(from) + (f64::from(to) - f64::from(from)) * share + 0.5) as u8;
        Self(std::array::from_fn(|channel| mix(self.0[channel], other.0[channel])))
    }

    /// What follows `38;` or `48;` in an escape code.
    pub fn code(self, palette: Palette) -> String {
        let [red, green, blue] = self.0;
        if palette == Palette::Full {
            return format!("2;{red};{green};{blue}");
        }
        let level = |channel: u8| if channel < 48 { 0 } else { (channel.max(75) - 35) / 40 };
        format!("5;{}", 16 + 36 * level(red) + 6 * level(green) + level(blue))
    }
}

pub(super) fn distinct(number: usize, glyphs: &[[char; 2]]) -> Ink {
    Ink { colour: Colour(DISTINCT[number % DISTINCT.len()]), glyphs: glyphs[number % glyphs.len()] }
}

/// The hue of an angle: red for positive values, and cyan for negative ones.
pub(super) fn hue(angle: f64) -> Ink {
    let channel = |third: f64| (165.0 + 88.0 * (angle - third * TAU / 3.0).cos()) as u8;
    let quarter = ((angle + FRAC_PI_4) / FRAC_PI_2).floor().rem_euclid(4.0) as usize;
    Ink { colour: Colour([channel(0.0), channel(1.0), channel(2.0)]), glyphs: QUARTERS[quarter] }
}

/// The hue of the argument, which grows lighter as the modulus doubles and then starts again.
pub(super) fn phase(value: Complex64) -> Ink {
    if value.is_nan() {
        return UNDEFINED;
    }
    if value == Complex64::ZERO {
        return Ink { colour: WHITE, glyphs: ['0', '0'] };
    }
    let ink = hue(value.arg());
    // The offset keeps a constant modulus such as 1 or 2 off the edge of a band.
    let band = (value.norm().log2() + 1e-9).rem_euclid(1.0);
    Ink { colour: ink.colour.towards(BLACK, 0.2 * (1.0 - band)), ..ink }
}
