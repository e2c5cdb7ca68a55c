//! A second opinion: its own reader of the printed language, and values from MPC. It shares no code with the product.
//!
//! Rounding would leave a point of a cut on either side of it. So after each operation a part that is within 2⁻¹⁸⁴ of
//! an integer becomes that integer, and the oracle declines to answer where this might be a mistake.

mod functions;
mod number;
mod read;
mod root;
mod special;

use std::cmp::Ordering;

use rug::Complex;

pub use number::{Failure, Number};

/// An expression or a condition. Operators, relations and properties are calls too.
#[derive(Clone, Debug)]
pub enum Term {
    Number(Result<Number, Failure>),
    Name(String),
    Call(String, Vec<Term>),
}

/// A value for each variable.
#[derive(Clone, Debug, Default)]
pub struct Point {
    pub label: String,
    values: Vec<(String, Number)>,
}

impl Point {
    pub fn with(mut self, name: &str, constant: &str) -> Result<Self, Failure> {
        self.values.push((name.into(), Term::read(constant).value(&Self::default())?));
        self.label += &format!("{}{name} = {constant}", if self.label.is_empty() { "" } else { ", " });
        Ok(self)
    }

    pub fn with_number(mut self, name: &str, value: Number) -> Self {
        self.values.push((name.into(), value));
        self
    }

    /// The same point with its first variable moved.
    pub fn moved(&self, step: &Complex) -> Self {
        let mut moved = self.clone();
        moved.values[0].1.0 += step;
        moved
    }
}

impl Term {
    pub fn value(&self, point: &Point) -> Result<Number, Failure> {
        match self {
            Self::Number(number) => number.clone(),
            Self::Name(name) => match point.values.iter().find(|(known, _)| known == name) {
                Some((_, value)) => Ok(value.clone()),
                None => functions::constant(name),
            },
            Self::Call(name, operands) if name == "piecewise" => {
                for piece in operands.chunks(2) {
                    if piece.get(1).map_or(Ok(true), |when| when.truth(point))? {
                        return piece[0].value(point);
                    }
                }
                Err(Failure::Undefined)
            }
            Self::Call(name, operands) => {
                let values = operands.iter().map(|operand| operand.value(point)).collect::<Result<Vec<_>, _>>()?;
                functions::call(name, &values)
            }
        }
    }

    /// Fails only with [`Failure::Unreliable`], since a comparison with an undefined side is false.
    pub fn truth(&self, point: &Point) -> Result<bool, Failure> {
        let Self::Call(name, operands) = self else {
            return Ok(match self {
                Self::Name(name) if name == "true" => true,
                Self::Name(name) if name == "false" => false,
                _ => panic!("{self:?} is not a condition"),
            });
        };
        match name.as_str() {
            "not" => Ok(!operands[0].truth(point)?),
            "and" => Ok(operands[0].truth(point)? && operands[1].truth(point)?),
            "or" => Ok(operands[0].truth(point)? || operands[1].truth(point)?),
            _ => match atom(name, operands, point) {
                Err(Failure::Undefined) => Ok(false),
                truth => truth,
            },
        }
    }
}

fn atom(name: &str, operands: &[Term], point: &Point) -> Result<bool, Failure> {
    let left = operands[0].value(point)?;
    let Some(right) = operands.get(1) else {
        return Ok(match name {
            "real" => left.is_real(),
            "integer" => left.as_integer().is_some(),
            "even" => left.as_integer().is_some_and(|integer| integer.is_even()),
            "odd" => left.as_integer().is_some_and(|integer| integer.is_odd()),
            _ => panic!("{name} is not a property"),
        });
    };
    let right = right.value(point)?;
    let difference = left.minus(&right)?;
    let order = difference.0.real().cmp0().filter(|_| left.is_real() && right.is_real());
    Ok(match name {
        "=" => difference.is_zero(),
        "!=" => !difference.is_zero(),
        "<" => order.is_some_and(Ordering::is_lt),
        "<=" => order.is_some_and(Ordering::is_le),
        ">" => order.is_some_and(Ordering::is_gt),
        ">=" => order.is_some_and(Ordering::is_ge),
        _ => panic!("{name} is not a relation"),
    })
}

#[test]
fn the_oracle_takes_the_closed_side_of_each_cut() {
    let facts = "log(-1) = pi*i; sqrt(exp(i*pi)) = i; log((1 + sqrt(3)*i)^3) = log(8) + pi*i; (-8)^(1/3) = 1 + sqrt(3)*i; \
        im(asin(2)) < 0 < im(asin(-2)); im(acos(-2)) < 0 < im(acos(2)); re(atan(-2*i)) < 0 < re(atan(2*i)); \
        re(asinh(-2*i)) < 0 < re(asinh(2*i)); im(acosh(-2)) = pi; im(acosh(0)) > 0; im(atanh(2)) < 0 < im(atanh(-2)); \
        acot(0) = pi/2; K(pi*i) = 0; K(-pi*i) = -1; K(3*pi*i) odd; ppe(-1, -1) = -1; csgn(-i) = -1; 0^0 = 1; \
        surd(-8, 3) = -2; log[1](1) = 2*pi*i; not (1/0 = 1 or 1/0 != 1); not (i < 1); -2^2 = -4; 1.5e-1 = 3/20";
    for fact in facts.split("; ") {
        assert_eq!(Term::read(fact).truth(&Point::default()), Ok(true), "{fact}");
    }
}

#[test]
fn the_oracle_declines_where_rounding_could_mislead_it() {
    for doubtful in
        ["exp(-1000)", "exp(1000)", "tanh(500) - 1", "(1/2)^400", "1e-200", "log(-1 - i/2^35/2^35/2^35/2^35)"]
    {
        assert_eq!(Term::read(doubtful).value(&Point::default()).err(), Some(Failure::Unreliable), "{doubtful}");
    }
}

#[test]
fn the_oracle_has_the_special_functions_on_and_off_their_cuts() {
    let facts = "gamma(1/2)^2 = pi; gamma(-3/2) = 4*sqrt(pi)/3; im(loggamma(-5/2)) = -3*pi; zeta(2) = pi^2/6; \
        exp(loggamma(i - 4)) = gamma(i - 4); digamma(1/2) = digamma(1) - log(4); polygamma(1, 1/2) = pi^2/2; \
        zeta(-3) = 1/120; zetadiff(1, 0) = -log(2*pi)/2; stieltjes(0) = -digamma(1); polylog(-2, 1/2) = 6; \
        polylog(2, 2) = pi^2/4 - i*pi*log(2); polylog(2, 1/2) = pi^2/12 - log(2)^2/2; polylog(3, -1) = -3*zeta(3)/4; \
        polylog(2, 3) + polylog(2, -2) = pi^2/6 - log(3)*log(-2); lambertw(-pi/2) = pi*i/2; lambertw(e) = 1; \
        lambertw[-1](-2/e^2) = -2; lambertw[-1](-pi/2) = -pi*i/2; lambertw[1](2*pi*i) = 2*pi*i; lambertw(-1/e) = -1; \
        0.8427007929 < erf(1) < 0.8427007930; 1.6504257 < erfi(1) < 1.6504258; -0.2193840 < ei(-1) < -0.2193839; \
        0.9460830 < si(1) < 0.9460831; 0.3374039 < ci(-1) - pi*i < 0.3374040; rootof(z^2 - 2, z, 1.4142) = sqrt(2); \
        min(2, 1, 3) = 1; max(2, 1) = 2; heaviside(0) = 1/2; piecewise(1/0, 1 < 0, 2) = 2; not (gamma(-1) != 0)";
    for fact in facts.split("; ") {
        assert_eq!(Term::read(fact).truth(&Point::default()), Ok(true), "{fact}");
    }
}
