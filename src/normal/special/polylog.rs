//! Polylogarithms, under the maps that permute 0, 1 and infinity, and under squaring.

use rug::Rational;

use super::SpecialCall;
use crate::algebra::Generators;
use crate::expr::{Expr, Special, elementary_polylog, int, log, pi, polylog_inverted, small_order, zeta};
use crate::normal::tower::{Run, Tower};

#[derive(Clone, Copy)]
enum Symmetry {
    /// u to 1/u.
    Inversion,
    /// u to 1 − u, for the dilogarithm.
    Reflection,
}

/// The five maps that the two generate, each as its steps.
const ORBIT: [&[Symmetry]; 5] = {
    use Symmetry::{Inversion, Reflection};
    [
        &[Inversion],
        &[Reflection],
        &[Inversion, Reflection],
        &[Reflection, Inversion],
        &[Reflection, Inversion, Reflection],
    ]
};

impl Symmetry {
    fn image(self, u: &Expr) -> Expr {
        match self {
            Self::Inversion => u.recip(),
            Self::Reflection => 1 - u,
        }
    }

    /// Li(u) by its value at the image, for u other than 0 and 1.
    fn formula(self, order: u32, u: &Expr) -> Expr {
        let (s, other) = (i64::from(order), Special::Polylog.of(i64::from(order), self.image(u)));
        match self {
            Self::Inversion => {
                // Between 0 and 1 the formula is true of 1/u, and is solved for u.
                let rest = polylog_inverted(order, &u.recip())
                    .replace(&|part| part.as_special().filter(|(_, _, at)| *at == u).map(|_| int(0)));
                Expr::either(u.above(0).and(&u.below(1)), int(-1).pow(s) * (rest - other), polylog_inverted(order, u))
            }
            Self::Reflection => pi().pow(2) / 6 - log(u) * log(1 - u) - other,
        }
    }
}

/// Li₃(u) + Li₃(1 − u) + Li₃(1 − 1/u), off the real axis and between 0 and 1 (Landen).
fn landen_sum(u: &Expr) -> Expr {
    zeta(3) + log(u).pow(3) / 6 + pi().pow(2) * log(u) / 6 - log(u).pow(2) * log(1 - u) / 2
}

impl Tower<'_> {
    /// Whether the value at a point is a generator, or is elementary.
    fn has_polylog(&mut self, call: &SpecialCall, point: &Expr) -> Run<bool> {
        let value = self.value(point)?;
        let is_elementary = |number: Rational| {
            number == -1 || (number == Rational::from((1, 2)) && (call.order.is(2) || call.order.is(3)))
        };
        Ok(value.as_number().is_some_and(is_elementary) || self.known_special(call, &value).is_some())
    }

    pub(super) fn reduce_polylog(&mut self, call: &SpecialCall) -> Run<Option<Expr>> {
        let (s, u, number) = (&call.order, &call.written, call.argument.as_number());
        let (li, Some(order @ 2..)) = (|point: Expr| Special::Polylog.of(s, point), small_order(s)) else {
            return Ok(elementary_polylog(s, u).or(call.argument.is_nil().then(|| int(0))));
        };
        match number {
            Some(number) if number == -1 => return Ok(Some((int(2).pow(1 - s) - 1) * zeta(s))),
            // The fixed point of reflection.
            Some(number) if number == Rational::from((1, 2)) && order == 2 => {
                return Ok(Some(pi().pow(2) / 12 - log(2).pow(2) / 2));
            }
            Some(number) if number == Rational::from((1, 2)) && order == 3 => {
                return Ok(Some((landen_sum(u) - li(int(-1))) / 2));
            }
            None if self.siblings(call).is_empty() => return Ok(None),
            _ if self.holds(&u.equals(0))? => return Ok(Some(int(0))),
            _ if self.holds(&u.equals(1))? => return Ok(Some(zeta(s))),
            _ => {}
        }
        for steps in &ORBIT[..if order == 2 { ORBIT.len() } else { 1 }] {
            if self.has_polylog(call, &steps.iter().fold(u.clone(), |point, step| step.image(&point)))? {
                return Ok(Some(steps[0].formula(order, u)));
            }
        }
        for (_, other) in self.siblings(call) {
            if self.multiply(&other.argument, &other.argument)? == call.argument
                && self.has_polylog(call, &-&other.written)?
            {
                return Ok(Some(int(2).pow(s - 1) * (li(-&other.written) + li(other.written))));
            }
        }
        if self.has_polylog(call, &-u)? && self.has_polylog(call, &u.pow(2))? {
            return Ok(Some(int(2).pow(1 - s) * li(u.pow(2)) - li(-u)));
        }
        if order == 3 {
            return self.reduce_trilogarithm(call);
        }
        Ok(None)
    }

    /// One of Landen's three terms by the other two, each up to inversion.
    fn reduce_trilogarithm(&mut self, call: &SpecialCall) -> Run<Option<Expr>> {
        let u = &call.written;
        for other in [1 - u, 1 - u.recip()] {
            if !self.has_polylog(call, &other)? && !self.has_polylog(call, &other.recip())? {
                return Ok(None);
            }
        }
        // On the real axis, one of the three points that Landen's map permutes lies between 0 and 1.
        let formula = |t: Expr| {
            let terms = [t.clone(), 1 - &t, 1 - t.recip()].map(|point| Special::Polylog.of(3, point));
            (landen_sum(&t), terms)
        };
        let place = if self.holds(&u.below(0))? { 2 } else { usize::from(self.holds(&u.above(1))?) * 3 };
        let (sum, mut terms) = formula(match place {
            2 => (1 - u).recip(),
            3 => u.recip(),
            _ => u.clone(),
        });
        terms[place % 3] = int(0);
        let own = sum - Expr::sum(terms);
        let inverse = Special::Polylog.of(3, u.recip());
        Ok(Some(if place == 3 {
            polylog_inverted(3, u).replace(&|part| (*part == inverse).then(|| own.clone()))
        } else {
            own
        }))
    }
}
