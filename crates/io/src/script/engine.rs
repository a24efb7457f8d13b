//! The words that a program knows, and its limits.

use std::any::TypeId;
use std::sync::mpsc::{Sender, channel};
use std::time::Instant;

use poncelet_core::board::Id;
use poncelet_core::command;
use poncelet_core::command::print::describe;
use poncelet_core::command::{Error, ErrorKind, closest};
use poncelet_core::i18n::tr;
use poncelet_math::as_real;
use poncelet_ops::{Kind, Value, table};
use rhai::{Array, Dynamic, Engine, EvalAltResult, ImmutableString, Position, Scope};

use super::{Answer, Errand, Order, out_of_time, past_limit};

const MAX_STEPS: u64 = 20_000_000;
const DEEPEST_CALL: usize = 200;
const LONGEST_TEXT: usize = 100_000;
const LONGEST_LIST: usize = 100_000;
const MAX_MEGABYTES: usize = 1000;
/// More operands than this go in a list.
const MAX_OPERANDS: usize = 10;

type Outcome<T> = Result<T, Box<EvalAltResult>>;
/// With the number of its line.
type Fault = (Option<usize>, Error);

/// An object, or an expression that stays live in whatever is made from it.
#[derive(Clone)]
pub(super) struct Term {
    pub text: String,
    pub id: Option<Id>,
}

/// A last operand that chooses among results.
#[derive(Clone)]
struct Near(String);

#[derive(Clone)]
struct Link(Sender<Errand>);

/// No `catch` can stop it, so a limit cannot be outlasted.
fn stop(error: Error) -> Box<EvalAltResult> {
    EvalAltResult::ErrorTerminated(Dynamic::from(error), Position::NONE).into()
}

fn expression(text: String) -> Outcome<Term> {
    if text.len() > LONGEST_TEXT {
        return Err(stop(past_limit(tr!("{limit} letters in an expression", limit = LONGEST_TEXT))));
    }
    Ok(Term { text, id: None })
}

/// As it is written in a statement. A list of two numbers is a place; any other is spread out.
fn written(operand: &Dynamic) -> Outcome<String> {
    let is_number = |own: &Dynamic| own.is_int() || own.is_float();
    Ok(match operand {
        _ if let Some(term) = operand.read_lock::<Term>() => term.text.clone(),
        _ if let Some(words) = operand.read_lock::<ImmutableString>() => describe::quoted(&words),
        _ if let Ok(number) = operand.as_float()
            && number.is_finite() =>
        {
            format!("({number:e})")
        }
        _ if let Ok(number) = operand.as_int() => format!("({number})"),
        _ if let Ok(switch) = operand.as_bool() => switch.to_string(),
        _ if let Some(list) = operand.read_lock::<Array>() => {
            let all = list.iter().map(written).collect::<Outcome<Vec<_>>>()?.join(", ");
            if list.len() == 2 && list.iter().all(is_number) { format!("({all})") } else { all }
        }
        _ => {
            let advice = "give an object, a finite number, a text, or a place such as [1, 2]";
            return Err(stop(Error::new(
                ErrorKind::Script,
                tr!("a value of the type {type_name} is no operand here", type_name = operand.type_name()),
                advice,
            )));
        }
    })
}

fn plain(value: &Value) -> Dynamic {
    match value {
        Value::Number(number) => as_real(number.value).map_or(Dynamic::UNIT, Dynamic::from),
        Value::Boolean(holds) => (*holds).into(),
        _ => value
            .position()
            .map_or(Dynamic::UNIT, |place| vec![Dynamic::from(place.x), place.y.into()].into()),
    }
}

impl Link {
    fn ask(&self, order: Order) -> Outcome<Dynamic> {
        let (answers, answer) = channel();
        self.0.send((order, answers)).ok();
        Ok(match answer.recv().unwrap_or_else(|_| Err(out_of_time())).map_err(stop)? {
            Answer::Value(value) => plain(&value),
            Answer::Words(words) => words.into(),
            Answer::Objects(all) => {
                let mut terms = Array::from_iter(
                    all.into_iter().map(|(id, text)| Dynamic::from(Term { text, id: Some(id) })),
                );
                if terms.len() > 1 { terms.into() } else { terms.pop().unwrap_or_default() }
            }
        })
    }

    /// The present value of a number, or of an object that is one.
    fn real(&self, operand: &Dynamic) -> Outcome<f64> {
        let missing = |_| {
            stop(Error::new(
                ErrorKind::Script,
                "only real numbers can be compared",
                "compare coordinates or measures",
            ))
        };
        self.ask(Order::Evaluate(written(operand)?))?.as_float().map_err(missing)
    }

    fn command(&self, name: &str, operands: &[&mut Dynamic]) -> Outcome<Dynamic> {
        let near = operands.last().and_then(|last| last.read_lock::<Near>()).map(|near| near.0.clone());
        let operands = &operands[..operands.len() - usize::from(near.is_some())];
        let texts = operands.iter().map(|operand| written(operand)).collect::<Outcome<Vec<_>>>()?;
        let call = match &texts[..] {
            [x, y] if name == "Point" => format!("({x}, {y})"),
            _ => format!("{name}({}){}", texts.join(", "), near.unwrap_or_default()),
        };
        // Conditions and functions of numbers are there to be used, and not to be shown.
        let is_nested = name != table::REQUIRE
            && table::named(name).next().is_some_and(|entry| {
                entry.result == Some(Kind::Boolean) || entry.name().starts_with(char::is_lowercase)
            });
        match is_nested {
            true if operands.iter().all(|own| own.is_int() || own.is_float()) && !operands.is_empty() => {
                self.ask(Order::Evaluate(call))
            }
            true => expression(call).map(Dynamic::from),
            false => self.ask(Order::Make(call)),
        }
    }
}

fn limited(deadline: Instant) -> Engine {
    let resident = || memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem >> 20);
    let (mut engine, most_resident) = (Engine::new(), resident() + MAX_MEGABYTES);
    engine
        .set_max_operations(MAX_STEPS)
        .set_max_call_levels(DEEPEST_CALL)
        .set_max_string_size(LONGEST_TEXT)
        .set_max_array_size(LONGEST_LIST)
        .set_max_map_size(LONGEST_LIST)
        .set_max_expr_depths(command::DEEPEST, command::DEEPEST)
        .disable_symbol("eval")
        .disable_symbol("sleep");
    // It could be reached through a pointer to a function too.
    let no_sleep = || Err(stop(Error::new(ErrorKind::Script, "a program cannot wait", "leave out sleep")));
    engine.register_fn("sleep", move |_: i64| -> Outcome<()> { no_sleep() });
    engine.register_fn("sleep", move |_: f64| -> Outcome<()> { no_sleep() });
    let next_look = std::cell::Cell::new(Instant::now());
    engine.on_progress(move |steps| {
        let now = (steps % 16 == 0).then(Instant::now).filter(|&now| now >= next_look.get())?;
        next_look.set(now + std::time::Duration::from_millis(10));
        let fault = match () {
            () if now > deadline => out_of_time(),
            () if resident() > most_resident => {
                past_limit(tr!("{limit} MB of memory", limit = MAX_MEGABYTES))
            }
            () => return None,
        };
        Some(Dynamic::from(fault))
    });
    engine
}

fn teach_commands(engine: &mut Engine, link: &Link, macros: &[String]) {
    let names = std::collections::BTreeSet::from_iter(
        command::command_names().map(String::from).chain(macros.iter().cloned()),
    );
    for (name, count) in names.iter().flat_map(|name| (0..=MAX_OPERANDS).map(move |count| (name, count))) {
        let (link, own) = (link.clone(), name.clone());
        engine.register_raw_fn(name.as_str(), vec![TypeId::of::<Dynamic>(); count], move |_, operands| {
            link.command(&own, operands)
        });
    }
    let with_text = [("run", Order::Run as fn(String) -> Order), ("object", Order::Find)];
    for (name, order) in with_text {
        let link = link.clone();
        engine.register_fn(name, move |text: &str| link.ask(order(text.into())));
    }
    let [number, say, debug] = [(); 3].map(|()| link.clone());
    engine.register_fn("Number", move |value: Dynamic| number.ask(Order::Make(written(&value)?)));
    engine.register_fn("near", |place: Dynamic| written(&place).map(|place| Near(format!(" near {place}"))));
    engine.register_fn("degrees", |angle: Dynamic| expression(format!("({})°", written(&angle)?)));
    engine.on_print(move |text| _ = say.ask(Order::Say(text.into())));
    engine.on_debug(move |text, _, _| _ = debug.ask(Order::Say(text.into())));
}

fn teach_terms(engine: &mut Engine, link: &Link) {
    engine.register_type_with_name::<Term>("object").register_type_with_name::<Near>("near");
    for (property, function) in [("value", ""), ("x", "x"), ("y", "y")] {
        let link = link.clone();
        engine.register_get(property, move |term: &mut Term| {
            link.ask(Order::Evaluate(format!("{function}({})", term.text)))
        });
    }
    for name in ["to_string", "to_debug"] {
        engine.register_fn(name, |term: &mut Term| term.text.clone());
    }
    engine.register_fn("-", |term: Term| expression(format!("(-{})", term.text)));
    let described = |link: &Link, term: Term| link.ask(Order::Describe(term.text));
    let [alone, after, before] = [(); 3].map(|()| link.clone());
    engine.register_fn("print", move |term| described(&alone, term));
    engine.register_fn("+", move |words: &str, term| {
        described(&after, term).map(|value| format!("{words}{value}"))
    });
    engine.register_fn("+", move |term, words: &str| {
        described(&before, term).map(|value| format!("{value}{words}"))
    });
    engine.register_fn("contains", |list: &mut Array, term: Term| {
        list.iter().any(|own| own.read_lock::<Term>().is_some_and(|own| own.text == term.text))
    });
    let [term, whole, real] = [TypeId::of::<Term>(), TypeId::of::<i64>(), TypeId::of::<f64>()];
    for kinds in [[term, term], [term, whole], [term, real], [whole, term], [real, term]] {
        for sign in ["+", "-", "*", "/", "**", "^", "=="] {
            // Rhai's ^ binds more weakly than a sum, so it cannot be the power.
            engine.register_raw_fn(sign, kinds, move |_, both| match sign {
                "^" => Err(stop(Error::new(ErrorKind::Script, "^ is no power in a program", "write **"))),
                _ => expression(format!(
                    "({} {} {})",
                    written(both[0])?,
                    sign.replace("**", "^"),
                    written(both[1])?
                )),
            });
        }
        for (sign, holds) in
            [("<", f64::lt as fn(&f64, &f64) -> bool), ("<=", f64::le), (">", f64::gt), (">=", f64::ge)]
        {
            let link = link.clone();
            engine.register_raw_fn(sign, kinds, move |_, both| {
                Ok(holds(&link.real(both[0])?, &link.real(both[1])?))
            });
        }
        let link = link.clone();
        engine.register_raw_fn("!=", kinds, move |_, both| {
            let equality = format!("{} == {}", written(both[0])?, written(both[1])?);
            Ok(link.ask(Order::Evaluate(equality))?.as_bool() != Ok(true))
        });
    }
}

/// The objects that its variables hold in the end.
pub(super) fn evaluate(
    source: &str,
    macros: &[String],
    orders: Sender<Errand>,
    deadline: Instant,
) -> Result<Vec<(String, Term)>, Fault> {
    let (mut engine, link, mut scope) = (limited(deadline), Link(orders), Scope::new());
    teach_commands(&mut engine, &link, macros);
    teach_terms(&mut engine, &link);
    engine.run_with_scope(&mut scope, source).map_err(|fault| explain(*fault, Position::NONE))?;
    Ok(scope
        .iter_raw()
        .filter_map(|(name, _, value)| Some((name.into(), value.read_lock::<Term>()?.clone())))
        .collect())
}

fn explain(mut fault: EvalAltResult, outer: Position) -> Fault {
    let place = fault.take_position().or_else(outer);
    let error = match fault {
        EvalAltResult::ErrorInFunctionCall(_, _, inner, _) => return explain(*inner, place),
        EvalAltResult::ErrorTerminated(ref token, _) if let Some(error) = token.read_lock::<Error>() => {
            error.unplaced()
        }
        EvalAltResult::ErrorTooManyOperations(_) => past_limit(tr!("{limit} steps", limit = MAX_STEPS)),
        EvalAltResult::ErrorStackOverflow(_) => {
            past_limit(tr!("{limit} calls within each other", limit = DEEPEST_CALL))
        }
        EvalAltResult::ErrorDataTooLarge(..) => {
            past_limit(tr!("{limit} items in a list, a map or a text", limit = LONGEST_LIST))
        }
        EvalAltResult::ErrorFunctionNotFound(call, _) => {
            let known = closest(call.split(' ').next().unwrap_or_default(), command::command_names());
            let advice = known
                .map_or(tr!("check its name and its operands"), |known| tr!("did you mean {known}?", known));
            Error::new(ErrorKind::Script, tr!("no function {call}", call), advice)
        }
        EvalAltResult::ErrorMismatchDataType(wanted, given, _)
            if given.ends_with("Term") || given == "object" =>
        {
            Error::new(
                ErrorKind::Script,
                tr!("an object stands where a {wanted} is needed", wanted),
                "write .value after it, as in (d == 4).value",
            )
        }
        other => Error::new(ErrorKind::Script, other.to_string(), "correct the line"),
    };
    (place.line(), place.position().into_iter().fold(error, |error, column| error.at(column - 1)))
}
