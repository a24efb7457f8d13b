//! The language of the window. Code holds each text in English. The English Fluent file gives that
//! text a name, and the file of another language gives that name its words.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt::Display;
use std::sync::{Arc, OnceLock};

use fluent_bundle::concurrent::FluentBundle;
use fluent_bundle::{FluentArgs, FluentResource, FluentValue};
use fluent_syntax::ast::{Entry, Expression, InlineExpression, Pattern, PatternElement};
use foldhash::HashMap;
use unic_langid::LanguageIdentifier;

pub const ENGLISH: &str = "en";
/// The message by which a language calls itself.
const OWN_NAME: &str = "language-name";

thread_local! {
    /// Without one, as on the command line, texts stay as they are in the code.
    static SPOKEN: RefCell<Option<Language>> = const { RefCell::new(None) };
}

/// A text in the language of the window, with values in place of the names in braces:
/// `tr!("{name} has {count} corners", name, count = 3)`.
#[macro_export]
macro_rules! tr {
    (@value $name:ident) => { $name };
    (@value $name:ident = $value:expr) => { $value };
    ($text:literal $(, $name:ident $(= $value:expr)?)* $(,)?) => {
        $crate::i18n::fill($text, &[$((stringify!($name), &$crate::tr!(@value $name $(= $value)?))),*])
    };
}

pub use crate::tr;

/// The same for a text that a table or a figure holds. One that is in no file stays as it is.
pub fn tr(text: impl Display) -> String {
    fill(&text.to_string(), &[])
}

pub fn fill(text: &str, values: &[(&str, &dyn Display)]) -> String {
    let values = Vec::from_iter(values.iter().map(|(name, value)| (*name, value.to_string())));
    SPOKEN.with_borrow(|spoken| spoken.as_ref()?.say(text, &values)).unwrap_or_else(|| {
        let mut parts = text.split('{');
        let first = parts.next().unwrap_or_default().to_string();
        parts.fold(first, |done, part| {
            let value = |(name, rest)| Some((values.iter().find(|(own, _)| *own == name)?, rest));
            match part.split_once('}').and_then(value) {
                Some(((_, value), rest)) => done + value + rest,
                None => done + "{" + part,
            }
        })
    })
}

/// From now on, on this thread.
pub fn speak(language: Option<Language>) {
    SPOKEN.set(language);
}

pub fn spoken() -> Option<Language> {
    SPOKEN.with_borrow(Clone::clone)
}

#[derive(Clone)]
pub struct Language {
    /// Such as `de`.
    pub code: String,
    bundle: Arc<FluentBundle<Arc<FluentResource>>>,
    /// The name of each English text.
    names: Arc<HashMap<String, String>>,
}

impl Language {
    pub fn own_name(&self) -> String {
        self.message(OWN_NAME, &[]).unwrap_or_else(|| self.code.clone())
    }

    fn say(&self, text: &str, values: &[(&str, String)]) -> Option<String> {
        self.message(self.names.get(text)?, values)
    }

    fn message(&self, name: &str, values: &[(&str, String)]) -> Option<String> {
        // A count is a number, so that a translation can choose its plural.
        let arguments = FluentArgs::from_iter(values.iter().map(|(name, value)| {
            let count = value.parse::<u32>().ok().filter(|count| count.to_string() == *value);
            (*name, count.map_or(value.as_str().into(), FluentValue::from))
        }));
        let (pattern, mut faults) = (self.bundle.get_message(name)?.value()?, Vec::new());
        let words = self.bundle.format_pattern(pattern, Some(&arguments), &mut faults);
        faults.is_empty().then(|| words.into())
    }
}

/// The Fluent files of all languages. A later one overrides an earlier one.
#[derive(Clone, Default)]
pub struct Catalogue(BTreeMap<String, Vec<Arc<FluentResource>>>);

impl Catalogue {
    pub fn built_in() -> Self {
        static READ: OnceLock<Catalogue> = OnceLock::new();
        let read = || {
            let mut catalogue = Self::default();
            for (folder, file) in poncelet_assets::LANGUAGES
                .dirs()
                .flat_map(|folder| folder.files().map(move |file| (folder, file)))
            {
                catalogue
                    .add(&folder.path().to_string_lossy(), file.contents_utf8().unwrap_or_default().into());
            }
            catalogue
        };
        READ.get_or_init(read).clone()
    }

    /// Takes all that can be read of a file, and returns the line and the cause of its first fault.
    pub fn add(&mut self, code: &str, text: String) -> Option<(usize, String)> {
        let (resource, faults) =
            FluentResource::try_new(text).map_or_else(|partly| partly, |whole| (whole, Vec::new()));
        let line = |at: usize| 1 + resource.source().bytes().take(at).filter(|&byte| byte == b'\n').count();
        let fault = faults.first().map(|fault| (line(fault.pos.start), fault.to_string()));
        self.0.entry(code.to_lowercase().replace('_', "-")).or_default().push(resource.into());
        fault
    }

    /// English first.
    pub fn languages(&self) -> Vec<Language> {
        let names =
            Arc::new(self.english().map(|(name, text)| (text, name.into())).collect::<HashMap<_, _>>());
        let language = |(code, resources): (&String, &Vec<Arc<FluentResource>>)| {
            let mut bundle =
                FluentBundle::new_concurrent(vec![code.parse::<LanguageIdentifier>().unwrap_or_default()]);
            // The typeface has no marks of direction.
            bundle.set_use_isolating(false);
            resources.iter().for_each(|resource| bundle.add_resource_overriding(resource.clone()));
            Language { code: code.clone(), bundle: bundle.into(), names: Arc::clone(&names) }
        };
        let mut languages = Vec::from_iter(self.0.iter().map(language));
        languages.sort_by_key(|language| language.code != ENGLISH);
        languages
    }

    fn english(&self) -> impl Iterator<Item = (&str, String)> {
        self.messages(ENGLISH).filter(|(name, _)| *name != OWN_NAME)
    }

    /// The name of each, and its text as code would hold it.
    pub fn messages(&self, code: &str) -> impl Iterator<Item = (&str, String)> {
        let entries = self.0.get(code).into_iter().flatten().flat_map(|resource| resource.entries());
        entries.filter_map(|entry| match entry {
            Entry::Message(message) => Some((message.id.name, written(message.value.as_ref()?))),
            _ => None,
        })
    }
}

fn written(pattern: &Pattern<&str>) -> String {
    let part = |element: &PatternElement<&str>| match element {
        PatternElement::TextElement { value } => value.to_string(),
        PatternElement::Placeable { expression } => match expression {
            Expression::Inline(InlineExpression::VariableReference { id }) => format!("{{{}}}", id.name),
            Expression::Inline(InlineExpression::StringLiteral { value }) => value.to_string(),
            Expression::Select { variants, .. } => {
                variants.iter().filter(|own| own.default).map(|own| written(&own.value)).collect()
            }
            Expression::Inline(_) => String::new(),
        },
    };
    pattern.elements.iter().map(part).collect()
}

/// The first of the wishes, such as `de-AT`, that some language meets; or else the first language.
pub fn best(languages: &[Language], wishes: impl IntoIterator<Item = String>) -> Option<&Language> {
    let with_code = |code: &str| languages.iter().find(|language| language.code == code);
    let meeting = |wish: String| {
        let wish = wish.to_lowercase().replace('_', "-");
        with_code(&wish).or_else(|| with_code(wish.split('-').next()?))
    };
    wishes.into_iter().find_map(meeting).or(languages.first())
}

#[cfg(test)]
mod tests;
