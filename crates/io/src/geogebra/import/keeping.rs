//! Giving the results of a step their names and their looks.

use poncelet_core::board::{Edit, Id, Style, name_for};
use poncelet_core::i18n::tr;
use poncelet_ops::{Kind, Value, table};

use super::Import;
use crate::geogebra::builder::{Outcome, Term, Trouble, Wanted};
use crate::geogebra::free::Handle;
use crate::geogebra::looks;
use crate::geogebra::steps::{Output, Recipe, Step};
use crate::geogebra::xml::Node;

/// A nested object gets a name of its own, once writing it out would go so deep or take so many parts.
const DEEPEST: usize = 40;
const BULKIEST: usize = 400;

impl Import<'_, '_> {
    /// Gives a result its place, its name and its looks. Returns what its label stands for from now on.
    pub(super) fn keep(&mut self, step: &Step<'_>, output: &Output<'_>, mut term: Term) -> Outcome<Term> {
        let (builder, scope, element) = (&mut self.builder, &self.scope, output.element);
        let (mut handles, inputs) =
            (Vec::new(), if let Recipe::Command(_, inputs) = &step.recipe { &inputs[..] } else { &[] });
        let command = if let Recipe::Command(name, _) = &step.recipe { name.as_str() } else { "" };
        match (term.clone(), element) {
            (Term::List(_), _) => {
                builder.remarks.push(tr!("lists are not supported; its members serve what is made from it"));
                return Ok(term);
            }
            (Term::Vector { arrow, pair }, _) if arrow.is_none_or(|arrow| !builder.made.contains(&arrow)) => {
                let handle;
                (term, handle) = builder.arrow(scope, element, pair, self.screen)?;
                handles.extend(handle);
            }
            (words, _) if output.sort == "text" || matches!(words, Term::Words(_)) => {
                let at = inputs
                    .get(1)
                    .map(String::as_str)
                    .filter(|at| command == "Text" && !matches!(*at, "true" | "false"));
                term = Term::Object(builder.text(scope, element, &words, at, self.screen)?);
            }
            (Term::Object(id), Some(element)) if builder.kind(id) == Kind::Bitmap => {
                let picture;
                (picture, handles) = builder.picture(scope, element, id, self.screen)?;
                term = Term::Object(picture);
            }
            (Term::Object(id), Some(element)) if builder.is_constant(id) => {
                term = Term::Object(builder.slider(scope, element, id)?)
            }
            _ => {}
        }
        let id = builder.object(&term)?;
        let is_free = builder.is_constant(id);
        let operation = builder.board.objects().get(id).map(|own| own.dependency().operation);
        let is_drawn = match builder.kind(id) {
            Kind::Number => operation.is_some_and(|own| {
                own.name() == "Slider"
                    || (own.annotation.is_some() && (output.sort == "angle" || own.name() == "Slope"))
            }),
            kind => kind != Kind::Boolean,
        };
        let mut style = looks::style(output, is_drawn, self.screen, &mut self.report);
        let can_move = is_free || operation.is_some_and(|own| own.can_drive() && own.name() != "Slider");
        style.is_pinned = can_move
            && (command == "Corner" || element.and_then(|own| own.flag("fixed", "val")) == Some(true));
        // Its sides are objects of their own, unless their number can change.
        if command == "Polygon"
            && output.sort == "polygon"
            && step.labels().count() > 1
            && (operation.is_some_and(|own| own.repeats)
                || inputs.iter().any(|input| input.parse::<u32>().is_ok()))
        {
            style.thickness = Some(0.0);
        }
        for (k, Handle { id, is_shown }) in (1..).zip(handles) {
            let looks = Style {
                is_hidden: !is_shown || style.is_hidden,
                shows_label: Some(false),
                color: style.color,
                ..Style::default()
            };
            self.christen(id, &self.unused(&format!("{}{k}", output.label)), looks)?;
        }
        let id = self.christen(id, &output.label, style)?;
        self.objects.insert(output.label.clone(), id);
        if self.builder.kind(id) == Kind::Locus
            && let Value::Undefined(reason) = self.builder.value(id)
        {
            self.builder.remarks.push(tr!("it has no value: {reason}", reason = tr(reason)));
        }
        Ok(match term {
            Term::Vector { pair, .. } => Term::Vector { arrow: Some(id), pair },
            Term::Unbounded(_) => Term::Unbounded(id),
            _ if element
                .and_then(|own| own.of("coordStyle", "style"))
                .is_some_and(|style| style == "complex")
                && self.builder.kind(id) == Kind::Point =>
            {
                Term::ComplexPoint(id)
            }
            _ => Term::Object(id),
        })
    }

    pub(super) fn keep_fixed(
        &mut self,
        Wanted { output, stored, .. }: &Wanted<'_>,
        reason: &str,
    ) -> Outcome<Option<Term>> {
        self.builder.remarks.clear();
        self.is_live = false;
        let fixed = self.builder.fixed(output, stored).and_then(|term| match term {
            Term::Vector { pair, .. } => {
                let start = output.element.filter(|own| own.child("startPoint").is_some());
                Ok(self.builder.arrow(&self.scope, start, pair, self.screen)?.0)
            }
            term => Ok(term),
        });
        let term = match fixed {
            Ok(term) => term,
            Err(Trouble::Unsupported(_)) => {
                self.report.note(&output.label, &tr!("left out; {reason}", reason = tr(reason)));
                return Ok(None);
            }
            Err(refusal) => return Err(refusal),
        };
        let is_carrier = matches!(output.sort.as_str(), "segment" | "ray" | "conicpart" | "circlepart");
        let id = self.builder.object(&term)?;
        let is_drawn = !is_carrier && self.builder.kind(id).has_shape();
        let style = Style {
            is_pinned: self.builder.is_constant(id),
            ..looks::style(output, is_drawn, self.screen, &mut self.report)
        };
        let id = self.christen(id, &output.label, style)?;
        self.objects.insert(output.label.clone(), id);
        let fate =
            if is_carrier { "only its whole line or conic is kept, fixed and hidden" } else { "kept fixed" };
        self.report.note(&output.label, &format!("{}; {}", tr(fate), tr(reason)));
        Ok(Some(term))
    }

    /// A name that neither the board nor the file has.
    fn unused(&self, stem: &str) -> String {
        let is_taken = |name: &String| {
            self.scope.construction.is_some_and(|own| own.labels.contains(name))
                || self.builder.board.objects().named(&name_for(name)).is_some()
        };
        let numbered = (self.builder.board.objects().count()..).map(|k| format!("{stem}_{k}"));
        [stem.into(), format!("{stem}'")]
            .into_iter()
            .chain(numbered)
            .find(|name| !is_taken(name))
            .unwrap_or_default()
    }

    /// Returns the object with the name: another, if this one has a name already.
    fn christen(&mut self, id: Id, label: &str, style: Style) -> Outcome<Id> {
        let objects = self.builder.board.objects();
        let name = if objects.named(&name_for(label)).is_some() { self.unused(label) } else { label.into() };
        let id = if objects.get(id).is_some_and(|own| own.name().is_some()) {
            self.builder.make(table::SAME, &[id], Default::default())?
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

    /// Names what would be too bulky to write out within a definition.
    pub(super) fn tidy(&mut self) -> Outcome<()> {
        for id in std::mem::take(&mut self.builder.made) {
            let Some(object) = self.builder.board.objects().get(id).filter(|own| own.name().is_none()) else {
                self.bulks.remove(&id);
                continue;
            };
            let parts = object.dependency().parents.iter().filter_map(|parent| self.bulks.get(parent));
            let [depth, size] =
                parts.fold([1, 1], |[depth, size], own| [depth.max(own[0] + 1), size + own[1]]);
            if depth > DEEPEST || size > BULKIEST {
                self.christen(id, &self.unused("part"), Style { is_hidden: true, ..Style::default() })?;
            } else {
                self.bulks.insert(id, [depth, size]);
                self.nested.push(id);
            }
        }
        Ok(())
    }

    pub(super) fn show_on_condition(&mut self, output: &Output<'_>) -> Outcome<()> {
        let text = output.element.and_then(|own: &Node<'_>| own.of("condition", "showObject"));
        let (Some(text), Some(&id)) = (text, self.objects.get(&output.label)) else { return Ok(()) };
        let key = format!("\0{text}");
        if !self.objects.contains_key(&key) {
            let term = self
                .scope
                .read(text.trim())
                .and_then(|expression| self.builder.evaluate(&self.scope, &expression));
            match term
                .and_then(|term| self.builder.condition(&term))
                .ok()
                .filter(|&own| self.builder.kind(own) == Kind::Boolean)
            {
                Some(own) => {
                    let is_named =
                        self.builder.board.objects().get(own).is_some_and(|own| own.name().is_some());
                    let own = if is_named {
                        own
                    } else {
                        self.christen(
                            own,
                            &self.unused("shown"),
                            Style { is_hidden: true, ..Style::default() },
                        )?
                    };
                    self.objects.insert(key.clone(), own);
                }
                None => self
                    .report
                    .note(&output.label, &tr!("its condition to be shown, {text}, is not supported", text)),
            }
            self.builder.spend(0)?;
        }
        let condition = self.objects.get(&key).copied();
        self.builder.board.restyle_all(&[id], |style| Style { condition, ..style })?;
        self.tidy()
    }
}
