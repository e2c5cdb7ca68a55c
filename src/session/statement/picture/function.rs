//! The pictures of one function of a complex variable: its values, its surface, a contour, and a grid.
//!
//! The assumptions only frame a picture. The cuts and the points are those of the whole plane.

use super::check_size;
use crate::base::{Budget, Effort, Stage, Stop};
use crate::branches::{CutSet, Indexed, cuts};
use crate::expr::{Axis, Condition, Expr, Function, Name};
use crate::outcome::{Outcome, Points, Sought};
use crate::plot::{self, Axes, Bounds, Circuit, Features, Multivalued, Picture, Ruling, Scene};
use crate::query::{self, Request};
use crate::regions::Context;
use crate::session::lower::Lowering;
use crate::session::problem::{Checked, Problem, Wanted};
use crate::session::scope::{Formula, Scope};
use crate::session::statement::inquiry::Inquiry;
use crate::session::statement::{Execution, use_of};
use crate::session::vocabulary::{Calculus, Callable};
use crate::simplify::Command;
use crate::syntax::{self, Node, Statement, Tree};

impl Execution<'_> {
    pub(super) fn plot_function(
        &self,
        formula: &Formula,
        variable: &Name,
        assumptions: &Condition,
    ) -> Checked<Picture> {
        let zeros = points(formula, variable, Sought::Zeros, self.budget)?;
        let features = Features { zeros, ..features(formula, variable, self.budget)? };
        Ok(features.portrait(&plane_bounds(variable, assumptions), self.budget)?)
    }

    /// None unless this is `values(E)`, or the real or the imaginary part of that.
    pub(super) fn plot_surface(&mut self, tree: &Tree<'_>) -> Checked<Option<Picture>> {
        let (height, list) = match self.called(tree)? {
            Some((Callable::Function(Function::Re), [list])) => (Some(Axis::Real), list),
            Some((Callable::Function(Function::Im), [list])) => (Some(Axis::Imaginary), list),
            _ => (None, tree),
        };
        let Some(subject) = self.listed_values(list)? else { return Ok(None) };
        let principal = self.lowering.formula(subject)?;
        let (variable, assumptions) = self.only_variable(std::slice::from_ref(&principal))?;
        let (all, Indexed { indices }) = self.lowering.indexed(subject)?;
        check_size([&all.expr].into_iter())?;
        let function = Multivalued::new(all.expr, &variable, indices)?;
        if plot::is_real(&variable, &assumptions) {
            let mut curves: Vec<Formula> = Vec::new();
            for branch in function.first_branches() {
                let part = |axis| if axis == Axis::Real { Function::Re } else { Function::Im };
                let expr = tidied(&branch, self.budget)?;
                let expr = height.map_or(expr.clone(), |axis| part(axis).of(&expr));
                if curves.iter().all(|curve| curve.expr != expr) {
                    curves.push(Formula::new(expr, Vec::new()));
                }
            }
            return self.plot_curves(&curves, &variable, &assumptions).map(Some);
        }
        let mut singularities = vec![points(&principal, &variable, Sought::Singularities, self.budget)?];
        // Another sheet may have a branch point that the principal one lacks, as those of `lambertw` have at 0.
        if let Some(branch) = function.first_branches().get(1) {
            singularities.push(points(
                &Formula::new(branch.clone(), Vec::new()),
                &variable,
                Sought::Singularities,
                self.budget,
            )?);
        }
        self.budget.announce(Stage::Drawing);
        let title = plot::Caption::Surface(principal.expr).to_string();
        let scene = Scene { title, variable: &variable, function, singularities, height };
        Ok(Some(scene.picture(
            &plane_bounds(&variable, &assumptions),
            &|expr| tidied(expr, self.budget),
            self.budget,
        )?))
    }

    /// None unless this is a contour integral.
    pub(super) fn plot_contour(&mut self, tree: &Tree<'_>) -> Checked<Option<Picture>> {
        let Some((Callable::Calculus(Calculus::Contour), arguments)) = self.called(tree)? else { return Ok(None) };

        let task = self.lowering.task(Calculus::Contour, arguments, tree.span)?;
        let (Request::Contour(path) | Request::Continued(path)) = &task.request else { return Ok(None) };
        let (formula, variable) = (&task.formula, &task.variable);
        let (names, assumptions) = self.axes(&formula.variables() | &Expr::variables_of(&path.operands()))?;
        if names.iter().any(|name| name != variable) {
            return Err(Problem::TooManyAxes(names).into());
        }
        check_size([&formula.expr].into_iter())?;
        self.budget.announce(Stage::Integral);
        let integral = match self.lowering.carry_out(&task, &self.budget.share(Effort::Question)) {
            Ok((quantity, ..)) if matches!(quantity.outcome, Outcome::Refused(_)) => {
                return Err(Problem::NoValue(Box::new((quantity.outcome, task.request))).at(tree.span));
            }
            Ok((quantity, ..)) => quantity.outcome.as_expression(),
            Err(fault) if matches!(*fault.problem, Problem::Stopped(Stop::Steps)) => None,
            Err(fault) => return Err(fault),
        };
        let residues = match path.is_closed() {
            true => points(formula, variable, Sought::Residues, self.budget)?,
            false => Points::default(),
        };
        let circuit = Circuit { path, is_continued: matches!(task.request, Request::Continued(_)), integral, residues };
        let (features, bounds) = (features(formula, variable, self.budget)?, plane_bounds(variable, &assumptions));
        Ok(Some(circuit.picture(&features, &bounds, &|expr| tidied(expr, self.budget), self.budget)?))
    }

    /// None unless this is `grid(E)`. The assumptions are the region that the grid covers.
    pub(super) fn plot_grid(&mut self, tree: &Tree<'_>) -> Checked<Option<Picture>> {
        let Some((Callable::Grid, arguments)) = self.called(tree)? else { return Ok(None) };
        let formula = self.lowering.formula(&arguments[0])?;
        let (variable, region) = self.only_variable(std::slice::from_ref(&formula))?;
        check_size(region.sides().into_iter())?;
        let ruling = match arguments.get(1).map(|word| (word.as_name(), word.span)) {
            None => Ruling::suiting(&region, &variable),
            Some((Some("rect"), _)) => Ruling::Rectangular,
            Some((Some("polar"), _)) => Ruling::Polar,
            Some((_, span)) => return Err(Problem::Expected(Wanted::Ruling).at(span)),
        };
        Ok(Some(ruling.picture(&features(&formula, &variable, self.budget)?, &region, self.budget)?))
    }

    fn called<'t, 's>(&self, tree: &'t Tree<'s>) -> Checked<Option<(Callable, &'t [Tree<'s>])>> {
        let Node::Call(call) = &tree.node else { return Ok(None) };
        Ok(self.lowering.resolve(call, tree.span)?.map(|callable| (callable, &call.arguments[..])))
    }
}

/// A small picture of the cuts of an expression in `z`, if it has any.
pub fn sketch_of_cuts(text: &str, scope: &Scope, budget: &Budget) -> Checked<Option<Picture>> {
    let parsed = syntax::parse(text, |name| use_of(name, scope))?;
    let Statement::Query(tree) = &parsed.statement else { return Ok(None) };
    let features =
        features(&Lowering::new(scope, budget).formula(tree)?, &"z".into(), &budget.share(Effort::Question))?;
    Ok(if features.cuts.holds == Condition::FALSE { None } else { features.sketch(budget)? })
}

fn plane_bounds(variable: &Name, assumptions: &Condition) -> Bounds {
    Bounds::new(&Axes::Complex(variable.clone()).coordinates(), assumptions)
}

/// All but the zeros.
fn features(formula: &Formula, variable: &Name, budget: &Budget) -> Checked<Features> {
    let context = Inquiry::new(&formula.requirements, Condition::TRUE, budget)?.context.share(Effort::Question);
    budget.announce(Stage::Cuts);
    let unknown = || CutSet { holds: Condition::TRUE, exact: false, jumps: Vec::new(), limit: None };
    let cuts = budget.attempt(cuts(&query::with_indices(&context), &formula.expr, variable))?.unwrap_or_else(unknown);
    let singularities = points(formula, variable, Sought::Singularities, budget)?;
    budget.announce(Stage::Drawing);
    Ok(Features {
        expr: formula.expr.clone(),
        variable: variable.clone(),
        cuts,
        singularities,
        zeros: Points::default(),
    })
}

pub(super) fn points(formula: &Formula, variable: &Name, sought: Sought, budget: &Budget) -> Checked<Points> {
    let (stage, effort) = match sought {
        Sought::Singularities | Sought::Residues => (Stage::Singularities, Effort::Question),
        _ => (Stage::Solutions, Effort::Polish),
    };
    budget.announce(stage);
    let context = Inquiry::new(&formula.requirements, Condition::TRUE, budget)?.context.share(effort);
    let found = budget.attempt(query::points(&formula.expr, variable, sought, &context))?;
    Ok(found.unwrap_or_else(|| Points { left_over: vec![Condition::TRUE], ..Points::default() }))
}

/// A simpler form for a legend, if one is found with little work.
fn tidied(expr: &Expr, budget: &Budget) -> Result<Expr, Stop> {
    let context = Context::new(Condition::TRUE, &budget.capped(budget.share(Effort::Polish).left() / 4))
        .with_domain(expr.domain());
    Ok(budget.attempt(query::value(expr, &Command::Simplify, &context))?.map_or(expr.clone(), |value| value.result))
}
