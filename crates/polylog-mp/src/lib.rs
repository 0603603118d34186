//! Polylogarithms and zeta values to any precision, with proven error bounds.
