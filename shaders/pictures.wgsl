// A picture, drawn on the axis-aligned box round its visible part. Its texels are premultiplied.

@group(1) @binding(0) var texels: texture_2d<f32>;
@group(1) @binding(1) var texel_sampler: sampler;

struct Picture {
    // The top left and bottom right corners.
    @location(0) box: vec4<f32>,
    // The change of the texture coordinates for one pixel to the right, and for one pixel down.
    @location(1) uv_steps: vec4<f32>,
    // The texture coordinates of the box's top left corner.
    @location(2) uv_start: vec2<f32>,
    @location(3) color: vec4<f32>,
}

struct Fragment {
    @builtin(position) position: vec4<f32>,
    @location(0) uv: vec2<f32>,
    // The fraction of each side that one pixel takes, and the opacity.
    @location(1) @interpolate(flat, either) style: vec3<f32>,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, picture: Picture) -> Fragment {
    let offset = (square_corner(index) + 1.0) / 2.0 * (picture.box.zw - picture.box.xy);
    let uv = picture.uv_start + picture.uv_steps.xy * offset.x + picture.uv_steps.zw * offset.y;
    let pixel_size = vec2(length(picture.uv_steps.xz), length(picture.uv_steps.yw));
    return Fragment(to_clip(picture.box.xy + offset), uv, vec3(pixel_size, picture.color.a));
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let inside = saturate(0.5 + min(in.uv, 1.0 - in.uv) / in.style.xy);
    return textureSample(texels, texel_sampler, in.uv) * inside.x * inside.y * in.style.z;
}
