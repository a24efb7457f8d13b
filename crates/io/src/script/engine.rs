//! The Rhai engine: the functions and operators that a program can use, and the enforcement of its limits.

use std::any::{TypeId, type_name};
use std::sync::mpsc::{Sender, channel};
use std::time::Instant;

use poncelet_core::board::Id;
use poncelet_core::command;
use poncelet_core::command::print::describe;
use poncelet_core::command::{Error, ErrorKind, closest_match};
use poncelet_core::i18n::tr;
use poncelet_math::as_real;
use poncelet_ops::{Kind, OpId, Value, table};
use rhai::{Array, Dynamic, Engine, EvalAltResult, ImmutableString, Position, Scope};

use super::limits::{
    MAX_CALL_DEPTH, MAX_LIST_LENGTH, MAX_MEGABYTES, MAX_STEPS, MAX_TEXT_LENGTH, out_of_time, past_limit,
};
use super::protocol::{BoardRequest, BoardResponse, PendingRequest};

/// The number of arguments up to which each command is registered. More operands must be passed in a list.
const MAX_OPERANDS: usize = 10;

type RhaiResult<T> = Result<T, Box<EvalAltResult>>;

/// The error that ended a program.
pub(super) struct ProgramError {
    /// The line of the program, counted from 1, if it is known.
    pub line: Option<usize>,
    pub error: Error,
}

/// A program's handle to an object, or to an expression that stays live in whatever is made from it.
#[derive(Clone)]
pub(super) struct ObjectRef {
    /// The name or the expression, in the command language.
    pub text: String,
    /// The object on the board, or `None` for an expression.
    pub id: Option<Id>,
}

/// The result of `near(…)`: a last operand that chooses among several results.
#[derive(Clone)]
struct NearArgument(String);

/// The program's end of the channel to the board.
#[derive(Clone)]
struct BoardLink(Sender<PendingRequest>);

/// Wraps an error so that no `catch` can stop it, and a program cannot outlast a limit.
fn terminate(error: Error) -> Box<EvalAltResult> {
    EvalAltResult::ErrorTerminated(Dynamic::from(error), Position::NONE).into()
}

/// Wraps the text of an expression, unless it is too long.
fn expression(text: String) -> RhaiResult<ObjectRef> {
    if text.len() > MAX_TEXT_LENGTH {
        return Err(terminate(past_limit(tr!("{limit} letters in an expression", limit = MAX_TEXT_LENGTH))));
    }
    Ok(ObjectRef { text, id: None })
}

/// Writes a Rhai value in the command language. A list of two numbers is a position; any other list is spread
/// into separate operands.
fn to_source(operand: &Dynamic) -> RhaiResult<String> {
    let is_number = |item: &Dynamic| item.is_int() || item.is_float();
    Ok(match operand {
        _ if let Some(object) = operand.read_lock::<ObjectRef>() => object.text.clone(),
        _ if let Some(text) = operand.read_lock::<ImmutableString>() => describe::quoted(&text),
        _ if let Ok(number) = operand.as_float()
            && number.is_finite() =>
        {
            format!("({number:e})")
        }
        _ if let Ok(number) = operand.as_int() => format!("({number})"),
        _ if let Ok(flag) = operand.as_bool() => flag.to_string(),
        _ if let Some(list) = operand.read_lock::<Array>() => {
            let all = list.iter().map(to_source).collect::<RhaiResult<Vec<_>>>()?.join(", ");
            if list.len() == 2 && list.iter().all(is_number) { format!("({all})") } else { all }
        }
        _ => {
            let advice = "give an object, a finite number, a text, or a place such as [1, 2]";
            return Err(terminate(Error::new(
                ErrorKind::Script,
                tr!("a value of the type {type_name} is no operand here", type_name = operand.type_name()),
                advice,
            )));
        }
    })
}

/// Converts a value to a Rhai number, boolean or `[x, y]`. Any other value becomes `()`.
fn to_dynamic(value: &Value) -> Dynamic {
    match value {
        Value::Number(number) => as_real(number.value).map_or(Dynamic::UNIT, Dynamic::from),
        Value::Boolean(holds) => (*holds).into(),
        _ => value
            .position()
            .map_or(Dynamic::UNIT, |position| vec![Dynamic::from(position.x), position.y.into()].into()),
    }
}

/// Returns whether a command's result is meant to be used in other calls, and not to be shown as an object.
/// That holds for conditions, and for the functions of numbers.
pub(super) fn stays_expression(id: OpId) -> bool {
    use OpId::*;
    match id {
        Require => false,
        Abs | Acos | Asin | Atan | Atan2 | Ceil | Cos | Cosh | Exp | Floor | Im | Ln | Max | Min | Re
        | Round | Sgn | Sin | Sinh | Sqrt | Tan | Tanh | X | Y => true,
        _ => table::overloads(id).next().is_some_and(|operation| operation.result == Some(Kind::Boolean)),
    }
}

impl BoardLink {
    /// Sends a request to the board, and blocks until it is answered.
    fn request(&self, request: BoardRequest) -> RhaiResult<Dynamic> {
        let (reply_to, response) = channel();
        // If the board has stopped listening, receiving fails too.
        self.0.send(PendingRequest { request, reply_to }).ok();
        Ok(match response.recv().unwrap_or_else(|_| Err(out_of_time())).map_err(terminate)? {
            BoardResponse::Value(value) => to_dynamic(&value),
            BoardResponse::Text(text) => text.into(),
            BoardResponse::Objects(all) => {
                let mut objects = Array::from_iter(
                    all.into_iter().map(|(id, text)| Dynamic::from(ObjectRef { text, id: Some(id) })),
                );
                if objects.len() > 1 { objects.into() } else { objects.pop().unwrap_or_default() }
            }
        })
    }

    /// Returns the current value of an operand that is a real number.
    fn real_value(&self, operand: &Dynamic) -> RhaiResult<f64> {
        let missing = |_| {
            terminate(Error::new(
                ErrorKind::Script,
                "only real numbers can be compared",
                "compare coordinates or measures",
            ))
        };
        self.request(BoardRequest::Evaluate(to_source(operand)?))?.as_float().map_err(missing)
    }

    /// Calls a command or a macro, and returns what it makes.
    fn call_command(&self, name: &str, operands: &[&mut Dynamic]) -> RhaiResult<Dynamic> {
        let near =
            operands.last().and_then(|last| last.read_lock::<NearArgument>()).map(|near| near.0.clone());
        let operands = &operands[..operands.len() - usize::from(near.is_some())];
        let texts = operands.iter().map(|operand| to_source(operand)).collect::<RhaiResult<Vec<_>>>()?;
        let call = match &texts[..] {
            [x, y] if name == OpId::Point.name() => format!("({x}, {y})"),
            _ => format!("{name}({}){}", texts.join(", "), near.unwrap_or_default()),
        };
        match OpId::from_name(name).is_some_and(stays_expression) {
            true if operands.iter().all(|item| item.is_int() || item.is_float()) && !operands.is_empty() => {
                self.request(BoardRequest::Evaluate(call))
            }
            true => expression(call).map(Dynamic::from),
            false => self.request(BoardRequest::Construct(call)),
        }
    }
}

fn engine_with_limits(deadline: Instant) -> Engine {
    let resident_megabytes = || memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem >> 20);
    let mut engine = Engine::new();
    let max_resident = resident_megabytes() + MAX_MEGABYTES;
    engine
        .set_max_operations(MAX_STEPS)
        .set_max_call_levels(MAX_CALL_DEPTH)
        .set_max_string_size(MAX_TEXT_LENGTH)
        .set_max_array_size(MAX_LIST_LENGTH)
        .set_max_map_size(MAX_LIST_LENGTH)
        .set_max_expr_depths(command::MAX_NESTING, command::MAX_NESTING)
        .disable_symbol("eval")
        .disable_symbol("sleep");
    // Disabling the symbol is not enough: `sleep` can also be reached through a function pointer.
    let no_sleep =
        || Err(terminate(Error::new(ErrorKind::Script, "a program cannot wait", "leave out sleep")));
    engine.register_fn("sleep", move |_: i64| -> RhaiResult<()> { no_sleep() });
    engine.register_fn("sleep", move |_: f64| -> RhaiResult<()> { no_sleep() });
    // Reading the memory use is slow, so it is done at most every 10 ms.
    let next_check = std::cell::Cell::new(Instant::now());
    engine.on_progress(move |steps| {
        let now = (steps % 16 == 0).then(Instant::now).filter(|&now| now >= next_check.get())?;
        next_check.set(now + std::time::Duration::from_millis(10));
        let error = if now > deadline {
            out_of_time()
        } else if resident_megabytes() > max_resident {
            past_limit(tr!("{limit} MB of memory", limit = MAX_MEGABYTES))
        } else {
            return None;
        };
        Some(Dynamic::from(error))
    });
    engine
}

/// Registers every command and macro as a function, along with `run`, `object`, `near` and the like.
fn register_commands(engine: &mut Engine, link: &BoardLink, macros: &[String]) {
    let names = std::collections::BTreeSet::from_iter(
        command::command_names().map(String::from).chain(macros.iter().cloned()),
    );
    for (name, count) in names.iter().flat_map(|name| (0..=MAX_OPERANDS).map(move |count| (name, count))) {
        let link = link.clone();
        let command_name = name.clone();
        engine.register_raw_fn(name.as_str(), vec![TypeId::of::<Dynamic>(); count], move |_, operands| {
            link.call_command(&command_name, operands)
        });
    }
    let with_text =
        [("run", BoardRequest::Run as fn(String) -> BoardRequest), ("object", BoardRequest::Find)];
    for (name, request) in with_text {
        let link = link.clone();
        engine.register_fn(name, move |text: &str| link.request(request(text.into())));
    }
    let [for_number, for_print, for_debug] = [(); 3].map(|()| link.clone());
    engine.register_fn("Number", move |value: Dynamic| {
        for_number.request(BoardRequest::Construct(to_source(&value)?))
    });
    engine.register_fn("near", |position: Dynamic| {
        to_source(&position).map(|position| NearArgument(format!(" near {position}")))
    });
    engine.register_fn("degrees", |angle: Dynamic| expression(format!("({})°", to_source(&angle)?)));
    // These callbacks have no way to fail, so output beyond a limit is dropped.
    engine.on_print(move |text| _ = for_print.request(BoardRequest::Print(text.into())));
    engine.on_debug(move |text, _, _| _ = for_debug.request(BoardRequest::Print(text.into())));
}

/// Registers the properties, the arithmetic and the comparisons of objects.
fn register_object_operators(engine: &mut Engine, link: &BoardLink) {
    engine.register_type_with_name::<ObjectRef>("object").register_type_with_name::<NearArgument>("near");
    for (property, function) in [("value", ""), ("x", "x"), ("y", "y")] {
        let link = link.clone();
        engine.register_get(property, move |object: &mut ObjectRef| {
            link.request(BoardRequest::Evaluate(format!("{function}({})", object.text)))
        });
    }
    for name in ["to_string", "to_debug"] {
        engine.register_fn(name, |object: &mut ObjectRef| object.text.clone());
    }
    engine.register_fn("-", |object: ObjectRef| expression(format!("(-{})", object.text)));
    let described = |link: &BoardLink, object: ObjectRef| link.request(BoardRequest::Describe(object.text));
    let [alone, after, before] = [(); 3].map(|()| link.clone());
    engine.register_fn("print", move |object| described(&alone, object));
    engine.register_fn("+", move |text: &str, object| {
        described(&after, object).map(|value| format!("{text}{value}"))
    });
    engine.register_fn("+", move |object, text: &str| {
        described(&before, object).map(|value| format!("{value}{text}"))
    });
    engine.register_fn("contains", |list: &mut Array, object: ObjectRef| {
        list.iter().any(|item| item.read_lock::<ObjectRef>().is_some_and(|item| item.text == object.text))
    });
    let [object, integer, float] = [TypeId::of::<ObjectRef>(), TypeId::of::<i64>(), TypeId::of::<f64>()];
    for types in [[object, object], [object, integer], [object, float], [integer, object], [float, object]] {
        for operator in ["+", "-", "*", "/", "**", "^", "=="] {
            // In Rhai, `^` binds more weakly than `+`, so it cannot stand for the power.
            engine.register_raw_fn(operator, types, move |_, operands| match operator {
                "^" => {
                    Err(terminate(Error::new(ErrorKind::Script, "^ is no power in a program", "write **")))
                }
                _ => expression(format!(
                    "({} {} {})",
                    to_source(operands[0])?,
                    operator.replace("**", "^"),
                    to_source(operands[1])?
                )),
            });
        }
        for (operator, holds) in
            [("<", f64::lt as fn(&f64, &f64) -> bool), ("<=", f64::le), (">", f64::gt), (">=", f64::ge)]
        {
            let link = link.clone();
            engine.register_raw_fn(operator, types, move |_, operands| {
                Ok(holds(&link.real_value(operands[0])?, &link.real_value(operands[1])?))
            });
        }
        let link = link.clone();
        engine.register_raw_fn("!=", types, move |_, operands| {
            let equality = format!("{} == {}", to_source(operands[0])?, to_source(operands[1])?);
            Ok(link.request(BoardRequest::Evaluate(equality))?.as_bool() != Ok(true))
        });
    }
}

/// Runs a program. Returns the name and the object of each variable that holds one at the end.
pub(super) fn evaluate(
    source: &str,
    macros: &[String],
    requests: Sender<PendingRequest>,
    deadline: Instant,
) -> Result<Vec<(String, ObjectRef)>, ProgramError> {
    let mut engine = engine_with_limits(deadline);
    let link = BoardLink(requests);
    let mut scope = Scope::new();
    register_commands(&mut engine, &link, macros);
    register_object_operators(&mut engine, &link);
    engine.run_with_scope(&mut scope, source).map_err(|error| to_program_error(*error, Position::NONE))?;
    Ok(scope
        .iter_raw()
        .filter_map(|(name, _, value)| Some((name.into(), value.read_lock::<ObjectRef>()?.clone())))
        .collect())
}

/// Converts an error of Rhai to one for users. `outer_position` is used if it has no position of its own.
fn to_program_error(mut rhai_error: EvalAltResult, outer_position: Position) -> ProgramError {
    let position = rhai_error.take_position().or_else(outer_position);
    let error = match rhai_error {
        EvalAltResult::ErrorInFunctionCall(_, _, inner, _) => return to_program_error(*inner, position),
        EvalAltResult::ErrorTerminated(ref token, _) if let Some(error) = token.read_lock::<Error>() => {
            error.without_location()
        }
        EvalAltResult::ErrorTooManyOperations(_) => past_limit(tr!("{limit} steps", limit = MAX_STEPS)),
        EvalAltResult::ErrorStackOverflow(_) => {
            past_limit(tr!("{limit} calls within each other", limit = MAX_CALL_DEPTH))
        }
        EvalAltResult::ErrorDataTooLarge(..) => {
            past_limit(tr!("{limit} items in a list, a map or a text", limit = MAX_LIST_LENGTH))
        }
        EvalAltResult::ErrorFunctionNotFound(call, _) => {
            let known = closest_match(call.split(' ').next().unwrap_or_default(), command::command_names());
            let advice = known
                .map_or(tr!("check its name and its operands"), |known| tr!("did you mean {known}?", known));
            Error::new(ErrorKind::Script, tr!("no function {call}", call), advice)
        }
        EvalAltResult::ErrorMismatchDataType(wanted, given, _)
            if given == type_name::<ObjectRef>() || given == "object" =>
        {
            Error::new(
                ErrorKind::Script,
                tr!("an object stands where a {wanted} is needed", wanted),
                "write .value after it, as in (d == 4).value",
            )
        }
        other => Error::new(ErrorKind::Script, other.to_string(), "correct the line"),
    };
    let error = match position.position() {
        Some(column) => error.at_column(column - 1),
        None => error,
    };
    ProgramError { line: position.line(), error }
}
