//! `prove`, and `verify` on what it writes.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use crate::{fixture, json, pipe, read_json, run, text};

const BYTSKO: &str = "L(1/root(x^4 - 6*x^3 + 13*x^2 - 10*x + 1, 1.469)) \
    - L(root(x^4 - 6*x^3 + 13*x^2 - 10*x + 1, 0.1168)) = pi^2/12";

#[test]
fn each_answer_has_its_exit_code() {
    for (arguments, code, phrase) in [
        (&["prove", BYTSKO][..], 0, "is proved, by"),
        (&["prove", "L(1/2) = pi^2/12 + pi^2/10^1200"], 1, "is false"),
        (&["prove", BYTSKO, "--seconds", "0"], 3, "is open"),
        (
            &["prove", "6*L(1/3) - L(1/9) = pi^2/3", "--seconds", "0"],
            0,
            "Bloch group",
        ),
    ] {
        let output = run(arguments);
        assert!(
            output.code == Some(code) && output.stdout.contains(phrase),
            "{}",
            output.stdout
        );
    }
    run(&["prove", "gamma(1/2)^2 = pi"]).assert_refused("outside the identities");
    run(&["prove", BYTSKO, "--seconds", "-1"]).assert_refused("seconds");
}

/// The duplication formula at a number that the user has named.
fn duplication(name: &str, value: &str) -> String {
    format!("Li(2, {name}^2) = 2*Li(2, {name}) + 2*Li(2, -{name}) where {name} = {value}")
}

#[test]
fn the_text_of_a_proof_leaves_the_users_names_alone() {
    for name in ["x", "t", "u", "v", "z", "R"] {
        for value in ["sqrt(2)/3", "root(y^3 - y - 1, 1.3247)/2", "exp(i*pi/5)/2"] {
            let output = run(&["prove", &duplication(name, value)]);
            let mut words = output.stdout.split(|c: char| !c.is_alphanumeric());
            assert!(
                output.stdout.contains("Field: ") && words.all(|word| word != name),
                "{name}: {}",
                output.stdout
            );
        }
    }
}

#[test]
fn latex_states_each_lemma_once_and_gives_each_part_its_numbers() {
    let equations =
        "6*L(1/3) - L(1/9) = pi^2/3\nsqrt(2)*(L(1/2) - pi^2/12) + L(1/3) + L(2/3) = pi^2/6";
    let latex = pipe(&["prove", "-", "--format", "latex"], equations).stdout;
    for (phrase, count) in [
        ("textbf{Lemma 1.}", 1),
        ("textbf{Lemma 2.}", 1),
        ("textbf{Lemma 1a.}", 0),
        ("textbf{Theorem", 2),
        ("$w = 2$", 2),
        ("N = 12 w^2 M = 12 \\cdot 2^2 \\cdot ", 3),
        ("(\\sqrt{2})\\,\\Delta_{2}", 1),
    ] {
        assert_eq!(latex.matches(phrase).count(), count, "{phrase}: {latex}");
    }
}

#[test]
fn latex_of_a_long_argument_can_break_and_is_read_back() {
    use formula_mp::{Formula, Notation};

    let long = Vec::from_iter((2..30).map(|k| format!("i/{k}"))).join(" + ");
    for function in ["conj", "abs", "sqrt", "exp"] {
        let formula: Formula = format!("{function}({long})").parse().unwrap();
        let latex = formula.write(Notation::Latex);
        assert!(latex.ends_with("{29})"), "{latex}");
        let difference = latex.parse::<Formula>().unwrap() - formula;
        assert!(difference.enclose_to_places(30).unwrap().contains_zero());
    }
}

#[test]
fn verify_checks_what_prove_writes() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("proofs.json");
    let proofs = json(&[
        "prove",
        &fixture("dilogarithms.txt"),
        "--output",
        text(&path),
    ]);
    assert_eq!(
        (&proofs["format"], &proofs),
        (&"polyladder-proof/1".into(), &read_json(&path))
    );
    assert_eq!(json(&["verify", text(&path)])["proved"], true);
    assert_eq!(
        json(&["verify", &fixture("dilogarithms.txt")])["proved"],
        false
    );

    let mut damaged = proofs;
    damaged["proofs"][0]["five_term"][0][0] = "1001".into();
    let output = pipe(&["verify", "-", "--json"], damaged.to_string());
    assert!(output.code != Some(0) && output.json()["proved"] == false);
}

#[test]
fn the_stored_sample_is_still_proved() {
    assert_eq!(
        json(&["verify", &fixture("formats/proof-1.json")])["proved"],
        true
    );
}

#[test]
fn what_a_climb_finds_at_order_2_is_proved() {
    let sets = read_json(fixture("identities.json"));
    let mut climbs = vec![vec!["climb".to_owned(), "plastic".to_owned()]];
    for set in sets.as_array().unwrap() {
        let points = set["points"].as_array().unwrap().iter();
        let points = points.map(|point| format!("({})", point.as_str().unwrap()));
        climbs.push(
            ["identities".to_owned()]
                .into_iter()
                .chain(points)
                .collect(),
        );
    }
    for climb in climbs {
        let arguments = Vec::from_iter(climb.iter().map(String::as_str).chain(["--order", "2"]));
        assert!(run(&arguments).stdout.contains("polyladder prove"));
        let found = json(&arguments);
        let output = pipe(
            &["prove", "-", "--json", "--seconds", "300"],
            found.to_string(),
        );
        assert_eq!(output.code, Some(0), "{climb:?}: {}", output.stderr);
        assert_eq!(
            output.json()["proofs"].as_array().unwrap().len(),
            found["counts"]["2"]
        );
    }
}

/// The stored sample, as `change` leaves it.
fn sample(change: impl FnOnce(&mut Value)) -> Value {
    let mut file = read_json(fixture("formats/proof-1.json"));
    change(&mut file);
    file
}

fn saved(folder: &Path, name: &str, content: impl ToString) -> PathBuf {
    let path = folder.join(name);
    std::fs::write(&path, content.to_string()).unwrap();
    path
}

#[test]
fn stored_proofs_are_kept_and_open_ones_are_sought() {
    let folder = tempfile::tempdir().unwrap();
    let mut stored = sample(|file| {
        file["title"] = "Ours".into();
        // No search would give this order.
        file["proofs"][0]["five_term"]
            .as_array_mut()
            .unwrap()
            .reverse();
        let equation = file["proofs"][3]["equation"].take();
        file["proofs"][3] = json!({"equation": equation, "status": "open", "remark": "Bytsko"});
    });
    let path = saved(folder.path(), "proofs.json", &stored);
    let verdicts = run(&["verify", text(&path)]).stdout;
    assert!(
        verdicts.ends_with("Result: 7 of 8 proved. Not proved: 4.\n"),
        "{verdicts}"
    );

    let unsought = run(&[
        "prove",
        text(&path),
        "--seconds",
        "0",
        "--output",
        text(&path),
    ]);
    assert_eq!((unsought.code, &read_json(&path)), (Some(3), &stored));
    let script = run(&["prove", text(&path), "--seconds", "0", "--format", "gp"]).stdout;
    assert!(script.contains("print(\"equation 4: NOT proved"));

    assert_eq!(
        json(&["prove", text(&path), "--output", text(&path)])["proofs"][3]["status"],
        "proved"
    );
    let completed = read_json(&path);
    assert_eq!(completed["proofs"][3]["remark"], "Bytsko");
    stored["proofs"][3] = completed["proofs"][3].clone();
    assert_eq!(completed, stored);
    assert_eq!(json(&["verify", text(&path)])["proved"], true);
}

#[test]
fn a_bad_certificate_stops_prove() {
    let folder = tempfile::tempdir().unwrap();
    let damaged = sample(|file| file["proofs"][2]["five_term"][0][0] = "1001".into());
    let path = saved(folder.path(), "proofs.json", &damaged);
    let equations = fixture("dilogarithms.txt");
    for arguments in [
        &["prove", text(&path), "--format", "gp"][..],
        &["prove", text(&path), "--output", text(&path)],
        &["prove", &equations, "--output", text(&path)],
    ] {
        let output = run(arguments);
        output.assert_refused("equation 3: the stored certificate is not accepted");
        assert_eq!((&*output.stdout, &read_json(&path)), ("", &damaged));
    }
}

#[test]
fn an_output_file_loses_no_proof() {
    let folder = tempfile::tempdir().unwrap();
    let stored = sample(|_| {});
    let path = saved(folder.path(), "proofs.json", &stored);
    let own = stored["proofs"][3]["equation"].as_str().unwrap();
    let equations = format!("L(1/2) = pi^2/12\n{own}");
    for _ in 0..2 {
        let output = pipe(&["prove", "-", "--output", text(&path)], &equations);
        assert!(output.code == Some(0) && output.stderr.contains("also keeps 7"));
        let after = read_json(&path);
        let after = after["proofs"].as_array().unwrap();
        let expected = [3, 0, 1, 2, 4, 5, 6, 7].map(|k| stored["proofs"][k].clone());
        assert_eq!(after[1..], expected);
    }

    let whole = stored.to_string();
    for unreadable in [
        &whole[..whole.len() - 1],
        &whole.replace("proof/1", "proof/99"),
    ] {
        let path = saved(folder.path(), "other.json", unreadable);
        run(&["prove", own, "--output", text(&path)]).assert_refused("is not replaced");
        assert_eq!(std::fs::read_to_string(path).unwrap(), unreadable);
    }
}

#[test]
fn the_spelling_of_a_stored_proof_reaches_no_script() {
    let respelt = sample(|file| {
        let proof = &mut file["proofs"][0];
        proof["equation"] = proof["equation"]
            .as_str()
            .unwrap()
            .replace(" = ", "\n= ")
            .into();
        proof["field"] = "y^3 - 3y + 1".into();
        proof["terms"][0] = json!(["1_9", "3 -\n1*x^2"]);
        let section =
            json!({"terms": proof["terms"].take(), "five_term": proof["five_term"].take()});
        (proof["terms"], proof["five_term"]) = (json!([]), json!([]));
        proof["further"] = json!([section]);
    });
    for format in ["gp", "latex"] {
        let arguments = ["prove", "-", "--format", format];
        let [plain, other] =
            [&sample(|_| {}), &respelt].map(|file| pipe(&arguments, file.to_string()));
        assert_eq!(other.code, Some(0), "{}", other.stderr);
        assert_eq!(plain.stdout, other.stdout);
    }
}

#[test]
fn the_key_alone_says_what_a_file_holds() {
    let ladder = read_json(fixture("ladders/golden9.json"));
    let climb =
        json!({"remark": "no polyladder-proof/1 or polyladder-identities/1", "ladders": [ladder]});
    assert_eq!(pipe(&["verify", "-"], climb.to_string()).code, Some(0));
    let proofs = sample(|file| file["from"] = "polyladder-identities/1".into());
    assert_eq!(
        pipe(&["verify", "-", "--json"], proofs.to_string()).json()["proved"],
        true
    );
}

#[cfg(unix)]
#[test]
fn an_interrupt_keeps_the_proofs_that_are_done() {
    use std::io::{BufRead, BufReader};
    use std::os::unix::process::ExitStatusExt;
    use std::process::{Command, Stdio};

    let folder = tempfile::tempdir().unwrap();
    // The search takes far longer than the signal for this ladder, in a field of degree 34.
    let field = "x^34 - x^33 - x^31 + x^29 + x^27 - 2*x^26 + x^23 + x^22 - x^21 - x^20 - x^19 + x^18 + x^17 + x^16 \
        - x^15 - x^14 - x^13 + x^12 + x^11 - 2*x^8 + x^7 + x^5 - x^3 - x + 1";
    let ladders = json(&["climb", field, "--order", "2"]);
    let lowest = &ladders["ladders"][0];
    let hard = pipe(
        &["prove", "-", "--seconds", "0", "--json"],
        lowest.to_string(),
    )
    .json();
    let hard = hard["proofs"][0]["equation"].as_str().unwrap();
    let input = saved(
        folder.path(),
        "two.txt",
        format!("L(1/2) = pi^2/12\n{hard}"),
    );
    let path = folder.path().join("proofs.json");
    let mut child = Command::new(crate::PROGRAM)
        .args(["prove", text(&input), "--output", text(&path), "-vv"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // The first equation has been proved when the search for the second starts.
    let mut log = BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(log.any(|line| line.unwrap().contains("search degree=34")));
    let kill = Command::new("sh")
        .args(["-c", &format!("kill -INT {}", child.id())])
        .status();
    assert!(kill.unwrap().success());
    log.for_each(drop);
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.signal(), Some(2));
    assert!(
        output
            .stdout
            .ends_with(b"Result: 1 proved, 0 false, 1 open.\n")
    );
    let verdicts = json(&["verify", text(&path)]);
    assert_eq!(
        [0, 1].map(|k| verdicts["equations"][k]["proved"] == true),
        [true, false]
    );
}
