//! Sums. A finite one is written out. The partial sums of one that goes on are extrapolated, twice.

use num_complex::Complex64;
use rug::Integer;

use super::integral::settings;
use super::search::{finds, is_modest};
use crate::expr::{Condition, Expr, Name, abs, int};
use crate::numeric::fast::{Program, Values};
use crate::outcome::End;
use crate::regions::Context;

/// The numbers of terms in the partial sums. Each is even, and twice the last.
const COUNTS: [i64; 4] = [12, 24, 48, 96];
/// The two extrapolations must be this many times nearer to one another than to what is claimed.
const MARGIN: i64 = 32;

/// Aitken's extrapolation of three partial sums. It is all but exact for a tail that falls as a power.
fn extrapolated(sums: &[Expr]) -> Expr {
    let (earlier, later) = (&sums[1] - &sums[0], &sums[2] - &sums[1]);
    &sums[2] + later.pow(2) / (earlier - later)
}

/// Whether floats find the later terms shrinking, and their sum away from the value.
fn is_suspect(term: &Expr, name: &Name, start: &Expr, value: &Expr) -> bool {
    let (mut program, mut values) = (Program::new(std::slice::from_ref(name)), Values::default());
    let (slot, start) = (program.add(term), Program::constant(start));
    let mut at = |step: i64| {
        program.run(&[start + step as f64], 0.0, &mut values);
        values.get(slot)
    };
    let terms = Vec::from_iter((0..COUNTS[3]).map(&mut at));
    let [.., middle, last] = COUNTS.map(|count| terms[count as usize - 1].norm() + terms[count as usize - 2].norm());
    let [_, first, second, third] = COUNTS.map(|count| terms[..count as usize].iter().sum::<Complex64>());
    let limit = third
        + Some((third - second).powi(2) / (2.0 * second - first - third))
            .filter(|rest| rest.is_finite())
            .unwrap_or_default();
    last <= middle / 1.5 && (limit - Program::constant(value)).norm() > 1e-3 * limit.norm()
}

fn tends_elsewhere(sums: &[Expr; 4], value: &Expr) -> Condition {
    let (rough, fine) = (extrapolated(&sums[..3]), extrapolated(&sums[1..]));
    Condition::any([
        (abs(&sums[3] - &sums[2]) * int(MARGIN).pow(4)).below(abs(&sums[3] - value)),
        (abs(rough - &fine) * MARGIN).below(abs(fine - value)),
    ])
}

/// The claim that a sum from a start has a value.
pub fn sum(expr: &Expr, name: &Name, [from, to]: [&End; 2], value: &Expr, context: &Context) -> bool {
    let End::At(start) = from else { return false };
    settings(&Vec::from_iter([expr, start, value].into_iter().chain(to.point())), name, context).iter().any(|point| {
        let (term, start, value) = (expr.substitute(point), start.substitute(point), value.substitute(point));
        let first = |count: i64| Expr::sum((0..count).map(|step| term.at(name, &(&start + step))));
        let falsity = match to.point() {
            Some(end) => (end.substitute(point) - &start + 1)
                .as_integer()
                .and_then(Integer::to_i64)
                .filter(|count| *count <= COUNTS[3])
                .map(|count| first(count).differs_from(value)),
            None => (is_modest(expr) && is_suspect(&term, name, &start, &value))
                .then(|| tends_elsewhere(&COUNTS.map(first), &value)),
        };
        falsity.is_some_and(|falsity| finds(&Context::new(Condition::TRUE, &context.budget), &falsity))
    })
}
