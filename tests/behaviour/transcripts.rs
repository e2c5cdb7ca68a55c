//! Conversations with the prompt, in `tests/transcripts` and in the manual, are replayed and must not drift.
//!
//! A line that starts with `> ` is typed, and one that starts with `#` is a remark. With `BRANCHWISE_UPDATE` set, the
//! files are rewritten with the present answers.

use std::fs;
use std::path::Path;

use branchwise::{Script, Session};

/// The conversation as it goes now, in a new session.
fn replay(conversation: &str) -> String {
    let (mut session, mut replayed) = (Session::new(), String::new());
    for line in conversation.lines() {
        if line.starts_with('#') {
            replayed += &format!("{line}\n");
        } else if let Some(statements) = line.strip_prefix("> ") {
            replayed += &format!("{line}\n");
            for answer in session.run(Script::from_text("input", statements)) {
                let text = answer.map_or_else(|error| error.report(), |answer| answer.to_string());
                replayed.extend(text.lines().map(|line| format!("{line}\n")));
            }
            replayed.push('\n');
        }
    }
    format!("{}\n", replayed.trim_end())
}

/// Replays each fenced block that starts with a typed line.
fn replay_blocks(page: &str) -> String {
    let replayed = page.split("```").map(|block| match block.strip_prefix("text\n") {
        Some(conversation) if conversation.starts_with("> ") => format!("text\n{}", replay(conversation)),
        _ => block.into(),
    });
    replayed.collect::<Vec<_>>().join("```")
}

fn check(path: &Path, replay: fn(&str) -> String) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(path);
    let recorded = fs::read_to_string(&path).unwrap();
    let replayed = replay(&recorded);
    assert!(!replayed.contains(crate::WITHDRAWAL), "an answer in {} was withdrawn", path.display());
    if replayed == recorded {
        return;
    }
    if std::env::var_os("BRANCHWISE_UPDATE").is_some() {
        return fs::write(&path, replayed).unwrap();
    }
    let mut exchanges = recorded.split("\n> ").zip(replayed.split("\n> "));
    let (was, is) = exchanges.find(|(was, is)| was != is).unwrap_or((&recorded, &replayed));
    panic!("{} has drifted. It has\n> {was}\nbut the answer is\n> {is}", path.display());
}

macro_rules! transcripts {
    ($($name:ident),*) => {$(
        #[test]
        fn $name() {
            check(Path::new(concat!("tests/transcripts/", stringify!($name), ".txt")), replay);
        }
    )*};
}

transcripts!(
    analysis,
    assumptions,
    branches,
    conventions,
    cuts,
    definitions,
    digits,
    errors,
    explanations,
    faults,
    forms,
    habits,
    help,
    identities,
    languages,
    integrals,
    notation,
    pasted,
    pictures,
    special,
    textbook,
    several,
    undefined,
    values
);

#[test]
fn the_readme() {
    check(Path::new("README.md"), replay_blocks);
}

#[test]
fn the_manual() {
    for page in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/docs")).unwrap() {
        let path = page.unwrap().path();
        if path.extension().is_some_and(|extension| extension == "md") {
            check(&path, replay_blocks);
        }
    }
}
