//! The tool that asks for the operands of any operation, one by one, and then writes the statement.

use glam::DVec2;
use poncelet_core::board::{Board, Id, Objects};
use poncelet_core::command;
use poncelet_core::command::print::describe;
use poncelet_core::command::{Error, ErrorKind, Reply};
use poncelet_core::i18n::tr;
use poncelet_core::view::{Emphasis, Preview};
use poncelet_ops::{Formula, Kind, Operation, Parameter, Value, table};

use super::dragging::place_towards;
use super::pick::Probe;
use super::snap_target::{SnapTarget, dual_line};
use super::{Bench, Tool};

/// An operand that has been given.
pub(crate) struct Answer {
    /// Its name, or what was typed.
    pub text: String,
    value: Value,
}

impl Bench {
    /// Takes up an operation, with as much of the selection as fits its first operands.
    pub fn ask_for(&mut self, board: &mut Board<'_>, operation: &'static Operation) {
        let selection = if self.tool() == Tool::Move { std::mem::take(&mut self.chosen) } else { Vec::new() };
        self.take_up(Tool::Ask(operation));
        for (&id, kind) in selection.iter().zip(board.objects().kinds(&selection)) {
            if !self.wanted().is_some_and(|parameter| parameter.accepts.contains(&kind)) {
                break;
            }
            self.answer_with(board, id);
        }
    }

    /// Asks what a measure is to be, and then requires that.
    pub fn ask_for_value(&mut self, board: &mut Board<'_>, measure: &str) {
        let Some(equality) = table::find("==", &[Kind::Number; 2]) else { return };
        self.take_up(Tool::Ask(equality));
        self.demands = self.take_answer(board, measure);
    }

    fn asked(&self) -> Option<&'static Operation> {
        if let Tool::Ask(operation) = self.tool() { Some(operation) } else { None }
    }

    /// The operand that is to be given next.
    pub fn wanted(&self) -> Option<&'static Parameter> {
        self.asked()?.parameter(self.answers.len())
    }

    pub fn has_enough(&self) -> bool {
        self.asked().is_some_and(|operation| self.answers.len() >= operation.parameters.len())
    }

    fn wants_a_place(&self) -> bool {
        self.has_enough() && self.asked().is_some_and(Operation::needs_a_place)
    }

    pub(super) fn question(&self) -> Option<String> {
        if self.demands {
            return Some(tr!("Give its value, or tap another measure"));
        }
        if self.wants_words() {
            return Some(tr!("Give the words and values in turn, then tap where they should go"));
        }
        let Some(wanted) = self.wanted().filter(|_| !self.wants_a_place()) else {
            return Some(tr!("Tap where it should go"));
        };
        let (label, is_next) = (tr(wanted.label), !self.answers.is_empty());
        let is_repeated =
            self.asked()?.parameters.iter().filter(|other| other.label == wanted.label).count() > 1;
        Some(match wanted.accepts[0].has_shape() {
            true if self.has_enough() => tr!("Tap another {label}, or press Done", label),
            false if self.has_enough() => tr!("Give another {label}, or press Done", label),
            true if is_repeated && is_next => tr!("Tap the next {label}", label),
            false if is_repeated && is_next => tr!("Give the next {label}", label),
            true => tr!("Tap the {label}", label),
            false => tr!("Give the {label}", label),
        })
    }

    pub fn answer_with(&mut self, board: &mut Board<'_>, id: Id) {
        self.keep_words(board);
        if self.has_enough() && self.chosen.contains(&id) && !self.wants_a_place() {
            return self.finish(board);
        }
        let name = board.objects().title(id);
        if self.take_answer(board, &name) {
            self.chosen.push(id);
            self.go_on(board);
        }
    }

    /// Takes what has been typed: any expression, or plain words where those are wanted.
    pub fn enter_draft(&mut self, board: &mut Board<'_>) {
        let Some(wanted) = self.wanted() else { return };
        let typed = self.draft.trim();
        let is_numeral = typed.chars().all(|sign| sign.is_ascii_digit() || ".-−".contains(sign));
        let fixes_an_angle =
            self.demands && matches!(self.answers[0].value, Value::Number(number) if number.is_angle);
        let text = match wanted.label {
            _ if self.wants_words() => describe::quoted(&self.draft),
            // On screen, angles are in degrees.
            label if (label == "angle" || fixes_an_angle) && is_numeral && !typed.is_empty() => {
                format!("{typed}°")
            }
            _ => typed.into(),
        };
        if self.take_answer(board, &text) {
            self.draft.clear();
            self.go_on(board);
        }
    }

    pub fn wants_words(&self) -> bool {
        self.wanted().is_some_and(|wanted| wanted.accepts.contains(&Kind::Words))
    }

    /// Words that are typed count without Enter.
    fn keep_words(&mut self, board: &mut Board<'_>) {
        if self.wants_words() && !self.draft.is_empty() {
            self.enter_draft(board);
        }
    }

    fn take_answer(&mut self, board: &mut Board<'_>, text: &str) -> bool {
        let Some(wanted) = self.wanted() else { return false };
        let answer = command::operand(board, text).and_then(|(kind, value)| {
            let misfit = || {
                Error::new(
                    ErrorKind::InvalidArgument,
                    tr!("a {noun} will not do", noun = tr(kind.noun())),
                    tr!("give the {label}", label = tr(wanted.label)),
                )
            };
            wanted.accepts.contains(&kind).then(|| Answer { text: text.into(), value }).ok_or_else(misfit)
        });
        self.notice = answer.map(|answer| self.answers.push(answer)).err().map(|error| error.advice());
        self.notice.is_none()
    }

    fn go_on(&mut self, board: &mut Board<'_>) {
        if self.wanted().is_none() && !self.wants_a_place() {
            self.finish(board);
        }
    }

    /// Makes the result from the answers so far, and puts the tool down.
    pub fn finish(&mut self, board: &mut Board<'_>) {
        let Some(operation) = self.asked() else { return };
        let texts = Vec::from_iter(self.answers.iter().map(|answer| answer.text.as_str()));
        let mut statement = describe::call(operation, &texts);
        if operation.name() == table::GEOMETRY && board.objects().views().all.len() > 1 {
            statement =
                format!("UseGeometry({}, {})", texts.concat(), board.objects().workplace().unwrap_or(0) + 1);
        }
        let slides = matches!(operation.formula, Formula::Sliding(_) | Formula::Following);
        if let Some(DVec2 { x, y }) =
            self.last_place.filter(|_| slides && operation.result != Some(Kind::Number))
        {
            statement += &format!(" near ({x:e}, {y:e})");
        }
        if self.demands {
            statement = format!("{}({statement})", table::REQUIRE);
        }
        self.take_up(Tool::Move);
        match command::run_statement(board, &statement) {
            Ok(Reply::Required(id, fit)) => self.tell(board, Ok((id, fit))),
            Ok(Reply::Made(ids)) => self.announce(board.settled(), &ids),
            outcome => self.notice = outcome.err().map(|error| error.advice()),
        }
    }

    /// Where a tap would put what slides.
    fn place_for(&self, probe: Probe<'_>) -> Option<DVec2> {
        let in_dual =
            || place_towards(&self.answers.first()?.value, None, dual_line(&probe.chart, probe.pixel)?);
        if probe.chart.duality.is_some() { in_dual() } else { probe.place() }
    }

    /// What a tap would give as the next operand.
    fn aimed_at(&self, objects: Objects<'_>, probe: Probe<'_>) -> Option<SnapTarget> {
        let accepts = self.wanted()?.accepts;
        let fitting = probe
            .objects()
            .find(|&id| objects.get(id).is_some_and(|object| accepts.contains(&object.kind())));
        let makes_dots = accepts.contains(&probe.dot_kind()) && !self.wants_words();
        fitting
            .map(SnapTarget::Existing)
            .or_else(|| accepts.contains(&Kind::SpacePoint).then(|| SnapTarget::in_space(objects, probe))?)
            .or_else(|| makes_dots.then(|| SnapTarget::under(objects, probe, probe.dot_kind()))?)
    }

    pub(super) fn tap_answer(&mut self, board: &mut Board<'_>, probe: Probe<'_>) {
        self.keep_words(board);
        self.last_place = self.place_for(probe);
        match self.aimed_at(board.settled(), probe).map(|spot| spot.make(board)) {
            Some(Ok(id)) => self.answer_with(board, id),
            Some(Err(refusal)) => self.notice = Some(refusal.to_string()),
            None if self.wants_a_place() => self.finish(board),
            None => {
                self.notice =
                    self.wanted().map(|wanted| tr!("There is no {label} there", label = tr(wanted.label)))
            }
        }
    }

    pub(super) fn preview_answer(&self, objects: Objects<'_>, probe: Probe<'_>, emphasis: &mut Emphasis) {
        let (Some(operation), spot) = (self.asked(), self.aimed_at(objects, probe)) else { return };
        let answers = self.answers.iter().map(|answer| answer.value.clone());
        let mut values = Vec::from_iter(answers.chain(spot.as_ref().and_then(|spot| spot.value(objects))));
        if values.len() >= operation.parameters.len() {
            let made = objects.dependency(operation, &[]);
            values.extend(objects.parent_values(&made));
            let near = self.place_for(probe).filter(|_| operation.can_drive() || operation.needs_a_place());
            let value = made.operation.apply(&values, &mut made.operation.first_memory(near, 0));
            emphasis.previews.push(Preview { value, freedom: made.freedom(), annotation: None });
        }
        spot.into_iter().for_each(|spot| spot.emphasise(objects, emphasis));
    }
}
