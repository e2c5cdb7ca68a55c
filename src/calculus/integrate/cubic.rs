//! Fractions over an irreducible rational cubic, by its real roots.

use super::rules::Integrator;
use crate::algebra::{DensePolynomial, Field};
use crate::expr::{Expr, abs, acos, atan, cos, int, log, pi, ratio, sqrt};
use crate::outcome::Attempt;
use crate::regions::Context;
use crate::simplify::shortest;

/// The real roots of x³ + a·x² + b·x + c: one by Cardano's formula, or three by Viète's. All of a, b, c are numbers.
fn real_roots([c, b, a]: &[Expr; 3], context: &Context) -> Attempt<Vec<Expr>> {
    // With y = x + a/3 it is y³ + 3·p·y + 2·q.
    let (p, q) = (b / 3 - a.pow(2) / 9, a.pow(3) / 27 - a * b / 6 + c / 2);
    let discriminant = q.pow(2) + p.pow(3);
    if discriminant.as_number().is_some_and(|number| number.is_positive()) {
        let side = if q.has_minus_sign() { -1 } else { 1 };
        let root = (sqrt(discriminant) + side * q).pow(ratio(1, 3));
        return Ok(vec![side * p / &root - side * root - a / 3]);
    }
    let angle = shortest(&acos(-q / (-&p).pow(ratio(3, 2))), context)? / 3;
    Ok((-1..=1).map(|turn| 2 * sqrt(-&p) * cos(&angle + turn * 2 * pi() / 3) - a / 3).collect())
}

impl Integrator {
    /// The integral of Σ residue(α)/(x − α), over the roots α of the factor. None unless that is such a cubic.
    pub fn over_cubic(&self, factor: &DensePolynomial, residue: &DensePolynomial) -> Attempt<Option<Expr>> {
        let (context, x) = (&self.context, self.variable());
        let monic = [0, 1, 2].map(|power| factor.coefficient(power) / factor.coefficient(factor.degree()));
        if factor.degree() != 3 || monic.iter().any(|coefficient| coefficient.as_number().is_none()) {
            return Ok(None);
        }
        let roots = real_roots(&monic, context)?;
        let logarithm = |root: &Expr| log(if self.is_real { abs(&x - root) } else { &x - root });
        let [root] = &roots[..] else {
            return Ok(Some(Expr::sum(roots.iter().map(|root| residue.at(root) * logarithm(root)))));
        };
        // The other two roots are u ± i·v, at which the residue, of degree 2 at most, is p ± i·v·q.
        let [_, b, a] = &monic;
        let u = DensePolynomial(vec![-a / 2, ratio(-1, 2)]);
        let v_squared = DensePolynomial(vec![b - a.pow(2) / 4, a / 2, ratio(3, 4)]);
        let [r, s, t] = [0, 1, 2].map(|power| residue.coefficient(power));
        let real_square = context.add(&context.multiply(&u, &u)?, &v_squared, &int(-1))?;
        let p = context.add(&context.add(&DensePolynomial::constant(r), &u, &s)?, &real_square, &t)?;
        let q = context.add(&DensePolynomial::constant(s), &u, &(2 * t))?;
        let (offset, v) = (&x - u.at(root), sqrt(v_squared.at(root)));
        let pair = p.at(root) * log(offset.pow(2) + v.pow(2)) - 2 * q.at(root) * &v * atan(offset / &v);
        Ok(Some(residue.at(root) * logarithm(root) + pair))
    }
}
