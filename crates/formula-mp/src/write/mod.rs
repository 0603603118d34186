//! Writing formulas and equations so that they can be read back, by us or by another program.

mod label;
mod latex;
mod mathematica;
mod names;

use crate::equation::Equation;
use crate::linear::Linear;
use crate::tree::Formula;

/// A way of writing formulas.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// The names of this crate, with every `*` written. It can be read back.
    #[default]
    Plain,
    /// For math mode, with no package. It can be read back, and lines may break in long numbers.
    Latex,
    /// For PARI/GP.
    Gp,
    /// For Mathematica.
    Mathematica,
}

impl Formula {
    /// The formula as text. [`Display`](std::fmt::Display) gives the plain notation.
    pub fn write(&self, notation: Notation) -> String {
        match notation {
            Notation::Latex => latex::write(self),
            Notation::Plain => Linear::Plain.write(self),
            Notation::Gp => Linear::Gp.write(self),
            Notation::Mathematica => mathematica::write(self),
        }
    }
}

impl Equation {
    /// The two sides with `=` between them, and without the values of their names.
    pub fn write(&self, notation: Notation) -> String {
        let [left, right] = [&self.left, &self.right].map(|side| side.write(notation));
        format!("{left} = {right}")
    }
}
