//! The base of a ladder: a real algebraic integer above 1, chosen among a polynomial's roots.

use std::fmt;

use malachite::base::num::arithmetic::traits::{Abs, Floor, Reciprocal, UnsignedAbs};
use malachite::{Natural, Rational};

use crate::{LimitError, Polynomial, RealRoot, Truncated, decimal};

/// Places to which messages show a root, unless more are needed to single it out.
const SHOWN_PLACES: usize = 6;
/// Two roots whose distances from a number agree to this many bits count as equally near.
const TIE_BITS: u64 = 1 << 14;
/// A decimal with so many significant digits is meant to be a root, and not only to point to one.
const MEANT_DIGITS: usize = 4;

/// A real algebraic integer α > 1.
///
/// ```
/// let base = poly_z::Base::new(&"x^5 - x^4 - 1".parse()?, None)?;
/// assert_eq!(base.minimal_polynomial().to_string(), "x^3 - x - 1");
/// assert_eq!(base.to_decimal(10), "1.3247179572");
/// assert!(base.input_was_reducible());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Base {
    root: RealRoot,
    /// The real roots of the minimal polynomial, ascending.
    real_conjugates: Vec<RealRoot>,
    reducible: bool,
    reversed: bool,
}

/// Why a polynomial gives no base.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BaseError {
    /// The polynomial has degree 0.
    #[error("the polynomial is a constant, so it defines no base")]
    Constant,
    /// No real root is above 1.
    #[error("the polynomial has no real root above 1{0}")]
    NoRootAboveOne(Suggestions),
    /// The base asked for is no algebraic integer.
    #[error("the base is no algebraic integer: its minimal polynomial {0} is not monic{1}")]
    NotAlgebraicInteger(Polynomial, Suggestions),
    /// The real root nearest to `root`, given here in decimal, is 1, 0 or negative.
    #[error("the nearest real root is {0}, which is neither above 1 nor between 0 and 1{1}")]
    UnusableRoot(String, Suggestions),
    /// `root` is midway between the two real roots given here in decimal.
    #[error("the real roots {0} and {1} are equally near; give a root closer to one of them")]
    AmbiguousRoot(String, String),
    /// `root` has many digits, which are not those of the nearest real root, given here in decimal.
    #[error("the root that is given is no root of the polynomial; the nearest gives the base {0}")]
    DistantRoot(String),
    /// `root` is no decimal number.
    #[error("the root must be a decimal number such as 1.247")]
    UnreadableRoot,
    /// The polynomial is past a limit.
    #[error(transparent)]
    Limit(#[from] LimitError),
}

/// Other requests that would give a base. Each has been checked to work.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Suggestions {
    /// ±P(−x), if its largest real root is a base.
    pub negated: Option<Polynomial>,
    /// A value of `root` that selects a base from the same polynomial.
    pub root: Option<Truncated>,
}

impl fmt::Display for Suggestions {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut opening = "; try";
        if let Some(negated) = &self.negated {
            write!(formatter, "{opening} P(-x), which is {negated}")?;
            opening = ", or";
        }
        if let Some(root) = &self.root {
            write!(formatter, "{opening} the root {root}")?;
            if root.value() < 1 {
                formatter.write_str(", whose reciprocal is then the base")?;
            }
        }
        Ok(())
    }
}

impl Base {
    /// The largest real root of `polynomial`, or the real root nearest to the decimal `root`. If
    /// the root that `root` selects lies between 0 and 1, the base is its reciprocal.
    ///
    /// Constant, repeated and other factors do no harm. The cost is that of
    /// [`Polynomial::real_roots`].
    ///
    /// # Errors
    /// The number selected is not an algebraic integer above 1, or `root` selects none.
    ///
    /// ```
    /// let base = poly_z::Base::new(&"u^3 + 2u^2 - u - 1".parse()?, Some("0.8019"))?;
    /// assert_eq!(base.minimal_polynomial().to_string(), "x^3 + x^2 - 2*x - 1");
    /// assert_eq!(base.to_decimal(4), "1.2469");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new(polynomial: &Polynomial, root: Option<&str>) -> Result<Self, BaseError> {
        let _span = tracing::info_span!("base", degree = polynomial.degree()).entered();
        let target = root.map(|text| decimal::read(text).ok_or(BaseError::UnreadableRoot));
        let target = target.transpose()?;
        if polynomial.degree() == 0 {
            return Err(BaseError::Constant);
        }
        let roots = polynomial.real_roots()?;
        let suggestions = || suggest(polynomial, &roots);
        let chosen = match (target, roots.last()) {
            (Some(target), Some(_)) => nearest(&roots, &target)?,
            (None, Some(largest)) if *largest > Rational::from(1) => largest,
            _ => return Err(BaseError::NoRootAboveOne(suggestions())),
        };
        let Some(minimal) = polynomial_of_base(chosen) else {
            return Err(BaseError::UnusableRoot(
                chosen.to_decimal(SHOWN_PLACES),
                suggestions(),
            ));
        };
        if !minimal.is_monic() {
            return Err(BaseError::NotAlgebraicInteger(minimal, suggestions()));
        }

        let reducible = minimal.degree() < polynomial.degree();
        let reversed = *chosen < Rational::from(1);
        let is_conjugate =
            |root: &&RealRoot| root.minimal_polynomial() == chosen.minimal_polynomial();
        let mut real_conjugates: Vec<_> = roots.iter().filter(is_conjugate).cloned().collect();
        let mut larger = chosen.larger_conjugates();
        if reversed {
            // Taking reciprocals reverses the order of the positive roots.
            let positive = real_conjugates
                .iter()
                .filter(|root| **root > Rational::from(0));
            larger = positive.count() - 1 - larger;
            real_conjugates = RealRoot::all_of_irreducible(minimal)?;
        }
        let root = real_conjugates[real_conjugates.len() - 1 - larger].clone();
        Ok(Self {
            root,
            real_conjugates,
            reducible,
            reversed,
        })
    }

    /// Refuses a `root` of four or more digits that is over 1% away from both α and 1/α. Then the root or
    /// the polynomial was mistyped. Zeros at the end do not count.
    ///
    /// # Errors
    /// [`BaseError::DistantRoot`], or `root` is no decimal.
    pub fn check_digits(&self, root: &str) -> Result<(), BaseError> {
        let root = decimal::of_root(root).ok_or(BaseError::UnreadableRoot)?;
        let is_near = |x: Rational| {
            let error = (&x).abs() / Rational::from(100);
            self.root > &x - &error && self.root < x + error
        };
        if root.digits().trim_end_matches('0').len() < MEANT_DIGITS
            || is_near(root.value())
            || is_near(root.value().reciprocal())
        {
            return Ok(());
        }
        Err(BaseError::DistantRoot(self.to_decimal(SHOWN_PLACES)))
    }

    /// The minimal polynomial of α, monic and irreducible.
    pub fn minimal_polynomial(&self) -> &Polynomial {
        self.root.minimal_polynomial()
    }

    pub(crate) fn real_conjugates(&self) -> &[RealRoot] {
        &self.real_conjugates
    }

    /// α as a number that compares exactly.
    pub fn as_real_root(&self) -> &RealRoot {
        &self.root
    }

    /// The degree of α.
    pub fn degree(&self) -> usize {
        self.minimal_polynomial().degree()
    }

    /// (r1, r2): the numbers of real conjugates of α and of pairs of complex ones.
    pub fn signature(&self) -> (usize, usize) {
        let real = self.real_conjugates.len();
        (real, (self.degree() - real) / 2)
    }

    /// ⌊α·2^`bits`⌋, exactly. See [`RealRoot::fixed_point`].
    pub fn fixed_point(&self, bits: u64) -> Natural {
        self.root.fixed_point(bits).unsigned_abs()
    }

    /// The decimal expansion, cut off after `places` places. Every digit is right.
    pub fn to_decimal(&self, places: usize) -> String {
        self.root.to_decimal(places)
    }

    /// The nearest `f64`, which is 1 for a base within 2^−53 of 1.
    pub fn to_f64(&self) -> f64 {
        self.root.to_f64()
    }

    /// Whether α is the largest real root of its minimal polynomial, which then names it alone.
    pub fn is_largest_root(&self) -> bool {
        self.root.larger_conjugates() == 0
    }

    /// A decimal that selects α when given as `root` with the minimal polynomial, with as many
    /// places as that takes, and at least six.
    pub fn selecting_decimal(&self) -> Truncated {
        selecting_decimal(&self.real_conjugates, &self.root)
    }

    /// Whether the polynomial given had other factors of positive degree, or a repeated one.
    pub fn input_was_reducible(&self) -> bool {
        self.reducible
    }

    /// Whether α is the reciprocal of the root that was selected.
    pub fn input_was_reversed(&self) -> bool {
        self.reversed
    }
}

/// The minimal polynomial of whichever of `root` and its reciprocal is above 1.
fn polynomial_of_base(root: &RealRoot) -> Option<Polynomial> {
    let (minimal, one) = (root.minimal_polynomial(), Rational::from(1));
    if *root > one {
        Some(minimal.clone())
    } else {
        (*root > Rational::from(0) && *root < one).then(|| minimal.reverse().primitive_part())
    }
}

/// The one of `roots`, ascending and not empty, that is nearest to `target`.
fn nearest<'a>(roots: &'a [RealRoot], target: &Rational) -> Result<&'a RealRoot, BaseError> {
    let split = roots.partition_point(|root| root < target);
    let (Some(below), Some(above)) = (roots[..split].last(), roots.get(split)) else {
        return Ok(&roots[split.min(roots.len() - 1)]);
    };
    let mut bits = 16;
    while bits <= TIE_BITS {
        // (below + above − 2·target)·2^bits, to within 2.
        let excess =
            below.fixed_point(bits) + above.fixed_point(bits) - (target << (bits + 1)).floor();
        if (&excess).abs() > 2 {
            return Ok(if excess > 0 { below } else { above });
        }
        bits *= 4;
    }
    Err(BaseError::AmbiguousRoot(
        below.to_decimal(SHOWN_PLACES),
        above.to_decimal(SHOWN_PLACES),
    ))
}

/// A decimal for which [`nearest`] gives `root`.
fn selecting_decimal(roots: &[RealRoot], root: &RealRoot) -> Truncated {
    let mut places = SHOWN_PLACES;
    loop {
        let decimal = root.truncated(places);
        // A longer one would not be read.
        if places > decimal::MAX_ROOT_DIGITS
            || nearest(roots, &decimal.value()).is_ok_and(|found| found == root)
        {
            return decimal;
        }
        places *= 2;
    }
}

fn suggest(polynomial: &Polynomial, roots: &[RealRoot]) -> Suggestions {
    let negation_works = |smallest: &RealRoot| {
        *smallest < Rational::from(-1) && smallest.minimal_polynomial().is_monic()
    };
    let gives_base = |root: &&RealRoot| polynomial_of_base(root).is_some_and(|p| p.is_monic());
    Suggestions {
        negated: roots
            .first()
            .is_some_and(negation_works)
            .then(|| polynomial.negate_variable().primitive_part()),
        root: roots
            .iter()
            .rfind(gives_base)
            .map(|root| selecting_decimal(roots, root)),
    }
}
