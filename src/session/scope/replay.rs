//! A scope as entries under keys, from which another process rebuilds it exactly.
//!
//! They pass only between processes of one program, and are never stored, so their form may change freely.

use serde_json::{Value, json};

use super::{Change, Definition, Formula, Operation, Requirement, Scope};
use crate::expr::Function;
use crate::expr::record::{Playback, Recording, each, index};
use crate::syntax::Convention;

const LAST: &str = "ans";
const ASSUMPTIONS: &str = "assumptions";
const CONVENTION: &str = "convention";
/// The key of a definition is this and its name.
const DEFINITION: &str = ":=";

impl Change {
    /// The key of the one entry that it changes.
    pub fn key(&self) -> String {
        match self {
            Self::Remember(_) => LAST.into(),
            Self::Define(name, _) | Self::Undefine(name) => format!("{DEFINITION}{name}"),
            Self::Assume(_) => ASSUMPTIONS.into(),
            Self::Adopt(_) => CONVENTION.into(),
        }
    }

    /// The change that makes this entry.
    pub fn from_entry(key: &str, entry: &str) -> Option<Self> {
        let entry: Value = serde_json::from_str(entry).ok()?;
        let (record, content) = (Playback::new(&entry[0])?, &entry[1]);
        Some(match key {
            LAST => Self::Remember(read_definition(&record, content)?.body),
            ASSUMPTIONS => Self::Assume(record.conditions(content)?),
            CONVENTION => Self::Adopt(Convention::named(content.as_str()?)?),
            _ => Self::Define(key.strip_prefix(DEFINITION)?.into(), read_definition(&record, content)?),
        })
    }
}

impl Scope {
    /// None if there is nothing under the key.
    pub fn entry(&self, key: &str) -> Option<String> {
        let mut record = Recording::default();
        let content = match key {
            LAST => write_definition(&mut record, self.last.as_ref()?),
            ASSUMPTIONS => json!(record.conditions(&self.assumptions)),
            CONVENTION => json!(self.convention.name()),
            _ => write_definition(&mut record, self.definitions.get(key.strip_prefix(DEFINITION)?)?),
        };
        Some(Value::Array(vec![record.finish(), content]).to_string())
    }
}

fn write_definition(record: &mut Recording, Definition { parameters, body }: &Definition) -> Value {
    let expr = record.expr(&body.expr);
    let requirements = body.requirements.iter().map(|Requirement { condition, operation, span }| {
        let operation = match operation {
            Operation::Division => json!("division"),
            Operation::Power => json!("power"),
            Operation::Restriction => json!("restriction"),
            Operation::Command => json!("command"),
            Operation::Pieces => json!("pieces"),
            Operation::Call(function) => json!(*function as usize),
        };
        json!([record.condition(condition), operation, span.start, span.end])
    });
    json!([Vec::from_iter(parameters.iter().map(|name| &**name)), expr, Vec::from_iter(requirements)])
}

fn read_definition(record: &Playback, content: &Value) -> Option<Definition> {
    let requirements = each(&content[2], |entry| {
        let operation = match entry[1].as_str() {
            Some("division") => Operation::Division,
            Some("power") => Operation::Power,
            Some("restriction") => Operation::Restriction,
            Some("command") => Operation::Command,
            Some("pieces") => Operation::Pieces,
            _ => Operation::Call(Function::all().nth(index(&entry[1])?)?),
        };
        let span = (index(&entry[2])?..index(&entry[3])?).into();
        Some(Requirement { condition: record.condition(&entry[0])?, operation, span })
    })?;
    let parameters = each(&content[0], |name| name.as_str().map(Into::into))?;
    Some(Definition { parameters, body: Formula { expr: record.expr(&content[1])?, requirements } })
}
