//! The keys of a request that change nothing.

use super::{Planner, Unused};
use crate::core::sensors::Modality;

impl Planner<'_> {
    pub fn find_unused(&mut self) {
        let (request, analysis) = (self.request, &self.analysis);
        let can = analysis.method.abilities();
        let is_of_moment = can.follows_cursor(analysis.instant);
        let is_meg = self.selection.channels == Some(Modality::Meg);
        let has_time = request.gives("time_ms");
        let of_head = |key| is_meg && request.said_within("head", key).is_some();
        let cases = [
            (has_time && !is_of_moment, "time_ms", "this map is of a window, and not of one moment"),
            (
                self.selection.average_first && !can.uses_trials,
                "average_first",
                "this method works on the average anyway",
            ),
            (of_head("shells"), "head.shells", "in a sphere, MEG does not depend on them"),
            (of_head("conductivities_s_m"), "head.conductivities_s_m", "MEG does not depend on them"),
            (!analysis.compare_with.is_empty(), "compare_with", "one method is run at a time"),
        ];
        let found = cases.into_iter().filter(|(is_unused, ..)| *is_unused);
        self.unused.extend(found.map(|(_, key, why)| Unused { key: key.into(), why }));
    }
}
