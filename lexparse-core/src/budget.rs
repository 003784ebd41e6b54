//! Limits on work. They count steps and never time, so results are the same on every machine.

const LEAST_SHARE: usize = 2_000;

/// The steps left for some kind of work.
pub(crate) struct Budget(pub usize);

impl Budget {
    /// Takes `steps`, and says whether any were left to take.
    pub fn spend(&mut self, steps: usize) -> bool {
        let had_some = self.0 > 0;
        self.0 = self.0.saturating_sub(steps);
        had_some
    }

    pub fn is_spent(&self) -> bool {
        self.0 == 0
    }

    /// Runs `work` on a third of these steps, so that one hard case cannot starve the rest. It
    /// always gets enough for an easy case.
    pub fn lend<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let share = (self.0 / 3).max(LEAST_SHARE);
        let mut part = Self(share);
        let result = work(&mut part);
        self.spend(share - part.0);
        result
    }
}
