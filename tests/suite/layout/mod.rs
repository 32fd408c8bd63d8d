//! The source keeps to `docs/architecture.md`.

mod imports;

use std::path::Path;

use imports::{Graph, cycles, graph, sources};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const PAGE: &str = include_str!("../../../docs/architecture.md");

fn graph_of(folder: &str) -> Graph {
    graph(&sources(&Path::new(ROOT).join(folder), ""))
}

#[test]
fn each_folder_uses_only_those_named_beside_it() {
    let layout = PAGE
        .split("\n## ")
        .find(|section| section.starts_with("Layout"));
    let row = |row: &'static str| {
        let name = row.strip_prefix("| `src/")?.split_once('`')?.0;
        Some((name, row.rsplit('|').nth(1)?))
    };
    let rows = Vec::from_iter(layout.unwrap().lines().filter_map(row));
    let place = |module: &str| {
        rows.iter()
            .position(|(name, _)| module.split("::").next() == Some(name))
    };
    for (module, imports) in graph_of("src") {
        let Some(user) = place(&module) else {
            assert!(!module.contains("::"), "{module} is in no row of the table");
            continue;
        };
        for (import, used) in imports
            .iter()
            .filter_map(|import| Some((import, place(import)?)))
        {
            let is_named =
                [rows[used].0, "all of the above"].map(|words| rows[user].1.contains(words));
            assert!(
                used == user || used < user && is_named.contains(&true),
                "{module} uses {import}"
            );
        }
    }
}

#[test]
fn no_files_import_each_other() {
    let graphs = ["src", "repl", "python/src"].map(graph_of);
    assert!(graphs[0]["solve::dispatch"].contains("options"));
    let found = Vec::from_iter(
        graphs
            .iter()
            .flat_map(cycles)
            .map(|cycle| cycle.join(" -> ")),
    );
    assert!(found.is_empty(), "{found:#?}");
}

#[test]
fn a_cycle_is_seen_through_trees_aliases_and_re_exports() {
    let crate_with = |last: &str| {
        let files = [
            ("", "mod a; mod b; pub use b::Far;"),
            (
                "a",
                "use crate::{Far, b::{self as other}}; pub struct Near;",
            ),
            ("b", "mod c; mod d; pub(crate) use c::Far;"),
            ("b::c", "use super::d; pub struct Far(d::Last);"),
            ("b::d", last),
        ];
        graph(&files.map(|(name, text)| (name.into(), text.into())))
    };
    let closed = crate_with("pub struct Last(super::super::a::Near);");
    assert_eq!(cycles(&closed), [vec!["a", "b::c", "b::d"]].into());
    assert!(cycles(&crate_with("pub struct Last; // crate::a::Near")).is_empty());
}

#[test]
fn the_page_names_only_paths_that_exist() {
    let quoted = PAGE.split('`').skip(1).step_by(2);
    let is_path = |word: &&str| {
        ["src/", "tests/", "schemas/"]
            .iter()
            .any(|top| word.starts_with(top))
    };
    let paths = Vec::from_iter(quoted.filter(is_path));
    assert!(paths.contains(&"src/conic/cone/pair.rs"));
    for path in paths {
        assert!(Path::new(ROOT).join(path).exists(), "{path}");
    }
}
