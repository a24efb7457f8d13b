//! What the `<element>` of an object adds to its definition: the value of a free object, the range of a
//! slider, and the position of a text, a vector or a picture.

use glam::DVec2;
use poncelet_core::board::{Id, Record};
use poncelet_core::i18n::tr;
use poncelet_math::Triple;
use poncelet_ops::{Given, Kind, Number, ObjectState, OpId, PathParameter, PathPosition, Value};

use super::builder::{Builder, GgbValue, LabelScope, TextPart};
use super::error::{StepResult, unsupported};
use super::latex;
use super::steps::StepOutput;
use super::stored::StoredValue;
use super::style::GraphicsView;
use super::xml::XmlElement;

/// The character that stands for a live value while the text round it is converted.
const PLACEHOLDER: char = '\u{fffc}';

/// A free point that the file does not have, which lets the user drag a vector or a picture.
pub(super) struct Handle {
    pub id: Id,
    pub is_shown: bool,
}

impl Builder<'_, '_> {
    /// Makes a constant from a stored value. For a segment or an arc, that is the whole line or conic.
    pub fn freeze(&mut self, output: &StepOutput<'_>, stored: &StoredValue) -> StepResult<GgbValue> {
        let id = match (stored, output.type_name.as_str()) {
            (StoredValue::Is(Value::Point(point)), _) => self.given(Given::Point(point.triple()))?,
            (StoredValue::Is(Value::Straight(linear)), _) => {
                self.given(Given::Line(linear.line().triple()))?
            }
            (StoredValue::Is(Value::Number(number)), _) => self.given(Given::Number(*number))?,
            (StoredValue::Is(Value::Boolean(holds)), _) => self.constant((*holds).into())?,
            (StoredValue::Is(Value::Conic(conic)), _) => {
                match conic.principal_form().and_then(|shape| shape.as_circle()) {
                    Some((centre, radius)) => {
                        let operands = [self.free_point(centre)?, self.constant(radius)?];
                        self.call(OpId::Circle, &operands)?
                    }
                    None => {
                        let [[a, d, e], [_, b, f], [_, _, c]] =
                            conic.matrix().map(|row| row.map(|entry| entry.re));
                        let coefficients: Vec<_> = [a, b, c, 2.0 * d, 2.0 * e, 2.0 * f]
                            .into_iter()
                            .map(|coefficient| self.constant(coefficient))
                            .collect::<StepResult<_>>()?;
                        self.call(OpId::Conic, &coefficients)?
                    }
                }
            }
            (StoredValue::Undefined, "point" | "vector") => {
                self.define(Record::free(Given::Point(Triple::real(0.0, 0.0, 0.0))))?
            }
            (StoredValue::Undefined, "line") => {
                self.define(Record::free(Given::Line(Triple::real(0.0, 0.0, 0.0))))?
            }
            (StoredValue::Undefined, "numeric" | "angle") => {
                let zero = self.constant(0.0)?;
                self.call(OpId::Divide, &[zero, zero])?
            }
            _ => {
                return unsupported(
                    unsupported_reason(&output.type_name).unwrap_or("the file has no value for it"),
                );
            }
        };
        Ok(if output.type_name == "vector" {
            GgbValue::Vector { arrow: None, components: id }
        } else {
            GgbValue::Object(id)
        })
    }

    /// Evaluates the expression in an attribute. If that fails, adds a remark and returns `None`.
    fn anchor(&mut self, scope: &LabelScope<'_>, text: &str) -> StepResult<Option<GgbValue>> {
        match scope.read(text.trim()).and_then(|expression| self.evaluate(scope, &expression)) {
            Ok(value) => Ok(Some(value)),
            Err(_) => {
                self.check_work_limit()?;
                self.remarks.push(tr!("it does not follow {text}", text));
                Ok(None)
            }
        }
    }

    /// Returns the point that a `<startPoint>` gives, by an expression or by coordinates.
    fn start_point(
        &mut self,
        scope: &LabelScope<'_>,
        start: &XmlElement<'_>,
        graphics_view: &GraphicsView,
    ) -> StepResult<Option<Id>> {
        if let Some(text) = start.get("exp") {
            let value = self.anchor(scope, &text)?.filter(|value| self.matches_letter(b'X', value));
            return value.map(|value| self.point(&value)).transpose();
        }
        let position = start
            .finite("x")
            .zip(start.finite("y"))
            .map(|(x, y)| DVec2::new(x, y) / start.finite("z").unwrap_or(1.0));
        let position = position.map(|position| {
            if start.get("absolute").is_some_and(|value| value == "true") {
                graphics_view.world_position(position)
            } else {
                position
            }
        });
        position.filter(|position| position.is_finite()).map(|position| self.free_point(position)).transpose()
    }

    /// Returns whether an object is free and has no name yet, so that it can be folded into others.
    pub fn is_constant(&self, id: Id) -> bool {
        self.board
            .objects()
            .get(id)
            .is_some_and(|object| object.name().is_none() && object.dependency().parents.is_empty())
    }

    /// Turns a free number into its slider, or a free condition into a slider from 0 to 1. Returns `id`
    /// itself if there is no usable range.
    pub fn slider(&mut self, scope: &LabelScope<'_>, element: &XmlElement<'_>, id: Id) -> StepResult<Id> {
        let Value::Number(Number { value, is_angle }) = self.value(id) else { return Ok(id) };
        let mut operands = Vec::new();
        if element.get("type").is_some_and(|type_name| type_name == "boolean") {
            operands = vec![self.constant(0.0)?, self.constant(1.0)?, self.constant(1.0)?];
        }
        let texts = [
            element.child_attribute("slider", "min"),
            element.child_attribute("slider", "max"),
            element.child_attribute("animation", "step"),
        ];
        for text in texts.into_iter().map_while(|text| text).take(3 - operands.len()) {
            match text.trim().parse::<f64>() {
                Ok(number) if number.is_finite() => {
                    operands.push(self.given(Given::Number(Number { value: number.into(), is_angle }))?)
                }
                Ok(_) => break,
                Err(_) => match self.anchor(scope, &text)?.filter(|bound| self.matches_letter(b'N', bound)) {
                    Some(bound) => operands.push(self.number(&bound)?),
                    None => break,
                },
            }
        }
        let numbers = Vec::from_iter(operands.iter().map_while(|&operand| {
            if let Value::Number(number) = self.value(operand) { Some(number.value.re) } else { None }
        }));
        let [min, max, ..] = numbers[..] else { return Ok(id) };
        let is_on_a_step = numbers.get(2).is_some_and(|step| {
            let steps = (value.re - min) / step;
            (steps - steps.round()).abs() < 1e-9
        });
        operands.truncate(2 + usize::from(is_on_a_step));
        if !(min..=max).contains(&value.re) {
            return Ok(id);
        }
        self.make(
            OpId::Slider,
            &operands,
            ObjectState::PathPosition(PathPosition::new(DVec2::X * value.re, PathParameter::Ratio(value.re))),
        )
    }

    /// Converts a result to the type that the file gives it.
    pub fn coerce(&mut self, output: &StepOutput<'_>, value: GgbValue) -> StepResult<GgbValue> {
        let is_bounded = |type_name| matches!(type_name, "segment" | "ray" | "conicpart");
        let element = output.element;
        Ok(match (output.type_name.as_str(), value) {
            ("point", value) if self.matches_letter(b'X', &value) => GgbValue::Object(self.point(&value)?),
            ("point", value) if self.matches_letter(b'N', &value) => {
                let number = self.number(&value)?;
                GgbValue::Object(self.object(&GgbValue::Complex(number))?)
            }
            ("vector", value) if self.matches_letter(b'P', &value) => {
                GgbValue::Vector { arrow: None, components: self.point(&value)? }
            }
            ("numeric", value) if self.matches_letter(b'N', &value) => GgbValue::Object(self.number(&value)?),
            ("angle", value) if self.matches_letter(b'N', &value) => {
                let id = self.number(&value)?;
                let is_measured = self.board.objects().get(id).is_some_and(|object| {
                    matches!(object.dependency().operation.id, OpId::Angle | OpId::InnerAngle)
                });
                let is_unbounded = element
                    .and_then(|node| node.child_attribute("angleStyle", "val"))
                    .is_some_and(|style| style == "3");
                if is_measured || is_unbounded {
                    GgbValue::Object(id)
                } else {
                    let command = if element.is_some_and(is_inner_angle) { "InnerAngle" } else { "Angle" };
                    self.apply(command, &[GgbValue::Object(id)], &[])?.swap_remove(0)
                }
            }
            ("line" | "conic", GgbValue::Object(id) | GgbValue::Unbounded(id)) => {
                GgbValue::Object(self.carrier(id)?)
            }
            (type_name, GgbValue::Object(id))
                if is_bounded(type_name)
                    && element.and_then(|node| node.flag("outlyingIntersections", "val")) == Some(true) =>
            {
                GgbValue::Unbounded(id)
            }
            (type_name, GgbValue::Unbounded(id)) if is_bounded(type_name) => {
                return self.coerce(output, GgbValue::Object(id));
            }
            (_, value) => value,
        })
    }

    /// Makes the arrow of a vector, from the start point in its element. A free vector also gets a handle.
    pub fn arrow(
        &mut self,
        scope: &LabelScope<'_>,
        element: Option<&XmlElement<'_>>,
        components: Id,
        graphics_view: &GraphicsView,
    ) -> StepResult<(GgbValue, Option<Handle>)> {
        let start = element
            .and_then(|node| node.child("startPoint"))
            .map(|start| self.start_point(scope, start, graphics_view))
            .transpose()?
            .flatten();
        let start = start.map_or_else(|| self.free_point(DVec2::ZERO), Ok)?;
        let is_free = self.is_constant(components);
        let has_free_start = self.is_constant(start);
        // `call` would fold a constant that has no name yet, and the tip could then no longer follow it.
        let tip = if is_free && !has_free_start {
            self.make(OpId::Add, &[start, components], ObjectState::None)
        } else {
            self.call(OpId::Add, &[start, components])
        }?;
        let arrow = self.call(OpId::Vector, &[start, tip])?;
        let handle = is_free.then_some(Handle {
            id: if has_free_start { tip } else { components },
            is_shown: has_free_start,
        });
        let components = if is_free && has_free_start {
            self.make(OpId::Minus, &[tip, start], ObjectState::None)?
        } else {
            components
        };
        Ok((GgbValue::Vector { arrow: Some(arrow), components }, handle))
    }

    /// Makes a text object at the position that its element gives. `at` is the expression for the point in
    /// its `Text` command, if any.
    pub fn text(
        &mut self,
        scope: &LabelScope<'_>,
        element: Option<&XmlElement<'_>>,
        value: &GgbValue,
        at: Option<&str>,
        graphics_view: &GraphicsView,
    ) -> StepResult<Id> {
        let parts = self.text_parts(value)?;
        let is_latex = element.and_then(|node| node.flag("isLaTeX", "val")) == Some(true);
        let joined = String::from_iter(parts.iter().map(|part| {
            if let TextPart::Literal(literal) = part {
                literal.replace(PLACEHOLDER, "")
            } else {
                PLACEHOLDER.into()
            }
        }));
        let joined = if is_latex {
            latex::to_plain_text(&joined)
        } else {
            latex::with_indices(&joined.replace('\r', ""))
        };
        let mut values = parts.iter().filter(|part| matches!(part, TextPart::Value(_))).cloned();
        let parts = Vec::from_iter(
            joined
                .split(PLACEHOLDER)
                .flat_map(|literal| [Some(TextPart::Literal(literal.into())), values.next()])
                .flatten(),
        );
        let mut operands = self.text_operands(&parts)?;

        let pixels = |name| {
            element
                .and_then(|node| node.child(name))
                .and_then(|node| Some(DVec2::new(node.finite("x")?, node.finite("y")?)))
        };
        let start = match (element.and_then(|node| node.child("startPoint")), at) {
            (Some(start), _) => self.start_point(scope, start, graphics_view)?,
            (None, Some(text)) => self
                .anchor(scope, text)?
                .filter(|value| self.matches_letter(b'P', value))
                .map(|value| self.point(&value))
                .transpose()?,
            (None, None) => None,
        };
        // A formula is anchored at its top, and plain text at its baseline.
        let baseline_offset = if is_latex { graphics_view.font_size(element) } else { 0.0 };
        let shift = graphics_view
            .world_offset(pixels("labelOffset").unwrap_or_default() + DVec2::Y * baseline_offset);
        let position = match (pixels("absoluteScreenLocation"), start) {
            (Some(pixel), _) => graphics_view.world_position(pixel + DVec2::Y * baseline_offset),
            (None, Some(start)) if self.is_constant(start) => {
                self.value(start).position().unwrap_or_default() + shift
            }
            (None, Some(start)) => {
                let start = if shift == DVec2::ZERO {
                    start
                } else {
                    self.free_point(shift).and_then(|shift| self.call(OpId::Add, &[start, shift]))?
                };
                operands.insert(0, start);
                return self.call(OpId::TextAt, &operands);
            }
            (None, None) => shift,
        };
        self.make(
            OpId::Text,
            &operands,
            ObjectState::PathPosition(PathPosition::at(if position.is_finite() {
                position
            } else {
                DVec2::ZERO
            })),
        )
    }

    /// Makes a picture from a bitmap and the corners in its element. Also returns handles for the free
    /// corners.
    pub fn picture(
        &mut self,
        scope: &LabelScope<'_>,
        element: &XmlElement<'_>,
        bitmap: Id,
        graphics_view: &GraphicsView,
    ) -> StepResult<(Id, Vec<Handle>)> {
        let Value::Picture(picture) = self.value(bitmap) else {
            return unsupported("its picture is missing");
        };
        let size = graphics_view.world_offset(picture.bitmap.size().as_dvec2()).abs();
        let mut corners = [None; 4];
        for start in element.children_named("startPoint").take(4) {
            corners[(start.finite("number").unwrap_or(0.0) as usize).min(3)] =
                self.start_point(scope, start, graphics_view)?;
        }
        if let Some((x, y)) =
            element.child("absoluteScreenLocation").and_then(|node| node.finite("x").zip(node.finite("y")))
        {
            corners =
                [Some(self.free_point(graphics_view.world_position(DVec2::new(x, y)))?), None, None, None];
        }
        if let (Some(middle), Some(true)) = (corners[3], element.flag("centered", "val")) {
            corners = [
                Some(self.free_point(size / 2.0).and_then(|half| self.call(OpId::Minus, &[middle, half]))?),
                None,
                None,
                None,
            ];
        }
        let first = corners[0].map_or_else(|| self.free_point(DVec2::ZERO), Ok)?;
        let is_movable = ["fixed", "inBackground"].iter().all(|tag| element.flag(tag, "val") != Some(true));
        let second = match corners {
            [_, Some(second), ..] => second,
            [_, None, Some(top), _] => {
                let quarter_turn = self.given(Given::Number(Number::angle((-90_f64).to_radians().into())))?;
                let aspect_ratio = self.constant(size.x / size.y)?;
                let turned = self.call(OpId::Rotate, &[top, quarter_turn, first])?;
                self.call(OpId::Dilate, &[turned, aspect_ratio, first])?
            }
            _ => self.free_point(size.with_y(0.0)).and_then(|width| self.call(OpId::Add, &[first, width]))?,
        };
        let operands = Vec::from_iter([bitmap, first, second].into_iter().chain(corners[2]));
        let handles =
            operands.iter().filter(|&&id| is_movable && self.kind(id) == Kind::Point && self.is_constant(id));
        let handles = Vec::from_iter(handles.map(|&id| Handle { id, is_shown: false }));
        Ok((self.call(OpId::Picture, &operands)?, handles))
    }
}

/// Returns whether an angle is limited to 180°.
pub(super) fn is_inner_angle(element: &XmlElement<'_>) -> bool {
    element.flag("allowReflexAngle", "val") == Some(false)
        || element.child_attribute("angleStyle", "val").is_some_and(|style| style == "1")
}

/// Returns the reason why an element of this type cannot be imported, or `None` if it may be.
pub(super) fn unsupported_reason(type_name: &str) -> Option<&'static str> {
    Some(match type_name {
        _ if type_name.ends_with("3d")
            || type_name.starts_with("quadric")
            || matches!(type_name, "polyhedron" | "net") =>
        {
            "3D is not supported"
        }
        _ if type_name.starts_with("function")
            || type_name.ends_with("cartesian")
            || type_name == "interval" =>
        {
            "functions are not supported"
        }
        "button" | "textfield" => "buttons and input boxes run scripts, which are never run",
        "penstroke" | "video" | "audio" | "embed" | "inlinetext" | "formula" | "table" | "mindmap" => {
            "notes and media are not supported"
        }
        _ => return None,
    })
}
