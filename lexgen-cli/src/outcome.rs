//! How a command ends.

use std::io;

use crate::terminal;

/// The exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Fine = 0,
    Finding = 1,
    Unusable = 2,
    Undecided = 3,
}

/// Why a command stopped early.
#[derive(Debug)]
pub enum Failure {
    /// The message has been printed.
    Reported(Status),
    Unusable(String),
    Output(io::Error),
}

/// What each command gives.
pub type Outcome<T = Status> = Result<T, Failure>;

impl Status {
    pub fn fine_if(is_fine: bool) -> Self {
        if is_fine { Self::Fine } else { Self::Finding }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl Failure {
    pub fn report(self) -> Status {
        let message = match self {
            Self::Reported(status) => return status,
            Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                return Status::Fine;
            }
            Self::Output(error) => format!("cannot write the output: {error}"),
            Self::Unusable(message) => message,
        };
        terminal::say("error", &message);
        Status::Unusable
    }
}
