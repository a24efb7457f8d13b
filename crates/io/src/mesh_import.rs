//! Reading solids from STL and OBJ files. Coordinates are read in double precision, and each error names its
//! line or its triangle.

use std::path::Path;
use std::sync::Arc;

use glam::DVec3;
use poncelet_core::command;
use poncelet_core::command::{Error, ErrorKind, MeshReader};
use poncelet_core::i18n::tr;
use poncelet_ops::Mesh;
use poncelet_solid::{ClosedMesh, GridPoint, MAX_FACETS};

use crate::{encoding, files};

const STL_HEADER_BYTES: usize = 84;
const STL_TRIANGLE_BYTES: usize = 50;
const EXPORT_AGAIN: &str = "export the mesh again";

/// The triangles of a file, before they are checked to form a closed surface.
#[derive(Default)]
struct Triangles {
    corners: Vec<[GridPoint; 3]>,
    /// For each triangle, its line in a text file, or its own number in a binary file. Both count from 1.
    numbers: Vec<usize>,
}

/// Returns the resource through which scripts read meshes. It reads only in `folder` and below it.
pub fn reader(folder: &Path) -> MeshReader {
    let folder = Path::new(".").join(folder);
    MeshReader(Some(Arc::new(move |name| {
        let outcome = files::resolve_within(&folder, name)
            .and_then(|path| files::read(&path))
            .and_then(|bytes| read(&bytes));
        outcome.map_err(|error| error.within(&tr!("the mesh \"{name}\"", name)))
    })))
}

/// Returns the number of triangles in the header of a binary STL file, or `None` if there is no whole header.
fn stated_triangle_count(bytes: &[u8]) -> Option<usize> {
    Some(u32::from_le_bytes(*bytes.get(..STL_HEADER_BYTES)?.last_chunk()?) as usize)
}

/// Returns whether the bytes are a binary STL file. The length decides, because some programs start a binary
/// file with the word "solid" too.
pub(crate) fn is_binary_stl(bytes: &[u8]) -> bool {
    stated_triangle_count(bytes)
        .is_some_and(|count| bytes.len() == STL_HEADER_BYTES + STL_TRIANGLE_BYTES * count)
}

/// Returns whether a text, in lower case, starts as a text STL file does.
pub(crate) fn is_text_stl(opening: &str) -> bool {
    opening.starts_with("solid") && opening.contains("facet normal")
}

/// Reads a binary STL, text STL or OBJ file. The mesh must be closed and consistently oriented.
pub(crate) fn read(bytes: &[u8]) -> Result<Mesh, Error> {
    let text = (!is_binary_stl(bytes)).then(|| encoding::decode(bytes).ok()).flatten();
    let (Triangles { corners, numbers }, location) = match text {
        Some(text) => (parse_text(&text)?, "the face on line"),
        None => (parse_binary(bytes)?, "triangle"),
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
        let edge = tr!("the edge from {from} to {to}", from, to);
        let number = numbers[gap.triangle];
        match gap.conflicting_triangle.map(|rival| numbers[rival]) {
            Some(rival) => Error::new(
                ErrorKind::InvalidFile,
                tr!(
                    "the mesh is inconsistent: {place} {own} and {place} {rival} both run along {edge}",
                    place = tr(location),
                    own = number,
                    rival,
                    edge
                ),
                "turn one of them over or remove it, or recalculate the normals in a mesh editor",
            ),
            None => Error::new(
                ErrorKind::InvalidFile,
                tr!(
                    "the mesh is open: {place} {own} has no neighbour along {edge}",
                    place = tr(location),
                    own = number,
                    edge
                ),
                "close the hole in a mesh editor",
            ),
        }
    })
}

fn snap_to_grid(position: DVec3) -> Result<GridPoint, String> {
    GridPoint::nearest(position).map_err(|_| tr!("a coordinate is out of the range from -1e9 to 1e9"))
}

fn too_many_triangles() -> String {
    tr!("a mesh has at most {limit} triangles", limit = MAX_FACETS)
}

fn parse_binary(bytes: &[u8]) -> Result<Triangles, Error> {
    let count = stated_triangle_count(bytes);
    let (records, _) = bytes.get(STL_HEADER_BYTES..).unwrap_or_default().as_chunks::<STL_TRIANGLE_BYTES>();
    let records = count.and_then(|count| records.get(..count)).ok_or_else(|| {
        let cause = tr!(
            "it ends after {count} of {all} triangles",
            count = records.len(),
            all = count.unwrap_or_default()
        );
        Error::new(
            ErrorKind::InvalidFile,
            tr!("the file is no STL or OBJ file, or is cut short: {cause}", cause = tr(cause)),
            EXPORT_AGAIN,
        )
    })?;
    if records.len() > MAX_FACETS {
        return Err(Error::new(
            ErrorKind::LimitExceeded,
            too_many_triangles(),
            "simplify it in a mesh editor",
        ));
    }
    let triangle = |(record, number): (&[u8; STL_TRIANGLE_BYTES], usize)| {
        let entry = |k: usize| f64::from(f32::from_le_bytes(record.as_chunks().0[k]));
        let corner = |k: usize| {
            snap_to_grid(DVec3::new(entry(k), entry(k + 1), entry(k + 2))).map_err(|cause| {
                Error::new(
                    ErrorKind::InvalidFile,
                    tr!("triangle {number}: {cause}", number, cause = tr(cause)),
                    EXPORT_AGAIN,
                )
            })
        };
        // The normal comes first, and is often wrong or missing.
        Ok([corner(3)?, corner(6)?, corner(9)?])
    };
    let corners = records.iter().zip(1..).map(triangle).collect::<Result<_, Error>>()?;
    Ok(Triangles { corners, numbers: (1..=records.len()).collect() })
}

/// Parses text STL or OBJ. The two formats share no keyword, so one parser serves both.
fn parse_text(text: &str) -> Result<Triangles, Error> {
    let mut reader = TextReader::default();
    let mut lines = (1..).zip(command::lines(text));
    while let Some((number, line)) = lines.next() {
        let mut line = std::borrow::Cow::from(line.split('#').next().unwrap_or_default().trim_end());
        while line.ends_with('\\')
            && let Some((_, more)) = lines.next()
        {
            line.to_mut().pop();
            line.to_mut().extend([" ", more.trim_end()]);
        }
        reader.read_line(number, &line).map_err(|cause| {
            Error::new(
                if reader.is_over_limit() { ErrorKind::LimitExceeded } else { ErrorKind::InvalidFile },
                tr!("line {number}: {cause}", number, cause = tr(cause)),
                EXPORT_AGAIN,
            )
        })?;
    }
    match reader.open_facet_line {
        Some(number) => Err(Error::new(
            ErrorKind::InvalidFile,
            tr!("the file is cut short, in the facet on line {number}", number),
            EXPORT_AGAIN,
        )),
        None => Ok(reader.triangles),
    }
}

#[derive(Default)]
struct TextReader {
    triangles: Triangles,
    /// In OBJ, all the vertices so far. In STL, those of the open facet.
    corners: Vec<GridPoint>,
    /// The line on which the current STL facet began, or `None` outside a facet.
    open_facet_line: Option<usize>,
}

impl TextReader {
    fn is_over_limit(&self) -> bool {
        self.triangles.corners.len() > MAX_FACETS
    }

    fn read_line(&mut self, number: usize, line: &str) -> Result<(), String> {
        let mut words = line
            .split(|letter: char| letter.is_whitespace() || letter == '\u{feff}')
            .filter(|word| !word.is_empty());
        while let Some(word) = words.next() {
            let is = |keyword: &str| word.eq_ignore_ascii_case(keyword);
            if is("v") || is("vertex") {
                let mut next = || parse_coordinate(words.next().unwrap_or_default());
                self.corners.push(snap_to_grid(DVec3::new(next()?, next()?, next()?))?);
            } else if is("f") {
                let face: Vec<_> = words.by_ref().map(|word| self.corner(word)).collect::<Result<_, _>>()?;
                self.add_face(number, &face)?;
            } else if is("facet") {
                self.open_facet_line = Some(number);
            } else if is("endfacet") {
                let first_line = self.open_facet_line.take().unwrap_or(number);
                let face = std::mem::take(&mut self.corners);
                self.add_face(first_line, &face)?;
            } else if self.open_facet_line.is_none() {
                // Skip names, normals, textures and materials.
                break;
            }
        }
        Ok(())
    }

    /// Looks up a vertex by its OBJ index, which counts from 1, or backwards from -1.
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

    /// Adds a face as a fan of triangles. That works even if the face is not convex, because whatever the fan
    /// covers twice it covers in both orientations.
    fn add_face(&mut self, number: usize, face: &[GridPoint]) -> Result<(), String> {
        let [first, rest @ ..] = face else { return Err(tr!("a face has no corners")) };
        if rest.len() < 2 {
            return Err(tr!("a face has {count} corners, and needs three", count = face.len()));
        }
        self.triangles.corners.extend(rest.array_windows().map(|&[b, c]| [*first, b, c]));
        self.triangles.numbers.resize(self.triangles.corners.len(), number);
        if self.is_over_limit() { Err(too_many_triangles()) } else { Ok(()) }
    }
}

/// Returns the start of a word, short enough to quote in a message.
fn excerpt(word: &str) -> &str {
    &word[..word.floor_char_boundary(30)]
}

/// Parses a number. Spaces separate the values, so a comma can only be a decimal comma.
fn parse_coordinate(word: &str) -> Result<f64, String> {
    let number = word.parse().or_else(|_| word.replace(',', ".").replace('−', "-").parse());
    number.map_err(|_| tr!("expected three numbers, and found \"{excerpt}\"", excerpt = excerpt(word)))
}
