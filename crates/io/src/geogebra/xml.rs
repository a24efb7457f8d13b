//! XML as a tree that borrows its text. No entity is ever defined or fetched.

use std::borrow::Cow;

use poncelet_core::command::{Error, ErrorKind};
use poncelet_core::i18n::tr;
use quick_xml::events::{BytesStart, Event};

const DEEPEST: usize = 100;
const MAX_ELEMENTS: usize = 8_000_000;

pub(super) const REPAIR: &str = "save it again from GeoGebra, or fetch it again";

pub(super) struct Node<'a> {
    tag: BytesStart<'a>,
    pub children: Vec<Self>,
    /// All the text up to the end of its tag.
    before: &'a str,
}

impl<'a> Node<'a> {
    /// `file` is its name within the archive.
    pub fn root(text: &'a str, file: &str) -> Result<Self, Error> {
        let mut reader = quick_xml::Reader::from_str(text);
        let (mut open, mut count) = (Vec::<Self>::new(), 0);
        loop {
            let event = reader.read_event();
            let before = &text[..text.floor_char_boundary(reader.buffer_position() as usize)];
            let fault = |cause: &dyn std::fmt::Display| {
                Error::new(
                    ErrorKind::InvalidFile,
                    tr!("{file}, line {line}: {cause}", file, line = line(before), cause = tr(cause)),
                    REPAIR,
                )
            };
            let damaged =
                |cause: &dyn std::fmt::Display| fault(&tr!("the XML is damaged: {cause}", cause = tr(cause)));
            let event = event.map_err(|error| damaged(&error))?;
            let closes = matches!(event, Event::Empty(_) | Event::End(_));
            match event {
                Event::Start(tag) | Event::Empty(tag) => {
                    tag.attributes()
                        .with_checks(false)
                        .try_for_each(|own| own.map(drop))
                        .map_err(|error| damaged(&error))?;
                    count += 1;
                    if open.len() >= DEEPEST || count > MAX_ELEMENTS {
                        return Err(fault(&tr!(
                            "the XML is nested more than {limit} deep, or has more than {most_elements} elements",
                            limit = DEEPEST,
                            most_elements = MAX_ELEMENTS
                        )));
                    }
                    open.push(Self { tag, children: Vec::new(), before });
                }
                Event::Eof => return Err(damaged(&"it is cut short")),
                _ => {}
            }
            if closes && let Some(mut node) = open.pop() {
                node.children.shrink_to_fit();
                match open.last_mut() {
                    Some(parent) => parent.children.push(node),
                    None => return Ok(node),
                }
            }
        }
    }

    pub fn name(&self) -> &str {
        self.tag.name().0
    }

    pub fn line(&self) -> usize {
        line(self.before)
    }

    pub fn attributes(&self) -> impl Iterator<Item = (&str, Cow<'_, str>)> {
        let mut all = self.tag.attributes();
        all.with_checks(false);
        all.flatten().map(|own| {
            let plain = own
                .value
                .contains('&')
                .then(|| quick_xml::escape::unescape(&own.value).ok().map(Cow::into_owned));
            (own.key.0, plain.flatten().map_or(own.value, Cow::Owned))
        })
    }

    pub fn get(&self, key: &str) -> Option<Cow<'_, str>> {
        self.attributes().find(|(own, _)| *own == key).map(|(_, value)| value)
    }

    /// It may be NaN or infinite.
    pub fn number(&self, key: &str) -> Option<f64> {
        self.get(key)?.trim().parse().ok()
    }

    pub fn finite(&self, key: &str) -> Option<f64> {
        self.number(key).filter(|number| number.is_finite())
    }

    pub fn all(&self, name: &str) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(move |child| child.name() == name)
    }

    pub fn child(&self, name: &str) -> Option<&Self> {
        self.all(name).next()
    }

    /// An attribute of a child.
    pub fn of(&self, child: &str, key: &str) -> Option<Cow<'_, str>> {
        self.child(child)?.get(key)
    }

    pub fn flag(&self, child: &str, key: &str) -> Option<bool> {
        self.of(child, key).map(|value| value == "true")
    }

    /// The attributes a0, a1, … of a child, in the order of their numbers.
    pub fn listed(&self, child: &str) -> Vec<String> {
        let all = self.child(child).into_iter().flat_map(Self::attributes);
        let mut all = Vec::from_iter(
            all.filter_map(|(key, value)| Some((key.strip_prefix('a')?.parse::<usize>().ok()?, value))),
        );
        all.sort_by_key(|(number, _)| *number);
        all.into_iter().map(|(_, value)| value.trim().into()).collect()
    }
}

fn line(before: &str) -> usize {
    1 + before.bytes().filter(|&byte| byte == b'\n').count()
}
