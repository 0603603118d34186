//! `±` and `∓`. Between a number and its error, `±` is `+/-`. Elsewhere an equation that has them
//! stands for two: one with all the upper signs, and one with all the lower.

use std::collections::HashSet;

use super::parser::Parser;
use super::token::Symbol;
use crate::error::Failure;
use crate::error::ReadErrorKind::TwoReadings;
use crate::tree::{Formula, Node};

#[derive(Default)]
pub(super) struct Signs {
    /// Whether the lower signs are taken. `None` if the text must have one meaning.
    pub takes_lower: Option<bool>,
    /// The statements that are known to have two signs, each by the position of its end.
    pub statements: HashSet<usize>,
}

impl Parser<'_> {
    /// Whether the double sign at `place`, whose upper sign may be a minus, is a minus in this reading.
    pub(super) fn choose_sign(
        &mut self,
        is_upper_minus: bool,
        place: usize,
    ) -> Result<bool, Failure> {
        let advice = "one value is wanted here, so choose a sign; only an equation may have both";
        let takes_lower = self.signs.takes_lower.ok_or((TwoReadings(advice), place))?;
        self.signs.statements.insert(self.end);
        Ok(is_upper_minus != takes_lower)
    }

    /// Whether the `term` that was just read after a `±` is the error of what stands before that.
    pub(super) fn is_error(&self, before: Option<&Formula>, term: &Formula) -> bool {
        let goes_on = matches!(
            self.peek(),
            Some(Symbol::Plus | Symbol::Minus | Symbol::Signs(_))
        );
        if term.rational().is_none_or(|error| error < 0) {
            return false;
        }
        if is_measured(term) || before.is_some_and(is_measured) && !goes_on {
            return true;
        }
        let is_named = || term.contains(|node| matches!(node, Node::Name(..)));
        let statements = &self.signs.statements;
        let is_linked = statements.contains(&self.end) || !statements.is_empty() && is_named();
        let follows_number = match before {
            Some(before) => before.exact().is_some(),
            None => self.signs.takes_lower.is_none(),
        };
        follows_number && !goes_on && !is_linked
    }
}

/// Whether a formula has a decimal or a power of ten, as errors have.
fn is_measured(formula: &Formula) -> bool {
    formula.contains(|node| match node {
        Node::Power(base, _) => *base == Formula::from(10),
        node => matches!(node, Node::Decimal(_)),
    })
}
