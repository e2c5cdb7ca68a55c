//! Breaks a long line where a reader would pause.

use unicode_width::UnicodeWidthStr;

/// Lines of at most `width` columns, but for a word that is longer. Those after the first are indented further.
pub(super) fn wrap(line: &str, width: usize) -> Vec<String> {
    let indent = " ".repeat((line.len() - line.trim_start_matches(' ').len() + 4).min(width / 3));
    let (mut lines, mut rest, mut lead) = (Vec::new(), line, "");
    while let Some(position) = best_break(rest, width.saturating_sub(lead.len())) {
        lines.push(format!("{lead}{}", rest[..position].trim_end()));
        (rest, lead) = (rest[position..].trim_start(), &indent);
    }
    lines.push(format!("{lead}{rest}"));
    lines
}

/// The space at which to break, if the text is too long and has one.
fn best_break(text: &str, width: usize) -> Option<usize> {
    let (mut best, mut depth, mut column) = (None::<(i64, usize)>, 0, 0);
    let start = text.len() - text.trim_start().len();
    for (position, character) in text.char_indices() {
        if column > width && best.is_some() {
            return best.map(|(_, position)| position);
        }
        match character {
            '(' => depth += 1,
            ')' => depth -= 1,
            ' ' if position > start => {
                let next = text[position + 1..].split(' ').next().unwrap_or_default();
                let pause = match next {
                    "if" | "otherwise" | "there" | "for" => 60,
                    "or" => 45,
                    "and" => 40,
                    _ if text[..position].ends_with([',', ';']) => 25,
                    "+" | "-" => 15,
                    _ => 0,
                };
                // A good pause is worth a shorter line, though not a nearly empty one.
                let fill = (100 * column / width.max(1)) as i64;
                best = best.max(Some((fill + if fill < 20 { 0 } else { pause } - 12 * depth, position)));
            }
            _ => {}
        }
        column += character.encode_utf8(&mut [0; 4]).width();
    }
    best.filter(|_| column > width).map(|(_, position)| position)
}
