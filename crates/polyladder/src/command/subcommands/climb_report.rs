//! The text that `climb` and `identities` print: the counts, the bound and the top identities.

use super::{heading, relations};
use crate::Climbed;
use crate::climb::{AtPoints, Found, InField};
use crate::command::output::table::table;
use crate::command::output::{approximate, counted, list, wrapped, wrapped_formula};
use crate::write::{factor_lines, formula};
use formula_mp::{Equation, Formula};
use ladder_builder::Rung;
use rug::Rational;
use verify::LadderFile;

/// The points are listed if they take at most this many characters, which is two lines.
const MAX_POINTS_TEXT: usize = 150;
/// The most identities that are listed, and the longest ladder and the longest other identity that are
/// written out.
const MAX_LISTED: usize = 6;
const MAX_LADDER: usize = 700;
const MAX_IDENTITY: usize = 4000;

const CONJECTURE: &str = "That every ladder comes from cyclotomic relations is a conjecture.";

pub(crate) fn lines(result: &Climbed) -> Vec<String> {
    let mut lines = Vec::from_iter(result.base().into_iter().flat_map(heading));
    match &result.found {
        Found::InField(found) => describe_ladders(result, found, &mut lines),
        Found::AtPoints(found) => describe_identities(result, found, &mut lines),
    }
    if let Some(places) = result.verified_places {
        lines.push(format!(
            "Verdict: holds to {places} places, with a proven error bound. It is not proved exactly."
        ));
        if is_likely_to_be_proved(result) {
            lines.push(
                "To prove it, save it with --output FILE, and run `polyladder prove FILE`.".into(),
            );
        }
    }
    lines
}

/// Whether the search for proofs usually reaches this order in a field of this degree. The bounds come from
/// the ladders of the golden, plastic and Lehmer numbers, and of a few Pisot and Salem numbers between them.
fn is_likely_to_be_proved(result: &Climbed) -> bool {
    match result.top_order() {
        2 => true,
        3 => result.degree() <= 10,
        4 => result.degree() <= 4,
        5 => result.degree() <= 3,
        _ => false,
    }
}

fn describe_ladders(result: &Climbed, found: &InField, lines: &mut Vec<String>) {
    let relations = result.cyclotomic_relations();
    lines.extend(relations.map(|found| relations::describe(found, "rational powers")));
    let Some(summary) = result
        .summary()
        .filter(|_| relations.is_some_and(|found| !found.basis.is_empty()))
    else {
        lines.push(wrapped(&format!(
            "So the climb finds no ladder. {CONJECTURE}"
        )));
        return;
    };
    let row = |rung: &Rung| {
        let [order, count, digits, time] = cells(rung);
        let predicted = summary.predicted.get(&rung.order).unwrap_or(&0).to_string();
        let surplus = summary.surplus.get(&rung.order);
        let surplus = surplus.map_or(String::new(), |surplus| format!("surplus of {surplus}"));
        [order, count, predicted, digits, time, surplus]
    };
    let headings = ["order", "found", "predicted", "digits", "time", "<"];
    lines.push(String::new());
    lines.extend(table(headings, result.rungs.iter().map(row)));
    let mut ending = match result.rungs.last() {
        Some(rung) if rung.ladders == 0 && rung.digits == 0 => {
            let (below, order) = (rung.order - 1, rung.order);
            format!(
                "Removing zeta({below}) leaves nothing for order {order}.{}",
                bound(result)
            )
        }
        _ => stop(result, "ladder"),
    };
    if result.bound.is_none() {
        ending += " No ladder went unused on the way, so no other comes from these relations.";
    }
    lines.extend([String::new(), wrapped(&format!("{ending} {CONJECTURE}"))]);
    if !result.ladders().is_empty() {
        let count = counted(result.ladders().len(), "ladder");
        lines.push(format!("Result: {count} of order {}.", summary.top_order));
        list_ladders(found, lines);
    }
}

fn list_ladders(found: &InField, lines: &mut Vec<String>) {
    let ladders = &found.ladders;
    let listed = found.factors.as_ref().map_or(MAX_LISTED, Vec::len);
    let mut is_abridged = ladders.len() > listed;
    for (i, ladder) in ladders.iter().enumerate().take(listed) {
        let equation = formula::ladder(ladder, &Formula::symbol("a"));
        lines.push(indented(&if equation.to_string().len() <= MAX_LADDER {
            wrapped_formula(&formula::with_base(&equation, &found.base))
        } else {
            is_abridged = true;
            wrapped(&outline(ladder))
        }));
        let factors = found.factors.iter().flat_map(|all| factor_lines(&all[i]));
        lines.extend(factors.map(|line| format!("    {line}")));
    }
    if is_abridged {
        let hint =
            "  For every coefficient of every ladder, add --json, --format or --output FILE.";
        lines.push(hint.into());
    }
}

fn describe_identities(result: &Climbed, found: &AtPoints, lines: &mut Vec<String>) {
    if let Some(summary) = result.summary() {
        let indices = Some(list(&summary.relation_indices)).filter(|list| !list.is_empty());
        lines.push(wrapped(&format!(
            "Twist: {}. The indices 1 to {} were searched, and larger ones are open. Those that can \
             occur: {}",
            summary.twist().unwrap_or(1),
            summary.max_index,
            indices.as_deref().unwrap_or("none")
        )));
    }
    let (count, degree) = (counted(found.points.len(), "point"), result.degree());
    let mut points = list(found.points.iter().take(MAX_POINTS_TEXT));
    for (number, (name, value)) in result.definitions().iter().enumerate() {
        let word = if number == 0 { "where " } else { "" };
        points += &format!(", {word}{name} = {value}");
    }
    lines.push(if points.len() <= MAX_POINTS_TEXT {
        wrapped(&format!("{count} in a field of degree {degree}: {points}"))
    } else {
        format!("{count} in a field of degree {degree}; --json gives the list.")
    });
    let relations = counted(found.relations, "multiplicative relation");
    lines.push(format!(
        "{relations} among the 1 - x and the points, proved."
    ));
    lines.push(String::new());
    let headings = ["order", "found", "digits", "time"];
    lines.extend(table(headings, result.rungs.iter().map(cells)));
    let conjecture = "That every identity is found by such a climb is a conjecture.";
    let ending = format!("{} {conjecture}", stop(result, "identity"));
    lines.extend([String::new(), wrapped(&ending)]);
    let order = result.top_order();
    match found.equations.len() {
        0 if result.functional_equations().is_empty() => {}
        0 => lines.push("Only functional equations hold. At order 2 they are:".into()),
        1 => lines.push(format!("Result: 1 identity of order {order}.")),
        count => lines.push(format!("Result: {count} identities of order {order}.")),
    }
    let all = found.equations.iter().chain(result.functional_equations());
    let texts = all.clone().take(MAX_LISTED).map(Equation::to_string);
    let short = Vec::from_iter(texts.filter(|text| text.len() <= MAX_IDENTITY));
    lines.extend(short.iter().map(|text| indented(&wrapped_formula(text))));
    if short.len() < all.count() {
        lines.push("For all of them in full, add --json, --format or --output FILE.".into());
    }
}

pub(crate) fn indented(text: &str) -> String {
    format!("  {}", text.replace('\n', "\n  "))
}

/// The order, the count, the digits and the time.
fn cells(rung: &Rung) -> [String; 4] {
    let searched = |text: String| if rung.digits > 0 { text } else { "-".into() };
    [
        rung.order.to_string(),
        rung.ladders.to_string(),
        searched(rung.digits.to_string()),
        searched(format!("{:.1} ms", rung.time.as_secs_f64() * 1e3)),
    ]
}

/// Why the climb stopped, and how large an identity it could have missed.
fn stop(result: &Climbed, noun: &str) -> String {
    let (order, bound) = (result.top_order(), bound(result));
    if result.rungs.last().is_some_and(|rung| rung.ladders > 0) {
        format!("The climb was told to stop at order {order}.{bound}")
    } else {
        format!("No {noun} of order {} was found.{bound}", order + 1)
    }
}

fn bound(result: &Climbed) -> String {
    let Some((order, norm)) = &result.bound else {
        return String::new();
    };
    let norm = approximate(norm);
    format!(" No further relation at order {order} has a norm below {norm}.")
}

fn outline(ladder: &LadderFile) -> String {
    let zeta = ladder.zeta().to_string();
    let zeta = if zeta.len() <= 40 {
        zeta
    } else {
        format!("{}...{}", &zeta[..16], &zeta[zeta.len() - 16..])
    };
    let norm = ladder
        .terms()
        .values()
        .map(|term| term.clone().square())
        .sum::<Rational>()
        .floor()
        .numer()
        .clone()
        .sqrt();
    format!(
        "{zeta}*zeta({}) = {} with indices up to {}, and {} of pi and log(a). \
         The coefficient of zeta has {} digits; those of the polylogarithms have norm {}.",
        ladder.order(),
        counted(ladder.terms().len(), "polylogarithm"),
        ladder.terms().keys().next_back().unwrap_or(&0),
        counted(ladder.pi_log().len(), "product"),
        ladder.zeta().numer().to_string().len(),
        approximate(&norm),
    )
}
