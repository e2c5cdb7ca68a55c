//! The Riemann index of each multivalued part (Beaumont et al., section 4.1).
//!
//! With u = c·Π(z − α)^m, the angle arg c + Σ m·arg(z − α) follows u from sheet to sheet. The index is
//! its unwinding number: the sheet on which the principal value lies.

use std::collections::BTreeSet;

use crate::base::{Budget, Ceiling, Stop};
use crate::expr::{Condition, Expr, Function, Kind, Name, arg, i, unwind};
use crate::normal::Tower;
use crate::regions::{Chart, Context, Describer, Merit, Partition, schedule};

#[derive(Clone, Debug)]
pub struct Sheets {
    /// The multivalued parts, each with its reachable sheets.
    pub parts: Vec<(Expr, Vec<i64>)>,
    /// The regions, each with one index for each part.
    pub regions: Vec<(Condition, Vec<i64>)>,
}

/// The logarithms and roots in `expr` and in the definitions of its inverse functions, inner ones first.
fn multivalued_parts(expr: &Expr, variable: &Name, found: &mut Vec<Expr>) {
    for part in expr.subexpressions() {
        let varies = |argument: &Expr| argument.variables().contains(variable);
        match part.kind() {
            _ if found.contains(&part) => {}
            Kind::Call(Function::Log, arguments) if varies(&arguments[0]) => found.push(part),
            Kind::Power(base, exponent) if exponent.as_integer().is_none() && varies(base) => found.push(part),
            Kind::Call(function, arguments) if function.is_multivalued() => {
                function
                    .definition(arguments)
                    .iter()
                    .for_each(|definition| multivalued_parts(definition, variable, found));
            }
            _ => {}
        }
    }
}

pub fn sheets(context: &Context, expr: &Expr, variable: &Name) -> Result<Sheets, Stop> {
    let mut parts = Vec::new();
    multivalued_parts(expr, variable, &mut parts);
    let arguments: Vec<&Expr> = parts.iter().filter_map(|part| part.operands().next()).collect();
    let indices = arguments
        .iter()
        .map(|argument| followed_angle(argument, variable, &context.budget).map(|angle| unwind(i() * angle)))
        .collect::<Result<Vec<_>, _>>()?;
    // A branch point is on no sheet.
    let nonzero = arguments.iter().map(|argument| argument.differs_from(0));
    let condition = Condition::all([context.condition()].into_iter().chain(nonzero));
    let job = |tower: &mut Tower| {
        if !tower.holds(&condition)? {
            return Ok(None);
        }
        let mut vector = Vec::new();
        for index in &indices {
            let value = tower.value(index)?;
            // An index with too wide a range stays a formula.
            let index = tower.restate(&value, &[])?.as_integer().and_then(|whole| whole.to_i64());
            vector.push(index.ok_or(Stop::Size(Ceiling::Sheets))?);
        }
        Ok(Some(vector))
    };
    let attempt = |chart: &Chart, budget: &Budget| {
        Ok((describe(&Partition::new(chart, budget, &job)?, &parts)?, Merit::Settled(0)))
    };
    Ok(schedule(context, &[expr], attempt)?.0)
}

/// Only the rational factors of an argument are split: the others keep their principal angles.
pub fn followed_angle(argument: &Expr, variable: &Name, budget: &Budget) -> Result<Expr, Stop> {
    let mut factors: Vec<(Expr, Expr)> = Vec::new();
    for factor in argument.factors() {
        let is_rational = !factor.contains(|part| {
            part.has_variables()
                && (matches!(part.kind(), Kind::Call(..)) || part.split_exponent().1.as_integer().is_none())
        });
        if !is_rational {
            factors.push((factor.clone(), 1.into()));
            continue;
        }
        let split = |tower: &mut Tower| {
            tower.value(factor).and_then(|value| tower.linear_factors(&value, &Expr::variable(variable.clone())))
        };
        factors.extend(Tower::on_constants(budget, split)?.into_iter().map(|(factor, count)| (factor, count.into())));
    }
    let (varying, constant): (Vec<_>, Vec<_>) = factors.into_iter().partition(|(factor, _)| factor.has_variables());
    let constant = Expr::product(constant.into_iter().map(|(factor, count)| factor.pow(count)));
    Ok(arg(constant) + Expr::sum(varying.into_iter().map(|(factor, count)| count * arg(factor))))
}

fn describe(partition: &Partition<Vec<i64>>, parts: &[Expr]) -> Result<Sheets, Stop> {
    let mut vectors: Vec<Vec<i64>> = partition.pieces.iter().map(|piece| piece.result.clone()).collect();
    vectors.sort();
    vectors.dedup();
    let reachable = |(slot, part): (usize, &Expr)| {
        let sheets: BTreeSet<i64> = vectors.iter().map(|vector| vector[slot]).collect();
        (part.clone(), sheets.into_iter().collect())
    };
    let mut describer = Describer::new(partition);
    let region =
        |vector: &Vec<i64>| describer.split(|other| Some(other == vector)).map(|[inside, _]| (inside, vector.clone()));
    Ok(Sheets {
        parts: parts.iter().enumerate().map(reachable).collect(),
        regions: vectors.iter().map(region).collect::<Result<_, _>>()?,
    })
}
