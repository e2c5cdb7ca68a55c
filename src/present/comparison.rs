//! One comparison, solved as far as exact steps go.
//!
//! Each step gives a condition that is true at the same points, among those where the sides are defined.

use std::cmp::Ordering;

use rug::Rational;

use super::notation::on_paper;
use crate::algebra::{coefficients_in, plain_parts, radical_roots};
use crate::base::Stop;
use crate::calculus::Realness;
use crate::expr::{
    Condition, Expr, Function, Kind, Name, Property, Relation, abs, cos, exp, i, int, log, pi, ratio, sin, sqrt,
};
use crate::normal::factored;
use crate::regions::{Context, compare_with_zero};

/// More roots than this, or longer ones, say less than their equation.
const MOST_ROOTS: usize = 4;
const LONGEST_ROOT: usize = 5;
/// A longer equation is not factored in search of them.
const LONGEST_FACTORED: usize = 30;

/// The next step, if there is one.
pub fn plainer(atom: &Condition, context: &Context) -> Result<Option<Condition>, Stop> {
    match atom {
        Condition::Compare(left, relation, right) if !left.has_variables() && right.has_variables() => {
            plainer(&right.compare(relation.mirrored(), left), context)
        }
        Condition::Compare(left, _, _) if !left.has_variables() || left.as_variable().is_some() => Ok(None),
        Condition::Compare(left, relation, right) if !right.has_variables() => {
            if right.is(0)
                && let Some(whole) = by_fractional_part(left, *relation, context)?
            {
                return Ok(Some(whole));
            }
            let is_real = right.is_plainly_real() || context.proves(&right.has(Property::Real))?;
            match (is_real || !relation.is_order())
                .then(|| without_constants(left, *relation, right, context))
                .transpose()?
                .flatten()
            {
                None if is_real => match inverted(left, *relation, right, context)? {
                    None => by_roots(left, *relation, right, context),
                    found => Ok(found),
                },
                found => Ok(found),
            }
        }
        Condition::Compare(left, relation, right) => {
            // a² < b² just where |a| < |b|, for real a and b.
            let root =
                |side: &Expr| Some(side.split_exponent()).filter(|(base, power)| power.is(2) && base.is_plainly_real());
            Ok(root(left).zip(root(right)).map(|((a, _), (b, _))| abs(a).compare(*relation, abs(b))))
        }
        Condition::Is(subject, property) => plainer_property(subject, *property, context),
        _ => Ok(None),
    }
}

/// For a real u, u − ⌊u⌋ is zero at the integers and positive between them.
fn by_fractional_part(left: &Expr, relation: Relation, context: &Context) -> Result<Option<Condition>, Stop> {
    for term in left.terms() {
        let (scale, step) = term.split_coefficient();
        if let Some(u) = step.argument_of(Function::Floor)
            && left - term == u.expanded_product(&-Expr::number(&scale))
            && Realness::new(context).is_real(u)?
        {
            return Ok(match if scale.is_negative() { relation } else { relation.mirrored() } {
                Relation::Greater | Relation::Unequal => Some(!u.has(Property::Integer)),
                Relation::AtMost | Relation::Equal => Some(u.has(Property::Integer)),
                Relation::Less | Relation::AtLeast => None,
            });
        }
    }
    Ok(None)
}

/// The sign of a constant that is proved to be real and not zero.
fn sign_of(constant: &Expr, context: &Context) -> Result<Option<Ordering>, Stop> {
    Ok(match constant.as_number() {
        Some(number) => Some(number.cmp0()).filter(|sign| sign.is_ne()),
        None if context.proves(&constant.above(0))? => Some(Ordering::Greater),
        None => context.proves(&constant.below(0))?.then_some(Ordering::Less),
    })
}

/// A real constant that is added to a lone term, or multiplies it, goes to the right.
fn without_constants(
    left: &Expr,
    relation: Relation,
    right: &Expr,
    context: &Context,
) -> Result<Option<Condition>, Stop> {
    let (varying, fixed): (Vec<Expr>, Vec<Expr>) = left.terms().iter().cloned().partition(Expr::has_variables);
    let ([term], shift) = (&varying[..], Expr::sum(fixed)) else { return Ok(None) };
    if !shift.is(0) {
        let may_move = !relation.is_order() || sign_of(&shift, context)?.is_some();
        return Ok(may_move.then(|| term.compare(relation, right - shift)));
    }
    let (rest, scale) = term.split_factors(Expr::has_variables);
    if scale.is(1) || rest.factors().len() > 1 && !right.is(0) && !scale.is(-1) {
        return Ok(None);
    }
    let relation = match sign_of(&scale, context)? {
        Some(Ordering::Less) => relation.mirrored(),
        None if relation.is_order() || !context.proves(&scale.differs_from(0))? => return Ok(None),
        _ => relation,
    };
    Ok(Some(rest.compare(relation, right.expanded_product(&scale.recip()))))
}

/// f(u) against a real constant c, as u against another.
fn inverted(left: &Expr, relation: Relation, c: &Expr, context: &Context) -> Result<Option<Condition>, Stop> {
    let Some(u) = left.operands().next() else { return Ok(None) };
    let realness = Realness::new(context);
    let parts = |u: &Expr| plain_parts(u, &|part| realness.is_real(part) == Ok(true));
    let is_positive = || Ok::<_, Stop>(sign_of(c, context)? == Some(Ordering::Greater));
    let is_upper = matches!(relation, Relation::Less | Relation::AtMost);
    let power = left.split_exponent().1;
    Ok(match (left.function(), u.argument_of(Function::Exp)) {
        (Some(Function::Conj), _) => Some(u.compare(relation, c)),
        (Some(Function::Abs), _) if c.is(0) && !relation.is_order() => Some(u.compare(relation, 0)),
        // log(u) is real just where u > 0, and sqrt(u) just where u ≥ 0.
        (Some(Function::Log), _) => {
            let is_bounded = is_upper && u.function() != Some(Function::Abs);
            Some(Condition::all(is_bounded.then(|| u.above(0))).and(&u.compare(relation, context.normal(&exp(c))?)))
        }
        (None, _) if power == ratio(1, 2) && is_positive()? => {
            Some(Condition::all(is_upper.then(|| u.at_least(0))).and(&u.compare(relation, c.pow(2))))
        }
        (Some(Function::Exp), _) if is_positive()? && realness.is_real(u)? => {
            Some(u.compare(relation, context.normal(&log(c))?))
        }
        (Some(Function::Exp), _) if (c.is(1) || c.is(-1)) && !relation.is_order() => {
            let half_turns = u.expanded_product(&(pi() * i()).recip());
            let whole = half_turns.has(if c.is(1) { Property::Even } else { Property::Odd });
            (half_turns.size() < u.size()).then(|| if relation == Relation::Equal { whole } else { !whole })
        }
        (Some(Function::Exp), _) if c.is(0) && is_upper => {
            Some(parts(u)[1].expanded_product(&pi().recip()).has(Property::Odd))
        }
        (Some(Function::Abs), Some(v)) if is_positive()? => {
            Some(parts(v)[0].compare(relation, context.normal(&log(c))?))
        }
        (Some(Function::Re), Some(v)) if c.is(0) => Some(cos(&parts(v)[1]).compare(relation, 0)),
        (Some(Function::Im), Some(v)) if c.is(0) => Some(sin(&parts(v)[1]).compare(relation, 0)),
        (Some(Function::Re), _) if c.is(0) && u.split_exponent().1.is(2) => {
            let [x, y] = parts(&u.split_exponent().0);
            Some(abs(x).compare(relation, abs(y)))
        }
        (None, _)
            if power.is(2)
                && relation.is_order()
                && matches!(u.function(), Some(Function::Re | Function::Im))
                && is_positive()? =>
        {
            Some(abs(u).compare(relation, sqrt(c)))
        }
        // 2·cos(v)² − 1 = cos(2·v) = 1 − 2·sin(v)².
        (None, _) if power.is(2) && *c == ratio(1, 2) => match u.kind() {
            Kind::Call(Function::Cos, v) => Some(cos(v[0].expanded_product(&int(2))).compare(relation, 0)),
            Kind::Call(Function::Sin, v) => Some(cos(v[0].expanded_product(&int(2))).compare(relation.mirrored(), 0)),
            _ => None,
        },
        _ => None,
    })
}

/// A rational equation in one variable, as its roots if they are few and short, and else as a polynomial and zero.
fn by_roots(left: &Expr, relation: Relation, right: &Expr, context: &Context) -> Result<Option<Condition>, Stop> {
    let (names, difference) = (Vec::from_iter(left.variables()), left - right);
    let ([name], false) = (&names[..], relation.is_order() || left.size() > LONGEST_FACTORED) else { return Ok(None) };
    if difference.contains(|part| {
        part.is_root()
            || matches!(part.kind(), Kind::Call(..) | Kind::Constant(_) | Kind::Piecewise(_) | Kind::RootOf(_))
    }) {
        return Ok(None);
    }
    let product = factored(&difference, &context.budget)?;
    let powers = product.factors().iter().map(Expr::split_exponent);
    let factors = Vec::from_iter(
        powers.filter(|(base, power)| base.has_variables() && !power.has_minus_sign()).map(|(base, _)| base),
    );
    let roots =
        factors.iter().map(|factor| short_roots(factor, name, context)).collect::<Result<Option<Vec<_>>, _>>()?;
    Ok(match (roots.map(|roots| roots.concat()), &factors[..]) {
        (_, []) => None,
        (Some(mut roots), _) if roots.len() <= MOST_ROOTS => {
            roots.sort_by_key(|root| (root.as_number().is_none(), root.split_coefficient().0));
            let each = roots.iter().map(|root| Expr::variable(name.clone()).compare(relation, root));
            Some(if relation == Relation::Equal { Condition::any(each) } else { Condition::all(each) })
        }
        (_, [only]) if only.terms().len() > 2 && only != left && only.size() <= difference.size() => {
            Some(only.compare(relation, 0))
        }
        _ => None,
    })
}

/// The roots of an irreducible polynomial over the rationals. A real variable has no use for those with `i`.
fn short_roots(polynomial: &Expr, name: &Name, context: &Context) -> Result<Option<Vec<Expr>>, Stop> {
    let coefficients = coefficients_in(polynomial, name, &context.budget)?.filter(|all| all.len() <= 3);
    let Some(roots) = coefficients.and_then(|all| radical_roots(&all)) else { return Ok(None) };
    let is_real = Realness::new(context).is_real(&Expr::variable(name.clone()))?;
    let roots =
        Vec::from_iter(roots.iter().map(on_paper).filter(|root| !is_real || !root.contains(|part| *part == i())));
    Ok(roots.iter().all(|root| root.size() <= LONGEST_ROOT).then_some(roots))
}

fn plainer_property(subject: &Expr, property: Property, context: &Context) -> Result<Option<Condition>, Stop> {
    if let Some(u) = subject.argument_of(Function::Conj) {
        return Ok(Some(u.has(property)));
    }
    if subject.has_minus_sign() {
        return Ok(Some((-subject).has(property)));
    }
    if property == Property::Real {
        let realness = Realness::new(context);
        let height = |u: &Expr| plain_parts(u, &|part| realness.is_real(part) == Ok(true))[1].clone();
        return Ok(match subject.argument_of(Function::Exp) {
            Some(u) => Some((height(u) / pi()).has(Property::Integer)),
            None if !subject.contains(|part| *part == i()) => None,
            None => Some(height(subject))
                .filter(|height| !height.contains(|part| part.function() == Some(Function::Im)))
                .map(|height| height.equals(0)),
        });
    }
    if let [rest, number] = subject.terms()
        && let Some(number) = number.as_integer()
    {
        match property {
            Property::Integer => return Ok(Some(rest.has(property))),
            Property::Odd if number.is_odd() => return Ok(Some(rest.has(Property::Even))),
            _ => {}
        }
    }
    if property == Property::Even && subject.split_coefficient().0.numer().is_even() {
        return Ok(Some((subject / 2).has(Property::Integer)));
    }
    if property == Property::Integer && (subject * 2).as_variable().is_some() {
        return Ok(Some((subject * 2).has(Property::Even)));
    }
    // An irrational multiple of an integer is an integer only at zero.
    let (count, scale) = subject.split_factors(Expr::has_variables);
    if property == Property::Integer && count.function() == Some(Function::Unwind) && is_irrational(&scale) {
        return Ok(Some(compare_with_zero(&count, Relation::Equal)));
    }
    Ok(as_wave(subject, property, Relation::Equal).filter(|_| subject.contains(|part| part.terms().len() > 1)))
}

/// Whether it is a rational multiple of i, of a power of π, or of a power of the logarithm of a rational (Lindemann).
fn is_irrational(constant: &Expr) -> bool {
    let (base, power) = constant.split_coefficient().1.split_exponent();
    let is_logarithm = base.argument_of(Function::Log).and_then(Expr::as_number).is_some_and(Rational::is_positive);
    power.as_integer().is_some() && (base == i() || base == pi() || is_logarithm)
}

/// That an angle is, or is not, a multiple of π/2 but for whole or half turns, as the value of its sine or cosine.
/// These take the values 0 and ±1 on the real axis alone.
pub fn as_wave(subject: &Expr, property: Property, relation: Relation) -> Option<Condition> {
    let terms = property.integer_form(subject)?.distributed_terms(MOST_ROOTS)?;
    let terms = terms.iter().map(|term| term.distributed_terms(MOST_ROOTS)).collect::<Option<Vec<_>>>()?.concat();
    let (varying, fixed): (Vec<Expr>, Vec<Expr>) = terms.into_iter().partition(Expr::has_variables);
    let (angle, shift) = (Expr::sum(varying).expanded_product(&pi()), Expr::sum(fixed).as_number()?.clone());
    if angle.contains(|part| *part == pi() || *part == i()) {
        return None;
    }
    // angle + π·shift is a multiple of π.
    let (double, quarters) = (angle.expanded_product(&int(2)), shift.rem_floor() * 4_u32);
    let is_halved = double.size() < angle.size();
    let (wave, value) = match quarters.is_integer().then(|| quarters.numer().to_u8())?? {
        0 if is_halved => (cos(double), 1),
        0 => (sin(angle), 0),
        2 if is_halved => (cos(double), -1),
        2 => (cos(angle), 0),
        1 => (sin(double), -1),
        _ => (sin(double), 1),
    };
    Some(wave.compare(relation, value))
}
