package dev.loupe.sensors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.math.Vec3;
import dev.loupe.api.telemetry.GeoPoint;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.sf.geographiclib.Geodesic;
import net.sf.geographiclib.GeodesicData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GeodesyTest {
    @Property(seed = "1")
    void aPlaceComesBackFromTheTangentPlane(
            @ForAll @DoubleRange(min = -89, max = 89) double latitude,
            @ForAll @DoubleRange(min = -180, max = 180) double longitude,
            @ForAll @DoubleRange(min = -20_000, max = 20_000) double east,
            @ForAll @DoubleRange(min = -20_000, max = 20_000) double north) {
        GeoPoint origin = new GeoPoint(latitude, longitude, 300);
        Vec3 local = new Vec3(east, north, -40);
        assertThat(origin.toLocal(origin.toEarth(local)).distanceTo(local)).isLessThan(1e-4);
    }

    /** On the equator, a point a degree to the east lies on a circle of the Earth's radius. */
    @Test
    void theGroundFallsAwayFromThePlaneAlsoAcrossTheDateLine() {
        Vec3 local = new GeoPoint(0, 179.5, 0).toLocal(new GeoPoint(0, -179.5, 0));
        double angle = Math.toRadians(1);
        assertThat(local.distanceTo(new Vec3(Math.sin(angle), 0, Math.cos(angle) - 1).times(6378137)))
                .isLessThan(1e-3);
    }

    /** The figures are PROJ's. */
    @ParameterizedTest
    @CsvSource({
        "55.7, 13.2, 32633, 386876.654, 6174159.341",
        "-33.86, 151.21, 32756, 334416.394, 6251925.360",
        "0.5, -179.9, 32601, 177176.037, 55336.378"
    })
    void utmAgreesWithAnotherImplementation(double latitude, double longitude, int code, double east, double north) {
        GeoPoint place = new GeoPoint(latitude, longitude, 7);
        assertThat(UtmZone.of(place).epsgCode()).isEqualTo(code);
        assertThat(UtmZone.of(place).project(place).distanceTo(new Vec3(east, north, 7)))
                .isLessThan(0.002);
    }

    @Property(seed = "2")
    void localCoordinatesAgreeWithAGeodesic(
            @ForAll @DoubleRange(min = -89, max = 89) double latitude,
            @ForAll @DoubleRange(min = -180, max = 180) double azimuth) {
        GeodesicData way = Geodesic.WGS84.Direct(latitude, 8, azimuth, 1000);
        Vec3 local = new GeoPoint(latitude, 8, 0).toLocal(new GeoPoint(way.lat2, way.lon2, Double.NaN));
        assertThat(local.x()).isCloseTo(1000 * Math.sin(Math.toRadians(azimuth)), within(1e-4));
        assertThat(local.y()).isCloseTo(1000 * Math.cos(Math.toRadians(azimuth)), within(1e-4));
        assertThat(local.z()).isNaN();
    }
}
