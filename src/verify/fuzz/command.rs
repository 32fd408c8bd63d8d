//! A solver that is a shell command.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::campaign::Campaign;
use super::process::{self, Ended, SIGNALLED};
use super::record::Outcome;
use super::trial::Trial;
use crate::error::{Error, Result};
use crate::format::text::{Listed, Source};
use crate::format::{PeerAnswer, PeerStatus};
use crate::problem::Problem;

/// The statuses by which `sh` says that it could not start a program.
const NOT_STARTED: [i32; 2] = [126, 127];
const SIGNALS: i32 = 64;
/// The characters of a solver's output that a reason quotes.
const QUOTED: usize = 200;
/// The most bytes of an answer. SDPA's output for the largest generated problem is a fraction of this.
const LONGEST_ANSWER: u64 = 16 << 20;

/// Runs the solver, and judges its answer. Given a `claim`, an answer with another status is left unjudged.
pub(super) fn run(
    campaign: &Campaign,
    script: &str,
    problem: Problem,
    claim: Option<PeerStatus>,
) -> Result<Trial> {
    let format = campaign.generator.format;
    let mut trial = Trial::new(problem, format)?;
    let (directory, listed) =
        Listed::new(tempfile::tempdir).map_err(Error::at(std::env::temp_dir()))?;
    let input = directory
        .path()
        .join("problem")
        .with_extension(format.extension());
    let output = directory.path().join("answer");
    let folder = format!("{}/", directory.path().display());
    // The folder goes before its listing does.
    let _scratch = (directory, listed);
    std::fs::write(&input, &trial.text).map_err(Error::at(&input))?;
    // The file is what the solver is asked, and what the certificate is checked against.
    let asked = Problem::parse(&trial.text)?;
    trial.variables = asked.size();
    let is_too_long = || {
        output
            .metadata()
            .is_ok_and(|file| file.len() > LONGEST_ANSWER)
    };
    let stop = || campaign.is_interrupted() || is_too_long();
    let ended = process::run(script, [&input, &output], campaign.time_limit, &stop);
    let Ended { code, printed } = ended.map_err(Error::at("/bin/sh"))?;
    trial.output = printed;
    let source = written(&output);
    trial.answer = source.as_ref().ok().map(|source| source.text().into());
    let answer = source
        .and_then(|source| PeerAnswer::read(&source, &asked).map_err(|error| error.to_string()));
    let Some(code) = code.or(is_too_long().then_some(0)) else {
        let limit = campaign.time_limit.as_secs_f64();
        return Ok(trial.ended(
            Outcome::TimedOut,
            format!("there was no answer within {limit} s"),
        ));
    };
    trial.not_started = NOT_STARTED.contains(&code) && answer.is_err();
    let said = last_line(&trial.output).replace(&folder, "");
    Ok(match answer {
        _ if (1..=SIGNALS).contains(&(code - SIGNALLED)) => trial.ended(
            Outcome::Crashed,
            format!("signal {} ended it{said}", code - SIGNALLED),
        ),
        Err(_) if code != 0 => trial.ended(
            Outcome::Crashed,
            format!("its exit status was {code}{said}"),
        ),
        Err(cause) => trial.ended(Outcome::Malformed, cause.replace(&folder, "")),
        Ok(answer) if answer.status == PeerStatus::Unknown => {
            trial.ended(Outcome::GaveUp, format!("it claims nothing{said}"))
        }
        Ok(answer) if claim.is_some_and(|claim| claim != answer.status) => trial,
        Ok(answer) => trial.judged(campaign, &asked, &answer, code),
    })
}

/// The text of the solver's answer, or why there is none.
fn written(path: &Path) -> std::result::Result<Source, String> {
    if !path.is_file() {
        return Err("it wrote no answer".into());
    }
    let mut bytes = Vec::new();
    let read =
        File::open(path).and_then(|file| file.take(LONGEST_ANSWER + 1).read_to_end(&mut bytes));
    let fits = |length: usize| match length as u64 > LONGEST_ANSWER {
        true => Err(format!(
            "its answer is longer than the limit of {} MiB",
            LONGEST_ANSWER >> 20
        )),
        false => Ok(()),
    };
    fits(read.map_err(|error| format!("answer: {error}"))?)?;
    let source = Source::from_bytes("answer", bytes).map_err(|error| error.to_string())?;
    fits(source.text().len()).map(|()| source)
}

/// The end of a reason that quotes the solver's last words.
fn last_line(output: &str) -> String {
    let line = output.lines().map(str::trim).rfind(|line| !line.is_empty());
    line.map(|line| {
        format!(
            "; it said: {}",
            line.chars().take(QUOTED).collect::<String>()
        )
    })
    .unwrap_or_default()
}
