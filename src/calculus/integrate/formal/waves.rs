//! Functions of the sine and the cosine of one angle, or of their hyperbolic kin: by the substitutions of Bioche and of the
//! half angle.

use super::{Found, Integrator};
use crate::algebra::FunctionField;
use crate::base::{Budget, Effort, Stop};
use crate::calculus::integrate::Pairs;
use crate::calculus::kernels::{kernels, line, multiplied_out};
use crate::expr::{Expr, Family, Function, Name, asin, asinh, atan, cos, cosh, int, log, sin, sinh, sqrt, tan};
use crate::outcome::{Attempt, Obstacle};
use rug::Rational;
use std::collections::BTreeSet;

/// A larger multiple of an angle is not written out.
const LARGEST_MULTIPLE: i64 = 40;

/// The angles of which the arguments of all waves are whole multiples, or sums of such.
pub struct Angles {
    /// Each with whether it is hyperbolic.
    units: Vec<(Expr, bool)>,
    name: Name,
    /// Whether the constant terms of the arguments are angles of their own.
    splits_constants: bool,
}

fn wave_argument(part: &Expr) -> Option<(&Expr, bool)> {
    Some((part.operands().next()?, part.family().filter(|family| family.is_wave())? == Family::Hyperbolic))
}

fn multiple_of(angle: &Expr, unit: &Expr) -> Option<Rational> {
    let quotient = (angle.terms().first()? / unit.terms().first()?).as_number().cloned()?;
    (angle - unit.expanded_product(&Expr::number(&quotient))).is(0).then_some(quotient)
}

fn pair(angle: &Expr, is_hyperbolic: bool) -> [Expr; 2] {
    if is_hyperbolic { [sinh(angle), cosh(angle)] } else { [sin(angle), cos(angle)] }
}

impl Angles {
    pub fn of(expr: &Expr, name: &Name) -> Self {
        let parts = expr.subexpressions();
        let arguments: Vec<(Expr, bool)> =
            parts.iter().filter_map(wave_argument).map(|(argument, kind)| (multiplied_out(argument), kind)).collect();
        let varying = |angle: &Expr| Expr::sum(angle.terms().iter().filter(|term| term.depends_on(name)).cloned());
        let differ = |a: &Expr, b: &Expr| {
            a.depends_on(name)
                && b.depends_on(name)
                && multiple_of(a, b).is_none()
                && multiple_of(&varying(a), &varying(b)).is_some()
        };
        let splits_constants = arguments.iter().any(|(a, _)| arguments.iter().any(|(b, _)| differ(a, b)));
        let mut angles = Self { units: Vec::new(), name: name.clone(), splits_constants };
        for (angle, kind) in arguments
            .iter()
            .flat_map(|(argument, kind)| angles.terms(argument).into_iter().map(|angle| (angle, *kind)))
            .collect::<Vec<_>>()
        {
            match angles
                .units
                .iter_mut()
                .find_map(|(unit, own)| Some((multiple_of(&angle, unit).filter(|_| *own == kind)?, unit)))
            {
                Some((multiple, unit)) => *unit = unit.expanded_product(&Expr::number(multiple.denom()).recip()),
                None => angles.units.push((if angle.terms()[0].has_minus_sign() { -angle } else { angle }, kind)),
            }
        }
        angles
    }

    /// The angles that an argument is the sum of. A constant one without parameters is left to the normal form.
    fn terms(&self, argument: &Expr) -> Vec<Expr> {
        let (varying, constant): (Vec<Expr>, Vec<Expr>) =
            argument.terms().iter().cloned().partition(|term| term.depends_on(&self.name));
        let parts =
            if self.splits_constants { vec![Expr::sum(varying), Expr::sum(constant)] } else { vec![argument.clone()] };
        parts.into_iter().filter(|part| !part.is(0)).collect()
    }

    fn varying(&self) -> Vec<&(Expr, bool)> {
        self.units.iter().filter(|(unit, _)| unit.depends_on(&self.name)).collect()
    }

    /// The one angle that varies, if it is circular.
    pub fn only_circular(&self) -> Option<Expr> {
        if let [(unit, false)] = &self.varying()[..] { Some(unit.clone()) } else { None }
    }

    /// Whether all the waves of an expression have one and the same argument, or one stands below the line or under a root.
    pub fn is_one_angle(&self, expr: &Expr) -> bool {
        let arguments = BTreeSet::from_iter(
            expr.subexpressions()
                .iter()
                .filter_map(wave_argument)
                .map(|(argument, _)| argument.clone())
                .filter(|own| own.depends_on(&self.name)),
        );
        arguments.len() == 1 || (self.varying().len() == 1 && expr.domain().variables().contains(&self.name))
    }

    /// With each wave as a rational function of the sines and cosines of the units.
    pub fn expanded(&self, expr: &Expr, budget: &Budget) -> Result<Expr, Stop> {
        expr.try_map_parts(&mut |part| {
            let (Some((argument, is_hyperbolic)), Some(function)) = (wave_argument(&part), part.function()) else {
                return Ok(part);
            };
            let ([mut sine, mut cosine], sign) = ([int(0), int(1)], if is_hyperbolic { 1 } else { -1 });
            for angle in self.terms(&multiplied_out(argument)) {
                let count = |(unit, own): &(Expr, bool)| {
                    Some((unit.clone(), multiple_of(&angle, unit).filter(|_| *own == is_hyperbolic)?.numer().to_i64()?))
                };
                let (unit, count) = self
                    .units
                    .iter()
                    .find_map(count)
                    .filter(|(_, count)| count.abs() <= LARGEST_MULTIPLE)
                    .unwrap_or((angle.clone(), 1));
                let [s, c] = pair(&unit, is_hyperbolic);
                for _ in 0..count.abs() {
                    budget.spend(4 * sine.terms().len() as u64)?;
                    let s = &s * count.signum();
                    (sine, cosine) = (
                        sine.expanded_product(&c) + cosine.expanded_product(&s),
                        cosine.expanded_product(&c) + sine.expanded_product(&(sign * s)),
                    );
                }
            }
            Ok(match function {
                Function::Sin | Function::Sinh => sine,
                Function::Cos | Function::Cosh => cosine,
                Function::Tan | Function::Tanh => sine / cosine,
                Function::Cot | Function::Coth => cosine / sine,
                Function::Sec | Function::Sech => cosine.recip(),
                _ => sine.recip(),
            })
        })
    }

    /// Tells a field that each cosine, or each sine, is a square root.
    pub fn relate(&self, field: &FunctionField, root: Function) -> Result<(), Stop> {
        self.units.iter().try_for_each(|(unit, is_hyperbolic)| {
            let ([s, c], sign) = (pair(unit, *is_hyperbolic), if *is_hyperbolic { 1 } else { -1 });
            if root == Function::Cos {
                field.define(&c, 2, &(1 + sign * s.pow(2)))
            } else {
                field.define(&s, 2, &(sign * (c.pow(2) - 1)))
            }
        })
    }
}

/// One choice of the new variable u.
struct WaveChange {
    meaning: Expr,
    /// The sine, the cosine and the derivative of the angle, in u.
    images: [Expr; 3],
    /// The radicand that those have, with the wave that its root stands for.
    root: Option<(Expr, Expr)>,
    /// Functions of u that are better written in the angle, up to a constant.
    known: Vec<(Expr, Expr)>,
}

fn changes(angle: &Expr, is_hyperbolic: bool, u: &Expr) -> [WaveChange; 4] {
    let ([s, c], sign) = (pair(angle, is_hyperbolic), if is_hyperbolic { 1 } else { -1 });
    let [sine_square, cosine_square, secant_square] = [sign * (u.pow(2) - 1), 1 + sign * u.pow(2), 1 - sign * u.pow(2)];
    let tangent = |angle: &Expr| if is_hyperbolic { Function::Tanh.of(angle) } else { tan(angle) };
    let of_tangent = |angle: Expr| {
        let cosine = log(&pair(&angle, is_hyperbolic)[1]);
        match is_hyperbolic {
            true => vec![
                (log(u + 1), &angle - &cosine),
                (log(u - 1), -&angle - &cosine),
                (log(1 - u), -angle - &cosine),
                (log(1 - u.pow(2)), -2 * cosine),
            ],
            false => vec![(atan(u), angle), (log(&secant_square), -2 * cosine)],
        }
    };
    let of_cosine = if is_hyperbolic { (log(u + sqrt(&sine_square)), angle.clone()) } else { (asin(u), -angle) };
    [
        WaveChange {
            meaning: s.clone(),
            images: [u.clone(), sqrt(&cosine_square), sqrt(&cosine_square).recip()],
            known: vec![(if is_hyperbolic { asinh(u) } else { asin(u) }, angle.clone())],
            root: Some((cosine_square, c.clone())),
        },
        WaveChange {
            meaning: c.clone(),
            images: [sqrt(&sine_square), u.clone(), sign / sqrt(&sine_square)],
            known: vec![of_cosine],
            root: Some((sine_square, s)),
        },
        WaveChange {
            meaning: tangent(angle),
            images: [u / sqrt(&secant_square), sqrt(&secant_square).recip(), secant_square.recip()],
            known: of_tangent(angle.clone()),
            root: Some((secant_square.clone(), c.recip())),
        },
        WaveChange {
            meaning: tangent(&(angle / 2)),
            images: [2 * u / &secant_square, (1 + sign * u.pow(2)) / &secant_square, 2 / &secant_square],
            known: of_tangent(angle / 2),
            root: None,
        },
    ]
}

impl Integrator<'_> {
    /// The integrand in u, with each radicand there and the one that it was, and a measure of how hard it is.
    fn changed(&self, expr: &Expr, angles: &Angles, change: &WaveChange) -> Attempt<Option<(usize, Expr, Pairs)>> {
        let ((unit, is_hyperbolic), budget) = (angles.varying()[0], &self.context.budget);
        let (waves, mut radicands, mut difficulty) = (pair(unit, *is_hyperbolic), Vec::new(), 0);
        let stand_in = Expr::variable("#inner");
        let in_u = |whole: &Expr| {
            let images = change.images.each_ref().map(|image| image.at(&self.name, &stand_in));
            Ok::<_, Stop>(
                angles
                    .expanded(whole, budget)?
                    .replace(&|part| waves.iter().position(|wave| wave == part).map(|place| images[place].clone())),
            )
        };
        let plain = |value: &Expr| {
            let field = FunctionField::new(budget);
            field.write_factored(&field.read(value)?)
        };
        let is_root = |part: &Expr| part.is_root() && part.depends_on(&"#inner".into());
        let is_mixed = |factor: &Expr| !factor.is_root() && factor.contains(is_root);
        let mut failed = false;
        let roots: Vec<Expr> = kernels(expr, &self.name).into_iter().filter(Expr::is_root).collect();
        for root in &roots {
            let (base, _) = root.split_exponent();
            let radicand = plain(&in_u(&base)?)?;
            failed |=
                radicand.factors().iter().any(is_mixed) || base.contains(|part| part.is_root() && self.varies(part));
            difficulty += usize::from(radicand.contains(is_root));
            radicands.push((radicand, base));
        }
        let marks = expr.replace(&|part| {
            roots.iter().position(|root| root == part).map(|place| Expr::variable(format!("#root{place}")))
        });
        let whole = plain(&(in_u(&marks)? * change.images[2].at(&self.name, &stand_in)))?;
        // A sum of waves below the line gets no root where the half angle would avoid it.
        let has_divisor = expr.domain().sides().iter().any(|side| side.terms().len() > 1 && self.varies(side));
        difficulty += usize::from(whole.contains(is_root)) * if roots.is_empty() && has_divisor { 4 } else { 1 }
            + 4 * whole
                .factors()
                .iter()
                .filter(|factor| is_mixed(factor) && factor.split_exponent().1.has_minus_sign())
                .count();
        let values = roots.iter().zip(&radicands).enumerate().map(|(place, (root, (radicand, _)))| {
            (format!("#root{place}").into(), radicand.pow(root.split_exponent().1))
        });
        let whole = whole.substitute(&values.collect::<Vec<_>>());
        if failed || self.varies(&whole) {
            return Ok(None);
        }
        let renamed = |value: &Expr| value.at(&"#inner".into(), &self.variable());
        let radicands = radicands.iter().map(|(radicand, base)| (renamed(radicand), base.clone())).collect();
        Ok(Some((difficulty + 2 * usize::from(change.root.is_none()), renamed(&whole), radicands)))
    }

    pub(super) fn by_waves(&self, expr: &Expr) -> Found {
        let (angles, x) = (Angles::of(expr, &self.name), self.variable());
        let is_fit =
            |part: &Expr| !self.varies(part) || part.function().is_none_or(|function| function.family().is_wave());
        let ([(unit, is_hyperbolic)], false) = (&angles.varying()[..], expr.contains(|part| !is_fit(part))) else {
            return Ok(None);
        };
        let Some([_, rate]) = line(unit, &self.name) else { return Ok(None) };
        let mut options = Vec::new();
        for change in changes(unit, *is_hyperbolic, &x) {
            options.extend(self.changed(expr, &angles, &change)?.map(|changed| (changed, change)));
        }
        options.sort_by_key(|((difficulty, integrand, _), _)| (*difficulty, integrand.size()));
        let (mut best, mut least): (Option<Expr>, _) = (None, usize::MAX);
        for ((difficulty, integrand, radicands), change) in options {
            // Another choice is tried only if it is no harder and the first gave a long result.
            if best
                .as_ref()
                .is_some_and(|best| difficulty > least + usize::from(least > 0) || best.size() < 3 * expr.size())
            {
                break;
            }
            let inner = Self { context: self.context.share(Effort::Question), ..self.on_any_branch() };
            let noted = self.search.remarks.borrow().len();
            let inner = inner.substituting(&change.meaning, expr, &(&integrand / &rate));
            let found = self
                .context
                .optional(inner.integrate(&integrand))?
                .flatten()
                .map(|found| found.replace(&|part| self.in_angle(part, &change, &radicands)));
            match found
                .map(|found| self.compact(&found))
                .transpose()?
                .filter(|found| best.as_ref().is_none_or(|best| found.size() < best.size()))
            {
                Some(found) => (best, least) = (Some(found), least.min(difficulty)),
                None => self.search.remarks.borrow_mut().truncate(noted),
            }
        }
        Ok(best.map(|best| best.expanded_product(&rate.recip())))
    }

    /// What a part of an integral in u stands for.
    fn in_angle(&self, part: &Expr, change: &WaveChange, radicands: &[(Expr, Expr)]) -> Option<Expr> {
        let ((base, power), known) = (part.split_exponent(), change.known.iter().find(|(own, _)| own == part));
        match (known, radicands.iter().find(|(radicand, _)| *radicand == base), &change.root) {
            (Some((_, value)), ..) => Some(value.clone()),
            (_, _, Some((square, root)))
                if base == *square
                    && (2 * &power).as_integer().is_some()
                    && radicands.iter().all(|(own, _)| own != square || !part.is_root()) =>
            {
                Some(root.pow(2 * power))
            }
            (_, Some((_, original)), _) if part.is_root() => Some(original.pow(power)),
            _ => (*part == self.variable()).then(|| change.meaning.clone()),
        }
    }

    /// atan(α·tan φ + β) is the angle of A·exp(i·φ) + B·exp(−i·φ), and for α > 0 the first term is the larger.
    /// So it is φ plus an inverse tangent that has no jump, up to a constant (Jeffrey and Rich, 1994).
    pub(super) fn without_tangent_poles(&self, formal: &Expr) -> Attempt<Expr> {
        let (stand_in, tidy) = (Name::from("#tangent"), |value: Expr| self.context.collect(value));
        let changed = formal.try_map_parts(&mut |part| {
            let own = part
                .argument_of(Function::Atan)
                .filter(|_| !self.search.given.contains(&part))
                .map(|u| (u, kernels(u, &self.name)));
            let Some((u, [kernel])) = own.as_ref().map(|(u, all)| (u, &all[..])) else { return Ok(part) };
            let plain = line(&u.replace(&|own| (own == kernel).then(|| Expr::variable(stand_in.clone()))), &stand_in);
            let (Some(angle), Some([start, slope])) = (kernel.argument_of(Function::Tan), plain) else {
                return Ok(part);
            };
            let side = if self.looks_negative(&slope)? { -1 } else { 1 };
            let (alpha, beta) = (slope * side, start * side);
            let (p, q, size) = (1 - alpha.pow(2) + beta.pow(2), 2 * &alpha * &beta, (1 + &alpha).pow(2) + beta.pow(2));
            if beta.is(0) && !alpha.is(1) {
                let (double, ratio) = (angle.expanded_product(&int(2)), (1 + &alpha) / (1 - &alpha));
                // If α is a square root, this has none below the line.
                let (square, below) = (alpha.pow(2), tidy(1 - alpha.pow(2))?);
                let rationalised = tidy((1 + square) / &below)? + tidy(2 * &alpha / &below)?;
                let ratio = [tidy(ratio.clone())?, rationalised]
                    .into_iter()
                    .fold(ratio, |best, own| std::cmp::min_by_key(own, best, Expr::size));
                let turn = if ratio.has_minus_sign() {
                    atan(sin(&double) / (-ratio - cos(double)))
                } else {
                    -atan(sin(&double) / (ratio + cos(double)))
                };
                return Ok(side * (angle + turn));
            }
            let unit = tidy(if tidy(p.clone())?.is(0) { q.clone() } else { p.clone() })?;
            if unit.is(0) {
                return Ok(side * angle);
            }
            let ([p, q, size], double) =
                ([tidy(p / &unit)?, tidy(q / &unit)?, tidy(size / unit)?], angle.expanded_product(&int(2)));
            Ok::<_, Obstacle>(
                side * (angle
                    - atan((&p * sin(&double) - &q * cos(&double)) / (size + p * cos(&double) + q * sin(double)))),
            )
        })?;
        Ok(if changed == *formal { changed } else { self.context.optional(self.compact(&changed))?.unwrap_or(changed) })
    }
}
