//! A record of how hard a piece of numerical work was, for benchmarks and tests.

use std::cell::Cell;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tier {
    /// Balls in `f64` sufficed.
    Double,
    /// Some value needed more precision.
    Big,
    /// Some zero was proved by a separation bound.
    Exact,
}

thread_local!(static REACHED: Cell<Tier> = const { Cell::new(Tier::Double) });

impl Tier {
    pub(super) fn reach(self) {
        REACHED.set(REACHED.get().max(self));
    }

    /// Runs `work` and tells the highest tier that it used on this thread.
    pub fn of<T>(work: impl FnOnce() -> T) -> (T, Tier) {
        let before = REACHED.replace(Tier::Double);
        let result = work();
        let reached = REACHED.get();
        before.reach();
        (result, reached)
    }
}
