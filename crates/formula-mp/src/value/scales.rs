//! How narrow the ball of a difference must be for every term in it to show.
//!
//! These estimates choose a precision, and never enter a bound. A term can be small by its own
//! factors, by what is around it as in `x*(1 + x*(1 + x))`, or within a function as in `cos(x)`,
//! `tanh(1/x)` and `zeta(n)`. So each part gets a size and a depth, from the leaves up.

use std::collections::{HashMap, HashSet};
use std::f64::consts::{LOG2_10, LOG2_E};

use polylog_mp::{ComplexBall, digits_for_bits};
use rug::Rational;

use super::arithmetic::{bits_for, exponents};
use super::driver::{GUARD_BITS, Reached, marked_error};
use super::pass::{Pass, Seen};
use super::together::compute_polylogs;
use crate::error::Error;
use crate::tree::{Formula, Function, LValue, Node};

/// The smallest term is seen to this many bits of its own, or to the places that are asked for.
const MARGIN_BITS: u32 = 340;
/// No pass has more bits than this, divided by the square root of the formula's cost. That is some
/// ten seconds.
const LIMIT_BITS: f64 = (1 << 23) as f64;
/// Each pass has at most so many times the bits of the last, since a difference may show early.
const GROWTH: f64 = 4.0;
/// All the coefficients are allowed for if that takes this share of those bits, or a fraction of a second.
/// Those of the ladder of order 17 would make its check a thousand times as long.
const FITTED_SHARE: f64 = 0.125;
/// An integer of up to this many bits within a function was not chosen to fit anything.
const SHORT_BITS: u32 = 64;

/// Both are logarithms to the base 2.
#[derive(Clone, Copy, Default)]
struct Scale {
    /// Of the modulus. If that cannot be told from zero, of the least that it may plausibly be.
    size: f64,
    /// Of the ratio of the modulus to the effect of the smallest term.
    depth: f64,
}

struct Scales<'a> {
    seen: &'a HashMap<Formula, Seen>,
    margin: f64,
    done: HashMap<Formula, Scale>,
}

impl Scales<'_> {
    fn of(&mut self, formula: &Formula) -> Scale {
        if let Some(&scale) = self.done.get(formula) {
            return scale;
        }
        let (seen, guess) = (self.seen.get(formula), self.guess(formula));
        let scale = match seen.map(|seen| (seen.size, seen.length)) {
            Some((Some(size), _)) if size.is_infinite() => Scale { size, depth: 0.0 },
            Some((Some(size), length)) => {
                let cancelled = match formula.node() {
                    Node::Sum(_) => guess.size - size,
                    _ => 0.0,
                };
                let most = length.map_or(f64::INFINITY, f64::from);
                let depth = (guess.depth - cancelled).clamp(0.0, most);
                Scale { size, depth }
            }
            // A factor or a base is near zero, and its size has the depth in it.
            _ if matches!(
                formula.node(),
                Node::Product(_) | Node::Power(..) | Node::Name(..)
            ) =>
            {
                Scale {
                    depth: 0.0,
                    ..guess
                }
            }
            // What a series leaves out may be as far below its last term as that is below its first.
            _ => Scale {
                size: guess.size - 2.0 * guess.depth - self.margin,
                depth: 0.0,
            },
        };
        self.done.insert(formula.clone(), scale);
        scale
    }

    /// The depth of a part, and its size if nothing in it cancels.
    fn guess(&mut self, formula: &Formula) -> Scale {
        let at = |depth: f64| Scale { size: 0.0, depth };
        match formula.node() {
            Node::Name(_, Some(value)) => self.of(value),
            Node::Sum(_) => self.sum(formula),
            Node::Product(factors) => {
                let mut product = Scale::default();
                for (divides, factor) in factors {
                    let Scale { size, depth } = self.of(factor);
                    product.size += if *divides { -size } else { size };
                    product.depth = product.depth.max(depth);
                }
                product
            }
            Node::Power(base, exponent) => {
                let power = self.seen.get(exponent).map_or(1.0, |seen| seen.re);
                let (base, exponent) = (self.of(base), self.argument(exponent, 0.0));
                Scale {
                    size: base.size * power,
                    depth: base.depth.max(exponent.depth),
                }
            }
            Node::Surd(part, _) => self.of(part),
            Node::Call(function, part) => self.call(*function, part),
            Node::Factorial(part) => self.argument(part, 0.0),
            // The second term of the series is about 2^−n times the first.
            Node::Zeta(n) => at(f64::from(*n).max(0.0)),
            Node::Polylog(_, n, part) | Node::Derived(_, n, part) => {
                self.argument(part, f64::from(*n))
            }
            // The first few values of a character may be zero.
            Node::LValue(LValue::Dirichlet, n, _) => at(2.0 * f64::from(*n).max(0.0)),
            Node::LValue(_, n, part) => {
                let smallness = -self.of(part).size.min(0.0);
                self.argument(part, f64::from(*n) * (1.0 + smallness))
            }
            Node::Root(root) => {
                let size = self.seen.get(formula).and_then(|seen| seen.size);
                let size = size.filter(|size| size.is_finite()).unwrap_or(0.0);
                at(root.minimal.degree() as f64 * size.abs())
            }
            _ => Scale::default(),
        }
    }

    /// The size of the largest term, and the depth below that.
    fn sum(&mut self, formula: &Formula) -> Scale {
        let (mut size, mut least) = (f64::NEG_INFINITY, f64::INFINITY);
        for term in formula.terms() {
            let term = self.of(term);
            if term.size > f64::NEG_INFINITY || term.depth > 0.0 {
                size = size.max(term.size);
                least = least.min(term.size - term.depth);
            }
        }
        let depth = (size - least).max(0.0);
        Scale { size, depth }
    }

    fn call(&mut self, function: Function, part: &Formula) -> Scale {
        use Function::*;
        // tanh x is 1 − 2e^−2x + ⋯.
        let decay = |x: f64| 2.0 * LOG2_E * x.abs();
        let (re, im) = self.seen.get(part).map_or((0.0, 0.0), |z| (z.re, z.im));
        match function {
            Sqrt | Cbrt | Abs | Re | Im | Conj => self.of(part),
            Log | Arg => Scale {
                size: 0.0,
                ..self.of(part)
            },
            Sinh | Cosh | Tanh | Coth => self.argument(part, decay(re)),
            Sin | Cos | Tan | Cot | Sec | Csc => self.argument(part, decay(im)),
            _ => self.argument(part, 0.0),
        }
    }

    /// A function that has a series at 0 and at ∞, and a depth of its `own`.
    fn argument(&mut self, part: &Formula, own: f64) -> Scale {
        let Scale { size, depth } = self.of(part);
        let size = if size.is_finite() { size } else { 0.0 };
        Scale {
            size: size.min(0.0),
            depth: depth + (-size).max(2.0 * size) + own.max(0.0),
        }
    }
}

impl Formula {
    /// As [`enclose_to_places`](Self::enclose_to_places). If the rectangle contains zero, it is also
    /// far narrower than the effect of any term, however small. Only marked decimals may leave it wider.
    /// If the formula's numbers `may_be_fitted` to bring it near zero, it is narrower by their digits too.
    ///
    /// ```
    /// let difference: formula_mp::Formula = "tanh(5000) - 1".parse()?;
    /// assert!(difference.enclose_to_places(1000)?.contains_zero());
    /// assert!(!difference.enclose_every_term(1000, false)?.contains_zero());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As for [`enclose_to_places`](Self::enclose_to_places), and if that is past the limit on work.
    pub fn enclose_every_term(
        &self,
        places: u32,
        may_be_fitted: bool,
    ) -> Result<ComplexBall, Error> {
        let wanted = bits_for(places)?;
        let limit = LIMIT_BITS / f64::from(self.cost().max(4)).sqrt();
        let fitted = if may_be_fitted {
            self.fitted_bits(FITTED_SHARE * limit)
        } else {
            0.0
        };
        let watching = |bits| Pass::new(bits, &marked_error).aiming_at(wanted).watching();
        let short_of_places = |ball: &ComplexBall| exponents(ball).0 + i64::from(wanted);
        let spare = self.spare_for_places(wanted, &marked_error)?;
        let mut reached = self.raise(wanted, spare, watching, short_of_places)?.0;
        let mut last: Option<(i64, u32)> = None;
        loop {
            let ball = reached.to_ball()?;
            let (error, bits) = (exponents(&ball).0, reached.bits);
            let is_stuck = match last {
                None => short_of_places(&ball) > 0,
                Some((wider, fewer)) => wider - error < i64::from(bits - fewer) / 4,
            };
            if !ball.contains_zero() || reached.value.is_zero() || reached.inexact && is_stuck {
                return Ok(ball);
            }
            let finest = self.finest(&reached, wanted.min(MARGIN_BITS), fitted);
            let missing = (error as f64 - finest).max(short_of_places(&ball) as f64);
            if missing <= 0.0 {
                return Ok(ball);
            }
            if last.is_none()
                && let Some(rest) = self.without_like_terms()
            {
                return rest.enclose_every_term(places, may_be_fitted);
            }
            let needed = f64::from(bits) + missing + f64::from(GUARD_BITS);
            if f64::from(bits) >= limit.floor() || needed > GROWTH * limit {
                return Err(Error::Unseen(digits_for_bits(bits)));
            }
            // The bits grow by an eighth at least, so the passes are few even if none of them helps.
            let more = needed.clamp(1.125 * f64::from(bits), GROWTH * f64::from(bits));
            let sharing = |bits| {
                let mut pass = watching(bits);
                compute_polylogs(std::slice::from_ref(self), &mut pass, bits);
                pass
            };
            last = Some((error, bits));
            reached = self.raise(more.min(limit) as u32, 0, sharing, |_| 0)?.0;
        }
    }

    /// log₂ of the radius within which nothing of this formula can hide.
    fn finest(&self, reached: &Reached, margin: u32, fitted: f64) -> f64 {
        let mut scales = Scales {
            seen: &reached.seen,
            margin: margin.into(),
            done: HashMap::new(),
        };
        let Scale { size, depth } = scales.sum(self);
        size - depth - depth.max(fitted) - scales.margin
    }

    /// The sum without the exact terms that cancel as they are written, if any do.
    fn without_like_terms(&self) -> Option<Self> {
        let all = self.linear_terms();
        let (count, mut positions) = (all.len(), HashMap::new());
        let mut terms = Vec::<(Rational, Self)>::new();
        for (coefficient, term) in all {
            let position = *positions.entry(term.clone()).or_insert(terms.len());
            if position < terms.len() && !term.is_inexact() {
                terms[position].0 += coefficient;
            } else {
                terms.push((coefficient, term));
            }
        }
        terms.retain(|(coefficient, _)| *coefficient != 0);
        let rest = Self::combination(terms);
        (rest.terms().len() < count).then_some(rest)
    }

    /// The bits of all the different numbers that could have been chosen to bring the value near
    /// zero: the coefficients, and the long numbers within functions. If they are more than `most`,
    /// those of the longest fraction.
    fn fitted_bits(&self, most: f64) -> f64 {
        let (mut seen, mut pending) = (HashSet::new(), vec![(self, false)]);
        let (mut bits, mut longest) = (0.0, 0f64);
        while let Some((formula, is_inner)) = pending.pop() {
            let length = match formula.node() {
                _ if !seen.insert((formula, is_inner)) => continue,
                Node::Integer(integer) => f64::from(integer.significant_bits()),
                Node::Decimal(decimal) => decimal.digits().len() as f64 * LOG2_10,
                node => {
                    let is_linear =
                        matches!(node, Node::Sum(_) | Node::Product(_) | Node::Name(..));
                    let parts = node.parts().into_iter();
                    pending.extend(parts.map(|part| (part, is_inner || !is_linear)));
                    continue;
                }
            };
            if !is_inner || length > f64::from(SHORT_BITS) {
                bits += length;
                longest = longest.max(length);
            }
        }
        if bits <= most {
            bits
        } else {
            bits.min(2.0 * longest)
        }
    }
}
