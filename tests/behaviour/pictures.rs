//! Pictures in files, read back pixel by pixel or element by element.

use std::fs;
use std::io::Cursor;

use serde_json::Value;

use crate::command_line::run;

const BLUE: [u8; 3] = [0, 114, 178];
const TEARDROP: &str = "2*acosh(1+2*z/3)-acosh((5*z+12)/(3*(z+4))) == 2*acosh(2*(z+3)*sqrt((z+3)/(27*(z+4))))";

/// The file that a statement writes, and its answer as JSON.
fn draw(statement: &str, extension: &str) -> (Vec<u8>, Value) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("picture").with_extension(extension);
    let answer = run(&["--json", "-e", &format!("{statement} to {path:?}")]).objects().remove(0);
    assert_eq!(answer["kind"], "picture", "{answer}");
    (fs::read(path).unwrap(), answer)
}

/// The value of an attribute in a line of SVG.
fn attribute<'a>(element: &'a str, name: &str) -> Option<&'a str> {
    element.split_once(&format!(" {name}=\""))?.1.split('"').next()
}

struct Drawing {
    svg: String,
    pixels: Vec<u8>,
    window: [[f64; 2]; 2],
}

impl Drawing {
    fn of(statement: &str) -> Self {
        let ((png, answer), (svg, _)) = (draw(statement, "png"), draw(statement, "svg"));
        let mut pixels = vec![0; 800 * 800 * 3];
        let frame = png::Decoder::new(Cursor::new(png)).read_info().unwrap().next_frame(&mut pixels).unwrap();
        assert_eq!((frame.width, frame.height), (800, 800));
        let window = serde_json::from_value(answer["window"].clone()).unwrap();
        Self { svg: String::from_utf8(svg).unwrap(), pixels, window }
    }

    /// The lines of one width, in pixels.
    fn lines(&self, width: &str) -> Vec<Vec<[f64; 2]>> {
        let point = |pair: &str| pair.split_once(',').map(|(x, y)| [x, y].map(|part| part.parse().unwrap())).unwrap();
        let elements = self.svg.lines().filter(|element| attribute(element, "stroke-width") == Some(width));
        elements.map(|element| attribute(element, "points").unwrap().split(' ').map(point).collect()).collect()
    }

    fn pixel(&self, x: f64, y: f64) -> [f64; 2] {
        let frame = self.lines("1").into_iter().find(|line| line.len() == 5).unwrap();
        let ([left, top], [right, bottom]) = (frame[0], frame[2]);
        let share = |value: f64, [low, high]: [f64; 2]| (value - low) / (high - low);
        [left + (right - left) * share(x, self.window[0]), bottom + (top - bottom) * share(y, self.window[1])]
    }

    fn colour(&self, x: f64, y: f64) -> [u8; 3] {
        let [column, row] = self.pixel(x, y).map(|part| part.round() as usize);
        self.pixels[3 * (800 * row + column)..][..3].try_into().unwrap()
    }

    fn is_blank(&self, x: f64, y: f64) -> bool {
        self.colour(x, y).iter().all(|channel| *channel > 235)
    }

    fn is_black(&self, x: f64, y: f64) -> bool {
        self.colour(x, y).iter().all(|channel| *channel < 40)
    }
}

#[test]
fn the_teardrop_is_found_and_shaded() {
    let drawing = Drawing::of(&format!("plot({TEARDROP})"));
    let [[left, right], _] = drawing.window;
    assert!((-6.0..-4.5).contains(&left) && (-3.0..-1.5).contains(&right), "{left} to {right}");
    assert!(!drawing.is_blank(-3.8, 0.3) && !drawing.is_blank(-3.8, -0.3));
    assert!(drawing.is_blank(-3.8, 0.8) && drawing.is_blank(-3.1, 0.4) && drawing.is_blank(-4.7, 0.1));
}

#[test]
fn sets_of_no_area_are_visible() {
    let ray = Drawing::of("plot(log(1/z) == -log(z))");
    assert_eq!(ray.colour(-1.5, 0.0), BLUE);
    assert!(ray.is_blank(-1.5, 0.1) && ray.is_blank(-1.5, -0.1) && ray.colour(1.5, 0.0) != BLUE);
    let arc = Drawing::of("plot(abs(z) = 1 and re(z) > 0 or z^2 = -2*i or arg(z - 1) = pi/4)");
    assert_eq!([arc.colour(0.6, 0.8), arc.colour(-1.0, 1.0), arc.colour(1.5, 0.5)], [BLUE; 3]);
    assert!(arc.is_blank(-0.6, 0.8) && arc.is_blank(-1.0, -1.0) && arc.is_blank(0.5, -0.5));
}

#[test]
fn the_window_reaches_a_distant_failure() {
    let drawing = Drawing::of("plot(log(1/(z + 5000)) == -log(z + 5000))");
    assert_eq!(drawing.colour(-5500.0, 0.0), BLUE);
}

#[test]
fn the_window_comes_from_where() {
    let window = |statement| draw(statement, "svg").1["window"].to_string();
    assert_eq!(window("plot(log(z)) where -1 < re(z) < 3 and 0 < im(z) < 2"), "[[-1.0,3.0],[0.0,2.0]]");
    assert_eq!(window("plot(exp(z)) where abs(z - 20*i) < 10"), "[[-11.0,11.0],[9.0,31.0]]");
}

#[test]
fn a_function_is_coloured_by_its_argument_and_its_cut_is_marked_on_the_closed_side() {
    let drawing = Drawing::of("plot(sqrt(z^2 - 1)/(z - 2*i))");
    let ([red, green, blue], [opposite, ..]) = (drawing.colour(1.8, -0.9), drawing.colour(-1.8, -0.9));
    assert!(red > green && red > blue && opposite < red);
    assert!(drawing.is_black(0.5, 0.0) && drawing.is_black(0.0, -0.8) && drawing.is_black(0.0, 2.0));
    assert!(drawing.svg.contains(">pole<") && drawing.svg.contains(">branch point<"));

    let asin = Drawing::of("plot(asin(z))");
    let [middle, axis] = asin.pixel(0.0, 0.0);
    let marks = asin.lines("3").into_iter().filter(|line| line.len() == 5 && (line[0][1] - axis).abs() < 1.0);
    let tips: Vec<[f64; 2]> = marks.map(|mark| mark[1]).collect();
    assert!(tips.len() >= 4 && tips.iter().all(|[x, y]| (*x < middle) == (*y < axis)), "{tips:?}");
}

#[test]
fn jeffreys_branches_of_asin_join_up_and_those_of_atan_do_not() {
    let asin = Drawing::of("plot(asin[-1](x), asin(x), asin[1](x)) where -1 < x < 1");
    let pi = std::f64::consts::PI;
    assert!([-pi, pi].iter().all(|y| !asin.is_blank(0.5, y - pi / 6.0)) && asin.is_blank(0.5, pi + pi / 6.0));
    let atan = Drawing::of("plot(atan[-1](x), atan(x), atan[1](x), atan[2](x)) where -5 < x < 5");
    assert!([-pi, pi].iter().all(|y| !atan.is_blank(1.0, y + pi / 4.0)) && atan.is_blank(4.9, pi / 2.0));
}

#[test]
fn a_curve_is_broken_at_a_jump_and_at_a_pole_and_nowhere_else() {
    // One line of that width is the key in the legend.
    let pieces = |curve: &str| Drawing::of(&format!("plot({curve}) where -3 < x < 9")).lines("2.5").len() - 1;
    let curves = ["2*atan[K(i*x)](3*tan(x/2))", "2*atan(3*tan(x/2))", "tan(x)", "atan(1000*x)", "sqrt(x^2 - 1)"];
    assert_eq!(curves.map(pieces), [1, 2, 5, 1, 2]);
}

#[test]
fn comparisons_in_an_svg_file_stay_text() {
    let svg = Drawing::of("plot(z < 1)").svg;
    assert!(svg.contains("<title>z &lt; 1</title>") && !svg.contains("z < 1"));
}

#[test]
fn a_region_stands_beside_its_image() {
    let (png, answer) = draw("plot(image(z + 1, z, w)) where abs(z) < 1", "png");
    let reader = png::Decoder::new(Cursor::new(png)).read_info().unwrap();
    assert_eq!(reader.info().size(), (1600, 800));
    assert_eq!(answer["legend"][0], "abs(z) < 1");
    assert_eq!(answer["image"]["legend"][0], "abs(w - 1) < 1");
}
