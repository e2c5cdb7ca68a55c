//! The runs of one job, as a tree of questions. Pieces that answer alike share a run.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::base::{Budget, Ceiling, Stop};
use crate::expr::{Cut, Expr};
use crate::normal::{Obligation, Oracle, Question, Reply, Run, Signature, Tower};
use crate::real::Facts;

/// Facts may split one cell into this many pieces.
const MOST_CASES: usize = 300;

type ObligationKey = (Expr, Option<Cut>);

/// Gives the possible answers to a question, each with the facts that then hold.
pub type Responder<'a> = dyn Fn(&Question, &Facts) -> Result<Vec<(Reply, Facts)>, Stop> + 'a;
pub type Job<'a, T> = dyn Fn(&mut Tower) -> Run<T> + 'a;

/// The end of a run. A failure may come from a sample that a finer decomposition will not have.
pub struct Leaf<T> {
    pub result: Result<T, Stop>,
    pub obligations: Vec<Rc<Obligation>>,
}

type Reached<T> = (Facts, Rc<Leaf<T>>);

enum TreeNode<T> {
    Unvisited,
    Ask(Question, Vec<(Reply, usize)>),
    Leaf(Rc<Leaf<T>>),
}

pub struct DecisionTree<T> {
    nodes: Vec<TreeNode<T>>,
    obligations: FxHashMap<ObligationKey, Rc<Obligation>>,
}

/// Repeats the answers so far, and then takes the first possible answer to each new question.
struct Recorder<'a> {
    respond: &'a Responder<'a>,
    budget: &'a Budget,
    facts: Facts,
    answers: Vec<(Question, Reply)>,
    known: &'a mut FxHashMap<ObligationKey, Rc<Obligation>>,
    obligations: Vec<Rc<Obligation>>,
}

impl Oracle for Recorder<'_> {
    fn ask(&mut self, question: Question) -> Result<Reply, Stop> {
        self.budget.spend(self.answers.len() as u64 / 64)?;
        if let Some((_, answer)) = self.answers.iter().find(|(asked, _)| *asked == question) {
            return Ok(answer.clone());
        }
        let first = (self.respond)(&question, &self.facts)?.into_iter().next();
        // With no answer the piece is empty. The question is kept, so that the walk ends there too.
        self.answers.push((question, first.as_ref().and_then(|(answer, _)| answer.clone())));
        let (answer, facts) = first.ok_or(Stop::Undecided)?;
        self.facts = facts;
        Ok(answer)
    }

    fn oblige(
        &mut self,
        value: Expr,
        cut: Option<Cut>,
        build: &dyn Fn() -> Result<Obligation, Stop>,
    ) -> Result<(), Stop> {
        let key = (value, cut);
        let obligation = match self.known.get(&key) {
            Some(obligation) => obligation.clone(),
            None => self.known.entry(key).or_insert(Rc::new(build()?)).clone(),
        };
        self.budget.spend(4 + self.obligations.len() as u64 / 128)?;
        if !self.obligations.iter().any(|other| Rc::ptr_eq(other, &obligation)) {
            self.obligations.push(obligation);
        }
        Ok(())
    }
}

impl<T> DecisionTree<T> {
    pub fn new() -> Self {
        Self { nodes: vec![TreeNode::Unvisited], obligations: FxHashMap::default() }
    }

    fn child(&mut self, node: usize, answer: &Reply) -> usize {
        let fresh = self.nodes.len();
        let TreeNode::Ask(_, children) = &mut self.nodes[node] else { unreachable!("only a question has children") };
        if let Some((_, child)) = children.iter().find(|(known, _)| known == answer) {
            return *child;
        }
        children.push((answer.clone(), fresh));
        self.nodes.push(TreeNode::Unvisited);
        fresh
    }

    /// Every leaf that the responder can reach from `facts`.
    pub fn walk(
        &mut self,
        facts: Facts,
        respond: &Responder,
        (signature, budget, job): (&Signature, &Budget, &Job<T>),
    ) -> Result<Vec<Reached<T>>, Stop> {
        let mut leaves = Vec::new();
        let mut pending = vec![(0, facts, Vec::new())];
        while let Some((node, facts, mut answers)) = pending.pop() {
            budget.spend(1)?;
            if leaves.len() > MOST_CASES {
                return Err(Stop::Size(Ceiling::Cases));
            }
            match &self.nodes[node] {
                TreeNode::Leaf(leaf) => leaves.push((facts, leaf.clone())),
                TreeNode::Ask(question, _) => {
                    let question = question.clone();
                    let options = respond(&question, &facts)?;
                    let count = options.len();
                    for (slot, (answer, facts)) in options.into_iter().rev().enumerate() {
                        let mut path = if slot + 1 == count { std::mem::take(&mut answers) } else { answers.clone() };
                        path.push((question.clone(), answer.clone()));
                        pending.push((self.child(node, &answer), facts, path));
                    }
                }
                TreeNode::Unvisited => {
                    let (known, old) = (&mut self.obligations, answers.len());
                    let mut recorder =
                        Recorder { respond, budget, facts: facts.clone(), answers, known, obligations: Vec::new() };
                    let result = Tower::run(signature, &mut recorder, budget, job);
                    if let Err(stop @ (Stop::Steps | Stop::Time | Stop::Interrupted)) = result {
                        return Err(stop);
                    }
                    let Recorder { mut answers, obligations, .. } = recorder;
                    let mut end = node;
                    for (question, answer) in answers.split_off(old) {
                        self.nodes[end] = TreeNode::Ask(question, Vec::new());
                        end = self.child(end, &answer);
                    }
                    self.nodes[end] = TreeNode::Leaf(Rc::new(Leaf { result, obligations }));
                    pending.push((node, facts, answers));
                }
            }
        }
        Ok(leaves)
    }
}
