//! Floors: read on the cell, fixed by the oracle, or kept as integer generators.

use rug::{Integer, Rational};

use super::generator::{Generator, I, PI, Role, pi_i};
use super::{Run, Sort, Tower};
use crate::algebra::{Fraction, Generators};
use crate::expr::{Expr, Function, floor, i, int, pi, unwind};
use crate::kernel::Polynomial;
use crate::normal::decide::{Probe, Question, Reading};
use crate::numeric::SCREENING_PRECISION;

impl Tower<'_> {
    /// Whether a value is an integer by its form.
    pub fn is_whole(&self, value: &Fraction) -> bool {
        value.denominator.is_one() && self.all(value.generators(), |generator| generator.sort == Sort::Integer)
    }

    pub fn residue(&mut self, slot: usize, modulus: u32) -> Run<Integer> {
        // A generator that is a floor means minus an unwinding number: ask about the plain one.
        let meaning = self.generators[slot].meaning.clone();
        let sign: i32 = if meaning.has_minus_sign() { -1 } else { 1 };
        let residue = self.ask(Question::Residue(meaning * sign, modulus))?;
        Ok((residue * sign).mod_u(modulus).into())
    }

    /// Splits the region on whether the one unbounded floor of a value is zero.
    pub fn split_on_floor(&mut self, value: &Fraction) -> Run<()> {
        let is_floor = |slot: &usize| matches!(self.generators[*slot].role, Role::Floor(_));
        match self.ancestry(value.generators()).iter().filter(is_floor).collect::<Vec<_>>()[..] {
            [only] => self.is_zero(&Fraction::generator(only)).map(drop),
            _ => Ok(()),
        }
    }

    /// Splits off the integer that the terms in integer generators and the constant term hold.
    fn split_whole(&mut self, value: &Fraction) -> Run<Fraction> {
        let (content, denominator) = (value.denominator.content(), value.denominator.primitive());
        let mut whole = Fraction::number(0);
        let mut constant = Rational::new();
        for (coefficient, monomial) in value.numerator.terms() {
            let Some(quotient) = Polynomial::from_terms([(1.into(), monomial)]).divide(&denominator) else { continue };
            let multiple = Rational::from((coefficient, &content));
            let Some((_, monomial)) = quotient.terms().next().filter(|_| self.is_whole(&quotient.clone().into()))
            else {
                continue;
            };
            if let Some(residue) = self.residue_of_monomial(&monomial, multiple.denom())? {
                let rest = &quotient - &Polynomial::integer(&residue);
                whole = self.add(&whole, &self.scale(&rest.into(), &multiple)?)?;
                constant += multiple * residue;
            }
        }
        self.add(&whole, &Fraction::number(constant.floor()))
    }

    /// The floor of the real part.
    pub fn floor(&mut self, value: &Fraction) -> Run<Fraction> {
        let whole = self.split_whole(value)?;
        let rest = self.subtract(value, &whole)?;
        let floor = match rest.as_number() {
            Some(number) => Fraction::number(number.floor()),
            None => self.floor_of_rest(&rest)?,
        };
        self.add(&whole, &floor)
    }

    fn floor_of_rest(&mut self, value: &Fraction) -> Run<Fraction> {
        let used = self.ancestry(value.generators());
        if self.is_constant(used) {
            let near = Fraction::number(self.probe(Probe::Round, self.lift_plainly(value))?);
            let rest = self.subtract(value, &near)?;
            let sign = match self.constants.ball(&self.lift_plainly(&rest), SCREENING_PRECISION)?.sign() {
                Some(sign) => sign,
                None => self.real_part(&rest).and_then(|real| self.sign(&real))?,
            };
            return self.subtract(&near, &Fraction::number(u8::from(sign.is_lt())));
        }
        let is_local_or_log = |generator: &Generator| match generator.role {
            Role::Log(base) => !self.bases[base].is_pending,
            _ => generator.is_local || matches!(generator.role, Role::Pi),
        };
        if self.all(used, is_local_or_log) && value.denominator.degree(PI) == 1 {
            let real = self.real_part(value)?;
            if let Some(number) = real.as_number() {
                return Ok(Fraction::number(number.floor()));
            }
            if let Some(floor) = self.floor_of_angles(&real)? {
                return Ok(floor);
            }
        }
        self.cover(used)?;
        self.unknown_floor(value)
    }

    /// The floor of a real sum of local angles over π.
    fn floor_of_angles(&mut self, value: &Fraction) -> Run<Option<Fraction>> {
        let exponent = self.multiply(&self.scale(value, 2)?, &pi_i())?;
        Ok(match self.read_exponent(&exponent)? {
            Some(Reading::Equal(constant)) => {
                let half_turns = self.over_pi(&self.divide(&constant, &Fraction::generator(I))?)?;
                Some(self.floor(&self.scale(&half_turns, (1, 2))?)?)
            }
            Some(Reading::OffLattice) => Some(Fraction::number(self.probe(Probe::Floor, self.lift_plainly(value))?)),
            None => None,
        })
    }

    /// The real part, as an expression over a positive scale.
    fn scaled_real_part(&mut self, value: &Fraction) -> Run<(Expr, Expr)> {
        if value.denominator.degree(PI) != 1 || !value.denominator.coefficient(PI, 0).is_zero() {
            return Ok((self.parts(value)?[0].clone(), int(1)));
        }
        // The half turn of an unwinding number is kept out of a denominator that has variables.
        let angle = self.multiply(value, &self.scale(&Fraction::generator(PI), 2)?)?;
        let [whole, _] = self.parts(&angle)?;
        let [rest, _] = self.parts(&self.subtract(&angle, &Fraction::generator(PI))?)?;
        Ok((std::cmp::min_by_key(whole, rest + pi(), Expr::size), 2 * pi()))
    }

    fn unknown_floor(&mut self, value: &Fraction) -> Run<Fraction> {
        let (real, scale) = self.scaled_real_part(value)?;
        if !real.has_variables() {
            let constant = self.value(&(real / scale))?;
            return self.floor(&constant);
        }
        let name = floor_name(&real, &scale);
        if let Some(bound) = self.hints.bindings.get(&name).cloned() {
            return self.value(&bound);
        }
        if let Some(slot) = self.find(|known| known.meaning == name) {
            return Ok(Fraction::generator(slot));
        }
        if let Some(known) =
            self.oracle.ask(Question::Floor { value: real.clone(), scale: scale.clone(), name: name.clone() })?
        {
            return Ok(Fraction::number(known));
        }
        for slot in 0..self.generators.len() {
            let Role::Floor(other) = self.generators[slot].role.clone() else { continue };
            if let Some(related) = self.related_floor(value, &other, slot)? {
                return Ok(related);
            }
        }
        let generator = Generator::new(Role::Floor(value.clone()), name, Sort::Integer);
        Ok(Fraction::generator(self.adjoin(generator, value.generators())?))
    }

    /// With t = n + f and 0 ≤ f < 1, the floor of q·t + c is found from n and a floor of bounded range.
    fn related_floor(&mut self, value: &Fraction, other: &Fraction, slot: usize) -> Run<Option<Fraction>> {
        let mut slopes = Vec::new();
        for fraction in [value, other] {
            let (real, scale) = self.scaled_real_part(fraction)?;
            slopes.push(Expr::sum(real.terms().iter().filter(|term| term.has_variables()).map(|term| term / &scale)));
        }
        let quotient = &slopes[0].terms()[0] / &slopes[1].terms()[0];
        let Some(ratio) = quotient.as_number().filter(|ratio| ratio.numer().significant_bits() <= 3) else {
            return Ok(None);
        };
        if Expr::sum(slopes[1].terms().iter().map(|term| term * ratio)) != slopes[0] {
            return Ok(None);
        }
        let multiple = self.scale(&Fraction::generator(slot), ratio)?;
        let whole = self.split_whole(&multiple)?;
        let (real, scale) = self.scaled_real_part(&self.subtract(value, &whole)?)?;
        let name = floor_name(&real, &scale);
        match self.oracle.ask(Question::Floor { value: real, scale, name })? {
            Some(rest) => self.add(&whole, &Fraction::number(rest)).map(Some),
            None => Ok(None),
        }
    }
}

/// floor(`value`/`scale`), as an unwinding number if the scale is a whole turn.
fn floor_name(value: &Expr, scale: &Expr) -> Expr {
    if scale.is(1) || !value.terms().contains(&pi()) {
        return floor(Expr::sum(value.terms().iter().map(|term| term / scale)));
    }
    let angle = pi() - value;
    let with_imaginary_part = |term: &Expr| {
        let (multiple, rest) = term.split_coefficient();
        match (rest.argument_of(Function::Im), rest.argument_of(Function::Re)) {
            (Some(inner), _) => inner * multiple,
            (_, Some(inner)) => i() * inner * multiple,
            _ => i() * term,
        }
    };
    -unwind(Expr::sum(angle.terms().iter().map(with_imaginary_part)))
}
