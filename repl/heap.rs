//! How the binary's allocator takes memory from the system. The library leaves that to the program that it is in.

/// Makes glibc grow its heaps in large steps, and keep what is freed for the next round of a solve.
///
/// By default the heap of a second thread grows a page at a time, and each such call holds up the other threads. Setting
/// the step turns off glibc's own raising of the two thresholds, so they are put where that would end.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub fn grow_in_large_steps() {
    for (setting, megabytes) in [
        (libc::M_TOP_PAD, 4),
        (libc::M_MMAP_THRESHOLD, 32),
        (libc::M_TRIM_THRESHOLD, 64),
    ] {
        // SAFETY: no other thread has started. A value that is refused leaves the default in place.
        unsafe { libc::mallopt(setting, megabytes << 20) };
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn grow_in_large_steps() {}
