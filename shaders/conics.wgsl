// The quick distance to a conic, for pieces away from crossings, sharp tips and close branches.
// `conic_near_singular.wgsl` is a separate shader, because a branch to it would slow down every pixel.

// Returns the distance to the curve along the gradient. That is exact for circles and lines, and close
// to the true distance wherever the curve is not nearly singular.
fn distance_to(conic: Equation, p: vec2<f32>) -> f32 {
    let residual = evaluate(conic, p);
    let half_gradient = conic.square * p + conic.linear;
    let gradient_squared = max(dot(half_gradient, half_gradient), 1e-30);
    let second_order = dot(conic.square, half_gradient * half_gradient) / gradient_squared;
    return abs(residual) / (sqrt(gradient_squared) + sqrt(max(gradient_squared - residual * second_order, 0.0)));
}
