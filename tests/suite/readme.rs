//! The README's commands and links.

use std::path::Path;
use std::process::Command;

const README: &str = include_str!("../../README.md");
const ROOT: &str = env!("CARGO_MANIFEST_DIR");
/// A line is compared up to here, since the last digits of a bound depend on the processor.
const COMPARED: usize = 40;

/// The fenced blocks in this language.
fn blocks(language: &str) -> impl Iterator<Item = &'static str> {
    README
        .split("```")
        .skip(1)
        .step_by(2)
        .filter_map(move |block| block.strip_prefix(language))
}

/// Runs a line in a shell that finds the binary; gives its exit status and its output.
fn shell(line: &str, folder: &Path) -> (i32, String) {
    let binaries = Path::new(env!("CARGO_BIN_EXE_proxpath")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let output = Command::new("sh")
        .args(["-c", line])
        .env("PATH", path)
        .env_remove("COLUMNS")
        .current_dir(folder)
        .output()
        .unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
    )
}

#[test]
fn the_sessions_print_what_is_shown() {
    let (folder, mut count) = (tempfile::tempdir().unwrap(), 0);
    for entry in blocks("console").flat_map(|block| block.split("\n$ ").skip(1)) {
        let mut lines = entry.lines();
        let command = lines.next().unwrap();
        let (status, output) = shell(command, folder.path());
        let finds_fault =
            command.starts_with("proxpath judge") || command.starts_with("proxpath fuzz");
        assert_eq!(status, i32::from(finds_fault), "{command}\n{output}");
        let mut printed = output.lines();
        for shown in lines.filter(|line| *line != "..." && !line.starts_with("steps")) {
            assert!(
                printed.any(|line| line.starts_with(shown.get(..COMPARED).unwrap_or(shown))),
                "{command}: no `{shown}` in\n{output}"
            );
        }
        count += 1;
    }
    assert!(count >= 7 && folder.path().join("Disc.v").exists());
}

/// `make test` cannot run inside itself, and `make run` would build again: so that runs with the binary under test.
#[test]
fn the_make_targets_exist_and_run_solves() {
    for line in blocks("sh")
        .flat_map(str::lines)
        .filter(|line| !line.is_empty())
    {
        let target = line
            .strip_prefix("make ")
            .unwrap()
            .split(' ')
            .next()
            .unwrap();
        assert!(
            include_str!("../../Makefile").contains(&format!("\n{target}:")),
            "{target}"
        );
    }
    let (_, recipe) = shell("make --no-print-directory --dry-run run", Path::new(ROOT));
    let (status, output) = shell(
        &format!("proxpath {}", recipe.rsplit_once(" -- ").unwrap().1),
        Path::new(ROOT),
    );
    assert!(
        status == 0 && output.contains("optimal, proved"),
        "{output}"
    );
}

#[test]
fn every_link_leads_to_a_file_and_every_page_is_listed() {
    let pages = std::fs::read_dir(Path::new(ROOT).join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let pages: Vec<_> = pages
        .filter(|page| page.extension().is_some_and(|extension| extension == "md"))
        .collect();
    for page in &pages {
        assert!(
            README.contains(&format!("(docs/{})", page.file_name().unwrap().display())),
            "{}",
            page.display()
        );
    }
    for page in pages.into_iter().chain([Path::new(ROOT).join("README.md")]) {
        for link in std::fs::read_to_string(&page).unwrap().split("](").skip(1) {
            let target = link.split([')', '#']).next().unwrap();
            assert!(
                target.contains("://") || page.with_file_name(target).exists(),
                "{}: {target}",
                page.display()
            );
        }
    }
}
