//! Sets of points, for people and as JSON.

use serde_json::{Value, json};

use super::decimal;
use super::page::{Page, listed};
use crate::expr::Condition;
use crate::outcome::{Branching, Place, PointFamily, Points, Singularity};

fn place(family: &PointFamily) -> String {
    match &family.at {
        Place::Finite(value) => value.to_string(),
        Place::Infinity => "infinity".into(),
        Place::Root { equation, variable, digits } => format!("rootof({equation}, {variable}, {})", decimal(digits)),
    }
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

fn member(family: &PointFamily, variable: &str) -> String {
    let mut text = format!("{variable} = {}", place(family));
    if !family.indices.is_empty() {
        text += &format!(
            " for {} {}",
            if family.indices.len() == 1 { "an integer" } else { "integers" },
            listed(&family.indices)
        );
    }
    if family.when != Condition::TRUE {
        text += &format!(" {} {}", if family.indices.is_empty() { "if" } else { "with" }, family.when);
    }
    text
}

pub(super) fn points(page: &mut Page, points: &Points, variable: &str, are_singular: bool) {
    for family in &points.families {
        let kind = match family.kind {
            None => String::new(),
            Some(Singularity::Pole(order)) => format!("pole of order {order} at "),
            Some(Singularity::Branch(Some(branching))) => format!("{} branch point at ", branching_name(branching)),
            Some(kind) => format!("{} point at ", kind_name(kind)),
        };
        page.headline(kind + &member(family, variable));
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
    if !are_singular && points.left_over.iter().any(|condition| condition.variables().len() == 1) {
        page.detail(format!("a bound such as `where abs({variable}) < 10` may let them be found to certified digits"));
    }
    for family in &points.unclassified {
        page.detail(format!("incomplete: not classified is {}", member(family, variable)));
    }
}

pub(super) fn points_as_json(points: &Points) -> Value {
    let family = |family: &PointFamily| {
        let mut object = json!({"at": place(family)});
        if !family.indices.is_empty() {
            object["for"] = family.indices.iter().map(|index| index.to_string()).collect();
        }
        if family.when != Condition::TRUE {
            object["when"] = json!(family.when.to_string());
        }
        if let Place::Root { digits, .. } = &family.at {
            object["approx"] = json!(decimal(digits));
        }
        family.kind.into_iter().for_each(|kind| object["type"] = json!(kind_name(kind)));
        match family.kind {
            Some(Singularity::Pole(order)) => object["order"] = json!(order),
            Some(Singularity::Branch(Some(branching))) => object["branching"] = json!(branching_name(branching)),
            _ => {}
        }
        object
    };
    let mut object = json!({"kind": "points", "complete": points.is_complete(), "points": Value::from_iter(points.families.iter().map(family))});
    if !points.is_complete() {
        object["left_over"] = points.left_over.iter().chain(&points.region).map(Condition::to_string).collect();
        object["unclassified"] = points.unclassified.iter().map(family).collect();
    }
    object
}
