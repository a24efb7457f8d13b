//! Calls: by the table of forms, and the few commands that no row can describe.

use poncelet_core::board::Id;
use poncelet_core::i18n::tr;
use poncelet_ops::{Kind, Value};

use super::builder::{Builder, Outcome, Part, Scope, Term, Wanted, nouns, unsupported};
use super::forms::Form;
use super::syntax::Expression;
use super::{forms, syntax};

/// Our operations whose names are signs, as the forms write them.
const SIGNS: [(&str, &str); 5] =
    [("equal", "=="), ("less", "<"), ("greater", ">"), ("atMost", "<="), ("atLeast", ">=")];

const SPECIAL: [&str; 14] = [
    "Intersect",
    "Polygon",
    "Vector",
    "If",
    "Text",
    "Name",
    "Sum",
    "Mean",
    "Element",
    "Barycenter",
    "InteriorAngles",
    "PointIn",
    "whole",
    "Segment",
];

impl Builder<'_, '_> {
    /// Its results, in the order of those that are wanted. There may be fewer, but there is one.
    pub fn command(
        &mut self,
        scope: &Scope<'_>,
        name: &str,
        arguments: &[Expression],
        wanted: &[Wanted<'_>],
    ) -> Outcome<Vec<Term>> {
        let (tools, is_form) = (self.tools, scope.construction.is_none());
        let (tool, name) = (tools.get(name).filter(|_| !is_form), forms::usual_name(name));
        let ours = name.strip_prefix('@').filter(|_| is_form);
        if let ("Name", [Expression::Name(label)]) = (name, arguments) {
            return Ok(vec![Term::Words([Part::Literal(label.clone())].into())]);
        }
        // The arguments of an unknown command may hold variables of its own.
        if tool.is_none() && ours.is_none() && !SPECIAL.contains(&name) && forms::named(name).is_empty() {
            return unsupported(tr!("{name} is not supported", name));
        }
        if tool.is_none() && name == "Sum" && arguments.len() == 4 {
            return unsupported("a sum over a variable is not supported");
        }
        let terms: Vec<_> =
            arguments.iter().map(|argument| self.evaluate(scope, argument)).collect::<Outcome<_>>()?;
        match (tool, ours) {
            (Some(tool), _) => self.use_tool(tool, terms, wanted),
            (_, Some(ours)) => self.ours(ours, &terms, wanted),
            _ => self.apply(name, &terms, wanted),
        }
    }

    fn ours(&mut self, name: &str, terms: &[Term], wanted: &[Wanted<'_>]) -> Outcome<Vec<Term>> {
        let name = SIGNS.iter().find(|(word, _)| *word == name).map_or(name, |(_, sign)| sign);
        let terms = if let [Term::List(all)] = terms { all } else { terms };
        let operands: Vec<_> = terms.iter().map(|term| self.object(term)).collect::<Outcome<_>>()?;
        Ok(self.call_for(name, &operands, wanted)?.into_iter().map(|id| self.term(id)).collect())
    }

    pub fn apply(&mut self, name: &str, terms: &[Term], wanted: &[Wanted<'_>]) -> Outcome<Vec<Term>> {
        self.spend(terms.len())?;
        let is = |builder: &mut Self, signature| builder.fits(signature, terms);
        let one = |id: Id| Ok(vec![Term::Object(id)]);
        match (name, terms) {
            ("Element", [Term::List(all), index]) => self.element(all, index).map(|term| vec![term]),
            ("Length", [Term::List(all)]) => one(self.constant(all.len() as f64)?),
            ("Barycenter", [Term::List(points), Term::List(weights)]) if points.len() == weights.len() => {
                let products = points
                    .iter()
                    .zip(weights.iter())
                    .map(|(point, weight)| self.operate("*", &[weight.clone(), point.clone()]));
                let products: Vec<_> = products.collect::<Outcome<_>>()?;
                let sums = [self.reduce("+", &products)?, self.reduce("+", weights)?];
                Ok(vec![self.operate("/", &sums)?])
            }
            ("Sum", [Term::List(all)]) => Ok(vec![self.reduce("+", all)?]),
            ("Min" | "Max", [Term::List(all)]) => Ok(vec![self.reduce(name, all)?]),
            ("Mean", [Term::List(all)]) => {
                let operands = [self.reduce("+", all)?, Term::Object(self.constant(all.len() as f64)?)];
                Ok(vec![self.operate("/", &operands)?])
            }
            ("Point", [Term::List(pair)]) if pair.len() == 2 => {
                Ok(vec![self.operate(syntax::CARTESIAN, pair)?])
            }
            ("Polygon" | "PolyLine" | "FitLineX" | "FitLineY" | "Conic" | "Area", [Term::List(all)])
                if all.len() > 1 =>
            {
                self.apply(name, all, wanted)
            }
            ("whole", [only]) => one(self.object(only).and_then(|id| self.carrier(id))?),
            ("Text", [words, ..]) => Ok(vec![Term::Words(self.words(words)?.into())]),
            ("If", [_, _, ..]) => self.choice(terms).map(|term| vec![term]),
            ("Intersect", [first, second, rest @ ..]) if rest.len() < 2 => {
                self.crossings([first, second], rest.first(), wanted)
            }
            ("Vector", [from, to]) if is(self, "XX") => {
                let ends = [self.point(from)?, self.point(to)?];
                let arrow = self.call("Vector", &ends)?;
                let pair =
                    if self.value(arrow).is_real() { arrow } else { self.call("-", &[ends[1], ends[0]])? };
                Ok(vec![Term::Vector { arrow: Some(arrow), pair }])
            }
            ("Vector", [vector @ Term::Vector { .. }]) => Ok(vec![vector.clone()]),
            ("Vector", [point]) if is(self, "X") => {
                Ok(vec![Term::Vector { arrow: None, pair: self.point(point)? }])
            }
            ("Polygon", _) if is(self, "PPP*") || is(self, "PPN") => self.polygon(terms, wanted),
            ("Vertex" | "Angle" | "InnerAngle" | "InteriorAngles", [polygon]) if is(self, "G") => {
                self.round_polygon(name, polygon)
            }
            ("Segment", [start, length]) if is(self, "PN") => {
                let centre_and_radius = [self.point(start)?, self.number(length)?];
                let circle = self.call("Circle", &centre_and_radius)?;
                let end = self.call_for("Point", &[circle], wanted.get(1..).unwrap_or_default())?[0];
                Ok([self.call("Segment", &[centre_and_radius[0], end])?, end].map(Term::Object).into())
            }
            ("Angle" | "InnerAngle", [arm, vertex, size]) if is(self, "PPN") => {
                let end = self.apply("Rotate", &[arm.clone(), size.clone(), vertex.clone()], &[])?.remove(0);
                Ok(vec![self.apply(name, &[arm.clone(), vertex.clone(), end.clone()], &[])?.remove(0), end])
            }
            ("PointIn", [_])
                if let Some(place) = wanted.first().and_then(|own| own.stored.value()?.position()) =>
            {
                self.remarks.push(tr!("it is free to leave its region"));
                one(self.place(place)?)
            }
            ("Vertex", [conic]) if wanted.len() > 1 && is(self, "C") => wanted
                .chunks(1)
                .take(4)
                .map(|own| Ok(self.by_form(name, std::slice::from_ref(conic), own)?.remove(0)))
                .collect(),
            _ => self.by_form(name, terms, wanted),
        }
    }

    fn fits(&self, signature: &str, terms: &[Term]) -> bool {
        let letters = signature.trim_end_matches('*').as_bytes();
        let has_room =
            terms.len() == letters.len() || (terms.len() > letters.len() && signature.ends_with('*'));
        has_room
            && terms.iter().enumerate().all(|(k, term)| self.is_of(letters[k.min(letters.len() - 1)], term))
    }

    pub fn is_of(&self, letter: u8, term: &Term) -> bool {
        use Kind::*;
        let id = match *term {
            Term::Object(id) | Term::Unbounded(id) => id,
            Term::Vector { .. } => return b"VXO".contains(&letter),
            Term::Complex(_) | Term::ComplexPoint(_) => return b"PXZO".contains(&letter),
            Term::Words(_) | Term::List(_) => return letter == b'O',
        };
        let letters: &[u8] = match self.kind(id) {
            Point => b"PX",
            Number | Boolean => b"NZB",
            Line | Ray => b"L",
            Segment => b"LSNZ",
            Conic => b"C",
            Arc => b"CANZ",
            Polygon => b"GNZ",
            _ => b"",
        };
        letter == b'O' || letters.contains(&letter)
    }

    fn by_form(&mut self, name: &str, terms: &[Term], wanted: &[Wanted<'_>]) -> Outcome<Vec<Term>> {
        let rows = forms::named(name);
        let Some(first) = rows.iter().find(|form| self.fits(form.signature, terms)) else {
            return unsupported(tr!(
                "{name} is not supported for {nouns}",
                name,
                nouns = nouns(terms.iter().map(|term| self.noun(term)))
            ));
        };
        let readings = Vec::from_iter(rows.iter().filter(|form| form.signature == first.signature));
        let Form { signature, meaning, remark, .. } = readings[self.guess(readings.len())];
        self.remarks.extend(remark.map(String::from));
        let letters = signature.trim_end_matches('*').as_bytes();
        let operand = |(k, term): (usize, &Term)| {
            Ok(match letters[k.min(letters.len() - 1)] {
                b'N' | b'Z' => Term::Object(self.number(term)?),
                b'B' => Term::Object(self.condition(term)?),
                b'X' if name == "Translate"
                    && let &Term::Vector { pair, .. } = term =>
                {
                    self.term(pair)
                }
                b'P' | b'X' => Term::Object(self.point(term)?),
                _ => term.clone(),
            })
        };
        let operands: Vec<_> = terms.iter().enumerate().map(operand).collect::<Outcome<_>>()?;
        let mut scope = Scope::default();
        scope.terms.extend(('a'..='f').map(String::from).zip(operands.iter().cloned().map(Some)));
        scope.terms.insert("all".into(), Some(Term::List(operands.into())));
        let mut results = self.results(&scope, &syntax::parse(meaning)?, wanted)?;
        if let ([only], b"Z", [Term::Object(id)]) = (terms, letters, &results[..])
            && only.is_complex()
            && !["x", "y", "re", "im", "abs"].contains(&name)
        {
            results = vec![Term::Complex(*id)];
        }
        Ok(results)
    }

    fn reduce(&mut self, name: &str, terms: &[Term]) -> Outcome<Term> {
        let Some((first, rest)) = terms.split_first() else { return unsupported("the list is empty") };
        rest.iter().try_fold(first.clone(), |sum, term| self.operate(name, &[sum, term.clone()]))
    }

    fn element(&mut self, all: &[Term], index: &Term) -> Outcome<Term> {
        let id = self.number(index)?;
        let is_constant = self.is_constant(id);
        match self.value(id) {
            Value::Number(number)
                if is_constant && let Some(term) = all.get((number.value.re as usize).wrapping_sub(1)) =>
            {
                Ok(term.clone())
            }
            _ => unsupported("lists are not supported"),
        }
    }

    /// Conditions and their objects in turn, and perhaps one more object.
    fn choice(&mut self, terms: &[Term]) -> Outcome<Term> {
        let (cases, rest) = terms.as_chunks::<2>();
        let mut otherwise = rest.first().cloned();
        for [condition, term] in cases.iter().rev() {
            let are_all = |letter| [term].into_iter().chain(&otherwise).all(|own| self.is_of(letter, own));
            let (are_pairs, are_vectors) = (are_all(b'X'), are_all(b'V'));
            let are_numbers =
                are_all(b'N') && [term].into_iter().chain(&otherwise).any(|own| self.noun(own) == "number");
            let mut operands = vec![self.condition(condition)?];
            for own in [term].into_iter().chain(&otherwise) {
                operands.push(if are_pairs {
                    self.point(own)
                } else if are_numbers {
                    self.number(own)
                } else {
                    self.object(own)
                }?);
            }
            let id = self.call("If", &operands)?;
            otherwise =
                Some(if are_vectors { Term::Vector { arrow: None, pair: id } } else { Term::Object(id) });
        }
        otherwise.map_or_else(|| unsupported("If has no cases"), Ok)
    }

    /// `which` is the number of the crossing, or a point near it.
    fn crossings(
        &mut self,
        curves: [&Term; 2],
        which: Option<&Term>,
        wanted: &[Wanted<'_>],
    ) -> Outcome<Vec<Term>> {
        let mut wanted = wanted.to_vec();
        if let Some(&Term::Object(id)) = which
            && let Value::Number(number) = self.value(id)
        {
            wanted.iter_mut().for_each(|own| {
                own.root = own.root.or(Some((number.value.re.clamp(1.0, 99.0) as usize).saturating_sub(1)))
            });
            if !self.is_constant(id) {
                self.remarks.push(tr!("it stays the same crossing, whatever its number becomes"));
            }
        }
        // Early versions of GeoGebra let crossings lie beyond the ends, and did not say so.
        let has_ends = |term: &&Term| matches!(self.noun(term), "segment" | "ray" | "arc");
        let is_unbounded = curves.iter().any(has_ends) && self.guess(2) == 1;
        let mut operand = |term: &Term| match *term {
            Term::Unbounded(id) => self.carrier(id),
            Term::Object(id) if is_unbounded => self.carrier(id),
            _ => self.object(term),
        };
        let operands = [operand(curves[0])?, operand(curves[1])?];
        if operands.iter().all(|&id| self.kind(id) != Kind::Polygon) {
            return Ok(self
                .call_for("Intersect", &operands, &wanted)?
                .into_iter()
                .map(Term::Object)
                .collect());
        }
        self.remarks.push(tr!(
            "it stays on the edge of the polygon that it is on now, and does not go round corners"
        ));
        let each = |own: &[Wanted<'_>]| {
            let place = own.first().and_then(|own| own.stored.value()?.position());
            let mut side = |id: Id| {
                let Value::Polygon(polygon) = self.value(id) else { return Ok(id) };
                let nearest = place.map(|place| polygon.side_nearest(place));
                let number = nearest.unwrap_or_else(|| self.guess(polygon.sides().len())) + 1;
                let number = self.constant(number as f64)?;
                self.call("Side", &[id, number])
            };
            let sides = [side(operands[0])?, side(operands[1])?];
            Ok(Term::Object(self.call_for("Intersect", &sides, own)?[0]))
        };
        wanted.chunks(1).chain(wanted.is_empty().then_some(&[][..])).map(each).collect()
    }

    /// The polygon, with its sides and, if it is regular, its other corners.
    fn polygon(&mut self, terms: &[Term], wanted: &[Wanted<'_>]) -> Outcome<Vec<Term>> {
        let is_regular = self.is_of(b'N', &terms[2]);
        let operand = |term: &Term| if self.is_of(b'N', term) { self.number(term) } else { self.point(term) };
        let operands: Vec<_> = terms.iter().map(operand).collect::<Outcome<_>>()?;
        let polygon = self.call("Polygon", &operands)?;
        let (mut results, mut sides, mut corners) = (vec![polygon], 0, 2);
        for own in wanted.iter().skip(1) {
            let is_corner = own.output.sort == "point";
            let count = if is_corner { &mut corners } else { &mut sides };
            *count += 1;
            results.push(if is_regular || is_corner || *count > operands.len() {
                let number = self.constant(*count as f64)?;
                self.call(if is_corner { "Vertex" } else { "Side" }, &[polygon, number])?
            } else {
                self.call("Segment", &[operands[*count - 1], operands[*count % operands.len()]])?
            });
        }
        Ok(results.into_iter().map(Term::Object).collect())
    }

    /// Each corner of a polygon, or the angle at each.
    fn round_polygon(&mut self, name: &str, polygon: &Term) -> Outcome<Vec<Term>> {
        let id = self.object(polygon)?;
        let Value::Polygon(shape) = self.value(id) else { return unsupported("its polygon has no value") };
        let count = shape.corners().len();
        let corner = |k: usize| self.constant(k as f64).and_then(|number| self.call("Vertex", &[id, number]));
        let mut corners: Vec<_> = (1..=count).map(corner).collect::<Outcome<_>>()?;
        if name != "Vertex" {
            let step = [1, count - 1][self.guess(2)];
            let arms =
                |k: usize| [corners[(k + step) % count], corners[k], corners[(k + count - step) % count]];
            let measure = if name == "InnerAngle" { name } else { "Angle" };
            let mut angles = (0..count).map(|k| self.call(measure, &arms(k))).collect::<Outcome<Vec<_>>>()?;
            if name == "InteriorAngles" {
                // Once the polygon has been turned over, these are the outer ones, whose sum is the greater.
                let sum =
                    angles[1..].iter().try_fold(angles[0], |sum, &angle| self.call("+", &[sum, angle]))?;
                let half = self.constant(count as f64 * std::f64::consts::PI)?;
                let are_inner = self.call("<", &[sum, half])?;
                let inner = |[from, vertex, to]: [Id; 3]| {
                    let (first, last) =
                        (self.call("If", &[are_inner, from, to])?, self.call("If", &[are_inner, to, from])?);
                    self.call(measure, &[first, vertex, last])
                };
                angles = (0..count).map(arms).map(inner).collect::<Outcome<_>>()?;
            }
            corners = angles;
        }
        Ok(corners.into_iter().map(Term::Object).collect())
    }
}
