//! Running a script under a time limit, with nothing left running afterwards.

use std::io::{self, PipeReader, Read};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc;
use std::time::{Duration, Instant};

/// The bytes kept from the end of the output.
const KEPT_OUTPUT: usize = 1 << 16;
const LONGEST_PAUSE: Duration = Duration::from_millis(20);
/// How long to wait for the output of a process that left its group.
const STRAGGLER_WAIT: Duration = Duration::from_secs(2);

pub(super) struct Ended {
    /// `None` if the time limit or an interrupt ended the script.
    pub(super) status: Option<ExitStatus>,
    /// The end of its stdout and stderr.
    pub(super) output: String,
}

/// A process group. Its leader kills it once its input closes, which also happens if proxpath itself is killed.
struct Group(Child);

impl Group {
    fn start() -> io::Result<Self> {
        let mut leader = Command::new("/bin/sh");
        leader.args(["-c", "trap '' HUP INT TERM; read -r _; kill -s KILL 0"]);
        leader
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        leader.process_group(0).spawn().map(Self)
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        // Waiting closes the input first. It fails only if the leader is gone already.
        let _ = self.0.wait();
    }
}

pub(super) fn run(
    script: &str,
    arguments: [&Path; 2],
    limit: Duration,
    interrupt: &AtomicBool,
) -> io::Result<Ended> {
    let group = Group::start()?;
    let (reader, writer) = io::pipe()?;
    let mut child = Command::new("/bin/sh")
        .args(["-c", script, "solver"])
        .args(arguments)
        .stdin(Stdio::null())
        .stdout(writer.try_clone()?)
        .stderr(writer)
        .process_group(group.0.id() as i32)
        .spawn()?;
    let (sender, receiver) = mpsc::channel();
    std::thread::Builder::new().spawn(move || sender.send(tail(reader)))?;
    let start = Instant::now();
    let status = loop {
        let status = child.try_wait()?;
        if status.is_some() || start.elapsed() >= limit || interrupt.load(Ordering::Relaxed) {
            break status;
        }
        std::thread::sleep((start.elapsed() / 8).clamp(Duration::from_millis(1), LONGEST_PAUSE));
    };
    drop(group);
    child.kill()?;
    child.wait()?;
    let output = receiver.recv_timeout(STRAGGLER_WAIT).unwrap_or_default();
    Ok(Ended { status, output })
}

fn tail(mut reader: PipeReader) -> String {
    let mut kept = Vec::new();
    while let Ok(1..) = reader
        .by_ref()
        .take(KEPT_OUTPUT as u64)
        .read_to_end(&mut kept)
    {
        kept.drain(..kept.len().saturating_sub(KEPT_OUTPUT));
    }
    String::from_utf8_lossy(&kept).into()
}
