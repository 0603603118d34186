//! Ladders: the climb at the powers of one real base, from its cyclotomic relations.

mod climb;
mod count_law;
mod ladder;
mod next_rung;
mod reduce;
mod relations;
mod row;
mod state;

pub use climb::{Climb, Climber};
pub use count_law::predicted_counts;
pub use ladder::{Form, Ladder};
pub use reduce::Reduction;
pub use relations::{Relations, cyclotomic_relations, integral_basis};
pub use state::State;
