//! An equation g(X) = A, for the principal inverse g of f, holds exactly where f(A) = X and A is in the range of g.
//!
//! The first half is free of the cuts of g, and often an addition theorem. The second is linear in the parts of A.

use super::subterm::Prover;
use super::{GLANCE_STEPS, PLANE, concluded, dimension, is_plain, possible, zero_set};
use crate::base::{Effort, Stop};
use crate::expr::{Condition, Expr, Family, Function, Kind, Relation, abs, arg, exp, i, int, pi, ratio};
use crate::normal::rearranged;
use crate::outcome::{Law, Step};
use crate::regions::cases::{Analysis, Case, Purpose, analyse};
use crate::regions::context::Context;
use crate::regions::formula::{Domain, opposite};

/// Each set of the roots of the inner functions is tried as a factor.
const MOST_ROOTS: usize = 4;

/// A difference as `scale`·(g(X) − A).
pub struct Inversion {
    difference: Expr,
    scale: Expr,
    /// The call as it was written.
    call: Expr,
    pub function: Function,
    argument: Expr,
    pub value: Expr,
}

impl Inversion {
    /// Solved for the inverse function with the most involved argument.
    pub fn of(difference: &Expr) -> Option<Self> {
        let solved = |term: &Expr| {
            let (call, scale) = term.split_factors(Expr::has_variables);
            let Kind::Call(function, arguments) = call.kind() else { return None };
            let (function, argument) = match function {
                Function::Atan2 => (Function::Arg, &arguments[1] + i() * &arguments[0]),
                _ if function.family() == Family::Inverse => (*function, arguments[0].clone()),
                _ => return None,
            };
            let value = (term - difference).expanded_product(&scale.recip());
            let is_plain =
                scale.factors().iter().all(|factor| matches!(factor.kind(), Kind::Number(_) | Kind::Constant(_)));
            (is_plain && value.has_variables()).then(|| Self {
                difference: difference.clone(),
                scale,
                call: call.clone(),
                function,
                argument,
                value,
            })
        };
        let terms = difference.terms().iter().filter_map(solved);
        terms.max_by_key(|own| (own.argument.variables().len(), own.argument.size()))
    }

    /// Whether f is a circular or a hyperbolic function.
    pub fn has_wave(&self) -> bool {
        self.function != Function::Arg
    }

    /// The numerator and the denominator of f(w). They have no common zero.
    pub fn quotient(&self, w: &Expr) -> [Expr; 2] {
        let Some(direct) = self.function.inverse() else { return [abs(&self.argument) * exp(i() * w), int(1)] };
        let definition = direct.definition(std::slice::from_ref(w)).unwrap_or_else(|| int(1));
        match definition.split_factors(|factor| factor.split_exponent().1.is(-1)) {
            (below, _) if below.is(1) => [direct.of(w), below],
            (below, above) => [above, below.recip()],
        }
    }

    /// What is zero exactly where f(A) is this argument.
    fn residual(&self, argument: &Expr) -> Expr {
        let [above, below] = self.quotient(&self.value);
        above - argument * below
    }

    pub fn analyse(&self, context: &Context) -> Result<Analysis, Stop> {
        let ([equal, unequal], domain) = self.inverted(context)?;
        let is_total = equal == Condition::TRUE;
        let sheets = if equal == Condition::FALSE { Vec::new() } else { self.sheets(context, is_total)? };
        let mut steps = Vec::new();
        if context.explains {
            let [above, below] = self.quotient(&self.value);
            let image = self.function.inverse().map_or(above / below, |direct| direct.of(&self.value));
            steps.push(Step { when: equal.clone(), ..Step::new(Law::NormalForm, &image, &self.argument) });
            let known = sheets.iter().filter_map(|(value, when)| Some((value.as_ref()?, when)));
            steps.extend(
                known.map(|(value, [when, _])| Step {
                    when: equal.and(when),
                    ..Step::new(Law::Range, &self.call, value)
                }),
            );
        }
        let case = |(value, [when, unless]): (Option<Expr>, [Condition; 2])| Case {
            value: value
                .map_or_else(|| self.difference.clone(), |value| (value - &self.value).expanded_product(&self.scale)),
            when,
            unless,
        };
        let mut cases: Vec<Case> = sheets.into_iter().map(case).collect();
        if !is_total {
            let [inside, outside] =
                if equal == Condition::FALSE { [Condition::FALSE, Condition::TRUE] } else { zero_set(&cases) };
            let (holds, fails) = (equal.and(&inside), Condition::any([unequal, outside]));
            cases = vec![
                Case { value: int(0), when: holds.clone(), unless: fails.clone() },
                Case { value: self.difference.clone(), when: fails, unless: holds },
            ];
            cases.retain(|case| case.when != Condition::FALSE);
        }
        concluded(context, &self.difference, cases, domain, steps)
    }

    /// Where f(A) = X and where not, with the domain in plain words.
    fn inverted(&self, context: &Context) -> Result<([Condition; 2], Domain), Stop> {
        let is_planar = dimension(context, &[&self.difference])? <= PLANE;
        let solve = |argument: &Expr| {
            let part = context.share(if is_planar { Effort::Method } else { Effort::Question });
            analyse(&part, &self.residual(argument), Purpose::Zeros, false)
        };
        if let Some(RootChoice { written, continued, coefficient }) = self.root_choice(context)?
            && let Some(analysis) = possible(solve(&(&self.argument + &coefficient * (&continued - &written))))?
            && zero_set(&analysis.cases)[0] == Condition::TRUE
        {
            let [same, different] = agreement(context, &written, &continued)?;
            let is_zero = context.share(Effort::Polish).describe(&coefficient.equals(0))?;
            let is_nonzero = opposite(&is_zero);
            return Ok(([Condition::any([same, is_zero]), different.and(&is_nonzero)], analysis.domain));
        }
        let analysis = solve(&self.argument)?;
        Ok((zero_set(&analysis.cases), analysis.domain))
    }

    /// The one term of X that seems to have another square root than f(A) has.
    fn root_choice(&self, context: &Context) -> Result<Option<RootChoice>, Stop> {
        let own_roots = |call: &Expr| {
            let slope = call
                .function()
                .filter(|_| call.family() == Some(Family::Inverse))?
                .derivative(call.operands().next()?)?;
            Some(slope.recip().split_factors(is_square_root).0).filter(|roots| !roots.is(1))
        };
        let roots: Vec<Expr> = self.value.subexpressions().iter().filter_map(own_roots).take(MOST_ROOTS).collect();
        for term in self.argument.terms() {
            let (written, coefficient) = term.split_factors(is_square_root);
            for set in (1..1_u32 << roots.len()).filter(|_| !written.is(1)) {
                let product =
                    Expr::product((0..roots.len()).filter(|slot| set >> slot & 1 == 1).map(|slot| roots[slot].clone()));
                let unit = match rearranged(&(written.pow(2) / product.pow(2)), &context.budget)? {
                    square if square.is(1) && product != written => int(1),
                    square if square.is(-1) => i(),
                    _ => continue,
                };
                let prover = Prover::new(context.clone(), &self.difference)?;
                for continued in [&unit * &product, -unit * product] {
                    if prover.is_plausible(
                        &self.residual(&(&self.argument + &coefficient * (&continued - &written))),
                        Relation::Equal,
                    ) {
                        return Ok(Some(RootChoice { written, continued, coefficient }));
                    }
                }
            }
        }
        Ok(None)
    }
}

/// A term `coefficient`·`written` of X, and another product of roots with the same square as `written`.
struct RootChoice {
    written: Expr,
    continued: Expr,
    coefficient: Expr,
}

/// Where two products of roots with the same square are equal, and where not.
fn agreement(context: &Context, written: &Expr, continued: &Expr) -> Result<[Condition; 2], Stop> {
    let equation = written.equals(continued);
    let mut names = equation.variables();
    let own = Context::new(context.assumptions.linked_to(&mut names), &context.budget)
        .with_domain(written.domain().and(&continued.domain()));
    let brief = own.with_budget(context.budget.capped(GLANCE_STEPS));
    if let Some(analysis) = possible(analyse(&brief, &(written - continued), Purpose::Zeros, false))?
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

fn is_square_root(factor: &Expr) -> bool {
    factor.has_variables() && factor.split_exponent().1 == ratio(1, 2)
}
