//! Why something was not found, and what may help. Each piece of advice is given only where it can apply.

use super::message::how_to_raise;
use super::page::listed;
use crate::base::Stop;
use crate::expr::{Condition, Expr, Name};
use crate::outcome::{End, Gap, Inclusion, Outcome, Points, Sought};
use crate::query::{Request, Verdict};
use crate::session::{Answer, Content};

/// What the advice depends on.
struct Situation<'a> {
    variable: Option<&'a Name>,
    parameters: &'a [Name],
    assuming: &'a Condition,
}

impl Situation<'_> {
    fn is_free(&self, name: &Name) -> bool {
        !self.assuming.variables().contains(name)
    }

    fn numbers(&self) -> Option<String> {
        let count = if self.parameters.len() == 1 { "a number" } else { "numbers" };
        (!self.parameters.is_empty()).then(|| format!("{count} for {}", listed(self.parameters)))
    }

    fn narrowing(&self) -> Option<String> {
        let name = self.parameters.iter().find(|name| self.is_free(name))?;
        Some(format!("an assumption such as `where {name} > 0` may help"))
    }

    fn on_parameters(&self) -> Option<String> {
        self.narrowing().or_else(|| self.numbers().map(|numbers| format!("{numbers} may help")))
    }

    /// The methods that were tried in vain.
    fn tried(request: &Request) -> &'static str {
        match request {
            Request::Derivative { .. } => "no rule applies to one of its parts",
            Request::Indefinite | Request::Antiderivative => {
                "no substitution, parts or partial fractions lead to a known form"
            }
            Request::Integral { .. } | Request::PrincipalValue { .. } | Request::Contour(_) | Request::Continued(_) => {
                "neither an antiderivative nor residues gave it, and no digits could be certified"
            }
            Request::Sum { .. } => {
                "the terms neither telescope nor match a known series, or convergence was not decided"
            }
            Request::Limit { .. } => "no dominant term was found that settles it",
            Request::Series { .. } => "neither the series of its parts nor residues gave the terms",
            Request::Residue { .. } => {
                "no Laurent series with a first term was found, and the other residues do not give it"
            }
            Request::Continuation(_) => "a part could not be followed along the path",
            Request::Recut(_) => {
                "only logarithms and roots of rational functions get new cuts, and none that was tried fits"
            }
        }
    }

    fn for_quantity(&self, gap: &Gap, request: &Request) -> Vec<String> {
        let (with, variable) =
            (self.numbers().map(|numbers| format!("with {numbers}, ")).unwrap_or_default(), self.variable);
        let is_endless = |ends: [&End; 2]| ends.iter().any(|end| end.point().is_none());
        let remedy = match (gap, request) {
            (Gap::Stopped(_) | Gap::Jumps(..) | Gap::Parameters | Gap::Conjugate(_), _) => return Vec::new(),
            (Gap::Undecided(question), _) => {
                let names = question.variables();
                let is_askable = !names.is_empty() && names.iter().all(|name| self.parameters.contains(name));
                return Vec::from_iter(
                    is_askable.then(|| format!("assume that with `where {question}`, or assume its opposite")),
                );
            }
            (_, Request::Indefinite) => {
                Some(format!("{with}`integrate` between finite bounds may give certified digits"))
            }
            (_, Request::Antiderivative) => Some(format!("{with}`contour` along a path may give certified digits")),
            (_, Request::Integral { from, to }) if is_endless([from, to]) => {
                Some(format!("{with}finite bounds may give certified digits"))
            }
            (_, Request::Integral { .. } | Request::Contour(_)) => {
                self.numbers().map(|numbers| format!("{numbers} may give certified digits"))
            }
            (_, Request::Sum { from, to }) if is_endless([from, to]) => {
                Some("numbers as bounds give a partial sum".into())
            }
            (Gap::NoMethod, Request::Limit { point: Some(point), direction: None }) => {
                variable.map(|name| format!("one direction may be easier, as in limit(E, {name}, {point}, 1)"))
            }
            (Gap::NoSeries | Gap::CutAtPoint, Request::Series { centre: Some(centre), .. }) => {
                variable.filter(|name| self.is_free(name)).map(|name| {
                    format!(
                        "there may be one from one side, with `where {} > 0`",
                        Expr::variable(name.clone()) - centre
                    )
                })
            }
            (Gap::NoMethod, Request::Residue { point: Some(_) }) => {
                Some(format!("{with}`contour` on a small circle may give certified digits of 2*pi*i times it"))
            }
            _ => None,
        };
        let narrowing = match gap {
            Gap::NotElementary => None,
            _ if remedy.is_some() => self.narrowing(),
            _ => self.on_parameters(),
        };
        Vec::from_iter((*gap == Gap::NoMethod).then(|| Self::tried(request).into()))
            .into_iter()
            .chain(remedy)
            .chain(narrowing)
            .collect()
    }

    fn for_points(&self, points: &Points, sought: Sought) -> Vec<String> {
        let is_equation = points.left_over.iter().any(|condition| !condition.variables().is_empty());
        let why = is_equation.then(|| "no method solves that in closed form".to_string());
        let bound =
            self.variable.filter(|_| is_equation && matches!(sought, Sought::Solutions | Sought::Zeros)).map(|name| {
                let bound = if self.is_free(name) {
                    format!("a bound such as `where abs({name}) < 10`")
                } else {
                    format!("a closer bound on abs({name})")
                };
                let with = self.numbers().map(|numbers| format!("with {numbers}, ")).unwrap_or_default();
                format!("{with}{bound} may let them be found to certified digits")
            });
        why.into_iter().chain(bound.or_else(|| self.on_parameters())).collect()
    }
}

impl Answer {
    /// It is empty for an answer that is whole, and for one that was withdrawn.
    pub(super) fn advice(&self) -> Vec<String> {
        let situation =
            Situation { variable: self.variable.as_ref(), parameters: &self.parameters, assuming: &self.assuming };
        let said = |why: &str, remedy: Option<String>| Vec::from_iter([why.to_string()].into_iter().chain(remedy));
        let limit = self.content.limit();
        match &self.content {
            _ if limit == Some(Stop::Refuted) => Vec::new(),
            Content::Quantity { quantity, request, .. } => match quantity
                .outcome
                .cases()
                .into_iter()
                .find_map(|(_, case)| if let Outcome::NotFound(gap) = case { Some(gap) } else { None })
            {
                Some(Gap::Stopped(stop)) if limit.is_none() => Vec::from_iter(how_to_raise(*stop).map(String::from)),
                gap => gap.map(|gap| situation.for_quantity(gap, request)).unwrap_or_default(),
            },
            Content::Points { points, sought, .. }
                if !points.left_over.is_empty() || !points.unclassified.is_empty() =>
            {
                situation.for_points(points, *sought)
            }
            Content::Identity { identity, variables, .. } if identity.verdict == Verdict::Unknown => {
                match &variables[..] {
                    [] => said(
                        "no digits told the sides apart, and no rule proves them equal",
                        Some("`numeric` gives the digits of each side".into()),
                    ),
                    parameters => said(
                        "no proof was found, and no point at which it fails",
                        Situation { parameters, ..situation }.on_parameters(),
                    ),
                }
            }
            Content::Sets(inclusions) if inclusions.contains(&Inclusion::Unknown) => said(
                "a value of one side was neither matched on the other nor shown to be missing",
                situation.numbers().map(|numbers| format!("{numbers} may help")),
            ),
            Content::Cuts(cuts) if !cuts.exact => said(
                "a part may jump there; whether the whole does was not decided",
                situation.numbers().map(|numbers| format!("{numbers} may help")),
            ),
            Content::Region(region) if region.gap == Some(Gap::NoMethod) => {
                let real = situation
                    .variable
                    .filter(|name| situation.is_free(name))
                    .map(|name| format!("`where {name} real` may give its real values"));
                said("neither an inverse nor monotone pieces were found", situation.on_parameters().or(real))
            }
            _ => Vec::new(),
        }
    }
}
