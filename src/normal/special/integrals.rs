//! The exponential integrals. Their one generator, Ein, is entire; a constant reads better in Ei, Si and Ci (DLMF 6.2).

use crate::algebra::{Fraction, Generators};
use crate::expr::{Expr, Function, Special, euler, i, int, log};
use crate::kernel::{Polynomial, VariableSet};
use crate::normal::tower::{Generator, Role, Run, Sort, Tower};
use crate::numeric::SCREENING_PRECISION;

/// What is elementary, and the multiples of some calls.
type FamiliarForm = (Fraction, Vec<(Fraction, Expr)>);

impl Tower<'_> {
    /// A value with each Ein of a constant written in those. It adds names to the generators, for one restatement.
    pub fn with_familiar_integrals(&mut self, value: &Fraction) -> Run<Fraction> {
        let mut formulas = Vec::new();
        for slot in value.generators().iter() {
            let call = self.as_call_of(Special::Ein, &Polynomial::variable(slot));
            if let Some(call) = call.filter(|_| self.generators[slot].is_constant()) {
                formulas.extend(self.familiar_form(&call.argument)?.map(|formula| (slot, formula)));
            }
        }
        let mut images = Vec::new();
        for (slot, (mut image, calls)) in formulas {
            for (multiple, call) in calls {
                let named = match self.find(|known| known.meaning == call) {
                    Some(named) => named,
                    None => self.adjoin(Generator::new(Role::Name, call, Sort::Complex), VariableSet::default())?,
                };
                image = self.add(&image, &self.multiply(&multiple, &Fraction::generator(named))?)?;
            }
            images.push((slot, image));
        }
        if images.is_empty() { Ok(value.clone()) } else { self.compose_fraction(value, &images) }
    }

    /// Ein(u) for a constant u ≠ 0.
    fn familiar_form(&mut self, argument: &Fraction) -> Run<Option<FamiliarForm>> {
        let u = self.restate_plainly(argument)?;
        let ball = self.constants.ball(&u, SCREENING_PRECISION)?;
        let (rest, calls) = match ball.im().sign() {
            _ if ball.contains_zero() => return Ok(None),
            Some(side) if self.conjugate(argument)? == argument.negated() => {
                let unit = i() * side as i32;
                let height = self.value(&(&u / &unit))?;
                let y = self.restate_plainly(&height)?;
                (log(&y), vec![(int(-1), Function::Ci.of(&y)), (unit, Function::Si.of(y))])
            }
            _ => (
                (log(-&u) - log(-u.recip())) / 2,
                vec![(int(-1), Function::Ei.of(self.restate_plainly(&argument.negated())?))],
            ),
        };
        let calls = calls.into_iter().map(|(multiple, call)| Ok((self.value(&multiple)?, call))).collect::<Run<_>>()?;
        Ok(Some((self.value(&(euler() + rest))?, calls)))
    }
}
