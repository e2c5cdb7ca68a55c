//! Scripts in any encoding, and the files that `save` writes.

use std::fs;

use crate::command_line::{pipe, run};

#[test]
fn a_script_gives_the_same_answers_in_every_encoding() {
    let folder = tempfile::tempdir().unwrap();
    let inner = folder.path().join("inner.bw");
    fs::write(&inner, "a := 6").unwrap();
    let text = format!("# café “à”\nload “{}”\n(a *\n 7) # ×\n\n1/0\n", inner.display());
    let windows = |character| match character {
        '“' => 0x93,
        '”' => 0x94,
        other => other as u8,
    };
    for end in ["\n", "\r\n", "\r"] {
        let plain = text.replace('\n', end);
        let marked = format!("\u{feff}{plain}");
        let encoded: [Vec<u8>; 6] = [
            plain.chars().map(windows).collect(),
            plain.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            plain.into(),
            marked.into(),
        ];
        for bytes in encoded {
            let ran = pipe(&[], &bytes);
            assert!(ran.stdout == "a := 6\n42\n" && ran.stderr.contains("stdin:6:3"), "{bytes:?}: {}", ran.stderr);
        }
    }
}

#[test]
fn load_restores_what_save_wrote() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("work.bw");
    let made = "f(z) := acot(z) + z/z; convention maple; g(z) := acot(z); m := a + n; n := 2; a := 1; assume x < 0";
    let asked = "f(w); g(w); sqrt(x^2); m; n := 5; a := 2; m; convention";
    let expected = run(&["-e", made, "-e", "help i", "-e", asked]).stdout;
    assert_eq!(run(&["-e", &format!("{made}; save {path:?}")]).status, 0);
    let restored = run(&["-e", &format!("load {path:?}"), "-e", "help i", "-e", asked]).stdout;
    let [expected, restored] = [&expected, &restored].map(|text| text.split_once("imaginary unit").unwrap().1);
    assert!(expected.contains("undefined where") && expected.contains("\n7\n"), "{expected}");
    assert_eq!(restored, expected);
}

#[test]
fn save_replaces_only_what_it_wrote() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("work.bw");
    let save = |value| run(&["-e", &format!("a := {value}; save {path:?}")]);
    assert_eq!([save(1).status, save(2).status], [0, 0]);
    let saved = fs::read_to_string(&path).unwrap();
    assert!(saved.ends_with("\na := 2\n"), "{saved}");
    for text in ["my thesis".into(), saved + "b := 3\n"] {
        fs::write(&path, &text).unwrap();
        assert!(save(4).stderr.contains("left as it is"));
        assert_eq!(fs::read_to_string(&path).unwrap(), text);
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn save_refuses_what_load_could_not_read() {
    let folder = tempfile::tempdir().unwrap();
    let deeper = format!("a := {}a{}; ", "sin(".repeat(200), ")".repeat(200));
    let ran = run(&["-e", &format!("a := z; {deeper}{deeper}save {:?}", folder.path().join("work.bw"))]);
    assert!(ran.stderr.contains("`a` is too large to be read back"), "{}", ran.stderr);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}

#[test]
fn a_picture_replaces_only_an_image_or_an_empty_file() {
    let folder = tempfile::tempdir().unwrap();
    let (thesis, link) = (folder.path().join("thesis.tex"), folder.path().join("link.svg"));
    std::os::unix::fs::symlink(&thesis, &link).unwrap();
    let plot = |path| run(&["-e", &format!("plot(x, -x) to {path:?}")]);
    for text in ["my thesis", "<html><svg></svg></html>", "<?xml version=\"1.0\"?>\n<svg/>"] {
        fs::write(&thesis, text).unwrap();
        assert!(plot(link.clone()).stderr.contains("was not written by `plot`"));
        assert_eq!(fs::read_to_string(&thesis).unwrap(), text);
    }
    for name in ["empty.png", "empty.svg"] {
        let path = folder.path().join(name);
        fs::write(&path, "").unwrap();
        assert_eq!([plot(path.clone()).status, plot(path).status], [0, 0]);
    }
}

#[test]
fn a_file_that_cannot_be_written_is_an_error() {
    let folder = tempfile::tempdir().unwrap();
    let nowhere = folder.path().join("missing/f.png");
    assert!(run(&["-e", &format!("plot(z) to {nowhere:?}")]).stderr.contains("there is no such folder"));
    assert!(run(&["-e", &format!("save {:?}", folder.path())]).stderr.contains("it is not a plain file"));
}

#[test]
fn the_man_page_and_the_completions_name_the_options() {
    let page = run(&["--man"]).stdout;
    assert!(page.contains(".TH branchwise 1") && page.contains(r"\-\-keep\-going") && page.contains("init.bw"));
    for shell in ["bash", "zsh", "fish"] {
        assert!(run(&["--completions", shell]).stdout.contains("mathematica"), "{shell}");
    }
}

#[test]
fn save_with_nothing_defined_leaves_an_earlier_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("work.bw");
    assert_eq!(run(&["-e", &format!("a := 1; save {path:?}")]).status, 0);
    let saved = fs::read_to_string(&path).unwrap();
    let ran = run(&["-e", &format!("save {path:?}")]);
    assert!(ran.status == 1 && ran.stderr.contains("left as it is"), "{}", ran.stderr);
    assert_eq!(fs::read_to_string(&path).unwrap(), saved);
}
