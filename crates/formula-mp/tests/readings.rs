//! A text means what its author meant, or is refused. `test_spellings.py` in the Python package asks
//! the programs themselves; the values of Maple and Mathematica here are from their manuals.

use formula_mp::{Equation, Formula, Notation, ReadErrorKind};

#[track_caller]
fn read(text: &str) -> Formula {
    text.parse()
        .unwrap_or_else(|error| panic!("{text}: {error}"))
}

#[track_caller]
fn assert_same_value(pairs: &[(&str, &str)]) {
    for (text, expected) in pairs {
        let expected = read(expected).evaluate(30).unwrap().to_string();
        let formula = read(text);
        assert_eq!(
            formula.evaluate(30).unwrap().to_string(),
            expected,
            "{text}"
        );
        let again = read(&formula.standalone()).evaluate(30).unwrap();
        assert_eq!(again.to_string(), expected, "{}", formula.standalone());
    }
}

#[track_caller]
fn assert_refused(cause: &str, texts: &[&str]) {
    for text in texts {
        match Equation::read_all(text).map(drop).or_else(|error| {
            let is_formula = *error.kind() == ReadErrorKind::NotAnEquation;
            if is_formula { Ok(()) } else { Err(error) }
        }) {
            Ok(()) => panic!("{text} is read as {:?}", text.parse::<Formula>()),
            Err(error) => assert!(error.to_string().contains(cause), "{text}: {error}"),
        }
    }
}

#[track_caller]
fn equations(text: &str) -> Vec<String> {
    let all = Equation::read_all(text).unwrap_or_else(|error| panic!("{text}: {error}"));
    all.iter().map(Equation::to_string).collect()
}

#[test]
fn a_root_depends_on_the_values_of_its_names() {
    let text = "root(x^2-2,a)=sqrt(2) where a=1; root(x^2-2,a)=sqrt(2) where a=-1";
    let all = Equation::read_all(text).unwrap();
    let values = all.iter().map(|e| e.left.evaluate(3).unwrap().to_string());
    assert!(values.eq(["1.41", "-1.41"]));
    assert_eq!(
        all[1].to_string(),
        "root(x^2 - 2, a) = sqrt(2), where a = -1"
    );
    assert_same_value(&[
        ("x=8; sqrtn(x,3)", "2"),
        ("x=8; root(x+19,3)", "3"),
        ("x_1=8; root(x_1,3)", "2"),
        ("x=8; x*root(x^2-2,1.4)", "8*sqrt(2)"),
        ("Root[#^2 - 2 &, 1, 0]", "-sqrt(2)"),
        ("RootOf(_Z^2 - 2, 1)", "sqrt(2)"),
        ("RootOf(x^2 - 2, -1.4)", "-sqrt(2)"),
        ("sympy.RootOf(x**3-3*x+1, 1)", "2*cos(4*pi/9)"),
        ("rootof(x**2 - 2, 0)", "-sqrt(2)"),
    ]);
    assert_refused("x has a value", &["x=8; root(x^2,3)"]);
    assert_refused("one thing to", &["RootOf(x**3-3*x+1, 1)", "Root(x^2-2, 1)"]);
    assert_refused("SymPy", &["sympy.RootOf(x**2 - 2, 1.4)"]);
}

#[test]
fn names_that_hide_others_are_told_apart_when_written() {
    assert_same_value(&[
        ("E + e where e = 3", "e + 3"),
        ("a = 1; b = a + 1; a*b where a = 5", "10"),
        ("mp.pi*pi where pi = 2", "2*pi"),
    ]);
}

#[test]
fn a_foreign_name_has_the_value_of_its_program() {
    assert_same_value(&[
        ("evalf[30](Pi)", "pi"),
        ("log[1/2](8)", "-3"),
        ("root[3](8)", "2"),
        ("np.cbrt(-8)", "-2"),
        ("mp.cbrt(-8)", "1 + sqrt(3)*i"),
        ("cmath.sqrt(-4)", "2*i"),
        ("np.sqrt(-4+0j)", "2*i"),
        ("Surd[-8,-3]", "-1/2"),
        (r"\sqrt[-3]{-8}", "-1/2"),
        ("Float(15,-1)", "3/2"),
        ("Float('1.5', 30)", "3/2"),
        ("Float('1.5', precision=53)", "3/2"),
        ("Log[2](1 + Pi)", "log(2)*(1 + pi)"),
        ("Pi*gamma(3)", "2*pi"),
        ("pi**2*sqrt(-3) + 0j", "pi^2*sqrt(3)*i"),
        ("SQRT(-4)*PI", "2*i*pi"),
        ("Log(2) + sin[0]", "log(2)"),
        ("mp.ln2 + log10(1000) + log3(9)", "log(2) + 5"),
        ("sympy.S.Half + S(1)/2", "1"),
    ]);
    assert_refused(
        "read only where",
        &[
            "cmath.asin(2)",
            "cmath.sqrt(-(4+0j))",
            "np.sqrt(-4)",
            "math.log(-1)",
            "np.pi*sqrt(-1)",
            "clsin(3,1+I)",
            "ArcTan[1, 2 I]",
            "atan2(1, 2*i)",
            "Surd[-16, 4]",
            "CubeRoot[I]",
            "surd(I - 8, 3)",
            "Integer(7/2)",
            "mpz(7/2)",
            "mpc(1j, 2)",
            "sympy.Float(1.2345, 2)",
            "Pi*ln(2)*gamma(1)",
            "Pi*arcsin(2)",
            "nthroot(-8, 3)",
        ],
    );
    assert_refused(
        "a base or a precision",
        &["mpq('10', 2)", "gmpy2.mpc('0.1', 100)"],
    );
    assert_refused(
        "one thing to",
        &["Log(2, 8)", "Float(15, 20)", "Arctan(1, 2)"],
    );
    assert_refused("two arguments", &["Complex(2)"]);
    assert_refused(
        "not among",
        &["sympy.euler(2)", "np.zeta(3)", "mp.zeta(3, 2, 1)"],
    );
    assert_refused("two readings", &["surd(-16, 4)", "sin[2](3)", "Pi[2]"]);
}

#[test]
fn the_inverse_cotangent_of_a_negative_number_depends_on_the_program() {
    assert_same_value(&[
        ("acot(-1)", "-pi/4"),
        ("ArcCot[-1]", "-pi/4"),
        ("mp.acot(0)", "pi/2"),
        ("arccot(sqrt(3))", "pi/6"),
        (r"\operatorname{arccot} 1", "pi/4"),
    ]);
    assert_refused("right of", &["arccot(-1)", r"\operatorname{arccot}(-1)"]);
}

#[test]
fn what_is_printed_in_two_senses_is_refused() {
    assert_refused(
        "two readings",
        &[
            "log10 (1000)",
            "log2 pi",
            "ln2(1 + pi)",
            "2d+1 where d = 3",
            "Sqrt[2]/(2E+1)",
            "(2e+1)/(e - 1)",
            r"\zeta(\bar 3)",
            r"\bar\phi",
            r"\zeta^{(1)}(2)",
            "L_8(2)",
            r"\gamma(1/2)",
            r"\gamma\left(\frac12\right)",
            r"\varphi(10)",
            r"\pi(100)",
            r"\cos{\pi}/5",
            r"\ln{2}^2",
            r"\ln 2\cos\frac{\pi}{5}",
            r"\cos 2\arccos\frac13",
            r"\pi{1 + \pi}",
            r"-\color{red}{1 + \pi}",
            r"2{1 \over 2}",
            r"2\{\pi\}",
            r"\pi = 3 \qquad (2)",
            r"\begin{align} 1 &= 1 & \pi &= \pi \end{align}",
            "1 + 1/4 + 1/9...",
            r"1 + \frac14 + \cdots",
            r"\pi \approx 22/7",
            r"\log_10 100",
        ],
    );
    assert_refused("no place", &[r"\begin{pmatrix} 4 \\ 2 \end{pmatrix}"]);
}

#[test]
fn ordinary_pastes_are_read() {
    assert_same_value(&[
        (r"0.1\overline{6}", "1/6"),
        (r"1.\overline{142857}^2", "64/49"),
        (r"0.\bar3", "1/3"),
        (r"\ln^22", "log(2)^2"),
        (r"\log_28", "3"),
        (r"\frac i6", "i/6"),
        (r"\rm{Li}_2(1)", "zeta(2)"),
        (r"\operatorname{Li}_2\frac1{\sqrt2}", "Li(2, 1/sqrt(2))"),
        (r"\Large\color{red}{\pi^2} \tag{1}", "pi^2"),
        (r"\color{blue}{\boxed{1 + \pi}}\tag*{(2)}", "1 + pi"),
        (r"a^2, \quad\text{where $a = \sqrt2$}.", "2"),
        (r"e^\mathrm{i\pi}", "-1"),
        (r"1.181\,241\,5 \cdot 1\,000", "1181.2415"),
        (r"\log{\left(2 \right)}^{2}", "log(2)^2"),
        (r"\sin\frac\pi5\ln 2\,\zeta(3)", "sin(pi/5)*log(2)*zeta(3)"),
        (
            r"\pi(\ln 2)^2 + \gamma(1 + \pi)",
            "pi*log(2)^2 + euler*(1 + pi)",
        ),
        (r"\left\{1 + \pi\right\}^2 % a comment", "(1 + pi)^2"),
        ("L(1/2) + L_2(1/2) + L_4(1/2)", "pi^2/6 + L(4, 1/2)"),
        ("Log[2] // N", "log(2)"),
        ("Log[2] // Simplify // N (* 0.69 *)", "log(2)"),
        ("log(2) # 0.69", "log(2)"),
        ("log(2) // see Lewin", "log(2)"),
        ("```python\nmp.log(2)\n```", "log(2)"),
        ("`log(2)`", "log(2)"),
        ("1e-5*e + 1.5D1", "e/100000 + 15"),
    ]);
    for text in [
        r"1.181\,241\ldots",
        r"1.181241\cdots",
        "1.181241 ...",
        r"1.181\,241\,\dots",
    ] {
        assert_eq!(read(text).to_string(), "1.181241...", "{text}");
    }
    let written = read("L(8, 2) + conj(2)").write(Notation::Latex);
    assert_eq!(read(&written).to_string(), "L(8, 2) + conj(2)");
}

#[test]
fn named_combinations_have_their_special_values() {
    assert_same_value(&[
        ("D(i)", "catalan"),
        (
            "D(0) + D(1) + D(3) + D(-phi) + P(3, 0) + P(4, 1) + eta(-2) + 1",
            "1",
        ),
        ("P(3, 1)", "zeta(3)"),
        ("P(3, 2)", "7*zeta(3)/8"),
        ("Ti(3, 1)", "pi^3/32"),
        ("Ti(1, 3)", "atan(3)"),
        ("chi(2, 1)", "pi^2/8"),
        ("eta(1) + eta(0) + eta(-1)", "log(2) + 3/4"),
        ("acoth(0)", "i*pi/2"),
    ]);
    let formula =
        read("D(i/3) + P(3, 1/3) + Ti(2, 3) + chi(4, 1) + chi(3, 1/2) + eta(5) + acsch(2)");
    assert_eq!(read(&formula.write(Notation::Latex)), formula);
    assert_eq!(
        read("pi*D(i) + P(3, 2) + eta(2)*acoth(2)").weight(),
        Some(3)
    );
    assert_refused("from 1 to 100", &["P(0, 2)", "P(101, 2)"]);
}

#[test]
fn a_name_of_the_users_hides_a_named_combination() {
    assert_same_value(&[
        ("D = 5; D(1 + 2)", "15"),
        ("D = 4; 1/2 D(1 + Sqrt[4])", "6"),
        (
            r"\sqrt{D}(1 + P) + {\chi}(1 + 2) where D = 4, P = 2, chi = 1",
            "9",
        ),
        ("Ti2*eta_1 where Ti2 = 2, eta_1 = 3", "6"),
        ("η(1)*eta where eta = 2", "log(4)"),
        ("polylog(2, I, 3)*D where D = 2", "2*catalan"),
    ]);
    assert_refused("has no value", &["D + 1", "eta", "chi_2 + 1"]);
}

#[test]
fn functions_are_read_as_papers_and_programs_dress_them() {
    assert_same_value(&[
        (r"\sinh ^{-1}(3)", "log(3 + sqrt(10))"),
        (r"\text{sech}^{-1}\left(\frac12\right)^2", "acosh(2)^2"),
        (r"\tan^{-1}\frac12", "atan(1/2)"),
        ("ArcCsch[2] + ArcSec[-2]", "log(phi) + 2*pi/3"),
        (r"{\operatorname{Li}_3} \left( 1/7 \right)", "Li(3, 1/7)"),
        (
            r"{\ln}^2(2) {\operatorname{Li}}_2(1/3)",
            "log(2)^2*Li(2, 1/3)",
        ),
        (r"\Im{\operatorname{Li}_2}(i)", "catalan"),
        (r"\mathcal{I} = \operatorname{Li}_2(1/7)", "Li(2, 1/7)"),
        (r"\mathbf{I} = \text{Ti}_2(1)", "catalan"),
        (r"\chi_2(1) + \eta(1)", "pi^2/8 + log(2)"),
        (r"L(2,\chi_{-4}) + L(2, \chi_4) + L(2, χ₋₄)", "3*catalan"),
        (r"L(2, \chi_5)", "4*pi^2/(25*sqrt(5))"),
        ("polylog(2, 5*exp_polar(I*pi))", "Li(2, -5)"),
        ("polylog(2, exp_polar(2*I*pi)/5)", "Li(2, 1/5)"),
        ("polylog(2, 3*exp_polar(3*I*pi/2))", "Li(2, -3*i)"),
        ("root(5×√(2)+7,3)", "1 + sqrt(2)"),
        ("root(D(i), 2)", "sqrt(catalan)"),
        ("(1+√−7)/2", "(1 + sqrt(7)*i)/2"),
    ]);
    assert_refused(
        "two readings",
        &[
            "P_3(1/2)",
            r"\chi_4(3)",
            "D[2]",
            "sqrt(exp_polar(I*pi)**2)",
            r"\log^{-1}(2)",
            r"\sin^{-2}(1)",
            r"L(2, \chi_1)",
        ],
    );
    assert_refused("right of", &[r"\cot^{-1}(-1)", r"\sec^{-1}(-2)"]);
    assert_refused(
        "principal sheet",
        &[
            "polylog(2, 5*exp_polar(2*I*pi))",
            "log(exp_polar(-I*pi))",
            "polylog(2, sqrt(exp_polar(2*I*pi))/2)",
            "polylog(2, (exp_polar(2*I*pi))**(1/2)/2)",
        ],
    );
}

#[test]
fn a_double_sign_makes_two_equations_unless_it_marks_an_error() {
    assert_eq!(
        equations(r"2 \pm \pi = \mp e; 1 = 1"),
        ["2 + pi = -e", "2 - pi = e", "1 = 1"]
    );
    assert_eq!(equations("2 ± 1 = ±3"), ["2 + 1 = 3", "2 - 1 = -3"]);
    assert_eq!(
        equations("a = 1 ± √2; a = 3.1 ± 0.1"),
        [
            "a = 3.1 +/- 0.1, where a = 1 + sqrt(2)",
            "a = 3.1 +/- 0.1, where a = 1 - sqrt(2)"
        ]
    );
    assert_eq!(equations("pi = 22/7 ± 1/100"), ["pi = 22/7 +/- 1/100"]);
    assert_refused("its error", &["3 = pi ± 0.2", "3 = 2 +/- pi"]);
    for text in ["±2*i", "2*∓1", "1 ± pi"] {
        let error = text.parse::<Formula>().unwrap_err().to_string();
        assert!(error.contains("one value is wanted"), "{error}");
    }
    assert!("1 ± pi = 1".parse::<Equation>().is_err());
}

#[test]
fn chains_and_aligned_blocks_are_several_equations() {
    assert_eq!(equations("1 = 2 = 3"), ["1 = 2", "2 = 3"]);
    assert_eq!(
        equations("S = 1 = 2; S = 3"),
        ["1 = 2", "S = 3, where S = 1"]
    );
    assert_eq!(equations(r"1 \stackrel{?}{=} 2"), ["1 = 2"]);
    assert_eq!(
        equations(r"0.5\pi = \frac\pi2 \approx 1.57"),
        ["0.5*pi = pi/2", "pi/2 = 1.57..."]
    );
    let block = r"\begin{alignat*}{2}
        \zeta(2) &= \frac{\pi}{6}
            \pi \\[2pt]
        &- 1 = 2, \nonumber \\ -\pi &= \pi.
        \end{alignat*}";
    assert_eq!(
        equations(block),
        ["zeta(2) = (pi/6)*pi - 1", "(pi/6)*pi - 1 = 2", "-pi = pi"]
    );
    assert!("1 = 2 = 3".parse::<Equation>().is_err());
}

#[test]
fn a_comment_mark_drops_no_mathematics() {
    assert_eq!(
        equations(r"zeta(2) &= pi^2/6 \\ &+ 1"),
        ["zeta(2) = pi^2/6 + 1"]
    );
    assert_refused(
        "comment",
        &[
            "Log[2] == Log[2] // Sqrt",
            "Pi == Pi // Floor",
            "Pi == Pi // MyFunction",
            "2 == 2 // #^2 &",
            "7 == 7 // 2",
            "pi = pi // sqrt(2)",
            r"zeta(2) = pi^2/6 \\ + 1",
            "zeta(2) = pi^2/6\n\\\\ - 1",
            r"zeta(2) = pi^2/6 \\ zeta(3) = 1",
            "7 = 7#",
        ],
    );
    for comment in [
        "// Euler",
        r"\\ Euler, 1735",
        r"\\ -- the Basel problem",
        r"# = \zeta(2)",
        "\n\\\\ zeta(3) = 1",
        "\n// 2",
    ] {
        let text = format!("zeta(2) = pi^2/6 {comment}");
        assert_eq!(equations(&text), ["zeta(2) = pi^2/6"]);
    }
}

#[test]
fn a_hint_is_given_only_where_it_helps() {
    assert_refused(
        "from mpmath",
        &[
            "sum(n=1, oo, 1/n^2)",
            "Integrate[x, {x, 0, 1}]",
            "mp.quad(lambda x: x, [0, 1])",
            r"\sum_{n=1}^\infty \frac1{n^2}",
            "∫ 1",
        ],
    );
    for text in ["besselj(0, 1)", "floor(pi)", "erf(1)", "LogGamma[1]"] {
        let error = text.parse::<Formula>().unwrap_err().to_string();
        assert!(
            error.contains("unknown name") && !error.contains("nearest"),
            "{error}"
        );
    }
}
