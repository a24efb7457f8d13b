// Shared definitions, which are put in front of each shader of the figure. Positions are in pixels,
// with y running down. Colours stay in sRGB: if they were blended in linear light, the half-covered
// pixels of a stroke would make it look knotted.

struct Screen {
    background: vec4<f32>,
    // The size of the whole render target.
    size: vec2<f32>,
    // The position of the view's top left corner in the target.
    corner: vec2<f32>,
}

@group(0) @binding(0) var<uniform> screen: Screen;

// Converts a position in the view to clip space.
fn to_clip(pixel: vec2<f32>) -> vec4<f32> {
    return vec4(((pixel + screen.corner) / screen.size * 2.0 - 1.0) * vec2(1.0, -1.0), 0.0, 1.0);
}

// Converts a fragment's position in the target to its position in the view.
fn to_pixel(position: vec4<f32>) -> vec2<f32> {
    return position.xy - screen.corner;
}

// Returns a corner of the square from -1 to 1, in the order of a triangle strip.
fn square_corner(vertex: u32) -> vec2<f32> {
    return vec2(f32(vertex >> 1u), f32(vertex & 1u)) * 2.0 - 1.0;
}

fn premultiplied(color: vec4<f32>) -> vec4<f32> {
    return vec4(color.rgb, 1.0) * color.a;
}

// Returns the fraction of a pixel that a stroke covers, given the pixel's distance from its centre line.
fn stroke_coverage(dist: f32, half_width: f32) -> f32 {
    return max(min(dist + half_width, 0.5) - max(dist - half_width, -0.5), 0.0);
}

// The stroke patterns, numbered as in the display list. 0 is solid.
const DOUBLE = 1.0;
const DOTTED = 2.0;
const DASHED = 3.0;

// Like `stroke_coverage`, but leaves a pale core in a stroke with the double pattern.
fn pattern_coverage(dist: f32, half_width: f32, pattern: f32) -> f32 {
    let core = select(0.0, 0.86 * stroke_coverage(dist, 0.42 * half_width), pattern == DOUBLE);
    return stroke_coverage(dist, half_width) - core;
}
