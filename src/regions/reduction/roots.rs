//! An addition theorem that is written with other square roots than its inverse functions have, as √(p·q) for √p·√q.

use super::inversion::Inversion;
use super::principal::Principal;
use super::subterm::Prover;
use super::{GLANCE_STEPS, is_plain, possible, zero_set};
use crate::base::{Budget, Stop};
use crate::expr::{Condition, Expr, Relation, arg, i, pi, ratio};
use crate::normal::rearranged;
use crate::regions::cases::{Purpose, analyse};
use crate::regions::context::Context;
use crate::regions::formula::opposite;

/// Each set of the roots of the inner functions is tried as a factor.
const MOST_ROOTS: usize = 4;
/// Each sign is tried for each term that has another root.
const MOST_CHOICES: usize = 3;

/// A term `coefficient`·`written`, and another product of roots with the same square as `written`.
#[derive(Clone)]
struct RootChoice {
    coefficient: Expr,
    written: Expr,
    continued: Expr,
}

/// An argument, and other roots for some of its terms.
pub struct RootChoices {
    argument: Expr,
    choices: Vec<RootChoice>,
}

impl RootChoices {
    /// The roots with which X seems to be f(A). The caller must prove that it is.
    pub fn guess(inversion: &Inversion, context: &Context) -> Result<Option<Self>, Stop> {
        let inner = inversion.value.subexpressions().into_iter().filter(|part| inversion.is_inner(part));
        let roots: Vec<Expr> = inner.filter_map(|call| own_roots(&call)).take(MOST_ROOTS).collect();
        let mut choices = Vec::new();
        for term in inversion.argument.terms() {
            choices.extend(RootChoice::of(term, &roots, &context.budget)?);
        }
        if !(1..=MOST_CHOICES).contains(&choices.len()) {
            return Ok(None);
        }
        let prover = Prover::new(context.clone(), &inversion.difference)?;
        let with_signs = |signs: u32| {
            let signed = |(slot, choice): (usize, &RootChoice)| RootChoice {
                continued: &choice.continued * if signs >> slot & 1 == 1 { -1 } else { 1 },
                ..choice.clone()
            };
            Self { argument: inversion.argument.clone(), choices: choices.iter().enumerate().map(signed).collect() }
        };
        Ok((0..1 << choices.len())
            .map(with_signs)
            .find(|guess| prover.is_plausible(&inversion.residual(&guess.continued()), Relation::Equal)))
    }

    /// The argument with the other roots.
    pub fn continued(&self) -> Expr {
        &self.argument
            + Expr::sum(
                self.choices
                    .iter()
                    .flat_map(|own| [&own.coefficient * &own.continued, -(&own.coefficient * &own.written)]),
            )
    }

    /// Where that is the argument itself, and where not.
    pub fn agreement(&self, context: &Context) -> Result<[Condition; 2], Stop> {
        let [only] = &self.choices[..] else {
            return Ok([self.argument.equals(self.continued()), self.argument.differs_from(self.continued())]);
        };
        let [same, different] = only.agreement(context)?;
        let is_zero = context.with_budget(context.budget.capped(GLANCE_STEPS)).describe(&only.coefficient.equals(0))?;
        Ok([Condition::any([same, is_zero.clone()]), different.and(&opposite(&is_zero))])
    }
}

impl RootChoice {
    /// With a product of some `roots`, if the term does not have that already.
    fn of(term: &Expr, roots: &[Expr], budget: &Budget) -> Result<Option<Self>, Stop> {
        let (written, coefficient) = term.split_factors(is_square_root);
        for set in (1..1_u32 << roots.len()).filter(|_| !written.is(1)) {
            let product =
                Expr::product((0..roots.len()).filter(|slot| set >> slot & 1 == 1).map(|slot| roots[slot].clone()));
            let continued = match rearranged(&(written.pow(2) / product.pow(2)), budget)? {
                square if square.is(1) => product,
                square if square.is(-1) => i() * product,
                _ => continue,
            };
            return Ok((continued != written).then_some(Self { coefficient, written, continued }));
        }
        Ok(None)
    }

    /// Where the two products are equal, and where not.
    fn agreement(&self, context: &Context) -> Result<[Condition; 2], Stop> {
        let Self { written, continued, .. } = self;
        let equation = written.equals(continued);
        let own = Context::new(
            context.assumptions.linked_to(&mut equation.variables()),
            &context.budget.capped(GLANCE_STEPS),
        );
        let own = own.with_domain(written.domain().and(&continued.domain()));
        if let Some(analysis) = possible(analyse(&own, &(written - continued), Purpose::Zeros, false))?
            && is_plain(&analysis)
        {
            return Ok(zero_set(&analysis.cases));
        }
        // A principal square root is the one with −π/2 < arg ≤ π/2. That of √p·√q is half of arg p + arg q.
        let (angle, bound) = match continued.factors() {
            _ if !is_square_root(written) => return Ok([equation, written.differs_from(continued)]),
            [first, second] if is_square_root(first) && is_square_root(second) => {
                (arg(first.split_exponent().0) + arg(second.split_exponent().0), pi())
            }
            _ => (arg(continued), pi() / 2),
        };
        Ok([
            (-&bound).below(&angle).and(&angle.at_most(&bound)),
            Condition::any([angle.at_most(-&bound), angle.above(&bound)]),
        ])
    }
}

/// The roots in f′(g(u)) = 1/g′(u), as √(1 − u²) = cos(asin u).
fn own_roots(call: &Expr) -> Option<Expr> {
    let (Principal::Wave(inverse, _), argument) = Principal::of(call)? else { return Some(call.clone()) };
    Some(inverse.derivative(&argument)?.recip().split_factors(is_square_root).0).filter(|roots| !roots.is(1))
}

fn is_square_root(factor: &Expr) -> bool {
    factor.has_variables() && factor.split_exponent().1 == ratio(1, 2)
}
