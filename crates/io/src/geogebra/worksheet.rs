//! Importing a whole file: its tools, its figure and its view.

use bevy_platform::collections::HashMap;
use poncelet_core::board::{Board, Id, is_name};
use poncelet_core::command;
use poncelet_core::command::print::recording;
use poncelet_core::command::{Error, ErrorKind};
use poncelet_core::i18n::tr;
use poncelet_ops::ObjectState;

use super::archive::{FIGURE_FILE, TOOLS_FILE, Worksheet};
use super::builder::Builder;
use super::error::REPAIR;
use super::import::Import;
use super::report::ImportReport;
use super::steps::XmlConstruction;
use super::style::GraphicsView;
use super::tools::CustomTool;
use super::xml::XmlElement;

/// Parses one of the archive's XML files, if it is present.
fn parse_root<'a>(text: &'a Option<String>, file: &str) -> Result<Option<XmlElement<'a>>, Error> {
    match text.as_deref().map(|text| XmlElement::root(text, file)).transpose()? {
        Some(root) if root.name() != "geogebra" => {
            Err(Error::new(ErrorKind::InvalidFile, tr!("{file} is not GeoGebra's XML", file), REPAIR))
        }
        root => Ok(root),
    }
}

impl Worksheet {
    /// Adds the tools and the figure to a board, entirely or not at all. Returns the lines of the report.
    pub fn add_to(&self, board: &mut Board<'_>) -> Result<Vec<String>, Error> {
        let figure = parse_root(&self.figure, FIGURE_FILE)?;
        let toolbox = parse_root(&self.tools, TOOLS_FILE)?;
        let definitions = toolbox.iter().chain(&figure).flat_map(|root| root.children_named("macro"));
        let definitions = Vec::from_iter(
            definitions.filter_map(|node| Some((node, XmlConstruction::read(node.child("construction")?)))),
        );
        let mut tools = HashMap::new();
        let mut work = 0;
        let mut report = ImportReport::default();
        board.transaction(|board| {
            for (definition, construction) in &definitions {
                let name = String::from(definition.get("cmdName").unwrap_or_default());
                let inputs = definition.numbered_attributes("macroInput");
                let outputs = definition.numbered_attributes("macroOutput");
                let mut tool = CustomTool { construction, inputs, outputs, roots: HashMap::new() };
                let text =
                    record_macro(&name, &mut tool, &tools, &GraphicsView::read(definition), &mut work)?;
                if text.is_none_or(|text| command::define_macro(board, &text).is_err()) {
                    report.note(&name, "this tool cannot be used on new objects");
                }
                tools.insert(name, tool);
            }
            let Some(root) = &figure else { return Ok(report.lines()) };
            let graphics_view = GraphicsView::read(root);
            let construction = root.child("construction").map(XmlConstruction::read);
            if board.objects().count() == 0 {
                graphics_view.set_up(board, root, &mut report)?;
            }
            let findings = [
                (self.has_script, "its script is never run"),
                (self.other_figures > 0, "it holds further figures, which are left out"),
                (
                    construction.as_ref().is_some_and(|construction| construction.algebra_cells > 0),
                    "its cells of computer algebra are left out",
                ),
            ];
            for (applies, finding) in findings {
                if applies {
                    report.note("The file", finding);
                }
            }
            let Some(construction) = &construction else { return Ok(report.lines()) };
            let mut import = Import::new(
                Builder::new(board, &tools, &mut work),
                construction,
                &graphics_view,
                FIGURE_FILE,
                self.archive(),
            );
            import.run()?;
            Ok([import.report.lines(), report.lines()].concat())
        })
    }
}

/// Builds a tool's example on a scratch board, and stores in `tool` which roots it takes. Returns the source
/// of an equivalent macro, or `None` if the tool cannot be recorded as one.
fn record_macro(
    name: &str,
    tool: &mut CustomTool<'_>,
    earlier: &HashMap<String, CustomTool<'_>>,
    graphics_view: &GraphicsView,
    work: &mut usize,
) -> Result<Option<String>, Error> {
    let mut world = Board::empty_world();
    let mut board = Board::new(&mut world);
    *work += 2000;
    board.begin_undo_step();
    let mut import = Import::new(
        Builder::new(&mut board, earlier, work),
        tool.construction,
        graphics_view,
        TOOLS_FILE,
        None,
    );
    import.is_example = true;
    import.run()?;
    let labelled = import.objects;
    let is_live = import.is_live;
    let objects = board.evaluated();
    let root = |(label, id): (&String, &Id)| match objects.get(*id)?.state() {
        ObjectState::Trace(trace) => Some((label.clone(), trace.index())),
        _ => None,
    };
    tool.roots = labelled.iter().filter_map(root).collect();
    let ids = |labels: &[String]| {
        labels.iter().map(|label| labelled.get(label).copied()).collect::<Option<Vec<_>>>()
    };
    let needs_new_name =
        !is_name(name) || command::command_names().any(|known| known.eq_ignore_ascii_case(name));
    let name = if needs_new_name {
        format!("My{}", name.replace(|letter: char| !letter.is_alphanumeric(), ""))
    } else {
        name.into()
    };
    let ends = ids(&tool.inputs).zip(ids(&tool.outputs)).filter(|_| is_live);
    Ok(ends.and_then(|(inputs, outputs)| recording::record(objects, &name, &inputs, &outputs).ok()))
}
