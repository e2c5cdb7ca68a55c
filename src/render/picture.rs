//! A picture among the lines of an answer.

use super::page::Page;
use crate::plot::{Picture, Screen};

/// The columns and rows that are taken for granted away from a terminal.
const USUAL_SIZE: (usize, usize) = (80, 32);

pub(super) fn picture(page: &mut Page, picture: &Picture) {
    let (columns, rows) = page.style.size.unwrap_or(USUAL_SIZE);
    let screen = Screen { columns, rows, is_unicode: page.style.unicode, palette: page.style.palette };
    page.headline(picture.title());
    page.lines.extend(picture.characters(screen).into_iter().map(|line| format!(" {line}")));
    for (key, text) in picture.keys(screen) {
        // The key has escape codes, so the line is laid out with spaces in its place.
        let first = page.lines.len();
        page.detail(format!("       {text}"));
        page.lines[first].replace_range(..8, &format!("  [{key}]"));
    }
}
