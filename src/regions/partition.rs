//! Runs a job on every piece of a chart, refining the cells until each run holds across its own.

use std::rc::Rc;

use super::chart::{Chart, Layer};
use super::decision_tree::{DecisionTree, Job};
use crate::base::{Budget, Stop, Truth};
use crate::expr::{Expr, Name, Relation};
use crate::kernel::{Polynomial, RealAlgebraic};
use crate::normal::{Probe, Question, Reply, Tower};
use crate::numeric::Evaluator;
use crate::real::{Cell, Decomposition, Facts, Needs, Stratum, level};

pub struct Piece<T> {
    pub cell: Rc<Cell>,
    pub layer: Layer,
    pub facts: Facts,
    pub result: T,
}

pub struct Partition<T> {
    pub chart: Chart,
    pub decomposition: Decomposition,
    pub pieces: Vec<Piece<T>>,
}

impl<T: Clone> Partition<T> {
    /// The pieces on which the job gives a result.
    pub fn new(chart: &Chart, budget: &Budget, job: &Job<Option<T>>) -> Result<Self, Stop> {
        let mut partition = Self::empty(chart, budget)?;
        partition.run(job)?;
        Ok(partition)
    }

    fn empty(chart: &Chart, budget: &Budget) -> Result<Self, Stop> {
        let mut decomposition = Decomposition::new(chart.windows.clone(), budget)?;
        // The real axis and the unit circle of an exponential are the axes of its exponent.
        if chart.period.as_ref().is_some_and(|period| period.reach.is_some()) {
            let [x, y] = [0, 1].map(Polynomial::variable);
            decomposition.add(&(&y * &(&(&x.pow(2) + &y.pow(2)) - &Polynomial::one())))?;
        }
        Ok(Self { chart: chart.clone(), decomposition, pieces: Vec::new() })
    }

    /// Whether the job gives a result somewhere. Unknown if it does so only on pieces that may be empty.
    pub fn finds(chart: &Chart, budget: &Budget, job: &Job<Option<T>>) -> Result<Truth, Stop> {
        let is_certain = |piece: &Piece<T>| chart.meanings.is_empty() && piece.facts.tests.is_empty();
        let mut partition = Self::empty(chart, budget)?;
        partition.run_until(job, &is_certain)?;
        let pieces = &partition.pieces;
        Ok(if pieces.is_empty() || pieces.iter().any(is_certain) {
            (!pieces.is_empty()).into()
        } else {
            Truth::Unknown
        })
    }

    /// Cuts the cells at the zeros of each polynomial's derivative, so that signs tell more of them apart.
    pub fn sharpen(&mut self, job: &Job<Option<T>>) -> Result<(), Stop> {
        for polynomial in self.decomposition.polynomials.clone() {
            self.decomposition.add(&polynomial.derivative(level(&polynomial)))?;
        }
        self.run(job)
    }

    /// The same pieces with other results.
    pub fn relabel<U>(self, results: Vec<U>) -> Partition<U> {
        let relabel = |(Piece { cell, layer, facts, .. }, result): (Piece<T>, U)| Piece { cell, layer, facts, result };
        Partition {
            chart: self.chart,
            decomposition: self.decomposition,
            pieces: self.pieces.into_iter().zip(results).map(relabel).collect(),
        }
    }

    /// Runs another job, starting from the cells that there are.
    pub fn run(&mut self, job: &Job<Option<T>>) -> Result<(), Stop> {
        self.run_until(job, &|_| false)
    }

    fn run_until(&mut self, job: &Job<Option<T>>, is_enough: &dyn Fn(&Piece<T>) -> bool) -> Result<(), Stop> {
        let budget = self.decomposition.budget.clone();
        let job = |tower: &mut Tower| if tower.holds(&self.chart.condition)? { job(tower) } else { Ok(None) };
        let layers = self.chart.layers();
        let mut trees: Vec<DecisionTree<Option<T>>> = layers.iter().map(|_| DecisionTree::new()).collect();
        let mut needs = Needs::default();
        loop {
            let (mut pieces, mut failure) = (Vec::new(), None);
            for cell in self.decomposition.cells()?.into_iter().map(Rc::new) {
                let evaluator = Evaluator::new(self.chart.point(&cell.sample), &budget);
                let respond = |question: &Question, facts: &Facts| self.respond(question, facts, &cell, &evaluator);
                for ((layer, signature), tree) in layers.iter().zip(&mut trees) {
                    let mut facts = Facts::new(signature, &budget);
                    layer.assume(&mut facts)?;
                    for (facts, leaf) in tree.walk(facts, &respond, (signature, &budget, &job))? {
                        for obligation in &leaf.obligations {
                            needs.check(obligation, &cell, &self.decomposition)?;
                        }
                        match &leaf.result {
                            Ok(Some(result)) => {
                                pieces.push(Piece { cell: cell.clone(), layer: *layer, facts, result: result.clone() })
                            }
                            Ok(None) => {}
                            Err(stop) => failure = Some(*stop),
                        }
                        if pieces.last().is_some_and(is_enough) {
                            self.pieces = pieces;
                            return Ok(());
                        }
                    }
                }
            }
            if needs.polynomials.is_empty() {
                self.pieces = pieces;
                return failure.map_or(Ok(()), Err);
            }
            let wanted: Vec<Polynomial> = std::mem::take(&mut needs.polynomials);
            wanted.iter().try_for_each(|polynomial| self.decomposition.add(polynomial))?;
        }
    }

    fn respond(
        &self,
        question: &Question,
        facts: &Facts,
        cell: &Cell,
        evaluator: &Evaluator,
    ) -> Result<Vec<(Reply, Facts)>, Stop> {
        let (probe, subject) = match question {
            Question::Sample(probe, subject) => {
                return Ok(vec![(Some(probe.read(subject, evaluator)?), facts.clone())]);
            }
            Question::Zero { value, .. } => (Some(Probe::Zero), value.clone()),
            Question::Sign(value) => (Some(Probe::Sign), value.clone()),
            Question::Floor { value, scale, .. } => (Some(Probe::Floor), value / scale),
            Question::Residue(value, _) => (None, value.clone()),
        };
        let is_fixed =
            |name: &Name| self.chart.levels(name).is_some_and(|mut levels| levels.all(|level| cell.is_fixed(level)));
        if let Some(probe) = probe.filter(|_| subject.variables().iter().all(is_fixed)) {
            match probe.read(&subject, evaluator) {
                Err(Stop::Undecided) => {}
                answer => return Ok(vec![(Some(answer?), facts.clone())]),
            }
        }
        self.with_box(facts, cell)?.split(question)
    }

    /// The facts, with the bounds that the cell puts on each coordinate.
    pub fn with_box(&self, facts: &Facts, cell: &Cell) -> Result<Facts, Stop> {
        let mut facts = facts.clone();
        if std::mem::replace(&mut facts.knows_cell, true) {
            return Ok(facts);
        }
        for ((coordinate, stratum), value) in self.chart.coordinates.iter().zip(&cell.strata).zip(&cell.sample) {
            let (ends, relations): ([Option<&RealAlgebraic>; 2], _) = match stratum {
                Stratum::Section { is_fixed, .. } => {
                    ([is_fixed.then_some(value); 2], [Relation::AtLeast, Relation::AtMost])
                }
                Stratum::Sector([low, high]) => ([low.as_ref(), high.as_ref()], [Relation::Greater, Relation::Less]),
            };
            let ends = [ends[0].map(|low| low.bounds(40).0), ends[1].map(|high| high.bounds(40).1)];
            for (end, relation) in ends.into_iter().zip(relations) {
                end.into_iter().try_for_each(|end| facts.assume(&(coordinate - Expr::number(end)), relation))?;
            }
        }
        Ok(facts)
    }

    /// An expression of the chart, in the user's variables.
    pub fn translate(&self, expr: &Expr) -> Expr {
        self.chart.translate(expr)
    }
}
