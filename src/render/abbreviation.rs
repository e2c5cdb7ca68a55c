//! Short names for the roots that an answer would spell out more than once.

const OPENING: &str = "rootof(";

/// A name, and the text that it stands for.
pub struct Abbreviation {
    pub name: String,
    pub meaning: String,
}

/// The call with which a text begins.
fn whole_call(text: &str) -> Option<&str> {
    let mut depth = 0;
    let closes = |letter: char| {
        depth += i32::from(letter == '(') - i32::from(letter == ')');
        letter == ')' && depth == 0
    };
    text.find(closes).map(|end| &text[..=end])
}

/// No name is a word of the text, or of what else is `shown`.
pub fn repeated_roots(text: &str, shown: &str) -> Vec<Abbreviation> {
    let mut roots: Vec<&str> = Vec::new();
    for root in text.match_indices(OPENING).filter_map(|(start, _)| whole_call(&text[start..])) {
        if !roots.contains(&root) && text.matches(root).count() > 1 {
            roots.push(root);
        }
    }
    let words = [text, shown]
        .into_iter()
        .flat_map(|text| text.split(|letter: char| !letter.is_alphanumeric() && letter != '_'));
    let is_free = |name: &String| !words.clone().any(|word| word == name);
    let names = (roots.len() == 1).then(|| "r".to_string()).into_iter().chain((1..).map(|number| format!("r{number}")));
    roots
        .into_iter()
        .zip(names.filter(is_free))
        .map(|(root, name)| Abbreviation { name, meaning: root.into() })
        .collect()
}
