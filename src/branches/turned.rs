//! Other branches of the logarithm and of what is built on it, written in principal functions.

use crate::expr::{Expr, Function, Kind, Name, Special, exp, i, im, int, log, pi, two_pi_i};
use rug::Rational;

/// A range of angles of one full turn.
#[derive(Clone)]
pub struct Turned {
    pub middle: Expr,
    pub holds_its_start: bool,
    /// Whether a root is given its value at zero, which costs it its analytic form.
    pub minds_zero: bool,
}

/// All the branches of an expression: each multivalued part gets an index of its own.
#[derive(Clone, Default)]
pub struct Indexed {
    /// Each index, with how many different values it gives, if that is finite.
    pub indices: Vec<(Name, Option<u32>)>,
}

/// What is put for the principal branch, as an expression is built.
#[derive(Clone)]
pub enum Sheet {
    Turned(Turned),
    All(Indexed),
}

impl Sheet {
    /// None for a function whose branches are no family.
    pub fn call(&mut self, function: Function, arguments: &[Expr]) -> Option<Expr> {
        let (call, u) = (function.call(arguments.to_vec()), &arguments[arguments.len() - 1]);
        let inverted = function.inverse().and_then(|direct| direct.preimages(u));
        Some(match (&mut *self, function, inverted) {
            _ if function.is_abbreviation() || function.is_indexed() && function != Function::LambertWBranch => {
                return self.throughout(&function.definition(arguments)?, arguments);
            }
            _ if !function.is_multivalued() || function == Function::Csgn => call,
            (Self::Turned(range), Function::Log, _) => range.logarithm(u),
            (Self::Turned(range), Function::Arg, _) => Expr::either(u.equals(0), 0, im(range.logarithm(u))),
            (Self::Turned(_), ..) => call,
            (Self::All(all), Function::Arg | Function::Atan2, _) => call + 2 * pi() * all.index(None),
            (Self::All(all), Function::LogGamma | Function::Ci, _) => call + two_pi_i() * all.index(None),
            (Self::All(all), Function::LambertW | Function::LambertWBranch, _) => {
                Special::LambertW.of(all.index(None), u)
            }
            (Self::All(all), _, Some((offsets, period))) => match &offsets[..] {
                [first, second] => first + (second - first) * all.index(Some(2)) + period * all.index(None),
                _ => call + period * all.index(None),
            },
            (_, Function::Ei | Function::Polylog, _) => return None,
            _ => return self.throughout(&function.definition(arguments)?, arguments),
        })
    }

    pub fn power(&mut self, base: &Expr, exponent: &Expr) -> Expr {
        match self {
            _ if exponent.as_integer().is_some() || *base == exp(1) => base.pow(exponent),
            Self::Turned(range) => range.power(base, exponent),
            Self::All(all) => {
                base.pow(exponent)
                    * exp(two_pi_i()
                        * exponent
                        * all.index(exponent.as_number().and_then(|power| power.denom().to_u32())))
            }
        }
    }

    /// The same for each part of a formula, but for some that are done already.
    pub fn throughout(&mut self, formula: &Expr, done: &[Expr]) -> Option<Expr> {
        if done.contains(formula) {
            return Some(formula.clone());
        }
        let operands = formula.operands().map(|operand| self.throughout(operand, done)).collect::<Option<Vec<_>>>()?;
        match formula.kind() {
            Kind::Call(function, _) => self.call(*function, &operands),
            Kind::Power(..) => Some(self.power(&operands[0], &operands[1])),
            _ => Some(formula.with_operands(operands)),
        }
    }
}

impl Turned {
    /// A principal logarithm that differs from the turned one by a constant, as its argument and its sign.
    fn turned(&self, u: &Expr) -> (Expr, i32) {
        let halves = (2 * &self.middle / pi()).as_integer().map(|halves| i().pow(Expr::number(-halves.clone())));
        let turned = u.expanded_product(&halves.unwrap_or_else(|| exp(-i() * &self.middle)));
        if self.holds_its_start { (turned.recip(), -1) } else { (turned, 1) }
    }

    fn logarithm(&self, u: &Expr) -> Expr {
        let (turned, side) = self.turned(u);
        side * log(turned) + i() * &self.middle
    }

    fn power(&self, base: &Expr, exponent: &Expr) -> Expr {
        let (turned, side) = self.turned(base);
        let value = turned.pow(side * exponent) * exp(i() * &self.middle * exponent);
        let has_value = self.holds_its_start
            && (base.is(0) || self.minds_zero)
            && !exponent.as_number().is_some_and(Rational::is_negative);
        if has_value { Expr::either(base.equals(0), int(0).pow(exponent), value) } else { value }
    }
}

impl Indexed {
    fn index(&mut self, count: Option<u32>) -> Expr {
        self.indices.push((format!("#index{}", self.indices.len()).into(), count));
        Expr::variable(self.indices[self.indices.len() - 1].0.clone())
    }
}
