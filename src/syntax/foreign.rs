//! The names that Mathematica, Maxima, Python and typeset mathematics have for ours.

use super::parse::{Pair, Rule};
use super::{Call, Node, Tree, Word};
use crate::expr::Function;

/// In the order of Unicode, which has two forms of sigma.
#[rustfmt::skip]
pub const GREEK: [&str; 25] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu", "nu", "xi",
    "omicron", "pi", "rho", "sigma", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
];

/// A name as it is printed: `π`, `%pi` and `np.pi` are all `pi`.
pub fn in_ascii(written: &str) -> &str {
    match written.split_once('.').map(|(_, name)| name) {
        Some("E") => "e",
        Some("inf" | "oo") => "infinity",
        Some(name) => name,
        None if written.is_ascii() => written.trim_start_matches('%'),
        None if written == "∞" => "infinity",
        None => {
            ('α'..='ω').zip(GREEK).find(|(letter, _)| written.starts_with(*letter)).map_or(written, |(_, name)| name)
        }
    }
}

/// Whether this is a call such as `Sqrt[z]`. With a round bracket right after it, `Log[k](z)` is a branch.
pub(super) fn is_mathematica(pair: &Pair<'_>) -> bool {
    let mut parts = pair.clone().into_inner();
    let (Rule::reference, Some(name), Some(square)) = (pair.as_rule(), parts.next(), parts.next()) else {
        return false;
    };
    let has_branches = || {
        let names = Function::all().filter(|function| function.is_indexed());
        names
            .flat_map(|function| function.aliases().iter().copied().chain([function.name()]))
            .any(|known| known.eq_ignore_ascii_case(name.as_str()))
    };
    let is_branch = |round: Pair<'_>| {
        round.as_span().start() == square.as_span().end() && square.clone().into_inner().len() == 1 && has_branches()
    };
    square.as_rule() == Rule::square
        && name.as_str().starts_with(char::is_uppercase)
        && !parts.next().is_some_and(is_branch)
}

/// Our name for a call in square brackets. `ArcTan[x, y]` and `Log[b, z]` have their arguments the other way round.
pub(super) fn from_mathematica<'a>(name: Word<'a>, arguments: &mut [Tree<'a>]) -> Word<'a> {
    let text = match (name.text, arguments.len()) {
        ("ArcTan", 2) => "atan2",
        ("Log", 2) => "log",
        _ => return name,
    };
    arguments.reverse();
    Word { text, ..name }
}

/// The call with our name for its function, or unchanged if we have none.
pub(super) fn translated(mut call: Call<'_>) -> Node<'_> {
    let name = call.name.text.to_ascii_lowercase();
    call.name.text = match (name.as_str(), call.arguments.len()) {
        ("conjugate", _) => "conj",
        ("ceiling", _) => "ceil",
        ("cabs" | "fabs" | "absolute", _) => "abs",
        ("carg" | "angle" | "phase", _) => "arg",
        ("realpart" | "real", _) => "re",
        ("imagpart" | "imag", _) => "im",
        ("signum", _) => "sign",
        ("log2" | "log10", 1) => {
            call.arguments.push(Tree { node: Node::Number(&call.name.text[3..]), span: call.name.span });
            "log"
        }
        ("pow" | "power", 2) if call.index.is_none() => {
            let [exponent, base] = [1, 0].map(|place| Box::new(call.arguments.remove(place)));
            return Node::Power(base, exponent);
        }
        _ => call.name.text,
    };
    Node::Call(call)
}
