//! Guesses at a point that meets some facts.

use super::elimination::range;
use super::facts::Facts;
use crate::base::Stop;
use crate::expr::{Expr, Name, Relation, abs, arg, exp, i, im, int, pi, re};
use crate::kernel::simplest_between;
use crate::normal::Sort;
use crate::real::cad::guess_half_turns;

impl Facts {
    /// Fixes an atom at a simple value that the facts allow. None if they do not know the atom.
    fn choose(&mut self, atom: &Expr, preferred: i64) -> Result<Option<Expr>, Stop> {
        if !self.atoms.contains(atom) {
            return Ok(None);
        }
        let form = self.form(atom)?;
        let [low, high] = range(&self.with_products()?, &form, &self.budget)?.map(|end| end.map(|end| end.value));
        let mut candidates: Vec<Expr> = [preferred, 1, -1, 0, 2, -2].map(int).into();
        let ends = || [&high, &low].into_iter().flatten();
        candidates.extend(
            ends()
                .map(|end| guess_half_turns(end.to_f64()))
                .filter(|turns| *turns.denom() < 100)
                .map(|turns| pi() * turns),
        );
        if low.is_none() || high.is_none() || low < high {
            candidates.push(Expr::number(simplest_between(low.as_ref(), high.as_ref())));
        }
        candidates.extend(ends().map(Expr::number));
        for candidate in candidates {
            if let Some(narrowed) = self.given(&[(atom - &candidate, Relation::Equal)])? {
                *self = narrowed;
                return Ok(Some(candidate));
            }
        }
        Ok(None)
    }

    /// A value for a variable, which the facts then keep to. None if they say nothing of it.
    pub fn guess(&mut self, name: &Name) -> Result<Option<Expr>, Stop> {
        let variable = Expr::variable(name.clone());
        if self.signature.sort(name) != Sort::Complex {
            return self.choose(&variable, 1);
        }
        let is_bounded = |part: Expr| {
            let slot = self.atoms.iter().position(|atom| *atom == part);
            slot.is_some_and(|slot| self.inequalities.iter().any(|known| known.mentions(slot)))
        };
        if !is_bounded(re(&variable)) && !is_bounded(im(&variable)) {
            let Some(angle) = self.choose(&arg(&variable), 0)? else { return Ok(None) };
            return Ok(Some(self.choose(&abs(&variable), 1)?.unwrap_or_else(|| int(1)) * exp(i() * angle)));
        }
        self.choose(&arg(&variable), 0)?;
        let real = self.choose(&re(&variable), 0)?.unwrap_or_else(|| int(0));
        Ok(Some(real + i() * self.choose(&im(&variable), 0)?.unwrap_or_else(|| int(0))))
    }
}
