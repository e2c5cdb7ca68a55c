//! The commands that give points or a region.

use super::Execution;
use crate::base::{Stage, Stop};
use crate::branches::{Indexed, sheets};
use crate::expr::{Expr, Name, int};
use crate::outcome::Sought;
use crate::query;
use crate::regions::Context;
use crate::session::answer::{Answer, Content};
use crate::session::lower::{Kept, variable_name};
use crate::session::problem::{Checked, Problem, Wanted};
use crate::session::scope::Formula;
use crate::session::vocabulary::{Callable, Report};
use crate::syntax::{Node, Tree};

impl Execution<'_> {
    pub fn report(&mut self, report: Report, arguments: &[Tree<'_>]) -> Checked<Answer> {
        self.budget.announce(report.stage());
        match (report, &arguments[0].node) {
            (Report::Values, _) => return self.values(&arguments[0]),
            (Report::Solve, Node::List(equations)) => return self.system(equations, &arguments[1]),
            (Report::Solve, _) if arguments[0].is_condition() && arguments[0].as_equation().is_none() => {
                return self.region(&arguments[0], Some(&arguments[1]));
            }
            _ => {}
        }
        let kept = if matches!(report, Report::Solve | Report::Zeros) { Kept::Equation } else { Kept::All };
        let (formula, name) = self.lowering.function_of(&arguments[0], &arguments[1], kept)?;
        let (context, expr) = (self.question(&formula)?.context, &formula.expr);
        let points = |sought| {
            Ok::<_, Stop>(Content::Points {
                points: query::points(expr, &name, sought, &context)?,
                variables: vec![name.clone()],
                sought,
            })
        };
        let content = match report {
            Report::Cuts => Content::Cuts(query::cuts(expr, &name, &context)?),
            Report::Sheets => Content::Sheets(sheets(&query::with_indices(&context), &expr.unabbreviated(), &name)?),
            Report::Solve | Report::Values => points(Sought::Solutions)?,
            Report::Zeros => points(Sought::Zeros)?,
            Report::Singularities => points(Sought::Singularities)?,
            Report::Residues => points(Sought::Residues)?,
            Report::Image => {
                let target = image_variable(&arguments[2], expr, &name, &context)?;
                Content::Region(query::image(expr, &name, &target, &context)?)
            }
        };
        let remarks = match &content {
            Content::Cuts(found) => query::working_of_cuts(expr, &name, found, &context),
            Content::Sheets(found) => query::working_of_sheets(&name, found, &context),
            _ => Vec::new(),
        };
        Ok(Answer { remarks, ..self.answer(content, &context) }.about(Some(&name), expr.variables()))
    }

    /// Where a condition holds, solved for a variable if one is named.
    pub fn region(&mut self, tree: &Tree<'_>, variable: Option<&Tree<'_>>) -> Checked<Answer> {
        let name = variable.map(|tree| self.lowering.variable(tree)).transpose()?;
        let (condition, nothing) = (self.lowering.condition(tree)?, Formula::new(int(0), Vec::new()));
        self.lowering.written.extend(condition.variables());
        let context = self.question(&nothing)?.context;
        self.budget.announce(Stage::Region);
        Ok(self.answer(Content::Region(query::region(&condition, name.as_ref(), &context)?), &context))
    }

    fn system(&mut self, equations: &[Tree<'_>], unknowns: &Tree<'_>) -> Checked<Answer> {
        let names = if let Node::List(names) = &unknowns.node { &names[..] } else { std::slice::from_ref(unknowns) };
        let mut variables: Vec<Name> = Vec::new();
        for tree in names {
            let name = self.lowering.variable(tree).map_err(|_| Problem::Expected(Wanted::Unknowns).at(tree.span))?;
            if variables.contains(&name) {
                return Err(Problem::Repeated(name.to_string()).at(tree.span));
            }
            variables.push(name);
        }
        let (mut exprs, mut requirements) = (Vec::new(), Vec::new());
        for equation in equations {
            let formula = match equation.as_equation() {
                Some((left, right)) => self.lowering.difference(left, right)?,
                None => self.lowering.formula(equation)?,
            };
            self.lowering.written.extend(formula.variables());
            exprs.push(formula.expr);
            requirements.extend(formula.requirements);
        }
        let all = Formula::new(int(0), requirements);
        let context = self.question(&all)?.context;
        Ok(self.answer(
            Content::Points {
                points: query::system(&exprs, &variables, &context)?,
                variables,
                sought: Sought::Solutions,
            },
            &context,
        ))
    }

    /// The arguments of a command, if this is a call of it.
    pub fn arguments_of<'t, 's>(&self, report: Report, tree: &'t Tree<'s>) -> Checked<Option<&'t [Tree<'s>]>> {
        let Node::Call(call) = &tree.node else { return Ok(None) };
        Ok((self.lowering.resolve(call, tree.span)? == Some(Callable::Report(report))).then_some(&call.arguments[..]))
    }

    /// The argument of `values`, if this is a call of it.
    pub fn listed_values<'t, 's>(&self, tree: &'t Tree<'s>) -> Checked<Option<&'t Tree<'s>>> {
        Ok(self.arguments_of(Report::Values, tree)?.map(|arguments| &arguments[0]))
    }

    fn values(&mut self, tree: &Tree<'_>) -> Checked<Answer> {
        let (formula, Indexed { indices }) = self.lowering.indexed(tree)?;
        let context = self.question(&formula)?.context;
        let points = query::values(&formula.expr, &indices, &context)?;
        Ok(self.answer(Content::Points { points, variables: Vec::new(), sought: Sought::Values }, &context))
    }

    pub fn compare_values(&mut self, left: &Tree<'_>, right: &Tree<'_>) -> Checked<Answer> {
        self.budget.announce(Stage::Branches);
        let [(left, first), (right, second)] = [self.lowering.indexed(left)?, self.lowering.indexed(right)?];
        let both = Formula::new(int(0), [left.requirements, right.requirements].concat());
        let context = self.question(&both)?.context;
        let sides = [(&left.expr, &first.indices[..]), (&right.expr, &second.indices[..])];
        let content = Content::Sets(query::inclusions(sides, &context)?);
        let answer = Answer { remarks: query::working_of_sets(&sides, &context), ..self.answer(content, &context) };
        Ok(answer.about(None, Expr::variables_of([&left.expr, &right.expr])))
    }
}

/// The name that `image` gives to the values, which must be a new one.
pub fn image_variable(tree: &Tree<'_>, expr: &Expr, name: &Name, context: &Context) -> Checked<Name> {
    let target = variable_name(tree)?;
    if context.names(&[expr]).contains(&target) || target == *name {
        return Err(Problem::Repeated(target.to_string()).at(tree.span));
    }
    Ok(target)
}
