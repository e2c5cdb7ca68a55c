//! The special functions that have no definition in simpler ones. The formulas are those of the DLMF.
//!
//! Each is a function of its last argument. An argument before that is its *order*: an integer, which is 0 if absent.

use super::table::Function;
use crate::expr::condition::{Condition, Property};
use crate::expr::shorthand::{arg, conj, exp, floor, gamma, i, int, log, pi, sqrt, two_pi_i, unwind};
use crate::expr::{Expr, Kind};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Special {
    LambertW,
    Polylog,
    Gamma,
    LogGamma,
    Polygamma,
    /// Riemann's function, or its derivative of some order.
    Zeta,
    /// The constants of the Laurent series of zeta at 1.
    Stieltjes,
    Erf,
    /// The entire part of the exponential integrals: the integral of (1 − exp(−t))/t from 0.
    Ein,
}

impl Expr {
    /// The special function that this is a call of, with its order and its argument.
    pub fn as_special(&self) -> Option<(Special, Self, &Self)> {
        let Kind::Call(function, arguments) = self.kind() else { return None };
        let (order, argument) = Special::split(arguments);
        Some((function.special()?, order, argument))
    }
}

/// −1/e, where three branches of Lambert's function meet.
pub fn lambert_branch_point() -> Expr {
    -exp(-1)
}

impl Special {
    /// The order and the argument of a call.
    pub fn split(arguments: &[Expr]) -> (Expr, &Expr) {
        (if let [order, _] = arguments { order.clone() } else { int(0) }, &arguments[arguments.len() - 1])
    }

    pub fn of(self, order: impl Into<Expr>, u: impl Into<Expr>) -> Expr {
        let function = match self {
            Self::LambertW => Function::LambertWBranch,
            Self::Polylog => Function::Polylog,
            Self::Polygamma => Function::Polygamma,
            Self::Zeta => Function::ZetaDerivative,
            Self::Gamma => return Function::Gamma.of(u),
            Self::LogGamma => return Function::LogGamma.of(u),
            Self::Stieltjes => return Function::Stieltjes.of(u),
            Self::Erf => return Function::Erf.of(u),
            Self::Ein => return Function::Ein.of(u),
        };
        function.call(vec![order.into(), u.into()])
    }

    /// f′(u). On a cut it is the limit from the closed side.
    pub fn derivative(self, order: &Expr, u: &Expr) -> Expr {
        match self {
            Self::LambertW if order.is(0) => exp(-self.of(0, u)) / (1 + self.of(0, u)),
            Self::LambertW => self.of(order, u) / (u * (1 + self.of(order, u))),
            Self::Polylog if order.is(2) => -log(1 - u) / u,
            Self::Polylog => self.of(order - 1, u) / u,
            Self::Gamma => gamma(u) * Self::Polygamma.of(0, u),
            Self::LogGamma => Self::Polygamma.of(0, u),
            Self::Polygamma | Self::Zeta => self.of(order + 1, u),
            Self::Stieltjes => int(0),
            Self::Erf => 2 * exp(-u.pow(2)) / sqrt(pi()),
            Self::Ein => (1 - exp(-u)) / u,
        }
    }

    /// What is negative just on the cut, and is above the axis on the closed side.
    pub fn cut_argument(self, order: &Expr, u: &Expr) -> Option<Expr> {
        match self {
            Self::LambertW if order.is(0) => Some(u - lambert_branch_point()),
            Self::Polylog if order.as_integer().is_some_and(|order| *order <= 0) => None,
            Self::LambertW | Self::LogGamma => Some(u.clone()),
            Self::Polylog => Some(1 - u),
            Self::Gamma | Self::Polygamma | Self::Zeta | Self::Stieltjes | Self::Erf | Self::Ein => None,
        }
    }

    /// What is zero at each finite branch point, but for the poles under loggamma.
    pub fn branch_points(self, order: &Expr, u: &Expr) -> Vec<Expr> {
        let is_beside = self == Self::LambertW && order.as_integer().is_none_or(|order| *order.as_abs() == 1);
        self.cut_argument(order, u).into_iter().chain(is_beside.then(|| u - lambert_branch_point())).collect()
    }

    /// The function g with g(conj u) = conj f(u) off the cut.
    pub fn mirrored(self, order: &Expr, u: &Expr) -> Expr {
        self.of(if self == Self::LambertW { -order } else { order.clone() }, u)
    }

    /// conj f(u), on the cut too.
    pub fn conjugate(self, order: &Expr, u: &Expr) -> Expr {
        let (mirrored, own) = (self.mirrored(order, &conj(u)), self.of(order, u));
        match self {
            Self::LambertW => {
                let is_far = order.differs_from(0).and(&order.differs_from(-1)).and(&u.below(0));
                Expr::piecewise([
                    (self.of(-order - 1, u), Condition::any([is_far, u.below(lambert_branch_point())])),
                    (own, order.equals(-1).and(&u.below(0))),
                    (mirrored, Condition::TRUE),
                ])
            }
            Self::Polylog => {
                let jump = two_pi_i() * log(u).pow(order - 1) / gamma(order);
                Expr::either(order.above(0).and(&u.above(1)), own + jump, mirrored)
            }
            Self::LogGamma => Expr::either(u.below(0), own - two_pi_i() * floor(u), mirrored),
            Self::Gamma | Self::Polygamma | Self::Zeta | Self::Stieltjes | Self::Erf | Self::Ein => mirrored,
        }
    }

    /// Where it is real, for a real u.
    pub fn real_where(self, order: &Expr, u: &Expr) -> Condition {
        match self {
            Self::LambertW => Condition::any([order.equals(0), order.equals(-1).and(&u.below(0))])
                .and(&u.at_least(lambert_branch_point())),
            Self::Polylog => Condition::any([order.at_most(0), u.at_most(1)]),
            Self::LogGamma => u.above(0),
            Self::Gamma | Self::Polygamma | Self::Zeta | Self::Stieltjes | Self::Erf | Self::Ein => Condition::TRUE,
        }
    }

    /// Whether a call has a well-known value in simpler functions.
    pub fn is_tabulated(self, order: &Expr, u: &Expr) -> bool {
        let is_half_whole = u.as_number().is_some_and(|u| *u.denom() <= 2);
        match self {
            Self::Gamma | Self::LogGamma => is_half_whole,
            Self::Polygamma => is_half_whole && !(order.is(0) && u.is(1)),
            Self::Polylog => order.as_integer().is_some_and(|order| *order <= 1 || u.is(-1)),
            Self::Zeta => order.is(1) && u.is(0),
            Self::LambertW | Self::Stieltjes | Self::Erf | Self::Ein => false,
        }
    }
}

/// Exactly where t is a value of the branch of Lambert's function with this index (Jeffrey, Hare and Corless, 1996).
pub fn lambert_range(index: &Expr, t: &Expr) -> Condition {
    Condition::any([
        index.equals(0).and(&t.at_least(-1)),
        index.equals(-1).and(&t.at_most(-1)),
        (!t.has(Property::Real)).and(&unwind(t + i() * arg(t)).equals(index)),
    ])
}
