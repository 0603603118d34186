//! Integer relation detection and lattice reduction.
