//! Lists of points: each written out, and its indices named.

use super::condition::polished;
use super::expression::expression;
use crate::base::Stop;
use crate::calculus::line;
use crate::expr::{Condition, Expr, Name, Relation};
use crate::outcome::{PointFamily, Points};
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
        _ => atom.clone(),
    }
}

fn family(mut family: PointFamily, taken: &[Name], outer: &Context) -> Result<PointFamily, Stop> {
    family.when = family.when.map_atoms(&mut |atom| between_integers(atom, &family.indices));
    let letters = ["n", "m", "k", "j"].map(String::from).into_iter().chain((1..).map(|number| format!("n{number}")));
    let indices =
        Vec::from_iter(letters.map(Name::from).filter(|name| !taken.contains(name)).take(family.indices.len()));
    let change = Vec::from_iter(family.indices.iter().cloned().zip(indices.iter().cloned().map(Expr::variable)));
    let family = PointFamily { indices, ..family.substitute(&change) };
    let counted = outer.with_integers(&family.indices);
    let (when, context) = (polished(&family.when, &counted)?, counted.given(&family.when));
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
    Ok(Points { families: each(points.families)?, unclassified: each(points.unclassified)?, region, remarks, ..points })
}
