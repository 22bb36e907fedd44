//! How a command ends.

use std::{
    fmt::Display,
    io,
    path::{Path, PathBuf},
};

use crate::{class::SetupError, code::CodeError, weights::Fault};

#[derive(Clone, Copy, PartialEq)]
pub enum Exit {
    Done = 0,
    Mistakes = 1,
    BadCall = 2,
    Unreadable = 3,
}

pub type Outcome = Result<Exit, Failure>;

/// Why it stopped with exit code 2.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    Weights(#[from] Fault),
    #[error(transparent)]
    Setup(#[from] SetupError),
    #[error(transparent)]
    Code(#[from] CodeError),
    #[error("{}: {cause}", path.display())]
    File { path: PathBuf, cause: String },
    #[error("{0}")]
    Usage(String),
    #[error("the output could not be written: {0}")]
    Output(io::Error),
    #[error("huffcost failed, which is a fault of its own: {0}")]
    Crashed(String),
}

impl Failure {
    /// For `map_err`: puts the path before the cause.
    pub fn at<E: Display>(path: &Path) -> impl Fn(E) -> Self {
        move |cause| Self::File {
            path: path.to_owned(),
            cause: cause.to_string(),
        }
    }

    pub fn usage(message: impl Into<String>) -> Self {
        Self::Usage(message.into())
    }
}
