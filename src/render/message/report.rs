//! Errors for people: the message, the marked place, and a suggestion.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::message_and_advice;
use crate::render::inert;
use crate::session::{Error, Location, Problem};

/// The most characters of a message, which may quote a name of any length.
const LONGEST_MESSAGE: usize = 400;
/// Of a statement on lines with more bytes than this, only the surroundings of the place are shown.
const LONGEST_SOURCE: usize = 4000;
const SURROUNDINGS: usize = 40;

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&shortened(&message_and_advice(self).0))
    }
}

impl Error {
    /// The message, with the file, the line, the marked place and any suggestion. It has no colour.
    pub fn report(&self) -> String {
        let mut group = Group::with_title(Level::ERROR.primary_title(self.to_string()));
        if let Some(place) = &self.0.place {
            let file = inert(&place.file, &[]);
            group = if place.lines.len() > LONGEST_SOURCE {
                let (line, column) = place.line_and_column();
                let (text, marked) = excerpt(place);
                group.element(Origin::path(file).line(line).char_column(column)).element(snippet(&text, line, marked))
            } else {
                group.element(snippet(&place.lines, place.first_line, place.span.range()).path(file))
            };
        }
        if let Problem::Assertion(answer) = &self.0.problem {
            group = group.element(Level::NOTE.message(answer.to_string()));
        }
        if let Some(suggestion) = &message_and_advice(self).1 {
            group = group.element(Level::HELP.message(shortened(suggestion)));
        }
        // After an origin of its own, a snippet gets an empty heading.
        let text = Renderer::plain().render(&[group]);
        let lines: Vec<&str> = text.lines().filter(|line| line.trim() != ":::").collect();
        inert(&self.0.echo, &['\n', '\t']) + &lines.join("\n")
    }
}

fn snippet(lines: &str, first_line: usize, marked: Range<usize>) -> Snippet<'static, Annotation<'static>> {
    // The renderer shows ASCII controls as pictures, but not these. The stand-in has their length in bytes.
    let lines = lines.replace(|character| ('\u{80}'..='\u{9f}').contains(&character), "¿");
    Snippet::source(lines).line_start(first_line).annotation(AnnotationKind::Primary.span(marked))
}

/// The characters of its line around the start of a place, and those of them that belong to it.
fn excerpt(place: &Location) -> (String, Range<usize>) {
    let (before, after) = place.lines.split_at(place.span.start);
    let (before, after) = (before.rsplit('\n').next().unwrap_or_default(), after.lines().next().unwrap_or_default());
    let start = before.char_indices().nth_back(SURROUNDINGS).map_or(0, |(at, _)| at);
    let end = after.char_indices().nth(SURROUNDINGS).map_or(after.len(), |(at, _)| at);
    let dots = |is_cut| if is_cut { "..." } else { "" };
    let lead = format!("{}{}", dots(start > 0), &before[start..]);
    let marked = lead.len()..lead.len() + end.min(place.span.range().len());
    (lead + &after[..end] + dots(end < after.len()), marked)
}

fn shortened(message: &str) -> String {
    match message.char_indices().nth(LONGEST_MESSAGE) {
        Some((end, _)) => inert(&message[..end], &[]) + "...",
        None => inert(message, &[]),
    }
}
