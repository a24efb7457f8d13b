//! [`Tool::Ask`], which asks for the operands of any operation or macro one by one, and then calls it.

use glam::DVec2;
use poncelet_core::board::{Board, Id, Objects, Refusal};
use poncelet_core::command;
use poncelet_core::command::actions::reasoning;
use poncelet_core::command::print::describe;
use poncelet_core::command::{Callee, Construction, Error, ErrorKind, Reply};
use poncelet_core::i18n::tr;
use poncelet_core::view::{Emphasis, Preview};
use poncelet_ops::{Formula, Kind, OpId, Operation, Parameter, Value, table};

use super::dual_view::{dual_line, pull_target};
use super::editor::Editor;
use super::pick::Probe;
use super::snap_target::SnapTarget;
use super::state::{EnteredOperand, ToolState};
use super::tool::{Callable, Tool};

impl ToolState {
    /// Returns the parameter that the next operand is for, or `None` if no more can be given.
    pub fn next_parameter(&self) -> Option<Parameter> {
        self.callable()?.parameter(self.operands.len())
    }

    /// Returns whether every parameter has an operand. The last parameter may still take more.
    pub fn has_enough_operands(&self) -> bool {
        self.callable().is_some_and(|callable| self.operands.len() >= callable.parameters().len())
    }

    /// Returns whether the next operand may be plain text.
    pub fn wants_text(&self) -> bool {
        self.next_parameter().is_some_and(|parameter| parameter.accepts.contains(&Kind::Quotation))
    }

    fn wants_position(&self) -> bool {
        self.has_enough_operands() && self.callable().is_some_and(Callable::needs_position)
    }

    fn asked_operation(&self) -> Option<&'static Operation> {
        self.callable()?.operation()
    }

    /// Returns the sentence that asks for the next operand.
    pub(super) fn operand_prompt(&self) -> Option<String> {
        if self.makes_requirement {
            return Some(tr!("Give its value, or tap another measure"));
        }
        if self.wants_text() {
            return Some(tr!("Give the words and values in turn, then tap where they should go"));
        }
        let Some(parameter) = self.next_parameter().filter(|_| !self.wants_position()) else {
            return Some(tr!("Tap where it should go"));
        };
        let label = tr(parameter.label);
        let namesakes = self.callable()?.parameters().iter().filter(|other| other.label == parameter.label);
        let is_next_of_several = namesakes.count() > 1 && !self.operands.is_empty();
        Some(match parameter.accepts[0].has_shape() {
            true if self.has_enough_operands() => tr!("Tap another {label}, or press Done", label),
            false if self.has_enough_operands() => tr!("Give another {label}, or press Done", label),
            true if is_next_of_several => tr!("Tap the next {label}", label),
            false if is_next_of_several => tr!("Give the next {label}", label),
            true => tr!("Tap the {label}", label),
            false => tr!("Give the {label}", label),
        })
    }

    /// Returns the world position where a tap would put a sliding result.
    fn result_position(&self, probe: Probe<'_>) -> Option<DVec2> {
        match probe.chart.duality {
            Some(_) => {
                pull_target(&self.operands.first()?.value, None, dual_line(&probe.chart, probe.pixel)?)
            }
            None => probe.position(),
        }
    }

    /// Returns what a tap would give as the next operand.
    fn operand_at(&self, objects: Objects<'_>, probe: Probe<'_>) -> Option<SnapTarget> {
        let accepts = self.next_parameter()?.accepts;
        let fits = |&id: &Id| objects.get(id).is_some_and(|object| accepts.contains(&object.kind()));
        let makes_dots = accepts.contains(&probe.dot_kind()) && !self.wants_text();
        let existing = probe.objects().find(fits).map(SnapTarget::Existing);
        existing
            .or_else(|| accepts.contains(&Kind::SpacePoint).then(|| SnapTarget::in_space(objects, probe))?)
            .or_else(|| makes_dots.then(|| SnapTarget::under(objects, probe, probe.dot_kind()))?)
    }

    /// Shows the operand that a tap would give, and the result if that would be the last operand.
    pub(super) fn preview_operand(&self, objects: Objects<'_>, probe: Probe<'_>, emphasis: &mut Emphasis) {
        let target = self.operand_at(objects, probe);
        let mut values = Vec::from_iter(self.operands.iter().map(|operand| operand.value.clone()));
        values.extend(target.as_ref().and_then(|target| target.value(objects)));
        if let Some(operation) = self.asked_operation()
            && values.len() >= operation.parameters.len()
        {
            let dependency = objects.dependency(operation, &[]);
            values.extend(objects.parent_values(&dependency));
            let near =
                self.result_position(probe).filter(|_| operation.can_drive() || operation.needs_position());
            let value = dependency.operation.apply(&values, &mut dependency.operation.initial_state(near, 0));
            emphasis.previews.push(Preview { value, freedom: dependency.freedom(), annotation: None });
        }
        if let Some(target) = target {
            target.emphasise(objects, emphasis);
        }
    }

    /// Returns the draft in the command language: quoted if it is text, and in degrees if it is an angle.
    fn draft_as_expression(&self, parameter: Parameter) -> String {
        if self.wants_text() {
            return describe::quoted(&self.draft);
        }
        let typed = self.draft.trim();
        let is_numeral = !typed.is_empty() && typed.chars().all(|c| c.is_ascii_digit() || ".-−".contains(c));
        let fixes_an_angle = self.makes_requirement
            && matches!(self.operands[0].value, Value::Number(number) if number.is_angle);
        if is_numeral && (parameter.label == "angle" || fixes_an_angle) {
            format!("{typed}°")
        } else {
            typed.into()
        }
    }

    /// Makes the result from the operands so far.
    fn call(&self, board: &mut Board<'_>, callable: &Callable) -> Result<Reply, Error> {
        let operation = callable.operation();
        let is_sliding = operation.is_some_and(|operation| {
            matches!(operation.formula, Formula::Sliding(_) | Formula::Following)
                && operation.result != Some(Kind::Number)
        });
        let near = self.last_position.filter(|_| is_sliding);
        let operands = Vec::from_iter(self.operands.iter().map(|operand| operand.construction.clone()));
        let callee = match callable {
            Callable::Operation(operation) => Callee::Operation(operation.id),
            Callable::Macro(signature) => Callee::Macro(signature.name.to_string()),
        };
        board.transaction(|board| {
            if let (Callee::Operation(OpId::Geometry), [absolute]) = (&callee, &operands[..]) {
                let absolute = absolute.add_unnamed(board)?;
                board.use_geometry(Some(absolute), active_view_of_several(board.objects()))?;
                return Ok(Reply::Nothing);
            }
            let call = Construction::Call { callee, operands, near };
            if self.makes_requirement {
                let condition = call.add_unnamed(board)?;
                let (id, fit) = reasoning::require_existing(board, None, condition, None)?;
                return Ok(Reply::Required(id, fit));
            }
            call.add(board).map(Reply::Made)
        })
    }
}

/// Returns the index of the active view, or `None` if it is the only one.
fn active_view_of_several(objects: Objects<'_>) -> Option<usize> {
    (objects.views().all.len() > 1).then(|| objects.active_view().unwrap_or(0))
}

impl Editor<'_> {
    /// Starts to ask for operands, and leaves the selection unused.
    pub fn start_asking(&mut self, callable: Callable) {
        self.set_tool(Tool::Ask);
        self.tools.callable = Some(callable);
    }

    /// Starts to ask for operands, and takes as much of the selection as fits the first parameters.
    pub fn ask_with_selection(&mut self, board: &mut Board<'_>, callable: Callable) {
        let selected =
            if self.tool() == Tool::Move { std::mem::take(&mut self.selection.ids) } else { Vec::new() };
        self.start_asking(callable);
        for (&id, kind) in selected.iter().zip(board.objects().kinds(&selected)) {
            if !self.tools.next_parameter().is_some_and(|parameter| parameter.accepts.contains(&kind)) {
                break;
            }
            self.enter_object(board, id);
        }
    }

    /// Asks which value a measure should have, in order to require that. `text` is how the measure is shown.
    pub fn ask_for_value(&mut self, board: &mut Board<'_>, measure: Construction, text: String) {
        let Some(equality) = table::overload(OpId::Equal, &[Kind::Number; 2]) else { return };
        self.start_asking(Callable::Operation(equality));
        self.tools.makes_requirement = self.push_constructed(board, measure, text);
    }

    /// Takes an object as the next operand. Giving one a second time ends a list of operands.
    pub fn enter_object(&mut self, board: &mut Board<'_>, id: Id) {
        self.enter_pending_text(board);
        if self.tools.has_enough_operands()
            && self.selection.ids.contains(&id)
            && !self.tools.wants_position()
        {
            return self.finish_asking(board);
        }
        let name = board.objects().display_name(id);
        if self.push_constructed(board, id.into(), name) {
            self.selection.ids.push(id);
            self.finish_if_complete(board);
        }
    }

    /// Takes the draft as the next operand: any expression, or plain text where that is wanted.
    pub fn enter_draft(&mut self, board: &mut Board<'_>) {
        let Some(parameter) = self.tools.next_parameter() else { return };
        let text = self.tools.draft_as_expression(parameter);
        let evaluated = command::evaluate_expression(board, &text);
        if self.push_operand(text.clone(), Construction::Typed(text), evaluated) {
            self.tools.draft.clear();
            self.finish_if_complete(board);
        }
    }

    /// Takes what is under a tap as the next operand, or as the position of the result.
    pub(super) fn enter_tap(&mut self, board: &mut Board<'_>, probe: Probe<'_>) {
        self.enter_pending_text(board);
        self.tools.last_position = self.tools.result_position(probe);
        match self.tools.operand_at(board.evaluated(), probe).map(|target| target.into_object(board)) {
            Some(Ok(id)) => self.enter_object(board, id),
            Some(Err(refusal)) => self.notice.show(refusal.to_string()),
            None if self.tools.wants_position() => self.finish_asking(board),
            None => {
                let label = self.tools.next_parameter().map(|parameter| tr(parameter.label));
                self.notice.set(label.map(|label| tr!("There is no {label} there", label)));
            }
        }
    }

    /// Makes the result from the operands so far, and returns to [`Tool::Move`].
    pub fn finish_asking(&mut self, board: &mut Board<'_>) {
        let Some(callable) = self.tools.callable() else { return };
        let outcome = self.tools.call(board, callable);
        self.set_tool(Tool::Move);
        match outcome {
            Ok(Reply::Required(id, fit)) => self.notice.report_requirement(board, Ok((id, fit))),
            Ok(Reply::Made(ids)) => self.notice.announce(board.evaluated(), &ids),
            Ok(_) => {}
            Err(error) => self.notice.show(error.message()),
        }
    }

    /// Enters plain text that was typed but not confirmed with Enter.
    fn enter_pending_text(&mut self, board: &mut Board<'_>) {
        if self.tools.wants_text() && !self.tools.draft.is_empty() {
            self.enter_draft(board);
        }
    }

    /// Adds an operand that was not typed. Returns whether it was accepted.
    fn push_constructed(&mut self, board: &mut Board<'_>, construction: Construction, text: String) -> bool {
        let evaluated = board.trial(|board| {
            let id = construction.add_unnamed(board)?;
            let object = board.evaluated().get(id).ok_or(Refusal::Gone)?;
            Ok((object.kind(), object.value().clone()))
        });
        self.push_operand(text, construction, evaluated)
    }

    /// Adds an operand if its kind fits the next parameter, or else says why not. Returns whether it did.
    fn push_operand(
        &mut self,
        text: String,
        construction: Construction,
        evaluated: Result<(Kind, Value), Error>,
    ) -> bool {
        let Some(parameter) = self.tools.next_parameter() else { return false };
        let error = match evaluated {
            Ok((kind, value)) if parameter.accepts.contains(&kind) => {
                self.tools.operands.push(EnteredOperand { text, value, construction });
                self.notice.clear();
                return true;
            }
            Ok((kind, _)) => Error::new(
                ErrorKind::InvalidArgument,
                tr!("a {noun} will not do", noun = tr(kind.noun())),
                tr!("give the {label}", label = tr(parameter.label)),
            ),
            Err(error) => error,
        };
        self.notice.show(error.message());
        false
    }

    fn finish_if_complete(&mut self, board: &mut Board<'_>) {
        if self.tools.next_parameter().is_none() && !self.tools.wants_position() {
            self.finish_asking(board);
        }
    }
}
