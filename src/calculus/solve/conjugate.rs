//! Equations in z and conj(z): the conjugate is a second unknown, and the conjugate equation a second equation.

use crate::algebra::{FunctionField, Generators, plain_parts};
use crate::base::{Budget, Stop};
use crate::expr::{Expr, Function, Kind, Name, i};

/// An expression in z, and its conjugate, with w for conj(z) and an unknown for each absolute value.
struct Conjugates<'a> {
    name: &'a Name,
    other: Expr,
    /// Each unknown, with its square.
    moduli: Vec<(Name, Expr)>,
}

impl Conjugates<'_> {
    fn of(&mut self, expr: &Expr) -> Option<[Expr; 2]> {
        if !expr.depends_on(self.name) {
            let [real, imaginary] = plain_parts(expr, &|_| false);
            return Some([expr.clone(), real - i() * imaginary]);
        }
        let operands = expr.operands().map(|operand| self.of(operand)).collect::<Option<Vec<_>>>()?;
        Some(match (expr.kind(), operands.first()) {
            (Kind::Variable(_), _) => [expr.clone(), self.other.clone()],
            (Kind::Call(Function::Conj, _), Some([u, v])) => [v.clone(), u.clone()],
            (Kind::Call(Function::Re, _), Some([u, v])) => [(u + v) / 2, (u + v) / 2],
            (Kind::Call(Function::Im, _), Some([u, v])) => [(u - v) / (2 * i()), (u - v) / (2 * i())],
            (Kind::Call(Function::Abs, _), Some([u, v])) => {
                let known = self.moduli.iter().position(|(_, square)| *square == u * v).unwrap_or(self.moduli.len());
                self.moduli.extend((known == self.moduli.len()).then(|| (format!("#modulus{known}").into(), u * v)));
                [(); 2].map(|()| Expr::variable(self.moduli[known].0.clone()))
            }
            (Kind::Sum(_) | Kind::Product(_) | Kind::Power(..), _) if !expr.is_root() => {
                [0, 1].map(|side| expr.with_operands(operands.iter().map(|pair| pair[side].clone()).collect()))
            }
            _ => return None,
        })
    }
}

/// A polynomial in the variable alone that is zero wherever the expression is. It may be zero itself.
pub fn without_conjugate(expr: &Expr, name: &Name, budget: &Budget) -> Result<Option<Expr>, Stop> {
    let (other, field) = (Name::from("#conjugate"), FunctionField::new(budget));
    let mut pair = Conjugates { name, other: Expr::variable(other.clone()), moduli: Vec::new() };
    let Some([own, mirrored]) = pair.of(expr) else { return Ok(None) };
    let mut equations = [field.read(&own)?.numerator, field.read(&mirrored)?.numerator];
    for (modulus, square) in pair.moduli.iter().rev() {
        let (slot, relation) =
            (field.slot(modulus)?, field.read(&(Expr::variable(modulus.clone()).pow(2) - square))?.numerator);
        for equation in equations.iter_mut().filter(|equation| equation.degree(slot) > 0) {
            *equation = field.reduce(equation.resultant(&relation, slot, budget)?)?;
        }
    }
    // A common factor such as z·conj(z) is zero only at points, which are those of its own factors in z.
    let (slot, common) = (field.slot(&other)?, equations[0].gcd(&equations[1], budget)?);
    if common
        .irreducible_factors(budget)?
        .iter()
        .any(|factor| factor.degree(slot) > 0 && factor.degree(field.slot(name).unwrap_or(slot)) > 0)
    {
        return Ok(None);
    }
    let [first, second] = equations.map(|equation| equation.divide(&common).unwrap_or(equation));
    let in_variable = Expr::product(
        common
            .irreducible_factors(budget)?
            .iter()
            .filter(|factor| factor.degree(slot) == 0)
            .map(|factor| field.write_polynomial(factor)),
    );
    let resultant = match [&first, &second].into_iter().find(|equation| equation.degree(slot) == 0) {
        Some(free) => free.clone(),
        None => field.reduce(first.resultant(&second, slot, budget)?)?,
    };
    Ok(Some(in_variable * field.write_polynomial(&resultant)))
}
