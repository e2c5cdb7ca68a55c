//! Conditions and cases in the languages of other systems.
//!
//! Our order comparisons say that both sides are real. A program is told so, and then compares real parts.

use super::Language;
use super::notation::Notation;
use crate::expr::{Condition, Expr, Property, Relation, floor, im, re};
use crate::syntax::next_link;

/// The same condition with no property, and with no order between values that may not be real.
fn explicit(condition: &Condition) -> Condition {
    let being_real = |side: &Expr| if side.is_plainly_real() { Condition::TRUE } else { im(side).equals(0) };
    let real_part = |side: &Expr| if side.is_plainly_real() { side.clone() } else { re(side) };
    condition.map_atoms(&mut |atom| match atom {
        Condition::Compare(left, relation, right) if relation.is_order() => {
            Condition::all([being_real(left), being_real(right), real_part(left).compare(*relation, real_part(right))])
        }
        Condition::Is(subject, property) => match property.integer_form(subject) {
            Some(whole) => being_real(subject).and(&floor(real_part(&whole)).equals(real_part(&whole))),
            None => being_real(subject),
        },
        _ => atom.clone(),
    })
}

impl Notation {
    pub fn condition(self, condition: &Condition) -> String {
        if self.is_latex() { self.formula(condition) } else { self.formula(&explicit(condition)) }
    }

    fn formula(self, condition: &Condition) -> String {
        let language = self.language;
        match condition {
            Condition::Constant(true) => language.pick(["\\text{true}", "true", "true", "True"]).into(),
            Condition::Constant(false) => language.pick(["\\text{false}", "false", "false", "False"]).into(),
            Condition::Compare(left, relation, right) => self.comparison(self.expr(left), *relation, self.expr(right)),
            Condition::Is(subject, Property::Real) => format!("{} \\in \\mathbb{{R}}", self.expr(subject)),
            Condition::Is(subject, Property::Integer) => format!("{} \\in \\mathbb{{Z}}", self.expr(subject)),
            Condition::Is(subject, parity) => format!("{} \\text{{ {parity}}}", self.expr(subject)),
            Condition::Not(inner) => self.call(language.pick(["\\lnot", "Not", "not ", "Not"]), &[self.formula(inner)]),
            Condition::And(parts) => {
                self.joined(parts, language.pick([" \\text{ and } ", "And", " and ", " && "]), true)
            }
            Condition::Or(parts) => self.joined(parts, language.pick([" \\text{ or } ", "Or", " or ", " || "]), false),
        }
    }

    fn joined(self, parts: &[Condition], word: &str, is_conjunction: bool) -> String {
        if self.language == Language::Sympy {
            return self.call(word, &Vec::from_iter(parts.iter().map(|part| self.formula(part))));
        }
        let mut text = String::new();
        for (position, part) in parts.iter().enumerate() {
            let previous = position.checked_sub(1).filter(|_| is_conjunction && self.is_latex());
            if let Some((relation, right)) = previous.and_then(|previous| next_link(&parts[previous], part)) {
                text = self.comparison(text, relation, self.expr(right));
                continue;
            }
            let (own, is_compound) = (self.formula(part), matches!(part, Condition::And(_) | Condition::Or(_)));
            text += if position == 0 { "" } else { word };
            text += &if is_compound { self.bracket(&own) } else { own };
        }
        text
    }

    pub fn comparison(self, left: String, relation: Relation, right: String) -> String {
        let sign = self.language.pick(match relation {
            Relation::Less => ["<"; 4],
            Relation::Greater => [">"; 4],
            Relation::AtMost => ["\\le", "<=", "<=", "<="],
            Relation::AtLeast => ["\\ge", ">=", ">=", ">="],
            Relation::Equal => ["=", "Eq", "equal", "=="],
            Relation::Unequal => ["\\ne", "Ne", "notequal", "!="],
        });
        if sign.starts_with(char::is_alphabetic) {
            self.call(sign, &[left, right])
        } else {
            format!("{left} {sign} {right}")
        }
    }

    /// The first value whose condition holds. If none does, there is no value.
    pub fn cases(self, cases: &[(String, Condition)]) -> String {
        if let [(value, Condition::Constant(true))] = cases {
            return value.clone();
        }
        let is_total = cases.last().is_some_and(|(_, when)| *when == Condition::TRUE);
        let rows = cases.iter().map(|(value, when)| match (self.language, self.condition(when)) {
            (Language::Latex, _) if *when == Condition::TRUE => format!("{value} & \\text{{otherwise}}"),
            (Language::Latex, when) => format!("{value} & \\text{{if }} {when}"),
            (Language::Sympy, when) => format!("({value}, {when})"),
            (Language::Maxima, _) if *when == Condition::TRUE => value.clone(),
            (Language::Maxima, when) => format!("if {when} then {value}"),
            (Language::Mathematica, when) => format!("{{{value}, {when}}}"),
        });
        let rows = rows.collect::<Vec<_>>().join(self.language.pick([" \\\\ ", ", ", " else ", ", "]));
        match self.language {
            Language::Latex => format!("\\begin{{cases}} {rows} \\end{{cases}}"),
            Language::Sympy => format!("Piecewise({rows})"),
            Language::Maxima => format!("({rows}{})", if is_total { "" } else { " else und" }),
            Language::Mathematica => format!("Piecewise[{{{rows}}}{}]", if is_total { "" } else { ", Undefined" }),
        }
    }
}
