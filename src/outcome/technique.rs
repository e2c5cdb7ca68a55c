//! What a teacher would call each step of some working. `render::techniques` has the sentence for each, which shows
//! the order of its operands.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Technique {
    MainCase,
    // Cuts and sheets.
    Cut, SolvedCut, NoCut, OnCut, CutAtPoint, Cancelled, Compared, Candidates, Index, AllBranches, Membership,
    OwnValue, OffOwnCuts, Everywhere, Roots, Followed, Factors, OwnRays, KeptBranch, Balls,
    // Derivatives.
    SumRule, ProductRule, QuotientRule, PowerRule, GeneralPower, KnownDerivative, ChainRule, Again, OffCuts,
    CauchyRiemann,
    // Limits and series.
    Continuous, Ray, Parities, AsExponential, KnownSeries, Dominant, Tends, Bounded, Growth, AllSides, BothSides, Disagreement,
    SeriesArithmetic, Asymptotic, Disc, RingInside, RingOutside, RingFar,
    // Singular points and residues.
    Critical, Regular, Zero, Removable, Pole, Essential, Branching, Branch, Cluster, Coefficient, CoefficientAtInfinity,
    TaylorCoefficient, Even, Sphere, Termwise, PrincipalPart,
    // Antiderivatives.
    PowerIntegral, Standard, Expanded, PartialFractions, Reduction, ExactReduction, Parts, RepeatedParts, Exponentials, Ansatz,
    SpecialIntegral, Substitution, Assembled, TangentPoles, Moduli, Differentiated,
    // Definite integrals.
    Entire, Reversed, Stretch, MayJump, EndValue, EndLimit, FarLimit, SymmetricLimit, Fundamental, Pieces, Reflection,
    Jensen, Shifted, EulerIntegral, MellinParts, Geometric, Keyhole, Beside, FarOut, Comparison, Quadrature,
    // Contours.
    Parametrised, Outside, Residue, WeightedResidue, MeanResidue, ResidueTheorem, Cauchy, AroundCuts, AroundAll, HalfPlanes,
    Indented, LargeArc, HalfLine, UnitCircle, Turns,
    // Sums.
    Ratio, PowerTest, WrittenOut, Telescoping, FiniteSeries, Polygamma, Polylogarithm, PowerSeries, Zeta, Cotangent, Halves,
    // Equations.
    Factoring, InExponential, Linear, Quadratic, Polynomial, Inverting, InRange, OutOfRange, Raising, Eliminating,
    Lambert, LambertBranch, Case, Isolated, Unsolved, Filled, Extraneous, Undefined, NotAssumed, Rejected, Substituted,
    Factor, Resultant, OneUnknown,
    // Regions.
    RealSides, Squared, InParts, Changes, NoChange, Sample, FailedSample, Cells, PrincipalInverse, Preimage, Monotone,
    Inner,
}
