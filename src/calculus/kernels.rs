//! An expression as a rational function of its calls and roots.

use super::derivative::derivative;
use crate::algebra::{DensePolynomial, Field, radical_roots};
use crate::base::Stop;
use crate::expr::Function::*;
use crate::expr::*;
use crate::normal::factored;
use crate::outcome::Attempt;
use crate::regions::Context;

/// An exponent is multiplied out to at most this many terms.
const MOST_TERMS: usize = 1000;

/// A function of one exponential: its exponent u, and the expression with `unknown` for exp(u).
pub fn in_one_exponential(
    expr: &Expr,
    kernels: &[Expr],
    name: &Name,
    unknown: &Expr,
    context: &Context,
) -> Attempt<Option<(Expr, Expr)>> {
    let mut splits = Vec::new();
    for kernel in kernels {
        let Some(terms) = kernel.wave_exponent().and_then(|whole| whole.distributed_terms(MOST_TERMS)) else {
            return Ok(None);
        };
        let (varying, constant): (Vec<Expr>, Vec<Expr>) = terms.into_iter().partition(|term| term.depends_on(name));
        splits.push((Expr::sum(varying), Expr::sum(constant)));
    }
    let Some((first, _)) = splits.first() else { return Ok(None) };
    let mut multiples = Vec::new();
    for (varying, _) in &splits {
        let Some(multiple) = context.normal(&context.collect(varying / first)?)?.as_number().cloned() else {
            return Ok(None);
        };
        multiples.push(multiple);
    }
    let unit = common_measure(&multiples) * if first.has_minus_sign() { -1 } else { 1 };
    let plain = expr.replace(&|part| {
        let place = kernels.iter().position(|kernel| kernel == part)?;
        let w = unknown.pow(multiples[place].clone() / &unit) * exp(&splits[place].1);
        let (even, odd) = ((&w + w.recip()) / 2, (&w - w.recip()) / 2);
        let Kind::Call(function, _) = part.kind() else { return Some(w) };
        let odd = if function.family() == Family::Circular { odd / i() } else { odd };
        Some(match function {
            Sin | Sinh => odd,
            Cos | Cosh => even,
            Tan | Tanh => odd / even,
            Cot | Coth => even / odd,
            Sec | Sech => even.recip(),
            Csc | Csch => odd.recip(),
            _ => w,
        })
    });
    Ok(Some((first * unit, plain)))
}

/// The outermost calls and roots that hold the variable, and the variable itself if it stands outside them.
pub fn kernels(expr: &Expr, name: &Name) -> Vec<Expr> {
    let mut found: Vec<Expr> = match expr.kind() {
        _ if !expr.depends_on(name) => Vec::new(),
        Kind::Sum(list) | Kind::Product(list) => list.iter().flat_map(|operand| kernels(operand, name)).collect(),
        Kind::Power(base, exponent) if exponent.as_integer().is_some() => kernels(base, name),
        _ => vec![expr.clone()],
    };
    found.sort();
    found.dedup();
    found
}

/// The value at zero and the slope of an expression that is linear in the variable, as it is written.
/// A constant derivative alone does not show that, since a step such as floor(x) has one.
pub fn line(expr: &Expr, name: &Name) -> Option<[Expr; 2]> {
    let is_rational = kernels(expr, name).iter().all(|kernel| kernel.as_variable().is_some());
    let slope = is_rational.then(|| derivative(expr, name, false))?.filter(|slope| !slope.depends_on(name))?;
    Some([expr.at(name, &int(0)), slope])
}

/// Whether the variable occurs only under arithmetic and exponentials, so that there is no cut and no corner.
pub fn is_meromorphic(expr: &Expr, name: &Name) -> bool {
    !expr.contains(|part| match part.kind() {
        Kind::Call(..) => part.wave_exponent().is_none() && part.depends_on(name),
        Kind::Power(base, exponent) => exponent.as_integer().is_none() && base.depends_on(name),
        _ => false,
    })
}

/// Each with its multiplicity.
pub type DenseFactors = Vec<(DensePolynomial, u32)>;

/// The numerator and the factors of the denominator, if the expression is a rational function of the variable.
pub fn read_fraction(
    context: &Context,
    expr: &Expr,
    name: &Name,
) -> Result<Option<(DensePolynomial, DenseFactors)>, Stop> {
    if kernels(expr, name).iter().any(|kernel| kernel.as_variable().is_none()) {
        return Ok(None);
    }
    let (mut above, mut below) = (Vec::new(), Vec::new());
    for factor in factored(expr, &context.budget)?.factors() {
        let (base, exponent) = factor.split_exponent();
        match (-exponent).as_integer().and_then(|count| count.to_u32()).filter(|_| base.depends_on(name)) {
            Some(count) => below.push((context.read_polynomial(&base, name)?.ok_or(Stop::Undecided)?, count)),
            None => above.push(factor.clone()),
        }
    }
    Ok(context.read_polynomial(&Expr::product(above), name)?.map(|above| (above, below)))
}

/// The roots in radicals, in normal form.
pub fn roots_of(context: &Context, polynomial: &DensePolynomial) -> Result<Option<Vec<Expr>>, Stop> {
    radical_roots(&polynomial.0).map(|roots| roots.iter().map(|root| context.normal(root)).collect()).transpose()
}
