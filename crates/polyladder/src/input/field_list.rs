//! A list of fields: polynomials, a CSV file, or the rows of published lists.

use super::polynomial;
use super::text::Text;
use crate::failure::Failure;
use poly_z::malachite::Integer;
use poly_z::{Base, Polynomial};

const MAX_LINES: usize = 1_000_000;

/// A line that stands for a field, whether or not it can be read.
#[derive(Debug, PartialEq)]
pub struct Entry {
    pub line: usize,
    pub text: String,
    /// From a CSV file's `root` column.
    root: Option<String>,
}

pub fn read(text: &Text) -> Result<Vec<Entry>, Failure> {
    let (titles, entries) = parse(&text.content).map_err(|cause| text.refuse(cause))?;
    titles
        .iter()
        .for_each(|title| text.note_title(title.line, &title.text));
    Ok(entries)
}

/// The titles above a plain list, and the entries.
fn parse(content: &str) -> Result<(Vec<Entry>, Vec<Entry>), String> {
    if content.lines().nth(MAX_LINES).is_some() {
        return Err(format!(
            "there are more lines than the limit of {MAX_LINES}"
        ));
    }
    let (titles, entries) = match csv_entries(content) {
        Some(entries) => (Vec::new(), entries?),
        None => {
            let mut titles = plain_entries(content);
            let entries = titles.split_off(
                titles
                    .iter()
                    .take_while(|entry| is_title(&entry.text))
                    .count(),
            );
            (titles, entries)
        }
    };
    if entries.is_empty() {
        Err("there is no polynomial".into())
    } else {
        Ok((titles, entries))
    }
}

fn plain_entries(content: &str) -> Vec<Entry> {
    let entry = |(line, text): (usize, &str)| {
        let text = text
            .split('#')
            .next()
            .unwrap_or("")
            .trim()
            .trim_end_matches([',', ';'])
            .trim_matches('"')
            .trim();
        // Blank lines and rules say nothing.
        text.contains(|c: char| !" -=_".contains(c)).then(|| Entry {
            line,
            text: text.to_owned(),
            root: None,
        })
    };
    (1..).zip(content.lines()).filter_map(entry).collect()
}

/// Two words or more, and no sign of a formula.
fn is_title(text: &str) -> bool {
    let words = text
        .split(|c: char| !c.is_alphabetic())
        .filter(|word| word.chars().count() > 2)
        .count();
    words >= 2 && !text.contains(['^', '\\', '+']) || words == 1 && text.ends_with(':')
}

/// `None` unless one of the first lines is a header with a polynomial column.
fn csv_entries(content: &str) -> Option<Result<Vec<Entry>, String>> {
    let is_polynomial = |name: &str| {
        [
            "poly",
            "polynomial",
            "polynomials",
            "minpoly",
            "minimal polynomial",
            "minimal_polynomial",
        ]
        .contains(&name)
    };
    let mut offset = 0;
    for (above, line) in content.split_inclusive('\n').enumerate().take(50) {
        offset += line.len();
        for delimiter in [',', ';', '\t']
            .into_iter()
            .filter(|_| !line.starts_with('#'))
        {
            let names: Vec<String> = line
                .split(delimiter)
                .map(|name| name.trim().trim_matches('"').trim().to_lowercase())
                .collect();
            let Some(column) = names.iter().position(|name| is_polynomial(name)) else {
                continue;
            };
            let rows = &content[offset..];
            if names.len() == 1 {
                // With one column, a comma belongs to a list of coefficients.
                return Some(Ok(plain_entries(rows)
                    .into_iter()
                    .map(|entry| Entry {
                        line: entry.line + above + 1,
                        ..entry
                    })
                    .collect()));
            }
            return Some(csv_rows(rows, above + 1, delimiter as u8, &names, column));
        }
        // A field above the header would be lost.
        if plain_entries(line)
            .first()
            .is_some_and(|entry| entry.base().is_ok())
        {
            break;
        }
    }
    None
}

fn csv_rows(
    rows: &str,
    lines_above: usize,
    delimiter: u8,
    names: &[String],
    column: usize,
) -> Result<Vec<Entry>, String> {
    let root_column = names.iter().position(|name| name == "root");
    let mut entries = Vec::new();
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(rows.as_bytes());
    for record in reader.records() {
        let record = record.map_err(|error| error.to_string())?;
        // The reader's position is that of the blank lines before a record.
        let (line, byte) = record.position().map_or((0, 0), |position| {
            (position.line() as usize, position.byte() as usize)
        });
        let line = lines_above + line + rows.bytes().skip(byte).take_while(|&c| c == b'\n').count();
        let cell = |column: usize| {
            record
                .get(column)
                .map(str::trim)
                .filter(|cell| !cell.is_empty())
        };
        if record.iter().all(|cell| cell.trim().is_empty())
            || cell(0).is_some_and(|first| first.starts_with('#'))
        {
            continue;
        }
        if (names.len()..record.len()).any(|extra| cell(extra).is_some()) {
            return Err(format!(
                "line {line} has more cells than the header; put quotes around a cell that contains the separator"
            ));
        }
        let text = cell(column).unwrap_or("").trim_matches('"');
        if text.contains('\n') {
            return Err(format!(
                "line {line}: a quoted polynomial runs over several lines; is a quote missing?"
            ));
        }
        entries.push(Entry {
            line,
            text: text.to_owned(),
            root: root_column
                .and_then(cell)
                .map(|root| root.replace(',', ".")),
        });
    }
    Ok(entries)
}

impl Entry {
    /// The base, and what the user should know about how it was read.
    pub fn base(&self) -> Result<(Base, Vec<String>), Failure> {
        let (base, mut remarks) = match PublishedRow::parse(&self.text) {
            Some(row) => row.base()?,
            None => (
                polynomial::base(&polynomial::parse(&self.text)?, self.root.as_deref())?,
                Vec::new(),
            ),
        };
        remarks.extend(polynomial::remarks(&base));
        Ok((base, remarks))
    }
}

/// `[*] [rank] degree root coefficients…` of a Salem list, or `degree measure outside
/// coefficients…` of a list of Mahler measures. The coefficients are the first half of a palindrome.
struct PublishedRow {
    degree: usize,
    /// The root or the measure, and one unit in its last place.
    size: (f64, f64),
    integers: Vec<Integer>,
}

impl PublishedRow {
    fn parse(text: &str) -> Option<Self> {
        let text = super::literal::plain_signs(text);
        let words: Vec<&str> = text
            .trim_start_matches(['*', ' '])
            .split([' ', '*'])
            .filter(|word| !word.is_empty())
            .collect();
        let places = |word: &str| {
            word.split_once('.')
                .map(|(_, places)| places.len())
                .filter(|&n| n > 0 && word.parse::<f64>().is_ok())
        };
        let position = words
            .iter()
            .position(|word| places(word).is_some())
            .filter(|position| (1..=2).contains(position))?;
        if position == 2 {
            words[0]
                .trim_end_matches(['.', ')', ':'])
                .parse::<u32>()
                .ok()?;
        }
        Some(Self {
            degree: words[position - 1].parse().ok()?,
            size: (
                words[position].parse().ok()?,
                0.1f64.powi(places(words[position])?.min(12) as i32),
            ),
            integers: words[position + 1..]
                .iter()
                .map(|word| word.parse().ok())
                .collect::<Option<_>>()?,
        })
    }

    fn base(&self) -> Result<(Base, Vec<String>), Failure> {
        let (degree, count) = (self.degree, self.integers.len());
        let half = degree / 2 + 1;
        if degree % 2 == 1 || !(half..=half + 1).contains(&count) {
            return Err(Failure::bad_input(format!(
                "a row of a published list needs an even degree d and d/2 + 1 coefficients; this has degree {degree} and {count} integers"
            )));
        }
        let (outside, first_half) = self.integers.split_at(count - half);
        let polynomial = Polynomial::from_coefficients(
            first_half
                .iter()
                .chain(first_half.iter().rev().skip(1))
                .cloned(),
        );
        let plain = polynomial::base(&polynomial, None);
        let (base, remarks) = match polynomial::base(&polynomial.negate_variable(), None) {
            Ok(flipped)
                if plain
                    .as_ref()
                    .ok()
                    .is_none_or(|plain| flipped.to_f64() > plain.to_f64()) =>
            {
                (
                    flipped,
                    vec![
                        "the large real root is negative, so the sign of x was changed".to_owned(),
                    ],
                )
            }
            _ => (plain?, Vec::new()),
        };
        // With one root outside the circle, the measure is that root.
        let (size, unit) = self.size;
        if outside.first().is_none_or(|count| *count == 1)
            && (base.to_f64() - size).abs() > 1.5 * unit * size
        {
            return Err(Failure::bad_input(format!(
                "the row gives {size}, but the root of its polynomial is {}",
                base.to_decimal(12)
            )));
        }
        Ok((base, remarks))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SAME: [&str; 11] = [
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
            assert!(entry.base().unwrap_err().message.contains(cause));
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
    fn mutated_lists_are_read_or_refused() {
        let lists = crate::input::mutations(&SAME, 3000)
            .into_iter()
            .filter_map(|text| entries(&text).ok());
        assert!(lists.flatten().filter(|entry| entry.base().is_ok()).count() > 300);
    }
}
