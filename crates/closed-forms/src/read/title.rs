//! Telling the title of a list from its first entry.

use super::{missing, plain_signs};

/// A title is no longer than this.
pub const MAX_LENGTH: usize = 1000;

/// Whether a line that cannot be read as an entry is prose, and not an entry with a mistake in it.
/// It never is if it has a long decimal, a formula or a polynomial.
///
/// `names` are the words that can be an entry all alone, and `is_known` tells any word that can be
/// part of one.
pub fn is_title(line: &str, names: &[&str], is_known: impl Fn(&str) -> bool) -> bool {
    if line.len() > MAX_LENGTH {
        return false;
    }
    let line = plain_signs(line);
    let line = line.trim_matches(['"', ',', ';', ' ']);
    if missing::is_word(line) || has_mathematics(line, &is_known) {
        return false;
    }
    if line.chars().all(char::is_alphabetic) {
        let is_near = |name: &&str| strsim::damerau_levenshtein(&line.to_lowercase(), name) <= 1;
        return line.chars().count() > 2 && !names.iter().any(is_near);
    }
    let is_prose = |word: &str| {
        let word = word.trim_end_matches([',', '.', ':', ';', ')', '"']);
        let is_word = word.chars().all(|c| c.is_alphabetic() || c == '_');
        is_word && word.chars().count() > 2 && !is_known(word)
    };
    let words: Vec<&str> = line
        .split([' ', ',', ';'])
        .filter(|word| !word.is_empty())
        .collect();
    let is_word = |word: &str| word.starts_with(char::is_alphabetic);
    let has_operator = line.contains(['^', '*', '+', '\\', '=']) || line.contains(" - ");
    let is_phrase = |pair: &[&str]| is_prose(pair[0]) && is_word(pair[1]);
    line.ends_with(':')
        || words.windows(2).any(is_phrase)
        || words.iter().any(|word| is_prose(word))
            && !has_operator
            && line.starts_with(char::is_alphabetic)
}

/// Whether a line is only layout: a rule such as `-----`, a fence of Markdown, Excel's `sep=;`, or empty
/// cells. A shorter rule may stand for a missing value.
pub fn is_layout(line: &str) -> bool {
    let line = line.trim_matches(|c: char| c.is_whitespace() || ",;\"".contains(c));
    let is_rule =
        line.chars().all(|c| " \t-=_".contains(c)) && (line.len() > 3 || line.contains(['=', '_']));
    let is_fence = line
        .strip_prefix("```")
        .is_some_and(|language| language.chars().all(char::is_alphabetic));
    line.is_empty() || is_rule || is_fence || line == "sep="
}

/// The label of a line such as `result: 1.5`, and the rest.
pub fn split_label(line: &str) -> Option<(&str, &str)> {
    let (label, rest) = line.trim().split_once(':')?;
    let is_label = label.starts_with(char::is_alphabetic)
        && !label.contains(['\\', '='])
        && label.matches(['(', '[']).count() == label.matches([')', ']']).count()
        && !has_long_decimal(label);
    let is_apart = rest.starts_with(char::is_whitespace) || has_long_decimal(rest);
    (is_label && is_apart && !rest.starts_with('=')).then(|| (label.trim(), rest.trim()))
}

/// Whether a word is a date, such as `2024-05-01`, `1/5/24` or `01.05.2024`.
pub(super) fn is_date(word: &str) -> bool {
    let is_part = |part: &str| matches!(part.len(), 1 | 2 | 4) && part.parse::<u16>().is_ok();
    ['-', '/', '.'].into_iter().any(|mark| {
        let parts = word.split(mark);
        parts.clone().count() == 3 && parts.into_iter().all(is_part)
    })
}

/// Whether a text has more places than the number of a table, a version or a group of thousands, or
/// more digits than a time stamp.
pub(super) fn has_long_decimal(text: &str) -> bool {
    let has_places = |run: &str, mark: char, places: usize| {
        let mut after_marks = run.split(mark).skip(1);
        after_marks.any(|rest| rest.bytes().take_while(u8::is_ascii_digit).count() >= places)
    };
    text.split(|c: char| !c.is_ascii_digit() && c != '.' && c != ',')
        .map(|run| run.trim_end_matches(['.', ',']))
        .filter(|run| !is_date(run))
        .any(|run| {
            has_places(run, '.', 3)
                || has_places(run.trim_start_matches(','), ',', 4)
                || run.split(['.', ',']).any(|digits| digits.len() >= 15)
        })
}

/// Whether a line has a long decimal, a formula or a polynomial among its words.
pub fn has_mathematics(line: &str, is_known: impl Fn(&str) -> bool) -> bool {
    let is_gap = |c: char| !c.is_alphanumeric();
    let is_number = |word: &str| !word.is_empty() && word.bytes().all(|c| c.is_ascii_digit());
    let is_name = |word: &str| word.starts_with(char::is_alphabetic) && is_known(word);
    let is_operand = |word: &str| {
        let letters = word.trim_start_matches(|c: char| c.is_ascii_digit());
        !word.is_empty() && (letters.chars().count() <= 1 || is_name(letters))
    };
    let is_sign_of_formula = |(at, sign): (usize, char)| {
        let (before, after) = (&line[..at], &line[at + sign.len_utf8()..]);
        let left = before
            .trim_end_matches([' ', ')', '*'])
            .rsplit(is_gap)
            .next()
            .unwrap_or("");
        let right = after
            .trim_start_matches([' ', '(', '*'])
            .split(is_gap)
            .next()
            .unwrap_or("");
        match sign {
            '^' | '√' | '²' | '³' | '⁴'..='⁹' => true,
            '(' | '[' => before.ends_with(char::is_alphanumeric) && is_name(left),
            '\\' => is_name(right) || right == "frac",
            // Ranges, dates and times have these between their numbers.
            '-' | '+' if is_number(left) && is_number(right) => false,
            '/' if is_number(left) && is_number(right) => line.matches('/').count() != 2,
            '-' | '+' | '*' | '/' | '·' | '×' => is_operand(left) && is_operand(right),
            _ => false,
        }
    };
    let words = line.split([' ', ',', ';', '[', ']', '{', '}']);
    let integers = Vec::from_iter(words.filter(|word| !word.is_empty()).map(str::parse::<i64>));
    let has_coefficients = integers.windows(3).any(|three| {
        three.iter().all(Result::is_ok) && three.iter().flatten().any(|&integer| integer < 0)
    });
    has_long_decimal(line) || has_coefficients || line.char_indices().any(is_sign_of_formula)
}

/// A line is never skipped in silence.
pub fn note(line: usize, title: &str) -> String {
    format!(
        "line {line}, {}, is taken as a title",
        super::excerpt(title)
    )
}
