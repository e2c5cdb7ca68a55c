//! Lambert's function w = W(u): it undoes t·exp(t), and exp(w) and log(w) follow from w and u.

use rug::Rational;

use super::SpecialCall;
use crate::algebra::{Fraction, Generators};
use crate::expr::{
    Condition, Expr, Function, Special, abs, exp, int, lambert_branch_point, lambert_range, log, ratio, two_pi_i,
};
use crate::kernel::{Ball, Polynomial, integer_relation};
use crate::normal::tower::{Base, Run, Sort, Term, Tower};
use crate::numeric::SCREENING_PRECISION;

/// The largest multiple of a logarithm that is guessed for a constant.
const LARGEST_MULTIPLE: u32 = 100;

impl Tower<'_> {
    /// The t for which u may be t·exp(t): u without its exponentials, or a multiple of one of its logarithms.
    fn lambert_guesses(&mut self, call: &SpecialCall) -> Run<Vec<Expr>> {
        let u = self.restate_plainly(&call.argument)?;
        let is_exponential =
            |factor: &Expr| factor.argument_of(Function::Exp).is_some() || factor.split_exponent().1.has_variables();
        let mut guesses = vec![u.split_factors(is_exponential).1];
        guesses.extend(u.factors().iter().filter_map(|factor| factor.argument_of(Function::Exp).cloned()));
        let (logarithms, _) = u.split_factors(|factor| factor.contains(|part| part.function() == Some(Function::Log)));
        if logarithms.is(1) {
            return Ok(guesses);
        }
        if u.has_variables() {
            guesses.extend([1, -1, 2, -2].map(|multiple| multiple * &logarithms));
        } else {
            let quotient =
                self.constants.ball(&(call.special.of(&call.order, &u) / &logarithms), SCREENING_PRECISION)?;
            let relation =
                integer_relation(&[quotient, Ball::integer(&1.into(), SCREENING_PRECISION)], 60, LARGEST_MULTIPLE);
            guesses.extend(relation.map(|multiples| logarithms * ratio(-multiples[1], multiples[0])));
        }
        Ok(guesses)
    }

    pub(super) fn reduce_lambert(&mut self, call: &SpecialCall) -> Run<Option<Expr>> {
        if self.is_zero(&call.argument)? {
            return Ok(Some(int(0)));
        }
        for t in self.lambert_guesses(call)? {
            let image = self.value_if_defined(&(&t * exp(&t)))?;
            if image.as_ref() == Some(&call.argument) && self.holds(&lambert_range(&call.order, &t))? {
                return Ok(Some(t));
            }
        }
        Ok(None)
    }

    /// w + log w = log u + 2πi·k, except that k counts as 0 where the branch −1 is real.
    pub(super) fn add_lambert_base(&mut self, slot: usize, call: &SpecialCall) -> Run<()> {
        let (k, u, w) = (&call.order, &call.written, Polynomial::variable(slot));
        let is_real = self.generators[slot].sort == Sort::Real;
        let is_negative = is_real && self.holds(&u.below(0))?;
        let exception = Condition::all([k.equals(-1), u.below(0), u.at_least(lambert_branch_point())]);
        let total = if is_real { log(abs(u)) } else { log(u) + two_pi_i() * Expr::either(exception, 0, k) };
        let logarithm = self.add_base(if is_negative { -&w } else { w.clone() }, is_real);
        self.bases.last_mut().into_iter().for_each(|base| base.formula = Some(&total - call.special.of(k, u)));
        self.logarithms.insert(w, logarithm.plus(Term::PiI, u8::from(is_negative)));
        Ok(())
    }

    /// exp(`multiple`·`direction`), if the direction is Lambert's function.
    pub(super) fn exp_of_lambert(&mut self, direction: &Fraction, multiple: &Rational) -> Run<Option<Fraction>> {
        let Some(call) = self.as_call_of(Special::LambertW, &direction.numerator) else { return Ok(None) };
        let is_own = |base: &Base| base.formula.is_some() && base.polynomial.primitive() == direction.numerator;
        let Some(base) = self.bases.iter().position(is_own) else { return Ok(None) };
        if multiple.is_integer() {
            return self.raise(&self.divide(&call.argument, direction)?, multiple.numer()).map(Some);
        }
        let total = Expr::sum(self.bases[base].formula.clone()) + call.special.of(&call.order, &call.written);
        let (above, below) = (self.value(&exp(total * multiple))?, self.power_of_base(base, multiple)?);
        self.divide(&above, &below).map(Some)
    }

    /// What it says of u that a polynomial is zero, if that makes w equal to something free of special functions.
    pub fn lambert_equation(&self, polynomial: &Polynomial) -> Option<Condition> {
        if let [first, second] = polynomial.variables().iter().map(Polynomial::variable).collect::<Vec<_>>().as_slice()
            && polynomial.primitive() == (first - second).primitive()
            && let [Some(first), Some(second)] = [first, second].map(|own| self.as_call_of(Special::LambertW, own))
            && first.argument == second.argument
        {
            // Two branches have no value in common, but for −1 at the branch point.
            let meets = |k: &Expr| Condition::any([k.equals(0), k.equals(-1)]);
            let at_point = Condition::all([
                meets(&first.order),
                meets(&second.order),
                first.written.equals(lambert_branch_point()),
            ]);
            return Some(Condition::any([first.order.equals(&second.order), at_point]));
        }
        let (call, _, t) =
            self.solved_for_special(polynomial).filter(|(call, ..)| call.special == Special::LambertW)?;
        Some(call.written.equals(&t * exp(&t)).and(&lambert_range(&call.order, &t)))
    }
}
