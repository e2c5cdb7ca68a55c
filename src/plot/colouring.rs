//! A plane divided by exact conditions, and the curves on which the part can change.

use num_complex::Complex64;

use super::Position;
use crate::calculus::borders;
use crate::expr::{Axis, Condition, Cuts, Expr, Function, Kind, Name, Special, im, pi, re, sin};
use crate::numeric::fast::{Predicate, Program, Slot, Values};

#[derive(Clone, Debug)]
pub enum Axes {
    Complex(Name),
    /// The variables that run across and up.
    Real([Name; 2]),
}

impl Axes {
    pub(super) fn names(&self) -> [String; 2] {
        self.coordinates().map(|coordinate| coordinate.to_string())
    }

    pub fn coordinates(&self) -> [Expr; 2] {
        match self {
            Self::Complex(name) => [re(Expr::variable(name.clone())), im(Expr::variable(name.clone()))],
            Self::Real(names) => names.clone().map(Expr::variable),
        }
    }
}

/// A program whose variables are those of a plane.
#[derive(Clone, Debug)]
pub(super) struct Sampler {
    pub program: Program,
    is_complex: bool,
}

impl Sampler {
    pub fn new(plane: &Axes) -> Self {
        match plane {
            Axes::Complex(name) => Self { program: Program::new(std::slice::from_ref(name)), is_complex: true },
            Axes::Real(names) => Self { program: Program::new(names), is_complex: false },
        }
    }

    pub fn run(&self, point: Position, values: &mut Values) {
        self.run_within(Program::TOLERANCE, point, values);
    }

    fn run_within(&self, tolerance: f64, point: Position, values: &mut Values) {
        let variables = if self.is_complex { [point, point] } else { [point.re.into(), point.im.into()] };
        self.program.run(&variables, tolerance, values);
    }
}

/// A real function on the plane, whose zeros or jumps may part two parts.
#[derive(Clone, Debug)]
pub(super) struct Level {
    field: Sampler,
    value: Slot,
}

impl Level {
    /// Rounding noise is 0.
    pub fn roughly(&self, point: Position, values: &mut Values) -> f64 {
        self.field.run(point, values);
        values.get(self.value).re
    }

    /// Fine enough that a zero of this is one for every test.
    pub fn finely(&self, point: Position, values: &mut Values) -> f64 {
        self.field.run_within(f64::EPSILON, point, values);
        values.get(self.value).re
    }
}

/// Part `n` is where condition `n` is the first to hold. The last part is where none does.
#[derive(Clone, Debug)]
pub(super) struct Colouring {
    field: Sampler,
    tests: Vec<Predicate>,
    /// The first two are the coordinates.
    pub levels: Vec<Level>,
}

impl Colouring {
    pub fn new(plane: &Axes, conditions: &[&Condition]) -> Self {
        let mut field = Sampler::new(plane);
        let tests = conditions.iter().map(|condition| field.program.test(condition)).collect();
        let mut levels = plane.coordinates().to_vec();
        for level in conditions.iter().flat_map(|condition| condition.atoms()).flat_map(levels_of) {
            if level.has_variables() && !levels.contains(&level) {
                levels.push(level);
            }
        }
        let compile = |level: &Expr| {
            let mut field = Sampler::new(plane);
            Level { value: field.program.add(level), field }
        };
        Self { field, tests, levels: levels.iter().map(compile).collect() }
    }

    pub fn part_at(&self, point: Complex64, values: &mut Values) -> usize {
        self.field.run(point, values);
        self.tests.iter().position(|test| values.pass(test)).unwrap_or(self.tests.len())
    }
}

/// Real functions such that the atom keeps its truth while they keep their signs.
fn levels_of(atom: &Condition) -> Vec<Expr> {
    let mut levels = match atom {
        Condition::Compare(left, relation, right) if relation.is_order() => vec![re(left - right), im(left), im(right)],
        // A repeated factor would not change its sign.
        Condition::Compare(left, _, right) => {
            let bases = |factor: &Expr| both_parts(&factor.split_exponent().0);
            (left - right).factors().iter().flat_map(bases).collect()
        }
        Condition::Is(subject, property) => {
            property.integer_form(subject).map(|whole| sin(pi() * re(whole))).into_iter().chain([im(subject)]).collect()
        }
        _ => Vec::new(),
    };
    atom.sides().into_iter().for_each(|side| add_jumps(side, &mut levels));
    levels
}

fn both_parts(expr: &Expr) -> [Expr; 2] {
    [re(expr), im(expr)]
}

/// Adds functions that vanish where a part of `expr` jumps or has a corner.
fn add_jumps(expr: &Expr, levels: &mut Vec<Expr>) {
    for part in expr.subexpressions().iter().filter(|part| part.has_variables()) {
        match part.kind() {
            Kind::Power(base, exponent) if exponent.as_integer().is_none() => levels.push(im(base)),
            Kind::Call(Function::Abs, arguments) => levels.extend(both_parts(&arguments[0])),
            Kind::Piecewise(pieces) => levels.extend(borders(pieces).iter().flat_map(both_parts)),
            Kind::Call(function, arguments) if function.cuts() == Cuts::OfSpecial => {
                levels.push(im(Special::split(arguments).1))
            }
            Kind::Call(Function::Floor, arguments) => {
                levels.extend(both_parts(&arguments[0]).map(|part| sin(pi() * part)));
            }
            Kind::Call(function, arguments) => match function.cut().map(|cut| cut.axis) {
                Some(Axis::Real) => levels.push(im(&arguments[0])),
                Some(Axis::Imaginary) => levels.push(re(&arguments[0])),
                None => {
                    // The arguments have been seen, and a stand-in keeps them from being searched again.
                    let names: Vec<Name> = function.parameters().iter().map(|&name| name.into()).collect();
                    let stand_ins: Vec<Expr> = names.iter().cloned().map(Expr::variable).collect();
                    let values: Vec<_> = names.into_iter().zip(arguments.iter().cloned()).collect();
                    let mut own = Vec::new();
                    function.definition(&stand_ins).iter().for_each(|definition| add_jumps(definition, &mut own));
                    levels.extend(own.iter().map(|level| level.substitute(&values)));
                }
            },
            _ => {}
        }
    }
}
