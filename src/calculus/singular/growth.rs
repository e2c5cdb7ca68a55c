//! Whether a function grows or oscillates faster than any power near a point.
//!
//! Exponentials of different unbounded terms are independent over the functions that have series. So an
//! expression is unbounded in this way if it changes when those terms alone are changed.

use rug::Rational;

use super::germ::AlongRay;
use crate::calculus::kernels::is_meromorphic;
use crate::calculus::series::{has_log, on_ray};
use crate::expr::{Expr, Kind, Name, ratio};
use crate::outcome::{Attempt, Gap};

/// An exponential or a wave of something unbounded, and the same with another parameter in its unbounded terms.
struct Wild {
    own: Expr,
    freed: Expr,
}

fn free_parameter() -> Name {
    "#growth".into()
}

fn holds_any(expr: &Expr, wilds: &[Wild]) -> bool {
    expr.contains(|part| wilds.iter().any(|wild| wild.own == *part))
}

impl AlongRay<'_> {
    /// True only if it is so for all values of the parameters.
    pub fn depends_on_growth(&mut self, expr: &Expr) -> Attempt<bool> {
        let Some(wilds) = self.wild_parts(expr)? else { return Ok(false) };
        // Tame terms are of no account, nor are tame factors that are not zero.
        let mut core = expr.clone();
        loop {
            let terms = Expr::sum(core.terms().iter().filter(|term| holds_any(term, &wilds)).cloned());
            let (wild, tame) = terms.split_factors(|factor| holds_any(factor, &wilds));
            if self.expander.first_term(&tame)?.is_none() {
                return Ok(false);
            }
            if std::mem::replace(&mut core, wild) == core {
                break;
            }
        }
        if wilds.iter().any(|wild| wild.own == core || wild.own == core.split_exponent().0) {
            return Ok(true);
        }
        let freed = core.replace(&|part| wilds.iter().find(|wild| wild.own == *part).map(|wild| wild.freed.clone()));

        let [first, second] = [ratio(3, 5), ratio(4, 5)].map(|value| freed.at(&free_parameter(), &value));
        if !is_meromorphic(&freed, &self.subject.name) {
            return Ok(self.subject.decide_on_ray(self.point, self.direction, &first.differs_from(&second))?.is_true());
        }
        // A meromorphic function that is not zero at one point is zero near none.
        let sample = (first - second).at(&self.subject.name, &on_ray(self.point, self.direction, &ratio(1, 7)));
        Ok(!self.subject.context.ask_zero(&sample)?)
    }

    /// The innermost wild parts. None if one lies under a function that could tame it.
    fn wild_parts(&mut self, expr: &Expr) -> Attempt<Option<Vec<Wild>>> {
        let (subject, free) = (self.subject, Expr::variable(free_parameter()));
        let parameter = self
            .point
            .map_or_else(|| self.direction / subject.variable(), |point| (subject.variable() - point) / self.direction);
        let mut wilds = Vec::new();
        for part in expr.subexpressions().into_iter().filter(|part| subject.varies(part)) {
            let argument = match part.kind() {
                Kind::Call(_, arguments) if part.wave_exponent().is_some() => &arguments[0],
                Kind::Power(_, power) if part.wave_exponent().is_some() => power,
                Kind::Call(..) if holds_any(&part, &wilds) => return Ok(None),
                Kind::Power(_, power) if power.as_integer().is_none() && holds_any(&part, &wilds) => return Ok(None),
                _ => continue,
            };
            if holds_any(argument, &wilds) {
                continue;
            }
            let series = self.expander.series(argument, 0)?;
            let large = series.terms.range(..Rational::new());
            let shift =
                Expr::sum(large.map(|(power, coefficient)| coefficient * (free.pow(power) - parameter.pow(power))));
            if shift.is(0) || has_log(&shift) || !self.is_unbounded(&part)? {
                continue;
            }
            let freed =
                part.map_operands(|operand| if operand == argument { operand + &shift } else { operand.clone() });
            wilds.push(Wild { own: part, freed });
        }
        Ok(Some(wilds))
    }

    fn is_unbounded(&mut self, wave: &Expr) -> Attempt<bool> {
        let exponent = wave.wave_exponent().ok_or(Gap::NoSeries)?;
        Ok(self.expander.first_term(&exponent)?.is_some_and(|(order, _)| order < 0))
    }
}
