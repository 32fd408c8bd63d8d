//! What real files hold. Each optimum is worked out by hand, and would change if the feature were misread.

use proxpath::text::Source;
use proxpath::{Format, Model, Problem, ReadOptions};

use super::{PROBLEMS, assert_optimum, assert_read, content, load, sample};

/// An MPS file in one variable X, with this cost and the row `R = X`. `rest` follows `COLUMNS`.
fn one_variable(row: &str, cost: i32, rest: &str) -> String {
    format!("NAME\nROWS\n N COST\n {row} R\nCOLUMNS\n X COST {cost} R 1\n{rest}\nENDATA\n")
}

#[track_caller]
fn assert_mps(text: &str, optimum: &str, warning: &str) {
    assert_read("a.mps", text, optimum, warning);
}

#[test]
fn the_samples_have_the_optima_in_their_comments() {
    for (name, optimum) in [
        ("blocks.dat-s", "3.25"),
        ("blocks.dat", "3.25"),
        ("blend.qps", "8"),
        ("cones.cbf", "7.5"),
    ] {
        assert_optimum(&load(name, &sample(name)).unwrap().problem, optimum);
    }
}

#[test]
fn loading_counts_what_was_read() {
    for (name, summary) in [
        ("square.txt", "Max-Cut, 4 nodes, 5 edges"),
        ("friends.csv", "clustering, 3 x 3 affinities"),
        (
            "blend.qps",
            "2 rows, 3 columns, 6 entries; quadratic in 2 columns",
        ),
        (
            "blocks.dat-s",
            "2 variables; set: psd (2 rows), nonnegative (2 rows); 7 entries",
        ),
    ] {
        assert_eq!(load(name, &sample(name)).unwrap().summary, summary);
    }
}

#[test]
fn a_file_with_no_extension_is_known_by_its_content() {
    for name in PROBLEMS.into_iter().filter(|name| !name.ends_with("csv")) {
        let (named, bare) = (
            load(name, &sample(name)).unwrap(),
            load("bare", &sample(name)).unwrap(),
        );
        assert_eq!(
            (bare.format, content(&bare.problem)),
            (named.format, content(&named.problem))
        );
    }
}

#[test]
fn the_forms_of_a_graph_agree() {
    let read = |name, text: &str| content(&load(name, text).unwrap().problem);
    for name in [
        "square.col",
        "square.mtx",
        "square.graph",
        "square.edgelist",
    ] {
        assert_eq!(
            read(name, &sample(name)),
            read("square.txt", &sample("square.txt"))
        );
    }
    let path = read("g", "3 2\n1 2 1\n2 3 1");
    for text in [
        "3 2\n1 2\n3 2",
        "# a path\n3,2\n1,2,1\n2,3,1",
        "3.0e+00 2.0e+00\n1.0e+00 2.0e+00 1.0e+00\n2.0e+00 3.0e+00 1.0e+00",
        "p edge 3 2\ne 1 2\nc between\ne 2 3",
        "%%MatrixMarket matrix coordinate pattern general\n3 3 4\n1 2\n2 1\n2 3\n3 2",
        "%%MatrixMarket matrix coordinate unsigned-integer symmetric\n3 3 2\n2 1 1\n3 2 1",
        "%%MatrixMarket matrix array integer symmetric\n3 3\n0\n1\n0\n0\n1\n0",
    ] {
        assert_eq!(read("g", text), path, "{text}");
    }
    let mut options = ReadOptions::default();
    options.model = Some(Model::MaxCut);
    let matrix = Problem::load(&Source::new("g.csv", "0,1,0\n1,0,1\n0,1,0"), &options);
    assert_eq!(content(&matrix.unwrap().problem), path);
    options.model = Some(Model::Cluster);
    let matrix = Problem::load(&Source::new("g.txt", "0 1 0\n1 0 1\n0 1 0"), &options);
    assert_eq!(matrix.unwrap().format, Format::Csv);
}

#[test]
fn sdpa_takes_either_triangle_and_a_sparse_file_named_dat() {
    let upper = sample("blocks.dat-s");
    let expected = content(&load("a.dat-s", &upper).unwrap().problem);
    let lower = load("a.dat", &upper.replace("0 1 1 2", "0 1 2 1")).unwrap();
    assert_eq!(
        (lower.format, content(&lower.problem)),
        (Format::Sdpa, expected)
    );
}

#[test]
fn a_file_that_fits_both_forms_of_sdpa_follows_its_name() {
    let text = "1\n1\n-5\n1\n0 1 1 1 2\n1 1 1 1 3";
    assert_eq!(load("a.dat-s", text).unwrap().format, Format::Sdpa);
    let dense = load("a.dat", text).unwrap();
    assert!(dense.format == Format::SdpaDense && dense.warnings[0].contains("both"));
    assert!(
        load("a", text)
            .unwrap_err()
            .to_string()
            .contains("two readings")
    );
}

#[test]
fn mps_takes_objsense_in_both_forms() {
    for sense in ["OBJSENSE\n    MAX", "OBJSENSE MAX", "OBJSENSE\nMAXIMIZE"] {
        let text = one_variable("L", 2, "RHS\n RHS R 3").replace("ROWS", &format!("{sense}\nROWS"));
        assert_mps(&text, "6", "");
    }
}

#[test]
fn mps_ranges_follow_the_row_and_the_sign() {
    for (row, range, lower, upper) in [
        ("G", -2, 5, 7),
        ("L", 2, 3, 5),
        ("E", 2, 5, 7),
        ("E", -2, 3, 5),
    ] {
        let rest = format!("RHS\n RHS R 5\nRANGES\n RNG R {range}");
        assert_mps(&one_variable(row, 1, &rest), &lower.to_string(), "");
        assert_mps(&one_variable(row, -1, &rest), &(-upper).to_string(), "");
    }
}

#[test]
fn mps_takes_every_bound_type() {
    // The row keeps X in [-9, 9].
    for (bounds, least, most, warning) in [
        ("", 0, 9, ""),
        (" LO B X -2", -2, 9, ""),
        (" UP B X 4", 0, 4, ""),
        (" UP B X -4", -9, -4, "negative upper bound"),
        (" FX B X 3", 3, 3, ""),
        (" FR B X", -9, 9, ""),
        (" MI B X", -9, 9, "MI with no upper bound"),
        (" MI B X\n UP B X 1", -9, 1, ""),
        (" PL B X", 0, 9, ""),
        (" LO B X -1e30\n UP B X Inf", -9, 9, "taken as infinite"),
        (" UP X 4", 0, 4, ""),
        (" UP B X 4\n UP OTHER X 2", 0, 4, "only the first named set"),
        (" BV B X", 0, 1, "relaxation"),
        (" LI B X 2\n UI B X 5", 2, 5, "relaxation"),
    ] {
        let rest = format!("RHS\n RHS R -9\nRANGES\n RNG R 18\nBOUNDS\n{bounds}");
        assert_mps(&one_variable("G", 1, &rest), &least.to_string(), warning);
        assert_mps(&one_variable("G", -1, &rest), &(-most).to_string(), warning);
    }
}

#[test]
fn mps_takes_extra_objective_rows_and_a_constant() {
    let text = "NAME\nROWS\n N A\n N B\n G R\nCOLUMNS\n X A 1 B 7\n X R 1\nRHS\n R 2\nENDATA";
    assert_mps(text, "2", "N row that is not the objective");
    assert_mps(&text.replace("ROWS", "OBJNAME B\nROWS"), "14", "N row");
    assert_mps(
        &one_variable("G", 1, "RHS\n RHS R 2 COST 10"),
        "-8",
        "minus its right-hand side",
    );
}

#[test]
fn fixed_mps_takes_names_with_spaces() {
    let text = "\
NAME          TWO WORDS
ROWS
 N  THE COST
 G  A ROW
COLUMNS
    X ONE     THE COST            3.   A ROW               2.
RHS
              A ROW               5.
ENDATA";
    assert_mps(text, "7.5", "");
}

#[test]
fn qps_takes_one_triangle_or_the_whole_matrix() {
    let triangle = sample("blend.qps");
    let whole = triangle.replace("QUADOBJ", "QMATRIX\n    Y         X         1");
    assert_mps(&whole, "8", "constant");
    let maximum = one_variable("G", 4, "QUADOBJ\n X X -2").replace("ROWS", "OBJSENSE MAX\nROWS");
    assert_mps(&maximum, "4", "");
}

#[test]
fn cbf_takes_every_cone() {
    // Minimise x0 in the cone, with x1 and x2 fixed.
    for (cone, x1, x2, optimum) in [
        ("Q", 3, 4, "5"),
        ("QR", 3, 6, "6"),
        ("EXP", 2, 0, "2"),
        ("EXP*", -3, -3, "3"),
        ("L+", 1, 1, "0"),
    ] {
        let text = format!(
            "VER\n3\nOBJSENSE\nMIN\nVAR\n3 1\n{cone} 3\nCON\n2 1\nL= 2\nOBJACOORD\n1\n0 1\n\
             ACOORD\n2\n0 1 -1\n1 2 -1\nBCOORD\n2\n0 {x1}\n1 {x2}"
        );
        assert_optimum(&load("a.cbf", &text).unwrap().problem, optimum);
    }
    // Maximise x <= 0 with [1 - x, 3; 3, 2] positive semidefinite.
    let text = "VER\n1\nOBJSENSE\nMAX\nVAR\n1 1\nL- 1\nPSDCON\n1\n2\nOBJACOORD\n1\n0 1\n\
                HCOORD\n1\n0 0 0 0 -1\nDCOORD\n3\n0 0 0 1\n0 1 0 3\n0 1 1 2";
    assert_optimum(&load("a.cbf", text).unwrap().problem, "-3.5");
}

#[test]
fn integer_variables_need_relax() {
    let marked = " M 'MARKER' 'INTORG'\n X COST 1 R 2\n M 'MARKER' 'INTEND'";
    let mps = format!("NAME\nROWS\n N COST\n G R\nCOLUMNS\n{marked}\nRHS\n RHS R 1\nENDATA");
    let cbf = sample("cones.cbf").replace("CON\n", "INT\n1\n0\n\nCON\n");
    for (name, text) in [("a.mps", &mps), ("a.cbf", &cbf)] {
        assert!(
            load(name, text)
                .unwrap_err()
                .to_string()
                .contains("integer variables")
        );
    }
    assert_mps(&mps, "0.5", "relaxation");
}
