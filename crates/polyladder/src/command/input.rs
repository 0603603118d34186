//! What the arguments of a command stand for: formulas, numbers, files and standard input.

use crate::command::failure::Failure;
use crate::command::output::{self, progress::Terminal};
use crate::read::{Text, excerpt, plain_signs, read_limited};
use crate::{Error, Item};
use closed_forms::read::{Expect, cells, could_be_thousands};
use formula_mp::Formula;
use formula_mp::convert::decimal_value;
use poly_z::decimal::Decimal;
use rug::Rational;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

/// A file, or standard input for `-`.
pub(crate) fn file(path: &Path) -> Result<Text, Error> {
    if path != Path::new("-") {
        return Text::read(path);
    }
    if io::stdin().is_terminal() {
        output::note("reading standard input; end it with Ctrl-D");
    }
    Text::decode("standard input".into(), read_limited(io::stdin()))
}

/// The file of that name if there is one, and otherwise the argument [`itself`].
pub(crate) fn file_or_itself(argument: &str) -> Result<Text, Error> {
    let path = Path::new(argument);
    if argument == "-" || path.symlink_metadata().is_ok() || looks_like_path(argument) {
        return file(path);
    }
    let is_word = (argument.chars()).all(|c| c.is_alphabetic() || "_-/".contains(c));
    let name = is_word.then(|| format!("no file is named {argument}, and as a formula"));
    itself(name.unwrap_or_default(), argument)
}

/// An argument as text, or the file that follows its `@`.
pub(crate) fn itself(name: String, argument: &str) -> Result<Text, Error> {
    match argument.strip_prefix('@') {
        Some(path) => file(Path::new(path)),
        None => Ok(Text {
            name,
            content: argument.to_owned(),
            is_file: false,
        }),
    }
}

/// The files that these arguments may stand for, which no output may replace. Standard input may
/// come from a file too.
pub(crate) fn paths(arguments: &[impl AsRef<Path>]) -> Vec<PathBuf> {
    const STANDARD_INPUT: &str = "/dev/stdin";
    if arguments.is_empty() {
        return vec![STANDARD_INPUT.into()];
    }
    let mut paths = Vec::new();
    for argument in arguments.iter().map(AsRef::as_ref) {
        let after_sign = argument.to_str().and_then(|text| text.strip_prefix('@'));
        match after_sign.map_or(argument, Path::new) {
            path if path == Path::new("-") => paths.push(STANDARD_INPUT.into()),
            path => paths.extend([argument.into(), path.into()]),
        }
    }
    paths
}

/// Whether an argument is more likely the name of a missing file than a formula with a mistake.
fn looks_like_path(argument: &str) -> bool {
    let is_plain = (argument.chars()).all(|c| c.is_alphanumeric() || "./_-~".contains(c));
    let extension = Path::new(argument).extension().and_then(|end| end.to_str());
    let has_extension = extension.is_some_and(|end| end.starts_with(char::is_alphabetic));
    is_plain
        && (has_extension || argument.starts_with(['/', '~']) || argument.starts_with("./"))
        && argument.parse::<Formula>().is_err()
}

/// The items that the arguments of a command stand for, and the text that they were read from.
///
/// No argument is standard input. A single one is a file if there is one of that name. Otherwise
/// each is an item, or `@FILE` with one in it.
pub(crate) fn items(arguments: &[String], expect: Expect) -> Result<(Vec<Item>, String), Error> {
    let texts = match arguments {
        [] => vec![file(Path::new("-"))?],
        [only] => vec![file_or_itself(only)?],
        _ => (1..)
            .zip(arguments)
            .map(|(n, text)| itself(format!("item {n}"), text))
            .collect::<Result<_, _>>()?,
    };
    let expect = if texts.len() > 1 { Expect::One } else { expect };
    let lists = texts
        .iter()
        .map(|text| text.items(expect, &Terminal::default()));
    let items = lists.collect::<Result<Vec<_>, _>>()?.concat();
    let contents: Vec<String> = texts.into_iter().map(|text| text.content).collect();
    Ok((items, contents.join("\0")))
}

/// Notes how the `items` were read, which were `typed` with or without labels.
pub(crate) fn note_labelled(noun: &str, typed: &str, items: &[Item]) {
    // A note on a number with more digits would show little but those.
    const MOST_DIGITS: usize = 20;
    let parted = typed
        .replace("->", "\0")
        .replace(['=', ':', '\t', '"', '\''], "\0");
    let unremarkable = Formula::from(0);
    let formulas = items.iter().map(|item| match item.digits() {
        Some(digits) if digits > MOST_DIGITS => &unremarkable,
        _ => item.formula(),
    });
    output::read_as::note_list(noun, &format!("{typed}\0{parted}"), formulas);
}

/// Refuses a list of items that is too short to have a relation, in the words of its source.
pub(crate) fn check_several(items: &[Item], arguments: &[String]) -> Result<(), Failure> {
    match (items, arguments) {
        ([_], [only]) if !Path::new(only).exists() && only != "-" => {
            Err(Failure::bad_input(format!(
                "{} is one number and no file; a relation needs at least two numbers",
                excerpt(only)
            )))
        }
        _ => Ok(()),
    }
}

/// The argument of `polylog`: a formula, `0,3` or `2/3 i`; or `@FILE` with one in it.
pub(crate) fn point(argument: &str) -> Result<Formula, Error> {
    let text = itself(String::new(), argument)?;
    let content = formula_mp::without_comments(&text.content);
    let point = parse_point(&content.map_err(|error| text.refuse(error))?);
    point.map_err(|cause| text.refuse(Error::Input(cause)))
}

/// In a plain complex number, the unit i multiplies the whole number or fraction beside it, and a
/// comma can only be a decimal mark.
pub(crate) fn parse_point(text: &str) -> Result<Formula, String> {
    let plain = plain_signs(text);
    if let Ok(decimal) = plain.parse::<Decimal>() {
        return Ok(decimal.into());
    }
    let is_plain = |c: char| c.is_ascii_digit() || "+-/*^×`.,() \nijIeEdD".contains(c);
    if !plain.chars().all(is_plain) {
        return text.parse().map_err(|error| format!("{error}"));
    }
    if could_be_thousands(plain.trim()) {
        return Err(format!(
            "the comma in {} may mark decimals or group thousands; use a point, or leave it out",
            excerpt(text)
        ));
    }
    let is_decimal_comma = !plain.contains(['.', '(']);
    let (mut starred, mut last) = (String::new(), ' ');
    for next in plain.chars() {
        let is_pair = |digit: char, unit: char| digit.is_ascii_digit() && "ijI".contains(unit);
        if is_pair(last, next) || is_pair(next, last) {
            starred.push('*');
        }
        starred.push(if next == ',' && is_decimal_comma {
            '.'
        } else {
            next
        });
        last = if next.is_whitespace() { last } else { next };
    }
    // After `^` the reach of the unit is in doubt, and the formula's reader says so.
    let has_power =
        plain.replace("*^", "").replace("10^", "").contains('^') || plain.contains("**");
    let lenient = starred.parse().ok().filter(|_| !has_power);
    lenient.map_or_else(|| text.parse().map_err(|error| format!("{error}")), Ok)
}

/// A real fraction, such as `3`, `2.0`, `1e6`, `10^6` or `13/10`.
pub(crate) fn rational(text: &str) -> Result<Rational, String> {
    let formula = parse_point(text)?;
    let value = formula
        .as_decimal()
        .map(|decimal| (decimal_value(&decimal), Rational::new()));
    match value.or_else(|| formula.exact()) {
        Some((re, im)) if im == 0 => Ok(re),
        _ => Err(format!(
            "{} is not an integer, a fraction or a decimal",
            excerpt(text)
        )),
    }
}

/// Formulas with commas between them.
pub(crate) fn list(text: &str) -> Result<Vec<Formula>, Failure> {
    let inner = text
        .trim()
        .strip_prefix(['[', '{'])
        .and_then(|rest| rest.strip_suffix([']', '}']));
    let cells = cells(inner.unwrap_or(text)).map(|(_, cell)| cell);
    let parse = |cell: &str| {
        let refuse = |error| Failure::bad_input(format!("{}: {error}", excerpt(cell)));
        cell.parse().map_err(refuse)
    };
    cells.map(parse).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const GOOD: [(&str, &str, &str); 14] = [
        ("0.3", "3/10", "0"),
        ("0,3", "3/10", "0"),
        ("-5-2.1i", "-5", "-21/10"),
        ("−5 − 2.1*I", "-5", "-21/10"),
        ("1/3+i/2", "1/3", "1/2"),
        ("(1e-2+3j)", "1/100", "3"),
        ("-i", "0", "-1"),
        ("2/3 I + 1", "1", "2/3"),
        ("I*2", "0", "2"),
        ("i2", "0", "2"),
        ("1.5 E-2 + 2.5D1*I", "3/200", "25"),
        ("1.5`20*^2", "150", "0"),
        ("1.0 + 2.0im", "1", "2"),
        ("(1+i)^2/sqrt(4)", "0", "1"),
    ];

    #[test]
    fn ways_of_writing_a_point() {
        for (text, re, im) in GOOD {
            let expected = (re.parse().unwrap(), im.parse().unwrap());
            assert_eq!(parse_point(text).unwrap().exact(), Some(expected), "{text}");
        }
    }

    #[test]
    fn refusals_name_the_cause() {
        for (text, cause) in [
            ("nan", "finite"),
            ("-inf", "finite"),
            ("1e9999999999", "limit"),
            ("", "no formula"),
            ("1 2", "operator"),
            ("(1,2)", "no place"),
            ("1,000", "thousands"),
            ("1+", "missing"),
            ("2^3i", "two readings"),
        ] {
            assert!(parse_point(text).unwrap_err().contains(cause), "{text}");
        }
    }

    #[test]
    fn mutated_points_are_read_or_refused() {
        let mutated = crate::read::mutations(&GOOD.map(|(text, ..)| text), 20_000);
        assert!(
            mutated
                .iter()
                .filter(|text| parse_point(text).is_ok())
                .count()
                > 1000
        );
    }
}
