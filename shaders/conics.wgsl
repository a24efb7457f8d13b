// Conics, drawn from their equations. Each instance is one slice of a ribbon that covers the curve
// (src/view/ribbon.rs). Along the conic's own axes the equation is
//     square·(x², y²) + 2 linear·(x, y) + constant = 0.

struct Piece {
    @location(0) start_corners: vec4<f32>,
    @location(1) end_corners: vec4<f32>,
    @location(2) axes: vec4<f32>,
    // The origin, and the side of each axis that this piece draws (0 for both).
    @location(3) origin_and_side: vec4<f32>,
    @location(4) square_and_linear: vec4<f32>,
    // The constant, half the stroke's width, 1 where the curve is cramped, and the pattern.
    @location(5) rest: vec4<f32>,
    @location(6) color: vec4<f32>,
}

struct Fragment {
    @builtin(position) position: vec4<f32>,
    @location(0) @interpolate(flat, either) axes: vec4<f32>,
    @location(1) @interpolate(flat, either) origin_and_side: vec4<f32>,
    @location(2) @interpolate(flat, either) square_and_linear: vec4<f32>,
    @location(3) @interpolate(flat, either) rest: vec4<f32>,
    @location(4) @interpolate(flat, either) ink: vec4<f32>,
}

struct Equation {
    square: vec2<f32>,
    linear: vec2<f32>,
    constant: f32,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, piece: Piece) -> Fragment {
    let pair = select(piece.start_corners, piece.end_corners, index >= 2u);
    return Fragment(
        to_clip(select(pair.xy, pair.zw, (index & 1u) == 1u)),
        piece.axes,
        piece.origin_and_side,
        piece.square_and_linear,
        piece.rest,
        premultiplied(piece.color),
    );
}

fn value(conic: Equation, p: vec2<f32>) -> f32 {
    return dot(conic.square * p + 2.0 * conic.linear, p) + conic.constant;
}

// The way to the curve along the gradient: exact for circles and lines, and close wherever the
// curve has room.
fn distance_along_gradient(conic: Equation, p: vec2<f32>) -> f32 {
    let here = value(conic, p);
    let slope = conic.square * p + conic.linear;
    let steepness = max(dot(slope, slope), 1e-30);
    let bend = dot(conic.square, slope * slope) / steepness;
    return abs(here) / (sqrt(steepness) + sqrt(max(steepness - here * bend, 0.0)));
}

// A point of the path on which Lagrange's condition for the nearest point holds, running from p
// (power → -∞) towards the other side of the curve.
fn descend(conic: Equation, p: vec2<f32>, power: f32) -> vec2<f32> {
    let dip = max(-min(conic.square.x, conic.square.y), 0.0);
    let stride = exp2(power);
    return (p + stride * (dip * p - conic.linear)) / (1.0 + stride * (dip + conic.square));
}

// The true distance, for crossings, sharp tips and branches closer than a stroke, where the
// gradient vanishes or misleads. The equation is monotonic along the path, so bisection finds it.
fn true_distance(given: Equation, pixel: vec2<f32>) -> f32 {
    // Exactly on an axis the path could not choose a side.
    let p = select(pixel, vec2(1e-3), abs(pixel) < vec2(1e-3));
    let flip = select(1.0, -1.0, value(given, p) < 0.0);
    let conic = Equation(given.square * flip, given.linear * flip, given.constant * flip);
    var middle = 16.0;
    var stride = 20.0;
    for (var halving = 0; halving < 15; halving++) {
        middle += select(-stride, stride, value(conic, descend(conic, p, middle)) > 0.0);
        stride /= 2.0;
    }
    return distance(p, descend(conic, p, middle));
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    // From the pixel itself, so that all pieces agree exactly on which side of an axis it is.
    let offset = to_pixel(in.position) - in.origin_and_side.xy;
    let p = vec2(dot(offset, in.axes.xy), dot(offset, in.axes.zw));
    let side = select(vec2(-1.0), vec2(1.0), p >= vec2(0.0)) * in.origin_and_side.zw;
    let conic = Equation(in.square_and_linear.xy, in.square_and_linear.zw, in.rest.x);
    var gap = distance_along_gradient(conic, p);
    if in.rest.z > 0.5 {
        gap = true_distance(conic, p);
    }
    let coverage = select(pattern_coverage(gap, in.rest.y, in.rest.w), 0.0, any(side < vec2(0.0)));
    return in.ink * coverage;
}
