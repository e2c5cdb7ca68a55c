//! Every rule is proved by the identity engine, on forms whose parts are free variables.

use super::{RULES, guard};
use crate::base::Budget;
use crate::regions::{Context, Purpose, analyse};
use crate::session::testing::*;
use std::sync::Arc;
use std::time::Duration;

const FORMS: &str = "log(u*v); log(u/v); log(-2*u); log(u^3); log(u^v); log(exp(u)); log(conj(u)); sqrt(4*u^2); (u^2)^(-3/2); \
    sqrt(u*v); (1/u)^(1/3); (u^2)^v; sqrt(conj(u)); exp(u + v); sin(-u); cosh(-u); asin(-u); atan(-u); csgn(-u); sin(u + v); \
    cos(3*u); tanh(u + v); conj(u + 2*v); abs(-2*u*v); re(3*u); sign(u*v); atanh((u + 1/2)/(1 + u/2)); (u + v)^3; u*(v + 1); \
    log(u) + log(v); 2*log(u) - log(u + 1); log[1](u) + log(v); sqrt(u)*sqrt(v); sqrt(u)/sqrt(v); exp(u)^2*exp(v); \
    abs(u)/abs(v); atan(u) + atan(v); atanh(u) - atanh(2); asin(u); acos(u); asinh(u); acosh(u); atanh(u); acot(u); \
    asin[1](u); root[1](u, 3); tan(u); sinh(u); u^v; exp(i*u); arg(u); atan2(u, v); ppe(u, v); csgn(u); ceil(u); floor(u); \
    sin(u)*cos(v); cos(u)*sin(v); sin(u)^2; cos(u)*cos(v)";

#[test]
fn every_rule_is_proved_on_each_form_that_it_fits() {
    for (law, rule) in RULES {
        let forms = FORMS.split(';').map(read_expr);
        let uses: Vec<_> = forms.filter_map(|form| Some((rule(&form).filter(|new| *new != form)?, form))).collect();
        assert!(!uses.is_empty(), "no form fits {law:?}");
        for (new, old) in uses {
            let budget = Budget::new(Duration::from_secs(600), Arc::default());
            let context = Context::new(guard(*law, &old), &budget).with_domain(old.domain().and(&new.domain()));
            let analysis = analyse(&context, &(&old - &new), Purpose::Zeros, false).unwrap();
            assert!(analysis.cases.iter().all(|case| case.value.is(0)), "{law:?}: {old} == {new}");
        }
    }
}
