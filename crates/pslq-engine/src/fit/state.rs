//! A fit in a form that can be stored.

use super::{Fitting, Question, Stage};
use crate::run::Standard;
use crate::state::{PRIME, Stored, load, store};
use crate::{Error, State, Value};
use serde::{Deserialize, Serialize};

/// Where a [fit](crate::Search::fit) stands, for any `serde` format. It goes on from there to the same
/// result as an unbroken one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FitState {
    version: u32,
    search: State,
    stop: i64,
    last_success: i64,
    targets: Vec<StoredTarget>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct StoredTarget {
    fingerprint: (u32, u32, i64),
    stage: Stage,
    relation: Option<Vec<Stored>>,
    /// The bits of an `f64`.
    log_bound: u64,
}

fn fingerprint(value: &Value) -> (u32, u32, i64) {
    let [above, below] = [value.mid.numer(), value.mid.denom()].map(|part| part.mod_u(PRIME));
    (above, below, value.log_radius() as i64)
}

impl FitState {
    const VERSION: u32 = 1;

    pub(super) fn of(fitting: &Fitting<'_>) -> Self {
        let targets = fitting.answers.iter().zip(fitting.question.targets());
        let targets = targets.map(|(answer, value)| StoredTarget {
            fingerprint: fingerprint(value),
            stage: answer.stage,
            relation: (answer.found.as_ref()).map(|found| store(&found.relation.coefficients)),
            log_bound: answer.log_bound.to_bits(),
        });
        Self {
            version: Self::VERSION,
            search: State::of(&fitting.run),
            stop: fitting.stop,
            last_success: fitting.last_success,
            targets: targets.collect(),
        }
    }

    /// Puts a new `fitting` where this state was taken. Each relation is judged again.
    pub(super) fn restore<'a>(
        &self,
        fitting: &mut Fitting<'a>,
        standard: Standard<'a>,
    ) -> Result<(), Error> {
        let question: &Question<'_> = fitting.question;
        let prints = self.targets.iter().map(|target| target.fingerprint);
        if self.version != Self::VERSION || prints.ne(question.targets().iter().map(fingerprint)) {
            return Err(Error::ForeignState);
        }
        let (problem, last_level) = (fitting.run.problem, fitting.run.last_level);
        fitting.run = self.search.restore(problem, standard, last_level)?;
        (fitting.stop, fitting.last_success) = (self.stop, self.last_success);
        let mut is_sound = [self.stop, self.last_success]
            .iter()
            .all(|level| (0..=last_level.max(0)).contains(level));
        for (i, (answer, stored)) in fitting.answers.iter_mut().zip(&self.targets).enumerate() {
            let row = stored.relation.as_deref().map(load);
            let row = row.filter(|row| row.len() == question.size + 1 && row[question.size] > 0);
            answer.found = row.and_then(|row| question.judge(i, &row));
            answer.stage = stored.stage;
            answer.log_bound = f64::from_bits(stored.log_bound);
            is_sound &= answer.found.is_some() == stored.relation.is_some()
                && (0.0..=f64::from(4 * crate::MAX_DIGITS)).contains(&answer.log_bound);
        }
        is_sound.then_some(()).ok_or(Error::ForeignState)
    }
}
