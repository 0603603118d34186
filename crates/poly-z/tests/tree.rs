//! Trees, against the values that Bailey and Broadhurst print.

use poly_z::malachite::Rational;
use poly_z::{Polynomial, Tree, TreeError};

fn tree(p: usize, q: usize, r: usize) -> Tree {
    Tree::new(p, q, r).unwrap()
}

#[test]
fn the_tree_of_lehmers_number() {
    let smallest = tree(2, 3, 7);
    let lehmer = "x^10 + x^9 - x^7 - x^6 - x^5 - x^4 - x^3 + x + 1";
    assert_eq!(
        smallest.characteristic_polynomial().to_string(),
        "x^10 - 9*x^8 + 27*x^6 - 31*x^4 + 12*x^2 - 1"
    );
    assert_eq!(smallest.coxeter_polynomial().to_string(), lehmer);
    assert_eq!(
        smallest.largest_eigenvalue().unwrap().to_decimal(28),
        "2.0065936183460167326505159176"
    );
    assert_eq!(
        smallest
            .salem_number()
            .unwrap()
            .unwrap()
            .minimal_polynomial()
            .to_string(),
        lehmer
    );
}

#[test]
fn two_trees_share_an_eigenvalue() {
    let cofactor: Polynomial = "x^4 - 4x^2 + 2".parse().unwrap();
    assert_eq!(
        tree(2, 3, 10).characteristic_polynomial(),
        cofactor * tree(2, 4, 5).characteristic_polynomial()
    );
    assert_eq!(
        tree(2, 3, 10).largest_eigenvalue(),
        tree(2, 4, 5).largest_eigenvalue()
    );
}

#[test]
fn only_hyperbolic_trees_have_a_salem_number() {
    for [p, q, r] in (0..343).map(|i| [i % 7 + 1, i / 7 % 7 + 1, i / 49 + 1]) {
        let order = (p * q * r).cmp(&(p * q + q * r + r * p));
        let tree = tree(p, q, r);
        assert_eq!(
            tree.largest_eigenvalue()
                .unwrap()
                .partial_cmp(&Rational::from(2)),
            Some(order)
        );
        assert_eq!(tree.salem_number().unwrap().is_some(), order.is_gt());
        // λ = 5/2 at x = 4.
        let scaled = tree
            .characteristic_polynomial()
            .evaluate(&Rational::from_signeds(5, 2))
            << tree.vertices();
        assert_eq!(
            tree.coxeter_polynomial().evaluate(&Rational::from(4)),
            scaled
        );
    }
}

#[test]
fn long_arms_approach_the_plastic_number() {
    let base = tree(2, 3, 150).salem_number().unwrap().unwrap();
    assert_eq!(base.to_decimal(15), "1.324717957244746");
    assert_eq!(Tree::new(2, 0, 3), Err(TreeError::EmptyArm));
    assert_eq!(Tree::new(2, 3, usize::MAX), Err(TreeError::TooLarge));
}
