//! Continuation. Floats follow each logarithm along the path in small steps, and balls compare the value at the end.

use num_complex::Complex64;
use rug::Rational;

use super::search::{is_confirmed, is_on};
use crate::branches::{Path, in_logarithms, parameter};
use crate::expr::{Expr, Function, Name, abs, exp, i, log};
use crate::numeric::{Evaluator, Program, Values};
use crate::regions::Context;

/// The steps on each arc. None may change a logarithm by more than this.
const STEPS: u32 = 96;
const LONGEST_STEP: f64 = 0.4;
const TOLERANCE: f64 = 1e-4;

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

/// The value at the end. None if a step is too long, or another kind of function has a cut.
fn followed(expr: &Expr, name: &Name, path: &Path, context: &Context) -> Option<Complex64> {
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
    let mut values = Values::default();
    for arc in &arcs {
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
        }
    }
    program.run(&point, 0.0, &mut values);
    Some(values.get(result))
}

/// The claim that a function, continued along a path, has the value of a formula at its end.
pub fn continuation(expr: &Expr, name: &Name, path: &Path, formula: &Expr, context: &Context) -> bool {
    let falsity = || {
        let (value, last) = (followed(expr, name, path, context)?, path.arcs().pop()?);
        let [real, imaginary, margin] =
            [value.re, value.im, TOLERANCE * (1.0 + value.norm())].map(|part| Rational::from_f64(part).map(Expr::from));
        Some(abs(formula.at(name, &last.place.at(&parameter(), &last.to)) - real? - i() * imaginary?).above(margin?))
    };
    is_on() && falsity().is_some_and(|falsity| is_confirmed(&falsity, &context.budget))
}
