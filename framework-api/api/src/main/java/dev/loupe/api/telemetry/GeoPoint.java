package dev.loupe.api.telemetry;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;

/** A place on Earth: degrees of WGS 84, and metres above whatever the GPS counts from. */
public record GeoPoint(double latitude, double longitude, double altitude) {
    private static final double EQUATOR_RADIUS_METRES = 6_378_137;
    private static final double FLATTENING = 1 / 298.257223563;
    private static final double ECCENTRICITY_SQUARED = FLATTENING * (2 - FLATTENING);

    /** Each step gains two digits of the latitude. */
    private static final int LATITUDE_STEPS = 6;

    /** A place in metres east, north and up of this one. Up is NaN where the place's altitude is. */
    public Vec3 toLocal(GeoPoint place) {
        boolean hasAltitude = !Double.isNaN(place.altitude);
        Vec3 local = earthFromLocal()
                .inverse()
                .apply(place.centredAt(hasAltitude ? place.altitude : altitude).minus(centredAt(altitude)));
        return hasAltitude ? local : new Vec3(local.x(), local.y(), Double.NaN);
    }

    /** The inverse of {@link #toLocal}. */
    public GeoPoint toEarth(Vec3 local) {
        boolean hasAltitude = !Double.isNaN(local.z());
        Vec3 point = centredAt(altitude)
                .plus(earthFromLocal().apply(hasAltitude ? local : new Vec3(local.x(), local.y(), 0)));
        double fromAxis = Math.hypot(point.x(), point.y());
        double phi = Math.atan2(point.z(), fromAxis * (1 - ECCENTRICITY_SQUARED));
        for (int step = 0; step < LATITUDE_STEPS; step++) {
            phi = Math.atan2(point.z() + ECCENTRICITY_SQUARED * normalRadius(phi) * Math.sin(phi), fromAxis);
        }
        double height = fromAxis * Math.cos(phi)
                + point.z() * Math.sin(phi)
                - EQUATOR_RADIUS_METRES * EQUATOR_RADIUS_METRES / normalRadius(phi);
        return new GeoPoint(
                Math.toDegrees(phi),
                Math.toDegrees(Math.atan2(point.y(), point.x())),
                hasAltitude ? height : Double.NaN);
    }

    /** From the east-north-up frame at another place into the one here. */
    public Pose localFrom(GeoPoint other) {
        return new Pose(earthFromLocal().inverse().times(other.earthFromLocal()), toLocal(other));
    }

    /** The radius of curvature in the prime vertical, at a latitude in radians. */
    private static double normalRadius(double phi) {
        return EQUATOR_RADIUS_METRES / Math.sqrt(1 - ECCENTRICITY_SQUARED * Math.sin(phi) * Math.sin(phi));
    }

    /** Earth-centred, Earth-fixed coordinates of the point at a height above this place's ground. */
    private Vec3 centredAt(double height) {
        double phi = Math.toRadians(latitude);
        return up().times(normalRadius(phi) + height)
                .minus(new Vec3(0, 0, ECCENTRICITY_SQUARED * normalRadius(phi) * Math.sin(phi)));
    }

    private Vec3 up() {
        double phi = Math.toRadians(latitude);
        double lambda = Math.toRadians(longitude);
        return new Vec3(Math.cos(phi) * Math.cos(lambda), Math.cos(phi) * Math.sin(lambda), Math.sin(phi));
    }

    private Rotation earthFromLocal() {
        double lambda = Math.toRadians(longitude);
        Vec3 east = new Vec3(-Math.sin(lambda), Math.cos(lambda), 0);
        return Rotation.ofColumns(east, up().cross(east), up());
    }
}
