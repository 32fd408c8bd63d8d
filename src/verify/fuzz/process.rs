//! Running a script under a time limit, with nothing left running afterwards.

use std::io::{self, PipeReader, Read};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};

/// `sh` adds the number of a signal to this.
pub(super) const SIGNALLED: i32 = 128;
/// The bytes kept from the end of the output.
const KEPT_OUTPUT: usize = 1 << 16;
const LONGEST_PAUSE: Duration = Duration::from_millis(20);
/// How long to wait for the output of a process that left its group.
const STRAGGLER_WAIT: Duration = Duration::from_secs(2);

pub(super) struct Ended {
    /// Its exit status, as `sh` would give it; `None` if it had to be stopped.
    pub(super) code: Option<i32>,
    /// The end of its stdout and stderr.
    pub(super) printed: String,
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
        spawn_in_group(&mut leader, 0).map(Self)
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        // Waiting closes the input first. It fails only if the leader is gone already.
        let _ = self.0.wait();
    }
}

/// Runs the script until it ends, the limit passes, or `stop` says so.
pub(super) fn run(
    script: &str,
    arguments: [&Path; 2],
    limit: Duration,
    stop: &dyn Fn() -> bool,
) -> io::Result<Ended> {
    let group = Group::start()?;
    let (reader, writer) = io::pipe()?;
    let mut command = Command::new("/bin/sh");
    command
        .args(["-c", script, "solver"])
        .args(arguments)
        .stdin(Stdio::null())
        .stdout(writer.try_clone()?)
        .stderr(writer);
    let mut child = spawn_in_group(&mut command, group.0.id())?;
    // It holds the pipe open.
    drop(command);
    let (sender, receiver) = mpsc::channel();
    std::thread::Builder::new().spawn(move || sender.send(tail(reader)))?;
    let start = Instant::now();
    let status = loop {
        let status = child.try_wait()?;
        if status.is_some() || start.elapsed() >= limit || stop() {
            break status;
        }
        std::thread::sleep((start.elapsed() / 8).clamp(Duration::from_millis(1), LONGEST_PAUSE));
    };
    drop(group);
    child.kill()?;
    child.wait()?;
    let printed = receiver.recv_timeout(STRAGGLER_WAIT).unwrap_or_default();
    let code = status.map(code);
    Ok(Ended { code, printed })
}

/// The group 0 is a new one.
#[cfg(unix)]
fn spawn_in_group(command: &mut Command, group: u32) -> io::Result<Child> {
    std::os::unix::process::CommandExt::process_group(command, group as i32).spawn()
}

#[cfg(not(unix))]
fn spawn_in_group(_: &mut Command, _: u32) -> io::Result<Child> {
    let cause = "a solver's command can be run only on Unix";
    Err(io::Error::new(io::ErrorKind::Unsupported, cause))
}

fn code(status: ExitStatus) -> i32 {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        return SIGNALLED + signal;
    }
    status.code().unwrap_or(1)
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
