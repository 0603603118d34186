//! An exact complex number, such as `-5-2.1i`, `1/3 + I/2` or `@FILE`.

use super::comments::without_comments;
use super::literal::{Literal, not_a_number, plain_signs, sign};
use super::text::Text;
use crate::failure::Failure;
use rug::Rational;
use std::path::Path;

/// The real and imaginary parts of an argument.
pub fn read(argument: &str) -> Result<(Rational, Rational), Failure> {
    match argument.strip_prefix('@') {
        Some(path) => from_file(&Text::read(Path::new(path))?),
        None => parse(argument).map_err(Failure::bad_input),
    }
}

pub fn from_file(text: &Text) -> Result<(Rational, Rational), Failure> {
    without_comments(&text.content)
        .and_then(|content| parse(&content))
        .map_err(|cause| text.refuse(cause))
}

fn parse(text: &str) -> Result<(Rational, Rational), String> {
    let mut plain = plain_signs(text).replace('\n', " ").trim().to_owned();
    if let Some(inner) = plain
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(')'))
    {
        plain = inner.trim().to_owned();
    } else if !plain.contains('.') {
        // Outside brackets, a comma cannot be meant to part two numbers.
        plain = plain.replace(',', ".");
    }
    let mut parts: [Option<Rational>; 2] = [None, None];
    let mut rest = plain.as_str();
    loop {
        let (negative, unsigned) = sign(rest);
        let (value, imaginary, after) = term(unsigned.trim_start(), text)?;
        let repeated = parts[usize::from(imaginary)]
            .replace(if negative { -value } else { value })
            .is_some();
        rest = after.trim_start();
        if repeated || !(rest.is_empty() || rest.starts_with(['+', '-'])) {
            return Err(format!(
                "{} is not a number such as 0.3, 1/3 or -5-2.1i",
                super::excerpt(text)
            ));
        }
        if rest.is_empty() {
            let [re, im] = parts.map(Option::unwrap_or_default);
            return Ok((re, im));
        }
    }
}

/// A term without its sign: its size, whether it is imaginary, and the rest of the text.
fn term<'a>(text: &'a str, whole: &str) -> Result<(Rational, bool, &'a str), String> {
    let unit = |text: &'a str| {
        text.strip_prefix(['i', 'I', 'j'])
            .filter(|rest| !rest.starts_with(char::is_alphabetic))
    };
    let times = |text: &'a str| text.trim_start().trim_start_matches('*').trim_start();
    let number = |text: &'a str| Literal::scan(text).map(|(literal, rest)| (literal.value(), rest));
    let (value, rest) = if let Some(rest) = unit(text) {
        if times(rest).starts_with(|c: char| c.is_ascii_digit()) {
            number(times(rest))?
        } else {
            (Rational::from(1), rest)
        }
    } else {
        if text.is_empty() {
            return Err(not_a_number(whole));
        }
        let (value, rest) = number(text)?;
        let Some(rest) = unit(times(rest)) else {
            return Ok((value, false, rest));
        };
        (value, rest)
    };
    let Some(below) = rest.trim_start().strip_prefix('/') else {
        return Ok((value, true, rest));
    };
    let (divisor, rest) = number(below.trim_start())?;
    if divisor == 0 {
        return Err(format!("{} has a zero denominator", super::excerpt(whole)));
    }
    Ok((value / divisor, true, rest))
}

#[cfg(test)]
mod tests {
    use super::*;

    const GOOD: [(&str, &str, &str); 11] = [
        ("0.3", "3/10", "0"),
        ("0,3", "3/10", "0"),
        ("-5-2.1i", "-5", "-21/10"),
        ("−5 − 2.1*I", "-5", "-21/10"),
        ("1/3+i/2", "1/3", "1/2"),
        ("(1e-2+3j)", "1/100", "3"),
        ("-i", "0", "-1"),
        ("2/3 I + 1", "1", "2/3"),
        ("I*2", "0", "2"),
        ("1.5 E-2 + 2.5D1*I", "3/200", "25"),
        ("1.5`20*^2", "150", "0"),
    ];

    #[test]
    fn ways_of_writing() {
        for (text, re, im) in GOOD {
            assert_eq!(
                parse(text),
                Ok((re.parse().unwrap(), im.parse().unwrap())),
                "{text}"
            );
        }
    }

    #[test]
    fn refusals_name_the_cause() {
        let bad = [
            ("nan", "finite"),
            ("-inf", "finite"),
            ("1/0", "zero denominator"),
            ("i/0", "zero denominator"),
            ("1e9999999999", "limit"),
        ];
        for (text, cause) in bad
            .into_iter()
            .chain(["", "1+2", "1 2", "(1,2)", "1+", "pi"].map(|text| (text, "not a number")))
        {
            assert!(parse(text).unwrap_err().contains(cause), "{text}");
        }
    }

    #[test]
    fn mutated_numbers_are_read_or_refused() {
        let mutated = crate::input::mutations(&GOOD.map(|(text, ..)| text), 20_000);
        assert!(mutated.iter().filter(|text| parse(text).is_ok()).count() > 1000);
    }
}
