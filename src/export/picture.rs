//! The dual graph of a fibre as a picture: a circle for each component, an edge with its thickness for each node, and
//! a coloured dot for each Weierstrass point, where it lands. The legend gives each positive genus.

use super::layout::{Layout, Point};
use super::text::{landings, listed_landings};
use crate::error::{Result, fail};
use crate::fibre::{Fibre, Place};
use crate::{limits, progress};

/// Colours that the colour-blind can tell apart (Okabe and Ito).
const COLOURS: [&str; 8] = ["#0072b2", "#e69f00", "#009e73", "#d55e00", "#cc79a7", "#56b4e9", "#f0e442", "#000000"];
const MARGIN: f64 = 45.0;
const LINE: f64 = 20.0;
const DOT: f64 = 12.0;

/// A line for each component of positive genus.
fn genus_lines(fibre: &Fibre) -> Vec<String> {
    let positive = fibre.genera.iter().enumerate().filter(|&(_, &genus)| genus > 0);
    positive.map(|(index, genus)| format!("C{index} has genus {genus}.")).collect()
}

/// The graph in the language of Graphviz.
pub fn dot(title: &str, fibre: &Fibre) -> String {
    let points = |place: Place| listed_landings(fibre, place).map_or(String::new(), |orders| format!("\\n[{orders}]"));
    let legend = if fibre.weierstrass_points.is_empty() {
        ""
    } else {
        "\\nin brackets: the discriminants of the Weierstrass points"
    };
    let genera: String = genus_lines(fibre).iter().map(|line| format!("\\n{line}")).collect();
    let head = [format!("graph fibre {{\n  label=\"{title}{genera}{legend}\";\n  rankdir=LR;\n  nodesep=0.4;")];
    let components = (0..fibre.components)
        .map(|index| format!("  {index} [label=\"C{index}{}\"];", points(Place::Component(index))));
    let nodes = fibre.nodes.iter().enumerate().map(|(index, node)| {
        format!("  {} -- {} [label=\"{}{}\"];", node.ends[0], node.ends[1], node.thickness, points(Place::Node(index)))
    });
    head.into_iter().chain(components).chain(nodes).chain(["}".into()]).collect::<Vec<_>>().join("\n")
}

fn text([x, y]: Point, anchor: &str, content: &str) -> String {
    let escaped = content.replace('<', "&lt;").replace('>', "&gt;");
    format!(r#"<text x="{x:.0}" y="{:.0}" text-anchor="{anchor}">{escaped}</text>"#, y + 5.0)
}

fn circle([x, y]: Point, radius: f64, fill: &str) -> String {
    format!(r##"<circle cx="{x:.0}" cy="{y:.0}" r="{radius}" fill="{fill}" stroke="#333"/>"##)
}

/// A rounded box with a text and then some dots.
fn badge([x, y]: Point, content: &str, dots: &[&str], height: f64, fill: &str) -> Vec<String> {
    let inner = 9.0 * content.len() as f64 + (DOT + 1.0) * dots.len() as f64;
    let (width, left) = ((inner + 14.0).max(height), x - inner / 2.0);
    let frame = format!(
        r##"<rect x="{:.0}" y="{:.0}" width="{width:.0}" height="{height}" rx="{}" fill="{fill}" stroke="#333"/>"##,
        x - width / 2.0,
        y - height / 2.0,
        if height > LINE { height / 2.0 } else { 4.0 }
    );
    let start = left + 9.0 * content.len() as f64 + 2.0;
    let dots = dots
        .iter()
        .enumerate()
        .map(|(index, colour)| circle([start + (DOT + 1.0) * (index as f64 + 0.5), y], 5.0, colour));
    [frame, text([left + 4.5 * content.len() as f64, y], "middle", content)].into_iter().chain(dots).collect()
}

/// Refuses a graph that has at least so many components and nodes, if that is too many to draw.
pub fn require_drawable(components: usize, nodes: usize) -> Result<()> {
    if components > limits::DRAWN_COMPONENTS || nodes > limits::DRAWN_NODES {
        fail!(
            OutOfReach,
            "an SVG picture is limited to {} components and {} nodes; use --format dot",
            limits::DRAWN_COMPONENTS,
            limits::DRAWN_NODES
        );
    }
    Ok(())
}

/// The graph as a standalone SVG image.
pub fn svg(title: &str, fibre: &Fibre) -> Result<String> {
    require_drawable(fibre.components, fibre.nodes.len())?;
    progress::stage(|| "laying out the picture".into());
    let layout = Layout::new(fibre);
    let mut orders: Vec<i64> = fibre.weierstrass_points.iter().map(|point| point.order.discriminant).collect();
    orders.dedup();
    let colour = |d: &i64| COLOURS[orders.iter().position(|known| known == d).unwrap_or(0) % COLOURS.len()];
    let dots = |place: Place| landings(fibre, place).iter().map(colour).collect::<Vec<&str>>();

    let mut shapes: Vec<String> = Vec::new();
    for edge in &layout.edges {
        let [start, first, second, end] = edge.0.map(|[x, y]| format!("{x:.0} {y:.0}"));
        shapes.push(format!(
            r##"<path d="M {start} C {first}, {second}, {end}" fill="none" stroke="#555" stroke-width="1.5"/>"##
        ));
    }
    for (index, (&spot, node)) in layout.labels.iter().zip(&fibre.nodes).enumerate() {
        shapes.extend(badge(spot, &node.thickness.to_string(), &dots(Place::Node(index)), LINE, "white"));
    }
    for (index, &spot) in layout.components.iter().enumerate() {
        shapes.extend(badge(spot, &format!("C{index}"), &dots(Place::Component(index)), 36.0, "#e4e8ef"));
    }

    // The margin has room for three dots on a component.
    let sides = layout.components.iter().enumerate().flat_map(|(index, &[x, y])| {
        let overhang = DOT * dots(Place::Component(index)).len().saturating_sub(3) as f64;
        [[x - overhang, y], [x + overhang, y]]
    });
    let extent: Vec<Point> = layout.edges.iter().flat_map(|edge| edge.samples()).chain(sides).collect();
    let [left, top] = [0, 1].map(|axis| extent.iter().map(|p| p[axis]).fold(f64::INFINITY, f64::min) - MARGIN);
    let [right, bottom] = [0, 1].map(|axis| extent.iter().map(|p| p[axis]).fold(f64::NEG_INFINITY, f64::max) + MARGIN);
    let width = (right - left).max(8.5 * title.len() as f64 + 30.0).max(400.0);
    let (left, top) = ((left + right - width) / 2.0, top - LINE);
    shapes.push(text([left + width / 2.0, top + LINE], "middle", title));
    let mut bottom = bottom - LINE;
    for line in ["An edge is a node, marked with its thickness.".into()].into_iter().chain(genus_lines(fibre)) {
        bottom += LINE;
        shapes.push(text([left + 15.0, bottom], "start", &line));
    }
    for (index, d) in orders.iter().enumerate() {
        let y = bottom + LINE * (index + 1) as f64;
        shapes.extend([
            circle([left + 20.0, y], 5.0, colour(d)),
            text([left + 32.0, y], "start", &format!("a Weierstrass point of discriminant {d}")),
        ]);
    }
    let height = bottom + LINE * (orders.len() + 1) as f64 - top;
    let frame = format!(r#"width="{width:.0}" height="{height:.0}""#);
    Ok(format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" {frame} viewBox=\"{left:.0} {top:.0} {width:.0} \
         {height:.0}\" font-family=\"sans-serif\" font-size=\"14\">\n\
         <rect x=\"{left:.0}\" y=\"{top:.0}\" {frame} fill=\"white\"/>\n{}\n</svg>",
        shapes.join("\n")
    ))
}
