//! The operators on balls by value, with assignment, and with integers.
//!
//! Those between two references, and their error bounds, are in `ball.rs` and `complex.rs`.

use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use rug::Integer;

use crate::ball::Ball;
use crate::complex::ComplexBall;
use crate::magnitude::Magnitude;

/// A primitive integer of at most 64 bits, as an operand of a [`Ball`] or a [`ComplexBall`].
///
/// With one implementation for all of them, the type of `ball * 2` is known before that of the 2.
pub trait MachineInteger: Copy {
    /// Whether it is negative, and its absolute value.
    fn sign_and_size(self) -> (bool, u64);
}

fn wide(n: impl MachineInteger) -> i128 {
    let (is_negative, size) = n.sign_and_size();
    if is_negative {
        -i128::from(size)
    } else {
        size.into()
    }
}

fn size(n: impl MachineInteger) -> usize {
    n.sign_and_size().1 as usize
}

/// An operator between a ball and a machine integer, given its result for a reference.
macro_rules! with_machine_integer {
    ($ball:ty, $name:ident::$method:ident, $assign:ident::$update:ident, |$x:ident, $n:ident| $result:expr) => {
        impl<N: MachineInteger> $name<N> for &$ball {
            type Output = $ball;

            #[allow(
                clippy::suspicious_arithmetic_impl,
                reason = "a radius has its own rule"
            )]
            fn $method(self, $n: N) -> $ball {
                let $x = self;
                $result
            }
        }

        impl<N: MachineInteger> $name<N> for $ball {
            type Output = $ball;

            fn $method(self, n: N) -> $ball {
                $name::$method(&self, n)
            }
        }

        impl<N: MachineInteger> $assign<N> for $ball {
            fn $update(&mut self, n: N) {
                *self = $name::$method(&*self, n);
            }
        }
    };
}

with_machine_integer!(Ball, Add::add, AddAssign::add_assign, |x, n| {
    Ball::rounded(x.prec(), x.mid() + wide(n)).widened(x.error())
});
with_machine_integer!(Ball, Sub::sub, SubAssign::sub_assign, |x, n| {
    Ball::rounded(x.prec(), x.mid() - wide(n)).widened(x.error())
});
with_machine_integer!(Ball, Mul::mul, MulAssign::mul_assign, |x, n| {
    Ball::rounded(x.prec(), x.mid() * wide(n)).widened(x.error() * size(n))
});
with_machine_integer!(Ball, Div::div, DivAssign::div_assign, |x, n| {
    let error = x.error() * Magnitude::inverse_power(size(n).max(1), 1);
    Ball::rounded(x.prec(), x.mid() / wide(n)).widened(error)
});
with_machine_integer!(ComplexBall, Add::add, AddAssign::add_assign, |z, n| {
    z.with_re(&z.re + n)
});
with_machine_integer!(ComplexBall, Sub::sub, SubAssign::sub_assign, |z, n| {
    z.with_re(&z.re - n)
});
with_machine_integer!(ComplexBall, Mul::mul, MulAssign::mul_assign, |z, n| {
    z.map(|part| part * n)
});
with_machine_integer!(ComplexBall, Div::div, DivAssign::div_assign, |z, n| {
    z.map(|part| part / n)
});

/// An operator with one operand that is made a ball first, given its result for two references.
macro_rules! between_references {
    ($left:ty, $right:ty => $output:ty, $name:ident::$method:ident, |$a:ident, $b:ident| $result:expr) => {
        impl $name<&$right> for &$left {
            type Output = $output;

            fn $method(self, $b: &$right) -> $output {
                let $a = self;
                $result
            }
        }
    };
}

/// The three forms of an operator that take an operand by value.
macro_rules! by_value {
    ($name:ident::$method:ident; $($left:ty, $right:ty => $output:ty);*) => {$(
        impl $name<$right> for &$left {
            type Output = $output;

            fn $method(self, other: $right) -> $output {
                $name::$method(self, &other)
            }
        }

        impl $name<&$right> for $left {
            type Output = $output;

            fn $method(self, other: &$right) -> $output {
                $name::$method(&self, other)
            }
        }

        impl $name<$right> for $left {
            type Output = $output;

            fn $method(self, other: $right) -> $output {
                $name::$method(&self, &other)
            }
        }
    )*};
}

macro_rules! assigning {
    ($name:ident::$method:ident, $assign:ident::$update:ident; $($left:ty, $right:ty);*) => {$(
        impl $assign<&$right> for $left {
            fn $update(&mut self, other: &$right) {
                *self = $name::$method(&*self, other);
            }
        }

        impl $assign<$right> for $left {
            fn $update(&mut self, other: $right) {
                *self = $name::$method(&*self, &other);
            }
        }
    )*};
}

/// An `i32` on the left. With a second type there, that of `3 * ball` would not be inferred.
macro_rules! from_the_left {
    ($name:ident::$method:ident; $($right:ty => $output:ty),*) => {$(
        impl $name<$right> for i32 {
            type Output = $output;

            fn $method(self, other: $right) -> $output {
                $name::$method(Integer::from(self), other)
            }
        }
    )*};
}

/// All else that follows from an operator between two balls of one kind.
macro_rules! derived {
    ($name:ident::$method:ident, $assign:ident::$update:ident) => {
        between_references!(Ball, Integer => Ball, $name::$method, |x, n| {
            $name::$method(x, exact(n)).with_prec(x.prec())
        });
        between_references!(Integer, Ball => Ball, $name::$method, |n, x| {
            $name::$method(exact(n), x).with_prec(x.prec())
        });
        between_references!(ComplexBall, Integer => ComplexBall, $name::$method, |z, n| {
            $name::$method(z, exact(n)).with_prec(z.prec())
        });
        between_references!(Integer, ComplexBall => ComplexBall, $name::$method, |n, z| {
            $name::$method(exact(n), z).with_prec(z.prec())
        });
        between_references!(ComplexBall, Ball => ComplexBall, $name::$method, |z, x| {
            $name::$method(z, ComplexBall::from(x.clone()))
        });
        between_references!(Ball, ComplexBall => ComplexBall, $name::$method, |x, z| {
            $name::$method(ComplexBall::from(x.clone()), z)
        });
        by_value!($name::$method;
            Ball, Ball => Ball; Ball, Integer => Ball; Integer, Ball => Ball;
            ComplexBall, ComplexBall => ComplexBall;
            ComplexBall, Ball => ComplexBall; Ball, ComplexBall => ComplexBall;
            ComplexBall, Integer => ComplexBall; Integer, ComplexBall => ComplexBall);
        assigning!($name::$method, $assign::$update;
            Ball, Ball; Ball, Integer;
            ComplexBall, ComplexBall; ComplexBall, Ball; ComplexBall, Integer);
        from_the_left!($name::$method;
            Ball => Ball, &Ball => Ball, ComplexBall => ComplexBall, &ComplexBall => ComplexBall);
    };
}

derived!(Add::add, AddAssign::add_assign);
derived!(Sub::sub, SubAssign::sub_assign);
derived!(Mul::mul, MulAssign::mul_assign);
derived!(Div::div, DivAssign::div_assign);

macro_rules! machine_integers {
    ($($n:ty),*) => {$(
        impl MachineInteger for $n {
            fn sign_and_size(self) -> (bool, u64) {
                let wide = self as i128;
                (wide < 0, wide.unsigned_abs() as u64)
            }
        }
    )*};
}

machine_integers!(i32, u32, i64, u64, usize);

fn exact(n: &Integer) -> Ball {
    Ball::rounded(n.significant_bits(), n)
}

impl Neg for &Ball {
    type Output = Ball;

    fn neg(self) -> Ball {
        -self.clone()
    }
}

impl Neg for &ComplexBall {
    type Output = ComplexBall;

    fn neg(self) -> ComplexBall {
        -self.clone()
    }
}
