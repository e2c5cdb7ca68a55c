//! Integrals with singular or infinite ends and with parameters, and principal values.

use std::f64::consts::FRAC_PI_2;

use rug::{Complex, Float};

use super::expressions::pick;
use super::parameters::{Claim, Instance, put};
use super::quadrature::{agrees, along_axis, between, size};
use super::{Check, Trial, ensure};
use crate::oracle::{Failure, Number, Point, Term};

const PRECISION: u32 = 128;
const STEP: f64 = 1.0 / 12.0;
/// A side of the rule may end at a term below this.
const NEGLIGIBLE: f64 = 1e-9;

/// Takahashi and Mori's rule (1974) from 0 to 1 or to infinity. It fails unless every other node gives the same.
fn double_exponential(integrand: &Term, is_infinite: bool) -> Result<Number, Failure> {
    let term = |node: i32| {
        let t = f64::from(node) * STEP + 0.01;
        let grown = Float::with_val(PRECISION, FRAC_PI_2 * t.sinh()).exp();
        let divisor = if is_infinite { Float::with_val(PRECISION, 1) } else { grown.clone() + 1_u32 };
        let place = Number::new(grown.clone() / &divisor)?;
        let weight = grown / divisor.square() * (FRAC_PI_2 * t.cosh() * STEP);
        Ok::<_, Failure>(integrand.value(&Point::default().with_number("x", place))?.0 * weight)
    };
    let mut sums = [Complex::new(PRECISION), Complex::new(PRECISION)];
    for (first, direction) in [(0, 1), (-1, -1)] {
        let mut last = f64::MAX;
        for (count, value) in (0..).zip((0..60).map_while(|count| term(first + direction * count).ok())) {
            last = size(&value);
            sums[((first + count) & 1) as usize] += value;
        }
        if last > NEGLIGIBLE {
            return Err(Failure::Unreliable);
        }
    }
    let [even, odd] = sums;
    if size(&(even.clone() - &odd)) < 1e-7 { Number::new(even + odd) } else { Err(Failure::Unreliable) }
}

/// Whether distance·|f| fails to shrink towards an end, at which it does not oscillate.
fn plainly_diverges(integrand: &Term, is_infinite: bool) -> bool {
    let ends =
        [("2^-12", "2^-24", "x"), if is_infinite { ("40", "160", "x") } else { ("1-2^-12", "1-2^-24", "(1-x)") }];
    ends.into_iter().any(|(far, close, distance)| {
        let weighted = |place| {
            let point = Point::default().with("x", place).ok()?;
            Some(integrand.value(&point).ok()?.0 * Term::read(distance).value(&point).ok()?.0)
        };
        weighted(far).zip(weighted(close)).is_some_and(|(far, close)| {
            let ratio = close / far;
            *ratio.real() > 0.999 && ratio.imag().is_zero()
        })
    })
}

pub fn compare(instance: &Instance, estimate: impl Fn() -> Result<Number, Failure>) -> Check {
    match instance.claim()? {
        Claim::Value(value) => agrees(&value.value(&Point::default())?, &estimate()?),
        Claim::NoValue => ensure(estimate().is_err(), "the quadrature converges"),
    }
}

fn check_open(instance: &Instance, text: &str, is_infinite: bool) -> Check {
    let integrand = instance.term(text);
    if matches!(instance.claim()?, Claim::Value(_)) {
        ensure(!plainly_diverges(&integrand, is_infinite), "the integral diverges")?;
    }
    compare(instance, || double_exponential(&integrand, is_infinite))
}

#[test]
fn integrals_with_singular_ends_agree_with_quadrature() {
    Trial::run("integrals, improper", 40, &["decided"], |trial, random| {
        let is_infinite = random.bool();
        let first = pick(
            random,
            "1 1 x x^2 1/x sqrt(x) x^(-1/2) x^(1/3) log(x) log(x)^2 sqrt(x)*log(x) x^a x^(a-1) a x^a*log(x)",
        );
        let second = match is_infinite {
            true => {
                "1/(x^2+1) 1/(x^2+1)^2 1/(x+1)^3 1/(x^3+1) 1/(x^4+1) 1/((x+2)*(x^2+4)) 1/(x^2+x+1)^2 1/(x+i)^2 \
                1/(x^2+a^2) 1/(x+a)^2 1/((x+1)*(x+a)) 1/(x^2+2*a*x+1) (x+1)^(-a) exp(-x) exp(-a*x) exp(-x^2) exp(-a*x^2) \
                1/(exp(x)-1) 1/(exp(x)+1) 1/cosh(x) 1/sinh(x) exp(-2*x)*cos(a*x) exp(-x)*sin(x) (exp(-x)-exp(-a*x)) \
                atan(x)/(x^2+1) log(1+x^2)/(x^2+1) erfc(x) 1/sqrt(x^2+1)^3"
            }
            false => {
                "1 1/(x+1) 1/(1-x) 1/(x^2+1) 1/(x+a) 1/(1+a*x^2) sqrt(1-x) 1/sqrt(1-x) 1/sqrt(1-x^2) (1-x)^a \
                log(1-x) log(1+x) log(1+a*x) exp(x) exp(a*x) atan(x) asin(x) acos(x) atanh(x) sin(a*x) sqrt(x+a) \
                sqrt(x-1) log(x-1) erf(x) polylog(2,x) ei(x) (x^2-1)/log(x) 1/(x+i) acosh(x)"
            }
        };
        let text = format!("{first}*{}", pick(random, second));
        let call = format!("integrate({text}, x, 0, {})", if is_infinite { "infinity" } else { "1" });
        for instance in trial.instances(random, &call, "true") {
            trial.record(&instance.label, check_open(&instance, &text, is_infinite));
        }
    });
}

#[test]
fn integrals_of_waves_and_over_the_whole_axis_agree_with_quadrature() {
    Trial::run("integrals, waves and whole axis", 20, &["decided"], |trial, random| {
        let is_infinite = random.u8(..3) == 0;
        let (first, second) = match is_infinite {
            true => (
                "1 x x^2 abs(x) log(x) sqrt(x) x^(1/3) log(x+i) sqrt(x-i) atan(x) log(x^2+1) exp(x/3) sign(x) a",
                "1/(x^2+1)^2 1/(x^4+4) 1/(x^2+x+1)^2 1/(x+i)^3 1/((x-i)*(x+2*i)^2) 1/(x^2+a)^2 exp(-x^2) exp(a*x-x^2) 1/cosh(x) 1/cosh(x)^2 exp(-abs(x)) exp(x)/(exp(x)+1)^2 exp(-x^2)*cos(x)",
            ),
            false => (
                "1 1 x x^2 sin(x) cos(x) cos(2*x) sin(x)^2 sqrt(sin(x)) cos(x)^a sin(x)^a",
                "log(sin(x)) log(cos(x)) log(tan(x)) log(1+cos(x)) log(1+tan(x)) tan(x) cot(x) 1/sin(x) sqrt(tan(x)) sqrt(cos(x)) 1/(1+tan(x)) 1/(1+sin(x)) 1/(sin(x)+cos(x)) 1/(1+cos(x)^2) cos(x)^3 sin(x)^(-1/2) log(1-exp(i*x)) log(a+cos(x))",
            ),
        };
        let (text, end) =
            (format!("{}*{}", pick(random, first), pick(random, second)), pick(random, "pi/4 pi/2 pi/2 pi"));
        let (bounds, folded) = match is_infinite {
            true => ("-infinity, infinity".into(), format!("{text} + {}", put(&text, "x", "-x"))),
            false => (format!("0, {end}"), format!("{end}*{}", put(&text, "x", &format!("{end}*x")))),
        };
        for instance in trial.instances(random, &format!("integrate({text}, x, {bounds})"), "true") {
            // The two halves of the axis may cancel where neither has an integral.
            if !is_infinite || matches!(instance.claim(), Ok(Claim::Value(_))) {
                trial.record(&instance.label, check_open(&instance, &folded, is_infinite));
            }
        }
    });
}

#[test]
fn integrals_with_a_parameter_agree_with_quadrature() {
    Trial::run("integrals, parameters", 20, &["decided"], |trial, random| {
        let (text, from, to) = match random.u8(..3) {
            0 => {
                let waves = "1/(a+cos(x)) 1/(3+a*sin(x)) cos(a*x) sin(a*x)*sin(x) cos(a*x)^2 exp(i*a*x) x*sin(a*x) \
                    1/(1-2*a*cos(x)+a^2) cos(x)/(a+cos(x)) 1/(a-exp(i*x)) abs(a*sin(x)) 1/(a^2*cos(x)^2+sin(x)^2)";
                (pick(random, waves).into(), pick(random, "0 0 -pi"), pick(random, "pi 2*pi pi/2"))
            }
            _ => {
                let shapes = "abs(x-a) sign(x-a) max(x,a) heaviside(x-a) exp(a*x) 1/(x^2+a^2) 1/(x-a) 1/(a*x+5) floor(x) \
                    sqrt(x-a) sqrt(a*x) sqrt(x^2+a) atan(a*x) arg(x+a*i) a^x abs(x) sign(a*x) 1/(x+5) ppe(x+i,a)";
                let text = format!("{}*{}", pick(random, "1 1 x x^2"), pick(random, shapes));
                (text, pick(random, "0 0 -1 -3/2 a"), pick(random, "1 2 5/2 a"))
            }
        };
        for instance in trial.instances(random, &format!("integrate({text}, x, {from}, {to})"), "true") {
            let [from, to] = [from, to].map(|end| instance.term(end).value(&Point::default()).unwrap());
            let estimate = || along_axis(&instance.term(&text), from.0.real().to_f64(), to.0.real().to_f64());
            if from.is_real() && to.is_real() && from.distance(&to) > 0.0 {
                trial.record(&instance.label, compare(&instance, estimate));
            }
        }
    });
}

#[test]
fn oscillating_integrals_agree_with_those_that_are_cut_off_smoothly() {
    Trial::run("integrals, oscillating", 4, &["decided"], |trial, random| {
        let wave = format!("{}({}*x)", pick(random, "sin cos"), pick(random, "1 2 3 (-2)"));
        let text = format!(
            "{wave}*{}",
            pick(random, "1/(x^2+1) x/(x^2+4) 1/(x^2+1)^2 x/(x^4+4) 1/(x^2+2*x+2) 1/(x+i) x/(x-i)^2")
        );
        let (from, start) = random.choice([("0", 0.0), ("-infinity", -240.0), ("-infinity", -240.0)]).unwrap();
        let faded = Term::read(&format!("{text}/(1 + exp(abs(x)/7 - 18))"));
        for instance in trial.instances(random, &format!("integrate({text}, x, {from}, infinity)"), "true") {
            trial.record("the integral", compare(&instance, || along_axis(&faded, start, 240.0)));
        }
    });
}

#[test]
fn a_principal_value_is_the_mean_of_the_detours_on_both_sides() {
    Trial::run("principal values", 12, &["decided"], |trial, random| {
        let poles = pick(random, "x x-1 x-1/2 x+1 x^2-1 x^2-2 x*(x-1) x^3-1 (x-1)*(x^2+1) sin(x) exp(x)-2 cos(x) x-a");
        let text = format!("{}/({poles})", pick(random, "1 1 1 (x+5) (x^2+3) exp(x) cos(x/3) sqrt(x+4) 1/(x+7)"));
        let (from, to) = (pick(random, "-5/2 -4/3 -1/3"), pick(random, "3/4 5/3 7/2"));
        for instance in trial.instances(random, &format!("pv({text}, x, {from}, {to})"), "true") {
            let half = instance.term(&format!("{}/2", put(&text, "x", "z")));
            let legs = [(from, "i/3"), ("i/3", to), (from, "-i/3"), ("-i/3", to)];
            let add = |sum: Number, (start, end)| Number::settled(sum.0 + between(&half, start, end)?.0);
            trial.record(&instance.label, compare(&instance, || legs.into_iter().try_fold(Number::new(0)?, add)));
        }
    });
}
