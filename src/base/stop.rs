//! Why work ends without a result.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Steps,
    Time,
    Interrupted,
    Size(Ceiling),
    /// The work needed a [`Truth`](super::Truth) that is unknown.
    Undecided,
    /// The second opinion refuted what was found.
    Refuted,
}

/// The things that have a fixed bound. `docs/limits.md` has the bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Ceiling {
    Memory, Recursion, Loads,
    ExpressionSize, ExpressionDepth, DefinitionSize, DefinitionDepth, Assumptions, Digits, Magnitude,
    Degree, RootIndex, Roots, Generators, Restarts, Dimensions, SampleDegree, Cases, Sheets, Terms,
    PlotSize, Curves, Window,
}
