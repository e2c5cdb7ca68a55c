//! What a tower asks about its region.

use std::cmp::Ordering;

use rug::Integer;

use super::obligation::Obligation;
use crate::base::Stop;
use crate::expr::{Cut, Expr};
use crate::normal::tower::{Run, Tower};
use crate::numeric::Evaluator;

/// A reading of a value at one point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Probe {
    /// 1 if it is zero, else 0.
    Zero,
    Sign,
    /// The value, which is known to be an integer.
    Round,
    Floor,
}

impl Probe {
    pub fn read(self, expr: &Expr, evaluator: &Evaluator) -> Result<Integer, Stop> {
        match self {
            Self::Zero => Ok(evaluator.is_zero(expr)?.decided()?.into()),
            Self::Sign => Ok((evaluator.sign(expr)? as i8).into()),
            Self::Round => evaluator.round(expr),
            Self::Floor => evaluator.floor(expr),
        }
    }
}

/// All but the first may split the region. Their real expressions are sums of products of real factors.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Question {
    Sample(Probe, Expr),
    /// 1 where `value`, which has these real and imaginary parts, is zero; else 0.
    Zero {
        value: Expr,
        parts: [Expr; 2],
    },
    Sign(Expr),
    /// The floor of `value`/`scale`, for a positive constant scale. With no answer it is called `name`.
    Floor {
        value: Expr,
        scale: Expr,
        name: Expr,
    },
    /// An integer modulo a small number.
    Residue(Expr, u32),
}

pub type Reply = Option<Integer>;

pub trait Oracle {
    fn ask(&mut self, question: Question) -> Result<Reply, Stop>;

    /// Notes that the position of `value` relative to `cut`, or to zero, must not change across the cell.
    fn oblige(
        &mut self,
        value: Expr,
        cut: Option<Cut>,
        build: &dyn Fn() -> Result<Obligation, Stop>,
    ) -> Result<(), Stop>;
}

pub struct Silent;

impl Oracle for Silent {
    fn ask(&mut self, _: Question) -> Result<Reply, Stop> {
        Err(Stop::Undecided)
    }

    fn oblige(&mut self, _: Expr, _: Option<Cut>, _: &dyn Fn() -> Result<Obligation, Stop>) -> Result<(), Stop> {
        Err(Stop::Undecided)
    }
}

impl Tower<'_> {
    pub fn ask(&mut self, question: Question) -> Run<Integer> {
        Ok(self.oracle.ask(question)?.ok_or(Stop::Undecided)?)
    }

    pub fn probe(&mut self, probe: Probe, expr: Expr) -> Run<Integer> {
        if expr.has_variables() {
            self.ask(Question::Sample(probe, expr))
        } else {
            Ok(probe.read(&expr, self.constants)?)
        }
    }

    pub fn probe_sign(&mut self, expr: Expr) -> Run<Ordering> {
        Ok(self.probe(Probe::Sign, expr)?.cmp0())
    }
}
