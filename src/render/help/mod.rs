//! The text of `help`. What is known of a function comes from its row in the table.

use super::page::Page;
use std::fmt::{self, Display, Formatter};

use crate::expr::{Axis, Cut, Cuts, Family, Function, Side, Special};
use crate::session::{DEMOS, Demo, Help};

/// The text, and under that of a function a picture of its cuts.
pub(super) fn page(page: &mut Page, help: &Help) {
    page.verbatim(help.to_string());
    if let Help::Function { cuts: Some(picture), .. } = help {
        super::picture::sketch(page, picture);
    }
}

impl Display for Help {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Overview => out.write_str(include_str!("overview.txt").trim_end()),
            Self::Functions => {
                write!(out, "The functions; help NAME gives a definition, with its cuts.{}", functions())
            }
            Self::Demos => out.write_str(&DEMOS.map(demo).join("\n")),
            Self::Topic(page) => write!(out, "{}\n  {}\n  example: {}", page.usage, page.about, page.example),
            Self::Function { page, function, branch, example, answer, .. } => {
                let own = |written: &str, made: fn(Function) -> String| {
                    function.filter(|_| written.is_empty()).map_or(written.into(), made)
                };
                let usage = own(page.usage, |function| function.generic_call().to_string());
                let cuts = function.map_or_else(|| stretches(Cut::NEGATIVE_AXIS), cuts);
                let mut text = format!("{usage}\n  definition  {}\n  cuts        {cuts}", own(page.about, definition));
                text.extend(
                    branch.map(|branch| format!("\n  branches    {} = {}", branch.generic_call(), definition(branch))),
                );
                let (text, value) = (answer.convention.respell(&text), answer.to_string());
                write!(out, "{text}\n  example     {example} gives {}", value.lines().next().unwrap_or_default())
            }
        }
    }
}

/// The first line of a demo says what it is about.
fn demo(demo: Demo) -> String {
    format!("demo {}\n  {}", demo.name, demo.text.lines().next().unwrap_or_default().trim_start_matches("# "))
}

fn functions() -> String {
    let name = |function: Function| format!("{}{}", function.name(), if function.is_indexed() { "[k]" } else { "" });
    let mut names: Vec<String> = Function::all()
        .filter(|function| !matches!(function.family(), Family::Variant | Family::Scaled))
        .map(name)
        .collect();
    names.splice(2..2, ["sqrt".into(), "root".into()]);
    let row = |names: &[String]| names.iter().map(|name| format!("  {name:9}")).collect::<String>();
    names.chunks(6).map(|names| format!("\n{}", row(names).trim_end())).collect()
}

pub fn definition(function: Function) -> String {
    let call = function.generic_call();
    let formula = function.definition(&Vec::from_iter(call.operands().cloned())).unwrap_or(call);
    format!("{formula}{}", function.at_zero().map(|value| format!(", and {value} at 0")).unwrap_or_default())
}

fn cuts(function: Function) -> String {
    match function.cuts() {
        Cuts::Nowhere => "none".into(),
        Cuts::Along(cut) => stretches(cut),
        Cuts::Inherited => {
            format!("those of its definition; see cuts({}, {})", function.generic_call(), function.parameters()[0])
        }
        Cuts::OfSpecial => match function.special() {
            Some(Special::LambertW) => "z < -1/e, closed above; z < 0 for the other branches".into(),
            Some(Special::Polylog) => "z > 1, closed below, for s >= 1".into(),
            Some(Special::LogGamma) => stretches(Cut::NEGATIVE_AXIS),
            Some(
                Special::Gamma | Special::Polygamma | Special::Zeta | Special::Stieltjes | Special::Erf | Special::Ein,
            )
            | None => "none".into(),
        },
        Cuts::Lattice => "re(z) integer, closed right, and im(z) integer, closed above".into(),
    }
}

fn stretches(cut: Cut) -> String {
    let stretch = |(ends, side): ([Option<i32>; 2], Side)| {
        let place = match (cut.axis, ends.map(|end| end.map(|end| cut.point(end)))) {
            (Axis::Real, [Some(low), Some(high)]) => format!("{low} < z < {high}"),
            (Axis::Real, [Some(low), None]) => format!("z > {low}"),
            (Axis::Real, [None, Some(high)]) => format!("z < {high}"),
            (Axis::Imaginary, [Some(low), Some(high)]) => format!("from {low} to {high}"),
            (Axis::Imaginary, [Some(low), None]) => format!("above {low}"),
            (Axis::Imaginary, [None, Some(high)]) => format!("below {high}"),
            (_, [None, None]) => "the whole axis".into(),
        };
        format!("{place}, closed {side}")
    };
    cut.stretches().map(stretch).collect::<Vec<_>>().join(", and ")
}

impl Display for Side {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Above => "above",
            Self::Below => "below",
            Self::Right => "right",
            Self::Left => "left",
            Self::Mean => "on neither side, with the mean value",
        })
    }
}
