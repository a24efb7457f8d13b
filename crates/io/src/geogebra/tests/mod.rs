//! The importer, on files that are written here.

mod commands;
mod faults;
mod figures;

use std::io::{Cursor, Write};

pub use commands::each_command;
use poncelet_core::Figure;
use poncelet_core::command::Error;
use zip::write::SimpleFileOptions;

use crate::{Source, file_type};

fn escaped(text: &str) -> String {
    quick_xml::escape::escape(text).into()
}

fn listed(tag: &str, items: &str) -> String {
    let items = items.split(';').enumerate().map(|(k, item)| format!(" a{k}=\"{}\"", escaped(item.trim())));
    format!("<{tag}{}/>", String::from_iter(items))
}

/// Inputs and outputs are parted by semicolons.
pub fn command(name: &str, inputs: &str, outputs: &str) -> String {
    format!("<command name=\"{name}\">{}{}</command>\n", listed("input", inputs), listed("output", outputs))
}

pub fn expression(label: &str, text: &str) -> String {
    format!("<expression label=\"{label}\" exp=\"{}\"/>\n", escaped(text))
}

pub fn element(sort: &str, label: &str, inside: &str) -> String {
    format!("<element type=\"{sort}\" label=\"{}\">{inside}</element>\n", escaped(label))
}

pub fn point(label: &str, x: f64, y: f64) -> String {
    element("point", label, &format!(r#"<coords x="{}" y="{}" z="-2"/>"#, -2.0 * x, -2.0 * y))
}

fn number(label: &str, value: f64) -> String {
    element("numeric", label, &format!(r#"<value val="{value}"/>"#))
}

pub fn xml(steps: &[String]) -> String {
    format!(
        "<?xml version=\"1.0\"?>\n<geogebra format=\"5.0\"><construction>\n{}</construction></geogebra>",
        steps.concat()
    )
}

pub fn tool(name: &str, inputs: &str, outputs: &str, steps: &[String]) -> String {
    let ends = listed("macroInput", inputs) + &listed("macroOutput", outputs);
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

/// The figure and its report.
fn open(bytes: &[u8]) -> Result<(Figure, String), Error> {
    let (world, report) =
        Source::of("lesson.ggb".as_ref(), file_type::content(bytes, "ggb")?).load_with_report()?;
    Ok((Figure::of(world), report.join("\n")))
}

fn try_import(steps: &[String]) -> Result<(Figure, String), Error> {
    open(&zipped(&[("geogebra.xml", xml(steps).as_bytes())]))
}

/// Of a file with nothing to report.
#[track_caller]
fn import(steps: &[String]) -> Figure {
    let (figure, report) = try_import(steps).unwrap();
    assert_eq!(report, "");
    figure
}
