package dev.loupe.sensors;

import dev.loupe.api.math.Vec3;
import dev.loupe.api.telemetry.GeoPoint;
import net.sf.geographiclib.Constants;
import net.sf.geographiclib.Geodesic;
import net.sf.geographiclib.GeodesicData;

/** Metres east, north and up of an origin on the WGS 84 ellipsoid. */
record TangentPlane(GeoPoint origin) {
    /** Up is NaN where the altitude is. */
    Vec3 toLocal(GeoPoint place) {
        GeodesicData way =
                Geodesic.WGS84.Inverse(origin.latitude(), origin.longitude(), place.latitude(), place.longitude());
        double azimuth = Math.toRadians(way.azi1);
        double radius = radius(azimuth);
        double angle = way.s12 / radius;
        double out =
                (radius + (Double.isNaN(place.altitude()) ? origin.altitude() : place.altitude())) * Math.sin(angle);
        return new Vec3(
                out * Math.sin(azimuth),
                out * Math.cos(azimuth),
                (radius + place.altitude()) * Math.cos(angle) - radius - origin.altitude());
    }

    GeoPoint toEarth(Vec3 local) {
        double azimuth = Math.atan2(local.x(), local.y());
        double radius = radius(azimuth);
        double out = Math.hypot(local.x(), local.y());
        double up = radius + origin.altitude() + (Double.isNaN(local.z()) ? 0 : local.z());
        GeodesicData way = Geodesic.WGS84.Direct(
                origin.latitude(), origin.longitude(), Math.toDegrees(azimuth), radius * Math.atan2(out, up));
        return new GeoPoint(way.lat2, way.lon2, Double.isNaN(local.z()) ? Double.NaN : Math.hypot(out, up) - radius);
    }

    /** Euler's radius of curvature of the ground in one direction. */
    private double radius(double azimuth) {
        double eccentricitySquared = Constants.WGS84_f * (2 - Constants.WGS84_f);
        double w = 1 - eccentricitySquared * Math.pow(Math.sin(Math.toRadians(origin.latitude())), 2);
        double eastward = Constants.WGS84_a / Math.sqrt(w);
        double northward = eastward * (1 - eccentricitySquared) / w;
        return 1 / (Math.pow(Math.cos(azimuth), 2) / northward + Math.pow(Math.sin(azimuth), 2) / eastward);
    }
}
