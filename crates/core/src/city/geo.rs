//! Great-circle distances.

const EARTH_RADIUS_METRES: f64 = 6_371_008.8;

/// A position as a unit vector, so that a distance needs no trigonometry. NaN if unknown.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Point(pub [f64; 3]);

impl Point {
    pub fn new(lat: f64, lon: f64) -> Self {
        let (lat, lon) = (lat.to_radians(), lon.to_radians());
        Self([lat.cos() * lon.cos(), lat.cos() * lon.sin(), lat.sin()])
    }

    /// Latitude and longitude.
    pub fn degrees(self) -> (f64, f64) {
        let [x, y, z] = self.0;
        // Not `hypot`, which would raise the glibc that the addon needs to 2.35.
        (z.atan2((x * x + y * y).sqrt()).to_degrees(), y.atan2(x).to_degrees())
    }

    pub fn is_valid(lat: f64, lon: f64) -> bool {
        lat.abs() <= 90.0 && lon.abs() <= 180.0
    }

    pub fn is_known(self) -> bool {
        !self.0[0].is_nan()
    }

    /// The square of the metres in a straight line through the globe, which ranks as the distance does and is quicker.
    /// NaN if either position is unknown.
    #[inline(always)]
    pub fn squared_chord(self, other: Self) -> f64 {
        let [x, y, z] = [self.0[0] - other.0[0], self.0[1] - other.0[1], self.0[2] - other.0[2]];
        (x * x + y * y + z * z) * (EARTH_RADIUS_METRES * EARTH_RADIUS_METRES)
    }

    /// Infinite if either position is unknown.
    #[inline]
    pub fn metres_to(self, other: Self) -> f64 {
        let [x, y, z] = [0, 1, 2].map(|axis| self.0[axis] - other.0[axis]);
        let square = x * x + y * y + z * z;
        if square < 1e-5 {
            // Within 20 km, two terms of the arcsine's series are exact to rounding.
            EARTH_RADIUS_METRES * square.sqrt() * (1.0 + square / 24.0)
        } else if square.is_nan() {
            f64::INFINITY
        } else {
            2.0 * EARTH_RADIUS_METRES * (square.sqrt() / 2.0).min(1.0).asin()
        }
    }
}

/// For each point, the logarithm of its distance from the middle of them all, against the median one's. Zero where
/// the position is unknown.
pub fn remoteness(points: &[Point]) -> Vec<f32> {
    let known = || points.iter().filter(|point| point.is_known());
    let median = |mut values: Vec<f64>| match values.len() {
        0 => 0.0,
        count => *values.select_nth_unstable_by(count / 2, f64::total_cmp).1,
    };
    let middle = Point([0, 1, 2].map(|axis| median(known().map(|point| point.0[axis]).collect())));
    let usual = median(known().map(|point| point.metres_to(middle)).collect()) + 1.0;
    let of = |point: &Point| {
        if point.is_known() { (0.25 + point.metres_to(middle) / usual).min(20.0).ln() } else { 0.0 }
    };
    points.iter().map(|point| of(point) as f32).collect()
}

/// A disc that holds every path of some length, and is much quicker to test than the path.
#[derive(Clone, Copy)]
pub struct Disc {
    centre: [f64; 3],
    squared_radius: f64,
}

impl Disc {
    /// For paths of up to `metres` between two points, or from one to anywhere.
    pub fn around(from: Option<Point>, to: Option<Point>, metres: f64) -> Self {
        let (centre, radius) = match (from, to) {
            (Some(from), Some(to)) => ([0, 1, 2].map(|axis| (from.0[axis] + to.0[axis]) / 2.0), metres / 2.0),
            (from, _) => (from.map_or([f64::NAN; 3], |from| from.0), metres),
        };
        // The extra metre covers rounding.
        Self { centre, squared_radius: ((radius + 1.0) / EARTH_RADIUS_METRES).powi(2) }
    }

    /// False wherever a position is unknown.
    #[inline]
    pub fn excludes(self, point: Point) -> bool {
        let [x, y, z] = [0, 1, 2].map(|axis| point.0[axis] - self.centre[axis]);
        x * x + y * y + z * z > self.squared_radius
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_degree_of_latitude_is_a_360th_of_the_globe() {
        let degree = std::f64::consts::TAU * EARTH_RADIUS_METRES / 360.0;
        for degrees in [0.001, 0.18, 0.19, 40.0] {
            let metres = Point::new(10.0, 5.0).metres_to(Point::new(10.0 + degrees, 5.0));
            assert!((metres / (degree * degrees) - 1.0).abs() < 1e-9);
        }
        assert_eq!(Point::new(f64::NAN, f64::NAN).metres_to(Point::new(0.0, 0.0)), f64::INFINITY);
    }
}
