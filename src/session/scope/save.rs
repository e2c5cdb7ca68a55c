//! The definitions, assumptions and convention as a script.

use crate::base::checksum;
use std::collections::BTreeSet;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::Scope;
use super::formula::{domain, hidden};
use crate::expr::{Condition, Name};
use crate::session::problem::Problem;
use crate::syntax::check_outline;

const HEADING: &str = "# Saved by branchwise. Once edited, this file is not overwritten. Checksum ";

pub fn saved_script(scope: &Scope) -> Result<String, Problem> {
    let (mut lines, mut seen) = (Vec::new(), BTreeSet::new());
    scope.definitions.keys().rev().try_for_each(|name| add_definition(name, scope, &mut seen, &mut lines))?;
    // A name that has a value is put in when a definition is read, so each goes before those that it mentions.
    lines.reverse();
    let assumed = Condition::all(scope.assumptions().cloned());
    lines.extend((assumed != Condition::TRUE).then(|| format!("assume {assumed}\n")));
    let body = format!("convention {}\n{}", scope.convention.name(), scope.convention.respell(&lines.concat()));
    Ok(format!("{HEADING}{:016x}\n{body}", checksum(body.as_bytes())))
}

/// Adds the definitions that this one mentions, and then itself.
fn add_definition(
    name: &Name,
    scope: &Scope,
    seen: &mut BTreeSet<Name>,
    lines: &mut Vec<String>,
) -> Result<(), Problem> {
    let mut pending = vec![(name.clone(), false)];
    while let Some((name, is_ready)) = pending.pop() {
        let Some(definition) = scope.definitions.get(&name) else { continue };
        let (parameters, body) = (&definition.parameters, &definition.body);
        if is_ready {
            let list = if parameters.is_empty() { String::new() } else { format!("({})", parameters.join(", ")) };
            let hidden = Condition::all(hidden(domain(&body.requirements).conjuncts(), &body.expr.domain()));
            let restriction =
                if hidden == Condition::TRUE { String::new() } else { format!(" defined where {hidden}") };
            let line = format!("{name}{list} := {}{restriction}\n", body.expr);
            check_outline(&line).map_err(|_| Problem::Unsavable(name.to_string()))?;
            lines.push(line);
        } else if seen.insert(name.clone()) {
            pending.push((name, true));
            let mentioned = definition.mentions().into_iter().filter(|variable| !parameters.contains(variable));
            pending.extend(mentioned.map(|variable| (variable, false)));
        }
    }
    Ok(())
}

/// Whether the file is just as `save` left it.
pub fn is_untouched(path: &Path) -> io::Result<bool> {
    let (mut file, mut heading, mut body) = (File::open(path)?, Vec::new(), Vec::new());
    file.by_ref().take(HEADING.len() as u64 + 17).read_to_end(&mut heading)?;
    if heading.starts_with(HEADING.as_bytes()) {
        file.read_to_end(&mut body)?;
    }
    Ok(heading == format!("{HEADING}{:016x}\n", checksum(&body)).as_bytes())
}
