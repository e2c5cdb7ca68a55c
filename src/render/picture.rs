//! A picture among the lines of an answer.

use std::fmt::{self, Display, Formatter};

use super::page::Page;
use crate::expr::Condition;
use crate::plot::{Caption, Picture, Screen, SingularityKind};

/// The columns and rows that are taken for granted away from a terminal.
const USUAL_SIZE: (usize, usize) = (80, 32);

/// The columns that a panel needs, with its labels. With fewer, one panel stands below the other.
const NARROWEST_PANEL: usize = 36;

pub(super) fn picture(page: &mut Page, picture: &Picture) {
    let (columns, rows) = page.style.size.unwrap_or(USUAL_SIZE);
    let panels = Vec::from_iter(picture.panels());
    let count = if columns >= panels.len() * NARROWEST_PANEL { panels.len() } else { 1 };
    let screen = Screen { columns: columns / count, rows, is_unicode: page.style.unicode, palette: page.style.palette };
    for row in panels.chunks(count) {
        page.headline(Vec::from_iter(row.iter().map(|panel| panel.title())).join(", and "));
        page.lines.extend(abreast(&Vec::from_iter(row.iter().map(|panel| panel.characters(screen))), screen.columns));
        for (key, text) in row.iter().flat_map(|panel| panel.keys(screen)) {
            // The key has escape codes, so the line is laid out with spaces in its place.
            let first = page.lines.len();
            page.detail(format!("       {text}"));
            page.lines[first].replace_range(..8, &format!("  [{key}]"));
        }
    }
}

/// Blocks of lines side by side, each this many columns after the last.
fn abreast(blocks: &[Vec<String>], columns: usize) -> Vec<String> {
    // An escape code ends at an `m`, and takes no room.
    let width = |line: &str| {
        line.split('\u{1b}')
            .enumerate()
            .map(|(place, piece)| {
                piece.split_once('m').filter(|_| place > 0).map_or(piece, |(_, text)| text).chars().count()
            })
            .sum::<usize>()
    };
    let line = |row: usize| {
        let pieces = blocks.iter().map(|block| block.get(row).map_or("", String::as_str));
        let padded = String::from_iter(
            pieces.flat_map(|piece| [piece.into(), " ".repeat(columns.saturating_sub(width(piece)))]),
        );
        format!(" {}", padded.trim_end())
    };
    (0..blocks.iter().map(Vec::len).max().unwrap_or(0)).map(line).collect()
}

impl Display for Caption {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Phases => write!(out, "arg of the value: -pi/2, 0, pi/2, pi"),
            Self::Cuts { holds: Condition::Constant(true), .. } => write!(out, "the cuts were not found"),
            Self::Cuts { holds, exact } => write!(out, "jumps {}where {holds}", if *exact { "" } else { "at most " }),
            Self::ClosedSide => write!(out, "points to the side from which it is continuous"),
            Self::Singular(SingularityKind::Removable) => write!(out, "removable singularity"),
            Self::Singular(SingularityKind::Pole) => write!(out, "pole"),
            Self::Singular(SingularityKind::Essential) => write!(out, "essential singularity"),
            Self::Singular(SingularityKind::Branch) => write!(out, "branch point"),
            Self::Singular(SingularityKind::Cluster) => write!(out, "cluster of singularities"),
            Self::Singular(SingularityKind::Unclassified) => write!(out, "may be singular; its kind was not found"),
            Self::MissingPoints => write!(out, "singular points may be missing"),
            Self::Outside(assumption) => write!(out, "outside the assumption {assumption}"),
            Self::Undefined(condition) => write!(out, "undefined where {condition}"),
            Self::OpenBorder => write!(out, "a dashed border does not belong to its area"),
            Self::Truth(truth) => write!(out, "{truth}"),
            Self::Difference(value, Condition::Constant(true)) => write!(out, "left - right = {value}"),
            Self::Difference(value, when) => write!(out, "left - right = {value} if {when}"),
            Self::Equal { is_estimate: false } => write!(out, "left = right"),
            Self::Equal { is_estimate: true } => write!(out, "left = right (drawn from numerical values)"),
            Self::Curve { expr, is_empty: false } => write!(out, "{expr}"),
            Self::Curve { expr, is_empty: true } => write!(out, "{expr} (no real value in the window)"),
            Self::Source(name) => write!(out, "the region of {name}"),
            Self::Image(target, expr) => write!(out, "its image under {target} = {expr}"),
            Self::MissingImage => write!(out, "the image was not found"),
            Self::More(count) => write!(out, "and {count} more"),
        }
    }
}
