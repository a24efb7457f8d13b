//! Importing and exporting STL and OBJ files.

use std::fs;
use std::path::Path;

use poncelet_core::Figure;
use poncelet_core::command::Error;
use poncelet_core::command::print::script;
use poncelet_core::testing::{assert_number, figure, sphere_obj};
use poncelet_core::view::{Canvas, Scene, Theme};
use tempfile::tempdir;

use super::read;
use crate::export::{Background, Format};
use crate::{export, mesh_import, to_text};

/// A pyramid of volume 4, with the comments, normals and materials that mesh editors add.
pub(super) const OBJ: &str = "# made by hand\nmtllib none.mtl\no f\nv 0 0 0\nv 2 0 0 1\nv 2 2 0\nv 0 2 0\nvn 0 0 1\nv 1 1 3.0e0 # tip\ns off\n\
    f 4/1/1 3/1/1 2//1 1\nf 1 2 -1\nf 2 3 \\\n 5\nf 3 4 5\nf 4 1 5\n";

/// Returns a tetrahedron of volume 4, as text STL.
pub(super) fn text_stl() -> String {
    let corners = ["0 0 0", "3 0 0", "0 2 0", "0 0 4"];
    let facet = |face: [usize; 3]| {
        format!(
            "facet normal 0 0 0\n outer loop\n{} endloop\nendfacet\n",
            face.map(|k| format!("  vertex {}\n", corners[k])).concat()
        )
    };
    format!("solid a vertex\n{}endsolid\n", [[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]].map(facet).concat())
}

fn volume(bytes: &[u8]) -> Result<f64, Error> {
    Ok(mesh_import::read(bytes)?.solid.volume().unwrap())
}

/// Exports the figure of a script. Returns the file's bytes and the warnings.
fn exported(script: &str, format: Format) -> Result<(Vec<u8>, String), Error> {
    let figure = figure(script);
    let folder = tempdir().unwrap();
    let path = folder.path().join("out");
    let scene = Scene::new(figure.objects(), Canvas::default(), Theme::default());
    let warnings = export::write(&path, format, &[scene], Background::Opaque, || unreachable!())?;
    Ok((fs::read(path).unwrap(), warnings.concat()))
}

#[test]
fn meshes_read_as_people_save_them() {
    let stl = text_stl();
    let utf16 = Vec::from_iter(format!("\u{feff}{OBJ}").encode_utf16().flat_map(u16::to_le_bytes));
    let inside_out = stl.replace("3 0 0", "-3 0 0");
    for text in [
        OBJ.replace('\n', "\r\n"),
        OBJ.replace("3.0e0", "3,0"),
        stl.to_uppercase(),
        stl.replace('\n', "\r"),
        inside_out,
    ] {
        assert_eq!(volume(text.as_bytes()), Ok(4.0), "{text}");
    }
    assert_eq!(volume(&utf16), Ok(4.0));
    let (mut binary, _) = exported("Box((0, 0, 0), (1, 2, 2))", Format::Stl).unwrap();
    binary[..6].copy_from_slice(b"solid ");
    assert_eq!(volume(&binary), Ok(4.0));
    let ball = volume(sphere_obj(3.0, 40).as_bytes()).unwrap();
    assert!((ball / (36.0 * std::f64::consts::PI) - 1.0).abs() < 0.005, "{ball}");
}

#[test]
fn a_bad_mesh_is_refused_with_the_location_of_the_error() {
    let (binary, _) = exported("Box((0, 0, 0), (1, 2, 2))", Format::Stl).unwrap();
    let mut not_a_number = binary.clone();
    not_a_number[84 + 50 + 12..][..4].copy_from_slice(&f32::NAN.to_le_bytes());
    let changed = |from, to| OBJ.replace(from, to).into_bytes();
    for (bytes, parts) in [
        (changed("f 3 4 5\n", ""), &["is open", "the face on line", "the edge from ("][..]),
        (changed("f 3 4 5", "f 4 3 5"), &["inconsistent", "line 15"]),
        (changed("f 3 4 5", "f 3 4 6"), &["line 15", "no vertex \"6\""]),
        (changed("f 3 4 5", "f 3 4"), &["line 15", "needs three"]),
        (changed("v 2 2 0", "v 2 2e9 0"), &["line 6", "range"]),
        (changed("v 2 2 0", "v 2 two 0"), &["line 6", "\"two\""]),
        (text_stl().as_bytes()[..150].into(), &["line"]),
        (binary[..400].into(), &["cut short", "6 of 12"]),
        (not_a_number, &["triangle 2", "range"]),
        (Vec::new(), &["no faces"]),
    ] {
        let message = volume(&bytes).unwrap_err().to_string();
        assert!(parts.iter().all(|part| message.contains(part)), "{message}");
    }
}

#[test]
fn a_script_reads_meshes_only_in_its_own_folder_and_a_document_keeps_them() {
    let folder = tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    fs::create_dir_all(path("lesson/parts")).unwrap();
    for name in ["lesson/parts/a.obj", "outside.obj"] {
        fs::write(path(name), OBJ).unwrap();
    }
    let open = |script: &str| {
        fs::write(path("lesson/main.pon"), script).unwrap();
        crate::open_figure(path("lesson/main.pon"))
    };
    let mut names =
        vec![Path::new("../outside.obj").into(), "parts/../../outside.obj".into(), path("outside.obj")];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink(path("outside.obj"), path("lesson/link.obj")).unwrap();
        names.push("link.obj".into());
    }
    for name in names {
        let error = open(&format!("Mesh({name:?})")).err().unwrap().to_string();
        assert!(error.contains("main.pon:1") && error.contains("must be in the folder"), "{error}");
    }
    assert!(open("Macro M(x) = Mesh(\"parts/a.obj\")\nM(1)").is_err());

    let original = open("M = Mesh(\"parts/a.obj\")\nDrag(M, (0, 0, 0), (0, 0, -1.5))\nv = Volume(Cut(M, Plane((0, 0, 0), (0, 0, -1))))").unwrap();
    drop(folder);
    let mut rebuilt = Figure::new();
    rebuilt.run(&script::generate(original.objects())).unwrap();
    for mut copy in [read(&to_text(original.objects()).unwrap()).unwrap(), rebuilt] {
        assert_number(&mut copy, "v", 0.5);
    }
}

#[test]
fn an_export_holds_the_results_and_warns_where_it_is_not_watertight() {
    let hollow = "A = Cube((0, 0, 0), 4); B = Cube((0, 0, 0), 2); Difference(A, B); Cube((9, 0, 0), 1); H = Cube((0, 9, 0), 1); Hide(H)";
    let sliver = "Box((1e6, 0, 0), (1000000.001, 1, 1))";
    for format in [Format::Stl, Format::Obj] {
        let (bytes, warnings) = exported(hollow, format).unwrap();
        assert_eq!((volume(&bytes), warnings.as_str()), (Ok(57.0), ""));
        let (_, warnings) = exported("Union(Cube((0, 0, 0), 2), Cube((2, 2, 0), 2))", format).unwrap();
        assert!(warnings.contains("share an edge near (1.000, 1.000, 0.000)"), "{warnings}");
        assert_eq!(exported(sliver, format).unwrap().1.contains("rounding"), format == Format::Stl);
        assert!(exported("A = (1, 2)", format).unwrap_err().to_string().contains("no solid"));
    }
}

#[test]
fn a_version_1_document_with_solids_and_pictures_opens_whole() {
    let mut f = read(include_str!("../../../../tests/formats/version-1-solids.ron")).unwrap();
    assert_number(&mut f, "v", 3.5);
    assert_number(&mut f, "Volume(Union(M, S))", 8.0 + 4.0 / 27.0);
    let objects = f.objects();
    let style = objects.named("s").unwrap().style();
    assert_eq!((style.caption.as_deref(), style.dash), (Some("a < b"), poncelet_core::board::Dash::Dashed));
    assert!(objects.condition_of(objects.named("s").unwrap()).is_some());
    assert!(matches!(f.value("photo"), Some(poncelet_ops::Value::Picture(_))));
    let eye = poncelet_core::view::Orbit::from_view_transform(objects.views().all[0].posture)
        .to_world(glam::DVec3::Z);
    assert!(eye.abs_diff_eq([0.75, 0.75_f64.sqrt() / 2.0, 0.5].into(), 1e-9), "{eye}");
}
