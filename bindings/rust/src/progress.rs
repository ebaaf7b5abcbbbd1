//! A Rust closure as the library's progress callback.

use std::any::Any;
use std::cell::Cell;
use std::ffi::c_void;
use std::fmt;
use std::ops::ControlFlow;
use std::panic::{self, AssertUnwindSafe};
use std::rc::Rc;
use std::sync::Arc;

use crate::error::Result;
use crate::handle::{check, Handle};
use crate::sys;

type Closure = dyn Fn(u64, u64) -> ControlFlow<()> + Send + Sync;

/// A panic in the closure is raised again in the caller, so asserting unwind safety hides none.
pub struct Progress(AssertUnwindSafe<Arc<Closure>>);

impl Progress {
    pub fn new(closure: Arc<Closure>) -> Self {
        Self(AssertUnwindSafe(closure))
    }
}

impl Clone for Progress {
    fn clone(&self) -> Self {
        Self::new(Arc::clone(&self.0))
    }
}

impl fmt::Debug for Progress {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Progress")
    }
}

struct Context {
    progress: Progress,
    /// A panic must not unwind through the library, so it waits here until the call has returned.
    panic: Cell<Option<Box<dyn Any + Send>>>,
}

/// The library's options for one call, with what their callback points to.
pub struct CallOptions {
    handle: Handle<sys::Options>,
    /// An Rc, unlike a Box, may be moved while the library holds a pointer into it.
    context: Option<Rc<Context>>,
}

impl CallOptions {
    pub fn new(handle: Handle<sys::Options>, progress: Option<Progress>) -> Result<Self> {
        let panic = Cell::new(None);
        let context = progress.map(|progress| Rc::new(Context { progress, panic }));
        if let Some(context) = &context {
            let pointer = Rc::as_ptr(context).cast_mut().cast();
            // SAFETY: the context lasts as long as the handle, and no call keeps it for longer.
            check(|error| unsafe {
                sys::farris_options_set_progress(handle.get(), report, pointer, error)
            })?;
        }
        Ok(Self { handle, context })
    }

    pub fn get(&self) -> *mut sys::Options {
        self.handle.get()
    }
}

impl Drop for CallOptions {
    fn drop(&mut self) {
        if let Some(payload) = self.context.as_ref().and_then(|it| it.panic.take()) {
            panic::resume_unwind(payload);
        }
    }
}

unsafe extern "C" fn report(context: *mut c_void, done: u64, total: u64) -> i32 {
    // SAFETY: this is the pointer of `CallOptions::new`, and the library calls on the same thread.
    let context = unsafe { &*context.cast::<Context>() };
    let outcome = match context.panic.take() {
        Some(earlier) => Err(earlier),
        None => panic::catch_unwind(AssertUnwindSafe(|| (context.progress.0)(done, total))),
    };
    match outcome {
        Ok(flow) => flow.is_break().into(),
        Err(payload) => {
            context.panic.set(Some(payload));
            1
        }
    }
}
