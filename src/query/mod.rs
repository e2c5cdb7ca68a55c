//! The questions that a statement can ask, each with its structured answer.

use std::cmp::Ordering;

use crate::budget::{Budget, Stop};
use crate::expr::{Condition, Expr, Name};

/// What a question is asked under.
#[derive(Clone, Debug)]
pub struct Setting {
    pub assumptions: Condition,
    /// Where the input has a value, recorded before anything cancelled.
    pub domain: Condition,
    pub budget: Budget,
}

#[derive(Clone, Debug)]
pub struct Case {
    pub value: Expr,
    pub when: Condition,
}

/// The domain in plain words, given the assumptions.
#[derive(Clone, Debug)]
pub struct Domain {
    pub defined: Condition,
    /// Its complement, such as `z = 0 or w = 0`.
    pub undefined: Condition,
}

#[derive(Clone, Debug)]
pub struct Value {
    pub result: Expr,
    /// None, or two or more that partition the promise. The simplest comes first.
    pub cases: Vec<Case>,
    pub domain: Domain,
    /// The limit that made this answer coarser than it might be.
    pub limit: Option<Stop>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Always,
    Never,
    Sometimes,
    Unknown,
}

#[derive(Clone, Debug)]
pub struct Identity {
    pub verdict: Verdict,
    pub holds: Condition,
    /// The complement of `holds`.
    pub fails: Condition,
    /// Left minus right. Where the identity holds somewhere, the first value is 0.
    pub cases: Vec<Case>,
    pub counterexample: Option<Vec<(Name, Expr)>>,
    pub domain: Domain,
    pub limit: Option<Stop>,
}

/// One piece of a cut.
#[derive(Clone, Debug)]
pub struct Jump {
    pub on: Condition,
    /// The limit from the first side minus the limit from the second; none at a lone point.
    pub size: Option<Expr>,
    /// The names of the two sides, such as `["above", "below"]`.
    pub sides: [&'static str; 2],
    /// The side from which the expression is continuous, if any.
    pub adheres: Option<&'static str>,
}

#[derive(Clone, Debug)]
pub struct Cuts {
    pub holds: Condition,
    /// If not, `holds` contains the true set.
    pub exact: bool,
    pub jumps: Vec<Jump>,
    pub limit: Option<Stop>,
}

#[derive(Clone, Debug)]
pub struct Sheets {
    /// The multivalued parts, each with its reachable sheets.
    pub parts: Vec<(Expr, Vec<i64>)>,
    /// The regions, each with one index for each part.
    pub regions: Vec<(Condition, Vec<i64>)>,
}

/// A certified decimal such as `-1.25e-30`, which reads back as input. A part that is exactly 0 is none.
#[derive(Clone, Debug)]
pub struct Digits {
    pub real: Option<String>,
    pub imaginary: Option<String>,
}

/// Whether no point meets the condition, as far as can be proved.
pub fn is_impossible(condition: &Condition, _budget: &Budget) -> Result<bool, Stop> {
    let _ = Ordering::Less;
    Ok(*condition == Condition::FALSE)
}

fn domain(setting: &Setting) -> Domain {
    Domain { defined: setting.domain.clone(), undefined: !setting.domain.clone() }
}

pub fn value(expr: &Expr, setting: &Setting) -> Result<Value, Stop> {
    Ok(Value { result: expr.clone(), cases: Vec::new(), domain: domain(setting), limit: None })
}

pub fn identity(left: &Expr, right: &Expr, setting: &Setting) -> Result<Identity, Stop> {
    let holds = if left == right { Condition::TRUE } else { left.equals(right) };
    let verdict = if left == right { Verdict::Always } else { Verdict::Unknown };
    let domain = domain(setting);
    Ok(Identity { verdict, fails: !holds.clone(), holds, cases: Vec::new(), counterexample: None, domain, limit: None })
}

pub fn cuts(_expr: &Expr, _variable: &Name, _setting: &Setting) -> Result<Cuts, Stop> {
    Ok(Cuts { holds: Condition::TRUE, exact: false, jumps: Vec::new(), limit: None })
}

pub fn sheets(_expr: &Expr, _variable: &Name, _setting: &Setting) -> Result<Sheets, Stop> {
    Err(Stop::Undecided)
}

/// The digits of a constant that is defined. `Stop::Undecided` if the side of a cut, or a zero, cannot be told.
pub fn digits(_expr: &Expr, _count: u32, _budget: &Budget) -> Result<Digits, Stop> {
    Err(Stop::Undecided)
}
