//! The commands that give a value, within an expression.

use super::calculus::Kept;
use super::call::variable_name;
use super::{Lowering, decimal};
use crate::base::Effort;
use crate::expr::{Condition, Expr, Name, i};
use crate::numeric::Digits;
use crate::query;
use crate::session::problem::{Checked, Problem, Wanted};
use crate::session::scope::Formula;
use crate::session::statement::{Inquiry, certified_digits};
use crate::session::vocabulary;
use crate::session::vocabulary::{Callable, Transformation};
use crate::simplify::Command;
use crate::syntax::{Span, Tree};

const DEFAULT_DIGITS: u32 = 20;
const MOST_DIGITS: u32 = 10_000;

impl Lowering<'_> {
    pub fn command(&mut self, callable: Callable, arguments: &[Tree<'_>], span: Span) -> Checked<Expr> {
        self.has_command = true;
        let formula = match callable {
            Callable::Transform(transformation) => self.transformed(transformation, arguments)?,
            Callable::Subs => self.substituted(&arguments[0], &arguments[1..])?,
            Callable::Calculus(command) => self.nested(command, arguments, span)?,
            Callable::Branch => self.turned(&arguments[0], &arguments[1])?,
            Callable::RootOf => {
                let root =
                    self.root(arguments)?.1.ok_or_else(|| Problem::Expected(Wanted::OneRoot).at(arguments[2].span))?;
                Formula::new(root, Vec::new())
            }
            Callable::Function(_)
            | Callable::Sqrt
            | Callable::Root
            | Callable::Piecewise
            | Callable::Signed(_)
            | Callable::Report(_)
            | Callable::Plot
            | Callable::Grid
            | Callable::Latex => unreachable!("only a command with a value comes here"),
            Callable::Numeric => {
                let (_, digits, _) = self.numeric(arguments)?;
                let part = |text: Option<String>| decimal(text.as_deref().unwrap_or("0"), span);
                Formula::new(part(digits.real)? + i() * part(digits.imaginary)?, Vec::new())
            }
        };
        let formula = self.with_argument_for_variable(callable, arguments, formula)?;
        Ok(self.adopt(formula, span))
    }

    /// What a transformation works on, and what it asks of the engine.
    pub fn transformation(
        &mut self,
        transformation: Transformation,
        arguments: &[Tree<'_>],
    ) -> Checked<(Formula, Command)> {
        let command = match (transformation, arguments.get(1)) {
            (Transformation::Rewrite, Some(form)) => form
                .as_name()
                .and_then(vocabulary::rewriting)
                .ok_or_else(|| Problem::Expected(Wanted::Form).at(form.span))?,
            (Transformation::Apart | Transformation::Factor, Some(variable)) => {
                let (formula, name) = self.function_of(&arguments[0], variable, Kept::All)?;
                let is_apart = transformation == Transformation::Apart;
                return Ok((formula, if is_apart { Command::Apart(name) } else { Command::Split(name) }));
            }
            (Transformation::Expand, _) => Command::Expand,
            (Transformation::Combine, _) => Command::Combine,
            (Transformation::Factor, _) => Command::Factor,
            (Transformation::Rect, _) => Command::Rectangular,
            (Transformation::Polar, _) => Command::Polar,
            (Transformation::Simplify | Transformation::Rewrite | Transformation::Apart, _) => Command::Simplify,
        };
        Ok((self.formula(&arguments[0])?, command))
    }

    fn transformed(&mut self, transformation: Transformation, arguments: &[Tree<'_>]) -> Checked<Formula> {
        let (formula, command) = self.transformation(transformation, arguments)?;
        let result = self.inquiry(&formula, &self.budget.share(Effort::Method))?.value(&formula.expr, &command)?.result;
        Ok(Formula::new(result, formula.requirements))
    }

    /// What is assumed of a variable says nothing of the value that is put for it.
    fn substituted(&mut self, subject: &Tree<'_>, equations: &[Tree<'_>]) -> Checked<Formula> {
        let mut values: Vec<(Name, Expr)> = Vec::new();
        for equation in equations {
            let expected = || Problem::Expected(Wanted::Substitution).at(equation.span);
            let (left, right) = equation.as_equation().ok_or_else(expected)?;
            let name = variable_name(left)?;
            if values.iter().any(|(known, _)| *known == name) {
                return Err(Problem::Repeated(name.to_string()).at(left.span));
            }
            values.push((name, self.expr(right)?));
        }
        let bind = |inner: &mut Self| values.iter().for_each(|(name, _)| inner.bind(name, Kept::Nothing));
        let formula = self.within(bind, |inner| inner.formula(subject))?.substitute(&values, self.budget)?;
        self.count(formula.parts()?)?;
        Ok(formula)
    }

    /// The variable of `rootof`, and the one zero that its digits name, if there is one.
    pub fn root(&mut self, arguments: &[Tree<'_>]) -> Checked<(Name, Option<Expr>)> {
        let written = self.written.clone();
        let (formula, name) = self.function_of(&arguments[0], &arguments[1], Kept::Equation)?;
        let near = self.fixed(&arguments[2], &name)?;
        self.written = written;
        let context = Inquiry::new(&formula.requirements, Condition::TRUE, self.budget)?.context;
        Ok((name.clone(), query::nearest_zero(&formula.expr, &name, &near, &context)?))
    }

    /// The constant that `numeric` was given, its digits, and how many were asked for.
    pub fn numeric(&mut self, arguments: &[Tree<'_>]) -> Checked<(Formula, Digits, u32)> {
        let formula = self.formula(&arguments[0])?;
        let count = arguments.get(1).map_or(Ok(DEFAULT_DIGITS), |tree| self.wanted_digits(tree))?;
        if let Some(name) = formula.variables().first() {
            return Err(Problem::NotConstant(name.to_string()).at(arguments[0].span));
        }
        let digits = certified_digits(&formula, count, self.budget)?;
        Ok((formula, digits, count))
    }
    fn wanted_digits(&mut self, tree: &Tree<'_>) -> Checked<u32> {
        let formula = self.formula(tree)?;
        let inquiry = self.inquiry(&formula, &self.budget.share(Effort::Method))?;
        let count =
            inquiry.value(&formula.expr, &Command::Simplify)?.result.as_integer().and_then(|count| count.to_u32());
        let count = count.filter(|count| formula.variables().is_empty() && (1..=MOST_DIGITS).contains(count));
        count.ok_or_else(|| Problem::DigitCount(MOST_DIGITS).at(tree.span))
    }
}
