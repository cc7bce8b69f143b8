//! Runs what the README and docs/ show.
//!
//! In a `console` block, each line after `$ ` is a command, and the lines below it are its output. A line
//! `…` stands for any lines, and times are not compared. A `yaml` block must be an experiment that succeeds.
#![cfg(unix)]

mod common;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

fn pages() -> Vec<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let docs = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .chain([root.join("README.md")])
        .collect()
}

fn blocks<'a>(page: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    page.split("```").skip(1).step_by(2).filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

fn matches(shown: &[&str], got: &[&str]) -> bool {
    let words = |line: &'_ str| {
        line.split_whitespace()
            .filter(|word| !word.contains('.') || word.parse::<f64>().is_err())
            .map(str::to_owned)
            .collect::<Vec<_>>()
    };
    match shown {
        [] => got.is_empty(),
        ["…", rest @ ..] => (0..=got.len()).any(|skipped| matches(rest, &got[skipped..])),
        [line, rest @ ..] => got.first().is_some_and(|first| words(first) == words(line)) && matches(rest, &got[1..]),
    }
}

#[test]
fn commands_print_what_is_shown() {
    let (root, mut commands) = (Path::new(env!("CARGO_MANIFEST_DIR")), 0);
    let path = format!(
        "{}:{}",
        Path::new(env!("CARGO_BIN_EXE_igusa")).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    for page in pages() {
        let (text, folder) = (fs::read_to_string(&page).unwrap(), tempfile::tempdir().unwrap());
        std::os::unix::fs::symlink(root.join("configs"), folder.path().join("configs")).unwrap();
        for config in blocks(&text, "yaml") {
            fs::write(folder.path().join("shown.yaml"), config).unwrap();
            assert_eq!(common::igusa_in(folder.path(), &["run", "shown.yaml"]).status, 0, "{page:?}: {config}");
        }
        for example in blocks(&text, "console").flat_map(|block| block.trim_start_matches("$ ").split("\n$ ")) {
            let lines: Vec<&str> = example.lines().collect();
            let script = format!("exec 2>&1; {}", lines[0].replace("cargo run --release --", "igusa"));
            let output = Command::new("sh")
                .args(["-c", &script])
                .env("PATH", &path)
                .current_dir(folder.path())
                .output()
                .unwrap();
            let got = String::from_utf8(output.stdout).unwrap();
            assert!(matches(&lines[1..], &got.lines().collect::<Vec<_>>()), "{page:?}: {}\n{got}", lines[0]);
            commands += 1;
        }
        for picture in fs::read_dir(folder.path())
            .unwrap()
            .map(Result::unwrap)
            .filter(|entry| entry.path().extension().is_some_and(|e| e == "svg"))
        {
            assert!(
                fs::read(picture.path()).unwrap() == fs::read(root.join("docs").join(picture.file_name())).unwrap(),
                "{picture:?} is out of date"
            );
        }
    }
    assert!(commands > 20);
}

#[test]
fn links_lead_somewhere() {
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let targets = text
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split([')', '#']).next())
            .filter(|target| !target.starts_with("http"));
        targets.for_each(|target| assert!(page.parent().unwrap().join(target).exists(), "{page:?} links to {target}"));
    }
}
