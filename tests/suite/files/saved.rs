//! Files as people save them.

use std::fs;
use std::io::Write;
use std::path::Path;

use flate2::{Compression, write::GzEncoder};
use proxpath::text::Source;
use proxpath::{PeerAnswer, Problem};

use super::{ANSWERS, PROBLEMS, content, load, sample, sample_path};

pub fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut packer = GzEncoder::new(Vec::new(), Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

/// The same text, as various programs would save it.
pub fn savings(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let wide =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let (marked, windows) = (format!("\u{feff}{text}"), text.replace('\n', "\r\n"));
    vec![
        ("a byte-order mark", marked.clone().into()),
        (
            "UTF-16",
            wide(&format!("\u{feff}{windows}"), u16::to_le_bytes),
        ),
        ("big-endian UTF-16", wide(&marked, u16::to_be_bytes)),
        ("UTF-16 with no mark", wide(text, u16::to_le_bytes)),
        ("CR LF", windows.into()),
        ("CR", text.replace('\n', "\r").into()),
        (
            "blank lines",
            format!("\n{}", text.replace('\n', " \n\n")).into(),
        ),
        ("no final newline", text.trim_end().into()),
        ("gzip", gzipped(text.as_bytes())),
    ]
}

/// The savings, and other spellings of the spaces and the numbers.
fn variants(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let mut variants = savings(text);
    variants.extend([
        ("tabs", text.replace(' ', "\t").into()),
        ("no-break spaces", text.replace(' ', "\u{a0}").into()),
        (
            "Fortran",
            text.replace("e+", "D+").replace(" 1000", " 1.0D+3").into(),
        ),
        ("a Unicode minus", text.replace('-', "−").into()),
    ]);
    variants
}

/// Asserts that every variant of a sample, under an upper-case name, reads as the sample does.
fn assert_same(name: &str, read: impl Fn(&Path) -> proxpath::Result<String>) {
    let folder = tempfile::tempdir().unwrap();
    let (path, expected) = (
        folder.path().join(name.to_uppercase()),
        read(&sample_path(name)).unwrap(),
    );
    for (variant, bytes) in variants(&sample(name)) {
        fs::write(&path, bytes).unwrap();
        let found = read(&path).unwrap_or_else(|error| error.to_string());
        assert_eq!(found, expected, "{name} with {variant}");
    }
}

#[test]
fn a_problem_reads_the_same_however_it_is_saved() {
    for name in PROBLEMS {
        assert_same(name, |path| Ok(content(&Problem::read(path)?)));
    }
}

#[test]
fn an_answer_reads_the_same_however_it_is_saved() {
    let problem = Problem::read(sample_path("blocks.dat-s")).unwrap();
    for name in ANSWERS {
        assert_same(name, |path| {
            Ok(format!(
                "{:?}",
                PeerAnswer::read(&Source::read(path)?, &problem)?
            ))
        });
    }
}

#[test]
fn a_legacy_code_page_changes_no_number() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("friends.csv");
    fs::write(
        &path,
        b";Zo\xeb;Ren\xe9\nZo\xeb;1;\x960,5\nRen\xe9;\x960,5;1\n",
    )
    .unwrap();
    let plain = load("a.csv", "1,-0.5\n-0.5,1").unwrap().problem;
    assert_eq!(content(&Problem::read(&path).unwrap()), content(&plain));
}

#[test]
fn a_spreadsheet_may_dress_its_matrix() {
    let expected = content(&Problem::read(sample_path("friends.csv")).unwrap());
    for text in [
        "a,b,c\n1,0.75,-0.5\n0.75,1,0\n-0.5,0,1",
        "Friends in 2020\n\n,a,b,c\na,1,0.75,-0.5\nb,0.75,1,0\nc,-0.5,0,1\n,,,",
        "\"Ames, A\",1,0.75,-0.5\n\"Bell, B\",0.75,1,0\n\"Cole, C\",-0.5,0,1",
        "sep=;\n1;0,75;-0,5\n0,75;1;0\n-0,5;0;1",
        "\"1\",\"0,75\",\"-0,5\"\n\"0,75\",\"1\",\"0\"\n\"-0,5\",\"0\",\"1\"",
        ",0,1,2\n0,1,0.75,-0.5\n1,0.75,1,0\n2,-0.5,0,1",
        "id,30,10,20\n30,1,0.75,-0.5\n10,0.75,1,0\n20,-0.5,0,1\nSource: a survey",
        "Rows,3,Columns,3\n,a,b,c\na,1,0.75,-0.5\nb,0.75,1,0\nc,-0.5,0,1",
        "Survey,2020\n,1,2,3\na,1,0.75,-0.5\nb,0.75,1,0\nc,-0.5,0,1",
        "# a,b,c\n1,0.75,-0.5\n0.75,1,0\n-0.5,0,1",
        "0,1,2\n1,0.75,-0.5\n0.75,1,0\n-0.5,0,1",
        "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",1,0.75,-0.5\n\"2\",0.75,1,0\n\"3\",-0.5,0,1",
        "1\t0,75\t-0,5\n0,75\t1\t0\n-0,5\t0\t1",
        "1 0.75 -0.5\n0.75  1  0\n-0.5 0 1",
    ] {
        let found = load("a.csv", text).map(|loaded| content(&loaded.problem));
        assert_eq!(
            found.unwrap_or_else(|error| error.to_string()),
            expected,
            "{text}"
        );
    }
}

#[test]
fn a_damaged_or_foreign_container_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let (path, packed) = (folder.path().join("a.txt"), gzipped(b"2 1\n1 2 1\n"));
    for (bytes, words) in [
        (&packed[..packed.len() - 1], "damaged or truncated"),
        (b"\xff\xfe2\0 \x001", "damaged or truncated"),
        (b"PK\x03\x04", "zip archive"),
        (b"2 1\n1 2 1\0\0\0", "zero bytes"),
        (b"", "empty"),
    ] {
        fs::write(&path, bytes).unwrap();
        let error = Problem::read(&path).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}
