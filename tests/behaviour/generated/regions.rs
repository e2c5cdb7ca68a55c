//! Inequalities and images against their definitions at many points.

use super::awkward::shaped;
use super::expressions::pick;
use super::parameters::put;
use super::{Objection, Trial, ensure, points, term};
use crate::oracle::{Failure, Point, Term};

/// Maps, each with formulas among which are all the points that it takes to `w`, as far as the regions below reach.
const MAPS: &str = "2*z+i:(w-i)/2 i*z:w/i 1/z:1/w (z-1)/(z+1):(1+w)/(1-w) (z-i)/(z+i):i*(1+w)/(1-w) conj(z):conj(w) \
    z/(z-2):2*w/(w-1) z^2:sqrt(w),-sqrt(w) sqrt(z):w^2 log(z):exp(w) z^3:w^(1/3),root[1](w,3),root[2](w,3) \
    exp(z):log(w),log[1](w),log[-1](w) z+1/z:(w+sqrt(w^2-4))/2,(w-sqrt(w^2-4))/2 a*z:w/a,0,1,-1,2,i,i/2,1/2,1+i,3*i \
    sin(z):asin(w),asin[1](w),asin[-1](w),asin[2](w),asin[-2](w) 1/(z-a):a+1/w asin(z):sin(w) atan(z):tan(w)";
const REGIONS: &str = "abs(z) < 1; abs(z) <= 1; abs(z) = 1; abs(z) > 1; abs(z - 1) < 1; re(z) > 0; im(z) > 0; im(z) >= 0; \
    re(z) = 1; z > 0; z real; -1 <= z <= 2; 0 < im(z) < pi; re(z) > 0 and im(z) > 0; 1 < abs(z) < 2; true";

#[test]
fn an_inequality_holds_just_on_its_solution() {
    Trial::run("inequalities", 40, &["decided"], |trial, random| {
        let is_real = random.bool();
        let shapes = match is_real {
            true => {
                "U U U-V abs(U) abs(U)-abs(V) sqrt(U) log(U) exp(U) sin(z) floor(U) F(U) a*U U-a max(z,U) sign(U)*z \
                (z-1)*(z-1-1/10^12) z^3-z-1 z*exp(z)"
            }
            false => {
                "abs(U) abs(U) re(U) im(U) abs(U)-abs(V) arg(U) U re(G(z)) abs(exp(U)) im(F(z)) re(sqrt(U)) abs(z-a)"
            }
        };
        let inequality =
            format!("{} {} {}", shaped(random, shapes), pick(random, "< <= > >= !="), pick(random, "0 0 1 1 2 -1 1/2"));
        let assumption = if is_real { "z real" } else { "true" };
        let (points, call) = (points::meeting(random, assumption), pick(random, "solve(@,z) solve(@,z) @"));
        for instance in trial.instances(random, &call.replace('@', &inequality), assumption) {
            let (input, holds) = (instance.term(&inequality), term(&instance.answer["holds"]));
            trial.check_instance(&instance, &points, |point| {
                let (is_true, is_listed) = (input.truth(point)?, holds.truth(point)?);
                ensure(is_listed == is_true || (is_listed && instance.answer["exact"] == false), "the region is wrong")
            });
        }
    });
}

#[test]
fn an_image_has_just_the_points_that_have_a_preimage() {
    Trial::run("images", 30, &["decided"], |trial, random| {
        let (map, inverses) = pick(random, MAPS).split_once(':').unwrap();
        let region = random.choice(Vec::from_iter(REGIONS.split("; "))).unwrap();
        let points = points::meeting(random, "true");
        for instance in trial.instances(random, &format!("image({map}, z, w)"), region) {
            let holds = Term::read(&put(instance.answer["holds"].as_str().unwrap(), "w", "z"));
            let Term::Call(_, inverses) = instance.term(&put(&format!("list({inverses})"), "w", "z")) else {
                unreachable!()
            };
            let (map, region) = (instance.term(map), Term::read(region));
            trial.check_instance(&instance, &points, |point| {
                let (target, mut is_taken) = (Term::read("z").value(point)?, false);
                for inverse in &inverses {
                    let maps_to_target = || {
                        let source = Point::default().with_number("z", inverse.value(point)?);
                        Ok(region.truth(&source)? && map.value(&source)?.minus(&target)?.is_zero())
                    };
                    match maps_to_target() {
                        Err(Failure::Unreliable) => return Err(Objection::Unreliable),
                        found => is_taken |= found == Ok(true),
                    }
                }
                let is_listed = holds.truth(point)?;
                ensure(is_listed == is_taken || (is_listed && instance.answer["exact"] == false), "the image is wrong")
            });
        }
    });
}
