//! Tells a picture that this program wrote, and that nobody has changed, from any other file.
//!
//! A file carries a checksum: of its pixels in PNG, and of its text in SVG. Those of version 0.1.0 have none, and are
//! known by their layout.

use std::io::Cursor;

use crate::base::checksum;

pub(super) const PNG_KEYWORD: &str = "Comment";
const WORDS: &str = "Drawn by branchwise. Once edited, this file is not overwritten. Checksum ";
/// No picture has more.
const MOST_PIXEL_BYTES: usize = 3 * 1600 * 800;

const FIRST_SVG_HEADING: &str = "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"800\" height=\"800\" \
    viewBox=\"0 0 800 800\" font-family=\"monospace\" font-size=\"15.0\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n";
const FIRST_SVG_ELEMENTS: [&str; 5] = ["<title>", "<rect width=", "<image x=", "<polyline points=", "<text x="];

pub(super) fn signature(contents: &[u8]) -> String {
    format!("{WORDS}{:016x}", checksum(contents))
}

pub(super) fn signed_svg(text: &str) -> String {
    format!("{text}<!-- {} -->\n", signature(text.as_bytes()))
}

pub fn is_own_picture(file: &[u8]) -> bool {
    str::from_utf8(file).map_or_else(|_| is_own_png(file).unwrap_or(false), is_own_svg)
}

fn is_own_svg(text: &str) -> bool {
    if let Some((body, _)) = text.rsplit_once("<!-- ") {
        return text == signed_svg(body);
    }
    let elements = text.strip_prefix(FIRST_SVG_HEADING).and_then(|rest| rest.strip_suffix("</svg>\n"));
    elements.is_some_and(|all| all.lines().all(|line| FIRST_SVG_ELEMENTS.iter().any(|start| line.starts_with(start))))
}

fn is_own_png(file: &[u8]) -> Option<bool> {
    let mut reader = png::Decoder::new(Cursor::new(file)).read_info().ok()?;
    let mut pixels = vec![0; reader.output_buffer_size().filter(|size| *size <= MOST_PIXEL_BYTES)?];
    let frame = reader.next_frame(&mut pixels).ok()?;
    let expected = signature(&pixels);
    let is_signed = reader.info().uncompressed_latin1_text.iter().any(|chunk| chunk.text == expected);
    let is_square = (frame.width, frame.height, pixels.len()) == (800, 800, 3 * 800 * 800);
    Some(is_signed || (is_square && is_bare(file)? && has_first_frame(&pixels)))
}

/// Whether a PNG file has nothing but its pixels. Other programs add a resolution, a colour space or their name.
fn is_bare(file: &[u8]) -> Option<bool> {
    let mut rest = file.get(8..)?;
    while let Some((length, chunk)) = rest.split_first_chunk::<4>() {
        if ![b"IHDR", b"IDAT", b"IEND"].contains(&chunk.first_chunk::<4>()?) {
            return Some(false);
        }
        rest = chunk.get(8..)?.get(u32::from_be_bytes(*length) as usize..)?;
    }
    Some(rest.is_empty())
}

/// Whether the page has a white rim, and a thin frame where version 0.1.0 put one: under a title of one or two lines,
/// and over a legend of up to ten. Lines and marks may cover much of the frame.
fn has_first_frame(pixels: &[u8]) -> bool {
    let is = |grey: u8, [column, row]: [usize; 2]| pixels[3 * (800 * row + column)..][..3] == [grey; 3];
    let square = |left: usize, top: usize, side: usize| {
        (0..side).flat_map(move |step| {
            [[left + step, top], [left + step, top + side], [left, top + step], [left + side, top + step]]
        })
    };
    let is_framed = |top: usize, lines: usize| {
        let side = (740 - 22 * lines - top).min(640);
        let left = (800 - side) / 2;
        let is_thin = square(left - 3, top - 3, side + 6).filter(|&place| is(255, place)).count() > 2 * side;
        is_thin && square(left, top, side).filter(|&place| is(20, place)).count() > side
    };
    square(0, 0, 799).all(|place| is(255, place))
        && [60, 82].iter().any(|&top| (0..=10).any(|lines| is_framed(top, lines)))
}
