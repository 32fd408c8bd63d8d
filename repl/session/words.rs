//! The table of the REPL's words, and the few that only pass a line on.

use proxpath::text::{printable, write_file};

use super::{Session, names};
use crate::arguments;
use crate::commands::{audit, constants};
use crate::expression::{Expression, FUNCTIONS, ascii, is_name_character};
use crate::line::{Fault, Outcome, Piece};
use crate::results::counted;

/// A saved script starts with this, and the version of its format.
pub const SCRIPT_HEADER: &str = "# proxpath script, version ";
pub const SCRIPT_VERSION: &str = "1";

pub struct Word {
    /// Its name, then its other spellings.
    pub names: &'static [&'static str],
    pub arguments: &'static str,
    pub about: &'static str,
    /// What `help` adds for this word alone.
    pub details: &'static str,
    /// Lines that work after `example polygon` and `step 10`.
    pub examples: &'static [&'static str],
    pub action: fn(&mut Session, Piece) -> Outcome<String>,
}

#[rustfmt::skip]
pub const WORDS: &[Word] = &[
    Word {
        names: &["example"], arguments: "[NAME]", action: Session::example,
        about: "load a built-in problem, or list them",
        details: "The examples named after an erratum bring the settings that show it.",
        examples: &["example box", "example erratum2"],
    },
    Word {
        names: &["load"], arguments: "FILE [FLAGS]", action: Session::load,
        about: "load a problem, and start a run",
        details: "FILE is anything that `proxpath solve` reads. Flags hold until the next problem is loaded.",
        examples: &["load graph.txt", "load graph.txt --model maxkcut --k 3"],
    },
    Word {
        names: &["step", "s", "next"], arguments: "[N]", action: Session::step,
        about: "take one step, or N",
        details: "A breakpoint or a failed check stops it early. The stop rule does not.",
        examples: &["step", "step 100"],
    },
    Word {
        names: &["run", "r", "continue"], arguments: "[back]", action: Session::run,
        about: "go on to the end, or to a breakpoint",
        details: "A failed check stops it too, unless on-violation is warn. So does Ctrl-C, and the session goes on. \
                  `run back` goes to the last earlier step at which a run would stop.",
        examples: &["run", "run back"],
    },
    Word {
        names: &["back", "reverse-step"], arguments: "[N]", action: Session::back,
        about: "go back one step, or N",
        details: "Going forward again gives the same bits, and meets your changes again.",
        examples: &["back", "back 5"],
    },
    Word {
        names: &["goto"], arguments: "K", action: Session::goto,
        about: "go to step K",
        details: "Neither breakpoints nor failed checks stop it.",
        examples: &["goto 50"],
    },
    Word {
        names: &["reverse", "reverse-continue"], arguments: "", action: Session::reverse,
        about: "the same as `run back`",
        details: "",
        examples: &["reverse"],
    },
    Word {
        names: &["break", "b"], arguments: "[when CONDITION]", action: Session::add_break,
        about: "stop where a condition holds, or list the stops",
        details: "`violation` is true where any check fails, and failed(NAME) where that one does.",
        examples: &["break when lambda > beta/2", "break on violation", "break at 50"],
    },
    Word {
        names: &["watch", "display"], arguments: "EXPRESSION, ...", action: Session::watch,
        about: "show values at each move; stop on a change",
        details: "A real value is shown at each step of `step` and wherever a move ends. A condition, `active`, `labels`, \
                  `bits` or a floor(...) also stops the run when it changes.",
        examples: &["watch lambda, Delta", "watch active", "watch x[0] > 2"],
    },
    Word {
        names: &["delete", "unwatch"], arguments: "[N]", action: Session::delete,
        about: "remove breakpoint or watch N, or all of them",
        details: "",
        examples: &["delete"],
    },
    Word {
        names: &["print", "p"], arguments: "EXPRESSION, ...", action: Session::print,
        about: "show values, to show-digits digits",
        details: "Indices count from 0. `help names` and `help functions` list what an expression may hold, beside \
                  + - * / ^, comparisons, and, or and not. The word itself may be left out.",
        examples: &["print x, t", "print λ / β", "print local_norm(x - x_star)"],
    },
    Word {
        names: &["checks", "check"], arguments: "[all]", action: Session::checks,
        about: "the lemmas at this step, with their margins",
        details: "`checks all` adds those that do not apply here.",
        examples: &["checks"],
    },
    Word {
        names: &["explain"], arguments: "NAME", action: Session::explain,
        about: "a formula with its numbers, lemma and proof",
        details: "NAME is a quantity or a check.",
        examples: &["explain sigma", "explain neighbourhood"],
    },
    Word {
        names: &["plot"], arguments: "WHAT [FILE.svg]", action: Session::plot,
        about: "draw values against k, the paths or a matrix",
        details: "WHAT is a list of expressions or checks, drawn from step 0 to this one with their bounds; or a matrix, \
                  drawn as a heat map; or `path`, for two variables; or `clusters`, the matrix in the order of its labels.",
        examples: &["plot Delta", "plot x", "plot path path.svg", "plot hessian"],
    },
    Word {
        names: &["compare"], arguments: "[A] B [for N]", action: Session::compare,
        about: "the run at two precisions, or by two methods",
        details: "Each of A and B is f64, a number of bits or a method; A is the present setting unless it is given. Both \
                  run from the start: for N steps, or to this step, or from step 0 to their ends. `on EXPRESSION` shows \
                  another value than the objective, and a last word FILE.svg draws the digits that agree.",
        examples: &["compare f64 256", "compare paper sharp for 100", "compare 24 for 20 on lambda"],
    },
    Word {
        names: &["set"], arguments: "[NAME VALUE]", action: Session::set,
        about: "change a setting or x[i], or list the settings",
        details: "NAME is any flag of `proxpath solve`, show-digits or history, and the value `default` takes it away. A \
                  change holds from this step on, but t0, x0, radius and the model start the run again.",
        examples: &["set method sharp", "set t0 t0_bound / 10", "set x[0] = x[0] + 0.1", "set show-digits 17"],
    },
    Word {
        names: &["precision"], arguments: "[auto|f64|BITS]", action: Session::precision,
        about: "change the precision, from this step on",
        details: "The iterate is kept. `reset` runs from the start at the new precision.",
        examples: &["precision 256"],
    },
    Word {
        names: &["undo"], arguments: "", action: Session::undo,
        about: "take back the last change made in mid-run",
        details: "",
        examples: &["set x[0] 1", "undo"],
    },
    Word {
        names: &["reset"], arguments: "", action: Session::reset,
        about: "start again, with the present settings",
        details: "Breakpoints and watches stay.",
        examples: &["reset"],
    },
    Word {
        names: &["where", "status", "info"], arguments: "", action: Session::whereabouts,
        about: "the step, your changes and the size of history",
        details: "",
        examples: &["where"],
    },
    Word {
        names: &["certify"], arguments: "[FILE]", action: Session::certify,
        about: "prove bounds from this iterate",
        details: "The bounds rest on exact arithmetic, not on the lemmas. FILE gets the certificate, for `proxpath check`.",
        examples: &["certify", "certify polygon.cert"],
    },
    Word {
        names: &["solve"], arguments: "[DIGITS]", action: Session::solve,
        about: "a proved answer by long steps, beside the run",
        details: "This is `proxpath solve`. The run stays where it is.",
        examples: &["solve 30"],
    },
    Word {
        names: &["constants"], arguments: "[FLAGS]", action: Session::constants,
        about: "the constants of each method",
        details: "The flags are those of `proxpath constants`.",
        examples: &["constants --digits 40 --nu 60"],
    },
    Word {
        names: &["audit"], arguments: "", action: |_, rest| rest.nothing().and_then(|()| Ok(audit::run()?.text)),
        about: "each claim of the paper, with its verdict",
        details: "",
        examples: &["audit"],
    },
    Word {
        names: &["save"], arguments: "FILE", action: Session::save,
        about: "write a script that replays this session",
        details: "`proxpath run FILE` replays it.",
        examples: &["save session.txt"],
    },
    Word {
        names: &["help", "h", "?"], arguments: "[WORD]", action: Session::help,
        about: "this list, or one word with examples",
        details: "",
        examples: &["help plot", "help names", "help set t0"],
    },
    Word {
        names: &["quit", "exit"], arguments: "", action: Session::quit,
        about: "leave; so does Ctrl-D",
        details: "",
        examples: &["quit"],
    },
];

pub fn named(name: &str) -> Outcome<&'static Word> {
    let found = WORDS.iter().find(|word| word.names.contains(&name));
    found.ok_or_else(|| Fault::unknown("command", name, WORDS.iter().map(Word::name), "help"))
}

/// The word that a line starts with, and its arguments. A line that is an expression is printed.
pub fn find(line: Piece<'_>) -> Outcome<(&'static Word, Piece<'_>)> {
    let (first, rest) = line.first_word();
    match named(first.text) {
        Ok(word) => Ok((word, rest)),
        Err(_) if is_assignment(line.text) => Err(first
            .fault("a change starts with `set`")
            .hint("as in `set t0 = 7`, or `set x[0] = 0.5`")),
        Err(_) if is_expression(line) => Ok((named("print")?, line)),
        Err(fault) => Err(fault.at(&first.place())),
    }
}

/// Whether a line that starts with no word of the REPL is meant as an expression.
fn is_expression(line: Piece) -> bool {
    let first = ascii(line.split(|c| !is_name_character(c)).0.text);
    let is_function = FUNCTIONS.iter().any(|function| function.name == first);
    let is_known = is_function || names::all().any(|name| name == first);
    is_known || !first.starts_with(char::is_alphabetic) && Expression::list(line).is_ok()
}

fn is_assignment(line: &str) -> bool {
    line.split_once('=')
        .is_some_and(|(left, right)| !left.ends_with(['<', '>', '!']) && !right.starts_with('='))
}

impl Word {
    pub fn name(&self) -> &'static str {
        self.names[0]
    }

    pub fn usage(&self) -> String {
        format!("{} {}", self.name(), self.arguments)
            .trim_end()
            .into()
    }

    pub fn is_replayed(&self) -> bool {
        !matches!(self.name(), "save" | "help" | "quit")
    }

    /// A fault of this word, with an example if it points at the arguments and has no better hint.
    pub fn explained(&self, fault: Fault, rest: Piece) -> Fault {
        match fault {
            Fault {
                hint: None,
                place: Some(_),
                ..
            } if rest.is_empty() => fault.hint(format!("as in `{}`", self.examples[0])),
            _ => fault,
        }
    }
}

impl Session {
    fn constants(&mut self, rest: Piece) -> Outcome<String> {
        let mut words = rest.words()?;
        let beta = self.settings.in_force().find(|(name, _)| *name == "beta");
        let digits = self.settings.digits().to_string();
        for (name, value) in beta.into_iter().chain([("digits", digits.as_str())]) {
            if !rest.text.contains(&format!("--{name}")) {
                words.push(format!("--{name}={value}"));
            }
        }
        let arguments =
            arguments::parse(&words).map_err(|fault| Fault::from(fault).at(&rest.place()))?;
        Ok(constants::run(&arguments)?.text)
    }

    fn save(&mut self, rest: Piece) -> Outcome<String> {
        let path = rest.path()?;
        let script = self.script.borrow();
        let lines: String = script.iter().map(|line| format!("{line}\n")).collect();
        write_file(
            self.output(&path)?,
            format!("{SCRIPT_HEADER}{SCRIPT_VERSION}\n{lines}"),
        )?;
        Ok(format!(
            "wrote {} to {}",
            counted(script.len(), "line"),
            printable(&path)
        ))
    }

    fn quit(&mut self, rest: Piece) -> Outcome<String> {
        self.has_ended = true;
        rest.nothing().map(|()| String::new())
    }
}
