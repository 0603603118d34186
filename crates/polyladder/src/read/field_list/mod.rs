//! A list of fields: polynomials, a CSV file, or the rows of published lists.

mod spreadsheet;

use super::table::{self, Table};
use super::text::Text;
use super::{Lines, missing, title};
use crate::Error;
use crate::field::{self, Field};
use crate::observer::Observer;
use formula_mp::Decimal;
use formula_mp::convert::decimal_value;
use ladder_builder::MAX_TWIST;
use poly_z::limits::MAX_TEXT_LENGTH;
use poly_z::{Base, LimitError, Polynomial};

const MAX_LINES: usize = 1_000_000;

/// A line that stands for a field, whether or not it can be read.
///
/// With `serde` it can be sent to another process of the same version.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Entry {
    pub(crate) line: usize,
    pub(crate) text: String,
    /// From a CSV file's `root` column.
    root: Option<String>,
    /// From its `twist` column, or from the end of a line such as `x^2 - 2 twist 8`.
    twist: Option<String>,
    /// Why its row of a CSV file cannot be read.
    fault: Option<String>,
}

impl Text {
    /// The fields of a list: one on a line, or a CSV file with a `polynomial` column. The observer
    /// gets a note on each line that is skipped as a title.
    ///
    /// # Errors
    /// If there is no field, or the CSV is malformed. A bad polynomial is an entry like any other.
    pub fn fields(&self, observer: &dyn Observer) -> Result<Vec<Entry>, Error> {
        let parsed = parse(&self.content).map_err(Error::Input);
        let (titles, entries) = parsed.map_err(|error| self.refuse(error))?;
        for (line, text) in titles {
            self.note(&title::note(line, &text), observer);
        }
        Ok(entries)
    }
}

/// The titles and the entries. Every other line is layout, a header or a comment.
fn parse(content: &str) -> Result<(Lines, Vec<Entry>), String> {
    if content.lines().nth(MAX_LINES).is_some() {
        return Err(format!(
            "there are more lines than the limit of {MAX_LINES}"
        ));
    }
    let all = (1..).zip(content.lines());
    let (titles, entries) = match spreadsheet::find_header(content) {
        Some((header, delimiter)) => {
            let mut above = filled(all.clone().take(header - 1));
            let is_entry = |(_, text): &mut (usize, String)| is_entry_above_header(text);
            let mut entries = plain_entries(above.extract_if(.., is_entry).collect());
            entries.extend(match delimiter {
                Some(delimiter) => spreadsheet::entries(content, header, delimiter)?,
                // With one column, a comma belongs to a list of coefficients.
                None => column_entries(Some(""), filled(all.skip(header)))?,
            });
            (above, entries)
        }
        None => {
            let mut lines = filled(all);
            let titles = take_titles(&mut lines);
            let entries = column_entries(titles.last().map(|(_, title)| title.as_str()), lines)?;
            (titles, entries)
        }
    };
    if entries.is_empty() {
        Err("there is no polynomial".into())
    } else {
        Ok((titles, entries))
    }
}

/// The lines that are more than layout, without their comments.
fn filled<'a>(lines: impl Iterator<Item = (usize, &'a str)>) -> Lines {
    let content = |(number, line): (usize, &str)| {
        let text = match missing::check_error_cell(line) {
            Ok(()) => field::without_comment(line),
            Err(_) => line,
        };
        (!title::is_layout(text)).then(|| (number, text.to_owned()))
    };
    lines.filter_map(content).collect()
}

fn take_titles(lines: &mut Lines) -> Lines {
    let mut count = 0;
    while let Some((_, line)) = lines.get(count) {
        if table::is_header(line, lines.get(count + 1).map_or("", |(_, next)| next)) {
            count += 1;
            break;
        }
        if !is_title(bare(line)) {
            break;
        }
        count += 1;
    }
    lines.drain(..count).collect()
}

/// One entry a line, without any index.
fn column_entries(title: Option<&str>, lines: Lines) -> Result<Vec<Entry>, String> {
    // The columns of a published list, or coefficients, make up one field.
    let is_one_field = || {
        let has_index =
            title.is_some_and(|title| title.trim_start_matches('"').starts_with([',', ';']));
        !has_index && Entry::new(0, bare(&lines[0].1)).field().is_ok()
    };
    match table::read(title, &lines)? {
        Table::Column(values) => Ok(plain_entries(values)),
        Table::Row(number, _) | Table::Wide(number) if !is_one_field() => Err(format!(
            "line {number}: the table has several columns, and none has the header `polynomial`"
        )),
        _ => Ok(plain_entries(lines)),
    }
}

fn plain_entries(lines: Lines) -> Vec<Entry> {
    let entry = |(number, line): (usize, String)| Entry::new(number, bare(&line));
    lines.into_iter().map(entry).collect()
}

/// A line without the empty cells and the quotes that a spreadsheet puts around it.
fn bare(line: &str) -> &str {
    table::unquoted(line.trim_matches(|c: char| c.is_whitespace() || c == ',' || c == ';'))
}

fn split_twist(text: &str) -> (&str, Option<&str>) {
    match text.split_once("twist") {
        Some((field, twist)) => (
            field.trim_end_matches([' ', '\t', ',', ';', '-']),
            Some(twist.trim_start_matches([' ', '='])),
        ),
        None => (text, None),
    }
}

fn is_known(word: &str) -> bool {
    word == "twist" || field::parse(word).is_ok() || word.parse::<Polynomial>().is_ok()
}

fn is_title(text: &str) -> bool {
    let entry = || Entry::new(0, text);
    let is_entry = || match title::split_label(text) {
        // `Degree: 10` has a polynomial, but no field.
        Some(_) => entry().base().is_ok(),
        None => entry().field().is_ok(),
    };
    title::is_title(text, &Vec::from_iter(field::names()), is_known) && !is_entry()
}

/// Any other line above a header is a title, even if it has no word.
fn is_entry_above_header(text: &str) -> bool {
    text.len() > title::MAX_LENGTH
        || title::has_mathematics(text, is_known)
        || Entry::new(0, bare(text)).base().is_ok()
}

impl Entry {
    /// The entry for a line with this number: a polynomial, a name or a row of a published list,
    /// perhaps with a twist as in `x^2 - 2 twist 8`.
    pub fn new(line: usize, text: &str) -> Self {
        Self {
            line,
            text: text.to_owned(),
            root: None,
            twist: split_twist(text).1.map(str::to_owned),
            fault: None,
        }
    }

    fn field(&self) -> Result<Field, Error> {
        if self.text.len() > MAX_TEXT_LENGTH {
            return Err(LimitError::TextLength.into());
        }
        if let Some(fault) = &self.fault {
            return Err(Error::input(fault));
        }
        missing::check_error_cell(&self.text).map_err(Error::Input)?;
        missing::check_dash(&self.text).map_err(Error::Input)?;
        let text = field::without_comment(split_twist(&self.text).0);
        // A label is dropped, so it must not hide a polynomial.
        let labelled =
            title::split_label(text).filter(|(label, _)| !title::has_mathematics(label, is_known));
        Field::read(
            labelled.map_or(text, |(_, rest)| rest),
            self.root.as_deref(),
        )
    }

    /// The base, and what the user should know about how it was read.
    pub(crate) fn base(&self) -> Result<(Base, Vec<String>), Error> {
        Ok(self.field()?.base_with_remarks()?)
    }

    pub(crate) fn twist(&self) -> Result<Option<u32>, Error> {
        let twist = self.twist.as_deref().map(twist);
        twist.transpose().map_err(Error::Input)
    }
}

/// Also `8.0` and `8,0`, as a table writes an integer in a column that has gaps.
pub(crate) fn twist(text: &str) -> Result<u32, String> {
    let text = text.trim();
    if text == "1,000" {
        return Err("the twist `1,000` may be 1 or 1000; write it without the comma".into());
    }
    let decimal = text.replace(',', ".").parse::<Decimal>().ok();
    let twist = decimal
        .map(|decimal| decimal_value(&decimal))
        .filter(|value| value.is_integer())
        .and_then(|value| value.numer().to_u32())
        .filter(|twist| (1..=MAX_TWIST).contains(twist));
    twist.ok_or(format!(
        "the twist must be an integer from 1 to {MAX_TWIST}"
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    const SAME: [&str; 22] = [
        "x^8 - x^5 - x^4 - x^3 + 1  # 1.2806\n\n",
        "P4",
        "Small Salem numbers\n-----\n23.) 8 1.280638 1 0 0 -1 -1",
        "* 23.) 8 1.280638 1 0 0 -1 -1",
        "*23.)\t8\t1.280638\t1 0 0 −1 −1",
        "8 1.280638156268 1 1 0 0 1 -1",
        "name,polynomial\nfourth,x^8 - x^5 - x^4 - x^3 + 1\n,\n",
        "My fields;;\n\nRoot;Polynomial;note\n1,2806;\"[1,0,0,-1,-1,-1,0,0,1]\";\"a; b\"",
        "id\tpoly\n# none yet\n1\tp4",
        "polynomial\n1,0,0,-1,-1,-1,0,0,1",
        "1 0 0 -1 -1 -1 0 0 1",
        "fourth field: x^8 - x^5 - x^4 - x^3 + 1",
        "Degree: 8\nfourth: p4",
        ",value\n0,x^8 - x^5 - x^4 - x^3 + 1\n1,",
        ",0\n0,\"1,0,0,-1,-1,-1,0,0,1\"",
        "name,field\nfourth,p4",
        "\"\",\"x\"\n\"1\",\"p4\"",
        "\"x\"\n\"p4\"",
        "\"polynomial\",\"root\"\n\"1\",\"p4\",1.28",
        "\"polynomial\" \"root\"\n\"1\" \"x^8 - x^5 - x^4 - x^3 + 1\" NA",
        "sep=;\nid;poly\n1;p4",
        "Rank\tDegree\tRoot\tCoefficients\n23\t8\t1.280638\t1 0 0 -1 -1",
    ];

    fn entries(content: &str) -> Result<Vec<Entry>, String> {
        parse(content).map(|(_, entries)| entries)
    }

    #[test]
    fn ways_of_listing_one_field() {
        for text in SAME {
            let entries = entries(text).unwrap();
            let (base, remarks) = entries[0].base().unwrap();
            assert_eq!(
                (
                    entries.len(),
                    base.minimal_polynomial().to_string().as_str()
                ),
                (1, "x^8 - x^5 - x^4 - x^3 + 1"),
                "{text}"
            );
            assert_eq!(remarks.len(), usize::from(text.starts_with("8 ")), "{text}");
        }
    }

    #[test]
    fn a_first_line_is_a_title_only_if_it_is_prose() {
        for (line, is_entry) in [
            ("Table 1", false),
            ("Fields:", false),
            ("Multiples of lehmer", false),
            ("alpha**3 - alpha - 1", true),
            ("theta³ = theta - 1", true),
            ("alpha**3 - alpha -", true),
            ("lehmer, plastic", true),
            ("the plastic field x^3 - x - 1", true),
            ("also try x - 2:", true),
            ("with coefficients 1 0 -1 -1", true),
            ("root near 1.3247179", true),
            ("Salem numbers below 1.3", false),
            ("#DIV/0!", true),
            ("-", true),
            ("Pol([1, 0, -1, -1])", true),
            ("first_poly = x**3 - x - 1", true),
            ("first_poly = t**3 - t - 1", true),
            ("Root[#^3 - # - 1 &, 1]", true),
        ] {
            let entries = entries(&format!("{line}\ngolden")).unwrap();
            assert_eq!(entries.len(), 1 + usize::from(is_entry), "{line}");
        }
    }

    #[test]
    fn bad_lines_keep_their_number_and_get_a_reason() {
        let entries =
            entries("lehmr\n\n23.) 8 1.280638 1 0 0 -1\n23.) 8 1.3806 1 0 0 -1 -1\nno such thing")
                .unwrap();
        assert_eq!(
            Vec::from_iter(entries.iter().map(|entry| entry.line)),
            [1, 3, 4, 5]
        );
        for (entry, cause) in
            entries
                .iter()
                .zip(["names lehmer", "4 integers", "1.280638156267", ""])
        {
            assert!(entry.base().unwrap_err().to_string().contains(cause));
        }
    }

    #[test]
    fn csv_lines_are_numbered_as_in_the_file() {
        let lines: Vec<_> = entries("title\nid,polynomial\n1,p2\n\n\n2,\n")
            .unwrap()
            .iter()
            .map(|entry| entry.line)
            .collect();
        assert_eq!(lines, [3, 6]);
        assert!(
            entries("id,polynomial\n1,1,-1,-1")
                .unwrap_err()
                .contains("line 2 has more cells")
        );
    }

    #[test]
    fn every_row_of_a_table_is_an_entry() {
        for (text, expected) in [
            (
                "\"name, source\",polynomial,trace\n\"a, b\",p2,x-3",
                &["2 p2"][..],
            ),
            (
                "polynomial,note\np2,\"two\nlines\"\np3,5\" wide",
                &["2 p2", "4 p3"],
            ),
            (
                "id,polynomial\n# a,\"quote\n1,p2\n# plain\n2,p3",
                &["3 p2", "5 p3"],
            ),
            ("id,polynomial\n#1,p2\n#2,p3", &["2 p2", "3 p3"]),
            ("A title\nid;poly\n1;p2", &["3 p2"]),
            (
                "p3\nalso x^2 - 2\nid;poly\n1;p2",
                &["1 p3", "2 error", "4 p2"],
            ),
            (
                "polynomial,root\n#N/A,1.2\n-,\np2,#N/A\np3,NA",
                &["2 error", "3 error", "4 error", "5 p3"],
            ),
            ("polynomial,twist\np2 twist 4,8", &["2 error"]),
            ("0,p2\n1,#REF!\n2,p3", &["1 p2", "2 error", "3 p3"]),
            (
                "\"polynomial\"\n\"1\",\"p2\"\n\"2\",\"p3\"",
                &["2 p2", "3 p3"],
            ),
            (
                "polynomial\n1 x^2 - 2\n2 x^2 - 3",
                &["2 x^2 - 2", "3 x^2 - 3"],
            ),
            ("1. p2\n2. x - 2", &["1 p2", "2 x - 2"]),
            ("1,-2\n1,-3", &["1 1,-2", "2 1,-3"]),
        ] {
            let describe = |entry: &Entry| {
                format!(
                    "{} {}",
                    entry.line,
                    entry.base().map_or("error", |_| &entry.text)
                )
            };
            let read = Vec::from_iter(entries(text).expect(text).iter().map(describe));
            assert_eq!(read, expected, "{text}");
        }
    }

    #[test]
    fn a_table_that_could_lose_or_change_a_row_is_refused() {
        for (text, cause) in [
            (
                "polynomial,note\np2,\"open\np3,fine\np4,\"closed\"",
                "line 2: a quote",
            ),
            ("polynomial,note\n\np2,\"open\np3,fine", "line 3: a quote"),
            (
                "polynomial,note\np2,\"open\np3,\"too\np4,",
                "line 2: a quote",
            ),
            ("polynomial,polynomial\np2,p3", "two columns"),
            ("1 x^2 - 2\n2 x^2 - 3", "number of its row"),
            (",value\n1,1,0,-1,-1", "several columns"),
        ] {
            assert!(entries(text).expect_err(text).contains(cause), "{text}");
        }
    }

    #[test]
    fn mutated_lists_are_read_or_refused() {
        let lists = crate::read::mutations(&SAME, 3000)
            .into_iter()
            .filter_map(|text| entries(&text).ok());
        assert!(lists.flatten().filter(|entry| entry.base().is_ok()).count() > 300);
    }
}
