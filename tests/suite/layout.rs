//! The source keeps to the table of `docs/architecture.md`.

use std::path::{Path, PathBuf};

/// The source files under a folder, without its tests.
fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let paths = paths.filter(|path| path.file_stem().is_some_and(|stem| stem != "tests"));
    paths
        .flat_map(|path| {
            if path.is_dir() {
                sources(&path)
            } else {
                vec![path]
            }
        })
        .collect()
}

#[test]
fn dependencies_run_one_way() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let page = std::fs::read_to_string(root.join("docs/architecture.md")).unwrap();
    let rows = page
        .split("\n## ")
        .find(|section| section.starts_with("Layout"))
        .unwrap()
        .lines();
    let rows: Vec<_> = rows
        .filter_map(|row| {
            Some((
                row.strip_prefix("| `src/")?.split_once('`')?.0,
                row.rsplit('|').nth(1)?,
            ))
        })
        .collect();
    assert!(rows.len() >= 9);
    for (place, (name, uses)) in rows.iter().enumerate() {
        let is_allowed = |other: usize| {
            other == place
                || other < place
                    && (uses.contains("all of the above") || uses.contains(rows[other].0))
        };
        for path in sources(&root.join("src").join(name)) {
            let text = std::fs::read_to_string(&path).unwrap();
            for (_, (barred, _)) in rows
                .iter()
                .enumerate()
                .filter(|(other, _)| !is_allowed(*other))
            {
                let mut code = text
                    .lines()
                    .filter(|line| !line.trim_start().starts_with("//"));
                assert!(
                    !code.any(|line| line.contains(&format!("crate::{barred}"))),
                    "{} uses {barred}",
                    path.display()
                );
            }
        }
    }
}
