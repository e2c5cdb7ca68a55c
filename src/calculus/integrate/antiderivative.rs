//! The antiderivatives that a user asks for: along the real axis, and in the plane.

use super::formal::{formal, in_one_line, is_nonelementary};
use super::jumps::{crossing_parts, rectified};
use super::steps::formal_with_steps;
use crate::base::Effort;
use crate::branches::{branching_arguments, special_places};
use crate::calculus::Subject;
use crate::calculus::differentiate::continuity;
use crate::calculus::kernels::{is_rough, line, multiplied_out};
use crate::calculus::realness::Realness;
use crate::expr::{Condition, Expr, Family, Property, Relation};
use crate::normal::factored;
use crate::numeric::{Program, Values};
use crate::outcome::{Attempt, Gap, Obstacle, Outcome, Quantity, Remark, Technique};
use crate::regions::opposite;
use num_complex::Complex64;

/// With more special values of the parameters than this, the general formula only says which it leaves out.
const MOST_SPECIAL_VALUES: usize = 2;
/// A jump is looked for between this many points on each side of zero, at this distance.
const PROBES: i32 = 100;
const PROBE_STEP: f64 = 0.0737;

fn not_found(subject: &Subject) -> Obstacle {
    match subject.context.optional(is_nonelementary(subject)) {
        Ok(Some(true)) => Gap::NotElementary.into(),
        Ok(_) => Gap::NoMethod.into(),
        Err(obstacle) => obstacle,
    }
}

/// What a formula needs of the parameters, beyond what is known. A few needs are split on, so that each gets a formula.
fn needs(subject: &Subject, formula: &Expr) -> Attempt<Condition> {
    let (context, mut open) = (subject.context.without(&subject.name), Vec::new());
    let realness = Realness::new(&context);
    for need in subject.outer_part(&formula.domain()).conjuncts() {
        let Condition::Compare(left, Relation::Unequal, right) = need else {
            open.extend((!context.proves(need)?).then(|| need.clone()));
            continue;
        };
        let product = factored(&(left - right), &context.budget)?;
        for base in
            product.factors().iter().filter(|factor| factor.has_variables()).map(|factor| factor.split_exponent().0)
        {
            let need = if let [rest, number] = base.terms()
                && number.as_number().is_some()
            {
                rest.differs_from(-number)
            } else {
                base.differs_from(0)
            };
            open.extend(
                (!open.contains(&need) && !realness.is_positive(&base)? && !context.proves(&need)?).then_some(need),
            );
        }
    }
    let is_pinned = |need: &Condition| {
        need.variables().len() == 1 && context.given(&opposite(need)).pinned().len() > context.pinned().len()
    };
    if open.len() <= MOST_SPECIAL_VALUES && open.iter().all(is_pinned) {
        for need in &open {
            context.ask(need)?.then_some(()).ok_or(Gap::NoMethod)?;
        }
    }
    Ok(Condition::all(open))
}

/// Where the variable occurs only in one real line c + d·x, the jumps are found in that line, free of its parameters.
fn rectified_in_line(
    integrand: &Subject,
    formal: &Expr,
    is_thorough: bool,
    remarks: &mut Vec<Remark>,
) -> Attempt<(Expr, Condition)> {
    let (name, x) = (&integrand.name, integrand.variable());
    if let Some((u, plain)) = in_one_line(&integrand.expr, name).filter(|(u, _)| u.variables().len() > 1)
        && let Some([start, slope]) = line(&u, name)
        && integrand.context.on(name) == x.has(Property::Real)
        && integrand.context.proves(&u.has(Property::Real).and(&slope.differs_from(0)))?
    {
        let moved = formal.at(name, &((&x - start) / slope)).map_parts(&mut |part| {
            if part.family().is_some_and(Family::is_wave) { part.map_operands(multiplied_out) } else { part }
        });
        let mut own = Vec::new();
        let (_, valid) = rectified(&integrand.with(plain), &moved, is_thorough, &mut own)?;
        let corrections = own.iter().filter_map(|remark| {
            if let Remark::Rectified { correction, .. } = remark { Some(correction.at(name, &u)) } else { None }
        });
        return Ok((formal - Expr::sum(corrections), valid.at(name, &u)));
    }
    rectified(integrand, formal, is_thorough, remarks)
}

pub fn antiderivative(subject: &Subject) -> Attempt<Quantity> {
    let real = subject.variable().has(Property::Real);
    let line = subject.given(&real);
    let (formal, mut remarks) = formal_with_steps(&line)?.ok_or_else(|| not_found(subject))?;
    let needs = needs(&line, &formal)?;
    let (line, defined) = (line.given(&needs), Condition::all([&real, &subject.domain, &needs].map(Condition::clone)));
    let function = |expr: Expr, valid: Condition, mut remarks: Vec<Remark>| {
        remarks.push(Technique::Differentiated.of(&[&formal]));
        Ok(Quantity {
            outcome: Outcome::Function {
                expr,
                valid: defined.and(&valid),
                defined: defined.clone(),
                is_analytic: false,
            },
            remarks,
        })
    };
    let crossing = crossing_parts(&line.with(formal.clone()))?;
    let parameters = Vec::from_iter(
        Expr::variables_of(&crossing).into_iter().filter(|name| *name != subject.name).map(Expr::variable),
    );
    let mut narrowings = vec![Condition::TRUE];
    for narrowing in [|a: &Expr| a.has(Property::Real), |a: &Expr| a.above(0)] {
        let open =
            parameters.iter().filter(|a| line.context.on(a.as_variable().unwrap_or(&subject.name)) == Condition::TRUE);
        narrowings.push(Condition::all(open.map(narrowing)));
    }

    narrowings.dedup();
    for narrowing in &narrowings {
        let context = line.context.given(narrowing).without_splitting();
        let narrow = Subject {
            context: context.share(if narrowings.len() == 1 { Effort::Question } else { Effort::Polish }),
            ..line.clone()
        };
        // With parameters of any angle, the crossings of a cut are not worth the search.
        if narrowings.len() > 1 && *narrowing == Condition::TRUE {
            continue;
        }
        for is_thorough in [false, true] {
            let mut own = remarks.clone();
            let Some((expr, valid)) = context.optional(rectified_in_line(&narrow, &formal, is_thorough, &mut own))?
            else {
                break;
            };
            if !seems_to_jump(&narrow, &expr)? {
                return function(expr, narrowing.and(&valid), own);
            }
        }
    }
    let clear = crossing
        .iter()
        .flat_map(branching_arguments)
        .filter(|argument| line.varies(argument))
        .map(|argument| !argument.at_most(0));
    let places = special_places(&formal, &line.name, &line.context.budget)?.into_iter().map(|place| !place);
    let valid = Condition::all([formal.domain()].into_iter().chain(clear).chain(places));
    if seems_to_jump(&line, &formal)? {
        return Err(Gap::Jumps(formal, defined.and(&valid)).into());
    }
    function(formal.clone(), valid, std::mem::take(&mut remarks))
}

/// Whether floats find a jump that the integrand does not account for. This only decides how the formula is offered.
fn seems_to_jump(integrand: &Subject, formal: &Expr) -> Attempt<bool> {
    let names = Vec::from_iter([integrand.name.clone()].into_iter().chain(integrand.parameters()));
    let mut program = Program::new(&names);
    let (height, slope, allowed) =
        (program.add(formal), program.add(&integrand.expr), program.test(&integrand.context.assumptions));
    let mut values = Values::default();
    for round in 0..if names.len() > 1 { 4 } else { 1 } {
        let mut point = Vec::from_iter((0..names.len()).map(|place| {
            Complex64::from(0.3 + (0.754_877 * ((round + 1) * (place * place + 1)) as f64).fract() * 2.9)
        }));
        let mut at = |x: f64| {
            point[0] = x.into();
            program.run(&point, 1e-13, &mut values);
            if values.pass(&allowed) { [values.get(height), values.get(slope)] } else { [f64::NAN.into(); 2] }
        };
        for probe in -PROBES..PROBES {
            integrand.context.budget.check_clock()?;
            let [mut low, mut high] = [probe, probe + 1].map(|count| (f64::from(count) + 0.37) * PROBE_STEP);
            let mut excess =
                |low: f64, high: f64| (at(high)[0] - at(low)[0] - (high - low) * at(low.midpoint(high))[1]).norm();
            while high - low > 1e-9 && excess(low, high) > 1e-3 {
                let middle = low.midpoint(high);
                if excess(low, middle) > excess(middle, high) { high = middle } else { low = middle }
            }
            let ([_, left], [_, right]) = (at(low - 1e-9), at(high + 1e-9));
            // A true jump has one size at two distances, which the noise of a cancellation has not.
            let [near, far] = [1e-7, 1e-5].map(|distance| at(high + distance)[0] - at(low - distance)[0]);
            if high - low <= 1e-9
                && (left - right).norm() < 1e-2
                && left.norm() < 1e6
                && (near - far).norm() < 0.2 * near.norm()
                && far.norm() > 1e-6 + 1e-4 * left.norm()
            {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

/// A function whose complex derivative is the integrand, off its own cuts.
pub fn primitive(subject: &Subject) -> Attempt<Quantity> {
    let subject = &match is_rough(&subject.expr, &subject.name) {
        true => Subject {
            expr: subject.analytic_form()?.ok_or_else(|| Gap::Conjugate(subject.name.clone()))?,
            ..subject.clone()
        },
        false => subject.clone(),
    };
    let (expr, mut remarks) = formal(subject, false)?.ok_or_else(|| not_found(subject))?;
    let defined = Condition::all([
        subject.domain.clone(),
        needs(subject, &expr)?,
        expr.domain().keeping(|part| part.variables().contains(&subject.name)),
    ]);
    let valid = defined.and(&continuity(&Subject { domain: defined.clone(), ..subject.with(expr.clone()) })?);
    remarks.push(Technique::Differentiated.of(&[&expr]));
    Ok(Quantity { outcome: Outcome::Function { expr, valid, defined, is_analytic: true }, remarks })
}
