// The exact distance to a conic, for pieces near crossings, sharp tips and branches that are closer than
// a stroke is wide. There the gradient vanishes or misleads, so the estimate of `conics.wgsl` fails.

// Returns a point of the path on which Lagrange's condition for the nearest point holds. The path runs
// from p (exponent → -∞) towards the other side of the curve.
fn lagrange_point(conic: Equation, p: vec2<f32>, exponent: f32) -> vec2<f32> {
    let shift = max(-min(conic.square.x, conic.square.y), 0.0);
    let scale = exp2(exponent);
    return (p + scale * (shift * p - conic.linear)) / (1.0 + scale * (shift + conic.square));
}

// Returns the distance to the nearest point of the curve. The equation is monotonic along the path of
// `lagrange_point`, so bisection on the exponent finds that point.
fn distance_to(given: Equation, pixel: vec2<f32>) -> f32 {
    // Exactly on an axis the path could not choose a side.
    let p = select(pixel, vec2(1e-3), abs(pixel) < vec2(1e-3));
    let orientation = select(1.0, -1.0, evaluate(given, p) < 0.0);
    let conic = Equation(given.square * orientation, given.linear * orientation, given.constant * orientation);
    var middle = 16.0;
    var step_size = 20.0;
    for (var halving = 0; halving < 15; halving++) {
        middle += select(-step_size, step_size, evaluate(conic, lagrange_point(conic, p, middle)) > 0.0);
        step_size /= 2.0;
    }
    return distance(p, lagrange_point(conic, p, middle));
}
