// The triangles of filled polygons. Their outlines are strokes, which smooth the edges.

struct Triangle {
    @location(0) first_two: vec4<f32>,
    @location(1) third: vec2<f32>,
    @location(2) color: vec4<f32>,
}

struct Fragment {
    @builtin(position) position: vec4<f32>,
    @location(0) @interpolate(flat, either) color: vec4<f32>,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, triangle: Triangle) -> Fragment {
    let corner = select(select(triangle.first_two.xy, triangle.first_two.zw, index == 1u), triangle.third, index >= 2u);
    return Fragment(to_clip(corner), premultiplied(triangle.color));
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    return in.color;
}
