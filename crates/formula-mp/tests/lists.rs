//! Lists of equations: their numbers, their bullets and their definitions.

use formula_mp::Equation;

const FIRST: &str = "Li(2, -1) = -pi^2/12";
const SECOND: &str = "-log(2) = log(1/2)";

fn read(text: &str) -> Result<Vec<String>, String> {
    let all = Equation::read_all(text).map_err(|error| error.to_string())?;
    Ok(all.iter().map(Equation::to_string).collect())
}

#[track_caller]
fn assert_refused(cause: &str, text: &str) {
    let error = read(text).expect_err(text);
    assert!(error.contains(cause), "{text}: {error}");
}

#[test]
fn labels_are_no_part_of_the_equations() {
    let labels = "1. 2.; 7. 8.; 1) 1); (1) (2); [3] [4]; (2.9) (2.10); (a) (b); (i) (ii); (h) (i); \
        a) b); i. ii.; 1: 2:; * *; + +; • •; - -; 1\t 2\t";
    for pair in labels.split("; ") {
        let (one, two) = pair.split_once(' ').unwrap();
        for text in [
            format!("{one} {FIRST}\n{two} {SECOND}\n"),
            format!("# title\r\n  {one}  {FIRST}\r\n\r\n  {two}  {SECOND}"),
            format!("{one} Li(2,\n -1) =\n -pi^2/12\n{two} -log(2)\n  = log(1/2)"),
        ] {
            assert_eq!(read(&text), Ok(vec![FIRST.into(), SECOND.into()]), "{text}");
        }
    }
    for label in ["2.", "3)", "*", "•"] {
        let equation = format!("{label} {FIRST}").parse::<Equation>().unwrap();
        assert_eq!(equation.to_string(), FIRST);
    }
    let in_dollars = read("- $\\pi = 3$\n- $e = 2$").unwrap();
    assert_eq!(in_dollars, ["pi = 3", "e = 2"]);
}

#[test]
fn a_mark_that_may_be_mathematics_is_refused() {
    for start in [
        "(3) ", "(3)", "[3] ", "(i) ", "(2.1) ", "2.", "2\t", "2. -", "- ", "− ",
    ] {
        assert_refused("two readings", &format!("{start}{FIRST}"));
    }
    assert_refused("two readings", "2. Log[2] == Log[4]");
    assert_refused("line 1", &format!("- {FIRST}\n- {FIRST}"));
    assert_refused("line 1", &format!("1 {FIRST}\n2 {FIRST}"));
    assert_refused("line 2", &format!("{FIRST}\n* {FIRST}"));
    assert_refused("number of the equation", "6*zeta(2) = pi*pi   (3)\n1 = 1");
}

#[test]
fn mathematics_at_the_start_of_a_line_stays() {
    for (text, expected) in [
        ("(3)*pi = 3 pi", "3*pi = 3*pi"),
        ("(3) + (1) = 4", "3 + 1 = 4"),
        ("(3) - (1) = 2", "3 - 1 = 2"),
        ("2 pi = 2*pi", "2*pi = 2*pi"),
        ("2.5 pi = 1", "2.5*pi = 1"),
        ("(1 +\n 3) pi = 4", "(1 + 3)*pi = 4"),
        ("pi -\n 3 = 0", "pi - 3 = 0"),
        ("0 = pi\n- a where a = 3", "0 = pi - a, where a = 3"),
        ("6 = 2\n* 3", "6 = 2*3"),
        ("1 = log (3)", "1 = log(3)"),
        ("\\begin{align}\n- \\pi &= 3\n\\end{align}", "-pi = 3"),
    ] {
        assert_eq!(read(text), Ok(vec![expected.into()]), "{text}");
    }
}

#[test]
fn a_definition_that_nothing_uses_is_refused() {
    assert_refused("`catalan`", "G = Cl(2,pi/3)\npi = pi");
    assert_refused("`b`", "a = 1; b = a; a = 1");
    assert_refused("`b`", "a = 1 where a = 1, b = 2");
    assert_refused("line 2", "1 = 1\na = 1\na^2 = 4 where a = 2");
    assert_eq!(read("a = 1; b = a; b = 1").unwrap().len(), 1);
    assert_eq!(read("S = zeta(2) = pi^2/6; 1 = 1").unwrap().len(), 2);
}
