//! Graphs and matrices in the forms that tools write, and files that could be read in two ways.

use std::fs;

use proxpath::text::Source;
use proxpath::{Format, Model, Problem, ReadOptions};

use super::{assert_optimum, assert_read, assert_refusal, content, load, load_as, sample};
use crate::support::{json, shared};

/// A 6-cycle for METIS, with the cut 6. For Rudy it is two triangles, with the bound 9/2.
const CYCLE: &str = "6 6\n2 6\n1 3\n2 4\n3 5\n4 6\n1 5\n";

#[test]
fn metis_or_rudy_is_settled_by_the_extension_or_the_format() {
    assert_read("a.graph", CYCLE, "6", "could also be a Rudy");
    assert_read("a.rudy", CYCLE, "9/2", "");
    for (format, optimum) in [(Format::Metis, "6"), (Format::Graph, "9/2")] {
        assert_optimum(&load_as(format, CYCLE).unwrap().problem, optimum);
    }
    for name in ["a.txt", "a", "a.dat"] {
        let error = load(name, CYCLE).unwrap_err().to_string();
        assert!(error.contains("Rudy") && error.contains("METIS"), "{error}");
    }
    // Both read a triangle here.
    assert_read("a.txt", "3 3\n2 3\n1 3\n1 2", "9/4", "");
    assert_read(
        "a.graph",
        "3 2\n1 2 1\n2 3 4",
        "5",
        "does not fit its extension",
    );
}

#[test]
fn metis_takes_weights_and_lone_nodes() {
    for (text, optimum, warning) in [
        ("4 2\n3\n\n% between\n1 4\n3", "2", ""),
        ("4 1\n2\n1", "1", ""),
        ("3 2 1\n2 5\n1 5 3 7\n2 7", "12", ""),
        (
            "3 2 011 2\n9 9 2 5\n9 9 1 5 3 7\n9 9 2 7",
            "12",
            "of nodes are left out",
        ),
        ("2 1 110\n1 9 2\n1 9 1", "1", "of nodes are left out"),
    ] {
        assert_read("a.metis", text, optimum, warning);
    }
    assert_refusal(
        "a.graph",
        "3 2\n2\n1 3\n1",
        3,
        "node 2 lists 3, but node 3 does not",
    );
    assert_refusal("a.graph", "3 3\n2\n1 3\n2", 1, "promises 3 edges");
    assert_refusal("a.graph", "2 1\n2\n1\n1", 4, "more lines");
}

#[test]
fn edges_in_both_directions_count_once() {
    for count in [2, 4] {
        let text = format!("p edge 3 {count}\ne 1 2\ne 2 1\ne 3 2\ne 2 3");
        assert_read("a.col", &text, "2", "both directions");
    }
    assert_read("a.edges", "# SNAP\n7\t9\n9\t7", "1", "both directions");
    assert_read("a.clq", "p edge 2 1\nn 1 5\ne 1 2", "1", "weight of a node");
    assert_refusal(
        "a.col",
        "p edge 3 3\ne 1 2\ne 2 1\ne 2 3",
        3,
        "listed twice",
    );
    assert_refusal("a.edges", "a b 1\nb a 2", 2, "`a` and `b` is listed twice");
}

#[test]
fn an_edge_list_keeps_the_names_of_its_nodes() {
    for (name, text, warning, names) in [
        (
            "a",
            "0 1 {}\n1 10 {'weight': np.float64(2.5), 'color': 'red'}",
            "other than",
            "0 1 10",
        ),
        ("a.txt", "1 2 1\n2 3 2.5", "has no header", "1 2 3"),
        (
            "a.txt",
            "1.0e+00 0.0e+00 1.0e+00\n1.0e+00 2.0e+00 2.5e+00",
            "has no header",
            "0 1 2",
        ),
        (
            "a.edgelist",
            "cat bee 1\nbee ant 2.5 # heavy",
            "",
            "cat bee ant",
        ),
        (
            "a.csv",
            "source,target,weight\nA B,C,1\nC,D,2\nD,E,0.5",
            "",
            "A B C D E",
        ),
        ("a.csv", ",from,to,weight\n0,x,y,3.5", "", "x y"),
    ] {
        assert_read(name, text, "3.5", warning);
        assert_eq!(load(name, text).unwrap().problem.names().join(" "), names);
    }
    assert_refusal("a.edges", "u v\n1 2\n2 3", 1, "if it is a header");
    assert_refusal("a.edges", "1 2 1\n2 3", 2, "`node node weight`");
}

#[test]
fn a_damaged_graph_is_not_taken_for_an_edge_list() {
    assert_refusal("a.txt", "4 4\n1 2\n2 3", 1, "promises 4 edges");
    assert_refusal("a.txt", "3 2\n0 1\n1 2", 2, "number from 0");
    // Matrix Market without its banner.
    assert!(load("a.txt", "3 3 2\n2 1 1\n3 2 1").is_err());
    assert_read(
        "a.txt",
        "4 3\n1 2\n1 3\n1 4",
        "3",
        "could also be an edge list",
    );
    let error = load("a.txt", "1 2 3\n2 5 6\n3 6 9")
        .unwrap_err()
        .to_string();
    assert!(
        error.contains("a matrix") && error.contains("an edge list"),
        "{error}"
    );
}

#[test]
fn a_model_of_clustering_settles_a_small_matrix() {
    let mut options = ReadOptions::default();
    options.model = Some(Model::Cluster);
    let loaded = Problem::load(&Source::new("a.txt", "2 1\n1 2"), &options).unwrap();
    assert!(loaded.warnings[0].contains("could also be a Rudy"));
    assert_optimum(&loaded.problem, "2");
}

#[test]
fn an_index_is_told_from_a_lost_row_by_symmetry() {
    let expected = content(&load("a.csv", &sample("friends.csv")).unwrap().problem);
    let indexed = load("a.csv", "0,1,0.75,-0.5\n1,0.75,1,0\n2,-0.5,0,1").unwrap();
    assert_eq!(content(&indexed.problem), expected);
    assert_refusal("a.csv", "0,1,2,3\n1,0,1,2\n2,1,0,1", 3, "truncated");
    assert_refusal("a.csv", "0,1,2\n1,2,3", 1, "two readings");
    for text in [",a,b\na,1,0\nb,0,1", "a,b\n1,0\n0,1"] {
        assert_eq!(load("a.csv", text).unwrap().problem.names(), ["a", "b"]);
    }
}

#[test]
fn sdpa_heeds_the_conditions_in_its_comments() {
    let with =
        |rest: &str| format!("* rank1 in a title\n1\n1\n-1\n1\n0 1 1 1 2\n1 1 1 1 1\n{rest}");
    for (rest, words) in [
        ("*RANK1\n*1", "rank one"),
        ("* Rank1\n* 1", "rank one"),
        ("*INTEGER*\n*1", "integer variables"),
    ] {
        assert_refusal("a.dat-s", &with(rest), 8, words);
        assert_read("a.dat-s", &with(rest), "2", "relaxation");
    }
    assert_read("a.dat-s", &with("* the end"), "2", "");
    assert_read(
        "a.dat-s",
        &with("*0 1 1 1 5"),
        "2",
        "a line of numbers is left out",
    );
}

#[test]
fn the_command_names_the_flag_and_takes_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("cycle.json").display().to_string();
    fs::write(&path, CYCLE).unwrap();
    let (_, result) = json(&["solve", &path, "--input-format", "METIS"]);
    assert!(
        result["upper"].as_str().unwrap().starts_with('6'),
        "{result}"
    );
    let bare = path.trim_end_matches(".json");
    fs::write(bare, CYCLE).unwrap();
    for (arguments, words) in [
        (&["solve", bare][..], "--input-format"),
        (&["solve", bare, "--input-format", "word"], "edgelist"),
    ] {
        let (exit, result) = json(arguments);
        assert!(
            exit == 2 && result["reason"].as_str().unwrap().contains(words),
            "{result}"
        );
    }
}

#[test]
fn the_files_of_users_have_their_right_values() {
    let Some(folder) = shared("cases/users") else {
        return;
    };
    let table = fs::read_to_string(folder.join("expected.tsv")).unwrap();
    // The rows before the first JSON problem are about reading.
    for row in table
        .lines()
        .skip(1)
        .take_while(|row| !row.contains(".json\t"))
    {
        let [name, flags, outcome, value, ..] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}");
        };
        let mut options = ReadOptions::default();
        options.relax = flags.contains("--relax");
        options.model = flags.contains("cluster").then_some(Model::Cluster);
        match Problem::load(&Source::read(folder.join(name)).unwrap(), &options) {
            Ok(loaded) if outcome == "optimal" => assert_optimum(&loaded.problem, value),
            other => assert!(outcome == "refused" && other.is_err(), "{name}: {other:?}"),
        }
    }
}
