// Cubics, drawn from their equations. Each instance is one square near the curve (src/view/tiles.rs),
// with the equation in pixels from its middle, y running up.

struct Tile {
    // The middle, half the side, and half the stroke's width.
    @location(0) square: vec4<f32>,
    // The coefficients of x³, x²y, xy² and y³; of x², xy and y²; of x, y and 1, then the pattern.
    @location(1) third: vec4<f32>,
    @location(2) second: vec3<f32>,
    @location(3) first: vec4<f32>,
    @location(4) color: vec4<f32>,
}

struct Fragment {
    @builtin(position) position: vec4<f32>,
    @location(0) @interpolate(flat, either) square: vec4<f32>,
    @location(1) @interpolate(flat, either) third: vec4<f32>,
    @location(2) @interpolate(flat, either) second: vec3<f32>,
    @location(3) @interpolate(flat, either) first: vec4<f32>,
    @location(4) @interpolate(flat, either) ink: vec4<f32>,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, tile: Tile) -> Fragment {
    let pixel = tile.square.xy + square_corner(index) * tile.square.z;
    return Fragment(to_clip(pixel), tile.square, tile.third, tile.second, tile.first, premultiplied(tile.color));
}

// The way to the nearest zero of value + slope t + bend t². A complex one counts as far, but not
// as missing, since rounding makes a double zero complex.
fn root(value: f32, slope: f32, bend: f32) -> f32 {
    let discriminant = slope * slope - 4.0 * value * bend;
    if discriminant < 0.0 {
        return sqrt(slope * slope - 100.0 * discriminant) / (2.0 * abs(bend));
    }
    return 2.0 * abs(value) / max(abs(slope) + sqrt(discriminant), 1e-20);
}

fn squares(p: vec2<f32>) -> vec3<f32> {
    return p.xxy * p.xyy;
}

fn cubes(p: vec2<f32>) -> vec4<f32> {
    return p.xxxy * p.xxyy * p.xyyy;
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let p = (to_pixel(in.position) - in.square.xy) * vec2(1.0, -1.0);
    // The same equation about the pixel.
    let growth = vec3(3.0, 2.0, 1.0) * in.third.xyz * p.x + vec3(1.0, 2.0, 3.0) * in.third.yzw * p.y;
    let second = in.second + growth;
    let mean = in.second + growth / 2.0;
    let slope = in.first.xy + vec2(2.0 * mean.x * p.x + mean.y * p.y, mean.y * p.x + 2.0 * mean.z * p.y);
    let value = in.first.z + dot(in.first.xy, p) + dot(in.second + growth / 3.0, squares(p));
    // Along the gradient; and, since near a crossing that misleads, along the two principal bends.
    let steepness = max(length(slope), 1e-20);
    let along = slope / steepness;
    var gap = root(value, steepness, dot(second, squares(along)));
    let spread = length(vec2(second.x - second.z, second.y));
    let bends = (second.x + second.z + vec2(spread, -spread)) / 2.0;
    let turn = atan2(second.y, second.x - second.z + 1e-30) / 2.0;
    let axis = vec2(cos(turn), sin(turn));
    if bends.x * bends.y < 0.0 {
        // The normals of the two lines that a crossing looks like.
        let parts = sqrt(abs(bends) / spread);
        for (var side = -1.0; side < 2.0; side += 2.0) {
            let way = axis * parts.x + vec2(-axis.y, axis.x) * parts.y * side;
            let bend = dot(second, squares(way));
            let rise = dot(slope, way);
            if rise * rise >= 4.0 * value * bend {
                gap = min(gap, root(value, rise, bend));
            }
        }
    }
    // A cusp is at the bottom of the strong bend, where the weak one changes its sign.
    let is_first_strong = abs(bends.x) > abs(bends.y);
    let strong = select(vec2(-axis.y, axis.x), axis, is_first_strong);
    let weak = vec2(-strong.y, strong.x);
    let bend = select(bends.yx, bends, is_first_strong);
    let cusp = -strong * dot(slope, strong) / (2.0 * bend.x) - weak * bend.y / (3.0 * dot(in.third, cubes(weak)));
    let there = value + dot(slope, cusp) + dot(second, squares(cusp)) + dot(in.third, cubes(cusp));
    if length(cusp) < min(gap, 12.0) && abs(there) < 0.002 * abs(bend.x) {
        gap = length(cusp);
    }
    return in.ink * pattern_coverage(gap, in.square.w, in.first.w);
}
