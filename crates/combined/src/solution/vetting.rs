//! Whether the options of a request go together, and which of them have no effect.

use flowshop::Order;
use minmax_path::Objective;
use pathshop_message::{Dialect, Message, hint, message};

use super::text::Setting;
use super::{Refusal, Request, Task};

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
        if !self.default_caps.is_empty() && self.objective != Objective::Constrained {
            warnings.push(message!(
                "the file has caps, which only route {} keeps to",
                hint!("objective", "constrained")
            ));
        }
        warnings
    }

    /// Refuses what the typed setters cannot see: an option of another task, or a start for an
    /// algorithm that takes none.
    pub(super) fn vet(&self) -> Result<(), Refusal> {
        let given = [
            (Setting::Permutation, self.permutation),
            (Setting::Objective, self.objective != Objective::default()),
            (Setting::Cap, !self.caps.is_empty()),
            (Setting::Epsilon, self.epsilon.is_some()),
            (Setting::Order, self.rules.order != Order::Free),
            (Setting::NoWait, self.rules.no_wait),
            (Setting::Blocking, self.rules.blocking),
            (Setting::Budget, self.rules.budget.is_some()),
            (Setting::Via, !self.rules.via.is_empty()),
            (Setting::Avoid, !self.rules.avoid.is_empty()),
        ];
        for (setting, _) in given.into_iter().filter(|&(_, is_given)| is_given) {
            setting.suits(self.task)?;
        }
        if self.start.is_some() && self.algorithm != "auto" {
            let reason =
                format!("{} starts from nothing; choose the algorithm auto", self.algorithm);
            return Err(Refusal::option("start", reason));
        }
        Ok(())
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
