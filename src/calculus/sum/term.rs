//! Hypergeometric terms, whose ratio from one index to the next is rational, and Gosper's algorithm (1978).

use crate::algebra::{FunctionField, coefficients_in, collected, combination, polynomial_at};
use crate::base::{Budget, Ceiling, Stop};
use crate::calculus::kernels::{is_rational, line, multiplied_out, with_exponentials};
use crate::expr::{Expr, Function, GammaKin, Kind, Name, exp, gamma, int};
use crate::normal::factored;
use crate::outcome::{Attempt, Gap};
use crate::regions::Context;
use rug::Integer;
use std::collections::BTreeMap;

/// A factor is moved by at most this many steps to meet another.
const WIDEST_SHIFT: i64 = 100;
const HIGHEST_DEGREE: i64 = 200;

/// rational(n)·`power`ⁿ·`gammas`(n), up to a constant.
#[derive(Clone)]
pub struct Summand {
    pub expr: Expr,
    pub rational: Expr,
    pub power: Expr,
    /// The ratio of its gamma functions from n to n + 1.
    pub gammas: Expr,
}

/// A ratio as `scale`·above(n)/below(n)·inner(n + 1)/inner(n), where no factor of `above` is one of `below` some steps on.
/// Those factors are monic.
pub struct GosperForm {
    pub scale: Expr,
    pub above: Vec<Expr>,
    pub below: Vec<Expr>,
    pub inner: Expr,
}

impl Summand {
    /// An expression as a sum of such terms, no two with a rational quotient by their form.
    pub fn all(expr: &Expr, name: &Name, context: &Context) -> Attempt<Option<Vec<Self>>> {
        let plain = expr.map_parts(&mut |part| match part.kind() {
            Kind::Call(function, _) if function.family().is_wave() => with_exponentials(&part, name),
            Kind::Power(base, count) if base.terms().len() > 1 && !is_rational(base, name) => {
                match count.as_integer().and_then(Integer::to_u8) {
                    Some(count) => (0..count).fold(int(1), |all, _| all.expanded_product(base)),
                    None => part,
                }
            }
            _ => part,
        });
        let mut groups: BTreeMap<Expr, Vec<Expr>> = BTreeMap::new();
        let (rational, rest) = plain.split_factors(|factor| is_rational(factor, name));
        for term in multiplied_out(&rest).terms() {
            let (own, other) = term.split_factors(|factor| is_rational(factor, name));
            groups.entry(other).or_default().push(own * &rational);
        }
        let groups = groups
            .into_iter()
            .map(|(other, rationals)| Ok((other, factored(&Expr::sum(rationals), &context.budget)?)))
            .collect::<Result<Vec<_>, Stop>>()?;
        groups
            .into_iter()
            .filter(|(_, rational)| !rational.is(0))
            .map(|(other, rational)| Self::new(rational, &other, name, context))
            .collect()
    }

    fn new(rational: Expr, other: &Expr, name: &Name, context: &Context) -> Attempt<Option<Self>> {
        let (mut power, mut gammas) = (int(1), int(1));
        for factor in other.factors().iter().filter(|factor| factor.depends_on(name)) {
            let (base, count) = factor.split_exponent();
            let slope = |expr: &Expr| line(expr, name).map(|[_, slope]| slope);
            match (base.function(), base.operands().next().and_then(slope), count.as_integer()) {
                (Some(Function::Exp), Some(rate), Some(_)) => power = power * exp(rate * count),
                (Some(Function::Gamma), Some(steps), Some(_)) => {
                    let (Some(steps), Some(u)) = (steps.as_integer().and_then(Integer::to_i8), base.operands().next())
                    else {
                        return Ok(None);
                    };
                    gammas =
                        gammas * (gamma(u + i64::from(steps)) / GammaKin::Gamma.shifted(u, steps.into())).pow(count);
                }
                _ if base.depends_on(name) => return Ok(None),
                _ => {
                    let Some(rate) = slope(&count) else { return Ok(None) };
                    power = power * base.pow(rate);
                }
            }
        }
        Ok(Some(Self { expr: &rational * other, rational, power: context.normal(&power)?, gammas }))
    }

    pub fn ratio(&self, name: &Name) -> Expr {
        self.rational.at(name, &(Expr::variable(name.clone()) + 1)) / &self.rational * &self.power * &self.gammas
    }

    pub fn gosper_form(&self, name: &Name, budget: &Budget) -> Attempt<GosperForm> {
        let (n, field) = (Expr::variable(name.clone()), FunctionField::new(budget));
        let (mut scale, mut above, mut below, mut inner) = (self.power.clone(), Vec::new(), Vec::new(), int(1));
        let (varying, constant) = field
            .write_factored(&field.read(&(self.ratio(name) / &self.power))?)?
            .split_factors(|factor| factor.depends_on(name));
        for (base, count) in varying.factors().iter().filter(|factor| factor.depends_on(name)).map(Expr::split_exponent)
        {
            let (coefficients, count) = coefficients_in(&base, name, budget)?
                .zip(count.as_integer().and_then(Integer::to_i8))
                .ok_or(Gap::NoMethod)?;
            let lead = coefficients.last().ok_or(Gap::NoMethod)?;
            scale = scale * lead.pow(i32::from(count));
            let monic =
                coefficients.iter().map(|own| collected(&(own / lead), budget)).collect::<Result<Vec<_>, _>>()?;
            let list = if count > 0 { &mut above } else { &mut below };
            list.extend(std::iter::repeat_n(monic, count.unsigned_abs().into()));
        }
        for place in (0..above.len()).rev() {
            let (own, degree) = (polynomial_at(&above[place], &n), above[place].len() - 1);
            let plain = |expr: Expr| budget.attempt(collected(&expr, budget)).ok().flatten();
            let shift = |other: &Vec<Expr>| {
                let steps = plain((&above[place][degree - 1] - other.get(degree - 1)?) / degree as i64)?
                    .as_integer()?
                    .to_i64()?;
                let is_shift =
                    (0..=WIDEST_SHIFT).contains(&steps) && plain(polynomial_at(other, &(&n + steps)) - &own)?.is(0);
                is_shift.then_some(steps)
            };
            if let Some((steps, other)) =
                below.iter().enumerate().filter_map(|(other, coefficients)| Some((shift(coefficients)?, other))).min()
            {
                let moved = below.remove(other);
                inner = inner * Expr::product((0..steps).map(|step| polynomial_at(&moved, &(&n + step))));
                above.remove(place);
            }
        }
        let written = |all: Vec<Vec<Expr>>| all.iter().map(|coefficients| polynomial_at(coefficients, &n)).collect();
        Ok(GosperForm { scale: scale * constant, above: written(above), below: written(below), inner })
    }

    /// S with S(n + 1) − S(n) equal to the term, if one is a rational multiple of it. Parameters are taken as generic.
    pub fn antidifference(&self, name: &Name, budget: &Budget) -> Attempt<Option<Expr>> {
        let (n, field) = (Expr::variable(name.clone()), FunctionField::generic(name, budget));
        let GosperForm { scale, above, below, inner } = self.gosper_form(name, budget)?;
        let (a, b, slot) = (scale * Expr::product(above), Expr::product(below).at(name, &(&n - 1)), field.slot(name)?);
        // a(n)·y(n + 1) − b(n)·y(n) = inner(n). The leading terms may cancel for one degree of y.
        let [minus, plus, target] = [&a - &b, &a + &b, inner.clone()].map(|own| coefficients_in(&own, name, budget));
        let ((minus, plus), target) = minus?.zip(plus?).zip(target?).ok_or(Gap::NoMethod)?;
        let mut degree = target.len() as i64 - minus.len().max(plus.len().saturating_sub(1)) as i64;
        if minus.len() + 1 == plus.len()
            && let Some((last, lead)) = minus.last().zip(plus.last())
        {
            degree =
                degree.max(collected(&(-2 * last / lead), budget)?.as_integer().and_then(Integer::to_i64).unwrap_or(0));
        }
        if degree > HIGHEST_DEGREE {
            return Err(Stop::Size(Ceiling::Degree).into());
        }
        let columns = (0..=degree.max(0))
            .map(|power| field.read(&(&a * (&n + 1).pow(power) - &b * n.pow(power))))
            .collect::<Result<Vec<_>, _>>()?;
        let Some(weights) = combination(&field, &columns, &field.read(&inner)?, &|own| own == slot)? else {
            return Ok(None);
        };
        let y = polynomial_at(&Vec::from_iter(weights.iter().map(|weight| field.write(weight))), &n);
        Ok(Some(field.write_factored(&field.read(&(y * b * &self.rational / inner))?)? * (&self.expr / &self.rational)))
    }
}

/// The same for a sum of such terms.
pub fn antidifference(expr: &Expr, name: &Name, context: &Context) -> Attempt<Option<Expr>> {
    let Some(terms) = Summand::all(expr, name, context)? else { return Ok(None) };
    Ok(terms
        .iter()
        .map(|term| term.antidifference(name, &context.budget))
        .collect::<Attempt<Option<Vec<_>>>>()?
        .map(Expr::sum))
}
