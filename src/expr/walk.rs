//! Traversal and substitution. A shared subexpression is visited once.

use std::collections::BTreeSet;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::{Condition, Expr, Kind, Name, power_domain};
use std::convert::Infallible;

/// What a walk has room for at first.
const FEW_PARTS: usize = 28;

/// The distinct subexpressions, inner ones first, that are reached through `admits` alone.
fn parts_within<'a>(wholes: impl IntoIterator<Item = &'a Expr>, admits: fn(&Expr) -> bool) -> Vec<&'a Expr> {
    fn visit<'a>(expr: &'a Expr, admits: fn(&Expr) -> bool, seen: &mut FxHashSet<&'a Expr>, found: &mut Vec<&'a Expr>) {
        if admits(expr) && seen.insert(expr) {
            expr.operands().for_each(|operand| visit(operand, admits, seen, found));
            found.push(expr);
        }
    }
    let mut seen = FxHashSet::with_capacity_and_hasher(FEW_PARTS, FxBuildHasher);
    let mut found = Vec::with_capacity(FEW_PARTS);
    wholes.into_iter().for_each(|whole| visit(whole, admits, &mut seen, &mut found));
    found
}

impl Expr {
    pub fn operands(&self) -> impl Iterator<Item = &Self> {
        self.kind().operands()
    }

    /// The same operation on changed operands.
    pub fn map_operands(&self, change: impl FnMut(&Self) -> Self) -> Self {
        self.with_operands(self.operands().map(change).collect())
    }

    pub fn with_operands(&self, operands: Vec<Self>) -> Self {
        if self.operands().eq(&operands) {
            return self.clone();
        }
        match self.kind() {
            Kind::Sum(_) => Self::sum(operands),
            Kind::Product(_) => Self::product(operands),
            Kind::Power(..) => operands[0].pow(&operands[1]),
            Kind::Call(function, _) => function.call(operands),
            Kind::Piecewise(pieces) => pieces.with_operands(operands),
            Kind::Number(_) | Kind::Constant(_) | Kind::Variable(_) | Kind::RootOf(_) => self.clone(),
        }
    }

    /// Every distinct subexpression, inner ones first.
    pub fn subexpressions(&self) -> Vec<Self> {
        Self::subexpressions_of([self])
    }

    pub fn subexpressions_of<'a>(wholes: impl IntoIterator<Item = &'a Self>) -> Vec<Self> {
        parts_within(wholes, |_| true).into_iter().cloned().collect()
    }

    pub fn contains(&self, wanted: impl Fn(&Self) -> bool) -> bool {
        parts_within([self], |_| true).into_iter().any(wanted)
    }

    pub fn variables_of<'a>(wholes: impl IntoIterator<Item = &'a Self>) -> BTreeSet<Name> {
        parts_within(wholes, Self::has_variables).into_iter().filter_map(Self::as_variable).cloned().collect()
    }

    pub fn depends_on(&self, name: &Name) -> bool {
        self.has_variables()
            && (self.as_variable() == Some(name)
                || parts_within([self], Self::has_variables).iter().any(|part| part.as_variable() == Some(name)))
    }

    /// With a value put for one variable.
    pub fn at(&self, name: &Name, value: &Self) -> Self {
        self.substitute(&[(name.clone(), value.clone())])
    }

    pub fn variables(&self) -> BTreeSet<Name> {
        if !self.has_variables() {
            return BTreeSet::new();
        }
        Self::variables_of([self])
    }

    /// Replaces each outermost subexpression for which `replacement` has an answer.
    pub fn replace(&self, replacement: &impl Fn(&Self) -> Option<Self>) -> Self {
        fn visit(expr: &Expr, replacement: &impl Fn(&Expr) -> Option<Expr>, done: &mut FxHashMap<Expr, Expr>) -> Expr {
            if let Some(known) = done.get(expr) {
                return known.clone();
            }
            let result =
                replacement(expr).unwrap_or_else(|| expr.map_operands(|operand| visit(operand, replacement, done)));
            done.insert(expr.clone(), result.clone());
            result
        }
        visit(self, replacement, &mut FxHashMap::default())
    }

    /// Changes each subexpression, inner ones first.
    pub fn try_map_parts<E>(&self, change: &mut impl FnMut(Self) -> Result<Self, E>) -> Result<Self, E> {
        let mut done: FxHashMap<&Self, Self> = FxHashMap::default();
        for part in parts_within([self], |_| true) {
            let changed = change(part.map_operands(|operand| done[operand].clone()))?;
            done.insert(part, changed);
        }
        Ok(done[self].clone())
    }

    pub fn map_parts(&self, change: &mut impl FnMut(Self) -> Self) -> Self {
        let Ok(changed) = self.try_map_parts(&mut |part| Ok::<_, Infallible>(change(part)));
        changed
    }

    /// Puts values for variables, all at once.
    pub fn substitute(&self, values: &[(Name, Self)]) -> Self {
        self.replace(&|part| {
            let name = part.as_variable()?;
            values.iter().find(|(known, _)| known == name).map(|(_, value)| value.clone())
        })
    }

    /// With each function that only abbreviates a formula written out.
    pub fn unabbreviated(&self) -> Self {
        self.replace(&|part| match part.kind() {
            Kind::Call(function, arguments) if function.is_abbreviation() => {
                function.definition(arguments).map(|definition| definition.unabbreviated())
            }
            _ => None,
        })
    }

    /// Where this expression, as it stands, has a value. Inner requirements come first.
    pub fn domain(&self) -> Condition {
        fn visit<'a>(expr: &'a Expr, seen: &mut FxHashSet<&'a Expr>, found: &mut Vec<Condition>) {
            if !expr.is_total() && seen.insert(expr) {
                expr.strict_operands().for_each(|operand| visit(operand, seen, found));
                found.push(expr.own_domain());
            }
        }
        let mut found = Vec::new();
        visit(self, &mut FxHashSet::default(), &mut found);
        Condition::all(found)
    }

    /// Whether it has a value everywhere, by its form.
    pub fn is_total(&self) -> bool {
        *self
            .0
            .is_total
            .get_or_init(|| self.strict_operands().all(Self::is_total) && self.own_domain() == Condition::TRUE)
    }

    /// Where the top operation has a value, given that its operands have.
    pub fn own_domain(&self) -> Condition {
        match self.kind() {
            Kind::Power(base, exponent) => power_domain(base, exponent),
            Kind::Call(function, arguments) => function.domain(arguments),
            Kind::Piecewise(pieces) => pieces.domain(),
            _ => Condition::TRUE,
        }
    }
}
