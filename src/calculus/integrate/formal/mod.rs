//! Formal antiderivatives: the choice of a method, and the proof of what it gives.
//!
//! A result is written in the roots that its integrand has, and uses of each only its power. So it stays right where a
//! root stands for another branch, as the cosine does for √(1 − sin²). Parameters are taken as generic: the result's own
//! domain shows the values that need another formula.

mod algebraic;
mod ansatz;
mod compact;
mod parts;
mod rational;
mod reduction;
mod substitution;
mod waves;

use crate::algebra::{FunctionField, collected};
use crate::base::{Effort, Stop};
use crate::calculus::Subject;
use crate::calculus::derivative::derivative;
use crate::calculus::kernels::{is_rational, is_rough, line, multiplied_out};
use crate::calculus::realness::Realness;
use crate::expr::{
    Condition, Expr, Family, Function, Kind, Name, Property, abs, atanh, common_measure, exp, int, log, ratio,
};
use crate::outcome::{Attempt, Gap, Operand, Remark, Technique, new_variable};
use crate::regions::Context;
use crate::simplify::shortest;
use crate::syntax::terms_in_reading_order;
use rug::{Integer, Rational};
use rustc_hash::FxHashSet;
use std::cell::RefCell;

pub use reduction::is_nonelementary;
pub use substitution::in_one_line;
pub use waves::Angles;

const DEEPEST: usize = 9;
/// A product is multiplied out to at most this many terms.
const MOST_TERMS: usize = 64;

pub type Found = Attempt<Option<Expr>>;

#[derive(Default)]
struct Search {
    /// Integrands that are in hand, or for which nothing was found.
    barred: RefCell<FxHashSet<(Expr, bool)>>,
    remarks: RefCell<Vec<Remark>>,
    /// The parts of the first integrand.
    given: Vec<Expr>,
}

#[derive(Clone)]
pub struct Integrator<'a> {
    /// What is assumed of the parameters.
    context: Context,
    /// Each new variable takes the name of the old.
    name: Name,
    /// Whether each root in the integrand is the principal one.
    is_principal: bool,
    depth: usize,
    /// How many substitutions led here, so that `explain` can give each variable a letter.
    substitutions: usize,
    search: &'a Search,
}

/// An expression whose derivative is proved to be the integrand, wherever it is defined and has no jump.
pub fn formal(subject: &Subject, is_real: bool) -> Attempt<Option<(Expr, Vec<Remark>)>> {
    let (search, context) = (
        Search { given: subject.expr.subexpressions(), ..Search::default() },
        subject.context.without(&subject.name).without_splitting(),
    );
    let integrator = Integrator {
        context,
        name: subject.name.clone(),
        is_principal: true,
        depth: 0,
        substitutions: 0,
        search: &search,
    };
    let mut integrand = subject.expr.clone();
    for is_last in [false, true] {
        if let Some(found) = integrator.integrate(&integrand)? {
            // Partial fractions over roots that have no short form are right by their making.
            let is_made = is_rational(&integrand, &subject.name)
                && (found.has_named_root()
                    || found.contains(|part| part.function() == Some(Function::Cos))
                    || has_nested_root(&found));
            let short = if is_made {
                found.clone()
            } else {
                integrator.context.optional(integrator.compact(&found))?.unwrap_or_else(|| found.clone())
            };
            let mut candidates = vec![integrator.without_tangent_poles(&short)?, short.clone(), found.clone()];
            candidates.dedup();
            for candidate in candidates {
                if is_made || integrator.is_derivative(&candidate, subject)? {
                    let result = if is_real { with_moduli(&candidate, subject)? } else { candidate.clone() };
                    if candidate != short && candidate != found {
                        integrator.note(Technique::TangentPoles, &[&short, &candidate]);
                    }
                    if integrator.context.explains
                        && result != candidate
                        && result.contains(|part| part.function() == Some(Function::Abs))
                    {
                        integrator.note(Technique::Moduli, &[]);
                    }
                    return Ok(Some((result, search.remarks.take())));
                }
            }
        }
        let shorter =
            if is_last { integrand.clone() } else { shortest(&integrand, &subject.context.given(&subject.domain))? };
        if shorter.size() >= integrand.size() || is_rough(&shorter, &subject.name) {
            break;
        }
        integrand = shorter;
        search.remarks.take();
    }
    Ok(None)
}

fn has_nested_root(expr: &Expr) -> bool {
    expr.contains(|part| part.is_root() && part.split_exponent().0.contains(Expr::is_root))
}

/// log|u| for each new logarithm of a real u that may be negative. Its derivative is the same, and it is real.
fn with_moduli(formal: &Expr, subject: &Subject) -> Attempt<Expr> {
    let (own, has_polylog) =
        (subject.expr.subexpressions(), formal.contains(|part| part.function() == Some(Function::Polylog)));
    let context = subject.context.given(&subject.variable().has(Property::Real)).share(Effort::Polish);
    let realness = Realness::new(&context);
    let is_new = |term: &Expr| {
        let (logarithm, scale) = term.split_factors(|factor| subject.varies(factor));
        Some((logarithm.argument_of(Function::Log).filter(|_| !own.contains(&logarithm))?.clone(), scale))
    };
    let (logarithms, mut formal) = (Vec::from_iter(formal.terms().iter().filter_map(is_new)), formal.clone());
    // log(u + 1) − log(u − 1) is 2·atanh(u) and a constant. That is real where u stays between −1 and 1.
    for ((a, first), (b, second)) in
        logarithms.iter().flat_map(|first| logarithms.iter().map(move |second| (first, second)))
    {
        if !(first + second).is(0) || !(a - b).as_number().is_some_and(Rational::is_positive) {
            continue;
        }
        let u = (a + b).expanded_product(&(a - b).recip());
        if u.contains(|part| part.function().is_some()) && context.proves(&u.at_least(-1).and(&u.at_most(1)))? {
            formal = formal - first * log(a) - second * log(b) + 2 * first * atanh(u);
        }
    }
    // The change is a constant between the zeros of u, so the coefficient of the logarithm must be one too.
    let has_constant_coefficient = |logarithm: &Expr| {
        let name = Name::from("#logarithm");
        let plain = formal.replace(&|part| (part == logarithm).then(|| Expr::variable(name.clone())));
        let slope = line(&plain, &name).and_then(|[_, coefficient]| derivative(&coefficient, &subject.name, false));
        slope.is_some_and(|slope| collected(&slope, &context.budget).is_ok_and(|slope| slope.is(0)))
    };
    formal.try_map_parts(&mut |part| match part
        .argument_of(Function::Log)
        .filter(|u| subject.varies(u) && !has_polylog && !own.contains(&part) && has_constant_coefficient(&part))
    {
        Some(u) if realness.is_nonnegative(&-u)? => Ok(log(-u)),
        Some(u) if realness.is_real(u)? && !realness.is_nonnegative(u)? => {
            let u = if u.terms().len() > 1
                && terms_in_reading_order(u)
                    .iter()
                    .find(|term| subject.varies(term))
                    .is_some_and(|term| term.has_minus_sign())
            {
                -u
            } else {
                u.clone()
            };
            Ok(log(abs(u)))
        }
        _ => Ok(part),
    })
}

impl Integrator<'_> {
    fn variable(&self) -> Expr {
        Expr::variable(self.name.clone())
    }

    fn varies(&self, expr: &Expr) -> bool {
        expr.depends_on(&self.name)
    }

    fn slope(&self, expr: &Expr) -> Attempt<Expr> {
        Ok(derivative(expr, &self.name, false).ok_or(Gap::NoMethod)?)
    }

    fn field(&self) -> FunctionField {
        FunctionField::generic(&self.name, &self.context.budget)
    }

    /// For an integrand in which a root stands for some other branch.
    fn on_any_branch(&self) -> Self {
        Self { is_principal: false, ..self.clone() }
    }

    /// The variable as `explain` shows it.
    fn shown_variable(&self) -> Expr {
        if self.substitutions == 0 { self.variable() } else { new_variable(self.substitutions) }
    }

    fn step(&self, technique: Technique, operands: &[&Expr]) -> Remark {
        let shown = |expr: &&Expr| Operand::Formula(expr.at(&self.name, &self.shown_variable()));
        Remark::Applied(technique, operands.iter().map(shown).collect())
    }

    fn note(&self, technique: Technique, operands: &[&Expr]) {
        self.context.note(&mut self.search.remarks.borrow_mut(), || self.step(technique, operands));
    }

    /// The integrator for a new variable, which stands for `meaning` and turns `old` into `new`.
    fn substituting(&self, meaning: &Expr, old: &Expr, new: &Expr) -> Self {
        let inner = Self { substitutions: self.substitutions + 1, ..self.clone() };
        self.context.note(&mut self.search.remarks.borrow_mut(), || {
            let ([meaning, old], u) =
                ([meaning, old].map(|expr| expr.at(&self.name, &self.shown_variable())), inner.shown_variable());
            Technique::Substitution.of(&[&u, &meaning, &old, &new.at(&self.name, &u)])
        });
        inner
    }

    /// Notes what a method found, unless its last step says so. It began when there were `noted` steps.
    fn conclude(&self, expr: &Expr, found: &Expr, noted: usize) {
        let mut remarks = self.search.remarks.borrow_mut();
        let technique = if remarks.len() == noted { Technique::Standard } else { Technique::Assembled };
        let step = self.step(technique, &[expr, found]);
        if !matches!((remarks.last(), &step), (Some(Remark::Applied(_, last)), Remark::Applied(_, own)) if last == own)
        {
            remarks.push(step);
        }
    }

    /// Whether a constant is negative, or would be if its parameters were positive. This only picks between right forms.
    fn looks_negative(&self, value: &Expr) -> Attempt<bool> {
        if !value.has_variables() || !value.variables().is_disjoint(&self.context.assumptions.variables()) {
            if self.context.proves(&value.below(0))? {
                return Ok(true);
            }
            if !value.has_variables() || self.context.proves(&value.above(0))? {
                return Ok(false);
            }
        }
        let field = self.field();
        value.variables().iter().try_for_each(|name| field.slot(name).map(drop))?;
        Ok(field.factors(&field.read(value)?)?.0.is_negative())
    }

    /// Some root of a constant, with whole powers taken out.
    fn some_root(&self, value: &Expr, index: i64) -> Attempt<Expr> {
        let field = self.field();
        value.variables().iter().try_for_each(|name| field.slot(name).map(drop))?;
        let (content, factors) = field.factors(&field.read(value)?)?;
        let part = |count: &dyn Fn(i64) -> i64| {
            Expr::product(factors.iter().map(|(factor, own)| field.write_polynomial(factor).pow(count(*own))))
        };
        let (outside, inside) = (part(&|own| own / index), part(&|own| own % index) * content.cmp0() as i32);
        let root =
            Expr::number(content.abs()).pow(ratio(1, index)) * self.context.collect(inside)?.pow(ratio(1, index));
        Ok(outside
            * if root.has_variables() || !has_nested_root(&root) { root } else { shortest(&root, &self.context)? })
    }

    pub fn integrate(&self, expr: &Expr) -> Found {
        self.context.budget.spend(20)?;
        let (expr, scale) = expr.split_factors(|factor| self.varies(factor));
        if expr.is(1) {
            return Ok(Some(scale * self.variable()));
        }
        let key = (expr.clone(), self.is_principal);
        if self.depth > DEEPEST || !self.search.barred.borrow_mut().insert(key.clone()) {
            return Ok(None);
        }
        let methods = [
            Self::linear_power,
            Self::rational,
            Self::by_linear_substitution,
            Self::term_by_term,
            Self::by_exponents,
            Self::by_inner_derivative,
            Self::by_waves,
            Self::in_powers_of_line,
            Self::by_reduction,
            Self::by_polylogarithms,
            Self::by_polylogarithms_of_exponential,
            Self::by_parts,
            Self::by_inverse_substitution,
            Self::by_lowering_degree,
            Self::in_exponential,
            Self::by_centring,
            Self::multiplied_out,
            Self::by_ansatz,
        ];
        for method in methods {
            let deeper = Self { depth: self.depth + 1, context: self.context.share(Effort::Method), ..self.clone() };
            let noted = self.search.remarks.borrow().len();

            if let Some(found) = self.context.optional(method(&deeper, &expr))?.flatten() {
                self.search.barred.borrow_mut().remove(&key);
                if self.context.explains {
                    self.conclude(&expr, &found, noted);
                }
                return Ok(Some(Expr::sum(found.terms().iter().map(|term| term * &scale))));
            }
            self.search.remarks.borrow_mut().truncate(noted);
        }
        Ok(None)
    }

    fn linear_power(&self, expr: &Expr) -> Found {
        let (base, power) = expr.split_exponent();
        let Some([_, slope]) = line(&base, &self.name).filter(|[_, slope]| !slope.is(0) && !self.varies(&power)) else {
            return Ok(None);
        };
        let found = if power.is(-1) { log(base) / slope } else { base.pow(&power + 1) / (slope * (power + 1)) };
        self.note(Technique::PowerIntegral, &[expr, &found]);
        Ok(Some(found))
    }

    fn term_by_term(&self, expr: &Expr) -> Found {
        let mut parts = Vec::new();
        for term in expr.terms() {
            let Some(part) = (term != expr).then(|| self.integrate(term)).transpose()?.flatten() else {
                return Ok(None);
            };
            parts.push(part);
        }
        Ok(Some(Expr::sum(parts)))
    }

    fn multiplied_out(&self, expr: &Expr) -> Found {
        let opened = expr.factors().iter().flat_map(|factor| {
            let (base, power) = factor.split_exponent();
            let count =
                power.as_integer().and_then(Integer::to_usize).filter(|count| base.terms().len() > 1 && *count <= 8);
            count.map_or_else(|| vec![factor.clone()], |count| vec![base; count])
        });
        let product = opened.fold(int(1), |all, factor| {
            if all.terms().len() > MOST_TERMS { all * factor } else { all.expanded_product(&factor) }
        });
        if product.terms().len() > 1 && product != *expr { self.term_by_term(&product) } else { Ok(None) }
    }

    /// Whether the derivative of an expression is the integrand: by the relations between their kernels, or else by the
    /// normal form.
    fn is_derivative(&self, formal: &Expr, subject: &Subject) -> Attempt<bool> {
        let slope = self.slope(formal)?;
        let difference = &slope - &subject.expr;
        let is_nil = || {
            let (field, plain) = (
                FunctionField::new(&self.context.budget.share(Effort::Method)),
                with_common_exponentials(&difference, &self.name),
            );
            let angles = Angles::of(&plain, &self.name);
            let plain = angles.expanded(&plain, &self.context.budget)?;
            angles.relate(&field, Function::Cos)?;
            field.expect_roots(&plain)?;
            Ok::<_, Stop>(field.read(&plain)?.is_nil())
        };
        if self.context.optional(is_nil())? == Some(true) {
            return Ok(true);
        }
        let defined = Condition::all([subject.domain.clone(), formal.domain(), slope.domain()]);
        Ok(subject.context.given(&defined).proves(&slope.equals(&subject.expr))?)
    }
}

/// With hyperbolic functions as exponentials, and each exponential as a product of whole powers of a few.
fn with_common_exponentials(expr: &Expr, name: &Name) -> Expr {
    let powers = expr.subexpressions().into_iter().map(|part| part.split_exponent());
    let bases = Vec::from_iter(
        powers.filter(|(base, power)| power.depends_on(name) && !base.depends_on(name)).map(|(base, _)| base),
    );
    let plain = hyperbolic_as_exponential(expr).map_parts(&mut |part| match part.kind() {
        Kind::Power(base, power) if power.has_variables() && bases.contains(base) => exp(power * log(base)),
        _ => part,
    });
    let exponents =
        plain.subexpressions().into_iter().filter_map(|part| part.argument_of(Function::Exp).map(multiplied_out));
    let terms: Vec<(Rational, Expr)> =
        exponents.flat_map(|exponent| Vec::from_iter(exponent.terms().iter().map(Expr::split_coefficient))).collect();
    let power = |term: &Expr| {
        let (multiple, unit) = term.split_coefficient();
        let grain = common_measure(
            terms.iter().filter(|(_, own)| *own == unit).map(|(multiple, _)| multiple).chain([&multiple]),
        );
        exp(unit * &grain).pow(multiple / grain)
    };
    plain.map_parts(&mut |part| match part.argument_of(Function::Exp) {
        Some(exponent) => Expr::product(multiplied_out(exponent).terms().iter().map(power)),
        None => part,
    })
}

fn hyperbolic_as_exponential(call: &Expr) -> Expr {
    call.replace(&|part| match part.kind() {
        Kind::Call(function, arguments) if function.family() == Family::Hyperbolic => {
            function.definition(arguments).as_ref().map(hyperbolic_as_exponential)
        }
        _ => None,
    })
}
