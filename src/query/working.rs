//! The steps of `explain` that are put together once the answer is known, so that they cannot change it.

use super::calculus::Request;
use super::points::BranchIndices;
use super::with_indices;
use crate::base::Effort;
use crate::branches::{CutSet, PartCut, Sheets, cuts_of_parts, followed_angle};
use crate::calculus::Subject;
use crate::expr::{Condition, Expr, Function, Name, Property, Side, int};
use crate::outcome::{
    Attempt, End, Expansion, Nonexistence, Operand, Outcome, Place, PointFamily, Points, Remark, Singularity, Technique,
};
use crate::regions::Context;
use crate::simplify::Command;
use crate::{branches, calculus, present};

/// Only so many points of a list have their working shown.
const MOST_POINTS: usize = 8;

/// With their values as a person would write them.
pub fn presented_steps(remarks: &[Remark], context: &Context) -> Vec<Remark> {
    let context = context.share(Effort::Question);
    let written = |expr: &Expr| present::expression(expr, &context).unwrap_or_else(|_| expr.clone());
    remarks.iter().map(|remark| remark.map(&written)).collect()
}

fn varying_cuts(expr: &Expr, name: &Name) -> Vec<PartCut> {
    cuts_of_parts(expr).into_iter().filter(|cut| cut.on().variables().contains(name)).collect()
}

/// Where each part meets its cut, if it does. It gives the union of those places.
fn note_cuts(expr: &Expr, name: &Name, context: &Context, remarks: &mut Vec<Remark>) -> Attempt<Condition> {
    let mut places = Vec::new();
    for cut in varying_cuts(expr, name) {
        let (on, is_plain) =
            (cut.on(), cut.argument.as_variable().is_some() && cut.stretches.iter().all(|(_, side)| side.is_some()));
        let mut solved = present::condition(&on, context)?;
        // The jumps of a part with a rational argument are its cut, in words that show where that lies.
        if !present::is_solved(&solved) && calculus::is_rational(&cut.argument, name) && cut.part.variables().len() == 1
        {
            let own = branches::cuts(&context.with_domain(cut.part.domain()), &cut.part, name)?;
            if own.exact && context.given(&own.holds).proves(&on)? && context.given(&on).proves(&own.holds)? {
                solved = present::polished(&own.holds, context)?;
            }
        }
        remarks.extend(match () {
            () if solved == Condition::FALSE => None,
            () if is_plain || solved == on || solved == Condition::TRUE => Some(Technique::Cut.of(&[&cut.part, &on])),
            () if cut.stretches.iter().any(|(_, side)| side.is_none()) => {
                Some(Technique::Cut.of(&[&cut.part, &solved]))
            }
            () => Some(Technique::SolvedCut.of(&[&cut.part, &on, &solved])),
        });
        places.push(solved);
    }
    Ok(Condition::any(places))
}

/// The same, and where the whole does not jump for all that.
fn note_jumps(expr: &Expr, name: &Name, found: &CutSet, context: &Context, remarks: &mut Vec<Remark>) -> Attempt<()> {
    let places = note_cuts(expr, name, context, remarks)?;
    if places == Condition::FALSE {
        remarks.push(if found.holds == Condition::FALSE { Technique::NoCut } else { Technique::OwnValue }.of(&[]));
        return Ok(());
    }
    remarks.push(if found.exact { Technique::Compared } else { Technique::Candidates }.of(&[]));
    let quiet = places.and(&!found.holds.clone());
    if found.exact && !context.given(&quiet).is_empty()?.is_true() {
        let quiet = present::condition(&quiet, context)?;
        remarks.extend((quiet != Condition::FALSE).then(|| Technique::Cancelled.of(&[&quiet])));
    }
    Ok(())
}

fn note_cuts_at(subject: &Subject, point: Option<&Expr>, remarks: &mut Vec<Remark>) -> Attempt<()> {
    let outer = subject.context.without(&subject.name);
    for (cut, point) in varying_cuts(&subject.expr, &subject.name).into_iter().zip(point.into_iter().cycle()) {
        if outer.proves(&cut.argument.domain().at(&subject.name, point))?
            && outer.proves(&cut.on().at(&subject.name, point))?
        {
            remarks.push(Technique::CutAtPoint.of(&[&cut.part]));
        }
    }
    Ok(())
}

/// The steps that the engine noted on its way to a quantity, between those that come before and after them.
pub fn completed(noted: Vec<Remark>, subject: &Subject, request: &Request, outcome: &Outcome) -> Vec<Remark> {
    let (name, free) = (&subject.name, subject.context.without(&subject.name));
    let within = |context: &Context| Subject { context: context.clone(), ..subject.clone() };
    let is_found = !matches!(outcome, Outcome::NotFound(_) | Outcome::Refused(_));
    let before = subject.context.working(|context, remarks| match request {
        _ if !is_found => Ok(()),
        Request::Limit { point, .. } | Request::Series { centre: point, .. } => {
            note_cuts_at(&within(context), point.as_ref(), remarks)
        }
        Request::Sum { to: End::Infinity, .. } => calculus::note_convergence(&within(context).anywhere(), remarks),
        Request::Continuation(_) | Request::Continued(_) | Request::Recut(_) | Request::Contour(_) => {
            note_cuts(&subject.expr, name, &context.without(name), remarks).map(drop)
        }
        _ => Ok(()),
    });
    let after = subject.context.working(|context, remarks| {
        let (own, free) = (within(context), context.without(name));
        match (request, outcome) {
            (_, Outcome::Digits(_)) => remarks.push(Technique::Quadrature.of(&[])),
            (Request::Limit { point, direction }, _) => {
                calculus::note_limit(&own, point.as_ref(), direction.as_ref(), outcome, remarks)?;
            }
            (Request::Derivative { .. }, Outcome::Function { is_analytic: true, .. }) => {
                let places = note_cuts(&subject.expr, name, context, remarks)?;
                remarks.extend((places != Condition::FALSE).then(|| Technique::OffCuts.of(&[])));
            }
            (Request::Antiderivative, Outcome::Function { expr, .. }) => {
                let places = note_cuts(expr, name, context, remarks)?;
                remarks.extend((places != Condition::FALSE).then(|| Technique::OffOwnCuts.of(&[])));
            }
            (Request::Series { .. }, Outcome::Series(Expansion { converges: Some(region), .. })) => {
                remarks.push(
                    if *region == Condition::TRUE { Technique::Everywhere } else { Technique::Disc }.of(&[region]),
                );
            }
            (Request::Residue { point }, Outcome::Value(residue)) if noted.is_empty() => {
                calculus::note_residue(&own.anywhere(), point.as_ref(), residue, remarks);
            }
            (
                Request::Residue { point },
                Outcome::Nonexistent(kind @ (Nonexistence::BranchPoint | Nonexistence::ClusterPoint)),
            ) => {
                let kind =
                    if *kind == Nonexistence::BranchPoint { Singularity::Branch(None) } else { Singularity::Cluster };
                let place = point.clone().map_or(Place::Infinity, Place::Finite);
                calculus::note_point(&own, &PointFamily { kind: Some(kind), ..PointFamily::single(place) }, remarks);
            }
            (
                Request::Integral { from, to } | Request::PrincipalValue { from, to },
                Outcome::Nonexistent(Nonexistence::Divergent(_, end, _)),
            ) => calculus::note_divergence(&own.anywhere(), [from, to], end, remarks)?,
            (Request::Continuation(_), Outcome::Value(_)) => remarks.push(Technique::Followed.of(&[])),
            (Request::Recut(_), Outcome::Value(formula)) if *formula != subject.expr => {
                let context = free.with_domain(formula.domain());
                note_jumps(formula, name, &branches::cuts(&context, formula, name)?, &context, remarks)?;
            }
            _ => {}
        }
        Ok(())
    });
    [presented_steps(&before, &free), noted, presented_steps(&after, &free)].concat()
}

/// With the first terms at each point, which give its order or its kind.
pub fn with_local_behaviour(mut points: Points, subject: &Subject) -> Points {
    let steps = subject.context.working(|context, remarks| {
        let own = Subject { context: context.clone(), ..subject.clone() };
        points.families.iter().take(MOST_POINTS).for_each(|family| calculus::note_point(&own, family, remarks));
        Ok(())
    });
    points.remarks.extend(steps);
    points
}

pub fn working_of_cuts(expr: &Expr, name: &Name, found: &CutSet, context: &Context) -> Vec<Remark> {
    with_indices(context).working(|context, remarks| note_jumps(&expr.unabbreviated(), name, found, context, remarks))
}

pub fn working_of_sheets(name: &Name, found: &Sheets, context: &Context) -> Vec<Remark> {
    context.working(|context, remarks| {
        for (part, argument) in found.parts.iter().filter_map(|(part, _)| Some((part, part.operands().next()?))) {
            let angle = followed_angle(argument, name, &context.budget)?;
            let angle =
                angle.try_map_parts(&mut |own| if own.has_variables() { Ok(own) } else { context.normal(&own) })?;
            remarks.push(Technique::Index.of(&[part, argument, &angle]));
        }
        Ok(())
    })
}

pub fn all_branches(expr: &Expr, indices: &BranchIndices) -> Remark {
    let range = |(name, count): &(Name, Option<u32>)| {
        let index = Expr::variable(name.clone());
        count.map(|count| int(0).at_most(&index).and(&index.below(i64::from(count))))
    };
    Technique::AllBranches.of(&[expr, &Operand::Proviso(Condition::all(indices.iter().filter_map(range)))])
}

pub fn working_of_sets(sides: &[(&Expr, &BranchIndices); 2], context: &Context) -> Vec<Remark> {
    context.working(|_, remarks| {
        remarks.extend(
            sides.iter().map(|(expr, indices)| all_branches(expr, indices)).chain([Technique::Membership.of(&[])]),
        );
        Ok(())
    })
}

/// The parts of a constant that stand on their cuts, where digits alone could not tell the side.
pub fn working_of_digits(expr: &Expr, count: u32, context: &Context) -> Vec<Remark> {
    let mut remarks = context.working(|context, remarks| {
        for cut in cuts_of_parts(expr) {
            for (on, side) in
                cut.stretches.iter().filter_map(|(on, side): &(Condition, Option<Side>)| Some((on, (*side)?)))
            {
                remarks.extend(
                    context.proves(on)?.then(|| Technique::OnCut.of(&[&cut.argument, &cut.part, &Operand::Side(side)])),
                );
            }
        }
        Ok(())
    });
    context.note(&mut remarks, || Technique::Balls.of(&[&int(count.into())]));
    remarks
}

/// The poles behind partial fractions, and the roots behind linear factors.
pub fn working_of_form(expr: &Expr, command: &Command, context: &Context) -> Vec<Remark> {
    let (Command::Apart(name) | Command::Split(name)) = command else { return Vec::new() };
    let outer = context.without(name).with_domain(Condition::TRUE);
    let steps = outer.working(|context, remarks| {
        let subject = Subject::new(expr, name, context);
        if !calculus::is_rational(expr, name) {
            return Ok(());
        }
        if let Command::Apart(_) = command {
            let poles = calculus::poles_of(&subject, expr)?;
            remarks.extend(
                poles.iter().take(MOST_POINTS).filter_map(|pole| calculus::principal_part_step(&subject, pole)),
            );
        } else {
            let roots = calculus::linear_factors(expr, name, context)?
                .1
                .into_iter()
                .filter(|(_, count)| !count.has_minus_sign());
            let roots = Vec::from_iter(roots.map(|(root, _)| root));
            remarks.extend((!roots.is_empty()).then(|| Technique::Roots.of(&[expr, name, &Operand::Values(roots)])));
        }
        Ok(())
    });
    presented_steps(&steps, &outer)
}

/// Each comparison in the real and imaginary parts on whose signs the cells are built.
pub fn working_in_plane(condition: &Condition, context: &Context) -> Vec<Remark> {
    let mut remarks = context.working(|context, remarks| {
        let is_plain =
            |atom: &Condition| present::is_solved(atom) && !atom.sides().into_iter().all(Expr::has_variables);
        for atom in condition.atoms().into_iter().filter(|atom| !is_plain(atom)) {
            let Condition::Compare(left, relation, right) = atom else { continue };
            let (context, mut difference) = (context.given(&left.domain().and(&right.domain())), left - right);
            let is_modulus = |side: &Expr| side.contains(|part| part.function() == Some(Function::Abs));
            if (is_modulus(left) || is_modulus(right)) && context.proves(&left.at_least(0).and(&right.at_least(0)))? {
                remarks.push(Technique::Squared.of(&[&left.pow(2).compare(*relation, right.pow(2))]));
                difference = left.pow(2) - right.pow(2);
            }
            for side in [left, right].into_iter().filter(|_| relation.is_order()) {
                remarks.extend((!context.proves(&side.has(Property::Real))?).then(|| Technique::RealSides.of(&[side])));
            }
            let [real, imaginary] = present::parts(&difference, &context)?;
            let plain = real.compare(*relation, 0);
            if relation.is_order() || imaginary.is(0) {
                remarks.push(Technique::InParts.of(&[atom, &plain.and(&imaginary.equals(0))]));
            }
        }
        Ok(())
    });
    context.note(&mut remarks, || Technique::Cells.of(&[]));
    remarks
}
