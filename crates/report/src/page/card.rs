//! A section of the page.

use maud::{Markup, Render, html};

pub(super) struct Card {
    heading: String,
    /// A line beside the heading that says how to read it.
    hint: String,
    body: Markup,
}

impl Card {
    pub(super) fn new(heading: &str, hint: impl Into<String>, body: Markup) -> Self {
        Self { heading: heading.to_owned(), hint: hint.into(), body }
    }
}

impl Render for Card {
    fn render(&self) -> Markup {
        html! {
            section class="card" {
                div class="heading" { h2 { (self.heading) } span { (self.hint) } }
                (self.body)
            }
        }
    }
}
