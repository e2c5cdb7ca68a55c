//! The normal form by itself: on constants, and on functions that ask no question.

use crate::base::Budget;
use crate::normal::lower::{eliminate_roots, factored};
use crate::normal::tower::Tower;
use crate::session::testing::*;

fn is_zero(text: &str) -> bool {
    let expr = read_expr(text);
    Tower::on_constants(&Budget::default(), |tower| tower.value(&expr).and_then(|value| tower.is_zero(&value))).unwrap()
}

#[test]
fn logarithms_of_constants_take_their_principal_values() {
    for zero in ["log(-6) - log(2) - log(3) - pi*i", "log(-i) + pi*i/2", "log((-1 + i)^2) - 2*log(-1 + i) + 2*pi*i"] {
        assert!(is_zero(zero), "{zero}");
    }
    assert!(!is_zero("log((-1 + i)^2) - 2*log(-1 + i)"));
}

#[test]
fn a_relation_that_factoring_cannot_see_is_found_and_a_near_one_is_not() {
    assert!(is_zero("4*atan(1/5) - atan(1/239) - pi/4") && is_zero("log(3 + 2*sqrt(2)) - 2*log(1 + sqrt(2))"));
    assert!(!is_zero("4*atan(1/5) - atan(1/239 + 1/10^40) - pi/4"));
}

#[test]
fn exponentials_and_roots_of_one_thing_share_a_generator() {
    for zero in ["sin(z)^2 + cos(z)^2 - 1", "exp(z/2)*exp(z/3) - exp(5*z/6)", "2^(1/2)*2^(1/3) - 32^(1/6)"] {
        assert!(is_zero(zero), "{zero}");
    }
}

#[test]
fn a_floor_at_its_step_is_exact() {
    assert!(is_zero("K(pi*i)") && is_zero("K(-pi*i) + 1") && is_zero("floor(log(8)/log(2)) - 3"));
}

#[test]
fn calls_are_unknowns_when_a_fraction_is_factored() {
    let factors = factored(&read_expr("(sin(z)^2 - 1)/(z*sin(z) + z)"), &Budget::default());
    assert_eq!(factors, Ok(read_expr("(sin(z) - 1)/z")));
}

#[test]
fn eliminating_a_root_keeps_every_zero() {
    let wider = eliminate_roots(&read_expr("sqrt(z + 2) - z"), &read_expr("z + 2"), &Budget::default()).unwrap();
    assert_equal(&assuming("true"), &wider.pow(2), "(z^2 - z - 2)^2");
}
