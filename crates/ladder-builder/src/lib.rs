//! Finds the polylogarithm ladders of a real algebraic integer.
