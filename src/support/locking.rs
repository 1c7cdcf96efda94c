//! Taking a mutex without a second panic.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// Locks `mutex` even if a worker panicked with it, since that panic reaches the caller anyway.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
