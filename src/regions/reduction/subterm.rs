//! A subterm as a variable of its own, and what a context says of it.

use super::possible;
use crate::base::Stop;
use crate::expr::{Condition, Expr, Kind, Name, Property, Relation, im, int, re};
use crate::numeric::Evaluator;
use crate::regions::context::Context;
use crate::regions::witness::{Assignment, samples};
use std::cmp::Ordering;
use std::collections::BTreeSet;

/// The steps for one claim about a subterm. A true one is mostly linear, and needs a tenth of them.
const CLAIM_STEPS: u64 = 30_000;

/// A variable that stands for a sum or a product.
pub struct StandIn {
    pub name: Name,
    pub meaning: Expr,
}

impl StandIn {
    pub fn new(meaning: &Expr) -> Self {
        // A subterm may hold an earlier stand-in, so the name is made from those that it hides.
        let hidden: Vec<String> = meaning.variables().iter().map(ToString::to_string).collect();
        Self { name: format!("#({})", hidden.join(" ")).into(), meaning: meaning.clone() }
    }

    pub fn variable(&self) -> Expr {
        Expr::variable(self.name.clone())
    }

    /// With the variable for each constant multiple of the meaning among terms, and each whole power among factors.
    pub fn put_in(&self, expr: &Expr) -> Expr {
        expr.replace(&|part| {
            if *part == self.meaning {
                return Some(self.variable());
            }
            let (own, others) = match (part.kind(), self.meaning.kind()) {
                (Kind::Sum(terms), Kind::Sum(wanted)) => terms.iter().find_map(|term| {
                    let multiple = Some(term / &wanted[0]).filter(|multiple| !multiple.has_variables())?;
                    Some((&multiple * self.variable(), without(terms, wanted.iter().map(|own| own * &multiple))?))
                })?,
                (Kind::Product(factors), Kind::Product(wanted)) => factors.iter().find_map(|factor| {
                    let power = factor.split_exponent().1 / wanted[0].split_exponent().1;
                    power.as_integer()?;
                    Some((self.variable().pow(&power), without(factors, wanted.iter().map(|own| own.pow(&power)))?))
                })?,
                _ => return None,
            };
            Some(part.with_operands(others.into_iter().map(|other| self.put_in(other)).chain([own]).collect()))
        })
    }

    pub fn hides_all(&self, names: &BTreeSet<Name>) -> bool {
        self.meaning.variables().is_disjoint(names)
    }

    /// The conjuncts that can be said without the variables of the meaning, so said, and the others.
    pub fn translate(&self, condition: &Condition) -> [Condition; 2] {
        let (mut said, mut others) = (Vec::new(), Vec::new());
        for conjunct in condition.conjuncts() {
            match conjunct.with_guards().map_sides(&mut |side| self.put_in(side)) {
                _ if self.hides_all(&conjunct.variables()) => said.push(conjunct.clone()),
                changed if self.hides_all(&changed.variables()) => said.push(changed),
                _ => others.push(conjunct.clone()),
            }
        }
        [said, others].map(Condition::all)
    }

    /// Assumptions that hold with the meaning for the variable, at each point of a context where that has a value.
    pub fn assumptions(&self, context: &Context) -> Result<Condition, Stop> {
        let [said, others] = self.translate(&context.assumptions);
        let is_silent = others.conjuncts().iter().all(|other| self.hides_all(&other.variables()));
        Ok(if is_silent { said } else { said.and(&position(context, &self.meaning, &self.variable())?) })
    }

    /// A condition on the variable, as one on the meaning.
    pub fn put_back(&self, condition: &Condition) -> Condition {
        condition.map_atoms(&mut |atom| {
            let changed = atom.at(&self.name, &self.meaning);
            let needs = self.meaning.domain();
            changed.keeping(|part| !needs.conjuncts().contains(part) || changed.conjuncts().last() == Some(part))
        })
    }
}

/// The operands that are left, if all of `taken` are among them.
fn without(operands: &[Expr], taken: impl Iterator<Item = Expr>) -> Option<Vec<&Expr>> {
    let mut left: Vec<&Expr> = operands.iter().collect();
    for operand in taken {
        left.remove(left.iter().position(|own| **own == operand)?);
    }
    Some(left)
}

/// Proves claims in one context, after its samples have had the chance to refute them.
pub struct Prover {
    context: Context,
    points: Vec<Assignment>,
}

impl Prover {
    pub fn new(context: Context, subject: &Expr) -> Result<Self, Stop> {
        let brief = context.with_budget(context.budget.capped(CLAIM_STEPS));
        let points = possible(samples(&brief, &context.names(&[subject])))?.unwrap_or_default();
        Ok(Self { context, points })
    }

    /// Whether no ball at a sample shows a value to be other than zero, or, for an order, its real part to be on the wrong side.
    pub fn is_plausible(&self, value: &Expr, relation: Relation) -> bool {
        let evaluator = Evaluator::for_constants(&self.context.budget).roughly();
        let mut balls = self.points.iter().filter_map(|point| evaluator.ball(&value.substitute(point), 64).ok());
        balls.all(|ball| match relation {
            Relation::Equal => ball.contains_zero(),
            _ => relation.accepts(ball.sign().unwrap_or(Ordering::Equal)) || ball.sign().is_none(),
        })
    }

    pub fn proves(&self, subject: &Expr, relation: Relation, bound: &Expr) -> Result<bool, Stop> {
        let brief = self.context.with_budget(self.context.budget.capped(CLAIM_STEPS));
        Ok(self.is_plausible(&(subject - bound), relation)
            && possible(brief.proves(&subject.compare(relation, bound)))? == Some(true))
    }

    /// The first of some bounds that is proved to lie on this side of a real subject, said of `name`.
    pub fn bound(&self, subject: &Expr, name: &Expr, side: Ordering, bounds: &[Expr]) -> Result<Condition, Stop> {
        let [loose, strict] =
            if side.is_lt() { [Relation::AtLeast, Relation::Greater] } else { [Relation::AtMost, Relation::Less] };
        for bound in bounds {
            if self.proves(subject, loose, bound)? {
                return Ok(name.compare(if self.proves(subject, strict, bound)? { strict } else { loose }, bound));
            }
        }
        Ok(Condition::TRUE)
    }
}

/// Where a subject lies among the usual branch points −1, 0 and 1, or else among the quadrants, said of `name`.
pub fn position(context: &Context, subject: &Expr, name: &Expr) -> Result<Condition, Stop> {
    let prover = Prover::new(context.about(subject), subject)?;
    let between = |subject: &Expr, name: &Expr, rising: &[Expr]| {
        let falling: Vec<Expr> = rising.iter().rev().cloned().collect();
        Ok(prover.bound(subject, name, Ordering::Less, &falling)?.and(&prover.bound(
            subject,
            name,
            Ordering::Greater,
            rising,
        )?))
    };
    if prover.proves(&im(subject), Relation::Equal, &int(0))? {
        return Ok(name.has(Property::Real).and(&between(subject, name, &[-1, 0, 1].map(int))?));
    }
    Ok(between(&re(subject), &re(name), &[int(0)])?.and(&between(&im(subject), &im(name), &[int(0)])?))
}
