//! The two ways in which the process ends without returning: a signal, and an allocation that fails. Both remove the
//! temporary files.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ffi::c_void;
use std::sync::atomic::{AtomicBool, Ordering};

use proxpath::text::remove_temporary_files;
use signal_hook::iterator::Signals;

use crate::report::Exit;

macro_rules! reason {
    () => {
        "out of memory: an allocation failed"
    };
}

static WANTS_JSON: AtomicBool = AtomicBool::new(false);

/// Call it first, before any number is made.
pub fn prepare() {
    WANTS_JSON.store(
        std::env::args_os().any(|word| word == "--json"),
        Ordering::Relaxed,
    );
    // SAFETY: no other thread has started, and GMP's own `free` suits what `malloc` gives.
    unsafe { gmp_mpfr_sys::gmp::set_memory_functions(Some(allocate), Some(reallocate), None) };
    // Without this thread the signals still end the process.
    let (sender, receiver) = std::sync::mpsc::sync_channel(0);
    let waiter = std::thread::Builder::new()
        .stack_size(128 << 10)
        .spawn(move || {
            let signals = Signals::new(
                [libc::SIGTERM, libc::SIGHUP]
                    .into_iter()
                    .filter(|signal| !is_ignored(*signal)),
            );
            let _ = sender.send(());
            if let Some(signal) = signals
                .ok()
                .and_then(|mut signals| signals.forever().next())
            {
                remove_temporary_files();
                let _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        });
    if waiter.is_ok() {
        let _ = receiver.recv();
    }
}

/// Whether the parent, as `nohup` does, set the signal to be ignored.
fn is_ignored(signal: libc::c_int) -> bool {
    // SAFETY: a zeroed `sigaction` is valid, and the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action);
        action.sa_sigaction == libc::SIG_IGN
    }
}

/// The pointer, unless it is null.
#[inline]
fn granted<T>(pointer: *mut T) -> *mut T {
    if pointer.is_null() {
        out_of_memory();
    }
    pointer
}

/// Reports without allocating. Removing the files may allocate, and so come back here.
#[cold]
fn out_of_memory() -> ! {
    static IS_ENDING: AtomicBool = AtomicBool::new(false);
    thread_local!(static IS_FIRST: Cell<bool> = const { Cell::new(false) });
    // SAFETY: the pointer and the length are those of one string.
    let write =
        |stream, text: &str| unsafe { libc::write(stream, text.as_ptr().cast(), text.len()) };
    if !IS_ENDING.swap(true, Ordering::SeqCst) {
        IS_FIRST.set(true);
        write(libc::STDERR_FILENO, concat!("error: ", reason!(), "\n"));
        if WANTS_JSON.load(Ordering::Relaxed) {
            let report = concat!(
                r#"{"status":"error","reason":""#,
                reason!(),
                r#"","file":null,"line":null,"warnings":[]}"#,
                "\n"
            );
            write(libc::STDOUT_FILENO, report);
        }
        remove_temporary_files();
    }
    while !IS_FIRST.get() {
        std::thread::sleep(std::time::Duration::from_secs(1));
    }
    // SAFETY: it takes no pointer, and does not return.
    unsafe { libc::_exit(Exit::BadInput as i32) }
}

extern "C" fn allocate(size: usize) -> *mut c_void {
    // SAFETY: any size may be asked for.
    granted(unsafe { libc::malloc(size.max(1)) })
}

unsafe extern "C" fn reallocate(block: *mut c_void, _old: usize, size: usize) -> *mut c_void {
    // SAFETY: GMP passes only blocks that `malloc` gave.
    granted(unsafe { libc::realloc(block, size.max(1)) })
}

/// The system's allocator, with a failure reported.
struct Reporting;

#[global_allocator]
static ALLOCATOR: Reporting = Reporting;

// SAFETY: each call goes to the system's allocator as it came, and none unwinds.
unsafe impl GlobalAlloc for Reporting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        granted(unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}
