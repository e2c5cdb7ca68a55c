//! Where answers are checked: at branch points, on the usual cuts, just beside them, and at large.

use fastrand::Rng;
use rug::Complex;

use super::expressions::pick;
use crate::oracle::{Point, Term};

const ALWAYS: &str = "0 1 -1 i -i 2 -2 1/2 -1/2 2*i -2*i i/2 -i/2 3 -7/2";
const ON_CURVES: &str = "1+i 1-i -1+i -1-i 3/5+4*i/5 -3/5+4*i/5 -4/5-3*i/5 5/13-12*i/13 1/2+i 1/2-2*i 1+2*i -2-i \
    2*exp(i*pi/3) exp(-i*pi/3) exp(2*i*pi/3)/2 3*exp(-2*i*pi/3) 2*exp(i*pi/6) sqrt(2) -sqrt(2) 1/sqrt(2) 5/4+3*i/4";
const ON_STRIP_EDGES: &str = "pi*i -pi*i 1+pi*i -1-pi*i 2*pi*i 1/2+3*pi*i pi*i/2 1-pi*i/2 pi -pi pi/2 -pi/2 \
    pi/2+i pi/2-i -pi/2+i pi+i pi-2*i 3*pi/2+i";

/// A constant that is likely to lie on a cut, or beside one.
pub fn constant(random: &mut Rng) -> String {
    match random.u8(..7) {
        0 => pick(random, ALWAYS).into(),
        1 | 2 => pick(random, ON_CURVES).into(),
        3 => pick(random, ON_STRIP_EDGES).into(),
        4 => format!("{} + ({})/1000", pick(random, ALWAYS), pick(random, "1+i 1-i -1+i -1-i")),
        5 => format!("{}/17 + {}*i/19", random.i32(-40..40), random.i32(-40..40)),
        _ => format!("{}/7 + {}*i/11", random.i32(-80..80), random.i32(-120..120)),
    }
}

/// Eight directions: the four along the axes, and then four between them.
pub const SIDES: [(i32, i32); 8] = [(1, 0), (0, 1), (-1, 0), (0, -1), (2, 1), (-1, 2), (-2, -1), (1, -2)];

/// A step of about 2^-`bits` to one side.
pub fn step(side: (i32, i32), bits: u32) -> Complex {
    Complex::with_val(64, side) >> bits
}

/// The point a step away from a centre, which may be `infinity`.
pub fn near(centre: &str, (x, y): (i32, i32), bits: u32) -> Point {
    let z = match centre {
        "infinity" => format!("({x} + {y}*i)*2^{bits}"),
        _ => format!("{centre} + ({x} + {y}*i)/2^{bits}"),
    };
    Point::default().with("z", &z).unwrap()
}

/// Points with values for `z` and `w` that meet the assumption.
pub fn meeting(random: &mut Rng, assumption: &str) -> Vec<Point> {
    let mut values: Vec<String> = ALWAYS.split_whitespace().map(String::from).collect();
    values.extend(std::iter::repeat_with(|| constant(random)).take(30));
    let assumption = Term::read(assumption);
    let points = values.iter().map(|z| {
        let w = if random.bool() { pick(random, ALWAYS).into() } else { constant(random) };
        Point::default().with("z", z).unwrap().with("w", &w).unwrap()
    });
    points.filter(|point| assumption.truth(point) == Ok(true)).collect()
}
