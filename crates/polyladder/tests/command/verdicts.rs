//! What `verify` says of equations with decimals.

use super::*;

/// The exit code, and the JSON of the one equation.
fn verdict(equation: &str) -> (Option<i32>, Value) {
    let output = run(&["verify", equation, "--json"]);
    (output.code, output.json()["equations"][0].clone())
}

#[test]
fn marked_decimals_hold_to_the_places_given() {
    for (equation, places) in [
        (r"Cl(2,pi/3) = 1.01494160\ldots", 7),
        ("Cl(2,pi/3) = 1.01494161...", 7),
        ("1/9 = 0.11...", 1),
        ("pi = 3.1416 +/- 0.00001", 4),
        ("exp(100) = 2.688117...e43", -38),
        ("exp(-100) = 3.7200759...e-44", 50),
        ("1.41421356...^2 - 2 = 0", 7),
        ("exp(i) = 0.540302... + 0.841470...*i", 5),
    ] {
        let (code, verdict) = verdict(equation);
        assert_eq!(code, Some(0), "{equation}");
        assert_eq!(verdict["places"], places, "{equation}");
        assert_eq!(verdict["approximate"], true, "{equation}");
    }
    let text = run(&["verify", "exp(100) = 2.688117...e43"]).stdout;
    assert!(text.contains("to the places given") && text.contains("10^38."));
    assert_eq!(verdict("zeta(2) = pi^2/6").1["approximate"], false);
}

#[test]
fn every_digit_of_a_marked_decimal_is_tested() {
    for equation in [
        "Cl(2,pi/3) = 1.01494162...",
        "Cl(2,pi/3) = 1.01494159...",
        "exp(-3000) = 1.31...e-1302",
        "exp(i) = 0.540302... + 0.841473...*i",
    ] {
        let (code, verdict) = verdict(equation);
        assert!(code == Some(1) && verdict["rounded"] == false, "{equation}");
    }
    let long = |formula| {
        let value = json(&["eval", formula, "--digits", "3000"]);
        verdict(&format!("pi = {}...", value["re"].as_str().unwrap()))
    };
    assert_eq!(long("pi").1["places"], 2998);
    assert_eq!(long("pi + 10^-2990").0, Some(1));
}

#[test]
fn what_the_decimals_cannot_test_is_undecided() {
    for equation in [
        "pi = 3 +/- 10",
        "exp(-100) = 0.000...",
        "sin(1000000...) = 1/2",
        "10^-2000*sin(1000000...) = 0",
        "pi + 10^6 - 10^6 = 3 +/- 10",
    ] {
        let output = run(&["verify", equation]);
        assert_eq!(output.code, Some(3), "{equation}");
        assert!(output.stderr.contains("no digit"), "{equation}");
    }
    let asked = |digits| run(&["verify", "sqrt(2) = 1.41421...", "--digits", digits]);
    assert_eq!((asked("4").code, asked("6").code), (Some(0), Some(3)));
    assert!(asked("6").stderr.contains("give --digits 4"));
}

#[test]
fn a_plain_decimal_is_exact_and_right_digits_are_acknowledged() {
    for (equation, is_rounded) in [
        ("pi = 3.1416", true),
        ("pi = 3.1415", true),
        ("-pi = -3.1415", true),
        ("0.5*pi = 1.5707963", true),
        ("exp(i) = 0.540302 + 0.841470*i", true),
        ("exp(-3000) = 1.3078e-1303", true),
        ("pi = 3.15", false),
        ("pi = 3.1417", false),
        ("0.5*pi = 1.5807963", false),
        ("sin(1000000.) = 1/2", false),
        ("pi = 22/7", false),
    ] {
        let (code, verdict) = verdict(equation);
        assert_eq!(code, Some(1), "{equation}");
        assert_eq!(verdict["rounded"], is_rounded, "{equation}");
        let text = run(&["verify", equation]).stdout;
        assert_eq!(text.contains(r"`\approx`"), is_rounded, "{equation}");
    }
}

#[test]
fn no_term_is_too_small_to_be_seen() {
    let pi = json(&["eval", "pi", "--digits", "1500"]);
    for equation in [
        "zeta(3) + 10^-12000 = zeta(3)",
        "zeta(3) + exp(-10^7) = zeta(3)",
        "zeta(3)*(1 + exp(-30000)) = zeta(3)",
        "10^12000*zeta(2) + 1 = 10^12000*pi^2/6",
        "10^-12000*zeta(3) = 10^-12000*zeta(5)",
        "exp(x*(1 + x*(1 + x*(1 + x)))) = exp(x*(1 + x*(1 + x))) where x = pi/10^600",
        "cos(10^-2000) = 1",
        "sin(x) = x - x^3/6 where x = 10^-2000",
        "atan(10^2000) = pi/2 - 10^-2000",
        "1 + (cos(10^-100) - 1)^30 = 1",
        "tanh(10000) = 1",
        "zeta(10000) = 1",
        "Li(10000, 1/2) = 1/2",
        "zeta(3) + 1.41...*10^-12000 = zeta(3)",
        &format!("pi = {}", pi["re"].as_str().unwrap()),
    ] {
        assert_eq!(verdict(equation).0, Some(1), "{equation:.80}");
    }
    for equation in [
        "zeta(2) + exp(-10^7) = pi^2/6 + exp(-10^7)",
        "zeta(2)*(1 + 10^-3000) = pi^2/6 + pi^2/6/10^3000",
        "tanh(3000) = 1 - 2/(exp(6000) + 1)",
        "(phi^2 - phi - 1)^2 + im(exp(i*pi*sqrt(2)^2)) = 0",
    ] {
        assert_eq!(verdict(equation).0, Some(0), "{equation}");
    }
    let unseen = run(&["verify", "zeta(3)*(1 + exp(-10^8)) = zeta(3)"]);
    assert!(unseen.code == Some(3) && unseen.stderr.contains("too small to show"));
}

#[test]
fn long_coefficients_neither_fake_an_equation_nor_stop_its_check() {
    let ladder = read_json(fixture("ladders/lehmer17.json"));
    let number = |value: &Value| format!("({})", value.as_str().unwrap());
    let terms = ladder["terms"].as_object().unwrap().iter();
    let terms = terms.map(|(k, c)| format!("{}*Li(17, a^-{k})", number(c)));
    let products = ladder["pi_log"].as_array().unwrap().iter().zip(0..);
    let products = products.map(|(b, j)| format!("{}*pi^(2*{j})*log(a)^(17 - 2*{j})", number(b)));
    let equation = format!(
        "{}*zeta(17) = {} where a = root({}, 1.17)",
        number(&ladder["zeta"]),
        Vec::from_iter(terms.chain(products)).join(" + "),
        ladder["polynomial"].as_str().unwrap()
    );
    assert_eq!(pipe(&["verify", "-"], equation).code, Some(0));

    // A power of 2^(1/4) − 1 with coefficients of 540 digits is below 10^-1100.
    let mut power = [1, 0, 0, 0].map(polyladder::rug::Integer::from);
    while power[0].significant_bits() < 1800 {
        // Times 2^(1/4) − 1.
        let [a, b, c, d] = power;
        power = [d.clone() * 2 - &a, a - &b, b - &c, c - d];
    }
    let [a, b, c, d] = power;
    let fake = format!("{a} + ({b})*2^(1/4) + ({c})*2^(1/2) + ({d})*2^(3/4) = 0");
    assert_eq!(verdict(&fake).0, Some(1));
}

#[test]
fn a_false_equation_is_told_which_other_rogers_function_it_holds_with() {
    for (equation, convention, words) in [
        ("L(1/5) + L(4/5) = 1", Some("normalised"), "L(1) = 1"),
        ("L(3) + L(1/3) = pi^2/3", Some("real-part"), "re(L(z))"),
        (
            "L(3) + L(1/3) = 2",
            Some("normalised-real-part"),
            "real part of L, normalised",
        ),
        ("L(3) + L(1/3) = 3", None, "is false"),
        ("L(1/2) = pi^2/12 + 10^-200", None, "is false"),
    ] {
        let (code, verdict) = verdict(equation);
        assert_eq!(
            (code, verdict["holds_with"].as_str()),
            (Some(1), convention)
        );
        let proofs = run(&["prove", equation, "--json"]).json();
        assert_eq!(proofs["proofs"][0]["holds_with"].as_str(), convention);
        for command in ["verify", "prove"] {
            let output = run(&[command, equation]);
            assert_eq!(output.code, Some(1));
            assert!(output.stdout.contains(words), "{}", output.stdout);
        }
    }
}
