//! Whether the options of a request go together, and which of them have no effect.

use flowshop::Order;
use minmax_path::Objective;
use pathshop_message::{Dialect, Message, hint, message};

use super::refusal::Needs;
use super::text::{Setting, share};
use super::{Refusal, Request, Starts, Task};
use crate::Instance;

impl Request {
    /// What was given and will have no effect, a sentence each. Options are called by their flags.
    pub fn warnings(&self) -> Vec<String> {
        self.messages().iter().map(|warning| warning.worded(Dialect::CommandLine)).collect()
    }

    /// The [warnings](Self::warnings) with typed hints, for the Python package to word.
    #[doc(hidden)]
    pub fn messages(&self) -> Vec<Message> {
        let (algorithm, is_route) = (self.algorithm, self.task == Task::Route);
        let mut warnings = Vec::new();
        if self.epsilon.is_some() && !self.takes_epsilon() {
            let other = if is_route { "abv" } else { "par" };
            warnings.push(message!(
                "{} is the accuracy of {other}; {algorithm} does not promise it",
                hint!("epsilon")
            ));
        }
        if self.is_seeded && (is_route || !self.makes_random_choices()) {
            let subject = if is_route { "route" } else { algorithm };
            warnings.push(message!(
                "{} has no effect: {subject} makes no random choice",
                hint!("seed")
            ));
        }
        if self.gap_limit > 0.0 && !self.is_anytime() {
            warnings.push(message!(
                "{} has no effect: {algorithm} has no result until it ends",
                hint!("gap")
            ));
        } else if self.gap_limit > 0.0 && self.objective == Objective::Pareto {
            warnings.push(message!("{} has no effect: a front has no gap", hint!("gap")));
        }
        if self.threads > 1 && !self.is_anytime() && !self.takes_epsilon() {
            warnings.push(message!(
                "{} has no effect: {algorithm} runs on one thread",
                hint!("threads")
            ));
        }
        let one_order = [
            (self.permutation, hint!("permutation")),
            (self.rules.order == Order::Fixed, hint!("order", "fixed")),
            (self.rules.no_wait, hint!("no-wait")),
            (self.rules.blocking, hint!("blocking")),
        ];
        if let Some((_, rule)) =
            one_order.into_iter().find(|(is_asked, _)| *is_asked && self.any_order)
        {
            warnings.push(message!(
                "{} has no effect: {} asks for one job order",
                hint!("any-order"),
                rule
            ));
        }
        if self.rules.overlap.is_some() && self.alternatives == 0 {
            let [overlap, alternatives] = [hint!("overlap"), hint!("alternatives")];
            warnings.push(message!("{} has no effect without {}", overlap, alternatives));
        }
        if !self.default_caps.is_empty() && self.objective != Objective::Constrained {
            warnings.push(message!(
                "the file has caps, which only route {} keeps to",
                hint!("objective", "constrained")
            ));
        }
        warnings
    }

    /// Refuses what the typed setters cannot see: an option of another task, an objective that the
    /// instance has no data for, or what only the algorithm `auto` can do for another.
    pub(super) fn vet(&self, instance: &Instance) -> Result<(), Refusal> {
        let given = [
            (Setting::Permutation, self.permutation),
            (Setting::Cap, !self.caps.is_empty()),
            (Setting::Epsilon, self.epsilon.is_some()),
            (Setting::Order, self.rules.order != Order::Free),
            (Setting::NoWait, self.rules.no_wait),
            (Setting::Blocking, self.rules.blocking),
            (Setting::SkipZeros, self.rules.skip_zeros),
            (Setting::AnyOrder, self.any_order),
            (Setting::Budget, self.rules.budget.is_some()),
            (Setting::Via, !self.rules.via.is_empty()),
            (Setting::Avoid, !self.rules.avoid.is_empty()),
            (Setting::Alternatives, self.alternatives > 0),
            (Setting::Overlap, self.rules.overlap.is_some()),
            (Setting::WhatIf, self.what_if.is_some()),
            (Setting::Starts, self.rules.starts != Starts::Early),
        ];
        for (setting, _) in given.into_iter().filter(|&(_, is_given)| is_given) {
            setting.suits(self.task)?;
        }
        self.vet_objective(instance)?;
        if let Some(overlap) = self.rules.overlap {
            share(&overlap.to_string()).map_err(|reason| Refusal::option("overlap", reason))?;
        }
        let only_for_auto = [
            ("start", self.start.is_some(), "starts from nothing"),
            ("alternatives", self.alternatives > 0, "cannot keep to a limit on the overlap"),
            ("what-if", self.what_if.is_some(), "cannot start each run from the main plan"),
        ];
        match only_for_auto.into_iter().find(|it| it.1 && self.algorithm != "auto") {
            Some((name, _, lack)) => {
                let reason = format!("{} {lack}; choose the algorithm auto", self.algorithm);
                Err(Refusal::option(name, reason))
            }
            None => Ok(()),
        }
    }

    fn vet_objective(&self, instance: &Instance) -> Result<(), Refusal> {
        let (task, objective) = (self.task, self.schedule_objective);
        let is_chosen = objective != flowshop::Objective::Makespan;
        let of_another_task = match task {
            Task::Route => is_chosen.then(|| objective.name()),
            _ => (self.objective != Objective::default()).then(|| self.objective.name()),
        };
        if let Some(name) = of_another_task {
            let reason = format!("{task} has no objective {name}; leave it out");
            Err(Refusal::option("objective", reason))
        } else if objective.is_tardiness() && !instance.jobs().has_due_dates() {
            Err(Needs::DueDates.refuse("objective"))
        } else if is_chosen && task == Task::Solve && self.rules.order != Order::Fixed {
            Err(Needs::FixedOrder.refuse("objective"))
        } else {
            Ok(())
        }
    }

    fn takes_epsilon(&self) -> bool {
        matches!((self.task, self.algorithm), (_, "par" | "abv") | (Task::Solve, "sevastianov"))
    }

    /// Whether the algorithm improves a result until a limit stops it, as a rule does not.
    fn is_anytime(&self) -> bool {
        !matches!(
            self.algorithm,
            "fd" | "par"
                | "abv"
                | "johnson"
                | "rs"
                | "gonzalez-sahni"
                | "grouped"
                | "neh"
                | "sevastianov"
        )
    }

    fn makes_random_choices(&self) -> bool {
        self.is_anytime() && !matches!(self.algorithm, "beam-search" | "branch-and-bound")
    }
}
