//! Real and imaginary parts by the textbook formulas.

use crate::base::{Budget, Stop, Truth};
use crate::expr::Function::*;
use crate::expr::*;

/// A higher power is shorter in polar form.
const HIGHEST_EXPANDED_POWER: u32 = 12;

type Parts = [Expr; 2];

fn polar(modulus: &Expr, angle: &Expr) -> Parts {
    if angle.is(0) { [modulus.clone(), int(0)] } else { [modulus * cos(angle), modulus * sin(angle)] }
}

/// What is known of the values. With nothing proved the parts are still right, and longer.
pub struct Separator<'a> {
    pub is_real: &'a dyn Fn(&Expr) -> Result<Truth, Stop>,
    /// Whether the definition of a call has a value. A gap in it could cancel from the whole.
    pub is_defined: &'a dyn Fn(&Expr) -> Result<Truth, Stop>,
    pub budget: &'a Budget,
}

/// The parts of a polynomial in `i`, and in names and functions that are real or else keep their `re` and `im`.
pub fn plain_parts(expr: &Expr, is_real: &dyn Fn(&Expr) -> bool) -> Parts {
    let each = |operands: &[Expr]| Vec::from_iter(operands.iter().map(|operand| plain_parts(operand, is_real)));
    match expr.kind() {
        Kind::Sum(terms) => sum_of_parts(&each(terms)),
        Kind::Product(factors) => {
            each(factors).iter().fold([int(1), int(0)], |all, next| Expr::complex_product(&all, next))
        }
        _ if *expr == i() => [int(0), int(1)],
        _ if expr.is_plainly_real() || is_real(expr) => [expr.clone(), int(0)],
        _ => [re(expr), im(expr)],
    }
}

fn sum_of_parts(terms: &[Parts]) -> Parts {
    [0, 1].map(|side| Expr::sum(terms.iter().map(|term| term[side].clone())))
}

impl Separator<'_> {
    pub fn parts(&self, expr: &Expr) -> Result<Parts, Stop> {
        if *expr == i() {
            return Ok([int(0), int(1)]);
        }
        let is_compound = matches!(expr.kind(), Kind::Sum(_) | Kind::Product(_) | Kind::Call(Re | Im | Abs, _));
        if expr.as_number().is_some() || (!is_compound && (self.is_real)(expr)?.is_true()) {
            return Ok([expr.clone(), int(0)]);
        }
        let operands = expr.operands().map(|operand| self.parts(operand)).collect::<Result<Vec<Parts>, Stop>>()?;
        Ok(match expr.kind() {
            Kind::Sum(_) => sum_of_parts(&operands),
            Kind::Product(_) => self.product_of_parts(&operands)?,
            Kind::Power(base, exponent) => self.power_of_parts(base, exponent, &operands)?,
            Kind::Call(function, arguments) => {
                match (call(*function, &arguments[0], &operands[0]), function.definition(arguments)) {
                    (Some(known), _) => known,

                    (None, Some(definition)) if (self.is_defined)(&definition)?.is_true() => self.parts(&definition)?,
                    _ => [re(expr), im(expr)],
                }
            }
            _ => [re(expr), im(expr)],
        })
    }

    fn product_of_parts(&self, factors: &[Parts]) -> Result<Parts, Stop> {
        let length = |[x, y]: &Parts| (x.size() + y.size()) as u64;
        factors.iter().try_fold([int(1), int(0)], |product, factor| {
            self.budget.spend(length(&product).saturating_mul(length(factor)))?;
            Ok(Expr::complex_product(&product, factor))
        })
    }

    fn power_of_parts(&self, base: &Expr, exponent: &Expr, operands: &[Parts]) -> Result<Parts, Stop> {
        let ([x, y], [a, b]) = (&operands[0], &operands[1]);
        let count = exponent.as_integer().and_then(|count| count.to_i32());
        if let Some(count) = count.filter(|count| count.unsigned_abs() <= HIGHEST_EXPANDED_POWER) {
            let factors = vec![[x.clone(), y * count.signum()]; count.unsigned_abs() as usize];
            return Ok(self.product_of_parts(&factors)?.map(|part| part * (x.pow(2) + y.pow(2)).pow(count.min(0))));
        }
        let is_positive = base.as_number().is_some_and(|number| number.is_positive());
        let (modulus, angle) = if is_positive { (base.clone(), int(0)) } else { (abs(base), arg(base)) };
        Ok(polar(&(modulus.pow(a) * exp(-b * &angle)), &(a * angle + b * log(modulus))))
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
        Arg => [arg(argument), int(0)],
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
