//! The digits and the exact forms of random constants, many of which lie on cuts.

use super::awkward::SPECIAL_FUNCTIONS;
use super::expressions::pick;
use fastrand::Rng;

use super::expressions::{INDEXED, MULTIVALUED, NOT_ANALYTIC, SINGLE_VALUED, nested, special};
use super::{Trial, ensure, points, term};
use crate::oracle::{Number, Point, Term};

fn constant(random: &mut Rng, depth: u32) -> String {
    let leaf =
        |random: &mut Rng| if random.bool() { special(random) } else { format!("({})", points::constant(random)) };
    nested(random, depth, &format!("{MULTIVALUED} {INDEXED} {SINGLE_VALUED} {NOT_ANALYTIC} floor ceil imr"), &leaf)
}

fn special_constant(random: &mut Rng) -> String {
    let argument = if random.bool() {
        constant(random, 0)
    } else {
        pick(random, "-1/e e -pi/2 2*log(2) -log(2)/2 3/2 -5/2 4 1/3 -2/e^2 2").into()
    };
    pick(random, "@ @ @ re(@) im(@) conj(@) exp(@)")
        .replace('@', pick(random, SPECIAL_FUNCTIONS))
        .replace('@', &argument)
}

fn try_digits(trial: &mut Trial, text: &str) {
    let (input, points) = (Term::read(text), [Point::default()]);
    let answer = trial.ask(&format!("numeric({text}, 30)"));
    if trial.is_refused(&answer, &input, &points) {
        return;
    }
    trial.check_at(&points, |point| {
        let value = input.value(point)?;
        let error = term(&answer["result"]).value(point)?.distance(&value);
        ensure(error <= 2e-29 * value.distance(&Number::new(0)?), "the digits are wrong")
    });
    trial.count(if input.value(&points[0]).is_ok() { "certified" } else { "beyond the oracle" });
}

#[test]
fn digits_agree_with_the_oracle() {
    Trial::run("digits", 400, &["certified"], |trial, random| {
        let depth = random.u32(1..=3);
        try_digits(trial, &constant(random, depth));
    });
}

#[test]
fn special_functions_have_their_digits() {
    Trial::run("digits, special", 100, &["certified"], |trial, random| try_digits(trial, &special_constant(random)));
}

#[test]
fn special_values_equal_their_exact_forms() {
    Trial::run("exact constants, special", 60, &["found"], |trial, random| {
        let text = special_constant(random);
        if trial.check_form(&text, &text, &[Point::default()]).is_some() {
            trial.count("found");
        }
    });
}

#[test]
fn constants_equal_their_exact_forms() {
    Trial::run("exact constants", 100, &["found"], |trial, random| {
        let depth = random.u32(1..=2);
        let text = constant(random, depth);
        if trial.check_form(&text, &text, &[Point::default()]).is_some() {
            trial.count("found");
        }
    });
}
