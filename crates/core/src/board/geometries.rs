//! Which geometry new objects are made in: the sheet's for a script, and a view's own for a hand.

use poncelet_math::Geometry;
use poncelet_ops::{Given, Needs, Number, ObjectState, Value, table};

use super::{Board, Edit, Id, Object, Objects, Record, Refusal, Sheet, View, ViewGeometry, ViewKind};

impl<'w> Objects<'w> {
    /// What new objects are made in, unless that is Euclidean.
    pub fn geometry(self) -> Option<Id> {
        match self.workplace().and_then(|k| self.views().all.get(k)) {
            Some(view) => self.geometry_in(view),
            None => self.sheet_geometry(),
        }
    }

    pub fn sheet_geometry(self) -> Option<Id> {
        self.sheet().geometry.filter(|&id| self.get(id).is_some())
    }

    pub fn geometry_value(self, geometry: Option<Id>) -> Geometry {
        match geometry.and_then(|id| self.get(id)).map(Object::value) {
            Some(Value::Geometry(own)) => *own,
            _ => Geometry::EUCLIDEAN,
        }
    }

    pub fn geometry_in(self, view: &View) -> Option<Id> {
        match view.geometry {
            ViewGeometry::AsSheet => self.sheet_geometry(),
            ViewGeometry::Own(geometry) => geometry.filter(|&id| self.get(id).is_some()),
        }
    }

    /// The present value of a geometry, if a kind of view is a model of it.
    pub fn modelled(self, geometry: Option<Id>, kind: ViewKind) -> Option<&'w Geometry> {
        let Value::Geometry(geometry) = self.get(geometry?)?.value() else { return None };
        (geometry.curvature() * kind.curvature()? > 0.0).then_some(geometry)
    }

    /// The geometry for a new definition of these names. What the absolute itself is made from
    /// cannot be measured against it, and keeps the geometry that it has.
    pub fn geometry_for<'a>(self, names: impl IntoIterator<Item = &'a str>) -> Option<Id> {
        let geometry = self.geometry()?;
        let mut redefined = names.into_iter().filter_map(|name| self.named(name));
        let above = redefined.find(|old| self.downstream([old.id]).iter().any(|below| below.id == geometry));
        above.map_or(Some(geometry), |old| old.dependency().geometry())
    }

    /// The geometry of an object's definition with all that is nested in it, if one matters.
    pub fn geometry_of(self, object: Object<'_>) -> Option<Option<Id>> {
        let made = object.dependency();
        let mut nested =
            made.operands().iter().filter_map(|&id| self.get(id)).filter(|part| part.name().is_none());
        let own = (made.operation.needs != Needs::Nothing).then(|| made.geometry());
        own.or_else(|| nested.find_map(|part| self.geometry_of(part)))
    }

    /// The geometries in use and the maps in front of views, which stay though they have no name.
    pub(super) fn supports(self) -> impl Iterator<Item = Id> + use<'w> {
        self.views().all.iter().flat_map(View::supports).chain(self.sheet().geometry)
    }
}

impl Board<'_> {
    /// Runs statements as a script's, whichever view the hand was last in.
    pub fn in_no_view<T>(&mut self, act: impl FnOnce(&mut Self) -> T) -> T {
        let workplace = self.index().workplace.take();
        let outcome = act(self);
        self.index().workplace = workplace;
        outcome
    }

    /// Makes a view the one whose geometry counts.
    pub fn work_in(&mut self, view: usize) {
        self.index().workplace = Some(view);
    }

    /// The geometry that measures against a conic, a line or a curvature.
    fn geometry_from(&mut self, absolute: Id) -> Result<Id, Refusal> {
        let objects = self.objects();
        let is_it = |id: &Id| {
            objects.get(*id).is_some_and(|known| {
                known.kind() == poncelet_ops::Kind::Geometry && known.dependency().parents[0] == absolute
            })
        };
        if let Some(known) = objects.supports().find(is_it) {
            return Ok(known);
        }
        let operation =
            table::find(table::GEOMETRY, &objects.kinds(&[absolute])).ok_or(Refusal::NoAbsolute)?;
        self.define(Record::new(objects.dependency_in(None, operation, &[absolute]), ObjectState::None))
    }

    /// A constant, to stand as the curvature of a geometry.
    pub fn curvature(&mut self, value: f64) -> Result<Id, Refusal> {
        self.define(Record::free(Given::Number(Number::plain(value.into()))))
    }

    /// Has what is made from now on measured against a conic, a line or a curvature; or else
    /// against the paper. That holds in one view, or else everywhere.
    pub fn use_geometry(&mut self, absolute: Option<Id>, only_in: Option<usize>) -> Result<(), Refusal> {
        self.transaction(|board| {
            let geometry = absolute.map(|absolute| board.geometry_from(absolute)).transpose()?;
            let objects = board.settled();
            let (mut views, sheet) = (objects.views().clone(), objects.sheet().clone());
            for (_, view) in
                views.all.iter_mut().enumerate().filter(|(k, _)| only_in.is_none_or(|only| only == *k))
            {
                view.geometry = only_in.map_or(ViewGeometry::AsSheet, |_| ViewGeometry::Own(geometry));
                if objects.modelled(geometry, view.kind).is_some() {
                    view.absolute = geometry;
                }
            }
            if only_in.is_none() {
                board.apply(Edit::Sheet(Sheet { geometry, ..sheet }))?;
            }
            board.apply(Edit::Views(views)).map(drop)
        })
    }

    /// A view with its natural geometry: one that is in use, if the kind is a model of it, or
    /// else a new one whose absolute has this radius.
    pub fn natural_view(&mut self, kind: ViewKind, radius: f64) -> Result<View, Refusal> {
        let Some(sign) = kind.curvature() else { return Ok(View::new(kind)) };
        let objects = self.settled();
        let is_modelled = |id: &Id| objects.modelled(Some(*id), kind).is_some();
        let known = objects.sheet_geometry().into_iter().chain(objects.supports()).find(is_modelled);
        let geometry = match known {
            Some(known) => known,
            None => {
                let number = self.curvature(sign / (radius * radius))?;
                self.geometry_from(number)?
            }
        };
        Ok(View { absolute: Some(geometry), geometry: ViewGeometry::Own(Some(geometry)), ..View::new(kind) })
    }
}
