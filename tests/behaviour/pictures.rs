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
    assert!(drawing.svg.contains(">pole<") && drawing.svg.contains(">branch point that is a zero<"));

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

fn legend(statement: &str) -> Vec<String> {
    let answer = run(&["--json", "-e", statement]).objects().pop().unwrap();
    serde_json::from_value(answer["legend"].clone()).unwrap_or_else(|_| panic!("{answer}"))
}

#[test]
fn a_window_is_small_only_around_points_that_are_close_together() {
    let window = |statement| run(&["--json", "-e", statement]).objects()[0]["window"].clone();
    let right = |statement| window(statement)[0][1].as_f64().unwrap();
    assert_eq!(window("plot(log(z))").to_string(), "[[-2.0,2.0],[-2.0,2.0]]");
    assert!(right("plot(log(z - 1/1000))") >= 2.0 && right("plot(log(z) - 2)") > 7.4);
    assert!((0.01..0.1).contains(&right("plot(sqrt(z^2 - 1/10000))")));
    assert!((0.001..0.01).contains(&right("plot(abs(z) < 1/1000)")));
    assert!(right("plot(sqrt(x - 10)) where x real") > 12.0);
}

#[test]
fn zeros_are_marked_with_their_orders() {
    let drawing = Drawing::of("plot((z - 1)^3*(z + i)/z)");
    assert!(drawing.is_black(1.0, 0.0) && drawing.is_black(0.0, -1.0) && !drawing.is_black(0.0, 1.0));
    assert!(drawing.svg.contains(">3<") && drawing.svg.contains(">zero, with its order"));
    assert!(legend("plot(zeta(z))").contains(&"zeros may be missing".into()));
}

#[test]
fn a_surface_has_the_sheets_that_are_reached_across_cuts() {
    let sheets = |function: &str| {
        let lines = legend(&format!("plot(values({function}))"));
        let has_more = lines.iter().any(|line| line.contains("more sheets"));
        let mut sheets = Vec::from_iter(lines.into_iter().take_while(|line| !line.starts_with("a cut")));
        sheets.sort();
        (sheets.join("; "), has_more)
    };
    assert_eq!(sheets("log(z)"), ("log(z); log(z) + 2*pi*i; log(z) - 2*pi*i".into(), true));
    assert_eq!(sheets("asin(z)"), ("-asin(z) - pi; asin(z); pi - asin(z)".into(), true));
    assert_eq!(sheets("lambertw(z)"), ("lambertw(z); lambertw[-1](z); lambertw[1](z)".into(), true));
    assert_eq!(sheets("root(z, 4)"), ("-i*z^(1/4); -z^(1/4); i*z^(1/4); z^(1/4)".into(), false));
    assert_eq!(sheets("sqrt(z)*sqrt(z - 1)"), ("-sqrt(z)*sqrt(z - 1); sqrt(z)*sqrt(z - 1)".into(), false));
}

#[test]
fn the_height_of_a_surface_is_the_part_that_keeps_its_sheets_apart_unless_one_is_named() {
    let is_real =
        |list: &str| String::from_utf8(draw(&format!("plot({list})"), "svg").0).unwrap().contains(">re(value)<");
    let lists = ["values(log(z))", "values(asin(z))", "re(values(log(z)))", "im(values(atan(z)))"];
    assert_eq!(lists.map(is_real), [false, true, true, false]);
}

#[test]
fn a_contour_is_shaded_inside_and_names_the_residues_there() {
    let statement = "plot(contour(1/(z^2 + 1), z, circle(i, 1)))";
    let drawing = Drawing::of(statement);
    assert_eq!(drawing.colour(1.0, 1.0), BLUE);
    assert!(!drawing.is_blank(0.5, 1.0) && drawing.is_blank(0.5, -1.0) && drawing.is_black(0.0, -1.0));
    assert_eq!(legend(statement), ["the path; the integral is pi", "pole", "inside: i, with residue -i/2"]);
    let clockwise = legend("plot(contour(1/z, z, polygon(1, -i, -1, i)))");
    assert_eq!(clockwise[2], "inside: 0, with residue 1 and winding number -1");
}

#[test]
fn the_image_of_a_grid_is_broken_at_a_cut() {
    let (svg, answer) = draw("plot(grid(log(z))) where 1 < abs(z) < 2", "svg");
    let window = serde_json::from_value(answer["image"]["window"].clone()).unwrap();
    let svg = String::from_utf8(svg).unwrap();
    let drawing = Drawing { svg: svg[svg.find(">its image").unwrap()..].into(), pixels: Vec::new(), window };
    let ([left, top], [right, bottom]) = (drawing.pixel(0.0, 3.15), drawing.pixel(2f64.ln(), -3.15));
    let lines = [drawing.lines("2"), drawing.lines("0.9"), drawing.lines("2.9")].concat();
    let is_within = |[x, y]: &[f64; 2]| (left - 1.0..right + 1.0).contains(x) && (top..bottom).contains(y);
    assert!(lines.len() > 32 && lines.iter().flatten().all(is_within));
    assert!(lines.iter().flat_map(|line| line.windows(2)).all(|link| (link[0][1] - link[1][1]).abs() < 10.0));
}

#[test]
fn grid_is_still_a_free_name() {
    let title = |script| run(&["--json", "-e", script]).objects().pop().unwrap()["title"].clone();
    assert_eq!([title("grid(z) := z^2; plot(grid(z))"), title("plot(grid^2)")], ["z^2", "grid^2"]);
}

#[test]
fn help_draws_the_cuts_of_each_function_that_has_some() {
    let names = "log sqrt root asin acos atan acot asec acsc asinh acosh atanh acoth asech acsch arg csgn K imr ppe \
        atan2 hypot log1p lambertw polylog loggamma ci ei floor ceil mod";
    for name in names.split_whitespace() {
        let help = run(&["-e", &format!("help {name}")]).stdout;
        assert!(help.contains("the cuts of") && help.matches('#').count() > 1, "{help}");
        assert_eq!(help.contains("numerical"), ["floor", "ceil", "mod"].contains(&name), "{help}");
    }
    assert!(!run(&["-e", "help tan"]).stdout.contains("the cuts of"));
}

/// Whether `plot` writes over a file with these contents. If not, it must leave the file as it was.
fn is_replaced(contents: &[u8], extension: &str) -> bool {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("picture").with_extension(extension);
    fs::write(&path, contents).unwrap();
    let ran = run(&["-e", &format!("plot(x, 2*x) to {path:?}")]);
    assert_eq!(ran.status == 0, fs::read(path).unwrap() != contents, "{}", ran.stderr);
    ran.status == 0
}

/// The file as another program might save it: with a change to its pixels, and perhaps with its notes and a new one.
fn saved_again(file: &[u8], change: fn(&mut [u8]), has_notes: bool) -> Vec<u8> {
    let mut reader = png::Decoder::new(Cursor::new(file)).read_info().unwrap();
    let (mut pixels, mut saved) = (vec![0; 800 * 800 * 3], Vec::new());
    reader.next_frame(&mut pixels).unwrap();
    change(&mut pixels);
    let mut encoder = png::Encoder::new(&mut saved, 800, 800);
    encoder.set_color(png::ColorType::Rgb);
    let notes = reader.info().uncompressed_latin1_text.iter().map(|note| (note.keyword.clone(), note.text.clone()));
    for (keyword, text) in notes.chain([("Software".into(), "an editor".into())]).filter(|_| has_notes) {
        encoder.add_text_chunk(keyword, text).unwrap();
    }
    encoder.write_header().unwrap().write_image_data(&pixels).unwrap();
    saved
}

#[test]
fn a_picture_is_overwritten_only_as_it_was_written() {
    let (png, svg) = (draw("plot(x, -x)", "png").0, String::from_utf8(draw("plot(log(z))", "svg").0).unwrap());
    assert!(is_replaced(&png, "png") && is_replaced(svg.as_bytes(), "svg"));
    assert!(!is_replaced(svg.replace("branch point", "my own words").as_bytes(), "svg"));
    assert!(!is_replaced(&saved_again(&png, |pixels| pixels[999_999] ^= 1, true), "png"));
    for other in
        [saved_again(&png, |pixels| pixels.fill(20), false), saved_again(&png, |pixels| pixels.fill(255), false)]
    {
        assert!(!is_replaced(&other, "png"));
    }
    assert!(!is_replaced(&png[..png.len() / 2], "png"));
}

#[test]
fn a_picture_of_the_first_release_is_overwritten_though_it_has_no_checksum() {
    let png = include_bytes!("../release/picture.png");
    assert!(is_replaced(png, "png") && !is_replaced(&saved_again(png, |_| {}, true), "png"));
    let svg = String::from_utf8(draw("plot(log(z))", "svg").0).unwrap();
    let unsigned = svg.rsplit_once("<!--").unwrap().0;
    assert!(is_replaced(unsigned.as_bytes(), "svg"));
    assert!(!is_replaced(unsigned.replace("</svg>", "<circle r=\"9\"/>\n</svg>").as_bytes(), "svg"));
}
