//! The field in which the sums of an equation are placed.

use polylog_proof::{Prover, Status};

/// With its conjugate, a root of these polynomials generates a field of degree 20 or 30.
#[test]
fn a_real_or_imaginary_part_needs_only_the_field_of_its_root() {
    let landen = "Li(3, a) + Li(3, 1 - a) + Li(3, 1 - 1/a)";
    let right = "zeta(3) + log(a)^3/6 + pi^2*log(a)/6 - log(a)^2*log(1 - a)/2";
    let duplication = ("Li(4, a^2)", "8*Li(4, a) + 8*Li(4, -a)");
    for ((left, right), field) in [
        ((landen, right), "x^5 - x - 1"),
        (duplication, "x^6 - x - 1"),
    ] {
        for part in ["re", "im"] {
            let text =
                format!("{part}({left}) = {part}({right}), where a = root({field}, 0.2 + i)");
            let proof = Prover::new()
                .prove(&[text.parse().unwrap()])
                .unwrap()
                .remove(0);
            assert_eq!(proof.status, Status::Proved, "{text}");
            assert!(proof.section.conjugate_sum.is_some(), "{text}");
            assert_eq!(proof.field.as_ref().unwrap()[..3], field[..3], "{text}");

            // A conjugate sum is checked as the other half is.
            let mut damaged = proof;
            damaged
                .section
                .conjugate_sum
                .as_mut()
                .unwrap()
                .specialisations
                .clear();
            assert!(damaged.check().is_err(), "{text}");
        }
    }
}
