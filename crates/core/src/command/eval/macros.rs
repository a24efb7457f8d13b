//! Macros: definitions with parameters, which make their objects anew at each call.

use std::sync::Arc;

use bevy_platform::collections::HashMap;
use poncelet_ops::Kind;

use super::build;
use super::build::Scope;
use crate::board::{Board, Edit, Id, Macro, Objects};
use crate::command::syntax::parser;
use crate::command::syntax::parser::{Call, Expression, Form, Heading, Statement};
use crate::command::{DEEPEST, Error, ErrorKind};
use crate::i18n::tr;

/// Macros call each other no deeper than this, and one statement calls no more than so many.
const DEEPEST_CALL: usize = 24;
const MAX_CALLS: usize = 5000;
/// The most parts that a result may have when it is written out.
const LARGEST_RESULT: usize = 50_000;

/// A macro's text, read.
pub(crate) struct Definition {
    pub heading: Heading,
    body: Vec<Statement>,
    results: Vec<Expression>,
}

/// Whether a line starts a macro that goes on to a line `End`.
pub(crate) fn opens_a_block(line: &str) -> bool {
    matches!(parser::heading(line), Ok(Some(Heading { value: None, .. })))
}

pub(crate) fn is_end(line: &str) -> bool {
    line.split('#').next().is_some_and(|words| words.trim().eq_ignore_ascii_case("End"))
}

/// None if the text is no macro. The lines of a fault count from the first of these.
pub(crate) fn read(lines: &[&str], first_number: usize) -> Result<Option<Definition>, Error> {
    let locate = |k: usize| move |error: Error| error.on_line(first_number + k, lines[k]);
    let Some(mut heading) =
        lines.first().map_or(Ok(None), |line| parser::heading(line)).map_err(locate(0))?
    else {
        return Ok(None);
    };
    let (mut body, mut results) = (Vec::new(), Vec::from_iter(heading.value.take()));
    let is_block = results.is_empty();
    for (k, line) in lines.iter().enumerate().skip(1).filter(|(_, line)| !is_end(line)) {
        if matches!(parser::heading(line), Ok(Some(_))) {
            return Err(locate(k)(Error::new(
                ErrorKind::InvalidArgument,
                "a second macro starts here",
                "close the first with End; in the library, give each a file of its own",
            )));
        } else if let Some(values) = parser::returned(line).map_err(locate(k))? {
            results.extend(values);
        } else if let Some(statement) = parser::parse(line).map_err(locate(k))? {
            if statement.names.is_empty() || !results.is_empty() {
                return Err(locate(k)(Error::new(
                    ErrorKind::InvalidArgument,
                    "a macro holds only definitions, and then Return",
                    "write name = …, or close the macro with End before this line",
                )));
            }
            body.push(statement);
        }
    }
    if is_block && (results.is_empty() || !lines.last().is_some_and(|line| is_end(line))) {
        let form = "write Macro Name(A, B) = …, or end its lines with Return and its results, and then End";
        return Err(locate(0)(Error::new(
            ErrorKind::InvalidArgument,
            tr!("the macro {name} is not finished", name = heading.name),
            form,
        )));
    }
    Ok(Some(Definition { heading, body, results }))
}

pub(crate) fn of(known: &Macro) -> Result<Definition, Error> {
    read(&Vec::from_iter(crate::command::lines(&known.text)), 1)?.ok_or_else(|| {
        Error::new(ErrorKind::InvalidArgument, "expected a macro", "start it with the word Macro")
    })
}

/// Keeps a macro in the document. One of the same name is replaced.
pub(crate) fn define(
    board: &mut Board<'_>,
    definition: &Definition,
    lines: &[&str],
) -> Result<Arc<Macro>, Error> {
    let name = definition.heading.name.clone();
    let text = Vec::from_iter(lines.iter().map(|line| line.trim_end())).join("\n").trim().into();
    let known = Arc::new(Macro { name: name.clone(), text });
    board.apply(Edit::Macro(name, Some(known.clone())))?;
    Ok(known)
}

pub const OPERAND_KINDS: &[Kind] = {
    use Kind::*;
    &[
        Point,
        Line,
        Ray,
        Segment,
        Vector,
        Conic,
        Arc,
        Cubic,
        Polygon,
        Locus,
        Cloud,
        Tiling,
        Collineation,
        Correlation,
        Warp,
        Number,
        Boolean,
        Text,
        SpacePoint,
        Plane,
        Solid,
    ]
};

/// Whether an object of one kind will do where the example is of another.
pub(crate) fn accepted(example: Kind) -> &'static [Kind] {
    use Kind::*;
    match example {
        Line => &[Line, Ray, Segment, Vector],
        Conic => &[Conic, Arc],
        Words => &[Words],
        _ => OPERAND_KINDS.iter().find(|kind| **kind == example).map_or(&[], std::slice::from_ref),
    }
}

/// Makes a macro's objects, with no names. Returns its results; None if there is no such macro.
pub(crate) fn call(board: &mut Board<'_>, outer: &Scope<'_>, call: &Call) -> Result<Option<Vec<Id>>, Error> {
    let Some(known) = board.objects().macros().find(&call.name).cloned() else { return Ok(None) };
    let (name, definition) = (&known.name, of(&known)?);
    outer.calls.set(outer.calls.get() + 1);
    if outer.depth >= DEEPEST_CALL || outer.calls.get() > MAX_CALLS {
        let cause = tr!(
            "macros call each other more than {limit} deep, or {most_calls} times",
            limit = DEEPEST_CALL,
            most_calls = MAX_CALLS
        );
        return Err(Error::new(
            ErrorKind::InvalidArgument,
            cause,
            "a macro cannot call itself; for recursion, write a .rhai program",
        ));
    }
    // One from the library must travel with the document.
    board.apply(Edit::Macro(name.clone(), Some(known.clone())))?;
    let parameters = &definition.heading.parameters;
    let signature = || {
        tr!(
            "write {name}({list})",
            name,
            list = Vec::from_iter(parameters.iter().map(|(own, _)| own.as_str())).join(", ")
        )
    };
    if parameters.len() != call.arguments.len() {
        return Err(Error::new(
            ErrorKind::InvalidArgument,
            tr!(
                "{name} takes {count} values, not {other}",
                name,
                count = parameters.len(),
                other = call.arguments.len()
            ),
            signature(),
        ));
    }
    let mut scope = Scope { locals: Some(HashMap::new()), depth: outer.depth + 1, ..*outer };
    let mut made = Vec::new();
    for ((parameter, example), argument) in parameters.iter().zip(&call.arguments) {
        let id = build::object_in(board, outer, argument)?;
        let kind = board.objects().kinds(&[id])[0];
        let wanted = example
            .as_ref()
            .map(|example| build::kind_in(board, &scope, example))
            .transpose()
            .map_err(|error| error.within(&tr!("the macro {name}", name)))?;
        if let Some(wanted) = wanted.filter(|&wanted| !accepted(wanted).contains(&kind)) {
            return Err(Error::new(
                ErrorKind::InvalidArgument,
                tr!(
                    "{name} takes a {noun} as {parameter}, not a {other}",
                    name,
                    noun = tr(wanted.noun()),
                    parameter,
                    other = tr(kind.noun())
                ),
                signature(),
            )
            .at(argument.column));
        }
        scope.locals.get_or_insert_default().insert(parameter.clone(), id);
        made.push(id);
    }
    let results = expand(board, &mut scope, &definition, &mut made).map_err(|error| {
        if outer.depth == 0 { error.within(&tr!("the macro {name}", name)) } else { error }
    })?;
    if outer.depth == 0 {
        check_size(board.objects(), &results)?;
    }
    outer.leftovers.borrow_mut().extend(made);
    Ok(Some(results))
}

/// Has those results that have a choice make it by a place. Of several from one crossing, the first is nearest.
pub(crate) fn choose(board: &mut Board<'_>, results: &[Id], place: glam::DVec2) -> Result<(), Error> {
    let objects = board.settled();
    let open = Vec::from_iter(
        results
            .iter()
            .filter_map(|&id| objects.get(id))
            .filter(|own| own.name().is_none() && own.dependency().operation.has_choice()),
    );
    let wishes = Vec::from_iter(open.iter().enumerate().map(|(k, own)| {
        let made = own.dependency();
        let rank = open[..k]
            .iter()
            .filter(|other| {
                (other.dependency().operation, &other.dependency().parents) == (made.operation, &made.parents)
            })
            .count();
        Edit::Jump(own.id, vec![(own.id, made.operation.first_memory(Some(place), rank))])
    }));
    if wishes.is_empty() {
        return Err(Error::new(
            ErrorKind::InvalidArgument,
            "the macro's results leave nothing for near to choose",
            "use near within the macro, with a parameter for the place",
        ));
    }
    wishes.into_iter().try_for_each(|wish| Ok(board.apply(wish).map(drop)?))
}

fn expand(
    board: &mut Board<'_>,
    scope: &mut Scope<'_>,
    definition: &Definition,
    made: &mut Vec<Id>,
) -> Result<Vec<Id>, Error> {
    for statement in &definition.body {
        let ids = build::objects_in(board, scope, statement)?;
        made.extend(&ids);
        scope
            .locals
            .get_or_insert_default()
            .extend(statement.names.iter().map(|(_, name)| name.clone()).zip(ids));
    }
    let results: Vec<_> = definition
        .results
        .iter()
        .map(|result| build::object_in(board, scope, result))
        .collect::<Result<_, _>>()?;
    made.extend(&results);
    Ok(results)
}

/// What has no name is written out in full wherever it is used, and a document must be able to hold that.
fn check_size(objects: Objects<'_>, results: &[Id]) -> Result<(), Error> {
    let (mut sizes, mut waiting) = (HashMap::<Id, [usize; 2]>::new(), Vec::from(results));
    while let Some(object) = waiting.last().and_then(|&id| objects.get(id)) {
        let nested = Vec::from_iter(
            objects.parents(object).filter(|parent| parent.name().is_none()).map(|parent| parent.id),
        );
        if let Some(&open) = nested.iter().find(|id| !sizes.contains_key(*id)) {
            waiting.push(open);
            continue;
        }
        let [depth, size] = nested
            .iter()
            .fold([1, 1], |[depth, size], id| [depth.max(sizes[id][0] + 1), size + sizes[id][1]]);
        if depth > DEEPEST / 2 || size > LARGEST_RESULT {
            return Err(Error::new(
                ErrorKind::InvalidArgument,
                "the result of the macro is too intricate to be written out",
                "have it return some of its steps too, in a macro of their own",
            ));
        }
        sizes.insert(object.id, [depth, size]);
        waiting.pop();
    }
    Ok(())
}

/// A macro and all that it calls, however indirectly.
pub fn with_callees(objects: Objects<'_>, name: &str) -> Vec<Arc<Macro>> {
    let (mut found, mut waiting) = (Vec::<Arc<Macro>>::new(), vec![name.to_string()]);
    while let Some(name) = waiting.pop() {
        let Some(known) = objects.macros().find(&name).filter(|known| !found.contains(known)) else {
            continue;
        };
        found.push(known.clone());
        let Ok(Definition { body, results, .. }) = of(known) else { continue };
        let mut expressions =
            Vec::from_iter(body.iter().map(|statement| &statement.expression).chain(&results));
        while let Some(expression) = expressions.pop() {
            if let Form::Call(call) = &expression.form {
                waiting.push(call.name.clone());
                expressions.extend(call.arguments.iter().chain(call.near.as_deref()));
            }
        }
    }
    found
}

/// What a tool needs to know of a macro.
pub struct Outline {
    /// With the kinds that each takes; any, if there are none.
    pub parameters: Vec<(String, &'static [Kind])>,
    /// The statements that make its figure from its examples, in which the results have fresh names.
    pub example: Option<String>,
}

pub fn outline(known: &Macro) -> Option<Outline> {
    let (heading, mut world) = (of(known).ok()?.heading, Board::empty_world());
    let mut kind =
        |example| build::kind_and_value(&mut Board::new(&mut world), example).ok().map(|(kind, _)| kind);
    let parameters = Vec::from_iter(heading.parameters.iter().map(|(name, example)| {
        (name.clone(), example.as_ref().and_then(&mut kind).map_or(&[][..], accepted))
    }));
    let (line, names) = (
        Vec::from_iter(crate::command::lines(&known.text).next()?.chars()),
        Vec::from_iter(parameters.iter().map(|(name, _)| name.as_str())),
    );
    let givens = heading.spans.iter().map(|span| String::from_iter(&line[span.clone()]));
    let example = Vec::from_iter(givens.chain([format!("{}({})", known.name, names.join(", "))])).join("\n");
    Some(Outline {
        example: parameters.iter().all(|(_, kinds)| !kinds.is_empty()).then_some(example),
        parameters,
    })
}
