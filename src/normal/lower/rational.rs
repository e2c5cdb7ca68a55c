//! Rational functions of unknowns, with no relation between them.

use std::cell::RefCell;

use crate::algebra::{Fraction, Generators};
use crate::base::{Budget, Stop};
use crate::expr::{Expr, Function, Kind, Name, common_measure, i, pi};
use crate::normal::tower::Tower;

/// The expression as one quotient of irreducible factors. Each call and each root counts as an unknown.
pub fn factored(expr: &Expr, budget: &Budget) -> Result<Expr, Stop> {
    let (plain, meanings) = with_unknowns(expr, &|_| false);
    let factored = Tower::on_constants(budget, |tower| {
        let Fraction { numerator, denominator } = tower.value(&plain)?;
        let mut product = Vec::new();
        for (polynomial, side) in [(numerator, 1), (denominator, -1)] {
            let (content, factors) = polynomial.factor(budget)?;
            product.push(Expr::number(content).pow(side));
            product.extend(
                factors.iter().map(|(factor, count)| tower.lift_polynomial(factor).pow(i64::from(*count) * side)),
            );
        }
        Ok(product)
    })?;
    Ok(Expr::product(factored.iter().map(|factor| factor.substitute(&meanings))))
}

/// An expression with no root of `base` that is zero wherever this one is: the product over all choices of the root.
pub fn eliminate_roots(expr: &Expr, base: &Expr, budget: &Budget) -> Result<Expr, Stop> {
    let power = |part: &Expr| {
        Some(part.split_exponent()).filter(|(own, _)| own == base).and_then(|(_, power)| power.as_number().cloned())
    };
    let powers: Vec<_> = expr.subexpressions().iter().filter_map(power).collect();
    let index = common_measure(&powers).denom().clone();
    let [root, mark] = ["#root", "#mark"].map(Expr::variable);
    // Roots inside other functions stay as they are.
    let outside = |part: &Expr| match part.kind() {
        Kind::Power(_, exponent) if exponent.as_integer().is_none() => {
            Some(power(part).map_or(part.clone(), |power| root.pow(power * &index)))
        }
        Kind::Call(..) => Some(part.clone()),
        _ => None,
    };
    // One expression holds both, so that they share their unknowns.
    let (pair, meanings) =
        with_unknowns(&(expr.replace(&outside) + &mark * (root.pow(Expr::number(&index)) - base)), &|_| false);
    let [first, both] = [0, 1].map(|value| pair.replace(&|part| (*part == mark).then(|| value.into())));
    let norm = Tower::on_constants(budget, |tower| {
        let (own, both) = (tower.value(&first)?, tower.value(&both)?);
        let relation = tower.subtract(&both, &own)?;
        let slot = tower.find(|generator| generator.meaning == root).ok_or(Stop::Undecided)?;
        Ok(tower.lift_polynomial(&relation.numerator.resultant(&own.numerator, slot, budget)?))
    })?;
    Ok(norm.substitute(&meanings))
}

/// The shortest arrangement of an expression as a rational function of its calls and roots.
pub fn rearranged(expr: &Expr, budget: &Budget) -> Result<Expr, Stop> {
    restated(with_unknowns(expr, &|_| false), budget)
}

/// The same, with the exponentials free to join or to become sines and cosines.
pub fn as_waves(expr: &Expr, budget: &Budget) -> Result<Expr, Stop> {
    restated(with_unknowns(expr, &|part| *part == pi() || part.argument_of(Function::Exp).is_some()), budget)
}

fn restated((plain, meanings): (Expr, Vec<(Name, Expr)>), budget: &Budget) -> Result<Expr, Stop> {
    let restate = |tower: &mut Tower| tower.value(&plain).and_then(|value| tower.restate_plainly(&value));
    Ok(Tower::on_constants(budget, restate)?.substitute(&meanings))
}

fn with_unknowns(expr: &Expr, is_kept: &dyn Fn(&Expr) -> bool) -> (Expr, Vec<(Name, Expr)>) {
    let meanings = RefCell::new(Vec::new());
    let plain = expr.replace(&|part| match part.kind() {
        Kind::Sum(_) | Kind::Product(_) | Kind::Number(_) | Kind::Variable(_) => None,
        Kind::Power(_, exponent) if exponent.as_integer().is_some() => None,
        _ if *part == i() || is_kept(part) => None,
        _ => {
            let name = Name::from(format!("#{}", meanings.borrow().len()));
            meanings.borrow_mut().push((name.clone(), part.clone()));
            Some(Expr::variable(name))
        }
    });
    (plain, meanings.into_inner())
}
