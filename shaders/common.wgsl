// Put in front of each shader of the figure. Positions are in pixels, with y running down. Colours
// stay in sRGB: blended in linear light, a stroke's half-covered pixels would make it look knotted.

struct Screen {
    paper: vec4<f32>,
    // Of the whole target, and where the view's top left corner is in it.
    size: vec2<f32>,
    corner: vec2<f32>,
}

@group(0) @binding(0) var<uniform> screen: Screen;

fn to_clip(pixel: vec2<f32>) -> vec4<f32> {
    return vec4(((pixel + screen.corner) / screen.size * 2.0 - 1.0) * vec2(1.0, -1.0), 0.0, 1.0);
}

// The middle of a fragment, from the view's corner.
fn to_pixel(position: vec4<f32>) -> vec2<f32> {
    return position.xy - screen.corner;
}

// The corners of a square from -1 to 1, as a triangle strip.
fn square_corner(vertex: u32) -> vec2<f32> {
    return vec2(f32(vertex >> 1u), f32(vertex & 1u)) * 2.0 - 1.0;
}

fn premultiplied(color: vec4<f32>) -> vec4<f32> {
    return vec4(color.rgb, 1.0) * color.a;
}

// How much of a pixel a stroke covers, from the distance between their middles.
fn stroke_coverage(gap: f32, half_width: f32) -> f32 {
    return max(min(gap + half_width, 0.5) - max(gap - half_width, -0.5), 0.0);
}

const RAILS = 1.0;
const BEADS = 2.0;
const DASHES = 3.0;

// The same for a stroke that may be hollowed to two rails.
fn pattern_coverage(gap: f32, half_width: f32, pattern: f32) -> f32 {
    let core = select(0.0, 0.86 * stroke_coverage(gap, 0.42 * half_width), pattern == RAILS);
    return stroke_coverage(gap, half_width) - core;
}
