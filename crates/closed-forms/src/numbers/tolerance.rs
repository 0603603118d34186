//! Integer vectors that come within a tolerance, whatever their evidence.

use rug::{Integer, Rational};

use crate::{Error, Observer};

/// The vector of [`pslq_engine::within_tolerance`], which is no finding, or `None` if there is none
/// up to the `height`.
///
/// ```
/// let numbers = [(-1).into(), (314159265, 100000000).into()];
/// let found = closed_forms::within_tolerance(&numbers, &(1, 100).into(), None, &())?;
/// assert_eq!(found.unwrap(), [22, 7]);
/// # Ok::<(), closed_forms::Error>(())
/// ```
///
/// # Errors
/// Fewer than two numbers or too many, a tolerance that is not positive, or cancellation.
pub fn within_tolerance(
    numbers: &[Rational],
    tolerance: &Rational,
    height: Option<&Integer>,
    observer: &dyn Observer,
) -> Result<Option<Vec<Integer>>, Error> {
    if *tolerance <= 0 {
        return Err(Error::Input("the tolerance must be positive".into()));
    }
    Ok(pslq_engine::within_tolerance(
        numbers, tolerance, height, observer,
    )?)
}
