// A picture, on the upright box that holds what is seen of it. Its texels are premultiplied.

@group(1) @binding(0) var texels: texture_2d<f32>;
@group(1) @binding(1) var smoothing: sampler;

struct Placard {
    @location(0) box: vec4<f32>,
    // What a pixel to the right and a pixel down are in the bitmap's unit square.
    @location(1) steps: vec4<f32>,
    // Where the box's first corner is in that square.
    @location(2) start: vec2<f32>,
    @location(3) color: vec4<f32>,
}

struct Fragment {
    @builtin(position) position: vec4<f32>,
    @location(0) spot: vec2<f32>,
    // The share of each side that one pixel takes, and the opacity.
    @location(1) @interpolate(flat, either) style: vec3<f32>,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, placard: Placard) -> Fragment {
    let offset = (square_corner(index) + 1.0) / 2.0 * (placard.box.zw - placard.box.xy);
    let spot = placard.start + placard.steps.xy * offset.x + placard.steps.zw * offset.y;
    let grain = vec2(length(placard.steps.xz), length(placard.steps.yw));
    return Fragment(to_clip(placard.box.xy + offset), spot, vec3(grain, placard.color.a));
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let inside = saturate(0.5 + min(in.spot, 1.0 - in.spot) / in.style.xy);
    return textureSample(texels, smoothing, in.spot) * inside.x * inside.y * in.style.z;
}
