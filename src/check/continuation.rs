//! Continuation. Floats follow each logarithm along the path in small steps, and balls compare the value at the end.

use num_complex::Complex64;
use rug::Rational;

use super::search::{is_confirmed, is_on};
use crate::branches::{Path, in_logarithms, parameter};
use crate::expr::{Condition, Expr, Function, Name, abs, exp, i, log};
use crate::numeric::{Evaluator, Program, Values};
use crate::regions::Context;

/// The steps on each arc. None may change a logarithm by more than this.
const STEPS: u32 = 96;
const LONGEST_STEP: f64 = 0.4;
const TOLERANCE: f64 = 1e-4;
const ROUGHEST_SUM: f64 = 0.05;

fn unknown(place: usize) -> Name {
    format!("#logarithm{place}").into()
}

/// With an unknown for each logarithm that varies. Their arguments are listed, inner ones first, each also as it was.
fn opened(expr: &Expr, name: &Name, arguments: &mut Vec<[Expr; 2]>) -> Expr {
    let (base, power) = expr.split_exponent();
    let argument = expr.argument_of(Function::Log).or(expr.is_root().then_some(&base));
    let Some(argument) = argument.filter(|argument| argument.depends_on(name)) else {
        return expr.with_operands(expr.operands().map(|operand| opened(operand, name, arguments)).collect());
    };
    let inner = opened(argument, name, arguments);
    arguments.push([inner, argument.clone()]);
    let logarithm = Expr::variable(unknown(arguments.len() - 1));
    if expr.is_root() { exp(opened(&power, name, arguments) * logarithm) } else { logarithm }
}

/// The points of each arc, with the values there. None if a step is too long, or another kind of function has a cut.
fn followed(expr: &Expr, name: &Name, path: &Path, context: &Context) -> Option<Vec<Vec<[Complex64; 2]>>> {
    let (mut arguments, arcs) = (Vec::new(), path.arcs());
    let whole = opened(&in_logarithms(expr, name), name, &mut arguments);
    if whole.contains(|part| part.is_branch() && part.has_variables()) {
        return None;
    }
    let mut program =
        Program::new(&Vec::from_iter([name.clone()].into_iter().chain((0..arguments.len()).map(unknown))));
    let (slots, result) = (Vec::from_iter(arguments.iter().map(|[inner, _]| program.add(inner))), program.add(&whole));
    let (start, evaluator) =
        (arcs.first()?.place.at(&parameter(), &arcs[0].from), Evaluator::for_constants(&context.budget).roughly());
    let first = |[_, argument]: &[Expr; 2]| Some(evaluator.ball(&log(argument.at(name, &start)), 64).ok()?.to_float());
    let mut point =
        [Some(Complex64::ZERO)].into_iter().chain(arguments.iter().map(first)).collect::<Option<Vec<_>>>()?;
    let (mut values, mut all) = (Values::default(), Vec::new());
    for arc in &arcs {
        let mut samples = Vec::new();
        let (mut curve, [from, to]) = (Program::new(&[parameter()]), [&arc.from, &arc.to].map(Program::constant));
        let place = curve.add(&arc.place);
        for step in 0..=STEPS {
            curve.run(&[from + (to - from) * f64::from(step) / f64::from(STEPS)], 0.0, &mut values);
            point[0] = values.get(place);
            for (own, slot) in (1..).zip(&slots) {
                program.run(&point, 0.0, &mut values);
                let change = (values.get(*slot) / point[own].exp()).ln();
                point[own] += Some(change).filter(|change| change.norm() < LONGEST_STEP)?;
            }
            program.run(&point, 0.0, &mut values);
            samples.push([point[0], values.get(result)]);
        }
        all.push(samples);
    }
    Some(all)
}

/// That an exact value is further from a float than its error allows.
fn far_from(exact: Expr, value: Complex64, error: f64) -> Option<Condition> {
    let [real, imaginary, margin] = [value.re, value.im, error + TOLERANCE * (1.0 + value.norm())]
        .map(|part| Rational::from_f64(part).map(Expr::from));
    Some(abs(exact - real? - i() * imaginary?).above(margin?))
}

/// The claim that a function, continued along a path, has the value of a formula at its end.
pub fn continuation(expr: &Expr, name: &Name, path: &Path, formula: &Expr, context: &Context) -> bool {
    let falsity = || {
        let ([_, value], last) = (followed(expr, name, path, context)?.pop()?.pop()?, path.arcs().pop()?);
        far_from(formula.at(name, &last.place.at(&parameter(), &last.to)), value, 0.0)
    };
    is_on() && falsity().is_some_and(|falsity| is_confirmed(&falsity, &context.budget))
}

/// The claim that the integral of the continued function has a value. The error of the trapezoid rule is taken from
/// how much each pair of steps differs from one long step.
pub fn continued_integral(expr: &Expr, name: &Name, path: &Path, value: &Expr, context: &Context) -> bool {
    let falsity = || {
        let trapezoid = |[from, low]: [Complex64; 2], [to, high]: [Complex64; 2]| (to - from) * (low + high) / 2.0;
        let (mut sum, mut error) = (Complex64::ZERO, 0.0);
        for samples in followed(expr, name, path, context)? {
            for three in samples.windows(3).step_by(2) {
                let fine = trapezoid(three[0], three[1]) + trapezoid(three[1], three[2]);
                sum += fine;
                error += (fine - trapezoid(three[0], three[2])).norm();
            }
        }
        // A larger error means that the steps pass over some feature.
        far_from(value.clone(), sum, 2.0 * error).filter(|_| error < ROUGHEST_SUM * (1.0 + sum.norm()))
    };
    is_on() && !value.has_variables() && falsity().is_some_and(|falsity| is_confirmed(&falsity, &context.budget))
}
