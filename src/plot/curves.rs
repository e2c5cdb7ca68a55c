//! Graphs of real functions. A curve is broken where it jumps, and left out where its value is not real.

use super::points::locate;
use super::window::{Bounds, Window};
use super::{Backdrop, Caption, Key, Pen, Picture, Position, Stroke, colour, joined};
use crate::base::{Budget, Stop};
use crate::expr::{Condition, Expr, Name};
use crate::numeric::fast::{Predicate, Program, Slot, Values};
use crate::outcome::Points;

const SAMPLES: usize = 1400;
const USUAL_RANGE: [f64; 2] = [-5.0, 5.0];
/// A step of less than this share of the height is too small to see.
const SMALLEST_JUMP: f64 = 2e-3;
const GLYPHS: [[char; 2]; 6] = [['•', '*'], ['o', 'o'], ['+', '+'], ['×', 'x'], ['#', '#'], ['~', '~']];

struct Graph {
    program: Program,
    value: Slot,
    drawn: Predicate,
    values: Values,
}

/// Each expression comes with its domain. The window is widened to show those of the points that are real.
pub fn curves(
    exprs: &[(Expr, Condition)],
    variable: &Name,
    points: &[Points],
    bounds: &Bounds,
    budget: &Budget,
) -> Result<Picture, Stop> {
    let [mut low, mut high] = USUAL_RANGE;
    for points in points {
        for point in locate(points, 1, budget)?
            .iter()
            .map(|point| point.at)
            .filter(|point| point.im == 0.0 && point.re.abs() < 1e12)
        {
            [low, high] = [low.min(point.re), high.max(point.re)];
        }
    }
    let margin = |end: f64| if USUAL_RANGE.contains(&end) { 0.0 } else { (high - low) / 3.0 };
    let across = bounds.range(0, [low - margin(low), high + margin(high)]);
    let mut graphs = Vec::new();
    for (expr, domain) in exprs {
        let mut graph = Graph::new(expr, &bounds.rest.and(domain), variable);
        let mut samples = Vec::new();
        for step in 0..=SAMPLES {
            budget.check_clock()?;
            samples.push(graph.at(across[0] + (across[1] - across[0]) * (step as f64 / SAMPLES as f64)));
        }
        graphs.push((graph, samples));
    }
    let heights = graphs.iter().flat_map(|(_, samples)| samples).map(|sample| sample.im);
    let window =
        Window { ranges: [across, height_range(heights.filter(|height| !height.is_nan()).collect())] }.checked()?;

    let (mut strokes, mut legend) = (Vec::new(), Vec::new());
    for (number, ((mut graph, samples), (expr, _))) in graphs.into_iter().zip(exprs).enumerate() {
        // Every other curve is dashed, so that both show where two coincide.
        let pen = Pen { ink: colour::distinct(number, &GLYPHS), width: 2.5, is_dashed: number % 2 == 1 };
        let pieces = graph.pieces(&samples, &window, budget)?;
        legend.push((Key::Line(pen), Caption::Curve { expr: expr.clone(), is_empty: pieces.is_empty() }.to_string()));
        strokes.extend(pieces.into_iter().map(|points| Stroke { points, pen }));
    }
    let title = exprs.iter().map(|(expr, _)| expr.to_string()).collect::<Vec<_>>().join(", ");
    let axes = [variable.to_string(), String::new()];
    Ok(Picture { strokes, legend, ..Picture::new(title, window, axes, Backdrop::Blank) })
}

/// All the heights, unless a few beside a pole would flatten the rest.
pub(super) fn height_range(mut heights: Vec<f64>) -> [f64; 2] {
    heights.retain(|height| height.abs() < 1e90);
    heights.sort_by(f64::total_cmp);
    let Some(last) = heights.len().checked_sub(1) else { return [-1.0, 1.0] };
    let (lowest, highest) = (heights[0], heights[last]);
    let (low, high) = (heights[last / 20], heights[last - last / 20]);
    let usual = high - low;
    let has_outliers = usual > 1e-3 * low.abs() && highest - lowest > 8.0 * usual;
    let [low, high] =
        if has_outliers { [lowest.max(low - usual / 4.0), highest.min(high + usual / 4.0)] } else { [lowest, highest] };
    let margin = if high - low > 1e-8 * low.abs().max(1e-80) { 0.06 * (high - low) } else { low.abs().max(1.0) };
    [low - margin, high + margin]
}

impl Graph {
    fn new(expr: &Expr, drawn: &Condition, variable: &Name) -> Self {
        let mut program = Program::new(std::slice::from_ref(variable));
        Self { value: program.add(expr), drawn: program.test(drawn), program, values: Values::default() }
    }

    /// The height is NaN where there is nothing to draw.
    fn at(&mut self, x: f64) -> Position {
        self.program.run(&[x.into()], 1e-13, &mut self.values);
        let value = self.values.get(self.value);
        let is_real = value.im.abs() <= 1e-9 * value.re.abs();
        Position::new(x, if is_real && self.values.pass(&self.drawn) { value.re } else { f64::NAN })
    }

    /// The two points between which the curve jumps, starts or ends, if it does so between these.
    fn gap(&mut self, mut left: Position, mut right: Position, window: &Window) -> Option<[Position; 2]> {
        for _ in 0..48 {
            if (left.is_nan() && right.is_nan()) || (left.im - right.im).abs() < SMALLEST_JUMP * window.span(1) {
                return None;
            }
            let middle = self.at(left.re.midpoint(right.re));
            let is_on_left = if left.is_nan() || right.is_nan() || middle.is_nan() {
                left.is_nan() != middle.is_nan()
            } else {
                (middle.im - left.im).abs() > (right.im - middle.im).abs()
            };
            if is_on_left { right = middle } else { left = middle }
        }
        Some([left, right])
    }

    /// The unbroken pieces of the curve, cut off at the top and the bottom of the window.
    fn pieces(&mut self, samples: &[Position], window: &Window, budget: &Budget) -> Result<Vec<Vec<Position>>, Stop> {
        let mut links: Vec<[Position; 2]> = Vec::new();
        for pair in samples.windows(2) {
            budget.check_clock()?;
            match self.gap(pair[0], pair[1], window) {
                Some([before, after]) => links.extend([[pair[0], before], [after, pair[1]]]),
                None => links.push([pair[0], pair[1]]),
            }
        }
        let links = Vec::from_iter(links.into_iter().filter_map(|link| window.clip(link)));
        Ok(joined(&links)
            .filter(|points: &Vec<Position>| points[points.len() - 1].re - points[0].re > 1e-9 * window.span(0))
            .collect())
    }
}
