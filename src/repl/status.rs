//! One line on standard error while work goes on: a spinner with the stage and the time, and a bar for a script.

use std::cell::Cell;
use std::io::{self, Write};
use std::time::{Duration, Instant};

use super::terminal::Terminal;

/// Quicker work shows nothing.
const DELAY: Duration = Duration::from_millis(500);
const FRAME: Duration = Duration::from_millis(100);
const BAR_COLUMNS: usize = 20;

pub struct Status {
    terminal: Terminal,
    started: Instant,
    /// The number of the frame that is on the screen.
    shown: Cell<Option<u128>>,
}

impl Status {
    pub fn new(terminal: Terminal) -> Self {
        Self { terminal, started: Instant::now(), shown: Cell::new(None) }
    }

    pub fn update(&self, stage: &str, elapsed: Duration, share_read: Option<f64>) {
        // Input of no known length may have spent its time waiting for a line.
        let elapsed = if share_read.is_some() { self.started.elapsed() } else { elapsed };
        let frame = elapsed.as_millis() / FRAME.as_millis();
        if !self.terminal.shows_status || elapsed < DELAY || self.shown.replace(Some(frame)) == Some(frame) {
            return;
        }
        let line = line(stage, share_read, elapsed, self.terminal.is_unicode);
        let columns = terminal_size::terminal_size_of(io::stderr()).map_or(80, |(width, _)| usize::from(width.0));
        draw(&line.chars().take(columns.saturating_sub(1)).collect::<String>());
    }

    pub fn clear(&self) {
        if self.shown.take().is_some() {
            draw("");
        }
    }
}

impl Drop for Status {
    fn drop(&mut self) {
        self.clear();
    }
}

fn line(stage: &str, share_read: Option<f64>, elapsed: Duration, is_unicode: bool) -> String {
    let (spinner, [done, left]) =
        if is_unicode { ("⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏", ["█", "░"]) } else { ("|/-\\", ["#", "."]) };
    let spinner = spinner
        .chars()
        .nth((elapsed.as_millis() / FRAME.as_millis()) as usize % spinner.chars().count())
        .unwrap_or(' ');
    let bar = share_read.map(|share| {
        let filled = (share * BAR_COLUMNS as f64) as usize;
        format!("[{}{}] {:3.0}% ", done.repeat(filled), left.repeat(BAR_COLUMNS - filled), 100.0 * share)
    });
    format!("{spinner} {}{stage}, {:.1} s", bar.unwrap_or_default(), elapsed.as_secs_f64())
}

/// A status that cannot be written is not missed.
fn draw(line: &str) {
    let _ = io::stderr().write_all(format!("\r\u{1b}[K{line}").as_bytes());
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_line_has_the_stage_and_the_time_and_a_bar_only_for_a_file() {
        let elapsed = Duration::from_millis(1300);
        assert_eq!(line("solving", None, elapsed, true), "⠸ solving, 1.3 s");
        assert_eq!(line("solving", Some(0.25), elapsed, false), "/ [#####...............]  25% solving, 1.3 s");
    }
}
