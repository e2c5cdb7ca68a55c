//! SVG files. Lines and text are vectors, and the backdrop is an embedded PNG image.

use super::colour::Colour;
use super::raster::{GLYPH_HEIGHT, GLYPH_WIDTH, Raster};
use super::sheet::{Pixel, Surface};
use super::signature::signed_svg;

pub(super) struct Svg(String);

impl Svg {
    pub fn new([width, height]: [usize; 2], title: &str) -> Self {
        // The characters of a monospace font are about 0.6 of its size apart.
        let size = GLYPH_WIDTH as f64 / 0.6;
        Self(format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
             font-family=\"monospace\" font-size=\"{size:.1}\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n\
             <title>{}</title>\n<rect width=\"{width}\" height=\"{height}\" fill=\"white\"/>\n",
            escaped(title)
        ))
    }

    pub fn finish(self) -> Vec<u8> {
        signed_svg(&(self.0 + "</svg>\n")).into_bytes()
    }
}

impl Surface for Svg {
    fn image(&mut self, corner: Pixel, image: &Raster) {
        let (Pixel { re: x, im: y }, side, data) = (corner, image.width, base64(&image.png()));
        self.0 += &format!(
            "<image x=\"{x}\" y=\"{y}\" width=\"{side}\" height=\"{side}\" href=\"data:image/png;base64,{data}\"/>\n"
        );
    }

    fn line(&mut self, points: &[Pixel], Colour([red, green, blue]): Colour, width: f64) {
        let points: Vec<String> = points.iter().map(|point| format!("{:.1},{:.1}", point.re, point.im)).collect();
        self.0 += &format!(
            "<polyline points=\"{}\" fill=\"none\" stroke=\"#{red:02x}{green:02x}{blue:02x}\" stroke-width=\"{width}\"/>\n",
            points.join(" ")
        );
    }

    fn text(&mut self, corner: Pixel, text: &str) {
        let baseline = corner.im + 0.75 * GLYPH_HEIGHT as f64;
        self.0 += &format!("<text x=\"{:.1}\" y=\"{baseline:.1}\">{}</text>\n", corner.re, escaped(text));
    }
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace(char::is_control, "?")
}

fn base64(bytes: &[u8]) -> String {
    const DIGITS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    let mut text = String::new();
    for group in bytes.chunks(3) {
        let bits = group.iter().fold(0, |bits, &byte| bits << 8 | usize::from(byte)) << (8 * (3 - group.len()));
        let digit = |place: usize| if place > group.len() { '=' } else { DIGITS[bits >> (18 - 6 * place) & 63].into() };
        text.extend((0..4).map(digit));
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn base64_pads_the_last_group() {
        assert_eq!(["cut", "cuts", "cut z"].map(|text| base64(text.as_bytes())), ["Y3V0", "Y3V0cw==", "Y3V0IHo="]);
    }

    #[test]
    fn markup_stays_text() {
        assert_eq!(escaped("</text>&\u{1b}"), "&lt;/text&gt;&amp;?");
    }
}
