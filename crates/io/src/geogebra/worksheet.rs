//! A whole file: its tools, its figure and its view.

use bevy_platform::collections::HashMap;
use poncelet_core::board::{Board, Id, is_name};
use poncelet_core::command;
use poncelet_core::command::print::recording;
use poncelet_core::command::{Error, ErrorKind};
use poncelet_core::i18n::tr;
use poncelet_ops::ObjectState;

use super::archive::{FIGURE, TOOLS, Worksheet};
use super::builder::Builder;
use super::import::Import;
use super::looks::Screen;
use super::report::Report;
use super::steps::Construction;
use super::tools::Tool;
use super::xml::{Node, REPAIR};

fn root<'a>(text: &'a Option<String>, file: &str) -> Result<Option<Node<'a>>, Error> {
    match text.as_deref().map(|text| Node::root(text, file)).transpose()? {
        Some(root) if root.name() != "geogebra" => {
            Err(Error::new(ErrorKind::InvalidFile, tr!("{file} is not GeoGebra's XML", file), REPAIR))
        }
        root => Ok(root),
    }
}

fn builder<'a, 'w>(
    board: &'a mut Board<'w>,
    tools: &'a HashMap<String, Tool<'a>>,
    work: &'a mut usize,
) -> Builder<'a, 'w> {
    Builder {
        board,
        tools,
        guesses: Default::default(),
        made: Vec::new(),
        remarks: Vec::new(),
        work,
        depth: 0,
    }
}

impl Worksheet {
    /// Whole or not at all. Returns the report.
    pub fn add_to(&self, board: &mut Board<'_>) -> Result<Vec<String>, Error> {
        let (figure, toolbox) = (root(&self.figure, FIGURE)?, root(&self.tools, TOOLS)?);
        let definitions = toolbox.iter().chain(&figure).flat_map(|root| root.all("macro"));
        let definitions = Vec::from_iter(
            definitions.filter_map(|own| Some((own, Construction::read(own.child("construction")?)))),
        );
        let (mut tools, mut work, mut report) = (HashMap::new(), 0, Report::default());
        board.transaction(|board| {
            for (definition, construction) in &definitions {
                let name = String::from(definition.get("cmdName").unwrap_or_default());
                let (inputs, outputs) = (definition.listed("macroInput"), definition.listed("macroOutput"));
                let mut tool = Tool { construction, inputs, outputs, roots: HashMap::new() };
                let text = as_macro(&name, &mut tool, &tools, &Screen::of(definition), &mut work)?;
                if text.is_none_or(|text| command::define_macro(board, &text).is_err()) {
                    report.note(&name, "this tool cannot be used on new objects");
                }
                tools.insert(name, tool);
            }
            let Some(root) = &figure else { return Ok(report.lines()) };
            let (screen, construction) =
                (Screen::of(root), root.child("construction").map(Construction::read));
            if board.objects().count() == 0 {
                screen.set_up(board, root, &mut report)?;
            }
            let findings = [
                (self.has_script, "its script is never run"),
                (self.other_figures > 0, "it holds further figures, which are left out"),
                (
                    construction.as_ref().is_some_and(|own| own.cells > 0),
                    "its cells of computer algebra are left out",
                ),
            ];
            findings
                .into_iter()
                .filter(|(holds, _)| *holds)
                .for_each(|(_, finding)| report.note("The file", finding));
            let Some(construction) = &construction else { return Ok(report.lines()) };
            let mut import =
                Import::new(builder(board, &tools, &mut work), construction, &screen, FIGURE, self.archive());
            import.run()?;
            Ok([import.report.lines(), report.lines()].concat())
        })
    }
}

/// Makes a tool's example on a board of its own, to learn its roots and to record it.
fn as_macro(
    name: &str,
    tool: &mut Tool<'_>,
    earlier: &HashMap<String, Tool<'_>>,
    screen: &Screen,
    work: &mut usize,
) -> Result<Option<String>, Error> {
    let mut world = Board::empty_world();
    let mut board = Board::new(&mut world);
    *work += 2000;
    board.hold();
    let mut import = Import::new(builder(&mut board, earlier, work), tool.construction, screen, TOOLS, None);
    import.is_example = true;
    import.run()?;
    let (labelled, is_whole) = (import.objects, import.is_live);
    let objects = board.settled();
    let root = |(label, id): (&String, &Id)| match objects.get(*id)?.memory() {
        ObjectState::Trace(trace) => Some((label.clone(), trace.own())),
        _ => None,
    };
    tool.roots = labelled.iter().filter_map(root).collect();
    let ids = |labels: &[String]| {
        labels.iter().map(|label| labelled.get(label).copied()).collect::<Option<Vec<_>>>()
    };
    let is_ours = !is_name(name) || command::command_names().any(|known| known.eq_ignore_ascii_case(name));
    let name = if is_ours {
        format!("My{}", name.replace(|letter: char| !letter.is_alphanumeric(), ""))
    } else {
        name.into()
    };
    let ends = ids(&tool.inputs).zip(ids(&tool.outputs)).filter(|_| is_whole);
    Ok(ends.and_then(|(inputs, outputs)| recording::record(objects, &name, &inputs, &outputs).ok()))
}
