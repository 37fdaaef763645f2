//! Keeps Ctrl-C and its like from ending the process while it has something to clean up, or more to do.

use std::sync::atomic::{AtomicBool, Ordering};

/// While this lives, the thread takes no signal that asks the process to end. Such a signal goes to another
/// thread, or waits.
pub(crate) struct Held {
    #[cfg(unix)]
    before: libc::sigset_t,
}

#[cfg(not(unix))]
pub(crate) fn hold() -> Held {
    Held {}
}

#[cfg(unix)]
pub(crate) fn hold() -> Held {
    // SAFETY: a signal set is plain data, and every pointer is to a live one.
    unsafe {
        let (mut held, mut before) = std::mem::zeroed();
        libc::sigemptyset(&mut held);
        for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP, libc::SIGXFSZ] {
            libc::sigaddset(&mut held, signal);
        }
        libc::pthread_sigmask(libc::SIG_BLOCK, &held, &mut before);
        Held { before }
    }
}

#[cfg(unix)]
impl Drop for Held {
    fn drop(&mut self) {
        // SAFETY: `before` is the set that `hold` was given back.
        unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, &self.before, std::ptr::null_mut()) };
    }
}

/// Set by Ctrl-C, after [`catch_interrupts`].
pub(crate) static INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub(crate) fn forget_interrupts() {
    INTERRUPTED.store(false, Ordering::Relaxed);
}

/// From now on Ctrl-C only sets [`INTERRUPTED`].
pub(crate) fn catch_interrupts() {
    extern "C" fn note(_: libc::c_int) {
        INTERRUPTED.store(true, Ordering::Relaxed);
        // Some systems forget a handler once it has run.
        catch_interrupts();
    }
    // SAFETY: the handler makes one atomic store and calls `signal`, both of which a handler may do.
    unsafe { libc::signal(libc::SIGINT, note as extern "C" fn(libc::c_int) as libc::sighandler_t) };
}
