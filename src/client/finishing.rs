//! Work that runs in the caller's task, and goes on in a task of its own if the caller gives up.
//!
//! An exchange that stopped halfway would leave its reply for the next caller. Running every
//! exchange in another task would prevent that too, at the price of two wake-ups for each command.

use std::pin::Pin;
use std::task::{Context, Poll};

use tokio::runtime::Handle;

pub(super) struct Finishing<'a, F: Future<Output: Send> + Send + 'static> {
    work: Option<Pin<Box<F>>>,
    runtime: &'a Handle,
}

pub(super) fn finishing<F: Future<Output: Send> + Send + 'static>(runtime: &Handle, work: F) -> Finishing<'_, F> {
    Finishing { work: Some(Box::pin(work)), runtime }
}

impl<F: Future<Output: Send> + Send + 'static> Future for Finishing<'_, F> {
    type Output = F::Output;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<F::Output> {
        // Taken out, so that work which has finished or panicked is not spawned.
        let Some(mut work) = self.work.take() else { return Poll::Pending };
        let progress = work.as_mut().poll(context);
        if progress.is_pending() {
            self.work = Some(work);
        }
        progress
    }
}

impl<F: Future<Output: Send> + Send + 'static> Drop for Finishing<'_, F> {
    fn drop(&mut self) {
        if let Some(work) = self.work.take() {
            tracing::warn!("the caller has stopped waiting; the exchange goes on without it");
            self.runtime.spawn(work);
        }
    }
}
