//! `cargo xtask shown`: the output that a page shows for a command, against the real one.
//!
//! Each shown line must be a whole line of the output, and in the same order. A page may leave
//! lines out, and `...` stands for any part of one. Spacing and times do not count.

use anyhow::{Context, Result, ensure};

const TIME_UNITS: [&str; 5] = ["µs", "ms", "s", "min", "h"];

/// Copies the standard input to the standard output, and then compares it with the page.
pub(crate) fn run(page: &str, command: &str) -> Result<()> {
    let mut output = String::new();
    for line in std::io::stdin().lines() {
        let line = line? + "\n";
        print!("{line}");
        output += &line;
    }
    let text = std::fs::read_to_string(page).with_context(|| format!("cannot read {page}"))?;
    let shown = shown_for(&text, command)
        .with_context(|| format!("{page} shows no output for `{command}`"))?;
    compare(&shown, &output).with_context(|| format!("{page} is wrong about `{command}`"))?;
    println!("{page} shows this output correctly.");
    Ok(())
}

/// For the first line that starts with `command`: its comment, or else the next block, if that is `text`.
fn shown_for<'a>(page: &'a str, command: &str) -> Option<Vec<&'a str>> {
    let mut lines = page.lines();
    let line = lines.find(|line| line.starts_with(command))?;
    if let Some((_, comment)) = line.split_once(" # ") {
        return Some(vec![comment]);
    }
    let language =
        lines.find_map(|line| line.strip_prefix("```").filter(|name| !name.is_empty()))?;
    (language == "text").then(|| lines.take_while(|line| *line != "```").collect())
}

fn compare(shown: &[&str], output: &str) -> Result<()> {
    let says_something = |line: &&&str| !matches!(line.trim(), "" | "...");
    let claims = Vec::from_iter(shown.iter().filter(says_something));
    ensure!(!claims.is_empty(), "it leaves everything out");
    let mut rest = output.lines().map(normalised);
    for claim in claims {
        let pattern = normalised(claim);
        ensure!(
            rest.any(|line| fits(&pattern, &line)),
            "this line is not in the output, or not in this place:\n{claim}"
        );
    }
    Ok(())
}

/// The words of a line with single spaces, and with one word for any time.
fn normalised(line: &str) -> String {
    let mut words: Vec<&str> = Vec::new();
    for word in line.split_whitespace() {
        match words.last_mut() {
            Some(last) if TIME_UNITS.contains(&word) && last.parse::<f64>().is_ok() => {
                *last = "TIME"
            }
            _ => words.push(word),
        }
    }
    words.join(" ")
}

/// Whether `line` is `pattern` with some text, or none, for each `...`.
fn fits(pattern: &str, line: &str) -> bool {
    let Some((head, tail)) = pattern.split_once("...") else {
        return pattern == line;
    };
    let Some(rest) = line.strip_prefix(head.trim_end()) else {
        return false;
    };
    (0..=rest.len()).any(|cut| rest.get(cut..).is_some_and(|end| fits(tail, end)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shown_output_is_a_comment_or_the_next_block() {
        let page = "```sh\nadd 1 2  # 3\ncount\n```\nIt prints:\n```text\none\ntwo\n```\n\
                    ```sh\nquiet\n```\n```sh\nloud\n```\n```text\nnoise\n```";
        assert_eq!(shown_for(page, "add").unwrap(), ["3"]);
        assert_eq!(shown_for(page, "count").unwrap(), ["one", "two"]);
        assert_eq!(shown_for(page, "quiet"), None);
        assert_eq!(shown_for(page, "absent"), None);
    }

    #[test]
    fn only_omissions_spacing_and_times_may_differ() {
        let output = "order  time\n  2   6.3 ms\n  3   1.2 s\nζ = 123456, proved\n";
        let holds = |shown: &[&str]| compare(shown, output).is_ok();
        assert!(holds(&["2 9.9 s", "  ...", "", "ζ = 12...56, ..."]));
        assert!(holds(&["order time ...", "... proved"]));
        for wrong in [
            &["4 6.3 ms"][..],
            &["3 1.2 s", "2 6.3 ms"],
            &["order time", "order time"],
            &["ζ = 123456"],
            &["ζ = 12...57, ..."],
            &["ζ = 1234...3456, proved"],
            &["...", ""],
        ] {
            assert!(!holds(wrong), "{wrong:?}");
        }
    }
}
