//! Expressions: names, and sums and products of numbers, points, vectors and words.

use std::f64::consts::{E, PI};

use poncelet_core::i18n::tr;
use poncelet_math::{Complex, Triple};
use poncelet_ops::{Given, Kind, Number, table};

use super::builder::{Builder, Outcome, Part, Scope, Term, Trouble, Wanted, unsupported};
use super::syntax;
use super::syntax::{CARTESIAN, Expression, PRODUCT};

/// The most parts of one text.
const LONGEST_TEXT: usize = 1000;

impl Scope<'_> {
    /// A label is a name, whatever is in it.
    pub fn read(&self, text: &str) -> Outcome<Expression> {
        let is_label = self.construction.is_some_and(|own| own.labels.contains(text));
        if is_label { Ok(Expression::Name(text.into())) } else { syntax::parse(text) }
    }
}

impl Builder<'_, '_> {
    pub fn evaluate(&mut self, scope: &Scope<'_>, expression: &Expression) -> Outcome<Term> {
        Ok(self.results(scope, expression, &[])?.swap_remove(0))
    }

    /// There is at least one.
    pub fn results(
        &mut self,
        scope: &Scope<'_>,
        expression: &Expression,
        wanted: &[Wanted<'_>],
    ) -> Outcome<Vec<Term>> {
        self.spend(1)?;
        let (name, parts) = match expression {
            Expression::Number(number) => return Ok(vec![Term::Object(self.constant(*number)?)]),
            Expression::Words(words) => return Ok(vec![Term::Words([Part::Literal(words.clone())].into())]),
            Expression::Name(name) => return Ok(vec![self.named(scope, name)?]),
            Expression::List(items) => {
                return Ok(vec![Term::List(
                    items.iter().map(|item| self.evaluate(scope, item)).collect::<Outcome<_>>()?,
                )]);
            }
            Expression::Call(name, parts) => (name.as_str(), &parts[..]),
        };
        let term = match (name, parts) {
            ("=", [left, right]) => self.equation(scope, left, right),
            ("+", [left, right]) => self.sum(scope, [left, right]),
            // Old versions read 1 / 2 a as 1 / (2 a).
            (PRODUCT, [Expression::Call(sign, pair), last])
                if sign == "/" && pair.len() == 2 && scope.construction.is_some() && self.guess(2) == 1 =>
            {
                let divisor = Expression::Call("*".into(), vec![pair[1].clone(), last.clone()]);
                self.operate_on(scope, "/", &[pair[0].clone(), divisor])
            }
            (PRODUCT, _) => self.operate_on(scope, "*", parts),
            ("-" | "*" | "/" | "^" | CARTESIAN, _) => self.operate_on(scope, name, parts),
            (_, [factor])
                if super::forms::named(name).is_empty()
                    && scope.terms.contains_key(name)
                    && !self.tools.contains_key(name) =>
            {
                self.operate_on(scope, "*", &[Expression::Name(name.into()), factor.clone()])
            }
            _ => return self.command(scope, name, parts, wanted),
        };
        Ok(vec![term?])
    }

    fn named(&mut self, scope: &Scope<'_>, name: &str) -> Outcome<Term> {
        if let Some(known) = scope.terms.get(name).or_else(|| scope.terms.get(&name.replace('$', ""))) {
            return known.clone().map_or_else(
                || unsupported(tr!("it is made from {name}, which could not be kept", name)),
                Ok,
            );
        }
        let is_later = scope.construction.is_some_and(|own| own.labels.contains(name));
        let given = match name {
            "pi" | "π" => Given::Number(Number::plain(PI.into())),
            "e" | "ℯ" => Given::Number(Number::plain(E.into())),
            "°" | "deg" => Given::Number(Number::angle(1_f64.to_radians().into())),
            "rad" => Given::Number(Number::angle(1.0.into())),
            "i" | "ί" if !is_later => {
                return Ok(Term::Complex(self.given(Given::Number(Number::plain(Complex::I)))?));
            }
            "xAxis" => Given::Line(Triple::real(0.0, 1.0, 0.0)),
            "yAxis" => Given::Line(Triple::real(-1.0, 0.0, 0.0)),
            "infinity" if !is_later => Given::Line(Triple::real(0.0, 0.0, 1.0)),
            "true" | "false" => {
                let operands = [self.constant((name == "true").into())?, self.constant(0.0)?];
                return self.call(">", &operands).map(Term::Object);
            }
            "?" | "NaN" | "∞" | "Infinity" => {
                let zero = self.constant(0.0)?;
                return self.call("/", &[zero, zero]).map(Term::Object);
            }
            _ if is_later => {
                return Err(Trouble::Refused(tr!(
                    "it is made from {name}, which is not made before it: they make a cycle",
                    name
                )));
            }
            "x" | "y" | "X" | "t" | "θ" | "λ" => return unsupported("functions are not supported"),
            "z" | "zAxis" | "xOyPlane" | "space" => return unsupported("3D is not supported"),
            _ if scope.construction.is_some_and(|own| own.cells > 0) => {
                return unsupported("computer algebra is not supported");
            }
            _ => return Err(Trouble::Refused(tr!("it is made from {name}, which is missing", name))),
        };
        if is_later {
            return Err(Trouble::Refused(tr!(
                "it is made from {name}, which is not made before it: they make a cycle",
                name
            )));
        }
        self.given(given).map(Term::Object)
    }

    fn operate_on(&mut self, scope: &Scope<'_>, sign: &str, parts: &[Expression]) -> Outcome<Term> {
        let terms: Vec<_> = parts.iter().map(|part| self.evaluate(scope, part)).collect::<Outcome<_>>()?;
        self.operate(sign, &terms)
    }

    /// In a text, a part that is not supported costs only itself.
    fn sum(&mut self, scope: &Scope<'_>, parts: [&Expression; 2]) -> Outcome<Term> {
        let terms = parts.map(|part| self.evaluate(scope, part));
        let is_text = |term: &Outcome<Term>| term.as_ref().is_ok_and(|term| self.noun(term) == "text");
        if !terms.iter().any(is_text) {
            let [left, right] = terms;
            return self.operate("+", &[left?, right?]);
        }
        let mut words = Vec::new();
        for term in terms {
            match term.and_then(|term| self.words(&term)) {
                Ok(more) => words.extend(more),
                Err(Trouble::Unsupported(reason)) => {
                    self.remarks
                        .push(tr!("a question mark stands for a part of it: {reason}", reason = tr(reason)));
                    words.push(Part::Literal("?".into()));
                }
                Err(refusal) => return Err(refusal),
            }
        }
        if words.len() > LONGEST_TEXT {
            unsupported("the text has too many parts")
        } else {
            Ok(Term::Words(words.into()))
        }
    }

    pub fn words(&mut self, term: &Term) -> Outcome<Vec<Part>> {
        let id = match term {
            Term::Words(parts) => return Ok(parts.to_vec()),
            Term::Complex(id) => *id,
            Term::Object(id) if matches!(self.kind(*id), Kind::Boolean | Kind::Text) => *id,
            _ if self.is_of(b'X', term) => self.point(term)?,
            _ if self.is_of(b'N', term) => self.number(term)?,
            _ => return unsupported(tr!("a {noun} cannot be written in a text", noun = tr(self.noun(term)))),
        };
        Ok(vec![Part::Value(id)])
    }

    pub fn operate(&mut self, sign: &str, terms: &[Term]) -> Outcome<Term> {
        let is_pair = |term: &Term| self.is_of(b'X', term) && !term.is_complex();
        let pairs = Vec::from_iter(terms.iter().map(is_pair));
        let is_complex = terms.iter().any(Term::is_complex);
        match (sign, terms) {
            (CARTESIAN, [x, y]) => {
                let coordinates = [self.number(x)?, self.number(y)?];
                return self.call(table::PLACE, &coordinates).map(Term::Object);
            }
            (CARTESIAN, _) => return unsupported("3D is not supported"),
            ("+" | "-" | "*" | "/" | "^", _) => {}
            _ => return Ok(self.apply(sign, terms, &[])?.swap_remove(0)),
        }
        let operand = |(term, is_pair): (&Term, &bool)| match *term {
            _ if *is_pair && is_complex => self.as_complex(term),
            Term::Vector { pair, .. } => Ok(pair),
            _ => self.number(term),
        };
        let mut operands: Vec<_> = terms.iter().zip(&pairs).map(operand).collect::<Outcome<_>>()?;
        match (sign, &pairs[..]) {
            _ if is_complex => return self.call(sign, &operands).map(Term::Complex),
            ("*", [true, true]) => return self.call("Dot", &operands).map(Term::Object),
            ("^", [true, false]) if self.value(operands[1]) == Number::plain(2.0.into()).into() => {
                return self.call("Dot", &[operands[0]; 2]).map(Term::Object);
            }
            ("*", [true, false]) => operands.reverse(),
            // A number is added to both coordinates.
            ("+" | "-", [first, second]) if first != second => {
                let lone = usize::from(*first);
                operands[lone] = self.call(table::PLACE, &[operands[lone]; 2])?;
            }
            _ => {}
        }
        let id = self.call(sign, &operands)?;
        let is_vector = self.kind(id) == Kind::Point && terms.iter().all(|term| self.noun(term) != "point");
        Ok(if is_vector { Term::Vector { arrow: None, pair: id } } else { Term::Object(id) })
    }

    pub fn as_complex(&mut self, term: &Term) -> Outcome<poncelet_core::board::Id> {
        let point = self.point(term)?;
        let (x, y, unit) = (
            self.call("x", &[point])?,
            self.call("y", &[point])?,
            self.given(Given::Number(Number::plain(Complex::I)))?,
        );
        let imaginary = self.call("*", &[y, unit])?;
        self.call("+", &[x, imaginary])
    }
}
