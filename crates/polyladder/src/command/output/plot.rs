//! The two pictures, as SVG. No text of the user's goes into them.

use crate::Summary;
use crate::command::failure::Failure;
use crate::store::write_atomically;
use plotters::coord::Shift;
use plotters::prelude::*;
use std::collections::BTreeMap;
use std::error::Error;
use std::path::Path;

const FOUND: RGBColor = RGBColor(0, 114, 178);
const SURPLUS: RGBColor = RGBColor(213, 94, 0);
const LAW: RGBColor = RGBColor(120, 120, 120);
const FONT: (&str, i32) = ("sans-serif", 16);

type Canvas<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Chart<'a, 'b> = ChartContext<
    'a,
    SVGBackend<'b>,
    Cartesian2d<plotters::coord::types::RangedCoordf64, plotters::coord::types::RangedCoordf64>,
>;
type Drawn = Result<(), Box<dyn Error>>;

/// The root, roughly, and small enough to be drawn.
fn root_value(summary: &Summary) -> f64 {
    summary.root.to_f64().min(1e15)
}

/// The ladders found and predicted at each order.
pub(crate) fn climb(path: &Path, summary: &Summary) -> Result<(), Failure> {
    let points = |counts: &BTreeMap<u32, usize>| {
        counts
            .iter()
            .map(|(&n, &count)| (f64::from(n), count as f64))
            .collect::<Vec<_>>()
    };
    let (found, predicted) = (points(&summary.counts), points(&summary.predicted));
    let most = found.iter().map(|point| point.1).fold(1.0, f64::max);
    let title = format!(
        "Ladders of the base {:.6} (degree {})",
        root_value(summary),
        summary.degree
    );
    let axes = [
        ("order", 1.0..f64::from(summary.top_order) + 1.0),
        ("ladders", 0.0..most * 1.1 + 1.0),
    ];
    save(path, &title, axes, true, |chart| {
        chart
            .draw_series(LineSeries::new(predicted, LAW.stroke_width(2)))?
            .label("predicted")
            .legend(|(x, y)| PathElement::new([(x, y), (x + 20, y)], LAW.stroke_width(2)));
        let (above, level): (Vec<_>, Vec<_>) = found
            .into_iter()
            .partition(|(order, _)| summary.surplus.contains_key(&(*order as u32)));
        scatter(
            chart,
            [("found", level), ("found, above the prediction", above)],
        )
    })
}

/// The top order of each field against its root.
pub(crate) fn survey(path: &Path, summaries: &[&Summary]) -> Result<(), Failure> {
    let point = |summary: &&Summary| (root_value(summary), f64::from(summary.top_order));
    let (above, level): (Vec<_>, Vec<_>) = summaries
        .iter()
        .partition(|summary| !summary.surplus.is_empty());
    let roots = || summaries.iter().map(|summary| root_value(summary));
    let (least, most) = (
        roots().reduce(f64::min).unwrap_or(1.0),
        roots().reduce(f64::max).unwrap_or(2.0),
    );
    let margin = 0.04 * (most - least).max(0.1 * most);
    let highest = summaries
        .iter()
        .map(|summary| summary.top_order)
        .max()
        .unwrap_or(1);
    let axes = [
        ("root", least - margin..most + margin),
        ("top order", 0.0..f64::from(highest) + 2.0),
    ];
    let title = format!("Top order in {}", super::counted(summaries.len(), "field"));
    save(path, &title, axes, false, |chart| {
        scatter(
            chart,
            [
                ("as predicted", level.iter().map(point).collect()),
                ("with a surplus", above.iter().map(point).collect()),
            ],
        )
    })
}

/// Dots for the first series and triangles for the second, so that they differ without colour.
fn scatter(
    chart: &mut Chart<'_, '_>,
    [(plain, dots), (marked, triangles)]: [(&str, Vec<(f64, f64)>); 2],
) -> Drawn {
    let dot = |at| Circle::new(at, 4, FOUND.mix(0.8).filled());
    chart
        .draw_series(dots.into_iter().map(dot))?
        .label(plain)
        .legend(|(x, y)| Circle::new((x + 10, y), 4, FOUND.filled()));
    if !triangles.is_empty() {
        let series = chart.draw_series(
            triangles
                .into_iter()
                .map(|at| TriangleMarker::new(at, 6, SURPLUS.filled())),
        )?;
        series
            .label(marked)
            .legend(|(x, y)| TriangleMarker::new((x + 10, y), 6, SURPLUS.filled()));
    }
    Ok(())
}

fn save(
    path: &Path,
    title: &str,
    axes: [(&str, std::ops::Range<f64>); 2],
    whole_x: bool,
    draw: impl FnOnce(&mut Chart<'_, '_>) -> Drawn,
) -> Result<(), Failure> {
    let mut svg = String::new();
    let paint = |canvas: Canvas<'_>| -> Drawn {
        let [(x_name, x), (y_name, y)] = axes;
        // No more labels than whole numbers, or the ticks fall between them.
        let labels =
            |range: &std::ops::Range<f64>| ((range.end - range.start) as usize + 1).min(20);
        let (x_labels, y_labels) = (if whole_x { labels(&x) } else { 10 }, labels(&y));
        canvas.fill(&WHITE)?;
        let mut builder = ChartBuilder::on(&canvas);
        let mut chart = builder
            .caption(title, ("sans-serif", 22))
            .margin(16)
            .x_label_area_size(48)
            .y_label_area_size(56)
            .build_cartesian_2d(x, y)?;
        let whole = |value: &f64| format!("{value:.0}");
        let mut mesh = chart.configure_mesh();
        mesh.x_desc(x_name)
            .y_desc(y_name)
            .x_labels(x_labels)
            .y_labels(y_labels)
            .y_label_formatter(&whole);
        if whole_x {
            mesh.x_label_formatter(&whole);
        }
        mesh.label_style(FONT)
            .max_light_lines(0)
            .bold_line_style(BLACK.mix(0.08))
            .draw()?;
        draw(&mut chart)?;
        chart
            .configure_series_labels()
            .position(SeriesLabelPosition::UpperRight)
            .label_font(FONT)
            .background_style(WHITE)
            .border_style(LAW)
            .draw()?;
        Ok(canvas.present()?)
    };
    paint(SVGBackend::with_string(&mut svg, (800, 500)).into_drawing_area())
        .map_err(|error| Failure::undecided(format!("cannot draw the plot: {error}")))?;
    Ok(write_atomically(path, svg.as_bytes())?)
}
