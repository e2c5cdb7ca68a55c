//! Other branches: sets of values, ranges of angles, and moved cuts.

use fastrand::Rng;

use super::awkward::shaped;
use super::cuts::jumps;
use super::expressions::{pick, rational};
use super::promise::value_of;
use super::solutions::members;
use super::{Objection, Trial, ensure, list, points, term};
use crate::oracle::{Failure, Number, Point, Term};

/// Values with indices up to the first are looked for among those with indices up to the second.
const NEAR: i32 = 1;
const FAR: i32 = 7;

/// An expression in principal functions, and the same with the indices `j` and `k`.
pub fn multivalued(random: &mut Rng) -> [String; 2] {
    let shape =
        pick(random, "A(U) A(U) V*A(U) A(U)+B(V) A(U)-B(U) A(U)*B(V) A(B(U)) exp(A(U)) A(U)^2 2*A(U) A(U^2) A(exp(U))");
    let [first, second] = [(); 2].map(|()| pick(random, "log log log sqrt sqrt sqrt asin acos atan asinh acosh atanh"));
    let shape = shaped(random, shape);
    let indexed = |name: &str, index: &str| format!("{name}[{index}]");
    [
        shape.replace('A', first).replace('B', second),
        shape.replace('A', &indexed(first, "j")).replace('B', &indexed(second, "k")),
    ]
}

/// It is unreliable unless each choice of indices gives a value.
fn all_values(indexed: &str, point: &Point, reach: i32) -> Result<Vec<Number>, Failure> {
    let (formula, second) = (Term::read(indexed), if indexed.contains("[k]") { reach } else { 0 });
    let value =
        |(j, k)| formula.value(&point.clone().with_number("j", Number::new(j)?).with_number("k", Number::new(k)?));
    let values = (-reach..=reach).flat_map(|j| (-second..=second).map(move |k| (j, k))).map(value);
    values.collect::<Result<_, _>>().map_err(|_| Failure::Unreliable)
}

fn lies_in(some: &[Number], all: &[Number]) -> bool {
    some.iter().all(|value| all.iter().any(|other| other.distance(value) < 1e-30))
}

fn few_points(random: &mut Rng) -> Vec<Point> {
    let mut points = points::meeting(random, "abs(z) < 4");
    random.shuffle(&mut points);
    points.truncate(3);
    points
}

#[test]
fn the_values_are_those_of_all_branches() {
    Trial::run("values", 30, &["decided"], |trial, random| {
        let ([text, indexed], points) = (multivalued(random), few_points(random));
        for instance in trial.instances(random, &format!("values({text})"), "true") {
            let listed = |point: &Point, reach| {
                let families = list(&instance.answer["points"]).map(|family| members(family, point, reach));
                families.collect::<Result<Vec<_>, _>>().map(|families| families.concat())
            };
            trial.check_at(&points, |point| {
                let all = all_values(&indexed, point, FAR)?;
                ensure(lies_in(&listed(point, NEAR)?, &all), "a value is false")?;
                let has_all = lies_in(&all_values(&indexed, point, NEAR)?, &listed(point, FAR)?);
                ensure(has_all || instance.answer["complete"] == false, "a value is missing")
            });
        }
    });
}

#[test]
fn sets_of_values_are_compared_truly() {
    Trial::run("sets of values", 20, &["decided"], |trial, random| {
        let pairs = "log[j](U*V):log[j](U)+log[k](V) log[j](U^2):2*log[j](U) sqrt[j](U*V):sqrt[j](U)*sqrt[k](V) \
            sqrt[j](U^2):U log[j](1/U):-log[j](U) log[j](exp(U)):U asin[j](U):pi/2-acos[j](U) asin[j](-U):-asin[j](U) \
            2*atan[j](U):atan[j](2*U/(1-U^2)) 2*atanh[j](U):log[j]((1+U)/(1-U)) acosh[j](U):i*acos[j](U) \
            log[j](sqrt[k](U)):log[j](U)/2 asinh[j](U):log[j](U+sqrt[k](U^2+1)) log[j](U):log[j](-U) \
            sqrt[j](U)+sqrt[k](U):2*sqrt[j](U) acos[j](U):-acos[j](U) asin[j](U):-asin[j](U)";
        let (pair, points) = (shaped(random, pairs), few_points(random));
        let (left, right) = pair.split_once(':').unwrap();
        let call = format!("values({left}) == values({right})").replace("[j]", "").replace("[k]", "");
        for instance in trial.instances(random, &call, "true") {
            for (inner, outer, field, witness) in
                [(left, right, "left_in_right", "left_only"), (right, left, "right_in_left", "right_only")]
            {
                if instance.answer[field] == true {
                    trial.check_at(&points, |point| {
                        ensure(lies_in(&all_values(inner, point, NEAR)?, &all_values(outer, point, FAR)?), field)
                    });
                } else if let Some(witness) = instance.answer.get(witness) {
                    let point = Point::default().with("z", witness["at"]["z"].as_str().unwrap_or("3")).unwrap();
                    trial.check_at(&[point], |point| {
                        let value = [term(&witness["value"]).value(point)?];
                        let [is_inner, is_outer] =
                            [inner, outer].map(|side| all_values(side, point, FAR).map(|all| lies_in(&value, &all)));
                        ensure(is_inner? && !is_outer?, "the witness is false")
                    });
                }
            }
        }
    });
}

#[test]
fn a_branch_takes_its_angles_from_the_range() {
    Trial::run("branches", 30, &["found"], |trial, random| {
        let start = pick(random, "0 0 -pi/2 pi/2 pi -pi -2*pi pi/4 1");
        let (range, turns) = match random.bool() {
            true => (format!("{start} <= arg < {start} + 2*pi"), format!("ceil(({start} - arg(@))/(2*pi))")),
            false => (format!("{start} < arg <= {start} + 2*pi"), format!("floor(({start} - arg(@))/(2*pi) + 1)")),
        };
        let mut part = || {
            let forms = "log(@):(log(@)+2*pi*i*N) arg(@):(arg(@)+2*pi*N) sqrt(@):(sqrt(@)*(-1)^N) \
                @^(1/3):(@^(1/3)*exp(2*pi*i*N/3)) @^i:(@^i*exp(-2*pi*N))";
            pick(random, forms).replace('N', &turns).replace('@', &rational(random, "z"))
        };
        let (first, second) = (part(), part());
        let (first, second) = (first.split_once(':').unwrap(), second.split_once(':').unwrap());
        let shape = pick(random, "A A A+B A*B z*A exp(A)");
        let [text, turned] =
            [(first.0, second.0), (first.1, second.1)].map(|(a, b)| shape.replace('A', a).replace('B', b));
        // The angle of zero is left open.
        let points = points::meeting(
            random,
            &format!("{} != 0 and {} != 0", first.0.replace("arg", "log"), second.0.replace("arg", "log")),
        );
        if trial.check_form(&format!("branch({text}, {range})"), &turned, &points).is_some() {
            trial.count("found");
        }
    });
}

#[test]
fn a_recut_function_is_a_branch_that_jumps_only_where_it_may() {
    Trial::run("moved cuts", 10, &["decided"], |trial, random| {
        let families = [
            (
                "log[j](z) sqrt[j](z) z*sqrt[j](-z) log[j](1/z) sqrt[j](z)*log[k](z) log[j](z^2)",
                ["z >= 0", "i*z >= 0", "i*z <= 0", "(1 + i)*z >= 0"],
            ),
            (
                "sqrt[j](z^2-1) sqrt[j](1-z^2) log[j]((z+1)/(z-1)) sqrt[j](z+1)*sqrt[k](z-1) log[j](z-1)-log[k](z+1) atanh[j](z) \
                asin[j](z) acosh[j](z)",
                ["z <= 1", "z >= -1", "-1 <= z <= 1", "z <= -1 or z >= 1"],
            ),
            (
                "sqrt[j](z^2+1) atan[j](z) asinh[j](z)",
                ["-1 <= i*z <= 1", "i*z <= 1", "i*z >= -1", "abs(z) = 1 and re(z) >= 0"],
            ),
        ];
        let (functions, cuts) = random.choice(families).unwrap();
        let (indexed, cut, points) =
            (pick(random, functions), random.choice(cuts).unwrap(), points::meeting(random, "abs(z) < 4"));
        let text = indexed.replace("[j]", "").replace("[k]", "");
        for instance in trial.instances(random, &format!("recut({text}, z, {cut})"), "true") {
            trial.check_at(&points[..16], |point| {
                let (found, all) = (instance.formula(point)?, all_values(indexed, point, 3)?);
                if Term::read(cut).truth(point)? {
                    return Err(Objection::Unreliable);
                }
                let value = value_of(&found, point)?;
                ensure(value.is_some_and(|value| lies_in(&[value], &all)), "it is no branch")?;
                ensure(!jumps(&found, point)?, "it jumps")
            });
        }
    });
}
