//! Printing and then reading gives back the same expression or condition.

use crate::expr::{Condition, Expr, Family, Function, Property, Relation, exp, i, int, pi, ratio};
use fastrand::Rng;

use crate::session::testing::*;
use crate::syntax::parse::NameUse;
use crate::syntax::scan::first_statement;
use crate::syntax::{Convention, parse, typeset};

fn random_expr(random: &mut Rng, depth: u32) -> Expr {
    let operands = |random: &mut Rng, count| (0..count).map(|_| random_expr(random, depth - 1)).collect::<Vec<_>>();
    let count = random.usize(2..5);
    match random.u8(..if depth == 0 { 5 } else { 12 }) {
        0 => int(random.i64(-3..5)),
        1 => ratio(random.i64(-9..10), random.i64(1..5)),
        2 => random.choice([i(), pi(), exp(1)]).unwrap(),
        3 | 4 => Expr::variable(random.choice(["z", "w", "x", "n1", "theta"]).unwrap()),
        5 | 6 => Expr::sum(operands(random, count)),
        7 | 8 => Expr::product(operands(random, count)),
        9 => random_expr(random, depth - 1).pow(ratio(random.i64(-3..4), random.i64(1..4))),
        10 => random_expr(random, depth - 1).pow(random_expr(random, depth - 1)),
        _ => {
            let function =
                random.choice(Vec::from_iter(Function::all().filter(|own| own.family() != Family::Scaled))).unwrap();
            function.call(operands(random, function.parameters().len()))
        }
    }
}

fn random_condition(random: &mut Rng, depth: u32) -> Condition {
    let side =
        |random: &mut Rng| random.choice(["z", "-pi", "arg(z)", "x*y + 1", "1/(z*w)", "0"]).map(read_expr).unwrap();
    let parts = |random: &mut Rng| [(); 3].map(|()| random_condition(random, depth - 1));
    match random.u8(..if depth == 0 { 3 } else { 6 }) {
        0 => {
            side(random).has(random.choice([Property::Real, Property::Integer, Property::Even, Property::Odd]).unwrap())
        }
        1 | 2 => side(random).compare(random.choice(Relation::ALL).unwrap(), side(random)),
        3 => !random_condition(random, depth - 1),
        4 => Condition::all(parts(random)),
        _ => Condition::any(parts(random)),
    }
}

#[test]
fn a_printed_expression_reads_back_as_itself_in_each_convention() {
    let mut random = Rng::with_seed(1);
    let expressions = std::iter::repeat_with(|| random_expr(&mut random, 4));
    let defined = expressions.filter(|expr| expr.domain() != Condition::FALSE).take(20_000);
    for (expr, convention) in defined.zip(Convention::ALL.into_iter().cycle()) {
        let again =
            read_with(&convention.respell(&expr.to_string()), convention, |lowering, tree| lowering.formula(tree)).expr;
        assert!(again == expr, "{expr} reads back as {again}");
    }
}

#[test]
fn a_printed_condition_reads_back_as_itself() {
    let mut random = Rng::with_seed(2);
    for _ in 0..3000 {
        let condition = random_condition(&mut random, 3);
        let again = read_condition(&condition.to_string());
        assert!(again == condition, "{condition} reads back as {again}");
    }
}

#[test]
fn expressions_print_as_a_person_writes_them() {
    let texts = "z^2 + 2*z + 1; 1 - z^2; 1 + 2*i; -1 + sqrt(3)*i; x + i*y; z - 2*pi*i*K(z); -pi/2; 2*pi*i*n; 1/sqrt(z); \
        z^(1/3); e; exp(-z); log[k](z); -(z + 1)/(2*w); pi/2 - asin(z); arg(z) + arg(w); x^2 + 2*x*y + y^2; (-1)^k*z";
    for text in texts.split("; ") {
        assert_eq!(read_expr(text).to_string(), text);
    }
}

#[test]
fn loose_notation_reads_as_its_explicit_form() {
    let pairs = [
        ("2 pi i z", "2*pi*i*z"),
        ("(z+1)(z-1)", "(z + 1)*(z - 1)"),
        ("z(1-z)^2", "z*((1 - z)^2)"),
        ("2^z(1-z)", "(2^z)*(1 - z)"),
        ("pi(x+1)", "pi*(x + 1)"),
        ("1/2z", "z/2"),
        ("-z**2", "-(z^2)"),
        ("a^-b^c", "a^(-(b^c))"),
        ("2*-z - -1", "1 - 2*z"),
        ("1e-3 + .5 + 2.", "2501/1000"),
        ("2e - 1", "2*exp(1) - 1"),
        ("Log(Pi*I) + ln(z) + ArcSin(z) + unwind(z)", "log(pi*i) + log(z) + asin(z) + K(z)"),
        ("log(z, 2) + root(z, 3)", "log(z)/log(2) + z^(1/3)"),
        ("order + android + notes + realm + helper", "helper + realm + notes + android + order"),
    ];
    for (loose, explicit) in pairs {
        assert_eq!(read_expr(loose), read_expr(explicit), "{loose}");
    }
}

#[test]
fn a_comparison_keeps_the_requirements_that_cancelled() {
    assert_eq!(read_condition("x*z/z > 0").to_string(), "z != 0 and x > 0");
    assert_eq!(read_condition("not z/z = 1").to_string(), "not (z != 0)");
    assert_eq!(read_condition("1/z > 0").to_string(), "1/z > 0");
    assert_eq!(read_condition("1/0 != 1"), Condition::FALSE);
}

#[test]
fn an_infinite_bound_says_that_a_side_is_real() {
    assert_eq!(read_condition("-infinity < x <= infinity").to_string(), "x real");
    assert_eq!(read_condition("x > infinity or -infinity >= x"), Condition::FALSE);
}

#[test]
fn unicode_reads_back_as_the_same_expression() {
    let mut random = Rng::with_seed(3);
    for _ in 0..5000 {
        let ascii = random_expr(&mut random, 3).to_string();
        let unicode = typeset(&ascii);
        assert_eq!(read_expr(&unicode), read_expr(&ascii), "{ascii} as {unicode}");
    }
}

#[test]
fn a_script_is_cut_at_semicolons_outside_brackets_strings_and_comments() {
    let first = |text: &'static str| first_statement(text).map(|(range, _)| &text[range]);
    assert_eq!(first(" ; f(a; b) ; c"), Some("f(a; b)"));
    assert_eq!(first("load \"a;b\" # c; d"), Some("load \"a;b\""));
    assert_eq!(first("# only; a comment"), None);
}

#[test]
fn a_syntax_error_marks_its_place() {
    for (text, marked) in [("1 + * 2", "*"), ("sin(z", "("), ("z)", ")"), ("x = 2,5", "2,5"), ("1 + where", "where")] {
        let error = parse(text, |_| NameUse::Unknown).unwrap_err();
        assert_eq!(&text[error.span().range()], marked, "{text}: {error}");
    }
}
