//! The table of the REPL's words, and the way from a line to one of them.

use super::state::Session;
use super::vocabulary;
use super::word::{self, Takes, Word};
use crate::commands::audit;
use crate::expression::{Expression, FUNCTIONS, ascii, canonical, is_name_character, unhyphenated};
use crate::line::{Fault, Outcome, Piece};
use crate::terminal::interrupt;

/// The most bytes in a line.
const LONGEST_LINE: usize = 1 << 18;

#[rustfmt::skip]
pub const WORDS: &[Word] = &[
    Word {
        names: &["example"], arguments: "[NAME]", takes: Takes::Arguments, action: Session::example,
        about: "load a built-in problem, or list them",
        details: "The examples named after an erratum bring the settings that show it.",
        examples: &["example box", "example erratum2"],
    },
    Word {
        names: &["load"], arguments: "FILE [FLAGS]", takes: Takes::Arguments, action: Session::load,
        about: "load a problem, and start a run",
        details: "FILE is anything that `proxpath solve` reads. Flags hold until the next problem is loaded.",
        examples: &["load graph.txt", "load graph.txt --model maxkcut --k 3"],
    },
    Word {
        names: &["new", "clear"], arguments: "", takes: Takes::Arguments, action: Session::start_anew,
        about: "start an empty problem",
        details: "The names of `let` stay, and so do the settings that are not the problem's.",
        examples: &["new", "variable x"],
    },
    Word {
        names: &["variable", "variables"], arguments: "NAME[SIZES], ...", takes: Takes::Line, action: Session::state,
        about: "add a number, a vector or a matrix to x",
        details: "A last word `symmetric` makes a square matrix so. A variable hides the built-in quantity of its name, \
                  which is then $NAME; but in `print` and its kin, x is always the whole iterate.",
        examples: &["variable y, z[3]", "variable S[2, 2] symmetric"],
    },
    Word {
        names: &["minimize", "minimise"], arguments: "EXPRESSION", takes: Takes::Line, action: Session::state,
        about: "set a convex objective",
        details: "Its affine part is c, and each term that has a prox goes into g. `help algebra` lists the functions.",
        examples: &["minimize x[0] - x[1]/3 + 2*norm1(x)", "minimize sum_squares([[1, 2], [0, 1]] * x - 1)"],
    },
    Word {
        names: &["maximize", "maximise"], arguments: "EXPRESSION", takes: Takes::Line, action: Session::state,
        about: "set a concave objective",
        details: "It replaces the objective before it, as `minimize` does.",
        examples: &["maximize sum(x) - x[0]^2"],
    },
    Word {
        names: &["subject", "s.t."], arguments: "to CONSTRAINT, ...", takes: Takes::Line, action: Session::state,
        about: "add a barrier to f, or `by prox` a set to g",
        details: "`help algebra` lists the forms. `undo` takes the line back.",
        examples: &["subject to -1 <= x <= 3", "subject to norm2(x) <= 4 by prox"],
    },
    Word {
        names: &["show"], arguments: "", takes: Takes::Arguments, action: Session::show,
        about: "the problem, with what is in f and in g",
        details: "Large data are abridged. `write FILE.prox` gives them whole.",
        examples: &["show"],
    },
    Word {
        names: &["write"], arguments: "FILE", takes: Takes::Arguments, action: Session::write,
        about: "save the problem, in the format of the extension",
        details: "The extension .prox gives the lines that `show` prints. The others are those of `proxpath convert`.",
        examples: &["write polygon.txt"],
    },
    Word {
        names: &["step", "s", "next"], arguments: "[N]", takes: Takes::Run, action: Session::step,
        about: "take one step, or N",
        details: "A breakpoint or a failed check stops it early. The stop rule does not.",
        examples: &["step", "step 100"],
    },
    Word {
        names: &["run", "r", "continue"], arguments: "[back]", takes: Takes::Run, action: Session::run,
        about: "go on to the end, or to a breakpoint",
        details: "A failed check stops it too, unless on-violation is warn. So does Ctrl-C, and the session goes on. \
                  `run back` goes to the last earlier step at which a run would stop.",
        examples: &["run", "run back"],
    },
    Word {
        names: &["back", "reverse-step"], arguments: "[N]", takes: Takes::Run, action: Session::back,
        about: "go back one step, or N",
        details: "Going forward again gives the same bits, and meets your changes again.",
        examples: &["back", "back 5"],
    },
    Word {
        names: &["goto"], arguments: "K", takes: Takes::Run, action: Session::goto,
        about: "go to step K",
        details: "Neither breakpoints nor failed checks stop it.",
        examples: &["goto 50"],
    },
    Word {
        names: &["reverse", "reverse-continue"], arguments: "", takes: Takes::Run, action: Session::reverse,
        about: "the same as `run back`",
        details: "",
        examples: &["reverse"],
    },
    Word {
        names: &["break", "b"], arguments: "[when CONDITION]", takes: Takes::Run, action: Session::add_break,
        about: "stop where a condition holds, or list the stops",
        details: "`violation` is true where any check fails, and failed(NAME) where that one does.",
        examples: &["break when lambda > beta/2", "break on violation", "break at 50"],
    },
    Word {
        names: &["watch", "display"], arguments: "EXPRESSION, ...", takes: Takes::Run, action: Session::watch,
        about: "show values at each move; stop on a change",
        details: "A real value is shown at each step of `step` and wherever a move ends. A condition, `active`, `labels`, \
                  `bits` or a floor(...) also stops the run when it changes.",
        examples: &["watch lambda, Delta", "watch active", "watch x[0] > 2"],
    },
    Word {
        names: &["delete", "unwatch"], arguments: "[N]", takes: Takes::Run, action: Session::delete,
        about: "remove breakpoint or watch N, or all of them",
        details: "",
        examples: &["delete"],
    },
    Word {
        names: &["print", "p"], arguments: "EXPRESSION, ...", takes: Takes::Run, action: Session::print,
        about: "show values, to show-digits digits",
        details: "Indices count from 0. `help names` and `help functions` list what an expression may hold, beside \
                  + - * / ^, comparisons, and, or and not. `@ K` gives a value at step K. The word itself may be left out.",
        examples: &["print x, t", "print λ / β", "print lambda @ 5, x - x @ (k - 1)", "print local_norm(x - x_star)"],
    },
    Word {
        names: &["let"], arguments: "[NAME = EXPRESSION]", takes: Takes::Arguments, action: Session::define,
        about: "name a value, or list the names",
        details: "The value is taken now. It is exact if it is made of typed numbers, and a problem may use it.",
        examples: &["let a = 2 * t0_bound", "let A = [[1, 2], [0, 1/3]]"],
    },
    Word {
        names: &["checks", "check"], arguments: "[all]", takes: Takes::Run, action: Session::checks,
        about: "the lemmas at this step, with their margins",
        details: "`checks all` adds those that do not apply here.",
        examples: &["checks"],
    },
    Word {
        names: &["explain"], arguments: "NAME", takes: Takes::Run, action: Session::explain,
        about: "a formula with its numbers, lemma and proof",
        details: "NAME is a quantity, a check, or what `audit` speaks of: a lemma, an erratum or a theorem.",
        examples: &["explain sigma", "explain neighbourhood"],
    },
    Word {
        names: &["plot"], arguments: "WHAT [FILE.svg]", takes: Takes::Run, action: Session::plot,
        about: "draw values against k, the paths or a matrix",
        details: "WHAT is a list of expressions or checks, drawn from step 0 to this one with their bounds; or a matrix, \
                  drawn as a heat map; or `path`, for two variables; or `clusters`, the matrix in the order of its labels; \
                  or `sweep`, the last sweep.",
        examples: &["plot Delta", "plot x", "plot path path.svg", "plot hessian"],
    },
    Word {
        names: &["table"], arguments: "EXPRESSION, ... [FILE]", takes: Takes::Run, action: Session::table,
        about: "a row for each step so far, or a CSV file",
        details: "`every N` before the file keeps every Nth row, and the last.",
        examples: &["table k, t, lambda, Delta", "table k, x every 5 run.csv"],
    },
    Word {
        names: &["sweep"], arguments: "NAME RANGE: EXPR, ...", takes: Takes::Run, action: Session::sweep,
        about: "a row for each value of a setting",
        details: "NAME is a setting, an entry of c, a name of `let` or a new name. RANGE is `from A to B [count N] [log]` or \
                  `in A, B, ...`. Each row has a run of its own, taken to the present step; `@ end` looks at its last. A last \
                  word FILE.csv or FILE.svg takes the result, and `plot sweep` draws it.",
        examples: &["sweep beta from 0.01 to 0.11 count 11: c_beta, k_max", "plot sweep", "sweep method in paper, sharp: sigma, t"],
    },
    Word {
        names: &["argmax"], arguments: "EXPR over NAME RANGE", takes: Takes::Run, action: |session, rest| session.search(rest, 1),
        about: "where a value is greatest",
        details: "NAME is as for `sweep`, and RANGE is `from A to B [digits D]`. It is a search and no proof: it refines the \
                  best of 33 evenly spaced points, in as many bits as the digits need.",
        examples: &["argmax c_beta over beta from 0 to 1/9 digits 50"],
    },
    Word {
        names: &["argmin"], arguments: "EXPR over NAME RANGE", takes: Takes::Run, action: |session, rest| session.search(rest, -1),
        about: "where a value is least",
        details: "As `argmax`.",
        examples: &["argmin a + 2/a over a from 1 to 2"],
    },
    Word {
        names: &["phases"], arguments: "[GRAPH ...] [FILE.csv]", takes: Takes::Arguments, action: Session::phases,
        about: "the paper's table: one phase against two",
        details: "Each GRAPH is a file or an example; with none, it is the present problem. As in Section 5.1, `two-phase` and \
                  `printed` start at t0 = 0.025, unless t0 is set, and stop within 0.001 of the optimum. `paper` does the same \
                  from a t0 that the theory covers.",
        examples: &["phases cycle5 graph.txt"],
    },
    Word {
        names: &["compare"], arguments: "[A] B [for N]", takes: Takes::Run, action: Session::compare,
        about: "two runs that differ in any setting",
        details: "Each of A and B is NAME=VALUE, or several with commas and no spaces, or f64, a number of bits or a method. A \
                  is the present run unless it is given. Both \
                  run from the start: for N steps, or to this step, or from step 0 to their ends. `on EXPRESSION` shows \
                  another value than the objective, and a last word FILE.svg draws the digits that agree.",
        examples: &["compare beta=0.01 beta=0.1", "compare f64 256", "compare paper sharp for 100", "compare 24 for 20 on lambda"],
    },
    Word {
        names: &["replay"], arguments: "TRACE [FLAGS]", takes: Takes::Arguments, action: Session::replay,
        about: "judge a program's trace, and step through it",
        details: "The flags are those of `proxpath replay`. The trace takes the place of the run, until `reset`. `expected` is \
                  the iterate that the method gives from the trace's last one, and reference(E) is E in the method's own run \
                  from the same start, which `plot` draws too.",
        examples: &["set trace mine.jsonl", "run", "replay mine.jsonl", "step 5", "print x - expected", "plot objective"],
    },
    Word {
        names: &["set"], arguments: "[NAME VALUE]", takes: Takes::Arguments, action: Session::set,
        about: "change a setting, c or x[i], or list the settings",
        details: "NAME is any flag of `proxpath solve`, show-digits or history, and the value `default` takes it away. A \
                  change holds from this step on, but t0, x0, radius and the model start the run again, as does a change of c.",
        examples: &["set c[0] 2", "set x0 [2.14, 0.9]", "set method sharp", "set t0 t0_bound / 10", "set x[0] = x[0] + 0.1", "set show-digits 17"],
    },
    Word {
        names: &["precision"], arguments: "[auto|f64|BITS]", takes: Takes::Arguments, action: Session::precision,
        about: "change the precision, from this step on",
        details: "The iterate is kept. `reset` runs from the start at the new precision.",
        examples: &["precision 256"],
    },
    Word {
        names: &["undo"], arguments: "", takes: Takes::Arguments, action: Session::undo,
        about: "take back the last change",
        details: "That is the last one made in mid-run, or else the last line that changed the problem.",
        examples: &["set x[0] 1", "undo"],
    },
    Word {
        names: &["reset"], arguments: "", takes: Takes::Arguments, action: Session::reset,
        about: "start again, with the present settings",
        details: "Breakpoints and watches stay.",
        examples: &["reset"],
    },
    Word {
        names: &["where", "status", "info"], arguments: "", takes: Takes::Run, action: Session::whereabouts,
        about: "the step, your changes and the size of history",
        details: "",
        examples: &["where"],
    },
    Word {
        names: &["certify"], arguments: "[FILE]", takes: Takes::Run, action: Session::certify,
        about: "prove bounds from this iterate",
        details: "The bounds rest on exact arithmetic, not on the lemmas. FILE gets the certificate, for `proxpath check`.",
        examples: &["certify", "certify polygon.cert"],
    },
    Word {
        names: &["solve"], arguments: "[DIGITS]", takes: Takes::Arguments, action: Session::solve,
        about: "a proved answer by long steps, beside the run",
        details: "This is `proxpath solve`. The run stays where it is.",
        examples: &["solve 30"],
    },
    Word {
        names: &["constants"], arguments: "[FLAGS]", takes: Takes::Arguments, action: Session::constants,
        about: "the constants of each method",
        details: "The flags are those of `proxpath constants`.",
        examples: &["constants --digits 40 --nu 60"],
    },
    Word {
        names: &["audit"], arguments: "", takes: Takes::Arguments, action: |_, rest| rest.nothing().and_then(|()| Ok(audit::run()?.text)),
        about: "each claim of the paper, with its verdict",
        details: "",
        examples: &["audit"],
    },
    Word {
        names: &["save"], arguments: "FILE", takes: Takes::Arguments, action: Session::save,
        about: "write a script that replays this session",
        details: "`proxpath run FILE` replays it.",
        examples: &["save session.txt"],
    },
    Word {
        names: &["help", "h", "?"], arguments: "[WORD]", takes: Takes::Arguments, action: |session, rest| session.help(WORDS, rest),
        about: "this list, or one word with examples",
        details: "",
        examples: &["help plot", "help names", "help set t0"],
    },
    Word {
        names: &["quit", "exit"], arguments: "", takes: Takes::Arguments, action: Session::quit,
        about: "leave; so does Ctrl-D",
        details: "",
        examples: &["quit"],
    },
];

impl Session {
    /// Does what a line says, and gives what it has to say.
    pub fn execute(&mut self, line: &str) -> Outcome<String> {
        if line.len() > LONGEST_LINE {
            return Err(Fault::new(format!(
                "the line passes the limit of {LONGEST_LINE} bytes"
            )));
        }
        let line = Piece::of_line(line);
        if line.is_empty() {
            return Ok(String::new());
        }
        interrupt::lower();
        let (word, rest) = self.word_of(line)?;
        let mut next = self.clone();
        if word.takes == Takes::Run {
            next.start_if_pending()?;
        }
        let given = if word.takes == Takes::Line {
            line
        } else {
            rest
        };
        let reply = (word.action)(&mut next, given).map_err(|fault| word.explained(fault, rest))?;
        let replay = next.replayed_by.take().unwrap_or_else(|| line.text.into());
        next.script
            .borrow_mut()
            .extend(word.is_replayed().then_some(replay));
        let lines = next
            .opening
            .take()
            .into_iter()
            .chain([reply])
            .filter(|text| !text.is_empty());
        let reply = lines.collect::<Vec<_>>().join("\n");
        *self = next;
        Ok(reply)
    }

    /// The word that a line starts with, and its arguments. A line that is an expression is printed.
    fn word_of<'a>(&self, line: Piece<'a>) -> Outcome<(&'static Word, Piece<'a>)> {
        let (first, rest) = line.first_word();
        let print = || Ok((word::named(WORDS, "print")?, line));
        match word::named(WORDS, first.text) {
            Ok(word) => Ok((word, rest)),
            Err(_) if is_assignment(line.text) => Err(first
                .fault("a change starts with `set`, and a new name with `let`")
                .hint("as in `set t0 = 7`, `set x[0] = 0.5` or `let a = 2`")),
            Err(_) if self.is_expression(line) => print(),
            Err(fault) => Err(fault.at(&first.place())),
        }
    }

    /// Whether a line that starts with no word of the REPL is meant as an expression.
    fn is_expression(&self, line: Piece) -> bool {
        let text = unhyphenated(line.text);
        let first = ascii(
            text.split(|c| !is_name_character(c))
                .next()
                .unwrap_or_default(),
        );
        let is_function = FUNCTIONS.iter().any(|function| function.name == first);
        let is_built_in = vocabulary::all().any(|name| name == canonical(&first));
        is_function
            || is_built_in
            || self.scope().is_declared(&first)
            || !first.starts_with(char::is_alphabetic) && Expression::list(line).is_ok()
    }
}

fn is_assignment(line: &str) -> bool {
    line.split_once('=')
        .is_some_and(|(left, right)| !left.ends_with(['<', '>', '!']) && !right.starts_with('='))
}
