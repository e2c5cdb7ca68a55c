//! The line editor, with completion, colours, hints from the history, and lines that go on while a bracket is open.

use std::borrow::Cow;
use std::cell::Cell;

use branchwise::Script;
use colored::Colorize;
use rustyline::completion::{Completer, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hinter, HistoryHinter};
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Behavior, ColorMode, CompletionType, Config, Context, Editor, Helper};

use super::{completion, highlight};

pub const HISTORY_LINES: usize = 10_000;
/// A longer line is not coloured, so that typing stays quick.
const LONGEST_COLOURED: usize = 4000;

pub struct Assistant {
    pub words: Vec<String>,
    has_colour: bool,
    /// Whether the line has been entered, so that no bracket is to stay marked.
    is_entered: Cell<bool>,
}

/// If a script has used up standard input, lines come from the terminal itself.
pub fn editor(has_colour: bool, stdin_is_spent: bool) -> rustyline::Result<Editor<Assistant, FileHistory>> {
    let config = Config::builder()
        .max_history_size(HISTORY_LINES)?
        .behavior(if stdin_is_spent { Behavior::PreferTerm } else { Behavior::Stdio })
        .color_mode(if has_colour { ColorMode::Forced } else { ColorMode::Disabled })
        .completion_type(CompletionType::List)
        .completion_show_all_if_ambiguous(true);
    let mut editor = Editor::with_config(config.build())?;
    editor.set_helper(Some(Assistant { words: Vec::new(), has_colour, is_entered: Cell::new(false) }));
    Ok(editor)
}

impl Helper for Assistant {}

impl Validator for Assistant {
    fn validate(&self, context: &mut ValidationContext<'_>) -> rustyline::Result<ValidationResult> {
        let is_open = Script::is_unfinished(context.input());
        Ok(if is_open { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, _: &Context<'_>) -> rustyline::Result<(usize, Vec<Pair>)> {
        Ok(completion::complete(&line[..cursor], &self.words))
    }
}

impl Hinter for Assistant {
    type Hint = String;

    /// Without colour a hint could not be told from what was typed.
    fn hint(&self, line: &str, cursor: usize, context: &Context<'_>) -> Option<String> {
        let hint = self.has_colour.then(|| HistoryHinter::new().hint(line, cursor, context))?;
        hint.filter(|hint| !hint.contains(char::is_control))
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        if line.len() > LONGEST_COLOURED {
            return line.into();
        }
        highlight::highlight(line, (!self.is_entered.get()).then_some(cursor), &self.words).into()
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        hint.dimmed().to_string().into()
    }

    fn highlight_char(&self, line: &str, _: usize, kind: CmdKind) -> bool {
        self.is_entered.set(kind == CmdKind::ForcedRefresh);
        self.has_colour && line.len() <= LONGEST_COLOURED
    }
}
