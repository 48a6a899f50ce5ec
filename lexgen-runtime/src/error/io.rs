//! An I/O error inside an error item.

use alloc::sync::Arc;
use core::fmt;
use core::mem::ManuallyDrop;
use std::io;

/// An [`io::Error`] that can be cloned, and that is compared by its kind.
///
/// ```
/// use std::io;
///
/// struct Unplugged;
///
/// impl io::Read for Unplugged {
///     fn read(&mut self, _: &mut [u8]) -> io::Result<usize> { Err(io::ErrorKind::BrokenPipe.into()) }
/// }
///
/// lexgen_tdfa::lexer! { Words -> (); r"\w+" => () }
///
/// let error = Words::from_reader(Unplugged).find_map(Result::err).unwrap();
/// let lexgen_tdfa::ErrorKind::Io(cause) = error.kind() else { unreachable!() };
/// assert_eq!(cause.kind(), io::ErrorKind::BrokenPipe);
/// ```
#[derive(Clone)]
pub struct IoError {
    error: ManuallyDrop<Option<Arc<io::Error>>>,
    /// Drops it. Only a program that makes such an error links the code for that.
    release: fn(Option<Arc<io::Error>>),
}

impl IoError {
    pub(crate) fn new(error: io::Error) -> Self {
        Self { error: ManuallyDrop::new(Some(Arc::new(error))), release: drop }
    }
}

impl core::ops::Deref for IoError {
    type Target = io::Error;

    fn deref(&self) -> &io::Error {
        self.error.as_ref().expect("only dropping empties it")
    }
}

/// `Arc`'s own drop takes its address, which would keep every item of every lexer in memory
/// rather than in registers. That halved the speed.
impl Drop for IoError {
    #[inline(always)]
    fn drop(&mut self) {
        crate::seldom();
        (self.release)(self.error.take());
    }
}

impl fmt::Debug for IoError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("IoError").field(&*self.error).finish()
    }
}

impl PartialEq for IoError {
    fn eq(&self, other: &Self) -> bool {
        self.kind() == other.kind()
    }
}

impl Eq for IoError {}

// No method changes it, so a panic cannot leave it half changed.
impl core::panic::UnwindSafe for IoError {}
impl core::panic::RefUnwindSafe for IoError {}
