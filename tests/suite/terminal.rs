//! The binary on a pseudo-terminal.

use std::path::Path;
use std::process::Command;

use rexpect::process::WaitStatus;
use rexpect::session::{PtySession, spawn_command};

/// Only a hang takes this long.
const PATIENCE_MS: u64 = 120_000;
const UP: &str = "\x1b[A";
/// A run that outlasts any test.
const ENDLESS: &str = "1e-9000";

struct Terminal(PtySession);

impl Terminal {
    fn open(folder: &Path, arguments: &[&str], no_color: &str) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_proxpath"));
        command.args(arguments).current_dir(folder);
        command.env("PROXPATH_HISTORY", folder.join("history"));
        command.env("TERM", "xterm").env("NO_COLOR", no_color);
        Self(spawn_command(command, Some(PATIENCE_MS)).unwrap())
    }

    /// Waits for `text`, and gives what came before it.
    fn expect(&mut self, text: &str) -> String {
        self.0.exp_string(text).unwrap()
    }

    /// Waits until the editor reads keys, which it announces by turning on bracketed paste, and types them.
    fn at_prompt(&mut self, keys: &str) -> &mut Self {
        self.expect("\x1b[?2004h");
        self.press(keys)
    }

    fn press(&mut self, keys: &str) -> &mut Self {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
        self
    }

    fn exit_status(mut self) -> i32 {
        self.0.exp_eof().unwrap();
        match self.0.process().wait().unwrap() {
            WaitStatus::Exited(_, status) => status,
            other => panic!("{other:?}"),
        }
    }
}

#[test]
fn tab_completes_commands_names_and_paths() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(
        folder.path().join("triangle.txt"),
        "3 3\n1 2 1\n2 3 1\n1 3 1\n",
    )
    .unwrap();
    let mut terminal = Terminal::open(folder.path(), &[], "1");
    terminal.expect("example box");
    terminal.at_prompt("exa\tpet\t\r").expect("10 nodes");
    terminal.at_prompt("loa\ttri\t\r").expect("3 nodes");
    terminal
        .at_prompt("pri\tc_b\t\r")
        .expect("c_beta = 0.04418");
    terminal.at_prompt("\x04");
    assert_eq!(terminal.exit_status(), 0);
}

#[test]
fn history_outlives_the_process() {
    let folder = tempfile::tempdir().unwrap();
    for keys in ["print 6 * 7\r", &format!("{UP}\r")] {
        let mut terminal = Terminal::open(folder.path(), &[], "1");
        terminal.at_prompt(keys).expect("6 * 7 = 42");
        terminal.at_prompt("\x04");
        assert_eq!(terminal.exit_status(), 0);
    }
}

#[test]
fn ctrl_c_stops_a_run_and_keeps_the_session() {
    let folder = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(
        folder.path(),
        &["--example", "petersen", "--eps", ENDLESS],
        "1",
    );
    terminal.at_prompt("half a line\x03");
    terminal.at_prompt("run\r").expect("s  k = ");
    terminal.press("\x03").expect("stopped: interrupted");
    terminal
        .at_prompt("prnt k\r")
        .expect("did you mean `print`?");
    terminal.at_prompt("print k > 0\r").expect("k > 0 = true");
    terminal.at_prompt("quit\r");
    assert_eq!(terminal.exit_status(), 0);
}

#[test]
fn ctrl_c_ends_a_solve_with_its_last_iterate() {
    let folder = tempfile::tempdir().unwrap();
    let arguments = [
        "solve",
        "--example",
        "petersen",
        "--method",
        "paper",
        "--eps",
        ENDLESS,
        "--trace",
        "steps",
    ];
    let mut terminal = Terminal::open(folder.path(), &arguments, "1");
    terminal.expect("s  k = ");
    terminal.press("\x03").expect("interrupted");
    terminal.expect("objective");
    assert_eq!(terminal.exit_status(), 1);
    let trace = std::fs::read_to_string(folder.path().join("steps")).unwrap();
    assert!(trace.lines().count() > 1 && trace.ends_with("}\n"));
}

#[test]
fn colour_obeys_no_color() {
    let folder = tempfile::tempdir().unwrap();
    for (no_color, is_coloured) in [("", true), ("1", false)] {
        let mut terminal = Terminal::open(folder.path(), &["--example", "box"], no_color);
        assert_eq!(
            terminal.expect("proxpath k=0> ").contains("\x1b[32m"),
            is_coloured
        );
        terminal.press("\x04");
        assert_eq!(terminal.exit_status(), 0);
    }
}
