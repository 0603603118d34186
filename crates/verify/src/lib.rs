//! Reads a polylogarithm ladder file and judges its identity with a proven error bound.
