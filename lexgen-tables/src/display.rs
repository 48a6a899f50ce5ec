//! How listings and messages name the parts of the tables.

use core::fmt::{self, Display, Formatter};

use crate::{Neighbor, Operation, Outcome, Register};

impl Display for Outcome {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let keyword = match () {
            () if self.is(Self::OVERHANG) => " or a keyword that may be longer",
            () if self.is(Self::NAME) => " or a keyword",
            () => "",
        };
        write!(out, "rule {}{keyword}", self.rule().0)
    }
}

impl Neighbor {
    /// For listings.
    pub fn describe(self) -> &'static str {
        [
            "nothing",
            "\\n",
            "\\r",
            "an ASCII word character",
            "another word character",
            "anything else",
        ][self as usize]
    }
}

impl Display for Register {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Self::POSITION => out.write_str("position"),
            Self::RULE => out.write_str("rule"),
            Self::END => out.write_str("end"),
            _ => write!(out, "r{}", self.0.wrapping_sub(Self::END.0)),
        }
    }
}

impl Display for Operation {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Self { target, source, addend } = *self;
        match (source, addend) {
            (Register::APPEND, _) => write!(out, "append position to {target}"),
            (Register::ZERO, -1) => write!(out, "{target} = unset"),
            (Register::ZERO, _) => write!(out, "{target} = {addend}"),
            (_, 0) => write!(out, "{target} = {source}"),
            (_, _) => write!(out, "{target} = {source} - {}", -addend),
        }
    }
}
