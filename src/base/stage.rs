//! What a statement is doing, for another thread to show.

use std::sync::{Arc, Mutex, PoisonError};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Stage {
    #[default]
    Reading,
    Assumptions, Simplifying, Identity, Digits, Cuts, Sheets, Drawing,
    Derivative, Series, Residue, Limit, Integral, Sum, Region, Branches, Checking, Solutions, Singularities,
}

#[derive(Clone, Debug, Default)]
pub struct StageReport(Arc<Mutex<Stage>>);

impl StageReport {
    pub fn get(&self) -> Stage {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn set(&self, stage: Stage) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = stage;
    }
}
