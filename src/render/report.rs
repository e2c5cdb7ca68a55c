//! Errors for people: the message, the marked place, and a suggestion.

use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::inert;
use crate::session::Error;
use crate::session::problem::Problem;

/// The most characters of a message, which may quote a name of any length.
const LONGEST_MESSAGE: usize = 400;

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&shortened(&self.0.message))
    }
}

impl Error {
    /// The message, with the file, the line, the marked place and any suggestion. It has no colour.
    pub fn report(&self) -> String {
        let mut group = Group::with_title(Level::ERROR.primary_title(self.to_string()));
        if let Some(place) = &self.0.place {
            // The renderer shows ASCII controls as pictures, but not these. The stand-in has their length in bytes.
            let lines = place.lines.replace(|character| ('\u{80}'..='\u{9f}').contains(&character), "¿");
            let snippet = Snippet::source(lines).line_start(place.first_line).path(inert(&place.file, &[]));
            group = group.element(snippet.annotation(AnnotationKind::Primary.span(place.span.range())));
        }
        if let Problem::Assertion(answer) = &self.0.problem {
            group = group.element(Level::NOTE.message(answer.to_string()));
        }
        if let Some(suggestion) = &self.0.suggestion {
            group = group.element(Level::HELP.message(shortened(suggestion)));
        }
        inert(&self.0.echo, &['\n', '\t']) + &Renderer::plain().render(&[group])
    }
}

fn shortened(message: &str) -> String {
    match message.char_indices().nth(LONGEST_MESSAGE) {
        Some((end, _)) => inert(&message[..end], &[]) + "...",
        None => inert(message, &[]),
    }
}
