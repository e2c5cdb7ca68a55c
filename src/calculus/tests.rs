//! Each operation against values that are known, or against another operation.

use super::differentiate::differentiate;
use super::integrate::antiderivative;
use super::limit::limit;
use super::series::series;
use super::singular::residue;
use crate::calculus::Subject;
use crate::calculus::derivative::derivative;
use crate::expr::{Expr, Function, i, int, pi};
use crate::outcome::{Attempt, PointFamily, Quantity};
use crate::session::testing::*;

fn subject(text: &str, assumption: &str) -> Subject {
    let expr = read_expr(text);
    Subject { domain: expr.domain(), expr, name: "z".into(), context: assuming(assumption) }
}

fn value(quantity: Attempt<Quantity>) -> Expr {
    quantity.unwrap().outcome.value().unwrap()
}

#[test]
fn each_derivative_in_the_table_is_that_of_the_definition() {
    let z = read_expr("z");
    for function in Function::all() {
        if let Some((slope, definition)) =
            function.derivative(&z).and_then(|slope| Some((slope, function.definition(std::slice::from_ref(&z))?)))
            && let Some(expected) = derivative(&definition, &"z".into(), false)
        {
            assert_equal(&assuming("true"), &slope, &expected.to_string());
        }
    }
}

#[test]
fn a_series_has_the_coefficients_that_derivatives_give() {
    for text in ["exp(sin(z))", "log(2 + z)*sqrt(1 + z)", "atan(z + 1)"] {
        let own = subject(text, "true");
        let term = |(order, factorial)| {
            value(differentiate(&own, order)).at(&own.name, &int(0)) * own.variable().pow(i64::from(order)) / factorial
        };
        let taylor = own.expr.at(&own.name, &int(0)) + Expr::sum([(1, 1), (2, 2), (3, 6)].map(term));
        assert_equal(&own.context, &value(series(&own, Some(&int(0)), &4.into())), &taylor.to_string());
    }
}

#[test]
fn a_limit_on_a_cut_takes_the_side_of_its_direction() {
    for (direction, expected) in [("i", "pi*i"), ("-i", "-pi*i"), ("1", "pi*i")] {
        let own = subject("log(z)", "true");
        assert_equal(&own.context, &value(limit(&own, Some(&int(-1)), Some(&read_expr(direction)))), expected);
    }
}

#[test]
fn the_residues_of_a_rational_function_sum_to_zero() {
    let own = subject("(z^4 + 1)/(z^2*(z - i))", "true");
    let residues = [Some(int(0)), Some(i()), None].map(|point| residue(&own, point.as_ref()).unwrap().value().unwrap());
    assert_equal(&own.context, &Expr::sum(residues), "0");
}

#[test]
fn an_antiderivative_grows_by_the_integral_over_a_period() {
    let own = subject("1/(2 + cos(z))", "true");
    let found = value(antiderivative(&own));
    assert_equal(&own.context, &(found.at(&own.name, &(2 * pi())) - found.at(&own.name, &int(0))), "2*pi/sqrt(3)");
}

#[test]
fn a_candidate_on_the_wrong_branch_is_no_solution() {
    let points = subject("sqrt(z + 2) - z", "true").zeros().unwrap();
    assert!(points.is_complete());
    assert_eq!(Vec::from_iter(points.families.iter().filter_map(PointFamily::value)), [&int(2)]);
}
