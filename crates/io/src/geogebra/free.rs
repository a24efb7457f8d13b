//! Objects that no command makes, and the shape that an element gives to a result: where a text,
//! a vector or a picture is.

use glam::DVec2;
use poncelet_core::board::Id;
use poncelet_core::i18n::tr;
use poncelet_ops::{Given, Kind, Number, ObjectState, PathParameter, PathPosition, Value};

use super::builder::{Builder, Outcome, Part, Scope, Term, Trouble, unsupported};
use super::latex;
use super::looks::Screen;
use super::steps::Output;
use super::stored::Stored;
use super::xml::Node;

/// Stands for a live value while the words round it are rewritten.
const HOLE: char = '\u{fffc}';

/// A free point that the file does not have, which a hand needs to move something by.
pub(super) struct Handle {
    pub id: Id,
    pub is_shown: bool,
}

impl Builder<'_, '_> {
    /// A stored value as a constant. For a segment or an arc, that is only what carries it.
    pub fn fixed(&mut self, output: &Output<'_>, stored: &Stored) -> Outcome<Term> {
        let id = match (stored, output.sort.as_str()) {
            (Stored::Is(Value::Point(point)), _) => self.given(Given::Point(point.triple()))?,
            (Stored::Is(Value::Straight(straight)), _) => {
                self.given(Given::Line(straight.line().triple()))?
            }
            (Stored::Is(Value::Number(number)), _) => self.given(Given::Number(*number))?,
            (Stored::Is(Value::Boolean(holds)), _) => self.constant((*holds).into())?,
            (Stored::Is(Value::Conic(conic)), _) => {
                match conic.principal().and_then(|shape| shape.circle()) {
                    Some((centre, radius)) => {
                        let operands = [self.place(centre)?, self.constant(radius)?];
                        self.call("Circle", &operands)?
                    }
                    None => {
                        let [[a, d, e], [_, b, f], [_, _, c]] =
                            conic.matrix().map(|row| row.map(|entry| entry.re));
                        let coefficients: Vec<_> = [a, b, c, 2.0 * d, 2.0 * e, 2.0 * f]
                            .into_iter()
                            .map(|own| self.constant(own))
                            .collect::<Outcome<_>>()?;
                        self.call("Conic", &coefficients)?
                    }
                }
            }
            (Stored::Undefined, "point" | "vector") => self.define(poncelet_core::board::Record::free(
                Given::Point(poncelet_math::Triple::real(0.0, 0.0, 0.0)),
            ))?,
            (Stored::Undefined, "line") => self.define(poncelet_core::board::Record::free(Given::Line(
                poncelet_math::Triple::real(0.0, 0.0, 0.0),
            )))?,
            (Stored::Undefined, "numeric" | "angle") => {
                let zero = self.constant(0.0)?;
                self.call("/", &[zero, zero])?
            }
            _ => return unsupported(why_not(&output.sort).unwrap_or("the file has no value for it")),
        };
        Ok(if output.sort == "vector" { Term::Vector { arrow: None, pair: id } } else { Term::Object(id) })
    }

    /// What an attribute says, unless that is made from something that is not there yet.
    fn anchor(&mut self, scope: &Scope<'_>, text: &str) -> Outcome<Option<Term>> {
        match scope.read(text.trim()).and_then(|expression| self.evaluate(scope, &expression)) {
            Ok(term) => Ok(Some(term)),
            Err(Trouble::Refused(_) | Trouble::Unsupported(_)) => {
                self.spend(0)?;
                self.remarks.push(tr!("it does not follow {text}", text));
                Ok(None)
            }
        }
    }

    fn start_point(&mut self, scope: &Scope<'_>, start: &Node<'_>, screen: &Screen) -> Outcome<Option<Id>> {
        if let Some(text) = start.get("exp") {
            let term = self.anchor(scope, &text)?.filter(|term| self.is_of(b'X', term));
            return term.map(|term| self.point(&term)).transpose();
        }
        let place = start
            .finite("x")
            .zip(start.finite("y"))
            .map(|(x, y)| DVec2::new(x, y) / start.finite("z").unwrap_or(1.0));
        let place = place.map(|place| {
            if start.get("absolute").is_some_and(|own| own == "true") { screen.place(place) } else { place }
        });
        place.filter(|place| place.is_finite()).map(|place| self.place(place)).transpose()
    }

    pub fn is_constant(&self, id: Id) -> bool {
        self.board
            .objects()
            .get(id)
            .is_some_and(|own| own.name().is_none() && own.dependency().parents.is_empty())
    }

    /// A free number as its slider, if it has one; a free condition as a switch.
    pub fn slider(&mut self, scope: &Scope<'_>, element: &Node<'_>, id: Id) -> Outcome<Id> {
        let Value::Number(Number { value, is_angle }) = self.value(id) else { return Ok(id) };
        let mut operands = Vec::new();
        if element.get("type").is_some_and(|sort| sort == "boolean") {
            operands = vec![self.constant(0.0)?, self.constant(1.0)?, self.constant(1.0)?];
        }
        let texts =
            [element.of("slider", "min"), element.of("slider", "max"), element.of("animation", "step")];
        for text in texts.into_iter().map_while(|text| text).take(3 - operands.len()) {
            match text.trim().parse::<f64>() {
                Ok(number) if number.is_finite() => {
                    operands.push(self.given(Given::Number(Number { value: number.into(), is_angle }))?)
                }
                Ok(_) => break,
                Err(_) => match self.anchor(scope, &text)?.filter(|term| self.is_of(b'N', term)) {
                    Some(term) => operands.push(self.number(&term)?),
                    None => break,
                },
            }
        }
        let numbers = Vec::from_iter(operands.iter().map_while(|&own| {
            if let Value::Number(number) = self.value(own) { Some(number.value.re) } else { None }
        }));
        let [least, most, ..] = numbers[..] else { return Ok(id) };
        let is_on_a_step = numbers.get(2).is_some_and(|step| {
            let steps = (value.re - least) / step;
            (steps - steps.round()).abs() < 1e-9
        });
        operands.truncate(2 + usize::from(is_on_a_step));
        if !(least..=most).contains(&value.re) {
            return Ok(id);
        }
        self.make(
            "Slider",
            &operands,
            ObjectState::Ride(PathPosition::new(DVec2::X * value.re, PathParameter::Ratio(value.re))),
        )
    }

    /// A result as the sort of object that the file has it as.
    pub fn conform(&mut self, output: &Output<'_>, term: Term) -> Outcome<Term> {
        let is_bounded = |sort| matches!(sort, "segment" | "ray" | "conicpart");
        let element = output.element;
        Ok(match (output.sort.as_str(), term) {
            ("point", term) if self.is_of(b'X', &term) => Term::Object(self.point(&term)?),
            ("point", term) if self.is_of(b'N', &term) => {
                let number = self.number(&term)?;
                Term::Object(self.object(&Term::Complex(number))?)
            }
            ("vector", term) if self.is_of(b'P', &term) => {
                Term::Vector { arrow: None, pair: self.point(&term)? }
            }
            ("numeric", term) if self.is_of(b'N', &term) => Term::Object(self.number(&term)?),
            ("angle", term) if self.is_of(b'N', &term) => {
                let id = self.number(&term)?;
                let is_measured = self
                    .board
                    .objects()
                    .get(id)
                    .is_some_and(|own| own.dependency().operation.name().ends_with("Angle"));
                let is_unbounded =
                    element.and_then(|own| own.of("angleStyle", "val")).is_some_and(|style| style == "3");
                match () {
                    () if is_measured || is_unbounded => Term::Object(id),
                    () => self
                        .apply(
                            if element.is_some_and(is_inner) { "InnerAngle" } else { "Angle" },
                            &[Term::Object(id)],
                            &[],
                        )?
                        .swap_remove(0),
                }
            }
            ("line" | "conic", Term::Object(id) | Term::Unbounded(id)) => Term::Object(self.carrier(id)?),
            (sort, Term::Object(id))
                if is_bounded(sort)
                    && element.and_then(|own| own.flag("outlyingIntersections", "val")) == Some(true) =>
            {
                Term::Unbounded(id)
            }
            (sort, Term::Unbounded(id)) if is_bounded(sort) => return self.conform(output, Term::Object(id)),
            (_, term) => term,
        })
    }

    /// The arrow of a vector that has none yet, from where its element has it start.
    pub fn arrow(
        &mut self,
        scope: &Scope<'_>,
        element: Option<&Node<'_>>,
        pair: Id,
        screen: &Screen,
    ) -> Outcome<(Term, Option<Handle>)> {
        let start = element
            .and_then(|own| own.child("startPoint"))
            .map(|start| self.start_point(scope, start, screen))
            .transpose()?
            .flatten();
        let start = start.map_or_else(|| self.place(DVec2::ZERO), Ok)?;
        let (is_free, is_rooted) = (self.is_constant(pair), self.is_constant(start));
        // Until it has a name, a constant would be added in for good.
        let tip = if is_free && !is_rooted {
            self.make("+", &[start, pair], ObjectState::None)
        } else {
            self.call("+", &[start, pair])
        }?;
        let arrow = self.call("Vector", &[start, tip])?;
        let handle =
            is_free.then_some(Handle { id: if is_rooted { tip } else { pair }, is_shown: is_rooted });
        let pair =
            if is_free && is_rooted { self.make("-", &[tip, start], ObjectState::None)? } else { pair };
        Ok((Term::Vector { arrow: Some(arrow), pair }, handle))
    }

    /// `at` is the point that its command puts it at.
    pub fn text(
        &mut self,
        scope: &Scope<'_>,
        element: Option<&Node<'_>>,
        term: &Term,
        at: Option<&str>,
        screen: &Screen,
    ) -> Outcome<Id> {
        let parts = self.words(term)?;
        let is_latex = element.and_then(|own| own.flag("isLaTeX", "val")) == Some(true);
        let joined =
            String::from_iter(parts.iter().map(|part| {
                if let Part::Literal(words) = part { words.replace(HOLE, "") } else { HOLE.into() }
            }));
        let joined =
            if is_latex { latex::plain(&joined) } else { latex::with_indices(&joined.replace('\r', "")) };
        let mut values = parts.iter().filter(|part| matches!(part, Part::Value(_))).cloned();
        let parts = Vec::from_iter(
            joined.split(HOLE).flat_map(|words| [Some(Part::Literal(words.into())), values.next()]).flatten(),
        );
        let mut operands = self.parts(&parts)?;

        let pixels = |name| {
            element
                .and_then(|own| own.child(name))
                .and_then(|own| Some(DVec2::new(own.finite("x")?, own.finite("y")?)))
        };
        let start = match (element.and_then(|own| own.child("startPoint")), at) {
            (Some(start), _) => self.start_point(scope, start, screen)?,
            (None, Some(text)) => self
                .anchor(scope, text)?
                .filter(|term| self.is_of(b'P', term))
                .map(|term| self.point(&term))
                .transpose()?,
            (None, None) => None,
        };
        // A formula hangs from its point.
        let drop = if is_latex { screen.letter_size(element) } else { 0.0 };
        let shift = screen.shift(pixels("labelOffset").unwrap_or_default() + DVec2::Y * drop);
        let place = match (pixels("absoluteScreenLocation"), start) {
            (Some(pixel), _) => screen.place(pixel + DVec2::Y * drop),
            (None, Some(start)) if self.is_constant(start) => {
                self.value(start).position().unwrap_or_default() + shift
            }
            (None, Some(start)) => {
                let start = if shift == DVec2::ZERO {
                    start
                } else {
                    self.place(shift).and_then(|shift| self.call("+", &[start, shift]))?
                };
                operands.insert(0, start);
                return self.call("TextAt", &operands);
            }
            (None, None) => shift,
        };
        self.make(
            "Text",
            &operands,
            ObjectState::Ride(PathPosition::at(if place.is_finite() { place } else { DVec2::ZERO })),
        )
    }

    pub fn picture(
        &mut self,
        scope: &Scope<'_>,
        element: &Node<'_>,
        bitmap: Id,
        screen: &Screen,
    ) -> Outcome<(Id, Vec<Handle>)> {
        let Value::Picture(picture) = self.value(bitmap) else {
            return unsupported("its picture is missing");
        };
        let size = screen.shift(picture.bitmap.size().as_dvec2()).abs();
        let mut corners = [None; 4];
        for start in element.all("startPoint").take(4) {
            corners[(start.finite("number").unwrap_or(0.0) as usize).min(3)] =
                self.start_point(scope, start, screen)?;
        }
        if let Some((x, y)) =
            element.child("absoluteScreenLocation").and_then(|own| own.finite("x").zip(own.finite("y")))
        {
            corners = [Some(self.place(screen.place(DVec2::new(x, y)))?), None, None, None];
        }
        if let (Some(middle), Some(true)) = (corners[3], element.flag("centered", "val")) {
            corners = [
                Some(self.place(size / 2.0).and_then(|half| self.call("-", &[middle, half]))?),
                None,
                None,
                None,
            ];
        }
        let first = corners[0].map_or_else(|| self.place(DVec2::ZERO), Ok)?;
        let is_loose = ["fixed", "inBackground"].iter().all(|tag| element.flag(tag, "val") != Some(true));
        let second = match corners {
            [_, Some(second), ..] => second,
            [_, None, Some(top), _] => {
                let (turn, shape) = (
                    self.given(Given::Number(Number::angle((-90_f64).to_radians().into())))?,
                    self.constant(size.x / size.y)?,
                );
                let turned = self.call("Rotate", &[top, turn, first])?;
                self.call("Dilate", &[turned, shape, first])?
            }
            _ => self.place(size.with_y(0.0)).and_then(|width| self.call("+", &[first, width]))?,
        };
        let operands = Vec::from_iter([bitmap, first, second].into_iter().chain(corners[2]));
        let handles =
            operands.iter().filter(|&&id| is_loose && self.kind(id) == Kind::Point && self.is_constant(id));
        let handles = Vec::from_iter(handles.map(|&id| Handle { id, is_shown: false }));
        Ok((self.call("Picture", &operands)?, handles))
    }
}

/// Whether an angle is kept to 180° at most.
pub(super) fn is_inner(element: &Node<'_>) -> bool {
    element.flag("allowReflexAngle", "val") == Some(false)
        || element.of("angleStyle", "val").is_some_and(|style| style == "1")
}

/// For a sort of element that we have no object for.
pub(super) fn why_not(sort: &str) -> Option<&'static str> {
    Some(match sort {
        _ if sort.ends_with("3d") || sort.starts_with("quadric") || matches!(sort, "polyhedron" | "net") => {
            "3D is not supported"
        }
        _ if sort.starts_with("function") || sort.ends_with("cartesian") || sort == "interval" => {
            "functions are not supported"
        }
        "button" | "textfield" => "buttons and input boxes run scripts, which are never run",
        "penstroke" | "video" | "audio" | "embed" | "inlinetext" | "formula" | "table" | "mindmap" => {
            "notes and media are not supported"
        }
        _ => return None,
    })
}
