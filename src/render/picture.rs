//! A picture among the lines of an answer.

use crate::expr::{Axis, Condition};
use crate::plot::{Caption, Picture, PointKind, Ruling, Screen};
use std::fmt::{self, Display, Formatter};

use super::page::Page;

/// The columns and rows that are taken for granted away from a terminal.
const USUAL_SIZE: (usize, usize) = (80, 32);

/// The columns that a panel needs, with its labels. With fewer, one panel stands below the other.
const NARROWEST_PANEL: usize = 36;

pub(super) fn picture(page: &mut Page, picture: &Picture) {
    let (columns, _) = page.style.size.unwrap_or(USUAL_SIZE);
    let panels = Vec::from_iter(picture.panels());
    let count = if columns >= panels.len() * NARROWEST_PANEL { panels.len() } else { 1 };
    let screen = Screen { columns: columns / count, ..screen(page) };
    for row in panels.chunks(count) {
        page.headline(Vec::from_iter(row.iter().map(|panel| panel.title())).join(", and "));
        let legend_rows = row.iter().map(|panel| panel.legend().count()).sum();
        let blocks = Vec::from_iter(
            row.iter()
                .map(|panel| panel.characters(Screen { rows: screen.rows.saturating_sub(legend_rows), ..screen })),
        );
        page.lines.extend(abreast(&blocks, screen.columns));
        row.iter().for_each(|panel| legend(page, panel, screen));
    }
}

/// A small picture of cuts, under a page of help.
pub(super) fn sketch(page: &mut Page, picture: &Picture) {
    let screen = screen(page);
    page.detail(format!("the cuts of {}:", picture.title()));
    page.lines.extend(picture.sketch(screen).iter().map(|line| format!("  {line}")));
    legend(page, picture, screen);
}

fn screen(page: &Page) -> Screen {
    let (columns, rows) = page.style.size.unwrap_or(USUAL_SIZE);
    Screen { columns, rows, is_unicode: page.style.unicode, palette: page.style.palette }
}

fn legend(page: &mut Page, picture: &Picture, screen: Screen) {
    for (key, text) in picture.keys(screen) {
        // The key has escape codes, so the line is laid out with spaces in its place.
        let first = page.lines.len();
        page.detail(format!("       {text}"));
        page.lines[first].replace_range(..8, &format!("  [{key}]"));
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
        format!(" {padded}").trim_end().into()
    };
    (0..blocks.iter().map(Vec::len).max().unwrap_or(0)).map(line).collect()
}

impl Display for Caption {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Phases => write!(out, "arg of the value: -pi/2, 0, pi/2, pi"),
            Self::Cuts { holds: Condition::Constant(true), .. } => write!(out, "the cuts were not found"),
            Self::Cuts { holds, exact } => write!(out, "jumps {}where {holds}", if *exact { "" } else { "at most " }),
            Self::ClosedSide { is_estimate: false } => write!(out, "points to the side from which it is continuous"),
            Self::ClosedSide { is_estimate: true } => {
                write!(out, "points to the side from which it is continuous, by numerical values")
            }
            Self::NoClosedSide => write!(out, "a cut with no marks is continuous from neither side"),
            Self::LoneJump => write!(out, "a point at which the value is not the limit"),
            Self::Point { kind, has_orders: false } => write!(out, "{kind}"),
            Self::Point { kind, has_orders: true } => write!(out, "{kind}, with its order if that is above 1"),
            Self::MissingPoints { singular: true, zeros: true } => {
                write!(out, "zeros and singular points may be missing")
            }
            Self::MissingPoints { singular: true, .. } => write!(out, "singular points may be missing"),
            Self::MissingPoints { .. } => write!(out, "zeros may be missing"),
            Self::Path { integral, is_continued } => {
                write!(out, "the path{}", if *is_continued { ", followed across the cuts" } else { "" })?;
                integral.iter().try_for_each(|value| write!(out, "; the integral is {value}"))
            }
            Self::Residue { at, residue, turns: 1 } => write!(out, "inside: {at}, with residue {residue}"),
            Self::Residue { at, residue, turns } => {
                write!(out, "inside: {at}, with residue {residue} and winding number {turns}")
            }
            Self::MoreInside => write!(out, "more singular points are inside"),
            Self::Grid(name) => write!(out, "a grid of {name}"),
            Self::Pencil { ruling: Ruling::Polar, number, is_centred: false, .. } => {
                write!(out, "{}", ["circles, darker as they grow", "rays, darker as their angle grows"][*number])
            }
            Self::Pencil { ruling, number, variable, .. } => {
                let parts = if *ruling == Ruling::Polar { ["abs", "arg"] } else { ["re", "im"] };
                write!(out, "{}({variable}) is constant; darker as it grows", parts[*number])
            }
            Self::Edge(region) => write!(out, "the edge of {region}"),
            Self::Surface(expr) => write!(out, "the Riemann surface of {expr}"),
            Self::Height(Axis::Real) => write!(out, "re(value)"),
            Self::Height(Axis::Imaginary) => write!(out, "im(value)"),
            Self::Integral(expr) => write!(out, "a contour integral of {expr}"),
            Self::OneSheet => write!(out, "no other sheet is joined to it in this window"),
            Self::Seam { is_joined: false, .. } => write!(out, "a cut"),
            Self::Seam { has_more: false, .. } => write!(out, "a cut: sheets are joined only along these lines"),
            Self::Seam { has_more: true, .. } => {
                write!(out, "a cut: sheets are joined only along these lines; more sheets follow")
            }
            Self::PlumbLine => write!(out, "over a branch point"),
            Self::Within(assumption) => write!(out, "drawn where {assumption}"),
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

impl Display for PointKind {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Zero => "zero",
            Self::Removable => "removable singularity",
            Self::Pole => "pole",
            Self::Essential => "essential singularity",
            Self::Branch => "branch point",
            Self::BranchZero => "branch point that is a zero",
            Self::Cluster => "cluster of singularities",
            Self::Unclassified => "may be singular; its kind was not found",
        })
    }
}
