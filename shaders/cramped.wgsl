// The distance to a conic where it has no room.

// A point of the path on which Lagrange's condition for the nearest point holds, running from p
// (power → -∞) towards the other side of the curve.
fn descend(conic: Equation, p: vec2<f32>, power: f32) -> vec2<f32> {
    let dip = max(-min(conic.square.x, conic.square.y), 0.0);
    let stride = exp2(power);
    return (p + stride * (dip * p - conic.linear)) / (1.0 + stride * (dip + conic.square));
}

// The true distance, for crossings, sharp tips and branches closer than a stroke, where the
// gradient vanishes or misleads. The equation is monotonic along the path, so bisection finds it.
fn distance_to(given: Equation, pixel: vec2<f32>) -> f32 {
    // Exactly on an axis the path could not choose a side.
    let p = select(pixel, vec2(1e-3), abs(pixel) < vec2(1e-3));
    let flip = select(1.0, -1.0, value(given, p) < 0.0);
    let conic = Equation(given.square * flip, given.linear * flip, given.constant * flip);
    var middle = 16.0;
    var stride = 20.0;
    for (var halving = 0; halving < 15; halving++) {
        middle += select(-stride, stride, value(conic, descend(conic, p, middle)) > 0.0);
        stride /= 2.0;
    }
    return distance(p, descend(conic, p, middle));
}
