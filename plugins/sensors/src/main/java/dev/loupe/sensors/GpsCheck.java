package dev.loupe.sensors;

import dev.loupe.api.math.Vec3;
import dev.loupe.api.telemetry.GeoPoint;
import dev.loupe.api.telemetry.GpsFix;
import dev.loupe.api.verdict.Reason;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Whether some fixes can belong to a map: they must have its path's shape, leave the camera upright, and fit no worse
 * than their mirror image. A level path fits its mirror image exactly once it is turned over, so there only the
 * camera's attitude tells the two apart.
 *
 * @param assumed the receiver's usual error in metres
 */
record GpsCheck(MapFrame frame, Attitude attitude, GeoPoint origin, double assumed) {
    private static final double RESIDUAL_QUANTILE = 0.8;

    private static final String IF_UPSIDE_DOWN = "If the camera really hung upside down or looked straight up,"
            + " add --set scaleCorrector=gps --set scaleCorrector.upsideDown=true";

    /**
     * One way to read the fixes.
     *
     * @param residual in metres, after one similarity for the whole map; infinite if there is none
     * @param noise what the receiver and the map's drift would make of that
     */
    private record Reading(String cause, Misfit shape, boolean isUpsideDown, double residual, double noise) {
        boolean isSound() {
            return shape.passes() && !isUpsideDown;
        }
    }

    /** Empty if the fixes may be used, or tell too little to be judged. */
    Optional<Reason> fault(List<GpsFix> fixes) {
        if (fixes.size() < 3) {
            return Optional.empty();
        }
        Reading given = read(fixes, "", position -> position);
        if (given.isSound() && given.residual <= given.noise) {
            return Optional.empty();
        }
        Optional<Reading> mirror = mirrorImages(fixes)
                .filter(Reading::isSound)
                .filter(other -> other.residual < given.residual / 2 - given.noise / 2
                        || (given.isUpsideDown && given.shape.passes()))
                .min(Comparator.comparingDouble(Reading::residual));
        if (mirror.isPresent()) {
            return refusal(
                    "gps-mirrored",
                    "the GPS track is the mirror image of the camera's path",
                    mirror.get().cause + (given.isUpsideDown ? ". " + IF_UPSIDE_DOWN : ""));
        }
        if (!given.shape.passes()) {
            String misfit = String.format(
                    Locale.ROOT,
                    "the GPS track has another shape than the camera's path (they differ by %.0f times what noise and drift explain)",
                    given.shape.inSigmas());
            return refusal(
                    "gps-misfit",
                    misfit,
                    "The log may belong to other footage, or its clock be off (--time-offset), or the path be wrong."
                            + " For a poor receiver, give its error: --set scaleCorrector=gps --set scaleCorrector.sigma=10");
        }
        return given.isUpsideDown
                ? refusal("gps-mirrored", "the GPS would put the camera upside down", IF_UPSIDE_DOWN)
                : Optional.empty();
    }

    private Optional<Reason> refusal(String code, String finding, String advice) {
        return Optional.of(frame.refusal(code, finding, advice));
    }

    /** A swap also stretches the track, since a degree of longitude is shorter than one of latitude. */
    private Stream<Reading> mirrorImages(List<GpsFix> fixes) {
        Reading mirrored = read(
                fixes,
                "Check the log for a dropped minus sign or swapped latitude and longitude, and the video for mirroring",
                at -> new Vec3(-at.x(), at.y(), at.z()));
        if (Math.abs(origin.longitude()) > 90) {
            return Stream.of(mirrored);
        }
        Reading swapped = read(
                fixes,
                "It fits best with latitude and longitude swapped, so check the log's columns",
                at -> swapped(origin).toLocal(swapped(origin.toEarth(at))));
        return Stream.of(mirrored, swapped);
    }

    private static GeoPoint swapped(GeoPoint place) {
        return new GeoPoint(place.longitude(), place.latitude(), place.altitude());
    }

    private Reading read(List<GpsFix> given, String cause, UnaryOperator<Vec3> change) {
        List<GpsFix> fixes = given.stream()
                .map(fix -> fix.withPosition(change.apply(fix.position())))
                .toList();
        Misfit shape = GpsShape.misfit(fixes, frame.store(), assumed);
        GpsAlignment.Fit fit = new GpsAlignment(frame, attitude, fixes, assumed, time -> Vec3.ZERO).solve();
        if (fit == null) {
            return new Reading(cause, shape, false, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
        }
        List<Vec3> places = fixes.stream()
                .map(fix -> fit.earthFromWorld().apply(fix.cameraInWorld(frame.store())))
                .toList();
        return new Reading(
                cause,
                shape,
                attitude.isUpsideDown(fit.earthFromWorld().rotation()),
                new GpsResiduals(fixes, places::get, assumed).quantile(RESIDUAL_QUANTILE),
                Math.hypot(
                        assumed, GpsShape.DISTORTION_SIGMA * Spread.of(places).along()));
    }
}
