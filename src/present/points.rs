//! Lists of points: each written out, and its indices named.

use super::condition::polished;
use super::expression::expression;
use crate::base::{Effort, Stop};
use crate::calculus::line;
use crate::expr::{Condition, Expr, Function, Name, Relation, exp, i, pi};
use crate::numeric::Evaluator;
use crate::outcome::{Place, PointFamily, Points};
use crate::regions::Context;

/// A bound on an integer, as an integer.
fn between_integers(atom: &Condition, indices: &[Name]) -> Condition {
    let Condition::Compare(index, relation, bound) = atom else { return atom.clone() };
    match (
        index.as_variable().filter(|name| indices.contains(name)),
        bound.as_number().filter(|bound| !bound.is_integer()),
        relation,
    ) {
        (Some(_), Some(bound), Relation::Greater | Relation::AtLeast) => index.at_least(bound.clone().ceil()),
        (Some(_), Some(bound), Relation::Less | Relation::AtMost) => index.at_most(bound.clone().floor()),
        (Some(_), Some(_), _) => Condition::Constant(*relation == Relation::Unequal),
        _ => atom.clone(),
    }
}

/// An index that can have only one value is given that value.
fn with_indices_pinned(mut family: PointFamily) -> PointFamily {
    for atom in family.when.conjuncts().to_vec() {
        if let Condition::Compare(index, Relation::Equal, value) = atom
            && let Some(name) =
                index.as_variable().filter(|name| family.indices.contains(name) && value.as_integer().is_some())
        {
            family = family.substitute(&[(name.clone(), value)]);
            family.indices.retain(|other| other != name);
        }
    }
    family
}

/// Points on one circle are written alike: if one needs the polar form, all that lie off the axes have it.
fn alike(families: &mut [PointFamily], context: &Context) -> Result<(), Stop> {
    let is_turn = |factor: &Expr| factor.argument_of(Function::Exp).is_some_and(|u| u.factors().contains(&i()));
    let constants = families.iter().filter_map(PointFamily::only_value).filter(|value| !value.has_variables());
    let Some((turn, radius)) = constants.map(|value| value.split_factors(is_turn)).find(|(turn, _)| !turn.is(1)) else {
        return Ok(());
    };
    let Some(parts) = (turn.argument_of(Function::Exp))
        .and_then(|u| (u / (pi() * i())).as_number().map(|angle| angle.denom().clone()))
    else {
        return Ok(());
    };
    let evaluator = Evaluator::for_constants(&context.budget).roughly();
    for family in families {
        let Some(value) = family.only_value().filter(|value| !value.has_variables() && value.terms().len() > 1) else {
            continue;
        };
        let Ok(ball) = evaluator.ball(value, 64) else { continue };
        // The digits guess an angle with the same denominator, or its double.
        let steps = (ball.arg().approximate() / std::f64::consts::PI * 2.0 * parts.to_f64()).round() as i64;
        let polar = &radius * exp(pi() * i() * steps / Expr::number(parts.clone() * 2));
        if evaluator.ball(&(&polar - value), 64).is_ok_and(|gap| gap.contains_zero())
            && context.proves(&polar.equals(value))?
        {
            family.at = Place::Finite(polar);
        }
    }
    Ok(())
}

/// Real solutions rise. Digits are enough, since the order claims nothing.
fn sort_if_real(families: &mut [PointFamily], context: &Context) {
    let evaluator = Evaluator::for_constants(&context.budget).roughly();
    let height = |family: &PointFamily| {
        let value = family.only_value().filter(|value| family.kind.is_none() && !value.has_variables())?;
        evaluator
            .ball(value, 64)
            .ok()
            .filter(|ball| ball.is_finite() && ball.im().contains_zero())
            .map(|ball| ball.approximate())
    };
    let Some(heights) = families.iter().map(height).collect::<Option<Vec<f64>>>() else { return };
    let mut sorted = Vec::from_iter(heights.into_iter().zip(families.to_vec()));
    sorted.sort_by(|a, b| a.0.total_cmp(&b.0));
    families.iter_mut().zip(sorted).for_each(|(slot, (_, family))| *slot = family);
}

fn family(mut family: PointFamily, taken: &[Name], outer: &Context) -> Result<PointFamily, Stop> {
    family.when = family.when.map_atoms(&mut |atom| between_integers(atom, &family.indices));
    let letters = ["n", "m", "k", "j"].map(String::from).into_iter().chain((1..).map(|number| format!("n{number}")));
    let indices =
        Vec::from_iter(letters.map(Name::from).filter(|name| !taken.contains(name)).take(family.indices.len()));
    let change = Vec::from_iter(family.indices.iter().cloned().zip(indices.iter().cloned().map(Expr::variable)));
    let family = PointFamily { indices, ..family.substitute(&change) };
    let counted = outer.with_integers(&family.indices);
    let when = polished(&family.when, &counted)?.map_atoms(&mut |atom| between_integers(atom, &family.indices));
    let family = with_indices_pinned(PointFamily { when, ..family });
    let (when, context) = (family.when.clone(), counted.given(&family.when));
    let written = |value: &Expr| match family.indices.first().and_then(|index| Some((index, line(value, index)?))) {
        Some((index, [start, step])) if family.indices.len() == 1 => {
            Ok(expression(&start, &context)? + expression(&step, &context)? * Expr::variable(index.clone()))
        }
        _ => expression(value, &context),
    };
    let residue = family.residue.as_ref().map(|residue| expression(residue, &context)).transpose()?;
    Ok(PointFamily { at: family.at.try_map(written)?, when, residue, ..family.clone() })
}

/// No index gets one of the names that are `taken`.
pub fn points(points: Points, taken: &[Name], unknowns: &[Name], context: &Context) -> Result<Points, Stop> {
    let outer = unknowns.iter().fold(
        context
            .with_domain(context.domain.keeping(|part| unknowns.iter().all(|name| !part.variables().contains(name)))),
        |outer, name| outer.without(name),
    );
    let each =
        |list: Vec<PointFamily>| list.into_iter().map(|own| family(own, taken, &outer)).collect::<Result<Vec<_>, _>>();
    let region =
        points.region.as_ref().map(|region| polished(region, &context.with_domain(Condition::TRUE))).transpose()?;
    let shown = points.remarks.iter().filter(|_| context.explains);
    let remarks =
        shown.map(|remark| remark.map(&|expr| expression(expr, &outer).unwrap_or_else(|_| expr.clone()))).collect();
    let mut families = each(points.families)?;
    families.retain(|family| family.when != Condition::FALSE);
    let distinct = families.iter().enumerate().filter(|(place, family)| !families[..*place].contains(family));
    let mut families = Vec::from_iter(distinct.map(|(_, family)| family.clone()));
    alike(&mut families, &outer.share(Effort::Polish))?;
    sort_if_real(&mut families, &outer);
    Ok(Points { families, unclassified: each(points.unclassified)?, region, remarks, ..points })
}
