use std::ffi::OsStr;
use std::fmt;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

/// The result of a call that can fail. A call that fails has changed nothing.
pub type Result<T> = std::result::Result<T, Error>;

/// The library's statuses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An unknown option, or a bad value.
    InvalidArgument,
    /// Data that cannot be used, or a taxon that the data lack.
    BadInput,
    /// A file could not be read or written.
    Io,
    /// Memory ran out.
    OutOfMemory,
    /// There is no tree yet: add more loci and ask again.
    TooLittleData,
    /// Not a checkpoint, or a damaged one.
    BadCheckpoint,
    /// A checkpoint from a newer release.
    NewerCheckpoint,
    /// States whose options clash, or that share loci.
    Conflict,
    /// The input is past one of the library's limits.
    LimitExceeded,
    /// A fault in the library, or a status that this crate does not know.
    Other,
    /// The progress closure stopped the call.
    Cancelled,
}

/// An error, which displays as the library's message.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    file: Option<PathBuf>,
    line: Option<u64>,
}

impl Error {
    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The file at fault, if there is one.
    pub fn file(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    /// The line at fault, from 1, if there is one.
    pub fn line(&self) -> Option<u64> {
        self.line
    }

    pub(crate) fn new(kind: ErrorKind, message: String) -> Self {
        Self {
            kind,
            message,
            file: None,
            line: None,
        }
    }

    pub(crate) fn holds_nul(what: &str) -> Self {
        Self::new(
            ErrorKind::InvalidArgument,
            format!("{what} holds a NUL character"),
        )
    }

    pub(crate) fn from_library(status: i32, message: String, file: &[u8], line: u64) -> Self {
        let kind = match status {
            1 => ErrorKind::InvalidArgument,
            2 => ErrorKind::BadInput,
            3 => ErrorKind::Io,
            4 => ErrorKind::OutOfMemory,
            5 => ErrorKind::TooLittleData,
            6 => ErrorKind::BadCheckpoint,
            7 => ErrorKind::NewerCheckpoint,
            8 => ErrorKind::Conflict,
            9 => ErrorKind::Cancelled,
            10 => ErrorKind::LimitExceeded,
            _ => ErrorKind::Other,
        };
        let file = (!file.is_empty()).then(|| OsStr::from_bytes(file).into());
        Self {
            kind,
            message,
            file,
            line: (line > 0).then_some(line),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
