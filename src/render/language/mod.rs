//! Answers in LaTeX, and in the languages of SymPy, Maxima and Mathematica.
//!
//! For a program an answer is one expression, which has a value only where ours is promised. What has no place in the
//! expression follows as a comment.

mod latex;
mod logic;
mod names;
mod notation;
mod program;
mod steps;

use super::{Style, inert};
use crate::session::Answer;
use notation::Notation;

/// A language in which [`Answer::to_language`] writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// A displayed formula, which needs the packages `amsmath` and `amssymb`.
    Latex,
    /// Python, after `from sympy import *` and with each lower-case letter a symbol.
    Sympy,
    /// A statement of Maxima, with the variables declared complex.
    Maxima,
    /// The Wolfram Language.
    Mathematica,
}

impl Language {
    /// The one of four that is for this language, in the order above.
    fn pick<T: Copy>(self, choices: [T; 4]) -> T {
        choices[self as usize]
    }

    /// Nothing in the text can end the comment.
    fn comment(self, line: &str) -> String {
        let line = inert(line, &[]);
        match self {
            Self::Latex => format!("% {line}"),
            Self::Sympy => format!("# {line}"),
            Self::Maxima => format!("/* {} */", line.replace("*/", "* /").replace("/*", "/ *")),
            Self::Mathematica => format!("(* {} *)", line.replace("*)", "* )").replace("(*", "( *")),
        }
    }
}

/// An answer in another language, and whether that says all that the text for people says.
struct Export {
    formula: String,
    is_whole: bool,
}

impl Answer {
    /// The answer with its conditions in another language. What is not mathematics becomes a comment.
    pub fn to_language(&self, language: Language) -> String {
        let notation = Notation { language, convention: self.convention };
        let translation = if notation.is_latex() { notation.typeset(self) } else { notation.program(self) };
        let steps = translation.as_ref().and_then(|_| self.latex_steps(language));
        let is_whole = translation.as_ref().is_some_and(|translation| translation.is_whole)
            && (!self.explains || steps.is_some())
            && self.notes.is_empty()
            && self.content.limit().is_none();
        let formula = translation.map(|Export { formula, .. }| match language {
            Language::Latex => format!("\\[ {formula} \\]"),
            Language::Maxima => format!("{formula};"),
            Language::Sympy | Language::Mathematica => formula,
        });
        let comments = |text: &str| {
            Vec::from_iter(text.lines().filter(|line| !line.is_empty()).map(|line| language.comment(line)))
        };
        let remarks = if is_whole { String::new() } else { self.in_words(Style::default()) };
        [comments(&self.echo), Vec::from_iter(formula), Vec::from_iter(steps), comments(&remarks)].concat().join("\n")
    }

    /// The steps that `explain` asked for. Only LaTeX has a way to write them.
    pub(super) fn latex_steps(&self, language: Language) -> Option<String> {
        Some(Notation { language, convention: self.convention }).filter(|notation| notation.is_latex())?.steps(self)
    }

    /// The formula that `latex(...)` asked for.
    pub(super) fn latex(&self) -> Option<String> {
        let notation = Notation { language: Language::Latex, convention: self.convention };
        self.is_latex.then(|| notation.typeset(self))?.map(|translation| translation.formula)
    }
}
