//! The six forms of a point: z, 1 − z, 1/z and so on.
//!
//! Give z the coordinates t = (z, 1 − z, −1), whose sum is zero. Each order (i, j, k) of the three gives
//! the form −t_i/t_k, and its sign is that of the permutation.

use poly_z::{FieldElement, Polynomial};

/// The orders of the forms z, 1/(1 − z), 1 − 1/z, and then 1 − z, 1/z, z/(z − 1).
pub(super) const ORDERS: [[usize; 3]; 6] = [
    [0, 1, 2],
    [2, 0, 1],
    [1, 2, 0],
    [1, 0, 2],
    [2, 1, 0],
    [0, 2, 1],
];

/// The signs of the five points of R(x, y).
pub(super) const FIVE_SIGNS: [i8; 5] = [1, -1, 1, -1, 1];

pub(super) fn sign(form: usize) -> i8 {
    if form < 3 { 1 } else { -1 }
}

/// The form −t_above/t_below.
fn ratio(above: usize, below: usize) -> usize {
    let is_it = |order: &[usize; 3]| order[0] == above && order[2] == below;
    ORDERS.iter().position(is_it).expect("they differ")
}

/// A point other than 0 and 1, either exact or modulo primes.
pub trait Point: Clone {
    /// 1 − z.
    fn complement(&self) -> Self;
    /// The product.
    fn times(&self, other: &Self) -> Self;
    /// 1/z.
    fn reciprocal(&self) -> Self;

    /// z, 1/(1 − z), 1 − 1/z, 1 − z, 1/z and z/(z − 1).
    fn forms(&self) -> Forms<Self> {
        let over_both = self.times(&self.complement()).reciprocal();
        self.forms_with(&over_both)
    }

    /// The same, given 1/(z(1 − z)).
    fn forms_with(&self, over_both: &Self) -> Forms<Self> {
        let rest = self.complement();
        let (over_z, over_rest) = (over_both.times(&rest), over_both.times(self));
        let (third, last) = (over_z.complement(), over_rest.complement());
        [self.clone(), over_rest, third, rest, over_z, last]
    }
}

/// The forms of a point, as in [`ORDERS`].
pub(super) type Forms<P> = [P; 6];

/// One of the last three points of R(x, y), where y is a `form` of another point.
pub(super) fn new_point<P: Point>(x: &Forms<P>, other: &Forms<P>, form: usize, which: usize) -> P {
    let ([above, below], order) = ([[0, 2], [0, 1], [2, 1]][which], ORDERS[form]);
    x[ratio(below, above)].times(&other[ratio(order[above], order[below])])
}

impl Point for FieldElement<'_> {
    fn complement(&self) -> Self {
        &self.pow(0) - self
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn reciprocal(&self) -> Self {
        self.inverse().expect("a point is neither 0 nor 1")
    }
}

/// The polynomial x.
pub(super) fn variable() -> Polynomial {
    Polynomial::monomial(1, 1)
}
