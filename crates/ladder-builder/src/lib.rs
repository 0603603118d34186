#![doc = include_str!("../README.md")]

mod constants;
mod driver;
mod error;
mod factor;
mod identities;
mod ladders;
mod lattice;
mod rung;

pub use cyclo_norms::{self, CyclotomicRelation};
pub use error::{Error, MAX_DIGITS};
pub use factor::{Factor, Primality, factor};
pub use formula_mp::{self, Equation, Formula};
pub use identities::{Identities, IdentityClimber, IdentityState, MAX_POINTS, MAX_TWIST, Points};
pub use ladders::{
    Climb, Climber, Form, Ladder, Reduction, Relations, State, cyclotomic_relations,
    integral_basis, predicted_counts,
};
pub use poly_z::{self, Base};
pub use polylog_mp;
pub use pslq_engine;
pub use rug;
pub use rung::Rung;
pub use work_observer;
