//! The error for a file that breaks the format.

use crate::core::error::Error;

pub fn damaged(what: impl std::fmt::Display) -> Error {
    Error::data(format!("The FIF file is damaged: {what}. Copy it again, or save it again from its source."))
}
