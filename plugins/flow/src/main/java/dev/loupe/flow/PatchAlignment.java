package dev.loupe.flow;

import dev.loupe.api.feature.Features;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Moves a new keyframe's observations to where their patches fit. */
record PatchAlignment(FlowFrame frame, PixelArray grey, Lens lens, Features reference, Pose cameraFromKeyframe) {
    private static final double FARTHEST = 2;
    private static final double PROBE = 4;

    /** Below the first a patch is cut afresh; below the second, as a share of the frame's median, its track ends. */
    private static final double WORN = 0.85;

    private static final double WRONG = 0.7;
    private static final double MOST_RESIZING = 1.8;

    /** Across a wide step the flow proves little, so a {@code strict} alignment keeps only the patches that fit. */
    List<Observation> apply(List<Observation> observations, boolean strict) {
        double[] likeness = observations.stream().mapToDouble(this::align).toArray();
        double least = WRONG
                * Quantiles.median(
                        Arrays.stream(likeness).filter(Double::isFinite).toArray());
        List<Observation> aligned = new ArrayList<>(observations.size());
        for (int i = 0; i < likeness.length; i++) {
            Observation flowed = observations.get(i);
            if (!(likeness[i] < least) && (!strict || flowed.track().matched || likeness[i] >= WRONG)) {
                aligned.add(moved(flowed, likeness[i]));
            }
        }
        aligned.removeIf(observation -> !observation.bearing().isFinite());
        return aligned;
    }

    /** Where its patch fits, if it does. */
    private Observation moved(Observation flowed, double likeness) {
        Track track = flowed.track();
        Patch patch = track.patch;
        if (patch == null || !(likeness >= WRONG) || !frame.isOpen(patch.x(), patch.y(), 1)) {
            track.patch = null;

            return flowed;
        }

        if (likeness < WORN || patch.resizing() > MOST_RESIZING) {
            track.patch = null;
        }
        return new Observation(track, patch.x(), patch.y(), lens.bearing(patch.x(), patch.y()));
    }

    /** The likeness: 0 if the patch strays from the flow, and NaN if it cannot be tried. */
    private double align(Observation observation) {
        Patch patch = observation.track().patch;
        if (patch == null || !patch.align(grey, observation.x(), observation.y(), change(observation.track()))) {
            return Double.NaN;
        }
        return Math.abs(patch.x() - observation.x()) + Math.abs(patch.y() - observation.y()) < FARTHEST
                ? patch.likeness()
                : 0;
    }

    /** How the image has changed round a track, if its surface faced the reference keyframe. */
    private double[] change(Track track) {
        double x = reference.keypoints().x(track.feature);
        double y = reference.keypoints().y(track.feature);
        double[] centre = carry(x, y, track);
        double[] right = carry(x + PROBE, y, track);
        double[] below = carry(x, y + PROBE, track);
        double[] change = {
            (right[0] - centre[0]) / PROBE,
            (right[1] - centre[1]) / PROBE,
            (below[0] - centre[0]) / PROBE,
            (below[1] - centre[1]) / PROBE
        };
        // Across a seam the three places fall apart.
        return Math.abs(change[0]) + Math.abs(change[1]) + Math.abs(change[2]) + Math.abs(change[3]) < 8
                ? change
                : new double[] {1, 0, 0, 1};
    }

    private double[] carry(double x, double y, Track track) {
        double[] pixel = {Double.NaN, Double.NaN};
        lens.camera()
                .project(
                        cameraFromKeyframe
                                .rotation()
                                .apply(lens.camera().unproject(x, y))
                                .plus(cameraFromKeyframe.translation().times(track.likelyInverseRange)),
                        pixel);
        return pixel;
    }
}
