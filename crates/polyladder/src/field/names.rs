//! The names of some fields.

/// The fields of Bailey and Broadhurst's paper.
const NAMES: [(&[&str], &str); 8] = [
    (
        &["lehmer", "p1"],
        "x^10 + x^9 - x^7 - x^6 - x^5 - x^4 - x^3 + x + 1",
    ),
    (&["p2"], "x^10 - x^7 - x^5 - x^3 + 1"),
    (&["p3"], "x^10 - x^8 - x^5 - x^2 + 1"),
    (&["p4"], "x^8 - x^5 - x^4 - x^3 + 1"),
    (&["p5"], "x^10 - x^8 - x^7 + x^5 - x^3 - x^2 + 1"),
    (&["not"], "x^10 - x^6 - x^5 - x^4 + 1"),
    (&["golden"], "x^2 - 3*x + 1"),
    (&["plastic"], "x^3 - x - 1"),
];

pub(crate) fn names() -> impl Iterator<Item = &'static str> {
    NAMES.iter().flat_map(|(names, _)| *names).copied()
}

/// The polynomial that `text` is the name of.
pub(crate) fn named(text: &str) -> Option<&'static str> {
    let is_it = |name: &&str| name.eq_ignore_ascii_case(text.trim());
    let entry = NAMES.iter().find(|(names, _)| names.iter().any(is_it));
    entry.map(|&(_, polynomial)| polynomial)
}
