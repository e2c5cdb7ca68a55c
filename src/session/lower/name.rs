//! What a name stands for: a constant, a variable, or a definition with its requirements.

use super::Lowering;
use super::pending::is_pending;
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
        if let Some(argument) = self.argument(name).cloned() {
            return Ok(self.adopt(argument, span));
        }
        let not_called = |usage| Problem::NotCalled { name: name.into(), usage };
        let problem = match (name, vocabulary::callable(name, self.scope.convention), self.definition(name)) {
            ("true" | "false", ..) => Problem::NotAnExpression,
            ("ans", _, None) => Problem::NoResult,
            _ if vocabulary::is_infinity(name) => Problem::Infinity,
            (_, Some(callable), _) if callable.is_reserved() => not_called(callable.usage()),
            (.., Some(function)) if !function.parameters.is_empty() => not_called(usage(name, function)),
            (.., Some(value)) => {
                let formula = self.value(name, value, span)?;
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
        let arguments = call.arguments.iter().map(|tree| self.formula(tree)).collect::<Checked<_>>()?;
        let formula = self.expand(function, arguments, span)?;
        Ok(self.adopt(formula, span))
    }

    fn definition(&self, name: &str) -> Option<&'a Definition> {
        match name {
            "ans" => self.scope.last.as_ref(),
            _ if self.bound.iter().any(|bound| **bound == *name) => None,
            _ => self.scope.definitions.get(name),
        }
    }

    fn value(&mut self, name: &str, definition: &Definition, span: Span) -> Checked<Formula> {
        if let Some(known) = self.expanded.get(name).cloned() {
            self.count(known.parts()?)?;
            return Ok(known);
        }
        let formula = self.expand(definition, Vec::new(), span)?;
        self.expanded.insert(name.into(), formula.clone());
        Ok(formula)
    }

    /// The body with arguments for its parameters, values for variables that have been defined since, and its pending
    /// commands worked out.
    fn expand(&mut self, definition: &Definition, arguments: Vec<Formula>, span: Span) -> Checked<Formula> {
        self.budget.spend(1)?;
        if self.depth > MOST_LEVELS {
            return Err(Stop::Size(Ceiling::DefinitionDepth).into());
        }
        let (before, names) = (definition.body.parts()?, definition.body.variables());
        let arguments: Vec<(Name, Formula)> = definition.parameters.iter().cloned().zip(arguments).collect();
        // A command may bind the variables of an argument, so it alone knows what that requires.
        let is_awaited = |own: &Name| !names.contains(own) && definition.mentions().contains(own);
        let mut parts: Vec<(Name, Formula)> = arguments.iter().filter(|(own, _)| !is_awaited(own)).cloned().collect();
        for name in names.iter().filter(|name| !definition.parameters.contains(name)) {
            if is_pending(name) {
                parts.push((name.clone(), self.take_up(name, &arguments, span)?));
            } else if let Some(later) = self.definition(name).filter(|later| later.parameters.is_empty()) {
                self.depth += 1;
                let value = self.value(name, later, span);
                self.depth -= 1;
                parts.push((name.clone(), value?));
            }
        }
        let values: Vec<(Name, Expr)> = parts.iter().map(|(name, part)| (name.clone(), part.expr.clone())).collect();
        let body = Formula::new(self.on_this_sheet(&definition.body.expr, span)?, definition.body.requirements.clone());
        let body = body.substitute(&values, self.budget)?;
        let requirements = parts.into_iter().flat_map(|(_, part)| part.requirements).chain(body.requirements);
        let formula = Formula::new(body.expr, requirements.collect());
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
