// Glyphs, copied pixel for pixel from the atlas. The red channel is the glyph. The green one is its halo,
// which is drawn in the background colour to keep text readable over lines.

@group(0) @binding(1) var atlas: texture_2d<f32>;

struct Glyph {
    // The top left corner on the screen, and in the atlas.
    @location(0) corners: vec4<f32>,
    @location(1) size: vec2<f32>,
    @location(2) color: vec4<f32>,
}

struct Fragment {
    @builtin(position) position: vec4<f32>,
    @location(0) texel: vec2<f32>,
    @location(1) @interpolate(flat, either) color: vec4<f32>,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, glyph: Glyph) -> Fragment {
    let offset = (square_corner(index) + 1.0) / 2.0 * glyph.size;
    return Fragment(to_clip(glyph.corners.xy + offset), glyph.corners.zw + offset, premultiplied(glyph.color));
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let coverage = textureLoad(atlas, vec2<i32>(in.texel), 0);
    // An instance with opacity 0 draws the halo.
    return select(in.color * coverage.r, screen.background * coverage.g * 0.8, in.color.a == 0.0);
}
