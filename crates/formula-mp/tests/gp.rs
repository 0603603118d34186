//! What is written for PARI/GP has our value there, on the cuts too.

use std::error::Error;
use std::process::{Command, Stdio};

use formula_mp::{Digits, Formula, GP_ROGERS, Notation};

const FUNCTIONS: &str = "sqrt cbrt exp log sin cos tan sec csc cot asin acos atan acot sinh cosh tanh coth \
    asinh acosh atanh asec acsc asech acsch acoth D gamma abs arg re im conj";

/// With `#` for the argument.
const SHAPES: &str = "(#)!; (#)^(1/3); (#)^(-3/2); (#)^i; (#)^-2; -(#)^2; 2^(#); (-2)^(#); surd(#, 3); \
    Li(-2, #); Li(0, #); Li(1, #); Li(2, #); Li(3, #); Li(4, #); L(2, #); L(3, #); L(4, #); \
    P(3, #); P(4, #); Ti(2, #); Ti(3, #); chi(2, #); chi(3, #); eta(3)*(#); \
    Cl(1, #); Cl(2, #); Cl(3, #); zeta(#); root(x^3 - 2, #); root(x^4 + x + 1, #)";

/// Exact and inexact numbers, since GP has other code for each. A number that reaches a cut only
/// through rounding, as `exp(-i*pi)` does in GP, may fall on either side of it there.
const ARGUMENTS: &str = "0 1 -1 2 -2 3 1/2 -1/2 2.5 -2.5 phi -phi e pi -pi euler catalan i -i 2*i \
    -2*i i/2 -i/2 sqrt(-5) -sqrt(-5) 1+i 1-i -1+2*i -1-2*i 2*i*i -2*i*i";

const NOT_REAL: &str = "i -i 2*i -2*i i/2 -i/2 sqrt(-5) -sqrt(-5) 1+i 1-i -1+2*i -1-2*i";

/// The cases without a value: their shapes, their arguments and the cause. All others are compared.
const REFUSED: [(&str, &str, &str); 14] = [
    (
        "log(#); asec(#); acsc(#); asech(#); acsch(#); coth(#); (#)^(-3/2); (#)^-2; Cl(1, #)",
        "0",
        "infinite",
    ),
    ("csc(#); cot(#)", "0 pi -pi", "infinite"),
    ("atan(#); acot(#)", "i -i", "infinite"),
    ("atanh(#); acoth(#)", "1 -1", "infinite"),
    ("gamma(#)", "0", "infinite"),
    ("gamma(#); (#)!", "-1 -2 2*i*i", "infinite"),
    ("Li(-2, #); Li(0, #); Li(1, #); zeta(#)", "1", "infinite"),
    ("arg(#); (#)^i", "0", "not defined"),
    ("Cl(1, #); Cl(2, #); Cl(3, #)", NOT_REAL, "a real angle"),
    ("zeta(#)", NOT_REAL, "an integer"),
    (
        "zeta(#)",
        "1/2 -1/2 2.5 -2.5 phi -phi e pi -pi euler catalan",
        "an integer",
    ),
    (
        "root(x^3 - 2, #); root(x^4 + x + 1, #)",
        "0 -1 -2 -1/2 -2.5 -phi -pi 2*i*i",
        "equally near",
    ),
    (
        "root(x^4 + x + 1, #)",
        "1 2 3 1/2 2.5 -2*i*i",
        "equally near",
    ),
    (
        "root(x^4 + x + 1, #)",
        "phi e pi euler catalan",
        "equally near",
    ),
];

/// A case, as PARI/GP is to evaluate it, and our value.
struct Case {
    name: String,
    in_gp: String,
    value: Digits,
}

fn evaluate(text: &str) -> Result<Case, Box<dyn Error>> {
    let formula: Formula = text.parse()?;
    Ok(Case {
        name: text.into(),
        in_gp: formula.write(Notation::Gp),
        value: formula.evaluate(30)?,
    })
}

fn assert_same_in_gp(cases: &[Case], file: &str) {
    let mut script = format!("{GP_ROGERS}\nparts(z) = [real(z), imag(z)];\n");
    for Case { name, in_gp, value } in cases {
        let (re, im) = (value.re(), value.im());
        script += &format!(
            "iferr(v = {in_gp}; w = {re} + ({im})*I; \
             if(abs(v - w) < 1e-15*(1 + abs(w)), print(\"same\"), \
             printf(\"{name} is %.4g in gp, not %.4g\\n\", parts(v), parts(w))), \
             E, print(\"{name} is \", errname(E), \" in gp\"))\n"
        );
    }
    let path = format!("{}/{file}", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, script).unwrap();
    let output = Command::new("gp")
        .args(["-q", "-f", &path])
        .stdin(Stdio::null())
        .stderr(Stdio::inherit())
        .output()
        .expect("gp is installed");
    let printed = String::from_utf8(output.stdout).unwrap();
    let (same, different): (Vec<_>, Vec<_>) = printed.lines().partition(|line| *line == "same");
    assert!(different.is_empty(), "{}", different.join("\n"));
    assert_eq!(same.len(), cases.len());
}

#[test]
#[ignore = "needs gp"]
fn gp_gives_our_value_to_what_we_write() {
    let calls = FUNCTIONS.split(' ').map(|name| format!("{name}(#)"));
    let mut cases = Vec::new();
    for shape in calls.chain(SHAPES.split("; ").map(String::from)) {
        for argument in ARGUMENTS.split(' ') {
            let refusal = REFUSED.iter().find(|(shapes, arguments, _)| {
                shapes.split("; ").any(|listed| listed == shape)
                    && arguments.split(' ').any(|listed| listed == argument)
            });
            let text = shape.replace('#', argument);
            match (evaluate(&text), refusal) {
                (Ok(case), None) => cases.push(case),
                (Err(error), Some((.., cause))) if error.to_string().contains(cause) => {}
                (Ok(_), Some(_)) => panic!("{text} has a value"),
                (Err(error), _) => panic!("{text}: {error}"),
            }
        }
    }
    assert_same_in_gp(&cases, "written.gp");
}

/// GP gets these as they are typed. Versions of it differ on a binomial with k ≤ n < 0.
#[test]
#[ignore = "needs gp"]
fn binomials_and_large_arguments_have_the_values_of_gp() {
    let mut texts = Vec::new();
    for n in "-6 -3 -1 0 1 2 5 1/2 -7/3 10^30 -10^30 Pi".split(' ') {
        let is_agreed = |k: &i32| !n.parse().is_ok_and(|n: i32| *k <= n && n < 0);
        texts.extend(
            (-7..=7)
                .filter(is_agreed)
                .map(|k| format!("binomial({n}, {k})")),
        );
    }
    for a in ["10001", "10^6/10007 + 10^4", "10^30"] {
        texts.push(format!("psi({a})"));
        texts.extend([2, 3, 9].map(|n| format!("zetahurwitz({n}, {a})*({a})^{n}")));
    }
    let as_typed = |text: String| Case {
        in_gp: text.clone(),
        ..evaluate(&text).unwrap_or_else(|error| panic!("{text}: {error}"))
    };
    assert_same_in_gp(&Vec::from_iter(texts.into_iter().map(as_typed)), "typed.gp");
}
