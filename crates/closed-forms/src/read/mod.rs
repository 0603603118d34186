//! Lists of numbers, as people and other programs save them.
//!
//! The modules have what a reader of any other list needs too.

pub mod missing;
#[cfg(test)]
mod mutations;
mod numbers;
pub mod table;
pub mod title;

pub use numbers::{Expect, List, cells, could_be_thousands, numbers};

/// Lines with their numbers.
pub type Lines = Vec<(usize, String)>;

/// With the typographic minus signs and spaces replaced by those of ASCII.
pub fn plain_signs(text: &str) -> String {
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
pub fn excerpt(text: &str) -> String {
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
