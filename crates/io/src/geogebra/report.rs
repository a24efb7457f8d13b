//! The import report, which tells the user what a file holds and the figure does not.

use bevy_platform::collections::HashMap;
use poncelet_core::command::sanitize;
use poncelet_core::i18n::tr;

/// One difference from GeoGebra, with the labels of the objects that it concerns.
struct ImportNote {
    text: String,
    labels: Vec<String>,
}

/// The differences between a file and its imported figure, in the order in which they were found.
#[derive(Default)]
pub(super) struct ImportReport {
    findings: Vec<ImportNote>,
    /// The index in `findings` of each text.
    indices: HashMap<String, usize>,
}

impl ImportReport {
    /// Records a finding about the object with this label.
    pub fn note(&mut self, label: &str, finding: &str) {
        let index = *self.indices.entry_ref(finding).or_insert(self.findings.len());
        if index == self.findings.len() {
            self.findings.push(ImportNote { text: finding.into(), labels: Vec::new() });
        }
        let labels = &mut self.findings[index].labels;
        if labels.last().is_none_or(|last| last != label) {
            labels.push(label.into());
        }
    }

    /// Returns a translated line for each finding, with at most 40 labels on one line.
    pub fn lines(&self) -> Vec<String> {
        let lines = self.findings.iter().flat_map(|ImportNote { text, labels }| {
            labels.chunks(40).map(move |labels| (text, labels.join(", ")))
        });
        lines.map(|(finding, labels)| sanitize(&format!("{}: {}", tr(labels), tr(finding)))).collect()
    }
}
