//! What earlier statements have left behind, and the changes that a later one may make.

mod extent;
mod formula;
mod replay;
mod save;

use std::collections::{BTreeMap, BTreeSet};

use crate::base::{Ceiling, Stop};
use crate::expr::{Condition, Function, Name};
use crate::syntax::{Convention, is_in_word};
use extent::parts_of_word;

pub use extent::{Gauge, MOST_LEVELS, MOST_PARTS, MOST_PARTS_IN_ALL, TOO_LARGE, check_coefficients, pay_for};
pub(crate) use formula::Operation;
pub use formula::{Formula, Requirement, domain, hidden};
pub use save::{is_untouched, saved_script};

#[derive(Clone, Debug)]
pub struct Definition {
    /// None for a value.
    pub parameters: Vec<Name>,
    /// True under no assumption. It mentions no name that had a value when it was made, so definitions
    /// never form a cycle.
    pub body: Formula,
}

impl Definition {
    /// Its variables, with all the words of its pending commands and the names of its functions.
    pub fn mentions(&self) -> BTreeSet<Name> {
        let parts = self.body.expr.subexpressions();
        let functions =
            parts.iter().filter_map(|part| part.function().map(Function::name).or(part.pieces().map(|_| "piecewise")));
        let variables = self.body.variables();
        variables.iter().flat_map(|name| words(name)).chain(functions).map(Name::from).collect()
    }

    /// In parts, with a few for the entry itself. A definition that is kept is within the limit on an input.
    fn room(&self, name: &str) -> usize {
        let names = self.parameters.iter().map(|name| &**name).chain([name]);
        4 + names.map(|name| parts_of_word(name.len())).sum::<usize>() + self.body.parts().unwrap_or(0)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Scope {
    pub definitions: BTreeMap<Name, Definition>,
    /// What `ans` stands for.
    pub last: Option<Definition>,
    pub convention: Convention,
    assumptions: Vec<Condition>,
    /// The room that all the definitions take.
    room_taken: usize,
}

#[derive(Debug)]
pub enum Change {
    Remember(Formula),
    Define(Name, Definition),
    Undefine(Name),
    /// Replaces all the assumptions.
    Assume(Vec<Condition>),
    Adopt(Convention),
}

impl Scope {
    pub fn apply(&mut self, change: Change) {
        match change {
            Change::Remember(body) => self.last = Some(Definition { parameters: Vec::new(), body }),
            Change::Define(name, definition) => {
                self.room_taken = self.room_without(&name) + definition.room(&name);
                self.definitions.insert(name, definition);
            }
            Change::Undefine(name) => {
                self.room_taken = self.room_without(&name);
                self.definitions.remove(&name);
            }
            Change::Adopt(convention) => self.convention = convention,
            Change::Assume(conditions) => self.assumptions = conditions,
        }
    }

    pub fn without_last(&self) -> Self {
        Self { last: None, ..self.clone() }
    }

    pub fn check_room_for(&self, name: &str, definition: &Definition) -> Result<(), Stop> {
        definition.body.parts()?;
        let is_full = self.room_without(name) + definition.room(name) > MOST_PARTS_IN_ALL;
        if is_full { Err(Stop::Size(Ceiling::DefinitionSize)) } else { Ok(()) }
    }

    fn room_without(&self, name: &str) -> usize {
        self.room_taken - self.definitions.get(name).map_or(0, |definition| definition.room(name))
    }

    pub fn assumptions(&self) -> impl Iterator<Item = &Condition> {
        self.assumptions.iter()
    }

    pub fn assumes_of(&self, name: &str) -> bool {
        self.assumptions.iter().any(|assumption| assumption.variables().contains(name))
    }

    /// The assumptions, and parts of `proviso`, that are linked to `variables` through shared variables.
    pub fn bearing_on(&self, mut variables: BTreeSet<Name>, proviso: &Condition) -> Condition {
        Condition::all(self.assumptions().chain([proviso]).cloned()).linked_to(&mut variables)
    }
}

/// The words of a variable's name: itself, or all that its pending command mentions.
pub fn words(name: &str) -> impl Iterator<Item = &str> {
    name.split(|character| !is_in_word(character)).filter(|word| word.starts_with(char::is_alphabetic))
}
