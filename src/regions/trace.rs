//! The runs of one job, as a tree of questions. Pieces that answer alike share a run.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::facts::Facts;
use crate::budget::{Budget, Stop};
use crate::expr::{Cut, Expr};
use crate::normal::{Answer, Oracle, Outcome, Question, Scope, Tower, Watch};

/// Facts may split one cell into this many pieces.
const MOST_CASES: usize = 300;

type WatchKey = (Expr, Option<Cut>);

/// Gives the possible answers to a question, each with the facts that then hold.
pub type Responder<'a> = dyn Fn(&Question, &Facts) -> Result<Vec<(Answer, Facts)>, Stop> + 'a;
pub type Job<'a, T> = dyn Fn(&mut Tower) -> Outcome<T> + 'a;

/// The end of a run. A failure may come from a sample that a finer decomposition will not have.
pub struct Leaf<T> {
    pub result: Result<T, Stop>,
    pub watches: Vec<Rc<Watch>>,
}

type Ending<T> = (Facts, Rc<Leaf<T>>);

enum Node<T> {
    Unvisited,
    Ask(Question, Vec<(Answer, usize)>),
    Leaf(Rc<Leaf<T>>),
}

pub struct Trace<T> {
    nodes: Vec<Node<T>>,
    watches: FxHashMap<WatchKey, Rc<Watch>>,
}

/// Repeats the answers so far, and then takes the first possible answer to each new question.
struct Recorder<'a> {
    respond: &'a Responder<'a>,
    facts: Facts,
    answers: Vec<(Question, Answer)>,
    known: &'a mut FxHashMap<WatchKey, Rc<Watch>>,
    watches: Vec<Rc<Watch>>,
}

impl Oracle for Recorder<'_> {
    fn ask(&mut self, question: Question) -> Result<Answer, Stop> {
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

    fn watch(&mut self, value: Expr, cut: Option<Cut>, build: &dyn Fn() -> Result<Watch, Stop>) -> Result<(), Stop> {
        let key = (value, cut);
        let watch = match self.known.get(&key) {
            Some(watch) => watch.clone(),
            None => self.known.entry(key).or_insert(Rc::new(build()?)).clone(),
        };
        if !self.watches.iter().any(|other| Rc::ptr_eq(other, &watch)) {
            self.watches.push(watch);
        }
        Ok(())
    }
}

impl<T> Trace<T> {
    pub fn new() -> Self {
        Self { nodes: vec![Node::Unvisited], watches: FxHashMap::default() }
    }

    fn child(&mut self, node: usize, answer: &Answer) -> usize {
        let fresh = self.nodes.len();
        let Node::Ask(_, children) = &mut self.nodes[node] else { unreachable!("only a question has children") };
        if let Some((_, child)) = children.iter().find(|(known, _)| known == answer) {
            return *child;
        }
        children.push((answer.clone(), fresh));
        self.nodes.push(Node::Unvisited);
        fresh
    }

    /// Every leaf that the responder can reach from `facts`.
    pub fn walk(
        &mut self,
        facts: Facts,
        respond: &Responder,
        (scope, budget, job): (&Scope, &Budget, &Job<T>),
    ) -> Result<Vec<Ending<T>>, Stop> {
        let mut leaves = Vec::new();
        let mut pending = vec![(0, facts, Vec::new())];
        while let Some((node, facts, mut answers)) = pending.pop() {
            budget.spend(1)?;
            if leaves.len() > MOST_CASES {
                return Err(Stop::Size("the number of cases"));
            }
            match &self.nodes[node] {
                Node::Leaf(leaf) => leaves.push((facts, leaf.clone())),
                Node::Ask(question, _) => {
                    let question = question.clone();
                    let options = respond(&question, &facts)?;
                    let count = options.len();
                    for (place, (answer, facts)) in options.into_iter().rev().enumerate() {
                        let mut path = if place + 1 == count { std::mem::take(&mut answers) } else { answers.clone() };
                        path.push((question.clone(), answer.clone()));
                        pending.push((self.child(node, &answer), facts, path));
                    }
                }
                Node::Unvisited => {
                    let (known, old) = (&mut self.watches, answers.len());
                    let mut recorder = Recorder { respond, facts: facts.clone(), answers, known, watches: Vec::new() };
                    let result = Tower::run(scope, &mut recorder, budget, job);
                    if let Err(stop @ (Stop::Steps | Stop::Time | Stop::Interrupted)) = result {
                        return Err(stop);
                    }
                    let Recorder { mut answers, watches, .. } = recorder;
                    let mut end = node;
                    for (question, answer) in answers.split_off(old) {
                        self.nodes[end] = Node::Ask(question, Vec::new());
                        end = self.child(end, &answer);
                    }
                    self.nodes[end] = Node::Leaf(Rc::new(Leaf { result, watches }));
                    pending.push((node, facts, answers));
                }
            }
        }
        Ok(leaves)
    }
}
