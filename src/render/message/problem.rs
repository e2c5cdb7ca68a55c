//! The words for what is wrong with a statement, and for what may help.

use std::fmt::{self, Display, Formatter};
use std::io;
use std::ops::RangeInclusive;

use super::limit::how_to_raise;
use super::syntax::after_syntax_error;
use crate::expr::Expr;
use crate::render::reason::reason_for;
use crate::session::{Breakdown, Cause, DEMOS, Operation, Problem, Wanted};
use crate::syntax::Convention;

impl Display for Problem {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Syntax(what) => write!(out, "{what}"),
            Self::UnknownFunction { name, .. } => write!(out, "unknown function `{name}`"),
            Self::UnknownTopic { name, .. } => write!(out, "unknown topic `{name}`"),
            Self::UnknownConvention(what) => write!(out, "unknown convention `{what}`"),
            Self::UnknownDemo(what) => write!(out, "unknown demo `{what}`"),
            Self::ArgumentCount { name, expected, given, .. } => {
                write!(out, "`{name}` takes {}, not {given}", count_of_arguments(expected))
            }
            Self::NotCalled { name, .. } => write!(out, "`{name}` needs its arguments in brackets"),
            Self::NotIndexed(what) => write!(out, "`{what}` has no indexed branches"),
            Self::NotNestable(what) => write!(out, "`{what}` gives no value, so it must be a statement of its own"),
            Self::NotExplainable(what) => write!(out, "`{what}` has no steps to show"),
            Self::NoFamily => write!(
                out,
                "the values of `polylog` and `ei` are not listed; `continuation` gives the one at the end of a path"
            ),
            Self::Expected(what) => write!(out, "expected {what}"),
            Self::NotAnExpression => write!(out, "expected an expression, found a condition"),
            Self::NotACondition => write!(out, "expected a condition, found an expression"),
            Self::NoValue(what) => write!(out, "{}", reason_for(&what.0, &what.1)),
            Self::Infinity => {
                write!(out, "`infinity` is not a number; it can only be a bound, as in `0 < x < infinity`")
            }
            Self::NotConstant(what) => write!(out, "`numeric` needs a constant, but this depends on `{what}`"),
            Self::DigitCount(what) => write!(out, "the number of digits must be a whole number from 1 to {what}"),
            Self::NoResult => write!(out, "there is no result yet for `ans` to stand for"),
            Self::BuiltIn(what) => write!(out, "`{what}` is built in and cannot be given another meaning"),
            Self::Repeated(what) => write!(out, "`{what}` is named twice"),
            Self::Recursive(what) => write!(out, "`{what}` is defined in terms of itself"),
            Self::Assumed(what) => write!(out, "`{what}` cannot be defined while something is assumed of it"),
            Self::Defined(what) => write!(out, "`{what}` has a definition, so it is not a variable"),
            Self::Undefined(what) => write!(out, "{what}"),
            Self::NowhereDefined => write!(out, "this is undefined at every point"),
            Self::PerhapsUndefined => write!(out, "cannot tell whether this is defined"),
            Self::Uncertified => {
                write!(out, "cannot certify the digits: a value could not be told from zero, or from a point on a cut")
            }
            Self::Impossible => write!(out, "no point meets this condition"),
            Self::Contradiction(what) => write!(out, "this contradicts the assumption {what}"),
            Self::Assertion(_) => write!(out, "assertion failed"),
            Self::Unreadable { file, cause, .. } => write!(out, "cannot read `{file}`: {cause}"),
            Self::Unwritable { file, cause, .. } => write!(out, "cannot write `{file}`: {cause}"),
            Self::NotOurs(what) => {
                write!(out, "`{what}` was not written by `save`, or has been edited since, so it is left as it is")
            }
            Self::NothingToSave(what) => write!(out, "nothing is defined or assumed, so `{what}` is left as it is"),
            Self::NotOurPicture(what) => {
                write!(out, "`{what}` was not written by `plot`, or has been edited since, so it is left as it is")
            }
            Self::Unsavable(what) => {
                write!(out, "the definition of `{what}` is too large to be read back, so nothing is saved")
            }
            Self::TooManyAxes(what) => write!(out, "a picture has no room for all the variables {}", what.join(", ")),
            Self::LoadsItself(what) => {
                write!(out, "`{what}` is already being loaded, so it would load itself for ever")
            }
            Self::Stopped(what) => write!(out, "{what}"),
            Self::Internal(what) => write!(out, "internal error: {what}"),
        }
    }
}

fn count_of_arguments(expected: &RangeInclusive<usize>) -> String {
    match (*expected.start(), *expected.end()) {
        (1, 1) => "1 argument".into(),
        (least, usize::MAX) => format!("at least {least} arguments"),
        (least, most) if least == most => format!("{least} arguments"),
        (least, most) => format!("{least} or {most} arguments"),
    }
}

pub fn suggestion(problem: &Problem) -> Option<String> {
    Some(match problem {
        Problem::Syntax(error) => after_syntax_error(error)?.into(),
        Problem::UnknownFunction { nearest: Some(name), .. } | Problem::UnknownTopic { nearest: Some(name), .. } => {
            format!("did you mean `{name}`?")
        }
        Problem::UnknownFunction { name, .. } if name.contains('.') => "`help functions` lists the functions".into(),
        Problem::UnknownFunction { name, .. } => {
            format!("write `{name}*(...)` for a product, or define it with `{name}(...) := ...`")
        }
        Problem::UnknownTopic { .. } => "`help` alone gives an overview".into(),
        Problem::UnknownConvention(_) => {
            format!("the conventions are: {}", Convention::ALL.map(Convention::name).join(", "))
        }
        Problem::UnknownDemo(_) => format!("the demos are: {}", DEMOS.map(|demo| demo.name).join(", ")),
        Problem::NotOurs(_) | Problem::NothingToSave(_) | Problem::NotOurPicture(_) => {
            "choose another name, or delete that file first".into()
        }
        Problem::TooManyAxes(_) => {
            "give the others values with subs(...); a region may have two variables that are assumed real".into()
        }
        Problem::ArgumentCount { usage, .. } | Problem::NotCalled { usage, .. } => format!("write {usage}"),
        Problem::NotIndexed(_) => "log, root, asin, acos, atan, asinh, acosh and atanh have them".into(),
        Problem::NotExplainable(_) => "`explain` takes an expression, an identity or a command that computes".into(),
        Problem::NotAnExpression => "a condition goes after `assume` or `where`; `==` tests an identity".into(),
        Problem::NotACondition => "a condition is such as `x > 0`, `abs(z) < 1` or `n integer`".into(),
        Problem::NotConstant(name) => format!("give it a value with subs(E, {name} = V)"),
        Problem::Assumed(name) | Problem::Defined(name) | Problem::Unsavable(name) => {
            format!("`forget {name}` frees the name")
        }
        Problem::Contradiction(_) => "`forget NAME` drops the assumptions on a name".into(),
        Problem::Undefined(Operation::Power) => "0^a needs a = 0 or re(a) > 0".into(),
        Problem::Undefined(Operation::Call(function)) => {
            let parameters: Vec<Expr> = function.parameters().iter().map(|&name| Expr::variable(name)).collect();
            format!("{} needs {}", function.call(parameters.clone()), function.domain(&parameters))
        }
        Problem::Stopped(stop) => how_to_raise(*stop)?.into(),
        Problem::Internal(_) => "this is a fault in branchwise; definitions and assumptions are as they were".into(),
        _ => return None,
    })
}

impl fmt::Display for Operation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Division => write!(out, "division by zero"),
            Self::Command => write!(out, "this result is not valid here"),
            Self::Pieces => write!(out, "no piece with a value applies here"),
            Self::Power => write!(out, "this power of zero is undefined"),
            Self::Restriction => write!(out, "the condition after `defined where` is not met"),
            Self::Call(function) => write!(out, "`{}` is undefined here", function.name()),
        }
    }
}

impl Display for Wanted {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Direction => "a direction that is not zero",
            Self::ImageFile => "a file whose name ends in .png or .svg",
            Self::Seconds => "a number of seconds above 0 and below 1e19",
            Self::Path => "a path: `circle(c, r)`, `arc(c, r, s, t)`, `polygon(a, b, c, ...)` or `path(a, b, ...)`",
            Self::SeriesOrder => "a rational number from -1000 to 1000",
            Self::Substitution => "a variable and its value, as in `z = 1`",
            Self::DerivativeOrder => "a whole number from 1 to 1000",
            Self::Identity => "an identity, as in `assert LEFT == RIGHT`",
            Self::Bounds => "both bounds or neither, as in `integrate(E, x, a, b)`",
            Self::Form => "one of the forms log, exp, sin, atan, K and parts",
            Self::Plot => "`plot(...)` before `to`; only a picture goes to a file",
            Self::Ruling => "the word `rect` or `polar`, for the kind of grid",
            Self::Fixed => "something that does not depend on the variable",
            Self::Variable => "the name of a variable",
            Self::NoList => {
                "an expression; a list in square brackets is for `solve([...], [...])`, and `(` and `)` group"
            }
            Self::Unknowns => "a list of unknowns, as in `solve([x + y = 3, x - y = 1], [x, y])`",
            Self::Angles => "a range of angles of one full turn, as in `0 <= arg < 2*pi`",
            Self::Continued => "the word `continued`, for the integral of the continued function",
            Self::OneRoot => "the digits of one zero of a function of that variable alone, to four decimals or more",
        })
    }
}

impl Display for Cause {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Reading(error) if error.kind() == io::ErrorKind::NotFound => write!(out, "there is no such file"),
            Self::Reading(error) if error.kind() == io::ErrorKind::IsADirectory => write!(out, "it is a folder"),
            Self::Reading(error) => write!(out, "{error}"),
            Self::Writing(error) if error.kind() == io::ErrorKind::NotFound => write!(out, "there is no such folder"),
            Self::Writing(error) => write!(out, "{}", error.kind()),
            Self::NotPlain => write!(out, "it is not a plain file"),
            Self::NotText => write!(out, "it is not text"),
            Self::ReadOnly => write!(out, "it is read-only"),
            Self::TooLarge { megabytes } => write!(out, "it is larger than {megabytes} MB"),
            Self::LongLine { line, megabytes } => write!(out, "line {line} is longer than {megabytes} MB"),
        }
    }
}

impl Display for Breakdown {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::ThreadLost => write!(out, "the working thread has gone"),
            Self::NoThread(error) => write!(out, "cannot start a thread: {error}"),
            Self::Flint => write!(out, "FLINT could not go on"),
            Self::Panic(message) => write!(out, "{message}"),
        }
    }
}
