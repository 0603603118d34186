//! The rows of a survey, as JSON and CSV.

use serde::{Deserialize, Serialize};

use crate::read::excerpt;
use crate::{Error, Summary};

/// One line of a list of fields, and what became of it. With `serde` it is a row of `survey.json`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(into = "Keys", from = "Keys")]
#[non_exhaustive]
pub struct Row {
    /// Its number, from 1.
    pub line: usize,
    /// Its text.
    pub input: String,
    /// What the user should know about how it was read.
    pub notes: Vec<String>,
    /// The counts, or why there are none. JSON keeps only the message of an error.
    pub result: Result<Summary, Error>,
}

#[derive(Serialize, Deserialize)]
struct Keys {
    line: usize,
    input: String,
    /// Flattened, a map would have its keys read as strings only.
    #[serde(flatten)]
    summary: serde_json::Map<String, serde_json::Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    notes: Vec<String>,
}

impl From<Row> for Keys {
    fn from(row: Row) -> Self {
        let summary = serde_json::json!(row.result.as_ref().ok());
        Self {
            line: row.line,
            input: row.input,
            summary: summary.as_object().cloned().unwrap_or_default(),
            error: row.result.err().map(|error| error.to_string()),
            notes: row.notes,
        }
    }
}

impl From<Keys> for Row {
    fn from(keys: Keys) -> Self {
        let result = match keys.error {
            Some(message) => Err(Error::input(message)),
            None => serde_json::from_value(keys.summary.into()).map_err(Error::input),
        };
        Self {
            line: keys.line,
            input: keys.input,
            notes: keys.notes,
            result,
        }
    }
}

impl Row {
    /// The line, root, degree, relations, largest index, top order, ladders there, largest surplus, and
    /// what there is to remark.
    pub(crate) fn cells(&self) -> [String; 9] {
        let summary = match &self.result {
            Ok(summary) => summary,
            Err(error) => {
                let mut cells: [String; 9] = Default::default();
                // A message may go on with lines that point at the place.
                let message = error.to_string();
                let cause = message.lines().next().unwrap_or("");
                cells[0] = self.line.to_string();
                cells[8] = format!("error in {}: {cause}", excerpt(&self.input));
                return cells;
            }
        };
        let mut remarks = Vec::from_iter(summary.twist().map(|twist| format!("twist {twist}")));
        if summary.complete != Some(true) {
            remarks.push(format!("indices up to {}", summary.max_index));
        }
        remarks.extend(self.notes.iter().cloned());
        let top_count = summary.counts.get(&summary.top_order).unwrap_or(&0);
        [
            self.line.to_string(),
            summary.root.to_string(),
            summary.degree.to_string(),
            summary.relations().to_string(),
            summary.relation_indices.last().unwrap_or(&0).to_string(),
            summary.top_order.to_string(),
            top_count.to_string(),
            summary.surplus.values().max().unwrap_or(&0).to_string(),
            remarks.join("; "),
        ]
    }

    /// No cell starts with text of the user's, so a spreadsheet finds no formula to run.
    pub(crate) fn csv(rows: &[Row]) -> String {
        const FAULTLESS: &str = "writing equal rows of text to memory cannot fail";
        const HEADINGS: &str =
            "line root degree relations largest_index top_order ladders surplus note polynomial";
        let mut writer = csv::Writer::from_writer(Vec::new());
        writer.write_record(HEADINGS.split(' ')).expect(FAULTLESS);
        for row in rows {
            let polynomial = row.result.iter().map(|found| &*found.polynomial).collect();
            let record = row.cells().into_iter().chain([polynomial]);
            writer.write_record(record).expect(FAULTLESS);
        }
        String::from_utf8_lossy(&writer.into_inner().expect(FAULTLESS)).into_owned()
    }
}
