//! What other systems call our functions, and what they need a variable to be called.

use super::Language;
use crate::expr::Function::{self, *};

/// The names in SymPy, Maxima and Mathematica. An empty one means that the system's function has other values.
#[rustfmt::skip]
const FUNCTIONS: [(Function, [&str; 3]); 52] = [
    (Exp, ["exp", "exp", "Exp"]), (Log, ["log", "log", "Log"]),
    (Sin, ["sin", "sin", "Sin"]), (Cos, ["cos", "cos", "Cos"]), (Tan, ["tan", "tan", "Tan"]),
    (Cot, ["cot", "cot", "Cot"]), (Sec, ["sec", "sec", "Sec"]), (Csc, ["csc", "csc", "Csc"]),
    (Sinh, ["sinh", "sinh", "Sinh"]), (Cosh, ["cosh", "cosh", "Cosh"]), (Tanh, ["tanh", "tanh", "Tanh"]),
    (Coth, ["coth", "coth", "Coth"]), (Sech, ["sech", "sech", "Sech"]), (Csch, ["csch", "csch", "Csch"]),
    (Asin, ["asin", "asin", "ArcSin"]), (Acos, ["acos", "acos", "ArcCos"]), (Atan, ["atan", "atan", "ArcTan"]),
    (Acot, ["acot", "acot", "ArcCot"]), (Asec, ["asec", "asec", "ArcSec"]), (Acsc, ["acsc", "acsc", "ArcCsc"]),
    (Asinh, ["asinh", "asinh", "ArcSinh"]), (Acosh, ["acosh", "acosh", "ArcCosh"]),
    (Atanh, ["atanh", "atanh", "ArcTanh"]), (Acoth, ["acoth", "", "ArcCoth"]),
    (Asech, ["asech", "", "ArcSech"]), (Acsch, ["acsch", "acsch", "ArcCsch"]),
    (Re, ["re", "realpart", "Re"]), (Im, ["im", "imagpart", "Im"]), (Abs, ["Abs", "cabs", "Abs"]),
    (Arg, ["arg", "", "Arg"]), (Conj, ["conjugate", "conjugate", "Conjugate"]), (Sign, ["sign", "", "Sign"]),
    (Floor, ["floor", "", "Floor"]), (Ceil, ["ceiling", "", "Ceiling"]), (Mod, ["", "", "Mod"]),
    (Atan2, ["atan2", "atan2", "ArcTan"]), (Surd, ["", "", "Surd"]),
    (LambertW, ["LambertW", "lambert_w", "ProductLog"]), (LambertWBranch, ["LambertW", "generalized_lambert_w", "ProductLog"]),
    (Polylog, ["polylog", "li", "PolyLog"]), (Gamma, ["gamma", "gamma", "Gamma"]),
    (LogGamma, ["loggamma", "log_gamma", "LogGamma"]), (Digamma, ["digamma", "psi[0]", "PolyGamma"]),
    (Polygamma, ["polygamma", "psi", "PolyGamma"]), (Zeta, ["zeta", "zeta", "Zeta"]),
    (Stieltjes, ["stieltjes", "", "StieltjesGamma"]), (Erf, ["erf", "erf", "Erf"]), (Erfc, ["erfc", "erfc", "Erfc"]),
    (Erfi, ["erfi", "erfi", "Erfi"]), (Ei, ["Ei", "expintegral_ei", "ExpIntegralEi"]),
    (Si, ["Si", "expintegral_si", "SinIntegral"]), (Ci, ["Ci", "expintegral_ci", "CosIntegral"]),
];

#[rustfmt::skip]
const GREEK: [&str; 33] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu", "nu", "xi",
    "rho", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
    "Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Upsilon", "Phi", "Psi", "Omega",
];

#[rustfmt::skip]
const LATEX_OPERATORS: [&str; 15] =
    ["exp", "log", "sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "coth", "arg", "min", "max"];

#[rustfmt::skip]
const MAXIMA_WORDS: [&str; 16] = [
    "do", "else", "elseif", "for", "from", "if", "next", "step", "then", "thru", "unless", "while", "inf", "minf",
    "und", "ind",
];

pub(super) fn function(function: Function, language: Language) -> Option<&'static str> {
    let (_, [sympy, maxima, mathematica]) = FUNCTIONS.iter().find(|(known, _)| *known == function)?;
    Some(language.pick(["", sympy, maxima, mathematica])).filter(|name| !name.is_empty())
}

/// The sign, the floor and the ceiling of a real number.
pub(super) fn of_reals(language: Language) -> [&'static str; 3] {
    match language {
        Language::Maxima => ["signum", "floor", "ceiling"],
        Language::Mathematica => ["Sign", "Floor", "Ceiling"],
        Language::Latex | Language::Sympy => ["sign", "floor", "ceiling"],
    }
}

/// A function's name in LaTeX.
pub(super) fn operator(name: &str) -> String {
    match name {
        "K" => "\\mathcal{K}".into(),
        "gamma" => "\\Gamma".into(),
        "loggamma" => "\\log\\Gamma".into(),
        "digamma" => "\\psi".into(),
        "zeta" => "\\zeta".into(),
        "lambertw" => "W".into(),
        "polylog" => "\\operatorname{Li}".into(),
        "ei" => "\\operatorname{Ei}".into(),
        "si" => "\\operatorname{Si}".into(),
        "ci" => "\\operatorname{Ci}".into(),
        "ein" => "\\operatorname{Ein}".into(),
        "re" => "\\operatorname{Re}".into(),
        "im" => "\\operatorname{Im}".into(),
        _ if LATEX_OPERATORS.contains(&name) => format!("\\{name}"),
        _ => format!("\\operatorname{{{}}}", name.replace('_', "\\_")),
    }
}

/// A name that Python lets us assign to, and that hides nothing of SymPy's.
pub(super) fn python_identifier(name: &str) -> String {
    if variable(name, Language::Sympy) == name { name.into() } else { format!("{name}_") }
}

/// A name that the other system takes for a variable, and for no other variable of ours.
pub(super) fn variable(name: &str, language: Language) -> String {
    let (stem, digits) = name.split_at(name.trim_end_matches(|last: char| last.is_ascii_digit()).len());
    let is_capital = name.starts_with(char::is_uppercase);
    match language {
        Language::Latex => {
            let letters = match stem {
                _ if stem.len() == 1 => stem.into(),
                _ if GREEK.contains(&stem) => format!("\\{stem}"),
                _ => format!("\\mathit{{{}}}", stem.replace('_', "\\_")),
            };
            if digits.is_empty() { letters } else { format!("{letters}_{{{digits}}}") }
        }
        Language::Sympy if stem.len() > 1 || is_capital => format!("Symbol('{name}')"),
        Language::Maxima if MAXIMA_WORDS.contains(&name) => format!("%{name}"),
        Language::Mathematica if is_capital => format!("${}", name.replace('_', "$")),
        Language::Mathematica => name.replace('_', "$"),
        Language::Sympy | Language::Maxima => name.into(),
    }
}
