//! Why an edit is refused, and how a refusal reaches the user when there is no caller to return it to.

use bevy_ecs::prelude::Resource;
use poncelet_ops::Kind;

use super::define::{MAX_BITMAPS, MAX_OBJECTS, MAX_PIXELS};
use super::{Board, Edit, Pages};
use crate::i18n::tr;

/// Why an edit was not applied. The figure is then as it was before.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Refusal {
    /// The object `name` would depend on itself, through `via`.
    #[error("{}", tr!("{name} cannot be made from {via}: that would be a cycle", name, via))]
    Cycle { name: String, via: String },
    /// The object `name` cannot change its kind, because `dependant` needs the old one.
    #[error("{}", tr!("{name} cannot become a {noun}, because {dependant} is made from it", name, noun = tr(kind.noun()), dependant))]
    KindInUse { name: String, kind: Kind, dependant: String },
    /// The map `name` cannot change its kind, because a view uses it. `view` counts from 1.
    #[error("{}", tr!("{name} cannot become a {noun}, because view {view} looks through it", name, noun = tr(kind.noun()), view))]
    MapInUse { name: String, kind: Kind, view: usize },
    #[error("{}", tr!("\"{name}\" is no name", name = _0))]
    InvalidName(String),
    #[error("{}", tr!("another object is called {name}", name = _0))]
    NameTaken(String),
    /// The object is of a kind that cannot be the absolute of a geometry.
    #[error("only a conic, a line or a number gives a geometry")]
    NoAbsolute,
    #[error("{}", tr!("a page holds at most {limit} objects, with those that have no name", limit = MAX_OBJECTS))]
    TooManyObjects,
    #[error("{}", tr!("a page holds at most {limit} pictures, with {pixels} megapixels in all", limit = MAX_BITMAPS, pixels = MAX_PIXELS / 1_000_000))]
    TooManyPictures,
    /// No object has the id, usually because it has been deleted.
    #[error("the object is no longer there")]
    Gone,
    /// No view has this index, counted from 0.
    #[error("{}", tr!("there is no view {number}", number = _0.saturating_add(1)))]
    NoSuchView(usize),
    /// No page has this index, counted from 0.
    #[error("{}", tr!("there is no page {number}", number = _0.saturating_add(1)))]
    NoSuchPage(usize),
    #[error("{}", tr!("there are {limit} pages already", limit = Pages::MAX_COUNT))]
    TooManyPages,
    /// The only page of a document cannot be removed.
    #[error("this is the only page")]
    OnlyPage,
    /// The operation does not take this number of operands, or operands of these kinds.
    #[error("{}", tr!("no command {command} takes these operands", command))]
    WrongOperands { command: &'static str },
    /// An object that this operation constructs cannot have the state.
    #[error("{}", tr!("its choice does not fit {command}", command))]
    WrongState { command: &'static str },
    /// A value in the edit is out of range. The text says which.
    #[error("{}", tr(_0))]
    InvalidValue(String),
    /// The edit was made for a different figure: it reuses an id, say, or removes a parent that is in use.
    #[error("the change does not fit this figure")]
    Inconsistent,
}

impl Refusal {
    /// Returns advice for the user on what to do instead.
    pub fn remedy(&self) -> String {
        match self {
            Self::Cycle { name, .. } => tr!("use a new name, or objects that do not depend on {name}", name),
            Self::KindInUse { dependant, .. } => {
                tr!("use a new name, or first delete {dependant}", dependant)
            }
            Self::MapInUse { .. } => tr!("use a new name, or first take the map out of that view"),
            Self::InvalidName(_) => tr!("use a letter, followed by letters, digits and primes"),
            Self::NameTaken(name) => tr!("choose another name, or first rename {name}", name),
            Self::NoAbsolute => {
                tr!("write Euclidean, Hyperbolic or Elliptic, or name a conic, a line or a number")
            }
            Self::TooManyObjects | Self::TooManyPictures => tr!("split the figure"),
            Self::TooManyPages => tr!("start another document"),
            Self::OnlyPage => tr!("first add another with NewPage()"),
            Self::Gone
            | Self::NoSuchView(_)
            | Self::NoSuchPage(_)
            | Self::WrongOperands { .. }
            | Self::WrongState { .. }
            | Self::InvalidValue(_)
            | Self::Inconsistent => tr!("make it again"),
        }
    }
}

/// The latest refusal that the user has not been told of.
#[derive(Resource, Default)]
struct PendingRefusal(Option<Refusal>);

impl Board<'_> {
    /// Applies an edit. If it is refused, the refusal is kept for [`Self::take_refusal`].
    pub fn apply_or_report(&mut self, edit: Edit) {
        if let Err(refusal) = self.apply(edit) {
            self.report(refusal);
        }
    }

    /// Keeps a refusal for [`Self::take_refusal`], in place of any earlier one.
    pub fn report(&mut self, refusal: Refusal) {
        self.world.insert_resource(PendingRefusal(Some(refusal)));
    }

    /// Takes the latest reported refusal, so that it can be shown to the user.
    pub fn take_refusal(&mut self) -> Option<Refusal> {
        self.world.get_resource_mut::<PendingRefusal>()?.0.take()
    }
}
