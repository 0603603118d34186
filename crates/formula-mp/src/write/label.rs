//! Labels in each notation. A label is any text that a user calls a number by, and it stays text.

use poly_z::typography::is_listed;

use super::Notation;
use crate::tree::{Formula, Node};

/// The Greek letters that LaTeX has a command for.
const GREEK: &str = "α:alpha β:beta γ:gamma δ:delta ε:epsilon ϵ:epsilon ζ:zeta η:eta θ:theta ι:iota \
    κ:kappa λ:lambda μ:mu ν:nu ξ:xi π:pi ρ:rho σ:sigma τ:tau υ:upsilon φ:phi ϕ:phi χ:chi ψ:psi \
    ω:omega Γ:Gamma Δ:Delta Θ:Theta Λ:Lambda Ξ:Xi Π:Pi Σ:Sigma Φ:Phi Ψ:Psi Ω:Omega";
/// The names of PARI/GP that are Greek letters, have one or two letters, or four and a number.
const GP_WORDS: &str =
    "I O Pi if my oo eta gamma omega psi sigma theta zeta bnrL1 eint1 ellL1 expm1";
/// The names of Mathematica that have no small letter.
const MATHEMATICA_WORDS: &str = "C D E I K N O CDF GCD LCM PDF URL";

fn greek() -> impl Iterator<Item = (&'static str, &'static str)> {
    GREEK.split(' ').filter_map(|pair| pair.split_once(':'))
}

fn is_greek(word: &str) -> bool {
    greek().any(|(_, name)| name == word)
}

fn greek_name(letter: char) -> Option<&'static str> {
    let (_, name) = greek().find(|(sign, _)| sign.starts_with(letter))?;
    Some(name)
}

fn without_subscripts(label: &str) -> String {
    let plain = |c: char| match c {
        '₀'..='₉' => char::from(b'0' + (c as u32 - '₀' as u32) as u8),
        _ => c,
    };
    label.chars().map(plain).collect()
}

/// A label in math mode. In `z53` and `a_1`, the end is a subscript.
pub(super) fn latex(label: &str) -> String {
    let label = without_subscripts(label);
    let (head, rest) = label.split_at(label.find(['(', '[']).unwrap_or(label.len()));
    let letters = head.trim_end_matches(|c: char| c.is_ascii_digit());
    let (base, subscript) = (head.split_once('_')).unwrap_or((letters, &head[letters.len()..]));
    if base.is_empty() || subscript.is_empty() || !base.chars().all(char::is_alphanumeric) {
        return latex_text(&label);
    }
    let group = subscript
        .strip_prefix('{')
        .and_then(|s| s.strip_suffix('}'));
    let [base, subscript, rest] = [base, group.unwrap_or(subscript), rest].map(latex_text);
    format!("{base}_{{{subscript}}}{rest}")
}

fn latex_text(mut rest: &str) -> String {
    let mut text = String::new();
    while let Some(first) = rest.chars().next() {
        let word_end = rest.find(|c: char| !c.is_ascii_alphabetic());
        let length = word_end.unwrap_or(rest.len()).max(first.len_utf8());
        let piece;
        (piece, rest) = rest.split_at(length);
        // A command ends at the first character that is no letter.
        let gap = if rest.starts_with(char::is_alphabetic) {
            " "
        } else {
            ""
        };
        text += &match first {
            _ if is_greek(piece) => format!("\\{piece}{gap}"),
            _ if let Some(name) = greek_name(first) => format!("\\{name}{gap}"),
            'a'..='z' | 'A'..='Z' if length > 1 => format!("\\mathit{{{piece}}}"),
            '#' | '$' | '%' | '&' | '_' | '{' | '}' | ' ' => format!("\\{first}"),
            '\\' => "\\backslash{}".into(),
            '^' | '~' => format!("\\mbox{{\\{first}{{}}}}"),
            '\'' => "{}'{}".into(),
            '!'..='}' => piece.into(),
            _ => format!("\\mathrm{{U{:04X}}}", u32::from(first)),
        };
    }
    text
}

/// The label in the letters and digits of ASCII, with an underscore for whatever parts them. It starts
/// with a letter, and a minus sign is `m`.
fn identifier(label: &str) -> String {
    let mut text = String::new();
    for c in without_subscripts(label).chars() {
        match greek_name(c) {
            Some(name) => text += name,
            None if c.is_ascii_alphanumeric() => text.push(c),
            None if c == '-' => text += "_m",
            None => text.push('_'),
        }
    }
    let text = Vec::from_iter(text.split('_').filter(|word| !word.is_empty())).join("_");
    match text.starts_with(|c: char| c.is_ascii_alphabetic()) {
        true => text,
        false => format!("v{text}"),
    }
}

/// Any other word may be a function in some version of PARI/GP, and so gets an underscore.
fn gp_variable(label: &str) -> String {
    let name = identifier(label);
    let letters = name.chars().take_while(char::is_ascii_alphabetic).count();
    let is_free = letters <= 2
        || letters <= 4 && name.ends_with(|c: char| c.is_ascii_digit())
        || is_greek(&name[..letters])
        || name.contains('_') && !name.starts_with("dbg_")
        || !name.contains(char::is_lowercase);
    if is_free && !is_listed(GP_WORDS, &name) {
        name
    } else {
        name + "_"
    }
}

/// Mathematica's own names start with a capital, and an underscore makes a pattern.
fn mathematica_variable(label: &str) -> String {
    let indexed = label.strip_suffix([')', ']']).and_then(|rest| {
        let (head, indices) = rest.split_once(['(', '['])?;
        let indices = indices.split(',').map(|index| index.trim().parse::<i64>());
        let indices = indices.map(|index| Some(index.ok()?.to_string()));
        Some((head, indices.collect::<Option<Vec<_>>>()?.join(", ")))
    });
    let (head, indices) = indexed.map_or((label, String::new()), |(head, indices)| {
        (head, format!("[{indices}]"))
    });
    let mut name = identifier(head).replace('_', "");
    let letters = name.chars().take_while(char::is_ascii_alphabetic).count();
    let is_free = !name.contains(char::is_lowercase) || letters <= 2 && letters < name.len();
    if !is_free || is_listed(MATHEMATICA_WORDS, &name) {
        name[..1].make_ascii_lowercase();
    }
    name + &indices
}

impl Notation {
    /// A name for the number that a user calls `label`: as near to that as the notation allows, and with
    /// no meaning of its own there. Different labels may get one name.
    ///
    /// In LaTeX the name is the label, which [`Formula::write`] sets as text.
    pub fn variable(self, label: &str) -> String {
        match self {
            Self::Plain | Self::Latex => label.to_owned(),
            Self::Gp => gp_variable(label),
            Self::Mathematica => mathematica_variable(label),
        }
    }
}

impl Formula {
    /// The formula with each [symbol](Self::symbol) replaced by what `replace` gives for its name.
    pub fn with_symbols(&self, replace: &mut dyn FnMut(&str) -> Self) -> Self {
        match self.node() {
            Node::Name(name, None) => replace(name),
            // A value has no symbols.
            Node::Name(..) => self.clone(),
            node => (node.map(|part| part.with_symbols(replace))).map_or(self.clone(), Self::from),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_label_stays_text() {
        for (label, in_latex, in_gp, in_mathematica) in [
            ("z53", "z_{53}", "z53", "z53"),
            ("a_1", "a_{1}", "a_1", "a1"),
            ("zeta(5,-3)", "\\zeta(5,-3)", "zeta_5_m3", "zeta[5, -3]"),
            ("MZV[5,3]", "\\mathit{MZV}[5,3]", "MZV_5_3", "MZV[5, 3]"),
            ("σ₂", "\\sigma_{2}", "sigma2", "sigma2"),
            ("sum", "\\mathit{sum}", "sum_", "sum"),
            ("I", "I", "I_", "i"),
            ("Exit[1]", "\\mathit{Exit}[1]", "Exit_1", "exit[1]"),
            ("%1", "\\%1", "v1", "v1"),
            ("a$\\b{", "a\\$\\backslash{}b\\{", "a_b", "ab"),
        ] {
            assert_eq!(latex(label), in_latex);
            assert_eq!(Notation::Gp.variable(label), in_gp);
            assert_eq!(Notation::Mathematica.variable(label), in_mathematica);
        }
    }
}
