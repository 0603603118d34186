//! The names under which users' values are written, so that each is read as what it was.

use std::collections::{HashMap, HashSet};
use std::fmt;

use poly_z::typography::is_listed;

use super::latex::is_greek;
use crate::equation::Equation;
use crate::linear;
use crate::naming::definitions;
use crate::read::is_known;
use crate::tree::{Formula, Node};

/// The variable of polynomials, and the letters that are functions in PARI/GP.
const IN_USE: &str = "x O eta theta sigma psi omega";
const TYPED_GREEK: &str = "β:beta δ:delta ε:epsilon η:eta θ:theta κ:kappa λ:lambda μ:mu ν:nu ξ:xi \
    ρ:rho σ:sigma τ:tau χ:chi ψ:psi ω:omega";

impl Formula {
    /// The plain notation with the values of the names, so that it can be read back.
    ///
    /// ```
    /// let formula: formula_mp::Formula = "a = Sqrt[2]; Log[a]".parse()?;
    /// assert_eq!(formula.standalone(), "log(a), where a = sqrt(2)");
    /// # Ok::<(), formula_mp::ReadError>(())
    /// ```
    pub fn standalone(&self) -> String {
        standalone(&[self])
    }

    /// The same formulas, with names that can stand together in one text of any [`Notation`](crate::Notation).
    /// No name has two values, is among the `reserved` ones, or means anything to PARI/GP.
    ///
    /// ```
    /// use formula_mp::Formula;
    ///
    /// let given = ["a where a = 2", "a + omega where a = 3, omega = 4"].map(|text| text.parse().unwrap());
    /// let renamed = Formula::with_distinct_names(&given, &[]);
    /// assert_eq!(renamed[1].standalone(), "a1 + omega1, where a1 = 3, omega1 = 4");
    /// ```
    pub fn with_distinct_names(formulas: &[Self], reserved: &[&str]) -> Vec<Self> {
        let is_allowed = |name: &str| is_portable(name) && !reserved.contains(&name);
        renamed(&Vec::from_iter(formulas), is_allowed)
    }
}

/// Writes the plain notation with the values of the names, so that it can be read back.
impl fmt::Display for Equation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&standalone(&[&self.left, &self.right]))
    }
}

/// The formulas with `=` between them, and then the values of their names. A name that would be
/// read as something else is replaced by another.
fn standalone(sides: &[&Formula]) -> String {
    let is_root = |node: &Node| matches!(node, Node::Root(_));
    let has_polynomial = sides.iter().any(|side| side.contains(is_root));
    let is_readable = |name: &str| {
        (!is_known(name) || matches!(name, "S" | "N")) && !(has_polynomial && name == "x")
    };
    let sides = renamed(sides, is_readable);
    let mut text = Vec::from_iter(sides.iter().map(Formula::to_string)).join(" = ");
    for (number, (name, value)) in definitions(&Vec::from_iter(&sides)).iter().enumerate() {
        let word = if number == 0 { "where " } else { "" };
        text += &format!(", {word}{name} = {value}");
    }
    text
}

/// Whether a name is a plain variable in every notation: a Latin or Greek letter, perhaps with a
/// number, that neither we nor PARI/GP have a use for. Any longer word may be one of GP's functions.
fn is_portable(name: &str) -> bool {
    let letter = without_number(name);
    (letter.len() == 1 || is_greek(letter)) && !is_known(name) && !is_listed(IN_USE, name)
}

fn without_number(name: &str) -> &str {
    name.trim_end_matches(|c: char| c.is_ascii_digit())
}

/// The letter of the name that replaces `name`.
fn letter_for(name: &str) -> &str {
    let mut typed = TYPED_GREEK
        .split(' ')
        .filter_map(|pair| pair.split_once(':'));
    match without_number(name) {
        word if is_greek(word) => word,
        word if let Some((_, spelled)) = typed.find(|(sign, _)| *sign == word) => spelled,
        // `2e1` and `2d1` are numbers, and `L1` is a function.
        word if word.starts_with(|c: char| c.is_ascii_alphabetic() && !"eEdDL".contains(c)) => {
            &word[..1]
        }
        _ => "a",
    }
}

/// The names that would hide a function of the `formulas`, as `chi` and `chi2` would hide χ₂.
fn functions_in(formulas: &[&Formula]) -> HashSet<String> {
    let (mut seen, mut pending, mut names) = (HashSet::new(), formulas.to_vec(), HashSet::new());
    while let Some(formula) = pending.pop() {
        match formula.node() {
            _ if !seen.insert(formula) => continue,
            Node::Derived(kind, n, _) => {
                names.extend([kind.name().into(), format!("{}{n}", kind.name())]);
            }
            Node::Call(function, _) => names.extend([linear::name(function)]),
            Node::LValue(kind, ..) => names.extend([linear::name(kind)]),
            _ => {}
        }
        pending.extend(formula.node().parts());
    }
    names
}

/// The formulas with one name for each value. A name that `is_allowed` stays with its first value.
fn renamed(formulas: &[&Formula], is_allowed: impl Fn(&str) -> bool) -> Vec<Formula> {
    let given = HashSet::<&str>::from_iter(definitions(formulas).iter().map(|entry| entry.0));
    let (mut done, mut numbers) = (HashMap::new(), HashMap::new());
    let mut taken = if given.is_empty() {
        HashSet::new()
    } else {
        functions_in(formulas)
    };
    let mut rename = |name: &str, value: Formula| {
        let mut new = name.to_owned();
        while taken.contains(&new) || !is_allowed(&new) || new != name && given.contains(&*new) {
            let letter = letter_for(name);
            let number = numbers.entry(letter.to_owned()).or_insert(0);
            *number += 1;
            new = format!("{letter}{number}");
        }
        taken.insert(new.clone());
        value.named(&new)
    };
    let each = |formula: &&Formula| formula.with_names_replaced(&mut done, &mut rename);
    formulas.iter().map(each).collect()
}
