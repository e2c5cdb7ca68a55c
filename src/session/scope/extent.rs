//! How large an expression is as it would be printed, and the limits on that.
//!
//! Shared parts let a definition double in size at each step while its memory hardly grows. A part is a name, a number
//! or an operation, and a long name or number counts as several.

use rustc_hash::FxHashMap;

use crate::base::{Budget, Ceiling, Stop};
use crate::expr::{Expr, Kind, Name};

/// In an input with its definitions put in, together with the conditions under which it is defined.
pub const MOST_PARTS: usize = 300_000;
/// In a result, in all that is built on the way to an input, and in all definitions together.
pub const MOST_PARTS_IN_ALL: usize = 1_000_000;
pub const MOST_LEVELS: usize = 1000;
const MOST_DIGITS: usize = 1_000_000;
const CHARACTERS_IN_A_PART: usize = 16;

pub const TOO_LARGE: Stop = Stop::Size(Ceiling::ExpressionSize);
const TOO_LONG: Stop = Stop::Size(Ceiling::Digits);

#[derive(Clone, Copy)]
struct Extent {
    parts: usize,
    levels: usize,
}

/// Measures each shared part once, and refuses what has more than `most` parts.
pub struct Gauge {
    most: usize,
    known: FxHashMap<Expr, Extent>,
}

impl Gauge {
    pub fn new(most: usize) -> Self {
        Self { most, known: FxHashMap::default() }
    }

    /// The parts of all these together.
    pub fn parts<'a>(&mut self, exprs: impl IntoIterator<Item = &'a Expr>) -> Result<usize, Stop> {
        Ok(self.joined(exprs)?.parts)
    }

    fn joined<'a>(&mut self, exprs: impl IntoIterator<Item = &'a Expr>) -> Result<Extent, Stop> {
        let mut total = Extent { parts: 1, levels: 1 };
        for expr in exprs {
            let inner = self.extent(expr)?;
            total = Extent { parts: total.parts + inner.parts, levels: total.levels.max(inner.levels + 1) };
            if total.parts > self.most {
                return Err(TOO_LARGE);
            }
        }
        if total.levels > MOST_LEVELS { Err(Stop::Size(Ceiling::ExpressionDepth)) } else { Ok(total) }
    }

    fn extent(&mut self, expr: &Expr) -> Result<Extent, Stop> {
        if expr.operands().next().is_none() {
            return if digit_count(expr) > MOST_DIGITS {
                Err(TOO_LONG)
            } else {
                Ok(Extent { parts: weight(expr), levels: 0 })
            };
        }
        if let Some(extent) = self.known.get(expr) {
            return Ok(*extent);
        }
        let extent = self.joined(expr.operands())?;
        self.known.insert(expr.clone(), extent);
        Ok(extent)
    }
}

/// Puts values for variables, and measures the operands of each operation before it is carried out.
pub struct Substitution<'a> {
    values: FxHashMap<&'a Name, &'a Expr>,
    done: FxHashMap<Expr, Expr>,
    gauge: Gauge,
    budget: &'a Budget,
}

impl<'a> Substitution<'a> {
    pub fn new(values: &'a [(Name, Expr)], budget: &'a Budget) -> Self {
        let values = values.iter().map(|(name, value)| (name, value)).collect();
        Self { values, done: FxHashMap::default(), gauge: Gauge::new(MOST_PARTS), budget }
    }

    pub fn value_of(&self, name: &Name) -> Option<&'a Expr> {
        self.values.get(name).copied()
    }

    pub fn apply(&mut self, expr: &Expr) -> Result<Expr, Stop> {
        if let Some(name) = expr.as_variable() {
            return Ok(self.value_of(name).unwrap_or(expr).clone());
        }
        if let Some(known) = if expr.has_variables() { self.done.get(expr) } else { Some(expr) } {
            return Ok(known.clone());
        }
        let operands = expr.operands().map(|operand| self.apply(operand)).collect::<Result<Vec<_>, _>>()?;
        self.gauge.parts(&operands)?;
        if matches!(expr.kind(), Kind::Product(_)) {
            check_coefficients(&operands)?;
        }
        let result = expr.with_operands(operands);
        pay_for(&result, self.budget)?;
        self.done.insert(expr.clone(), result.clone());
        Ok(result)
    }
}

/// Refuses factors whose product could be too long a number.
pub fn check_coefficients(factors: &[Expr]) -> Result<(), Stop> {
    let digits: usize = factors.iter().map(|factor| digit_count(&factor.factors()[0])).sum();
    if digits > MOST_DIGITS { Err(TOO_LONG) } else { Ok(()) }
}

/// Spends steps on the long numbers of an expression that was just built, and counts the parts at its top.
pub fn pay_for(expr: &Expr, budget: &Budget) -> Result<usize, Stop> {
    let factors = || expr.terms().iter().flat_map(Expr::factors);
    budget.spend(factors().map(|factor| digit_count(factor) as u64 / 8).sum())?;
    Ok(factors().map(weight).sum())
}

/// The parts of an expression without its operands.
fn weight(expr: &Expr) -> usize {
    parts_of_word(expr.as_variable().map_or_else(|| digit_count(expr), |name| name.len()))
}

pub fn parts_of_word(characters: usize) -> usize {
    1 + characters / CHARACTERS_IN_A_PART
}

/// About how many digits a number has. Anything else has none.
fn digit_count(expr: &Expr) -> usize {
    let bits = expr.as_number().map(|number| [number.numer(), number.denom()].map(|part| part.significant_bits()));
    bits.into_iter().flatten().map(|bits| bits as usize * 3 / 10).sum()
}
