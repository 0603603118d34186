//! Identities that must be proved, and sums that must not be reached.

mod identities;
mod search;
