//! Limits of towers of exponentials. No arithmetic reaches them, so they are built from parts whose limits are known.

use fastrand::Rng;

use super::expressions::pick;
use super::parameters::{Claim, Instance, put};
use super::{Check, Trial, ensure};
use crate::oracle::Point;

/// Each tends to infinity, and is negligible beside the next.
const SCALE: &str = "log(log(x)) sqrt(log(x)) log(x) log(x)^2 exp(sqrt(log(x))) sqrt(x) x/log(x) x x*log(x) x^2 x^pi \
    x^log(x) exp(sqrt(x)) 2^x exp(x)/x exp(x) x*cosh(x) gamma(x) x^x exp(x^2) x^(2^x) exp(exp(x)) exp(x^x) \
    exp(exp(exp(x)))";
/// With their limits, where `T` tends to infinity, `S` does so more slowly, and `C` is a real constant other than 0.
const FINITE: &str = "(1+C/T)^T:exp(C) T*(log(T+C)-log(T)):C exp(T+C*exp(-T))-exp(T):C sqrt(T^2+C*T)-T:C/2 S/T:0 \
    T*sin(C/T):C (C*T+S)/(T+1):C exp(-T)*S:0 atan(C*T):sign(C)*pi/2 T^(C/T):1 log(exp(T)+exp(S))/T:1 sin(T)/S:0 \
    exp(S-T):0 tanh(C*T):sign(C) (T+sin(S))/(T+C):1 T^2*(cos(C/T)-1):-C^2/2 gamma(T+C)/gamma(T)/T^C:1 floor(T)/T:1 \
    erf(C*T):sign(C) im(log(-T+C*i)):sign(C)*pi sqrt(-1+C*i/T):sign(C)*i abs(S-T)/T:1 exp(i*T)/S:0 max(S,T)/T:1 \
    digamma(T)-log(T):0 lambertw(T)/log(T):1 si(C*T):sign(C)*pi/2 ei(T)*T*exp(-T):1 zeta(T):1 asinh(T)-log(T):log(2) \
    floor(C/T):(sign(C)-1)/2 exp((i-1)*T):0 (2^T+3^T)^(1/T):3 (1+C/T)^S:1 T*erfc(T)*exp(T^2):1/sqrt(pi)";
/// With how they grow, or nothing if they have no limit.
const NOT_FINITE: &str = "T/S:infinity S-T:-infinity exp(T)/T^3:infinity T+C*sin(T):infinity log(S/T):-infinity \
    (1+1/S)^T:infinity T*(2+cos(S)):infinity sin(T): T*cos(S): exp(i*T): T-floor(T): S/T+cos(T): exp(T*sin(S)):";

/// A function of `x`, and its limit.
fn known(random: &mut Rng, shapes: &str) -> (String, String) {
    let scale = Vec::from_iter(SCALE.split_whitespace());
    let fast = random.usize(1..scale.len());
    let slow = random.usize(fast.saturating_sub(6)..fast);
    let shape = pick(random, shapes).replace('C', pick(random, "1 2 (-1) (-3) (1/2)"));
    let (function, limit) = shape.split_once(':').unwrap();
    (put(&put(function, "T", scale[fast]), "S", scale[slow]), limit.into())
}

fn check(instance: &Instance, limit: &str, is_finite: bool) -> Check {
    let point = Point::default();
    match instance.claim()? {
        Claim::Value(value) => {
            ensure(is_finite, "there is no finite limit")?;
            let error = value.value(&point)?.minus(&instance.term(limit).value(&point)?)?;
            ensure(error.is_zero(), &format!("the limit is {limit}"))
        }
        Claim::NoValue => ensure(
            !is_finite && instance.answer["tends"].as_str().unwrap_or("") == limit,
            &format!("the limit is `{limit}`"),
        ),
    }
}

#[test]
fn towers_have_the_limits_that_they_were_built_to_have() {
    Trial::run("limits, towers", 60, &["decided"], |trial, random| {
        let is_finite = random.u8(..4) > 0;
        let (mut text, mut limit) = known(random, if is_finite { FINITE } else { NOT_FINITE });
        if random.u8(..3) == 0 {
            let (operator, (other, value)) =
                (pick(random, if is_finite { "+ - *" } else { "+ -" }), known(random, FINITE));
            text = format!("({text}) {operator} ({other})");
            limit = if is_finite { format!("({limit}) {operator} ({value})") } else { limit };
        }
        let (inner, place) =
            pick(random, "x:infinity x:infinity x:infinity -x:-infinity 1/x:0,1 1/(1-x):1,-1 exp(x):infinity")
                .split_once(':')
                .unwrap();
        for instance in trial.instances(random, &format!("limit({}, x, {place})", put(&text, "x", inner)), "true") {
            trial.record("the limit", check(&instance, &limit, is_finite));
        }
    });
}
