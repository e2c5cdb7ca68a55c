//! The shape of the source is what the architecture page says.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn files(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| files(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.into()],
    }
}

/// Each file of the product with its part, and its text without the tests.
fn sources() -> Vec<(PathBuf, String, String)> {
    let is_product = |file: &PathBuf| {
        file.extension().is_some_and(|extension| extension == "rs")
            && !["tests", "testing", "lib", "main"].iter().any(|name| file.file_stem().unwrap() == *name)
    };
    let read = |file: PathBuf| {
        let part = file.strip_prefix(root().join("src")).unwrap().iter().next().unwrap().to_str().unwrap().to_owned();
        let text = fs::read_to_string(&file).unwrap().split("#[cfg(test)]\nmod tests {").next().unwrap().to_owned();
        (file, part, text)
    };
    files(&root().join("src")).into_iter().filter(is_product).map(read).collect()
}

fn first_word(text: &str) -> &str {
    text.split(|letter: char| !letter.is_alphanumeric()).next().unwrap()
}

#[test]
fn no_part_reaches_down_the_layers() {
    let page = fs::read_to_string(root().join("docs/architecture.md")).unwrap();
    let table = page.split("## Layers").nth(1).unwrap().split("\n## ").next().unwrap();
    let layers: Vec<&str> = table.lines().filter_map(|line| line.strip_prefix("| `")).map(first_word).collect();
    for (file, part, text) in sources() {
        let slot = layers.iter().position(|layer| *layer == part).unwrap_or_else(|| panic!("{part} is not listed"));
        for used in text.split("crate::").skip(1).map(first_word) {
            assert!(!layers[slot + 1..].contains(&used), "{} uses {used}", file.display());
        }
    }
}

#[test]
fn a_type_is_defined_once_and_has_its_methods_in_that_part() {
    let (sources, mut homes) = (sources(), BTreeMap::new());
    for (file, part, text) in &sources {
        for line in text
            .lines()
            .map(|line| line.strip_prefix("pub").and_then(|rest| Some(rest.split_once(' ')?.1)).unwrap_or(line))
        {
            if let Some(("struct" | "enum" | "type" | "trait", rest)) = line.split_once(' ') {
                assert_eq!(homes.insert(first_word(rest), part), None, "{line} in {}", file.display());
            }
        }
    }
    for (file, part, text) in sources.iter().filter(|(_, part, _)| part != "render") {
        for line in text.lines().filter(|line| line.starts_with("impl") && !line.contains(" for ")) {
            let name = first_word(line.trim_end_matches(" {").rsplit("> ").next().unwrap().trim_start_matches("impl "));
            assert!(homes.get(name).is_none_or(|home| *home == part), "{line} in {}", file.display());
        }
    }
}

#[test]
fn the_files_that_the_manual_names_exist() {
    for page in files(&root().join("docs")).into_iter().filter(|file| file.extension().is_some_and(|kind| kind == "md"))
    {
        let text = fs::read_to_string(&page).unwrap();
        for path in text
            .split('`')
            .filter(|quoted| ["src/", "tests/", "scripts/"].iter().any(|folder| quoted.starts_with(folder)))
        {
            assert!(root().join(path.split(' ').next().unwrap()).exists(), "{path} in {}", page.display());
        }
    }
}
