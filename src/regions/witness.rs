//! Exact points at which a condition holds. Candidates are guessed, and each is then checked.

use super::context::Context;
use super::partition::{Partition, Piece};
use crate::algebra::radical_form;
use crate::base::{Budget, Stop, Truth};
use crate::expr::{Condition, Expr, Name, i, int, pi, ratio};
use crate::normal::Tower;
use crate::numeric::Evaluator;

/// Each guess is checked exactly, and the simplest nearly always fits.
const MOST_PIECES: usize = 12;
/// All pairs of the grid, and the simplest triples.
const MOST_GRID_POINTS: usize = 1500;

pub type Assignment = Vec<(Name, Expr)>;

/// A name or an operation is worth about three bits of a number.
fn complexity(assignment: &Assignment) -> usize {
    assignment.iter().map(|(_, value)| value.cost()).map(|cost| 3 * cost.length + cost.digits).sum()
}

/// Whether the condition is proved at the point.
fn satisfies(condition: &Condition, point: &Assignment, budget: &Budget) -> Result<bool, Stop> {
    // Each part is put in by itself: an earlier one says whether the next has a value.
    for conjunct in condition.conjuncts() {
        let constant = conjunct.substitute(point);
        let truth = match Evaluator::for_constants(budget).roughly().holds(&constant) {
            Ok(Truth::Unknown) => Truth::of(Tower::on_constants(budget, |tower| tower.holds(&constant))),
            known => known,
        };
        if matches!(truth, Err(Stop::Size(_))) || !truth?.is_true() {
            return Ok(false);
        }
    }
    Ok(true)
}

impl<T: Clone> Partition<T> {
    /// Points that probably lie in the wanted pieces, the simplest first.
    pub fn guesses(&self, names: &[Name], wanted: impl Fn(&T) -> bool) -> Result<Vec<Assignment>, Stop> {
        let pieces = self.pieces.iter().filter(|piece| wanted(&piece.result));
        let (plain, split): (Vec<_>, Vec<_>) = pieces.partition(|piece| piece.facts.tests.is_empty());
        let mut guesses = Vec::new();
        for piece in plain.into_iter().chain(split.into_iter().take(MOST_PIECES)) {
            guesses.extend(self.guess(piece, names)?);
        }
        guesses.sort_by_cached_key(complexity);
        guesses.truncate(MOST_PIECES);
        if !self.chart.meanings.is_empty() || guesses.iter().flatten().any(|(_, value)| value.size() > 1) {
            for (_, value) in guesses.iter_mut().flatten() {
                let shortened = Tower::on_constants(&self.decomposition.budget, |tower| {
                    tower.value(value).and_then(|v| tower.restate(&v, &[]))
                });
                *value = shortened.unwrap_or_else(|_| value.clone());
            }
            guesses.sort_by_cached_key(complexity);
        }
        Ok(guesses)
    }

    fn guess(&self, piece: &Piece<T>, names: &[Name]) -> Result<Option<Assignment>, Stop> {
        let mut facts = piece.facts.clone();
        let mut values: Assignment =
            self.chart.meanings.iter().filter(|(_, meaning)| !meaning.has_variables()).cloned().collect();
        let is_changed = |name: &Name| self.chart.signature.changes.contains_key(&Expr::variable(name.clone()));
        let own = self.chart.period.iter().map(|period| &period.image);
        for name in names.iter().filter(|name| !is_changed(name)).chain(own) {
            let sample = self.chart.levels(name).map(|levels| &piece.cell.sample[levels]);
            let guessed = if sample.is_none() || !facts.tests.is_empty() { facts.guess(name)? } else { None };
            let from_sample =
                |parts: &[_]| Some(radical_form(&parts[0])? + i() * parts.get(1).map_or(Some(int(0)), radical_form)?);
            let Some(value) = guessed.or_else(|| sample.map_or(Some(int(1)), from_sample)) else { return Ok(None) };
            values.push((name.clone(), value));
        }
        Ok(Some(names.iter().map(|name| (name.clone(), self.chart.original(name, &values, piece.layer))).collect()))
    }
}

/// All the ways to pick `count` slots in a list that add up to `total`.
fn picks(count: usize, total: usize, length: usize, limit: usize) -> Vec<Vec<usize>> {
    if count == 0 {
        return if total == 0 { vec![Vec::new()] } else { Vec::new() };
    }
    let lowest = total.saturating_sub((count - 1) * (length - 1));
    let extend = |first: usize| {
        picks(count - 1, total - first, length, limit).into_iter().map(move |rest| [vec![first], rest].concat())
    };
    (lowest..=total.min(length - 1)).flat_map(extend).take(limit).collect()
}

/// Simple points, the simplest first.
fn grid(names: &[Name]) -> impl Iterator<Item = Assignment> {
    let values = [
        int(-1),
        int(1),
        int(2),
        int(-2),
        i(),
        int(0),
        -i(),
        ratio(1, 2),
        ratio(-1, 2),
        2 * i(),
        -2 * i(),
        int(3),
        int(-3),
        1 + i(),
        i() - 1,
        1 - i(),
        -1 - i(),
        int(4),
        4 * i(),
        int(-4),
        -4 * i(),
        i() / 2,
        -i() / 2,
        pi(),
        -pi(),
        pi() * i(),
        -pi() * i(),
        ratio(1, 3),
        int(10),
        int(-10),
        10 * i(),
        int(100),
        ratio(1, 100),
    ];
    let (count, length) = (names.len(), values.len());
    let all = (0..=count * (length - 1)).flat_map(move |total| picks(count, total, length, MOST_GRID_POINTS));
    all.take(MOST_GRID_POINTS)
        .map(move |slots| names.iter().cloned().zip(slots.into_iter().map(|slot| values[slot].clone())).collect())
}

/// A simple point at which the condition is proved, from the guesses or from a grid.
pub fn find_witness(
    condition: &Condition,
    names: &[Name],
    guesses: &[Assignment],
    budget: &Budget,
) -> Result<Option<Assignment>, Stop> {
    let mut found = None;
    for guess in guesses {
        if satisfies(condition, guess, budget)? {
            found = Some(guess.clone());
            break;
        }
    }
    // With a point in hand, only a short look for a simpler one is worth its time.
    let (bound, tries) =
        found.as_ref().map_or((usize::MAX, MOST_GRID_POINTS), |point| (complexity(point), 12 * names.len()));
    for point in grid(names).take(tries.max(1)).filter(|point| complexity(point) < bound) {
        match satisfies(condition, &point, budget) {
            Ok(true) => return Ok(Some(point)),
            Ok(false) => {}
            Err(Stop::Steps) if found.is_some() => break,
            Err(stop) => return Err(stop),
        }
    }
    Ok(found)
}

/// A few points of the context, for discarding false guesses before any proof is tried.
pub fn samples(context: &Context, names: &[Name]) -> Result<Vec<Assignment>, Stop> {
    let values = [
        (3, 2),
        (-7, 4),
        (2, -17),
        (-3, -5),
        (3, 0),
        (-4, 0),
        (23, 0),
        (-17, 0),
        (0, 19),
        (0, -3),
        (-45, 38),
        (51, 0),
        (14, 0),
        (-42, 0),
        (7, 0),
        (-14, 0),
        (21, 0),
        (9, 0),
    ];
    let values = values.map(|(real, imaginary)| ratio(real, 7) + i() * ratio(imaginary, 7));
    let (condition, mut samples) = (context.condition(), Vec::new());
    let budget = &context.budget;
    for round in 0..values.len() * names.len().clamp(1, 4) {
        let value = |slot: usize| values[(round + slot * (1 + round / values.len())) % values.len()].clone();
        let point: Assignment = names.iter().cloned().zip((0..).map(value)).collect();
        if samples.len() < MOST_PIECES && !samples.contains(&point) && satisfies(&condition, &point, budget)? {
            samples.push(point);
        }
    }
    // A narrow context is sampled through its own cells, the widest first.
    if samples.len() < 2
        && let Some(chart) = context.charts(&[])?.first()
    {
        let mut partition = Partition::new(chart, budget, &|tower| Ok(tower.holds(&condition)?.then_some(())))?;
        let widest = partition.pieces.iter().map(|piece| piece.cell.dimension()).max();
        partition.pieces.retain(|piece| Some(piece.cell.dimension()) == widest);
        for guess in partition.guesses(names, |()| true)? {
            if satisfies(&condition, &guess, budget)? {
                samples.push(guess);
            }
        }
    }
    Ok(samples)
}
