//! Short forms of constants, guessed from their digits and then proved.

use rug::{Integer, Rational};

use super::{Derivation, Simplifier};
use crate::algebra::quadratic_roots;
use crate::base::Stop;
use crate::expr::*;
use crate::kernel::{Ball, Elementary, integer_factors, integer_relation};
use crate::numeric::{Evaluator, SCREENING_PRECISION};
use crate::outcome::Law;

/// Room for a relation among the nine values that three primes give.
const PRECISION: u32 = 512;
/// Coefficients of up to about six digits are found.
const BITS_PER_VALUE: u32 = 22;
/// The basis doubles with each.
const MOST_PRIMES: usize = 3;

/// A combination of the basis with rational coefficients that seems to equal a real ball.
fn combination(value: &Ball, basis: &[Expr], evaluator: &Evaluator) -> Result<Option<Expr>, Stop> {
    if value.contains_zero() {
        return Ok(Some(int(0)));
    }
    let mut values = vec![value.clone()];
    for element in basis {
        values.push(evaluator.ball(element, PRECISION)?);
    }
    let relation = integer_relation(&values, BITS_PER_VALUE * values.len() as u32 + 20, i32::MAX as u32);
    Ok(relation
        .map(|m| Expr::sum(basis.iter().zip(&m[1..]).map(|(element, count)| element * Rational::from((-count, m[0]))))))
}

/// The roots of a quadratic that a real ball seems to solve.
fn quadratic_guesses(value: &Ball) -> Vec<Expr> {
    let Some(m) =
        integer_relation(&[value * value, value.clone(), Ball::integer(&1.into(), PRECISION)], 90, i32::MAX as u32)
    else {
        return Vec::new();
    };
    let roots = quadratic_roots(&[m[2], m[1], m[0]].map(int));
    let scale = int(2 * m[0]);
    roots.into_iter().flat_map(|root| [root.expanded_product(&scale) / &scale, root]).collect()
}

/// The square roots of the products of the primes that the radicands hold, and of small primes if there is room.
fn square_roots(expr: &Expr, extra: &[u32]) -> Vec<Expr> {
    let mut primes: Vec<Integer> = Vec::new();
    let radicands = expr.subexpressions().into_iter().filter_map(|part| match part.kind() {
        Kind::Power(base, _) => base.as_number().map(|number| Integer::from(number.numer() * number.denom())),
        _ => None,
    });
    for prime in radicands
        .flat_map(|number| integer_factors(&number))
        .map(|(prime, _)| prime)
        .chain(extra.iter().map(|prime| Integer::from(*prime)))
    {
        if !primes.contains(&prime) && primes.len() < MOST_PRIMES {
            primes.push(prime);
        }
    }
    let product = |subset: usize| {
        primes
            .iter()
            .enumerate()
            .filter(|(place, _)| subset >> place & 1 == 1)
            .map(|(_, prime)| prime)
            .product::<Integer>()
    };
    (0..1 << primes.len()).map(|subset| sqrt(Expr::number(product(subset)))).collect()
}

/// Forms that a real ball may have.
fn real_forms(value: &Ball, expr: &Expr, evaluator: &Evaluator) -> Result<Vec<Expr>, Stop> {
    if let Some(rational) = combination(value, &[int(1)], evaluator)? {
        return Ok(vec![rational]);
    }
    let mut forms: Vec<Expr> =
        combination(value, &[pi()], evaluator)?.into_iter().chain(quadratic_guesses(value)).collect();
    if forms.is_empty() {
        let sign = if value.approximate() < 0.0 { -1 } else { 1 };
        forms.extend(combination(value, &square_roots(expr, &[2, 3, 5]), evaluator)?);
        forms.extend(quadratic_guesses(&(value * value)).into_iter().map(|square| sign * sqrt(square)));
        forms.extend(split_root(value, expr, evaluator)?);
    }
    let is_logarithmic = expr.contains(|part| part.is_branch());
    if forms.is_empty() && is_logarithmic && value.is_below(6) {
        for below in 1..=2 {
            let power = value.times_power_of_two(below - 1).apply(Elementary::Exp);
            let numbers = combination(&power, &[int(1)], evaluator)?.into_iter().chain(quadratic_guesses(&power));
            forms.extend(numbers.filter(|number| !number.is(0)).map(|number| log(number) / below));
        }
    }
    Ok(forms)
}

/// √(a + b) = √((a + d)/2) ± √((a − d)/2), where d² = a² − b² and b is the last radical term.
fn split_root(value: &Ball, expr: &Expr, evaluator: &Evaluator) -> Result<Vec<Expr>, Stop> {
    let (radicand, exponent) = expr.split_exponent();
    let deepest =
        radicand.terms().iter().max_by_key(|term| term.size()).filter(|_| exponent == ratio(1, 2) && value.is_finite());
    let Some(b) = deepest else { return Ok(Vec::new()) };
    let (a, basis) = (&radicand - b, square_roots(expr, &[]));
    let half = |sign: i32| {
        combination(&evaluator.ball(&((&a + sign * sqrt(a.pow(2) - b.pow(2))) / 2), PRECISION)?, &basis, evaluator)
    };
    Ok(half(1)?.zip(half(-1)?).into_iter().flat_map(|(u, v)| [sqrt(&u) + sqrt(&v), sqrt(u) - sqrt(v)]).collect())
}

impl Simplifier<'_> {
    pub fn by_recognising(&mut self, expr: &Expr) -> Result<Vec<Derivation>, Stop> {
        let is_plain = |part: &Expr| !matches!(part.kind(), Kind::Call(..) | Kind::Power(..));
        if expr.has_variables()
            || expr.size() < 3 && !matches!(expr.kind(), Kind::Call(..))
            || expr.subexpressions().iter().all(is_plain)
        {
            return Ok(Vec::new());
        }
        self.budget.spend(500)?;
        let evaluator = Evaluator::for_constants(self.budget).roughly();
        let value = evaluator.ball(expr, PRECISION)?;
        if !value.is_below(40) || !value.is_narrower_than(-300) {
            return Ok(Vec::new());
        }
        let (reals, imaginaries) =
            (real_forms(&value.re(), expr, &evaluator)?, real_forms(&value.im(), expr, &evaluator)?);
        let mut candidates: Vec<Expr> =
            reals.iter().flat_map(|real| imaginaries.iter().map(move |imaginary| real + i() * imaginary)).collect();
        if !value.im().contains_zero()
            && let Some(half_turns) = combination(&(&value.arg() / &Ball::pi(PRECISION)), &[int(1)], &evaluator)?
        {
            let moduli = real_forms(&value.abs(), expr, &evaluator)?;
            let unit = if half_turns.has_minus_sign() { -int(-1).pow(half_turns + 1) } else { int(-1).pow(half_turns) };
            candidates.extend(moduli.into_iter().map(|modulus| modulus * &unit));
        }
        let is_near = |candidate: &Expr| {
            evaluator
                .ball(candidate, SCREENING_PRECISION)
                .is_ok_and(|ball| ball.is_finite() && (&ball - &value).contains_zero())
        };
        candidates.retain(is_near);
        self.first_proved(expr, candidates, Law::ExactValue)
    }
}
