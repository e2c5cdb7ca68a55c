//! Text to expressions, conditions and contexts, for the unit tests of every part.

use super::lower::Lowering;
use super::problem::Checked;
use super::scope::Scope;
use super::statement::use_of;
use crate::base::{Budget, Truth};
use crate::expr::{Condition, Expr};
use crate::regions::Context;
use crate::syntax::{Convention, Statement, Tree, parse};

pub fn read_with<T>(
    text: &str,
    convention: Convention,
    lower: impl Fn(&mut Lowering<'_>, &Tree<'_>) -> Checked<T>,
) -> T {
    let (mut scope, budget) = (Scope::default(), Budget::default());
    scope.convention = convention;
    let parsed = parse(text, |name| use_of(name, &scope)).unwrap_or_else(|error| panic!("{text}: {error}"));
    let Statement::Query(tree) = parsed.statement else { panic!("{text} is not a query") };
    lower(&mut Lowering::new(&scope, &budget), &tree).unwrap_or_else(|fault| panic!("{text}: {}", fault.problem))
}

pub fn read_expr(text: &str) -> Expr {
    read_with(text, Convention::default(), |lowering, tree| lowering.formula(tree)).expr
}

pub fn read_condition(text: &str) -> Condition {
    read_with(text, Convention::default(), |lowering, tree| lowering.condition(tree))
}

pub fn assuming(text: &str) -> Context {
    Context::new(read_condition(text), &Budget::default())
}

/// Fails unless the two are proved equal wherever both are defined.
#[track_caller]
pub fn assert_equal(context: &Context, found: &Expr, expected: &str) {
    let expected = read_expr(expected);
    let truth = context.with_domain(found.domain().and(&expected.domain())).entails(&found.equals(&expected));
    assert_eq!(truth, Ok(Truth::True), "{found} is not {expected}");
}
