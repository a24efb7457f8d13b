// The fragment stage for egui's triangles, in place of bevy_egui's. It leaves colours in sRGB.

#ifdef BINDLESS
struct Slot {
    index: u32,
}

var<immediate> slot: Slot;
@group(1) @binding(0) var pictures: binding_array<texture_2d<f32>>;
@group(1) @binding(1) var filters: binding_array<sampler>;

fn sample_texture(uv: vec2<f32>) -> vec4<f32> {
    return textureSample(pictures[slot.index], filters[slot.index], uv);
}
#else
@group(1) @binding(0) var picture: texture_2d<f32>;
@group(1) @binding(1) var picture_filter: sampler;

fn sample_texture(uv: vec2<f32>) -> vec4<f32> {
    return textureSample(picture, picture_filter, uv);
}
#endif

@fragment
fn fragment(@location(0) tint: vec4<f32>, @location(1) uv: vec2<f32>) -> @location(0) vec4<f32> {
    // Sampling has turned the texel into linear light.
    let texel = sample_texture(uv);
    let srgb = select(1.055 * pow(texel.rgb, vec3(1.0 / 2.4)) - 0.055, texel.rgb * 12.92, texel.rgb <= vec3(0.0031308));
    return vec4(srgb, texel.a) * tint;
}
