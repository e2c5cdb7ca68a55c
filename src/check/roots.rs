//! Zeros that are missing from a list. Floats find one by the secant method, and Krawczyk's test proves it.

use num_complex::Complex64;

use super::search::is_on;
use crate::base::{Effort, Stop, Truth};
use crate::calculus::derivative;
use crate::expr::{Condition, Expr, Name};
use crate::kernel::Ball;
use crate::numeric::{Evaluator, Holomorphic, Program, Values};
use crate::regions::Context;

const STARTS: [(f64, f64); 6] = [(0.7, 0.3), (-0.6, -0.9), (2.6, -0.2), (-2.2, 0.4), (0.2, 1.9), (-0.3, -2.4)];
/// The secant method reaches a simple zero in fewer steps than this, and a multiple one in more.
const MOST_STEPS: usize = 20;
const TOLERANCE: f64 = 1e-9;
const BITS: u32 = 64;

fn secant(mut function: impl FnMut(Complex64) -> Complex64, start: Complex64) -> Option<Complex64> {
    let (mut last, mut point) = ((start, function(start)), start + 0.01);
    for _ in 0..MOST_STEPS {
        let value = function(point);
        let step = Some(value * (point - last.0) / (value - last.1)).filter(|step| step.norm() < 1.0 / TOLERANCE)?;
        (last, point) = ((point, value), point - step);
        if step.norm() < TOLERANCE {
            return Some(point);
        }
    }
    None
}

/// Whether a function with no parameter is proved to have a simple zero at which a condition holds.
pub fn has_zero_where(function: &Expr, name: &Name, wanted: &Condition, context: &Context) -> bool {
    if !is_on()
        || *wanted == Condition::FALSE
        || (&function.variables() | &wanted.variables()).iter().any(|own| own != name)
    {
        return false;
    }
    let [mut height, mut test] = [(); 2].map(|()| Program::new(std::slice::from_ref(name)));
    let (slot, predicate, mut values, budget) =
        (height.add(function), test.test(wanted), Values::default(), context.budget.share(Effort::Polish));
    let confirm = |point: Complex64| {
        let slope = derivative(function, name, false).ok_or(Stop::Undecided)?;
        let zero = Holomorphic { function, slope: &slope, variable: name, budget: &budget }
            .zero_near(&Ball::float(point, BITS), BITS)?;
        Evaluator::on_ball(name, &zero.ok_or(Stop::Undecided)?, false, &budget).holds(wanted)
    };
    STARTS.iter().any(|&(x, y)| {
        let at = |point| {
            height.run(&[point], 0.0, &mut values);
            values.get(slot)
        };
        secant(at, Complex64::new(x, y)).is_some_and(|point| {
            test.run(&[point], TOLERANCE, &mut values);
            values.pass(&predicate) && confirm(point).is_ok_and(Truth::is_true)
        })
    })
}
