//! Random expressions, as text. Their branch points are mostly among the points at which they are checked.

use fastrand::Rng;

pub const MULTIVALUED: &str = "sqrt sqrt sqrt sqrt log log log log asin acos atan asinh acosh atanh acot asec acsc \
    acoth asech acsch";
pub const SINGLE_VALUED: &str = "exp exp exp sin cos tan cot sec csc sinh cosh tanh coth sech csch";
pub const NOT_ANALYTIC: &str = "re im abs arg conj sign csgn K";

const ALGEBRAIC: &str = "z z z z z -z 1/z z^2 z^2 z^3 i*z 2*z z+1 z-1 1-z z+i z-2 1-z^2 z^2+1 z^2-1 1+1/z \
    (z-1)/(z+1) (1+z)/(1-z) (z-i)/(z+i) z*(z-1) z+1/z 1/z^2";

/// One of some words.
pub fn pick<'a>(random: &mut Rng, words: &'a str) -> &'a str {
    random.choice(words.split_whitespace().collect::<Vec<_>>()).unwrap()
}

/// A rational function of one variable, in brackets.
pub fn rational(random: &mut Rng, variable: &str) -> String {
    format!("({})", pick(random, ALGEBRAIC).replace('z', variable))
}

/// A rational function, or now and then a function of one.
pub fn operand(random: &mut Rng, variable: &str) -> String {
    let inner = rational(random, variable);
    match random.u8(..12) {
        0 => format!("sqrt{inner}"),
        1 => format!("{}({variable})", pick(random, "exp exp conj log")),
        _ => inner,
    }
}

/// Calls of `functions`, powers and arithmetic, `depth` deep above the leaves.
pub fn nested(random: &mut Rng, depth: u32, functions: &str, leaf: &impl Fn(&mut Rng) -> String) -> String {
    if depth == 0 {
        return leaf(random);
    }
    let first = nested(random, depth - 1, functions, leaf);
    match random.u8(..10) {
        0 => format!("({first})^({})", pick(random, "2 -1 1/2 -1/2 1/3 3/2")),
        1..=3 if depth > 1 => {
            format!("({first} {} {})", pick(random, "+ - * * /"), nested(random, depth - 1, functions, leaf))
        }
        _ => format!("{}({first})", pick(random, functions)),
    }
}

/// A condition on `z` that some of the points meet; most often `true`.
pub fn assumption(random: &mut Rng) -> &'static str {
    let conditions = ["z real", "z > 0", "z < 0", "-1 < z < 1", "re(z) > 0", "im(z) >= 0", "abs(z) < 1", "z integer"];
    conditions.get(random.usize(..4 * conditions.len())).unwrap_or(&"true")
}
