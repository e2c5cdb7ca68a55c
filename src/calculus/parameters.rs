//! Values of the parameters at which a general formula fails.

use super::kernels::line;
use super::{Subject, at};
use crate::base::Stop;
use crate::expr::{Condition, Expr, Kind, Relation, log};
use crate::outcome::Quantity;
use crate::regions::Case;

impl Subject<'_> {
    /// What some expressions need of the parameters, beyond what is assumed or needed by the function itself.
    pub fn needs(&self, exprs: &[&Expr]) -> Result<Option<Condition>, Stop> {
        let domain = Condition::all(exprs.iter().map(|expr| expr.domain()));
        let ground = self.ground.without(&self.name).given(&self.outer_domain());
        Ok(Some(ground.plain(&self.outer_part(&domain))?).filter(|needs| *needs != Condition::TRUE))
    }

    /// A series takes aᵘ for exp(u·log a). This is what that needs of the parameters: that each such a is not zero.
    pub fn nonzero_bases(&self) -> Result<Option<Condition>, Stop> {
        let logarithm = |part: Expr| match part.kind() {
            Kind::Power(base, power) if !self.varies(base) && self.varies(power) => Some(log(base)),
            _ => None,
        };
        let logarithms: Vec<Expr> = self.expr.subexpressions().into_iter().filter_map(logarithm).collect();
        Ok(self.needs(&logarithms.iter().collect::<Vec<_>>())?.filter(|needs| *needs != Condition::FALSE))
    }

    /// For what is found from a series.
    pub fn with_nonzero_bases(&self, find: &dyn Fn(&Self) -> Result<Quantity, Stop>) -> Result<Quantity, Stop> {
        let Some(needs) = self.nonzero_bases()? else { return find(self) };
        let answer = find(&Self { ground: self.ground.given(&needs), ..self.clone() })?;
        let needs = needs.and(answer.valid.as_ref().unwrap_or(&Condition::TRUE));
        Ok(Quantity { valid: Some(needs.clone()), defined: Some(needs), ..answer })
    }

    /// A value that holds for most parameters becomes one of several cases, and no longer the result.
    pub fn with_exceptions(&self, find: &dyn Fn(&Self) -> Result<Quantity, Stop>) -> Result<Quantity, Stop> {
        let answer = self.with_nonzero_bases(find)?;
        let (Some(general), Some(needs)) = (answer.result.clone(), answer.valid.clone()) else { return Ok(answer) };
        let mut cases = vec![Case { value: general.clone(), when: needs.clone(), unless: !needs.clone() }];
        let (mut earlier, mut defined) = (Condition::TRUE, Condition::TRUE);
        for need in needs.conjuncts() {
            let exception = match need {
                Condition::Compare(left, Relation::Unequal, right) => {
                    (left - right).variables().into_iter().find_map(|name| {
                        let [start, slope] = line(&(left - right), &name)?;
                        (slope.as_number().is_some() && !slope.is(0)).then(|| (-start / slope, name))
                    })
                }
                _ => None,
            };
            let mut found = Vec::new();
            if let Some((value, name)) = &exception {
                let change = [(name.clone(), value.clone())];
                let when = earlier.and(&Expr::variable(name.clone()).equals(value));
                let mut special = Subject {
                    expr: at(&self.expr, name, value),
                    domain: self.domain.substitute(&change),
                    ..self.clone()
                };
                special.ground = self.ground.given(&when);
                if special.ground.proves(&!special.domain.clone())? {
                    (earlier, defined) = (earlier.and(need), defined.and(need));
                    continue;
                }
                let inner = special.with_exceptions(find)?;
                let whole = inner.result.map(|value| Case { value, when: Condition::TRUE, unless: Condition::FALSE });
                found.extend(whole.into_iter().chain(inner.cases).map(|case| Case {
                    when: when.and(&case.when),
                    unless: !when.and(&case.when),
                    ..case
                }));
            }
            if found.is_empty() {
                return Ok(Quantity::none(format!("it is {general} where {needs}; elsewhere it was not found")));
            }
            cases.extend(found);
            earlier = earlier.and(need);
        }
        if cases.len() == 1 {
            return Ok(Quantity { defined: Some(needs), ..answer });
        }
        Ok(Quantity {
            cases,
            defined: Some(defined),
            working: answer.working,
            ..Quantity::none("it depends on the parameters")
        })
    }
}
