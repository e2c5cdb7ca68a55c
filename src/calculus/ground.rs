//! The assumptions under which analysis works, and the questions that it may ask under them.

use crate::base::{Budget, Stop, unless_limited};
use crate::expr::{Condition, Expr, Name, Property, Relation, ratio};
use crate::normal::{Tower, rearranged};
use crate::regions::Promise;
use crate::simplify::{Command, Simplifier};

/// Each question may use this part of the steps that are left.
const SHARE: u64 = 8;
/// A shorter form is worth less than an answer.
const SHORTENING_SHARE: u64 = 24;

#[derive(Clone)]
pub struct Ground<'a> {
    pub assumptions: Condition,
    pub budget: &'a Budget,
}

impl Ground<'_> {
    pub fn given(&self, more: &Condition) -> Self {
        Self { assumptions: self.assumptions.and(more), ..*self }
    }

    pub fn with_integers(&self, names: &[Name]) -> Self {
        self.given(&Condition::all(names.iter().map(|name| Expr::variable(name.clone()).has(Property::Integer))))
    }

    /// A small positive parameter, and the ground on which it is one.
    pub fn with_small_parameter(&self) -> (Expr, Self) {
        let t = Expr::variable("#t");
        let near = self.given(&t.above(0).and(&t.below(ratio(1, 1000))));
        (t, near)
    }

    /// Of the assumptions that mention a variable, keeps only those that are wanted.
    fn keeping(&self, name: &Name, is_wanted: impl Fn(&Condition) -> bool) -> Self {
        let is_kept = |assumption: &&Condition| !assumption.variables().contains(name) || is_wanted(assumption);
        Self { assumptions: Condition::all(self.assumptions.conjuncts().iter().filter(is_kept).cloned()), ..*self }
    }

    pub fn without(&self, name: &Name) -> Self {
        self.keeping(name, |_| false)
    }

    /// Without the assumptions that may hold a variable to single points.
    pub fn on_intervals(&self, name: &Name) -> Self {
        let is_discrete = |atom: &&Condition| match atom {
            Condition::Is(_, property) => *property != Property::Real,
            _ => matches!(atom, Condition::Compare(_, Relation::Equal, _)),
        };
        self.keeping(name, |assumption| !assumption.atoms().iter().any(is_discrete))
    }

    /// Without the assumptions on a variable that may hold at a point and fail beside it.
    pub fn on_open_set(&self, name: &Name) -> Self {
        self.keeping(name, |assumption| {
            matches!(assumption, Condition::Compare(_, Relation::Less | Relation::Greater | Relation::Unequal, _))
        })
    }

    /// The assumptions that mention a variable.
    pub fn on(&self, name: &Name) -> Condition {
        Condition::all(
            self.assumptions.conjuncts().iter().filter(|assumption| assumption.variables().contains(name)).cloned(),
        )
    }

    pub fn promise(&self, domain: Condition) -> Promise {
        Promise { assumptions: self.assumptions.clone(), domain }
    }

    fn relevant(&self, condition: &Condition) -> Promise {
        let names = Expr::sum(condition.variables().into_iter().map(Expr::variable));
        self.promise(Condition::TRUE).about(&names)
    }

    pub fn proves(&self, condition: &Condition) -> Result<bool, Stop> {
        if condition.variables().is_empty() {
            return Ok(self.decide(condition)? == Some(true));
        }
        self.budget.spend(1)?;
        Ok(unless_limited(self.relevant(condition).implies(condition, &self.budget.share(SHARE)))? == Some(true))
    }

    /// None if it holds in places only, or nothing is proved.
    pub fn decide(&self, condition: &Condition) -> Result<Option<bool>, Stop> {
        self.budget.spend(1)?;
        match condition {
            Condition::Constant(value) => Ok(Some(*value)),
            _ if condition.variables().is_empty() => {
                unless_limited(Tower::on_constants(&self.budget.share(2), |tower| tower.holds(condition)))
            }
            _ if self.proves(&!condition.clone())? => Ok(Some(false)),
            _ => Ok(self.proves(condition)?.then_some(true)),
        }
    }

    /// Whether an expression that is defined is zero.
    pub fn is_zero(&self, expr: &Expr) -> Result<Option<bool>, Stop> {
        match expr.as_number() {
            Some(number) => Ok(Some(number.is_zero())),
            None if expr.has_variables() => self.given(&expr.domain()).decide(&expr.equals(0)),
            None => self.decide(&expr.equals(0)),
        }
    }

    /// A condition in the plainest words found.
    pub fn plain(&self, condition: &Condition) -> Result<Condition, Stop> {
        if condition.variables().is_empty() {
            return Ok(self.decide(condition)?.map_or_else(|| condition.clone(), Condition::Constant));
        }
        let described = unless_limited(self.relevant(condition).describe(condition, &self.budget.share(SHARE)))?;
        Ok(described.unwrap_or_else(|| condition.clone()))
    }

    /// Collects an expression as a rational function of its calls and roots.
    pub fn collect(&self, expr: Expr) -> Result<Expr, Stop> {
        if expr.size() <= 2 || expr.as_number().is_some() {
            Ok(expr)
        } else {
            rearranged(&expr, self.budget).or_else(|stop| if stop == Stop::Undecided { Ok(expr) } else { Err(stop) })
        }
    }

    pub fn values(&self, expr: &Expr) -> Result<Vec<Expr>, Stop> {
        if expr.size() == 1 && !expr.has_variables() || expr.as_number().is_some() {
            return Ok(vec![expr.clone()]);
        }
        self.budget.spend(1)?;
        Ok(unless_limited(self.promise(Condition::TRUE).values(expr, &self.budget.share(SHARE)))?.unwrap_or_default())
    }

    /// The normal form, if there is only one and it is not much longer.
    pub fn normal(&self, expr: &Expr) -> Result<Expr, Stop> {
        Ok(match &self.values(expr)?[..] {
            [value] if value.size() <= expr.size() + 4 => value.clone(),
            _ => expr.clone(),
        })
    }

    /// The shortest form on the set where the expression is defined.
    pub fn short(&self, expr: &Expr) -> Result<Expr, Stop> {
        if expr.size() == 1 || expr.as_number().is_some() {
            return Ok(expr.clone());
        }
        let (promise, budget) = (self.promise(Condition::TRUE).about(expr), self.budget.share(SHORTENING_SHARE));
        Ok(Simplifier::new(expr, &promise, &budget).obey(Command::Simplify, expr)?.expr)
    }
}
