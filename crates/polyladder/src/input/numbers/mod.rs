//! A list of real numbers: one a line, or as PARI, Mathematica, Python or Fortran print them.

mod ambiguity;

use super::comments::without_comments;
use super::excerpt;
use super::literal::{Accuracy, Literal, MAX_DIGITS, plain_signs};
use super::text::Text;
use crate::failure::Failure;
use ambiguity::{check_brackets, check_wrapping, has_decimal_commas};
use pslq_engine::{MAX_DIMENSION, Value};

/// A decimal of at most `SHORT` digits is exact beside one of at least `LONG` and twice as many.
const SHORT: usize = 9;
const LONG: usize = 15;
/// No number has more than five runs of digits.
const MAX_DIGIT_RUNS: usize = 5 * MAX_DIMENSION;

pub struct Numbers {
    pub values: Vec<Value>,
    /// The positions, from 1, of the decimals that were taken as exact.
    pub taken_as_exact: Vec<usize>,
    /// The most significant digits of any decimal; 0 if there is none.
    pub longest: usize,
}

/// Whether a command takes one number or several. It decides what `3,5` means.
#[derive(Clone, Copy, PartialEq)]
pub enum Expect {
    One,
    Several,
}

pub fn read(text: &Text, expect: Expect) -> Result<Numbers, Failure> {
    let (literals, titles) = literals(&text.content, expect).map_err(|cause| text.refuse(cause))?;
    titles
        .iter()
        .for_each(|(line, title)| text.note_title(*line, title));
    match (expect, literals.len()) {
        (_, 0) => return Err(text.refuse("there is no number")),
        (Expect::One, count @ 2..) => {
            return Err(text.refuse(format!("there are {count} numbers, and one is expected")));
        }
        _ => {}
    }
    let digits = |literal: &Literal| match literal.accuracy {
        Accuracy::Exact => 0,
        Accuracy::Significant(digits) => digits as usize,
        Accuracy::LastPlace | Accuracy::Places(_) => literal.significant_digits(),
    };
    let longest = literals.iter().map(digits).max().unwrap_or(0);
    let mut numbers = Numbers {
        values: Vec::new(),
        taken_as_exact: Vec::new(),
        longest,
    };
    for (position, literal) in (1..).zip(&literals) {
        let short = digits(literal) == 0
            || digits(literal) <= SHORT && longest >= LONG.max(2 * digits(literal));
        numbers
            .values
            .push(if literal.accuracy == Accuracy::LastPlace && short {
                numbers.taken_as_exact.push(position);
                Value::exact(literal.value())
            } else {
                Value::within(literal.value(), &literal.error())?
            });
    }
    Ok(numbers)
}

type Titles = Vec<(usize, String)>;

fn literals(text: &str, expect: Expect) -> Result<(Vec<Literal>, Titles), String> {
    let text = without_comments(&plain_signs(text))?;
    let mut lines: Vec<(usize, String)> = Vec::new();
    let (mut titles, mut runs) = (Vec::new(), 0);
    for (number, line) in (1..).zip(text.lines()).filter(|(_, line)| !line.is_empty()) {
        // A label, as in `%1 = …`, `Out[3]= …` or `v = …`.
        let is_label = |label: &str| {
            label
                .trim_start()
                .starts_with(|c: char| c.is_alphabetic() || c == '%')
        };
        let line = line
            .split_once('=')
            .filter(|(label, _)| is_label(label))
            .map_or(line, |(_, rest)| rest)
            .trim();
        if line.trim_matches([',', ';', ' ']).is_empty() {
            continue;
        }
        if lines.is_empty() && titles.len() < 5 && is_title(line) {
            titles.push((number, line.to_owned()));
            continue;
        }
        runs += count_digit_runs(line, number)?;
        if runs > MAX_DIGIT_RUNS || lines.len() == 4 * MAX_DIMENSION {
            return Err(too_many());
        }
        let line = line.replace("mpf", "").replace(['\'', '"'], " ");
        lines.push((number, line.trim().to_owned()));
    }
    check_brackets(&lines)?;
    check_wrapping(&lines)?;
    if has_decimal_commas(&lines, expect)? {
        lines
            .iter_mut()
            .for_each(|(_, line)| *line = line.replace(',', "."));
    }
    let mut literals = Vec::new();
    for (number, line) in &lines {
        read_line(line, lines.len() == 1, &mut literals)
            .map_err(|cause| format!("line {number}: {cause}"))?;
    }
    Ok((literals, titles))
}

/// The runs of digits in a line. A look at them refuses a huge file before it is taken apart.
fn count_digit_runs(line: &str, number: usize) -> Result<usize, String> {
    let runs = line.as_bytes().split(|byte| !byte.is_ascii_digit());
    let mut count = 0;
    for run in runs.filter(|run| !run.is_empty()).take(MAX_DIGIT_RUNS + 1) {
        if run.len() > MAX_DIGITS + 1 {
            return Err(format!(
                "line {number}: a number has more digits than the limit of {MAX_DIGITS}"
            ));
        }
        count += 1;
    }
    Ok(count)
}

fn too_many() -> String {
    format!("there are more numbers than the limit of {MAX_DIMENSION}")
}

/// Prose, and not the name of a constant or a formula that was meant as a number.
fn is_title(line: &str) -> bool {
    let line = line.trim_matches(['"', ',', ';']);
    let first: String = line
        .chars()
        .take_while(|c| c.is_alphabetic())
        .flat_map(char::to_lowercase)
        .collect();
    let constants = [
        "nan", "inf", "infinity", "euler", "catalan", "gamma", "phi", "mpf",
    ];
    let formula = line.contains(|c: char| !c.is_alphabetic() && !":_".contains(c));
    first.len() > 2 && (line.contains(' ') || !(formula || constants.contains(&first.as_str())))
}

fn read_line(line: &str, only_line: bool, literals: &mut Vec<Literal>) -> Result<(), String> {
    for cell in line.split([',', ';', '[', ']', '{', '}', '(', ')', '~']) {
        let first = literals.len();
        let mut rest = cell.trim();
        while !rest.is_empty() {
            let (literal, after) = Literal::scan(rest)?;
            if !(after.is_empty() || after.starts_with(' ')) {
                return Err(super::literal::not_a_number(rest));
            }
            if literals.len() == MAX_DIMENSION {
                return Err(too_many());
            }
            literals.push(literal);
            rest = after.trim_start();
        }
        // Among numbers set apart by spaces alone, an integer may be a group of digits or a row number.
        let spaced = &literals[first..];
        let is_group = |pair: &[Literal]| {
            pair[0].accuracy != Accuracy::Exact
                && pair[1].accuracy == Accuracy::Exact
                && pair[1].significant_digits() > 2
        };
        let has_integer = spaced
            .iter()
            .any(|literal| literal.accuracy == Accuracy::Exact);
        if spaced.windows(2).any(is_group) || spaced.len() > 1 && has_integer && !only_line {
            return Err(format!(
                "{} may be one number or several; remove the spaces, or put each number on its own line",
                excerpt(cell.trim())
            ));
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    const SAME: [&str; 13] = [
        "1\n-0.01250\n3/7\n",
        "[1, -1.250 E-2, 3/7]",
        "%12 = [1, -0.01250, 3/7]~",
        "v = [1,-0.01250,3/7];",
        "{1, -1.250*^-2, 3/7} (* from Mathematica *)",
        "  1\n −1.250D-02\n 3 / 7",
        "1\n-0.01\\\n   250\n\n3/7 # a fraction",
        "1\n-0,01250\n3/7",
        "1;-0,01250;3/7",
        "Three constants\n1\n-.01250 \\\\ PARI\n+3/7",
        "[mpf('1'), mpf('-0.01250'), 3/7]",
        "1 -0.01250 3/7",
        "1,\n-0.01250,\n3/7,",
    ];

    fn parse(text: &str) -> Result<Vec<(String, String)>, String> {
        let (literals, _) = literals(text, Expect::Several)?;
        Ok(literals
            .iter()
            .map(|literal| (literal.value().to_string(), literal.error().to_string()))
            .collect())
    }

    fn pairs(expected: &[(&str, &str)]) -> Result<Vec<(String, String)>, String> {
        Ok(expected
            .iter()
            .map(|&(value, error)| (value.into(), error.into()))
            .collect())
    }

    #[test]
    fn ways_of_writing_one_list() {
        for text in SAME {
            assert_eq!(
                parse(text),
                pairs(&[("1", "0"), ("-1/80", "1/100000"), ("3/7", "0")]),
                "{text}"
            );
        }
    }

    #[test]
    fn precision_marks_set_the_error() {
        assert_eq!(
            parse("{1.25`4.3*^1, 1.23456``2}"),
            pairs(&[("25/2", "1/100"), ("3858/3125", "1/100")])
        );
    }

    #[test]
    fn a_lone_comma_depends_on_the_command() {
        assert_eq!(parse("3,5"), pairs(&[("3", "0"), ("5", "0")]));
        assert_eq!(literals("3,5", Expect::One).unwrap().0[0].value(), 3.5);
    }

    #[test]
    fn only_a_short_decimal_beside_a_long_one_is_exact() {
        let exact = |content: &str| {
            read(
                &Text {
                    name: String::new(),
                    content: content.into(),
                },
                Expect::Several,
            )
            .unwrap()
            .taken_as_exact
        };
        assert_eq!(exact("1.0\n1.4142135623730951\n0.5\n1.41421356237"), [1, 3]);
        assert_eq!(exact("3.14\n2.72\n0.000"), [3]);
    }

    #[test]
    fn ambiguous_or_broken_lists_are_refused_with_their_place() {
        for (text, cause) in [
            ("1,234\n5,678", "line 1: the comma"),
            ("2.5\n1,4142", "line 2: the comma"),
            ("2.5\n1,234.5", "line 2: the comma"),
            ("3.14159 26535 89793", "one number or several"),
            ("1 3.14\n2 2.71", "line 1"),
            ("1.\\\n5\n1.2.3", "line 3: `1.2.3` is not a number"),
            ("[1.5, 2.5", "never closed"),
            ("1.5 /* 2", "never closed"),
            ("3.1415\n0926", "line 2 looks like more digits"),
            ("pi\n1", "not a number"),
            ("sqrt(2)\n1", "not a number"),
            ("NaN\n1", "not a finite number"),
            ("1\n1/0", "zero denominator"),
            ("1\n1e99999999", "limit of 1000000"),
            (&"1\n".repeat(300), "limit of 256"),
        ] {
            assert!(
                parse(text).is_err_and(|message| message.contains(cause)),
                "{text}: {:?}",
                parse(text)
            );
        }
    }

    #[test]
    fn mutated_lists_are_read_or_refused() {
        assert!(
            crate::input::mutations(&SAME, 20_000)
                .iter()
                .filter(|text| parse(text).is_ok())
                .count()
                > 1000
        );
    }
}
