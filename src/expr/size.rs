//! The length of an expression as a reader sees it, by which forms are compared.

use super::{Condition, Expr, Function, Kind};

impl Expr {
    /// Counts the names, numbers and operations of the printed form. Signs are free.
    pub fn size(&self) -> usize {
        *self.0.size.get_or_init(|| u32::try_from(self.count()).unwrap_or(u32::MAX)) as usize
    }

    fn count(&self) -> usize {
        match self.kind() {
            Kind::Number(_) | Kind::Constant(_) | Kind::Variable(_) => 1,
            Kind::Sum(terms) => terms.iter().map(Self::size).sum::<usize>() + terms.len() - 1,
            Kind::Product(_) | Kind::Power(..) => quotient_size(self.factors()),
            Kind::Call(Function::Exp, arguments) if arguments[0].is(1) => 1,
            Kind::Call(_, arguments) => 1 + arguments.iter().map(Self::size).sum::<usize>(),
        }
    }
}

fn quotient_size(factors: &[Expr]) -> usize {
    let (mut above, mut count, mut total) = (0, 0, 0);
    let mut add = |size: usize, is_above: bool| {
        above += usize::from(is_above);
        count += 1;
        total += size;
    };
    for factor in factors {
        match factor.kind() {
            Kind::Number(number) => {
                if *number.numer().as_abs() != 1 {
                    add(1, true);
                }
                if !number.is_integer() {
                    add(1, false);
                }
            }
            Kind::Power(base, exponent) => {
                let extra = match exponent.as_number() {
                    Some(power) if *power == -1 => 0,
                    Some(power) if *power.numer().as_abs() == 1 && *power.denom() == 2 => 1,
                    _ => 1 + exponent.size(),
                };
                add(base.size() + extra, !exponent.as_number().is_some_and(|power| power.is_negative()));
            }
            _ => add(factor.size(), true),
        }
    }
    total + count - 1 + if above == 0 { 2 } else { 0 }
}

impl Condition {
    /// Counts the comparisons and the sizes of their sides.
    pub fn size(&self) -> usize {
        match self {
            Self::Constant(_) => 0,
            Self::Compare(left, _, right) => 1 + left.size() + right.size(),
            Self::Is(subject, _) => 1 + subject.size(),
            Self::Not(inner) => inner.size(),
            Self::And(parts) | Self::Or(parts) => parts.iter().map(Self::size).sum(),
        }
    }
}
