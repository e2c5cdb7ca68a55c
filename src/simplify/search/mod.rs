//! The search for a shortest form. It ends only at a form that it cannot improve.

mod constant;
mod fold;
mod guess;

use super::rules::{JOINING, UNWINDING};
use super::{Derivation, Simplifier};
use crate::base::{Effort, Stop};
use crate::expr::{Condition, Expr, Family, Kind, Relation};
use crate::normal::rearranged;
use crate::outcome::{Law, Step};

pub use guess::Sample;

/// Pairs of operands are tried in a sum or a product of at most this many.
const MOST_PAIRED: usize = 7;

type Join = fn(Vec<Expr>) -> Expr;
type Source<'a> = fn(&mut Simplifier<'a>, &Expr) -> Result<Vec<Derivation>, Stop>;

impl<'a> Simplifier<'a> {
    pub fn shorten(&mut self, expr: &Expr) -> Result<Derivation, Stop> {
        if expr.size() == 1 || self.is_elementary(expr) {
            return Ok(Derivation::start(expr));
        }
        if let Some(known) = self.shortest.get(expr) {
            return Ok(known.clone());
        }
        // A search that comes back to its own input stops there.
        self.shortest.insert(expr.clone(), Derivation::start(expr));
        let mut derivation = Derivation::start(expr);
        if let Some(better) = self.improve(expr)? {
            if let Some(values) = self.values.get(expr).filter(|values| values.len() > 1).cloned() {
                self.values.entry(better.expr.clone()).or_insert(values);
            }
            let rest = self.shorten(&better.expr)?;
            derivation = better.then(rest);
        }
        if self.detours == 0 {
            self.shortest.insert(expr.clone(), derivation.clone());
        } else {
            self.shortest.remove(expr);
        }
        Ok(derivation)
    }

    /// Whether this is one principal function, or one power, of variables of which nothing is assumed.
    fn is_elementary(&self, expr: &Expr) -> bool {
        let is_single = match expr.kind() {
            Kind::Call(function, arguments) => {
                arguments.len() == 1 && function.family() != Family::Variant && arguments[0].as_variable().is_some()
            }
            Kind::Power(base, exponent) => base.as_variable().is_some() && exponent.as_number().is_some(),
            _ => false,
        };
        is_single && self.context.assumptions == Condition::TRUE
    }

    /// The best candidate of all, if it is better than the expression.
    fn improve(&mut self, expr: &Expr) -> Result<Option<Derivation>, Stop> {
        let sources: [Source<'a>; 9] = [
            Self::by_rules,
            Self::by_normal_form,
            Self::by_operands,
            Self::by_rearranging,
            Self::by_folding,
            Self::by_recognising,
            Self::by_extracting,
            Self::by_pairs,
            Self::by_guessing,
        ];
        let (mut best, mut least): (Option<Derivation>, _) = (None, expr.cost());
        // Scoring a form takes about as long as its functions are nested.
        let cost = 1 + least.nesting as u64 / 32;
        for source in sources {
            if self.budget.attempt(self.budget.spend(cost))?.is_none() {
                break;
            }
            self.to_beat = least;
            let found = source(self, expr);
            for candidate in self.budget.attempt(found)?.unwrap_or_default() {
                let own = if candidate.expr == *expr { least } else { candidate.expr.cost() };
                if own < least {
                    (best, least) = (Some(candidate), own);
                }
            }
            // The search goes on from a much shorter form, and has no more to find here.
            if best.as_ref().is_some_and(|best| 3 * best.expr.size() <= 2 * expr.size()) {
                break;
            }
        }
        Ok(best)
    }

    fn by_normal_form(&mut self, expr: &Expr) -> Result<Vec<Derivation>, Stop> {
        let [value] = &self.values(expr)?[..] else { return Ok(Vec::new()) };
        let derivation = Derivation::by(Step::new(Law::NormalForm, expr, value));
        self.with_shorter_operands(derivation, expr).map(|derivation| vec![derivation])
    }

    /// Goes on from a form that is not yet shorter, but may be once its parts are.
    fn with_shorter_operands(&mut self, derivation: Derivation, input: &Expr) -> Result<Derivation, Stop> {
        let is_promising = derivation.expr != *input && derivation.expr.size() <= 2 * input.size() + 4;
        if self.detours > 0 || !is_promising || derivation.expr.cost() < input.cost() {
            return Ok(derivation);
        }
        self.detours += 1;
        let shortened = self.within(&derivation.expr, &Self::shorten);
        self.detours -= 1;
        Ok(derivation.then(shortened?))
    }

    fn by_operands(&mut self, expr: &Expr) -> Result<Vec<Derivation>, Stop> {
        Ok(vec![self.within(expr, &Self::shorten)?])
    }

    fn by_rearranging(&mut self, expr: &Expr) -> Result<Vec<Derivation>, Stop> {
        if matches!(expr.kind(), Kind::Call(..)) {
            return Ok(Vec::new());
        }
        let result = rearranged(expr, &self.budget.share(Effort::Question))?;
        let is_usable = result.cost() < expr.cost() && self.is_defined(&result, expr)?;
        Ok(is_usable.then(|| Derivation::by(Step::new(Law::RationalArithmetic, expr, &result))).into_iter().collect())
    }

    fn by_rules(&mut self, expr: &Expr) -> Result<Vec<Derivation>, Stop> {
        if self.detours > 0 {
            return Ok(Vec::new());
        }

        let mut candidates = Vec::new();
        for rules in [UNWINDING, JOINING, &[Law::Parity, Law::Branch]] {
            let derivation = self.exhaust(rules, expr)?;
            if derivation.expr != *expr {
                let distributed = self.exhaust(&[Law::Distribution], &derivation.expr)?;
                candidates.push(derivation.clone().then(distributed));
                candidates.push(self.with_shorter_operands(derivation, expr)?);
            }
        }
        candidates.reverse();
        Ok(candidates)
    }

    /// (p·u)^c = p^c·u^c, for the factors p that are never negative.
    fn by_extracting(&mut self, expr: &Expr) -> Result<Vec<Derivation>, Stop> {
        let mut candidates = Vec::new();
        for part in expr.factors().iter().filter(|_| self.detours == 0).cloned().collect::<Vec<_>>() {
            let (base, power) = part.split_exponent();
            let (mut outside, mut inside) = (Vec::new(), Vec::new());
            for factor in base.factors().iter().filter(|_| power.as_integer().is_none() && base.factors().len() > 1) {
                let is_positive = self.context.entails(&factor.compare(Relation::AtLeast, 0))?.is_true();
                if is_positive { &mut outside } else { &mut inside }.push(factor.clone());
            }
            let split =
                Expr::product(outside.iter().map(|factor| factor.pow(&power))) * Expr::product(inside).pow(&power);
            if !outside.is_empty() && self.is_defined(&split, &part)? {
                let step = Step::new(Law::PositiveFactor, &part, &split);
                let whole = Derivation {
                    expr: Expr::product(
                        expr.factors().iter().map(|own| if *own == part { &split } else { own }.clone()),
                    ),
                    steps: vec![step],
                };
                candidates.push(self.with_shorter_operands(whole, expr)?);
            }
        }
        Ok(candidates)
    }

    /// Two terms of a sum, or two factors of a product, that are shorter together.
    fn by_pairs(&mut self, expr: &Expr) -> Result<Vec<Derivation>, Stop> {
        let (operands, join): (&[Expr], Join) = match expr.kind() {
            Kind::Sum(terms) => (terms, Expr::sum),
            Kind::Product(factors) => (factors, Expr::product),
            _ => return Ok(Vec::new()),
        };
        let mut candidates = Vec::new();
        let count = if self.detours == 0 && (3..=MOST_PAIRED).contains(&operands.len()) { operands.len() } else { 0 };
        for (first, second) in (0..count).flat_map(|second| (0..second).map(move |first| (first, second))) {
            let (a, b) = (&operands[first], &operands[second]);
            let has_function =
                |operand: &Expr| operand.contains(|part| matches!(part.kind(), Kind::Call(..) | Kind::Power(..)));
            let is_related = a.has_variables() == b.has_variables()
                && (!a.has_variables() || !a.variables().is_disjoint(&b.variables()));
            if (has_function(a) || has_function(b)) && (is_related || a.as_number().or(b.as_number()).is_some()) {
                let pair = self.shorten(&join(vec![a.clone(), b.clone()]))?;
                let others = operands.iter().filter(|operand| *operand != a && *operand != b).cloned();
                candidates.push(Derivation { expr: join(others.chain([pair.expr]).collect()), steps: pair.steps });
            }
        }
        Ok(candidates)
    }
}
