//! Values in `f64`, for pictures. Nothing here is certified, and no answer rests on it.
//!
//! A cut is closed as the table of functions says, whatever the sign of a zero. What rounding leaves of an exact
//! cancellation is taken for 0, so a point on a cut or a curve is found to be on it. An undefined value is NaN.

use std::f64::consts::PI;

use num_complex::Complex64;
use rustc_hash::FxHashMap;

use super::enclose::{order_of, routine};
use crate::expr::{Condition, Constant, Expr, Function, Kind, Meaning, Name, Primitive, Relation, Special};
use crate::kernel::Ball;

const UNDEFINED: Complex64 = Complex64::new(f64::NAN, f64::NAN);

/// The special functions are FLINT's, at one word. Beyond this size some of them take too long for a pixel.
const SPECIAL_PRECISION: u32 = 60;
const LARGEST_SPECIAL_ARGUMENT: f64 = 1e6;

/// A function of a value and the tolerance.
type Routine = fn(Complex64, f64) -> Complex64;

/// Where a [`Program`] leaves one value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot(usize);

#[derive(Clone, Debug)]
enum Instruction {
    Constant(Complex64),
    Variable(usize),
    Sum(Vec<Slot>),
    Product(Vec<Slot>),
    WholePower(Slot, i32),
    Power(Slot, Slot),
    Call(Routine, Slot),
    AtZero { argument: Slot, there: Slot, elsewhere: Slot },
    Guarded(Predicate, Slot),
    Special { function: Function, order: Slot, argument: Slot },
    Pieces(Vec<(Predicate, Slot)>),
}

/// A condition on the values of a [`Program`].
#[derive(Clone, Debug)]
pub enum Predicate {
    Constant(bool),
    Compare { sides: [Slot; 2], relation: Relation, difference: Slot },
    Real(Slot),
    Integer(Slot),
    Not(Box<Predicate>),
    All(Vec<Predicate>),
    Any(Vec<Predicate>),
}

/// Expressions in the same variables, with each common part computed once.
#[derive(Clone, Debug)]
pub struct Program {
    variables: Vec<Name>,
    instructions: Vec<Instruction>,
    slots: FxHashMap<Expr, Slot>,
}

/// The values of a [`Program`] at one point.
#[derive(Debug, Default)]
pub struct Values {
    slots: Vec<Complex64>,
    tolerance: f64,
}

impl Program {
    /// The share of its operands below which a result counts as 0, in a test.
    pub const TOLERANCE: f64 = 1e-11;

    /// Any variable but these is undefined.
    pub fn new(variables: &[Name]) -> Self {
        Self { variables: variables.to_vec(), instructions: Vec::new(), slots: FxHashMap::default() }
    }

    /// The value of a constant.
    pub fn constant(expr: &Expr) -> Complex64 {
        let (mut program, mut values) = (Self::new(&[]), Values::default());
        let slot = program.add(expr);
        program.run(&[], 1e-14, &mut values);
        values.get(slot)
    }

    pub fn add(&mut self, expr: &Expr) -> Slot {
        if let Some(slot) = self.slots.get(expr) {
            return *slot;
        }
        let instruction = match expr.kind() {
            Kind::Number(number) => Instruction::Constant(number.to_f64().into()),
            Kind::Constant(Constant::Pi) => Instruction::Constant(PI.into()),
            Kind::Constant(Constant::I) => Instruction::Constant(Complex64::I),
            Kind::Variable(name) => {
                let position = self.variables.iter().position(|known| known == name);
                position.map_or(Instruction::Constant(UNDEFINED), Instruction::Variable)
            }
            Kind::Sum(terms) => Instruction::Sum(terms.iter().map(|term| self.add(term)).collect()),
            Kind::Product(factors) => Instruction::Product(factors.iter().map(|factor| self.add(factor)).collect()),
            Kind::Power(base, exponent) => match exponent.as_integer().and_then(|whole| whole.to_i16()) {
                Some(whole) => Instruction::WholePower(self.add(base), whole.into()),
                None => Instruction::Power(self.add(base), self.add(exponent)),
            },
            Kind::Call(function, arguments) => self.call(*function, arguments),
            Kind::Piecewise(pieces) => {
                Instruction::Pieces(pieces.iter().map(|(value, when)| (self.test(when), self.add(value))).collect())
            }
            Kind::RootOf(root) => Instruction::Constant(Complex64::new(root.near[0].to_f64(), root.near[1].to_f64())),
        };
        let slot = Slot(self.instructions.len());
        self.instructions.push(instruction);
        self.slots.insert(expr.clone(), slot);
        slot
    }

    fn call(&mut self, function: Function, arguments: &[Expr]) -> Instruction {
        let definition = match (direct(function, arguments), function.meaning(arguments)) {
            (Some(direct), _) => return Instruction::Call(direct, self.add(&arguments[0])),

            (None, Meaning::Defined(definition)) if routine(function, 0).is_none() => definition,
            _ => {
                let (order, argument) =
                    (self.add(&order_of(function, arguments)), self.add(Special::split(arguments).1));
                return Instruction::Special { function, order, argument };
            }
        };
        let elsewhere = self.add(&definition);
        match function.at_zero() {
            Some(value) => {
                Instruction::AtZero { argument: self.add(&arguments[0]), there: self.add(&value), elsewhere }
            }
            None => Instruction::Guarded(self.test(&function.domain(arguments)), elsewhere),
        }
    }

    pub fn test(&mut self, condition: &Condition) -> Predicate {
        match condition {
            Condition::Constant(value) => Predicate::Constant(*value),
            Condition::Compare(left, relation, right) => Predicate::Compare {
                sides: [self.add(left), self.add(right)],
                relation: *relation,
                difference: self.add(&(left - right)),
            },
            Condition::Is(subject, property) => match property.integer_form(subject) {
                Some(whole) => Predicate::Integer(self.add(&whole)),
                None => Predicate::Real(self.add(subject)),
            },
            Condition::Not(inner) => Predicate::Not(Box::new(self.test(inner))),
            Condition::And(parts) => Predicate::All(parts.iter().map(|part| self.test(part)).collect()),
            Condition::Or(parts) => Predicate::Any(parts.iter().map(|part| self.test(part)).collect()),
        }
    }

    /// Takes one value for each variable.
    pub fn run(&self, point: &[Complex64], tolerance: f64, values: &mut Values) {
        values.slots.clear();
        values.tolerance = tolerance;
        for instruction in &self.instructions {
            let value = match instruction {
                Instruction::Constant(value) => *value,
                Instruction::Variable(position) => point[*position],
                Instruction::Sum(terms) => sum(terms.iter().map(|term| values.get(*term)), tolerance),
                Instruction::Product(factors) => factors.iter().map(|factor| values.get(*factor)).product(),
                Instruction::WholePower(base, exponent) => values.get(*base).powi(*exponent),
                Instruction::Power(base, exponent) => power(values.get(*base), values.get(*exponent)),
                Instruction::Call(function, argument) => function(values.get(*argument), tolerance),
                Instruction::AtZero { argument, there, elsewhere } => {
                    values.get(if values.get(*argument) == Complex64::ZERO { *there } else { *elsewhere })
                }
                Instruction::Guarded(test, value) if values.pass(test) => values.get(*value),
                Instruction::Guarded(..) => UNDEFINED,
                Instruction::Special { function, order, argument } => {
                    special(*function, values.get(*order), values.get(*argument))
                }
                Instruction::Pieces(pieces) => {
                    pieces.iter().find(|(test, _)| values.pass(test)).map_or(UNDEFINED, |(_, value)| values.get(*value))
                }
            };
            let tidy = Complex64::new(flush(value.re, value.im, tolerance), flush(value.im, value.re, tolerance));
            values.slots.push(if value.is_finite() { tidy } else { UNDEFINED });
        }
    }
}

impl Values {
    pub fn get(&self, slot: Slot) -> Complex64 {
        self.slots[slot.0]
    }

    pub fn pass(&self, test: &Predicate) -> bool {
        match test {
            Predicate::Constant(value) => *value,
            Predicate::Compare { sides, relation, difference } => {
                let (sides, difference) = (sides.map(|side| self.get(side)), self.get(*difference));
                if relation.is_order() {
                    sides.iter().all(|side| side.im == 0.0)
                        && difference.re.partial_cmp(&0.0).is_some_and(|sign| relation.accepts(sign))
                } else {
                    !sides.iter().any(|side| side.is_nan())
                        && (difference == Complex64::ZERO) == (*relation == Relation::Equal)
                }
            }
            Predicate::Real(subject) => self.get(*subject).im == 0.0,
            Predicate::Integer(subject) => {
                let value = self.get(*subject);
                value.im == 0.0 && flush(value.re - value.re.round(), value.re, self.tolerance) == 0.0
            }
            Predicate::Not(inner) => !self.pass(inner),
            Predicate::All(parts) => parts.iter().all(|part| self.pass(part)),
            Predicate::Any(parts) => parts.iter().any(|part| self.pass(part)),
        }
    }
}

/// A positive 0 if the value is negligible beside `scale`.
fn flush(value: f64, scale: f64, tolerance: f64) -> f64 {
    if value.abs() <= tolerance * scale.abs() { 0.0 } else { value }
}

fn sum(terms: impl Iterator<Item = Complex64>, tolerance: f64) -> Complex64 {
    let (total, scale) =
        terms.fold((Complex64::ZERO, 0.0), |(total, scale), term| (total + term, scale + term.l1_norm()));
    Complex64::new(flush(total.re, scale, tolerance), flush(total.im, scale, tolerance))
}

fn power(base: Complex64, exponent: Complex64) -> Complex64 {
    match base {
        _ if exponent == Complex64::new(0.5, 0.0) => sqrt(base),
        Complex64::ZERO if exponent == Complex64::ZERO => Complex64::ONE,
        Complex64::ZERO if exponent.re > 0.0 => Complex64::ZERO,
        Complex64::ZERO => UNDEFINED,
        _ => (exponent * log(base)).exp(),
    }
}

fn arg(z: Complex64) -> f64 {
    (z.im + 0.0).atan2(z.re + 0.0)
}

fn log(z: Complex64) -> Complex64 {
    Complex64::new(z.norm().ln(), arg(z))
}

fn sqrt(z: Complex64) -> Complex64 {
    let larger = z.re.abs().midpoint(z.norm()).sqrt();
    let smaller = if larger == 0.0 { 0.0 } else { z.im.abs() / (2.0 * larger) };
    let (real, imaginary) = if z.re < 0.0 { (smaller, larger) } else { (larger, smaller) };
    Complex64::new(real, if z.im < 0.0 { -imaginary } else { imaginary })
}

// The next three use products of two roots, which do not cancel and which leave a real value exactly real.

fn asin(z: Complex64) -> Complex64 {
    let (minus, plus) = (sqrt(1.0 - z), sqrt(1.0 + z));
    Complex64::new(z.re.atan2((minus * plus).re + 0.0), (minus.conj() * plus).im.asinh())
}

fn acos(z: Complex64) -> Complex64 {
    let (minus, plus) = (sqrt(1.0 - z), sqrt(1.0 + z));
    Complex64::new(2.0 * minus.re.atan2(plus.re), (plus.conj() * minus).im.asinh())
}

fn acosh(z: Complex64) -> Complex64 {
    let (minus, plus) = (sqrt(z - 1.0), sqrt(z + 1.0));
    Complex64::new((minus.conj() * plus).re.asinh(), 2.0 * minus.im.atan2(plus.re))
}

/// The value of a periodic function at `z`, which is 0 if `z` is a zero but for rounding.
fn periodic(value: Complex64, z: Complex64, tolerance: f64) -> Complex64 {
    if value.l1_norm() <= tolerance * z.l1_norm().min(1e3) { Complex64::ZERO } else { value }
}

fn floor(part: f64, tolerance: f64) -> f64 {
    if flush(part - part.round(), part, tolerance) == 0.0 { part.round() } else { part.floor() }
}

fn special(function: Function, order: Complex64, argument: Complex64) -> Complex64 {
    let is_usable = order.im == 0.0 && order.re.fract() == 0.0 && argument.l1_norm() < LARGEST_SPECIAL_ARGUMENT;
    let routine = routine(function, order.re as i64).filter(|_| is_usable);
    routine.map_or(UNDEFINED, |routine| Ball::float(argument, SPECIAL_PRECISION).transcendent(routine).to_float())
}

fn direct(function: Function, arguments: &[Expr]) -> Option<Routine> {
    let Meaning::Primitive(primitive) = function.meaning(arguments) else { return shortcut(function) };
    Some(match primitive {
        Primitive::Exp => |z, _| z.exp(),
        Primitive::Log => |z, tolerance| Complex64::new(flush(z.norm().ln(), 1.0, tolerance), arg(z)),
        Primitive::Abs => |z, _| z.norm().into(),
        Primitive::Conj => |z, _| z.conj(),
        Primitive::Floor => |z, tolerance| Complex64::new(floor(z.re, tolerance), floor(z.im, tolerance)),
        Primitive::Special(_) => return None,
    })
}

/// A way that is faster or more accurate than the definition.
fn shortcut(function: Function) -> Option<Routine> {
    let known: [(Function, Routine); 11] = [
        (Function::Sin, |z, tolerance| periodic(z.sin(), z, tolerance)),
        (Function::Cos, |z, tolerance| periodic(z.cos(), z, tolerance)),
        (Function::Sinh, |z, tolerance| periodic(z.sinh(), z, tolerance)),
        (Function::Cosh, |z, tolerance| periodic(z.cosh(), z, tolerance)),
        (Function::Asin, |z, _| asin(z)),
        (Function::Acos, |z, _| acos(z)),
        (Function::Asinh, |z, _| -Complex64::I * asin(Complex64::I * z)),
        (Function::Acosh, |z, _| acosh(z)),
        (Function::Re, |z, _| z.re.into()),
        (Function::Im, |z, _| z.im.into()),
        (Function::Arg, |z, _| arg(z).into()),
    ];
    known.into_iter().find(|(own, _)| *own == function).map(|(_, routine)| routine)
}

#[cfg(test)]
mod tests {

    use super::*;
    use crate::base::Budget;
    use crate::expr::{i, int, pi, ratio};
    use crate::numeric::Evaluator;

    #[test]
    fn every_function_agrees_with_its_ball_on_and_off_the_cuts() {
        let parts = [int(-2), int(-1), ratio(-1, 2), int(0), ratio(1, 2), int(1), int(3)];
        let evaluator = Evaluator::for_constants(&Budget::default());
        for function in Function::all() {
            for z in parts.iter().flat_map(|x| parts.iter().map(move |y| x + i() * y)) {
                let argument = |name: &&str| if ["k", "n", "b"].contains(name) { int(3) } else { z.clone() };
                let call = function.call(function.parameters().iter().map(argument).collect());
                let value = Program::constant(&call);
                if evaluator.holds(&call.domain()).unwrap().decided().unwrap() {
                    let ball = evaluator.ball(&call, 128).unwrap();
                    let certified = Complex64::new(ball.approximate(), ball.im().approximate());
                    // A ball cannot tell on which side of a step a sum of angles is.
                    let is_on_step = function == Function::Ppe && certified.is_nan();
                    assert!(is_on_step || (value - certified).norm() < 1e-12, "{call}: {value} for {certified}");
                } else {
                    assert!(value.is_nan(), "{call} is undefined, not {value}");
                }
            }
        }
    }

    #[test]
    fn rounding_does_not_push_an_argument_across_a_cut() {
        let minus_one = Function::Exp.of(-i() * pi());
        assert_eq!(Program::constant(&Function::Log.of(minus_one)), Complex64::new(0.0, PI));
    }
}
