//! The cuts of the parts of an expression, before any of them cancel.

use super::cuts::branching_arguments;
use crate::expr::{Axis, Condition, Cut, Expr, Name, Side, im, re};

pub struct PartCut {
    pub part: Expr,
    pub argument: Expr,
    /// Where the argument is on each stretch of the cut, and the side to which that adheres if it is known.
    pub stretches: Vec<(Condition, Option<Side>)>,
}

impl PartCut {
    pub fn on(&self) -> Condition {
        Condition::any(self.stretches.iter().map(|(on, _)| on.clone()))
    }
}

fn stretches(cut: Cut, u: &Expr) -> Vec<(Condition, Option<Side>)> {
    let (along, on_axis) = if cut.axis == Axis::Real { (u.clone(), Condition::TRUE) } else { (im(u), re(u).equals(0)) };
    let stretch = |([low, high], side): ([Option<i32>; 2], Side)| {
        let bounds = low.map(|low| along.above(low)).into_iter().chain(high.map(|high| along.below(high)));
        (on_axis.and(&Condition::all(bounds)), Some(side).filter(|side| *side != Side::Mean))
    };
    cut.stretches().map(stretch).collect()
}

fn cut_of(part: Expr) -> Option<PartCut> {
    let argument =
        if part.is_root() { part.split_exponent().0 } else { part.function().and(part.operands().last())?.clone() };
    let stretches = match part.function().map_or(Some(Cut::NEGATIVE_AXIS), |function| function.cut()) {
        Some(cut) => stretches(cut, &argument),
        None => {
            // With a variable for each operand, the cuts inside the operands are left out.
            let own = Vec::from_iter(
                part.operands()
                    .enumerate()
                    .map(|(place, operand)| (Name::from(format!("#operand{place}")), operand.clone())),
            );
            let is_order = |place: usize| place + 1 < own.len() && !own[place].1.has_variables();
            let plain = |(place, (name, operand)): (usize, &(Name, Expr))| {
                if is_order(place) { operand.clone() } else { Expr::variable(name.clone()) }
            };
            let generic = part.with_operands(own.iter().enumerate().map(plain).collect());
            branching_arguments(&generic).iter().map(|inner| (inner.substitute(&own).below(0), None)).collect()
        }
    };
    (!stretches.is_empty()).then_some(PartCut { part, argument, stretches })
}

/// Inner parts come first.
pub fn cuts_of_parts(expr: &Expr) -> Vec<PartCut> {
    expr.subexpressions().into_iter().filter_map(cut_of).collect()
}
