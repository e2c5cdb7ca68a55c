//! The questions that a statement can ask, each with its structured answer.

mod calculus;
mod digits;
mod identity;
mod points;
mod region;
mod value;
mod working;

use crate::base::Stop;
use crate::expr::{Condition, Expr, Property};
use crate::regions::{Analysis, Context, Domain, Purpose, analyse, locate_zeros};

pub use calculus::{Request, quantity};
pub use digits::digits;
pub use identity::{Identity, Verdict, identity};
pub use points::{inclusions, nearest_zero, points, system, values};
pub use region::{Region, cuts, image, region};
pub use value::{Unchanged, Value, value};
pub use working::{working_of_cuts, working_of_digits, working_of_form, working_of_sets, working_of_sheets};

/// The requirements such as `k integer`, for log[k](z), where nothing is assumed of k.
fn indices(context: &Context) -> Condition {
    let is_free =
        |index: &Expr| index.as_variable().is_some_and(|name| !context.assumptions.variables().contains(name));
    context
        .domain
        .keeping(|requirement| matches!(requirement, Condition::Is(index, Property::Integer) if is_free(index)))
}

/// An index is assumed to be an integer, since only an assumption gives a variable its sort.
pub fn with_indices(context: &Context) -> Context {
    context.given(&indices(context))
}

fn analyse_input(context: &Context, expr: &Expr, purpose: Purpose, explains: bool) -> Result<Analysis, Stop> {
    let analysis = match purpose {
        Purpose::Zeros => locate_zeros(&with_indices(context), expr)?,
        _ => analyse(&with_indices(context), expr, purpose, explains)?,
    };
    let Domain { defined, undefined } = Domain::of(indices(context).conjuncts());
    let undefined = Condition::any([undefined, analysis.domain.undefined]);
    Ok(Analysis { domain: Domain { defined: defined.and(&analysis.domain.defined), undefined }, ..analysis })
}
