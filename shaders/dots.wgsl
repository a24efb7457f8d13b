// Points. Their shapes tell how they move; a thin rim of paper sets them off from their lines.

const DIAMOND = 1.0;
const RING = 2.0;
const GLOW = 3.0;
const STAR = 4.0;
const HOLLOW_STAR = 5.0;

struct Dot {
    // The centre, the radius and the shape.
    @location(0) form: vec4<f32>,
    @location(1) color: vec4<f32>,
}

struct Fragment {
    @builtin(position) position: vec4<f32>,
    @location(0) local: vec2<f32>,
    // The radius and the shape.
    @location(1) @interpolate(flat, either) form: vec2<f32>,
    @location(2) @interpolate(flat, either) ink: vec4<f32>,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, mark: Dot) -> Fragment {
    let local = square_corner(index) * (mark.form.z + 0.6);
    return Fragment(to_clip(mark.form.xy + local), local, mark.form.zw, premultiplied(mark.color));
}

fn inside(signed_distance: f32) -> f32 {
    return saturate(0.5 - signed_distance);
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let radius = in.form.x;
    let shape = in.form.y;
    var edge = length(in.local) - radius;
    if shape == DIAMOND {
        let turned = abs(vec2(in.local.x + in.local.y, in.local.x - in.local.y)) * sqrt(0.5);
        edge = length(max(turned - radius * 0.5, vec2(0.0))) - radius * 0.28;
    }
    if shape >= STAR {
        // By symmetry, one side of one of its four points will do.
        let p = vec2(max(abs(in.local.x), abs(in.local.y)), min(abs(in.local.x), abs(in.local.y))) / radius;
        let side = vec2(0.26, 0.26) - vec2(0.82, 0.0);
        let offset = p - vec2(0.82, 0.0);
        let gap = length(offset - side * saturate(dot(offset, side) / dot(side, side)));
        edge = (gap * sign(side.y * offset.x - side.x * offset.y) - 0.17) * radius;
    }
    if shape == GLOW {
        return in.ink * inside(edge);
    }
    let rim = radius * select(0.14, 0.09, shape >= STAR);
    // A ring's middle is tinted, so that it still reads as a point and not as a gap.
    let wall = select(0.52, 0.23, shape == HOLLOW_STAR);
    let hollow = select(0.0, 0.72 * inside(edge + radius * wall), shape == RING || shape == HOLLOW_STAR);
    let inked = inside(edge + rim) - hollow;
    return in.ink * inked + screen.paper * in.ink.a * (inside(edge) - inked);
}
