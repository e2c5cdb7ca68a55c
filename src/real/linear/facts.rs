//! What is known of a piece beyond its cell, and how a question splits it.
//!
//! Each product of real factors is an atom of linear arithmetic. So is π, between tight bounds.

use std::cell::OnceCell;
use std::rc::Rc;

use rug::{Integer, Rational};

use super::elimination::range;
use super::feasibility::Choice;
use super::form::{Form, Inequality};
use crate::algebra::plain_parts;
use crate::base::{Budget, Stop};
use crate::expr::{Expr, Function, Kind, Relation, i, pi};
use crate::normal::{Question, Reply, Signature, Sort};
use crate::numeric::Evaluator;

/// A floor with more values than this keeps its name.
const MOST_VALUES: u32 = 7;
/// The bounds of a constant may then be multiplied three times in 128 bits.
const CONSTANT_PRECISION: u32 = 36;

/// A statement that told two pieces apart.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    /// The sign of a real expression.
    Sign(Expr),
    Zero {
        value: Expr,
        parts: [Expr; 2],
    },
    Residue(Expr, u32),
}

/// The atoms `arg(b)` and `abs(b)`, with the parts of b.
#[derive(Clone)]
pub struct Polar {
    pub base: Expr,
    pub parts: [Form; 2],
    pub angle: Option<usize>,
    pub modulus: Option<usize>,
    pub sectors: OnceCell<Choice>,
}

#[derive(Clone)]
pub struct Facts {
    pub signature: Rc<Signature>,
    pub budget: Budget,
    pub atoms: Vec<Expr>,
    pub inequalities: Vec<Inequality>,
    /// In each list some form is not zero.
    pub nonzero: Vec<Rc<[Form]>>,
    pub polars: Vec<Rc<Polar>>,
    residues: Vec<(Expr, u32, u32)>,
    /// The tests by which this piece was split off.
    pub tests: Vec<Test>,
    pub knows_cell: bool,
}

impl Facts {
    pub fn new(signature: &Rc<Signature>, budget: &Budget) -> Self {
        Self {
            signature: signature.clone(),
            budget: budget.clone(),
            atoms: Vec::new(),
            inequalities: Vec::new(),
            nonzero: Vec::new(),
            polars: Vec::new(),
            residues: Vec::new(),
            tests: Vec::new(),
            knows_cell: false,
        }
    }

    pub fn form(&mut self, expr: &Expr) -> Result<Form, Stop> {
        let mut form = Form::ratio(0, 1);
        for term in expr.terms() {
            let (coefficient, rest) = term.split_coefficient();
            let part = match rest.kind() {
                Kind::Number(number) => Form::number(number),
                Kind::Sum(_) => self.form(&rest)?,
                _ => Form::atom(self.atom(&rest)?),
            };
            form = form.plus(&part, &Form::number(&coefficient));
        }
        Ok(form)
    }

    fn atom(&mut self, atom: &Expr) -> Result<usize, Stop> {
        if let Some(known) = self.atoms.iter().position(|known| known == atom) {
            return Ok(known);
        }
        let (slot, own) = (self.atoms.len(), Form::atom(self.atoms.len()));
        self.atoms.push(atom.clone());
        if !atom.has_variables() {
            if let Some((low, high)) =
                Evaluator::for_constants(&self.budget).ball(atom, CONSTANT_PRECISION)?.short_ends()
            {
                self.inequalities.extend([
                    own.minus(&Form::number(&low)).nonnegative(),
                    Form::number(&high).minus(&own).nonnegative(),
                ]);
            }
            return Ok(slot);
        }
        match atom.kind() {
            Kind::Call(Function::Arg, arguments) => {
                let half_turn = self.form(&pi())?;
                self.inequalities
                    .extend([own.minus(&half_turn.times(-1)).positive(), half_turn.minus(&own).nonnegative()]);
                self.polar(&arguments[0])?.into_iter().for_each(|polar| polar.angle = Some(slot));
            }
            Kind::Call(Function::Abs, arguments) => {
                self.inequalities.push(own.nonnegative());
                if let Some(polar) = self.polar(&arguments[0])? {
                    polar.modulus = Some(slot);
                    let parts = polar.parts.clone();
                    self.bound_parts(&Form::atom(slot), &parts);
                }
            }
            Kind::Call(Function::Exp, _) => self.inequalities.push(own.positive()),
            Kind::Power(base, exponent) => match exponent.as_integer() {
                Some(whole) => {
                    self.form(base)?;
                    self.inequalities.extend(whole.is_even().then(|| own.nonnegative()));
                }
                None => self.inequalities.push(own.positive()),
            },
            Kind::Product(factors) => factors.iter().try_for_each(|factor| self.form(factor).map(drop))?,
            _ => {}
        }
        Ok(slot)
    }

    fn bound_parts(&mut self, modulus: &Form, parts: &[Form]) {
        self.inequalities
            .extend(parts.iter().flat_map(|part| [1, -1].map(|side| modulus.minus(&part.times(-side)).nonnegative())));
    }

    /// The record for a base that is linear in the variables, ready to be changed.
    fn polar(&mut self, base: &Expr) -> Result<Option<&mut Polar>, Stop> {
        if !self.polars.iter().any(|polar| polar.base == *base) {
            let Some([real, imaginary]) = self.linear_parts(base) else { return Ok(None) };
            let parts = [self.form(&real)?, self.form(&imaginary)?];
            self.polars
                .push(Polar { base: base.clone(), parts, angle: None, modulus: None, sectors: OnceCell::new() }.into());
        }
        let mut polar = self.polars.iter_mut().find(|polar| polar.base == *base).map(Rc::make_mut);
        if let Some(polar) = &mut polar {
            polar.sectors.take();
        }
        Ok(polar)
    }

    fn linear_parts(&self, base: &Expr) -> Option<[Expr; 2]> {
        let is_linear = |term: &Expr| {
            let mut names = term.factors().iter().filter(|factor| factor.as_number().is_none() && **factor != i());
            names.next().is_none_or(|name| name.operands().next().is_none()) && names.next().is_none()
        };
        let is_real = |part: &Expr| part.as_variable().is_some_and(|name| self.signature.sort(name) != Sort::Complex);
        base.terms().iter().all(is_linear).then(|| plain_parts(base, &is_real))
    }

    pub fn is_integer(&self, atom: &Expr) -> bool {
        match atom.kind() {
            Kind::Variable(name) => self.signature.sort(name) == Sort::Integer,
            Kind::Call(function, _) => matches!(function, Function::Floor | Function::Unwind),
            Kind::Product(factors) => factors.iter().all(|factor| self.is_integer(factor)),
            Kind::Power(base, exponent) => {
                self.is_integer(base) && exponent.as_integer().is_some_and(|k| k.is_positive())
            }
            _ => false,
        }
    }

    /// Takes it as given that a real expression stands in this relation to zero.
    pub fn assume(&mut self, value: &Expr, relation: Relation) -> Result<(), Stop> {
        let form = self.form(value)?;
        match relation {
            Relation::Unequal => self.nonzero.push([form].into()),
            Relation::Equal => [1, -1].into_iter().for_each(|side| self.push(form.times(side), false)),
            Relation::Less | Relation::AtMost => self.push(form.times(-1), relation == Relation::Less),
            Relation::Greater | Relation::AtLeast => self.push(form, relation == Relation::Greater),
        }
        Ok(())
    }

    /// Adds an inequality, rounded if it is between integers.
    fn push(&mut self, form: Form, is_strict: bool) {
        let is_whole = form.atoms().is_some_and(|mut atoms| atoms.all(|atom| self.is_integer(&self.atoms[atom])));
        self.inequalities.push(if is_whole { form.whole_above_zero(is_strict) } else { form.above_zero(is_strict) });
    }

    pub fn given(&self, relations: &[(Expr, Relation)]) -> Result<Option<Self>, Stop> {
        self.budget.spend((self.atoms.len() + self.inequalities.len() + self.nonzero.len()) as u64 / 16)?;
        let mut narrowed = self.clone();
        relations.iter().try_for_each(|(value, relation)| narrowed.assume(value, *relation))?;
        Ok(narrowed.is_feasible()?.then_some(narrowed))
    }

    /// The answers that may be right somewhere on the piece, each with what it adds.
    pub fn split(&self, question: &Question) -> Result<Vec<(Reply, Self)>, Stop> {
        let (tests, mut options) = match question {
            Question::Sample(..) => return Err(Stop::Undecided),
            Question::Floor { value, scale, name } => return self.split_floor(value, scale, name),
            Question::Sign(value) => (Test::Sign(value.clone()), self.outcomes(&Test::Sign(value.clone()))?),
            Question::Residue(value, modulus) => {
                let test = Test::Residue(value.clone(), *modulus);
                (test.clone(), self.outcomes(&test)?)
            }
            Question::Zero { value, parts } => {
                let test = Test::Zero { value: value.clone(), parts: parts.clone() };
                let options = self.outcomes(&test)?;
                match parts {
                    [only, nothing] | [nothing, only] if nothing.is(0) => (Test::Sign(only.clone()), options),
                    _ => (test, options),
                }
            }
        };
        if options.len() > 1 {
            options.iter_mut().for_each(|(_, facts)| facts.tests.push(tests.clone()));
        }
        Ok(options.into_iter().map(|(answer, facts)| (Some(answer.into()), facts)).collect())
    }

    /// The outcomes of a test that cannot be ruled out: signs, residues, or 1 for zero and 0 for nonzero.
    pub fn outcomes(&self, test: &Test) -> Result<Vec<(i32, Self)>, Stop> {
        let mut options = Vec::new();
        match test {
            Test::Sign(value) => {
                for (sign, relation) in [(1, Relation::Greater), (-1, Relation::Less), (0, Relation::Equal)] {
                    options.extend(self.given(&[(value.clone(), relation)])?.map(|facts| (sign, facts)));
                }
            }
            Test::Zero { parts, .. } => {
                let mut apart = self.clone();
                let forms = parts.iter().map(|part| apart.form(part)).collect::<Result<_, _>>()?;
                apart.nonzero.push(forms);
                let zero = self.given(&parts.clone().map(|part| (part, Relation::Equal)))?;
                if zero.is_none() || apart.is_feasible()? {
                    options.push((0, apart));
                }
                options.extend(zero.map(|facts| (1, facts)));
            }
            Test::Residue(value, modulus) => {
                let mut probe = self.clone();
                let form = probe.form(value)?;
                let values = probe.integers_in(&form, &Form::ratio(1, 1))?;
                for residue in 0..*modulus {
                    let fits = |(known, other, theirs): &(Expr, u32, u32)| {
                        known != value
                            || (i64::from(residue) - i64::from(*theirs)) % Integer::from(*modulus).gcd_u(*other) == 0
                    };
                    let occurs =
                        values.as_ref().is_none_or(|values| values.iter().any(|k| k.mod_u(*modulus) == residue));
                    if occurs && self.residues.iter().all(fits) {
                        let mut narrowed = probe.clone();
                        narrowed.residues.push((value.clone(), *modulus, residue));
                        if residue != 0 {
                            narrowed.nonzero.push([form.clone()].into());
                        }
                        options.push((residue as i32, narrowed));
                    }
                }
            }
        }
        Ok(options)
    }

    /// A short list that holds every floor of `value`/`scale`, if there is one.
    pub fn integers_in(&self, value: &Form, scale: &Form) -> Result<Option<Vec<Integer>>, Stop> {
        let system = self.with_products()?;
        let ([Some(low), Some(high)], [Some(small), Some(large)]) =
            (range(&system, value, &self.budget)?, range(&system, scale, &self.budget)?)
        else {
            return Ok(None);
        };
        let floors =
            |end: &Rational| [&small, &large].map(|by| Rational::from(end / &by.value).floor().into_numer_denom().0);
        let ([a, b], [c, d]) = (floors(&low.value), floors(&high.value));
        let (first, last) = (a.min(b), c.max(d));
        let count = Integer::from(&last - &first).to_u32().filter(|count| *count <= MOST_VALUES);
        Ok(count.map(|count| (0..=count).map(|step| Integer::from(&first + step)).collect()))
    }

    fn split_floor(&self, value: &Expr, scale: &Expr, name: &Expr) -> Result<Vec<(Reply, Self)>, Stop> {
        let excess = |whole: Expr| value - Expr::sum(whole.terms().iter().map(|term| term * scale));
        let bounds = |whole: Expr| [(excess(whole.clone()), Relation::AtLeast), (excess(whole + 1), Relation::Less)];
        let mut facts = self.clone();
        let (form, unit) = (facts.form(value)?, facts.form(scale)?);
        let Some(candidates) = facts.integers_in(&form, &unit)? else {
            bounds(name.clone()).iter().try_for_each(|(value, relation)| facts.assume(value, *relation))?;
            return Ok(vec![(None, facts)]);
        };
        let mut options = Vec::new();
        for whole in candidates {
            options.extend(facts.given(&bounds(Expr::number(&whole)))?.map(|facts| (whole, facts)));
        }
        let borders: Vec<Test> =
            options.iter().skip(1).map(|(whole, _)| Test::Sign(excess(Expr::number(whole)))).collect();
        options.iter_mut().for_each(|(_, facts)| facts.tests.extend(borders.iter().cloned()));
        Ok(options.into_iter().map(|(whole, facts)| (Some(whole), facts)).collect())
    }

    /// Whether a test speaks only of things that have a value on this piece.
    pub fn understands(&self, value: &Expr) -> bool {
        // Roots and logarithms that were real on another piece need not be so here.
        let is_always_real = |factor: &Expr| match factor.kind() {
            Kind::Power(_, exponent) => exponent.as_integer().is_some() && self.understands(&factor.split_exponent().0),
            Kind::Call(function, _) => {
                !factor.has_variables()
                    || matches!(
                        function,
                        Function::Re | Function::Im | Function::Arg | Function::Abs | Function::Unwind
                    )
            }
            Kind::Sum(_) => self.understands(factor),
            _ => true,
        };
        let is_known = |term: &Expr| self.atoms.contains(&term.split_coefficient().1);
        let is_total = |term: &Expr| term.domain().conjuncts().is_empty() && term.factors().iter().all(is_always_real);
        value.terms().iter().all(|term| !term.has_variables() || is_known(term) || is_total(term))
    }
}
