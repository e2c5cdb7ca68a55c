//! What the form of an expression shows of where its values lie, given what is assumed of each variable alone.
//!
//! These tests take no decomposition, so they serve expressions with many parameters. False means only "not shown".

use crate::base::Stop;
use crate::expr::{Axis, Expr, Function, Kind, Name, Property};
use crate::regions::Context;
use rug::Integer;
use rustc_hash::FxHashMap;
use std::cell::RefCell;

pub struct Realness<'a> {
    context: &'a Context,
    known: RefCell<FxHashMap<(Expr, bool), bool>>,
}

/// A sum up to this size whose terms do not show its sign is put to the context.
const LARGEST_ASKED: usize = 25;

impl<'a> Realness<'a> {
    pub fn new(context: &'a Context) -> Self {
        Self { context, known: RefCell::default() }
    }

    fn recall(&self, expr: &Expr, is_signed: bool, work: impl FnOnce() -> Result<bool, Stop>) -> Result<bool, Stop> {
        if let Some(known) = self.known.borrow().get(&(expr.clone(), is_signed)) {
            return Ok(*known);
        }
        let found = work()?;
        self.known.borrow_mut().insert((expr.clone(), is_signed), found);
        Ok(found)
    }

    fn all<'e>(
        &self,
        mut exprs: impl Iterator<Item = &'e Expr>,
        test: fn(&Self, &Expr) -> Result<bool, Stop>,
    ) -> Result<bool, Stop> {
        exprs.try_fold(true, |all, expr| Ok(all && test(self, expr)?))
    }

    fn is_simple(expr: &Expr) -> bool {
        expr.as_variable().is_some() || !expr.has_variables()
    }

    /// Wherever it is defined.
    pub fn is_real(&self, expr: &Expr) -> Result<bool, Stop> {
        self.recall(expr, false, || {
            Ok(match expr.kind() {
                _ if expr.is_plainly_real() => true,
                _ if Self::is_simple(expr) => self.context.proves(&expr.has(Property::Real))?,
                Kind::Power(base, power) if expr.is_root() => self.is_real(power)? && self.is_nonnegative(base)?,
                Kind::Call(Function::Log, arguments) => self.is_nonnegative(&arguments[0])?,
                Kind::Call(function, _) => {
                    // A function with its cuts on the imaginary axis is real on the real one, and so is `ei`, as a mean.
                    let keeps_real = !function.is_multivalued()
                        || function.cut().is_some_and(|cut| cut.axis == Axis::Imaginary)
                        || *function == Function::Ei;
                    keeps_real && self.all(expr.operands(), Self::is_real)?
                }
                Kind::Piecewise(pieces) => self.all(pieces.iter().map(|(value, _)| value), Self::is_real)?,
                _ => self.all(expr.operands(), Self::is_real)?,
            })
        })
    }

    pub fn is_nonnegative(&self, expr: &Expr) -> Result<bool, Stop> {
        self.recall(expr, true, || {
            Ok(match expr.kind() {
                Kind::Number(number) => !number.is_negative(),
                _ if Self::is_simple(expr) => self.context.proves(&expr.at_least(0))?,
                _ if !self.is_real(expr)? => false,
                Kind::Call(Function::Abs | Function::Exp | Function::Cosh | Function::Sech, _) => true,
                Kind::Power(base, power) => {
                    expr.is_root() || power.as_integer().is_some_and(Integer::is_even) || self.is_nonnegative(base)?
                }
                Kind::Sum(_) | Kind::Product(_) if self.all(expr.operands(), Self::is_nonnegative)? => true,
                _ => {
                    expr.size() <= LARGEST_ASKED
                        && expr.variables().len() <= 3
                        && self.context.with_domain(expr.domain()).proves(&expr.at_least(0))?
                }
            })
        })
    }

    /// Wherever it is defined.
    pub fn is_positive(&self, expr: &Expr) -> Result<bool, Stop> {
        Ok(match expr.kind() {
            _ if Self::is_simple(expr) => self.context.proves(&expr.above(0))?,
            Kind::Call(Function::Exp | Function::Cosh | Function::Sech, _) => self.is_real(expr)?,
            Kind::Power(base, power) => self.is_real(power)? && self.is_positive(base)?,
            Kind::Product(factors) => self.all(factors.iter(), Self::is_positive)?,
            Kind::Sum(terms) => {
                self.all(terms.iter(), Self::is_nonnegative)?
                    && terms.iter().any(|term| self.is_positive(term) == Ok(true))
            }
            _ => false,
        })
    }

    /// Whether its angle is constant between its zeros and poles, as a variable moves along the real axis.
    pub fn is_radial(&self, expr: &Expr, name: &Name) -> Result<bool, Stop> {
        Ok(match expr.kind() {
            _ if !expr.depends_on(name) || self.is_real(expr)? => true,
            Kind::Product(factors) => {
                factors.iter().try_fold(true, |all, factor| Ok::<_, Stop>(all && self.is_radial(factor, name)?))?
            }
            Kind::Power(base, power) => {
                !power.depends_on(name) && self.is_real(power)? && self.is_radial(base, name)?
            }
            _ => false,
        })
    }
}
