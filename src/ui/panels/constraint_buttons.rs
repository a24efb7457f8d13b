//! The buttons of the selection card that require, verify and pin.

use poncelet_core::board::{Board, Dependency, Freedom, Id, Object, Objects, Record, Style};
use poncelet_core::command::actions::reasoning;
use poncelet_core::command::print::{describe, findings};
use poncelet_core::command::{Construction, Error};
use poncelet_core::i18n::tr;
use poncelet_core::solve;
use poncelet_core::solve::{Grab, VERIFY_FIGURES, Verdict};
use poncelet_core::view::display_name;
use poncelet_ops::{IconStroke, Kind, ObjectState, OpId, Value, table};

use crate::input::offers::SelectionOffer;
use crate::ui::context::UiContext;
use crate::ui::widgets::{Tile, glyph, icons};

/// A condition on the selected objects.
#[derive(Clone)]
pub(super) enum SelectionCondition {
    /// A condition from the table of operations.
    Offered(Dependency),
    /// One that is on the board, or that is made of nested measures.
    Constructed(Construction),
}

/// What one of these buttons does.
#[derive(Clone)]
pub(super) enum ConstraintAction {
    Require(SelectionCondition),
    Verify(SelectionCondition),
    /// Asks for the value that a measure must keep. `text` is how the measure is shown.
    FixValue {
        measure: Construction,
        text: String,
    },
    SetPinned(bool),
}

impl SelectionCondition {
    /// Returns the condition, after putting it on the board without a name if it is new.
    fn add_unnamed(&self, board: &mut Board<'_>) -> Result<Id, Error> {
        match self {
            Self::Offered(dependency) => {
                Ok(board.define(Record::new(dependency.clone(), ObjectState::None))?)
            }
            Self::Constructed(construction) => construction.add_unnamed(board),
        }
    }

    /// Tests the condition in some random figures, and leaves the board as it was.
    fn verify(&self, board: &mut Board<'_>, figures: usize) -> Result<Verdict, Error> {
        board.trial(|board| self.add_unnamed(board).map(|id| solve::verify(board.evaluated(), id, figures)))
    }
}

/// Returns the icon and the label of the button that requires a condition.
fn icon_and_label(condition: OpId) -> (&'static [IconStroke], &'static str) {
    match condition {
        OpId::AreCollinear => (icons::ATTACHED, "Line up"),
        OpId::AreConcurrent => (icons::ATTACHED, "Make meet"),
        OpId::AreConcyclic => (icons::ATTACHED, "On a circle"),
        OpId::AreParallel => (icons::PARALLEL, "Make parallel"),
        OpId::ArePerpendicular => (icons::SQUARE, "Make square"),
        OpId::IsOn => (icons::ATTACHED, "Attach"),
        OpId::IsTangent => (icons::ATTACHED, "Make touch"),
        OpId::Equal => (icons::EQUAL, "Make equal"),
        _ => (icons::ATTACHED, "Make equal"),
    }
}

/// Returns a button for each constraint that fits a selection, and one to verify a condition that holds now.
pub(super) fn tiles(
    objects: Objects<'_>,
    selected: &[Object<'_>],
    offers: &[SelectionOffer],
) -> Vec<Tile<ConstraintAction>> {
    let require = |icon, label, condition| {
        Tile::new(icon, label, ConstraintAction::Require(condition))
            .tip("Move the figure until this holds, and keep it so")
    };
    let fix = |label, measure, text| {
        Tile::new(icons::FIXED, label, ConstraintAction::FixValue { measure, text })
            .tip("Give a value, and keep it so")
    };
    let distance = |ends: &[Id]| Construction::call(OpId::Distance, ends.iter().copied());
    let mut tiles = Vec::new();
    let mut holding = None;
    for offer in offers.iter().filter(|offer| offer.dependency.operation.residual.is_some()) {
        let condition = SelectionCondition::Offered(offer.dependency.clone());
        if holding.is_none() && offer.previews[0].value == Value::Boolean(true) {
            holding = Some(condition.clone());
        }
        let (icon, label) = icon_and_label(offer.dependency.operation.id);
        tiles.push(require(icon, label, condition));
    }
    let ids = Vec::from_iter(selected.iter().map(|object| object.id));
    let kinds = objects.kinds(&ids);
    match (&kinds[..], selected) {
        ([Kind::Segment, Kind::Segment] | [Kind::Point, Kind::Point, Kind::Point, Kind::Point], _) => {
            let equality = Construction::call(OpId::Equal, ids.chunks(ids.len() / 2).map(distance));
            tiles.push(require(icons::TICKS, "Same length", SelectionCondition::Constructed(equality)));
        }
        ([Kind::Segment] | [Kind::Point, Kind::Point], _)
            if let Some(operation) = table::overload(OpId::Distance, &kinds) =>
        {
            let names = Vec::from_iter(ids.iter().map(|&id| objects.display_name(id)));
            let text = describe::call(operation, &Vec::from_iter(names.iter().map(String::as_str)));
            tiles.push(fix("Fix length", distance(&ids), text));
        }
        ([Kind::Number], [only]) if only.dependency().freedom() == Freedom::Determined => {
            tiles.push(fix("Fix value", only.id.into(), objects.display_name(only.id)));
        }
        ([Kind::Boolean], [only]) if !only.dependency().is_requirement() => {
            let condition = SelectionCondition::Constructed(only.id.into());
            holding = (*only.value() == Value::Boolean(true)).then(|| condition.clone());
            tiles.push(require(icons::ATTACHED, "Make true", condition));
        }
        _ => {}
    }
    if let Some(condition) = holding {
        let tile = Tile::new(icons::DONE, "Always?", ConstraintAction::Verify(condition));
        tiles.push(tile.tip("Test it in many random figures of this construction"));
    }
    if selected.iter().all(|&object| Grab::can_grab(object) && object.kind() != Kind::Text) {
        let is_pinned = selected.iter().all(|object| object.style().is_pinned);
        let label = if is_pinned { "Unpin" } else { "Pin" };
        let tile = Tile::new(glyph::PIN, label, ConstraintAction::SetPinned(!is_pinned));
        tiles.push(tile.on(is_pinned).tip("A pinned object stays where it is"));
    }
    tiles
}

/// Does what a button stands for, and tells the user the outcome.
pub(super) fn apply(context: &mut UiContext<'_>, action: ConstraintAction) {
    let UiContext { board, editor, .. } = context;
    match action {
        ConstraintAction::Require(condition) => {
            let outcome = board.transaction(|board| {
                let condition = condition.add_unnamed(board)?;
                reasoning::require_existing(board, None, condition, None)
            });
            if outcome.is_ok() {
                editor.selection.ids.clear();
            }
            editor.notice.report_requirement(board, outcome);
        }
        ConstraintAction::Verify(condition) => match condition.verify(board, VERIFY_FIGURES) {
            Ok(verdict) => editor.notice.report_verdict(board, verdict),
            Err(error) => editor.notice.show(error.message()),
        },
        ConstraintAction::FixValue { measure, text } => editor.ask_for_value(board, measure, text),
        ConstraintAction::SetPinned(is_pinned) => {
            let selected = std::mem::take(&mut editor.selection.ids);
            editor.notice.report(board.restyle_all(&selected, |style| Style { is_pinned, ..style }));
        }
    }
}

/// Says which of the lines and curves through a point it stays on, and which it only happens to lie on.
/// Returns `None` if there are none, or if the figure is too large to test.
pub(super) fn describe_incidences(board: &mut Board<'_>, point: Id) -> Option<String> {
    const MAX_OBJECTS: usize = 2000;
    const MAX_PATHS: usize = 8;
    const RANDOM_FIGURES: usize = 6;
    let objects = board.evaluated();
    let position = objects.get(point)?.value().position().filter(|_| objects.count() <= MAX_OBJECTS)?;
    let passes_through = |path: &Object<'_>| {
        let distance = path.value().nearest_position(position).map(|foot| foot.distance(position));
        path.kind() != Kind::Polygon
            && !path.style().is_hidden
            && distance.is_some_and(|distance| distance <= 1e-9 * (1.0 + position.length()))
    };
    let incidences = objects.listed().filter(|(_, path)| passes_through(path)).filter_map(|(name, path)| {
        let is_on = table::overload(OpId::IsOn, &[Kind::Point, path.kind()])?;
        Some((display_name(name), objects.dependency(is_on, &[point, path.id])))
    });
    let mut always = Vec::new();
    let mut by_chance = Vec::new();
    for (name, dependency) in Vec::from_iter(incidences.take(MAX_PATHS)) {
        match SelectionCondition::Offered(dependency).verify(board, RANDOM_FIGURES) {
            Ok(Verdict::Fails(_)) => by_chance.push(name),
            Ok(_) | Err(_) => always.push(name),
        }
    }
    let mut sentences = Vec::new();
    if !always.is_empty() {
        sentences.push(tr!("It stays on {list}.", list = findings::join_with_and(always)));
    }
    if !by_chance.is_empty() {
        sentences.push(tr!("It only happens to lie on {list}.", list = findings::join_with_and(by_chance)));
    }
    (!sentences.is_empty()).then(|| sentences.join(" "))
}
