//! What a file holds and the figure does not, in a few lines.

use bevy_platform::collections::HashMap;
use poncelet_core::command::tamed;
use poncelet_core::i18n::tr;

#[derive(Default)]
pub(super) struct Report {
    /// Each finding, with the labels that it is about.
    findings: Vec<(String, Vec<String>)>,
    places: HashMap<String, usize>,
}

impl Report {
    pub fn note(&mut self, label: &str, finding: &str) {
        let place = *self.places.entry_ref(finding).or_insert(self.findings.len());
        if place == self.findings.len() {
            self.findings.push((finding.into(), Vec::new()));
        }
        let labels = &mut self.findings[place].1;
        if labels.last().is_none_or(|last| last != label) {
            labels.push(label.into());
        }
    }

    pub fn lines(&self) -> Vec<String> {
        let each = self
            .findings
            .iter()
            .flat_map(|(finding, labels)| labels.chunks(40).map(move |labels| (finding, labels.join(", "))));
        each.map(|(finding, labels)| tamed(&format!("{}: {}", tr(labels), tr(finding)))).collect()
    }
}
