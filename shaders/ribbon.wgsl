// Conics, drawn from their equations. Each instance is one slice of a ribbon that covers the curve.
// Along the conic's own axes the equation is
//     square·(x², y²) + 2 linear·(x, y) + constant = 0.
// `conics.wgsl` or `conic_near_singular.wgsl` is appended to this file, and defines `distance_to`.

struct Piece {
    @location(0) start_corners: vec4<f32>,
    @location(1) end_corners: vec4<f32>,
    @location(2) axes: vec4<f32>,
    // The origin, and the side of each axis that this piece draws (0 for both).
    @location(3) origin_and_side: vec4<f32>,
    @location(4) square_and_linear: vec4<f32>,
    // The constant, half the stroke's width, and the pattern.
    @location(5) constant_and_style: vec3<f32>,
    @location(6) color: vec4<f32>,
}

struct Fragment {
    @builtin(position) position: vec4<f32>,
    @location(0) @interpolate(flat, either) axes: vec4<f32>,
    @location(1) @interpolate(flat, either) origin_and_side: vec4<f32>,
    @location(2) @interpolate(flat, either) square_and_linear: vec4<f32>,
    @location(3) @interpolate(flat, either) constant_and_style: vec3<f32>,
    @location(4) @interpolate(flat, either) color: vec4<f32>,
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
        piece.constant_and_style,
        premultiplied(piece.color),
    );
}

fn evaluate(conic: Equation, p: vec2<f32>) -> f32 {
    return dot(conic.square * p + 2.0 * conic.linear, p) + conic.constant;
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    // This is computed from the pixel and not interpolated, so that all pieces agree exactly on which side of an axis it is.
    let offset = to_pixel(in.position) - in.origin_and_side.xy;
    let p = vec2(dot(offset, in.axes.xy), dot(offset, in.axes.zw));
    let side = select(vec2(-1.0), vec2(1.0), p >= vec2(0.0)) * in.origin_and_side.zw;
    let conic = Equation(in.square_and_linear.xy, in.square_and_linear.zw, in.constant_and_style.x);
    let dist = distance_to(conic, p);
    let coverage = select(pattern_coverage(dist, in.constant_and_style.y, in.constant_and_style.z), 0.0, any(side < vec2(0.0)));
    return in.color * coverage;
}
