package dev.loupe.flow;

import dev.loupe.api.math.Pose;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The first rung: follows the tracks from the last posed frame with the point tracker. */
record FlowSearch(Parts parts, PoseEstimation estimation) {
    private static final int MARGIN = 3;

    /** With under this share of its landmarks as inliers, a pose may rest on a wrong prediction. */
    private static final double TRUSTED = 0.5;

    /** From the predicted motion, and with a wider window if that goes badly. */
    Estimate fromPrediction(TrackingState state, FlowFrame frame) {
        Pose predicted = state.predict(frame);
        Estimate first = solve(follow(state, frame, predicted, false));
        if (first.mappedCount()
                >= TRUSTED * state.tracks.stream().filter(track -> track.mapped).count()) {
            return first;
        }
        // A hand can stop or turn back within one frame.
        Pose guess = first.inliers().size() >= parts.options().minInliers()
                ? first.cameraFromKeyframe()
                : state.motion.last().keyframeFromCamera().inverse();
        Estimate again = solve(follow(state, frame, guess, true));
        return again.inliers().size() > first.inliers().size() ? again : first;
    }

    /** From a pose that matching has found; its matches go on supporting it. */
    Estimate guidedBy(Estimate matched, TrackingState state, FlowFrame frame) {
        Estimate followed = follow(state, frame, matched.cameraFromKeyframe(), false);
        return estimation.refine(
                new Estimate(matched.cameraFromKeyframe(), List.of(), followed.sought(), matched.rung()),
                Stream.concat(followed.inliers().stream(), matched.inliers().stream())
                        .toList());
    }

    private Estimate solve(Estimate followed) {
        Pose start = estimation
                .solve(followed.inliers(), followed.cameraFromKeyframe())
                .orElse(followed.cameraFromKeyframe());
        return estimation.refine(followed.with(start, List.of()), followed.inliers());
    }

    /** Seeks each track where a pose would have moved it since the last frame. All that are found count as inliers. */
    Estimate follow(TrackingState state, FlowFrame frame, Pose cameraFromKeyframe, boolean widely) {
        Pose lastFromKeyframe = state.motion.last().keyframeFromCamera().inverse();
        Pose step = cameraFromKeyframe.times(state.motion.last().keyframeFromCamera());
        Lens lens = parts.lens();
        List<Track> sought = new ArrayList<>();
        float[] starts = new float[2 * state.tracks.size()];
        float[] guesses = new float[starts.length];
        double[] pixel = new double[2];
        for (Track track : state.tracks) {
            double inverseRange = track.likelyInverseRange
                    / track.rayIn(lastFromKeyframe, track.likelyInverseRange).norm();
            if (lens.project(
                    step.rotation()
                            .apply(track.last.bearing())
                            .plus(step.translation().times(inverseRange)),
                    pixel)) {
                int at = 2 * sought.size();
                starts[at] = (float) track.last.x();
                starts[at + 1] = (float) track.last.y();
                guesses[at] = (float) pixel[0];
                guesses[at + 1] = (float) pixel[1];
                sought.add(track);
            }
        }
        int window = parts.options().flowWindow();
        float[] ends = parts.pointTracker()
                .track(
                        state.previous.prepared(),
                        frame.prepared(),
                        Arrays.copyOf(starts, 2 * sought.size()),
                        Arrays.copyOf(guesses, 2 * sought.size()),
                        widely ? 2 * window - 1 : window);
        List<Observation> found = new ArrayList<>(sought.size());
        for (int i = 0; i < sought.size(); i++) {
            if (frame.isOpen(ends[2 * i], ends[2 * i + 1], MARGIN)) {
                found.add(new Observation(
                        sought.get(i), ends[2 * i], ends[2 * i + 1], lens.bearing(ends[2 * i], ends[2 * i + 1])));
            }
        }
        found.removeIf(seen -> !seen.bearing().isFinite());
        return new Estimate(cameraFromKeyframe, found, sought, Estimate.Rung.FLOW);
    }
}
