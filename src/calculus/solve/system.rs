//! Systems of equations, by elimination: one unknown at a time, through a linear equation or a resultant.

use crate::algebra::FunctionField;
use crate::base::Stop;
use crate::calculus::Subject;
use crate::calculus::kernels::{is_rational, line};
use crate::expr::{Condition, Expr, Name};
use crate::normal::factored;
use crate::outcome::{Attempt, Gap, Operand, Place, PointFamily, Points, Technique, shortened};
use crate::regions::Context;

/// Each level removes an unknown, takes a factor, or adds a resultant.
const DEEPEST: usize = 40;

/// What is known on one way to a solution.
#[derive(Clone)]
struct Partial {
    equations: Vec<Expr>,
    /// The unknowns that are solved for, in the others and the indices.
    values: Vec<(Name, Expr)>,
    indices: Vec<Name>,
    /// It may speak of the unknowns that are left.
    when: Condition,
    /// The unknowns that a resultant has already been taken in.
    eliminated: Vec<Name>,
}

impl Partial {
    fn with_value(&self, name: &Name, value: &Expr, solved: usize) -> Self {
        let others = self.equations.iter().enumerate().filter(|(place, _)| *place != solved);
        let values = self.values.iter().map(|(own, known)| (own.clone(), known.at(name, value)));
        Self {
            equations: others.map(|(_, equation)| equation.at(name, value)).collect(),
            values: values.chain([(name.clone(), value.clone())]).collect(),
            when: value.domain().and(&self.when.at(name, value)),
            eliminated: Vec::new(),
            ..self.clone()
        }
    }

    fn requiring(&self, condition: &Condition) -> Self {
        Self { when: self.when.and(condition), ..self.clone() }
    }

    fn replacing(&self, place: usize, equations: &[Expr]) -> Self {
        let mut changed = self.clone();
        changed.equations.splice(place..=place, equations.iter().cloned());
        changed
    }
}

struct Elimination<'a> {
    unknowns: &'a [Name],
    /// What is assumed of the parameters alone.
    context: Context,
    points: Points,
}

impl Elimination<'_> {
    fn unknowns_in(&self, expr: &Expr) -> Vec<Name> {
        self.unknowns.iter().filter(|name| expr.depends_on(name)).cloned().collect()
    }

    fn is_outer(&self, condition: &Condition) -> bool {
        self.unknowns.iter().all(|name| !condition.variables().contains(name))
    }

    fn solve(&mut self, mut partial: Partial, depth: usize) -> Attempt<()> {
        let context =
            self.context.with_integers(&partial.indices).given(&partial.when.keeping(|part| self.is_outer(part)));
        if context.is_empty()?.is_true() {
            return Ok(());
        }
        partial.equations =
            partial.equations.iter().map(|equation| factored(equation, &context.budget)).collect::<Result<_, _>>()?;
        partial.equations.retain(|equation| !equation.is(0));
        partial.equations.sort_by_cached_key(|equation| (self.unknowns_in(equation).len(), equation.size()));
        let Some(first) = partial.equations.first().cloned().filter(|_| depth < DEEPEST) else {
            return self.finish(&partial);
        };
        match &self.unknowns_in(&first)[..] {
            [] => return self.solve(partial.replacing(0, &[]).requiring(&first.equals(0)), depth + 1),
            [name] => return self.by_one_equation(&partial, name, &context, depth),
            _ => {}
        }
        for (place, equation) in partial.equations.iter().enumerate() {
            let factors = equation
                .factors()
                .iter()
                .map(Expr::split_exponent)
                .filter(|(base, power)| base.has_variables() && !power.has_minus_sign());
            let factors: Vec<Expr> =
                factors.map(|(base, power)| if power.as_number().is_some() { base } else { base.pow(power) }).collect();
            if factors.len() != 1 || factors[0].size() + 2 < equation.size() {
                // Each later factor is taken only where the earlier ones are not zero.
                if factors.len() > 1 {
                    context.note(&mut self.points.remarks, || Technique::Factor.of(&[equation]));
                }
                return (0..factors.len()).try_for_each(|own| {
                    let apart = Condition::all(factors[..own].iter().map(|earlier| earlier.differs_from(0)));
                    self.solve(partial.replacing(place, &factors[own..=own]).requiring(&apart), depth + 1)
                });
            }
        }
        let pairs = partial
            .equations
            .iter()
            .enumerate()
            .flat_map(|(place, equation)| self.unknowns.iter().map(move |name| (place, equation, name)));
        let lines = pairs.filter_map(|(place, equation, name)| {
            Some((place, name, line(equation, name).filter(|[_, slope]| !slope.is(0))?))
        });
        if let Some((place, name, [start, slope])) =
            lines.min_by_key(|(.., [_, slope])| (self.unknowns_in(slope).len(), slope.has_variables(), slope.size()))
        {
            let (value, is_solvable) = (-&start / &slope, slope.differs_from(0));
            context.note(&mut self.points.remarks, || {
                Technique::Substituted.of(&[
                    &partial.equations[place],
                    name,
                    &shortened(&value),
                    &Operand::Proviso(is_solvable.clone()),
                ])
            });
            self.solve(partial.requiring(&is_solvable).with_value(name, &value, place), depth + 1)?;
            return if slope.as_number().is_some() {
                Ok(())
            } else {
                self.solve(partial.replacing(place, &[slope, start]), depth + 1)
            };
        }
        self.by_resultant(partial, depth)
    }

    fn by_one_equation(&mut self, partial: &Partial, name: &Name, context: &Context, depth: usize) -> Attempt<()> {
        let equation = &partial.equations[0];
        let found = Subject::new(equation, name, &context.with_domain(equation.domain())).zeros()?;
        context.note(&mut self.points.remarks, || Technique::OneUnknown.of(&[equation]));
        self.points.remarks.extend(found.remarks);
        self.points.left_over.extend(found.left_over);
        if let Some(region) = found.region {
            self.solve(partial.replacing(0, &[]).requiring(&region), depth + 1)?;
        }
        for family in found.families {
            let fresh =
                |(slot, index): (usize, &Name)| (index.clone(), Expr::variable(format!("#index{depth}_{slot}")));
            let change: Vec<(Name, Expr)> = family.indices.iter().enumerate().map(fresh).collect();
            let family = family.substitute(&change);
            let mut next = partial.requiring(&family.when).with_value(name, family.value().ok_or(Gap::NoMethod)?, 0);
            next.indices.extend(change.iter().filter_map(|(_, new)| new.as_variable().cloned()));
            self.solve(next, depth + 1)?;
        }
        Ok(())
    }

    /// Adds an equation that follows from two others, and lacks one of their unknowns.
    fn by_resultant(&mut self, mut partial: Partial, depth: usize) -> Attempt<()> {
        let field = FunctionField::new(&self.context.budget);
        for name in self.unknowns.iter().filter(|name| !partial.eliminated.contains(name)).cloned().collect::<Vec<_>>()
        {
            let is_later = |equation: &&Expr| partial.eliminated.iter().all(|gone| !equation.depends_on(gone));
            let own: Vec<&Expr> =
                partial.equations.iter().filter(is_later).filter(|equation| equation.depends_on(&name)).collect();
            if own.len() < 2 || !own.iter().all(|equation| is_rational(equation, &name)) {
                continue;
            }
            let (slot, first) = (field.slot(&name)?, field.read(own[0])?.numerator);
            let resultant = |other: &&Expr| {
                Ok(field.write_polynomial(&first.resultant(
                    &field.read(other)?.numerator,
                    slot,
                    &self.context.budget,
                )?))
            };
            let more = own[1..].iter().map(resultant).collect::<Result<Vec<_>, Stop>>()?;
            for resultant in &more {
                self.context.note(&mut self.points.remarks, || Technique::Resultant.of(&[&name, resultant]));
            }
            partial.equations.extend(more);
            partial.eliminated.push(name);
            return self.solve(partial, depth + 1);
        }
        self.finish(&partial)
    }

    /// With unknowns or equations left, the solutions are a region.
    fn finish(&mut self, partial: &Partial) -> Attempt<()> {
        let value = |name: &Name| partial.values.iter().find(|(own, _)| own == name).map(|(_, value)| value.clone());
        let Some(values) =
            self.unknowns.iter().map(value).collect::<Option<Vec<_>>>().filter(|_| partial.equations.is_empty())
        else {
            let solved = partial.values.iter().map(|(name, value)| Expr::variable(name.clone()).equals(value));
            let rest = self.context.with_integers(&partial.indices).describe(&partial.when)?;
            let own =
                Condition::all(solved.chain(partial.equations.iter().map(|equation| equation.equals(0))).chain([rest]));
            match partial.indices.is_empty() && partial.equations.len() < 2 {
                true => {
                    self.points.region = Some(Condition::any(self.points.region.take().into_iter().chain([own])))
                        .filter(|region| *region != Condition::FALSE)
                }
                false => self.points.left_over.push(Condition::TRUE),
            }
            return Ok(());
        };
        let context = self.context.with_integers(&partial.indices);
        let when = context.describe(&partial.when)?;
        if when != Condition::FALSE && when != Condition::TRUE && when.variables().is_empty() {
            self.points.left_over.push(Condition::all(
                partial.values.iter().map(|(name, value)| Expr::variable(name.clone()).equals(value)),
            ));
        } else if when != Condition::FALSE {
            let at = Place::Tuple(values).try_map(|value| context.given(&when).normal(value))?;
            self.points.families.push(PointFamily {
                indices: partial.indices.clone(),
                when,
                ..PointFamily::single(at)
            });
        }
        Ok(())
    }
}

/// The points at which all the expressions are zero.
pub fn solve_system(equations: &[Expr], unknowns: &[Name], context: &Context) -> Attempt<Points> {
    let outer = unknowns.iter().fold(context.with_domain(Condition::TRUE), |outer, name| outer.without(name));
    let own = Condition::all(unknowns.iter().map(|name| context.on(name)));
    let equations = equations.iter().map(Expr::unabbreviated).collect();
    let start = Partial {
        equations,
        values: Vec::new(),
        indices: Vec::new(),
        when: context.domain.and(&own),
        eliminated: Vec::new(),
    };
    let mut elimination = Elimination { unknowns, context: outer, points: Points::default() };
    elimination.solve(start, 0)?;
    Ok(elimination.points)
}
