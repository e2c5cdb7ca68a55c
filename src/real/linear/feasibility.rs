//! Whether facts can hold together. Only "no" is a proof.
//!
//! Three kinds of lemma join linear arithmetic to what the atoms mean: the range of a product, the
//! sector in which an angle lies, and the few values that a bounded integer can have.

use std::rc::Rc;

use rug::{Integer, Rational};

use super::elimination::{is_solvable, range};
use super::facts::{Facts, Polar};
use super::form::{Bound, Form, Inequality, Range, product};
use crate::base::Stop;
use crate::expr::{Expr, Function, Kind, pi};

/// Deeper splitting costs more than it tells.
const MOST_COMBINATIONS: usize = 750;

/// Cases of which one must hold.
pub type Choice = Vec<Rc<[Inequality]>>;

fn closed(value: i32) -> Option<Bound> {
    Some(Bound { value: value.into(), is_strict: false })
}

impl Facts {
    fn known(&self, atom: &Expr) -> Option<Form> {
        self.atoms.iter().position(|known| known == atom).map(Form::atom)
    }

    /// The inequalities, with bounds on each atom that is a product or a power.
    pub fn with_products(&self) -> Result<Vec<Inequality>, Stop> {
        let mut system = self.inequalities.clone();
        for (slot, atom) in self.atoms.iter().enumerate().rev() {
            if !atom.has_variables() || !matches!(atom.kind(), Kind::Product(_) | Kind::Power(..)) {
                continue;
            }
            let (mut total, mut unit) = ([closed(1), closed(1)], None);
            for factor in atom.factors() {
                let own = match self.known(&pi()) {
                    Some(half_turn)
                        if unit.is_none() && (*factor == pi() || factor.argument_of(Function::Arg).is_some()) =>
                    {
                        unit = Some(half_turn);
                        let lowest = Some(Bound { value: (-1).into(), is_strict: true });
                        [if *factor == pi() { closed(1) } else { lowest }, closed(1)]
                    }
                    _ => self.range_of_factor(factor, atom, &system)?,
                };
                total = product(&total, &own);
            }
            let unit = unit.unwrap_or_else(|| Form::ratio(1, 1));
            for (bound, side) in total.into_iter().zip([1, -1]) {
                let inequality = |Bound { value, is_strict }: Bound| {
                    Form::atom(slot).plus(&unit, &Form::number(&-value)).times(side).above_zero(is_strict)
                };
                system.extend(bound.map(inequality));
            }
        }
        Ok(system)
    }

    fn range_of_factor(&self, factor: &Expr, atom: &Expr, system: &[Inequality]) -> Result<Range, Stop> {
        let (base, exponent) = factor.split_exponent();
        let count = exponent.as_integer().and_then(|whole| whole.to_i8()).filter(|_| factor == atom);
        let subject = if count.is_some() { &base } else { factor };
        let form = match self.known(subject) {
            Some(form) => form,
            None => self.clone().form(subject)?,
        };
        let own = range(system, &form, &self.budget)?;
        let Some(count) = count else { return Ok(own) };
        let own = if count < 0 { reciprocal(&own) } else { own };
        Ok((1..count.unsigned_abs()).fold(own.clone(), |power, _| product(&power, &own)))
    }

    pub fn is_feasible(&self) -> Result<bool, Stop> {
        let mut system = self.with_products()?;
        if !self.admits(&system)? {
            return Ok(false);
        }
        let mut choices: Vec<Choice> = self
            .polars
            .iter()
            .filter(|polar| self.is_constrained(polar))
            .map(|polar| polar.sectors.get_or_init(|| self.sectors(polar)).clone())
            .collect();
        if let Some(half_turn) = self.known(&pi()) {
            for (slot, atom) in self.atoms.iter().enumerate().filter(|(_, atom)| atom.factors().contains(&pi())) {
                let Some(whole) = self.known(&(atom / pi())).filter(|_| self.is_integer(&(atom / pi()))) else {
                    continue;
                };
                let fix = |k: Integer| {
                    let k = Form::number(&k.into());
                    [whole.minus(&k).signed(0), Form::atom(slot).plus(&half_turn, &k.times(-1)).signed(0)]
                        .concat()
                        .into()
                };
                choices.extend(
                    self.integers_in(&Form::atom(slot), &half_turn)?
                        .map(|values| values.into_iter().map(fix).collect()),
                );
            }
        }
        // What all the possible cases of a choice have in common is so. Only then are cases combined.
        for choice in &mut choices {
            let mut possible = Vec::new();
            for case in choice.drain(..) {
                if is_solvable(system.iter().chain(&*case), &self.budget)? {
                    possible.push(case);
                }
            }
            let Some(first) = possible.first() else { return Ok(false) };
            system.extend(first.iter().filter(|shared| possible.iter().all(|case| case.contains(shared))).cloned());
            *choice = possible;
        }
        choices.sort_by_key(Vec::len);
        let mut combinations = 1;
        choices.retain(|choice| {
            combinations = choice.len().saturating_mul(combinations);
            combinations <= MOST_COMBINATIONS
        });
        if choices.is_empty() { Ok(true) } else { self.search(&mut system, &choices) }
    }

    /// A convex set escapes finitely many flats unless it lies in one of them.
    fn admits(&self, system: &[Inequality]) -> Result<bool, Stop> {
        if !is_solvable(system, &self.budget)? {
            return Ok(false);
        }
        self.budget.spend((self.nonzero.len() * (8 + system.len()) / 128) as u64)?;
        'lists: for forms in &self.nonzero {
            for form in forms.iter() {
                let is_free = form
                    .atoms()
                    .is_none_or(|mut atoms| atoms.any(|atom| system.iter().all(|known| !known.mentions(atom))));
                let can_be = |sign| is_solvable(system.iter().chain(&form.signed(sign)), &self.budget);
                if is_free || can_be(1)? || can_be(-1)? {
                    continue 'lists;
                }
            }
            return Ok(false);
        }
        Ok(true)
    }

    fn search(&self, system: &mut Vec<Inequality>, choices: &[Choice]) -> Result<bool, Stop> {
        let Some((choice, others)) = choices.split_first() else { return Ok(true) };
        for case in choice {
            let before = system.len();
            system.extend_from_slice(case);
            let fits = self.admits(system)? && self.search(system, others)?;
            system.truncate(before);
            if fits {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether the sector of a base may have a bearing on the other facts.
    fn is_constrained(&self, polar: &Polar) -> bool {
        let is_used = |atom: usize| self.inequalities.iter().any(|known| known.mentions(atom));
        let is_free =
            |part: &Form| part.atoms().is_some_and(|mut atoms| atoms.clone().next().is_some() && !atoms.any(is_used));
        let is_shared =
            |other: &Rc<Polar>| other.base != polar.base && other.base.variables() == polar.base.variables();
        !polar.parts.iter().all(is_free)
            || (polar.modulus.is_some() && polar.angle.is_some())
            || self.polars.iter().any(is_shared)
    }

    /// The four quadrants, the four half-axes and the origin.
    fn sectors(&self, polar: &Polar) -> Choice {
        // The signs of the parts, and the angle's bounds in quarter turns.
        let table: [(i8, i8, i32, i32); 9] = [
            (1, 1, 0, 1),
            (-1, 1, 1, 2),
            (1, -1, -1, 0),
            (-1, -1, -2, -1),
            (1, 0, 0, 0),
            (-1, 0, 2, 2),
            (0, 1, 1, 1),
            (0, -1, -1, -1),
            (0, 0, 0, 0),
        ];
        let [real, imaginary] = &polar.parts;
        let sector = |(across, up, from, to): (i8, i8, i32, i32)| {
            let mut case = [real.signed(across), imaginary.signed(up)].concat();
            if let (Some(angle), Some(half_turn)) = (polar.angle, self.known(&pi())) {
                let past = |quarters: i32| Form::atom(angle).plus(&half_turn, &Form::ratio(-quarters, 2));
                // Every bound at a quarter turn is listed, so that sectors show what they share.
                for quarters in -1..=2 {
                    let is_open = from != to;
                    case.extend((quarters <= from).then(|| past(quarters).nonnegative()));
                    case.extend((quarters < from || (quarters == from && is_open)).then(|| past(quarters).positive()));
                    case.extend((quarters >= to).then(|| past(quarters).times(-1).nonnegative()));
                    case.extend(
                        (quarters > to || (quarters == to && is_open)).then(|| past(quarters).times(-1).positive()),
                    );
                }
            }
            if let Some(modulus) = polar.modulus.map(Form::atom) {
                let legs = [real.times(across), imaginary.times(up)];
                case.extend(legs[0].minus(&legs[1].times(-1)).minus(&modulus).signed((across * up).abs()));
                case.extend(legs.iter().filter(|_| across * up != 0).map(|leg| modulus.minus(leg).positive()));
            }
            case.into()
        };
        table.into_iter().map(sector).collect()
    }
}

/// The range of the reciprocal of a value that is not zero.
fn reciprocal([low, high]: &Range) -> Range {
    let invert = |end: &Option<Bound>| match end {
        None => Some(Bound { value: Rational::new(), is_strict: true }),
        Some(bound) => (!bound.value.is_zero()).then(|| Bound { value: bound.value.clone().recip(), ..*bound }),
    };
    let keeps_sign = low.as_ref().is_some_and(|end| end.value >= 0) || high.as_ref().is_some_and(|end| end.value <= 0);
    if keeps_sign { [invert(high), invert(low)] } else { [None, None] }
}
