//! The exact check of a proof.

use formula_mp::convert::to_rug;
use formula_mp::{Equation, Formula};
use poly_z::{FieldElement, Polynomial, StemField};
use polylog_mp::rug::ops::Pow;
use polylog_mp::rug::{Float, Integer, Rational};
use work_observer::{Observer, Progress};

use super::error::require;
use super::formal_sum::FormalSum;
use super::functional::{Arithmetic, Functional};
use super::points::Points;
use super::statement::common_denominator;
use super::zero::ZeroTest;
use super::{Method, Part, Proof, ProofError, Section, Statement};
use crate::limits::{MAX_DENOMINATOR_DIGITS, MAX_POINT_SIZE, MAX_PROOF_DEGREE};

/// The equation is also evaluated as it is written, to this many places. The proof does not need it.
const GUARD_PLACES: u32 = 30;
/// Soundness needs 8 here. The rest covers the 2-torsion by which definitions of the Bloch group differ.
const TORSION_MARGIN: u32 = 64;

/// What a proof that has passed the check establishes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Theorem {
    /// It is true.
    pub equation: Equation,
    /// The same, with each argument in disguise replaced, so that its sides can be evaluated.
    pub plain: Equation,
    /// Each such argument, and the formula with the same value that replaces it.
    pub replaced: Vec<(Formula, Formula)>,
    /// An even multiple w of the order of each root of unity in the field of the points.
    pub roots_of_unity: Integer,
    /// Its parts, each with an N such that the part is a multiple of π²/N, and is smaller than that.
    pub parts: Vec<(Part, Integer)>,
    /// For each part that has dilogarithms, the position of its section in the proof.
    pub(super) sections: Vec<usize>,
}

/// A section and its conjugate sum, as they are read.
struct Sum {
    terms: Points,
    /// Times this, the terms are an integer combination of five-term relations, of differences of
    /// functional equations, of symmetries and of [1/2].
    denominator: Integer,
    is_used: bool,
}

impl Proof {
    /// Checks the certificate in exact arithmetic.
    ///
    /// # Errors
    /// With the step that fails, unless the equation is proved.
    pub fn check(&self) -> Result<Theorem, ProofError> {
        self.check_with(&())
    }

    /// The same, with an `observer` that is called often and can stop the check.
    ///
    /// # Errors
    /// As for [`check`](Self::check), or if it is stopped.
    pub fn check_with(&self, observer: &dyn Observer) -> Result<Theorem, ProofError> {
        let go_on = || Ok(Progress::new("check", &"").report(observer)?);
        let method = self.method.filter(|_| self.has_certificate());
        let method = method.ok_or(ProofError::Fails("there is no certificate"))?;
        let equation: Equation = read(&self.equation)?;
        let mut statement = Statement::new(&equation)?;

        // 1. The points: x stands for a root of the polynomial of a field.
        let polynomial: Polynomial = read(self.field.as_deref().unwrap_or_default())?;
        let generator: Formula = read(self.generator.as_deref().unwrap_or_default())?;
        let degree = polynomial.degree();
        if degree > MAX_PROOF_DEGREE {
            return Err(ProofError::TooLarge("the degree of the field"));
        }
        let field = StemField::new(&polynomial).or(Err(ProofError::TooLarge("the field")))?;
        let field = field.ok_or(ProofError::Fails(
            "the polynomial is not monic and irreducible",
        ))?;
        let value = Formula::polynomial(&polynomial, &generator);
        let is_root =
            generator.is_algebraic() && statement.symbols.zero.are_equal(&value, &0.into())?;
        require(is_root, "the generator is no root of the polynomial")?;

        // 2. The formal sums.
        let arithmetic = Arithmetic::new(&field, &go_on);
        let mut sums = Vec::new();
        for section in self.sections() {
            let zero = &mut statement.symbols.zero;
            sums.push(Sum::new(section, &generator, method, &arithmetic, zero)?);
        }

        // 3. Branches: each five-term relation, difference and symmetry is a multiple of π²/(6w²).
        // With its complex conjugate, a field of degree d generates one of degree dk, for some k ≤ d.
        let has_conjugates = self.sections().any(|one| one.conjugate_sum.is_some());
        let relative_degrees = 1..=if has_conjugates { degree } else { 1 };
        let bounds = relative_degrees.map(|k| roots_of_unity_bound(degree * k));
        let roots_of_unity = bounds.fold(Integer::from(1), |w, bound| w.lcm(&bound));
        let unit = 12u8 * roots_of_unity.clone().square();

        // 4. The logarithms.
        for relation in &self.relations {
            go_on()?;
            statement.take_in(&read(relation)?)?;
        }
        let (mut parts, mut sections) = (Vec::new(), Vec::new());
        for part in statement.parts() {
            go_on()?;
            require(part.is_integrable, "the logarithms do not cancel")?;
            let mut denominator = part.denominator.clone();
            if !part.terms.is_empty() {
                let position = own_sum(&part, &mut sums, &mut statement.symbols.zero)?;
                denominator.lcm_mut(&sums[position].denominator);
                sections.push(position);
            }

            // 5. The constant.
            let n = denominator * &unit;
            let places = polylog_mp::digits_for_bits(n.significant_bits()) + 2;
            if places > MAX_DENOMINATOR_DIGITS {
                return Err(ProofError::TooLarge("a denominator"));
            }
            let ball = part.value.enclose_to_places(places)?;
            let is_small = Float::with_val(64, ball.re.abs_bound() * &n) < 9;
            require(
                is_small && ball.contains_zero(),
                "the multiple of pi^2 is not zero",
            )?;
            parts.push((part, n));
        }
        let is_used = |sum: &Sum| sum.is_used || sum.terms.is_empty();
        require(
            sums.iter().all(is_used),
            "the terms are not those of the equation",
        )?;
        let symbols = &mut statement.symbols;
        let plain = symbols
            .disguises
            .remove_from_sides(&equation, &mut symbols.zero);
        let difference = plain.difference().enclose_to_places(GUARD_PLACES)?;
        require(difference.contains_zero(), "the equation is false")?;
        Ok(Theorem {
            equation,
            plain,
            replaced: statement.symbols.disguises.replaced,
            roots_of_unity,
            parts,
            sections,
        })
    }
}

impl Sum {
    fn new(
        section: &Section,
        generator: &Formula,
        method: Method,
        arithmetic: &Arithmetic<'_>,
        zero: &mut ZeroTest,
    ) -> Result<Self, ProofError> {
        let mut halves = vec![(section, false)];
        if let Some(conjugate) = &section.conjugate_sum {
            require(
                conjugate.conjugate_sum.is_none() && method == Method::FiveTerm,
                "a conjugate sum is out of place",
            )?;
            halves.push((conjugate, true));
        }
        let (mut terms, mut denominator) = (Points::default(), Integer::from(1));
        for (half, is_conjugate) in halves {
            let mut own = Vec::new();
            for [c, z] in &half.terms {
                (arithmetic.go_on)()?;
                let (c, z) = (read::<Rational>(c)?, read_point(z, arithmetic.field)?);
                let value = Formula::polynomial(z.numerator(), generator)
                    / to_rug(&z.denominator().into()).into();
                let value = if is_conjugate {
                    value.conjugate()
                } else {
                    value
                };
                terms.add(c.clone(), value, zero)?;
                own.push((c, z));
            }
            denominator.lcm_mut(&add_up(&own, half, method, arithmetic)?);
        }
        Ok(Self {
            terms,
            denominator,
            is_used: false,
        })
    }
}

/// Checks that the relations of a section add up to its `terms`, and gives the denominator that this takes.
fn add_up<'a>(
    terms: &[(Rational, FieldElement<'a>)],
    section: &Section,
    method: Method,
    arithmetic: &Arithmetic<'a>,
) -> Result<Integer, ProofError> {
    let Arithmetic { field, go_on, .. } = *arithmetic;
    let degree = field.polynomial().degree();
    let (mut rest, mut multiples) = (FormalSum::new(field), Vec::new());
    for (c, z) in terms {
        go_on()?;
        rest.add_point(-c.clone(), z)?;
    }
    let mut denominator = common_denominator(terms.iter().map(|term| &term.0));
    for [c, x, y] in &section.five_term {
        go_on()?;
        let c = read(c)?;
        rest.add_five_term(&c, &read_point(x, field)?, &read_point(y, field)?)?;
        multiples.push(c);
    }
    for equation in &section.functional_equations {
        let functional = Functional::new(equation, arithmetic)?;
        for [c, u, v] in &equation.differences {
            let c: Rational = read(c)?;
            for (sign, place) in [(1, u), (-1, v)] {
                for (n, z) in functional.at(place)? {
                    rest.add_point(c.clone() * n * sign, &z)?;
                }
            }
            multiples.push(c);
        }
    }
    match method {
        Method::FiveTerm => {
            require(
                rest.is_zero(),
                "the five-term relations do not add up to the terms",
            )?;
            denominator.lcm_mut(&common_denominator(multiples.iter()));
        }
        // The wedge of the terms is zero, by step 4. The Bloch group is killed by 2·w₂(F).
        Method::Torsion => {
            let real_roots = field
                .polynomial()
                .real_roots()
                .map_or(0, |roots| roots.len());
            require(real_roots == degree, "the field is not totally real")?;
            require(
                multiples.is_empty() && section.functional_equations.is_empty(),
                "a proof by torsion has no five-term relations",
            )?;
            denominator *= roots_of_unity_bound(2 * degree) * TORSION_MARGIN;
        }
    }
    Ok(denominator)
}

/// The position of the sum that has exactly the terms of `part`.
fn own_sum(part: &Part, sums: &mut [Sum], zero: &mut ZeroTest) -> Result<usize, ProofError> {
    for (position, sum) in sums.iter_mut().enumerate() {
        if !sum.is_used && sum.terms.is_sum_of(&part.terms, zero)? {
            sum.is_used = true;
            return Ok(position);
        }
    }
    Err(ProofError::Fails("the terms are not those of the equation"))
}

/// A multiple w of every n whose φ(n) divides `degree`, and so of the number of roots of unity in a
/// field of that degree. It is even.
fn roots_of_unity_bound(degree: usize) -> Integer {
    let is_prime = |p: &usize| (2..*p).all(|q| !p.is_multiple_of(q));
    let primes = (2..=degree + 1)
        .filter(|p| degree.is_multiple_of(p - 1))
        .filter(is_prime);
    let power =
        |p: usize| Integer::from(p).pow(1 + Integer::from(degree).remove_factor(&p.into()).1);
    primes.map(power).product()
}

pub(super) fn read_point<'a>(
    text: &str,
    field: &'a StemField,
) -> Result<FieldElement<'a>, ProofError> {
    if text.len() * field.polynomial().degree() > MAX_POINT_SIZE {
        return Err(ProofError::TooLarge("a point"));
    }
    field.read(text).ok_or_else(|| ProofError::unreadable(text))
}

pub(super) fn read<T: std::str::FromStr>(text: &str) -> Result<T, ProofError> {
    text.parse().map_err(|_| ProofError::unreadable(text))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn w_is_a_multiple_of_the_order_of_every_root_of_unity() {
        for order in 1..600u32 {
            let units = (1..=order)
                .filter(|&k| Integer::from(k).gcd_u(order) == 1)
                .count();
            for degree in [units, 3 * units] {
                assert!(
                    roots_of_unity_bound(degree).is_divisible_u(order),
                    "{order}"
                );
            }
        }
        assert_eq!([1, 2, 10].map(roots_of_unity_bound), [2, 12, 132]);
    }
}
