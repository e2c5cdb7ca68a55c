//! Definite integrals and differences of antiderivatives against quadrature, over several periods.

use fastrand::Rng;
use serde_json::Value;

use super::expressions::{multivalued, pick};
use super::quadrature::{agrees, along_axis};
use super::{Trial, ensure, term};
use crate::oracle::{Point, Term};

impl Trial {
    /// The closed form of an integral, or else its digits. Counts which it was.
    pub(super) fn integral(&mut self, answer: &Value) -> Option<Term> {
        let forms = [("exact", &answer["result"]), ("numerical", &answer["numerical"])];
        let found = forms.into_iter().find(|(_, field)| field.is_string());
        self.count(found.map_or("not found", |(outcome, _)| outcome));
        found.map(|(_, field)| term(field))
    }
}

/// An integrand that is continuous on the whole real axis.
fn continuous(random: &mut Rng) -> String {
    let polynomial = pick(random, "1 1 x x^2 (x+1) (2*x-3) (x^2-2)");
    let quadratic = pick(random, "(x^2+1) (x^2+4) (x^2+x+1) (x^2-2*x+5) (2*x^2+3)");
    let wave = format!("{}({})", pick(random, "sin cos"), pick(random, "x x x 2*x x/2"));
    let (large, small) = (random.u8(3..=5), pick(random, "1 -1 2 -2"));
    match random.u8(..11) {
        0 => format!("{polynomial}/{quadratic}^{}", random.u8(1..=2)),
        1 => format!("{polynomial}/({})", pick(random, "x^4+1 x^4+4 x^4-x^2+1 (x^2+1)*(x^2+9) x+i x^2+2*i x^3+x+4000")),
        2 => format!("{}/({large} + ({small})*{wave})", pick(random, "1 1 sin(x) cos(x)")),
        3 => format!("1/({large} + ({small})*{})", pick(random, "sin(x)^2 cos(x)^2 (sin(x)+cos(x)) exp(i*x)")),
        4 => format!("{}/({large} + {})", pick(random, "1 exp(x)"), pick(random, "exp(x) exp(2*x) exp(-x) cosh(x)")),
        5 => format!("{polynomial}*{}*{wave}", pick(random, "1 exp(x/2) exp(-x) cos(x)")),
        6 => format!("{polynomial}*{}", pick(random, &format!("log{quadratic} atan(x) atan(2*x) asinh(x) log(x+i)"))),
        7 => format!("{polynomial}*{quadratic}^({})", pick(random, "1/2 -1/2 -3/2")),
        8 => format!("{polynomial}*{}", pick(random, "sqrt(x+20) (20-x)^(1/3) sqrt(400-x^2) sqrt(x+i)")),
        9 => format!("cos(x)*{}", pick(random, "exp(w) 1/(w^2+1) sqrt(w+2) log(w+3) w^4").replace('w', "sin(x)")),
        _ => format!("{}*abs({})", pick(random, "1 1 x cos(x)"), pick(random, &format!("{wave} {wave} x-1 x^2-4"))),
    }
}

/// A bound, exactly and as a float. At a multiple of pi a substitution may break down.
fn bound(random: &mut Rng, sign: i8) -> (String, f64) {
    let text = format!("{sign}*{}", pick(random, "7 8 19/2 11 2*pi 3*pi 5*pi/2"));
    let value = Term::read(&text).value(&Point::default()).unwrap().0.real().to_f64();
    (text, value)
}

#[test]
fn antiderivatives_do_not_jump() {
    Trial::run("antiderivatives", 44, &["exact"], |trial, random| {
        let text = continuous(random);
        let answer = trial.ask(&format!("integrate({text}, x)"));

        let Some(antiderivative) = trial.integral(&answer) else { return };
        let (integrand, valid) = (Term::read(&text), term(&answer["defined"]));
        let origin = Point::default().with("x", "0").unwrap();
        for (end, place) in [bound(random, -1), bound(random, 1)] {
            trial.check_at(&[Point::default().with("x", &end).unwrap()], |end| {
                ensure(valid.truth(end)? && valid.truth(&origin)?, "it is not valid on the whole axis")?;
                let rise = antiderivative.value(end)?.minus(&antiderivative.value(&origin)?)?;
                agrees(&rise, &along_axis(&integrand, 0.0, place)?)
            });
        }
    });
}

#[test]
fn definite_integrals_agree_with_quadrature() {
    Trial::run("definite integrals", 44, &["exact"], |trial, random| {
        let (text, sign) = (continuous(random), if random.u8(..4) == 0 { -1 } else { 1 });
        let ((lower, from), (upper, to)) = (bound(random, -sign), bound(random, sign));
        let answer = trial.ask(&format!("integrate({text}, x, {lower}, {upper})"));
        let Some(result) = trial.integral(&answer) else { return };
        trial.check_at(&[Point::default()], |point| {
            agrees(&result.value(point)?, &along_axis(&Term::read(&text), from, to)?)
        });
    });
}

/// An integrand that may jump, or run along a cut.
fn stepped(random: &mut Rng) -> String {
    let inner = pick(random, "x x x 2*x x-1 1-x x/2 x+i i*x x^2-1");
    let step = match random.u8(..3) {
        0 => pick(random, "floor(U) ceil(U) mod(U,1) mod(U,2) sign(U) abs(U) csgn(U) arg(U) imr(3*i*(U))")
            .replace('U', inner),
        _ => format!("{}({inner})", multivalued(random)),
    };
    pick(random, "@ @ @ x*@ x^2*@ @^2 exp(@) sin(@) @+x @*sign(x) x*cos(@)").replace('@', &step)
}

#[test]
fn integrals_over_jumps_agree_with_quadrature() {
    Trial::run("integrals over jumps", 16, &["exact", "numerical"], |trial, random| {
        let (text, from, to) = (stepped(random), f64::from(random.i8(-9..=1)) / 4.0, f64::from(random.i8(2..=9)) / 4.0);
        let integrand = Term::read(&text);
        let Some(answer) = trial.ask_about(&format!("integrate({text}, x, {from}, {to})"), &integrand) else { return };
        let Some(result) = trial.integral(&answer) else { return };
        trial.check_at(&[Point::default()], |point| agrees(&result.value(point)?, &along_axis(&integrand, from, to)?));
    });
}
