// Straight strokes with round ends, each on a rectangle that just holds it. Where two are joined,
// each draws its own side of the joint, so that no pixel is blended twice.

struct Stroke {
    @location(0) ends: vec4<f32>,
    // For each end, the direction of the path through its joint with the next stroke, or zero.
    @location(1) joints: vec4<f32>,
    @location(2) half_width: f32,
    @location(3) color: vec4<f32>,
}

struct Fragment {
    @builtin(position) position: vec4<f32>,
    // The offset from the middle of the stroke, along it and across it.
    @location(0) local: vec2<f32>,
    // Half the length and half the width.
    @location(1) @interpolate(flat, either) shape: vec2<f32>,
    @location(2) @interpolate(flat, either) ends: vec4<f32>,
    @location(3) @interpolate(flat, either) joints: vec4<f32>,
    @location(4) @interpolate(flat, either) color: vec4<f32>,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, stroke: Stroke) -> Fragment {
    let half_chord = (stroke.ends.zw - stroke.ends.xy) / 2.0;
    let half_length = length(half_chord);
    let along = select(vec2(1.0, 0.0), half_chord / half_length, half_length > 1e-4);
    let local = square_corner(index) * (vec2(half_length, 0.0) + stroke.half_width + 0.6);
    let pixel = stroke.ends.xy + half_chord + along * local.x + vec2(-along.y, along.x) * local.y;
    let shape = vec2(half_length, stroke.half_width);
    return Fragment(to_clip(pixel), local, shape, stroke.ends, stroke.joints, premultiplied(stroke.color));
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let dist = length(vec2(max(abs(in.local.x) - in.shape.x, 0.0), in.local.y));
    let is_before = dot(to_pixel(in.position) - in.ends.xy, in.joints.xy) < 0.0;
    let is_after = dot(to_pixel(in.position) - in.ends.zw, in.joints.zw) >= 0.0 && any(in.joints.zw != vec2(0.0));
    return in.color * select(stroke_coverage(dist, in.shape.y), 0.0, is_before || is_after);
}
