//! The texts of `help`, and the demos that are built into the program.

use std::time::Duration;

use super::answer::Help;
use super::examples::{example, jumps};
use super::problem::{Checked, Problem};
use super::scope::{Change, Scope};
use super::statement::execute;
use super::vocabulary;
use super::vocabulary::{Calculus, Callable, Transformation};
use crate::base::Budget;
use crate::expr::Function;
use crate::syntax::{Convention, Word};

pub(super) struct Demo {
    pub name: &'static str,
    about: &'static str,
    pub text: &'static str,
}

static DEMOS: [Demo; 5] = [
    Demo {
        name: "aslaksen",
        about: "Aslaksen's eight tests of a computer algebra system, and three paradoxes",
        text: include_str!("../../examples/aslaksen.bw"),
    },
    Demo {
        name: "beaumont",
        about: "Beaumont et al. on adherence, and on the sheets that a logarithm reaches",
        text: include_str!("../../examples/beaumont.bw"),
    },
    Demo {
        name: "corless",
        about: "Corless et al. on unwinding numbers, and on the definitions of the inverse functions",
        text: include_str!("../../examples/corless.bw"),
    },
    Demo {
        name: "gaonkar",
        about: "Gaonkar and Chidambaram on derivatives, and on poles, branch points and cluster points",
        text: include_str!("../../examples/gaonkar.bw"),
    },
    Demo {
        name: "jeffrey",
        about: "Jeffrey on the numbered branches of the inverse functions",
        text: include_str!("../../examples/jeffrey.bw"),
    },
];

const OVERVIEW: &str = r#"Variables are complex, and each answer is true on the branch cuts too.

  sqrt(z^2)                  simplify, and list the cases
  log(z^2) == 2*log(z)       say exactly where an identity holds; also assert
  expand(log(z*w))           another form; also combine, factor and rewrite
  explain log(exp(z))        show the steps
  sqrt(x^2) where x < 0      assume for one statement; also assume and forget
  f(z) := log(1/z)           define a function or a value; also subs and ans
  numeric(asin(2), 30)       certified digits
  cuts(acosh(z), z)          where it jumps; also sheets and singularities
  solve(sin(z) = 2, z)       all solutions; also zeros
  diff(asin(z), z)           a derivative; also series, limit and residue
  integrate(1/(x^2 + 1), x)  an integral; also contour
  plot(acosh(z))             draw a function, a region or real curves
  latex(sqrt(z^2))           the answer as LaTeX
  convention maple           take acot and its kin as another system does
  save "file.bw"             keep definitions and assumptions; also load
  demo aslaksen              run a worked example; demo alone lists them
  timeout 60                 allow each statement more seconds
  quit                       leave, as Ctrl-D does; Ctrl-C stops a computation

For more, type help functions, help conditions, or help with any name above."#;

/// A topic, how it is written, and what it does.
#[rustfmt::skip]
const TOPICS: &[(&str, &str, &str)] = &[
    ("==", "LEFT == RIGHT", "says exactly where the two sides are equal, and how they differ elsewhere"),
    (":=", "name := EXPR or f(z) := EXPR", "defines a value or a function; `forget name` drops it"),
    ("where", "STATEMENT where COND", "assumes the condition for this statement alone"),
    ("assume", "assume COND", "keeps an assumption for later statements; see `help conditions`"),
    ("forget", "forget or forget NAME", "drops all assumptions, or one name's assumptions or definition"),
    ("assumptions", "assumptions", "lists the assumptions in force"),
    ("assert", "assert LEFT == RIGHT", "fails unless the identity is proved wherever it is defined"),
    ("explain", "explain EXPR or explain LEFT == RIGHT", "answers, and shows each rule that was used, with its formula"),
    ("convention", "convention or convention NAME",
        "shows or sets what acot, acoth and atan mean: dlmf, corless, maple or derive. maple.acot(z) names one at any time"),
    ("ans", "ans", "the last result; after `numeric`, the exact constant"),
    ("load", "load \"FILE\"", "runs a script; inside a script, the path starts from that script's folder"),
    ("save", "save \"FILE\"",
        "writes the definitions, assumptions and convention as a script for load; it replaces only what it wrote itself"),
    ("demo", "demo or demo NAME", "lists the worked examples, or runs one apart from your definitions"),
    ("help", "help or help TOPIC", "explains a statement, a command or a function"),
    ("timeout", "timeout or timeout SECONDS", "shows or sets the time, and so the work, that a statement may take"),
    ("quit", "quit", "leaves the prompt, or ends the script"),
    ("i", "i", "the imaginary unit, sqrt(-1)"),
    ("pi", "pi", "arg(-1), half a turn"),
    ("e", "e", "exp(1); e^z is exp(z)"),
    ("conditions", "x > 0, -pi < im(z) <= pi, z != 1, x real, n integer, n even, n odd, x positive, x negative",
        "join them with not, and, or. An order holds only between real values, so z < -1 says that z is real"),
];

pub(super) fn on(topic: Option<Word<'_>>, convention: Convention, budget: &Budget) -> Checked<Help> {
    let Some(Word { text: topic, span }) = topic else { return Ok(String::from(OVERVIEW).into()) };
    if topic == "functions" {
        return Ok(functions().into());
    }
    if let Some((_, usage, about)) = TOPICS.iter().find(|(name, ..)| *name == topic) {
        return Ok(format!("{usage}\n  {about}").into());
    }
    match vocabulary::callable(topic, convention) {
        Some(callable @ (Callable::Function(_) | Callable::Sqrt | Callable::Root)) => {
            function_entry(topic, callable, convention, budget)
        }
        Some(command) => Ok(format!("{}\n  {}", command.usage(), about(command)).into()),
        None => {
            let topics = TOPICS.iter().map(|&(name, ..)| name).chain(["functions"]).chain(vocabulary::callable_names());
            let nearest = vocabulary::nearest(topic, topics).map(|name| format!("did you mean `{name}`?"));
            let suggestion = nearest.unwrap_or_else(|| "`help` alone gives an overview".into());
            Err(Problem::Unknown { kind: "topic", name: topic.into(), suggestion }.at(span))
        }
    }
}

fn about(callable: Callable) -> &'static str {
    match callable {
        Callable::Function(function) => function.help(),
        Callable::Sqrt => "z^(1/2); cut z < 0, closed above",
        Callable::Root => "z^(1/n); cut z < 0, closed above",
        Callable::Transform(Transformation::Simplify) => {
            "the same as E alone; inside an expression it stands for the result"
        }
        Callable::Transform(Transformation::Expand) => {
            "E multiplied out, with functions of sums and products split and the exact corrections added"
        }
        Callable::Transform(Transformation::Combine) => {
            "E with like functions and fractions joined, and the exact corrections added"
        }
        Callable::Transform(Transformation::Factor) => {
            "E in factors over the rationals, with each function as an unknown"
        }
        Callable::Transform(Transformation::Rewrite) => {
            "E in terms of log, exp, sin (and cos), atan, K, or parts (re and im)"
        }
        Callable::Subs => "E with V put for z; further pairs are put in at the same time",
        Callable::Numeric => "certified digits of a constant: 20, or as many as are asked up to 10000",
        Callable::Cuts => "the points where E is defined and jumps, with each jump and its closed side",
        Callable::Sheets => "the regions of the z plane, with the Riemann index of each multivalued part",
        Callable::Calculus(Calculus::Diff) => "the derivative, and where it exists",
        Callable::Calculus(Calculus::Series) => "the terms with exponents below n, true from every side of a",
        Callable::Calculus(Calculus::Residue) => "the residue at a point or at infinity",
        Callable::Calculus(Calculus::Limit) => "the limit from all sides, or along a + t*d as t falls to 0",
        Callable::Calculus(Calculus::Integrate) => "along the real axis; an antiderivative is continuous wherever E is",
        Callable::Calculus(Calculus::Contour) => {
            "the integral along circle(c, r), polygon(a, b, c, ...) or path(a, b, ...)"
        }
        Callable::Solve => "all solutions, for principal branches",
        Callable::Singularities => "removable points, poles, and essential, branch and cluster points",
        Callable::RootOf => "the zero of E that has these digits",
        Callable::Plot => {
            "a function with its cuts, a region, or real curves; `where` sets the window,\n  and to \"FILE.png\" or .svg writes a file"
        }
        Callable::Latex => "the answer to an expression, an identity or a command, as LaTeX; see also --format",
    }
}

/// A function's definition, its cuts with their closed sides, its other branches, and an example with its answer.
fn function_entry(topic: &str, callable: Callable, convention: Convention, budget: &Budget) -> Checked<Help> {
    let (name, otherwise) = match callable {
        Callable::Function(function) => (convention.respell(function.name()), jumps(function)),
        _ => (topic.to_lowercase(), "none"),
    };
    let (definition, cuts) = match about(callable).split_once("; cut") {
        Some((definition, cuts)) => (definition, cuts.trim_start_matches('s').trim_start()),
        None => (about(callable), otherwise),
    };
    let mut text =
        convention.respell(&format!("{}\n  definition  {definition}\n  cuts        {cuts}", callable.usage()));
    if let Some(branch) = vocabulary::function(topic, true, convention) {
        let branches = format!("{} = {}", Callable::Function(branch).usage(), branch.help());
        text += &format!("\n  branches    {}", convention.respell(&branches));
    }
    let Some(example) = example(&name) else { return Ok(text.into()) };
    let mut scope = Scope::default();
    scope.apply(Change::Adopt(convention));
    let (answer, _) = execute(&example, &scope, Duration::ZERO, budget).map_err(|fault| *fault.problem)?;
    Ok(Help { text, example: Some((example, Box::new(answer))) })
}

/// The words of the language that are not called.
pub(super) fn words() -> impl Iterator<Item = &'static str> {
    let others = [
        "and",
        "or",
        "not",
        "real",
        "integer",
        "even",
        "odd",
        "positive",
        "negative",
        "infinity",
        "functions",
        "circle",
        "polygon",
        "path",
    ];
    let topics = TOPICS.iter().map(|&(name, ..)| name).filter(|name| name.starts_with(char::is_alphabetic));
    topics.chain(others).chain(DEMOS.iter().map(|demo| demo.name)).chain(Convention::ALL.map(Convention::name))
}

fn functions() -> String {
    let name = |function: Function| format!("{}{}", function.name(), if function.is_indexed() { "[k]" } else { "" });
    let mut names: Vec<String> = Function::all().filter(|function| !function.is_variant()).map(name).collect();
    names.splice(2..2, ["sqrt".into(), "root".into()]);
    let row =
        |names: &[String]| names.iter().map(|name| format!("  {name:8}")).collect::<String>().trim_end().to_owned();
    let rows: Vec<String> = names.chunks(7).map(row).collect();
    format!("The functions; help NAME gives a definition, with its cuts.\n{}", rows.join("\n"))
}

/// How to write the statement that `text` seems to be, by its first word.
pub(super) fn usage_of_statement(text: &str) -> Option<String> {
    let first = text.split_whitespace().next()?;
    let (_, usage, _) =
        TOPICS.iter().find(|(name, usage, _)| *name == first && usage.starts_with(&format!("{first} ")))?;
    Some(format!("write {usage}"))
}

pub(super) fn demos() -> String {
    DEMOS.iter().map(|demo| format!("demo {}\n  {}", demo.name, demo.about)).collect::<Vec<_>>().join("\n")
}

pub(super) fn demo(name: Word<'_>) -> Checked<&'static Demo> {
    DEMOS.iter().find(|demo| demo.name == name.text).ok_or_else(|| {
        let suggestion =
            format!("the demos are: {}", DEMOS.iter().map(|demo| demo.name).collect::<Vec<_>>().join(", "));
        Problem::Unknown { kind: "demo", name: name.text.into(), suggestion }.at(name.span)
    })
}
