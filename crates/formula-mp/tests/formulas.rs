//! Reading, writing and evaluating, against mpmath and against exact identities.

use formula_mp::rug::Float;
use formula_mp::{Equation, Error, Formula, Notation, ReadErrorKind};
use rand::{Rng, SeedableRng, rngs::SmallRng};

#[track_caller]
fn read(text: &str) -> Formula {
    text.parse()
        .unwrap_or_else(|error| panic!("{text}: {error}"))
}

#[track_caller]
fn value(text: &str, digits: u32) -> String {
    let value = read(text).evaluate(digits);
    value
        .unwrap_or_else(|error| panic!("{text}: {error}"))
        .to_string()
}

#[test]
fn values_are_those_of_mpmath() {
    let mut count = 0;
    for line in include_str!("mpmath_values.txt").lines().skip(1) {
        let [text, re, im] = line.split("; ").collect::<Vec<_>>()[..] else {
            panic!("{line}");
        };
        let ours = read(text)
            .evaluate(45)
            .unwrap_or_else(|error| panic!("{text}: {error}"));
        let size = ours.ball().abs().mid().clone();
        for (ours, theirs) in [(&ours.ball().re, re), (&ours.ball().im, im)] {
            let error = Float::with_val(200, Float::parse(theirs).unwrap()) - ours.mid();
            assert!(
                error.abs() <= size.clone() * 1e-38,
                "{text}: {}",
                ours.mid()
            );
        }
        count += 1;
    }
    assert!(count > 150);
}

#[test]
fn the_spellings_of_other_programs_and_of_papers() {
    let spellings: [(&str, &[&str]); 12] = [
        (
            "pi^2/12 - log(2)^2/2",
            &[
                "Pi^2/12-log(2)^2/2;",
                "Pi^2/12 - 1/2 Log[2]^2",
                r"\[Pi]^2/12 - Log[2]^2/2",
                "(1/12)*Pi^2-(1/2)*ln(2)^2",
                "-log(2)**2/2 + pi**2/12",
                "mp.pi**2/12 - mpmath.log(mpf('2'))**2*S.Half",
                r"$\frac{\pi^2}{12} - \frac12\log^2 2$.",
                r"\[ {\pi^{2} \over 12} - \tfrac{1}{2}\ln^{2}\left(2\right) \]",
                "π²/12 − ln(2)²/2",
                "PolyLog[2, 1/2]",
                r"\operatorname{Li}_2\left(\frac{1}{2}\right)",
                r"{\rm Li}_{2}(0.5)",
                "Li₂(1/2)",
                "Li2(Rational(1, 2))",
                "polylog(2.0, .5)",
            ],
        ),
        (
            "3",
            &[
                "Log[2, 8]",
                "log(8, 2)",
                "log[2](8)",
                r"\log_2 8",
                "log2(8)",
                "root(27, 3)",
                "|-3|",
            ],
        ),
        (
            "-2",
            &[
                r"\sqrt[3]{-8}",
                "CubeRoot[-8]",
                "surd(-32, 5)",
                "-2^2/2",
                "2i^2",
                "2*(1j)**2",
            ],
        ),
        (
            "1 + sqrt(3)*i",
            &[
                "cbrt(-8)",
                "(-8)^(1/3)",
                r"2e^{i\pi/3}",
                "1 + Sqrt[3] I",
                "mpc(1, sqrt3)",
            ],
        ),
        (
            "euler",
            &[
                "gamma",
                "EulerGamma",
                "Euler()",
                r"\gamma",
                "np.euler_gamma",
            ],
        ),
        (
            "sqrt(pi)",
            &[
                "GAMMA(1/2)",
                r"\Gamma\left(\frac12\right)",
                "(-1/2)!",
                r"\sqrt\pi",
                "√π",
            ],
        ),
        (
            "2^9",
            &[
                "2^3^2",
                "2**9",
                "binomial(4, 2)*Power[2, 6] + 128",
                "5.12e2",
                "2 2^8 Exp[0]",
            ],
        ),
        (
            "3*pi/4",
            &[
                "ArcTan[-1, 1]",
                "atan2(1, -1)",
                "arctan(1, -1)",
                r"\arg(i - 1)",
            ],
        ),
        (
            "log(2)*log(3)",
            &[r"\log 2 \log 3", r"\ln2\,\ln3", "log 2 * log 3"],
        ),
        (
            "catalan",
            &[
                "Cl(2, pi/2)",
                r"\mathrm{Cl}_2(\pi/2)",
                "clsin(2, pi/2)",
                r"\Im\,\mathrm{Li}_2(i)",
            ],
        ),
        (
            "phi",
            &[
                "root(x^2 - x - 1, 2)",
                "Root[-1 - #1 + #1^2 &, 2]",
                "CRootOf(x**2 - x - 1, 1)",
                "RootOf(_Z^2 - _Z - 1, 1.6)",
                "a^2 - 1 where a = GoldenRatio",
                "b = sqrt(5); (1 + b)/2",
            ],
        ),
        ("1/100", &["10^-2", "1.0 E-2", "1*^-2", "10⁻²", r"10^{-2}"]),
    ];
    for (plain, others) in spellings {
        for other in others {
            assert_eq!(value(other, 30), value(plain, 30), "{other}");
        }
    }
}

#[test]
fn text_with_two_readings_is_refused_with_its_place() {
    for (text, position) in [
        ("1/2pi", 3),
        ("1/2 log(2)", 4),
        ("e^2pi", 3),
        (r"\log 2\pi", 6),
        (r"\sin \pi/3", 8),
        (r"\pi^23", 4),
        (r"2\frac{1}{2}", 1),
        (r"\frac{1}{2e-1}", 9),
        ("sin^-1(1)", 4),
        ("5!!", 2),
        ("dilog(1/2)", 0),
        (r"\zeta_3", 0),
        ("phi(10)", 3),
        ("1.4142(3)", 0),
        ("1.41+-0.01", 4),
        ("(1.41 +/- 0.01)e-5", 15),
        ("1 ± sqrt(5)", 2),
        ("2j**2", 1),
    ] {
        let error = text.parse::<Formula>().expect_err(text);
        assert!(
            matches!(error.kind(), ReadErrorKind::TwoReadings(_)),
            "{text}: {error}"
        );
        assert_eq!(error.position(), position, "{text}");
    }
}

#[test]
fn other_bad_text_gets_its_cause() {
    for (text, cause) in [
        ("zeat(3)", "nearest known one is `zeta`"),
        ("PolyLg[2, 1]", "nearest known one is `Li`"),
        ("Li(1/2, 1/2)", "the order of `Li` must be an integer"),
        ("zeta(pi)", "the order of `zeta` must be an integer"),
        ("zeta(3, 1)", "multiple zeta value"),
        ("zeta'(2)", "no place"),
        ("Li(2)", "an order and an argument"),
        ("2 3", "operator"),
        ("(1 + 2", "no partner"),
        ("a + 1", "`a` has no value"),
        ("root(x^2 + 1, 0)", "equally near"),
        ("Root[#^3 - 2 &, 2]", "only a real root"),
        (
            &format!("{}1{}", "(".repeat(100_000), ")".repeat(100_000)),
            "limit of 100",
        ),
        (&"-".repeat(100_000), "limit of 100"),
        (&"2^".repeat(100_000), "limit of 100"),
        (&"sin ".repeat(100_000), "limit of 100"),
    ] {
        let error = text.parse::<Formula>().expect_err(text).to_string();
        assert!(error.contains(cause), "{cause}: {error}");
    }
}

#[test]
fn a_formula_without_a_value_gets_its_cause() {
    let error = |text: &str| read(text).evaluate(100_000).expect_err(text);
    for text in [
        "1/(1/3 - 2/6)",
        "tan(pi/2)",
        "log(0)",
        "gamma(-2)",
        "zeta(1)",
        "Li(1, exp(2*pi*i))",
        "0^-1",
        "atan(i)",
    ] {
        assert!(matches!(error(text), Error::Pole(_)), "{text}");
    }
    for text in [
        "9^9^9^9",
        "exp(exp(100))",
        "(10^9)!",
        "sinh(10^20)",
        "2^(10^9)*2^(10^9)",
        "pi^(10^30)",
    ] {
        assert!(
            matches!(error(text), Error::TooLarge(_)),
            "{text}: {}",
            error(text)
        );
    }
    for (text, near) in [
        ("sqrt(sqrt(2)^2 - 2)", "a branch point"),
        ("1/(phi^2 - phi - 1)", "a pole"),
        ("log(-1 + i*(sqrt(3)^2 - 3))", "a point of the branch cut"),
        ("Li(2, 3 + i*(sqrt(3)^2 - 3))", "a point of the branch cut"),
    ] {
        assert!(
            matches!(error(text), Error::Indistinct(_, what) if what == near),
            "{text}"
        );
    }
    assert!(matches!(
        read("sqrt(2)^2 - 2").evaluate(50),
        Err(Error::NearZero(2000..))
    ));
    assert!(matches!(
        read("sqrt(2.0000 +/- 1e-4)").evaluate(50),
        Err(Error::Inexact(1..=4))
    ));
}

#[test]
fn the_precision_rises_until_the_digits_are_proven() {
    assert_eq!(value("exp(10^-3000) - 1", 3), "1.00e-3000");
    assert_eq!(value("exp(10^4) + pi - exp(10^4)", 5), "3.1416");
    assert_eq!(value("sin(pi) + log(1)", 5), "0");
    assert_eq!(
        value(
            "gamma(1/2 + 100*i)*conj(gamma(1/2 + 100*i))*cosh(100*pi)",
            8
        ),
        "3.1415927"
    );
    assert_eq!(
        value("gamma(1/3)*gamma(2/3)*sqrt(3)/2", 3000),
        value("pi", 3000)
    );
    assert_eq!(
        value("gamma(-e)*gamma(1 + e)*sin(-pi*e)", 500),
        value("pi", 500)
    );
    assert_eq!(value("root(x^2 + x + 1, i)^3", 2000), value("1", 2000));
}

fn random_formula(rng: &mut SmallRng, depth: u32) -> String {
    let leaves = [
        "2", "-3", "12", "pi", "e", "i", "0.25", "1.5e-7", "zeta(3)", "euler", "catalan",
    ];
    let shapes = [
        "(A) + (B)",
        "(A) - (B)",
        "(A)*(B)",
        "(A)/(B)",
        "(A)^(B)",
        "-(A)",
        "(A)^-2",
        "(A)!",
        "sqrt(A)",
        "cbrt(A)",
        "exp(A)",
        "log(A)",
        "abs(A)",
        "conj(A)",
        "re(A)",
        "asin(A)",
        "Li(2, A)",
        "surd(A, 5)",
        "3*(A)/7",
        "(A)/7",
        "123456789012345678901234567890*(A)/11",
    ];
    if depth == 0 || rng.random_range(0..5) == 0 {
        return leaves[rng.random_range(0..leaves.len())].into();
    }
    let shape = shapes[rng.random_range(0..shapes.len())];
    let parts = [(); 2].map(|()| random_formula(rng, depth - 1));
    shape.replace('A', &parts[0]).replace('B', &parts[1])
}

#[test]
fn what_is_written_reads_back_with_the_same_value() {
    let (mut rng, mut count) = (SmallRng::seed_from_u64(1), 0);
    for _ in 0..1500 {
        let formula = read(&random_formula(&mut rng, 3));
        assert_eq!(read(&formula.to_string()).to_string(), formula.to_string());
        let Ok(expected) = formula.evaluate(15) else {
            continue;
        };
        for text in [formula.to_string(), formula.write(Notation::Latex)] {
            let again = read(&text)
                .evaluate(40)
                .unwrap_or_else(|error| panic!("{text}: {error}"));
            assert!(
                (again.ball() - expected.ball()).contains_zero(),
                "{formula}: {text}"
            );
        }
        count += 1;
    }
    assert!(count > 1000);
}

#[test]
fn equations_stand_one_on_a_line_unless_a_line_goes_on() {
    let text = "a = sqrt(2)\na^2 = 1\n  + 2\n  - 1\n-a = -2/a; 2 = (1 +\n1)\nb = a,\n  where b = a";
    let equations = Equation::read_all(text).unwrap();
    let sides: Vec<_> = equations
        .iter()
        .map(|equation| equation.write(Notation::Plain))
        .collect();
    assert_eq!(
        sides,
        ["a^2 = 1 + 2 - 1", "-a = -2/a", "2 = 1 + 1", "b = a"]
    );
    let error = Equation::read_all("1 = 1\n2 + 2").unwrap_err().to_string();
    assert!(error.contains("`=`") && error.contains("line 2"), "{error}");
}

#[test]
fn names_that_double_the_tree_cost_no_more_than_their_text() {
    let lines = (1..90).map(|k| format!("a{k} = (a{0} + a{0})/2;", k - 1));
    let formula = read(&format!("a0 = pi;{} a89", String::from_iter(lines)));
    assert_eq!(formula.evaluate(5).unwrap().to_string(), "3.1416");
    assert_eq!((formula.weight(), formula.decimals().len()), (Some(1), 0));
}

#[test]
fn binomials_follow_pascals_rule_on_the_whole_grid() {
    let binomial = |n: &str, k: i32| read(&format!("binomial({n}, {k})")).rational().unwrap();
    for top in ["-4", "-2", "0", "1", "3", "1/2", "-7/3", "10^30", "-10^30"] {
        assert!(binomial(top, 0) == 1 && binomial(top, -1) == 0, "{top}");
        for k in 1..7 {
            let sum = binomial(top, k) + binomial(top, k - 1);
            assert_eq!(binomial(&format!("{top} + 1"), k), sum, "{top}, {k}");
        }
    }
    assert!(binomial("2", 3) == 0 && binomial("-3", 2) == 6);
    assert_eq!(value("Binomial[1/2, 5/2]", 5), "0");
    assert!("binomial(-3, -5)".parse::<Formula>().is_err());
}

#[test]
fn gamma_at_a_long_argument_keeps_its_functional_equation_up_to_its_limit() {
    for z in ["pi", "-pi - 20", "e + 7*i", "1 + 1/3^100"] {
        let quotient = format!("gamma({z} + 1)/gamma({z})");
        assert_eq!(value(&quotient, 700), value(z, 700), "{z}");
    }
    let refusal = read("zeta(5) + gamma(pi)").evaluate(20_001);
    assert!(matches!(refusal, Err(Error::Gamma(_))));
}

#[test]
fn a_large_argument_has_a_value_or_is_named() {
    assert_eq!(
        value("hurwitz(3, 10^30)", 32),
        "5.0000000000000000000000000000050e-61"
    );
    assert_eq!(value("polygamma(0, 10^30)", 20), value("30*log(10)", 20));
    for text in [
        "hurwitz(3, -10^30)",
        "dirichlet(10^30, 2)",
        "polygamma(1, 1/10^30)",
    ] {
        let error = read(text).evaluate(9).unwrap_err().to_string();
        assert!(error.contains(text) && error.contains("10000"), "{error}");
    }
}
