// Points. Their shapes tell how they can move. A thin rim in the background colour sets them off from
// the lines through them.

// The shapes, numbered as in the display list. 0 is a disc.
const DIAMOND = 1.0;
const RING = 2.0;
const GLOW = 3.0;
const STAR = 4.0;
const HOLLOW_STAR = 5.0;

struct Dot {
    // The centre, the radius and the shape.
    @location(0) geometry: vec4<f32>,
    @location(1) color: vec4<f32>,
}

struct Fragment {
    @builtin(position) position: vec4<f32>,
    @location(0) local: vec2<f32>,
    // The radius and the shape.
    @location(1) @interpolate(flat, either) geometry: vec2<f32>,
    @location(2) @interpolate(flat, either) color: vec4<f32>,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, mark: Dot) -> Fragment {
    let local = square_corner(index) * (mark.geometry.z + 0.6);
    return Fragment(to_clip(mark.geometry.xy + local), local, mark.geometry.zw, premultiplied(mark.color));
}

// Returns the fraction of a pixel that is inside an outline, given its distance, which is negative inside.
fn coverage(signed_distance: f32) -> f32 {
    return saturate(0.5 - signed_distance);
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let radius = in.geometry.x;
    let shape = in.geometry.y;
    var edge = length(in.local) - radius;
    if shape == DIAMOND {
        let turned = abs(vec2(in.local.x + in.local.y, in.local.x - in.local.y)) * sqrt(0.5);
        edge = length(max(turned - radius * 0.5, vec2(0.0))) - radius * 0.28;
    }
    if shape >= STAR {
        // By symmetry, it is enough to look at one side of one of the star's four points.
        let p = vec2(max(abs(in.local.x), abs(in.local.y)), min(abs(in.local.x), abs(in.local.y))) / radius;
        let side = vec2(0.26, 0.26) - vec2(0.82, 0.0);
        let offset = p - vec2(0.82, 0.0);
        let dist = length(offset - side * saturate(dot(offset, side) / dot(side, side)));
        edge = (dist * sign(side.y * offset.x - side.x * offset.y) - 0.17) * radius;
    }
    if shape == GLOW {
        return in.color * coverage(edge);
    }
    let rim = radius * select(0.14, 0.09, shape >= STAR);
    // A ring's middle is tinted, so that it still reads as a point and not as a gap.
    let wall = select(0.52, 0.23, shape == HOLLOW_STAR);
    let hollow = select(0.0, 0.72 * coverage(edge + radius * wall), shape == RING || shape == HOLLOW_STAR);
    let filled = coverage(edge + rim) - hollow;
    return in.color * filled + screen.background * in.color.a * (coverage(edge) - filled);
}
