//! The part of a selection's card that requires, pins and verifies.

use poncelet_core::board::{Board, Dependency, Freedom, Id, Object, Objects, Record, Style};
use poncelet_core::command::Error;
use poncelet_core::command::actions::reasoning;
use poncelet_core::command::print::findings;
use poncelet_core::i18n::tr;
use poncelet_core::solve;
use poncelet_core::solve::{FIGURES, Grab, Verdict};
use poncelet_core::view::written_name;
use poncelet_ops::{Kind, ObjectState, Value, table};

use crate::input::offers::Offer;
use crate::ui::UiContext;
use crate::ui::widgets::{Tile, glyph, icons};

/// A condition on the selection.
#[derive(Clone)]
pub(crate) enum Claim {
    Offered(Dependency),
    /// That two segments, or the spans of two pairs of points, are equally long.
    EqualLengths([Vec<Id>; 2]),
    /// One that is on the board.
    Standing(Id),
}

#[derive(Clone)]
pub(crate) enum Demand {
    Require(Claim),
    Verify(Claim),
    /// Asks for the value of a measure, written so.
    Fix(String),
    Pin(bool),
}

fn imperative(condition: &str) -> &'static str {
    match condition {
        "AreCollinear" => "Line up",
        "AreConcurrent" => "Make meet",
        "AreConcyclic" => "On a circle",
        "AreParallel" => "Make parallel",
        "ArePerpendicular" => "Make square",
        "IsOn" => "Attach",
        "IsTangent" => "Make touch",
        _ => "Make equal",
    }
}

/// What can be demanded of a selection. A condition that holds just now can be verified too.
pub(crate) fn tiles(objects: Objects<'_>, chosen: &[Object<'_>], offers: &[Offer]) -> Vec<Tile<Demand>> {
    let (mut tiles, mut holding) = (Vec::new(), None);
    let tip = "Move the figure until this holds, and keep it so";
    for offer in offers.iter().filter(|offer| offer.made.operation.misfit.is_some()) {
        let (operation, claim) = (offer.made.operation, Claim::Offered(offer.made.clone()));
        let icon = match operation.name() {
            "AreParallel" => icons::PARALLEL,
            "ArePerpendicular" => icons::SQUARE,
            "==" => icons::EQUAL,
            _ => icons::ATTACHED,
        };
        holding = holding.or((offer.previews[0].value == Value::Boolean(true)).then(|| claim.clone()));
        tiles.push(Tile::new(icon, imperative(operation.name()), Demand::Require(claim)).tip(tip));
    }
    let ids = Vec::from_iter(chosen.iter().map(|object| object.id));
    let names = Vec::from_iter(ids.iter().take(3).map(|&id| objects.title(id))).join(", ");
    let fix = |word, text: String| {
        Tile::new(icons::FIXED, word, Demand::Fix(text)).tip("Give a value, and keep it so")
    };
    match (&objects.kinds(&ids)[..], chosen) {
        ([Kind::Segment, Kind::Segment] | [Kind::Point, Kind::Point, Kind::Point, Kind::Point], _) => {
            let (first, second) = ids.split_at(ids.len() / 2);
            let claim = Claim::EqualLengths([first.into(), second.into()]);
            tiles.push(Tile::new(icons::TICKS, "Same length", Demand::Require(claim)).tip(tip));
        }
        ([Kind::Segment] | [Kind::Point, Kind::Point], _) => {
            tiles.push(fix("Fix length", format!("Distance({names})")))
        }
        ([Kind::Number], [only]) if only.dependency().freedom() == Freedom::Determined => {
            tiles.push(fix("Fix value", names))
        }
        ([Kind::Boolean], [only]) if !only.dependency().is_requirement() => {
            holding = (*only.value() == Value::Boolean(true)).then_some(Claim::Standing(only.id));
            tiles.push(
                Tile::new(icons::ATTACHED, "Make true", Demand::Require(Claim::Standing(only.id))).tip(tip),
            );
        }
        _ => {}
    }
    let verify = |claim| {
        Tile::new(icons::DONE, "Always?", Demand::Verify(claim))
            .tip("Test it in many random figures of this construction")
    };
    tiles.extend(holding.map(verify));
    if chosen.iter().all(|&object| Grab::suits(object) && object.kind() != Kind::Text) {
        let is_pinned = chosen.iter().all(|object| object.style().is_pinned);
        let word = if is_pinned { "Unpin" } else { "Pin" };
        tiles.push(
            Tile::new(glyph::PIN, word, Demand::Pin(!is_pinned))
                .on(is_pinned)
                .tip("A pinned object stays where it is"),
        );
    }
    tiles
}

impl Claim {
    /// Puts it on the board, without a name.
    fn make(&self, board: &mut Board<'_>) -> Result<Id, Error> {
        let mut call = |name: &str, operands: &[Id]| {
            let objects = board.objects();
            let operation =
                table::find(name, &objects.kinds(operands)).ok_or(poncelet_core::board::Refusal::Gone)?;
            board.define(Record::new(objects.dependency(operation, operands), ObjectState::None))
        };
        Ok(match self {
            Self::Standing(id) => *id,
            Self::EqualLengths([first, second]) => {
                let lengths = [call("Distance", first)?, call("Distance", second)?];
                call("==", &lengths)?
            }
            Self::Offered(made) => board.define(Record::new(made.clone(), ObjectState::None))?,
        })
    }
}

pub(crate) fn carry_out(surface: &mut UiContext<'_>, demand: Demand) {
    surface.with_bench(|bench, board| match demand {
        Demand::Require(claim) => {
            let outcome = board.transaction(|board| {
                let condition = claim.make(board)?;
                reasoning::demand(board, None, condition, None)
            });
            bench.chosen.retain(|_| outcome.is_err());
            bench.tell(board, outcome);
        }
        Demand::Verify(claim) => {
            match board.trial(|board| claim.make(board).map(|id| solve::verify(board.settled(), id, FIGURES)))
            {
                Ok(verdict) => bench.show_verdict(board, verdict),
                Err(error) => bench.notice = Some(error.advice()),
            }
        }
        Demand::Fix(measure) => bench.ask_for_value(board, &measure),
        Demand::Pin(is_pinned) => {
            let outcome =
                board.restyle_all(&std::mem::take(&mut bench.chosen), |style| Style { is_pinned, ..style });
            bench.notice = outcome.err().map(|refusal| refusal.to_string());
        }
    });
}

/// For a point: which of the lines and curves that it lies on it stays on.
pub(crate) fn incidences(board: &mut Board<'_>, point: Id) -> Option<String> {
    const LARGEST: usize = 2000;
    let objects = board.settled();
    let place = objects.get(point)?.value().position().filter(|_| objects.count() <= LARGEST)?;
    let is_through = |path: &Object<'_>| {
        let gap = path.value().nearest(place).map(|foot| foot.distance(place));
        path.kind() != Kind::Polygon
            && !path.style().is_hidden
            && gap.is_some_and(|gap| gap <= 1e-9 * (1.0 + place.length()))
    };
    let paths = objects.listed().filter(|(_, path)| is_through(path)).filter_map(|(name, path)| {
        Some((
            written_name(name),
            objects.dependency(table::find("IsOn", &[Kind::Point, path.kind()])?, &[point, path.id]),
        ))
    });
    let (always, by_chance): (Vec<_>, Vec<_>) =
        Vec::from_iter(paths.take(8)).into_iter().partition(|(_, made)| {
            let verdict = |board: &mut Board<'_>| {
                Claim::Offered(made.clone()).make(board).map(|id| solve::verify(board.settled(), id, 6))
            };
            !matches!(board.trial(verdict), Ok(Verdict::Fails(_)))
        });
    let sentence = |words: fn(String) -> String, paths: Vec<(String, Dependency)>| {
        (!paths.is_empty())
            .then(|| words(findings::listing(paths.into_iter().map(|(name, _)| name).collect())))
    };
    let sentences = Vec::from_iter(
        sentence(|list| tr!("It stays on {list}.", list), always)
            .into_iter()
            .chain(sentence(|list| tr!("It only happens to lie on {list}.", list), by_chance)),
    );
    (!sentences.is_empty()).then(|| sentences.join(" "))
}
