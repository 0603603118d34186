//! Sections 1 and 3: the relations and the ladder of order 17 in Lehmer's field.

use super::polynomial::Polynomial;
use super::{Claims, read_polynomial, yes_or_no};
use crate::json::{self, Integer, Rational, Typed, whole};
use crate::workspace::{self, argument};
use anyhow::{Context, Result};
use num_integer::Integer as _;
use num_traits::{Signed, Zero};
use serde_json::Value;
use std::collections::BTreeMap;

pub(super) fn check(claims: &mut Claims<'_>) -> Result<()> {
    let (paper, facts) = (claims.paper, &claims.paper["lehmer"]);
    let polynomial = paper["members"][0]["polynomial"].text()?;
    claims.digits(
        "alpha: the base",
        &paper["alpha"],
        &claims.polyladder.json(&["field", polynomial])?["root"],
    )?;
    exact_relations(claims, polynomial)?;

    let climb = claims.polyladder.json(&[
        "climb",
        polynomial,
        "--max-index",
        &facts["searched_to"].to_string(),
    ])?;
    let indices = climb["relation_indices"].counts()?;
    claims.same("cyclotomic relations", &facts["relations"], indices.len());
    claims.same(
        &format!(
            "largest index of a relation, up to {}",
            facts["searched_to"]
        ),
        &facts["largest_index"],
        indices.last().unwrap_or(&0),
    );
    claims.counts(
        "Nn: ladders at each order",
        &paper["members"][0]["counts"],
        &climb,
    )?;
    dilogarithm(claims, polynomial)?;
    let used = facts["divisors"].count()? - facts["unused"].items()?.len() as u64;
    let unused = claims.indices("DS: indices of the ladder", &paper["DS"], used, &climb)?;
    claims.same_list("DS: unused divisors", facts["unused"].counts()?, unused);
    integers(claims, &climb["ladders"][0])?;

    let file = workspace::output_folder("paper")?.join("lehmer17.json");
    std::fs::write(&file, climb["ladders"][0].to_string())?;
    let places = facts["places"].count()?;
    let proven =
        claims
            .polyladder
            .json(&["verify", argument(&file)?, "--digits", &places.to_string()])?["places"]
            .count()?;
    claims.record(
        "result: places to which it holds",
        places,
        proven,
        proven >= places,
    );
    lambert_series(claims)?;

    let earlier = &paper["CLZ"];
    let climb = claims.polyladder.json(&[
        "climb",
        polynomial,
        "--max-index",
        &earlier["max_index"].to_string(),
    ])?;
    claims.same(
        "Cohen, Lewin and Zagier: relations",
        &earlier["relations"],
        climb["relation_indices"].items()?.len(),
    );
    claims.same(
        "Cohen, Lewin and Zagier: top order",
        &earlier["top_order"],
        &climb["top_order"],
    );
    claims.same(
        "Cohen, Lewin and Zagier: ladders there",
        &earlier["ladders"],
        climb["ladders"].items()?.len(),
    );
    Ok(())
}

fn exact_relations(claims: &mut Claims<'_>, polynomial: &str) -> Result<()> {
    let (a630, simple) = (&claims.paper["a630"], &claims.paper["simple"]);
    let modulus = Polynomial::parse(polynomial)?;
    // The paper's factors are α^j − 1. Those with a negative exponent go to the other side.
    let mut factors = vec![(Polynomial::power(1), &a630["power"])];
    for (j, exponent) in a630["exponents"].by_index()? {
        factors.push((
            Polynomial::binomial(j as usize).div_rem(&modulus).1,
            exponent,
        ));
    }
    let mut sides = [Polynomial::power(0), Polynomial::power(0)];
    for (factor, exponent) in factors {
        let exponent = exponent
            .as_i64()
            .context("an exponent of a630 is no integer")?;
        let side = &mut sides[usize::from(exponent < 0)];
        (0..exponent.abs()).for_each(|_| *side = (&*side * &factor).div_rem(&modulus).1);
    }
    claims.same(
        "a630: holds exactly",
        "yes",
        yes_or_no(sides[0] == sides[1]),
    );

    let (above, below) = (simple["indices"][0].count()?, simple["indices"][1].count()?);
    let left = &Polynomial::cyclotomic(above as usize) * &read_polynomial(&simple["denominator"])?;
    let right = &Polynomial::cyclotomic(below as usize) * &read_polynomial(&simple["numerator"])?;
    claims.same(
        "simple: holds exactly",
        "yes",
        yes_or_no((&left - &right).is_divisible_by(&modulus)),
    );
    let norms = claims.polyladder.json(&["norms", polynomial])?;
    for k in [above, below] {
        claims.same(
            &format!("N_{k}"),
            simple["norm"].text()?,
            norms["norms"][k.to_string()].text()?,
        );
    }
    Ok(())
}

/// The paper's ladder of order 2 must be a combination of ours, which have distinct largest indices, and have a proof.
fn dilogarithm(claims: &mut Claims<'_>, polynomial: &str) -> Result<()> {
    let mut rest =
        json::coefficients(&json::read(&claims.fixtures.join("ladders/dilog630.json"))?)?;
    for ladder in claims
        .polyladder
        .json(&["climb", polynomial, "--order", "2"])?["ladders"]
        .items()?
        .iter()
        .rev()
    {
        let (largest, leading) = ladder["terms"]
            .by_index()?
            .pop_last()
            .context("a ladder without terms")?;
        let factor = rest
            .get(&format!("c_{largest}"))
            .cloned()
            .unwrap_or_default()
            / leading.rational()?;
        for (name, coefficient) in json::coefficients(ladder)? {
            *rest.entry(name).or_default() -= coefficient * &factor;
        }
    }
    claims.same(
        "dilog: lies in the span of our ladders",
        "yes",
        yes_or_no(rest.values().all(Zero::is_zero)),
    );
    // The search is given the paper's integers and nothing else, and a second process checks what it has stored.
    let (ladder, proof) = (
        claims.fixtures.join("ladders/dilog630.json"),
        workspace::output_folder("paper")?.join("dilog630.proof.json"),
    );
    workspace::shell().remove_path(&proof)?;
    let run = |arguments: &[&str]| claims.polyladder.command(arguments).output();
    let is_proved = run(&["prove", argument(&ladder)?, "--output", argument(&proof)?]).is_ok()
        && run(&["verify", argument(&proof)?]).is_ok();
    let ours = if is_proved { "proved" } else { "not proved" };
    claims.record(
        "dilog: the ladder of index 630 holds",
        "empirically",
        ours,
        is_proved,
    );
    Ok(())
}

fn integers(claims: &mut Claims<'_>, ladder: &Value) -> Result<()> {
    let (paper, facts) = (claims.paper, &claims.paper["lehmer"]);
    let all = json::coefficients(ladder)?;
    let (zeta, composite) = (ladder["zeta"].integer()?, paper["C217"].integer()?);
    claims.same(
        "result: nonzero integers",
        &facts["integers"],
        all.values().filter(|x| !x.is_zero()).count(),
    );
    claims.same("digits of a", &facts["digits_of_a"], zeta.to_string().len());
    let longest = all
        .values()
        .map(|x| x.abs().to_string().len())
        .max()
        .unwrap_or(0);
    claims.record(
        "digits of the longest integer",
        format!("below {}", facts["digits_below"]),
        longest,
        (longest as u64) < facts["digits_below"].count()?,
    );
    claims.same("ais, C217: a", paper["ais"].product()? * &composite, &zeta);
    let fermat = Integer::from(3).modpow(&(&composite - 1u8), &composite);
    claims.same(
        "C217: composite, by Fermat's test",
        "yes",
        yes_or_no(fermat != 1.into()),
    );
    for (j, prime) in facts["not_dividing"].by_index()? {
        let divides = ladder["pi_log"][j as usize]
            .integer()?
            .is_multiple_of(&prime.count()?.into());
        claims.same(&format!("{prime} divides b_{j}"), "no", yes_or_no(divides));
    }

    // Each entry is [k, multiple, t], for c_k/c_multiple = −t (multiple/k)^(n−1).
    let (ratios, mut core, mut holding) = (paper["126"].items()?, all.clone(), 0);
    for ratio in ratios {
        let (k, multiple) = (ratio[0].count()?, ratio[1].count()?);
        let expected = -whole(ratio[2].count()?)
            * (whole(multiple) / whole(k)).pow(ladder["order"].count()? as i32 - 1);
        holding += usize::from(
            core.remove(&format!("c_{k}"))
                == all.get(&format!("c_{multiple}")).map(|c| c * expected),
        );
    }
    claims.same("126: ratios that hold", ratios.len(), holding);
    core.retain(|name, _| !name.starts_with('b'));
    claims.same("core integers", &facts["core"], core.len());
    let (prime, pair) = largest_common_prime(&core);
    let expected = &facts["common_prime_indices"];
    claims.same(
        "largest prime common to two of them",
        format!(
            "{} in c_{}, c_{}",
            facts["common_prime"], expected[0], expected[1]
        ),
        format!("{prime} in {pair}"),
    );
    Ok(())
}

/// By trial division up to 10^5. A cofactor beyond that is reported whole.
fn largest_common_prime(integers: &BTreeMap<String, Rational>) -> (Integer, String) {
    let mut largest = (Integer::from(1), String::new());
    for (i, (first, a)) in integers.iter().enumerate() {
        for (second, b) in integers.iter().skip(i + 1) {
            let mut rest = a.numer().gcd(b.numer());
            for divisor in (2..100_000u32).map(Integer::from) {
                while rest > divisor && rest.is_multiple_of(&divisor) {
                    rest /= &divisor;
                }
                if rest <= divisor {
                    break;
                }
            }
            largest = largest.max((rest, format!("{first}, {second}")));
        }
    }
    largest
}

/// Both series against a plain computation of ζ(n), to 100 places.
fn lambert_series(claims: &mut Claims<'_>) -> Result<()> {
    let tolerance = whole(10).pow(-100);
    for (label, offset) in [("z4p", 1), ("z4m", -1)] {
        let run = |p: i64| {
            claims.polyladder.json(&[
                "zeta",
                &(4 * p + offset).to_string(),
                "--lambert",
                "--digits",
                "110",
            ])
        };
        let expected = |p: i64| plain_zeta(4 * p + offset) * whole(if offset == 1 { p } else { 1 });
        let errors = (1..=5)
            .map(|p| Ok((run(p)?["re"].rational()? - expected(p)).abs()))
            .collect::<Result<Vec<_>>>()?;
        let (at_zero, printed) = (run(0)?, &claims.paper[label]);
        claims.same(
            &format!("{label}: 100 places, for p = 1 to 5"),
            "yes",
            yes_or_no(errors.iter().all(|error| *error < tolerance)),
        );
        let agrees = (at_zero["re"].rational()? - printed.rational()?).abs() < tolerance;
        claims.record(
            &format!("{label}: at p = 0"),
            printed.text()?,
            at_zero["re"].text()?,
            agrees,
        );
    }
    Ok(())
}

/// ζ(n) to 120 places, by Euler's transform of the alternating series: with 400 terms,
/// (1 − 2^(1−n)) ζ(n) ≈ 2^−400 Σ_k (−1)^(k−1) k^−n Σ_{j ≥ k} binomial(400, j).
fn plain_zeta(n: i64) -> Rational {
    let unit = Integer::from(1) << 500;
    let (mut binomial, mut tail, mut sum) = (Integer::from(1), Integer::zero(), Integer::zero());
    for k in (1..=400i64).rev() {
        tail += &binomial;
        sum += &tail * &unit * (2 * (k % 2) - 1) / Integer::from(k).pow(n as u32);
        binomial = binomial * k / (401 - k);
    }
    Rational::new(sum, unit << 400) / (whole(1) - whole(2).pow(1 - n as i32))
}
