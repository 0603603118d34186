//! The programs that a text may come from.

use std::ops::{BitAnd, BitOr};

use poly_z::typography::is_listed;

/// A set of programs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Programs(u16);

/// The heading of each program in `spellings.txt`, and the names of its module in Python.
const NAMES: [(&str, &str, Programs); 12] = [
    ("paper", "", Programs::PAPER),
    ("PARI/GP", "", Programs::GP),
    ("Mathematica", "", Programs::MATHEMATICA),
    ("Maple", "", Programs::MAPLE),
    ("Maple alone", "", Programs::MAPLE_ALONE),
    ("Python", "", Programs::BUILT_IN),
    ("SymPy", "sympy sym sp S", Programs::SYMPY),
    ("mpmath", "mpmath mp", Programs::MPMATH),
    ("numpy", "numpy np", Programs::NUMPY),
    ("math", "math", Programs(1 << 10)),
    ("cmath", "cmath", Programs(1 << 11)),
    ("gmpy2", "gmpy2", Programs::GMPY2),
];

impl Programs {
    pub(super) const NONE: Self = Self(0);
    pub(super) const ALL: Self = Self(u16::MAX);
    /// polyladder's own notation.
    pub(super) const OWN: Self = Self(1);
    pub(super) const PAPER: Self = Self(1 << 1);
    pub(super) const GP: Self = Self(1 << 2);
    pub(super) const MATHEMATICA: Self = Self(1 << 3);
    pub(super) const MAPLE: Self = Self(1 << 4);
    pub(super) const MAPLE_ALONE: Self = Self(1 << 5);
    /// What every Python program has without a module's name.
    pub(super) const BUILT_IN: Self = Self(1 << 6);
    pub(super) const SYMPY: Self = Self(1 << 7);
    pub(super) const MPMATH: Self = Self(1 << 8);
    pub(super) const NUMPY: Self = Self(1 << 9);
    pub(super) const GMPY2: Self = Self(1 << 12);
    /// The built-in names and all modules.
    pub(super) const PYTHON: Self = Self(0b111_1111 << 6);
    /// The modules whose functions people call with the module's name. A name without one is taken
    /// for theirs only if the text names the module elsewhere, or no other program has the name.
    pub(super) const QUALIFIED: Self = Self(0b1111 << 9);

    pub(super) fn with_heading(heading: &str) -> Option<Self> {
        let entry = NAMES.iter().find(|entry| entry.0 == heading);
        entry.map(|entry| entry.2)
    }

    pub(super) fn with_module(module: &str) -> Option<Self> {
        let entry = NAMES.iter().find(|entry| is_listed(entry.1, module));
        entry.map(|entry| entry.2)
    }

    /// The name of the first program, for a message.
    pub(super) fn name(self) -> &'static str {
        match NAMES.iter().find(|entry| self.meets(entry.2)) {
            Some((_, _, Self::PAPER)) => "a paper",
            Some((_, _, Self::MAPLE_ALONE)) => "Maple",
            Some((name, ..)) => name,
            None => "polyladder",
        }
    }

    pub(super) fn meets(self, other: Self) -> bool {
        self & other != Self::NONE
    }

    pub(super) const fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

impl BitAnd for Programs {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Programs {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}
