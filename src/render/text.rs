//! The wording of answers for people.

use super::abbreviation::repeated_roots;
use super::language::Language;
use crate::query::{Identity, Region, Value, Verdict};
use std::fmt;

use super::help::definition;
use super::message::how_to_raise;
use super::page::{Page, listed};
use super::proof::proof;
use super::quantity::quantity;
use super::reason::reason;
use super::{Style, decimal, inert};
use crate::base::Stop;
use crate::branches::{CutSet, Sheets};
use crate::expr::{Condition, Name};
use crate::regions::{Case, Domain};
use crate::session::{Answer, Content};
use crate::simplify::Command;
use crate::syntax::Convention;

impl fmt::Display for Answer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.to_text(Style::default()))
    }
}

impl Answer {
    /// The text for people, as a terminal can show it. In the default style it is what the answer displays as.
    pub fn to_text(&self, style: Style) -> String {
        let with_steps = |formula| format!("{formula}\n{}", self.latex_steps(Language::Latex).unwrap_or_default());
        let body = self.latex().map_or_else(|| self.in_words(style), with_steps);
        (inert(&self.echo, &['\n', '\t']) + &body).trim_end().into()
    }

    pub(super) fn in_words(&self, style: Style) -> String {
        let mut page = Page::new(self.convention, style);
        if !matches!(self.content, Content::Help(_) | Content::Picture { .. }) {
            let mut draft = Page::new(Convention::default(), Style::default());
            content(&mut draft, &self.content);
            page.abbreviations = repeated_roots(&draft.lines.join("\n"), &self.assuming.to_string());
        }
        content(&mut page, &self.content);
        page.explain_abbreviations();
        self.advice().iter().for_each(|line| page.detail(line));
        if self.assuming != Condition::TRUE {
            page.detail(format!("assuming {}", self.assuming));
        }
        if let Some(limit) = self.content.limit() {
            let advice = how_to_raise(limit).map(|advice| format!("; {advice}")).unwrap_or_default();
            page.detail(format!("not worked out in full: {limit}{advice}"));
        }
        for note in &self.notes {
            page.verbatim(format!("  note: {}", inert(&note.to_string(), &[])));
        }
        // What was not found may have no steps, and the advice says why.
        if self.explains && (self.advice().is_empty() || !self.working().is_empty() || !self.steps().is_empty()) {
            proof(&mut page, self.working(), self.steps());
        }
        page.lines.join("\n")
    }
}

impl Content {
    /// The limit that made this answer coarser than it might be.
    pub(super) fn limit(&self) -> Option<Stop> {
        match self {
            Self::Value(value, _) => value.limit,
            Self::Identity { identity, .. } => identity.limit,
            Self::Cuts(cuts) => cuts.limit,
            Self::Region(region) => region.limit,
            Self::Points { points, .. } => points.limit,
            Self::Quantity { limit, .. } => *limit,
            _ => None,
        }
    }
}

fn content(page: &mut Page, content: &Content) {
    match content {
        Content::Value(answer, command) => value(page, answer, command),
        Content::Digits { digits, .. } => page.headline(decimal(digits)),
        Content::Identity { identity: answer, equation, variables } => identity(page, answer, equation, variables),
        Content::Chain(steps) => super::chain::chain(page, steps),
        Content::Cuts(answer) => cuts(page, answer),
        Content::Quantity { quantity: found, request, .. } => quantity(page, found, request),
        Content::Points { points, variables, sought } => super::points::points(page, points, variables, *sought),
        Content::Region(answer) => region(page, answer),
        Content::Sets(inclusions) => super::points::sets(page, inclusions),
        Content::Sheets(answer) => sheets(page, answer),
        Content::Definition { name, parameters, body, domain } => {
            let list = if parameters.is_empty() { String::new() } else { format!("({})", parameters.join(", ")) };
            page.headline(format!("{name}{list} := {body}"));
            if *domain != Condition::TRUE {
                page.detail(format!("defined where {domain}"));
            }
        }
        Content::Assumptions { undefined: Some(name), .. } => page.headline(format!("{name} is a variable again")),
        Content::Assumptions { all, .. } if all.is_empty() => page.headline("no assumptions"),
        Content::Assumptions { all, .. } => page.headline(format!("assuming {}", Condition::all(all.iter().cloned()))),
        Content::Convention(answer) => convention(page, *answer),
        Content::Timeout(timeout) => page.headline(format!("each statement may take {} s", timeout.as_secs_f64())),
        Content::Help(help) => super::help::page(page, help),
        Content::Picture { picture, file: None } => super::picture::picture(page, picture),
        Content::Picture { file: Some(file), .. } | Content::Save(file) => {
            page.verbatim(format!("wrote {}", inert(file, &[])))
        }
        Content::Load(_) | Content::Demo(_) | Content::Quit => {}
    }
}

fn convention(page: &mut Page, convention: Convention) {
    page.verbatim(format!("convention {}", convention.name()));
    for (_, own) in convention.replacements() {
        page.verbatim(convention.respell(&format!("  {}(z) is {}", own.name(), definition(*own))));
    }
    if convention == Convention::C99 {
        page.verbatim("  every zero is +0; csqrt(z, -1) and its kin give the value for -0");
    }
}

fn undefined(page: &mut Page, domain: &Domain) {
    if domain.undefined != Condition::FALSE {
        page.detail(format!("undefined where {}", domain.undefined));
    }
}

fn region(page: &mut Page, region: &Region) {
    let headline = match (&region.holds, &region.gap) {
        (_, Some(gap)) => format!("unknown: {gap}"),
        (Condition::Constant(truth), _) => format!("{truth} everywhere"),
        (holds, _) => page.condition(holds),
    };
    page.headline(headline);
    page.gloss();
    if region.is_unchanged {
        page.detail("unchanged: no plainer condition was found");
    }
}

/// A case that only repeats the result is left out, and then no other can be "otherwise".
fn value(page: &mut Page, value: &Value, command: &Command) {
    page.headline(value.result.to_string());
    page.approximation(&value.result);
    let (mut shown, repeats): (Vec<&Case>, Vec<&Case>) =
        value.cases.iter().partition(|case| case.value != value.result);
    let last = if repeats.is_empty() { shown.pop() } else { None };
    let mut rows: Vec<_> = shown.iter().map(|case| (&case.value, page.clause(&case.when))).collect();
    rows.extend(last.map(|case| (&case.value, "otherwise".into())));
    page.cases("", &rows);
    page.gloss();
    undefined(page, &value.domain);
    if let Some(unchanged) = &value.unchanged {
        page.detail(format!("unchanged: {}", reason(unchanged, command)));
    }
}

fn identity(page: &mut Page, identity: &Identity, equation: &Condition, variables: &[Name]) {
    let for_all = if variables.is_empty() { String::new() } else { format!(" for all {}", listed(variables)) };
    let by_exception = reads_better_by_exception(identity);
    let headline = match identity.verdict {
        Verdict::Always => format!("true{for_all}"),
        Verdict::Never => format!("false{for_all}"),
        Verdict::Unknown => "unknown: neither proved nor refuted".into(),
        Verdict::Sometimes if identity.holds == *equation => "not always true".into(),
        Verdict::Sometimes if by_exception => format!("true except where {}", page.condition(&identity.fails)),
        Verdict::Sometimes => format!("true exactly where {}", page.condition(&identity.holds)),
    };
    page.headline(headline);
    if identity.verdict == Verdict::Unknown && identity.holds != *equation {
        let holds = page.condition(&identity.holds);
        page.detail(format!("true exactly where {holds}"));
    }
    let is_summed_up = identity.verdict == Verdict::Sometimes && identity.holds != *equation;
    let mut rows: Vec<_> = match identity.cases.as_slice() {
        [equal, other] if is_summed_up && equal.value.is(0) && equal.when == identity.holds => {
            vec![(&other.value, if by_exception { "there" } else { "otherwise" }.into())]
        }
        // That the sides differ where they differ is not worth a line.
        _ if identity.holds == *equation => Vec::new(),
        cases => {
            cases.iter().filter(|case| !case.value.is(0)).map(|case| (&case.value, page.clause(&case.when))).collect()
        }
    };
    if let ([(value, _)], Condition::Compare(left, _, right)) = (&rows[..], equation)
        && value.has_variables()
        && **value == left - right
        && value.terms().len() > 1
    {
        rows.clear();
    }
    page.cases("left - right ", &rows);
    if let ([(difference, _)], true) = (&rows[..], variables.is_empty()) {
        page.approximation(difference);
    }
    page.gloss();
    if let Some(point) = identity.counterexample.as_ref().filter(|point| !point.is_empty()) {
        let values: Vec<String> = point.iter().map(|(name, value)| format!("{name} = {value}")).collect();
        page.detail(format!("counterexample: {}", values.join(", ")));
    }
    undefined(page, &identity.domain);
}

/// Whether `fails` is shorter than `holds`, or as short and not a denial.
pub(super) fn reads_better_by_exception(identity: &Identity) -> bool {
    let [fails, holds] =
        [&identity.fails, &identity.holds].map(|condition| (condition.length(), condition.cost().marks));
    fails < holds
}

fn cuts(page: &mut Page, cuts: &CutSet) {
    let headline = match (&cuts.holds, cuts.exact) {
        (Condition::Constant(false), _) => "no cuts".into(),
        (Condition::Constant(true), false) => "unknown: the cuts were not found".into(),
        (holds, true) => format!("jumps where {}", page.condition(holds)),
        (holds, false) => format!("jumps at most where {}", page.condition(holds)),
    };
    page.headline(headline);
    for jump in &cuts.jumps {
        let on = page.condition(&jump.on);
        let [first, second] = jump.sides;
        page.detail(match (&jump.size, jump.adheres) {
            (Some(size), Some(side)) => format!("on {on}: {first} - {second} = {size}, continuous from {side}"),
            (Some(size), None) => format!("on {on}: {first} - {second} = {size}, continuous from neither side"),
            (None, _) => format!("at {on}: the value is not the limit"),
        });
    }
    page.gloss();
}

fn sheets(page: &mut Page, sheets: &Sheets) {
    if sheets.parts.is_empty() {
        return page.headline("one sheet: no part is multivalued");
    }
    let joined = |indices: &[i64]| indices.iter().map(i64::to_string).collect::<Vec<_>>().join(", ");
    let parts: Vec<_> = sheets.parts.iter().map(|(part, _)| part).collect();
    page.headline(format!("Riemann {} of {}", if parts.len() == 1 { "index" } else { "indices" }, listed(&parts)));
    let vectors: Vec<String> = sheets.regions.iter().map(|(_, indices)| format!("({})", joined(indices))).collect();
    let width = vectors.iter().map(String::len).max().unwrap_or(0);
    for (vector, (when, _)) in vectors.iter().zip(&sheets.regions) {
        let clause = if *when == Condition::TRUE { "everywhere".into() } else { page.clause(when) };
        page.detail(format!("{vector:width$}  {clause}"));
    }
    page.gloss();
    for (part, reachable) in &sheets.parts {
        page.detail(format!(
            "{part} reaches {} {}",
            if reachable.len() == 1 { "sheet" } else { "sheets" },
            listed(reachable)
        ));
    }
}
