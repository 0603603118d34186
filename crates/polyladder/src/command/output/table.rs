//! Columns of plain text.

/// Aligns each column to the right, or to the left if its heading starts with `<`.
pub(crate) fn table<const N: usize>(
    headings: [&str; N],
    rows: impl IntoIterator<Item = [String; N]>,
) -> Vec<String> {
    let rows: Vec<_> = [headings.map(|heading| heading.trim_start_matches('<').to_owned())]
        .into_iter()
        .chain(rows)
        .collect();
    let widths: [usize; N] = std::array::from_fn(|j| {
        rows.iter()
            .map(|row| row[j].chars().count())
            .max()
            .unwrap_or(0)
    });
    let line = |row: &[String; N]| {
        let cells = row.iter().zip(widths).zip(headings).enumerate().map(
            |(j, ((cell, width), heading))| {
                let padding = || " ".repeat(width - cell.chars().count());
                match heading.starts_with('<') {
                    true if j == N - 1 => cell.clone(),
                    true => cell.clone() + &padding(),
                    false => padding() + cell,
                }
            },
        );
        cells.collect::<Vec<_>>().join("  ").trim_end().to_owned()
    };
    rows.iter().map(line).collect()
}
