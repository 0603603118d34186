//! The ladder file as a value: what makes one valid.

use std::collections::BTreeMap;

use poly_z::{Base, Polynomial};
use polylog_mp::rug::{Integer, Rational};

use super::LadderError;
use crate::limits::{
    MAX_COEFFICIENT_DIGITS, MAX_DENOMINATOR_DIGITS, MAX_INDEX, MAX_ORDER, MAX_TERMS,
};

/// The function that a ladder's terms are values of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Function {
    /// The polylogarithm Li_n.
    Li,
    /// Rogers' L_n(y) = Σ_{r=1}^{n} (1 − δ_(r,1) / n) (−log y)^(n−r) / (n−r)! · Li_r(y).
    Rogers,
}

/// A claimed identity between ζ(n), powers of π and log α, and polylogarithms of powers of 1/α.
///
/// Every value of this type is well formed; whether it is true is for [`verify`](crate::verify) to
/// say. It serialises as the format `polyladder/1`, and [`read_ladders`](crate::read_ladders) reads
/// it back.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LadderFile {
    base: NamedBase,
    order: u32,
    function: Function,
    zeta: Rational,
    pi_log: Vec<Rational>,
    terms: BTreeMap<u32, Rational>,
    /// The least common denominator of the coefficients.
    denominator: Integer,
    /// The number of digits in all the coefficients.
    digits: u32,
}

/// A base, and the texts that name it.
#[derive(Clone, Debug)]
pub(super) struct NamedBase {
    polynomial: String,
    root: Option<String>,
    value: Base,
}

impl NamedBase {
    pub(super) fn new(polynomial: &str, root: Option<&str>) -> Result<Self, LadderError> {
        let value = Base::new(&polynomial.parse::<Polynomial>()?, root);
        let value = value.map_err(|error| LadderError::Base(error.into()))?;
        Ok(Self {
            polynomial: polynomial.into(),
            root: root.map(Into::into),
            value,
        })
    }

    pub(super) fn is_named(&self, polynomial: &str, root: Option<&str>) -> bool {
        self.polynomial == polynomial && self.root.as_deref() == root
    }
}

impl PartialEq for NamedBase {
    fn eq(&self, other: &Self) -> bool {
        self.is_named(&other.polynomial, other.root.as_deref())
    }
}

impl Eq for NamedBase {}

impl LadderFile {
    /// The claim `zeta` ζ(n) = Σ_j `pi_log`\[j\] π^(2j) (log α)^(n−2j) + Σ_k `terms`\[k\] f_n(α^-k).
    ///
    /// Here n is `order` and f is `function`. The base α is the largest real root of `polynomial`,
    /// or the one that `root` selects as in [`poly_z::Base::new`]. `pi_log` has an entry for each j
    /// with 2j < n, or none for Rogers' function. The terms may come in any order.
    ///
    /// ```
    /// use verify::{Function, LadderFile};
    ///
    /// let terms = [(2, 5.into())];
    /// let ladder = LadderFile::new("x^2 - x - 1", None, 2, Function::Rogers, 2.into(), vec![], terms)?;
    /// assert!(serde_json::to_string(&ladder)?.ends_with(r#""pi_log":[],"terms":{"2":"5"}}"#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If there is no such base, a part is malformed or past the [limits](crate::limits), or all
    /// the coefficients are zero. At order 1 the function must be Li, and `zeta` must be 0.
    pub fn new(
        polynomial: &str,
        root: Option<&str>,
        order: u32,
        function: Function,
        zeta: Rational,
        pi_log: Vec<Rational>,
        terms: impl IntoIterator<Item = (u32, Rational)>,
    ) -> Result<Self, LadderError> {
        let terms = checked_terms(terms)?;
        let base = NamedBase::new(polynomial, root)?;
        Self::from_parts(base, order, function, zeta, pi_log, terms)
    }

    /// As [`new`](Self::new), for a base that is already found. The file names it by its minimal
    /// polynomial, and by a root unless it is the largest.
    ///
    /// # Errors
    ///
    /// As for `new`.
    pub fn with_base(
        base: &Base,
        order: u32,
        function: Function,
        zeta: Rational,
        pi_log: Vec<Rational>,
        terms: impl IntoIterator<Item = (u32, Rational)>,
    ) -> Result<Self, LadderError> {
        let polynomial = base.minimal_polynomial().to_string();
        // A factor can have longer coefficients than a file may hold.
        polynomial.parse::<Polynomial>()?;
        let base = NamedBase {
            polynomial,
            root: (!base.is_largest_root()).then(|| base.selecting_decimal().to_string()),
            value: base.clone(),
        };
        Self::from_parts(base, order, function, zeta, pi_log, checked_terms(terms)?)
    }

    /// The constructor, for `terms` made by [`add_term`].
    pub(super) fn from_parts(
        base: NamedBase,
        order: u32,
        function: Function,
        zeta: Rational,
        pi_log: Vec<Rational>,
        terms: BTreeMap<u32, Rational>,
    ) -> Result<Self, LadderError> {
        let expected = match (order, function) {
            _ if !(1..=MAX_ORDER).contains(&order) => return Err(LadderError::Order),
            (1, Function::Rogers) => return Err(LadderError::RogersAtOrderOne),
            (1, _) if !zeta.is_zero() => return Err(LadderError::ZetaAtPole),
            (_, Function::Li) => order.div_ceil(2) as usize,
            (_, Function::Rogers) => 0,
        };
        if pi_log.len() != expected {
            return Err(LadderError::PiLogLength {
                expected,
                found: pi_log.len(),
            });
        }
        let coefficients = || [&zeta].into_iter().chain(&pi_log).chain(terms.values());
        if coefficients().all(Rational::is_zero) {
            return Err(LadderError::AllZero);
        }
        let digits = count_digits(coefficients()).ok_or(LadderError::CoefficientsTooLong)?;
        let mut denominator = Integer::from(1);
        for coefficient in coefficients() {
            denominator.lcm_mut(coefficient.denom());
            if least_digits(&denominator) > u64::from(MAX_DENOMINATOR_DIGITS) {
                return Err(LadderError::DenominatorTooLong);
            }
        }
        Ok(Self {
            base,
            order,
            function,
            zeta,
            pi_log,
            terms,
            denominator,
            digits,
        })
    }

    /// The polynomial, as it was given.
    pub fn polynomial(&self) -> &str {
        &self.base.polynomial
    }

    /// The decimal that selects the base, if one was given.
    pub fn root(&self) -> Option<&str> {
        self.base.root.as_deref()
    }

    /// The base α.
    pub fn base(&self) -> &Base {
        &self.base.value
    }

    /// The order n.
    pub fn order(&self) -> u32 {
        self.order
    }

    /// The function of the terms.
    pub fn function(&self) -> Function {
        self.function
    }

    /// The coefficient of ζ(n).
    pub fn zeta(&self) -> &Rational {
        &self.zeta
    }

    /// The coefficients of π^(2j) (log α)^(n−2j), from j = 0.
    pub fn pi_log(&self) -> &[Rational] {
        &self.pi_log
    }

    /// The coefficients of the polylogarithms, by index.
    pub fn terms(&self) -> &BTreeMap<u32, Rational> {
        &self.terms
    }

    /// The places that a check proves unless told otherwise: 100 more than all the digits of the
    /// coefficients, and at least 1000. With so few digits to choose, a false ladder cannot be
    /// expected to fit that many places.
    pub fn default_digits(&self) -> u32 {
        (self.digits + 100).max(1000)
    }

    pub(super) fn denominator(&self) -> &Integer {
        &self.denominator
    }
}

fn checked_terms(
    terms: impl IntoIterator<Item = (u32, Rational)>,
) -> Result<BTreeMap<u32, Rational>, LadderError> {
    let mut checked = BTreeMap::new();
    for (index, coefficient) in terms {
        add_term(&mut checked, index, coefficient)?;
    }
    Ok(checked)
}

/// Adds a term, unless its index is out of range or taken, or there are too many.
pub(super) fn add_term(
    terms: &mut BTreeMap<u32, Rational>,
    index: u32,
    coefficient: Rational,
) -> Result<(), LadderError> {
    if !(1..=MAX_INDEX).contains(&index) {
        return Err(LadderError::Index);
    }
    if terms.insert(index, coefficient).is_some() {
        return Err(LadderError::RepeatedIndex(index));
    }
    if terms.len() > MAX_TERMS {
        Err(LadderError::TooManyTerms)
    } else {
        Ok(())
    }
}

/// The number of decimal digits, or one fewer, in constant time.
fn least_digits(number: &Integer) -> u64 {
    let bits = number.significant_digits::<bool>().saturating_sub(1);
    (bits as f64 * std::f64::consts::LOG10_2) as u64 + 1
}

/// The digits that the coefficients are written with, unless they are past the limit.
fn count_digits<'a>(coefficients: impl Iterator<Item = &'a Rational>) -> Option<u32> {
    let written = |coefficient: &'a Rational| {
        [coefficient.numer()]
            .into_iter()
            .chain((!coefficient.is_integer()).then(|| coefficient.denom()))
    };
    coefficients
        .flat_map(written)
        .try_fold(0, |total: u32, number| {
            let room = MAX_COEFFICIENT_DIGITS - total;
            let least = u32::try_from(least_digits(number))
                .ok()
                .filter(|&least| least <= room)?;
            let next_power = Integer::from(Integer::u_pow_u(10, least));
            let digits = least + u32::from(number.cmp_abs(&next_power).is_ge());
            (digits <= room).then_some(total + digits)
        })
}
