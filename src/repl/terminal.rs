//! What the terminal can show, from the options and the environment.

use std::env;
use std::io::{self, IsTerminal};

use branchwise::{Palette, Style};
use clap::ColorChoice;

#[derive(Clone, Copy)]
pub struct Terminal {
    colour: ColorChoice,
    is_output_seen: bool,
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
            is_output_seen: io::stdout().is_terminal(),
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
        let mut style = Style::default();
        if self.allows_colour(self.is_output_seen) {
            let is_full = matches!(variable("COLORTERM").as_deref(), Some("truecolor" | "24bit"));
            style.palette = if is_full { Palette::Full } else { Palette::Indexed };
        }
        if self.is_output_seen {
            let size = terminal_size::terminal_size_of(io::stdout());
            (style.unicode, style.size) =
                (self.is_unicode, size.map(|(width, height)| (width.0.into(), height.0.into())));
        }
        style
    }
}
