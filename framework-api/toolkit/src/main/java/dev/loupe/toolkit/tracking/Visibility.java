package dev.loupe.toolkit.tracking;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Features;
import dev.loupe.api.map.Window;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Vec3;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Checks a pose by the landmarks that it does not find. Where one wall is taken for its twin, the wall's landmarks are found, and those of the
 * ground and the surroundings are not. So it looks for patches of the image that lack all their landmarks, more than chance would.
 *
 * @param viewpoints for each landmark, the place in the window of the keyframe whose descriptor was sought
 */
record Visibility(Window window, int[] viewpoints, CameraModel camera) {
    /** A descriptor bears this change of view: the angle in radians plus the logarithm of the change of size. */
    private static final double BORNE = 0.15;

    /** A patch holds so many landmarks that chance would miss them all only this often. */
    private static final double CHANCE = 0.002;

    private static final int SMALLEST_PATCH = 8;
    private static final int MOST_PATCHES = 150;

    private record Expected(Vec3 bearing, boolean found) {}

    /** The share of the landmarks that should be in sight, and lie in a patch where none is found. */
    double missingShare(LocalMap.Localization fix, Features features) {
        List<Expected> expected = expected(fix, features);
        double rate = (double) expected.stream().filter(Expected::found).count() / expected.size();
        double patch = Math.max(SMALLEST_PATCH, Math.log(CHANCE) / Math.log(1 - rate));
        int probes = Math.min(expected.size(), MOST_PATCHES);
        BitSet missing = new BitSet();
        IntStream.range(0, probes)
                .mapToObj(n ->
                        missedAround(expected.get(n * expected.size() / probes).bearing(), expected))
                .filter(missed -> missed.cardinality() >= patch)
                .forEach(missing::or);
        return (double) missing.cardinality() / expected.size();
    }

    /** The landmarks that lie nearer to a bearing than the nearest that was found. */
    private static BitSet missedAround(Vec3 centre, List<Expected> expected) {
        double nearestFound = expected.stream()
                .filter(Expected::found)
                .mapToDouble(other -> other.bearing().dot(centre))
                .max()
                .orElse(-1);
        BitSet missed = new BitSet();
        IntStream.range(0, expected.size())
                .filter(i -> expected.get(i).bearing().dot(centre) > nearestFound)
                .forEach(missed::set);
        return missed;
    }

    private List<Expected> expected(LocalMap.Localization fix, Features features) {
        Vec3 centre = fix.cameraFromWindow().inverse().translation();
        int[] partner = fix.inliers().candidateOfQuery(window.landmarkCount());
        double borne = Math.max(
                BORNE,
                Quantiles.median(IntStream.range(0, fix.inliers().size())
                        .mapToDouble(m -> changeOfView(fix.inliers().query(m), centre))
                        .toArray()));
        // Where the image is blurred, dark or masked it has no features, and proves nothing.
        double spacing =
                Math.cos(camera.pixelAngle() * Math.sqrt((double) camera.width() * camera.height() / features.size()));
        List<Expected> expected = new ArrayList<>();
        double[] pixel = new double[2];
        for (int i = 0; i < partner.length; i++) {
            Vec3 bearing = fix.cameraFromWindow().apply(window.point(i)).unit();
            if (partner[i] >= 0
                    || (changeOfView(i, centre) <= borne
                            && camera.project(bearing, pixel)
                            && IntStream.range(0, features.size())
                                    .anyMatch(
                                            feature -> features.bearing(feature).dot(bearing) > spacing))) {
                expected.add(new Expected(bearing, partner[i] >= 0));
            }
        }
        return expected;
    }

    private double changeOfView(int landmark, Vec3 centre) {
        Vec3 then = window.point(landmark)
                .minus(window.windowFromKeyframe(viewpoints[landmark]).translation());
        Vec3 now = window.point(landmark).minus(centre);
        return then.angleTo(now) + Math.abs(Math.log(then.norm() / now.norm()));
    }
}
