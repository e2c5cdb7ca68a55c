//! The search for a shortest form.

use crate::session::testing::*;
use crate::simplify::command::Command;
use crate::simplify::rules::Target;
use crate::simplify::{Simplifier, shortest};

#[test]
fn the_shortest_form_uses_what_is_assumed_and_no_more() {
    let shorten = |text, assumption| shortest(&read_expr(text), &assuming(assumption)).unwrap().to_string();
    assert_eq!(
        ["x < 0", "x real", "true"].map(|assumption| shorten("sqrt(x^2)", assumption)),
        ["-x", "abs(x)", "x*csgn(x)"]
    );
}

#[test]
fn a_rule_that_would_lose_a_point_is_not_used() {
    let (input, context) = (read_expr("acot(z)"), assuming("z != i and z != -i"));
    let mut simplifier = Simplifier::new(&input, &context);
    assert_eq!(simplifier.obey(&Command::Rewrite(Target::Log), &input).unwrap().expr, input);
    assert_eq!(simplifier.obstacle, Some(read_condition("z != 0")));
}
