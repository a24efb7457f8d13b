// Strokes that are circular arcs, or have a pattern. An arc is given by its chord and its sag (the
// height of its middle above the chord), not by a centre and a radius, so it flattens to a straight
// stroke with no loss of precision.

struct Arc {
    @location(0) ends: vec4<f32>,
    // For each end, the direction of the path through its joint with the next stroke, or zero.
    @location(1) joints: vec4<f32>,
    // How many periods of the dot or dash pattern lie before each end.
    @location(2) dash_phase: vec2<f32>,
    // Half the width, the sag and the pattern.
    @location(3) style: vec3<f32>,
    @location(4) color: vec4<f32>,
}

struct Fragment {
    @builtin(position) position: vec4<f32>,
    // The offset from the middle of the chord, along it and across it.
    @location(0) local: vec2<f32>,
    // Half the chord, the curvature, and the cosine and sine of half the angle that the arc turns by.
    @location(1) @interpolate(flat, either) circle: vec4<f32>,
    // Half the width, the pattern, and the dash phase at each end.
    @location(2) @interpolate(flat, either) style: vec4<f32>,
    @location(3) @interpolate(flat, either) ends: vec4<f32>,
    @location(4) @interpolate(flat, either) joints: vec4<f32>,
    @location(5) @interpolate(flat, either) color: vec4<f32>,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, arc: Arc) -> Fragment {
    let half_chord = (arc.ends.zw - arc.ends.xy) / 2.0;
    let half_length = length(half_chord);
    let along = select(vec2(1.0, 0.0), half_chord / half_length, half_length > 1e-4);
    let sag = arc.style.y;
    let local = square_corner(index) * (vec2(half_length, abs(sag) / 2.0) + arc.style.x + 0.6) + vec2(0.0, sag / 2.0);
    let pixel = arc.ends.xy + half_chord + along * local.x + vec2(-along.y, along.x) * local.y;
    let curvature = 2.0 * sag / max(half_length * half_length + sag * sag, 1e-12);
    let circle = vec4(half_length, curvature, 1.0 - curvature * sag, curvature * half_length);
    let style = vec4(arc.style.x, arc.style.z, arc.dash_phase);
    return Fragment(to_clip(pixel), local, circle, style, arc.ends, arc.joints, premultiplied(arc.color));
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let half_length = in.circle.x;
    let curvature = in.circle.y;
    let from_end = vec2(abs(in.local.x) - half_length, in.local.y);

    // The circle's equation, scaled so that it is the height above the chord when the arc is flat.
    let power = curvature / 2.0 * (from_end.x * (from_end.x + 2.0 * half_length) + in.local.y * in.local.y) + in.circle.z * in.local.y;
    let to_circle = abs(2.0 * power / (1.0 + sqrt(max(1.0 + 2.0 * curvature * power, 0.0))));
    let is_past_end = dot(from_end, vec2(in.circle.z, -in.circle.w)) > 0.0;
    var dist = select(to_circle, length(from_end), is_past_end);

    if in.style.y >= DOTTED {
        let periods_per_pixel = max((in.style.w - in.style.z) / max(2.0 * half_length, 1e-4), 1e-4);
        let phase = (in.style.z + in.style.w) / 2.0 + in.local.x * periods_per_pixel;
        let half_dash = select(0.0, 0.45 / 2.0, in.style.y == DASHED);
        dist = length(vec2(max(abs(phase - round(phase)) - half_dash, 0.0) / periods_per_pixel, dist));
    }

    // Where two strokes are joined, each draws only its own side of the joint.
    let pixel = to_pixel(in.position);
    let is_before = dot(pixel - in.ends.xy, in.joints.xy) < 0.0;
    let is_after = dot(pixel - in.ends.zw, in.joints.zw) >= 0.0 && any(in.joints.zw != vec2(0.0));
    return in.color * select(pattern_coverage(dist, in.style.x, in.style.y), 0.0, is_before || is_after);
}
