//! The file from which a campaign resumes: a line of settings, then a line for each finished problem.

use std::collections::BTreeMap;
use std::fs::{File, TryLockError};
use std::io::{Read, Write};
use std::path::PathBuf;

use serde_json::{Value, json};

use super::trial::io_error;
use super::{Campaign, Record, case};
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
        std::fs::create_dir_all(&campaign.out).map_err(io_error(&campaign.out))?;
        let path = campaign.shard_file("results", "jsonl");
        let file = File::options()
            .read(true)
            .append(true)
            .create(true)
            .open(&path);
        let mut journal = Self {
            file: file.map_err(io_error(&path))?,
            path,
        };
        // Some network file systems have no locks, and must do without.
        if let Err(TryLockError::WouldBlock) = journal.file.try_lock() {
            return Err(
                journal.refusal("is in use by a running campaign; give another --out or --shard")
            );
        }
        let mut bytes = Vec::new();
        journal
            .file
            .read_to_end(&mut bytes)
            .map_err(io_error(&journal.path))?;
        // A run that was killed may have left half a line.
        let whole = bytes
            .iter()
            .rposition(|byte| *byte == b'\n')
            .map_or(0, |end| end + 1);
        let mut lines = bytes[..whole]
            .split(|byte| *byte == b'\n')
            .map(|line| serde_json::from_slice::<Value>(line).ok());
        let (found, header) = (lines.next().flatten(), header(campaign));
        if !bytes.is_empty() && found.as_ref() != Some(&header) && !campaign.fresh {
            return Err(journal.refusal("is from a campaign with other settings; give another --out, or --fresh to replace it"));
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
            for record in std::mem::take(&mut records).values() {
                case::remove(campaign, record)?;
            }
            journal.file.set_len(0).map_err(io_error(&journal.path))?;
            journal.append(&header)?;
        } else {
            journal
                .file
                .set_len(whole as u64)
                .map_err(io_error(&journal.path))?;
        }
        records.retain(|index, _| campaign.includes(*index));
        Ok((journal, records))
    }

    pub(super) fn append(&mut self, line: &Value) -> Result<()> {
        self.file
            .write_all(format!("{line}\n").as_bytes())
            .map_err(io_error(&self.path))
    }

    fn refusal(&self, cause: &str) -> Error {
        Error::Usage(format!("{} {cause}", self.path.display()))
    }
}

fn header(campaign: &Campaign) -> Value {
    json!({ "version": VERSION, "proxpath": env!("CARGO_PKG_VERSION"), "settings": campaign.settings() })
}
