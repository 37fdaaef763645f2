//! Keeps Ctrl-C and its like from ending the process while it has something to clean up.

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
