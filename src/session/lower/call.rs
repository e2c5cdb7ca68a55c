//! What a call names, and calls of functions.

use super::Lowering;
use crate::expr::{Axis, Condition, Expr, Function, Name, Property, conj, int, ratio, sqrt};
use crate::session::problem::{Checked, Problem, Wanted};
use crate::session::scope::{Operation, domain};
use crate::session::vocabulary;
use crate::session::vocabulary::Callable;
use crate::syntax::{Call, Convention, Node, Span, Tree};

impl Lowering<'_> {
    /// The built-in thing that a call names, if any, once its index and its number of arguments are checked.
    pub fn resolve(&self, call: &Call<'_>, span: Span) -> Checked<Option<Callable>> {
        // A pending command is kept as it prints: in the default convention, and with no defined function left in it.
        let (name, is_pending) = (call.name.text, self.arguments.is_some());
        let convention = if is_pending { Convention::default() } else { self.scope.convention };
        let callable = match vocabulary::callable(name, convention) {
            Some(_) if !is_pending && self.scope.definitions.contains_key(name) => return Ok(None),
            None => return Ok(None),
            Some(_) if call.index.is_some() => {
                let branch = vocabulary::function(name, true, convention);
                Callable::Function(branch.ok_or_else(|| Problem::NotIndexed(name.into()).at(call.name.span))?)
            }
            Some(callable) => callable,
        };
        let (expected, given) = (callable.arity(), call.arguments.len());
        if !expected.contains(&given) {
            return Err(Problem::ArgumentCount { name: name.into(), expected, given, usage: callable.usage() }.at(span));
        }
        Ok(Some(callable))
    }

    pub fn call(&mut self, call: &Call<'_>, span: Span) -> Checked<Expr> {
        match self.resolve(call, span)? {
            None => self.call_defined(call, span),
            Some(Callable::Report(_) | Callable::Plot | Callable::Grid | Callable::Latex) => {
                Err(Problem::NotNestable(call.name.text.into()).at(call.name.span))
            }
            Some(callable) if callable.is_command() && self.defining.is_some() => {
                self.now_or_later(callable, call, span)
            }
            Some(Callable::Branch) => self.command(Callable::Branch, &call.arguments, span),
            // Any other command works on principal values.
            Some(callable) if callable.is_command() => {
                let sheet = self.sheet.take();
                let result = self.command(callable, &call.arguments, span);
                self.sheet = sheet;
                self.on_this_sheet(&result?, span)
            }
            Some(callable) => self.function(callable, call, span),
        }
    }

    fn function(&mut self, callable: Callable, call: &Call<'_>, span: Span) -> Checked<Expr> {
        if callable == Callable::Piecewise {
            return self.piecewise(&call.arguments, span);
        }
        let trees = call.index.as_deref().into_iter().chain(&call.arguments);
        let operands = trees.map(|tree| self.expr(tree)).collect::<Checked<Vec<_>>>()?;
        Ok(match (callable, &operands[..]) {
            (Callable::Function(Function::Log), [number, base]) => {
                let [above, below] =
                    [number, base].map(|operand| self.apply(Function::Log, vec![operand.clone()], span));
                above? * self.reciprocal(&below?, span)
            }
            (Callable::Function(function @ (Function::Min | Function::Max)), [first, rest @ ..]) => {
                rest.iter().try_fold(first.clone(), |all, next| self.apply(function, vec![all, next.clone()], span))?
            }
            (Callable::Function(function), _) => self.apply(function, operands, span)?,
            (Callable::Signed(function), _) => self.with_signed_zero(function, &operands, span)?,
            (_, [base, index]) => {
                let exponent = self.reciprocal(index, call.arguments[1].span);
                self.power(base, exponent, span)
            }
            _ => self.power(&operands[0], ratio(1, 2), span),
        })
    }

    /// The value for −0 is the mirror image, in the axis of the cuts, of that for +0 (C99, annex G).
    fn with_signed_zero(&mut self, function: Option<Function>, operands: &[Expr], span: Span) -> Checked<Expr> {
        let (z, sign) = (&operands[0], operands.get(1).cloned().unwrap_or(int(1)));
        let function = function.map(|usual| Convention::C99.meaning(usual));
        let positive = match function {
            Some(function) => self.apply(function, vec![z.clone()], span)?,
            None => self.power(z, ratio(1, 2), span),
        };
        self.require(sign.has(Property::Real).and(&sign.differs_from(0)), Operation::Pieces, span);
        let flip = if function.and_then(Function::cut).is_some_and(|cut| cut.axis == Axis::Imaginary) { -1 } else { 1 };
        let mirrored = function.map_or_else(|| sqrt(conj(z)), |function| function.of(flip * conj(z)));
        Ok(Expr::either(sign.below(0), flip * conj(mirrored), positive))
    }

    /// A piece needs a value only where it is the one chosen.
    fn piecewise(&mut self, arguments: &[Tree<'_>], span: Span) -> Checked<Expr> {
        let (mut pieces, mut needs) = (Vec::new(), Vec::new());
        for pair in arguments.chunks(2) {
            let when = pair.get(1).map_or(Ok(Condition::TRUE), |tree| self.condition(tree))?;
            let formula = self.formula(&pair[0])?;
            needs.push(domain(&formula.requirements));
            pieces.push((formula.expr, when));
        }
        let (mut untaken, mut ways) = (Condition::TRUE, Vec::new());
        for ((_, when), need) in pieces.iter().zip(&needs) {
            let is_total = needs.iter().all(|need| *need == Condition::TRUE);
            ways.push(if is_total {
                when.clone()
            } else {
                Condition::all([&untaken, when, need].map(Condition::clone))
            });
            untaken = untaken.and(&!when.clone());
        }
        self.require(Condition::any(ways), Operation::Pieces, span);
        Ok(Expr::piecewise(pieces))
    }

    /// The variable that a command asks about. An argument of a definition may name it.
    pub fn variable(&mut self, tree: &Tree<'_>) -> Checked<Name> {
        let name = variable_name(tree)?;
        if let Some(argument) = self.argument(&name) {
            return Ok(argument.expr.as_variable().unwrap_or(&name).clone());
        }
        if !self.bound.contains(&name) {
            if self.arguments.is_none() && self.scope.definitions.contains_key(&name) {
                return Err(Problem::Defined(name.to_string()).at(tree.span));
            }
            self.written.insert(name.clone());
        }
        Ok(name)
    }
}

pub fn variable_name(tree: &Tree<'_>) -> Checked<Name> {
    match tree.node {
        Node::Name(name) if !vocabulary::is_built_in(name) => Ok(name.into()),
        _ => Err(Problem::Expected(Wanted::Variable).at(tree.span)),
    }
}
