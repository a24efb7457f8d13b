//! The explanation on the selection card for an object that is not real.

use poncelet_core::board::{Object, Objects};
use poncelet_core::command::print::describe;
use poncelet_core::command::print::describe::Digits;
use poncelet_core::i18n::tr;
use poncelet_core::view::display_name;
use poncelet_ops::{Reality, Value};

const DIGITS: Digits = Digits::Decimals(2);

/// Returns a sentence on what is drawn for a complex object, then its value, and that of its conjugate.
/// Returns nothing for a real object.
pub(super) fn lines(objects: Objects<'_>, object: Object<'_>) -> Vec<String> {
    let value = object.value();
    let name = display_name(&objects.display_name(object.id));
    let Some((_, reality)) = value.real_representative() else { return Vec::new() };
    let sentence = match (value, reality) {
        (_, Reality::NoRealPoints) if value.is_complex() => {
            tr!(
                "{name} is a complex conic with no real point. The beads mark where it would be if its radii were real.",
                name
            )
        }
        (_, Reality::NoRealPoints) => {
            tr!(
                "{name} has a real equation, but no real point: its radii are imaginary. The beads show those radii without the i.",
                name
            )
        }
        (Value::Point(_), _) => {
            tr!(
                "{name} is a complex point, off the real paper. The star stands for it, at its real part plus its imaginary part.",
                name
            )
        }
        (Value::Straight(_), _) if object.kind() != poncelet_ops::Kind::Line => {
            tr!(
                "{name} has a complex end. The double line stands for it, between the real images of its ends.",
                name
            )
        }
        (Value::Straight(_), _) => {
            tr!(
                "{name} is a complex line, with just one real point. The double line stands for it, and passes through that point.",
                name
            )
        }
        _ => tr!(
            "{name} is a complex curve. The double line stands for it, and passes through any real points that it has.",
            name
        ),
    };
    let conjugate = value.conjugate().map(|conjugate| {
        let twin = objects.all().find(|other| {
            other.id != object.id && other.name().is_some() && other.value().is_same(&conjugate)
        });
        let twin = twin
            .map(|twin| format!("{} = ", display_name(&objects.display_name(twin.id))))
            .unwrap_or_default();
        tr!("Its conjugate is {value}", value = twin + &describe::value(&conjugate, DIGITS))
    });
    [sentence, format!("{name} = {}", describe::value(value, DIGITS))].into_iter().chain(conjugate).collect()
}
