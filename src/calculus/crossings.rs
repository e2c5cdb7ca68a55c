//! Where a function of a real variable may jump.

use super::Subject;
use super::kernels::{borders, is_rough, kernels, line, multiplied_out};
use super::realness::Realness;
use crate::algebra::{collected, plain_parts};
use crate::branches::branching_arguments;
use crate::expr::{Expr, Name, im, int, ratio};
use crate::outcome::{Attempt, Gap};

/// Expressions at whose real zeros the function may be singular or jump.
pub fn crossings(subject: &Subject) -> Attempt<Vec<Expr>> {
    let mut found = subject.critical_expressions();
    for part in subject.expr.subexpressions().into_iter().filter(|part| subject.varies(part)) {
        found.extend(part.pieces().map(borders).into_iter().flatten());
        found.extend(
            part.function().filter(|function| function.at_zero().is_some()).and(part.operands().next().cloned()),
        );
    }
    for argument in branching_arguments(&subject.expr).iter().filter(|argument| subject.varies(argument)) {
        if let Some(known) = with_one_root(argument, subject)? {
            found.extend(known);
            continue;
        }
        // An argument may reach its cut through zero, and stay on it.
        found.push(argument.clone());
        let context = subject.context.given(&argument.domain());
        let heights = context.values(&im(argument))?;
        if heights == [int(0)] || context.proves(&!argument.below(0))? {
            continue;
        }
        found.extend(Some(heights).filter(|heights| !heights.is_empty()).ok_or(Gap::NoMethod)?);
    }
    Ok(found)
}

/// The same for one argument p + q·√r with a real r, without the root. Where r > 0 its imaginary part is im p + im q·√r,
/// and where r < 0 it is im p + re q·√(−r).
fn with_one_root(argument: &Expr, subject: &Subject) -> Attempt<Option<Vec<Expr>>> {
    let (realness, budget, name) = (Realness::new(&subject.context), &subject.context.budget, Name::from("#root"));
    let roots = Vec::from_iter(kernels(argument, &subject.name).into_iter().filter(Expr::is_root));
    let [root] = &roots[..] else { return Ok(None) };
    let (r, power) = root.split_exponent();
    let plain = argument.replace(&|part| (part == root).then(|| Expr::variable(name.clone())));
    let Some([p, q]) = line(&plain, &name).filter(|_| power == ratio(1, 2) && realness.is_real(&r) == Ok(true)) else {
        return Ok(None);
    };
    let [[a, b], [c, d]] =
        [&p, &q].map(|own| plain_parts(&multiplied_out(own), &|part| realness.is_real(part) == Ok(true)));
    if [&a, &b, &c, &d].into_iter().any(|part| is_rough(part, &subject.name)) {
        return Ok(None);
    }
    let mut found = vec![r.clone(), p.pow(2) - q.pow(2) * &r];
    // A positive real part keeps it off the cut.
    for (across, along, side) in [(&d, &c, 1), (&c, &d, -1)] {
        found.extend((!along.is(0) || !realness.is_positive(&a)?).then(|| b.pow(2) - side * across.pow(2) * &r));
    }
    let found = found.iter().map(|own| collected(own, budget)).collect::<Result<Vec<_>, _>>()?;
    Ok(Some(found.into_iter().filter(|own| !own.is(0)).collect()))
}
