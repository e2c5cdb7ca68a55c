//! Antiderivatives of derivatives, of products and of functions with a parameter: their slopes, and that they do not jump.

use branchwise::Script;
use fastrand::Rng;
use rug::Complex;
use serde_json::Value;

use super::awkward::shaped;
use super::calculus::{REAL_SIDES, check_slope};
use super::expressions::{multivalued, pick};
use super::improper::compare;
use super::parameters::{Instance, put};
use super::points::{self, SIDES};
use super::promise::value_of;
use super::quadrature::along_axis;
use super::{Check, Objection, Trial, ensure, term};
use crate::oracle::{Point, Term};

/// The ends of the intervals that are checked. None is a likely place for a step.
const ENDS: [f64; 6] = [-3.37, -1.23, -0.41, 0.59, 1.71, 3.53];
const BISECTIONS: u32 = 36;

fn at(x: f64) -> Point {
    Point::default().with("x", "0").unwrap().moved(&Complex::with_val(64, x))
}

/// Whether the integrand is undefined or jumps at a place, which is known to some digits only.
fn is_broken(integrand: &Term, place: f64) -> Result<bool, Objection> {
    let units = ["1/12", "pi/12", "sqrt(2)/2", "sqrt(3)/3", "log(2)"];
    for unit in units {
        let count = place / Term::read(unit).value(&at(0.0))?.0.real().to_f64();
        if (count - count.round()).abs() < 1e-6 {
            let exact = Point::default().with("x", &format!("{}*{unit}", count.round()))?;
            let Some(value) = value_of(integrand, &exact)? else { return Ok(true) };
            let beside = [-1e-8, 1e-8].map(|step| integrand.value(&at(place + step)));
            return Ok(beside.iter().any(|other| other.as_ref().map_or(true, |other| other.distance(&value) > 1e-3)));
        }
    }
    let [left, right] = [-1e-8, 1e-8].map(|step| value_of(integrand, &at(place + step))?.ok_or(Objection::Unreliable));
    Ok(left?.distance(&right?) > 1e-3)
}

/// Where the rise is not the integral, bisection finds the place. A jump is allowed only where the integrand is broken,
/// or in an answer that is offered for a part of the axis.
fn check_rise(instance: &Instance, integrand: &Term, mut from: f64, mut to: f64) -> Check {
    let value = |x| Ok::<_, Objection>(instance.formula(&at(x))?.value(&at(x))?);
    let is_off = |from, to| {
        let integral = along_axis(integrand, from, to)?;
        Ok::<_, Objection>(
            value(to)?.minus(&value(from)?)?.distance(&integral) > 1e-5 * (1.0 + integral.0.real().to_f64().abs()),
        )
    };
    if !is_off(from, to)? {
        return Ok(());
    }
    for _ in 0..BISECTIONS {
        let middle = from + 0.4873 * (to - from);
        if is_off(from, middle)? { to = middle } else { from = middle }
    }
    let is_partial = instance.answer["valid"] != instance.answer["defined"];
    ensure(is_partial || is_broken(integrand, from)?, &format!("the antiderivative jumps at {from}"))?;
    Err(Objection::Unreliable)
}

fn try_antiderivative(trial: &mut Trial, random: &mut Rng, text: &str) {
    for instance in trial.instances(random, &format!("integrate({text}, x)"), "true") {
        let (integrand, valid) =
            (instance.term(text), term(instance.answer.get("valid").unwrap_or(&instance.answer["defined"])));

        let first = random.usize(..ENDS.len() - 2);
        trial.check_instance(&instance, &ENDS.map(at), |point| match value_of(&integrand, point)? {
            Some(value) if valid.truth(point)? => {
                check_slope(&instance.formula(point)?, point, &value, &REAL_SIDES[..1])
            }
            _ => Err(Objection::Unreliable),
        });
        for ends in
            ENDS[first..].windows(2).take(2).filter(|ends| ends.iter().all(|&end| valid.truth(&at(end)) == Ok(true)))
        {
            trial.record(&instance.label, check_rise(&instance, &integrand, ends[0], ends[1]));
        }
    }
}

/// The product makes this integrand, but nothing rests on its being the derivative.
fn derivative(trial: &mut Trial, text: &str) -> Option<String> {
    let answer = trial.session.run(Script::from_text("generated", &format!("diff({text}, x)"))).next()?.ok()?.to_json();
    serde_json::from_str::<Value>(&answer).ok()?["result"].as_str().map(String::from)
}

fn elementary(random: &mut Rng) -> String {
    let part = |random: &mut Rng| {
        let inner = pick(random, "x x x 2*x x^2 x+1 1-x x^2+1 1/x x/2 exp(x) sin(x) sqrt(x) log(x) tan(x)");
        format!("{}({inner})", pick(random, "exp exp log log sqrt sqrt sin cos tan atan atan asin asinh tanh acosh"))
    };
    let shape = pick(random, "P R*P R*P P*Q P/R P+Q P^2 1/(P+2) log(P+R) exp(P) atan(P) sqrt(P+2) R/P");
    shape
        .replace('P', &part(random))
        .replace('Q', &part(random))
        .replace('R', pick(random, "x x^2 (x+1) (x^2+1) (2*x-3)"))
}

#[test]
fn the_antiderivative_of_a_derivative_has_that_slope_and_does_not_jump() {
    Trial::run("antiderivatives of derivatives", 20, &["decided"], |trial, random| {
        let text = std::iter::repeat_with(|| derivative(trial, &elementary(random))).flatten().next().unwrap();
        try_antiderivative(trial, random, &text);
    });
}

#[test]
fn antiderivatives_hold_for_each_value_of_a_parameter_and_over_steps() {
    Trial::run("antiderivatives, awkward", 15, &["decided"], |trial, random| {
        let shapes = "x^a a^x exp(a*x) sin(a*x) cos(a*x)*cos(x) 1/(x^2+a) 1/(x^2-a^2) 1/((x-a)*(x-1)) 1/(a*x+1) log(x+a) \
            sqrt(x^2+a) 1/sqrt(a-x^2) 1/(a+cos(x)) exp(a*x^2) atan(a*x) abs(x-a) sign(x^2-1) floor(x) arg(x+i) max(x,x^2) \
            heaviside(x-1) abs(sin(x)) ppe(x+i,i) exp(x)/(x+5) sin(x)/(x-4) log(x)/(x+1) erf(x) ei(x) lambertw(x) \
            log(1-x)/(x+2) 1/(x^3-x-1) re(exp(i*x)) conj(1/(x+i)) piecewise(1,x<1,x)";
        let text = format!("{}*{}", pick(random, "1 1 1 x x^2"), pick(random, shapes));
        try_antiderivative(trial, random, &text);
    });
}

#[test]
fn a_complex_antiderivative_has_the_slope_wherever_it_is_said_to() {
    Trial::run("complex antiderivatives", 15, &["decided"], |trial, random| {
        let text = match random.bool() {
            true => shaped(random, "U U/V F(z) z*F(z) F(U) z*G(z) sqrt(U) 1/sqrt(U) 1/(U-a) exp(z)/U"),
            false => put(&derivative(trial, &elementary(random)).unwrap_or("x".into()), "x", "z"),
        };
        let points = points::meeting(random, "abs(z) < 4");
        for instance in trial.instances(random, &format!("antiderivative({text}, z)"), "true") {
            let (integrand, Some(valid)) = (instance.term(&text), instance.answer.get("valid").map(term)) else {
                continue;
            };
            trial.check_instance(&instance, &points[..18], |point| match value_of(&integrand, point)? {
                Some(value) if valid.truth(point)? => {
                    check_slope(&instance.formula(point)?, point, &value, &SIDES[4..])
                }
                _ => Err(Objection::Unreliable),
            });
        }
    });
}

/// Most run along a cut or cross one, or have an antiderivative that does.
fn product(random: &mut Rng) -> String {
    let inner = "x x x 2*x x-1 1-x x+i i*x x^2-1 1-x^2 x^2+1 x^2-2*x (x+1)/(x-2) 1/x exp(x) exp(i*x) 1-exp(x) cos(x) 1+sin(x) tan(x) x^3+1";
    let mut part = || {
        let (shapes, inner) = match random.u8(..4) {
            0 => ("F(U) G(U) G(U) 1/G(U)", "x x 2*x x-1 i*x 1/x x^2"),
            _ => {
                ("U U 1/U 1/U 1/(U+2) 1/(2*U+1) sqrt(U) sqrt(U) 1/sqrt(U) U^(1/3) U^(-3/2) log(U) log(U) abs(U)", inner)
            }
        };
        let shape = pick(random, shapes)
            .replace('F', multivalued(random))
            .replace('G', pick(random, "exp exp sin cos tan sinh cosh"));
        put(&shape, "U", pick(random, inner))
    };
    format!("{}*{}", part(), part())
}

#[test]
fn antiderivatives_of_products_have_that_slope_and_do_not_jump() {
    Trial::run("antiderivatives of products", 15, &["decided", "open"], |trial, random| {
        let text = product(random);
        try_antiderivative(trial, random, &text);
    });
}

#[test]
fn definite_integrals_of_products_agree_with_quadrature() {
    Trial::run("integrals of products", 15, &["decided", "open"], |trial, random| {
        let (text, from, to) =
            (product(random), f64::from(random.i8(-9..=3)) / 2.0, f64::from(random.i8(7..=17)) / 4.0);
        for instance in trial.instances(random, &format!("integrate({text}, x, {from}, {to})"), "true") {
            trial.record("the integral", compare(&instance, || along_axis(&Term::read(&text), from, to)));
        }
    });
}
