//! Rational functions of unknowns, with no relation between them.

use super::{Fraction, Tower};
use crate::budget::{Budget, Stop};
use crate::expr::{Expr, Function, Kind, Name, i, pi};

/// The expression as one quotient of irreducible factors. Each call and each root counts as an unknown.
pub fn factored(expr: &Expr, budget: &Budget) -> Result<Expr, Stop> {
    let (plain, meanings) = with_unknowns(expr, &|_| false);
    let factored = Tower::on_constants(budget, |tower| {
        let Fraction { above, below } = tower.value(&plain)?;
        let mut product = Vec::new();
        for (polynomial, side) in [(above, 1), (below, -1)] {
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
    let meanings = std::cell::RefCell::new(Vec::new());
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
