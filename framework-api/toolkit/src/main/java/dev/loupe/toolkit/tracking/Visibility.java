package dev.loupe.toolkit.tracking;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.map.Window;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Vec3;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Checks a pose by the landmarks that it does not find. Where one wall is taken for its twin, the wall's landmarks are
 * found, and those of the ground and the surroundings are not. So it looks for patches of the image that lack all their
 * landmarks, more than chance would.
 *
 * @param viewpoints for each landmark, the place in the window of the keyframe whose descriptor was sought
 */
record Visibility(Window window, int[] viewpoints, CameraModel camera) {
    /** A descriptor still matches after this change of view: the angle in radians plus the log of the size's ratio. */
    private static final double MAX_VIEW_CHANGE = 0.15;

    /** A patch counts if missing all its landmarks by chance is less likely than this. */
    private static final double FALSE_ALARM_PROBABILITY = 0.002;

    private static final int MIN_PATCH_LANDMARKS = 8;
    private static final int MAX_PATCHES = 150;

    private record Expected(Vec3 bearing, boolean found) {}

    /** The share of the landmarks that should be in sight, and lie in a patch where none is found. */
    double missingShare(LocalMap.Localization pose, Features features) {
        List<Expected> expected = expected(pose, features);
        double rate = (double) expected.stream().filter(Expected::found).count() / expected.size();
        double patch = Math.max(MIN_PATCH_LANDMARKS, Math.log(FALSE_ALARM_PROBABILITY) / Math.log(1 - rate));
        int probes = Math.min(expected.size(), MAX_PATCHES);
        BitSet missing = new BitSet();
        for (int n = 0; n < probes; n++) {
            BitSet missed =
                    missedAround(expected.get(n * expected.size() / probes).bearing(), expected);
            if (missed.cardinality() >= patch) {
                missing.or(missed);
            }
        }
        return (double) missing.cardinality() / expected.size();
    }

    /** The landmarks that lie nearer to a bearing than the nearest that was found. */
    private static BitSet missedAround(Vec3 centre, List<Expected> expected) {
        double nearestFound = -1;
        for (Expected other : expected) {
            if (other.found()) {
                nearestFound = Math.max(nearestFound, other.bearing().dot(centre));
            }
        }
        BitSet missed = new BitSet();
        for (int i = 0; i < expected.size(); i++) {
            missed.set(i, expected.get(i).bearing().dot(centre) > nearestFound);
        }
        return missed;
    }

    private List<Expected> expected(LocalMap.Localization pose, Features features) {
        Vec3 centre = pose.cameraFromWindow().inverse().translation();
        Matches inliers = pose.inliers();
        int[] partner = inliers.candidateOfQuery(window.landmarkCount());
        double usualChange = Quantiles.median(inliers.size(), m -> changeOfView(inliers.query(m), centre));
        double maxViewChange = Math.max(MAX_VIEW_CHANGE, usualChange);
        // Where the image is blurred, dark or masked it has no features, and proves nothing.
        double spacing =
                Math.cos(camera.pixelAngle() * Math.sqrt((double) camera.width() * camera.height() / features.size()));
        List<Expected> expected = new ArrayList<>();
        double[] pixel = new double[2];
        for (int i = 0; i < partner.length; i++) {
            Vec3 bearing = pose.cameraFromWindow().apply(window.point(i)).unit();
            if (partner[i] >= 0
                    || (changeOfView(i, centre) <= maxViewChange
                            && camera.project(bearing, pixel)
                            && hasFeatureNear(features, bearing, spacing))) {
                expected.add(new Expected(bearing, partner[i] >= 0));
            }
        }
        return expected;
    }

    private static boolean hasFeatureNear(Features features, Vec3 bearing, double minCosine) {
        for (int feature = 0; feature < features.size(); feature++) {
            if (features.bearing(feature).dot(bearing) > minCosine) {
                return true;
            }
        }
        return false;
    }

    private double changeOfView(int landmark, Vec3 centre) {
        Vec3 then = window.point(landmark)
                .minus(window.windowFromKeyframe(viewpoints[landmark]).translation());
        Vec3 now = window.point(landmark).minus(centre);
        return then.angleTo(now) + Math.abs(Math.log(then.norm() / now.norm()));
    }
}
