//! A list of numbers and formulas: one a line, or as PARI, Mathematica, Python or Fortran print them.

mod ambiguity;
mod cells;
mod mapping;
mod oeis;
mod rows;
mod top;

pub use ambiguity::could_be_thousands;
pub use cells::cells;

use super::table::{self, Table};
use super::{Lines, missing, plain_signs, title};
use crate::{Error, Item};
use ambiguity::{check_brackets, check_wrapping, with_decimal_points};
use formula_mp::Formula;
use pslq_engine::MAX_DIMENSION;
use rayon::prelude::*;
use std::collections::HashMap;
use top::{labelled, split_label};

/// A list within the limit has no more lines for each number. No file has more commas than a list
/// of the most digits.
const MAX_LINES: usize = 16;
const MAX_SEPARATORS: usize = 2 * poly_z::decimal::MAX_DIGITS;

/// Whether one number is wanted or several. It decides what `3,5` means.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Expect {
    /// Exactly one.
    One,
    /// As many as a search for relations takes.
    Several,
    /// At most so many.
    UpTo(usize),
}

impl Expect {
    fn most(self) -> usize {
        match self {
            Self::UpTo(most) => most,
            Self::One | Self::Several => MAX_DIMENSION,
        }
    }
}

/// What was read from a list.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct List {
    /// The numbers and formulas. There is at least one.
    pub items: Vec<Item>,
    /// A sentence on each line that was skipped as a title.
    pub notes: Vec<String>,
}

/// The numbers and formulas of a list: one a line, or as PARI/GP, Mathematica, Python or Fortran print them.
///
/// # Errors
/// If there is none, or one is unreadable or ambiguous.
pub fn numbers(text: &str) -> Result<List, Error> {
    List::read(text, Expect::Several, true)
}

impl List {
    /// As [`numbers`]. Unless it `is_file`, the text is one argument of a command, which has no titles
    /// or line numbers.
    ///
    /// # Errors
    /// Also if there are more numbers than are expected.
    pub fn read(text: &str, expect: Expect, is_file: bool) -> Result<Self, Error> {
        let refuse = |cause: &str| {
            let bare = cause.strip_prefix("line 1: ").filter(|_| !is_file);
            Error::Input(bare.unwrap_or(cause).to_owned())
        };
        let (items, titles) = parse(text, expect, is_file).map_err(|cause| refuse(&cause))?;
        let notes = titles
            .iter()
            .map(|(line, text)| title::note(*line, text))
            .collect();
        match (expect, items.len()) {
            (_, 0) => Err(refuse("there is no number")),
            (Expect::One, count @ 2..) => Err(refuse(&format!(
                "there are {count} numbers, and one is expected"
            ))),
            _ => Ok(Self { items, notes }),
        }
    }
}

fn too_many(expect: Expect) -> String {
    format!("there are more numbers than the limit of {}", expect.most())
}

/// The items, and the titles above them.
fn parse(text: &str, expect: Expect, is_file: bool) -> Result<(Vec<Item>, Lines), String> {
    let too_many = || too_many(expect);
    if text
        .bytes()
        .filter(|byte| matches!(byte, b',' | b';' | b'\t'))
        .nth(MAX_SEPARATORS)
        .is_some()
    {
        return Err(too_many());
    }
    // A number far past the limit is refused before the slower passes.
    const STRETCH: usize = 2 * poly_z::decimal::MAX_DIGITS;
    let mut stretches = text.as_bytes().chunks_exact(STRETCH);
    if let Some(position) = stretches.position(|stretch| stretch.iter().all(u8::is_ascii_digit)) {
        let line = text[..position * STRETCH].matches('\n').count() + 1;
        return Err(format!(
            "line {line}: a number has more digits than the limit of {}",
            STRETCH / 2
        ));
    }
    for (number, line) in (1..).zip(text.lines()) {
        missing::check_error_cell(line).map_err(|cause| format!("line {number}: {cause}"))?;
    }
    let text = formula_mp::without_comments(text).map_err(|error| error.to_string())?;
    if let Some(item) = oeis::constant(&plain_signs(&text), expect)? {
        return Ok((vec![item], Vec::new()));
    }
    let is_blank = |c: char| c.is_whitespace() || c == ',' || c == ';';
    let filled = (1..)
        .zip(text.lines())
        .filter(|(_, line)| !line.chars().all(is_blank));
    let most_lines = MAX_LINES * expect.most();
    let written: Lines = filled
        .take(most_lines + 1)
        .map(|(number, line)| (number, line.to_owned()))
        .collect();
    if written.len() > most_lines {
        return Err(too_many());
    }
    let plain = parse_lines(written.clone(), expect, is_file);
    // A mapping may add labels to a list that can be read without, but it changes no number.
    let is_same = |items: &[Item], others: &[Item]| {
        (items.iter().map(Item::formula)).eq(others.iter().map(Item::formula))
    };
    match (plain, parse_mapping(written, expect, is_file)) {
        (Err(_), Some(mapped)) => mapped,
        (Ok(plain), Some(Ok(mapped))) if is_same(&plain.0, &mapped.0) => Ok(mapped),
        (plain, _) => plain,
    }
}

/// As [`parse`], if the lines are a [`mapping`]. Its first line is no title, however much it looks like one.
fn parse_mapping(
    mut lines: Lines,
    expect: Expect,
    is_file: bool,
) -> Option<Result<(Vec<Item>, Lines), String>> {
    if let Some(Ok(items)) = mapping::read(&lines, expect.most()) {
        return Some(Ok((items, Lines::new())));
    }
    let titles = is_file.then(|| top::take_titles(&mut lines)).transpose();
    let items = mapping::read(&lines, expect.most())?;
    Some(items.and_then(|items| Ok((items, titles?.unwrap_or_default()))))
}

/// The text in which each line has its number.
fn joined(lines: &Lines) -> String {
    let (mut text, mut last) = (String::new(), 1);
    for (number, line) in lines {
        text += &"\n".repeat(number - last);
        text += line;
        last = *number;
    }
    text
}

/// Leaves only the values of any table in `lines`, and gives its names.
fn take_table(titles: &mut Lines, lines: &mut Lines) -> Result<Lines, String> {
    if let Some(names) = rows::take_names(titles, lines)? {
        return Ok(names);
    }
    match table::read(titles.last().map(|(_, title)| title.as_str()), lines)? {
        Table::None => {}
        Table::Column(values) => *lines = values,
        Table::Row(number, cells) => *lines = vec![(number, cells.join("; "))],
        Table::Wide(number) => {
            return Err(format!(
                "line {number}: the table has several columns; keep only the one with the numbers, \
                 and any with their names"
            ));
        }
    }
    Ok(Lines::new())
}

/// As [`parse`], for a list with at most one label on a line.
fn parse_lines(
    mut written: Lines,
    expect: Expect,
    is_file: bool,
) -> Result<(Vec<Item>, Lines), String> {
    let (mut titles, mut labels) = (Lines::new(), HashMap::new());
    if is_file {
        titles = top::take_titles(&mut written)?;
        labels.extend(take_table(&mut titles, &mut written)?);
    }
    let (mut lines, mut waiting) = (Lines::new(), None);
    for (number, line) in written {
        let whole = cells::with_definitions_last(plain_signs(&cells::parted_at_tabs(line)));
        let (label, line) = split_label(table::unquoted(&whole));
        let label = label.map(String::from).or(waiting.take());
        if line.is_empty() {
            // After `t =`, the value is on the next line.
            waiting = label.filter(|_| !whole.trim_end().ends_with(':'));
        } else {
            labels.extend(label.map(|label| (number, label)));
            lines.push((number, line.to_owned()));
        }
    }
    check_brackets(&lines)?;
    check_wrapping(&lines)?;
    // `t = 0,0377` is no list of two integers.
    let is_one =
        matches!(&lines[..], [(_, line)] if !labels.is_empty() && title::has_long_decimal(line));
    let text = joined(&with_decimal_points(
        &lines,
        if is_one { Expect::One } else { expect },
    )?);
    let mut found: Vec<(usize, Formula)> = Vec::new();
    let layout = cells::Layout {
        is_alone: lines.len() == 1,
        most: expect.most(),
    };
    cells::read((&text, 1), layout, 0, &mut |line, formula| {
        found.push((line, formula));
        (found.len() <= expect.most())
            .then_some(())
            .ok_or_else(|| too_many(expect))
    })?;
    let mut entries = Vec::new();
    for on_line in found.chunk_by(|a, b| a.0 == b.0) {
        let label = labels.get(&on_line[0].0).filter(|_| on_line.len() == 1);
        entries.extend(
            on_line
                .iter()
                .map(|(_, formula)| (formula, label.map(String::as_str))),
        );
    }
    let item = |(formula, label): (&Formula, _)| labelled(formula.clone().into(), label);
    Ok((entries.into_par_iter().map(item).collect(), titles))
}

#[cfg(test)]
mod tests {
    use super::*;

    const SAME: [&str; 15] = [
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
        "value\n[[1]\n [-1.250*10^-2, 3/7]]",
        "array([1, np.float64(-0.01250), Rational(3, 7)])",
    ];

    fn formulas(text: &str, expect: Expect) -> Result<Vec<String>, String> {
        let (items, _) = parse(text, expect, true)?;
        Ok(items
            .iter()
            .map(|item| item.formula().to_string())
            .collect())
    }

    fn several(text: &str) -> Result<Vec<String>, String> {
        formulas(text, Expect::Several)
    }

    #[test]
    fn ways_of_writing_one_list() {
        for text in SAME {
            assert_eq!(several(text).unwrap(), ["1", "-0.01250", "3/7"], "{text}");
        }
    }

    #[test]
    fn an_index_is_not_data() {
        for text in [
            ",value\n0,1\n1,-0.01250\n2,3/7",
            ",0\n0,1\n1,-0.01250\n2,\n3,3/7",
            ",zeta(n)\n0,1\n1,-0.01250\n2,3/7",
            "My numbers,\n,\n,value\n7,1\n2,-0.01250\n40,3/7",
            ",Unnamed: 0,x\n0,0,1\n1,1,-0.01250\n2,2,3/7",
            ";value\n0;1\n1;-0,01250\n2;3/7",
            ",value\n0,1\n1,\"-0,01250\"\n2,3/7",
            "\tvalue\na\t1\nb\t-0.01250\nc\t3/7",
            ",a,b,c\n0,1,-0.01250,3/7",
            "name,value\none,1\nsmall,-0.01250\nratio,3/7",
            "n,value\n1,1\n2,-0.01250\n3,3/7",
            "value,id,Remarks\n1,7,checked\n-0.01250,8,\n3/7,9,\"1, 2\"",
            "sep=,\nA title\n\"\"\nvalue\n1\n-0.01250\n3/7",
            "0,1\n1,-0.01250\n2,3/7",
            "\"\",\"x\"\n\"1\",1\n\"2\",-0.01250\n\"3\",\"3/7\"",
            "\"x\"\n\"1\",1\n\"2\",-0.01250\n\"3\",3/7",
            "\"V1\"\n\"1\" 1\n\"5\" -0.01250\n\"6\" \"3/7\"",
            "\"x\"\n1\n-0.01250\n\"3/7\"",
            "[1] 1\n[2] -0.01250 \n[3] 3/7",
            "1. 1\n2. -0.01250\n3. 3/7",
            "Numbers\n-----\n1) 1\n2) -0.01250\n3) 3/7",
        ] {
            assert_eq!(
                several(text).expect(text),
                ["1", "-0.01250", "3/7"],
                "{text}"
            );
        }
        for (text, expected) in [
            (",value\n0,58\n1,41", ["58", "41"]),
            ("value\n0,58\n1,41", ["0.58", "1.41"]),
            ("  value\n0  0.58\n1  9.86", ["0.58", "9.86"]),
            ("[1] 0.58 9.86", ["0.58", "9.86"]),
            (
                ",x\n1,Li(2,1/2)\n2,\"Li(2,1/3)\"",
                ["Li(2, 1/2)", "Li(2, 1/3)"],
            ),
            ("1.5\tpi", ["1.5", "pi"]),
            ("1.5\t+ pi\n\te", ["1.5 + pi", "e"]),
            ("1 + pi\n2 + pi", ["1 + pi", "2 + pi"]),
        ] {
            assert_eq!(several(text).expect(text), expected, "{text}");
        }
    }

    #[test]
    fn a_first_line_with_mathematics_is_read_or_refused() {
        for (line, expected) in [
            ("result: 1.2020569", Some(&["1.2020569", "pi"][..])),
            ("Apery's constant:1.2020569", Some(&["1.2020569", "pi"])),
            ("the first one: zeta(3)", Some(&["zeta(3)", "pi"])),
            ("Out[3]: 1.5", Some(&["1.5", "pi"])),
            ("Table 3.1", Some(&["pi"])),
            ("Date: 2024-05-01", Some(&["pi"])),
            ("Exported on 01/05/2024 at 12:30", Some(&["pi"])),
            ("Some L-values, 1998-2024", Some(&["pi"])),
            ("Precision: 1,000 digits", Some(&["pi"])),
            ("the result is 1.2020569", None),
            ("the result is 1,2020569", None),
            ("result 1.2020569, next: 1.5", None),
            ("result: 1.2020569 roughly", None),
            ("compare with zeta(3):", None),
            ("first try pi/4", None),
            ("Digits: 50", None),
            ("Results for n = 5", None),
            ("None", None),
        ] {
            match (several(&format!("{line}\npi")), expected) {
                (Ok(read), Some(expected)) => assert_eq!(read, expected, "{line}"),
                (Err(cause), None) => assert!(cause.starts_with("line 1"), "{cause}"),
                (result, _) => panic!("{line}: {result:?}"),
            }
        }
    }

    #[test]
    fn a_cell_without_a_value_is_refused_with_its_line() {
        for cell in [
            "#DIV/0!",
            "#N/A",
            "\"#VALUE!\"",
            "#NAME?",
            "#¡DIV/0!",
            "1.#INF00",
            "-",
            " – ",
            "--",
            "NA",
        ] {
            for text in [
                format!("value\n{cell}\n2.5"),
                format!("1.5\n{cell}\n2.5"),
                format!("1.5\n{cell}"),
                format!("1.5\n2.5, {cell}\n3.5"),
                format!(",value\n0,{cell}\n1,2.5"),
            ] {
                assert!(
                    several(&text).expect_err(&text).starts_with("line 2"),
                    "{text}"
                );
            }
        }
        assert_eq!(several("#Note!\n1.5 #A001620\n# N/A").unwrap(), ["1.5"]);
    }

    #[test]
    fn formulas_keep_their_own_brackets_and_commas() {
        for (text, expected) in [
            ("pi\n1", &["pi", "1"][..]),
            ("Catalan\nsqrt(2)", &["catalan", "sqrt(2)"]),
            (
                "{Pi^2/6,\n PolyLog[2, 1/2]\n + 1}",
                &["pi^2/6", "Li(2, 1/2) + 1"],
            ),
            ("(1+2j), (1 + i)*(2 - i)", &["1 + 2*i", "(1 + i)*(2 - i)"]),
            (
                "[1.41 +/- 0.01]\n[[2 +/- 1e-9], 3]",
                &["1.41 +/- 0.01", "2 +/- 1.e-9", "3"],
            ),
            ("0,58\nLi(2,1/2)", &["0.58", "Li(2, 1/2)"]),
            (
                "mpc(real='1.5', imag='2.5')\n2 (3)",
                &["1.5 + 2.5*i", "2*3"],
            ),
            (
                "\\frac{\\pi}{2}\\,\\log 2 \\\\\n\\zeta(3)",
                &["(pi/2)*log(2)", "zeta(3)"],
            ),
        ] {
            assert_eq!(several(text).unwrap(), expected, "{text}");
        }
    }

    #[test]
    fn definitions_stay_with_their_formula() {
        let sum = "log(a) + log(b) where a = 2, b = 3"
            .parse::<Formula>()
            .unwrap();
        for text in [
            "log(a)+log(b) where a=2, b=3",
            "log(a)+log(b) where a=2,b=3",
            "log(a) + log(b), where a = 2, b = 3",
            "log(a)+log(b) with a=2, b=3",
            "t = log(a)+log(b) where a=2, b=3",
            "a = 2; b = 3; log(a) + log(b)",
        ] {
            for (text, expect, count) in [
                (text.into(), Expect::One, 1),
                (format!("{text}\n{text}"), Expect::Several, 2),
                (format!("1.5\n{text}"), Expect::Several, 2),
            ] {
                for is_file in [false, true] {
                    let (items, _) = parse(&text, expect, is_file).expect(&text);
                    assert!(
                        items.len() == count && *items[count - 1].formula() == sum,
                        "{text}"
                    );
                }
            }
        }
        assert_eq!(several("a*b where a=2, b=3, pi").unwrap(), ["a*b", "pi"]);
    }

    #[test]
    fn the_oeis_gives_one_number() {
        let b_file = String::from_iter(
            (0..)
                .zip("57721566".chars())
                .map(|(n, d)| format!("{n} {d}\n")),
        );
        assert_eq!(
            several(&format!("# A001620\n{b_file}")).unwrap(),
            ["0.57721566..."]
        );
        let list = "1, 4, 1, 4, 2,\n1, 3, 5, 6";
        assert!(formulas(list, Expect::One).unwrap_err().contains("OFFSET"));
        for text in [
            format!("{list}\nOFFSET 2,2"),
            format!("{list}\nOFFSET\n2,2\n"),
            format!("OFFSET\n\n\t2,2\n{list}"),
            format!("{list} (list; constant; graph)\nOFFSET\t2,2"),
        ] {
            assert_eq!(formulas(&text, Expect::One).unwrap(), ["14.1421356..."]);
            assert_eq!(several(&text).unwrap(), ["14.1421356..."]);
        }
        assert!(several("OFFSET\n1,2\n1.5").unwrap_err().contains("line 1"));
        assert_eq!(several(list).unwrap().len(), 9);
    }

    #[test]
    fn a_lone_comma_depends_on_the_command() {
        assert_eq!(several("3,5").unwrap(), ["3", "5"]);
        assert_eq!(formulas("3,5", Expect::One).unwrap(), ["3.5"]);
    }

    #[test]
    fn a_label_names_a_number_that_is_alone_on_its_line() {
        let (items, _) = parse("t = 1.5\nv = 2.5, 3.5\npi = 3.14", Expect::Several, true).unwrap();
        let terms = items
            .iter()
            .enumerate()
            .map(|(i, item)| item.term(i).to_string());
        assert_eq!(terms.collect::<Vec<_>>(), ["t", "x2", "x3", "x4"]);
    }

    const LABELLED: [&str; 22] = [
        "name,value\nz,0.0377\n\"Z(5,3)\",-1.250e-5",
        "z,0.0377\nZ(5,3),-1.250e-5",
        "My sums,\nsum,result\nz,0.0377\n\"Z(5,3)\",-1.250e-5",
        ",0\nz,0.0377\n\"Z(5,3)\",-1.250e-5",
        ",name,value,note\n0,z,0.0377,checked\n1,\"Z(5,3)\",-1.250e-5,",
        "k,v\n\"z\",\"0.0377\"\n\"Z(5,3)\",\"-1.250e-5\"",
        "Value\tLabel\n0.0377\tz\n-1.250e-5\tZ(5,3)",
        "z;0,0377\nZ(5,3);-1,250E-05",
        "z       0.0377\nZ(5,3) -1.250 E-5",
        "z = 0.0377;\nZ(5,3) = -1.250 E-5;",
        "z = 0.0377; Z(5,3) = -1.250E-5;",
        "z = 0.0377, Z(5,3) = -1.250E-5",
        "z := .0377:\nZ(5,3) := -.1250e-4:",
        "z: 0.0377\nZ(5,3): -1.250e-5",
        "z =\n  0.0377\nZ(5,3) -> -1.250*^-5",
        "{z -> 0.03\\\n77, Z(5,3) -> \n -1.250*^-5}",
        "Two sums\nrules = {{z -> 0.0377,\n Z(5,3) -> -1.250*^-5}};",
        "<|\"z\" -> 0.0377, \"Z(5,3)\" -> -1.250*^-5|>",
        "{\n  \"z\": \"0.0377\",\n  \"Z(5,3)\": -1.250e-5\n}",
        "{'z': mpf('0.0377'), 'Z(5,3)': mpf('-1.250e-5')}",
        "{z==0.0377,Z(5,3)==-1.250E-5}",
        "[z = .0377, Z(5,3) = -.1250e-4]",
    ];

    #[test]
    fn ways_of_labelling_one_list() {
        let read = |text: &str| parse(text, Expect::Several, true).expect(text).0;
        let expected = read("z = 0.0377\nZ(5,3) = -1.250e-5");
        assert_eq!(expected[1].label(), Some("Z(5,3)"));
        for text in LABELLED {
            assert_eq!(read(text), expected, "{text}");
        }
        assert_eq!(read("one,1\nz,0.0377")[0].label(), Some("one"));
        assert_eq!(read("y = 1.5, z = 0.0377")[1], expected[0]);
        assert_eq!(expected[1].term(1).to_string(), "Z(5,3)");
        assert_eq!(read("z;0,0377"), expected[..1]);
        assert_eq!(several("log 2.71828").unwrap(), ["log(2.71828)"]);
        assert_eq!(several("pi,0.0377\ne,0.5772").unwrap().len(), 4);
        for (text, cause) in [
            ("name,value\na,0.0377\nb,", "line 3: `b` has no value"),
            (
                "{\"a\": 0.0377,\n\"b\": [1, 2]}",
                "line 2: `b` is not one number",
            ),
            ("{a -> 0.0377,\n b -> 0.57", "never closed"),
            ("zeat(3), 0.0377\nlog(2), pi", "nearest known one"),
            ("a = 1,234; b = 5,678", "line 1"),
            (
                "real,imaginary\n1.5e-3,0.5772\n2.5e-3,0.1234",
                "several columns",
            ),
            ("a,0,5772\nb,1,4142", "line 1"),
        ] {
            let message = several(text).expect_err(text);
            assert!(message.contains(cause), "{text}: {message}");
        }
    }

    #[test]
    fn ambiguous_or_broken_lists_are_refused_with_their_place() {
        for (text, cause) in [
            ("1,234\n5,678", "line 1: the comma"),
            ("2.5\n1,4142", "line 2: the comma"),
            ("2.5\n1,234.5", "line 2: the comma"),
            ("3.14159 26535 89793", "one number or several"),
            ("1 3.14\n2 2.71", "line 1"),
            ("1.\\\n5\n1.2.3", "line 3: in `1.2.3`"),
            ("[1.5, 2.5", "never closed"),
            ("1.5 /* 2", "never closed"),
            ("0.58,0\n9.86,1", "number of its row"),
            ("3,0.58\n7,9.86", "number of its row"),
            (
                ",re,im\n0,1.5,2.5\n1,3.5,4.5",
                "line 2: the table has several",
            ),
            (
                "value,error\n1.5,0.1\n2.5,0.1",
                "line 2: the table has several",
            ),
            ("3.1415\n0926", "line 2 looks like more digits"),
            ("Catlan\n1", "nearest known one is `catalan`"),
            ("zeat(3)\n1", "nearest known one is `zeta`"),
            ("1.4142(3)\n1", "two readings"),
            ("NaN\n1", "not a finite number"),
            ("1\n1/0", "zero denominator"),
            ("1\n1e99999999", "limit of 1000000"),
            (
                &"1\n".repeat(MAX_DIMENSION + 1),
                "more numbers than the limit",
            ),
        ] {
            let result = several(text);
            assert!(
                result
                    .as_ref()
                    .is_err_and(|message| message.contains(cause)),
                "{text}: {result:?}"
            );
        }
    }

    #[test]
    fn mutated_lists_are_read_or_refused() {
        let mutated = crate::read::mutations::mutations(&[&SAME[..], &LABELLED].concat(), 2000);
        assert!(mutated.iter().filter(|text| several(text).is_ok()).count() > 100);
    }
}
