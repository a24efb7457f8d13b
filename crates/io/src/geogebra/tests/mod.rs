//! Tests of the importer, and helpers that write GeoGebra files for them.

mod commands;
mod figures;
mod refusals;

use std::io::{Cursor, Write};

pub use commands::each_command;
use poncelet_core::Figure;
use poncelet_core::command::Error;
use zip::write::SimpleFileOptions;

use crate::{Source, file_type};

fn escaped(text: &str) -> String {
    quick_xml::escape::escape(text).into()
}

fn numbered_attributes(tag: &str, items: &str) -> String {
    let items = items.split(';').enumerate().map(|(k, item)| format!(" a{k}=\"{}\"", escaped(item.trim())));
    format!("<{tag}{}/>", String::from_iter(items))
}

/// Writes a `<command>`. Its inputs, and its outputs, are separated by semicolons.
pub fn command(name: &str, inputs: &str, outputs: &str) -> String {
    format!(
        "<command name=\"{name}\">{}{}</command>\n",
        numbered_attributes("input", inputs),
        numbered_attributes("output", outputs)
    )
}

pub fn expression(label: &str, text: &str) -> String {
    format!("<expression label=\"{label}\" exp=\"{}\"/>\n", escaped(text))
}

pub fn element(type_name: &str, label: &str, inside: &str) -> String {
    format!("<element type=\"{type_name}\" label=\"{}\">{inside}</element>\n", escaped(label))
}

/// Writes the `<element>` of a point, in homogeneous coordinates that are not normalised.
pub fn point(label: &str, x: f64, y: f64) -> String {
    element("point", label, &format!(r#"<coords x="{}" y="{}" z="-2"/>"#, -2.0 * x, -2.0 * y))
}

fn number(label: &str, value: f64) -> String {
    element("numeric", label, &format!(r#"<value val="{value}"/>"#))
}

/// Writes a whole figure.
pub fn xml(steps: &[String]) -> String {
    format!(
        "<?xml version=\"1.0\"?>\n<geogebra format=\"5.0\"><construction>\n{}</construction></geogebra>",
        steps.concat()
    )
}

pub fn tool(name: &str, inputs: &str, outputs: &str, steps: &[String]) -> String {
    let ends = numbered_attributes("macroInput", inputs) + &numbered_attributes("macroOutput", outputs);
    format!("<macro cmdName=\"{name}\">{ends}<construction>{}</construction></macro>", steps.concat())
}

pub fn zipped(entries: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in entries {
        zip.start_file(*name, SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// Imports a file, and returns the figure and its report.
fn open(bytes: &[u8]) -> Result<(Figure, String), Error> {
    let (world, report) =
        Source::new("lesson.ggb".as_ref(), file_type::recognise(bytes, "ggb")?).load_with_report()?;
    Ok((Figure::from_world(world), report.join("\n")))
}

fn try_import(steps: &[String]) -> Result<(Figure, String), Error> {
    open(&zipped(&[("geogebra.xml", xml(steps).as_bytes())]))
}

/// Imports steps, and checks that there is nothing to report.
#[track_caller]
fn import(steps: &[String]) -> Figure {
    let (figure, report) = try_import(steps).unwrap();
    assert_eq!(report, "");
    figure
}
