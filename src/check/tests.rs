//! Each kind of check refutes a false claim, and leaves the true one beside it.

use super::*;
use crate::base::Budget;
use crate::branches::Path;
use crate::expr::*;
use crate::outcome::{End, Expansion, PointFamily, Points, Singularity, Tendency};
use crate::regions::Context;

fn setting() -> (Expr, Name, Context) {
    (Expr::variable("z"), "z".into(), Context::new(Condition::TRUE, &Budget::default()))
}

fn tells_apart(refutes: impl Fn(Expr) -> bool, right: Expr, wrong: Expr) {
    assert!(!refutes(right), "the true claim was refuted");
    assert!(refutes(wrong), "the false claim passed");
}

#[test]
fn a_value_that_is_false_only_on_the_cut_is_refuted() {
    let (z, _, context) = setting();
    let context = context.with_domain(z.differs_from(0));
    let refutes = |value| values(&log(z.recip()), &[(&value, &Condition::TRUE)], &z.differs_from(0), &context);
    tells_apart(refutes, -log(&z) - two_pi_i() * unwind(-log(&z)), -log(&z));
}

#[test]
fn a_region_that_lacks_its_edge_is_refuted() {
    let (z, _, context) = setting();
    assert!(equivalence(&z.above(ratio(5, 11)), &z.at_least(ratio(5, 11)), &context));
    assert!(!equivalence(&z.above(1), &(&z - 1).above(0), &context));
}

#[test]
fn a_false_root_and_a_missing_one_are_refuted() {
    let (z, name, context) = setting();
    let refutes = |roots: &[i64]| {
        let families = roots.iter().map(|root| PointFamily::new(int(*root), Vec::new(), Condition::TRUE)).collect();
        solutions(&[z.pow(2) - 4], std::slice::from_ref(&name), &Points { families, ..Points::default() }, &context)
    };
    assert_eq!([refutes(&[2, -2]), refutes(&[2]), refutes(&[2, -2, 3])], [false, true, true]);
}

#[test]
fn the_wrong_order_of_a_pole_is_refuted() {
    let (z, name, context) = setting();
    let refutes = |order| {
        let pole = PointFamily {
            kind: Some(Singularity::Pole(order)),
            ..PointFamily::new(int(0), Vec::new(), Condition::TRUE)
        };
        points(&(sin(&z) / z.pow(3)), &name, &Points { families: vec![pole], ..Points::default() }, &context)
    };
    assert_eq!([1, 2, 3].map(refutes), [true, false, true]);
}

#[test]
fn false_limits_slopes_and_series_are_refuted() {
    let (z, name, context) = setting();
    tells_apart(|value| limit(&(sin(&z) / &z), &name, Some(&int(0)), None, &value, &context), int(1), int(0));
    tells_apart(|value| derivative(&sin(z.pow(2)), &name, 1, &value, &context), 2 * &z * cos(z.pow(2)), cos(z.pow(2)));
    let expansion = |last| Expansion {
        terms: vec![int(1), last],
        remainder: z.pow(2),
        factor: int(1),
        sides: Vec::new(),
        below: None,
        converges: None,
    };
    tells_apart(|last| series(&exp(&z), &name, Some(&int(0)), &expansion(last), false, &context), z.clone(), 2 * &z);
    assert!(
        jumps_outside(&sqrt(&z), &name, &z.above(0), &context)
            && !jumps_outside(&sqrt(&z), &name, &z.below(0), &context)
    );
}

#[test]
fn false_integrals_residues_and_sums_are_refuted() {
    let (z, name, context) = setting();
    let (half_line, circle) = ([&End::At(int(0)), &End::Infinity], Path::Circle { centre: int(0), radius: int(2) });
    tells_apart(|value| integral(&(1 + z.pow(2)).recip(), &name, half_line, Some(&value), &context), pi() / 2, pi());
    tells_apart(
        |expr| integral(&expr, &name, half_line, None, &context),
        (1 + &z).recip(),
        (sqrt(&z) * (1 + z.pow(2))).recip(),
    );
    tells_apart(|value| sum(&(&z + 1).pow(-2), &name, half_line, &value, &context), pi().pow(2) / 6, ratio(5, 4));
    tells_apart(|value| contour(&(&z - 1).recip(), &name, &circle, &value, &context), two_pi_i(), int(0));
    tells_apart(|value| residue(&(exp(2 * &z) / z.pow(2)), &name, Some(&int(0)), &value, &context), int(2), int(1));
    tells_apart(|value| sum(&int(3).pow(-&z), &name, half_line, &value, &context), ratio(3, 2), ratio(1, 2));
}

#[test]
fn an_antiderivative_that_jumps_is_refuted() {
    let (z, name, context) = setting();
    tells_apart(
        |found| antiderivative(&int(1), &name, &found, &z.has(Property::Real), &context),
        z.clone(),
        atan(tan(&z)),
    );
    tells_apart(
        |found| antiderivative(&sign(&z - 1), &name, &found, &z.has(Property::Real), &context),
        abs(&z - 1),
        &z * sign(&z - 1),
    );
}

#[test]
fn a_missing_branch_and_a_missing_pole_are_refuted() {
    let (z, name, context) = setting();
    let (index, list) = (Name::from("k"), |value, indices| Points {
        families: vec![PointFamily::new(value, indices, Condition::TRUE)],
        ..Points::default()
    });
    let turn = 3 * Expr::variable(index.clone());
    tells_apart(
        |value| branches(&(&z + &turn), std::slice::from_ref(&index), &list(value, vec![index.clone()]), &context),
        &z - &turn,
        &z + 2 * &turn,
    );
    tells_apart(
        |pole| singularities(&name, &list(pole, Vec::new()), &context.with_domain(z.differs_from(1))),
        int(1),
        int(-1),
    );
}

#[test]
fn false_growth_and_the_series_of_another_ring_are_refuted() {
    let (z, name, context) = setting();
    let grows = |expr| growth(&expr, &name, None, Some(&int(1)), Tendency::Plus, &context);
    tells_apart(grows, log(log(&z)), &z / (&z + 1));
    tells_apart(grows, z.pow(ratio(1, 10)) - log(&z).pow(2), -log(&z));
    let outside = context.given(&abs(&z).above(1));
    tells_apart(|terms| laurent(&(1 - &z).recip(), &name, &int(0), &terms, &2.into(), &outside), -z.recip(), 1 + &z);
}

#[test]
fn a_missing_root_that_is_irrational_is_refuted() {
    let (z, name, context) = setting();
    let refutes = |other| {
        let families = [sqrt(int(2)), other].map(|root| PointFamily::new(root, Vec::new(), Condition::TRUE)).into();
        solutions(&[z.pow(2) - 2], std::slice::from_ref(&name), &Points { families, ..Points::default() }, &context)
    };
    tells_apart(refutes, -sqrt(int(2)), sqrt(int(2)));
}

#[test]
fn a_continuation_that_turns_the_wrong_way_is_refuted() {
    let (z, name, context) = setting();
    let circle = Path::Circle { centre: int(0), radius: int(2) };
    let refutes = |formula| continuation(&sqrt(log(&z)), &name, &circle, &formula, &context);
    tells_apart(refutes, sqrt(log(&z) + two_pi_i()), sqrt(log(&z) - two_pi_i()));
}

#[test]
fn an_integral_along_the_wrong_sheet_is_refuted() {
    let (z, name, context) = setting();
    let circle = Path::Circle { centre: int(0), radius: int(1) };
    let refutes = |value| continued_integral(&sqrt(&z), &name, &circle, &value, &context);
    tells_apart(refutes, ratio(-4, 3), -i() * ratio(4, 3));
}
