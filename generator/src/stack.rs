//! Gives the recursive stages a stack of a known size.

use crate::error::Error;

/// Runs `work` with a stack that the deepest schema within the limits fits, whatever the caller's is.
pub(crate) fn on_own_thread<T: Send>(work: impl FnOnce() -> Result<T, Error> + Send) -> Result<T, Error> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().name("eppgen".into()).stack_size(256 << 20).spawn_scoped(scope, work);
        let thread = thread.map_err(|error| Error::new(format_args!("cannot start a thread: {error}")))?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
