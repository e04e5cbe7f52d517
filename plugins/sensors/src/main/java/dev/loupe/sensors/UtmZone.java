package dev.loupe.sensors;

import dev.loupe.api.math.Vec3;
import dev.loupe.api.telemetry.GeoPoint;
import net.sf.geographiclib.Constants;

/**
 * A zone of the Universal Transverse Mercator grid on WGS 84. Krüger's series to the third order is good to a
 * millimetre.
 */
record UtmZone(int number, boolean north) {
    private static final double N = Constants.WGS84_f / (2 - Constants.WGS84_f);
    private static final double RADIUS = 0.9996 * Constants.WGS84_a / (1 + N) * (1 + N * N / 4 + N * N * N * N / 64);
    private static final double[] TERMS = {
        N / 2 - 2 * N * N / 3 + 5 * N * N * N / 16, 13 * N * N / 48 - 3 * N * N * N / 5, 61 * N * N * N / 240
    };

    static UtmZone of(GeoPoint place) {
        return new UtmZone(
                1 + Math.floorMod((int) Math.floor((place.longitude() + 180) / 6), 60), place.latitude() >= 0);
    }

    int epsgCode() {
        return (north ? 32600 : 32700) + number;
    }

    /** Easting, northing and altitude. */
    Vec3 project(GeoPoint place) {
        double eccentricity = 2 * Math.sqrt(N) / (1 + N);
        double sine = Math.sin(Math.toRadians(place.latitude()));
        double tangent = Math.sinh(atanh(sine) - eccentricity * atanh(eccentricity * sine));
        double longitude = Math.toRadians(place.longitude() - (6 * number - 183));
        double xi = Math.atan2(tangent, Math.cos(longitude));
        double eta = atanh(Math.sin(longitude) / Math.hypot(1, tangent));
        double east = eta;
        double up = xi;
        for (int j = 1; j <= TERMS.length; j++) {
            east += TERMS[j - 1] * Math.cos(2 * j * xi) * Math.sinh(2 * j * eta);
            up += TERMS[j - 1] * Math.sin(2 * j * xi) * Math.cosh(2 * j * eta);
        }
        return new Vec3(500_000 + RADIUS * east, (north ? 0 : 10_000_000) + RADIUS * up, place.altitude());
    }

    private static double atanh(double x) {
        return Math.log((1 + x) / (1 - x)) / 2;
    }
}
