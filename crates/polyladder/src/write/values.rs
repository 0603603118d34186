//! Numerical results among the user's own numbers, for LaTeX, PARI/GP and Mathematica.

use std::collections::{HashMap, HashSet};

use formula_mp::{Equation, Formula, GP_ROGERS, Notation};

use super::{ROOT_PLACES, gp, latex};

/// A script works with this many more digits than its longest number and its longest coefficient have.
const SPARE_DIGITS: usize = 30;
/// Among formulas alone, it shows this many places.
const FORMULA_PLACES: usize = 100;
/// The capitals that are no variables in Mathematica.
const MATHEMATICA_LETTERS: [&str; 4] = ["C", "D", "K", "N"];

/// A number of the user's, which equations have as a [symbol](Formula::symbol).
pub(crate) struct Input {
    /// The name of the symbol. No two inputs have the same.
    pub symbol: String,
    /// What the user calls it, which is any text.
    pub label: String,
    pub value: Formula,
}

impl Input {
    /// An input whose symbol is its label.
    pub(crate) fn new(label: &str, value: &Formula) -> Self {
        Self {
            symbol: label.to_owned(),
            label: label.to_owned(),
            value: value.clone(),
        }
    }
}

/// What a search found.
#[derive(Default)]
pub(crate) struct Values {
    /// Those that no equation has are not written.
    pub inputs: Vec<Input>,
    pub equations: Vec<Equation>,
    /// Sentences for the comments at the top, such as the evidence or a bound. They are any text.
    pub remarks: Vec<String>,
}

/// The same, under names that one notation can take.
struct Renamed {
    /// The inputs as equations, each with its label.
    inputs: Vec<(String, Equation)>,
    /// The names that formulas define for themselves, as equations.
    definitions: Vec<Equation>,
    equations: Vec<Equation>,
}

impl Values {
    pub(crate) fn write(&self, notation: Notation) -> String {
        let remarks = self.remarks.iter().map(|text| comment(notation, text));
        let renamed = self.renamed(notation);
        let body = match notation {
            Notation::Mathematica => renamed.mathematica(),
            _ if self.equations.is_empty() => Vec::new(),
            Notation::Gp => renamed.gp(),
            _ => renamed.latex(),
        };
        super::lines(remarks.chain(body))
    }

    fn renamed(&self, notation: Notation) -> Renamed {
        let (mut names, mut taken) = (HashMap::new(), HashSet::new());
        let positions = self.inputs.iter().enumerate();
        let positions = HashMap::<&str, usize>::from_iter(positions.map(|(i, x)| (&*x.symbol, i)));
        let mut rename = |symbol: &str| {
            let position = positions.get(symbol).copied();
            let label = position.map_or(symbol, |i| &self.inputs[i].label);
            let (_, name) = names.entry(symbol.to_owned()).or_insert_with(|| {
                let others = (2..).map(|count| format!("{label}_v{count}"));
                let labels = [label.to_owned()].into_iter().chain(others);
                let mut names = labels.map(|label| notation.variable(&label));
                let name = names.find(|name| taken.insert(Formula::symbol(name).write(notation)));
                (position, name.expect("the names never end"))
            });
            Formula::symbol(name)
        };
        let mut all = Vec::from_iter(self.equations.iter().map(|equation| Equation {
            left: equation.left.with_symbols(&mut rename),
            right: equation.right.with_symbols(&mut rename),
        }));
        let used = names
            .values()
            .filter_map(|(i, name)| Some(((*i)?, &**name)));
        let mut used = Vec::from_iter(used);
        used.sort_unstable();
        all.extend(used.iter().map(|&(i, name)| Equation {
            left: Formula::symbol(name),
            right: self.inputs[i].value.clone(),
        }));
        let mut reserved = Vec::from_iter(names.values().map(|(_, name)| &**name));
        if notation == Notation::Mathematica {
            reserved.extend(MATHEMATICA_LETTERS);
        }
        let mut equations = super::with_distinct_names(&all, &reserved);
        let definition = |(name, value): (&str, &Formula)| Equation {
            left: Formula::symbol(name),
            right: value.clone(),
        };
        let definitions =
            Vec::from_iter(super::definitions(&equations).into_iter().map(definition));
        let labels = used.iter().map(|&(i, _)| self.inputs[i].label.clone());
        Renamed {
            inputs: labels
                .zip(equations.split_off(self.equations.len()))
                .collect(),
            definitions,
            equations,
        }
    }
}

impl Renamed {
    fn gp(&self) -> Vec<String> {
        let inputs = self.inputs.iter().map(|(_, input)| input);
        let all = self.definitions.iter().chain(inputs).chain(&self.equations);
        let written = all.flat_map(|one| [&one.left, &one.right].map(Formula::written_digits));
        let (digits, head) = match written.flatten().max() {
            Some(digits) => (digits, "within the errors of its decimals".into()),
            None => (FORMULA_PLACES, format!("to about {FORMULA_PLACES} places")),
        };
        let mut body = Vec::new();
        let assignment = |equation: &Equation| equation.write(Notation::Gp) + ";";
        body.extend(self.definitions.iter().map(assignment));
        for (label, input) in &self.inputs {
            body.extend(renaming(Notation::Gp, label, &input.left));
            body.push(assignment(input));
        }
        body.extend(self.equations.iter().map(gp::difference));
        let precision = digits + gp::longest_number(&self.equations) + SPARE_DIGITS;
        let mut lines = vec![
            format!("\\\\ Each formula is 0 {head}."),
            format!("default(realprecision, {precision});"),
        ];
        if body.iter().any(|line| line.contains("rogers(")) {
            lines.push(GP_ROGERS.into());
        }
        [lines, body].concat()
    }

    fn latex(&self) -> Vec<String> {
        let inputs = self.inputs.iter().map(|(_, input)| input);
        let mut lines = Vec::new();
        for definition in self.definitions.iter().chain(inputs) {
            lines.extend(lines.is_empty().then(|| "Let".to_owned()));
            lines.push(latex::displayed(&shortened(
                &definition.write(Notation::Latex),
            )));
        }
        lines.push("Numerically,".into());
        lines.extend(self.equations.iter().cloned().map(latex::equation));
        lines
    }

    /// A list of rules. The inputs get no values, so that the rules stay symbolic.
    fn mathematica(&self) -> Vec<String> {
        let notation = Notation::Mathematica;
        let mut lines =
            Vec::from_iter(self.definitions.iter().map(|one| one.write(notation) + ";"));
        for (label, input) in &self.inputs {
            lines.extend(renaming(notation, label, &input.left));
            if input.right.written_digits().is_none() {
                lines.push(comment(notation, &input.write(notation)));
            }
        }
        let rule = |equation: &Equation| {
            let [left, right] = [&equation.left, &equation.right].map(|side| side.write(notation));
            format!(
                "  {}",
                super::wrapped_formula(&format!("{left} -> {right}"))
            )
        };
        let rules = Vec::from_iter(self.equations.iter().map(rule));
        lines.push(match rules.is_empty() {
            true => "{}".into(),
            false => format!("{{\n{}\n}}", rules.join(",\n")),
        });
        lines
    }
}

/// A comment on a name that is not the label.
fn renaming(notation: Notation, label: &str, name: &Formula) -> Option<String> {
    let name = name.to_string();
    let is_same = name.replace(' ', "") == label.replace(' ', "");
    (!is_same).then(|| comment(notation, &format!("{name} stands for {label}.")))
}

/// LaTeX with each long decimal cut short.
fn shortened(latex: &str) -> String {
    let mut pieces = latex.split('.');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let places = piece.bytes().take_while(u8::is_ascii_digit).count();
        text += &match places > ROOT_PLACES {
            true => format!(".{}\\ldots{{}}{}", &piece[..ROOT_PLACES], &piece[places..]),
            false => format!(".{piece}"),
        };
    }
    text
}

/// A comment that no text can end or continue.
fn comment(notation: Notation, text: &str) -> String {
    let is_break = |c: char| c.is_control() || c == '\u{2028}' || c == '\u{2029}';
    let text = text.replace(is_break, " ").replace('\\', "/");
    match notation {
        Notation::Gp => format!("\\\\ {text}"),
        Notation::Mathematica => {
            let text = text.replace("(*", "( *").replace("*)", "* )");
            format!("(* {} *)", text.replace('"', "'"))
        }
        _ => format!("% {text}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sample() -> Values {
        let given = [
            ("a_1", "1.5822405264650125059026563201596801087"),
            ("a1", "log(a)^2 where a = 2"),
            ("sum", "1"),
            ("unused", "2"),
        ];
        let input = |(label, value): (&str, &str)| Input::new(label, &value.parse().unwrap());
        let [left, square, one] = ["a_1", "a1", "sum"].map(Formula::symbol);
        let right = "pi^2/12".parse::<Formula>().unwrap() - square / 2.into() + one;
        Values {
            inputs: given.map(input).into(),
            equations: vec![Equation { left, right }],
            remarks: vec!["*)\nQuit[]\\".into()],
        }
    }

    #[test]
    fn labels_stay_apart_and_remarks_stay_comments() {
        let [gp, latex, mathematica] =
            [Notation::Gp, Notation::Latex, Notation::Mathematica].map(|to| sample().write(to));
        assert!(gp.starts_with("\\\\ *) Quit[]/\n") && !gp.contains("unused"));
        assert!(gp.contains("a = 2;\n") && gp.contains("(Pi^2/12 - a1/2 + sum_) - a_1"));
        assert!(latex.contains("a_{1} = 1.58224052646501250590\\ldots"));
        assert!(mathematica.starts_with("(* * ) Quit[]/ *)\n"));
        assert!(mathematica.ends_with("{\n  a1 -> Pi^2/12 - a1v2/2 + sum\n}\n"));
    }
}
