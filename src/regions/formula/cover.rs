//! The shortest condition that tells one set of pieces from another. All other pieces are free.

use rustc_hash::FxHashMap;

use super::bits::Bits;
use super::comparison::conjunction;
use super::vocabulary::{Literal, Vocabulary};
use crate::base::{Budget, Stop};
use crate::expr::{Condition, Relation};
use crate::regions::partition::Partition;

/// A longer conjunction is found by the greedy pass alone.
const LONGEST_SEARCHED_TERM: usize = 4;
/// Tuned. The best conjunction is met early, since the literals are tried cheapest first.
const NODES_PER_SEED: usize = 600;
/// Pieces from which a conjunction is grown in each round. Neighbours would give the same one.
const MOST_SEEDS: usize = 5;
/// What saying "not" of a whole condition costs.
const NEGATION_COST: usize = 3;

pub struct Describer<'a, T> {
    partition: &'a Partition<T>,
    literals: Option<Vec<Literal>>,
}

/// A conjunction of literals, with the wanted pieces on which it is true.
#[derive(Clone)]
struct Conjunction {
    literals: Vec<usize>,
    cost: usize,
    covers: Bits,
}

struct CoverSearch<'a> {
    literals: Vec<&'a Literal>,
    inside: &'a Bits,
    outside: &'a Bits,
    budget: &'a Budget,
}

impl<'a, T: Clone> Describer<'a, T> {
    pub fn new(partition: &'a Partition<T>) -> Self {
        Self { partition, literals: None }
    }

    /// Conditions for the pieces where `side` is true, and for those where it is false.
    /// [`Stop::Undecided`] if no words tell them apart.
    pub fn split(&mut self, side: impl Fn(&T) -> Option<bool>) -> Result<[Condition; 2], Stop> {
        let pieces = &self.partition.pieces;
        let [inside, outside] = [true, false]
            .map(|wanted| pieces.iter().map(|piece| side(&piece.result) == Some(wanted)).collect::<Bits>());
        if inside.is_empty() || outside.is_empty() {
            return Ok([Condition::Constant(outside.is_empty()), Condition::Constant(!outside.is_empty())]);
        }
        if self.literals.is_none() {
            self.literals = Some(Vocabulary::literals(self.partition)?);
        }
        let (literals, budget) = (self.literals.as_deref().unwrap_or_default(), &self.partition.decomposition.budget);
        let [direct, opposite] = [(&inside, &outside), (&outside, &inside)]
            .map(|(inside, outside)| CoverSearch::new(literals, inside, outside, budget).cover());
        let shorter = |own: &Option<(Condition, usize)>, other: &Option<(Condition, usize)>| {
            let negated = other.clone().map(|(condition, cost)| (!condition, cost + cost / 4 + NEGATION_COST));
            own.clone()
                .into_iter()
                .chain(negated)
                .min_by_key(|(_, cost)| *cost)
                .map(|(condition, _)| condition)
                .ok_or(Stop::Undecided)
        };
        let (direct, opposite) = (direct?, opposite?);
        Ok([shorter(&direct, &opposite)?, shorter(&opposite, &direct)?])
    }
}

impl<'a> CoverSearch<'a> {
    fn new(all: &'a [Literal], inside: &'a Bits, outside: &'a Bits, budget: &'a Budget) -> Self {
        let mut cheapest: FxHashMap<(Bits, Bits), usize> = FxHashMap::default();
        for (slot, literal) in all.iter().enumerate() {
            let key = (literal.true_on.and(inside), literal.false_on.and(outside));
            if !key.0.is_empty() && !key.1.is_empty() {
                let known = cheapest.entry(key).or_insert(slot);
                // Where a bound allows only its own end, the equation says more.
                let is_bound = |slot: usize| !matches!(all[slot].condition, Condition::Compare(_, Relation::Equal, _));
                *known = std::cmp::min_by_key(*known, slot, |slot| (all[*slot].cost, is_bound(*slot)));
            }
        }
        let mut slots: Vec<usize> = cheapest.into_values().collect();
        slots.sort_by_key(|slot| (all[*slot].cost, *slot));
        Self { literals: slots.into_iter().map(|slot| &all[slot]).collect(), inside, outside, budget }
    }

    fn term(&self, literals: Vec<usize>) -> Conjunction {
        let covers = literals.iter().fold(self.inside.clone(), |all, next| all.and(&self.literals[*next].true_on));
        Conjunction { cost: literals.iter().map(|literal| self.literals[*literal].cost).sum(), literals, covers }
    }

    fn unexcluded(&self, literals: &[usize]) -> Bits {
        literals.iter().fold(self.outside.clone(), |left, next| left.without(&self.literals[*next].false_on))
    }

    /// A disjunction of terms and its cost, by a greedy cover (Chvátal, 1979; after Brown's solution formulas for CAD, 1999).
    fn cover(&self) -> Result<Option<(Condition, usize)>, Stop> {
        let mut pool: Vec<Conjunction> = Vec::new();
        // A greedy pass may take a cheap term for the most part, and so miss the one that covers all.
        let mut best =
            self.best_term(|literal| self.inside.is_subset(&literal.true_on), self.inside, 1)?.map(|term| vec![term]);
        // The first pass favours wide terms and the second cheap ones. Each gains from the other's finds.
        for width in [2, 1] {
            let (mut chosen, mut left) = (Vec::<Conjunction>::new(), self.inside.clone());
            while !left.is_empty() {
                let stride = left.count().div_ceil(MOST_SEEDS);
                for seed in left.iter().step_by(stride) {
                    let Some(term) = self.best_term(|literal| literal.true_on.contains(seed), &left, width)? else {
                        return Ok(None);
                    };
                    pool.push(term);
                }
                let worth = |term: &Conjunction| {
                    (term.covers.overlap(&left).pow(width) * 1000 / term.cost, usize::MAX - term.cost)
                };
                let Some(term) =
                    pool.iter().max_by_key(|term| worth(term)).filter(|term| term.covers.overlap(&left) > 0)
                else {
                    return Ok(None);
                };
                left = left.without(&term.covers);
                chosen.push(term.clone());
            }
            self.drop_redundant(&mut chosen);
            let total = |terms: &Vec<Conjunction>| terms.iter().map(|term| term.cost).sum::<usize>();
            best = best.into_iter().chain([chosen]).min_by_key(total);
            if best.iter().flatten().map(|term| term.literals.len()).sum::<usize>() == 1 {
                break;
            }
        }
        let Some(mut terms) = best else { return Ok(None) };
        terms.sort_by_key(|term| (term.literals.len(), term.covers.iter().next()));
        let extra: usize = terms
            .iter()
            .flat_map(|term| &term.literals)
            .map(|k| self.literals[*k].cost - self.literals[*k].condition.length())
            .sum();
        let condition = self.write(terms.into_iter().map(|term| term.literals).collect());
        let total = condition.length() + extra;
        Ok(Some((condition, total)))
    }

    fn drop_redundant(&self, terms: &mut Vec<Conjunction>) {
        terms.sort_by_key(|term| term.cost);
        for slot in (0..terms.len()).rev() {
            let others = terms.iter().enumerate().filter(|(other, _)| *other != slot);
            if others.fold(self.inside.clone(), |left, (_, term)| left.without(&term.covers)).is_empty() {
                terms.remove(slot);
            }
        }
    }

    /// Takes a literal that several terms share outside a bracket, when the condition is long.
    fn write(&self, terms: Vec<Vec<usize>>) -> Condition {
        let condition = |literal: &usize| self.literals[*literal].condition.clone();
        let sharers = |literal: &usize| terms.iter().filter(|term| term.contains(literal)).count();
        let common =
            terms.iter().flatten().max_by_key(|literal| (sharers(literal), self.literals[**literal].cost)).copied();
        let is_long = terms.iter().map(Vec::len).sum::<usize>() > 5;
        let Some(common) = common.filter(|common| sharers(common) > 1 && (is_long || sharers(common) == terms.len()))
        else {
            return Condition::any(terms.iter().map(|term| conjunction(term.iter().map(condition).collect())));
        };
        let (mut with, without): (Vec<Vec<usize>>, _) = terms.iter().cloned().partition(|term| term.contains(&common));
        with.iter_mut().for_each(|term| term.retain(|literal| *literal != common));
        Condition::any([self.write(without), condition(&common).and(&self.write(with))])
    }

    /// The term of usable literals that is false outside, and covers most of `left` for its cost.
    fn best_term(
        &self,
        is_usable: impl Fn(&Literal) -> bool,
        left: &Bits,
        width: u32,
    ) -> Result<Option<Conjunction>, Stop> {
        let usable: Vec<usize> =
            (0..self.literals.len()).filter(|literal| is_usable(self.literals[*literal])).collect();
        let Some(mut best) = self.grow(&usable, left) else { return Ok(None) };
        let mut nodes = 0;
        for depth in 1..=LONGEST_SEARCHED_TERM {
            self.descend(
                &usable,
                (&mut Vec::new(), 0, depth),
                (left, self.outside),
                (left, width),
                &mut best,
                &mut nodes,
            );
        }
        self.budget.spend(((nodes + usable.len()) * (1 + self.outside.count() / 256) / 4) as u64)?;
        Ok(Some(best))
    }

    /// Adds the literal that excludes most and keeps most, until nothing outside is left.
    fn grow(&self, usable: &[usize], left: &Bits) -> Option<Conjunction> {
        let (mut chosen, mut kept, mut open) = (Vec::new(), left.clone(), self.outside.clone());
        while !open.is_empty() {
            let worth = |literal: &&usize| {
                let literal = self.literals[**literal];
                literal.false_on.overlap(&open) * literal.true_on.overlap(&kept).pow(2) * 1000 / literal.cost
            };
            let next = *usable.iter().rev().max_by_key(worth).filter(|next| worth(next) > 0)?;
            (kept, open) = (kept.and(&self.literals[next].true_on), open.without(&self.literals[next].false_on));
            chosen.push(next);
        }
        for slot in (0..chosen.len()).rev() {
            let removed = chosen.remove(slot);
            if !self.unexcluded(&chosen).is_empty() {
                chosen.insert(slot, removed);
            }
        }
        chosen.sort_unstable();
        Some(self.term(chosen))
    }

    fn descend(
        &self,
        usable: &[usize],
        (chosen, cost, depth): (&mut Vec<usize>, usize, usize),
        (kept, open): (&Bits, &Bits),
        (left, width): (&Bits, u32),
        best: &mut Conjunction,
        nodes: &mut usize,
    ) {
        let Some(target) = open.iter().next() else {
            let mut literals = chosen.clone();
            literals.sort_unstable();
            *best = self.term(literals);
            return;
        };
        let mut best_width = best.covers.overlap(left).pow(width);
        let widest = kept.count().pow(width);
        for &next in usable.iter().take_while(|_| depth > 0) {
            let literal = self.literals[next];
            // Coverage only falls and cost only rises, so a branch that is no better now never will be.
            let bar = best_width * (cost + literal.cost);
            if *nodes > NODES_PER_SEED || widest * best.cost <= bar {
                break;
            }
            if !literal.false_on.contains(target)
                || (depth == 1 && !open.is_subset(&literal.false_on))
                || literal.true_on.overlap(kept).pow(width) * best.cost <= bar
            {
                continue;
            }
            *nodes += 1;
            chosen.push(next);
            let narrowed = (&kept.and(&literal.true_on), &open.without(&literal.false_on));
            self.descend(usable, (chosen, cost + literal.cost, depth - 1), narrowed, (left, width), best, nodes);
            best_width = best.covers.overlap(left).pow(width);
            chosen.pop();
        }
    }
}
