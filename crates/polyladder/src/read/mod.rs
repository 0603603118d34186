//! Files of numbers and lists of fields, as people and other programs save them.

mod field_list;
mod missing;
mod numbers;
mod table;
mod text;
mod title;

pub use field_list::Entry;
pub use text::Text;
pub(crate) use text::read_limited;
#[cfg(feature = "command")]
pub(crate) use {
    field_list::twist,
    numbers::{Expect, cells, could_be_thousands},
};

/// Lines with their numbers.
type Lines = Vec<(usize, String)>;

/// With the typographic minus signs and spaces replaced by those of ASCII.
pub(crate) fn plain_signs(text: &str) -> String {
    if !text
        .bytes()
        .any(|byte| !byte.is_ascii() || matches!(byte, b'\t' | 11..=13))
    {
        return text.to_owned();
    }
    let plain = |c: char| match c {
        c if poly_z::decimal::is_minus(c) => '-',
        c if c.is_whitespace() && c != '\n' => ' ',
        c => c,
    };
    text.chars().map(plain).collect()
}

/// The start of `text`, quoted and made safe for a message.
pub(crate) fn excerpt(text: &str) -> String {
    let mut shown: String = text
        .chars()
        .take(40)
        .map(|c| if c.is_control() { ' ' } else { c })
        .collect();
    if text.chars().nth(40).is_some() {
        shown.push('…');
    }
    format!("`{shown}`")
}

/// Seeded mutations of `samples`, for the tests of the readers.
#[cfg(test)]
pub(crate) fn mutations(samples: &[&str], count: usize) -> Vec<String> {
    use rand::{Rng, SeedableRng, rngs::SmallRng};
    let mut rng = SmallRng::seed_from_u64(1);
    let alphabet: Vec<char> = samples
        .iter()
        .flat_map(|sample| sample.chars())
        .chain("\0\u{feff}é−²\"'".chars())
        .collect();
    let mutate = |_| {
        let mut text: Vec<char> = samples[rng.random_range(0..samples.len())]
            .chars()
            .collect();
        for _ in 0..rng.random_range(1..5) {
            let start = rng.random_range(0..=text.len());
            let end = text.len().min(start + rng.random_range(0..3));
            let inserted: Vec<char> = (0..rng.random_range(0..3))
                .map(|_| alphabet[rng.random_range(0..alphabet.len())])
                .collect();
            text.splice(start..end, inserted);
        }
        text.into_iter().collect()
    };
    (0..count).map(mutate).collect()
}
