// The ball of the spherical view. It is lit from the upper left, and the background shows through where
// it is brightest.

struct Globe {
    // The centre and the radius.
    @location(0) circle: vec3<f32>,
    @location(1) color: vec4<f32>,
}

struct Fragment {
    @builtin(position) position: vec4<f32>,
    @location(0) @interpolate(flat, either) circle: vec3<f32>,
    @location(1) @interpolate(flat, either) color: vec4<f32>,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, globe: Globe) -> Fragment {
    let corner = globe.circle.xy + square_corner(index) * (globe.circle.z + 1.0);
    return Fragment(to_clip(clamp(corner, -screen.corner, screen.size - screen.corner)), globe.circle, premultiplied(globe.color));
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let offset = to_pixel(in.position) - in.circle.xy;
    let across = offset / in.circle.z;
    let normal = vec3(across, sqrt(max(1.0 - dot(across, across), 0.0)));
    let light = saturate(dot(normal, normalize(vec3(-0.42, -0.5, 0.76))) * 0.6 + 0.4);
    let shadow = 0.06 + 0.8 * (1.0 - light * light) + 0.14 * pow(1.0 - normal.z, 3.0);
    // On a dark background the ball's colour is the lighter of the two, so it paints the light and not the shadow.
    let is_dark = dot(screen.background.rgb - in.color.rgb, vec3(1.0)) < 0.0;
    let amount = select(shadow, 1.25 - shadow, is_dark);
    return in.color * saturate(amount) * saturate(in.circle.z - length(offset) + 0.5);
}
