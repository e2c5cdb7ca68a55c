//! The order in which a person writes terms and factors: `z^2 + 2*z + 1`, `1 - z^2`, `2*pi*i*n`.

use std::cmp::Reverse;

use rug::Rational;

use crate::expr::{Constant, Expr, Function, Kind};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum TermClass {
    Monomial,
    OtherVarying,
    Number,
    OtherConstant,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum FactorClass {
    Number,
    PowerOfNumber,
    Pi,
    I,
    OtherConstant,
    Variable,
    Bracket,
    Part,
    Call,
    /// A bracket that holds calls.
    LongBracket,
    /// exp(i·t), which ends a polar form.
    Turn,
}

/// Falling degree, real before imaginary, and a positive term first where there is one.
pub fn terms_in_reading_order(sum: &Expr) -> Vec<&Expr> {
    let mut terms: Vec<&Expr> = sum.terms().iter().collect();
    let is_imaginary_part =
        |term: &Expr| is_imaginary(term) && term.factors().iter().any(|factor| factor.terms().len() > 1);
    sort(&mut terms, |term| (is_imaginary_part(term), term_class(term), Reverse(degree(term)), is_imaginary(term)));
    if terms[0].has_minus_sign() {
        let is_polynomial =
            terms.iter().all(|term| matches!(term_class(term), TermClass::Monomial | TermClass::Number));
        let may_lead = |term: &Expr| !term.has_minus_sign() && (sum.has_variables() || !is_imaginary(term));
        if is_polynomial && may_lead(terms[terms.len() - 1]) {
            terms.reverse();
        } else if let Some(leader) = terms.iter().position(|term| may_lead(term))
            && !(is_polynomial && terms.len() > 2 && sum.variables().len() == 1)
        {
            terms[..=leader].rotate_right(1);
        }
    }
    terms
}

pub(super) fn factors_in_reading_order(product: &Expr) -> Vec<&Expr> {
    let mut factors: Vec<&Expr> = product.factors().iter().collect();
    sort(&mut factors, factor_class);
    factors
}

/// Names only break ties, since to find the first one takes a walk through the whole part.
fn sort<K: Ord>(parts: &mut Vec<&Expr>, key: impl Fn(&Expr) -> K) {
    if parts.len() > 1 {
        let mut keyed: Vec<_> = parts.drain(..).map(|part| (key(part), part)).collect();
        keyed.sort_by(|a, b| a.0.cmp(&b.0));
        keyed.chunk_by_mut(|a, b| a.0 == b.0).for_each(|tie| tie.sort_by_cached_key(|&(_, part)| first_name(part)));
        parts.extend(keyed.into_iter().map(|(_, part)| part));
    }
}

fn base(factor: &Expr) -> &Expr {
    match factor.kind() {
        Kind::Power(base, _) => base,
        _ => factor,
    }
}

fn term_class(term: &Expr) -> TermClass {
    let is_plain = |factor: &Expr| !factor.has_variables() || base(factor).as_variable().is_some();
    match term.kind() {
        Kind::Number(_) => TermClass::Number,
        _ if !term.has_variables() => TermClass::OtherConstant,
        _ if term.factors().iter().all(is_plain) => TermClass::Monomial,
        _ => TermClass::OtherVarying,
    }
}

fn factor_class(factor: &Expr) -> FactorClass {
    match base(factor).kind() {
        _ if factor.as_number().is_some() => FactorClass::Number,
        Kind::Number(_) if !factor.has_variables() => FactorClass::PowerOfNumber,
        Kind::Constant(Constant::Pi) => FactorClass::Pi,
        Kind::Constant(Constant::I) => FactorClass::I,
        Kind::Call(Function::Exp, u) if is_imaginary(&u[0]) && u[0].has_variables() => FactorClass::Turn,
        _ if !base(factor).has_variables() => FactorClass::OtherConstant,
        Kind::Sum(terms)
            if factor == base(factor)
                && terms
                    .iter()
                    .all(|term| term.factors().iter().any(|own| own.has_variables() && own.function().is_some())) =>
        {
            FactorClass::LongBracket
        }
        Kind::Variable(_) => FactorClass::Variable,
        Kind::Call(Function::Re | Function::Im, _) => FactorClass::Part,
        Kind::Call(..) => FactorClass::Call,
        _ => FactorClass::Bracket,
    }
}

/// The total degree in the factors that vary. A call counts as a variable.
fn degree(term: &Expr) -> Rational {
    let varying = term.factors().iter().filter(|factor| factor.has_variables());
    varying
        .map(|factor| match factor.kind() {
            Kind::Power(_, exponent) => exponent.as_number(),
            _ => None,
        })
        .map(|power| power.unwrap_or(Rational::ONE))
        .sum()
}

fn is_imaginary(term: &Expr) -> bool {
    term.factors().iter().any(|factor| *factor.kind() == Kind::Constant(Constant::I))
}

/// A key that sorts variables by the alphabet, except that `w` follows `z` by custom.
pub fn name_order(name: &str) -> (bool, &str) {
    (name.starts_with('w'), name)
}

fn first_name(expr: &Expr) -> Option<(bool, &str)> {
    match expr.as_variable() {
        Some(name) => Some(name_order(name)),
        None => expr.operands().filter(|operand| operand.has_variables()).filter_map(first_name).min(),
    }
}
