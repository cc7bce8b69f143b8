//! Resolutions of plane curves, and their pictures.

mod common;

use common::{Random, answer, igusa, json_lines, rounds};
use igusa::{BigRational, Format, Options, Polynomial, Resolution};
use serde_json::json;

fn resolved(f: &str, local: bool) -> Resolution {
    f.parse::<Polynomial>().unwrap().resolve(&Options::new().local(local)).unwrap()
}

fn data(resolution: &Resolution) -> Vec<(u64, u64)> {
    resolution.components().iter().map(|curve| (curve.order, curve.nu)).collect()
}

#[test]
fn json_has_the_graph_of_the_cusp_with_a_form() {
    let got = &json_lines(&answer(&["resolve", "y^2 - x^3", "--form", "x", "--format", "json"]))[0];
    let column =
        |list: &str, field: &str| json!(got[list].as_array().unwrap().iter().map(|c| &c[field]).collect::<Vec<_>>());
    assert_eq!(column("components", "N"), json!([2, 3, 6, 1, 0]));
    assert_eq!(column("components", "nu"), json!([3, 4, 7, 1, 2]));
    assert_eq!(column("components", "self_intersection"), json!([-3, -2, -1, null, null]));
    assert_eq!(column("intersections", "components"), json!([["E1", "E3"], ["E1", "C2"], ["E2", "E3"], ["E3", "C1"]]));
    assert_eq!((&got["candidate_poles"], &got["form"]), (&json!(["-1", "-7/6", "-4/3", "-3/2"]), &json!("x")));
}

#[test]
fn conjugate_points_are_given_once_and_local_keeps_the_origin() {
    let two_cusps = resolved("(x^2 - 2)^2 - y^3", false);
    assert_eq!(data(&two_cusps), [(2, 2), (3, 3), (6, 5), (1, 1)]);
    let last = &two_cusps.components()[2];
    assert_eq!((last.conjugates, last.field.as_deref()), (Some(2), Some("a^2 - 2")));
    assert_eq!(last.meets, [(0, 2), (1, 2), (3, 2)]);
    assert_eq!(resolved("(x^2 - 2)^2 - y^3", true).log_canonical_threshold(), None);
    let f = "(y^2 - x^3)^2 - 4*x^5*y - x^7";
    assert_eq!(data(&resolved(f, true)), [(4, 2), (6, 3), (12, 5), (13, 6), (26, 11), (1, 1)]);
    assert_eq!(resolved(f, false).components().len(), 7);
}

/// On an exceptional curve E, the total transform has degree 0 and the canonical divisor has degree −2 − E·E.
#[test]
fn numerical_data_satisfy_the_intersection_relations() {
    for seed in 0..rounds(40) {
        let random = &mut Random::new(seed);
        let mut branch = || {
            let [a, b, c] = [2, 3, 5].map(|bound| 1 + random.below(bound));
            format!("((y^{a} - {c}*x^{b})^2 - x^{}*y)^{}", 2 * b + random.below(3), 1 + random.below(2))
        };
        let (f, form) = (format!("{}*{}", branch(), branch()), random.pick(&["1", "x", "y^2 - x^3"]));
        let resolution =
            f.parse::<Polynomial>().unwrap().with_form(form).unwrap().resolve(&Options::new().local(true)).unwrap();
        let curves = resolution.components();
        assert!(curves[0].self_intersection.is_some(), "{f}");
        for (curve, conjugates, square) in
            curves.iter().filter_map(|c| Some((c, c.conjugates? as i64, c.self_intersection?)))
        {
            let degree = |order: fn(&igusa::Component) -> u64| {
                let others: u64 = curve.meets.iter().map(|&(other, points)| order(&curves[other]) * points).sum();
                others as i64 + conjugates * square * order(curve) as i64
            };
            assert_eq!((degree(|c| c.order), degree(|c| c.nu - 1)), (0, conjugates * (-2 - square)), "{f}, {form}");
        }
    }
}

#[test]
fn the_threshold_of_a_binomial_is_the_sum_of_reciprocals() {
    for (a, b) in [(2, 3), (4, 6), (5, 5), (7, 30)] {
        let expected = BigRational::new((a + b).into(), (a * b).into());
        assert_eq!(resolved(&format!("x^{a} + y^{b}"), false).log_canonical_threshold(), Some(expected));
    }
}

#[test]
fn every_picture_draws_each_conjugate() {
    let resolution = resolved("(y^2 - 2*x^2)^2 - x^7", true);
    let count = |format, mark| resolution.render(format).unwrap().matches(mark).count();
    assert_eq!([count(Format::Svg, "<circle"), count(Format::Tikz, "node[curve")], [7, 7]);
    assert_eq!(
        [count(Format::Svg, "<polygon"), count(Format::Tikz, "[->]"), count(Format::Dot, "dir=forward")],
        [2; 3]
    );
    assert_eq!(count(Format::Dot, " -- "), 8);
    assert!(resolution.render(Format::Sage).unwrap_err().to_string().contains("tikz"));
}

#[test]
fn what_is_no_plane_curve_is_refused() {
    let cases = [("x*y*z", "plane curve"), ("x, y", "not for a system"), ("x - x", "f is zero"), ("x - p", "no prime")];
    for (f, cause) in cases {
        let run = igusa(&["resolve", f]);
        assert!(run.status == 2 && run.out.is_empty() && run.err.contains(cause), "{f}: {}", run.err);
    }
}
