//! The working that `explain` shows, as sentences: in text, in JSON and in LaTeX.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::page::listed;
use super::quantity::in_order;
use super::techniques::name_and_sentence;
use crate::expr::{Condition, Expr, Name};
use crate::outcome::{Operand, Remark, Tendency};

/// How the pieces of a sentence are written.
pub(super) trait Lettering {
    fn words(&self, text: &str) -> String;
    fn formula(&self, expr: &Expr) -> String;
    fn series(&self, terms: &[Expr]) -> String;
    fn clause(&self, condition: &Condition) -> String;
    fn growth(&self, tendency: Tendency) -> String;
}

pub(super) struct PlainLettering;

impl Lettering for PlainLettering {
    fn words(&self, text: &str) -> String {
        text.into()
    }

    fn formula(&self, expr: &Expr) -> String {
        expr.to_string()
    }

    fn series(&self, terms: &[Expr]) -> String {
        format!("{} + ...", in_order(terms))
    }

    fn clause(&self, condition: &Condition) -> String {
        condition.to_string()
    }

    fn growth(&self, tendency: Tendency) -> String {
        tendency.to_string()
    }
}

#[derive(PartialEq)]
pub(super) struct Sentence {
    pub rule: &'static str,
    pub text: String,
}

impl Sentence {
    pub fn as_json(&self) -> Value {
        json!({"rule": self.rule, "text": self.text})
    }
}

/// The name of a step, its sentence with gaps, and what fills them.
type Draft = (&'static str, &'static str, Vec<Operand>);

fn draft(remark: &Remark) -> Option<Draft> {
    match remark {
        Remark::Applied(technique, operands) => {
            let (rule, sentence) = name_and_sentence(*technique);
            Some((rule, sentence, operands.clone()))
        }
        Remark::Rectified { jumps, correction } => Some((
            "continuity",
            "the formula goes wrong where {0}: it jumps there, so {1} is taken from it",
            vec![Operand::Condition(jumps.clone()), Operand::Formula(correction.clone())],
        )),
        _ => None,
    }
}

fn names_in(operands: &[Operand]) -> BTreeSet<Name> {
    let mut names = BTreeSet::new();
    for operand in operands {
        operand.map(&mut |expr| {
            names.extend(expr.variables());
            expr.clone()
        });
    }
    names
}

/// The letters that suit a variable of the engine's own. There are none for one that a reader should not meet.
fn letters(name: &str) -> Vec<&str> {
    match name.trim_end_matches(|last: char| !last.is_alphabetic()) {
        "#index" => vec!["n", "m", "k", "j", "l", "N", "M"],
        "#new" => vec!["u", "v", "w", "y", "t", "q", "r", "U", "V", "W", "Y", "T"],
        "#shift" => vec!["s", "r", "q", "S", "R"],
        "#power" => vec!["p", "q", "P"],
        "#value" => vec!["w", "v", "y", "W"],
        plain if !plain.starts_with('#') => vec![plain, "u", "v", "t", "s", "U", "V"],
        _ => Vec::new(),
    }
}

/// Gives each of some variables a letter that is not taken, if one is left.
fn lettered<'a>(names: impl Iterator<Item = &'a Name>, taken: &mut BTreeSet<Name>) -> Vec<(Name, Expr)> {
    let letter = |name: &Name| {
        let free = letters(name).into_iter().map(Name::from).find(|letter| taken.insert(letter.clone()))?;
        Some((name.clone(), Expr::variable(free)))
    };
    names.filter_map(letter).collect()
}

fn written(operand: &Operand, lettering: &dyn Lettering) -> String {
    match operand {
        Operand::Formula(expr) | Operand::Value(expr) => lettering.formula(expr),
        Operand::Values(all) => listed(&Vec::from_iter(all.iter().map(|expr| lettering.formula(expr)))),
        Operand::Series(terms) => lettering.series(terms),
        Operand::Condition(condition) => lettering.clause(condition),
        Operand::Proviso(Condition::Constant(true)) => String::new(),
        Operand::Proviso(condition) => format!(" with {}", lettering.clause(condition)),
        Operand::Infinite(tendency) => lettering.growth(*tendency),
        Operand::Side(side) => side.to_string(),
    }
}

fn filled(sentence: &str, operands: &[Operand], lettering: &dyn Lettering) -> Option<String> {
    let mut pieces = sentence.split('{');
    let first = lettering.words(pieces.next()?);
    pieces.try_fold(first, |text, piece| {
        let (place, words) = piece.split_once('}')?;
        Some(text + &written(operands.get(place.parse::<usize>().ok()?)?, lettering) + &lettering.words(words))
    })
}

/// The steps among some remarks. An index is named anew in each, as it is in each line of an answer.
pub(super) fn sentences(remarks: &[Remark], lettering: &dyn Lettering) -> Vec<Sentence> {
    let drafts = Vec::from_iter(remarks.iter().filter_map(draft));
    let is_index = |name: &&Name| name.starts_with("#index");
    let (own, mut taken): (BTreeSet<Name>, BTreeSet<Name>) = drafts
        .iter()
        .flat_map(|(.., operands)| names_in(operands))
        .partition(|name| name.starts_with('#') || name.ends_with('\''));
    let (lasting, mut all) = (lettered(own.iter().filter(|name| !is_index(name)), &mut taken), Vec::new());
    for (rule, sentence, operands) in drafts {
        let indices = lettered(names_in(&operands).iter().filter(is_index), &mut taken.clone());
        let change = [&lasting[..], &indices].concat();
        let operands = Vec::from_iter(operands.iter().map(|operand| operand.map(&mut |expr| expr.substitute(&change))));
        let is_readable = names_in(&operands).iter().all(|name| !name.starts_with('#'));
        let Some(mut text) = filled(sentence, &operands, lettering).filter(|_| is_readable) else { continue };
        match &Vec::from_iter(indices.iter().map(|(_, letter)| lettering.formula(letter)))[..] {
            [] => {}
            [only] => text += &format!(" ({only} is an integer)"),
            several => text += &format!(" ({} are integers)", listed(several)),
        }
        let sentence = Sentence { rule, text };
        if all.last() != Some(&sentence) {
            all.push(sentence);
        }
    }
    all
}
