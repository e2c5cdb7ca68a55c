//! Results that one statement has already paid for.
//!
//! Nothing is kept for the next statement, so its count of steps, and with that its answer, does not depend on what
//! came before.

use std::cell::{Cell, RefCell};
use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::budget::Budget;

/// The memo is emptied at this, which holds it to a few megabytes.
const MOST_ENTRIES: usize = 4096;

pub struct Memo<K, V> {
    /// The identity of the budget that paid.
    owner: Cell<u64>,
    entries: RefCell<FxHashMap<K, V>>,
}

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self { owner: Cell::default(), entries: RefCell::default() }
    }
}

impl<K: Clone + Eq + Hash, V: Clone> Memo<K, V> {
    /// The result for a key. The work may use the memo too. A failure is not kept.
    pub fn recall<E>(&self, key: &K, budget: &Budget, work: impl FnOnce() -> Result<V, E>) -> Result<V, E> {
        if self.owner.replace(budget.identity()) != budget.identity() || self.entries.borrow().len() > MOST_ENTRIES {
            self.entries.take();
        }
        if let Some(known) = self.entries.borrow().get(key) {
            return Ok(known.clone());
        }
        let result = work()?;
        self.entries.borrow_mut().insert(key.clone(), result.clone());
        Ok(result)
    }
}
