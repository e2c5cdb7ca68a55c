//! The choice of a method: by class, term by term, by substitution, and by parts.

use super::Formal;
use crate::algebra::Field;
use crate::calculus::derivative::derivative;
use crate::calculus::kernels::is_meromorphic;
use crate::expr::{Condition, Expr, Function, Name, Property, exp, log};
use crate::outcome::Attempt;
use crate::regions::Context;
use crate::simplify::{Command, Simplifier};

const DEEPEST: usize = 6;
/// A product is multiplied out to at most this many terms.
const MOST_TERMS: usize = 64;

#[derive(Clone)]
pub struct Integrator {
    pub context: Context,
    pub name: Name,
    /// Whether the variable is real, so that absolute values and real parts may be used.
    pub is_real: bool,
    pub depth: usize,
}

pub type Found = Attempt<Option<Formal>>;

pub fn rough(expr: Expr) -> Formal {
    Formal { expr, is_smooth: false }
}

impl Integrator {
    pub fn variable(&self) -> Expr {
        Expr::variable(self.name.clone())
    }

    pub fn varies(&self, expr: &Expr) -> bool {
        expr.depends_on(&self.name)
    }

    pub fn is_real_valued(&self, expr: &Expr) -> Attempt<bool> {
        Ok(self.is_real && self.context.given(&expr.domain()).entails(&expr.has(Property::Real))?.is_true())
    }

    pub fn obey(&self, command: Command, expr: &Expr) -> Attempt<Expr> {
        let context = self.context.with_domain(expr.domain());
        Ok(Simplifier::new(expr, &context).obey(command, expr)?.expr)
    }

    /// For a new variable, which stands for `meaning`.
    pub fn substituted(&self, meaning: &Expr) -> Attempt<Self> {
        let name = Name::from(format!("#inner{}", self.depth));
        let is_real = self.is_real_valued(meaning)?;
        let real = if is_real { Expr::variable(name.clone()).has(Property::Real) } else { Condition::TRUE };
        Ok(Self { context: self.context.given(&real), name, is_real, depth: self.depth + 1 })
    }

    pub fn integrate(&self, expr: &Expr) -> Found {
        self.context.budget.spend(20)?;
        let (expr, scale) = expr.split_factors(|factor| self.varies(factor));
        if expr.is(1) {
            return Ok(Some(Formal { expr: scale * self.variable(), is_smooth: true }));
        }
        let deeper = Self { depth: self.depth + 1, ..self.clone() };
        let methods = [
            Self::linear_power,
            Self::rational,
            Self::exponential_polynomial,
            Self::by_entire_substitution,
            Self::rational_in_exponential,
            Self::term_by_term,
            Self::by_substitution,
            Self::linear_root,
            Self::quadratic_root,
            Self::by_parts,
            Self::by_lowering_degree,
            Self::multiplied_out,
            Self::with_exponentials,
        ];
        for method in methods.into_iter().filter(|_| self.depth <= DEEPEST) {
            if let Some(found) = method(&deeper, &expr)? {
                return Ok(Some(Formal {
                    expr: Expr::sum(found.expr.terms().iter().map(|term| term * &scale)),
                    ..found
                }));
            }
        }
        Ok(None)
    }

    fn linear_power(&self, expr: &Expr) -> Found {
        let (base, power) = expr.split_exponent();
        let line = self
            .context
            .read_polynomial(&base, &self.name)?
            .filter(|line| line.degree() == 1 && !self.varies(&power) && !power.is(-1));
        Ok(line.map(|line| Formal {
            expr: base.pow(&power + 1) / (line.coefficient(1) * (&power + 1)),
            is_smooth: power.as_integer().is_some(),
        }))
    }

    fn term_by_term(&self, expr: &Expr) -> Found {
        let (mut parts, mut is_smooth) = (Vec::new(), true);
        for term in expr.terms() {
            let Some(part) = (term != expr).then(|| self.integrate(term)).transpose()?.flatten() else {
                return Ok(None);
            };
            is_smooth &= part.is_smooth;
            parts.push(part.expr);
        }
        Ok(Some(Formal { expr: Expr::sum(parts), is_smooth }))
    }

    fn multiplied_out(&self, expr: &Expr) -> Found {
        let terms = expr.distributed_terms(MOST_TERMS).filter(|_| expr.factors().len() > 1);
        terms.map_or(Ok(None), |terms| self.term_by_term(&Expr::sum(terms)))
    }

    /// aᵘ = exp(u·log a), where a is a parameter that is not zero.
    fn with_exponentials(&self, expr: &Expr) -> Found {
        let exponential = |part: &Expr| {
            let (base, power) = part.split_exponent();
            (base.has_variables() && !self.varies(&base) && self.varies(&power)).then(|| exp(power * log(base)))
        };
        let plain = expr.replace(&exponential);
        if plain == *expr { Ok(None) } else { self.integrate(&plain) }
    }

    fn is_entire(&self, expr: &Expr) -> bool {
        expr.domain() == Condition::TRUE && is_meromorphic(expr, &self.name)
    }

    fn by_entire_substitution(&self, expr: &Expr) -> Found {
        self.substitute_one_of(expr, &|u| self.is_entire(u) && u.argument_of(Function::Exp).is_none())
    }

    fn by_substitution(&self, expr: &Expr) -> Found {
        self.substitute_one_of(expr, &|u| !self.is_entire(u) || u.argument_of(Function::Exp).is_some())
    }

    /// f(u)·u′, for each part u of the integrand.
    fn substitute_one_of(&self, expr: &Expr, is_wanted: &dyn Fn(&Expr) -> bool) -> Found {
        let mut inner: Vec<Expr> = expr
            .subexpressions()
            .into_iter()
            .filter(|part| self.varies(part) && part.as_variable().is_none() && part != expr)
            .collect();
        inner.sort_by_key(|part| std::cmp::Reverse(part.size()));
        inner.extend([2, 3].map(|power| self.variable().pow(power)));
        for u in inner.into_iter().filter(is_wanted) {
            let Some(slope) = derivative(&u, &self.name, false).filter(|slope| !slope.is(0)) else { continue };
            let symbol = Expr::variable(format!("#inner{}", self.depth));
            let (base, power) = u.split_exponent();
            let replace = |whole: &Expr| {
                whole.replace(&|part| match part.split_exponent() {
                    _ if *part == u => Some(symbol.clone()),
                    (own, theirs) if own == base && !power.is(1) => Some(theirs / &power)
                        .filter(|count| count.as_integer().is_some())
                        .map(|count| symbol.pow(count)),
                    _ => None,
                })
            };
            let quotient = expr / &slope;
            let mut forms = [
                replace(&quotient),
                replace(&self.context.collect(quotient)?),
                self.context.collect(replace(expr) / replace(&slope))?,
            ]
            .into_iter();
            // The variable is the exponential of its logarithm.
            let inverted = (u == log(self.variable())).then(|| replace(&(expr / &slope)).at(&self.name, &exp(&symbol)));
            let Some(outer) = forms.find(|form| !self.varies(form)).or(inverted) else { continue };
            let integrator = self.substituted(&u)?;
            if let Some(found) = integrator.integrate(&outer)? {
                return Ok(Some(Formal {
                    expr: found.expr.at(&integrator.name, &u),
                    is_smooth: found.is_smooth && self.is_entire(&u) && integrator.is_real,
                }));
            }
        }
        Ok(None)
    }

    /// ∫ p·f = p·F − ∫ p′·F, for a power p of the variable and a wave f whose integral has no logarithm.
    fn by_lowering_degree(&self, expr: &Expr) -> Found {
        let is_power = |factor: &&Expr| {
            factor.split_exponent().0 == self.variable()
                && factor.split_exponent().1.as_integer().is_some_and(|count| count.is_positive())
        };
        let Some(power) = expr.factors().iter().find(is_power) else { return Ok(None) };
        let is_multivalued = |part: &Expr| self.varies(part) && part.is_branch();
        let Some(inner) = self.integrate(&(expr / power))?.filter(|inner| !inner.expr.contains(is_multivalued)) else {
            return Ok(None);
        };
        let rest = self.integrate(&(power * power.split_exponent().1 / self.variable() * &inner.expr))?;
        Ok(rest
            .map(|rest| Formal { expr: power * inner.expr - rest.expr, is_smooth: inner.is_smooth && rest.is_smooth }))
    }

    /// ∫ v′·f = v·f − ∫ v·f′, for a power f of a logarithm or an inverse function.
    fn by_parts(&self, expr: &Expr) -> Found {
        let is_inverse = |factor: &&Expr| {
            let (base, power) = factor.split_exponent();
            base.is_branch() && power.as_integer().is_some_and(|power| power.is_positive())
        };
        let Some(inverse) = expr.factors().iter().find(is_inverse) else { return Ok(None) };
        let (Some(other), Some(slope)) =
            (self.integrate(&(expr / inverse))?, derivative(inverse, &self.name, self.is_real))
        else {
            return Ok(None);
        };
        if other.expr.contains(|part| is_inverse(&part) && self.varies(part)) {
            return Ok(None);
        }
        let rest = self.integrate(&(&other.expr * slope))?;
        Ok(rest.map(|rest| rough(other.expr * inverse - rest.expr)))
    }
}
