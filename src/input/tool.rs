//! The tools, and the operations and macros that can be used as tools.

use std::sync::Arc;

use poncelet_core::command::print::describe;
use poncelet_ops::{IconStroke, Kind, OpId, Operation, Parameter, table};

/// What a press on the figure does.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Tool {
    /// Drags and selects objects, and pans the view.
    #[default]
    Move,
    Point,
    Line,
    Segment,
    Ray,
    Polygon,
    /// Makes a line that depends on no points.
    FreeLine,
    Circle,
    Circumcircle,
    Conic,
    Measure,
    Lasso,
    Pen,
    Highlighter,
    /// Turns a rough stroke into the shape that it resembles.
    Sketch,
    Eraser,
    Laser,
    /// Asks for the operands of a [`Callable`], one by one.
    Ask,
}

impl Tool {
    /// Returns whether the tool uses the whole path of a pointer, and not only its ends.
    pub fn follows_strokes(self) -> bool {
        matches!(
            self,
            Self::Lasso | Self::Pen | Self::Highlighter | Self::Sketch | Self::Eraser | Self::Laser
        )
    }

    /// Returns the operation that the tool collects points for, if it is such a tool.
    pub fn operation(self) -> Option<&'static Operation> {
        let (id, points) = match self {
            Self::Line => (OpId::Line, 2),
            Self::Segment => (OpId::Segment, 2),
            Self::Ray => (OpId::Ray, 2),
            Self::Polygon => (OpId::Polygon, 3),
            Self::Circle => (OpId::Circle, 2),
            Self::Circumcircle => (OpId::Circle, 3),
            Self::Conic => (OpId::Conic, 5),
            _ => return None,
        };
        table::overload(id, &[Kind::Point; 5][..points])
    }
}

/// What a tool needs to know of a macro.
#[derive(Debug)]
pub(crate) struct MacroSignature {
    pub name: String,
    pub parameters: Vec<Parameter>,
    pub icon: Arc<[IconStroke]>,
}

impl MacroSignature {
    /// Returns whether the macro takes exactly these kinds of operand, in this order.
    pub fn accepts(&self, kinds: &[Kind]) -> bool {
        kinds.len() == self.parameters.len()
            && self.parameters.iter().zip(kinds).all(|(parameter, kind)| parameter.accepts.contains(kind))
    }
}

/// Something that [`Tool::Ask`] can collect operands for.
#[derive(Clone, Debug)]
pub(crate) enum Callable {
    Operation(&'static Operation),
    Macro(Arc<MacroSignature>),
}

impl Callable {
    /// Returns the entry in the table of operations, or `None` for a macro.
    pub fn operation(&self) -> Option<&'static Operation> {
        match self {
            Self::Operation(operation) => Some(operation),
            Self::Macro(_) => None,
        }
    }

    /// Returns the parameters that must be given.
    pub fn parameters(&self) -> &[Parameter] {
        match self {
            Self::Operation(operation) => operation.parameters,
            Self::Macro(signature) => &signature.parameters,
        }
    }

    /// Returns the parameter for the operand with this index. The last one of an operation may repeat.
    pub fn parameter(&self, index: usize) -> Option<Parameter> {
        match self {
            Self::Operation(operation) => operation.parameter(index).copied(),
            Self::Macro(signature) => signature.parameters.get(index).copied(),
        }
    }

    /// Returns whether one more tap, after the operands, must say where the result goes.
    pub fn needs_position(&self) -> bool {
        self.operation().is_some_and(Operation::needs_position)
    }

    /// Writes a call in the command language, on operands that are written out already.
    pub fn call_text(&self, operands: &[&str]) -> String {
        match self {
            Self::Operation(operation) => describe::call(operation, operands),
            Self::Macro(signature) => format!("{}({})", signature.name, operands.join(", ")),
        }
    }
}
