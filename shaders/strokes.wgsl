// Straight strokes with round ends, each on a rectangle that just holds it.

struct Stroke {
    @location(0) ends: vec4<f32>,
    @location(1) half_width: f32,
    @location(2) color: vec4<f32>,
}

struct Fragment {
    @builtin(position) position: vec4<f32>,
    // From the middle of the stroke, along it and across it.
    @location(0) local: vec2<f32>,
    // Half the length and half the width.
    @location(1) @interpolate(flat, either) shape: vec2<f32>,
    @location(2) @interpolate(flat, either) ink: vec4<f32>,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, stroke: Stroke) -> Fragment {
    let half = (stroke.ends.zw - stroke.ends.xy) / 2.0;
    let half_length = length(half);
    let along = select(vec2(1.0, 0.0), half / half_length, half_length > 1e-4);
    let local = square_corner(index) * (vec2(half_length, 0.0) + stroke.half_width + 0.6);
    let pixel = stroke.ends.xy + half + along * local.x + vec2(-along.y, along.x) * local.y;
    return Fragment(to_clip(pixel), local, vec2(half_length, stroke.half_width), premultiplied(stroke.color));
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let gap = length(vec2(max(abs(in.local.x) - in.shape.x, 0.0), in.local.y));
    return in.ink * stroke_coverage(gap, in.shape.y);
}
