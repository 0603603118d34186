//! Exit codes, and which of them each error of the libraries deserves.

use crate::Error;
use std::fmt::Display;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Exit {
    Yes = 0,
    /// The identity is false, or no relation was found.
    No = 1,
    /// Also a request past a limit, and a file that cannot be read or written.
    BadInput = 2,
    Undecided = 3,
}

#[derive(Clone, Debug)]
pub(crate) struct Failure {
    pub exit: Exit,
    pub message: String,
}

impl Failure {
    pub(crate) fn bad_input(cause: impl Display) -> Self {
        Self {
            exit: Exit::BadInput,
            message: cause.to_string(),
        }
    }

    pub(crate) fn undecided(cause: impl Display) -> Self {
        Self {
            exit: Exit::Undecided,
            message: cause.to_string(),
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        use formula_mp::Error::Inexact;
        use poly_z::BaseError::{NoRootAboveOne, NotAlgebraicInteger, UnusableRoot};
        use verify::CheckError::{Formula, InexactNumbers};
        match error.cause() {
            Error::Formula(Inexact(digits @ 1..))
            | Error::Check(Formula(Inexact(digits @ 1..))) => {
                Self::undecided(format!("{error}; give --digits {digits}"))
            }
            Error::Check(InexactNumbers(places @ 1..)) => {
                Self::undecided(format!("{error}; give --digits {places}"))
            }
            Error::Base(
                NoRootAboveOne(suggestions)
                | NotAlgebraicInteger(_, suggestions)
                | UnusableRoot(_, suggestions),
            ) => match &suggestions.root {
                Some(root) => {
                    Self::bad_input(format!("{error}\nFor that root, give --root {root}"))
                }
                None => Self::bad_input(error),
            },
            _ if error.is_undecided() => Self::undecided(error),
            _ => Self::bad_input(error),
        }
    }
}

macro_rules! by_way_of {
    ($convert:expr => $($error:ty),*) => {$(
        impl From<$error> for Failure {
            fn from(error: $error) -> Self {
                $convert(error)
            }
        }
    )*};
}

by_way_of!(Failure::bad_input => poly_z::LimitError, poly_z::TreeError);
by_way_of!(|error| Error::from(error).into() => poly_z::BaseError, closed_forms::Error, formula_mp::Error, pslq_engine::Error, verify::CheckError, ladder_builder::Error);
by_way_of!(|error| ladder_builder::Error::from(error).into() => cyclo_norms::Error, polylog_mp::Error);
