//! Real and imaginary parts by the textbook formulas.

use crate::budget::Stop;
use crate::expr::Function::*;
use crate::expr::*;

const HIGHEST_EXPANDED_POWER: i32 = 12;

type Parts = [Expr; 2];

fn polar(modulus: &Expr, angle: &Expr) -> Parts {
    if angle.is(0) { [modulus.clone(), int(0)] } else { [modulus * cos(angle), modulus * sin(angle)] }
}

/// The parts of an expression, given a proof of what is real.
pub(super) fn parts(expr: &Expr, is_real: &mut dyn FnMut(&Expr) -> Result<bool, Stop>) -> Result<Parts, Stop> {
    if *expr == i() {
        return Ok([int(0), int(1)]);
    }
    let is_compound = matches!(expr.kind(), Kind::Sum(_) | Kind::Product(_) | Kind::Call(Re | Im | Abs, _));
    if expr.as_number().is_some() || (!is_compound && is_real(expr)?) {
        return Ok([expr.clone(), int(0)]);
    }
    let operands = expr.operands().map(|operand| parts(operand, is_real)).collect::<Result<Vec<Parts>, Stop>>()?;
    Ok(match expr.kind() {
        Kind::Sum(_) => [0, 1].map(|side| Expr::sum(operands.iter().map(|term| term[side].clone()))),
        Kind::Product(_) => {
            operands.iter().fold([int(1), int(0)], |product, factor| Expr::complex_product(&product, factor))
        }
        Kind::Power(base, exponent) => power(base, exponent, &operands),
        Kind::Call(function, arguments) => match call(*function, &arguments[0], &operands[0]) {
            Some(known) => known,
            None => match function.definition(arguments) {
                Some(definition) => parts(&definition, is_real)?,
                None => [re(expr), im(expr)],
            },
        },
        _ => [re(expr), im(expr)],
    })
}

fn power(base: &Expr, exponent: &Expr, operands: &[Parts]) -> Parts {
    let [x, y] = &operands[0];
    match exponent.as_integer().and_then(|count| count.to_i32()).filter(|count| count.abs() <= HIGHEST_EXPANDED_POWER) {
        Some(count) => {
            let unit = [x.clone(), y * count.signum()];
            let product = (0..count.abs()).fold([int(1), int(0)], |product, _| Expr::complex_product(&product, &unit));
            product.map(|part| part * (x.pow(2) + y.pow(2)).pow(count.min(0)))
        }
        None => {
            let ([a, b], modulus) = (
                &operands[1],
                if base.as_number().is_some_and(|n| n.is_positive()) { base.clone() } else { abs(base) },
            );
            let angle = if modulus == *base { int(0) } else { arg(base) };
            polar(&(modulus.pow(a) * exp(-b * &angle)), &(a * angle + b * log(modulus)))
        }
    }
}

fn call(function: Function, argument: &Expr, [x, y]: &Parts) -> Option<Parts> {
    let at = |function: Function, part: &Expr| match function {
        Sin | Sinh if part.is(0) => int(0),
        _ if part.is(0) => int(1),
        _ => function.of(part),
    };
    let quotient = |above: Parts, below: Expr| above.map(|part| part / &below);
    Some(match function {
        Exp => polar(&exp(x), y),
        Log => [log(abs(argument)), arg(argument)],
        Sin => [at(Sin, x) * at(Cosh, y), at(Cos, x) * at(Sinh, y)],
        Cos => [at(Cos, x) * at(Cosh, y), -at(Sin, x) * at(Sinh, y)],
        Sinh => [at(Sinh, x) * at(Cos, y), at(Cosh, x) * at(Sin, y)],
        Cosh => [at(Cosh, x) * at(Cos, y), at(Sinh, x) * at(Sin, y)],
        Tan => quotient([at(Sin, &(2 * x)), at(Sinh, &(2 * y))], at(Cos, &(2 * x)) + at(Cosh, &(2 * y))),
        Tanh => quotient([at(Sinh, &(2 * x)), at(Sin, &(2 * y))], at(Cosh, &(2 * x)) + at(Cos, &(2 * y))),
        Re => [x.clone(), int(0)],
        Im => [y.clone(), int(0)],
        Conj => [x.clone(), -y],
        Abs if y.is(0) || argument.as_variable().is_some() => [abs(argument), int(0)],
        Abs => [sqrt(x.pow(2) + y.pow(2)), int(0)],
        Floor => [floor(x), floor(y)],
        _ => return None,
    })
}
