//! Objects as a document stores them, in both directions.

use bevy_platform::collections::HashMap;
use poncelet_core::board::stored::{DefinitionError, StoredDefinition, StoredState, state_fits};
use poncelet_core::board::{
    Board, Edit, Id, Object, Objects, Record, Rgb, Style, check_nameable, check_nesting, is_name,
};
use poncelet_core::command::Error;
use poncelet_core::i18n::tr;
use poncelet_ops::{Kind, ObjectState, table};

use super::format::ObjectEntry;
use super::parse::invalid_document;

/// Returns the stored form of an object. `stored_name` must also give a name to objects that have none.
pub(super) fn object_entry(
    objects: Objects<'_>,
    object: Object<'_>,
    stored_name: &dyn Fn(Object<'_>) -> String,
) -> ObjectEntry {
    let name_of = |id: Id| objects.get(id).map(stored_name);
    let dependency = object.dependency();
    let (definition, state) = match object.state() {
        ObjectState::Given(given) => (given.into(), None),
        state => {
            let operands = dependency.operands().iter().copied().filter_map(name_of).collect();
            let command = dependency.operation.name().into();
            (StoredDefinition::Constructed(command, operands), StoredState::from_state(state))
        }
    };
    let style = object.style();
    ObjectEntry {
        name: stored_name(object),
        definition,
        geometry: dependency.geometry().and_then(name_of),
        state,
        hidden: style.is_hidden,
        color: style.color.map(|color| color.to_string()),
        thickness: style.thickness,
        label: style.shows_label,
        label_offset: style.label_offset.map(Into::into),
        fill: style.fill,
        trail: style.has_trail,
        pinned: style.is_pinned,
        caption: style.caption.as_deref().map(String::from),
        value: style.shows_value,
        dash: style.dash,
        text_size: style.text_size,
        shown_if: objects.condition_of(object).map(stored_name),
    }
}

/// The objects of a page that have been read so far, by their stored names.
#[derive(Default)]
pub(super) struct LoadedObjects<'a>(HashMap<&'a str, LoadedObject>);

struct LoadedObject {
    id: Id,
    kind: Kind,
    /// What it adds to a definition that uses it. That is nothing if it has a name to be called by.
    nesting: Nesting,
}

/// The depth of a definition written out with all its unnamed operands, and the number of objects in it.
#[derive(Clone, Copy, Default)]
struct Nesting {
    depth: usize,
    size: usize,
}

impl<'a> LoadedObjects<'a> {
    /// Returns the object with a stored name.
    pub fn id(&self, name: &str) -> Option<Id> {
        self.0.get(name).map(|object| object.id)
    }

    /// Returns the object with a stored name, provided that it has one of these kinds.
    pub fn id_of_kind(&self, name: &str, kinds: &[Kind]) -> Option<Id> {
        self.0.get(name).filter(|object| kinds.contains(&object.kind)).map(|object| object.id)
    }

    /// Resolves the name of a geometry, where `None` is Euclidean. The error is a message for the user.
    pub fn geometry(&self, name: Option<&str>) -> Result<Option<Id>, String> {
        let Some(name) = name else { return Ok(None) };
        let geometry = self.id_of_kind(name, &[Kind::Geometry]);
        geometry.map(Some).ok_or_else(|| tr!("no geometry {name} comes before its use", name))
    }

    /// Defines the object of an entry on a board, with all of its style except the condition.
    pub fn load(&mut self, board: &mut Board<'_>, entry: &'a ObjectEntry) -> Result<(), Error> {
        let name = entry.name.as_str();
        let invalid =
            |cause: String| invalid_document(tr!("object {name}: {cause}", name, cause = tr(cause)));
        let is_named = !name.starts_with('#');
        if is_named && !is_name(name) {
            return Err(invalid(tr!("a name is a letter followed by letters, digits and primes")));
        }
        if self.0.contains_key(name) {
            return Err(invalid(tr!("the name is used twice")));
        }
        let (record, nesting) = self.read_definition(board.objects(), entry).map_err(invalid)?;
        // Only the size of an unnamed object is limited, because each of its uses is written out again.
        check_nesting(nesting.depth, if is_named { 0 } else { nesting.size }).map_err(invalid)?;
        let style = read_style(entry)
            .map_err(|error| invalid_document(tr!("object {name}: {error}", name, error)))?;
        let kind = record.dependency.kind;
        if is_named {
            check_nameable(kind).map_err(invalid)?;
        }
        let id =
            board.define(Record { name: is_named.then(|| name.into()), style: style.clone(), ..record })?;
        // An object that was already on the board under this name has kept its old style.
        board.apply(Edit::Restyle(id, style))?;
        let nesting = if is_named { Nesting::default() } else { nesting };
        self.0.insert(name, LoadedObject { id, kind, nesting });
        Ok(())
    }

    /// Gives a loaded object its condition, once all the objects of the page have been loaded.
    pub fn load_condition(&self, board: &mut Board<'_>, entry: &ObjectEntry) -> Result<(), Error> {
        let Some(name) = entry.shown_if.as_deref() else { return Ok(()) };
        let condition = self.id_of_kind(name, &[Kind::Boolean]).filter(|_| is_name(name));
        if condition.is_none() {
            let cause = tr!("object {name}: there is no condition {other}", name = entry.name, other = name);
            return Err(invalid_document(cause));
        }
        Ok(board.restyle_all(self.id(&entry.name).as_slice(), |style| Style { condition, ..style })?)
    }

    /// Returns an unnamed record with the default style. The error is a message for the user.
    fn read_definition(
        &self,
        objects: Objects<'_>,
        entry: &ObjectEntry,
    ) -> Result<(Record, Nesting), String> {
        let StoredDefinition::Constructed(command, operand_names) = &entry.definition else {
            let given = entry.definition.to_given().map_err(describe_definition_error)?;
            return Ok((Record::free(given), Nesting { depth: 1, size: 1 }));
        };
        let find = |operand: &String| {
            self.0.get(operand.as_str()).ok_or_else(|| {
                tr!("no object {operand} comes before it: it is missing, or they make a cycle", operand)
            })
        };
        let operands: Vec<_> = operand_names.iter().map(find).collect::<Result<_, _>>()?;
        let kinds: Vec<_> = operands.iter().map(|operand| operand.kind).collect();
        let operation = table::find(command, &kinds)
            .ok_or_else(|| tr!("no command {command} takes these operands", command))?;
        let ids: Vec<_> = operands.iter().map(|operand| operand.id).collect();
        let dependency = objects.dependency_in(self.geometry(entry.geometry.as_deref())?, operation, &ids);
        let state = match &entry.state {
            None => dependency.operation.initial_state(None, 0),
            Some(stored) => stored
                .to_state()
                .filter(|state| state_fits(dependency.operation, state))
                .ok_or_else(|| tr!("its choice does not fit {command}", command))?,
        };
        let nesting = Nesting {
            depth: 1 + operands.iter().map(|operand| operand.nesting.depth).max().unwrap_or(0),
            size: 1 + operands.iter().map(|operand| operand.nesting.size).sum::<usize>(),
        };
        Ok((Record::new(dependency, state), nesting))
    }
}

fn describe_definition_error(error: DefinitionError) -> String {
    match error {
        DefinitionError::Bitmap(error) => Error::from(error).cause().into(),
        DefinitionError::DamagedMesh => tr!("the mesh is damaged"),
        DefinitionError::InvalidCoordinates => tr!("a coordinate is not a finite number, or is out of range"),
    }
}

/// Reads all of a style except its condition. The error is a message for the user.
fn read_style(entry: &ObjectEntry) -> Result<Style, String> {
    let style = Style {
        is_hidden: entry.hidden,
        condition: None,
        caption: entry.caption.as_deref().map(Into::into),
        shows_value: entry.value,
        dash: entry.dash,
        text_size: entry.text_size,
        color: None,
        thickness: entry.thickness,
        shows_label: entry.label,
        label_offset: entry.label_offset.map(Into::into),
        fill: entry.fill,
        has_trail: entry.trail,
        is_pinned: entry.pinned,
    };
    style.validate()?;
    let color = entry.color.as_deref().map(str::parse).transpose();
    Ok(Style {
        color: color.map_err(|()| tr!("no such colour ({forms})", forms = Rgb::syntax_hint()))?,
        ..style
    })
}
