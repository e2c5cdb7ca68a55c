//! Residues and contour integrals against quadrature.

use super::awkward::{awkward, with_special_function};
use super::parameters::Claim;
use super::{Check, Objection};
use fastrand::Rng;

use super::expressions::pick;
use super::quadrature::{agrees, around, between};
use super::{Trial, term};
use crate::oracle::{Number, Point, Term};

#[test]
fn residues_agree_with_quadrature() {
    Trial::run("residues", 40, &["found"], |trial, random| {
        let centre = pick(random, "0 0 1 i 1+i pi/2 2-i");
        let regular = pick(random, "1 z^2+1 exp(z) exp(i*z) sin(z) cos(2*z) log(z+3) sqrt(z+4) 1/(z+2) atan(z/5)");
        let vanishing = pick(random, "w w w sin(w) exp(w)-1 tan(w) sinh(w) log(1+w) 1-cos(w) w*(w+1) asin(w)");
        let singular = match random.u8(..6) {
            0 => format!("{}(1/w)", pick(random, "exp sin cos")),
            _ => format!("({vanishing})^(-{})", random.u8(1..=4)),
        };
        let text = format!("({regular})*{}", singular.replace('w', &format!("(z - ({centre}))")));
        let answer = trial.ask(&format!("residue({text}, z, {centre})"));
        if answer["result"].is_null() {
            return trial.count("not found");
        }
        trial.count("found");
        let integrand = Term::read(&format!("{text}/(2*pi*i)"));
        trial.check_at(&[Point::default().with("z", centre).unwrap()], |centre| {
            agrees(&term(&answer["result"]).value(centre)?, &around(&integrand, centre, 0.5)?)
        });
    });
}

/// A function with poles or cuts, whose singular points lie on none of the paths below.
fn integrand(random: &mut Rng) -> String {
    let factor = pick(random, "1 1 z z^2 z+i");
    let singular = match random.u8(..3) {
        0 => pick(random, "1/(z^2+1) 1/(z^3-1) exp(z)/z^3 tan(z) 1/sin(z) 1/(exp(z)-1) cos(z)/(z-1)^2 exp(1/z)"),
        _ => pick(
            random,
            "log(z) log(1-z) log(z)/z sqrt(z) 1/sqrt(z) z^(1/3) asin(z) acos(z) atan(z) asinh(z) atanh(z) \
            sqrt(z-1)*sqrt(z+1) sqrt(z^2+1) log((z+1)/(z-1)) conj(z)",
        ),
    };
    format!("({factor})*({singular})")
}

#[test]
fn integrals_on_circles_agree_with_quadrature() {
    Trial::run("circles", 20, &["exact"], |trial, random| {
        let (text, centre) = (integrand(random), pick(random, "0 0 0 1 -1 i"));
        let radius = random.choice([0.5, 1.25, 2.5, 3.75]).unwrap();
        let answer = trial.ask(&format!("contour({text}, z, circle({centre}, {radius}))"));
        let Some(result) = trial.integral(&answer) else { return };
        trial.check_at(&[Point::default().with("z", centre).unwrap()], |centre| {
            agrees(&result.value(centre)?, &around(&Term::read(&text), centre, radius)?)
        });
    });
}

#[test]
fn integrals_on_segments_agree_with_quadrature() {
    Trial::run("paths", 12, &["exact"], |trial, random| {
        let text = integrand(random);
        // No side between two of these passes through a singular point.
        let mut corners = ["2+3*i/2", "-5/2+2*i", "-2-5*i/2", "3-2*i"];
        random.shuffle(&mut corners);
        let (corners, is_closed) = (&corners[..3], random.bool());
        let shape = if is_closed { "polygon" } else { "path" };
        let answer = trial.ask(&format!("contour({text}, z, {shape}({}))", corners.join(", ")));
        let Some(result) = trial.integral(&answer) else { return };
        trial.check_at(&[Point::default()], |point| {
            let mut sum = Number::new(0)?;
            for side in 0..if is_closed { 3 } else { 2 } {
                sum.0 += between(&Term::read(&text), corners[side], corners[(side + 1) % 3])?.0;
            }
            agrees(&result.value(point)?, &sum)
        });
    });
}

/// The mean of some values on a circle, which is all but exact for a function that is analytic in a ring about it.
fn check_mean(function: &Term, centre: &str, radius: &str, claimed: &Number) -> Check {
    let mean = |count: u32| {
        let value = |node| {
            function
                .value(&Point::default().with("z", &format!("{centre} + {radius}*exp(i*(1 + 2*pi*{node}/{count}))"))?)
        };
        (0..count).try_fold(Number::new(0)?, |sum, node| Number::settled(sum.0 + value(node)?.0 / count))
    };
    let [rough, fine] = [23, 40].map(|count| mean(count).map_err(|_| Objection::Unreliable));
    let fine = fine?;
    if rough?.distance(&fine) > 1e-4 { Err(Objection::Unreliable) } else { agrees(claimed, &fine) }
}

#[test]
fn residues_of_awkward_and_special_functions_agree_with_their_means() {
    Trial::run("residues, awkward", 30, &["decided"], |trial, random| {
        let (centre, function) = (
            pick(random, "0 0 1 -1 i -2"),
            if random.bool() { awkward(random) } else { with_special_function(random) },
        );
        let text = format!("({function})/(z - ({centre}))^{}", random.u8(..=2));
        for instance in trial.instances(random, &format!("residue({text}, z, {centre})"), "true") {
            let weighted = instance.term(&format!("{text}*(z - ({centre}))"));
            if let Ok(Claim::Value(residue)) = instance.claim() {
                trial.check_instance(&instance, &[Point::default()], |point| {
                    // The wider circle may hold other poles too.
                    let residue = residue.value(point)?;
                    check_mean(&weighted, centre, "1/32", &residue)
                        .or_else(|_| check_mean(&weighted, centre, "1/4096", &residue))
                });
            }
        }
    });
}

#[test]
fn the_terms_of_a_laurent_series_are_those_of_its_ring() {
    Trial::run("series, rings", 10, &["decided"], |trial, random| {
        let factor = pick(random, "1 1 z 1/z (z+2) 1/z^2 exp(1/z)");
        let text = format!(
            "{factor}*{}",
            pick(random, "1/(z-1) 1/((z-1)*(z-4)) 1/(z^2+1) 1/(z+4)^2 z/((z+i)*(z-4*i)) sin(1/z) log(1-1/z) sqrt(z+4)")
        );
        let (ring, radius) =
            random.choice([("0 < abs(z) < 1", "1/2"), ("1 < abs(z) < 4", "2"), ("abs(z) > 4", "8")]).unwrap();
        for instance in trial.instances(random, &format!("series({text}, z, 0, 3)"), ring) {
            let Some(terms) = instance.answer["result"].as_str() else { continue };
            let rest = Term::read(&format!("({text} - ({terms}))/z^({})", random.i8(-2..=2)));
            trial.check_at(&[Point::default()], |_| check_mean(&rest, "0", radius, &Number::new(0)?));
        }
    });
}

#[test]
fn contour_integrals_of_awkward_functions_agree_with_quadrature() {
    Trial::run("circles, awkward", 8, &["decided", "open"], |trial, random| {
        let (text, centre, radius) =
            (awkward(random), pick(random, "0 0 1 i"), random.choice([0.75, 1.25, 2.75]).unwrap());
        for instance in trial.instances(random, &format!("contour({text}, z, circle({centre}, {radius}))"), "true") {
            if let Ok(Claim::Value(value)) = instance.claim() {
                trial.check_instance(&instance, &[Point::default().with("z", centre).unwrap()], |centre| {
                    agrees(&value.value(centre)?, &around(&instance.term(&text), centre, radius)?)
                });
            }
        }
    });
}
