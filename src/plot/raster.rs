//! A rectangle of pixels, with a built-in font, and its PNG file.

use super::signature::{PNG_KEYWORD, signature};
use super::{Backdrop, Picture, Position};
use std::thread;

use noto_sans_mono_bitmap::{FontWeight, RasterHeight, get_raster, get_raster_width};

use super::colour::{BLACK, Colour, WHITE};
use super::sheet::{Pixel, Surface};
use crate::base::{Budget, Stop};
use crate::numeric::fast::Values;

const FONT_SIZE: RasterHeight = RasterHeight::Size20;
pub(super) const GLYPH_HEIGHT: usize = FONT_SIZE.val();
pub(super) const GLYPH_WIDTH: usize = get_raster_width(FontWeight::Regular, FONT_SIZE);
/// The rows that one thread fills between two looks at the clock.
const BAND_ROWS: usize = 32;

pub(super) struct Raster {
    pub width: usize,
    pub height: usize,
    /// Row by row, from the top.
    pixels: Vec<Colour>,
}

impl Raster {
    pub fn blank([width, height]: [usize; 2]) -> Self {
        Self { width, height, pixels: vec![WHITE; width * height] }
    }

    /// The backdrop of a picture, computed on all cores.
    pub fn of_ground(picture: &Picture, side: usize, budget: &Budget) -> Result<Self, Stop> {
        let fill = |(number, band): &mut (usize, &mut [Colour])| {
            let mut values = Values::default();
            for (position, pixel) in (*number * BAND_ROWS * side..).zip(band.iter_mut()) {
                // Not quite the centre, which would put a row of pixels on an axis or a diagonal.
                let shares = Position::new((position % side) as f64 + 0.49, (side - position / side) as f64 - 0.52);
                let mut colour = |offset: Position| {
                    let ink = picture.backdrop.ink(picture.window.at((shares + offset) / side as f64), &mut values);
                    ink.map_or(WHITE, |ink| ink.colour)
                };
                // The outline of a surface has no line over it, so it is smoothed.
                *pixel = if matches!(picture.backdrop, Backdrop::Relief(_)) {
                    let [a, b, c] =
                        [(0.0, 0.33), (-0.29, -0.17), (0.29, -0.17)].map(|(x, y)| colour(Position::new(x, y)));
                    a.towards(b, 0.5).towards(c, 1.0 / 3.0)
                } else {
                    colour(Position::ZERO)
                };
            }
        };
        let mut raster = Self::blank([side; 2]);
        let mut bands: Vec<_> = raster.pixels.chunks_mut(BAND_ROWS * side).enumerate().collect();
        for round in bands.chunks_mut(thread::available_parallelism().map_or(1, usize::from)) {
            budget.check_clock()?;
            let are_started = thread::scope(|scope| {
                round.iter_mut().all(|band| thread::Builder::new().spawn_scoped(scope, || fill(band)).is_ok())
            });
            if !are_started {
                round.iter_mut().for_each(fill);
            }
        }
        Ok(raster)
    }

    pub fn png(&self) -> Vec<u8> {
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, self.width as u32, self.height as u32);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_deflate_compression(png::DeflateCompression::Level(3));
        let bytes: Vec<u8> = self.pixels.iter().flat_map(|pixel| pixel.0).collect();
        let signed = encoder.add_text_chunk(PNG_KEYWORD.into(), signature(&bytes));
        let written =
            signed.and_then(|()| encoder.write_header()).and_then(|mut writer| writer.write_image_data(&bytes));
        written.expect("the pixels fill the image, and memory takes any bytes");
        file
    }

    fn blend(&mut self, column: i64, row: i64, colour: Colour, cover: f64) {
        if cover > 0.0 && (0..self.width as i64).contains(&column) && (0..self.height as i64).contains(&row) {
            let pixel = &mut self.pixels[row as usize * self.width + column as usize];
            *pixel = pixel.towards(colour, cover.min(1.0));
        }
    }
}

impl Surface for Raster {
    fn image(&mut self, corner: Pixel, image: &Raster) {
        for (row, pixels) in (corner.im as usize..).zip(image.pixels.chunks(image.width)) {
            self.pixels[row * self.width + corner.re as usize..][..image.width].copy_from_slice(pixels);
        }
    }

    fn line(&mut self, points: &[Pixel], colour: Colour, width: f64) {
        let reach = width / 2.0 + 0.5;
        for (number, &start) in points.iter().enumerate().take(points.len().max(2) - 1) {
            let end = points[(number + 1).min(points.len() - 1)];
            let between = |a: f64, b: f64| (a.min(b) - reach).floor() as i64..=(a.max(b) + reach).ceil() as i64;
            for row in between(start.im, end.im) {
                for column in between(start.re, end.re) {
                    let (offset, along) = (Pixel::new(column as f64, row as f64) - start, end - start);
                    let share = ((offset * along.conj()).re / along.norm_sqr().max(1e-12)).clamp(0.0, 1.0);
                    self.blend(column, row, colour, reach - (offset - along * share).norm_sqr().sqrt());
                }
            }
        }
    }

    fn text(&mut self, corner: Pixel, text: &str) {
        let glyph = |character| get_raster(character, FontWeight::Regular, FONT_SIZE);
        let glyphs = text.chars().filter_map(|character| glyph(character).or_else(|| glyph('?')));
        for (left, glyph) in (corner.re as i64..).step_by(GLYPH_WIDTH).zip(glyphs) {
            for (row, covers) in (corner.im as i64..).zip(glyph.rows()) {
                (left..)
                    .zip(covers)
                    .for_each(|(column, cover)| self.blend(column, row, BLACK, f64::from(*cover) / 220.0));
            }
        }
    }
}
