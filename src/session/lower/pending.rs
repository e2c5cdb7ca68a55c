//! Commands in a definition, which wait until their arguments are known.
//!
//! Such a command stands in the body as a variable whose name is the command as it prints. So it prints, is saved and is
//! substituted like any other part, and it is read again where the definition is used.

use super::Lowering;
use super::calculus::{Kept, PATHS};
use super::call::variable_name;
use crate::expr::{Condition, Expr, Name};
use crate::session::problem::{Checked, Problem};
use crate::session::scope::{Formula, domain, hidden};
use crate::session::vocabulary::{Calculus, Callable, Transformation};
use crate::syntax::{Call, NameUse, Node, Span, Statement, Tree, parse};
use std::collections::BTreeSet;

/// Whether a variable stands for a command.
pub fn is_pending(name: &str) -> bool {
    name.ends_with(')')
}

/// The place of the argument that names a command's variable.
fn variable_place(callable: Callable) -> Option<usize> {
    match callable {
        Callable::Calculus(_) | Callable::RootOf => Some(1),

        Callable::Transform(transformation) => (transformation != Transformation::Rewrite).then_some(1),
        _ => None,
    }
}

impl Lowering<'_> {
    /// In a definition, a command is worked out at once only if it has no variable but its own.
    pub fn now_or_later(&mut self, callable: Callable, call: &Call<'_>, span: Span) -> Checked<Expr> {
        let own = |place: usize| call.arguments.get(place).map(variable_name).transpose();
        let mut names = Vec::from_iter(variable_place(callable).map(own).transpose()?.flatten());
        if let (Some(name), Some(tree)) = (names.first(), call.arguments.get(1))
            && !self.bound.contains(name)
        {
            self.variable(tree)?;
        }
        let equations = call.arguments[1..].iter().filter_map(Tree::as_equation).filter(|_| callable == Callable::Subs);
        names.extend(equations.map(|(left, _)| variable_name(left)).collect::<Checked<Vec<_>>>()?);
        let (mut texts, mut free) = (Vec::new(), BTreeSet::new());
        for (place, tree) in call.arguments.iter().enumerate() {
            let bind =
                |inner: &mut Self| names.iter().filter(|_| place == 0).for_each(|name| inner.bind(name, Kept::All));
            let mut own = BTreeSet::new();
            texts.push(match (callable, place, tree.as_equation()) {
                (Callable::Subs, 1.., Some((left, right))) => {
                    format!("{} = {}", variable_name(left)?, self.as_text(right, &mut own)?)
                }
                (Callable::Transform(_), 1, _) | (Callable::Calculus(Calculus::Contour), 3, _) => {
                    tree.as_name().unwrap_or("0").into()
                }
                (_, 1, _) if variable_place(callable).is_some() => names[0].to_string(),
                _ => self.within(bind, |inner| inner.as_text(tree, &mut own))?,
            });
            let is_local = place == 0 || callable == Callable::Calculus(Calculus::Recut);
            free.extend(own.into_iter().filter(|name| !is_local || !names.contains(name)));
        }
        if free.is_empty() {
            return self.command(callable, &call.arguments, span);
        }
        Ok(Expr::variable(format!("{}({})", callable.name(), texts.join(", "))))
    }

    /// An argument as it prints, with the definitions of today put in.
    fn as_text(&mut self, tree: &Tree<'_>, free: &mut BTreeSet<Name>) -> Checked<String> {
        match (&tree.node, self.infinite_sign(tree)) {
            (_, Some(side)) => Ok(if side.is_lt() { "-infinity" } else { "infinity" }.into()),
            (Node::Name("arg"), _) => Ok("arg".into()),
            (Node::Call(call), _)
                if PATHS.contains(&call.name.text) && !self.scope.definitions.contains_key(call.name.text) =>
            {
                let points =
                    call.arguments.iter().map(|point| self.as_text(point, free)).collect::<Checked<Vec<_>>>()?;
                Ok(format!("{}({})", call.name.text, points.join(", ")))
            }
            (Node::Compare(first, links), _) => {
                links.iter().try_fold(self.as_text(first, free)?, |text, (relation, side)| {
                    Ok(format!("{text} {relation} {}", self.as_text(side, free)?))
                })
            }
            _ if tree.is_condition() => {
                let condition = self.condition(tree)?;
                free.extend(condition.variables());
                Ok(condition.to_string())
            }
            _ => {
                let formula = self.formula(tree)?;
                free.extend(formula.variables());
                let hidden = Condition::all(hidden(domain(&formula.requirements).conjuncts(), &formula.expr.domain()));
                Ok(if hidden == Condition::TRUE {
                    formula.expr.to_string()
                } else {
                    format!("piecewise({}, {hidden})", formula.expr)
                })
            }
        }
    }

    /// A pending command, with arguments for the parameters of its definition.
    pub fn take_up(&mut self, text: &str, arguments: &[(Name, Formula)], span: Span) -> Checked<Formula> {
        let change = |inner: &mut Self| (inner.arguments, inner.depth) = (Some(arguments.to_vec()), inner.depth + 1);
        let read = |inner: &mut Self| match parse(text, |_| NameUse::Function)?.statement {
            Statement::Query(tree) => inner.formula(&tree),
            _ => Err(Problem::NotAnExpression.into()),
        };
        let mut formula = self.within(change, read).map_err(|fault| fault.problem.at(span))?;
        formula.requirements.iter_mut().for_each(|requirement| requirement.span = span);
        Ok(formula)
    }

    pub fn argument(&self, name: &str) -> Option<&Formula> {
        self.arguments.iter().flatten().find(|(own, _)| **own == *name).map(|(_, argument)| argument)
    }

    /// Where a command's variable is a parameter whose argument is no variable, that is put into the result.
    pub fn with_argument_for_variable(
        &mut self,
        callable: Callable,
        trees: &[Tree<'_>],
        result: Formula,
    ) -> Checked<Formula> {
        let name = variable_place(callable).and_then(|place| trees.get(place)?.as_name());
        let Some((name, value)) = name.and_then(|name| Some((name, self.argument(name)?.clone()))) else {
            return Ok(result);
        };
        if value.expr.as_variable().is_some() {
            return Ok(result);
        }
        let result = result.substitute(&[(name.into(), value.expr)], self.budget)?;
        Ok(Formula::new(result.expr, [value.requirements, result.requirements].concat()))
    }
}
