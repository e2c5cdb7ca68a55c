//! Expressions in the languages of other systems.
//!
//! A function keeps its name only where the other system gives it the same values, on the cuts and at zero. Any other
//! is written out by its definition.

use rug::Rational;

use super::{Language, names};
use crate::expr::{Condition, Constant, Expr, Function, Kind, abs, arg, euler, i, im, log, pi, ratio, re};
use crate::numeric::Digits;
use crate::outcome::{Place, Tendency};
use crate::render::decimal;
use crate::syntax::{Convention, Quotient, terms_in_reading_order};

#[derive(Clone, Copy)]
pub(super) struct Notation {
    pub language: Language,
    /// Only LaTeX has a need to name a convention.
    pub convention: Convention,
}

impl Notation {
    pub fn is_latex(self) -> bool {
        self.language == Language::Latex
    }

    pub fn expr(self, expr: &Expr) -> String {
        self.sum(terms_in_reading_order(expr))
    }

    /// The terms in the order given.
    pub fn sum<'a>(self, terms: impl IntoIterator<Item = &'a Expr>) -> String {
        let mut text = String::new();
        for term in terms {
            text += match (text.is_empty(), term.has_minus_sign()) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            };
            text += &self.unsigned_term(term);
        }
        text
    }

    pub fn digits(self, digits: &Digits) -> String {
        let part = |part: &Option<String>| {
            part.as_ref().map(|text| match (self.language, text.split_once('e')) {
                (Language::Latex, Some((mantissa, exponent))) => format!("{mantissa} \\times 10^{{{exponent}}}"),
                (Language::Mathematica, _) => text.replace('e', "*^"),
                (Language::Maxima, Some(_)) => text.replace('e', "b"),
                (Language::Maxima, None) => format!("{text}b0"),
                (Language::Sympy, _) => {
                    format!("{}Float('{}')", if text.starts_with('-') { "-" } else { "" }, text.trim_start_matches('-'))
                }
                (Language::Latex, None) => text.clone(),
            })
        };
        let text = decimal(&Digits { real: part(&digits.real), imaginary: part(&digits.imaginary) });
        text.replace("*i", self.language.pick(["\\, i", "*I", "*%i", "*I"]))
    }

    pub fn place(self, place: &Place) -> String {
        match place {
            Place::Finite(value) => self.object(value),
            Place::Infinity => self.language.pick(["\\infty", "zoo", "infinity", "ComplexInfinity"]).into(),
            Place::Tuple(values) => self.list(&self.all(values).join(", ")),
        }
    }

    pub fn list(self, items: &str) -> String {
        match self.language {
            Language::Latex => self.bracket(items),
            Language::Mathematica => format!("{{{items}}}"),
            Language::Sympy | Language::Maxima => format!("[{items}]"),
        }
    }

    pub fn infinity(self, growth: Tendency) -> &'static str {
        self.language.pick(match growth {
            Tendency::Plus => ["\\infty", "oo", "inf", "Infinity"],
            Tendency::Minus => ["-\\infty", "-oo", "minf", "-Infinity"],
            Tendency::Complex => ["\\tilde{\\infty}", "zoo", "infinity", "ComplexInfinity"],
        })
    }

    /// An expression that SymPy must see as one of its own. Python's own integers will not do.
    pub fn object(self, expr: &Expr) -> String {
        match expr.as_integer() {
            Some(whole) if self.language == Language::Sympy => format!("S({whole})"),
            _ => self.expr(expr),
        }
    }

    fn unsigned_term(self, term: &Expr) -> String {
        let Quotient { numerator, denominator } = Quotient::of(term);
        let has_bar = self.is_latex() && !denominator.is_empty();
        let [top, bottom] = [&numerator, &denominator].map(|factors| match factors.as_slice() {
            [] => "1".into(),
            [only] if has_bar && only.exponent.is(1) => self.expr(&only.base),
            _ => self.product(factors.iter().map(|factor| self.power(&factor.base, &factor.exponent))),
        });
        match (self.language, denominator.len()) {
            (_, 0) => top,
            (Language::Latex, _) => format!("\\frac{{{top}}}{{{bottom}}}"),
            (Language::Sympy, _) if term.as_number().is_some() => format!("Rational({top}, {bottom})"),
            (_, 1) => format!("{top}/{bottom}"),
            _ => format!("{top}/({bottom})"),
        }
    }

    fn product(self, factors: impl Iterator<Item = String>) -> String {
        let join = |product: String, factor: String| match self.language {
            Language::Latex if factor.starts_with(|first: char| first.is_ascii_digit()) => {
                format!("{product} \\cdot {factor}")
            }
            Language::Latex => format!("{product} {factor}"),
            _ => format!("{product}*{factor}"),
        };
        factors.reduce(join).unwrap_or_default()
    }

    fn power(self, base: &Expr, exponent: &Expr) -> String {
        if exponent.is(1) {
            return self.atom(base);
        }
        let is_half = exponent.as_number().is_some_and(|number| *number == Rational::from((1, 2)));
        match self.language {
            Language::Latex if is_half => format!("\\sqrt{{{}}}", self.expr(base)),
            Language::Mathematica if is_half => self.call("Sqrt", &[self.expr(base)]),
            _ if is_half => self.call("sqrt", &[self.expr(base)]),
            Language::Latex if base.argument_of(Function::Exp).is_some() => {
                format!("{}^{{{}}}", self.bracket(&self.expr(base)), self.expr(exponent))
            }
            Language::Latex => format!("{}^{{{}}}", self.atom(base), self.expr(exponent)),
            Language::Sympy if base.as_integer().is_some() => format!("{}**{}", self.object(base), self.atom(exponent)),
            Language::Sympy => format!("{}**{}", self.atom(base), self.atom(exponent)),
            // Maxima takes the real root of a negative number.
            Language::Maxima if exponent.as_integer().is_none() && base.as_number().is_none_or(|base| *base <= 0) => {
                let (angle, modulus) = (self.expr(&(i() * exponent * arg(base))), self.atom(&abs(base)));
                format!("({modulus}^{}*exp({angle}))", self.atom(exponent))
            }
            Language::Maxima | Language::Mathematica => format!("{}^{}", self.atom(base), self.atom(exponent)),
        }
    }

    pub fn bracket(self, text: &str) -> String {
        if self.is_latex() { format!("\\left({text}\\right)") } else { format!("({text})") }
    }

    pub fn call(self, name: &str, arguments: &[String]) -> String {
        let list = arguments.join(", ");
        match self.language {
            Language::Mathematica => format!("{name}[{list}]"),
            Language::Latex if list.contains(['^', '{']) => format!("{name}\\mathopen{{}}{}", self.bracket(&list)),
            _ => format!("{name}({list})"),
        }
    }

    /// An operand of a product or a power.
    fn atom(self, expr: &Expr) -> String {
        match expr.kind() {
            Kind::Number(number) if number.is_integer() && !number.is_negative() => number.to_string(),
            Kind::Constant(Constant::Pi) => self.language.pick(["\\pi", "pi", "%pi", "Pi"]).into(),
            Kind::Constant(Constant::I) => self.language.pick(["i", "I", "%i", "I"]).into(),
            Kind::Call(Function::Exp, arguments) if arguments[0].is(1) => {
                self.language.pick(["e", "E", "%e", "E"]).into()
            }
            Kind::Variable(name) => names::variable(name, self.language),
            Kind::Piecewise(pieces) => self
                .cases(&Vec::from_iter(pieces.as_written().into_iter().map(|(value, when)| (self.expr(&value), when)))),
            Kind::RootOf(root) => {
                self.bracket(&self.digits(&Digits { real: root.digits[0].clone(), imaginary: root.digits[1].clone() }))
            }
            Kind::Call(function, arguments) if self.is_latex() => self.typeset_call(*function, arguments),
            Kind::Call(function, arguments) => self.program_call(*function, arguments),
            _ => self.bracket(&self.expr(expr)),
        }
    }

    fn all(self, exprs: &[Expr]) -> Vec<String> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    fn typeset_call(self, function: Function, arguments: &[Expr]) -> String {
        if let (Function::Factorial, [count]) = (function, arguments) {
            return format!("{{{}!}}", self.atom(count));
        }
        let mut arguments = self.all(arguments);
        let first = &arguments[0];
        match function {
            Function::Exp if !first.contains("\\frac") => format!("e^{{{first}}}"),
            Function::Abs => format!("\\left|{first}\\right|"),
            Function::Conj => format!("\\overline{{{first}}}"),
            Function::Floor => format!("\\left\\lfloor {first}\\right\\rfloor"),
            Function::Ceil => format!("\\left\\lceil {first}\\right\\rceil"),
            Function::Polygamma => self.call(&format!("\\psi^{{({first})}}"), &arguments[1..]),
            Function::ZetaDerivative => self.call(&format!("\\zeta^{{({first})}}"), &arguments[1..]),
            Function::Stieltjes => format!("\\gamma_{{{first}}}"),
            _ if function.is_indexed() || function == Function::Polylog => {
                // A subscript on the plain \log is its base.
                let name = format!(
                    "{}_{{{}}}",
                    names::operator(function.name()).replace("\\log", "\\operatorname{log}"),
                    arguments.remove(0)
                );
                self.call(&name, &arguments)
            }
            _ => self.call(&names::operator(&self.convention.respell(function.name())), &arguments),
        }
    }

    fn program_call(self, function: Function, arguments: &[Expr]) -> String {
        let z = &arguments[0];
        if function == Function::Arg && self.language == Language::Sympy {
            // SymPy has no angle at 0, so that point is moved to 1.
            return format!("arg({0} + KroneckerDelta({0}, 0))", self.expr(z));
        }
        let is_simple = z.as_variable().is_some() || z.as_number().is_some();
        // The other systems take acot and acoth for odd, which they are not at 0.
        let is_misread = !is_simple && function.at_zero().is_some_and(|value| !value.is(0));
        if let Some(name) = names::function(function, self.language).filter(|_| !is_misread) {
            let mut arguments = self.all(arguments);
            match (function, self.language) {
                (Function::Atan2, Language::Mathematica) | (Function::LambertWBranch, Language::Sympy) => {
                    arguments.reverse()
                }
                // Maxima adds up the angles of a product, and takes log(exp(z)) for z, whatever `logexpand` says.
                (Function::Log, Language::Maxima) if !is_simple && z.terms().len() == 1 && *z != pi() => {
                    let angle = self.call("atan2", &self.all(&[im(z), re(z)]));
                    return format!("(log({}) + %i*{angle})", self.expr(&abs(z)));
                }
                // It also takes an inverse tangent to commute with the conjugate on its cuts.
                (Function::Conj, Language::Maxima) if z.function() == Some(Function::Atan) => {
                    arguments =
                        self.all(&Vec::from_iter(Function::Atan.definition(&Vec::from_iter(z.operands().cloned()))));
                }
                (Function::Polylog | Function::Polygamma, Language::Maxima) => {
                    return self.call(&format!("{name}[{}]", arguments[0]), &arguments[1..]);
                }
                _ => {}
            }
            return self.call(name, &arguments);
        }
        let [sign, floor, ceiling] = names::of_reals(self.language);
        let of_parts = |name| [re(z), im(z)].map(|part| self.call(name, &[self.expr(&part)]));
        match (function, function.definition(arguments), function.at_zero()) {
            // Maxima takes carg(z*w) for carg(z) + carg(w).
            (Function::Arg, ..) => self
                .cases(&[("0".into(), z.equals(0)), (self.call("atan2", &self.all(&[im(z), re(z)])), Condition::TRUE)]),
            (Function::Ein, ..) => {
                let formula = euler() + (log(-z) - log(-z.recip())) / 2 - Function::Ei.of(-z);
                self.cases(&[("0".into(), z.equals(0)), (self.expr(&formula), Condition::TRUE)])
            }
            (Function::ZetaDerivative, ..) => {
                let (order, point) = (self.expr(z), self.expr(&arguments[1]));
                match self.language {
                    Language::Sympy => {
                        format!("Subs(Derivative(zeta(Symbol('_s')), (Symbol('_s'), {order})), Symbol('_s'), {point})")
                    }
                    Language::Maxima => format!("at(diff(zeta(%s), %s, {order}), %s = {point})"),
                    _ => format!("Derivative[{order}][Zeta][{point}]"),
                }
            }
            // The sign of the real part outweighs that of the imaginary part.
            (Function::Csgn, ..) => self.call(sign, &[format!("2*{}", of_parts(sign).join(" + "))]),
            (Function::Unwind, ..) => self.call(ceiling, &[self.expr(&(im(z) / (2 * pi()) - ratio(1, 2)))]),
            (Function::Floor, ..) if z.is_plainly_real() => self.call(floor, &[self.expr(z)]),
            (Function::Floor, ..) => format!("({})", of_parts(floor).join(&format!(" + {}*", self.expr(&i())))),
            (_, Some(definition), Some(value)) => {
                self.cases(&[(self.expr(&value), z.equals(0)), (self.expr(&definition), Condition::TRUE)])
            }
            (_, Some(definition), None) => self.atom(&definition),
            (_, None, _) => self.call(function.name(), &self.all(arguments)),
        }
    }
}
