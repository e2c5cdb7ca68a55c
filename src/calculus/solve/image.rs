//! The values that a function takes: on the real line through its monotone pieces, and in the plane through its inverse.

use super::line::{Intervals, common_period, critical_points, in_order, insert_in_order};
use crate::base::Stop;
use crate::calculus::Subject;
use crate::calculus::crossings::crossings;
use crate::calculus::derivative::derivative;
use crate::calculus::kernels::edges;
use crate::calculus::limit::Limit;
use crate::expr::{Condition, Expr, Function, Name, Property, Relation, int};
use crate::numeric::{Evaluator, SCREENING_PRECISION};
use crate::outcome::{Attempt, End, Gap, Obstacle, Remark, Technique};
use crate::regions::Context;
use crate::simplify::shortest;
use std::cmp::Ordering;

/// The members of a family of preimages that are tried, on each side of zero.
const MOST_TURNS: i64 = 4;

/// The condition on `target` under which it is a value of the function.
pub fn image(subject: &Subject, target: &Name, remarks: &mut Vec<Remark>) -> Attempt<Condition> {
    let is_real = subject.parameters().is_empty()
        && subject.is_assumed(Property::Real)?
        && !subject.is_assumed(Property::Integer)?;
    if is_real
        && subject.context.with_domain(subject.domain.clone()).proves(&subject.expr.has(Property::Real))?
        && let Some(range) = subject.context.optional(range(subject, &Expr::variable(target.clone()), remarks))?
    {
        return Ok(range);
    }
    // A function that is one to one on the region has its principal inverse there.
    let (w, allowed) = (Expr::variable(target.clone()), subject.context.on(&subject.name));
    for inverse in
        Function::all().filter(|own| own.inverse().is_some_and(|direct| direct.of(subject.variable()) == subject.expr))
    {
        if inverse.range(&subject.variable()).map_or(Ok(false), |range| subject.context.proves(&range))? {
            subject.context.note(remarks, || Technique::PrincipalInverse.of(&[&subject.name, &inverse.of(&w)]));
            return Ok(inverse.of(&w).domain().and(&allowed.at(&subject.name, &inverse.of(&w))));
        }
    }
    let points = Subject { expr: &subject.expr - Expr::variable(target.clone()), ..subject.clone() }.zeros()?;
    if !points.left_over.is_empty()
        || points.region.as_ref().is_some_and(|region| region.variables().contains(&subject.name))
    {
        return by_composition(subject, &Expr::variable(target.clone()), remarks, &|outer, remarks| {
            image(outer, target, remarks)
        });
    }
    remarks.extend(points.remarks);
    let mut ways = Vec::from_iter(points.region);
    for family in &points.families {
        subject.context.note(remarks, || Technique::Preimage.of(&[&subject.name, &family.value(), &family.when]));
        ways.push(family.indices.iter().try_fold(family.when.clone(), |when, index| {
            for_some(index, &when, &subject.context.without(&subject.name).with_integers(&family.indices))
        })?);
    }
    Ok(Condition::any(ways))
}

/// That a condition holds for some integer, if it then holds for a small one.
fn for_some(index: &Name, condition: &Condition, context: &Context) -> Attempt<Condition> {
    for reach in [0, 1, MOST_TURNS] {
        let few = Condition::any((-reach..=reach).map(|number| condition.at(index, &int(number))));
        if few == *condition || context.given(condition).proves(&few)? {
            return Ok(few);
        }
    }
    Err(Gap::NoMethod.into())
}

/// The image under the outer function of the image under an inner one, through which alone the variable occurs.
fn by_composition(
    subject: &Subject,
    target: &Expr,
    remarks: &mut Vec<Remark>,
    outer_image: &dyn Fn(&Subject, &mut Vec<Remark>) -> Attempt<Condition>,
) -> Attempt<Condition> {
    let name = Name::from(format!("{}'", subject.name));
    let with_stand_in =
        |whole: &Expr, inner: &Expr| whole.replace(&|part| (part == inner).then(|| Expr::variable(name.clone())));
    let is_inner = |inner: &Expr| {
        *inner != subject.expr && inner.as_variable().is_none() && !subject.varies(&with_stand_in(&subject.expr, inner))
    };
    let inner = subject
        .expr
        .subexpressions()
        .into_iter()
        .rfind(|inner| subject.varies(inner) && is_inner(inner) && *inner != *target)
        .ok_or(Gap::NoMethod)?;
    let domain = subject.domain.map_sides(&mut |side| with_stand_in(side, &inner));
    let own = Subject {
        expr: inner.clone(),
        domain: subject
            .domain
            .keeping(|part| part.sides().iter().any(|side| subject.varies(&with_stand_in(side, &inner)))),
        ..subject.clone()
    };
    let between = image(&own, &name, &mut Vec::new())?;
    subject.context.note(remarks, || Technique::Inner.of(&[&subject.name, &name, &inner, &between]));
    let context = subject.context.without(&subject.name).given(&between);
    outer_image(
        &Subject {
            expr: with_stand_in(&subject.expr, &inner),
            domain: domain.keeping(|part| !part.variables().contains(&subject.name)),
            name,
            context,
        },
        remarks,
    )
}

/// The values of one piece: between two ends, and whether those belong to it.
struct Sweep {
    ends: [End; 2],
    is_closed: bool,
}

fn range(subject: &Subject, y: &Expr, remarks: &mut Vec<Remark>) -> Attempt<Condition> {
    let (name, x, outer) = (&subject.name, subject.variable(), subject.context.without(&subject.name));
    let line = subject.anywhere().given(&x.has(Property::Real));
    let slope = derivative(&subject.expr, name, true).ok_or(Gap::NoMethod)?;
    let corners = subject.expr.subexpressions().into_iter().filter_map(|part| part.argument_of(Function::Abs).cloned());
    let exprs: Vec<Expr> = crossings(subject)?.into_iter().chain(corners).chain([slope]).collect();
    let (mut families, mut allowed) = (critical_points(subject, &exprs)?, subject.context.on(name));
    if families.iter().any(|family| !family.indices.is_empty()) {
        let Some(period) = outer.optional(common_period(&line, &critical_points(&line, &exprs)?, &[&subject.expr]))?
        else {
            return by_composition(subject, y, remarks, &|outer, remarks| range(outer, y, remarks));
        };
        // Endlessly many points are allowed, so a whole period is if it is far enough out.
        let window = |start: i64| x.at_least(&period * start).and(&x.below(&period * (start + 1)));
        let starts = [0, -1, 16, -16]
            .into_iter()
            .map(|start| Ok(line.context.given(&window(start)).proves(&allowed)?.then_some(start)));
        allowed = window(starts.filter_map(Result::<_, Stop>::transpose).next().ok_or(Gap::NoMethod)??);
        families = critical_points(&line.given(&allowed), &exprs)?;
    }
    families.extend(critical_points(&line, &edges(&allowed))?);
    let (points, allowed, mut spans) = (in_order(&families, &outer)?, allowed.and(&subject.domain), Vec::new());
    for piece in 0..=2 * points.len() {
        let sample = Intervals::sample(&points, piece, &outer.budget)?;
        if !outer.ask(&allowed.at(name, &sample))? {
            continue;
        }
        let value = End::At(subject.expr.at(name, &sample));
        let limit = |end: Option<&Expr>, inward: i64| {
            Ok::<_, Obstacle>(
                match subject.ray(end, &int(if end.is_some() { inward } else { -inward })).limit(&subject.expr)? {
                    Limit::Finite(value) => End::At(value),
                    Limit::Infinite(direction) if outer.ask(&direction.above(0))? => End::Infinity,
                    Limit::Infinite(_) => End::MinusInfinity,
                },
            )
        };
        if piece % 2 == 0 {
            let (low, high) = (points[..piece / 2].last(), points.get(piece / 2));
            let ends = [limit(low, 1)?, limit(high, -1)?];
            outer.note(remarks, || {
                Technique::Monotone.of(&[
                    name,
                    &low.cloned().map_or(End::MinusInfinity, End::At),
                    &high,
                    &ends[0],
                    &ends[1],
                ])
            });
            spans.push(Sweep { ends, is_closed: false });
        }
        spans.push(Sweep { ends: [value.clone(), value], is_closed: true });
    }
    union(&spans, y, &outer)
}

fn union(spans: &[Sweep], y: &Expr, context: &Context) -> Attempt<Condition> {
    // An end that lies well inside another span is of no account, and need not be ordered exactly.
    let evaluator = Evaluator::for_constants(&context.budget);
    let height = |end: &End| match end {
        End::At(value) => evaluator.ball(value, SCREENING_PRECISION).map(Some),
        _ => Ok(None),
    };
    let is_below = |low: &End, high: &End| {
        Ok::<_, Stop>(match (height(low)?, height(high)?) {
            (Some(low), Some(high)) => (&high - &low).sign() == Some(Ordering::Greater),
            _ => low != high && (*low == End::MinusInfinity || *high == End::Infinity),
        })
    };
    let mut points = Vec::new();
    for end in spans.iter().flat_map(|span| &span.ends) {
        let covers = |Sweep { ends: [a, b], .. }: &Sweep| {
            Ok::<_, Stop>((is_below(a, end)? && is_below(end, b)?) || (is_below(b, end)? && is_below(end, a)?))
        };
        if let (Some(value), false) =
            (end.point(), spans.iter().try_fold(false, |found, span| Ok::<_, Stop>(found || covers(span)?))?)
        {
            insert_in_order(&mut points, value, context)?;
        }
    }
    let mut truths = Vec::new();
    for piece in 0..=2 * points.len() {
        let sample = Intervals::sample(&points, piece, &context.budget)?;
        let side = |end: &End| {
            end.point().map_or(Ok(if *end == End::Infinity { Ordering::Greater } else { Ordering::Less }), |value| {
                context.ask_sign(&(value - &sample))
            })
        };
        let holds = |span: &Sweep| {
            Ok::<_, Obstacle>(match (side(&span.ends[0])?, side(&span.ends[1])?) {
                (Ordering::Equal, _) | (_, Ordering::Equal) => span.is_closed,
                (first, second) => first != second,
            })
        };
        truths.push(Some(spans.iter().try_fold(false, |found, span| Ok::<_, Obstacle>(found || holds(span)?))?));
    }
    let points = points.iter().map(|point| shortest(point, context)).collect::<Result<_, _>>()?;
    let words = Intervals { points, truths }.words(y);
    let is_ordered =
        |part: &Condition| part.atoms().iter().any(|atom| !matches!(atom, Condition::Compare(_, Relation::Unequal, _)));
    Ok(if words == Condition::FALSE || is_ordered(&words) { words } else { y.has(Property::Real).and(&words) })
}
