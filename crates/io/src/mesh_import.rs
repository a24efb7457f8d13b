//! Solids from STL and OBJ files. They are read in double precision, and each fault has its line.

use std::path::Path;
use std::sync::Arc;

use glam::DVec3;
use poncelet_core::command;
use poncelet_core::command::{Error, ErrorKind, MeshReader};
use poncelet_core::i18n::tr;
use poncelet_ops::Mesh;
use poncelet_solid::{ClosedMesh, GridPoint, MAX_FACETS};

use crate::files;

const STL_HEADING: usize = 84;
const STL_TRIANGLE: usize = 50;
const AGAIN: &str = "export the mesh again";

/// Each with the number of its line; in a binary file, with its own.
#[derive(Default)]
struct Triangles {
    corners: Vec<[GridPoint; 3]>,
    numbers: Vec<usize>,
}

/// One that reads only in and below a folder.
pub fn reader(folder: &Path) -> MeshReader {
    let folder = Path::new(".").join(folder);
    MeshReader(Some(Arc::new(move |name| {
        let outcome =
            files::within(&folder, name).and_then(|path| files::read(&path)).and_then(|bytes| read(&bytes));
        outcome.map_err(|error| error.within(&tr!("the mesh \"{name}\"", name)))
    })))
}

/// The number of triangles that the heading of a binary STL file gives.
fn announced(bytes: &[u8]) -> Option<usize> {
    Some(u32::from_le_bytes(*bytes.get(..STL_HEADING)?.last_chunk()?) as usize)
}

/// Some programs start a binary file with the word "solid" too, so the length decides.
pub(crate) fn is_binary_stl(bytes: &[u8]) -> bool {
    announced(bytes).is_some_and(|count| bytes.len() == STL_HEADING + STL_TRIANGLE * count)
}

/// Whether a text starts as a text STL file does.
pub(crate) fn is_text_stl(opening: &str) -> bool {
    opening.starts_with("solid") && opening.contains("facet normal")
}

pub(crate) fn read(bytes: &[u8]) -> Result<Mesh, Error> {
    let text = (!is_binary_stl(bytes)).then(|| files::decode(bytes).ok()).flatten();
    let (Triangles { corners, numbers }, place) = match text {
        Some(text) => (from_text(&text)?, "the face on line"),
        None => (from_binary(bytes)?, "triangle"),
    };
    if corners.is_empty() {
        return Err(Error::new(
            ErrorKind::InvalidFile,
            "the file holds no faces",
            "name an STL or OBJ file of a closed surface",
        ));
    }
    ClosedMesh::new(corners).map(Mesh::new).map_err(|gap| {
        let [from, to] = gap.ends.map(|end| format!("({}, {}, {})", end.x, end.y, end.z));
        let (edge, own) = (tr!("the edge from {from} to {to}", from, to), numbers[gap.triangle]);
        match gap.rival.map(|rival| numbers[rival]) {
            Some(rival) => Error::new(
                ErrorKind::InvalidFile,
                tr!(
                    "the mesh is inconsistent: {place} {own} and {place} {rival} both run along {edge}",
                    place = tr(place),
                    own,
                    rival,
                    edge
                ),
                "turn one of them over or remove it, or recalculate the normals in a mesh editor",
            ),
            None => Error::new(
                ErrorKind::InvalidFile,
                tr!(
                    "the mesh is open: {place} {own} has no neighbour along {edge}",
                    place = tr(place),
                    own,
                    edge
                ),
                "close the hole in a mesh editor",
            ),
        }
    })
}

fn on_grid(place: DVec3) -> Result<GridPoint, String> {
    GridPoint::nearest(place).map_err(|_| tr!("a coordinate is out of the range from -1e9 to 1e9"))
}

fn too_many() -> String {
    tr!("a mesh has at most {limit} triangles", limit = MAX_FACETS)
}

fn from_binary(bytes: &[u8]) -> Result<Triangles, Error> {
    let (count, records) =
        (announced(bytes), bytes.get(STL_HEADING..).unwrap_or_default().as_chunks::<STL_TRIANGLE>().0);
    let records = count.and_then(|count| records.get(..count)).ok_or_else(|| {
        let cause = tr!(
            "it ends after {count} of {all} triangles",
            count = records.len(),
            all = count.unwrap_or_default()
        );
        Error::new(
            ErrorKind::InvalidFile,
            tr!("the file is no STL or OBJ file, or is cut short: {cause}", cause = tr(cause)),
            AGAIN,
        )
    })?;
    if records.len() > MAX_FACETS {
        return Err(Error::new(ErrorKind::InvalidFile, too_many(), "simplify it in a mesh editor"));
    }
    let triangle = |(record, number): (&[u8; STL_TRIANGLE], usize)| {
        let entry = |k: usize| f64::from(f32::from_le_bytes(record.as_chunks().0[k]));
        let corner = |k: usize| {
            on_grid(DVec3::new(entry(k), entry(k + 1), entry(k + 2))).map_err(|cause| {
                Error::new(
                    ErrorKind::InvalidFile,
                    tr!("triangle {number}: {cause}", number, cause = tr(cause)),
                    AGAIN,
                )
            })
        };
        // The normal comes first, and is often wrong or missing.
        Ok([corner(3)?, corner(6)?, corner(9)?])
    };
    let corners = records.iter().zip(1..).map(triangle).collect::<Result<_, Error>>()?;
    Ok(Triangles { corners, numbers: (1..=records.len()).collect() })
}

/// The two formats share no word, so one reader serves both.
fn from_text(text: &str) -> Result<Triangles, Error> {
    let (mut reader, mut lines) = (TextReader::default(), (1..).zip(command::lines(text)));
    while let Some((number, line)) = lines.next() {
        let mut line = std::borrow::Cow::from(line.split('#').next().unwrap_or_default().trim_end());
        while line.ends_with('\\')
            && let Some((_, more)) = lines.next()
        {
            line.to_mut().pop();
            line.to_mut().extend([" ", more.trim_end()]);
        }
        reader.take(number, &line).map_err(|cause| {
            Error::new(
                ErrorKind::InvalidFile,
                tr!("line {number}: {cause}", number, cause = tr(cause)),
                AGAIN,
            )
        })?;
    }
    match reader.facet {
        Some(number) => Err(Error::new(
            ErrorKind::InvalidFile,
            tr!("the file is cut short, in the facet on line {number}", number),
            AGAIN,
        )),
        None => Ok(reader.triangles),
    }
}

#[derive(Default)]
struct TextReader {
    triangles: Triangles,
    /// In OBJ, all so far; in STL, those of the open facet.
    corners: Vec<GridPoint>,
    /// The line that it began on.
    facet: Option<usize>,
}

impl TextReader {
    fn take(&mut self, number: usize, line: &str) -> Result<(), String> {
        let mut words = line
            .split(|letter: char| letter.is_whitespace() || letter == '\u{feff}')
            .filter(|word| !word.is_empty());
        while let Some(word) = words.next() {
            let is = |keyword: &str| word.eq_ignore_ascii_case(keyword);
            if is("v") || is("vertex") {
                let mut next = || coordinate(words.next().unwrap_or_default());
                self.corners.push(on_grid(DVec3::new(next()?, next()?, next()?))?);
            } else if is("f") {
                let face: Vec<_> = words.by_ref().map(|word| self.corner(word)).collect::<Result<_, _>>()?;
                self.add_face(number, &face)?;
            } else if is("facet") {
                self.facet = Some(number);
            } else if is("endfacet") {
                let (first, face) = (self.facet.take().unwrap_or(number), std::mem::take(&mut self.corners));
                self.add_face(first, &face)?;
            } else if self.facet.is_none() {
                // Names, normals, textures and materials.
                break;
            }
        }
        Ok(())
    }

    /// Counted from 1, or backwards from -1.
    fn corner(&self, word: &str) -> Result<GridPoint, String> {
        let index = word.split('/').next().and_then(|digits| digits.parse::<isize>().ok());
        let index = index.and_then(|k| {
            if k < 0 { self.corners.len().checked_add_signed(k) } else { (k as usize).checked_sub(1) }
        });
        index.and_then(|k| self.corners.get(k).copied()).ok_or_else(|| {
            tr!(
                "there is no vertex \"{excerpt}\"; {count} come before this line",
                excerpt = excerpt(word),
                count = self.corners.len()
            )
        })
    }

    /// A fan will do even for a face that is not convex: what it covers twice, it covers both ways round.
    fn add_face(&mut self, number: usize, face: &[GridPoint]) -> Result<(), String> {
        let [first, rest @ ..] = face else { return Err(tr!("a face has no corners")) };
        if rest.len() < 2 {
            return Err(tr!("a face has {count} corners, and needs three", count = face.len()));
        }
        self.triangles.corners.extend(rest.array_windows().map(|&[b, c]| [*first, b, c]));
        self.triangles.numbers.resize(self.triangles.corners.len(), number);
        if self.triangles.corners.len() > MAX_FACETS { Err(too_many()) } else { Ok(()) }
    }
}

fn excerpt(word: &str) -> &str {
    &word[..word.floor_char_boundary(30)]
}

/// Spaces part the values, so a comma can only be a decimal one.
fn coordinate(word: &str) -> Result<f64, String> {
    let number = word.parse().or_else(|_| word.replace(',', ".").replace('−', "-").parse());
    number.map_err(|_| tr!("expected three numbers, and found \"{excerpt}\"", excerpt = excerpt(word)))
}
