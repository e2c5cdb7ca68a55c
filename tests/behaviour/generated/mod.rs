//! Random statements whose answers are checked against the oracle, on and off the cuts.
//!
//! `BRANCHWISE_COUNT` sets how many statements each test makes. `BRANCHWISE_SEED` is the seed of the first, and each
//! later one has the next seed. `docs/testing.md` has the other settings.

mod antiderivatives;
mod awkward;
mod branches;
mod calculus;
mod continuation;
mod contours;
mod cuts;
mod definitions;
mod digits;
mod equations;
mod expressions;
mod forms;
mod growth;
mod identities;
mod improper;
mod integrals;
mod limits;
mod parameters;
mod points;
mod promise;
mod quadrature;
mod regions;
mod singularities;
mod solutions;
mod sums;
mod values;

use std::collections::{BTreeMap, HashSet};
use std::fs::File;
use std::io::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::str::FromStr;
use std::time::{Duration, Instant};

use branchwise::{Script, Session};
use fastrand::Rng;
use serde_json::Value;

use self::parameters::Instance;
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

/// The items of a list in an answer. One that is absent has none.
fn list(field: &Value) -> impl Iterator<Item = &Value> {
    field.as_array().into_iter().flatten()
}

fn setting<T: FromStr>(name: &str) -> Option<T> {
    std::env::var(name).ok().map(|text| text.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
}

#[derive(Default)]
struct Trial {
    session: Session,
    /// The seed, the statement and the answer in hand, until something is found wrong with them.
    in_hand: Option<String>,
    seed: u64,
    /// The last seed at which a point was checked.
    checked_seed: Option<u64>,
    counts: BTreeMap<String, u64>,
    statements: Vec<String>,
    /// The time that the answers took, without the checks.
    answering: Duration,
    wrong: Vec<String>,
}

impl Trial {
    /// Fails if any answer is wrong, or if fewer than half have one of the `decided` outcomes.
    fn run(name: &str, default_count: u64, decided: &[&str], one: fn(&mut Self, &mut Rng)) {
        let first = setting("BRANCHWISE_SEED").unwrap_or(1);
        let count = setting("BRANCHWISE_COUNT").unwrap_or(default_count);
        let (mut trial, start) = (Self::default(), Instant::now());
        if let Some(seconds) = setting("BRANCHWISE_TIMEOUT") {
            trial.session.set_timeout(Duration::from_secs_f64(seconds));
        }
        for seed in first..first + count {
            trial.seed = seed;
            if catch_unwind(AssertUnwindSafe(|| one(&mut trial, &mut Rng::with_seed(seed)))).is_err() {
                let in_hand = trial.in_hand.take().unwrap_or_else(|| format!("seed {seed}"));
                trial.wrong.push(format!("{in_hand}\n  the check panicked"));
            }
        }
        let decided: u64 = decided.iter().map(|outcome| trial.counted(outcome)).sum();
        trial.report(name, decided, start.elapsed());
        assert!(trial.wrong.is_empty(), "{} answers are wrong", trial.wrong.len());
        assert!(2 * decided >= count, "only {decided} of {count} were decided");
        assert!(trial.counted("points checked") >= decided / 2, "too few points were checked");
    }

    /// `scripts/hunt` reads the line of counts and the log.
    fn report(&self, name: &str, decided: u64, elapsed: Duration) {
        self.wrong.iter().for_each(|wrong| println!("WRONG in {name}, {wrong}"));
        println!(
            "{name}: {} statements, {} distinct, {decided} decided, {} checked, {} points checked, {} wrong, \
            {} ms to answer, {} ms to check",
            self.statements.len(),
            self.statements.iter().collect::<HashSet<_>>().len(),
            self.counted("checked"),
            self.counted("points checked"),
            self.wrong.len(),
            self.answering.as_millis(),
            (elapsed - self.answering).as_millis(),
        );
        println!("outcomes: {:?}", self.counts);
        if let Some(path) = std::env::var_os("BRANCHWISE_LOG") {
            let mut log = File::options().create(true).append(true).open(path).unwrap();
            log.write_all((self.statements.join("\n") + "\n").as_bytes()).unwrap();
        }
    }

    fn counted(&self, outcome: &str) -> u64 {
        self.counts.get(outcome).copied().unwrap_or(0)
    }

    fn count(&mut self, outcome: &str) {
        *self.counts.entry(outcome.into()).or_default() += 1;
    }

    fn ask(&mut self, statement: &str) -> Value {
        let trace = |text: &str| std::env::var_os("BRANCHWISE_TRACE").inspect(|_| eprintln!("{text}"));
        let question = format!("seed {}: {statement}", self.seed);
        trace(&question);
        self.statements.push(statement.into());
        let start = Instant::now();
        let answer = self.session.run(Script::from_text("generated", statement)).last().unwrap();
        let json = answer.map_or_else(|error| error.to_json(), |answer| answer.to_json());
        self.answering += start.elapsed();
        trace(&json);
        self.in_hand = Some(format!("{question}\n  {json}"));
        let answer: Value = serde_json::from_str(&json).unwrap();
        for (words, complaint) in
            [(crate::WITHDRAWAL, "the answer was withdrawn"), ("internal error", "the engine failed")]
        {
            if json.contains(words) {
                self.record("any point", ensure(false, complaint));
            }
        }
        if answer.get("limit").is_some() {
            self.count("coarsened by a limit");
        }
        answer
    }

    fn record(&mut self, place: &str, check: Check) {
        match check {
            Ok(()) => {
                self.count("points checked");
                if self.checked_seed.replace(self.seed) != Some(self.seed) {
                    self.count("checked");
                }
            }
            Err(Objection::Unreliable) => self.count("points skipped"),
            Err(Objection::Wrong(complaint)) => {
                self.wrong.extend(self.in_hand.take().map(|in_hand| format!("{in_hand}\n  at {place}: {complaint}")));
            }
        }
    }

    fn check_at(&mut self, points: &[Point], check: impl Fn(&Point) -> Check) {
        points.iter().for_each(|point| self.record(&point.label, check(point)));
    }

    fn check_instance(&mut self, instance: &Instance, points: &[Point], check: impl Fn(&Point) -> Check) {
        points.iter().for_each(|point| self.record(&format!("{}, {}", point.label, instance.label), check(point)));
    }

    /// The answer to a command of analysis, unless it is an error.
    fn ask_about(&mut self, statement: &str, input: &Term) -> Option<Value> {
        let answer = self.ask(statement);
        (!self.is_refused(&answer, input, &[])).then_some(answer)
    }

    /// Whether the answer is an error. One may name a limit, or say truly that the input is nowhere defined.
    fn is_refused(&mut self, answer: &Value, input: &Term, points: &[Point]) -> bool {
        let Some(message) = answer["message"].as_str() else { return false };
        if [
            "limit",
            "could not be told",
            "cannot tell",
            "contradict",
            "not known to be",
            "no branch has",
            "runs through",
        ]
        .iter()
        .any(|words| message.contains(words))
        {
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
