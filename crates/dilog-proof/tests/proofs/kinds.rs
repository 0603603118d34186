//! Kinds of identities that take more than a search in the field of their points as they are written.

use dilog_proof::Status;

use crate::{prove_within, proved};

/// Li₂(z^n) − n Σ Li₂(ζ^k z).
fn distribution(n: u32, z: &str) -> String {
    let terms = (0..n).map(|k| format!("Li(2, exp({}*pi*i/{n})*({z}))", 2 * k));
    format!(
        "(Li(2, ({z})^{n}) - {n}*({}))",
        Vec::from_iter(terms).join(" + ")
    )
}

/// The Bloch–Wigner function.
fn volume(z: &str) -> String {
    format!("(im(Li(2, {z})) + arg(1 - ({z}))*log(abs({z})))")
}

/// The equation is proved, and the same with a small error is false.
#[track_caller]
fn is_sharp(equation: &str) {
    proved(equation);
    let wrong = prove_within(120, &format!("pi^2/10^60 + {equation}"));
    assert_eq!(wrong.unwrap().status, Status::False, "{equation}");
}

#[test]
fn a_relation_is_read_as_it_was_written() {
    let half = "(pi^2/12 - log(2)^2/2)";
    for equation in [
        "re(Li(2, 2)) = pi^2/4",
        "im(Li(2, 2)) = -pi*log(2)",
        "L(abs(1 - phi)) = pi^2/10",
        "L(1 - abs(1 - phi)) = pi^2/15",
        &format!("Li(2, abs((3 + 4*i)/10)) = {half}"),
        &format!("(1 + sqrt(2))*Li(2, 1/2) = Li(2, 1/2) + sqrt(2)*{half}"),
        &format!("(c1 - 1)*Li(2, 1/2) = (c1 - 2)*{half} + {half} where c1 = sqrt(3)"),
    ] {
        is_sharp(equation);
    }
}

#[test]
fn duplication_is_one_relation_however_high_its_point() {
    for z in ["((2 + i)/3)^100", "(2/3)^1000", "phi^-1000"] {
        let proof = proved(&format!("{} = 0", distribution(2, z)));
        assert_eq!(proof.section.five_term.len(), 1, "{z}");
    }
}

/// Doubles cannot hold its points, and no attempt can change that.
#[test]
fn a_hopeless_search_is_not_tried_again() {
    let equation = "D(x) + D(y) + D((1 - x)/(1 - x*y)) + D(1 - x*y) + D((1 - y)/(1 - x*y)) = 0 \
                    where x = i/10^200, y = 1 + 2*i";
    let proof = prove_within(120, equation).unwrap();
    assert_eq!(proof.status, Status::Open);
    assert!(proof.reason.unwrap().contains("too high"));
}

#[test]
fn arguments_in_disguise_are_seen_through() {
    for equation in [
        "L(phi^2 - phi) = pi^2/6",
        "L(phi^2 - phi - 1) = 0",
        "Cl(2, 2*pi*(phi^2 - phi)) = 0",
        "Cl(2, pi*phi^2/2 - pi*phi/2) = catalan",
        "log(2*exp(pi*i/3)^3) = log(2) + i*pi",
    ] {
        is_sharp(equation);
    }
    for equation in [
        "arg(u^2 + u^3) = pi",
        "Li(2, 1 + u + 1/u) = 7*pi^2/30 + log(phi)^2/2 - i*pi*log(phi)",
        "L(u^2 + u^3) + L(1/(u^2 + u^3)) = -pi^2/6",
        "L(-sqrt(u^2 + u^3)^2 - 1) = pi^2/10",
    ] {
        is_sharp(&format!("{equation} where u = exp(2*pi*i/5)"));
    }
}

#[test]
fn l_values_are_dilogarithms() {
    let multiplication = Vec::from_iter((0..7).map(|k| format!("hurwitz(2, {}/21)", 1 + 3 * k)));
    for equation in [
        "polygamma(1, -1/4) = 16 + pi^2 - 8*catalan",
        "polygamma(1, 3) = pi^2/6 - 5/4",
        "polygamma(1, 1/7) + polygamma(1, 6/7) = pi^2/sin(pi/7)^2",
        "polygamma(1, 1/5) + polygamma(1, 7/10) = 4*polygamma(1, 2/5)",
        &format!("{} = 49*hurwitz(2, 1/3)", multiplication.join(" + ")),
        "dirichlet(5, 2) = 4*pi^2/(25*sqrt(5))",
        "dirichlet(-3, 2) = 4*Cl(2, pi/3)/(3*sqrt(3))",
    ] {
        is_sharp(equation);
    }
}

#[test]
fn distribution_relations_of_any_order_need_no_search() {
    let cases = [
        (7, "phi"),
        (11, "1/3"),
        (13, "2"),
        (21, "1/2"),
        (9, "2 + 3*i"),
        (7, "exp(2*pi*i/21)"),
    ];
    let mut sums = Vec::from(cases.map(|(n, z)| distribution(n, z)));
    sums.push(format!(
        "{} + 2*{}",
        distribution(7, "1/2"),
        distribution(3, "-1/5")
    ));
    sums.push(format!("im{}", distribution(7, "root(x^3 - x - 1, i)")));
    for sum in sums {
        let section = proved(&format!("{sum} = 0")).section;
        assert!(
            section.five_term.is_empty() && !section.functional_equations.is_empty(),
            "{sum}"
        );
    }
}

#[test]
fn distribution_relations_mix_with_five_term_relations() {
    let seventh = distribution(7, "1/3");
    let ramanujan = "(Li(2, 1/9)/6 + pi^2/18 - log(3)^2/6)";
    let (first, second) = ("Li(2, exp(0*pi*i/7)*(1/3))", "Li(2, exp(2*pi*i/7)*(1/3))");
    assert!(seventh.contains(first) && seventh.contains(second));
    for sum in [
        format!("{} + Li(2, 1/3) - {ramanujan}", distribution(13, "1/2")),
        seventh.replace(first, ramanujan),
        seventh.replace(
            second,
            "(Li(2, exp(4*pi*i/7)/9)/2 - Li(2, -exp(2*pi*i/7)/3))",
        ),
    ] {
        let section = proved(&format!("{sum} = 0")).section;
        assert!(
            !section.five_term.is_empty() && section.functional_equations.len() == 1,
            "{sum}"
        );
    }
}

#[test]
fn real_and_imaginary_parts_stay_in_the_field_of_the_points() {
    // D(y) is 0 at a real y, so the last has a five-term relation of which one point does not show.
    let five_term = |y: &str| {
        let points = [
            format!("{y}/a"),
            format!("(1 - 1/a)/(1 - 1/{y})"),
            format!("(1 - a)/(1 - {y})"),
        ];
        let [third, fourth, fifth] = points.map(|z| volume(&z));
        format!("{} + {third} - {fourth} + {fifth}", volume("a"))
    };
    let equations = [
        "im(Li(2, a^2)) = 2*im(Li(2, a)) + 2*im(Li(2, -a))".into(),
        "Li(2, a^2) + Li(2, conj(a)^2) = 4*re(Li(2, a) + Li(2, -a))".into(),
        format!("{} = {}", five_term("a^2"), volume("a^2")),
        format!("{} = {}", five_term("17"), volume("17")),
        format!("{} = 0", five_term("(1/3)")),
    ];
    for (field, near) in [
        ("x^7 - x - 1", "0.6 + 0.9*i"),
        ("x^12 - x - 1", "0.9 + 0.5*i"),
    ] {
        for equation in &equations {
            let proof = proved(&format!("{equation} where a = root({field}, {near})"));
            assert!(proof.field.unwrap().starts_with(&field[..4]), "{equation}");
            assert!(proof.section.conjugate_sum.is_some());
        }
    }
}

#[test]
fn a_field_that_is_its_own_conjugate_needs_no_conjugate_sum() {
    let on_circle = "root(x^12 - x^11 + x^10 - x^9 - x^6 - x^3 + x^2 - x + 1, 0.9*i)";
    let equation =
        format!("re(Li(2, a)) = pi^2/6 - pi*arg(a)/2 + arg(a)^2/4 where a = {on_circle}");
    assert!(proved(&equation).section.conjugate_sum.is_none());
}

#[test]
fn a_sum_that_does_not_split_takes_both_fields() {
    // The sum at a has a wedge, which only that at conj(a) cancels with the help of the real root.
    let cubic = "a = root(x^3 - 2, i)";
    for equation in [
        "6*re(Li(2, a/2)) + 3*Li(2, cbrt(2)/2) = Li(2, 1/4)",
        "Li(2, abs(a)^4) = 2*Li(2, a*conj(a)) + 2*Li(2, -abs(a)^2)",
    ] {
        let proof = proved(&format!("{equation} where {cubic}"));
        assert!(proof.section.conjugate_sum.is_none());
    }
}
