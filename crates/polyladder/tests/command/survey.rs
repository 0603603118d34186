//! `salem` and `survey`.

use super::*;
use std::fs;

const LIST: &str =
    "plastic\n=HYPERLINK(\"a\",\"<b>\")\n8 1.280638156268 1 1 0 0 1 -1\nx^2 - x - 1\nx - 10\n";

#[test]
fn salem_feeds_survey() {
    let list = run(&["salem", "--max-degree", "14", "--below", "1.3"]).stdout;
    assert_eq!(json(&["field", list.lines().next().unwrap()])["degree"], 10);
    let rows = pipe(&["survey", "-", "--json"], list).json();
    let atlas = read_json(fixture("atlas.json"));
    assert_eq!(rows.as_array().unwrap().len(), 11);
    for row in rows.as_array().unwrap() {
        assert!(
            atlas
                .as_array()
                .unwrap()
                .iter()
                .any(|known| known["polynomial"] == row["polynomial"]
                    && known["counts"] == row["counts"])
        );
    }
}

#[test]
fn a_bad_line_is_a_row_and_stays_text() {
    let folder = tempfile::tempdir().unwrap();
    let plot = folder.path().join("plot.svg");
    let output = pipe(
        &[
            "survey",
            "-",
            "--json",
            "--out",
            text(folder.path()),
            "--plot",
            text(&plot),
        ],
        LIST,
    );
    let rows = output.json();
    assert!(output.code == Some(2) && rows[1]["error"].is_string() && rows[1]["line"] == 2);
    assert_eq!(
        [0, 2, 3, 4].map(|i| rows[i]["top_order"].as_u64().unwrap()),
        [9, 12, 9, 1]
    );
    assert!(
        rows[2]["notes"][0].as_str().unwrap().contains("sign of x") && rows[3]["surplus"]["9"] == 1
    );
    assert_eq!(read_json(folder.path().join("survey.json")), rows);
    for record in csv::Reader::from_path(folder.path().join("survey.csv"))
        .unwrap()
        .records()
    {
        assert!(
            record
                .unwrap()
                .iter()
                .all(|cell| !cell.starts_with(['=', '+', '-', '@']))
        );
    }
    let svg = fs::read_to_string(plot).unwrap();
    assert!(svg.contains("with a surplus") && !svg.contains("HYPERLINK"));
    let ladders = files(folder.path().join("ladders"));
    assert!(
        ladders.len() == 4
            && ladders
                .iter()
                .all(|path| json(&["verify", text(path)])["holds"] == true)
    );
}

#[test]
fn shards_fill_one_folder_and_only_what_is_missing_is_done() {
    let folder = tempfile::tempdir().unwrap();
    let survey = |options: &[&str]| {
        pipe(
            &[
                &["survey", "-", "--json", "-v", "--out", text(folder.path())],
                options,
            ]
            .concat(),
            LIST,
        )
    };
    let climbs = |output: &Output| {
        output
            .stderr
            .lines()
            .filter(|line| {
                line.contains("climb{") && line.contains("close") && !line.contains("rung{")
            })
            .count()
    };
    let shards = std::thread::scope(|scope| {
        ["1/3", "2/3", "3/3"]
            .map(|shard| scope.spawn(move || survey(&["--shard", shard])))
            .map(|shard| shard.join().unwrap())
    });
    assert_eq!(shards.iter().map(climbs).collect::<Vec<_>>(), [2, 1, 1]);
    let whole = survey(&[]);
    assert_eq!(
        (climbs(&whole), whole.json()),
        (0, pipe(&["survey", "-", "--json"], LIST).json())
    );

    let (ladder, record) = (
        files(folder.path().join("ladders")).remove(0),
        files(folder.path().join("fields")).remove(1),
    );
    let original = fs::read(&ladder).unwrap();
    fs::write(&ladder, &original[..100]).unwrap();
    fs::write(
        &record,
        fs::read_to_string(&record)
            .unwrap()
            .replace("\"top_order\": 9", "\"top_order\": 8"),
    )
    .unwrap();
    let mended = survey(&[]);
    assert!(mended.stderr.contains(text(&ladder)) && mended.stderr.contains(text(&record)));
    assert_eq!(
        (climbs(&mended), mended.json(), fs::read(&ladder).unwrap()),
        (2, whole.json(), original)
    );
    assert_eq!(climbs(&survey(&["--max-index", "20"])), 4);
}

#[test]
fn a_table_from_pandas_is_read() {
    let survey = |table: &str| pipe(&["survey", "-", "--json", "--max-index", "12"], table);
    let expected = survey("polynomial,twist\nx^2 - 2,8\ngolden,\n").json();
    assert!(expected[0]["twist"] == 8 && expected[1]["top_order"].is_u64());
    for table in [
        ",polynomial,twist,root\n0,x^2 - 2,8.0,\n1,golden,,2.618033988749895\n2,,,\n",
        "Unnamed: 0,polynomial,twist,root\n0,x^2 - 2,8.0,NaN\n1,golden,NaN,NaN\n2,NaN,NaN,NaN\n",
        ";polynomial;twist\n0;x^2 - 2;8,0\n1;golden;<NA>\n",
        "\"\",\"polynomial\",\"twist\"\n\"1\",\"x^2 - 2\",8.000000e+00\n\"2\",\"golden\",NA\n",
    ] {
        assert_eq!(survey(table).json(), expected, "{table}");
    }
    for twist in ["8.5", "0.0", "-8.0", "inf", "\"1,000\""] {
        let rows = survey(&format!("polynomial,twist\nx^2 - 2,{twist}\n")).json();
        assert!(rows[0]["error"].as_str().unwrap().contains("the twist"));
    }
}
