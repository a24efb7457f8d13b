// Koch's curve on two points that can be dragged.
fn koch(from, to, depth) {
    if depth == 0 {
        Segment(from, to);
        return;
    }
    let first = Dilate(to, 1.0 / 3.0, from);
    let last = Dilate(to, 2.0 / 3.0, from);
    let tip = Rotate(last, degrees(60), first);
    Hide(first, tip, last);
    let corners = [from, first, tip, last, to];
    for k in 0..4 {
        koch(corners[k], corners[k + 1], depth - 1);
    }
}

let A = Point(-12, -3);
let B = Point(12, -3);
koch(A, B, 3);
