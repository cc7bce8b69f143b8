//! Newton polygons.

/// The vertices of the lower convex hull of points with ascending x.
pub fn lower_hull(points: impl IntoIterator<Item = (i128, i128)>) -> Vec<(i128, i128)> {
    let mut hull: Vec<(i128, i128)> = Vec::new();
    for (x, y) in points {
        while let [.., (x0, y0), (x1, y1)] = hull[..]
            && (y1 - y0) * (x - x0) >= (y - y0) * (x1 - x0)
        {
            hull.pop();
        }
        hull.push((x, y));
    }
    hull
}

/// The vertices of the convex hull of the quadrants above some points, which are in dictionary order.
pub fn newton_polygon(points: &[(i128, i128)]) -> Vec<(i128, i128)> {
    let mut lowest = i128::MAX;
    lower_hull(points.iter().copied().filter(|&(_, y)| {
        let descends = y < lowest;
        lowest = lowest.min(y);
        descends
    }))
}
