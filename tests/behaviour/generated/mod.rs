//! Random statements whose answers are checked against the oracle, on and off the cuts.
//!
//! `BRANCHWISE_COUNT` sets how many statements each test makes. `BRANCHWISE_SEED` is the seed of the first, and each
//! later one has the next seed. `BRANCHWISE_TRACE` prints every statement and answer.

mod calculus;
mod contours;
mod cuts;
mod digits;
mod expressions;
mod forms;
mod identities;
mod integrals;
mod points;
mod promise;
mod quadrature;
mod solutions;
mod values;

use std::collections::BTreeMap;

use branchwise::{Script, Session};
use fastrand::Rng;
use serde_json::Value;

use crate::oracle::{Failure, Point, Term};

/// Why a check at one point did not pass.
enum Objection {
    /// The oracle cannot judge this point.
    Unreliable,
    Wrong(String),
}

type Check = Result<(), Objection>;

impl From<Failure> for Objection {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Unreliable => Self::Unreliable,
            Failure::Undefined => Self::Wrong("the answer is undefined".into()),
        }
    }
}

fn ensure(holds: bool, complaint: &str) -> Check {
    if holds { Ok(()) } else { Err(Objection::Wrong(complaint.into())) }
}

/// A string of mathematics in an answer.
fn term(field: &Value) -> Term {
    Term::read(field.as_str().unwrap_or_else(|| panic!("{field} is not a string")))
}

fn setting(name: &str) -> Option<u64> {
    std::env::var(name).ok().map(|text| text.parse().unwrap_or_else(|_| panic!("{name} must be a whole number")))
}

#[derive(Default)]
struct Trial {
    session: Session,
    /// The seed, the statement and the answer in hand, until something is found wrong with them.
    in_hand: Option<String>,
    seed: u64,
    counts: BTreeMap<String, u64>,
    wrong: Vec<String>,
}

impl Trial {
    /// Fails if any answer is wrong, or if fewer than half have one of the `decided` outcomes.
    fn run(name: &str, default_count: u64, decided: &[&str], one: fn(&mut Self, &mut Rng)) {
        let (first, count) =
            (setting("BRANCHWISE_SEED").unwrap_or(1), setting("BRANCHWISE_COUNT").unwrap_or(default_count));
        let mut trial = Self::default();
        // A long run can trade coarser answers to the hardest cases for speed.
        setting("BRANCHWISE_TIMEOUT").into_iter().for_each(|seconds| drop(trial.ask(&format!("timeout {seconds}"))));
        for seed in first..first + count {
            trial.seed = seed;
            one(&mut trial, &mut Rng::with_seed(seed));
        }
        println!("{count} {name} from seed {first}: {} wrong, {:?}", trial.wrong.len(), trial.counts);
        assert!(trial.wrong.is_empty(), "wrong answers:\n{}", trial.wrong.join("\n"));
        let decided: u64 = decided.iter().filter_map(|&outcome| trial.counts.get(outcome)).sum();
        assert!(2 * decided >= count, "only {decided} of {count} were decided");
        assert!(
            trial.counts.get("points checked").is_some_and(|&points| points >= decided),
            "too few points were checked"
        );
    }

    fn count(&mut self, outcome: &str) {
        *self.counts.entry(outcome.into()).or_default() += 1;
    }

    fn ask(&mut self, statement: &str) -> Value {
        let trace = |text: &str| std::env::var_os("BRANCHWISE_TRACE").inspect(|_| eprintln!("{text}"));
        let question = format!("seed {}: {statement}", self.seed);
        trace(&question);
        let answer = self.session.run(Script::from_text("generated", statement)).next().unwrap();
        let json = answer.map_or_else(|error| error.to_json(), |answer| answer.to_json());
        trace(&json);
        self.in_hand = Some(format!("{question}\n  {json}"));
        let answer: Value = serde_json::from_str(&json).unwrap();
        if answer.get("limit").is_some() {
            self.count("coarsened by a limit");
        }
        answer
    }

    fn record(&mut self, place: &str, check: Check) {
        match check {
            Ok(()) => self.count("points checked"),
            Err(Objection::Unreliable) => self.count("points skipped"),
            Err(Objection::Wrong(complaint)) => {
                self.wrong.extend(self.in_hand.take().map(|in_hand| format!("{in_hand}\n  at {place}: {complaint}")));
            }
        }
    }

    fn check_at(&mut self, points: &[Point], check: impl Fn(&Point) -> Check) {
        points.iter().for_each(|point| self.record(&point.label, check(point)));
    }

    /// Whether the answer is an error. One may name a limit, or say truly that the input is nowhere defined.
    fn is_refused(&mut self, answer: &Value, input: &Term, points: &[Point]) -> bool {
        let Some(message) = answer["message"].as_str() else { return false };
        if ["limit", "could not be told", "cannot tell"].iter().any(|words| message.contains(words)) {
            self.count("given up");
        } else if message.contains("undefined") || message == "division by zero" {
            self.count("nowhere defined");
            self.check_at(points, |point| ensure(promise::value_of(input, point)?.is_none(), "the input is defined"));
        } else {
            self.record("any point", ensure(false, "this error was not expected"));
        }
        true
    }
}
