//! The names that users give to numbers, in each format that we write.

use super::*;

/// Two values for one name, GP's own names, and the variable of the function that picks a root there.
const POINTS: [&[&str]; 4] = [
    &["a where a=1/3", "a where a=1/9"],
    &["omega where omega=1/3", "quit where quit=1/9"],
    &["O where O=1/3", "ж*θ*pi where ж=1/3 and θ=1/6 and pi=2"],
    &["root(x^2+x-1, r) where r=1/2", "x where x=1/phi^2"],
];
const WITH_THETA: &str = "L(theta) + L(x) = pi^2/6 + L(N) - pi^2/12 \
    where theta = 1/phi, x = 1/phi^2, N = 1/2";

fn identities(points: &[&str], format: &str) -> String {
    let output = run(&[&["identities", "--order", "2", "--format", format], points].concat());
    assert_eq!(output.code, Some(0), "{}", output.stderr);
    output.stdout
}

#[test]
fn a_name_has_one_value_in_every_format() {
    for format in ["text", "gp"] {
        let written = identities(POINTS[0], format);
        assert!(written.contains("a = 1/3") && written.contains("a1 = 1/9"));
    }
    let latex = identities(POINTS[0], "latex");
    assert!(latex.contains(r"a_{1} = \frac{1}{9}") && latex.contains(r"{2}(a_{1})"));
    let script = identities(POINTS[1], "gp");
    assert!(script.contains("omega1 = 1/3") && !script.contains("quit"));
}

#[test]
fn a_proof_keeps_its_letters_apart_from_the_users() {
    let latex = run(&["prove", WITH_THETA, "--format", "latex"]).stdout;
    for definition in [r"$\theta =", r"$\theta_{1} =", r"$N_{1} ="] {
        assert_eq!(latex.matches(definition).count(), 1, "{latex}");
    }
    let text = run(&["prove", "L(x) = pi^2/15 where x = 1/phi^2"]).stdout;
    assert!(
        text.contains(" = 0, at t = ") && !text.contains("x]"),
        "{text}"
    );
}

#[test]
#[cfg(unix)]
#[ignore = "needs gp and pdflatex"]
fn gp_and_pdflatex_take_any_name() {
    let folder = tempfile::tempdir().unwrap();
    let proof = |format| run(&["prove", WITH_THETA, "--format", format]).stdout;
    let gp = |script: String| finish(Command::new("gp").args(["-q", "-f"]), script.as_bytes());
    assert_eq!(gp(proof("gp")).stdout.trim(), "equation 1: proved");
    let mut body = proof("latex");
    for points in POINTS {
        body += &identities(points, "latex");
        let output = gp(identities(points, "gp") + "print(\"small: \", abs(%) < 1e-90)\n");
        assert!(output.stderr.is_empty(), "{}", output.stderr);
        assert!(output.stdout.ends_with("small: 1\n"), "{}", output.stdout);
    }
    let document =
        format!("\\documentclass{{article}}\\begin{{document}}\n{body}\\end{{document}}");
    std::fs::write(folder.path().join("names.tex"), document).unwrap();
    let typeset = shell(folder.path(), "pdflatex -halt-on-error names.tex");
    assert_eq!(typeset.code, Some(0), "{}", typeset.stdout);
}

const NAMED_COMBINATIONS: &str = "D(i) = catalan
    D(2 + 3*i) = -D(1/(2 + 3*i)) + D(3)
    P(3, 1/2) = 7*zeta(3)/8
    P(4, 2 ± i) = -P(4, 1/(2 ± i))
    Ti(3, 1) = pi^3/32
    chi(2, sqrt(2) - 1) = pi^2/16 - asinh(1)^2/4
    eta(3) = 3*zeta(3)/4
    acoth(3) + acsch(2) + asec(2) = eta(1)/2 + log(phi) + pi/3";

#[test]
fn named_combinations_are_proved_under_their_names() {
    let output = run(&["prove", NAMED_COMBINATIONS, "--format", "latex"]);
    assert_eq!(output.code, Some(0), "{}", output.stderr);
    for text in ["Bloch--Wigner", "D(i)", r"\mathrm{Ti}_{3}(1)", r"\eta(3)"] {
        assert!(output.stdout.contains(text), "{text}");
    }
}

#[test]
#[ignore = "needs gp"]
fn gp_checks_the_proofs_of_named_combinations() {
    let script = run(&["prove", NAMED_COMBINATIONS, "--format", "gp"]).stdout;
    let output = finish(Command::new("gp").args(["-q", "-f"]), script.as_bytes());
    assert_eq!(
        output.stdout.matches(": proved").count(),
        9,
        "{}",
        output.stdout
    );
}
