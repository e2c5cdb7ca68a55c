//! Choices of coordinates for the variables of a problem.

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use rug::Rational;

use crate::algebra::{Fraction, plain_parts};
use crate::base::{Budget, Effort, Stop};
use crate::expr::{
    Condition, Expr, Function, Kind, Name, Property, Relation, common_measure, conj, exp, i, im, int, log, re,
    two_pi_i, unwind,
};
use crate::kernel::{RealAlgebraic, simplest_between};
use crate::normal::{Run, Signature, Sort, Tower, as_waves};
use crate::numeric::{Evaluator, Point};
use crate::real::Facts;

/// The variables of an obligation, below its unit.
const MOST_COORDINATES: usize = 12;
/// The cells of more cuts than this are seldom within reach, so they are tried last.
const MOST_CUTS: usize = 9;
/// Each turn that the assumptions reach runs all the cells again.
const MOST_TURNS: i64 = 8;
/// The names of new variables cannot be typed.
const TURNS: &str = "#turns";

/// z = (log w + 2πi·n)/rate, for the coordinate w = exp(rate·z) and an integer n.
#[derive(Clone)]
pub struct Period {
    pub variable: Expr,
    pub is_real: bool,
    pub rate: Expr,
    pub image: Name,
    /// Each n up to this size is a layer of its own. None if w is positive and there is no n.
    pub reach: Option<i64>,
}

impl Period {
    /// The real and imaginary parts of rate·z.
    pub fn parts(&self) -> [Expr; 2] {
        plain_parts(&(&self.rate * &self.variable), &|part| self.is_real && *part == self.variable)
    }
}

/// The values of n that a piece of a periodic chart has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layer {
    Only(i64),
    /// This value and all that are further from zero.
    Beyond(i64),
}

impl Layer {
    pub fn turns(self) -> i64 {
        let (Self::Only(turns) | Self::Beyond(turns)) = self;
        turns
    }

    pub fn assume(self, facts: &mut Facts) -> Result<(), Stop> {
        let Self::Beyond(turns) = self else { return Ok(()) };
        facts.assume(&(Expr::variable(TURNS) - turns), if turns > 0 { Relation::AtLeast } else { Relation::AtMost })
    }
}

#[derive(Clone)]
pub struct Chart {
    pub signature: Signature,
    /// Each is a real variable, or a part of a complex one.
    pub coordinates: Vec<Expr>,
    pub windows: Vec<[Option<Rational>; 2]>,
    /// Where the coordinates stand for a point.
    pub condition: Condition,
    pub period: Option<Period>,
    /// What each new variable means.
    pub meanings: Vec<(Name, Expr)>,
    /// Whether a variable stands in an exponent.
    has_exponential: bool,
}

impl Chart {
    /// The charts worth trying for these expressions, the most promising first.
    ///
    /// Cells in the variables themselves are exact for algebraic cuts, and come first in a plane. The plane of an
    /// exponential goes before them if a wave lies under a cut. The chart with no cells has only linear facts: it is
    /// cheap in any dimension, but its pieces may be empty.
    pub fn all(exprs: &[&Expr], assumptions: &Condition, budget: &Budget) -> Vec<Self> {
        let parts = Expr::subexpressions_of(exprs.iter().copied().chain(assumptions.sides()));
        let with_cuts: Vec<&Expr> = parts.iter().filter(|part| has_cut(part)).collect();
        let under_cuts = Expr::subexpressions_of(with_cuts.iter().copied());
        let sorts = sorts(&parts, assumptions);
        let has_exponential = exprs.first().is_some_and(|expr| expr.contains(has_varying_exponent));
        let bare = Self { has_exponential, ..Self::bare(sorts.clone()) };
        let cellular = bare.clone().with_coordinates(assumptions);
        let dimension = cellular.coordinates.len();
        if dimension == 0 || dimension > MOST_COORDINATES {
            return vec![bare];
        }
        let periodic = sorts.keys().find_map(|name| bare.periodic(name, &parts, assumptions, budget));
        let is_wave = |part: &Expr| {
            part.has_variables() && part.wave_exponent().is_some() && part.argument_of(Function::Exp).is_none()
        };
        let leads = periodic.is_some() && dimension <= 2 && under_cuts.iter().any(is_wave);
        let others = [bare.parametric(&under_cuts, budget), periodic].into_iter().flatten();
        let others =
            others.map(|chart| chart.with_coordinates(assumptions)).filter(|chart| chart.coordinates.len() <= 4);
        let mut charts: Vec<Self> = [cellular].into_iter().chain(others).collect();
        charts.sort_by_key(|chart| leads && chart.period.is_none());
        let has_free_power = sorts.len() > 1 && parts.iter().any(|part| part.split_exponent().1.has_variables());
        let is_crowded = with_cuts.iter().filter(|part| part.has_variables()).count() > MOST_CUTS;
        charts.insert(if dimension <= 2 && !has_free_power && !is_crowded { charts.len() } else { 0 }, bare);
        charts
    }

    /// The steps that it is worth once the question is settled, and only a plainer answer is sought.
    pub fn patience(&self, budget: &Budget) -> u64 {
        match self.coordinates.len() {
            ..=2 => budget.share(Effort::Question).left(),
            // More dimensions of cells say nothing of an exponential.
            _ if self.has_exponential => 0,
            _ => budget.share(Effort::Polish).left(),
        }
    }

    /// Whether the chart has cells, and they are in the plane of one complex variable.
    pub fn is_plane(&self) -> bool {
        self.coordinates.len() == 2 && self.signature.coordinates.len() == 1
    }

    fn bare(sorts: BTreeMap<Name, Sort>) -> Self {
        let signature = Signature { sorts, ..Signature::default() };
        Self {
            signature,
            coordinates: Vec::new(),
            windows: Vec::new(),
            condition: Condition::TRUE,
            period: None,
            meanings: Vec::new(),
            has_exponential: false,
        }
    }

    fn add_coordinate(&mut self, name: &Name, window: [Option<Rational>; 2]) {
        let variable = Expr::variable(name.clone());
        self.signature.coordinates.insert(name.clone(), self.coordinates.len());
        if self.signature.sort(name) == Sort::Complex {
            self.coordinates.extend([re(&variable), im(&variable)]);
            self.windows.extend([[None, None], [None, None]]);
        } else {
            self.coordinates.push(variable);
            self.windows.push(window);
        }
    }

    fn with_coordinates(mut self, assumptions: &Condition) -> Self {
        for (name, sort) in self.signature.sorts.clone() {
            let variable = Expr::variable(name.clone());
            if sort != Sort::Integer
                && !self.signature.coordinates.contains_key(&name)
                && !self.signature.changes.contains_key(&variable)
            {
                self.add_coordinate(&name, window(&variable, assumptions));
            }
        }
        self
    }

    /// The chart of w = exp(rate·z), if z occurs in exponentials whose rates have a common measure.
    fn periodic(&self, name: &Name, parts: &[Expr], assumptions: &Condition, budget: &Budget) -> Option<Self> {
        let variable = Expr::variable(name.clone());
        let rates: Vec<Expr> = parts.iter().filter_map(|part| slope(&part.wave_exponent()?, &variable)).collect();
        let unit = rates.first()?.split_coefficient().1;
        let multiples = rates.iter().map(|rate| (rate / &unit).as_number().cloned()).collect::<Option<Vec<_>>>()?;
        let rate = unit * common_measure(&multiples);
        let evaluator = Evaluator::for_constants(budget);
        let ball = evaluator.ball(&rate, 64).ok()?;
        let is_real = match self.signature.sort(name) {
            Sort::Integer => return None,
            sort => sort == Sort::Real,
        };
        let is_positive = is_real && ball.im().is_exactly_zero();
        if is_real && !is_positive && !ball.re().is_exactly_zero() {
            return None;
        }
        let sides = assumptions.sides().into_iter().filter(|side| !side.has_variables());
        let turns = |side: &Expr| Some(evaluator.ball(&(side * &rate / two_pi_i()), 64).ok()?.abs().approximate());
        let reach =
            sides.filter_map(turns).map(|turns| ((turns + 0.500_001) as i64).min(MOST_TURNS)).max().unwrap_or(0);

        let (mut chart, image) = (self.clone(), Name::from("#image"));
        let (w, n) = (Expr::variable(image.clone()), if is_positive { int(0) } else { Expr::variable(TURNS) });
        chart.signature.sorts.extend([
            (image.clone(), if is_positive { Sort::Real } else { Sort::Complex }),
            (TURNS.into(), Sort::Integer),
        ]);
        chart.signature.changes.insert(variable.clone(), (log(&w) + two_pi_i() * n) / &rate);
        chart.add_coordinate(&image, [Some(Rational::new()), None]);
        chart.condition = if is_real && !is_positive { (&w * conj(&w)).equals(1) } else { w.differs_from(0) };
        chart.meanings = vec![(image.clone(), exp(&rate * &variable)), (TURNS.into(), unwind(&rate * &variable))];
        chart.period = Some(Period { variable, is_real, rate, image, reach: (!is_positive).then_some(reach) });
        Some(chart)
    }

    /// The chart in which a transcendental constant beside a variable is a coordinate with one cell.
    fn parametric(&self, under_cuts: &[Expr], budget: &Budget) -> Option<Self> {
        let is_transcendental = |part: &Expr| {
            !part.has_variables()
                && matches!(part.kind(), Kind::Call(..) | Kind::Constant(_) | Kind::RootOf(_))
                && !part.contains(|inner| *inner == i())
        };
        let beside = under_cuts
            .iter()
            .filter(|part| part.has_variables() && matches!(part.kind(), Kind::Sum(_) | Kind::Product(_)));
        let mut constants: Vec<&Expr> =
            beside.flat_map(Expr::operands).flat_map(Expr::factors).filter(|part| is_transcendental(part)).collect();
        constants.sort();
        constants.dedup();
        let mut chart = self.clone();
        for (slot, constant) in constants.iter().enumerate() {
            let ball =
                Evaluator::for_constants(budget).ball(constant, 48).ok().filter(|ball| ball.im().is_exactly_zero())?;
            let (low, high) = ball.ends().filter(|(low, high)| low < high)?;
            let width = Rational::from(&high - &low);
            let (low, high) = (
                simplest_between(Some(&(low.clone() - &width)), Some(&low)),
                simplest_between(Some(&high), Some(&(width + &high))),
            );
            let name = Name::from(format!("#constant{slot}"));
            let stand_in = Expr::variable(name.clone());
            chart.signature.sorts.insert(name.clone(), Sort::Real);
            chart.signature.changes.insert((*constant).clone(), stand_in.clone());
            chart.condition = Condition::all([chart.condition, stand_in.above(&low), stand_in.below(&high)]);
            chart.add_coordinate(&name, [Some(low), Some(high)]);
            chart.meanings.push((name, (*constant).clone()));
        }
        (!constants.is_empty()).then_some(chart)
    }

    pub fn layers(&self) -> Vec<(Layer, Rc<Signature>)> {
        let Some(reach) = self.period.as_ref().and_then(|period| period.reach) else {
            return vec![(Layer::Only(0), Rc::new(self.signature.clone()))];
        };
        let layers = (-reach..=reach).map(Layer::Only).chain([Layer::Beyond(reach + 1), Layer::Beyond(-reach - 1)]);
        let signature = |layer| {
            let mut signature = self.signature.clone();
            if let Layer::Only(turns) = layer {
                signature.changes.insert(Expr::variable(TURNS), int(turns));
            }
            (layer, Rc::new(signature))
        };
        layers.map(signature).collect()
    }

    /// The coordinates of a variable.
    pub fn levels(&self, name: &Name) -> Option<Range<usize>> {
        let first = *self.signature.coordinates.get(name)?;
        Some(first..first + if self.signature.sort(name) == Sort::Complex { 2 } else { 1 })
    }

    pub fn point(&self, sample: &[RealAlgebraic]) -> Point {
        let value = |name: &Name| {
            let parts = &sample[self.levels(name)?];
            Some((
                name.clone(),
                [parts[0].clone(), parts.get(1).cloned().unwrap_or(RealAlgebraic::Rational(Rational::new()))],
            ))
        };
        self.signature.coordinates.keys().filter_map(value).collect()
    }

    /// The user's variables, from values of the chart's.
    pub fn original(&self, name: &Name, values: &[(Name, Expr)], layer: Layer) -> Expr {
        let variable = Expr::variable(name.clone());
        let formula = self.signature.changes.get(&variable).unwrap_or(&variable);
        formula.substitute(values).substitute(&[(TURNS.into(), int(layer.turns()))])
    }

    /// A short expression for a value, in the user's variables.
    pub fn restate(&self, tower: &mut Tower, value: &Fraction, named: &[Expr]) -> Run<Expr> {
        let translated = self.translate(&tower.restate(value, named)?);
        if self.period.is_none() || !translated.contains(|part| part.argument_of(Function::Exp).is_some()) {
            return Ok(translated);
        }
        let waves = tower.budget().attempt(as_waves(&translated, tower.budget()))?;
        Ok(waves.filter(|waves| waves.size() <= translated.size()).unwrap_or(translated))
    }

    pub fn translate(&self, expr: &Expr) -> Expr {
        if self.meanings.is_empty() { expr.clone() } else { expr.substitute(&self.meanings) }
    }
}

fn has_varying_exponent(expr: &Expr) -> bool {
    expr.split_exponent().1.has_variables() || expr.wave_exponent().is_some_and(|exponent| exponent.has_variables())
}

fn has_cut(expr: &Expr) -> bool {
    match expr.kind() {
        Kind::Call(function, _) => function.is_multivalued() || matches!(function, Function::Abs | Function::Sign),
        Kind::Power(_, exponent) => exponent.as_integer().is_none(),
        Kind::Piecewise(_) => true,
        _ => false,
    }
}

/// The constant a, if the expression is a·variable plus terms free of it.
fn slope(expr: &Expr, variable: &Expr) -> Option<Expr> {
    let mut dependent =
        expr.operands().filter(|operand| operand.has_variables() && operand.contains(|part| part == variable));
    match expr.kind() {
        Kind::Variable(_) => (expr == variable).then(|| int(1)),
        Kind::Sum(_) => Some(Expr::sum(dependent.map(|term| slope(term, variable)).collect::<Option<Vec<_>>>()?))
            .filter(|sum| !sum.is(0)),
        Kind::Product(_) => {
            let factor = dependent.next()?;
            Some(expr / factor * slope(factor, variable)?).filter(|slope| !slope.has_variables())
        }
        _ => None,
    }
}

/// The sort that the assumptions plainly give each variable.
fn sorts(parts: &[Expr], assumptions: &Condition) -> BTreeMap<Name, Sort> {
    let sort = |variable: &Expr| sort_under(variable, assumptions);
    parts.iter().filter_map(|part| Some((part.as_variable()?.clone(), sort(part)))).collect()
}

fn sort_under(variable: &Expr, condition: &Condition) -> Sort {
    let each = |parts: &[Condition]| parts.iter().map(|part| sort_under(variable, part)).collect::<Vec<_>>();
    match condition {
        Condition::And(parts) => each(parts).into_iter().max().unwrap_or(Sort::Complex),
        Condition::Or(parts) => each(parts).into_iter().min().unwrap_or(Sort::Complex),
        Condition::Is(subject, Property::Real) if subject == variable => Sort::Real,
        Condition::Is(subject, _) if subject == variable => Sort::Integer,
        Condition::Compare(left, relation, right) if relation.is_order() && (left == variable || right == variable) => {
            Sort::Real
        }
        _ => Sort::Complex,
    }
}

/// The rational bounds that the assumptions plainly give a real variable.
fn window(variable: &Expr, assumptions: &Condition) -> [Option<Rational>; 2] {
    let mut window = [None, None];
    for conjunct in assumptions.conjuncts() {
        let Condition::Compare(left, relation, right) = conjunct else { continue };
        let (relation, bound) = match (left.as_number(), right.as_number()) {
            (_, Some(bound)) if left == variable => (*relation, bound),
            (Some(bound), _) if right == variable => (relation.mirrored(), bound),
            _ => continue,
        };
        if relation.is_order() {
            window[usize::from(matches!(relation, Relation::Less | Relation::AtMost))] = Some(bound.clone());
        }
    }
    window
}
