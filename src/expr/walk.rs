//! Traversal and substitution. A shared subexpression is visited once.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::{Condition, Expr, Kind, Name, power_domain};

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
            _ => self.clone(),
        }
    }

    /// Every distinct subexpression, inner ones first.
    pub fn subexpressions(&self) -> Vec<Self> {
        fn visit<'a>(expr: &'a Expr, seen: &mut HashSet<&'a Expr>, found: &mut Vec<Expr>) {
            if seen.insert(expr) {
                expr.operands().for_each(|operand| visit(operand, seen, found));
                found.push(expr.clone());
            }
        }
        let mut found = Vec::new();
        visit(self, &mut HashSet::new(), &mut found);
        found
    }

    pub fn contains(&self, wanted: impl Fn(&Self) -> bool) -> bool {
        self.subexpressions().iter().any(wanted)
    }

    pub fn variables(&self) -> BTreeSet<Name> {
        if !self.has_variables() {
            return BTreeSet::new();
        }
        self.subexpressions().iter().filter_map(Self::as_variable).cloned().collect()
    }

    /// Replaces each outermost subexpression for which `replacement` has an answer.
    pub fn replace(&self, replacement: &impl Fn(&Self) -> Option<Self>) -> Self {
        fn visit(expr: &Expr, replacement: &impl Fn(&Expr) -> Option<Expr>, done: &mut HashMap<Expr, Expr>) -> Expr {
            if let Some(known) = done.get(expr) {
                return known.clone();
            }
            let result =
                replacement(expr).unwrap_or_else(|| expr.map_operands(|operand| visit(operand, replacement, done)));
            done.insert(expr.clone(), result.clone());
            result
        }
        visit(self, replacement, &mut HashMap::new())
    }

    /// Puts values for variables, all at once.
    pub fn substitute(&self, values: &[(Name, Self)]) -> Self {
        self.replace(&|part| {
            let name = part.as_variable()?;
            values.iter().find(|(known, _)| known == name).map(|(_, value)| value.clone())
        })
    }

    /// Where this expression, as it stands, has a value. Inner requirements come first.
    pub fn domain(&self) -> Condition {
        Condition::all(self.subexpressions().iter().map(|part| match part.kind() {
            Kind::Power(base, exponent) => power_domain(base, exponent),
            Kind::Call(function, arguments) => function.domain(arguments),
            _ => Condition::TRUE,
        }))
    }
}
