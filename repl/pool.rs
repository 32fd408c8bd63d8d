//! The threads that the whole process shares, in reading and writing too.

/// Keeps the process to the threads that were `asked` for, and to those that a cap on its address space has room for.
/// Gives their number, if either sets one.
pub fn limit(asked: Option<usize>) -> Option<usize> {
    let afforded = afforded();
    if asked.is_none() && afforded.is_none() {
        return None;
    }
    let by_default = || std::env::var("RAYON_NUM_THREADS").ok()?.parse().ok();
    let wanted = asked.or_else(by_default).filter(|count| *count > 0);
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let count = wanted.into_iter().chain(afforded).fold(cores, usize::min);
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(count)
        .stack_size(8 << 20);
    // If this fails, a solve still keeps to the number.
    let _ = pool.use_current_thread().build_global();
    Some(count)
}

/// For each thread, glibc reserves up to 128 MiB of addresses, and faer's products more. A thread that is refused them
/// ends the process.
#[cfg(target_os = "linux")]
fn afforded() -> Option<usize> {
    const BYTES_PER_THREAD: libc::rlim_t = 512 << 20;
    let mut cap = libc::rlimit {
        rlim_cur: libc::RLIM_INFINITY,
        rlim_max: libc::RLIM_INFINITY,
    };
    // SAFETY: the pointer is to a whole `rlimit`, which a failure leaves as it is.
    unsafe { libc::getrlimit(libc::RLIMIT_AS, &mut cap) };
    (cap.rlim_cur != libc::RLIM_INFINITY)
        .then_some((cap.rlim_cur / BYTES_PER_THREAD).max(1) as usize)
}

#[cfg(not(target_os = "linux"))]
fn afforded() -> Option<usize> {
    None
}
