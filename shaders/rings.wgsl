// Small circles, each drawn on one triangle strip that goes round it.

// src/render/instances.rs asks for two vertices at each corner, and two to close the strip.
const CORNERS = 10u;
const HALF_STEP = 3.14159265 / f32(CORNERS);

struct Ring {
    // The centre, the radius and half the stroke's width.
    @location(0) geometry: vec4<f32>,
    @location(1) pattern: f32,
    @location(2) color: vec4<f32>,
}

struct Fragment {
    @builtin(position) position: vec4<f32>,
    @location(0) local: vec2<f32>,
    // The radius, half the width, and the pattern.
    @location(1) @interpolate(flat, either) geometry: vec3<f32>,
    @location(2) @interpolate(flat, either) color: vec4<f32>,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, ring: Ring) -> Fragment {
    let angle = f32((index >> 1u) % CORNERS) * 2.0 * HALF_STEP;
    let margin = ring.geometry.w + 0.6;
    let radius = select(max(ring.geometry.z - margin, 0.0), (ring.geometry.z + margin) / cos(HALF_STEP), (index & 1u) == 1u);
    let local = vec2(cos(angle), sin(angle)) * radius;
    return Fragment(to_clip(ring.geometry.xy + local), local, vec3(ring.geometry.zw, ring.pattern), premultiplied(ring.color));
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    return in.color * pattern_coverage(abs(length(in.local) - in.geometry.x), in.geometry.y, in.geometry.z);
}
