//! The exact check of a proof.

use formula_mp::{Equation, Formula};
use poly_z::{FieldElement, Polynomial, StemField};
use polylog_mp::rug::ops::Pow;
use polylog_mp::rug::{Float, Integer, Rational};
use work_observer::{Observer, Progress};

use super::elimination::Work;
use super::error::require;
use super::functional::Arithmetic;
use super::sections::Sections;
use super::{Method, Part, Proof, ProofError, Statement};
use crate::limits::{MAX_DENOMINATOR_DIGITS, MAX_POINT_SIZE, MAX_PROOF_DEGREE};

/// The equation is also evaluated as it is written, to this many places. The proof does not need it.
const GUARD_PLACES: u32 = 30;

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
    /// Its parts and their derivatives, each with an N such that the part is a multiple of (iπ)^n/N, and is
    /// smaller than that. Here n is the part's weight.
    pub parts: Vec<(Part, Integer)>,
    /// For each part, and each of its [sums](Part::sums), the multiples of the sections that add up to it.
    /// The positions are those in the [canonical](Proof::canonical) proof.
    pub multiples: Vec<Vec<Vec<(Rational, usize)>>>,
    /// The position in the proof of each section of the canonical one.
    pub(super) sections: Vec<usize>,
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
        let (zero, work) = (&mut statement.symbols.zero, Work::default());
        let mut sums = Sections::new(self, method, &generator, &arithmetic, zero, &work)?;

        // 3. Branches: at order n, each relation is a multiple of (2πi/w)^n/D_n.
        // With its complex conjugate, a field of degree d generates one of degree dk, for some k ≤ d.
        let has_conjugates = self.sections().any(|one| one.conjugate_sum.is_some());
        let relative_degrees = 1..=if has_conjugates { degree } else { 1 };
        let bounds = relative_degrees.map(|k| roots_of_unity_bound(degree * k));
        let roots_of_unity = bounds.fold(Integer::from(1), |w, bound| w.lcm(&bound));

        // 4. The logarithms.
        for relation in &self.relations {
            go_on()?;
            statement.take_in(&read(relation)?)?;
        }
        let (mut parts, mut multiples, mut sections) = (Vec::new(), Vec::new(), Vec::new());
        if method == Method::FunctionalEquations {
            sections.extend(0..self.sections().count());
        }
        let all = statement.parts()?;
        require(
            all.iter().all(|part| part.is_integrable),
            "the logarithms do not cancel",
        )?;
        require(
            method == Method::FunctionalEquations || all.iter().all(|part| part.weight == 2),
            "the method is not that of the equation",
        )?;
        for part in all {
            go_on()?;
            let (mut denominator, mut own) = (part.denominator.clone(), Vec::new());
            for (order, terms) in part.sums() {
                let mut combination = Vec::new();
                for (section, c) in sums.multiples(order, terms, &mut statement.symbols.zero)? {
                    denominator.lcm_mut(&sums.denominator(&c, section));
                    let known = sections.iter().position(|&known| known == section);
                    combination.push((c, known.unwrap_or(sections.len())));
                    sections.extend(known.is_none().then_some(section));
                }
                own.push(combination);
            }
            multiples.push(own);

            // 5. The constant.
            let n = denominator * unit(part.weight, &roots_of_unity);
            let places = polylog_mp::digits_for_bits(n.significant_bits()) + 2;
            if places > MAX_DENOMINATOR_DIGITS {
                return Err(ProofError::TooLarge("a denominator"));
            }
            let ball = part.value.enclose_to_places(places)?;
            // The part is real at an even weight, and imaginary at an odd one.
            let sizes = [&ball.re, &ball.im].map(|half| Float::with_val(64, half.abs_bound() * &n));
            let is_small = sizes.iter().all(|size| *size < 3u64.pow(part.weight));
            require(
                is_small && ball.contains_zero(),
                if part.weight == 2 {
                    "the multiple of pi^2 is not zero"
                } else {
                    "the multiple of a power of pi is not zero"
                },
            )?;
            parts.push((part, n));
        }
        sums.finish()?;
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
            multiples,
            sections,
        })
    }
}

/// N/M = 2·D_n·(w/2)^n, where D_2 = 24, and D_n = n!·(n + 1)!·w^n from n = 3 on.
fn unit(n: u32, w: &Integer) -> Integer {
    let factorial = |k| Integer::from(Integer::factorial(k));
    let d = match n {
        2 => 24.into(),
        _ => factorial(n) * factorial(n + 1) * w.clone().pow(n),
    };
    2u8 * d * (w.clone() / 2u8).pow(n)
}

/// A multiple w of every n whose φ(n) divides `degree`, and so of the number of roots of unity in a
/// field of that degree. It is even.
pub(super) fn roots_of_unity_bound(degree: usize) -> Integer {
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
