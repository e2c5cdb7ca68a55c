//! Variables that occur only through one sum or product. That becomes a variable, and the answer is put back.

use super::subterm::StandIn;
use super::{GLANCE_STEPS, concluded, locate_zeros, possible};
use crate::base::{Budget, Stop};
use crate::expr::{Condition, Expr, Kind, Name, int};
use crate::outcome::Step;
use crate::regions::cases::{Analysis, Case, Purpose, analyse};
use crate::regions::context::Context;
use crate::regions::derivation::proof_steps;
use crate::regions::formula::Domain;

/// Each set of the variables is tried, so the work doubles with each.
const MOST_VARIABLES: usize = 6;
/// The smallest subterms are tried first, and the one that is shared is seldom large.
const MOST_CANDIDATES: usize = 24;

pub struct SharedSubterm {
    stand_in: StandIn,
    original: Expr,
    reduced: Expr,
}

impl SharedSubterm {
    pub fn find(difference: &Expr, budget: &Budget) -> Result<Option<Self>, Stop> {
        let names: Vec<Name> = difference.variables().into_iter().collect();
        if !(2..=MOST_VARIABLES).contains(&names.len()) || difference.contains(|part| part.pieces().is_some()) {
            return Ok(None);
        }
        let mut candidates = Vec::new();
        for part in
            difference.subexpressions().iter().filter(|part| matches!(part.kind(), Kind::Sum(_) | Kind::Product(_)))
        {
            let mask = |operand: &Expr| {
                (0..names.len()).filter(|slot| operand.depends_on(&names[*slot])).map(|slot| 1 << slot).sum()
            };
            let operands: Vec<(&Expr, u32)> = part.operands().map(|operand| (operand, mask(operand))).collect();
            budget.spend(part.size() as u64 / 4)?;
            for set in (1..1_u32 << names.len()).filter(|set| set.count_ones() > 1) {
                let within = || operands.iter().filter(|(_, own)| *own != 0 && own & !set == 0);
                if within().count() > 1 && within().fold(0, |all, (_, own)| all | own) == set {
                    candidates.push(part.with_operands(within().map(|(operand, _)| (*operand).clone()).collect()));
                }
            }
        }
        candidates.sort_by_cached_key(|part| {
            (part.size(), part.terms().iter().filter(|term| term.has_minus_sign()).count(), part.clone())
        });
        candidates.dedup();
        for stand_in in candidates.iter().take(MOST_CANDIDATES).map(StandIn::new) {
            budget.spend(difference.size() as u64 / 4)?;
            let reduced = stand_in.put_in(difference);
            let is_inside =
                |part: &Expr| (part.is_root() || part.function().is_some()) && part.depends_on(&stand_in.name);
            if stand_in.hides_all(&reduced.variables()) && reduced.contains(is_inside) {
                return Ok(Some(Self { stand_in, original: difference.clone(), reduced }));
            }
        }
        Ok(None)
    }

    pub fn analyse(&self, context: &Context) -> Result<Analysis, Stop> {
        let stand_in = &self.stand_in;
        let [inner_domain, outer_domain] = stand_in.translate(&context.domain);
        let outer_domain = stand_in.meaning.domain().and(&outer_domain);
        let mut inner =
            Context::new(stand_in.assumptions(&context.with_domain(outer_domain.clone()))?, &context.budget);
        (inner.domain, inner.explains) = (inner_domain.and(&self.reduced.domain()), context.explains);
        let found = locate_zeros(&inner, &self.reduced)?;
        let value = |expr: &Expr| expr.at(&stand_in.name, &stand_in.meaning);
        let step = |step: Step| Step {
            left: value(&step.left),
            right: value(&step.right),
            when: stand_in.put_back(&step.when),
            ..step
        };
        let steps = if context.explains { proof_steps(&inner, &self.reduced, &found)? } else { Vec::new() };
        let case = |case: &Case| Case {
            value: value(&case.value),
            when: stand_in.put_back(&case.when),
            unless: stand_in.put_back(&case.unless),
        };
        let outer = plain_domain(&context.with_domain(outer_domain))?;
        let domain = Domain {
            defined: outer.defined.and(&stand_in.put_back(&found.domain.defined)),
            undefined: Condition::any([outer.undefined, stand_in.put_back(&found.domain.undefined)]),
        };
        let whole = (domain.defined != Condition::TRUE).then(|| plain_domain(context)).transpose()?;
        let domain = whole.filter(|whole| whole.defined.size() < domain.defined.size()).unwrap_or(domain);
        let cases = self.in_context(found.cases.iter().map(case).collect(), context)?;
        concluded(context, &self.original, cases, domain, steps.into_iter().map(step).collect())
    }

    /// The cases without those that the assumptions rule out, and in the words of the variables if those are shorter.
    fn in_context(&self, cases: Vec<Case>, context: &Context) -> Result<Vec<Case>, Stop> {
        if cases.len() < 2 || self.stand_in.translate(&context.assumptions)[1] == Condition::TRUE {
            return Ok(cases);
        }
        let mut kept = Vec::new();
        for Case { value, when, unless } in cases {
            let words =
                |condition: &Condition| context.with_budget(context.budget.capped(GLANCE_STEPS)).describe(condition);
            match words(&when)? {
                Condition::Constant(true) => {
                    return Ok(vec![Case { value, when: Condition::TRUE, unless: Condition::FALSE }]);
                }
                Condition::Constant(false) => {}
                when => kept.push(Case { unless: if value.is(0) { words(&unless)? } else { unless }, value, when }),
            }
        }
        if let [only] = &mut kept[..] {
            (only.when, only.unless) = (Condition::TRUE, Condition::FALSE);
        }
        Ok(kept)
    }
}

/// The domain of a context, without the requirements that are quickly seen to be met.
fn plain_domain(context: &Context) -> Result<Domain, Stop> {
    let brief = context.with_budget(context.budget.capped(GLANCE_STEPS));
    let analysis = possible(analyse(&brief, &int(0), Purpose::Forms, false))?;
    Ok(analysis.map_or_else(|| Domain::of(context.domain.conjuncts()), |analysis| analysis.domain))
}
