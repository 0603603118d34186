//! The readers as targets for `cargo xtask fuzz`. Each takes any bytes, says whether it accepts
//! them, and panics if what it read is inconsistent.

use crate::command::input;
use crate::read::Text;
use crate::store::Checkpoint;
use crate::{field, write};
use closed_forms::read::Expect;
use formula_mp::convert::{decimal_error, decimal_value};
use formula_mp::{Formula, Notation, ReadErrorKind};
use ladder_builder::{Climber, CyclotomicRelation};
use poly_z::Base;
use poly_z::malachite::Rational;
use pslq_engine::{Search, Value};
use std::path::Path;
use std::sync::LazyLock;
use std::sync::atomic::AtomicBool;
use verify::{Check, LadderFile};

/// Above this degree, finding a base would take the time that is meant for reading.
const SMALL_DEGREE: usize = 24;

#[cfg(fuzzing)]
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    static READER: LazyLock<String> = LazyLock::new(|| std::env::var("FUZZ_READER").unwrap());
    accepts(&READER, bytes);
});

fn accepts(reader: &str, bytes: &[u8]) -> bool {
    if reader == "checkpoint" {
        return resumes(bytes);
    }
    Text::decode(String::new(), Ok(bytes.to_vec())).is_ok_and(|text| match reader {
        "polynomial" => has_base(&text.content),
        "numbers" => {
            text.items(Expect::One, &()).is_ok() | text.items(Expect::Several, &()).is_ok()
        }
        "formula" => has_value(&text.content),
        "fields" => text
            .fields(&())
            .is_ok_and(|list| list.iter().all(|e| e.base().is_ok())),
        "ladder" => is_checkable(&text.content),
        "proof" => is_proved(&text.content),
        _ => panic!("there is no reader `{reader}`"),
    })
}

fn has_base(text: &str) -> bool {
    let Ok(polynomial) = field::parse(text) else {
        return false;
    };
    assert_eq!(polynomial.to_string().parse().as_ref(), Ok(&polynomial));
    let Some(Ok(base)) =
        (polynomial.degree() <= SMALL_DEGREE).then(|| Base::new(&polynomial, None))
    else {
        return false;
    };
    assert!(polynomial.div_exact(base.minimal_polynomial()).is_some());
    assert!(*base.as_real_root() > Rational::from(1));
    assert_eq!(base.conjugates(5).unwrap().len(), base.degree());
    true
}

/// What is read can be written and read again, and then has the same value.
fn has_value(text: &str) -> bool {
    let Ok(formula) = input::parse_point(text) else {
        return formula_mp::Equation::read_all(text).is_ok();
    };
    let Ok(value) = formula.evaluate(20) else {
        return false;
    };
    let is_self_contained = !text.contains('=') && formula.written_digits().is_none();
    for notation in [Notation::Plain, Notation::Latex]
        .into_iter()
        .filter(|_| is_self_contained)
    {
        let written = formula.write(notation);
        match written.parse::<Formula>() {
            Ok(again) => assert!(
                again
                    .evaluate(20)
                    .is_ok_and(|again| (again.ball() - value.ball()).contains_zero()),
                "{written}"
            ),
            // Writing may add brackets.
            Err(error) => assert_eq!(*error.kind(), ReadErrorKind::TooDeep, "{written}"),
        }
    }
    true
}

fn is_checkable(text: &str) -> bool {
    verify::read_ladders(text).is_ok_and(|ladders| {
        ladders.iter().all(|ladder| {
            let written = verify::read_ladders(&write::json(ladder));
            assert_eq!(written.as_deref(), Ok(std::slice::from_ref(ladder)));
            Check::new(ladder, None).is_ok()
        })
    })
}

/// Whatever passes the exact check is true far beyond the digits that the check used.
fn is_proved(text: &str) -> bool {
    let Ok(claims) = crate::Claims::read(text) else {
        return false;
    };
    let checks = claims.check_proofs(&()).unwrap();
    for theorem in checks.iter().flatten().flatten() {
        let verdict = verify::verify_equation(&theorem.equation, 300);
        assert!(verdict.ok().is_none_or(|verdict| verdict.holds()));
    }
    !checks.is_empty() && checks.iter().all(|check| matches!(check, Some(Ok(_))))
}

fn fixture(name: &str) -> Text {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures");
    Text::read(&folder.join(name)).unwrap()
}

/// Whether the state in a checkpoint, with its checksum made right, takes one of the computations
/// of the sample checkpoints a step further.
fn resumes(bytes: &[u8]) -> bool {
    static FIELD: LazyLock<(Base, Vec<CyclotomicRelation>)> = LazyLock::new(|| {
        let base = Base::new(&field::parse("plastic").unwrap(), None).unwrap();
        let relations = ladder_builder::cyclotomic_relations(&base, 1800).unwrap();
        (base, relations)
    });
    static NUMBERS: LazyLock<Vec<Value>> = LazyLock::new(|| {
        let value = |line: &str| {
            let decimal = line.parse().unwrap();
            Value::within(decimal_value(&decimal), &decimal_error(&decimal)).unwrap()
        };
        fixture("formats/numbers.txt")
            .content
            .lines()
            .map(value)
            .collect()
    });
    static LADDERS: LazyLock<Vec<LadderFile>> =
        LazyLock::new(|| verify::read_ladders(&fixture("ladders/golden9.json").content).unwrap());

    let climbs = Checkpoint::decode_resealed(bytes).is_some_and(|state| {
        let climber = Climber::new(&FIELD.0, &FIELD.1).resume(state);
        let result = climber.observe(&AtomicBool::new(true)).climb();
        matches!(result, Ok(_) | Err(ladder_builder::Error::Cancelled(_)))
    });
    let searches = Checkpoint::decode_resealed(bytes)
        .is_some_and(|state| Search::new().resume(state).find(&NUMBERS).is_ok());
    let checks = Checkpoint::decode_resealed(bytes).is_some_and(|states: Vec<verify::State>| {
        let mut check = Check::new(&LADDERS[0], Some(20_000)).unwrap();
        states.into_iter().any(|state| check.resume(state).is_ok())
    });
    climbs || searches || checks
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_seeds_and_the_findings_get_their_verdicts() {
        let cases: serde_json::Value = serde_json::from_str(&fixture("fuzz.json").content).unwrap();
        for (reader, lists) in cases.as_object().unwrap() {
            for (list, verdict) in [("accepted", true), ("refused", false)] {
                for text in lists[list].as_array().unwrap() {
                    let bytes = text.as_str().unwrap().as_bytes();
                    assert_eq!(accepts(reader, bytes), verdict, "{reader}: {text}");
                }
            }
        }
    }

    /// Otherwise the fuzzer would never get past the first check of a state.
    #[test]
    fn the_sample_checkpoints_are_seeds() {
        let folder = concat!(
            env!("CARGO_MANIFEST_DIR"),
            "/../../fixtures/formats/checkpoint-1"
        );
        let samples = std::fs::read_dir(folder).unwrap();
        let samples = samples.map(|entry| std::fs::read(entry.unwrap().path()).unwrap());
        assert_eq!(samples.filter(|bytes| resumes(bytes)).count(), 3);
    }
}
