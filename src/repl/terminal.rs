//! What the terminal can show, from the options and the environment.

use std::env;
use std::io::{self, IsTerminal};

use branchwise::{Palette, Style};
use clap::ColorChoice;

#[derive(Clone, Copy)]
pub struct Terminal {
    colour: ColorChoice,
    /// Whether the locale is UTF-8, and `--ascii` was not given.
    pub is_unicode: bool,
    /// Whether standard error can take a line that is drawn over.
    pub shows_status: bool,
    /// Whether answers are those of the prompt, and not of a script.
    pub is_prompt: bool,
}

fn variable(name: &str) -> Option<String> {
    env::var(name).ok().filter(|value| !value.is_empty())
}

impl Terminal {
    pub fn detect(colour: ColorChoice, ascii: bool) -> Self {
        let locale = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(variable).unwrap_or_default();
        let is_dumb = variable("TERM").is_some_and(|name| name == "dumb");
        let is_refused = colour == ColorChoice::Auto && (is_dumb || variable("NO_COLOR").is_some());
        Self {
            colour: if is_refused { ColorChoice::Never } else { colour },
            is_unicode: !ascii && locale.to_lowercase().replace('-', "").contains("utf8"),
            shows_status: !is_dumb && io::stderr().is_terminal(),
            is_prompt: false,
        }
    }

    fn allows_colour(self, is_seen: bool) -> bool {
        self.colour == ColorChoice::Always || (self.colour == ColorChoice::Auto && is_seen)
    }

    /// The text of a script has no colour unless that is asked for.
    pub fn colours_text(self, stream: impl IsTerminal) -> bool {
        self.allows_colour(self.is_prompt && stream.is_terminal())
    }

    /// The style of standard output, with the size that it has now. Only a terminal gets Unicode and wrapped lines.
    pub fn style(self) -> Style {
        let is_terminal = io::stdout().is_terminal();
        let palette = match variable("COLORTERM").as_deref() {
            _ if !self.allows_colour(is_terminal) => Palette::None,
            Some("truecolor" | "24bit") => Palette::Full,
            _ => Palette::Indexed,
        };
        let size =
            terminal_size::terminal_size_of(io::stdout()).map(|(width, height)| (width.0.into(), height.0.into()));
        Style { unicode: self.is_unicode && is_terminal, palette, size }
    }
}
