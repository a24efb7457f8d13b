// Cubics, drawn from their equations. Each instance is one square tile near the curve, with the
// equation in pixels from the tile's middle, y running up.

struct Tile {
    // The middle, half the side, and half the stroke's width.
    @location(0) bounds: vec4<f32>,
    // The coefficients of x³, x²y, xy² and y³.
    @location(1) degree_3: vec4<f32>,
    // The coefficients of x², xy and y².
    @location(2) degree_2: vec3<f32>,
    // The coefficients of x, y and 1, and then the pattern.
    @location(3) degree_1: vec4<f32>,
    @location(4) color: vec4<f32>,
}

struct Fragment {
    @builtin(position) position: vec4<f32>,
    @location(0) @interpolate(flat, either) bounds: vec4<f32>,
    @location(1) @interpolate(flat, either) degree_3: vec4<f32>,
    @location(2) @interpolate(flat, either) degree_2: vec3<f32>,
    @location(3) @interpolate(flat, either) degree_1: vec4<f32>,
    @location(4) @interpolate(flat, either) color: vec4<f32>,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, tile: Tile) -> Fragment {
    let pixel = tile.bounds.xy + square_corner(index) * tile.bounds.z;
    return Fragment(to_clip(pixel), tile.bounds, tile.degree_3, tile.degree_2, tile.degree_1, premultiplied(tile.color));
}

// Returns |t| for the zero of value + slope t + quadratic t² that is nearest 0. A complex zero counts as
// far, but not as missing, since rounding can make a double zero complex.
fn nearest_root(value: f32, slope: f32, quadratic: f32) -> f32 {
    let discriminant = slope * slope - 4.0 * value * quadratic;
    if discriminant < 0.0 {
        return sqrt(slope * slope - 100.0 * discriminant) / (2.0 * abs(quadratic));
    }
    return 2.0 * abs(value) / max(abs(slope) + sqrt(discriminant), 1e-20);
}

// Returns x², xy and y².
fn monomials_2(p: vec2<f32>) -> vec3<f32> {
    return p.xxy * p.xyy;
}

// Returns x³, x²y, xy² and y³.
fn monomials_3(p: vec2<f32>) -> vec4<f32> {
    return p.xxxy * p.xxyy * p.xyyy;
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let p = (to_pixel(in.position) - in.bounds.xy) * vec2(1.0, -1.0);
    // The Taylor expansion of the equation about the pixel.
    let growth = vec3(3.0, 2.0, 1.0) * in.degree_3.xyz * p.x + vec3(1.0, 2.0, 3.0) * in.degree_3.yzw * p.y;
    let degree_2 = in.degree_2 + growth;
    let mean = in.degree_2 + growth / 2.0;
    let gradient = in.degree_1.xy + vec2(2.0 * mean.x * p.x + mean.y * p.y, mean.y * p.x + 2.0 * mean.z * p.y);
    let value = in.degree_1.z + dot(in.degree_1.xy, p) + dot(in.degree_2 + growth / 3.0, monomials_2(p));
    // The distance along the gradient. Near a crossing that misleads, so two more directions are tried,
    // which come from the eigenvalues of the quadratic part.
    let gradient_length = max(length(gradient), 1e-20);
    let along = gradient / gradient_length;
    var dist = nearest_root(value, gradient_length, dot(degree_2, monomials_2(along)));
    let spread = length(vec2(degree_2.x - degree_2.z, degree_2.y));
    let eigenvalues = (degree_2.x + degree_2.z + vec2(spread, -spread)) / 2.0;
    let angle = atan2(degree_2.y, degree_2.x - degree_2.z + 1e-30) / 2.0;
    let axis = vec2(cos(angle), sin(angle));
    if eigenvalues.x * eigenvalues.y < 0.0 {
        // The normals of the two lines that a crossing looks like.
        let weights = sqrt(abs(eigenvalues) / spread);
        for (var side = -1.0; side < 2.0; side += 2.0) {
            let direction = axis * weights.x + vec2(-axis.y, axis.x) * weights.y * side;
            let quadratic = dot(degree_2, monomials_2(direction));
            let slope = dot(gradient, direction);
            if slope * slope >= 4.0 * value * quadratic {
                dist = min(dist, nearest_root(value, slope, quadratic));
            }
        }
    }
    // A cusp is where the equation is extreme along the eigenvector of the larger eigenvalue, and where
    // the smaller eigenvalue changes its sign.
    let is_first_strong = abs(eigenvalues.x) > abs(eigenvalues.y);
    let strong = select(vec2(-axis.y, axis.x), axis, is_first_strong);
    let weak = vec2(-strong.y, strong.x);
    let quadratic = select(eigenvalues.yx, eigenvalues, is_first_strong);
    let cusp = -strong * dot(gradient, strong) / (2.0 * quadratic.x) - weak * quadratic.y / (3.0 * dot(in.degree_3, monomials_3(weak)));
    let value_at_cusp = value + dot(gradient, cusp) + dot(degree_2, monomials_2(cusp)) + dot(in.degree_3, monomials_3(cusp));
    if length(cusp) < min(dist, 12.0) && abs(value_at_cusp) < 0.002 * abs(quadratic.x) {
        dist = length(cusp);
    }
    return in.color * pattern_coverage(dist, in.bounds.w, in.degree_1.w);
}
