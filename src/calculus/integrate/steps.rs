//! A function of a real variable without its corners and steps, on a stretch where it has none.

use super::formal::formal;
use crate::algebra::Separator;
use crate::base::{Stop, Truth};
use crate::calculus::Subject;
use crate::calculus::kernels::{is_meromorphic, is_rough, line};
use crate::calculus::realness::Realness;
use crate::expr::{Condition, Expr, Family, Function, Kind, Property, abs, i, int, log, sign, sqrt};
use crate::outcome::{Attempt, Gap, Obstacle, Remark};
use rug::Integer;

/// What stands for a part that is constant between its jumps.
pub type StepValue<'a> = dyn FnMut(&Expr) -> Attempt<Expr> + 'a;

/// An analytic formula that agrees with an expression wherever each step has the value that it is given.
pub fn without_steps(expr: &Expr, subject: &Subject, step: &mut StepValue) -> Attempt<Expr> {
    if !is_rough(expr, &subject.name) {
        return Ok(expr.clone());
    }
    let context = subject.context.with_domain(expr.domain());
    let is_real = |part: &Expr| {
        Ok::<_, Stop>(Realness::new(&context).is_real(part)? || context.proves(&part.has(Property::Real))?)
    };
    let plainer = match expr.kind() {
        Kind::Piecewise(pieces) => {
            let mut terms = Vec::new();
            for (value, when) in pieces.cases() {
                let weight = step(&Expr::either(when, 1, 0))?;
                terms.extend(
                    (!weight.is(0))
                        .then(|| Ok::<_, Obstacle>(weight * without_steps(&value, subject, step)?))
                        .transpose()?,
                );
            }
            return Ok(Expr::sum(terms));
        }
        Kind::Call(function, arguments) if !function.family().is_analytic() => match (function, &arguments[0]) {
            _ if function.family() == Family::Step => return step(expr),
            (Function::Sign | Function::Arg, u) if is_real(u)? => return step(expr),
            (Function::Abs, u) if is_real(u)? => return Ok(step(&sign(u))? * without_steps(u, subject, step)?),
            (Function::Abs | Function::Conj | Function::Re | Function::Im, u) => {
                let separator = Separator {
                    is_real: &|part| is_real(part).map(|is_real| if is_real { Truth::True } else { Truth::Unknown }),
                    is_defined: &|_| Ok(Truth::Unknown),
                    budget: &context.budget,
                };
                let [x, y] = separator.parts(&without_steps(u, subject, step)?)?;
                let by_parts = match function {
                    Function::Abs => sqrt(context.normal(&(x.pow(2) + y.pow(2)))?),
                    Function::Conj => x - i() * y,
                    _ => {
                        if *function == Function::Re {
                            x
                        } else {
                            y
                        }
                    }
                };
                let mut forms = [context.normal(expr)?, by_parts].into_iter();
                return forms.find(|form| !is_rough(form, &subject.name)).ok_or(Gap::NoMethod.into());
            }
            (Function::Arg, u) => (log(u) - log(abs(u))) / i(),
            _ => function.definition(arguments).ok_or(Gap::NoMethod)?,
        },
        _ => {
            return Ok(expr.with_operands(
                expr.operands().map(|operand| without_steps(operand, subject, step)).collect::<Attempt<_>>()?,
            ));
        }
    };
    without_steps(&plainer, subject, step)
}

/// A formal antiderivative along the real axis, in which each step is a constant.
pub fn formal_with_steps(subject: &Subject) -> Attempt<Option<(Expr, Vec<Remark>)>> {
    let parts = subject.expr.subexpressions();
    if let Some((part, pieces)) =
        parts.iter().filter(|part| subject.varies(part)).find_map(|part| Some((part, part.pieces()?)))
    {
        let mut found = Vec::new();
        for (value, when) in pieces.as_written() {
            let own = subject.with(subject.expr.replace(&|other| (other == part).then(|| value.clone())));
            found.push((formal_with_steps(&own)?.ok_or(Gap::NoMethod)?.0, when));
        }
        return Ok(Some((Expr::piecewise(found), Vec::new())));
    }
    let mut steps: Vec<Expr> = Vec::new();
    let symbol = |place: usize| Expr::variable(format!("#step{place}"));
    let plain = without_steps(&subject.expr, subject, &mut |step| {
        if let [only] = &subject.context.with_domain(subject.domain.clone()).values(step)?[..]
            && !subject.varies(only)
        {
            return Ok(only.clone());
        }
        steps.extend((!steps.contains(step)).then(|| step.clone()));
        Ok(symbol(steps.iter().position(|known| known == step).unwrap_or(0)))
    })?;
    // The sign of a function whose zeros are isolated is its own inverse, but at those zeros.
    let is_unit = |step: &Expr| step.argument_of(Function::Sign).is_some_and(|u| is_meromorphic(u, &subject.name));
    let reduced = |expr: &Expr| {
        expr.map_parts(&mut |part| match part.split_exponent() {
            (base, power) if (0..steps.len()).any(|place| symbol(place) == base && is_unit(&steps[place])) => {
                power.as_integer().map_or(part, |power| base.pow(i32::from(power.is_odd())))
            }
            _ => part,
        })
    };
    let real = Condition::all(
        (0..steps.len())
            .filter(|place| steps[*place].function() == Some(Function::Sign))
            .map(|place| symbol(place).has(Property::Real)),
    );
    let own = if steps.is_empty() {
        Subject { expr: plain.clone(), ..subject.clone() }
    } else {
        subject.with(reduced(&plain)).given(&real)
    };
    let put_back = |found: Expr| {
        reduced(&found)
            .replace(&|part| (0..steps.len()).find(|place| symbol(*place) == *part).map(|place| steps[place].clone()))
    };
    let Some((found, remarks)) = formal(&own, true)? else { return Ok(None) };
    // A step is no generic parameter: a formula that divides by zero for one of its values has a gap on a whole stretch.
    let needs = found.domain().keeping(|need| !need.variables().contains(&subject.name));
    let whole = with_moduli_for_signs(&put_back(found));
    // Two pieces read better than one formula in which the same sign stands several times.
    let is_scattered = |step: &Expr| {
        steps.len() == 1
            && step
                .argument_of(Function::Sign)
                .is_some_and(|u| line(u, &subject.name).is_some() && u.variables().len() == 1)
            && whole.terms().iter().filter(|term| term.contains(|part| part == step)).count() > 1
    };
    for (place, step) in steps.iter().enumerate() {
        let needs = needs.keeping(|need| need.sides().iter().any(|side| side.contains(|part| *part == symbol(place))));
        let given = subject.context.given(&subject.domain).given(&if is_unit(step) {
            step.differs_from(0)
        } else {
            Condition::TRUE
        });
        if !is_scattered(step) && given.proves(&needs.map_sides(&mut |side| put_back(side.clone())))? {
            continue;
        }
        let Some(u) = step.argument_of(Function::Sign) else { return Ok(None) };
        let on_side = |side: i64| {
            Ok::<_, Obstacle>(
                formal_with_steps(
                    &subject.with(put_back(plain.replace(&|part| (*part == symbol(place)).then(|| int(side))))),
                )?
                .ok_or(Gap::NoMethod)?
                .0,
            )
        };
        return Ok(Some((Expr::either(subject.context.describe(&u.below(0))?, on_side(-1)?, on_side(1)?), Vec::new())));
    }
    Ok(Some((whole, if steps.is_empty() { remarks } else { Vec::new() })))
}

/// u·sign(u) = |u|, for a real u.
fn with_moduli_for_signs(expr: &Expr) -> Expr {
    expr.map_parts(&mut |part| {
        let is_beside = |u: &&Expr| {
            part.factors().iter().any(|factor| {
                factor.split_exponent().0 == **u
                    && factor.split_exponent().1.as_integer().is_some_and(Integer::is_positive)
            })
        };
        let u = part.factors().iter().filter_map(|factor| factor.argument_of(Function::Sign)).find(is_beside);
        u.map_or(part.clone(), |u| &part / (u * sign(u)) * abs(u))
    })
}
