//! The principal inverses g that a reduction knows: the function f that each undoes, and its range.

use crate::expr::{Condition, Expr, Family, Function, Kind, Relation, abs, arg, exp, i, im, pi, ratio, re, sqrt};

/// The periods, in their order, by which g(f(w)) is sought from w. Further off, its value is left unsaid.
const SHIFTS: [i64; 5] = [0, -1, 1, -2, 2];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Principal {
    /// The inverse of a circular or hyperbolic function, and that function.
    Wave(Function, Function),
    /// The angle of a point that is not zero.
    Angle,
    SquareRoot,
}

impl Principal {
    /// An expression as g(X).
    pub fn of(expr: &Expr) -> Option<(Self, Expr)> {
        match expr.kind() {
            _ if !expr.has_variables() => None,
            Kind::Call(Function::Atan2, parts) => Some((Self::Angle, &parts[1] + i() * &parts[0])),
            Kind::Call(function, arguments) if function.family() == Family::Inverse => {
                Some((Self::Wave(*function, function.inverse()?), arguments[0].clone()))
            }
            Kind::Power(base, exponent) if *exponent == ratio(1, 2) => Some((Self::SquareRoot, base.clone())),
            _ => None,
        }
    }

    pub fn is_wave(self) -> bool {
        matches!(self, Self::Wave(..))
    }

    pub fn at(self, argument: &Expr) -> Expr {
        match self {
            Self::Wave(inverse, _) => inverse.of(argument),
            Self::Angle => arg(argument),
            Self::SquareRoot => sqrt(argument),
        }
    }

    /// f(w), for a w that may be g(`argument`).
    pub fn undone(self, w: &Expr, argument: &Expr) -> Expr {
        match self {
            Self::Wave(_, direct) => direct.of(w),
            Self::Angle => abs(argument) * exp(i() * w),
            Self::SquareRoot => w.pow(2),
        }
    }

    /// The numerator and the denominator of f(w), if it has poles. They have no common zero.
    pub fn quotient(self, w: &Expr) -> Option<[Expr; 2]> {
        let Self::Wave(_, direct) = self else { return None };
        let (below, above) =
            direct.definition(std::slice::from_ref(w))?.split_factors(|factor| factor.split_exponent().1.is(-1));
        below.has_variables().then(|| [above, below.recip()])
    }

    /// The poles of f that lie on the edge of the range, or near it.
    pub fn poles(self) -> Vec<Expr> {
        let (quarter_turn, quarters): (Expr, &[i64]) =
            match self.quotient(&Expr::variable("#w")).and_then(|[_, below]| below.function()) {
                Some(Function::Cos) => (pi() / 2, &[-3, -1, 1, 3]),
                Some(Function::Cosh) => (i() * pi() / 2, &[-3, -1, 1, 3]),
                Some(Function::Sin) => (pi() / 2, &[-2, 0, 2]),
                Some(Function::Sinh) => (i() * pi() / 2, &[-2, 0, 2]),
                _ => return Vec::new(),
            };
        quarters.iter().map(|count| &quarter_turn * *count).collect()
    }

    /// Points at which f has the value that it has at w, which comes first.
    pub fn preimages(self, w: &Expr) -> Vec<Expr> {
        let image = Expr::variable("#image");
        let (points, period) = match self {
            Self::SquareRoot => return vec![w.clone(), -w],
            Self::Angle => (vec![w.clone()], 2 * pi()),
            Self::Wave(_, direct) => match direct.preimages(&image) {
                Some(known) => known,
                None => return vec![w.clone()],
            },
        };
        let principal = self.at(&image);
        let points: Vec<Expr> =
            points.iter().map(|point| point.replace(&|part| (*part == principal).then(|| w.clone()))).collect();
        SHIFTS
            .iter()
            .flat_map(|shift| points.iter().map(|point| point + &period * *shift).collect::<Vec<_>>())
            .collect()
    }

    /// Whether w is in the range, as a condition that is linear in its parts. An angle is taken to be real.
    pub fn range(self, w: &Expr) -> Option<Condition> {
        let strip = |angle: Expr| angle.above(-pi()).and(&angle.at_most(pi()));
        let linear = &mut |atom: &Condition| match atom {
            Condition::Compare(turns, Relation::Equal, zero) if zero.is(0) => {
                turns.argument_of(Function::Unwind).map_or_else(|| atom.clone(), |inner| strip(im(inner)))
            }
            _ => atom.clone(),
        };
        Some(match self {
            Self::Wave(inverse, _) => inverse.range(w)?.map_atoms(linear),
            Self::Angle => strip(re(w)),
            Self::SquareRoot => Condition::any([re(w).above(0), re(w).equals(0).and(&im(w).at_least(0))]),
        })
    }

    /// The part of its values that is an angle.
    pub fn angular_part(self) -> Option<Function> {
        match self {
            Self::Wave(_, direct) if direct.family() == Family::Hyperbolic => Some(Function::Im),
            Self::Wave(..) | Self::Angle => Some(Function::Re),
            Self::SquareRoot => None,
        }
    }
}
