//! Rational functions of the calls, roots and variables of some expressions.
//!
//! It knows the powers of a root and of an exponential, and asks nothing about the region. So a fraction that is nil is
//! zero, while another may be zero too.

use super::fraction::{Fraction, Generators};
use crate::base::{Budget, Ceiling, Stop};
use crate::expr::{Constant, Expr, Function, Kind, Name, common_measure, exp, i};
use crate::kernel::{Monomial, Polynomial, VariableSet, integer_factors};
use rug::{Integer, Rational};
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::collections::BTreeMap;

/// A power of an exponential or an index of a root beyond this makes a kernel of its own.
const LARGEST_MULTIPLE: u32 = 64;

struct Kernel {
    meaning: Expr,
    relation: Option<(u32, Polynomial)>,
}

pub struct FunctionField {
    kernels: RefCell<Vec<Kernel>>,
    read: RefCell<FxHashMap<Expr, Fraction>>,
    /// Whether a denominator may gain zeros for special values of its kernels.
    is_generic: bool,
    /// A denominator that holds this variable keeps its constant roots, so that it gains no zero.
    variable: Option<Name>,
    budget: Budget,
}

impl Generators for FunctionField {
    type Error = Stop;

    fn work(&self) -> &Budget {
        &self.budget
    }

    fn relation(&self, slot: usize) -> Option<(u32, Polynomial)> {
        self.kernels.borrow()[slot].relation.clone()
    }

    fn foundations(&self, used: VariableSet) -> VariableSet {
        used.iter()
            .filter_map(|slot| self.relation(slot))
            .fold(used, |all, (_, power)| all | self.foundations(power.variables()))
    }

    fn may_rationalise(&self, denominator: &Polynomial, root: usize, _: &Polynomial) -> bool {
        let is_number = |slot: usize| self.relation(slot).is_some_and(|(_, power)| power.is_integer());
        let varies = |slot: usize| self.variable.as_ref().is_some_and(|name| self.meaning(slot).depends_on(name));
        (self.is_generic && (varies(root) || !denominator.variables().iter().any(varies)))
            || denominator.variables().iter().all(is_number)
    }
}

impl FunctionField {
    /// What it reads and writes back has a value wherever the first had one.
    pub fn new(budget: &Budget) -> Self {
        Self {
            kernels: RefCell::default(),
            read: RefCell::default(),
            is_generic: false,
            variable: None,
            budget: budget.clone(),
        }
    }

    /// It keeps square roots out of denominators, which is right but for special values of the kernels.
    pub fn generic(variable: &Name, budget: &Budget) -> Self {
        Self { is_generic: true, variable: Some(variable.clone()), ..Self::new(budget) }
    }

    fn kernel(&self, meaning: Expr, relation: Option<(u32, Polynomial)>) -> Result<usize, Stop> {
        let mut kernels = self.kernels.borrow_mut();
        match kernels.iter().position(|known| known.meaning == meaning) {
            Some(slot) => Ok(slot),
            None if kernels.len() == Polynomial::VARIABLES => Err(Stop::Size(Ceiling::Generators)),
            None => {
                kernels.push(Kernel { meaning, relation });
                Ok(kernels.len() - 1)
            }
        }
    }

    /// Makes an expression a root of another, before it is read.
    pub fn define(&self, root: &Expr, index: u32, power: &Expr) -> Result<(), Stop> {
        let relation = (index, self.read(power)?.numerator);
        let value = Fraction::generator(self.kernel(root.clone(), Some(relation))?);
        self.read.borrow_mut().insert(root.clone(), value);
        Ok(())
    }

    /// The generator of a variable.
    pub fn slot(&self, name: &Name) -> Result<usize, Stop> {
        self.kernel(Expr::variable(name.clone()), None)
    }

    pub fn meaning(&self, slot: usize) -> Expr {
        self.kernels.borrow()[slot].meaning.clone()
    }

    pub fn read(&self, expr: &Expr) -> Result<Fraction, Stop> {
        if let Some(number) = expr.as_number() {
            return Ok(Fraction::number(number));
        }
        if let Some(known) = self.read.borrow().get(expr) {
            return Ok(known.clone());
        }
        self.budget.spend(2)?;
        let value = match expr.kind() {
            Kind::Sum(terms) => {
                self.total(&terms.iter().map(|term| self.read(term)).collect::<Result<Vec<_>, _>>()?)?
            }
            Kind::Product(factors) => {
                factors.iter().try_fold(Fraction::number(1), |all, factor| self.multiply(&all, &self.read(factor)?))?
            }
            Kind::Power(base, exponent) => match exponent.as_number() {
                Some(power) if power.is_integer() => self.raise(&self.read(base)?, power.numer())?,
                Some(power) => self.root(base, power)?,
                None => self.exponential(exponent, &|part| base.pow(part))?,
            },
            Kind::Call(Function::Exp, arguments) => self.exponential(&arguments[0], &|part| exp(part))?,
            Kind::Constant(Constant::I) => Fraction::generator(self.kernel(i(), Some((2, Polynomial::integer(-1))))?),
            _ => Fraction::generator(self.kernel(expr.clone(), None)?),
        };
        self.read.borrow_mut().insert(expr.clone(), value.clone());
        Ok(value)
    }

    /// By halves, so that a long sum is not copied once for each term.
    pub fn total(&self, terms: &[Fraction]) -> Result<Fraction, Stop> {
        match terms {
            [] => Ok(Fraction::number(0)),
            [only] => Ok(only.clone()),
            _ => self.add(&self.total(&terms[..terms.len() / 2])?, &self.total(&terms[terms.len() / 2..])?),
        }
    }

    /// Makes the roots of each base powers of one, before any is read.
    pub fn expect_roots(&self, expr: &Expr) -> Result<(), Stop> {
        let roots = expr.subexpressions().into_iter().filter(Expr::is_root).map(|part| part.split_exponent());
        let roots: Vec<(Expr, Rational)> =
            roots.filter_map(|(base, power)| Some((base, power.as_number()?.clone()))).collect();
        for (base, _) in &roots {
            let powers = roots.iter().filter(|(own, _)| own == base).map(|(_, power)| power);
            self.root(base, &Rational::from((1, common_measure(powers).denom())))?;
        }
        Ok(())
    }

    fn root(&self, base: &Expr, power: &Rational) -> Result<Fraction, Stop> {
        let Some(index) = power.denom().to_u32().filter(|index| *index <= LARGEST_MULTIPLE) else {
            return self.kernel(base.pow(power), None).map(Fraction::generator);
        };
        if let Some(number) = base.as_number().filter(|number| number.is_positive()) {
            let primes = [(number.numer(), 1), (number.denom(), -1)].into_iter().flat_map(|(whole, side)| {
                integer_factors(whole)
                    .into_iter()
                    .map(move |(prime, count)| Expr::number(prime).pow(power.clone() * count * side))
            });
            let split = Expr::product(primes);
            if split != base.pow(power) {
                return self.read(&split);
            }
        }
        // The generator is the root times the base's denominator, so that its power is a polynomial.
        let Fraction { numerator, denominator } = self.read(base)?;
        let meaning = |index: u32| base.pow(Rational::from((1, index))) * self.write_polynomial(&denominator);
        let is_known = |finer: &u32| {
            self.kernels.borrow().iter().any(|kernel| {
                kernel.relation.as_ref().is_some_and(|(own, _)| own == finer) && kernel.meaning == meaning(*finer)
            })
        };
        let finest = (index..=LARGEST_MULTIPLE).step_by(index as usize).find(is_known).unwrap_or(index);
        let relation = (finest, self.times(&numerator, &self.reduce(denominator.pow(finest - 1))?)?);
        let root = self.fraction(Polynomial::variable(self.kernel(meaning(finest), Some(relation))?), denominator)?;
        self.raise(&root, (power.clone() * finest).numer())
    }

    /// An exponential, or a power of a base, as a whole power of one whose exponent has no rational term.
    fn exponential(&self, exponent: &Expr, raised: &dyn Fn(&Expr) -> Expr) -> Result<Fraction, Stop> {
        if let [rest @ .., number] = exponent.terms()
            && !rest.is_empty()
            && number.as_number().is_some()
        {
            return self.multiply(&self.read(&raised(&Expr::sum(rest.to_vec())))?, &self.read(&raised(number))?);
        }
        let coefficients: Vec<Rational> = exponent.terms().iter().map(|term| term.split_coefficient().0).collect();
        let count =
            common_measure(&coefficients).numer().to_u32().filter(|count| *count <= LARGEST_MULTIPLE).unwrap_or(1);
        let count = Integer::from(count) * coefficients[0].cmp0() as i32;
        let unit = raised(&exponent.expanded_product(&Expr::number(&count).recip()));
        self.raise(&Fraction::generator(self.kernel(unit, None)?), &count)
    }

    pub fn write_polynomial(&self, polynomial: &Polynomial) -> Expr {
        self.write_scaled(polynomial, &Rational::from(1))
    }

    fn write_scaled(&self, polynomial: &Polynomial, scale: &Rational) -> Expr {
        Expr::sum(polynomial.terms().map(|(coefficient, monomial)| {
            let powers = monomial.into_iter().map(|(slot, power)| self.meaning(slot).pow(i64::from(power)));
            Expr::product(powers.chain([Expr::number(scale.clone() * coefficient)]))
        }))
    }

    /// Multiplied out. A denominator of one term divides each term.
    pub fn write(&self, value: &Fraction) -> Expr {
        match value.denominator.as_integer() {
            Some(below) => self.write_scaled(&value.numerator, &Rational::from((1, below))),
            None if value.denominator.length() == 1 => self
                .write_polynomial(&value.numerator)
                .expanded_product(&self.write_polynomial(&value.denominator).recip()),
            None => self.write_polynomial(&value.numerator) / self.write_polynomial(&value.denominator),
        }
    }

    /// The rational factor, and the irreducible ones with their powers.
    pub fn factors(&self, value: &Fraction) -> Result<(Rational, Vec<(Polynomial, i64)>), Stop> {
        let ((above, first), (below, second)) =
            (value.numerator.factor(&self.budget)?, value.denominator.factor(&self.budget)?);
        let signed = |factors: Vec<(Polynomial, u32)>, side: i64| {
            factors.into_iter().map(move |(factor, count)| (factor, side * i64::from(count)))
        };
        Ok(((above, below).into(), signed(first, 1).chain(signed(second, -1)).collect()))
    }

    pub fn write_factored(&self, value: &Fraction) -> Result<Expr, Stop> {
        let (content, factors) = self.factors(value)?;
        let powers = factors.iter().map(|(factor, count)| self.write_polynomial(factor).pow(*count));
        Ok(Expr::product(powers.chain([Expr::number(content)])))
    }

    /// A value as Σ coefficient·monomial, where the monomials are in the kernels that are wanted. The denominator goes
    /// with the coefficients.
    pub fn by_monomials(
        &self,
        value: &Fraction,
        is_wanted: impl Fn(&Expr) -> bool,
    ) -> Result<Vec<(Fraction, Expr)>, Stop> {
        let wanted: VariableSet =
            value.numerator.variables().iter().filter(|slot| is_wanted(&self.meaning(*slot))).collect();
        let mut groups: BTreeMap<Monomial, Vec<(Integer, Monomial)>> = BTreeMap::new();
        for (coefficient, monomial) in value.numerator.terms() {
            let (own, rest) = monomial.into_iter().partition(|(slot, _)| wanted.contains(*slot));
            groups.entry(own).or_default().push((coefficient, rest));
        }
        let group = |(monomial, terms)| {
            let coefficient = self.fraction(Polynomial::from_terms(terms), value.denominator.clone())?;
            Ok((coefficient, self.write_polynomial(&Polynomial::from_terms([(1.into(), monomial)]))))
        };
        groups.into_iter().map(group).collect()
    }

    /// Whether a value has a kernel for which a test holds.
    pub fn has_kernel(&self, value: &Fraction, test: impl Fn(&Expr) -> bool) -> bool {
        value.generators().iter().any(|slot| test(&self.meaning(slot)))
    }
}

/// An expression multiplied out over one denominator, as a rational function of its calls and roots.
pub fn collected(expr: &Expr, budget: &Budget) -> Result<Expr, Stop> {
    let field = FunctionField::new(budget);
    Ok(if expr.size() <= 2 { expr.clone() } else { field.write(&field.read(expr)?) })
}
