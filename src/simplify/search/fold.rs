//! One formula for several cases, through abs, sign, csgn or K.

use super::{Derivation, Simplifier};
use crate::base::Stop;
use crate::expr::*;
use crate::outcome::Law;

/// Pairs of values are tried, and one selector tells at most a few apart.
const MOST_VALUES: usize = 6;

/// Integer-valued functions of the arguments that could make cases.
fn selectors(expr: &Expr, values: &[Expr]) -> Vec<Expr> {
    let parts = expr.subexpressions();
    let arguments = parts
        .iter()
        .filter(|part| matches!(part.kind(), Kind::Call(..) | Kind::Power(..)))
        .filter_map(|part| part.operands().next());
    let mut subjects: Vec<Expr> = arguments
        .chain(values)
        .flat_map(|whole| {
            whole.factors().iter().map(|factor| factor.split_exponent().0).chain([whole.split_coefficient().1])
        })
        .chain(expr.variables().into_iter().map(Expr::variable))
        .filter(Expr::has_variables)
        .collect();
    subjects.sort_by_cached_key(|subject| (subject.size(), subject.clone()));
    subjects.dedup();
    subjects
        .iter()
        .take(6)
        .flat_map(|u| {
            [
                sign(u),
                csgn(u),
                csgn(i() * u),
                unwind(u),
                unwind(2 * u),
                unwind(i() * u),
                unwind(2 * i() * u),
                unwind(-log(u)),
            ]
        })
        .collect()
}

impl Simplifier<'_> {
    pub fn by_folding(&mut self, expr: &Expr) -> Result<Vec<Derivation>, Stop> {
        let values = self.values(expr)?;
        if !(2..=MOST_VALUES).contains(&values.len())
            || expr.size() < 3 && values.iter().all(|value| value.size() >= expr.size())
        {
            return Ok(Vec::new());
        }
        let mut candidates = Vec::new();
        // A selector and a product take up a size of 4 at least.
        let selectors = if expr.size() >= 4 { selectors(expr, &values) } else { Vec::new() };
        let room = self.to_beat.length;
        for value in &values {
            let with_modulus = |factor: &Expr| {
                let (base, exponent) = factor.split_exponent();
                base.has_variables().then(|| value / factor * abs(base).pow(exponent))
            };
            let (multiple, rest) = value.split_coefficient();
            candidates.extend(expr.variables().into_iter().map(|name| value * int(-1).pow(Expr::variable(name))));
            candidates.extend([value.clone(), abs(rest) * multiple]);
            candidates.extend(value.factors().iter().filter_map(with_modulus));
            let varying = value
                .subexpressions()
                .into_iter()
                .filter(|part| matches!(part.kind(), Kind::Call(..) | Kind::Variable(_)));
            candidates.extend(varying.map(|inner| value.replace(&|part| (*part == inner).then(|| abs(part)))));
            for other in values.iter().filter(|other| *other != value) {
                let [middle, half] =
                    [value + other, value - other].map(|sum| Expr::sum(sum.terms().iter().map(|term| term / 2)));
                candidates.push(&middle + abs(half.split_coefficient().1) * half.split_coefficient().0);
                for selector in
                    selectors.iter().filter(|selector| selector.size() + half.size().min(value.size()) <= room)
                {
                    let is_sign = selector.argument_of(Function::Unwind).is_none();
                    candidates.push(if is_sign { &middle + &half * selector } else { value - 2 * &half * selector });
                    candidates.extend((is_sign && value.is(0)).then(|| other * (1 - selector) / 2));
                    candidates.extend((!is_sign && middle.is(0)).then(|| value * int(-1).pow(selector)));
                }
            }
        }
        candidates.retain(|candidate| candidate.size() <= room);
        self.first_proved(expr, candidates, Law::Folded)
    }
}
