//! The generators of a tower. Each is the polynomial variable of its slot, and rests on earlier ones.

use rug::Rational;

use super::{Abort, Run, Sort, Tower};
use crate::algebra::{Fraction, Generators};
use crate::base::{Budget, Ceiling, Stop, Truth};
use crate::expr::{Expr, Name, NamedRoot, Special, conj, i, pi};
use crate::kernel::{Ball, Polynomial, VariableSet};
use crate::normal::special::SpecialCall;

/// Each square root may square the length of a denominator.
const LONGEST_RATIONALISED: usize = 8;

pub const I: usize = 0;
pub const PI: usize = 1;

#[derive(Clone)]
pub enum Role {
    Pi,
    Variable(Name),
    Conjugate(Name),
    /// exp(πi/n), for this n.
    Unity(u32),
    /// The logarithm of the base with this number.
    Log(usize),
    /// exp(logarithm of the base / index).
    Root {
        base: usize,
        index: u32,
    },
    /// exp(grain·direction).
    Exp {
        direction: Fraction,
        grain: Rational,
    },
    /// The floor of the real part of this.
    Floor(Fraction),
    /// A special function that is not known to follow from the others.
    Special(Box<SpecialCall>),
    /// A named root, or its conjugate.
    RootOf {
        is_algebraic: bool,
    },
    /// An expression that stands for itself while a form is restated.
    Name,
}

#[derive(Clone)]
pub struct Generator {
    pub role: Role,
    pub meaning: Expr,
    pub sort: Sort,
    /// Algebraic over the rationals and the local variables.
    pub is_local: bool,
    /// Itself, and all that it rests on.
    pub ancestry: VariableSet,
    /// Its `index`-th power is this polynomial.
    pub relation: Option<(u32, Polynomial)>,
    pub conjugate: Option<Fraction>,
    /// Its value at the generic point, by precision.
    pub generic: Option<(u32, Ball)>,
}

impl Generator {
    pub fn new(role: Role, meaning: Expr, sort: Sort) -> Self {
        let ancestry = VariableSet::default();
        Self { role, meaning, sort, is_local: false, ancestry, relation: None, conjugate: None, generic: None }
    }

    pub fn unity(index: u32, meaning: Expr) -> Self {
        let relation = Some((index, Polynomial::integer(-1)));
        Self { is_local: true, relation, ..Self::new(Role::Unity(index), meaning, Sort::Complex) }
    }

    pub fn constants() -> Vec<Self> {
        let mut constants = vec![Self::unity(2, i()), Self::new(Role::Pi, pi(), Sort::Real)];
        constants.iter_mut().enumerate().for_each(|(slot, constant)| constant.ancestry = [slot].into_iter().collect());
        constants
    }

    pub fn is_constant(&self) -> bool {
        !self.meaning.has_variables()
    }

    /// Whether it is never zero, as an exponential is.
    pub fn is_unit(&self) -> bool {
        match &self.role {
            Role::Special(call) => matches!(call.special, Special::Gamma | Special::LambertW),
            role => {
                matches!(role, Role::Pi | Role::Unity(_) | Role::Root { .. } | Role::Exp { .. } | Role::RootOf { .. })
            }
        }
    }
}

impl Tower<'_> {
    pub fn adjoin(&mut self, mut generator: Generator, rests_on: VariableSet) -> Run<usize> {
        let slot = self.generators.len();
        if slot == Polynomial::VARIABLES {
            return Err(Stop::Size(Ceiling::Generators).into());
        }
        generator.ancestry = self.ancestry(rests_on) | [slot].into_iter().collect();
        self.generators.push(generator);
        Ok(slot)
    }

    pub fn find(&self, wanted: impl Fn(&Generator) -> bool) -> Option<usize> {
        self.generators.iter().position(wanted)
    }

    pub fn ancestry(&self, used: VariableSet) -> VariableSet {
        used.iter().fold(used, |all, slot| all | self.generators[slot].ancestry)
    }

    pub fn all(&self, used: VariableSet, test: impl Fn(&Generator) -> bool) -> bool {
        used.iter().all(|slot| test(&self.generators[slot]))
    }

    pub fn is_local(&self, used: VariableSet) -> bool {
        self.all(used, |generator| generator.is_local)
    }

    pub fn is_constant(&self, used: VariableSet) -> bool {
        self.all(used, Generator::is_constant)
    }

    /// Whether a reading at the sample can stand for the whole cell.
    pub fn is_readable(&self, used: VariableSet) -> bool {
        self.is_local(used) || self.is_constant(used)
    }

    pub fn named_root(&mut self, meaning: &Expr, root: &NamedRoot) -> Run<Fraction> {
        if let Some(slot) = self.find(|known| known.meaning == *meaning) {
            return Ok(Fraction::generator(slot));
        }
        let (role, sort) = (
            Role::RootOf { is_algebraic: root.coefficients.is_some() },
            if root.is_real() { Sort::Real } else { Sort::Complex },
        );
        let slot = self.adjoin(Generator::new(role, meaning.clone(), sort), VariableSet::default())?;
        if root.coefficients.is_none() && meaning.as_named_root().is_some() {
            let mut factors =
                self.value(&root.equation.at(&root.variable, meaning))?.numerator.irreducible_factors(self.budget)?;
            factors.retain(|factor| !self.is_known_nonzero(factor));
            self.zeros.extend(factors.pop().filter(|_| factors.is_empty()));
        }
        Ok(Fraction::generator(slot))
    }

    /// A variable, or its conjugate.
    pub fn variable(&mut self, name: &Name, conjugated: bool) -> Run<Fraction> {
        let sort = self.signature.sort(name);
        let (role, meaning) = match conjugated && sort == Sort::Complex {
            true => (Role::Conjugate(name.clone()), conj(Expr::variable(name.clone()))),
            false => (Role::Variable(name.clone()), Expr::variable(name.clone())),
        };
        if let Some(bound) = self.hints.bindings.get(&meaning).cloned() {
            return self.value(&bound);
        }
        let slot = match self.find(|known| known.meaning == meaning) {
            Some(slot) => slot,
            None => {
                let is_local = self.signature.coordinates.contains_key(name);
                self.adjoin(Generator { is_local, ..Generator::new(role, meaning, sort) }, VariableSet::default())?
            }
        };
        Ok(Fraction::generator(slot))
    }
}

/// πi, as a fraction.
pub fn pi_i() -> Fraction {
    (&Polynomial::variable(PI) * &Polynomial::variable(I)).into()
}

impl Generators for Tower<'_> {
    type Error = Abort;

    fn work(&self) -> &Budget {
        self.budget
    }

    fn relation(&self, slot: usize) -> Option<(u32, Polynomial)> {
        self.generators[slot].relation.clone()
    }

    fn foundations(&self, used: VariableSet) -> VariableSet {
        self.ancestry(used)
    }

    /// Only a constant is rationalised: 1/(√z + 1) is defined at 1, and (√z − 1)/(z − 1) is not.
    fn may_rationalise(&self, denominator: &Polynomial, root: usize, mirror: &Polynomial) -> bool {
        let used = denominator.variables();
        let is_plain = self.generators[root].ancestry.count() == 1 && used.iter().all(|slot| self.is_independent(slot));
        self.is_constant(used)
            && self.is_local(used)
            && denominator.length() <= LONGEST_RATIONALISED
            && (is_plain || self.constants.is_zero(&self.lift_polynomial(mirror)) == Ok(Truth::False))
    }
}
