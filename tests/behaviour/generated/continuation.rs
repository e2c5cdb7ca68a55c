//! Analytic continuation against small steps along the path.

use rug::Complex;

use super::branches::multivalued;
use super::expressions::pick;
use super::{Check, Objection, Trial, ensure};
use crate::oracle::{Failure, Number, Point, Term};

const PATH_STEPS: u32 = 160;

/// The value that follows on from the last, with each multivalued part on the branch that is nearest to its last value.
fn follow(formula: &Term, point: &Point, parts: &mut Vec<(i32, Number)>, next: &mut usize) -> Result<Number, Failure> {
    let Term::Call(name, operands) = formula else { return formula.value(point) };
    let Some((_, [argument])) = operands.split_first().filter(|_| name.ends_with('[')) else {
        let values = operands.iter().map(|operand| Term::Number(follow(operand, point, parts, next)));
        return Term::Call(name.clone(), values.collect()).value(point);
    };
    let argument = Term::Number(follow(argument, point, parts, next));
    let on_branch =
        |index| Term::Call(name.clone(), vec![Term::Number(Number::new(index)), argument.clone()]).value(point);
    if *next == parts.len() {
        parts.push((0, on_branch(0)?));
    }
    let (index, last) = &parts[*next];
    let others: &[i32] = match name.as_str() {
        "sqrt[" => &[0, 1],
        "acosh[" => &[0, 1, -1, 2, -2, 3, -3],
        _ => &[0, 1, -1],
    };
    let mut choices =
        others.iter().map(|step| Ok((index + step, on_branch(index + step)?))).collect::<Result<Vec<_>, _>>()?;
    choices.sort_by(|a, b| a.1.distance(last).total_cmp(&b.1.distance(last)));
    if choices[1].1.distance(last) < 6.0 * choices[0].1.distance(last) {
        return Err(Failure::Unreliable);
    }
    parts[*next] = choices[0].clone();
    *next += 1;
    Ok(choices.swap_remove(0).1)
}

/// Each leg is a formula in `t`, which runs from 0 to 1.
fn check_continuation(found: &Term, indexed: &Term, legs: &[String]) -> Check {
    let (mut parts, mut last) = (Vec::new(), None);
    for leg in legs.iter().map(|leg| Term::read(leg)) {
        let steps = PATH_STEPS / legs.len() as u32;
        for step in 0..=steps {
            let share = Number::new(Complex::with_val(256, step) / steps)?;
            let point = Point::default().with_number("z", leg.value(&Point::default().with_number("t", share))?);
            last = Some((follow(indexed, &point, &mut parts, &mut 0).map_err(|_| Objection::Unreliable)?, point));
        }
    }
    let (value, end) = &last.unwrap();
    ensure(found.value(end)?.minus(value)?.is_zero(), &format!("the value at the end is {:.8}", value.0))
}

#[test]
fn a_continuation_ends_where_small_steps_do() {
    Trial::run("continuations", 15, &["decided"], |trial, random| {
        let [text, indexed] = multivalued(random);
        let (path, legs) = if random.bool() {
            let (centre, radius) = (pick(random, "0 0 1 -1 i"), pick(random, "1/2 3/2 3"));
            let (from, to) = (pick(random, "0 0 pi pi/2 1"), pick(random, "2*pi -2*pi 3*pi -pi 5*pi/2 4"));
            (
                format!("arc({centre}, {radius}, {from}, {to})"),
                vec![format!("{centre} + {radius}*exp(i*({from} + t*({to} - {from})))")],
            )
        } else {
            let mut corners = ["2+3*i/2", "-5/2+2*i", "-2-5*i/2", "3-2*i", "-3", "5/2", "1/2+i/3"];
            random.shuffle(&mut corners);
            let legs = corners[..3].windows(2).map(|ends| format!("({})*(1 - t) + ({})*t", ends[0], ends[1]));
            (format!("path({})", corners[..3].join(", ")), legs.collect())
        };
        for instance in trial.instances(random, &format!("continuation({text}, z, {path})"), "true") {
            let check = |found| check_continuation(&found, &Term::read(&indexed), &legs);
            trial.record("the end", instance.formula(&Point::default()).and_then(check));
        }
    });
}
