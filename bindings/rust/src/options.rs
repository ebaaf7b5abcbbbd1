use std::fmt::Display;
use std::ops::ControlFlow;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::sync::Arc;

use crate::error::Result;
use crate::handle::{c_text, check, Handle};
use crate::progress::{CallOptions, Progress};
use crate::sys::{self, ErrorOut, Status, Text};

type Setter = unsafe extern "C" fn(*mut sys::Options, Text, Text, ErrorOut) -> Status;

/// Options by key: the command's flags, with underscores for hyphens.
///
/// The call that is given them checks them.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    steps: Vec<(Setter, String, Vec<u8>)>,
    progress: Option<Progress>,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets an option to a text, a number or a truth value.
    pub fn set(self, key: &str, value: impl Display) -> Self {
        self.step(sys::farris_options_set, key, value.to_string().as_bytes())
    }

    /// Sets an option that names a file, such as `map` or `partitions`.
    pub fn set_path(self, key: &str, path: impl AsRef<Path>) -> Self {
        self.step(
            sys::farris_options_set,
            key,
            path.as_ref().as_os_str().as_bytes(),
        )
    }

    /// Adds one item to a list, such as `outgroup` or `exclude`.
    pub fn append(self, key: &str, item: &str) -> Self {
        self.step(sys::farris_options_append, key, item.as_bytes())
    }

    /// Assigns an individual to a species.
    pub fn map(self, individual: &str, species: &str) -> Self {
        self.step(sys::farris_options_map, individual, species.as_bytes())
    }

    /// Has a long call report `(done, total)` now and then, on its own thread. `total` is 0 when
    /// it is not known. `Break` stops the call, which fails with
    /// [`Cancelled`](crate::ErrorKind::Cancelled) and has changed nothing.
    ///
    /// The closure must not use the call's engine. An engine does not keep it for later calls.
    pub fn progress(
        mut self,
        closure: impl Fn(u64, u64) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        self.progress = Some(Progress::new(Arc::new(closure)));
        self
    }

    fn step(mut self, setter: Setter, key: &str, value: &[u8]) -> Self {
        self.steps.push((setter, key.to_owned(), value.to_owned()));
        self
    }

    pub(crate) fn native(&self) -> Result<CallOptions> {
        // SAFETY: both arguments are outputs.
        let options = Handle::create(|out, error| unsafe { sys::farris_options_new(out, error) })?;
        for (setter, key, value) in &self.steps {
            let (key, value) = (c_text(key, "an option")?, c_text(value, "an option")?);
            // SAFETY: the handle is this thread's alone, and the texts outlive the call.
            check(|error| unsafe { setter(options.get(), key.as_ptr(), value.as_ptr(), error) })?;
        }
        CallOptions::new(options, self.progress.clone())
    }
}
