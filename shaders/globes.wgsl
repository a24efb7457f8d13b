// The sphere: a ball of glass, lit from the upper left, with the paper showing where it is brightest.

struct Globe {
    // The centre and the radius.
    @location(0) form: vec3<f32>,
    @location(1) color: vec4<f32>,
}

struct Fragment {
    @builtin(position) position: vec4<f32>,
    @location(0) @interpolate(flat, either) form: vec3<f32>,
    @location(1) @interpolate(flat, either) ink: vec4<f32>,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, globe: Globe) -> Fragment {
    let corner = globe.form.xy + square_corner(index) * (globe.form.z + 1.0);
    return Fragment(to_clip(clamp(corner, -screen.corner, screen.size - screen.corner)), globe.form, premultiplied(globe.color));
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let offset = to_pixel(in.position) - in.form.xy;
    let across = offset / in.form.z;
    let normal = vec3(across, sqrt(max(1.0 - dot(across, across), 0.0)));
    let light = saturate(dot(normal, normalize(vec3(-0.42, -0.5, 0.76))) * 0.6 + 0.4);
    let shadow = 0.06 + 0.8 * (1.0 - light * light) + 0.14 * pow(1.0 - normal.z, 3.0);
    // On dark paper the ink is the lighter of the two, and stands for the light.
    let is_dark = dot(screen.paper.rgb - in.ink.rgb, vec3(1.0)) < 0.0;
    let amount = select(shadow, 1.25 - shadow, is_dark);
    return in.ink * saturate(amount) * saturate(in.form.z - length(offset) + 0.5);
}
