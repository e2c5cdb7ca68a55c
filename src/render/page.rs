//! The layout of an answer: a headline, and indented details with aligned cases.

use unicode_width::UnicodeWidthStr;

use super::Style;
use super::abbreviation::Abbreviation;
use super::strips::strip;
use super::wrap::wrap;
use crate::base::{Budget, Effort};
use crate::expr::{Condition, Expr, Kind, i};
use crate::kernel::Ball;
use crate::numeric::{Evaluator, SCREENING_PRECISION};
use crate::syntax::{Convention, complex_decimal, typeset};

/// Values longer than this do not push the other cases' conditions to the right.
pub const WIDEST_ALIGNED: usize = 40;

/// It takes mathematics as it displays, and spells it in the convention and the style.
pub(super) struct Page {
    convention: Convention,
    pub style: Style,
    pub lines: Vec<String>,
    /// Explanations of the conditions that have been shown.
    glosses: Vec<String>,
    pub abbreviations: Vec<Abbreviation>,
}

impl Page {
    pub fn new(convention: Convention, style: Style) -> Self {
        Self { convention, style, lines: Vec::new(), glosses: Vec::new(), abbreviations: Vec::new() }
    }

    fn spelt(&self, text: &str) -> String {
        let text =
            self.abbreviations.iter().fold(text.to_string(), |text, short| text.replace(&short.meaning, &short.name));
        let text = self.convention.respell(&text);
        if self.style.unicode { typeset(&text) } else { text }
    }

    pub fn headline(&mut self, text: impl AsRef<str>) {
        self.verbatim(self.spelt(text.as_ref()));
    }

    pub fn detail(&mut self, text: impl AsRef<str>) {
        self.headline(format!("  {}", text.as_ref()));
    }

    /// Some digits of a constant that is more than a fraction.
    pub fn approximation(&mut self, value: &Expr) {
        if let Some(digits) = approximation(value) {
            self.detail(format!("{} {digits}", if self.style.unicode { "≈" } else { "about" }));
        }
    }

    /// Text that is not to be respelt.
    pub fn verbatim(&mut self, text: impl Into<String>) {
        let (text, columns) = (text.into(), self.style.size.map(|(columns, _)| columns));
        match columns {
            Some(columns) => self.lines.extend(text.split('\n').flat_map(|line| wrap(line, columns))),
            None => self.lines.push(text),
        }
    }

    /// `if` and the condition, or nothing if it always holds.
    pub fn clause(&mut self, when: &Condition) -> String {
        if *when == Condition::TRUE { String::new() } else { format!("if {}", self.condition(when)) }
    }

    /// The text of a condition that is about to be shown.
    pub fn condition(&mut self, condition: &Condition) -> String {
        for gloss in condition.atoms().into_iter().filter_map(strip) {
            if !self.glosses.contains(&gloss) {
                self.glosses.push(gloss);
            }
        }
        condition.to_string()
    }

    /// Says what the conditions on unwinding numbers that have been shown mean.
    pub fn gloss(&mut self) {
        std::mem::take(&mut self.glosses).into_iter().for_each(|gloss| self.detail(gloss));
    }

    /// Says what the short names stand for. None is used after this.
    pub fn explain_abbreviations(&mut self) {
        for Abbreviation { name, meaning } in std::mem::take(&mut self.abbreviations) {
            self.detail(format!("with {name} = {meaning}"));
        }
    }

    /// Rows of `= value  clause`, with the signs and the clauses in columns. `subject` leads the first.
    pub fn cases(&mut self, subject: &str, rows: &[(&Expr, String)]) {
        let subject = self.spelt(subject);
        let mut values: Vec<String> = rows.iter().map(|(value, _)| self.spelt(&value.to_string())).collect();
        if values.iter().any(|value| value.starts_with('-')) {
            values.iter_mut().filter(|value| !value.starts_with('-')).for_each(|value| value.insert(0, ' '));
        }
        let width =
            values.iter().map(|value| value.width()).filter(|&length| length <= WIDEST_ALIGNED).max().unwrap_or(0);
        for (position, (value, (_, clause))) in values.iter().zip(rows).enumerate() {
            let (lead, clause) = (if position == 0 { &subject } else { "" }, self.spelt(clause));
            self.verbatim(format!("  {lead:indent$}= {value:width$}  {clause}", indent = subject.width()).trim_end());
        }
    }
}

/// `x`, `x and y`, `x, y and z`.
pub(super) fn listed(items: &[impl ToString]) -> String {
    let mut items: Vec<String> = items.iter().map(ToString::to_string).collect();
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} and {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// A few certified digits, if the value is a constant that is not written in rationals and `i` alone.
pub(super) fn approximation(value: &Expr) -> Option<String> {
    const SHOWN: u32 = 10;
    let is_plain =
        |part: &Expr| *part == i() || matches!(part.kind(), Kind::Number(_) | Kind::Sum(_) | Kind::Product(_));
    if value.has_variables() || value.subexpressions().iter().all(is_plain) || value.as_named_root().is_some() {
        return None;
    }
    let ball = Evaluator::for_constants(&Budget::default().share(Effort::Polish))
        .roughly()
        .ball(value, SCREENING_PRECISION)
        .ok()?;
    let part = |part: Ball| {
        (!part.contains_zero())
            .then(|| (part.accuracy() > 4 * i64::from(SHOWN)).then(|| crate::numeric::decimal(&part, SHOWN)))
    };
    let parts = [part(ball.re()), part(ball.im())];
    (ball.is_finite() && ball.accuracy() > 4 * i64::from(SHOWN) && !parts.contains(&Some(None)))
        .then(|| complex_decimal(&parts.map(Option::flatten)))
}
