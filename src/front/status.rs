//! How the process ends.

use crate::syntax::Failure;

/// An exit status. Where there are several outcomes, the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success = 0,
    Error = 1,
    Limit = 3,
    Interrupted = 130,
}

impl Status {
    pub fn exit(self) -> ! {
        std::process::exit(self as i32)
    }
}

impl From<Failure> for Status {
    fn from(failure: Failure) -> Status {
        match failure {
            Failure::Input => Status::Error,
            Failure::Limit => Status::Limit,
            Failure::Interrupted => Status::Interrupted,
        }
    }
}
