//! What users stored with the first release opens whole. The files are in `tests/released`.

use std::fs;
use std::process::Command;

use proxpath::Rational;
use proxpath::text::parse_number;
use serde_json::Value;
use tempfile::TempDir;

/// Each problem with its flags, and its optimum in closed form. The 5-cycle's is (25 + 5 sqrt 5)/8.
const PROBLEMS: [(&str, &str); 10] = [
    ("disc.json", "-3"),
    ("diet.mps", "9"),
    ("blend.qps", "8"),
    ("cones.cbf", "7.5"),
    ("blocks.dat-s", "3.25"),
    ("blocks.dat", "3.25"),
    ("dual.dat-s", "9/4"),
    (
        "cycle.txt",
        "4.5225424859373685602557335429570476471503864747",
    ),
    ("triangle.mtx --k 3", "3"),
    ("pair.csv", "2"),
];
const SHORT_METHODS: [&str; 5] = ["paper", "exact", "sharp", "two-phase", "printed"];

/// A copy of the files to work in.
struct Stored(TempDir);

impl Stored {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released")).unwrap() {
            let entry = entry.unwrap();
            fs::copy(entry.path(), folder.path().join(entry.file_name())).unwrap();
        }
        Self(folder)
    }

    /// The result of a command line, which must not be an error.
    #[track_caller]
    fn run(&self, line: &str) -> Value {
        let output = Command::new(env!("CARGO_BIN_EXE_proxpath"))
            .args(shlex::split(line).unwrap())
            .arg("--json")
            .current_dir(&self.0)
            .output()
            .unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(
            matches!(output.status.code(), Some(0 | 1)) && !said.contains("afresh"),
            "{line}: {said}"
        );
        serde_json::from_slice(&output.stdout).unwrap()
    }

    /// The first line of a file.
    fn first(&self, name: &str) -> Value {
        let text = fs::read_to_string(self.0.path().join(name)).unwrap();
        text.lines().next().unwrap().parse().unwrap()
    }

    /// Solves from a checkpoint, and asserts that the steps are counted on from it.
    #[track_caller]
    fn resume(&self, problem: &str, checkpoint: &str) -> Value {
        let result = self.run(&format!(
            "solve {problem} --resume {checkpoint} --trace new"
        ));
        assert_eq!(
            self.first("new")["k"],
            self.first(checkpoint)["k"],
            "{checkpoint}"
        );
        result
    }
}

fn stem(problem: &str) -> &str {
    problem.split('.').next().unwrap()
}

fn number(value: &Value) -> Rational {
    parse_number(value.as_str().unwrap()).unwrap()
}

#[track_caller]
fn assert_encloses(result: &Value, optimum: &str) {
    let (lower, upper) = (number(&result["lower"]), number(&result["upper"]));
    let optimum = parse_number(optimum).unwrap();
    assert!(
        lower <= optimum && optimum <= upper && upper - lower < 1e-6,
        "{result}"
    );
}

#[test]
fn certificates_prove_the_optima_of_their_problems() {
    let stored = Stored::new();
    for (problem, optimum) in PROBLEMS {
        let result = stored.run(&format!("check {problem} {}.cert", stem(problem)));
        assert_encloses(&result, optimum);
    }
}

#[test]
fn solutions_and_results_are_answers() {
    let stored = Stored::new();
    let solutions = PROBLEMS.map(|(problem, _)| format!("{problem} {}.solution", stem(problem)));
    let result = "blocks.dat-s blocks.answer.json".to_owned();
    for files in solutions.into_iter().chain([result]) {
        let ruling = stored.run(&format!("judge {files}"));
        assert_eq!(ruling["verdict"], "confirmed", "{files}: {ruling}");
    }
}

#[test]
fn long_steps_resume() {
    let stored = Stored::new();
    for (problem, optimum) in PROBLEMS.into_iter().filter(|case| case.0 != "blocks.dat") {
        let checkpoint = format!("{}.long.checkpoint", stem(problem));
        assert_encloses(&stored.resume(problem, &checkpoint), optimum);
    }
    let wide = stored.resume("cones.cbf --precision 128", "cones.wide.checkpoint");
    assert_encloses(&wide, "7.5");
    let by_prox = stored.resume("disc.json --inner fista", "disc.fista.checkpoint");
    assert_encloses(&by_prox, "-3");
}

/// Each run of a short-step method: the problem with its flags, and the start of its files' names.
fn short_runs() -> impl Iterator<Item = (String, String)> {
    let runs = SHORT_METHODS.map(|method| ("disc.json", method));
    let named = |(problem, method)| {
        let files = format!("{}.{method}", stem(problem));
        (format!("{problem} --method {method}"), files)
    };
    runs.into_iter().chain([("cycle.txt", "paper")]).map(named)
}

#[test]
fn short_steps_resume_to_where_an_unbroken_run_gets() {
    let stored = Stored::new();
    for (problem, files) in short_runs() {
        // A resumed run of the two-phase method spends one step on its first phase.
        let steps = if files.ends_with("two-phase") { 5 } else { 6 };
        let resumed = stored.resume(
            &format!("{problem} --steps 6"),
            &format!("{files}.checkpoint"),
        );
        let unbroken = stored.run(&format!("solve {problem} --steps {steps}"));
        for key in ["t", "objective"] {
            let difference = number(&resumed[key]) - number(&unbroken[key]);
            assert!(difference.abs() < 1e-3, "{files}: {resumed}\n{unbroken}");
        }
    }
}

#[test]
fn traces_replay() {
    let stored = Stored::new();
    for (problem, files) in short_runs() {
        let result = stored.run(&format!("replay {problem} {files}.trace"));
        // The method as printed starts from a t that is too small.
        let verdict = if files.ends_with("printed") {
            "refuted"
        } else {
            "confirmed"
        };
        assert_eq!(result["verdict"], verdict, "{files}: {result}");
    }
}

#[test]
fn a_script_runs_to_its_end() {
    let result = Stored::new().run("run session.script");
    let last = result["replies"].as_array().unwrap().last().unwrap();
    assert_eq!(result["status"], "done", "{result}");
    assert!(last["output"].as_str().unwrap().contains("k = 3"), "{last}");
}

#[cfg(unix)]
#[test]
fn a_campaign_resumes() {
    let solver = "--solver 'false {problem} {answer}'";
    let line = format!("fuzz {solver} --family lp --count 3 --shrink-runs 0 --out .");
    let result = Stored::new().run(&line);
    assert!(
        result["resumed"] == 2 && result["problems"] == 3,
        "{result}"
    );
}
