//! The geometry of circles, polygons and open paths.

use super::Subject;
use crate::expr::*;
use crate::outcome::Attempt;

#[derive(Clone, Debug)]
pub enum Path {
    Circle {
        centre: Expr,
        radius: Expr,
    },
    /// Straight from each point to the next. It is closed if the last is the first.
    Line(Vec<Expr>),
}

/// A place on the path as a function of the real parameter, with the parameter's bounds.
pub struct Arc {
    pub place: Expr,
    pub from: Expr,
    pub to: Expr,
}

pub fn parameter() -> Name {
    "t'".into()
}

impl Path {
    pub fn arcs(&self) -> Vec<Arc> {
        let t = Expr::variable(parameter());
        match self {
            Self::Circle { centre, radius } => {
                vec![Arc { place: centre + radius * exp(i() * t), from: -pi(), to: pi() }]
            }
            Self::Line(points) => {
                let moving = points.windows(2).filter(|pair| pair[0] != pair[1]);
                moving
                    .map(|pair| Arc { place: &pair[0] + (&pair[1] - &pair[0]) * &t, from: int(0), to: int(1) })
                    .collect()
            }
        }
    }

    pub fn is_closed(&self) -> bool {
        !matches!(self, Self::Line(points) if points.first() != points.last())
    }

    pub fn passes(&self, point: &Expr) -> Condition {
        match self {
            Self::Circle { centre, radius } => abs(point - centre).equals(radius),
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
            Self::Circle { centre, radius } => (centre.clone(), radius.clone()),
            Self::Line(points) => (points[0].clone(), Expr::sum(points.iter().map(|point| abs(point - &points[0])))),
        }
    }

    /// A convex set that holds it: the disc, or for each edge with all corners on one side, that side.
    pub fn hull(&self, z: &Expr, subject: &Subject) -> Attempt<Condition> {
        let Self::Line(points) = self else {
            let (centre, radius) = self.disc();
            return Ok(abs(z - centre).compare(Relation::AtMost, radius));
        };
        let mut sides = Vec::new();
        for (a, b) in
            points.iter().flat_map(|a| points.iter().map(move |b| (a, b))).filter(|(a, b)| a != b && points.len() <= 12)
        {
            let left = |point: &Expr| im((point - a) * conj(b - a)).compare(Relation::AtLeast, 0);
            sides.extend(subject.context.entails(&Condition::all(points.iter().map(left)))?.is_true().then(|| left(z)));
        }
        Ok(Condition::all(sides))
    }
}

/// How often a closed line through some corners winds around a point that is not on it.
pub fn winding(corners: &[Expr], point: &Expr) -> Expr {
    Expr::sum(corners.windows(2).map(|pair| arg((&pair[1] - point) / (&pair[0] - point)))) / (2 * pi())
}
