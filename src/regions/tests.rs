//! The questions of a context, and what the table of functions says of cuts and ranges.

use std::collections::BTreeSet;

use crate::base::Truth;
use crate::expr::{Axis, Function, Side, i, int, pi, ratio};
use crate::numeric::fast::Program;
use crate::outcome::Gap;
use crate::regions::context::{Context, join_branches};
use crate::session::testing::*;

#[test]
fn a_condition_that_holds_in_places_is_unknown() {
    let decide = |text| assuming("x > 0").decide(&read_condition(text)).unwrap();
    assert_eq!(["x > -1", "x < 0", "x > 1"].map(decide), [Truth::True, Truth::False, Truth::Unknown]);
}

#[test]
fn nearness_does_not_stop_at_a_close_neighbour() {
    let near = |text| assuming("true").decide_near(&read_expr("abs(z)"), &read_condition(text)).unwrap();
    assert_eq!(["z != 1/10^9", "re(z) > 1/10^9", "re(z) > 0"].map(near), [Truth::True, Truth::False, Truth::Unknown]);
}

#[test]
fn a_job_is_replayed_for_each_answer_and_equal_results_are_joined() {
    let (context, a) = (assuming("a real"), read_expr("a"));
    let is_negative = |context: &Context| Ok(!context.ask_zero(&a)? && context.ask(&a.below(0))?);
    let branches = context.split(a.variables(), &is_negative).unwrap();
    assert_eq!(branches.len(), 3);
    let joined = join_branches(&context, branches).unwrap();
    assert!(joined.contains(&(a.below(0), Ok(true))) && joined.contains(&(read_condition("a >= 0"), Ok(false))));
    assert!(matches!(&context.split(BTreeSet::new(), &is_negative).unwrap()[..], [(_, Err(Gap::Undecided(_)))]));
}

#[test]
fn each_range_is_where_the_inverse_undoes_its_function() {
    let w = read_expr("w");
    for (inverse, direct) in Function::all().filter_map(|function| Some((function, function.inverse()?))) {
        let range = inverse.range(&w).unwrap();
        for point in (-4..=4)
            .flat_map(|x| (-4..=4).map(move |y| (x, y)))
            .flat_map(|(x, y)| [(x * pi() + y * pi() * i()) / 2, x * pi() / 2 + y * i(), x + y * pi() * i() / 2])
        {
            let is_undone = Program::constant(&(inverse.of(direct.of(&point)) - &point)).norm() < 1e-6;
            assert_eq!(
                assuming("true").decide(&range.at(&"w".into(), &point)),
                Ok(is_undone.into()),
                "{} at {point}",
                inverse.name()
            );
        }
    }
}

#[test]
fn each_cut_is_where_the_function_jumps_and_adheres_as_the_table_says() {
    for (function, cut) in Function::all().filter_map(|function| Some((function, function.cut()?))) {
        for (slot, side) in cut.adherence.iter().enumerate() {
            let along = cut.ends.get(slot).map_or_else(
                || ratio(2 * i64::from(cut.ends[slot - 1]) + 1, 2),
                |end| ratio(2 * i64::from(*end) - 1, 2),
            );
            let (point, sides) = match cut.axis {
                Axis::Real => (along, [(Side::Above, i()), (Side::Below, -i())]),
                Axis::Imaginary => (along * i(), [(Side::Right, int(1)), (Side::Left, int(-1))]),
            };
            for (from, step) in sides {
                let gap = Program::constant(&(function.of(&point + step / 1_000_000) - function.of(&point))).norm();
                assert_eq!(gap < 1e-4, side.is_none_or(|side| side == from), "{} at {point}", function.name());
            }
        }
    }
}
