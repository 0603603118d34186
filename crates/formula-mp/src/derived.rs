//! The functions that are only names for formulas in the others. Values, proofs and scripts all
//! take their meaning from here.

use rug::{Integer, Rational};

use crate::tree::{Constant, Derived, Formula, Function};

/// What is known of an argument. Where a function's general formula has no value, or hides that
/// the value is real or zero, it has another.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Locus {
    Zero,
    One,
    Real,
    Anywhere,
}

impl Locus {
    pub(crate) fn new(fraction: Option<&Rational>, is_real: bool) -> Self {
        match fraction {
            Some(zero) if *zero == 0 => Self::Zero,
            Some(one) if *one == 1 => Self::One,
            _ if is_real => Self::Real,
            _ => Self::Anywhere,
        }
    }
}

impl Derived {
    /// The highest order of Zagier's function, which has as many terms.
    pub(crate) const MAX_ZAGIER_ORDER: i32 = 100;

    /// Its name in our own notation.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::BlochWigner => "D",
            Self::Zagier => "P",
            Self::Ti => "Ti",
            Self::Chi => "chi",
            Self::Eta => "eta",
        }
    }

    /// The function of order `n` at `z`, in terms of Li and log.
    pub(crate) fn expansion(self, n: i32, z: &Formula, locus: Locus) -> Formula {
        let i = || Formula::from(Constant::I);
        let odd_part = |z: Formula| (z.polylog(n) - (-z).polylog(n)) / 2.into();
        match self {
            Self::BlochWigner | Self::Zagier => zagier(n, z, locus),
            Self::Ti if locus == Locus::Anywhere => odd_part(i() * z.clone()) / i(),
            Self::Ti => (i() * z.clone()).polylog(n).apply(Function::Im),
            Self::Chi => odd_part(z.clone()),
            Self::Eta => -z.polylog(n),
        }
    }
}

/// P_n(z) is the real part for odd n, and the imaginary part for even n, of the sum of
/// 2^k B_k/k! · log^k|z| · Li_(n−k)(z) over k < n.
fn zagier(n: i32, z: &Formula, locus: Locus) -> Formula {
    let is_even = n % 2 == 0;
    match locus {
        Locus::Zero => return 0.into(),
        Locus::One | Locus::Real if is_even => return 0.into(),
        Locus::One => return z.polylog(n),
        _ => {}
    }
    let size = z.apply(Function::Abs).apply(Function::Log);
    let term = |k: i32| {
        let index = k.unsigned_abs();
        let weight =
            (polylog_mp::bernoulli(index) << index) / Integer::from(Integer::factorial(index));
        (weight, size.pow(k) * z.polylog(n - k))
    };
    let sum = Formula::combination((0..n).filter(|k| k % 2 == 0 || *k == 1).map(term));
    sum.apply(if is_even { Function::Im } else { Function::Re })
}

impl Function {
    /// For asec and its like, the function of 1/z that it is.
    pub(crate) fn of_reciprocal(self) -> Option<Self> {
        Some(match self {
            Self::Asec => Self::Acos,
            Self::Acsc => Self::Asin,
            Self::Asech => Self::Acosh,
            Self::Acsch => Self::Asinh,
            Self::Acoth => Self::Atanh,
            _ => return None,
        })
    }
}
