//! The steps of `explain` as a list in LaTeX.

use super::notation::Notation;
use crate::expr::{Condition, Expr};
use crate::outcome::{Step, Tendency};
use crate::render::laws::name_and_formula;
use crate::render::proof::{equation, usual_rule};
use crate::render::working::{Lettering, sentences};
use crate::session::Answer;

impl Lettering for Notation {
    /// Words of our own have no other character that LaTeX acts on.
    fn words(&self, text: &str) -> String {
        text.replace('^', "\\textasciicircum{}")
    }

    fn formula(&self, expr: &Expr) -> String {
        format!("${}$", self.expr(expr))
    }

    fn series(&self, terms: &[Expr]) -> String {
        format!("${} + \\cdots$", self.sum(terms))
    }

    fn clause(&self, condition: &Condition) -> String {
        format!("${}$", self.condition(condition))
    }

    fn growth(&self, tendency: Tendency) -> String {
        format!("${}$", self.infinity(tendency))
    }
}

impl Notation {
    /// None unless steps were asked for, and there are some.
    pub(super) fn steps(self, answer: &Answer) -> Option<String> {
        let rule = |uses: &[Step]| {
            let (name, formula) = name_and_formula(uses[0].law);
            let lines = uses.iter().flat_map(|step| [Some(equation(step, &self)), usual_rule(step, &self)]).flatten();
            format!("{name} (\\texttt{{{}}}): {}", self.words(&formula), Vec::from_iter(lines).join("; "))
        };
        let working = sentences(answer.working(), &self).into_iter().map(|sentence| sentence.text);
        let items = working.chain(answer.steps().chunk_by(|a, b| a.law == b.law).map(rule));
        let items = Vec::from_iter(
            items.map(|item| format!("\\item {}\n", item.replace("$ = $", " = ").replace("$ = 0", " = 0$"))),
        );
        (answer.explains && !items.is_empty())
            .then(|| format!("\\begin{{enumerate}}\n{}\\end{{enumerate}}", items.concat()))
    }
}
