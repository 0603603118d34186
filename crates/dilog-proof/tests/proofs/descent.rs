//! Identities whose points are high, so that pairing with low points does not reach them.

use verify::proof::ProofFile;

use crate::proved;

#[test]
fn the_papers_ladder_of_index_630_is_proved_from_its_equation_alone() {
    let path = format!(
        "{}/../../fixtures/dilog630.proof.json",
        env!("CARGO_MANIFEST_DIR")
    );
    let stored = ProofFile::read(&std::fs::read_to_string(path).unwrap()).unwrap();
    assert!(stored.proofs[0].check().is_ok());
    assert!(proved(&stored.proofs[0].equation).section.five_term.len() > 100);
}

/// Z[a] has index 3, and the primes above 3 have a high power in 1 − a^84.
#[test]
fn a_generator_need_not_give_all_the_integers() {
    proved(
        "698*zeta(2) = 1134*Li(2, a^-1) + 1482*Li(2, a^-2) - 1260*Li(2, a^-3) - 3*Li(2, a^-4) - 1314*Li(2, a^-5) \
         - 87*Li(2, a^-6) + 396*Li(2, a^-7) + 657*Li(2, a^-10) - 294*Li(2, a^-12) - 99*Li(2, a^-28) - 44*Li(2, a^-42) \
         + 22*Li(2, a^-84) + 615*log(a)^2, \
         where a = root(x^8 - 3*x^7 + 3*x^6 - 4*x^5 + 5*x^4 - 4*x^3 + 3*x^2 - 3*x + 1, 2.1)",
    );
}

/// Q(√−23) has class number 3.
#[test]
fn the_class_number_does_not_matter() {
    proved(
        "im(4*Li(2, 1/b) - 12*Li(2, -1/b) - 10*Li(2, 2/b) + 2*Li(2, -2/b) + Li(2, -a^2/(4*b^3))) \
         = -8*pi*log(2) + 4*pi*log(abs(a)) + 12*log(2)*arg(a) - 7*log(abs(a))*arg(a), \
         where a = (1 + sqrt(-23))/2, b = (1 - sqrt(-23))/2",
    );
}

#[test]
fn points_beyond_single_precision_are_paired() {
    proved("Li(2, z^2) = 2*Li(2, z) + 2*Li(2, -z) where z = ((2 + i)/3)^40");
}
