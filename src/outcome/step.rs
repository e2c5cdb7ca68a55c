//! The record of one thing that the engine did.

use crate::expr::{Condition, Expr, Function};

/// The ground of a step: a rule of `simplify`, or something that the normal form does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Law {
    Definition(Function), AtZero(Function), InverseAsLogarithm, Branch, WaveAsExponential, PowerAsExponential,
    AsSines, AsInverseTangent, AsUnwinding, LogOfProduct, LogOfExponential, LogOfConjugate, PowerOfProduct,
    PowerOfConjugate, RootOfSquare, ExpOfSum, Addition, Parity, Linearity, Distribution, Logarithms, Powers,
    Exponentials, Moduli, Waves, InverseTangents, InverseTangentOfSum,
    SumOfAngles, Factors, LinearFactors, PartialFractions, Polar, Parts, NormalForm, RationalArithmetic, PositiveFactor,
    UnwindingRemoved, ConstantAngle, Arithmetic, PrincipalPower, UnwindingInserted, UnwindingByCases, ExactValue,
    Folded, ShorterForm, Range, PrincipalLogarithm, Modulus, PrincipalAngle, Conjugate,
}

/// `left` equals `right` on the part of the context where `when` holds.
#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    pub law: Law,
    pub left: Expr,
    pub right: Expr,
    pub when: Condition,
}

impl Step {
    pub fn new(law: Law, left: &Expr, right: &Expr) -> Self {
        Self { law, left: left.clone(), right: right.clone(), when: Condition::TRUE }
    }
}
