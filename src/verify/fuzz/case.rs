//! The directory in which a failure is saved.

use std::io::ErrorKind;
use std::path::PathBuf;

use super::campaign::Campaign;
use super::record::Record;
use super::shell::word;
use super::shrink::native_format;
use super::trial::Trial;
use crate::error::{Error, Result};
use crate::format::text::{exact, printable, write_file};

pub(super) fn directory(campaign: &Campaign, record: &Record) -> PathBuf {
    let name = format!("{}-{}", record.family, record.index);
    campaign.out.join(record.outcome.name()).join(name)
}

/// Removes the files that [`save`] wrote, and their directory unless it holds others.
pub(super) fn remove(campaign: &Campaign, record: &Record) -> Result<()> {
    const STEMS: [&str; 6] = [
        "problem",
        "original",
        "answer",
        "output",
        "certificate",
        "repeat",
    ];
    let directory = directory(campaign, record);
    let entries = match std::fs::read_dir(&directory) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(()),
        entries => entries.map_err(Error::at(&directory))?,
    };
    for path in entries.flatten().map(|entry| entry.path()) {
        if path
            .file_stem()
            .is_some_and(|stem| STEMS.iter().any(|ours| stem == *ours))
        {
            std::fs::remove_file(&path).map_err(Error::at(&path))?;
        }
    }
    let _ = std::fs::remove_dir(&directory);
    Ok(())
}

/// Saves a trial, and the generated problem that it was shrunk from.
pub(super) fn save(
    campaign: &Campaign,
    record: &Record,
    trial: &Trial,
    original: Option<&Trial>,
) -> Result<PathBuf> {
    remove(campaign, record)?;
    let directory = directory(campaign, record);
    std::fs::create_dir_all(&directory).map_err(Error::at(&directory))?;
    let write = |name: &str, contents: &[u8]| write_file(directory.join(name), contents);
    let format = if campaign.solver.is_some() {
        campaign.generator.format
    } else {
        native_format(&trial.problem)
    };
    let problem = format!("problem.{}", format.extension());
    write(&problem, trial.text.as_bytes())?;
    if let Some(original) = original {
        write(
            &format!("original.{}", format.extension()),
            original.text.as_bytes(),
        )?;
    }
    if let Some(answer) = &trial.answer {
        write(
            if answer.starts_with(b"{") {
                "answer.json"
            } else {
                "answer.txt"
            },
            answer,
        )?;
    }
    if !trial.output.is_empty() {
        write("output.txt", trial.output.as_bytes())?;
    }
    if let Some(certificate) = trial
        .oracle
        .as_ref()
        .and_then(|oracle| oracle.certificate.as_ref())
    {
        write("certificate.json", certificate.to_json().as_bytes())?;
    }
    write(
        "repeat.sh",
        repeat(campaign, record, &problem, original)?.as_bytes(),
    )?;
    #[cfg(unix)]
    make_executable(&directory.join("repeat.sh"))?;
    Ok(directory)
}

/// A script that runs the solver on the saved problem again, and judges it. Its comments tell the failure.
fn repeat(
    campaign: &Campaign,
    record: &Record,
    problem: &str,
    original: Option<&Trial>,
) -> Result<String> {
    let Record {
        family,
        index,
        dials,
        reason,
        ..
    } = record;
    let mut comments = vec![
        format!("{}: {reason}", record.outcome.name()),
        format!(
            "From: proxpath fuzz {} --first {index} --count 1",
            campaign.settings()
        ),
        format!(
            "As generated ({family}; {dials}) it was {}",
            campaign.generator.problem(*index)?.truth
        ),
    ];
    comments
        .extend(original.map(|original| format!("Before shrinking, with {}", original.describe())));
    let comments: String = comments
        .iter()
        .map(|line| format!("# {}\n", printable(line)))
        .collect();
    let (program, tol) = (
        word(&campaign.program.to_string_lossy()),
        word(&exact(&campaign.tol)),
    );
    let start = format!(
        "#!/bin/sh\n{comments}[ -n \"$PROXPATH\" ] || PROXPATH={program}\nproblem=$(CDPATH= cd -- \"$(dirname -- \"$0\")\" && pwd)/{problem}\n"
    );
    let Some(script) = campaign.script()? else {
        return Ok(format!("{start}\"$PROXPATH\" solve \"$problem\" \"$@\"\n"));
    };
    let place = std::env::current_dir().map_err(Error::at("."))?;
    Ok(format!(
        "{start}work=$(mktemp -d) || exit 2\ntrap 'rm -r \"$work\"' EXIT\n\
         (cd {} 2>/dev/null; sh -c {} solver \"$problem\" \"$work/answer\" </dev/null >&2)\n\
         echo \"the solver's exit status was $?\" >&2\n\
         \"$PROXPATH\" judge \"$problem\" \"$work/answer\" --tol {tol} \"$@\"\n",
        word(&place.to_string_lossy()),
        word(&script)
    ))
}

#[cfg(unix)]
fn make_executable(path: &std::path::Path) -> Result<()> {
    use std::os::unix::fs::PermissionsExt;
    let mode = std::fs::metadata(path)
        .map_err(Error::at(path))?
        .permissions()
        .mode();
    // Whoever may read it may run it.
    let permissions = PermissionsExt::from_mode(mode | (mode & 0o444) >> 2);
    std::fs::set_permissions(path, permissions).map_err(Error::at(path))
}
