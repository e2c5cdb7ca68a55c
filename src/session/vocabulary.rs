//! The names that are built in, and the nearest one to a misspelling.

use std::ops::RangeInclusive;

use crate::base::Stage;
use crate::expr::{Expr, Function, exp, i, pi};
use crate::simplify::{Command, Target};
use crate::syntax::Convention;

/// Something that is written as a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Callable {
    Function(Function),
    Sqrt,
    Root,
    Transform(Transformation),
    Subs,
    Numeric,
    Cuts,
    Sheets,
    Calculus(Calculus),
    /// `solve` and `zeros`.
    Solve,
    Singularities,
    RootOf,
    Plot,
    Latex,
}

/// A command that gives an equal expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Transformation {
    Simplify,
    Expand,
    Combine,
    Factor,
    Rewrite,
}

/// A command of analysis that gives a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Calculus {
    Diff,
    Series,
    Residue,
    Limit,
    Integrate,
    Contour,
}

/// The callables that have no row in the table of functions.
const OTHERS: [(&str, Callable); 23] = [
    ("sqrt", Callable::Sqrt),
    ("root", Callable::Root),
    ("simplify", Callable::Transform(Transformation::Simplify)),
    ("expand", Callable::Transform(Transformation::Expand)),
    ("combine", Callable::Transform(Transformation::Combine)),
    ("factor", Callable::Transform(Transformation::Factor)),
    ("rewrite", Callable::Transform(Transformation::Rewrite)),
    ("subs", Callable::Subs),
    ("numeric", Callable::Numeric),
    ("cuts", Callable::Cuts),
    ("sheets", Callable::Sheets),
    ("diff", Callable::Calculus(Calculus::Diff)),
    ("series", Callable::Calculus(Calculus::Series)),
    ("residue", Callable::Calculus(Calculus::Residue)),
    ("limit", Callable::Calculus(Calculus::Limit)),
    ("integrate", Callable::Calculus(Calculus::Integrate)),
    ("contour", Callable::Calculus(Calculus::Contour)),
    ("solve", Callable::Solve),
    ("zeros", Callable::Solve),
    ("singularities", Callable::Singularities),
    ("rootof", Callable::RootOf),
    ("plot", Callable::Plot),
    ("latex", Callable::Latex),
];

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
    let usual = Function::all().find(|&function| function.is_indexed() == indexed && is_named(function));
    usual.map(|function| convention.meaning(function))
}

pub(super) fn callable(written: &str, convention: Convention) -> Option<Callable> {
    let other = || OTHERS.iter().find(|(name, _)| spells(written, name)).map(|&(_, callable)| callable);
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

pub(super) fn is_built_in(written: &str) -> bool {
    let is_word = matches!(written, "ans" | "true" | "false") || is_infinity(written);
    is_word || constant(written).is_some() || callable(written, Convention::default()).is_some()
}

/// The functions and commands, under their printed names.
pub(super) fn callable_names<'a>() -> impl Iterator<Item = &'a str> {
    let principal = Function::all().filter(|function| !function.is_indexed());
    principal.map(|function| -> &'a str { function.name() }).chain(OTHERS.iter().map(|&(name, _)| name))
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
            Self::Integrate | Self::Contour => Stage::Integral,
        }
    }
}

impl Callable {
    /// How many arguments go in the round brackets.
    pub fn arity(self) -> RangeInclusive<usize> {
        match self {
            Self::Function(Function::Log) | Self::Numeric => 1..=2,
            Self::Function(function) => {
                let count = function.parameters().len() - usize::from(function.is_indexed());
                count..=count
            }
            Self::Root | Self::Cuts | Self::Sheets | Self::Transform(Transformation::Rewrite) => 2..=2,
            Self::Sqrt | Self::Latex | Self::Transform(_) => 1..=1,
            Self::Solve | Self::Singularities => 2..=2,
            Self::Calculus(Calculus::Residue | Calculus::Contour) | Self::RootOf => 3..=3,
            Self::Calculus(Calculus::Diff) => 2..=3,
            Self::Calculus(Calculus::Series) => 4..=4,
            Self::Calculus(Calculus::Limit) => 3..=4,
            Self::Calculus(Calculus::Integrate) => 2..=4,
            Self::Subs => 2..=usize::MAX,
            Self::Plot => 1..=usize::MAX,
        }
    }

    pub fn name(self) -> &'static str {
        let Self::Function(function) = self else {
            return OTHERS.iter().find(|(_, known)| *known == self).map_or("", |(name, _)| name);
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
