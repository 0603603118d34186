//! Binomial coefficients, also where a factorial in n!/(k! (n − k)!) is infinite.

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::domain::integer;
use crate::error::ReadErrorKind;
use crate::tree::{Formula, Node};

/// A coefficient with at most this many bits is multiplied out where factorials would not give it.
const MAX_BITS: u64 = 1 << 18;
/// Up to this integer, factorials are exact and quick.
const MAX_FACTORIAL: u32 = 1 << 16;

pub(super) fn binomial(n: &Formula, k: &Formula) -> Result<Formula, ReadErrorKind> {
    let rest = Formula::from(Node::Sum(vec![(false, n.clone()), (true, k.clone())]));
    let lower = [integer(k), integer(&rest)];
    let is_pole = integer(n).is_some_and(|n| n < 0);
    match &lower {
        [Some(k), Some(rest)] if is_pole && *k < 0 && *rest >= 0 => {
            return Err(ReadErrorKind::TwoReadings(
                "for integers k ≤ n < 0, binomial(n, k) is 0 to SymPy, but binomial(n, n - k) to \
                 Mathematica and mpmath",
            ));
        }
        [Some(k), Some(_)] if is_pole && *k >= 0 => {
            let top = Formula::from(k.clone() - integer(n).unwrap_or_default() - 1);
            let size = binomial(&top, &k.clone().into())?;
            return Ok(if k.is_odd() { -size } else { size });
        }
        _ if lower.iter().flatten().any(Integer::is_negative) => {
            // A number that is not exact may have no value, and then the coefficient has none.
            return Ok(match n.exact() {
                Some(_) => 0.into(),
                None => Node::Product(vec![(false, 0.into()), (false, n.clone())]).into(),
            });
        }
        _ => {}
    }
    let count = lower.into_iter().flatten().min().and_then(|k| k.to_u32());
    if let Some((top, count)) = n.rational().zip(count)
        && (!top.is_integer() || top > MAX_FACTORIAL)
        && let Some(value) = multiplied_out(&top, count)
    {
        return Ok(value.into());
    }
    let factorial = |part: &Formula| (false, Formula::from(Node::Factorial(part.clone())));
    let below = Node::Product(vec![factorial(k), factorial(&rest)]);
    Ok(Node::Product(vec![factorial(n), (true, below.into())]).into())
}

/// n (n − 1) ⋯ (n − k + 1)/k!, unless it is too long.
fn multiplied_out(n: &Rational, k: u32) -> Option<Rational> {
    let length = n.numer().significant_bits() + n.denom().significant_bits() + u32::BITS;
    if u64::from(length) * u64::from(k) > MAX_BITS {
        return None;
    }
    let above: Integer = (0..k).map(|j| n.numer() - n.denom().clone() * j).product();
    let below = Integer::from(Integer::factorial(k)) * n.denom().clone().pow(k);
    Some((above, below).into())
}
