//! Translation of the user interface.
//!
//! The code holds each text in English. The English Fluent file maps that text to a message id, and the
//! file of another language maps the id to its translation.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt::Display;
use std::sync::{Arc, OnceLock};

use fluent_bundle::concurrent::FluentBundle;
use fluent_bundle::{FluentArgs, FluentResource, FluentValue};
use fluent_syntax::ast::{Entry, Expression, InlineExpression, Pattern, PatternElement};
use foldhash::HashMap;
use unic_langid::LanguageIdentifier;

const ENGLISH: &str = "en";
/// The id of the message that holds a language's name for itself.
const NATIVE_NAME_ID: &str = "language-name";

thread_local! {
    /// Without a language, as on the command line, texts stay as they are in the code.
    static CURRENT_LANGUAGE: RefCell<Option<Language>> = const { RefCell::new(None) };
}

/// Translates a text into the current language, and fills in its placeholders:
/// `tr!("{name} has {count} corners", name, count = 3)`.
#[macro_export]
macro_rules! tr {
    (@value $name:ident) => { $name };
    (@value $name:ident = $value:expr) => { $value };
    ($text:literal $(, $name:ident $(= $value:expr)?)* $(,)?) => {
        $crate::i18n::translate($text, &[$((stringify!($name), &$crate::tr!(@value $name $(= $value)?))),*])
    };
}

pub use crate::tr;

/// Translates a text that is not a literal, such as one from a table or a figure. A text that has no
/// translation is returned unchanged.
pub fn tr(text: impl Display) -> String {
    translate(&text.to_string(), &[])
}

/// Translates a text and fills in its placeholders. This is what [`tr!`] expands to.
pub fn translate(text: &str, arguments: &[(&str, &dyn Display)]) -> String {
    let arguments = Vec::from_iter(arguments.iter().map(|(name, value)| (*name, value.to_string())));
    CURRENT_LANGUAGE
        .with_borrow(|language| language.as_ref()?.translate(text, &arguments))
        .unwrap_or_else(|| fill_placeholders(text, &arguments))
}

/// Replaces each `{name}` by the argument of that name. Other braces are left alone.
fn fill_placeholders(text: &str, arguments: &[(&str, String)]) -> String {
    let mut parts = text.split('{');
    let mut filled = parts.next().unwrap_or_default().to_string();
    for part in parts {
        let placeholder = part.split_once('}').and_then(|(name, rest)| {
            let (_, value) = arguments.iter().find(|(argument, _)| *argument == name)?;
            Some([value.as_str(), rest])
        });
        filled.extend(placeholder.unwrap_or(["{", part]));
    }
    filled
}

/// Sets the language that texts are translated into on this thread. With `None` they stay in English.
pub fn set_language(language: Option<Language>) {
    CURRENT_LANGUAGE.set(language);
}

/// Returns the language that texts are translated into on this thread.
pub fn current_language() -> Option<Language> {
    CURRENT_LANGUAGE.with_borrow(Clone::clone)
}

/// The translations into one language. It is cheap to clone.
#[derive(Clone)]
pub struct Language {
    /// The language tag in lower case, such as `de`.
    pub code: String,
    bundle: Arc<FluentBundle<Arc<FluentResource>>>,
    /// Maps each English text to its message id.
    message_ids: Arc<HashMap<String, String>>,
}

impl Language {
    /// Returns the language's name for itself, such as "Deutsch", or its code if its files give none.
    pub fn native_name(&self) -> String {
        self.format(NATIVE_NAME_ID, &[]).unwrap_or_else(|| self.code.clone())
    }

    fn translate(&self, english: &str, arguments: &[(&str, String)]) -> Option<String> {
        self.format(self.message_ids.get(english)?, arguments)
    }

    /// Returns `None` if the message is missing or cannot be formatted.
    fn format(&self, id: &str, arguments: &[(&str, String)]) -> Option<String> {
        // A count is passed as a number, so that a translation can choose its plural form.
        let arguments = FluentArgs::from_iter(arguments.iter().map(|(name, value)| {
            let count = value.parse::<u32>().ok().filter(|count| count.to_string() == *value);
            (*name, count.map_or(value.as_str().into(), FluentValue::from))
        }));
        let pattern = self.bundle.get_message(id)?.value()?;
        let mut errors = Vec::new();
        let text = self.bundle.format_pattern(pattern, Some(&arguments), &mut errors);
        errors.is_empty().then(|| text.into())
    }
}

/// The Fluent files of all languages, by language tag. A later file overrides an earlier one.
#[derive(Clone, Default)]
pub struct Translations(BTreeMap<String, Vec<Arc<FluentResource>>>);

impl Translations {
    /// Returns the files that are built into the program.
    pub fn built_in() -> Self {
        static BUILT_IN: OnceLock<Translations> = OnceLock::new();
        let parse = || {
            let mut translations = Self::default();
            for folder in poncelet_assets::LANGUAGES.dirs() {
                for file in folder.files() {
                    let text = file.contents_utf8().unwrap_or_default();
                    translations.add(&folder.path().to_string_lossy(), text.into());
                }
            }
            translations
        };
        BUILT_IN.get_or_init(parse).clone()
    }

    /// Adds all the readable messages of a file. Returns the line number and the cause of the file's
    /// first syntax error, if it has one.
    pub fn add(&mut self, code: &str, text: String) -> Option<(usize, String)> {
        let (resource, errors) =
            FluentResource::try_new(text).map_or_else(|partial| partial, |whole| (whole, Vec::new()));
        let line_at =
            |offset: usize| 1 + resource.source().bytes().take(offset).filter(|&byte| byte == b'\n').count();
        let first_error = errors.first().map(|error| (line_at(error.pos.start), error.to_string()));
        self.0.entry(normalise_tag(code)).or_default().push(resource.into());
        first_error
    }

    /// Returns all the languages, with English first.
    pub fn languages(&self) -> Vec<Language> {
        let message_ids: HashMap<_, _> =
            self.english_messages().map(|(id, text)| (text, id.into())).collect();
        let message_ids = Arc::new(message_ids);
        let language = |(code, resources): (&String, &Vec<Arc<FluentResource>>)| {
            let mut bundle =
                FluentBundle::new_concurrent(vec![code.parse::<LanguageIdentifier>().unwrap_or_default()]);
            // The font has no glyphs for the Unicode direction marks that isolation would insert.
            bundle.set_use_isolating(false);
            for resource in resources {
                bundle.add_resource_overriding(resource.clone());
            }
            Language { code: code.clone(), bundle: bundle.into(), message_ids: Arc::clone(&message_ids) }
        };
        let mut languages = Vec::from_iter(self.0.iter().map(language));
        languages.sort_by_key(|language| language.code != ENGLISH);
        languages
    }

    fn english_messages(&self) -> impl Iterator<Item = (&str, String)> {
        self.messages(ENGLISH).filter(|(id, _)| *id != NATIVE_NAME_ID)
    }

    /// Returns the id of each message of a language, and its text as it would be written in [`tr!`].
    pub fn messages(&self, code: &str) -> impl Iterator<Item = (&str, String)> {
        let entries = self.0.get(code).into_iter().flatten().flat_map(|resource| resource.entries());
        entries.filter_map(|entry| match entry {
            Entry::Message(message) => Some((message.id.name, source_text(message.value.as_ref()?))),
            _ => None,
        })
    }
}

/// Writes a Fluent pattern as the code does: with `{name}` for a variable, and the default variant of a selection.
fn source_text(pattern: &Pattern<&str>) -> String {
    let part = |element: &PatternElement<&str>| match element {
        PatternElement::TextElement { value } => value.to_string(),
        PatternElement::Placeable { expression } => match expression {
            Expression::Inline(InlineExpression::VariableReference { id }) => format!("{{{}}}", id.name),
            Expression::Inline(InlineExpression::StringLiteral { value }) => value.to_string(),
            Expression::Select { variants, .. } => variants
                .iter()
                .filter(|variant| variant.default)
                .map(|variant| source_text(&variant.value))
                .collect(),
            Expression::Inline(_) => String::new(),
        },
    };
    pattern.elements.iter().map(part).collect()
}

fn normalise_tag(tag: &str) -> String {
    tag.to_lowercase().replace('_', "-")
}

/// Returns the language for the first of the preferred tags that has one, or else the first language.
/// A tag with a region, such as `de-AT`, also matches the language without it.
pub fn negotiate_language(
    languages: &[Language],
    preferred: impl IntoIterator<Item = String>,
) -> Option<&Language> {
    let with_code = |code: &str| languages.iter().find(|language| language.code == code);
    let matching = |tag: String| {
        let tag = normalise_tag(&tag);
        with_code(&tag).or_else(|| with_code(tag.split('-').next()?))
    };
    preferred.into_iter().find_map(matching).or(languages.first())
}

#[cfg(test)]
mod tests;
