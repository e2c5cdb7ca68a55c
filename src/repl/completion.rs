//! What Tab offers: names, paths inside quotes, and symbols after a backslash.

use std::fs;
use std::path::{Path, PathBuf};

use rustyline::completion::Pair;

#[rustfmt::skip]
const SYMBOLS: [(&str, &str); 24] = [
    ("pi", "π"), ("sqrt", "√"), ("infty", "∞"), ("le", "≤"), ("leq", "≤"), ("ge", "≥"), ("geq", "≥"), ("ne", "≠"),
    ("neq", "≠"), ("cdot", "·"), ("times", "×"), ("div", "÷"), ("alpha", "α"), ("beta", "β"), ("gamma", "γ"),
    ("delta", "δ"), ("epsilon", "ε"), ("zeta", "ζ"), ("theta", "θ"), ("lambda", "λ"), ("mu", "μ"), ("rho", "ρ"),
    ("phi", "φ"), ("omega", "ω"),
];

pub fn is_in_name(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

/// Where the text to replace starts, and what may replace it. `before` is the line up to the cursor, and a word that
/// is called ends in `(`.
pub fn complete(before: &str, words: &[String]) -> (usize, Vec<Pair>) {
    if let Some(quote) = before.rfind('"').filter(|_| before.matches('"').count() % 2 == 1) {
        return paths(before, quote + 1);
    }
    let run = &before[before.trim_end_matches(is_in_name).len()..];
    let typed = run.trim_start_matches(|first: char| first.is_ascii_digit());
    let lead = &before[..before.len() - typed.len()];
    let pair = |display: String, replacement: &str| Pair { display, replacement: replacement.into() };
    if lead.ends_with('\\') {
        let mut symbols: Vec<_> = SYMBOLS.iter().filter(|(name, _)| name.starts_with(typed)).collect();
        if let Some(exact) = symbols.iter().find(|(name, _)| *name == typed) {
            symbols = vec![exact];
        }
        let is_settled = symbols.iter().all(|(_, symbol)| *symbol == symbols[0].1);
        let offer = |(name, symbol): &&(&str, &str)| {
            pair(format!("\\{name} {symbol}"), &if is_settled { (*symbol).into() } else { format!("\\{name}") })
        };
        return (lead.len() - 1, symbols.iter().map(offer).collect());
    }
    let is_mention = ["help", "forget"].contains(&lead.split_whitespace().next_back().unwrap_or_default());
    let fitting = words.iter().filter(|word| word.starts_with(typed) && (is_mention || !typed.is_empty()));
    let offer = |word: &String| {
        let name = word.trim_end_matches('(');
        pair(name.into(), if is_mention { name } else { word })
    };
    (lead.len(), fitting.map(offer).collect())
}

/// A folder ends in `/`, and a file in the closing quote.
fn paths(before: &str, start: usize) -> (usize, Vec<Pair>) {
    let (folder, typed) = before[start..].split_at(before[start..].rfind('/').map_or(0, |slash| slash + 1));
    let at_home = folder.strip_prefix("~/").zip(std::env::home_dir()).map(|(rest, home)| home.join(rest));
    let folder: PathBuf = at_home.unwrap_or_else(|| Path::new(".").join(folder));
    let mut offers = Vec::new();
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let Ok(name) = entry.file_name().into_string() else { continue };
        let is_typable = !name.contains(|character: char| character.is_control() || character == '"');
        if is_typable && name.starts_with(typed) && name.starts_with('.') == typed.starts_with('.') {
            let ending = if entry.path().is_dir() { '/' } else { '"' };
            offers.push(Pair { replacement: format!("{name}{ending}"), display: name });
        }
    }
    offers.sort_by(|a, b| a.display.cmp(&b.display));
    (before.len() - typed.len(), offers)
}
