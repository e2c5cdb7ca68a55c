//! The geometry of circles, polygons and open paths.

use crate::expr::*;
use crate::outcome::Attempt;
use crate::regions::Context;

#[derive(Clone, Debug)]
pub enum Path {
    Circle {
        centre: Expr,
        radius: Expr,
    },
    /// From one angle to the other, however far apart they are.
    Arc {
        centre: Expr,
        radius: Expr,
        angles: [Expr; 2],
    },
    /// Straight from each point to the next. It is closed if the last is the first.
    Line(Vec<Expr>),
}

/// A place on the path as a function of the real parameter, with the parameter's bounds.
#[derive(Clone)]
pub struct Arc {
    pub place: Expr,
    pub from: Expr,
    pub to: Expr,
}

pub fn parameter() -> Name {
    "t'".into()
}

impl Path {
    /// A circle starts at the angle 0.
    pub fn arcs(&self) -> Vec<Arc> {
        let t = Expr::variable(parameter());
        match self {
            Self::Circle { centre, radius } => {
                vec![Arc { place: centre + radius * exp(i() * t), from: int(0), to: 2 * pi() }]
            }
            Self::Arc { centre, radius, angles: [from, to] } => {
                vec![Arc { place: centre + radius * exp(i() * t), from: from.clone(), to: to.clone() }]
            }
            Self::Line(points) => {
                let moving = points.windows(2).filter(|pair| pair[0] != pair[1]);
                moving
                    .map(|pair| Arc { place: &pair[0] + (&pair[1] - &pair[0]) * &t, from: int(0), to: int(1) })
                    .collect()
            }
        }
    }

    /// The numbers that describe it.
    pub fn operands(&self) -> Vec<Expr> {
        match self {
            Self::Circle { centre, radius } => vec![centre.clone(), radius.clone()],
            Self::Arc { centre, radius, angles: [from, to] } => [centre, radius, from, to].map(Expr::clone).into(),
            Self::Line(points) => points.clone(),
        }
    }

    pub fn map(&self, mut change: impl FnMut(&Expr) -> Expr) -> Self {
        match self {
            Self::Circle { centre, radius } => Self::Circle { centre: change(centre), radius: change(radius) },
            Self::Arc { centre, radius, angles } => {
                Self::Arc { centre: change(centre), radius: change(radius), angles: angles.each_ref().map(change) }
            }
            Self::Line(points) => Self::Line(points.iter().map(change).collect()),
        }
    }

    pub fn is_closed(&self) -> bool {
        match self {
            Self::Circle { .. } => true,
            Self::Arc { .. } => false,
            Self::Line(points) => points.first() == points.last(),
        }
    }

    pub fn passes(&self, point: &Expr) -> Condition {
        match self {
            Self::Circle { centre, radius } => abs(point - centre).equals(radius),
            Self::Arc { centre, radius, angles: [from, to] } => {
                let from_middle = arg((point - centre) * exp(-i() * (from + to) / 2));
                abs(point - centre).equals(radius).and(&abs(from_middle).at_most(abs(to - from) / 2))
            }
            Self::Line(points) => {
                let between = points
                    .windows(2)
                    .map(|pair| ((&pair[1] - point) * conj(&pair[0] - point)).compare(Relation::AtMost, 0));
                Condition::any(between)
            }
        }
    }

    /// The centre and the radius of a disc that holds it.
    pub fn disc(&self) -> (Expr, Expr) {
        match self {
            Self::Circle { centre, radius } | Self::Arc { centre, radius, .. } => (centre.clone(), radius.clone()),
            Self::Line(points) => (points[0].clone(), Expr::sum(points.iter().map(|point| abs(point - &points[0])))),
        }
    }

    /// A convex set that holds it: the disc, or for each edge with all corners on one side, that side.
    pub fn hull(&self, z: &Expr, context: &Context) -> Attempt<Condition> {
        let Self::Line(points) = self else {
            let (centre, radius) = self.disc();
            return Ok(abs(z - centre).compare(Relation::AtMost, radius));
        };
        let mut sides = Vec::new();
        for (a, b) in
            points.iter().flat_map(|a| points.iter().map(move |b| (a, b))).filter(|(a, b)| a != b && points.len() <= 12)
        {
            let left = |point: &Expr| im((point - a) * conj(b - a)).compare(Relation::AtLeast, 0);
            sides.extend(context.entails(&Condition::all(points.iter().map(left)))?.is_true().then(|| left(z)));
        }
        Ok(Condition::all(sides))
    }
}

/// How often a closed line through some corners winds around a point that is not on it.
pub fn winding(corners: &[Expr], point: &Expr) -> Expr {
    Expr::sum(corners.windows(2).map(|pair| arg((&pair[1] - point) / (&pair[0] - point)))) / (2 * pi())
}
