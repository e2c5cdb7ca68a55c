//! A command inside a definition or an expression has the value that it has alone.

use super::expressions::pick;
use super::{Trial, ensure, term};
use crate::oracle::Point;

#[test]
fn a_command_in_a_definition_waits_for_its_arguments() {
    Trial::run("definitions", 20, &["decided"], |trial, random| {
        let commands = "integrate(u,x,0,1) integrate(x*u,x,-1,2) diff(u,x) diff(x*u,x,2) limit(u,x,0,1) residue(u/x^2,x,0) \
            sum(u,x,1,3) subs(u,x=2) series(u,x,0,3) contour(u/x,x,circle(0,1/2)) expand(u^2) integrate(u,x)";
        let command = pick(random, commands);
        let argument =
            pick(random, "x x^2 exp(x) a*x sin(a*x) 1/(x+3) sqrt(x+4) a (x+a)^2 sqrt(a^2)*x log(x+2) cos(x)");
        let alone = command.replace("(u", "(@").replace("*u", "*@").replace('@', &format!("({argument})"));
        let assumption = pick(random, "true a>0 a<0 a=0");
        let direct = trial.ask(&format!("{alone} where {assumption}"));
        let statement = match random.u8(..3) {
            0 => format!("J(u) := {command}; J({argument})"),
            1 => format!("J(u) := 2*{command}; H(v) := J(v)/2; H({argument})"),
            _ => format!("(2*{alone} + 2)/2 - 1"),
        };
        let nested = trial.ask(&format!("{statement} where {assumption}"));
        if !direct["result"].is_string() || !nested["result"].is_string() {
            return trial.count("open");
        }
        trial.count("decided");
        let a = match assumption {
            "a<0" => "-3/2",
            "a=0" => "0",
            _ => "2",
        };
        trial.check_at(&[Point::default().with("x", "1/3").unwrap().with("a", a).unwrap()], |point| {
            let error = term(&direct["result"]).value(point)?.minus(&term(&nested["result"]).value(point)?)?;
            ensure(error.is_zero(), &format!("alone it is {}", direct["result"]))
        });
    });
}
