//! The trees T(p,q,r), their spectra and their Salem numbers.

use crate::limits::MAX_DEGREE;
use crate::{Base, LimitError, Polynomial, RealRoot};

/// Three paths of p, q and r vertices that share one end vertex: p + q + r − 2 vertices in all.
/// T(2,3,5) is the Dynkin diagram E8.
///
/// ```
/// let tree = poly_z::Tree::new(2, 4, 5)?;
/// assert_eq!(tree.largest_eigenvalue()?.to_decimal(6), "2.015316");
/// assert_eq!(tree.salem_number()?.unwrap().to_decimal(6), "1.280638");
/// assert!(poly_z::Tree::new(2, 3, 5)?.salem_number()?.is_none());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tree {
    arms: [usize; 3],
}

/// Why three numbers give no [`Tree`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TreeError {
    /// One of p, q and r is 0.
    #[error("each arm counts the central vertex, so it has at least 1 vertex")]
    EmptyArm,
    /// The tree has more vertices than [`MAX_DEGREE`].
    #[error("the tree has more vertices than the limit of {MAX_DEGREE}")]
    TooLarge,
}

impl Tree {
    /// The tree T(p,q,r).
    ///
    /// # Errors
    /// An arm is 0, or there are too many vertices.
    pub fn new(p: usize, q: usize, r: usize) -> Result<Self, TreeError> {
        let arms = [p, q, r];
        if arms.contains(&0) {
            Err(TreeError::EmptyArm)
        } else if p.saturating_add(q).saturating_add(r) - 2 > MAX_DEGREE {
            Err(TreeError::TooLarge)
        } else {
            Ok(Self { arms })
        }
    }

    /// The number n of vertices.
    pub fn vertices(&self) -> usize {
        self.arms.iter().sum::<usize>() - 2
    }

    /// χ(λ) = det(λ − A), where A is the adjacency matrix. Takes O(n²) additions.
    pub fn characteristic_polynomial(&self) -> Polynomial {
        self.expand(&Polynomial::monomial(1, 1), &Polynomial::constant(1))
    }

    /// x^(n/2) χ(x^(1/2) + x^(−1/2)), which is reciprocal. Takes O(n²) additions.
    pub fn coxeter_polynomial(&self) -> Polynomial {
        self.expand(
            &Polynomial::from_coefficients([1, 1]),
            &Polynomial::monomial(1, 1),
        )
    }

    /// The determinant with `vertex` on the diagonal, and two entries whose product is `edge` for
    /// each edge, expanded along the central vertex.
    fn expand(&self, vertex: &Polynomial, edge: &Polynomial) -> Polynomial {
        // The determinants of an arm without its first two vertices, and without its first.
        let arm = |length: usize| {
            let start = (Polynomial::default(), Polynomial::constant(1));
            (1..length).fold(start, |(shorter, path), _| {
                let longer = vertex * &path - edge * &shorter;
                (path, longer)
            })
        };
        let start = (vertex.clone(), Polynomial::constant(1));
        let attach = |(whole, rest): (Polynomial, Polynomial),
                      (shorter, path): (Polynomial, Polynomial)| {
            (&whole * &path - edge * &(&rest * &shorter), rest * path)
        };
        self.arms.map(arm).into_iter().fold(start, attach).0
    }

    /// The largest eigenvalue of the adjacency matrix, at the cost of factoring χ.
    ///
    /// # Errors
    /// That is past the [limits](crate::limits) on work.
    pub fn largest_eigenvalue(&self) -> Result<RealRoot, LimitError> {
        let mut eigenvalues = Vec::new();
        for (factor, _) in self.characteristic_polynomial().factor()? {
            eigenvalues.extend(RealRoot::largest_of_irreducible(factor, 1)?);
        }
        Ok(eigenvalues
            .into_iter()
            .max()
            .expect("a symmetric matrix has a real eigenvalue"))
    }

    /// The Salem number α for which α^(1/2) + α^(−1/2) is the largest eigenvalue. The Dynkin and
    /// affine trees, with 1/p + 1/q + 1/r ≥ 1, have none.
    ///
    /// # Errors
    /// Factoring or isolating roots is past the [limits](crate::limits) on work.
    pub fn salem_number(&self) -> Result<Option<Base>, LimitError> {
        // At most one eigenvalue exceeds 2, so at most one factor is not cyclotomic.
        match self
            .coxeter_polynomial()
            .remove_cyclotomic_factors()
            .0
            .own_base()?
        {
            Some(base) => Ok(base.is_salem()?.then_some(base)),
            None => Ok(None),
        }
    }
}
