//! Lays a small graph out with layout-rs, and keeps only the geometry. The page draws that itself,
//! so labels never pass through markup.

use layout::core::base::Orientation;
use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::Point;
use layout::core::style::StyleAttr;
use layout::std_shapes::render::get_shape_size;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;
use serde_json::{Value, json};

const DIRECTION: Orientation = Orientation::LeftToRight;

/// States are circles, and rules are boxes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    State(usize),
    Node(usize),
    Rule(usize),
}

/// A graph that is still to be laid out.
#[derive(Default)]
pub struct Sketch {
    shapes: Vec<Shape>,
    edges: Vec<(usize, usize, String)>,
}

impl Sketch {
    pub fn shape(&mut self, shape: Shape) -> usize {
        self.shapes.iter().position(|&known| known == shape).unwrap_or_else(|| {
            self.shapes.push(shape);
            self.shapes.len() - 1
        })
    }

    /// A second edge between two shapes adds a line to the first one's label.
    pub fn edge(&mut self, from: Shape, to: Shape, label: String) {
        let (from, to) = (self.shape(from), self.shape(to));
        match self.edges.iter_mut().find(|edge| (edge.0, edge.1) == (from, to)) {
            Some(edge) => edge.2 = format!("{}\n{label}", edge.2),
            None => self.edges.push((from, to, label)),
        }
    }

    /// `omitted` counts what was left out to keep it readable.
    pub fn draw(self, omitted: usize) -> Value {
        let Canvas { shapes, labels, arrows, .. } = self.lay_out();
        json!({"shapes": shapes, "labels": labels, "arrows": arrows, "omitted": omitted})
    }

    fn lay_out(&self) -> Canvas {
        let (mut graph, mut canvas) = (VisualGraph::new(DIRECTION), Canvas::default());
        let look = StyleAttr { font_size: 9, ..StyleAttr::simple() };
        let add = |shape: &Shape| {
            let (kind, name) = match shape {
                Shape::State(number) => (ShapeKind::new_circle("000"), format!("state {number}")),
                Shape::Node(number) => (ShapeKind::new_circle("000"), format!("node {number}")),
                Shape::Rule(number) => (ShapeKind::new_box("rule 000"), format!("rule {number}")),
            };
            let size = get_shape_size(DIRECTION, &kind, look.font_size, true);
            let size = if let Shape::Rule(_) = shape { Point::new(size.x, 28.0) } else { size };
            graph.add_node(Element::create_with_properties(
                kind,
                look.clone(),
                DIRECTION,
                size,
                name,
            ))
        };
        let handles: Vec<_> = self.shapes.iter().map(add).collect();
        for (from, to, label) in &self.edges {
            graph.add_edge(
                Arrow { look: look.clone(), ..Arrow::simple(label) },
                handles[*from],
                handles[*to],
            );
        }
        // Plain columns: layout-rs panics on some graphs while it straightens their edges.
        graph.do_it(false, false, true, &mut canvas);
        canvas
    }
}

/// Takes down what the layout draws, as data for the page.
#[derive(Default)]
struct Canvas {
    shapes: Vec<Value>,
    labels: Vec<Value>,
    arrows: Vec<Value>,
    /// The next text only gave a shape its size.
    is_in_shape: bool,
}

fn rounded(point: Point) -> [i64; 2] {
    [point.x.round() as i64, point.y.round() as i64]
}

impl RenderBackend for Canvas {
    fn draw_rect(
        &mut self,
        corner: Point,
        size: Point,
        look: &StyleAttr,
        name: Option<String>,
        _: Option<ClipHandle>,
    ) {
        self.draw_circle(corner.add(size.scale(0.5)), size, look, name);
    }

    fn draw_circle(&mut self, center: Point, size: Point, _: &StyleAttr, name: Option<String>) {
        self.is_in_shape = name.is_some();
        self.shapes.extend(name.map(|name| json!([name, rounded(center), rounded(size)])));
    }

    fn draw_text(&mut self, center: Point, text: &str, _: &StyleAttr) {
        if !std::mem::take(&mut self.is_in_shape) && !text.is_empty() {
            self.labels.push(json!([text, rounded(center)]));
        }
    }

    fn draw_arrow(
        &mut self,
        path: &[(Point, Point)],
        _: bool,
        heads: (bool, bool),
        look: &StyleAttr,
        _: Option<String>,
        text: &str,
    ) {
        let points: Vec<[i64; 2]> =
            path.iter().flat_map(|&(one, other)| [rounded(one), rounded(other)]).collect();
        self.arrows.push(json!([points, heads.0]));
        self.draw_text(path[path.len() / 2].1, text, look);
    }

    fn draw_line(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn create_clip(&mut self, _: Point, _: Point, _: usize) -> ClipHandle {
        0
    }
}
