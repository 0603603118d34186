//! SymPy's `exp_polar(z)`, a point of the Riemann surface of the logarithm. On the principal sheet
//! it is exp(z). As a factor of the argument of `polylog` it is that on any sheet, since Li_n has one
//! value round 0; but on the cut of Li_n, the sheet chooses the side.

use super::domain::is_off_negative_axis;
use super::meaning::Call;
use super::parser::{Parsed, Parser};
use super::token::Symbol;
use crate::error::{Failure, ReadErrorKind};
use crate::tree::{Formula, Function};

/// The exponentials off the principal sheet in the arguments of a `polylog`, each with its refusal.
pub(super) type OffSheet = Vec<(Formula, Failure)>;

impl Parser<'_> {
    /// The meaning of a call. Within `polylog`, the refusal of an `exp_polar` is put off.
    pub(super) fn meaning_on_any_sheet(&mut self, call: &Call<'_>) -> Parsed {
        if call.name == "exp_polar" && self.peek() == Some(&Symbol::Power) {
            let advice = "a power may lie on another sheet; put the exponent within `exp_polar`";
            return self.fail(ReadErrorKind::TwoReadings(advice));
        }
        match (self.meaning(call), &mut self.off_sheet, &call.arguments[..]) {
            (Err(refusal @ (ReadErrorKind::Outside { .. }, _)), Some(found), [z])
                if call.name == "exp_polar" =>
            {
                let value = z.apply(Function::Exp);
                found.push((value.clone(), refusal));
                Ok(value)
            }
            (meaning, ..) => meaning,
        }
    }

    /// Reads the arguments of a call, and refuses an `exp_polar` in them whose sheet may matter.
    pub(super) fn arguments_on_one_sheet(&mut self, call: &mut Call<'_>) -> Result<(), Failure> {
        let own = (call.name == "polylog").then(Vec::new);
        let outer = std::mem::replace(&mut self.off_sheet, own);
        self.bracketed_arguments(call)?;
        let found = std::mem::replace(&mut self.off_sheet, outer);
        for (value, refusal) in found.into_iter().flatten() {
            let is_harmless = matches!(&call.arguments[..], [_, z]
                if z.factors().iter().any(|(base, _)| *base == value)
                    && is_off_negative_axis(&(Formula::from(1) - z.clone())));
            if !is_harmless {
                return Err(refusal);
            }
        }
        Ok(())
    }
}
