//! The published ladders: they hold, they are written back unchanged, and any change is refused.

use verify::{Check, LadderFile, read_ladders, verify};

fn fixtures() -> impl Iterator<Item = (String, LadderFile)> {
    ["dilog630", "golden9", "not13", "table1", "lehmer17"]
        .into_iter()
        .map(|name| {
            let path = format!(
                "{}/../../fixtures/ladders/{name}.json",
                env!("CARGO_MANIFEST_DIR")
            );
            let text = std::fs::read_to_string(path).unwrap();
            let ladder = read_ladders(&text).unwrap().remove(0);
            (text, ladder)
        })
}

#[test]
fn any_one_integer_changed_by_one_is_refused() {
    for (_, ladder) in fixtures() {
        let mut coefficients = vec![ladder.zeta().clone()];
        coefficients.extend(
            ladder
                .pi_log()
                .iter()
                .chain(ladder.terms().values())
                .cloned(),
        );
        for position in 0..coefficients.len() {
            let mut changed = coefficients.clone();
            changed[position] += [1, -1][position % 2];
            let terms = ladder
                .terms()
                .keys()
                .copied()
                .zip(changed.split_off(1 + ladder.pi_log().len()));
            let (pi_log, zeta) = (changed.split_off(1), changed.remove(0));
            let (order, function) = (ladder.order(), ladder.function());
            let wrong = LadderFile::new(
                ladder.polynomial(),
                None,
                order,
                function,
                zeta,
                pi_log,
                terms,
            )
            .unwrap();
            assert!(
                !verify(&wrong).unwrap().holds(),
                "order {order}, position {position}"
            );
        }
    }
}

#[test]
fn all_hold_to_their_default_digits() {
    for (_, ladder) in fixtures() {
        let verdict = verify(&ladder).unwrap();
        assert!(verdict.holds() && verdict.places() >= i64::from(ladder.default_digits()));
    }
}

#[test]
fn all_hold_to_any_few_digits() {
    for (_, ladder) in fixtures() {
        for digits in [1, 2, 19, 20, 77, 300] {
            let verdict = Check::new(&ladder, Some(digits)).unwrap().run(&()).unwrap();
            assert!(verdict.holds() && verdict.places() >= i64::from(digits));
        }
    }
}

#[test]
fn all_are_written_as_they_were_read() {
    for (text, ladder) in fixtures() {
        assert_eq!(
            serde_json::to_string_pretty(&ladder).unwrap(),
            text.trim_end()
        );
    }
}
