//! The digits of random constants, many of which lie on cuts.

use fastrand::Rng;

use super::expressions::{MULTIVALUED, NOT_ANALYTIC, SINGLE_VALUED, nested};
use super::{Trial, ensure, points, term};
use crate::oracle::{Number, Point, Term};

#[test]
fn digits_agree_with_the_oracle() {
    Trial::run("constants", 400, &["certified"], |trial, random| {
        let leaf = |random: &mut Rng| format!("({})", points::constant(random));
        let depth = random.u32(1..=3);
        let text =
            nested(random, depth, &format!("{MULTIVALUED} {SINGLE_VALUED} {NOT_ANALYTIC} floor ceil imr"), &leaf);
        let (input, points) = (Term::read(&text), [Point::default()]);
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
    });
}
