//! Putting a pass into a schedule, next to one that is named as `fiplus passes` lists it.

use super::Pass;
use super::pipeline::number;

impl Pass {
    /// The schedule with this pass just before the first run of `neighbour`.
    ///
    /// If it has no such pass, the command refuses the result and says so.
    #[must_use]
    pub fn before(self, neighbour: &'static str, schedule: Vec<Pass>) -> Vec<Pass> {
        let at = number(&schedule).iter().position(|step| step.is_named(neighbour));
        self.place(at, neighbour, schedule)
    }

    /// Like [`Self::before`], but just after the last run of `neighbour`.
    #[must_use]
    pub fn after(self, neighbour: &'static str, schedule: Vec<Pass>) -> Vec<Pass> {
        let at = number(&schedule).iter().rposition(|step| step.is_named(neighbour));
        self.place(at.map(|at| at + 1), neighbour, schedule)
    }

    fn place(self, at: Option<usize>, neighbour: &'static str, mut schedule: Vec<Pass>) -> Vec<Pass> {
        let pass = Pass { missing_neighbour: at.is_none().then_some(neighbour), ..self };
        schedule.insert(at.unwrap_or(schedule.len()), pass);
        schedule
    }
}
