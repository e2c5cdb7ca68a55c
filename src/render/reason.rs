//! Why a command gave back its input.

use crate::query::Unchanged;
use crate::simplify::{Command, Target};

pub(super) fn reason(unchanged: &Unchanged, command: Command) -> String {
    match (unchanged, command) {
        (Unchanged::Needs(condition), _) => return format!("another form needs {condition}, which was not proved"),
        (Unchanged::ByCases, _) => "no simpler form was found that holds in every case",
        (Unchanged::Limited, _) => "a limit was met before another form was found",
        (Unchanged::NothingApplies, Command::Simplify) => "no shorter form was found",
        (Unchanged::NothingApplies, Command::Expand) => "no rule expands it further",
        (Unchanged::NothingApplies, Command::Combine) => "no rule joins its parts",
        (Unchanged::NothingApplies, Command::Factor) => "no further factor was found over the rationals",
        (Unchanged::NothingApplies, Command::Rewrite(Target::Parts)) => "no rule separates its parts further",
        (Unchanged::NothingApplies, Command::Rewrite(_)) => "no rule brings it nearer to that form",
    }
    .into()
}
