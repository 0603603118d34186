//! Bad input, limits, and output that cannot be written.

use super::*;

#[test]
fn a_polynomial_has_the_layout_that_a_formula_may_have() {
    for text in [
        r"\mathbf{x}^3 - \mathbf{x} - 1",
        r"\Large\color{red}{x^3 - x - 1} \tag{2}",
        r"\begin{alignat}{2} {\rm x}^3 &= x + 1 \end{alignat}",
    ] {
        assert_eq!(json(&["field", text])["polynomial"], "x^3 - x - 1");
    }
}

#[test]
fn bad_input_exits_with_two_and_names_the_cause() {
    let cases: [(&[&str], &str, &str); 24] = [
        (&["climb", "lehmr"], "", "names lehmer"),
        (&["climb", "x^2 + 1"], "", "no real root above 1"),
        (&["climb", "x^2 + x - 1"], "", "P(-x), which is x^2 - x - 1"),
        (&["climb", "2x^2 - 5"], "", "no algebraic integer"),
        (&["climb", "x^2 + x - 1"], "", "give --root 0.618"),
        (&["climb", "x^2 - y"], "", "character 7"),
        (&["climb", "golden", "--order", "1"], "", "--order"),
        (&["climb", "golden", "--factor", "nan"], "", "seconds"),
        (
            &["climb", "golden", "--output", "no/such/folder.json"],
            "",
            "folder does not exist",
        ),
        (
            &["--json", "climb", "golden", "--format", "gp"],
            "",
            "exclude each other",
        ),
        (&["climb", "golden", "--threads", "0"], "", "--threads"),
        (&["verify", "no-such-file"], "", "cannot read no-such-file"),
        (&["verify", "-"], r#"{"ladders": []}"#, "no ladder"),
        (
            &["verify", "-"],
            r#"{"format": "polyladder/1", "zetta": 1}"#,
            "zetta",
        ),
        (&["pslq"], "", "no number"),
        (&["pslq"], "1.5", "at least two"),
        (&["pslq"], "1.5\n2.5x", "line 2"),
        (&["pslq", "--max-norm", "-3"], "1\n2", "positive"),
        (&["algdep", "--degree", "2"], "1.5\n2.5", "one is expected"),
        (&["polylog", "1", "1"], "", "pole"),
        (&["polylog", "2", "-inf"], "", "finite"),
        (&["zeta", "1"], "", "pole"),
        (&["survey", "-"], "# nothing\n", "no polynomial"),
        (&["survey", "-", "--shard", "0/4"], "golden", "from 1 to N"),
    ];
    for (arguments, input, cause) in cases {
        pipe(arguments, input).assert_refused(cause);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn limits_are_named_under_a_cap_on_memory_and_processor_time() {
    let close_to_one = r#"{"format": "polyladder/1", "polynomial": "x^3 - 10^40 x^2 + 10^40 x + 1", "root": "1.0000001",
        "order": 2, "function": "li", "zeta": 1, "pi_log": [1], "terms": {"1": 1}}"#;
    let long_line = r"yes 1,1,1,1,1,1,1,1, | head -c 60000000 | tr -d '\n'";
    for (script, limit) in [
        ("polyladder climb '(x+1)^99999999'", "512"),
        ("polyladder field 'x - 9^9999999'", "1024"),
        (
            &format!(
                "polyladder field '{}x{}'",
                "(".repeat(5000),
                ")".repeat(5000)
            ),
            "64",
        ),
        (
            "polyladder relations lehmer --max-index 4000000000",
            "1000000",
        ),
        ("polyladder norms lehmer --max-index 1000000", "limit"),
        ("polyladder climb lehmer --order 99999999999", "1000"),
        ("polyladder zeta 3 --digits 99999999999", "10000000"),
        ("polyladder polylog 99999999999 0.5", "1000000"),
        ("polyladder polylog 2 1e-99999999999", "1000000"),
        ("polyladder tree 999999 999999 999999", "512"),
        ("polyladder salem --max-degree 1000 --below 1.3", "44"),
        ("polyladder salem --max-degree 20 --below 1e9", "limit"),
        ("yes 1.5 | head -n 100000 | polyladder pslq", "1024"),
        ("echo 1.5 | polyladder algdep --degree 1300", "1024"),
        ("yes | polyladder pslq", "64 MiB"),
        (&format!("{long_line} | polyladder pslq"), "1024"),
        (
            &format!("{long_line} | tr , 1 | polyladder pslq"),
            "1000000",
        ),
        (&format!("{long_line} | polyladder survey - >&2"), "200000"),
        (
            &format!("(echo id,poly; {long_line}) | polyladder survey -"),
            "1 MiB",
        ),
        (
            &format!("echo '{close_to_one}' | polyladder verify -"),
            "close to 1",
        ),
    ] {
        shell(
            Path::new("."),
            &format!("ulimit -v 600000; ulimit -t 3; export RAYON_NUM_THREADS=2; {script}"),
        )
        .assert_refused(limit);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_closed_pipe_is_quiet_and_a_full_device_is_an_error() {
    let output = shell(
        Path::new("."),
        "(polyladder norms golden; echo $? >&2) | head -n 1",
    );
    assert_eq!(output.stderr, "0\n");
    shell(Path::new("."), "polyladder zeta 3 > /dev/full")
        .assert_refused("cannot write the result");
}

#[cfg(target_os = "linux")]
#[test]
fn an_output_file_is_never_put_in_place_of_a_log_or_a_link() {
    let folder = tempfile::tempdir().unwrap();
    let script = "echo earlier > log; cp log other; ln -s target link
        polyladder climb golden --output /dev/stdout >> log
        polyladder climb golden --output /dev/fd/3 3>> other > /dev/null
        polyladder climb golden --output /dev/stdout > both
        polyladder climb golden --output link > /dev/null
        grep -c 'earlier\\|top_order\\|Verdict' log other both target; readlink link";
    let output = shell(folder.path(), script);
    assert_eq!(output.stdout, "log:3\nother:2\nboth:2\ntarget:1\ntarget\n");
}

#[cfg(target_os = "linux")]
#[test]
fn any_number_of_threads_fits_in_four_gigabytes() {
    for start in [
        "OMP_NUM_THREADS=5000 polyladder",
        "RAYON_NUM_THREADS=5000 polyladder",
        "polyladder --threads 5000",
    ] {
        let script = format!("ulimit -v 4000000; {start} climb plastic");
        let output = shell(Path::new("."), &script);
        assert!(output.stdout.contains("of order 9"), "{}", output.stderr);
    }
}
