//! The tour in the docs is what the program says. `PROXPATH_BLESS=1` writes the program's replies into it.

use std::path::Path;

use crate::repl::piped;

/// The page with each `> line` of its `text` blocks followed by today's reply.
fn replayed(page: &str, folder: &Path) -> String {
    let lines: Vec<_> = page
        .lines()
        .filter_map(|line| line.strip_prefix("> "))
        .collect();
    let output = piped(folder, &["run", "-", "--json"], lines.join("\n"));
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    let result: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    let replies = result["replies"].as_array().unwrap();
    let (mut fresh, mut number, mut is_reply) = (String::new(), 0, false);
    for line in page.lines() {
        let is_typed = line.starts_with("> ");
        if is_typed || !is_reply || line == "```" {
            fresh += &format!("{line}\n");
            is_reply = is_typed;
        }
        number += usize::from(is_typed);
        if let Some(reply) = replies
            .iter()
            .find(|reply| is_typed && reply["line"] == number)
        {
            fresh += &format!("{}\n", reply["output"].as_str().unwrap());
        }
    }
    fresh
}

#[test]
fn the_tour_and_its_picture_are_what_the_program_gives() {
    let (docs, folder) = (
        Path::new(env!("CARGO_MANIFEST_DIR")).join("docs"),
        tempfile::tempdir().unwrap(),
    );
    let read = |path: &Path| std::fs::read_to_string(path).unwrap_or_default();
    let page = replayed(&read(&docs.join("tour.md")), folder.path());
    for (name, fresh) in [
        ("tour.md", page),
        ("paths.svg", read(&folder.path().join("paths.svg"))),
    ] {
        assert!(fresh.lines().count() > 50);
        if std::env::var_os("PROXPATH_BLESS").is_some() {
            std::fs::write(docs.join(name), &fresh).unwrap();
        }
        let kept = read(&docs.join(name));
        for (number, (kept, fresh)) in (1..).zip(kept.lines().zip(fresh.lines())) {
            assert_eq!(
                kept, fresh,
                "docs/{name}:{number}; PROXPATH_BLESS=1 writes it anew"
            );
        }
        assert_eq!(kept.lines().count(), fresh.lines().count());
    }
}
