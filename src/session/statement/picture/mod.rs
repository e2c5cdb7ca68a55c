//! `plot`: which kind of picture is meant, and the exact answers that it shows.

mod function;

use std::collections::BTreeSet;
use std::path::Path;

use super::inquiry::{Inquiry, check_constants};
use super::report::image_variable;
use super::{Done, Effect, Execution};
use crate::base::{Budget, Ceiling, Effort, Stage, Stop};
use crate::expr::{Condition, Expr, Name, Property};
use crate::outcome::Sought;
use crate::plot::{Axes, Bounds, Caption, FileFormat, Picture, Shading};
use crate::query::{Identity, Verdict};
use crate::regions::Case;
use crate::session::answer::Content;
use crate::session::lower::Kept;
use crate::session::problem::{Checked, Problem, Wanted};
use crate::session::scope::{Formula, domain};
use crate::session::source::Contents;
use crate::session::vocabulary::Report;
use crate::syntax::{Tree, Word, name_order};
use crate::{plot, query};

pub use function::sketch_of_cuts;

/// Each distinct part is computed at every pixel.
const MOST_PARTS: usize = 5000;
/// The curves whose zeros and singular points are sought, to choose a window.
const MOST_CURVES_FRAMED: usize = 4;

impl Execution<'_> {
    pub fn plot(&mut self, arguments: &[Tree<'_>], destination: Option<Word<'_>>) -> Checked<Done> {
        let destination = destination.map(|file| file_format(file).map(|format| (file, format))).transpose()?;
        let image = self.arguments_of(Report::Image, &arguments[0])?;
        let picture = match (arguments, arguments[0].as_equation(), image) {
            ([_], _, Some(image)) => self.plot_image(image)?,
            ([_], Some((left, right)), _) => self.plot_identity(left, right)?,
            ([tree], ..) if tree.is_condition() => self.plot_condition(tree)?,
            ([tree], ..) => self.plot_one(tree)?,
            _ => self.plot_expressions(arguments)?,
        };
        let mut effect = Effect::None;
        if let Some((file, format)) = destination {
            let mut spelt = picture.clone();
            spelt.respell(&|text| self.scope.convention.respell(text));
            effect = Effect::Write(file.text.into(), file.span, Contents::Image(spelt.encode(format, self.budget)?));
        }
        let file = destination.map(|(file, _)| file.text.into());
        Ok((Content::Picture { picture: Box::new(picture), file }.into(), effect))
    }

    /// The variables that were written, in reading order, and what is assumed of them.
    fn axes(&self, mut variables: BTreeSet<Name>) -> Checked<(Vec<Name>, Condition)> {
        let proviso = self.proviso.clone();
        variables.extend(self.lowering.written.iter().cloned().chain(proviso.variables()));
        let assumptions = self.scope.bearing_on(variables.clone(), &proviso);
        variables.extend(assumptions.variables());
        let mut names = Vec::from_iter(variables);
        names.sort_by(|a, b| name_order(a).cmp(&name_order(b)));
        Ok((names, assumptions))
    }

    /// The variable of some expressions, and what is assumed of it.
    fn only_variable(&self, formulas: &[Formula]) -> Checked<(Name, Condition)> {
        check_size(formulas.iter().map(|formula| &formula.expr))?;
        let (names, assumptions) = self.axes(formulas.iter().flat_map(Formula::variables).collect())?;
        match names.as_slice() {
            [] => Ok((Name::from(if formulas.len() == 1 { "z" } else { "x" }), assumptions)),
            [only] => Ok((only.clone(), assumptions)),
            _ => Err(Problem::TooManyAxes(names).into()),
        }
    }

    fn plot_one(&mut self, tree: &Tree<'_>) -> Checked<Picture> {
        for kind in [Self::plot_surface, Self::plot_contour, Self::plot_grid] {
            if let Some(picture) = kind(self, tree)? {
                return Ok(picture);
            }
        }
        self.plot_expressions(std::slice::from_ref(tree))
    }

    fn plot_expressions(&mut self, trees: &[Tree<'_>]) -> Checked<Picture> {
        let formulas = trees.iter().map(|tree| self.lowering.formula(tree)).collect::<Checked<Vec<_>>>()?;
        let (variable, assumptions) = self.only_variable(&formulas)?;
        match formulas.as_slice() {
            [formula] if !plot::is_real(&variable, &assumptions) => {
                self.plot_function(formula, &variable, &assumptions)
            }
            _ => self.plot_curves(&formulas, &variable, &assumptions),
        }
    }

    fn plot_curves(&self, formulas: &[Formula], variable: &Name, assumptions: &Condition) -> Checked<Picture> {
        for formula in formulas {
            check_constants(&formula.requirements, self.budget)?;
        }
        let bounds = Bounds::new(&[Expr::variable(variable.clone())], assumptions);
        let mut landmarks = Vec::new();
        for formula in formulas.iter().take(if bounds.has_width() { 0 } else { MOST_CURVES_FRAMED }) {
            for sought in [Sought::Singularities, Sought::Solutions] {
                landmarks.push(function::points(formula, variable, sought, &self.budget.share(Effort::Method))?);
            }
        }
        self.budget.announce(Stage::Drawing);
        let graphs =
            Vec::from_iter(formulas.iter().map(|formula| (formula.expr.clone(), domain(&formula.requirements))));
        Ok(plot::curves(&graphs, variable, &landmarks, &bounds, self.budget)?)
    }

    fn plot_condition(&mut self, tree: &Tree<'_>) -> Checked<Picture> {
        let condition = self.lowering.condition(tree)?;
        check_size(condition.sides().into_iter())?;
        let (names, assumptions) = self.axes(condition.variables())?;
        let plane = plane(names, &assumptions)?;
        let parts = vec![(condition.clone(), Caption::Truth(true).to_string())];
        let region = Shading {
            title: condition.to_string(),
            undefined: Condition::FALSE,
            parts,
            elsewhere: Some(Caption::Truth(false).to_string()),
        };
        draw(region, &plane, &Bounds::new(&plane.coordinates(), &assumptions), self.budget)
    }

    /// The assumptions are the region, so they frame neither picture.
    fn plot_image(&mut self, arguments: &[Tree<'_>]) -> Checked<Picture> {
        self.budget.announce(Stage::Region);
        let (formula, name) = self.lowering.function_of(&arguments[0], &arguments[1], Kept::All)?;
        let context = self.question(&formula)?.context.share(Effort::Method);
        let (names, target) =
            (context.names(&[&formula.expr]), image_variable(&arguments[2], &formula.expr, &name, &context)?);
        if names.iter().any(|own| *own != name) {
            return Err(Problem::TooManyAxes(names).into());
        }
        let image = query::image(&formula.expr, &name, &target, &context)?;
        let panel = |name: &Name, title: Caption, holds: Option<Condition>| {
            check_size(holds.iter().flat_map(Condition::sides))?;
            let elsewhere = holds.is_none().then(|| Caption::MissingImage.to_string());
            let parts = Vec::from_iter(holds.map(|holds| (holds.clone(), holds.to_string())));
            let (region, plane) = (
                Shading { title: title.to_string(), undefined: Condition::FALSE, parts, elsewhere },
                Axes::Complex(name.clone()),
            );
            draw(region, &plane, &Bounds::new(&plane.coordinates(), &Condition::TRUE), self.budget)
        };
        let is_defined = context.with_domain(Condition::TRUE).proves(&context.domain)?;
        let region = if is_defined { context.assumptions.clone() } else { context.condition() };
        let source = panel(&name, Caption::Source(name.clone()), Some(region))?;
        Ok(source.beside(panel(
            &target,
            Caption::Image(target.clone(), formula.expr),
            image.gap.is_none().then_some(image.holds),
        )?))
    }

    fn plot_identity(&mut self, left: &Tree<'_>, right: &Tree<'_>) -> Checked<Picture> {
        let (left, right) = (self.lowering.formula(left)?, self.lowering.formula(right)?);
        check_size([&left.expr, &right.expr].into_iter())?;
        let (names, assumptions) = self.axes(&left.variables() | &right.variables())?;
        let plane = plane(names, &assumptions)?;
        let bounds = Bounds::new(&plane.coordinates(), &assumptions);
        let real = match &plane {
            Axes::Complex(_) => Condition::TRUE,
            Axes::Real(_) => Condition::all(plane.coordinates().map(|coordinate| coordinate.has(Property::Real))),
        };
        let requirements = [left.requirements, right.requirements].concat();
        let question = Inquiry::new(&requirements, real.and(&bounds.rest), &self.budget.share(Effort::Method))?;
        let identity = question.identity(&left.expr, &right.expr)?;
        draw(corrections(identity, &left.expr, &right.expr), &plane, &bounds, self.budget)
    }
}

fn draw(region: Shading, plane: &Axes, bounds: &Bounds, budget: &Budget) -> Checked<Picture> {
    budget.announce(Stage::Drawing);
    Ok(plot::region(region, plane, bounds, budget)?)
}

/// Each difference of the two sides is a part, and where they are equal is left blank.
fn corrections(identity: Identity, left: &Expr, right: &Expr) -> Shading {
    let is_estimate = identity.verdict == Verdict::Unknown || identity.holds == left.equals(right);

    let failures = identity.cases.into_iter().filter(|case| !case.value.is(0));
    let part = |case: Case| (case.when.clone(), Caption::Difference(case.value, case.when).to_string());
    Shading {
        title: format!("{left} == {right}"),
        undefined: identity.domain.undefined,
        parts: failures.map(part).collect(),
        elsewhere: (identity.verdict != Verdict::Never).then(|| Caption::Equal { is_estimate }.to_string()),
    }
}

/// One variable is complex. Two must be `x` and `y`, or be assumed real.
fn plane(names: Vec<Name>, assumptions: &Condition) -> Result<Axes, Problem> {
    match names.as_slice() {
        [] => Ok(Axes::Complex("z".into())),
        [only] => Ok(Axes::Complex(only.clone())),
        [across, up] if names.iter().all(|name| ["x", "y"].contains(&&**name) || plot::is_real(name, assumptions)) => {
            Ok(Axes::Real([across.clone(), up.clone()]))
        }
        _ => Err(Problem::TooManyAxes(names)),
    }
}

fn check_size<'a>(exprs: impl Iterator<Item = &'a Expr>) -> Result<(), Stop> {
    let parts: usize = exprs.map(|expr| expr.subexpressions().len()).sum();
    if parts > MOST_PARTS { Err(Stop::Size(Ceiling::PlotSize)) } else { Ok(()) }
}

fn file_format(file: Word<'_>) -> Checked<FileFormat> {
    match Path::new(file.text).extension() {
        Some(extension) if extension.eq_ignore_ascii_case("png") => Ok(FileFormat::Png),
        Some(extension) if extension.eq_ignore_ascii_case("svg") => Ok(FileFormat::Svg),
        _ => Err(Problem::Expected(Wanted::ImageFile).at(file.span)),
    }
}
