//! The words for limits, and for the stages of work.

use std::fmt::{self, Display, Formatter};

use crate::base::{Ceiling, Stage, Stop};

impl Display for Stop {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let bounded = match self {
            Self::Interrupted => return out.write_str("interrupted"),
            Self::Undecided => return out.write_str("a value could not be told from zero"),
            Self::Refuted => {
                return out.write_str(
                    "a numerical check refuted what was found, so it is withdrawn; please report this input",
                );
            }
            Self::Steps => "work",
            Self::Time => "time",
            Self::Size(Ceiling::Degree) => "the degree of a polynomial",
            Self::Size(Ceiling::SampleDegree) => "the degree of a sample point",
            Self::Size(Ceiling::ExpressionDepth) => "the depth of an expression",
            Self::Size(Ceiling::DefinitionDepth) => "the depth of definitions",
            Self::Size(Ceiling::Loads) => "the depth of loaded scripts",
            Self::Size(Ceiling::Recursion) => "the depth of recursion",
            Self::Size(Ceiling::Digits) => "the digits of a number",
            Self::Size(Ceiling::RootIndex) => "the index of a root",
            Self::Size(Ceiling::Assumptions) => "the number of assumptions",
            Self::Size(Ceiling::Cases) => "the number of cases",
            Self::Size(Ceiling::Curves) => "the number of curves in a picture",
            Self::Size(Ceiling::Generators) => "the number of different functions and variables",
            Self::Size(Ceiling::Dimensions) => "the number of real dimensions",
            Self::Size(Ceiling::Restarts) => "the number of roots and exponentials",
            Self::Size(Ceiling::Roots) => "the number of roots",
            Self::Size(Ceiling::Sheets) => "the number of sheets",
            Self::Size(Ceiling::Terms) => "the number of terms of a series",
            Self::Size(Ceiling::Window) => "the size and precision of a window",
            Self::Size(Ceiling::Magnitude) => "the size of a number",
            Self::Size(Ceiling::DefinitionSize) => "the size of all definitions",
            Self::Size(Ceiling::ExpressionSize) => "the size of an expression",
            Self::Size(Ceiling::PlotSize) => "the size of what is plotted",
            Self::Size(Ceiling::Memory) => "memory",
        };
        write!(out, "the limit on {bounded} was reached")
    }
}

/// None for a limit that is fixed.
pub fn how_to_raise(limit: Stop) -> Option<&'static str> {
    matches!(limit, Stop::Steps | Stop::Time).then_some("raise it with `timeout SECONDS` or --timeout")
}

impl From<Stage> for &'static str {
    fn from(stage: Stage) -> Self {
        match stage {
            Stage::Reading => "reading",
            Stage::Assumptions => "checking the assumptions",
            Stage::Simplifying => "simplifying",
            Stage::Identity => "finding where it holds",
            Stage::Digits => "computing digits",
            Stage::Cuts => "finding the cuts",
            Stage::Sheets => "finding the sheets",
            Stage::Drawing => "drawing",
            Stage::Derivative => "differentiating",
            Stage::Series => "finding the series",
            Stage::Residue => "finding the residue",
            Stage::Limit => "finding the limit",
            Stage::Integral => "integrating",
            Stage::Sum => "summing",
            Stage::Region => "finding the region",
            Stage::Branches => "following the branches",
            Stage::Checking => "checking the answer",
            Stage::Solutions => "solving",
            Stage::Singularities => "finding the singular points",
        }
    }
}
