//! Expressions as text: ASCII with explicit `*`, which reads back as the same expression.

use std::fmt::{Display, Formatter, Result, Write};

use super::decimal::complex_decimal;
use super::print_order::{factors_in_reading_order, terms_in_reading_order};
use crate::expr::{Condition, Constant, Expr, Function, Kind, exp, int};

impl Display for Expr {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        for (position, term) in terms_in_reading_order(self).into_iter().enumerate() {
            out.write_str(match (position, term.has_minus_sign()) {
                (0, false) => "",
                (0, true) => "-",
                (_, false) => " + ",
                (_, true) => " - ",
            })?;
            write_unsigned_term(out, term)?;
        }
        Ok(())
    }
}

/// A term without its sign: the powers above its fraction bar and those below, in reading order.
pub struct Quotient {
    pub numerator: Vec<PrintedPower>,
    pub denominator: Vec<PrintedPower>,
}

impl Quotient {
    pub fn of(term: &Expr) -> Self {
        let (mut numerator, mut denominator) = (Vec::new(), Vec::new());
        for factor in factors_in_reading_order(term) {
            let (base, exponent) = if *factor == exp(-1) { (exp(1), int(-1)) } else { factor.split_exponent() };
            match (factor.as_number(), exponent.as_number()) {
                (Some(number), _) => {
                    numerator.push(PrintedPower::plain(Expr::number(&*number.numer().as_abs())));
                    denominator.push(PrintedPower::plain(Expr::number(number.denom())));
                }
                (_, Some(power)) if power.is_negative() => denominator.push(PrintedPower { base, exponent: -exponent }),
                _ => numerator.push(PrintedPower { base, exponent }),
            }
        }
        numerator.retain(|factor| !factor.base.is(1));
        denominator.retain(|factor| !factor.base.is(1));
        Self { numerator, denominator }
    }
}

fn write_unsigned_term(out: &mut Formatter<'_>, term: &Expr) -> Result {
    if matches!(
        term.kind(),
        Kind::Constant(_) | Kind::Variable(_) | Kind::Call(..) | Kind::Piecewise(_) | Kind::RootOf(_)
    ) && *term != exp(-1)
    {
        return AsOperand(term).fmt(out);
    }
    let Quotient { numerator, denominator } = Quotient::of(term);
    if numerator.is_empty() {
        out.write_char('1')?;
    }
    write_joined(out, &numerator, "*")?;
    match denominator.as_slice() {
        [] => Ok(()),
        [divisor] => write!(out, "/{divisor}"),
        divisors => {
            out.write_str("/(")?;
            write_joined(out, divisors, "*")?;
            out.write_char(')')
        }
    }
}

fn write_joined(out: &mut Formatter<'_>, items: &[impl Display], separator: &str) -> Result {
    for (position, item) in items.iter().enumerate() {
        write!(out, "{}{item}", if position == 0 { "" } else { separator })?;
    }
    Ok(())
}

/// A power on one side of the fraction bar.
pub struct PrintedPower {
    pub base: Expr,
    pub exponent: Expr,
}

impl PrintedPower {
    fn plain(base: Expr) -> Self {
        Self { base, exponent: Expr::number(1) }
    }
}

impl Display for PrintedPower {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        if self.exponent.is(1) {
            AsOperand(&self.base).fmt(out)
        } else if is_half(&self.exponent) {
            write!(out, "sqrt({})", self.base)
        } else {
            write!(out, "{}^{}", AsOperand(&self.base), AsOperand(&self.exponent))
        }
    }
}

fn is_half(expr: &Expr) -> bool {
    expr.as_number().is_some_and(|number| *number.numer() == 1 && *number.denom() == 2)
}

/// An operand of `*` or `^`, in brackets unless it is a name, a natural number or a call.
struct AsOperand<'a>(&'a Expr);

impl Display for AsOperand<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        match self.0.kind() {
            Kind::Number(number) if number.is_integer() && !number.is_negative() => write!(out, "{number}"),
            Kind::Constant(Constant::Pi) => out.write_str("pi"),
            Kind::Constant(Constant::I) => out.write_char('i'),
            Kind::Variable(name) => out.write_str(name),
            Kind::Call(function, arguments) => write_call(out, *function, arguments),
            Kind::Power(base, exponent) if is_half(exponent) => write!(out, "sqrt({base})"),
            Kind::RootOf(root) => {
                write!(out, "rootof({}, {}, {})", root.equation, root.variable, complex_decimal(&root.digits))
            }
            Kind::Piecewise(pieces) => {
                let piece = |(value, when): (Expr, Condition)| {
                    if when == Condition::TRUE { value.to_string() } else { format!("{value}, {when}") }
                };
                write!(out, "piecewise({})", pieces.as_written().into_iter().map(piece).collect::<Vec<_>>().join(", "))
            }
            _ => write!(out, "({})", self.0),
        }
    }
}

fn write_call(out: &mut Formatter<'_>, function: Function, mut arguments: &[Expr]) -> Result {
    if function == Function::Exp && arguments[0].is(1) {
        return out.write_char('e');
    }
    out.write_str(function.name())?;
    if function.is_indexed() {
        write!(out, "[{}]", arguments[0])?;
        arguments = &arguments[1..];
    }
    out.write_char('(')?;
    write_joined(out, arguments, ", ")?;
    out.write_char(')')
}
