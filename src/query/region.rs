//! The questions whose answer is a region.

use super::points::settled;
use super::with_indices;
use super::working::{presented_steps, working_in_plane};
use crate::base::Stop;
use crate::branches::CutSet;
use crate::calculus::Subject;
use crate::expr::{Condition, Expr, Name};
use crate::outcome::{Gap, Remark};
use crate::regions::Context;
use crate::{branches, calculus, check, present};

#[derive(Clone, Debug)]
pub struct Region {
    pub holds: Condition,
    /// Why it only contains the true set, if it is not that.
    pub gap: Option<Gap>,
    /// Whether it is the condition that was asked about, for want of a plainer one.
    pub is_unchanged: bool,
    pub limit: Option<Stop>,
    pub remarks: Vec<Remark>,
}

impl Region {
    fn withdrawn() -> Self {
        Self {
            holds: Condition::TRUE,
            gap: Some(Gap::Stopped(Stop::Refuted)),
            is_unchanged: false,
            limit: None,
            remarks: Vec::new(),
        }
    }
}

/// Where a condition holds, solved for one variable if that is named.
pub fn region(condition: &Condition, variable: Option<&Name>, context: &Context) -> Result<Region, Stop> {
    let mut remarks = Vec::new();
    let holds = present::solved(condition, variable, &with_indices(context), &mut remarks)?;
    if check::equivalence(&holds, condition, context) {
        return Ok(Region::withdrawn());
    }
    let is_unchanged = holds.without_guards() == condition.without_guards() && !present::is_solved(&holds);
    let limit = context.budget.limit().filter(|_| is_unchanged);
    if remarks.is_empty() {
        remarks = working_in_plane(condition, context);
    }
    Ok(Region { holds, gap: None, is_unchanged, limit, remarks })
}

pub fn image(expr: &Expr, variable: &Name, target: &Name, context: &Context) -> Result<Region, Stop> {
    let outer = context.without(variable).with_domain(Condition::TRUE);
    let mut remarks = Vec::new();
    Ok(match settled(calculus::image(&Subject::new(expr, variable, context), target, &mut remarks), context)? {
        Some(holds) => match present::condition(&holds, &outer)? {
            holds if check::image(expr, target, &holds, context) => Region::withdrawn(),
            holds => Region {
                holds,
                gap: None,
                is_unchanged: false,
                limit: None,
                remarks: presented_steps(&remarks, &outer),
            },
        },
        None => Region {
            holds: Condition::TRUE,
            gap: Some(Gap::NoMethod),
            is_unchanged: false,
            limit: context.budget.limit(),
            remarks: Vec::new(),
        },
    })
}

pub fn cuts(expr: &Expr, variable: &Name, context: &Context) -> Result<CutSet, Stop> {
    let context = with_indices(context);
    let mut found = branches::cuts(&context, &expr.unabbreviated(), variable)?;
    found.holds = present::polished(&found.holds, &context)?;
    for jump in &mut found.jumps {
        jump.on = present::polished(&jump.on, &context)?;
        jump.size = jump.size.as_ref().map(present::on_paper);
    }
    if check::jumps_outside(expr, variable, &found.holds, &context) {
        found = CutSet { holds: Condition::TRUE, exact: false, jumps: Vec::new(), limit: Some(Stop::Refuted) };
    }
    Ok(found)
}
