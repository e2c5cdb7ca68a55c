//! The names that are built in, and the nearest one to a misspelling.

use std::ops::RangeInclusive;

use crate::expr::{Expr, Function, exp, i, pi};

/// Something that is written as a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Callable {
    Function(Function),
    Sqrt,
    Root,
    Simplify,
    Subs,
    Numeric,
    Cuts,
    Sheets,
    /// A command whose name is reserved but which is not built.
    Planned,
}

/// The callables that have no row in the table of functions.
const OTHERS: [(&str, Callable); 7] = [
    ("sqrt", Callable::Sqrt),
    ("root", Callable::Root),
    ("simplify", Callable::Simplify),
    ("subs", Callable::Subs),
    ("numeric", Callable::Numeric),
    ("cuts", Callable::Cuts),
    ("sheets", Callable::Sheets),
];

#[rustfmt::skip]
const PLANNED: [&str; 14] = [
    "expand", "combine", "factor", "rewrite", "diff", "solve", "zeros", "singularities", "series", "residue",
    "limit", "contour", "integrate", "plot",
];

/// Whether `written` is `name` as it stands or with capitals, as in `Log` and `ArcSin`.
fn spells(written: &str, name: &str) -> bool {
    written == name
        || (written.starts_with(|first: char| first.is_ascii_uppercase()) && written.eq_ignore_ascii_case(name))
}

pub(super) fn function(written: &str, indexed: bool) -> Option<Function> {
    let is_named =
        |function: Function| function.aliases().iter().chain(&[function.name()]).any(|name| spells(written, name));
    Function::all().find(|&function| function.is_indexed() == indexed && is_named(function))
}

pub(super) fn callable(written: &str) -> Option<Callable> {
    let other = || OTHERS.iter().find(|(name, _)| spells(written, name)).map(|&(_, callable)| callable);
    let planned = || PLANNED.iter().any(|name| spells(written, name)).then_some(Callable::Planned);
    function(written, false).map(Callable::Function).or_else(other).or_else(planned)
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
    is_word || constant(written).is_some() || callable(written).is_some()
}

/// The functions and commands that work, under their printed names.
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

impl Callable {
    /// How many arguments go in the round brackets.
    pub fn arity(self) -> RangeInclusive<usize> {
        match self {
            Self::Function(Function::Log) | Self::Numeric => 1..=2,
            Self::Function(function) => {
                let count = function.parameters().len() - usize::from(function.is_indexed());
                count..=count
            }
            Self::Sqrt | Self::Simplify => 1..=1,
            Self::Root | Self::Cuts | Self::Sheets => 2..=2,
            Self::Subs => 2..=usize::MAX,
            Self::Planned => 0..=usize::MAX,
        }
    }

    pub fn usage(self) -> String {
        match self {
            Self::Function(Function::Log) => "log(z) or log(z, base)",
            Self::Function(function) => {
                let parameters = function.parameters().iter().map(|&name| Expr::variable(name));
                return function.call(parameters.collect()).to_string();
            }
            Self::Sqrt => "sqrt(z)",
            Self::Root => "root(z, n)",
            Self::Simplify => "simplify(E)",
            Self::Subs => "subs(E, z = V)",
            Self::Numeric => "numeric(E) or numeric(E, digits)",
            Self::Cuts => "cuts(E, z)",
            Self::Sheets => "sheets(E, z)",
            Self::Planned => "",
        }
        .into()
    }
}
