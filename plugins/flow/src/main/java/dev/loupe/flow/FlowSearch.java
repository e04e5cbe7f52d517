package dev.loupe.flow;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import java.util.Arrays;

/** Poses a frame by following the last frame's tracks into it with the point tracker. */
record FlowSearch(TrackerContext context) {
    private static final int BORDER_PIXELS = 3;

    /** The solver gets at most this many landmarks, since the refiner finishes its pose with all. */
    private static final int MAX_SOLVER_LANDMARKS = 40;

    /** Below this share of the landmarks as inliers, the prediction may be wrong, and the flow is tried again. */
    private static final double MIN_LANDMARK_RATIO = 0.5;

    /** The share of the tracks in view that must agree on a reliable pose. */
    private static final double MIN_INLIER_RATIO = 0.45;

    /** From this number of inliers on, as in a car's turn, the lower ratio applies. */
    private static final int MANY_INLIERS = 110;

    private static final double MIN_RATIO_OF_MANY_INLIERS = 0.3;

    /** Below this share of the tracks, agreement may be chance: even after a cut, a twelfth agree. */
    private static final double MAX_CHANCE_RATIO = 0.15;

    /**
     * A pose, and what its inliers are judged against.
     *
     * @param found the tracks that the point tracker found, outliers too
     * @param sought how many tracks should have been in view
     * @param total how many the last frame had
     */
    record Result(Estimate estimate, TrackTable found, int sought, int total, int minInliers) {
        /** Whether no dearer search is needed. */
        boolean isReliable() {
            return areEnough(estimate.inliers().trackCount());
        }

        /** Whether this number of agreeing tracks would be reliable. */
        boolean areEnough(int tracks) {
            double ratio = tracks >= MANY_INLIERS ? MIN_RATIO_OF_MANY_INLIERS : MIN_INLIER_RATIO;
            return tracks >= minInliers && tracks >= ratio * Math.max(sought, total / 2.0);
        }

        /** Whether the pose will do if no other search finds one. */
        boolean isBeyondChance() {
            return estimate.inlierCount() >= Math.max(minInliers, MAX_CHANCE_RATIO * total);
        }

        Estimate withOutliers() {
            return new Estimate(estimate.cameraFromKeyframe(), found);
        }
    }

    private record Flow(TrackTable found, int sought) {}

    /** From the predicted motion, and again with a wider window if that loses many landmarks. */
    Result fromPrediction(LastFrame last, FlowFrame frame) {
        Result first = solve(last, frame, last.predict(frame), false);
        TrackTable inliers = first.estimate().inliers();
        if (inliers.mappedCount() >= MIN_LANDMARK_RATIO * last.tracks().mappedCount()) {
            return first;
        }
        // A hand can stop or turn back within one frame.
        Pose guess = inliers.size() >= context.minInliers()
                ? first.estimate().cameraFromKeyframe()
                : last.keyframeFromCamera().inverse();
        Result second = solve(last, frame, guess, true);
        return second.estimate().inlierCount() > inliers.size() ? second : first;
    }

    /** From a pose that matching has found. Its matches go on supporting it. */
    Result guidedBy(Estimate matched, LastFrame last, FlowFrame frame) {
        Flow flow = follow(last, frame, matched.cameraFromKeyframe(), false);
        return refine(matched.cameraFromKeyframe(), flow.found().plus(matched.inliers()), flow, last);
    }

    /** The same tracks under the camera that the frame has now. */
    Result again(Result first, LastFrame last) {
        CorrectedCamera camera = context.correctedCamera();
        TrackTable found = first.found().copy();
        for (int row = 0; row < found.size(); row++) {
            found.setObservation(row, found.x[row], found.y[row], camera.bearing(found.x[row], found.y[row]));
        }
        return refine(first.estimate().cameraFromKeyframe(), found, new Flow(found, first.sought()), last);
    }

    /** The orientation alone, for tracks that have no ranges yet. */
    Result rotation(LastFrame last, FlowFrame frame) {
        Pose predicted = last.predict(frame);
        Flow flow = follow(last, frame, predicted, true);
        return refine(predicted, flow.found(), flow, last);
    }

    private Result solve(LastFrame last, FlowFrame frame, Pose guess, boolean wideWindow) {
        Flow flow = follow(last, frame, guess, wideWindow);
        TrackTable sample = flow.found().sampleMapped(MAX_SOLVER_LANDMARKS);
        int minInliers = Math.max(context.minInliers() * 2 / 3, sample.size() / 4);
        return refine(context.estimator().solve(sample, guess, minInliers).orElse(guess), flow.found(), flow, last);
    }

    private Result refine(Pose start, TrackTable rows, Flow flow, LastFrame last) {
        Estimate estimate = context.estimator().refine(start, rows).among(flow.found());
        return new Result(estimate, flow.found(), flow.sought(), last.tracks().size(), context.minInliers());
    }

    /** Seeks each track where a pose would have moved it since the last frame. */
    private Flow follow(LastFrame last, FlowFrame frame, Pose cameraFromKeyframe, boolean wideWindow) {
        Pose lastFromKeyframe = last.keyframeFromCamera().inverse();
        Pose cameraFromLast = cameraFromKeyframe.times(last.keyframeFromCamera());
        CorrectedCamera camera = context.correctedCamera();
        TrackTable tracks = last.tracks();
        int[] rows = new int[tracks.size()];
        float[] starts = new float[2 * tracks.size()];
        float[] guesses = new float[starts.length];
        double[] pixel = new double[2];
        int sought = 0;
        for (int row = 0; row < tracks.size(); row++) {
            Vec3 parallax = cameraFromLast.translation().times(tracks.inverseRangeFrom(row, lastFromKeyframe));
            if (camera.project(
                    cameraFromLast.rotation().apply(tracks.bearing(row)).plus(parallax), pixel)) {
                starts[2 * sought] = (float) tracks.x[row];
                starts[2 * sought + 1] = (float) tracks.y[row];
                guesses[2 * sought] = (float) pixel[0];
                guesses[2 * sought + 1] = (float) pixel[1];
                rows[sought++] = row;
            }
        }
        int window = context.options().flowWindow();
        int side = wideWindow || frame.isFaint() ? 2 * window - 1 : window;
        starts = Arrays.copyOf(starts, 2 * sought);
        guesses = Arrays.copyOf(guesses, 2 * sought);
        float[] ends =
                context.pointTracker().trackFrames(last.frame().prepared(), frame.prepared(), starts, guesses, side);
        if (frame.isFaint()) {
            FaintTracks.dropUnlike(last.frame().frame().image(), frame.frame().image(), starts, ends);
        }
        TrackTable found = new TrackTable(sought);
        for (int n = 0; n < sought; n++) {
            double x = ends[2 * n];
            double y = ends[2 * n + 1];
            Vec3 bearing = frame.isUsable(x, y, BORDER_PIXELS) ? camera.bearing(x, y) : Vec3.NONE;
            if (bearing.isFinite()) {
                found.setObservation(found.add(tracks, rows[n]), x, y, bearing);
            }
        }
        return new Flow(found, sought);
    }
}
