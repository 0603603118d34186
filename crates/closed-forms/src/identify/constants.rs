//! The constants in which a number is sought, and their products.

use formula_mp::Formula;
use pslq_engine::MAX_DIMENSION;

use super::families::{Family, MAX_WEIGHT};
use super::given::Given;
use super::learning;
use crate::Error;

/// The most constants in one combination, which leaves room for the number itself and for 1.
pub(super) const MAX_CONSTANTS: usize = MAX_DIMENSION - 2;

/// The default constants, in the families in which they come: by weight, and then by field.
const FAMILIES: [&str; 8] = [
    "pi; log(2); log(3); log(5); euler; e",
    "pi^2; log(2)^2; pi*log(2); catalan",
    "zeta(3); pi^3; pi^2*log(2); log(2)^3; pi*catalan",
    "pi^4; zeta(3)*log(2); pi^2*log(2)^2; log(2)^4; Li(4, 1/2)",
    "zeta(5); pi^2*zeta(3); pi^5; pi^6; zeta(3)^2; zeta(7)",
    "sqrt(2); sqrt(3); sqrt(5); sqrt(6)",
    "pi*sqrt(2); pi*sqrt(3); log(phi); log(phi)^2; log(1 + sqrt(2))",
    "1/pi; 1/pi^2; sqrt(pi); zeta(3)/pi^2; catalan/pi",
];
/// By default, the constants of quotients and transforms; those of products of powers; and those
/// whose products have a given weight.
const MULTIPLIERS: &str = "pi; e; log(2)";
const FACTORS: &str = "pi; e; phi; log(2); zeta(3); gamma(1/3); gamma(1/4)";
const GENERATORS: &str = "pi; log(2); zeta(3); Li(4, 1/2); zeta(5); Li(5, 1/2); zeta(7); zeta(9)";

pub(super) struct Catalogue {
    /// Each is combined with 1. Those that were given are one family.
    pub families: Vec<Vec<Formula>>,
    pub multipliers: Vec<Formula>,
    /// Those of a product of powers, beside the first primes.
    pub factors: Vec<Formula>,
    /// Whether the constants were given, and not the default.
    pub is_given: bool,
    pub weighted: Option<Weighted>,
    /// The highest weight of the usual families that are tried.
    pub usual_weight: u32,
    /// What the formula of the number suggests.
    pub learnt: Vec<Vec<Formula>>,
}

/// The products of one weight, and those of at most that weight if they are not too many.
pub(super) struct Weighted {
    pub exactly: Vec<Formula>,
    pub at_most: Option<Vec<Formula>>,
    /// The same two for each lower weight.
    pub lower: Vec<Vec<Formula>>,
}

pub(super) fn list(text: &str) -> Vec<Formula> {
    let parse = |text: &str| text.parse().expect("the default constants are formulas");
    text.split(';').map(parse).collect()
}

impl Catalogue {
    pub(super) fn new(
        given: Option<Vec<Formula>>,
        labels: &Given,
        weight: Option<u32>,
        formula: Option<&Formula>,
    ) -> Result<Self, Error> {
        let (usual_weight, learnt) = match given {
            Some(_) => (0, Vec::new()),
            None => (
                weight.unwrap_or(MAX_WEIGHT).min(MAX_WEIGHT),
                formula.map(learning::bases).unwrap_or_default(),
            ),
        };
        let given = given.or_else(|| weight.map(|_| list(GENERATORS)));
        let Some(mut constants) = given else {
            return Ok(Self {
                families: FAMILIES.map(list).to_vec(),
                multipliers: list(MULTIPLIERS),
                factors: list(FACTORS),
                is_given: false,
                weighted: None,
                usual_weight,
                learnt,
            });
        };
        constants.retain(|constant| *constant != Formula::from(1));
        if constants.len() > MAX_CONSTANTS {
            return Err(Error::TooManyConstants);
        }
        Ok(Self {
            weighted: weight
                .map(|weight| weighted(&constants, labels, weight))
                .transpose()?,
            families: vec![constants.clone()],
            multipliers: constants.clone(),
            factors: constants,
            is_given: true,
            usual_weight,
            learnt,
        })
    }
}

fn weighted(constants: &[Formula], labels: &Given, weight: u32) -> Result<Weighted, Error> {
    let weigh = |constant: &Formula| {
        let weight = labels
            .resolved(constant)
            .weight()
            .and_then(|weight| u32::try_from(weight).ok());
        weight.ok_or_else(|| Error::NoWeight(constant.to_string()))
    };
    let weights = constants.iter().map(weigh).collect::<Result<Vec<_>, _>>()?;
    let exactly = products(constants, &weights, weight).ok_or(Error::TooManyConstants)?;
    if exactly.is_empty() {
        return Err(Error::NoProduct(weight));
    }
    let lower = (0..weight)
        .rev()
        .map(|weight| products(constants, &weights, weight));
    let lower = lower.collect::<Option<Vec<_>>>();
    let at_most = lower.map(|lower| [exactly.clone(), lower.concat()].concat());
    Ok(Weighted {
        at_most: at_most.filter(|all| all.len() <= MAX_CONSTANTS),
        lower: Family::with_weights(constants.to_vec(), weights)
            .bases(weight.saturating_sub(1), MAX_CONSTANTS),
        exactly,
    })
}

/// (π²)² is written π⁴.
fn raised(constant: &Formula, power: u32) -> Formula {
    match &constant.factors()[..] {
        [(base, exponent)] => base.pow(i64::from(*exponent) * i64::from(power)),
        _ => constant.pow(power),
    }
}

/// The products whose weights add up to `total`, or `None` if they are too many. A constant of
/// weight 0 is algebraic, and enters at most once.
pub(super) fn products(constants: &[Formula], weights: &[u32], total: u32) -> Option<Vec<Formula>> {
    // completes[i][w]: whether the constants from the i-th on have a product of weight w.
    let mut completes = vec![Vec::from_iter((0..=total).map(|weight| weight == 0))];
    for &weight in weights.iter().rev() {
        let mut row = completes[completes.len() - 1].clone();
        for w in weight as usize..row.len() {
            row[w] |= row[w - weight as usize];
        }
        completes.push(row);
    }
    completes.reverse();
    let mut partial = vec![(Vec::new(), total)];
    for ((constant, &weight), completes) in constants.iter().zip(weights).zip(&completes[1..]) {
        let mut longer = Vec::new();
        for (factors, left) in &partial {
            let powers: Vec<u32> = match left.checked_div(weight) {
                Some(most) => (0..=most).rev().collect(),
                None => vec![0, 1],
            };
            for power in powers
                .into_iter()
                .filter(|k| completes[(left - k * weight) as usize])
            {
                let factors: Vec<Formula> =
                    [factors.clone(), vec![raised(constant, power)]].concat();
                longer.push((factors, left - power * weight));
            }
            if longer.len() > MAX_CONSTANTS {
                return None;
            }
        }
        partial = longer;
    }
    let whole = partial.into_iter().filter(|(_, left)| *left == 0);
    Some(
        whole
            .map(|(factors, _)| Formula::product(factors))
            .collect(),
    )
}
