//! Cases on parameters. A job asks for the signs and zeros that it needs, and is run again for each answer.

use std::collections::BTreeSet;

use super::Context;
use crate::base::Stop;
use crate::expr::{Condition, Expr, Name, Property, Relation, re};
use crate::outcome::{Attempt, Gap, Obstacle};
use crate::regions::formula::opposite;
use std::cmp::Ordering;

/// Questions on one way to a case. The cases may double with each.
const DEEPEST: usize = 8;

/// The result of a job on the part of a context where a condition holds.
pub type Branch<T> = (Condition, Result<T, Gap>);

impl Context {
    /// Whether a condition holds. The answer is true of the whole context, which is split if need be.
    pub fn ask(&self, condition: &Condition) -> Attempt<bool> {
        self.decide(condition)?.decided().map_err(|_| self.doubt(condition))
    }

    /// The same for an expression's being zero, where it is defined.
    pub fn ask_zero(&self, expr: &Expr) -> Attempt<bool> {
        self.is_zero(expr)?.decided().map_err(|_| self.doubt(&expr.equals(0)))
    }

    /// The sign of something real.
    pub fn ask_sign(&self, expr: &Expr) -> Attempt<Ordering> {
        if let Some(number) = expr.as_number() {
            return Ok(number.cmp0());
        }
        let value =
            if expr.has_variables() && self.proves(&expr.has(Property::Real))? { expr.clone() } else { re(expr) };
        Ok(match self.ask(&value.above(0))? {
            true => Ordering::Greater,
            false if self.ask_zero(&value)? => Ordering::Equal,
            false => Ordering::Less,
        })
    }

    fn doubt(&self, condition: &Condition) -> Obstacle {
        let names = condition.variables();
        match !names.is_empty() && names.is_subset(&self.parameters) {
            true => Obstacle::Depends(condition.clone()),
            // A constant is in doubt only for want of work, if that has run out.
            false => {
                match self.budget.limit().filter(|limit| names.is_empty() && matches!(limit, Stop::Steps | Stop::Time))
                {
                    Some(limit) => Gap::Stopped(limit).into(),
                    None => Gap::Undecided(condition.clone()).into(),
                }
            }
        }
    }

    /// The result of a method that the job can do without. A question on the parameters is passed on.
    pub fn optional<T>(&self, attempt: Result<T, impl Into<Obstacle>>) -> Attempt<Option<T>> {
        match attempt.map_err(Into::into) {
            Err(Obstacle::Stop(stop)) => Ok(self.budget.attempt(Err(stop))?),
            Err(Obstacle::Gap(_)) => Ok(None),
            other => other.map(Some),
        }
    }

    /// The variables that an assumption holds to one value, with that value.
    pub fn pinned(&self) -> Vec<(Name, Expr)> {
        let mut pinned: Vec<(Name, Expr)> = Vec::new();
        for assumption in self.assumptions.conjuncts() {
            let Condition::Compare(left, Relation::Equal, right) = assumption else { continue };
            let difference = (left - right).substitute(&pinned);
            let solved = |term: &Expr| {
                let (multiple, name) = term.split_coefficient();
                let value = (term - &difference).expanded_product(&Expr::number(multiple).recip());
                Some((name.as_variable().filter(|name| !value.depends_on(name))?.clone(), value))
            };
            if let Some((name, value)) = difference.terms().iter().rev().find_map(solved) {
                pinned.iter_mut().for_each(|(_, earlier)| *earlier = earlier.at(&name, &value));
                pinned.push((name, value));
            }
        }
        pinned
    }

    /// The results of a job on parts that partition the context.
    pub fn split<T>(
        &self,
        parameters: BTreeSet<Name>,
        job: &dyn Fn(&Self) -> Attempt<T>,
    ) -> Result<Vec<Branch<T>>, Stop> {
        let mut branches = Vec::new();
        let mut pending = vec![(Self { parameters: parameters.into(), ..self.clone() }, Condition::TRUE)];
        while let Some((context, when)) = pending.pop() {
            match job(&context) {
                Ok(result) => branches.push((when, Ok(result))),
                Err(Obstacle::Gap(gap)) => branches.push((when, Err(gap))),
                Err(Obstacle::Stop(Stop::Interrupted)) => return Err(Stop::Interrupted),
                Err(Obstacle::Stop(stop)) => branches.push((when, Err(Gap::Stopped(stop)))),
                Err(Obstacle::Depends(question)) if context.answers.len() >= self.answers.len() + DEEPEST => {
                    branches.push((when, Err(Gap::Undecided(question))));
                }
                Err(Obstacle::Depends(question)) => {
                    let known = context.given(&Condition::all(question.sides().into_iter().map(Expr::domain)));
                    let is_total =
                        known.assumptions == context.assumptions || context.entails(&known.assumptions)?.is_true();
                    for (answer, side) in [
                        (true, question.clone()),
                        (false, if is_total { opposite(&question) } else { !question.clone() }),
                    ] {
                        let side = context.describe(&side)?;
                        let mut narrowed = context.given(&side);
                        narrowed.answers.push((question.clone(), answer));
                        pending.extend((side != Condition::FALSE).then(|| (narrowed, when.and(&side))));
                    }
                }
            }
        }
        Ok(branches)
    }
}

/// One branch for each different result.
pub fn join_branches<T: PartialEq>(
    context: &Context,
    branches: Vec<(Condition, T)>,
) -> Result<Vec<(Condition, T)>, Stop> {
    let mut groups: Vec<(Vec<Condition>, T)> = Vec::new();
    for (when, result) in branches {
        match groups.iter_mut().find(|(_, known)| *known == result) {
            Some((whens, _)) => whens.push(when),
            None => groups.push((vec![when], result)),
        }
    }
    let is_whole = groups.len() == 1;
    let join = |(whens, result)| {
        Ok((if is_whole { Condition::TRUE } else { context.describe(&Condition::any(whens))? }, result))
    };
    let mut joined = groups.into_iter().map(join).collect::<Result<Vec<_>, Stop>>()?;
    // The main case comes first.
    joined.sort_by_key(|(when, _)| {
        when.atoms().iter().filter(|atom| matches!(atom, Condition::Compare(_, Relation::Equal, _))).count()
    });
    Ok(joined)
}
