package dev.loupe.flow;

import dev.loupe.api.feature.Features;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Moves a new keyframe's sightings to where their patches fit. */
record PatchAlignment(Picture picture, Grey grey, Lens lens, Features reference, Pose cameraFromKeyframe) {
    private static final double FARTHEST = 2;
    private static final double PROBE = 4;

    /** Below the first a patch is cut afresh; below the second, as a share of the frame's median, its track ends. */
    private static final double WORN = 0.85;

    private static final double WRONG = 0.7;
    private static final double MOST_RESIZING = 1.8;

    List<Sighting> apply(List<Sighting> sightings) {
        double[] likeness = sightings.stream().mapToDouble(this::align).toArray();
        double least = WRONG
                * Quantiles.median(
                        Arrays.stream(likeness).filter(Double::isFinite).toArray());
        List<Sighting> aligned = new ArrayList<>(sightings.size());
        for (int i = 0; i < likeness.length; i++) {
            Sighting flowed = sightings.get(i);
            Patch patch = flowed.track().patch;
            if (likeness[i] < least) {
                continue;
            }
            boolean fits = patch != null && likeness[i] >= WRONG && picture.isOpen(patch.x(), patch.y(), 1);
            aligned.add(
                    patch != null && fits
                            ? new Sighting(flowed.track(), patch.x(), patch.y(), lens.bearing(patch.x(), patch.y()))
                            : flowed);
            if (patch != null && (!fits || likeness[i] < WORN || patch.resizing() > MOST_RESIZING)) {
                flowed.track().patch = null;
            }
        }
        aligned.removeIf(sighting -> !sighting.bearing().isFinite());
        return aligned;
    }

    /** The likeness: 0 if the patch strays from the flow, and NaN if it cannot be tried. */
    private double align(Sighting sighting) {
        Patch patch = sighting.track().patch;
        if (patch == null || !patch.align(grey, sighting.x(), sighting.y(), change(sighting.track()))) {
            return Double.NaN;
        }
        return Math.abs(patch.x() - sighting.x()) + Math.abs(patch.y() - sighting.y()) < FARTHEST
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
