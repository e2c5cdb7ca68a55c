//! An expression as a rational function of its calls and roots.

use super::derivative::derivative;
use crate::algebra::collected;
use crate::base::{Budget, Stop};
use crate::expr::Function::*;
use crate::expr::*;
use crate::outcome::Attempt;
use crate::regions::Context;
use rug::{Integer, Rational};
use std::cell::RefCell;
use std::collections::BTreeMap;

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
    let slope =
        is_rational(expr, name).then(|| derivative(expr, name, false))?.filter(|slope| !slope.depends_on(name))?;
    Some([expr.at(name, &int(0)), slope])
}

/// Whether the variable occurs under no cut and no corner.
pub fn is_meromorphic(expr: &Expr, name: &Name) -> bool {
    !expr.contains(|part| match part.kind() {
        Kind::Call(function, _) => {
            !(function.family().is_analytic() && function.cuts() == Cuts::Nowhere) && part.depends_on(name)
        }
        Kind::Piecewise(_) => part.depends_on(name),
        Kind::Power(base, exponent) => exponent.as_integer().is_none() && base.depends_on(name),
        _ => false,
    })
}

/// Whether the variable occurs under a function such as `abs` or `floor`, or in pieces.
pub fn is_rough(expr: &Expr, name: &Name) -> bool {
    expr.contains(|part| {
        (part.pieces().is_some() || part.family().is_some_and(|family| !family.is_analytic())) && part.depends_on(name)
    })
}

pub fn is_rational(expr: &Expr, name: &Name) -> bool {
    kernels(expr, name).iter().all(|kernel| kernel.as_variable().is_some())
}

/// The expressions at whose zeros a requirement may fail. None if it can fail on a whole stretch.
pub fn thin_failures(requirement: &Condition) -> Option<Vec<Expr>> {
    match requirement {
        Condition::Constant(true) => Some(Vec::new()),
        Condition::Compare(left, Relation::Unequal, right) => Some(vec![left - right]),
        Condition::Or(choices) => choices.iter().find_map(thin_failures),
        Condition::And(parts) => Some(parts.iter().map(thin_failures).collect::<Option<Vec<_>>>()?.concat()),
        Condition::Not(inner) => inner.conjuncts().iter().find_map(|part| match part {
            Condition::Is(subject, Property::Integer) => Some(vec![sin(pi() * subject)]),
            Condition::Compare(left, Relation::Equal, right) => Some(vec![left - right]),
            _ => None,
        }),
        _ => None,
    }
}

/// Sines, cosines and their kin of the variable as exponentials, and each power with a varying exponent as one.
pub fn with_exponentials(expr: &Expr, name: &Name) -> Expr {
    expr.replace(&|part| match part.kind() {
        _ if !part.depends_on(name) => Some(part.clone()),
        Kind::Call(function, arguments) if function.family().is_wave() => {
            Some(with_exponentials(&function.definition(arguments)?, name))
        }
        Kind::Power(base, power) if power.depends_on(name) && !base.depends_on(name) => {
            Some(exp(with_exponentials(power, name) * log(base)))
        }
        _ => None,
    })
}

/// An expression as Σ amplitude·exp(exponent), with one term for each exponent. The exponents are multiplied out, and
/// have no term that is free of the variable. An exponential in a sum below the line stays in the amplitude.
pub fn by_exponent(expr: &Expr, name: &Name, budget: &Budget) -> Result<Vec<(Expr, Expr)>, Stop> {
    let mut groups: BTreeMap<Expr, Vec<Expr>> = BTreeMap::new();
    for (amplitude, exponent) in by_whole_exponent(expr, name, budget)? {
        let (varying, constant): (Vec<Expr>, Vec<Expr>) =
            exponent.terms().iter().cloned().partition(|term| term.depends_on(name));
        groups.entry(Expr::sum(varying)).or_default().push(amplitude * exp(Expr::sum(constant)));
    }
    Ok(groups
        .into_iter()
        .map(|(exponent, amplitudes)| (Expr::sum(amplitudes), exponent))
        .filter(|(amplitude, _)| !amplitude.is(0))
        .collect())
}

/// The same, with the constant terms left in the exponents.
pub fn by_whole_exponent(expr: &Expr, name: &Name, budget: &Budget) -> Result<Vec<(Expr, Expr)>, Stop> {
    type Terms = BTreeMap<Expr, Vec<Expr>>;
    fn split(expr: &Expr, name: &Name, budget: &Budget) -> Result<Terms, Stop> {
        let product = |left: Terms, right: &Terms| {
            budget.spend(4 * (left.len() * right.len()) as u64)?;
            let mut all = Terms::new();
            for ((a, x), (b, y)) in left.iter().flat_map(|first| right.iter().map(move |second| (first, second))) {
                all.entry(a + b).or_default().push(Expr::sum(x.clone()) * Expr::sum(y.clone()));
            }
            Ok(all)
        };
        let (plain, (base, power)) =
            (|amplitude: &Expr| Terms::from([(int(0), vec![amplitude.clone()])]), expr.split_exponent());
        let has_exponential =
            expr.contains(|part| part.argument_of(Exp).is_some_and(|exponent| exponent.depends_on(name)));
        Ok(match (expr.kind(), base.argument_of(Exp), power.as_integer().and_then(Integer::to_u16)) {
            _ if !has_exponential => plain(expr),
            (_, Some(exponent), _) if power.as_integer().is_some() => {
                Terms::from([(multiplied_out(&(exponent * power)), vec![int(1)])])
            }
            (Kind::Sum(terms), ..) => {
                let mut all = Terms::new();
                for term in terms {
                    split(term, name, budget)?
                        .into_iter()
                        .for_each(|(exponent, own)| all.entry(exponent).or_default().extend(own));
                }
                all
            }
            (Kind::Product(factors), ..) => {
                factors.iter().try_fold(plain(&int(1)), |all, factor| product(all, &split(factor, name, budget)?))?
            }
            (Kind::Power(..), _, Some(count)) => {
                let own = split(&base, name, budget)?;
                (0..count).try_fold(plain(&int(1)), |all, _| product(all, &own))?
            }
            _ => plain(expr),
        })
    }
    let terms = split(&with_exponentials(expr, name), name, budget)?;
    Ok(terms
        .into_iter()
        .map(|(exponent, amplitudes)| (Expr::sum(amplitudes), exponent))
        .filter(|(amplitude, _)| !amplitude.is(0))
        .collect())
}

/// Expressions at whose zeros a condition may change its truth along the real axis, as long as its sides stay real.
pub fn edges(condition: &Condition) -> Vec<Expr> {
    let edge = |atom: &Condition| match atom {
        Condition::Compare(left, _, right) => Some(left - right),
        Condition::Is(subject, property) => property.integer_form(subject).map(|whole| sin(pi() * whole)),
        _ => None,
    };
    condition.atoms().into_iter().filter_map(edge).collect()
}

/// The same for the conditions of pieces.
pub fn borders(pieces: &Pieces) -> Vec<Expr> {
    pieces.iter().flat_map(|(_, when)| edges(when)).collect()
}

/// With products of sums multiplied out, as long as that gives few terms. Powers are left.
pub fn multiplied_out(expr: &Expr) -> Expr {
    match expr.kind() {
        Kind::Sum(terms) => Expr::sum(terms.iter().map(multiplied_out)),
        Kind::Product(_) => {
            expr.map_operands(multiplied_out).distributed_terms(MOST_TERMS).map_or_else(|| expr.clone(), Expr::sum)
        }
        _ => expr.clone(),
    }
}

/// The exponent k for which some expressions have only whole powers of xᵏ, and those with the variable for xᵏ.
pub fn in_one_power(exprs: &[Expr], name: &Name, budget: &Budget) -> Option<(Expr, Vec<Expr>)> {
    let (x, powers) = (Expr::variable(name.clone()), RefCell::new(Vec::new()));
    let exponent = |part: &Expr| {
        Some(part.split_exponent())
            .filter(|(base, power)| *base == x && !power.depends_on(name))
            .map(|(_, power)| power)
    };
    for expr in exprs {
        expr.replace(&|part| {
            exponent(part).inspect(|power| powers.borrow_mut().push(power.clone())).map(|_| part.clone())
        });
    }
    let quotient = |above: &Expr, below: &Expr| budget.attempt(collected(&(above / below), budget)).ok().flatten();
    let powers = powers.into_inner();
    let first = powers.iter().min_by_key(|power| power.size())?.split_coefficient().1;
    let multiples =
        powers.iter().map(|power| quotient(power, &first)?.as_number().cloned()).collect::<Option<Vec<_>>>()?;
    let is_inverted = multiples.iter().all(Rational::is_negative) && !exprs.iter().all(|expr| is_rational(expr, name));
    let unit = first * common_measure(&multiples) * if is_inverted { -1 } else { 1 };
    let plain = |expr: &Expr| expr.replace(&|part| Some(x.pow(quotient(&exponent(part)?, &unit)?)));
    Some((unit.clone(), exprs.iter().map(plain).collect()))
}
