//! The names that are built in, and the nearest one to a misspelling.

use std::ops::RangeInclusive;

use crate::base::Stage;
use crate::expr::{Expr, Family, Function, exp, i, pi};
use crate::simplify::{Command, Target};
use crate::syntax::Convention;

/// Something that is written as a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Callable {
    Function(Function),
    Sqrt,
    Root,
    Piecewise,
    /// A function of the C library, with the sign of a zero as a second argument. None is the square root.
    Signed(Option<Function>),
    RootOf,
    Transform(Transformation),
    Subs,
    Numeric,
    Calculus(Calculus),
    Branch,
    Report(Report),
    Plot,
    /// What `plot` draws as a grid beside its image.
    Grid,
    Latex,
}

/// A command that gives an equal expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Transformation { Simplify, Expand, Combine, Factor, Rewrite, Rect, Polar, Apart }

/// A command that gives points or a region, and so is a statement of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Report { Cuts, Sheets, Solve, Zeros, Singularities, Residues, Values, Image }

/// A command of analysis that gives a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Calculus { Diff, Series, Residue, Limit, Integrate, Contour, Sum, PrincipalValue, Antiderivative, Continuation, Recut }

const MANY: usize = usize::MAX;

/// The callables that have no row in the table of functions, with the numbers of their arguments.
type Named = (&'static str, Callable, RangeInclusive<usize>);

/// The names of the first release, which can have no other meaning.
const RESERVED: &[Named] = &[
    ("sqrt", Callable::Sqrt, 1..=1),
    ("root", Callable::Root, 2..=2),
    ("simplify", Callable::Transform(Transformation::Simplify), 1..=1),
    ("expand", Callable::Transform(Transformation::Expand), 1..=1),
    ("combine", Callable::Transform(Transformation::Combine), 1..=1),
    ("factor", Callable::Transform(Transformation::Factor), 1..=2),
    ("rewrite", Callable::Transform(Transformation::Rewrite), 2..=2),
    ("subs", Callable::Subs, 2..=MANY),
    ("numeric", Callable::Numeric, 1..=2),
    ("cuts", Callable::Report(Report::Cuts), 2..=2),
    ("sheets", Callable::Report(Report::Sheets), 2..=2),
    ("diff", Callable::Calculus(Calculus::Diff), 2..=3),
    ("series", Callable::Calculus(Calculus::Series), 4..=4),
    ("residue", Callable::Calculus(Calculus::Residue), 3..=3),
    ("limit", Callable::Calculus(Calculus::Limit), 3..=4),
    ("integrate", Callable::Calculus(Calculus::Integrate), 2..=4),
    ("contour", Callable::Calculus(Calculus::Contour), 3..=4),
    ("solve", Callable::Report(Report::Solve), 2..=2),
    ("zeros", Callable::Report(Report::Zeros), 2..=2),
    ("singularities", Callable::Report(Report::Singularities), 2..=2),
    ("rootof", Callable::RootOf, 3..=3),
    ("plot", Callable::Plot, 1..=MANY),
    ("latex", Callable::Latex, 1..=1),
];

/// Later names. Each is a command only before a bracket, and only if the user has given it no other meaning.
const UNRESERVED: &[Named] = &[
    ("piecewise", Callable::Piecewise, 2..=MANY),
    ("csqrt", Callable::Signed(None), 1..=2),
    ("clog", Callable::Signed(Some(Function::Log)), 1..=2),
    ("casin", Callable::Signed(Some(Function::Asin)), 1..=2),
    ("cacos", Callable::Signed(Some(Function::Acos)), 1..=2),
    ("catan", Callable::Signed(Some(Function::Atan)), 1..=2),
    ("casinh", Callable::Signed(Some(Function::Asinh)), 1..=2),
    ("cacosh", Callable::Signed(Some(Function::Acosh)), 1..=2),
    ("catanh", Callable::Signed(Some(Function::Atanh)), 1..=2),
    ("rect", Callable::Transform(Transformation::Rect), 1..=1),
    ("polar", Callable::Transform(Transformation::Polar), 1..=1),
    ("apart", Callable::Transform(Transformation::Apart), 2..=2),
    ("sum", Callable::Calculus(Calculus::Sum), 4..=4),
    ("pv", Callable::Calculus(Calculus::PrincipalValue), 4..=4),
    ("antiderivative", Callable::Calculus(Calculus::Antiderivative), 2..=2),
    ("branch", Callable::Branch, 2..=2),
    ("continuation", Callable::Calculus(Calculus::Continuation), 3..=3),
    ("recut", Callable::Calculus(Calculus::Recut), 3..=3),
    ("residues", Callable::Report(Report::Residues), 2..=2),
    ("values", Callable::Report(Report::Values), 1..=1),
    ("image", Callable::Report(Report::Image), 3..=3),
    ("grid", Callable::Grid, 1..=2),
];

fn others() -> impl Iterator<Item = &'static Named> {
    RESERVED.iter().chain(UNRESERVED)
}

/// The functions that can be typed.
fn functions() -> impl Iterator<Item = Function> {
    Function::all().filter(|function| function.family() != Family::Scaled)
}

/// Whether `written` is `name` as it stands or with capitals, as in `Log` and `ArcSin`.
fn spells(written: &str, name: &str) -> bool {
    written.eq_ignore_ascii_case(name)
        && (written.starts_with(|first: char| first.is_ascii_uppercase()) || written == name)
}

/// The function that a name, plain or such as `maple.acot`, stands for. Indexed branches are all of the default
/// convention.
pub(super) fn function(written: &str, indexed: bool, convention: Convention) -> Option<Function> {
    if let Some((qualifier, name)) = written.split_once('.').filter(|(_, name)| !name.contains('.')) {
        let named = Convention::named(qualifier).filter(|&named| !indexed || named == Convention::default())?;
        return function(name, indexed, named);
    }
    let is_named = |function: Function| {
        spells(written, function.name()) || function.aliases().iter().any(|name| spells(written, name))
    };
    let usual = functions().find(|&function| function.is_indexed() == indexed && is_named(function));
    usual.map(|function| convention.meaning(function))
}

pub(super) fn callable(written: &str, convention: Convention) -> Option<Callable> {
    let other = || others().find(|(name, ..)| spells(written, name)).map(|(_, callable, _)| *callable);
    function(written, false, convention).map(Callable::Function).or_else(other)
}

/// What `rewrite` does with this word as its second argument.
pub(super) fn rewriting(written: &str) -> Option<Command> {
    let target = match function(written, false, Convention::default()) {
        Some(Function::Log) => Target::Log,
        Some(Function::Exp) => Target::Exp,
        Some(Function::Sin | Function::Cos) => Target::Sin,
        Some(Function::Atan) => Target::Atan,
        Some(Function::Unwind) => Target::Unwind,
        Some(Function::Re | Function::Im) => Target::Parts,
        _ => spells(written, "parts").then_some(Target::Parts)?,
    };
    Some(Command::Rewrite(target))
}

pub(super) fn constant(written: &str) -> Option<Expr> {
    match written {
        "i" | "I" => Some(i()),
        "e" => Some(exp(1)),
        _ => spells(written, "pi").then(pi),
    }
}

pub(super) fn is_infinity(written: &str) -> bool {
    spells(written, "infinity")
}

/// Whether a name can have no other meaning.
pub(super) fn is_built_in(written: &str) -> bool {
    let is_word = matches!(written, "ans" | "true" | "false") || is_infinity(written);
    is_word
        || constant(written).is_some()
        || callable(written, Convention::default()).is_some_and(Callable::is_reserved)
}

/// The functions and commands, under their printed names.
pub(super) fn callable_names<'a>() -> impl Iterator<Item = &'a str> {
    let principal = functions().filter(|function| !function.is_indexed());
    principal.map(|function| -> &'a str { function.name() }).chain(others().map(|(name, ..)| *name))
}

/// The candidate that is a slip or two of the fingers from `written`.
pub(super) fn nearest<'a>(written: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let written = written.to_lowercase();
    let most_slips = (written.len() / 3).min(2);
    let close = candidates.filter(|name| name.len().abs_diff(written.len()) <= most_slips);
    let scored = close.map(|name| (strsim::osa_distance(&written, &name.to_lowercase()), name));
    scored.filter(|&(slips, _)| slips <= most_slips).min_by_key(|&(slips, _)| slips).map(|(_, name)| name)
}

impl Calculus {
    /// What a spinner says of it.
    pub fn stage(self) -> Stage {
        match self {
            Self::Diff => Stage::Derivative,
            Self::Series => Stage::Series,
            Self::Residue => Stage::Residue,
            Self::Limit => Stage::Limit,
            Self::Integrate | Self::Contour | Self::PrincipalValue | Self::Antiderivative => Stage::Integral,
            Self::Sum => Stage::Sum,
            Self::Continuation | Self::Recut => Stage::Branches,
        }
    }
}

impl Report {
    pub fn stage(self) -> Stage {
        match self {
            Self::Cuts => Stage::Cuts,
            Self::Sheets => Stage::Sheets,
            Self::Solve | Self::Zeros => Stage::Solutions,
            Self::Singularities | Self::Residues => Stage::Singularities,
            Self::Values => Stage::Branches,
            Self::Image => Stage::Region,
        }
    }
}

impl Callable {
    /// How many arguments go in the round brackets.
    pub fn arity(self) -> RangeInclusive<usize> {
        match self {
            Self::Function(Function::Log) => 1..=2,
            Self::Function(Function::Min | Function::Max) => 2..=MANY,
            Self::Function(function) => {
                let count = function.parameters().len() - usize::from(function.is_indexed());
                count..=count
            }
            _ => others().find(|(_, known, _)| *known == self).map_or(0..=0, |(.., arity)| arity.clone()),
        }
    }

    pub fn is_reserved(self) -> bool {
        let Self::Function(function) = self else { return RESERVED.iter().any(|(_, known, _)| *known == self) };
        function.is_reserved()
    }

    /// Whether it works on the form of its arguments, so that it must wait until they are known.
    pub fn is_command(self) -> bool {
        !matches!(self, Self::Function(_) | Self::Sqrt | Self::Root | Self::Piecewise | Self::Signed(_))
    }

    pub fn name(self) -> &'static str {
        let Self::Function(function) = self else {
            return others().find(|(_, known, _)| *known == self).map_or("", |(name, ..)| name);
        };
        function.name()
    }

    pub fn usage(self) -> String {
        let written = super::help::page(self.name()).map_or("", |page| page.usage);
        match self {
            Self::Function(function) if written.is_empty() || function.is_indexed() => {
                function.generic_call().to_string()
            }
            _ => written.into(),
        }
    }
}
