//! The questions that a context answers. Each has a share of the budget, and a limit only leaves it unanswered.

use rug::Rational;

use super::Context;
use crate::base::{Budget, Effort, Memo, Stop, Truth};
use crate::expr::{Condition, Expr, Function, Kind, abs, pi, re};
use crate::normal::{Tower, rearranged};
use crate::regions::cases::distinct_values;
use crate::regions::chart::Chart;
use crate::regions::formula::Describer;
use crate::regions::partition::Partition;
use crate::regions::schedule::{Merit, schedule};

/// Exact arithmetic does not mind how small a disc is. Linear facts hold the first radius, and the second is for a
/// neighbour that is closer than that.
const RADIUS_BITS: [u32; 2] = [16, 200];

thread_local! {
    static PROVED: Memo<[Condition; 3], Truth> = Memo::default();
    static VALUES: Memo<(Expr, [Condition; 2]), Vec<Expr>> = Memo::default();
}

impl Context {
    /// Whether a condition holds at every point. `False` says only that it fails somewhere, perhaps just outside.
    pub fn entails(&self, condition: &Condition) -> Result<Truth, Stop> {
        let mut names = condition.variables();
        match self.recall(condition) {
            Truth::Unknown if names.is_empty() => self.decide(condition),
            Truth::Unknown => {
                let domain = self.domain.linked_to(&mut names);
                Self { domain, ..self.bearing_on(names) }.prove(condition)
            }
            known => Ok(known),
        }
    }

    /// Whether it has no point.
    pub fn is_empty(&self) -> Result<Truth, Stop> {
        self.prove(&Condition::FALSE)
    }

    fn prove(&self, condition: &Condition) -> Result<Truth, Stop> {
        let given = self.condition();
        let fails = |tower: &mut Tower| Ok((tower.holds(&given)? && !tower.holds(condition)?).then_some(()));
        let attempt = |chart: &Chart, budget: &Budget| {
            let truth = !Partition::finds(chart, budget, &fails)?;
            Ok((truth, if truth == Truth::Unknown { Merit::Open(0) } else { Merit::Settled(0) }))
        };
        let work = || schedule(&self.share(Effort::Question), &condition.sides(), attempt).map(|(truth, _)| truth);
        let key = [&self.assumptions, &self.domain, condition].map(Condition::clone);
        self.budget.spend(1)?;
        Ok(self
            .budget
            .attempt(PROVED.with(|proved| proved.recall(&key, &self.budget, work)))?
            .unwrap_or(Truth::Unknown))
    }

    /// What is plain from the words of the assumptions.
    fn recall(&self, condition: &Condition) -> Truth {
        let is_given =
            |part: &Condition| self.assumptions.conjuncts().contains(part) || self.domain.conjuncts().contains(part);
        match self.answers.iter().find(|(asked, _)| asked == condition) {
            Some((_, answer)) => (*answer).into(),
            None if condition.conjuncts().iter().all(is_given) => Truth::True,
            None => Truth::Unknown,
        }
    }

    /// `True` if a condition holds everywhere, and `False` if nowhere.
    pub fn decide(&self, condition: &Condition) -> Result<Truth, Stop> {
        Ok(match (condition, self.recall(condition)) {
            (Condition::Constant(value), _) => (*value).into(),
            (_, known @ (Truth::True | Truth::False)) => known,
            _ if condition.variables().is_empty() => {
                self.budget.spend(1)?;
                let test = Tower::on_constants(&self.budget.share(Effort::Method), |tower| tower.holds(condition));
                self.budget.attempt(test)?.map_or(Truth::Unknown, Truth::from)
            }
            _ if self.entails(&!condition.clone())?.is_true() => Truth::False,
            _ if self.entails(condition)?.is_true() => Truth::True,
            _ => Truth::Unknown,
        })
    }

    /// The same for an expression's being zero, where it is defined.
    pub fn is_zero(&self, expr: &Expr) -> Result<Truth, Stop> {
        let context = self.defining(expr);
        // A sine has no zero in the strip between two of them, however its argument is made.
        if let Some(turns) = expr
            .split_coefficient()
            .1
            .argument_of(Function::Sin)
            .filter(|u| u.has_variables())
            .map(|u| re(u.expanded_product(&pi().recip())))
            && context.proves(&abs(&turns).below(1).and(&turns.differs_from(0)))?
        {
            return Ok(Truth::False);
        }
        context.decide(&expr.equals(0))
    }

    pub(super) fn defining(&self, expr: &Expr) -> Self {
        self.given(&if expr.has_variables() { expr.domain() } else { Condition::TRUE })
    }

    /// The first answer of a test on ever smaller sets 0 < `distance` < r. What it proves on one holds for all small
    /// enough distances.
    pub fn near<T>(&self, distance: &Expr, test: impl Fn(&Self) -> Result<Option<T>, Stop>) -> Result<Option<T>, Stop> {
        let within = |bits: &u32| self.given(&distance.above(0).and(&distance.below(Rational::from(1) >> *bits)));
        RADIUS_BITS.iter().find_map(|bits| test(&within(bits)).transpose()).transpose()
    }

    /// [`Self::decide`], for all small enough distances.
    pub fn decide_near(&self, distance: &Expr, condition: &Condition) -> Result<Truth, Stop> {
        let known = self.near(distance, |near| Ok(near.decide(condition)?.decided().ok()))?;
        Ok(known.map_or(Truth::Unknown, Truth::from))
    }

    /// A condition in the plainest words found. It agrees with this one at every point.
    pub fn describe(&self, condition: &Condition) -> Result<Condition, Stop> {
        let names = condition.variables();
        if names.is_empty() {
            return Ok(self.decide(condition)?.decided().map_or_else(|_| condition.clone(), Condition::Constant));
        }
        let relevant = self.bearing_on(names).share(Effort::Question);
        let given = relevant.condition();
        let truth = |tower: &mut Tower| if tower.holds(&given)? { tower.holds(condition).map(Some) } else { Ok(None) };
        let attempt = |chart: &Chart, budget: &Budget| {
            let [described, _] = Describer::new(&Partition::new(chart, budget, &truth)?).split(|truth| Some(*truth))?;
            let merit = Merit::Settled(described.obscurity());
            Ok((described, merit))
        };
        let described = self.budget.attempt(schedule(&relevant, &condition.sides(), attempt))?.map(|(words, _)| words);
        Ok(described
            .filter(|words| words.cost().total() <= condition.cost().total())
            .unwrap_or_else(|| condition.clone()))
    }

    /// The values that an expression has on the parts of the context, the simplest first. None if they were not found.
    pub fn values(&self, expr: &Expr) -> Result<Vec<Expr>, Stop> {
        if expr.as_number().is_some() || matches!(expr.kind(), Kind::Constant(_)) {
            return Ok(vec![expr.clone()]);
        }
        self.budget.spend((expr.size() + self.assumptions.size()) as u64)?;
        let relevant = self.about(expr).share(Effort::Question);
        let key = (expr.clone(), [relevant.assumptions.clone(), relevant.domain.clone()]);
        let found = VALUES.with(|known| known.recall(&key, &self.budget, || distinct_values(&relevant, expr)));
        Ok(self.budget.attempt(found)?.unwrap_or_default())
    }

    /// The normal form, if there is only one and it is not much longer. It may have values where the expression has none.
    pub fn normal(&self, expr: &Expr) -> Result<Expr, Stop> {
        Ok(match &self.values(expr)?[..] {
            [value] if value.size() <= expr.size() + 4 || expr.function() == Some(Function::Ein) => value.clone(),
            _ => expr.clone(),
        })
    }

    /// The shortest arrangement of an expression as a rational function of its calls and roots.
    pub fn collect(&self, expr: Expr) -> Result<Expr, Stop> {
        if expr.size() <= 2 {
            return Ok(expr);
        }
        rearranged(&expr, &self.budget).or_else(|stop| if stop == Stop::Undecided { Ok(expr) } else { Err(stop) })
    }

    /// Whether a condition is proved.
    pub fn proves(&self, condition: &Condition) -> Result<bool, Stop> {
        Ok(self.entails(condition)?.is_true())
    }
}
