//! Cyclotomic norms of an algebraic integer, and exact proofs of its cyclotomic relations.
