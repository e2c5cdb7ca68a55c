//! Random expressions, as text. Their branch points are mostly among the points at which they are checked.

use fastrand::Rng;

pub const MULTIVALUED: &str = "sqrt sqrt sqrt sqrt log log log log asin acos atan asinh acosh atanh acot asec acsc \
    acoth asech acsch";
pub const INDEXED: &str = "log[1] log[-1] asin[1] acos[-1] atan[2] asinh[1] acosh[1] acosh[-2] atanh[-1]";
pub const SINGLE_VALUED: &str = "exp exp exp sin cos tan cot sec csc sinh cosh tanh coth sech csch";
pub const NOT_ANALYTIC: &str = "re im abs arg conj sign csgn K";

const ALGEBRAIC: &str = "z z z z z -z 1/z z^2 z^2 z^3 i*z 2*z z+1 z-1 1-z z+i z-2 1-z^2 z^2+1 z^2-1 1+1/z \
    (z-1)/(z+1) (1+z)/(1-z) (z-i)/(z+i) z*(z-1) z+1/z 1/z^2";
/// Numbers that are likely to recur as a base, a coefficient and a factor of a radicand.
pub const BASES: &str = "2 2 3 3 4 6 8 (1/2) (2/3) (-1) (-2) (-3) (-8) i";
pub const EXPONENTS: &str = "2 3 (-2) (1/2) (1/3) (-1/2) (3/2) (2/3)";
/// Branch points and points on cuts, some of which show that only when they are worked out.
const SPECIAL: &str = "0 1 -1 i -i 2 -2 1/2 -1/2 2*i -2*i i/2 -3 pi*i -pi*i pi/2 exp(i*pi) (1+i)^2 (1+i)^4 \
    (1+sqrt(3)*i)^3 sqrt(-4) log(-1) 1-sqrt(2) sqrt(2)*sqrt(3)-sqrt(6) cos(pi/3) exp(2*pi*i/3) (-8)^(1/3)";

/// One of some words.
pub fn pick<'a>(random: &mut Rng, words: &'a str) -> &'a str {
    random.choice(words.split_whitespace().collect::<Vec<_>>()).unwrap()
}

/// A constant on a cut or at a branch point, in brackets.
pub fn special(random: &mut Rng) -> String {
    format!("({})", pick(random, SPECIAL))
}

/// A rational function of one variable, in brackets. Some are scaled or shifted.
pub fn rational(random: &mut Rng, variable: &str) -> String {
    let plain = pick(random, ALGEBRAIC).replace('z', variable);
    match random.u8(..10) {
        0 => format!("({}*({plain}))", pick(random, BASES)),
        1 => format!("({plain}+{})", pick(random, "1 (-1) 2 (-2) i (-i) (1/2)")),
        _ => format!("({plain})"),
    }
}

/// A function with cuts: most often a principal branch.
pub fn multivalued(random: &mut Rng) -> &'static str {
    let functions = if random.u8(..8) == 0 { INDEXED } else { MULTIVALUED };
    pick(random, functions)
}

/// A rational function, or now and then a function of one.
pub fn operand(random: &mut Rng, variable: &str) -> String {
    let inner = rational(random, variable);
    match random.u8(..16) {
        0 => format!("sqrt{inner}"),
        1 => format!("{}({variable})", pick(random, "exp exp conj log")),
        2 => format!("{}({variable})", multivalued(random)),
        3 => special(random),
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

/// A condition that some of the points meet; most often `true`.
pub fn assumption(random: &mut Rng) -> &'static str {
    let conditions = "z real; z > 0; z < 0; z <= 0; -1 < z < 1; z >= 1; z < -1; re(z) > 0; re(z) = 0; im(z) >= 0; \
        im(z) < 0; abs(z) < 1; abs(z) = 1; z integer; z real and w real; z > 0 and w < 0";
    conditions.split("; ").nth(random.usize(..56)).unwrap_or("true")
}
