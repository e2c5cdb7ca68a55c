//! Other forms of a random expression: they are equal to it, the shortest is stable, and their steps are true.

use fastrand::Rng;
use serde_json::Value;

use super::expressions::{
    BASES, EXPONENTS, INDEXED, MULTIVALUED, NOT_ANALYTIC, SINGLE_VALUED, assumption, operand, pick,
};
use super::promise::value_of;
use super::{Trial, ensure, identities, points, term};
use crate::oracle::{Point, Term};

const VARIANTS: &str = "corless.acot corless.acoth maple.acot maple.acoth derive.atan";

/// `U` and `V` stand for operands, `N` for a rational number, `B` for a base, and `F` and `G` for functions.
const SPLITTABLE: &str = "log(U*V) log(U/V) log(U^N) log(U^N*V) log(exp(U)) log(-U) sqrt(U*V) sqrt(U/V) sqrt(U^2) \
    (U*V)^N (U^N)^(1/3) exp(U)^N U^(V+1) (U+V)^3 G(U+V) G(2*U) G(F(U)) F(G(U)) F(-U) abs(U*V) arg(U*V) conj(F(U)) \
    atan((U+V)/(1-U*V)) atanh((U+V)/(1+U*V)) log[1](U*V) (B*U)^N/B log(B^N*U) (B^U)^N sqrt(B*U^2) B^N*(B*U)^N";
const JOINABLE: &str = "log(U)+log(V) log(U)-log(V) N*log(U) 2*log(U)-3*log(V) log[1](U)+log[-2](V) sqrt(U)*sqrt(V) \
    sqrt(U)/sqrt(V) U^N*V^N exp(U)*exp(V) atan(U)+atan(V) atan(U)-atan(V) 2*atan(U) atanh(U)+atanh(V) sin(U)*cos(V) \
    cos(U)^2-sin(U)^2 1/U+1/V arg(U)+arg(V) abs(U)*abs(V) B*B^N*U^N B^N*U^N/B B^U*B^V B^U*2^U \
    B*log(B)+log(U) (-B)^N*B^N*U^N";
const FACTORABLE: &str = "U^2-V^2 U^3+1 1/U-1/V F(U)^2-1 G(U)*V+G(U) U*sqrt(V)+sqrt(V) (U^2-1)/(U-1) exp(2*U)-1";
/// Each form of `rewrite`, with what it can change.
const REWRITABLE: [(&str, &str); 6] = [
    ("log", "F(U) F(U) F(U) F(U)*G(V) arg(U) atan2(im(U),re(V)) asin[1](U) acosh[-1](U) root[1](U,3) surd(re(U),3)"),
    ("exp", "G(U) G(U) G(U)*G(V) G(F(U)) U^V 2^U"),
    ("sin", "G(U) G(U) exp(i*U) tanh(U)*cot(V)"),
    ("atan", "F(U) F(U) F(U) asin(U) acosh(U) arg(U) atan2(im(U),re(V))"),
    ("K", "ppe(U,V) csgn(U) imr(U) floor(U) ceil(U) mod(U,2) log(exp(U))"),
    ("parts", "F(U) G(U) G(U) U^N U^V U*V 1/U F(U)+F(-U)"),
];

fn filled(random: &mut Rng, shapes: &str) -> String {
    let operand = |random: &mut Rng, variable: &str| match random.bool() {
        true => variable.into(),
        false => operand(random, variable),
    };
    let second = pick(random, "z z w");
    pick(random, shapes)
        .replace('N', pick(random, EXPONENTS))
        .replace('B', pick(random, BASES))
        .replace('F', pick(random, &format!("{MULTIVALUED} {VARIANTS} {INDEXED}")))
        .replace('G', pick(random, &format!("{SINGLE_VALUED} {SINGLE_VALUED} {NOT_ANALYTIC}")))
        .replace('U', &operand(random, "z"))
        .replace('V', &operand(random, second))
}

fn mess(random: &mut Rng) -> String {
    let (_, rewritable) = random.choice(REWRITABLE).unwrap();
    filled(random, &format!("{SPLITTABLE} {JOINABLE} {FACTORABLE} {rewritable}"))
}

/// A call of a command, and its argument, which is mostly one that it can change.
fn command(random: &mut Rng) -> (String, String) {
    let (call, shapes) = match random.u8(..8) {
        0 | 1 => ("expand(@)".into(), SPLITTABLE),
        2 | 3 => ("combine(@)".into(), JOINABLE),
        4 => ("factor(@)".into(), FACTORABLE),
        _ => random.choice(REWRITABLE).map(|(form, shapes)| (format!("rewrite(@, {form})"), shapes)).unwrap(),
    };
    let text = if random.u8(..10) == 0 { mess(random) } else { filled(random, shapes) };
    (call.replace('@', &text), text)
}

/// The answer, unless it is an error or a limit made it coarser.
fn simplified(trial: &mut Trial, text: &str, assumption: &str, points: &[Point]) -> Option<Value> {
    let answer = trial.ask(&format!("{text} where {assumption}"));
    (!trial.is_refused(&answer, &Term::read(text), points) && answer.get("limit").is_none()).then_some(answer)
}

#[test]
fn commands_give_an_equal_expression_that_is_defined_wherever_the_input_is() {
    Trial::run("commands", 150, &["changed"], |trial, random| {
        let ((call, text), assumption) = (command(random), assumption(random));
        let points = points::meeting(random, assumption);
        if let Some(answer) = trial.check_form(&format!("{call} where {assumption}"), &text, &points) {
            trial.count(if answer["unchanged"].is_null() { "changed" } else { "unchanged" });
        }
    });
}

#[test]
fn what_the_rules_can_change_equals_its_shortest_form() {
    Trial::run("shortest forms", 60, &["found"], |trial, random| {
        let (text, assumption) = (mess(random), assumption(random));
        let points = points::meeting(random, assumption);
        if trial.check_form(&format!("simplify({text}) where {assumption}"), &text, &points).is_some() {
            trial.count("found");
        }
    });
}

#[test]
fn simplifying_twice_changes_nothing_more() {
    Trial::run("results", 80, &["compared"], |trial, random| {
        let (text, assumption) = (mess(random), assumption(random));
        let points = points::meeting(random, assumption);
        let Some(first) = simplified(trial, &text, assumption, &points) else { return };
        let once = first["result"].as_str().unwrap();
        let Some(second) = simplified(trial, once, assumption, &points) else { return };
        trial.count("compared");
        trial.record("the second time", ensure(second["result"] == once, &format!("{text} changes again")));
    });
}

#[test]
fn the_order_of_terms_and_factors_does_not_change_the_result() {
    Trial::run("reorderings", 40, &["compared"], |trial, random| {
        let shapes = "U V log(U) log(U) log(U*V) sqrt(U) sqrt(U) exp(U) 1/U N G(U) F(U)";
        let mut operands = [(); 3].map(|()| format!("({})", filled(random, shapes)));
        let (operator, assumption) = (pick(random, "+ *"), assumption(random));
        let points = points::meeting(random, assumption);
        let Some(first) = simplified(trial, &operands.join(operator), assumption, &points) else { return };
        operands.swap(random.usize(..2), 2);
        let Some(second) = simplified(trial, &operands.join(operator), assumption, &points) else { return };
        trial.count("compared");
        let complaint = format!("the other order gives {}", first["result"]);
        trial.record("the second order", ensure(first["result"] == second["result"], &complaint));
    });
}

#[test]
fn every_step_of_an_explanation_is_true() {
    Trial::run("explanations", 60, &["with steps"], |trial, random| {
        let (statement, text) = match random.u8(..4) {
            0 => {
                let [left, right] = identities::sides(random);
                (format!("{left} == {right}"), format!("({left}) - ({right})"))
            }
            1 => {
                let text = mess(random);
                (text.clone(), text)
            }
            _ => command(random),
        };
        let assumption = assumption(random);
        let (input, points) = (Term::read(&text), points::meeting(random, assumption));
        let answer = trial.ask(&format!("explain {statement} where {assumption}"));
        if trial.is_refused(&answer, &input, &points) {
            return;
        }
        let steps = answer["steps"].as_array().unwrap();
        trial.count(if steps.is_empty() { "without steps" } else { "with steps" });
        for (number, step) in (1..).zip(steps).filter(|(_, step)| step["formula"].is_string()) {
            let [left, right, when] = ["left", "right", "when"].map(|field| term(&step[field]));
            trial.check_at(&points, |point| {
                if value_of(&input, point)?.is_none() || !when.truth(point)? {
                    return Ok(());
                }
                ensure(left.value(point)?.minus(&right.value(point)?)?.is_zero(), &format!("step {number} is false"))
            });
        }
    });
}
