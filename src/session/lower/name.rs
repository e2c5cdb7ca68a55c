//! What a name stands for: a constant, a variable, or a definition with its requirements.

use super::Lowering;
use crate::base::{Ceiling, Stop};
use crate::expr::{Expr, Name};
use crate::session::problem::{Checked, Fault, Problem};
use crate::session::scope::{Definition, Formula, MOST_LEVELS};
use crate::session::vocabulary;
use crate::syntax::{Call, Convention, Span, Word};

impl<'a> Lowering<'a> {
    pub fn name(&mut self, name: &str, span: Span) -> Checked<Expr> {
        if let Some(constant) = vocabulary::constant(name) {
            return Ok(constant);
        }
        let not_called = |usage| Problem::NotCalled { name: name.into(), usage };
        let problem = match (name, vocabulary::callable(name, self.scope.convention), self.definition(name)) {
            ("true" | "false", ..) => Problem::NotAnExpression,
            ("ans", _, None) => Problem::NoResult,
            _ if vocabulary::is_infinity(name) => Problem::Infinity,
            (_, Some(callable), _) => not_called(callable.usage()),
            (.., Some(function)) if !function.parameters.is_empty() => not_called(usage(name, function)),
            (.., Some(value)) => {
                let formula = self.value(name, value, 0)?;
                return Ok(self.adopt(formula, span));
            }
            (.., None) => {
                let name = Name::from(name);
                if !self.bound.contains(&name) {
                    self.written.insert(name.clone());
                }
                return Ok(Expr::variable(name));
            }
        };
        Err(problem.at(span))
    }

    /// A call of anything that is not built in.
    pub fn call_defined(&mut self, call: &Call<'_>, span: Span) -> Checked<Expr> {
        let name = call.name.text;
        let Some(function) = self.definition(name).filter(|definition| !definition.parameters.is_empty()) else {
            return Err(self.unknown_function(call.name));
        };
        if call.index.is_some() {
            return Err(Problem::NotIndexed(name.into()).at(call.name.span));
        }
        let (count, given) = (function.parameters.len(), call.arguments.len());
        if count != given {
            let usage = usage(name, function);
            return Err(Problem::ArgumentCount { name: name.into(), expected: count..=count, given, usage }.at(span));
        }
        let arguments = self.exprs(&call.arguments)?;
        let formula = self.expand(function, arguments, 0)?;
        Ok(self.adopt(formula, span))
    }

    fn definition(&self, name: &str) -> Option<&'a Definition> {
        match name {
            "ans" => self.scope.last.as_ref(),
            _ if self.bound.iter().any(|bound| **bound == *name) => None,
            _ => self.scope.definitions.get(name),
        }
    }

    fn value(&mut self, name: &str, definition: &Definition, depth: usize) -> Result<Formula, Stop> {
        if let Some(known) = self.expanded.get(name).cloned() {
            self.count(known.parts()?)?;
            return Ok(known);
        }
        let formula = self.expand(definition, Vec::new(), depth)?;
        self.expanded.insert(name.into(), formula.clone());
        Ok(formula)
    }

    /// The body with arguments for its parameters, and values for variables that have been defined since.
    fn expand(&mut self, definition: &Definition, arguments: Vec<Expr>, depth: usize) -> Result<Formula, Stop> {
        self.budget.spend(1)?;
        if depth > MOST_LEVELS {
            return Err(Stop::Size(Ceiling::DefinitionDepth));
        }
        let before = definition.body.parts()?;
        let mut values: Vec<(Name, Expr)> = definition.parameters.iter().cloned().zip(arguments).collect();
        let mut requirements = Vec::new();
        for name in definition.body.variables() {
            if !definition.parameters.contains(&name)
                && let Some(later) = self.definition(&name).filter(|later| later.parameters.is_empty())
            {
                let value = self.value(&name, later, depth + 1)?;
                requirements.extend(value.requirements);
                values.push((name, value.expr));
            }
        }
        let body = definition.body.substitute(&values, self.budget)?;
        requirements.extend(body.requirements);
        let formula = Formula::new(body.expr, requirements);
        self.count(before.max(formula.parts()?))?;
        Ok(formula)
    }

    fn unknown_function(&self, name: Word<'_>) -> Fault {
        let written = name.text;
        if self.defining == Some(written) {
            return Problem::Recursive(written.into()).at(name.span);
        }
        if let Some((qualifier, _)) = written.split_once('.')
            && Convention::named(qualifier).is_none()
        {
            return Problem::UnknownConvention(qualifier.into()).at(name.span);
        }
        let defined = self.scope.definitions.iter().filter(|(_, definition)| !definition.parameters.is_empty());
        let candidates = vocabulary::callable_names().chain(defined.map(|(name, _)| &**name));
        let nearest = vocabulary::nearest(written, candidates).map(String::from);
        Problem::UnknownFunction { name: written.into(), nearest }.at(name.span)
    }
}

fn usage(name: &str, function: &Definition) -> String {
    format!("{name}({})", function.parameters.join(", "))
}
