//! The reader, on files as people write them and on damaged ones.

use rand::{Rng, SeedableRng, rngs::SmallRng};
use verify::rug::{Integer, Rational, ops::Pow};
use verify::{Check, FileError, limits::MAX_TEXT_BYTES, read_ladders};

const GOLDEN: &str = r#"{
  "format": "polyladder/1",
  "polynomial": "x^2 - x - 1",
  "order": 2,
  "function": "li",
  "zeta": "2",
  "pi_log": ["5"],
  "terms": { "2": "5" }
}"#;

#[test]
fn plain_integers_of_any_length_are_exact() {
    let long: Integer = Integer::from(7).pow(900) + 1;
    let text = GOLDEN
        .replace(r#""zeta": "2""#, &format!(r#""zeta": -{long}"#))
        .replace(r#"["5"]"#, r#"[" −6 / 4"]"#);
    let ladder = read_ladders(&format!("\u{feff}{}", text.replace('\n', "\r\n")))
        .unwrap()
        .remove(0);
    assert_eq!(*ladder.zeta(), -long);
    assert_eq!(ladder.pi_log(), [Rational::from((-3, 2))]);
}

#[test]
fn the_default_digits_count_every_digit() {
    let text = GOLDEN.replace(
        r#"["5"]"#,
        &format!(r#"["{}/1{}"]"#, "9".repeat(600), "0".repeat(600)),
    );
    assert_eq!(
        read_ladders(&text).unwrap()[0].default_digits(),
        100 + 1 + 600 + 601 + 1
    );
    assert_eq!(read_ladders(GOLDEN).unwrap()[0].default_digits(), 1000);
}

#[test]
fn a_climb_gives_all_its_ladders() {
    let other = GOLDEN
        .replace(r#""order""#, r#""root": 0.618, "order""#)
        .replace("- x - 1", "+ x - 1");
    let climb =
        format!(r#"{{ "counts": {{ "2": 2 }}, "new": [null], "ladders": [{GOLDEN}, {other}] }}"#);
    let ladders = read_ladders(&climb).unwrap();
    assert_eq!(
        ladders
            .iter()
            .map(|ladder| ladder.root())
            .collect::<Vec<_>>(),
        [None, Some("0.618")]
    );
    let written = serde_json::to_string(&ladders[1]).unwrap();
    assert_eq!(read_ladders(&written).unwrap(), ladders[1..]);
    assert_eq!(read_ladders(r#"{ "ladders": [] }"#), Ok(vec![]));
    let refusal = |from, to| {
        read_ladders(&climb.replace(from, to))
            .unwrap_err()
            .to_string()
    };
    assert!(refusal("0.618", "true").starts_with("at ladders[1].root: "));
    assert!(refusal("polyladder/1", "polyladder/2").contains("at ladders[0].format: "));
}

#[test]
fn errors_name_the_cause_and_the_place() {
    let long = format!(r#""zeta": {}"#, "1".repeat(2_000_001));
    let many: String = (3..6000)
        .map(|index| format!(r#""{index}": 1, "#))
        .collect();
    let primes: String = (3..6)
        .map(|index| format!(r#""{index}": "1/{}{index}", "#, "1".repeat(60_000)))
        .collect();
    for (from, to, message) in [
        (
            "\"order\"",
            "\"ordre\"",
            "line 4, column 9, at ordre: unknown field",
        ),
        (
            "\"order\": 2,",
            "",
            "line 9, column 1: missing field `order`",
        ),
        (
            "\"order\": 2,",
            "\"order\": 2, \"order\": 2,",
            "line 4, column 21: duplicate field `order`",
        ),
        (
            "\"order\": 2,",
            "\"order\": 2",
            "line 5, column 3: not JSON: expected `,` or `}`",
        ),
        (
            "\"order\": 2,",
            "\"order\": 2, \"ladders\": [],",
            "at ladders: unknown field",
        ),
        (
            "\"order\": 2",
            "\"order\": 0",
            "at order: the order must be",
        ),
        (
            "\"order\": 2",
            "\"order\": 1001",
            "at order: the order must be",
        ),
        (
            "\"order\": 2",
            "\"order\": 2.5",
            "at order: the order must be",
        ),
        (
            "\"order\": 2",
            "\"order\": 1",
            "at zeta: zeta must be 0 at order 1",
        ),
        (
            "\"order\": 2",
            "\"order\": 3",
            "at pi_log: pi_log has length 1, but",
        ),
        (
            "\"li\"",
            "\"rogers\"",
            "at pi_log: pi_log has length 1, but",
        ),
        (
            "\"li\"",
            "\"Li2\"",
            "at function: unknown variant `Li2`, expected `li` or `rogers`",
        ),
        (
            "\"format\": \"polyladder/1\"",
            "\"a\": 1, \"format\": \"polyladder/2\"",
            "`polyladder/2` is unknown",
        ),
        (
            "x^2 - x - 1",
            "x^2 + 1",
            "at polynomial: the polynomial has no real root",
        ),
        ("x^2 - x - 1", "(x+1)^99999999", "at polynomial: "),
        (
            "[\"5\"]",
            "[\"5/0\"]",
            "line 7, column 19, at pi_log[0]: the denominator is zero",
        ),
        ("[\"5\"]", "[5.0]", "at pi_log[0]: expected an integer"),
        ("[\"5\"]", "[\"1_0\"]", "at pi_log[0]: expected an integer"),
        (
            "[\"5\"]",
            "\"5\"",
            "at pi_log: invalid type: string \"5\", expected a list",
        ),
        (
            "[\"5\"]",
            &format!("[{}0]", "0,".repeat(2000)),
            "at pi_log: the list is too long",
        ),
        (
            "\"5\"",
            &"1".repeat(1_000_001),
            "the coefficients have over",
        ),
        (
            "{ \"2\"",
            "{ \"2\": 1, \"2\"",
            "at terms: the index 2 is repeated",
        ),
        (
            "{ \"2\"",
            "{ \"2\": 1, \"02\"",
            "at terms: the index 2 is repeated",
        ),
        ("{ \"2\"", "{ \"0\"", "at terms: an index must be"),
        ("{ \"2\"", "{ \"1000001\"", "at terms: an index must be"),
        (
            "{ \"2\"",
            &format!("{{ {many} \"2\""),
            "more than 5000 terms",
        ),
        (
            "{ \"2\"",
            &format!("{{ {primes} \"2\""),
            "the common denominator has over",
        ),
        (
            "\"zeta\": \"2\"",
            &long,
            "at zeta: the coefficients have over",
        ),
    ] {
        let error = read_ladders(&GOLDEN.replace(from, to))
            .unwrap_err()
            .to_string();
        assert!(error.contains(message), "{error} lacks {message}");
    }
    let zeros = GOLDEN
        .replace("\"5\"", "0")
        .replace("\"zeta\": \"2\"", "\"zeta\": \"-0/3\"");
    assert!(
        read_ladders(&zeros)
            .unwrap_err()
            .to_string()
            .contains("every coefficient is zero")
    );
    let spaces = " ".repeat(MAX_TEXT_BYTES + 1);
    assert_eq!(read_ladders(&spaces), Err(FileError::TooLong));
    assert!(read_ladders(&format!("{GOLDEN}{GOLDEN}")).is_err());
    assert!(read_ladders(&format!("[{GOLDEN}]")).is_err());
    assert!(read_ladders(&"[".repeat(1_000_000)).is_err());
}

#[test]
fn damaged_files_never_panic() {
    let pieces = [
        "\"",
        "{",
        "}",
        "[",
        "]",
        ",",
        ":",
        "0",
        "1",
        "9",
        "-",
        "/",
        "e9",
        "é",
        "\n",
        "\\u0000",
        "\\ud800",
        "null",
        "99999999999",
        "\"ladders\":",
        "\"root\":\"1.6\",",
        "x",
        "^",
        " ",
    ];
    let mut rng = SmallRng::seed_from_u64(7);
    let (mut accepted, mut refused) = (0, 0);
    for _ in 0..30_000 {
        let mut text = GOLDEN.to_owned();
        for _ in 0..rng.random_range(1..4) {
            let start = text.floor_char_boundary(rng.random_range(0..=text.len()));
            let end = text.floor_char_boundary(start + rng.random_range(0..3));
            text.replace_range(start..end, pieces[rng.random_range(0..pieces.len())]);
        }
        match read_ladders(&text) {
            Ok(ladders) => {
                accepted += 1;
                let written = serde_json::to_string(&ladders[0]).unwrap();
                assert_eq!(read_ladders(&written).unwrap(), ladders);
                Check::new(&ladders[0], Some(20))
                    .and_then(|check| check.run(&()))
                    .unwrap();
            }
            Err(error) => {
                refused += 1;
                assert!(!error.to_string().contains(char::is_control), "{error}");
            }
        }
    }
    assert!(accepted > 300 && refused > 300);
}
