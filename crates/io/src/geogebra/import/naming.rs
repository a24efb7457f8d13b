//! Giving the results of a step their names and styles.

use poncelet_core::board::{Edit, Id, Style, name_for};
use poncelet_core::i18n::tr;
use poncelet_ops::{Kind, OpId, Value};

use super::{DefinitionSize, Import};
use crate::geogebra::builder::{ExpectedResult, GgbValue};
use crate::geogebra::elements::Handle;
use crate::geogebra::error::{StepError, StepResult};
use crate::geogebra::steps::{StepDefinition, StepOutput, XmlStep};
use crate::geogebra::style::read_style;

/// The depth of nesting beyond which an unnamed object gets a name of its own.
const MAX_DEPTH: usize = 40;
/// The number of objects in a definition beyond which an unnamed object gets a name of its own.
const MAX_NESTED_OBJECTS: usize = 400;

impl Import<'_, '_> {
    /// Gives a live result its position, its name and its style. Returns what its label stands for from now
    /// on.
    pub(super) fn keep_live(
        &mut self,
        step: &XmlStep<'_>,
        output: &StepOutput<'_>,
        mut value: GgbValue,
    ) -> StepResult<GgbValue> {
        let builder = &mut self.builder;
        let scope = &self.scope;
        let element = output.element;
        let mut handles = Vec::new();
        let (command, inputs) = match &step.definition {
            StepDefinition::Command(name, inputs) => (name.as_str(), &inputs[..]),
            _ => ("", &[][..]),
        };
        match (value.clone(), element) {
            (GgbValue::List(_), _) => {
                builder.remarks.push(tr!("lists are not supported; its members serve what is made from it"));
                return Ok(value);
            }
            (GgbValue::Vector { arrow, components }, _)
                if arrow.is_none_or(|arrow| !builder.made.contains(&arrow)) =>
            {
                let handle;
                (value, handle) = builder.arrow(scope, element, components, self.graphics_view)?;
                handles.extend(handle);
            }
            (content, _) if output.type_name == "text" || matches!(content, GgbValue::Text(_)) => {
                let at = inputs
                    .get(1)
                    .map(String::as_str)
                    .filter(|at| command == "Text" && !matches!(*at, "true" | "false"));
                value = GgbValue::Object(builder.text(scope, element, &content, at, self.graphics_view)?);
            }
            (GgbValue::Object(id), Some(element)) if builder.kind(id) == Kind::Bitmap => {
                let picture;
                (picture, handles) = builder.picture(scope, element, id, self.graphics_view)?;
                value = GgbValue::Object(picture);
            }
            (GgbValue::Object(id), Some(element)) if builder.is_constant(id) => {
                value = GgbValue::Object(builder.slider(scope, element, id)?)
            }
            _ => {}
        }
        let id = builder.object(&value)?;
        let is_free = builder.is_constant(id);
        let operation = builder.board.objects().get(id).map(|object| object.dependency().operation);
        let is_drawn = match builder.kind(id) {
            Kind::Number => operation.is_some_and(|operation| {
                operation.id == OpId::Slider
                    || (operation.annotation.is_some()
                        && (output.type_name == "angle" || operation.id == OpId::Slope))
            }),
            kind => kind != Kind::Boolean,
        };
        let mut style = read_style(output, is_drawn, self.graphics_view, &mut self.report);
        let can_move = is_free
            || operation.is_some_and(|operation| operation.can_drive() && operation.id != OpId::Slider);
        style.is_pinned = can_move
            && (command == "Corner"
                || element.and_then(|element| element.flag("fixed", "val")) == Some(true));
        // The sides of a polygon are drawn as objects of their own, unless their number can change.
        if command == "Polygon"
            && output.type_name == "polygon"
            && step.labels().count() > 1
            && (operation.is_some_and(|operation| operation.repeats)
                || inputs.iter().any(|input| input.parse::<u32>().is_ok()))
        {
            style.thickness = Some(0.0);
        }
        for (k, Handle { id, is_shown }) in (1..).zip(handles) {
            let handle_style = Style {
                is_hidden: !is_shown || style.is_hidden,
                shows_label: Some(false),
                color: style.color,
                ..Style::default()
            };
            self.name_object(id, &self.unused_name(&format!("{}{k}", output.label)), handle_style)?;
        }
        let id = self.name_object(id, &output.label, style)?;
        self.objects.insert(output.label.clone(), id);
        if self.builder.kind(id) == Kind::Locus
            && let Value::Undefined(reason) = self.builder.value(id)
        {
            self.builder.remarks.push(tr!("it has no value: {reason}", reason = tr(reason)));
        }
        Ok(match value {
            GgbValue::Vector { components, .. } => GgbValue::Vector { arrow: Some(id), components },
            GgbValue::Unbounded(_) => GgbValue::Unbounded(id),
            _ if element
                .and_then(|element| element.child_attribute("coordStyle", "style"))
                .is_some_and(|style| style == "complex")
                && self.builder.kind(id) == Kind::Point =>
            {
                GgbValue::ComplexPoint(id)
            }
            _ => GgbValue::Object(id),
        })
    }

    /// Keeps a result as a constant with its stored value, and reports `reason`. Returns `None` if it has no
    /// usable value and is left out.
    pub(super) fn keep_frozen(
        &mut self,
        ExpectedResult { output, stored, .. }: &ExpectedResult<'_>,
        reason: &str,
    ) -> StepResult<Option<GgbValue>> {
        self.builder.remarks.clear();
        self.is_live = false;
        let fixed = self.builder.freeze(output, stored).and_then(|value| match value {
            GgbValue::Vector { components, .. } => {
                let start = output.element.filter(|element| element.child("startPoint").is_some());
                Ok(self.builder.arrow(&self.scope, start, components, self.graphics_view)?.0)
            }
            value => Ok(value),
        });
        let value = match fixed {
            Ok(value) => value,
            Err(StepError::Unsupported(_)) => {
                self.report.note(&output.label, &tr!("left out; {reason}", reason = tr(reason)));
                return Ok(None);
            }
            Err(error) => return Err(error),
        };
        let is_carrier = matches!(output.type_name.as_str(), "segment" | "ray" | "conicpart" | "circlepart");
        let id = self.builder.object(&value)?;
        let is_drawn = !is_carrier && self.builder.kind(id).has_shape();
        let style = Style {
            is_pinned: self.builder.is_constant(id),
            ..read_style(output, is_drawn, self.graphics_view, &mut self.report)
        };
        let id = self.name_object(id, &output.label, style)?;
        self.objects.insert(output.label.clone(), id);
        let fate =
            if is_carrier { "only its whole line or conic is kept, fixed and hidden" } else { "kept fixed" };
        self.report.note(&output.label, &format!("{}; {}", tr(fate), tr(reason)));
        Ok(Some(value))
    }

    /// Returns a name, based on `stem`, that neither the board nor the file uses.
    fn unused_name(&self, stem: &str) -> String {
        let is_taken = |name: &String| {
            self.scope.construction.is_some_and(|construction| construction.labels.contains(name))
                || self.builder.board.objects().named(&name_for(name)).is_some()
        };
        let numbered = (self.builder.board.objects().count()..).map(|k| format!("{stem}_{k}"));
        [stem.into(), format!("{stem}'")]
            .into_iter()
            .chain(numbered)
            .find(|name| !is_taken(name))
            .unwrap_or_default()
    }

    /// Names and styles an object, and returns it. If it has a name already, makes and returns an alias of
    /// it.
    fn name_object(&mut self, id: Id, label: &str, style: Style) -> StepResult<Id> {
        let objects = self.builder.board.objects();
        let name =
            if objects.named(&name_for(label)).is_some() { self.unused_name(label) } else { label.into() };
        let id = if objects.get(id).is_some_and(|object| object.name().is_some()) {
            self.builder.make(OpId::Alias, &[id], Default::default())?
        } else {
            id
        };
        if name != label {
            self.report.note(label, &tr!("that name was taken, so it is {name}", name));
        }
        self.builder.board.apply(Edit::Rename(id, name_for(&name)))?;
        self.builder.board.apply(Edit::Restyle(id, style))?;
        Ok(id)
    }

    /// Names those objects of the current step that would be too large to write out within another
    /// definition.
    pub(super) fn name_large_definitions(&mut self) -> StepResult<()> {
        for id in std::mem::take(&mut self.builder.made) {
            let Some(object) = self.builder.board.objects().get(id).filter(|object| object.name().is_none())
            else {
                self.definition_sizes.remove(&id);
                continue;
            };
            let mut size = DefinitionSize { depth: 1, objects: 1 };
            for operand in
                object.dependency().parents.iter().filter_map(|parent| self.definition_sizes.get(parent))
            {
                size.depth = size.depth.max(operand.depth + 1);
                size.objects += operand.objects;
            }
            if size.depth > MAX_DEPTH || size.objects > MAX_NESTED_OBJECTS {
                self.name_object(
                    id,
                    &self.unused_name("part"),
                    Style { is_hidden: true, ..Style::default() },
                )?;
            } else {
                self.definition_sizes.insert(id, size);
                self.nested.push(id);
            }
        }
        Ok(())
    }

    /// Imports the condition under which an object is shown, if it has one.
    pub(super) fn show_on_condition(&mut self, output: &StepOutput<'_>) -> StepResult<()> {
        let text = output.element.and_then(|element| element.child_attribute("condition", "showObject"));
        let (Some(text), Some(&id)) = (text, self.objects.get(&output.label)) else { return Ok(()) };
        // Objects with the same condition share it. No label starts with a NUL, so this key is free.
        let key = format!("\0{text}");
        if !self.objects.contains_key(&key) {
            let value = self
                .scope
                .read(text.trim())
                .and_then(|expression| self.builder.evaluate(&self.scope, &expression));
            match value.and_then(|value| self.builder.condition(&value)) {
                Ok(mut condition) if self.builder.kind(condition) == Kind::Boolean => {
                    if self
                        .builder
                        .board
                        .objects()
                        .get(condition)
                        .is_none_or(|object| object.name().is_none())
                    {
                        let hidden = Style { is_hidden: true, ..Style::default() };
                        condition = self.name_object(condition, &self.unused_name("shown"), hidden)?;
                    }
                    self.objects.insert(key.clone(), condition);
                }
                _ => self
                    .report
                    .note(&output.label, &tr!("its condition to be shown, {text}, is not supported", text)),
            }
            self.builder.check_work_limit()?;
        }
        let condition = self.objects.get(&key).copied();
        self.builder.board.restyle_all(&[id], |style| Style { condition, ..style })?;
        self.name_large_definitions()
    }
}
