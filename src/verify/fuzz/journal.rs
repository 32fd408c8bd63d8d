//! The file from which a campaign resumes: a line of settings, then a line for each finished problem.

use std::collections::BTreeMap;
use std::fs::{DirEntry, File, TryLockError};
use std::io::{BufRead, BufReader, Read, Write};
use std::path::PathBuf;

use serde_json::{Value, json};

use super::campaign::Campaign;
use super::case;
use super::record::Record;
use crate::error::{Error, Result};

const VERSION: u32 = 1;

/// An open journal. No other process can open it meanwhile.
pub(super) struct Journal {
    file: File,
    path: PathBuf,
}

impl Journal {
    /// Opens the campaign's journal, and gives the records to go on from. A finished campaign starts again, since its
    /// solver may have been mended.
    pub(super) fn open(campaign: &Campaign) -> Result<(Self, BTreeMap<u64, Record>)> {
        std::fs::create_dir_all(&campaign.out).map_err(Error::at(&campaign.out))?;
        let path = campaign.shard_file("results", "jsonl");
        let file = File::options()
            .read(true)
            .append(true)
            .create(true)
            .open(&path);
        let mut journal = Self {
            file: file.map_err(Error::at(&path))?,
            path,
        };
        // Some network file systems have no locks, and must do without.
        if let Err(TryLockError::WouldBlock) = journal.file.try_lock() {
            return Err(Error::Usage(format!(
                "{} is in use by a running campaign; use another directory or another shard",
                journal.path.display()
            )));
        }
        let mut bytes = Vec::new();
        journal
            .file
            .read_to_end(&mut bytes)
            .map_err(Error::at(&journal.path))?;
        // A run that was killed may have left half a line.
        let whole = bytes
            .iter()
            .rposition(|byte| *byte == b'\n')
            .map_or(0, |end| end + 1);
        let mut lines = bytes[..whole]
            .split(|byte| *byte == b'\n')
            .map(|line| serde_json::from_slice::<Value>(line).ok());
        let (found, header) = (lines.next().flatten(), header(campaign));
        let foreign = !bytes.is_empty() && !found.is_some_and(|found| is_same(&found, &header));
        if !campaign.fresh && (foreign || has_foreign_shard(campaign, &header)) {
            return Err(Error::Usage(format!(
                "{} holds a campaign with other settings; use another directory, or start afresh to replace it",
                campaign.out.display()
            )));
        }
        let mut records = BTreeMap::new();
        for mut record in lines.filter_map(|line| Record::from_json(&line?)) {
            record.saved = record
                .saved
                .take()
                .map(|_| case::directory(campaign, &record));
            records.insert(record.index, record);
        }
        let finished = campaign.indices().all(|index| records.contains_key(&index));
        if campaign.fresh || finished || bytes.is_empty() {
            let (dropped, kept) = (records.into_iter())
                .partition(|(index, _)| campaign.fresh || campaign.includes(*index));
            records = kept;
            journal.file.set_len(0).map_err(Error::at(&journal.path))?;
            journal.append(&header)?;
            records
                .values()
                .try_for_each(|record| journal.append(&record.json()))?;
            BTreeMap::values(&dropped).try_for_each(|record| case::remove(campaign, record))?;
        } else {
            journal
                .file
                .set_len(whole as u64)
                .map_err(Error::at(&journal.path))?;
        }
        records.retain(|index, _| campaign.includes(*index));
        Ok((journal, records))
    }

    pub(super) fn append(&mut self, line: &Value) -> Result<()> {
        self.file
            .write_all(format!("{line}\n").as_bytes())
            .map_err(Error::at(&self.path))
    }
}

/// Whether another journal in the directory has other settings, so that its saved cases could be overwritten.
fn has_foreign_shard(campaign: &Campaign, header: &Value) -> bool {
    let entries = std::fs::read_dir(&campaign.out)
        .into_iter()
        .flatten()
        .flatten();
    let journals = entries.filter(|entry| {
        let name = entry.file_name();
        name.to_str()
            .is_some_and(|name| name.starts_with("results") && name.ends_with(".jsonl"))
    });
    let first_line = |entry: DirEntry| {
        BufReader::new(File::open(entry.path()).ok()?)
            .lines()
            .next()?
            .ok()
    };
    let mut headers = journals.filter_map(|entry| first_line(entry)?.parse::<Value>().ok());
    headers.any(|found| !is_same(&found, header))
}

/// Whether two journals have the same problems. A later release gives those of an earlier one.
fn is_same(one: &Value, other: &Value) -> bool {
    ["version", "settings"]
        .iter()
        .all(|key| one[key] == other[key])
}

fn header(campaign: &Campaign) -> Value {
    json!({ "version": VERSION, "proxpath": env!("CARGO_PKG_VERSION"), "settings": campaign.settings() })
}
