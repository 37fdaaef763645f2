//! The size of a stack for deep recursion.

/// 1 GiB, or a quarter of the process's addresses under a cap such as `ulimit -v`. Only the pages that are
/// used cost memory.
pub fn large_stack_size() -> usize {
    (address_cap() / 4).min(1 << 30)
}

#[cfg(unix)]
fn address_cap() -> usize {
    let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
    // SAFETY: the pointer is to a live `rlimit`, which a failure leaves as it is.
    unsafe { libc::getrlimit(libc::RLIMIT_AS, &mut limit) };
    usize::try_from(limit.rlim_cur).unwrap_or(usize::MAX)
}

#[cfg(not(unix))]
fn address_cap() -> usize {
    usize::MAX
}
