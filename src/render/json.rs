//! Answers and errors as JSON: one object on one line, all in ASCII.

use super::proof::equation;
use super::working::{PlainLettering, Sentence, sentences};
use serde_json::{Map, Value, json};

use super::decimal;
use super::laws::name_and_formula;
use super::message::message_and_advice;
use super::quantity::quantity_as_json;
use super::reason::reason;
use crate::branches::{Jump, Sheets};
use crate::expr::Condition;
use crate::outcome::Step;
use crate::plot::Picture;
use crate::query::{Identity, Unchanged, Verdict};
use crate::regions::Case;
use crate::session::{Answer, Content, Error, Problem};
use crate::syntax::Convention;

impl Answer {
    /// One JSON object on one line, as `branchwise --json` prints it.
    pub fn to_json(&self) -> String {
        ascii(&answer(self))
    }
}

impl Error {
    /// One JSON object on one line, of the kind `error`.
    pub fn to_json(&self) -> String {
        let place = self.0.place.as_ref();
        let (line, column) = place.map(|place| place.line_and_column()).unzip();
        let (message, advice) = message_and_advice(self);
        let mut object = json!({"kind": "error", "message": message, "line": line, "column": column});
        if let Some(place) = place {
            object["file"] = json!(*place.file);
        }
        if let Some(suggestion) = advice {
            object["suggestion"] = json!(suggestion);
        }
        if let Problem::Assertion(refused) = &self.0.problem {
            object["answer"] = answer(refused);
        }
        ascii(&object)
    }
}

/// Escapes what JSON would let through to a terminal. Such characters occur only inside strings.
fn ascii(object: &Value) -> String {
    let mut text = String::new();
    for unit in object.to_string().encode_utf16() {
        match u8::try_from(unit) {
            Ok(byte @ b' '..=b'~') => text.push(byte.into()),
            _ => text += &format!("\\u{unit:04x}"),
        }
    }
    text
}

fn answer(answer: &Answer) -> Value {
    let mut object = content(&answer.content);
    if answer.assuming != Condition::TRUE {
        object["assuming"] = text(&answer.assuming);
    }
    if answer.explains {
        let working = sentences(answer.working(), &PlainLettering);
        object["steps"] = working.iter().map(Sentence::as_json).chain(answer.steps().iter().map(step)).collect();
        if matches!(answer.content, Content::Quantity { .. } | Content::Points { .. }) {
            object["working"] = working.into_iter().map(|sentence| sentence.text).collect();
        }
    }
    if answer.convention != Convention::default() && answer.content.is_mathematics() {
        respell(&mut object, answer.convention);
        object["convention"] = json!(answer.convention.name());
    }
    if let Content::Picture { file, .. } = &answer.content {
        object["file"] = json!(file);
    }
    if let Some(latex) = answer.latex() {
        object["latex"] = json!(latex);
    }
    if let Some(limit) = answer.content.limit() {
        object["limit"] = text(&limit);
    }
    if !answer.advice().is_empty() {
        object["advice"] = json!(answer.advice());
    }
    if !answer.notes.is_empty() {
        object["notes"] = answer.notes.iter().map(text).collect();
    }
    object
}

fn respell(value: &mut Value, convention: Convention) {
    match value {
        Value::String(text) => *text = convention.respell(text),
        Value::Array(items) => items.iter_mut().for_each(|item| respell(item, convention)),
        Value::Object(fields) => fields.values_mut().for_each(|field| respell(field, convention)),
        Value::Null | Value::Bool(_) | Value::Number(_) => {}
    }
}

fn text(item: &impl ToString) -> Value {
    item.to_string().into()
}

fn content(content: &Content) -> Value {
    match content {
        Content::Value(value, command) => {
            let mut object = json!({
                "kind": "value", "result": text(&value.result), "defined": text(&value.domain.defined),
                "cases": cases(&value.cases),
            });
            if let Some(unchanged) = &value.unchanged {
                object["unchanged"] = json!(reason(unchanged, command));
            }
            if let Some(Unchanged::Needs(condition)) = &value.unchanged {
                object["needs"] = text(condition);
            }
            object
        }
        Content::Digits { digits, count } => {
            json!({"kind": "value", "result": decimal(digits), "defined": "true", "cases": [], "digits": count})
        }
        Content::Identity { identity: answer, .. } => identity(answer),
        Content::Chain(steps) => {
            json!({"kind": "chain", "first_failure": super::chain::first_failure(steps), "links": Value::from_iter(steps.iter().map(|(_, step)| answer(step)))})
        }
        Content::Cuts(cuts) => json!({
            "kind": "region", "holds": text(&cuts.holds), "exact": cuts.exact,
            "jumps": Value::from_iter(cuts.jumps.iter().map(jump)),
        }),
        Content::Quantity { quantity, request, defined, .. } => quantity_as_json(quantity, request, defined),
        Content::Points { points, sought, .. } => super::points::points_as_json(points, *sought),
        Content::Sets(inclusions) => super::points::sets_as_json(inclusions),
        Content::Region(region) => {
            let mut object = json!({"kind": "region", "holds": text(&region.holds), "exact": region.gap.is_none()});
            region.gap.iter().for_each(|gap| object["reason"] = text(gap));
            object
        }
        Content::Sheets(answer) => sheets(answer),
        Content::Definition { name, parameters, body, domain } => json!({
            "kind": "definition", "name": text(name), "parameters": Value::from_iter(parameters.iter().map(text)),
            "value": text(body), "defined": text(domain),
        }),
        Content::Assumptions { all, .. } => {
            json!({"kind": "assumptions", "assumptions": Value::from_iter(all.iter().map(text))})
        }
        Content::Convention(convention) => json!({"kind": "convention", "name": convention.name()}),
        Content::Timeout(timeout) => json!({"kind": "timeout", "seconds": timeout.as_secs_f64()}),
        Content::Help(help) => json!({"kind": "help", "text": text(help)}),
        Content::Load(file) => json!({"kind": "load", "file": file}),
        Content::Save(file) => json!({"kind": "save", "file": file}),
        Content::Picture { picture, .. } => {
            let fields = |panel: &Picture| json!({"kind": "picture", "title": panel.title(), "window": panel.ranges(), "legend": Value::from_iter(panel.legend())});
            let mut object = fields(picture);
            if let Some(image) = picture.panels().nth(1) {
                object["image"] = fields(image);
            }
            object
        }
        Content::Demo(name) => json!({"kind": "demo", "name": name}),
        Content::Quit => json!({"kind": "quit"}),
    }
}

fn cases(cases: &[Case]) -> Value {
    cases.iter().map(|case| json!({"value": text(&case.value), "when": text(&case.when)})).collect()
}

fn step(step: &Step) -> Value {
    let (rule, formula) = name_and_formula(step.law);
    json!({
    "rule": rule,
    "formula": formula, "text": equation(step, &PlainLettering), "left": text(&step.left), "right": text(&step.right),
        "when": text(&step.when),
    })
}

fn identity(identity: &Identity) -> Value {
    let verdict = match identity.verdict {
        Verdict::Always => "always",
        Verdict::Never => "never",
        Verdict::Sometimes => "sometimes",
        Verdict::Unknown => "unknown",
    };
    let mut object = json!({
        "kind": "identity", "verdict": verdict, "holds": text(&identity.holds),
        "defined": text(&identity.domain.defined),
    });
    if let Some(point) = &identity.counterexample {
        object["counterexample"] =
            Map::from_iter(point.iter().map(|(name, value)| (name.to_string(), text(value)))).into();
    }
    object["cases"] = cases(&identity.cases);
    object
}

fn jump(jump: &Jump) -> Value {
    let sides = jump.size.is_some().then(|| jump.sides.map(|side| text(&side)));
    json!({"on": text(&jump.on), "size": jump.size.as_ref().map(text), "sides": sides, "adheres": jump.adheres.as_ref().map(text)})
}

fn sheets(sheets: &Sheets) -> Value {
    let parts = sheets.parts.iter().map(|(part, reachable)| json!({"part": text(part), "sheets": reachable}));
    let regions = sheets.regions.iter().map(|(when, indices)| json!({"when": text(when), "indices": indices}));
    json!({"kind": "sheets", "parts": Value::from_iter(parts), "regions": Value::from_iter(regions)})
}
