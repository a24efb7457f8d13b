// The distance to a conic that has room. A branch to the slow way would slow every pixel down.

// The way to the curve along the gradient: exact for circles and lines, and close wherever the
// curve has room.
fn distance_to(conic: Equation, p: vec2<f32>) -> f32 {
    let here = value(conic, p);
    let slope = conic.square * p + conic.linear;
    let steepness = max(dot(slope, slope), 1e-30);
    let bend = dot(conic.square, slope * slope) / steepness;
    return abs(here) / (sqrt(steepness) + sqrt(max(steepness - here * bend, 0.0)));
}
