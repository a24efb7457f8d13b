//! XML as a tree that borrows its text. No entity is ever defined or fetched.

use std::borrow::Cow;

use poncelet_core::command::{Error, ErrorKind};
use poncelet_core::i18n::tr;
use quick_xml::events::{BytesStart, Event};

use super::error::REPAIR;

const MAX_DEPTH: usize = 100;
const MAX_ELEMENTS: usize = 8_000_000;

/// An XML element with its attributes and children. Text content is dropped.
pub(super) struct XmlElement<'a> {
    tag: BytesStart<'a>,
    pub children: Vec<Self>,
    /// The document up to the end of this element's start tag, from which its line is counted.
    before: &'a str,
}

impl<'a> XmlElement<'a> {
    /// Parses a document, and returns its root element. `file` is its name in the archive, for error
    /// messages.
    pub fn root(text: &'a str, file: &str) -> Result<Self, Error> {
        let mut reader = quick_xml::Reader::from_str(text);
        let mut open = Vec::<Self>::new();
        let mut count = 0;
        loop {
            let event = reader.read_event();
            let before = &text[..text.floor_char_boundary(reader.buffer_position() as usize)];
            let error_here = |kind, cause: &dyn std::fmt::Display| {
                Error::new(
                    kind,
                    tr!("{file}, line {line}: {cause}", file, line = line(before), cause = tr(cause)),
                    REPAIR,
                )
            };
            let damaged = |cause: &dyn std::fmt::Display| {
                error_here(ErrorKind::InvalidFile, &tr!("the XML is damaged: {cause}", cause = tr(cause)))
            };
            let event = event.map_err(|error| damaged(&error))?;
            let closes = matches!(event, Event::Empty(_) | Event::End(_));
            match event {
                Event::Start(tag) | Event::Empty(tag) => {
                    tag.attributes()
                        .with_checks(false)
                        .try_for_each(|attribute| attribute.map(drop))
                        .map_err(|error| damaged(&error))?;
                    count += 1;
                    if open.len() >= MAX_DEPTH || count > MAX_ELEMENTS {
                        return Err(error_here(
                            ErrorKind::LimitExceeded,
                            &tr!(
                                "the XML is nested more than {limit} deep, or has more than {most_elements} elements",
                                limit = MAX_DEPTH,
                                most_elements = MAX_ELEMENTS
                            ),
                        ));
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

    /// Returns the line of the start tag, counted from 1.
    pub fn line(&self) -> usize {
        line(self.before)
    }

    /// Returns the name and the unescaped value of each attribute.
    pub fn attributes(&self) -> impl Iterator<Item = (&str, Cow<'_, str>)> {
        let mut all = self.tag.attributes();
        all.with_checks(false);
        all.flatten().map(|attribute| {
            let unescaped = attribute
                .value
                .contains('&')
                .then(|| quick_xml::escape::unescape(&attribute.value).ok().map(Cow::into_owned));
            (attribute.key.0, unescaped.flatten().map_or(attribute.value, Cow::Owned))
        })
    }

    /// Returns the value of an attribute.
    pub fn get(&self, key: &str) -> Option<Cow<'_, str>> {
        self.attributes().find(|(name, _)| *name == key).map(|(_, value)| value)
    }

    /// Returns an attribute as a number, which may be NaN or infinite.
    pub fn number(&self, key: &str) -> Option<f64> {
        self.get(key)?.trim().parse().ok()
    }

    /// Returns an attribute as a number, if it is a finite one.
    pub fn finite(&self, key: &str) -> Option<f64> {
        self.number(key).filter(|number| number.is_finite())
    }

    /// Returns the children with this name.
    pub fn children_named(&self, name: &str) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(move |child| child.name() == name)
    }

    pub fn child(&self, name: &str) -> Option<&Self> {
        self.children_named(name).next()
    }

    /// Returns an attribute of the first child with this name.
    pub fn child_attribute(&self, child: &str, key: &str) -> Option<Cow<'_, str>> {
        self.child(child)?.get(key)
    }

    /// Returns whether an attribute of a child is `true`, or `None` if it is missing.
    pub fn flag(&self, child: &str, key: &str) -> Option<bool> {
        self.child_attribute(child, key).map(|value| value == "true")
    }

    /// Returns the attributes `a0`, `a1`, … of a child, in the order of their numbers.
    pub fn numbered_attributes(&self, child: &str) -> Vec<String> {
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
