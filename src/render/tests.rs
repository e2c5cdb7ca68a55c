//! The wording of answers that no short statement is sure to give.

use super::strips::strip;
use crate::base::Stop;
use crate::branches::CutSet;
use crate::expr::{Condition, Expr, Property, i, int, unwind};
use crate::query::Value;
use crate::regions::{Case, Domain};
use crate::session::{Answer, Content};
use crate::simplify::Command;

fn z() -> Expr {
    Expr::variable("z")
}

#[test]
fn conditions_on_unwinding_numbers_are_explained_as_strips() {
    let explained = |atom: Condition| strip(&atom).unwrap();
    assert_eq!(
        explained(unwind(z()).has(Property::Even)),
        "K(z) even means (4*n - 1)*pi < im(z) <= (4*n + 1)*pi for an integer n"
    );
    assert_eq!(
        explained(unwind(Expr::variable("n")).has(Property::Odd)),
        "K(n) odd means (4*m + 1)*pi < im(n) <= (4*m + 3)*pi for an integer m"
    );
    assert_eq!(explained(unwind(i() * z()).equals(-1)), "K(i*z) = -1 means -3*pi < re(z) <= -pi");
}

#[test]
fn a_case_that_repeats_the_result_is_left_out_and_a_limit_is_named() {
    let cases = vec![
        Case { value: int(0), when: z().above(0), unless: !z().above(0) },
        Case { value: unwind(z()), when: !z().above(0), unless: z().above(0) },
    ];
    let domain = Domain { defined: Condition::TRUE, undefined: Condition::FALSE };
    let value =
        Value { result: unwind(z()), cases, domain, limit: Some(Stop::Steps), unchanged: None, steps: Vec::new() };
    let answer = Answer::from(Content::Value(value, Command::Simplify));
    assert_eq!(
        answer.to_string(),
        "K(z)\n  = 0  if z > 0\n  not worked out in full: the limit on work was reached; \
         raise it with `timeout SECONDS` or --timeout"
    );
    assert!(answer.to_json().ends_with(r#""limit":"the limit on work was reached"}"#));
}

#[test]
fn cuts_that_are_not_exact_say_so() {
    let answer =
        Answer::from(Content::Cuts(CutSet { holds: z().below(0), exact: false, jumps: Vec::new(), limit: None }));
    assert_eq!(
        answer.to_string(),
        "jumps at most where z < 0\n  a part may jump there; whether the whole does was not decided"
    );
    assert!(answer.to_json().starts_with(r#"{"kind":"region","holds":"z < 0","exact":false,"jumps":[],"advice":["#));
}
