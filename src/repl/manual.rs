//! The man page and the completions for shells, both made from the options.

use std::io::{self, Write};

use clap::CommandFactory;
use clap_complete::Shell;

use super::arguments::Arguments;

const SECTIONS: &str = r#".SH STATEMENTS
Type \fBhelp\fR at the prompt for an overview, and \fBhelp\fR \fINAME\fR for a function or a command.
.SH EXAMPLES
.nf
branchwise \-e \(aqasin(z) == atan(z/sqrt(1 \- z^2))\(aq
branchwise \-e \(aqplot(acosh(z)) to "acosh.png"\(aq
branchwise \-\-format latex \-e \(aqsqrt(z^2)\(aq
.fi
.SH EXIT STATUS
0, or 1 after an error or a failed \fBassert\fR, or 2 for a wrong call.
.SH ENVIRONMENT
.TP
\fBNO_COLOR\fR
Turns colour off, unless \fB\-\-color always\fR is given.
.TP
\fBLC_ALL\fR, \fBLC_CTYPE\fR, \fBLANG\fR
A terminal gets Unicode if the first of these that is set names UTF\-8.
.SH FILES
.TP
\fI$XDG_CONFIG_HOME/branchwise/init.bw\fR
Runs before the prompt. The default folder is \fI~/.config\fR.
.TP
\fI$XDG_STATE_HOME/branchwise/history\fR
The lines that were typed. The default folder is \fI~/.local/state\fR.
"#;

pub fn print_man_page() -> io::Result<()> {
    clap_mangen::Man::new(Arguments::command()).render(&mut io::stdout())?;
    io::stdout().write_all(SECTIONS.as_bytes())
}

pub fn print_completions(shell: Shell) -> io::Result<()> {
    // The generator panics if it cannot write, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "branchwise", &mut script);
    io::stdout().write_all(&script)
}
