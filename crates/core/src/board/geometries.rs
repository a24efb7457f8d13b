//! Which geometry new objects are constructed in: the sheet's for a script, the active view's for a tool.
//!
//! A geometry is an unnamed object, made from its absolute. `None` stands for Euclidean geometry.

use poncelet_math::Geometry;
use poncelet_ops::{Given, Kind, Needs, Number, ObjectState, OpId, Value, table};

use super::{Board, Edit, Id, Object, Objects, Record, Refusal, Sheet, View, ViewGeometry, ViewKind};

impl<'w> Objects<'w> {
    /// Returns the geometry in which new objects are now constructed.
    pub fn geometry(self) -> Option<Id> {
        match self.active_view().and_then(|index| self.views().all.get(index)) {
            Some(view) => self.geometry_in(view),
            None => self.sheet_geometry(),
        }
    }

    /// Returns the geometry in which scripts construct new objects.
    pub fn sheet_geometry(self) -> Option<Id> {
        self.sheet().geometry.filter(|&id| self.get(id).is_some())
    }

    /// Returns the present value of a geometry. It is Euclidean if the geometry is deleted or undefined.
    pub fn geometry_value(self, geometry: Option<Id>) -> Geometry {
        match geometry.and_then(|id| self.get(id)).map(Object::value) {
            Some(Value::Geometry(geometry)) => *geometry,
            _ => Geometry::EUCLIDEAN,
        }
    }

    /// Returns the geometry in which the tools construct new objects in a view.
    pub fn geometry_in(self, view: &View) -> Option<Id> {
        match view.geometry {
            ViewGeometry::AsSheet => self.sheet_geometry(),
            ViewGeometry::Own(geometry) => geometry.filter(|&id| self.get(id).is_some()),
        }
    }

    /// Returns the present value of a geometry, provided that this kind of view is a model of it.
    pub fn modelled_geometry(self, geometry: Option<Id>, kind: ViewKind) -> Option<&'w Geometry> {
        let Value::Geometry(geometry) = self.get(geometry?)?.value() else { return None };
        (geometry.curvature() * kind.curvature()? > 0.0).then_some(geometry)
    }

    /// Returns the geometry for a new definition of these names. An object that the absolute itself
    /// depends on cannot be measured against it, and so keeps the geometry that it has.
    pub fn geometry_for<'a>(self, names: impl IntoIterator<Item = &'a str>) -> Option<Id> {
        let geometry = self.geometry()?;
        let is_ancestor =
            |old: &Object<'_>| self.downstream([old.id]).iter().any(|object| object.id == geometry);
        let ancestor = names.into_iter().filter_map(|name| self.named(name)).find(is_ancestor);
        ancestor.map_or(Some(geometry), |old| old.dependency().geometry())
    }

    /// Returns the geometry that an object, or an object nested in it, was constructed in. The outer
    /// `None` means that none of them depends on a geometry; `Some(None)` is Euclidean.
    pub fn geometry_of(self, object: Object<'_>) -> Option<Option<Id>> {
        let dependency = object.dependency();
        if dependency.operation.needs != Needs::Nothing {
            return Some(dependency.geometry());
        }
        let operands = dependency.operands().iter().filter_map(|&id| self.get(id));
        operands.filter(|operand| operand.name().is_none()).find_map(|nested| self.geometry_of(nested))
    }

    /// Returns the geometries and maps that the sheet and the views use. They survive without a name.
    pub(super) fn used_by_page(self) -> impl Iterator<Item = Id> + use<'w> {
        self.views().all.iter().flat_map(View::used_objects).chain(self.sheet().geometry)
    }
}

impl Board<'_> {
    /// Runs `act` with no active view, so that new objects get the sheet's geometry, as in a script.
    pub fn without_active_view<T>(&mut self, act: impl FnOnce(&mut Self) -> T) -> T {
        let active_view = self.index().active_view.take();
        let outcome = act(self);
        self.index().active_view = active_view;
        outcome
    }

    /// Sets the view whose geometry new objects get. This is not an edit: documents do not store it.
    pub fn set_active_view(&mut self, index: usize) {
        self.index().active_view = Some(index);
    }

    /// Finds or defines the geometry whose absolute is given by a conic, a line or a curvature.
    fn geometry_with_absolute(&mut self, absolute: Id) -> Result<Id, Refusal> {
        let objects = self.objects();
        let has_absolute = |id: &Id| {
            objects
                .get(*id)
                .is_some_and(|used| used.kind() == Kind::Geometry && used.dependency().parents[0] == absolute)
        };
        if let Some(existing) = objects.used_by_page().find(has_absolute) {
            return Ok(existing);
        }
        let operation =
            table::overload(OpId::Geometry, &objects.kinds(&[absolute])).ok_or(Refusal::NoAbsolute)?;
        self.define(Record::new(objects.dependency_in(None, operation, &[absolute]), ObjectState::None))
    }

    /// Defines an unnamed constant, to serve as the curvature of a geometry.
    pub fn define_curvature(&mut self, value: f64) -> Result<Id, Refusal> {
        self.define(Record::free(Given::Number(Number::scalar(value.into()))))
    }

    /// Sets the geometry of new objects, in the view `only_in` or else everywhere. The absolute is a
    /// conic, a line or a curvature; without one the geometry is Euclidean.
    pub fn use_geometry(&mut self, absolute: Option<Id>, only_in: Option<usize>) -> Result<(), Refusal> {
        self.transaction(|board| {
            let geometry = absolute.map(|absolute| board.geometry_with_absolute(absolute)).transpose()?;
            let objects = board.evaluated();
            let mut views = objects.views().clone();
            let sheet = objects.sheet().clone();
            for (index, view) in views.all.iter_mut().enumerate() {
                view.geometry = match only_in {
                    None => ViewGeometry::AsSheet,
                    Some(only) if only == index => ViewGeometry::Own(geometry),
                    Some(_) => continue,
                };
                if objects.modelled_geometry(geometry, view.kind).is_some() {
                    view.absolute = geometry;
                }
            }
            if only_in.is_none() {
                board.apply(Edit::Sheet(Sheet { geometry, ..sheet }))?;
            }
            board.apply(Edit::Views(views)).map(drop)
        })
    }

    /// Returns a new view with a geometry that it is a model of. That is a geometry already in use if
    /// one fits, or else a new one whose absolute has this radius.
    pub fn natural_view(&mut self, kind: ViewKind, radius: f64) -> Result<View, Refusal> {
        let Some(sign) = kind.curvature() else { return Ok(View::new(kind)) };
        let objects = self.evaluated();
        let is_modelled = |id: &Id| objects.modelled_geometry(Some(*id), kind).is_some();
        let existing = objects.sheet_geometry().into_iter().chain(objects.used_by_page()).find(is_modelled);
        let geometry = match existing {
            Some(existing) => existing,
            None => {
                let curvature = self.define_curvature(sign / (radius * radius))?;
                self.geometry_with_absolute(curvature)?
            }
        };
        Ok(View { absolute: Some(geometry), geometry: ViewGeometry::Own(Some(geometry)), ..View::new(kind) })
    }
}
