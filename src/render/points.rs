//! Sets of points, for people and as JSON.

use serde_json::{Value, json};

use super::decimal;
use super::page::{Page, listed};
use crate::base::Budget;
use crate::expr::{Condition, Expr, Name};
use crate::outcome::{Branching, Inclusion, Place, PointFamily, Points, Singularity, Sought};
use crate::syntax::complex_decimal;

/// A longer list of points is not given their digits.
const MOST_APPROXIMATED: usize = 6;

fn place(family: &PointFamily) -> String {
    match &family.at {
        Place::Finite(value) => value.to_string(),
        Place::Infinity => "infinity".into(),
        Place::Tuple(values) => format!("[{}]", Vec::from_iter(values.iter().map(Expr::to_string)).join(", ")),
    }
}

/// A progression is written as its start and then its steps.
fn start_first(family: &PointFamily) -> String {
    let terms = family.value().map(Expr::terms).unwrap_or_default().iter().cloned();
    let (steps, start): (Vec<Expr>, Vec<Expr>) =
        terms.partition(|term| family.indices.iter().any(|index| term.depends_on(index)));
    let is_linear = |step: &Expr| {
        step.factors().iter().any(|factor| factor.as_variable().is_some_and(|name| family.indices.contains(name)))
    };
    if steps.is_empty() || start.is_empty() || !steps.iter().all(is_linear) {
        return place(family);
    }
    format!("{} + {}", Expr::sum(start), Expr::sum(steps)).replace("+ -", "- ")
}

fn kind_name(kind: Singularity) -> &'static str {
    match kind {
        Singularity::Removable => "removable",
        Singularity::Pole(_) => "pole",
        Singularity::Essential => "essential",
        Singularity::Branch(_) => "branch",
        Singularity::Cluster => "cluster",
    }
}

fn branching_name(branching: Branching) -> &'static str {
    if branching == Branching::Algebraic { "algebraic" } else { "logarithmic" }
}

fn member(family: &PointFamily, variables: &[Name]) -> String {
    let mut text = match (&family.at, variables) {
        (Place::Tuple(values), _) => {
            Vec::from_iter(variables.iter().zip(values).map(|(name, value)| format!("{name} = {value}"))).join(", ")
        }
        (_, [variable]) => format!("{variable} = {}", start_first(family)),
        _ => start_first(family),
    };
    if !family.indices.is_empty() {
        text += &format!(
            " for {} {}",
            if family.indices.len() == 1 { "an integer" } else { "integers" },
            listed(&family.indices)
        );
    }
    if let ([index], Condition::Compare(left, relation, bound)) = (&family.indices[..], &family.when)
        && left.as_variable() == Some(index)
    {
        text += &format!(" {relation} {bound}");
    } else if family.when != Condition::TRUE {
        text += &format!(" {} {}", if family.indices.is_empty() { "if" } else { "with" }, family.when);
    }
    text
}

pub(super) fn points(page: &mut Page, points: &Points, variables: &[Name], sought: Sought) {
    let (variable, are_singular) = (listed(variables), matches!(sought, Sought::Singularities | Sought::Residues));

    for family in &points.families {
        let kind = match family.kind {
            None => family.order.map(|order| format!("zero of order {order} at ")).unwrap_or_default(),
            Some(Singularity::Pole(order)) => format!("pole of order {order} at "),
            Some(Singularity::Branch(Some(branching))) => format!("{} branch point at ", branching_name(branching)),
            Some(kind @ (Singularity::Removable | Singularity::Essential)) => {
                format!("{} singularity at ", kind_name(kind))
            }
            Some(kind) => format!("{} point at ", kind_name(kind)),
        };
        let residue = family.residue.as_ref().map(|residue| format!(", with residue {residue}")).unwrap_or_default();
        page.headline(kind + &member(family, variables) + &residue);
        family
            .value()
            .filter(|_| points.families.len() <= MOST_APPROXIMATED)
            .into_iter()
            .for_each(|value| page.approximation(value));
    }
    if let Some(count) = points.count().filter(|_| sought == Sought::Zeros && points.families.len() > 1) {
        page.detail(format!("{count} zeros, counted with their orders"));
    }
    match &points.region {
        Some(_) if are_singular => page.headline(format!("not analytic: it depends on conj({variable})")),
        Some(Condition::Constant(true)) => page.headline(format!("every {variable}")),
        Some(region) => page.headline(format!("every {variable} with {region}")),
        None if !points.families.is_empty() => {}
        None => page.headline(match (points.is_complete(), are_singular) {
            (true, true) => "no singular points",
            (true, false) => "no solutions",
            (false, _) => "none found",
        }),
    }
    for condition in &points.left_over {
        page.detail(match condition {
            Condition::Constant(_) => "incomplete: there may be more".to_string(),
            _ => format!("incomplete: there may be more where {condition}"),
        });
    }

    for family in &points.unclassified {
        page.detail(format!("incomplete: not classified is {}", member(family, variables)));
    }
}

pub(super) fn points_as_json(points: &Points, sought: Sought) -> Value {
    let family = |family: &PointFamily| {
        let mut object = json!({"at": place(family)});
        if !family.indices.is_empty() {
            object["for"] = family.indices.iter().map(|index| index.to_string()).collect();
        }
        if family.when != Condition::TRUE {
            object["when"] = json!(family.when.to_string());
        }
        match &family.at {
            Place::Tuple(values) => object["at"] = values.iter().map(Expr::to_string).collect(),
            Place::Finite(value) => named_digits(value).into_iter().for_each(|digits| object["approx"] = json!(digits)),
            Place::Infinity => {}
        }
        family.order.into_iter().for_each(|order| object["order"] = json!(order));
        family.residue.iter().for_each(|residue| object["residue"] = json!(residue.to_string()));
        family.kind.into_iter().for_each(|kind| object["type"] = json!(kind_name(kind)));
        match family.kind {
            Some(Singularity::Pole(order)) => object["order"] = json!(order),
            Some(Singularity::Branch(Some(branching))) => object["branching"] = json!(branching_name(branching)),
            _ => {}
        }
        object
    };
    let mut object = json!({"kind": "points", "complete": points.is_complete(), "points": Value::from_iter(points.families.iter().map(family))});
    if let Some(count) = points.count().filter(|_| sought == Sought::Zeros) {
        object["count"] = json!(count);
    }

    if !points.is_complete() {
        object["left_over"] = points.left_over.iter().chain(&points.region).map(Condition::to_string).collect();
        object["unclassified"] = points.unclassified.iter().map(family).collect();
    }
    object
}

/// Twenty digits of a constant that is written with `rootof`.
fn named_digits(value: &Expr) -> Option<String> {
    match value.as_named_root() {
        Some(root) => Some(complex_decimal(&root.digits)),
        None if value.has_named_root() && !value.has_variables() => {
            crate::query::digits(value, 20, &Budget::default()).ok().as_ref().map(decimal)
        }
        None => None,
    }
}

pub(super) fn sets(page: &mut Page, inclusions: &[Inclusion; 2]) {
    use Inclusion::{Proved, Refuted, Unknown};
    page.headline(match inclusions {
        [Proved, Proved] => "true: the sets of values are equal",
        [Proved, Refuted { .. }] => "false: the left set lies in the right one, which is larger",
        [Refuted { .. }, Proved] => "false: the right set lies in the left one, which is larger",
        [Refuted { .. }, Refuted { .. }] => "false: neither set lies in the other",
        [Refuted { .. }, Unknown] | [Unknown, Refuted { .. }] => "false: the sets differ",
        [Proved, Unknown] => {
            "unknown: the left set lies in the right one, and the converse is neither proved nor refuted"
        }
        [Unknown, Proved] => {
            "unknown: the right set lies in the left one, and the converse is neither proved nor refuted"
        }
        [Unknown, Unknown] => "unknown: neither proved nor refuted",
    });
    for (inclusion, side) in inclusions.iter().zip(["left", "right"]) {
        if let Refuted { point, value } = inclusion {
            let place = Vec::from_iter(point.iter().map(|(name, value)| format!("{name} = {value}"))).join(", ");
            page.detail(format!(
                "{value} is a value of the {side} side alone{}{place}",
                if place.is_empty() { "" } else { " at " }
            ));
        }
    }
}

pub(super) fn sets_as_json(inclusions: &[Inclusion; 2]) -> Value {
    let truth = |inclusion: &Inclusion| (*inclusion != Inclusion::Unknown).then_some(*inclusion == Inclusion::Proved);
    let [left, right] = inclusions.each_ref().map(truth);
    let equal = if left == Some(false) || right == Some(false) { Some(false) } else { left.and(right) };
    let mut object = json!({"kind": "sets", "equal": equal, "left_in_right": left, "right_in_left": right});
    for (inclusion, field) in inclusions.iter().zip(["left_only", "right_only"]) {
        if let Inclusion::Refuted { point, value } = inclusion {
            object[field] = json!({"value": value.to_string(), "at": serde_json::Map::from_iter(point.iter().map(|(name, value)| (name.to_string(), json!(value.to_string()))))});
        }
    }
    object
}
