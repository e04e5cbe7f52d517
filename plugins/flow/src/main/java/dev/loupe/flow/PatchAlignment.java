package dev.loupe.flow;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Vec3;
import java.util.Arrays;

/** Moves a new keyframe's tracks to where their patches fit, which takes out the drift of the flow. */
record PatchAlignment(TrackerContext context, LastFrame last, FlowFrame frame, PixelArray pixels) {
    /** A patch that ends further from the flow's place does not fit. */
    private static final double MAX_SHIFT_PIXELS = 2;

    /** Below this correlation a patch does not fit. Below this share of the frame's median, its track ends. */
    private static final double MIN_CORRELATION = 0.7;

    /** A patch is cut afresh below this correlation, or beyond this change of size. */
    private static final double MIN_CORRELATION_TO_KEEP = 0.85;

    private static final double MAX_SCALE_CHANGE = 1.8;

    /** The step of the finite differences that predict a patch's warp. */
    private static final double WARP_STEP_PIXELS = 4;

    /** A warp whose entries add up to more in size has crossed the seam of a panorama. */
    private static final double MAX_WARP_NORM = 8;

    /** Each patch is aligned by itself, so their number changes nothing. */
    private static final int SHARDS = 8;

    /** The pose from the aligned tracks, or the flow's if too few of them agree. It moves the patches. */
    Estimate refine(Estimate flowed) {
        TrackTable tracks = flowed.inliers().copy();
        Keypoints inReference =
                context.map().keyframe(last.reference()).features().keypoints();
        double[] correlations = new double[tracks.size()];
        context.run().map("align", SHARDS, shard -> {
            for (int row = shard * tracks.size() / SHARDS; row < (shard + 1) * tracks.size() / SHARDS; row++) {
                correlations[row] = align(tracks, row, inReference, flowed.cameraFromKeyframe());
            }
            return shard;
        });
        double least = MIN_CORRELATION
                * Quantiles.median(
                        Arrays.stream(correlations).filter(Double::isFinite).toArray());
        TrackTable aligned = new TrackTable(tracks.size());
        for (int row = 0; row < correlations.length; row++) {
            // Across a wide baseline the flow proves little, so there a track's patch must fit.
            boolean proven = !flowed.wideBaseline() || tracks.matched[row] || correlations[row] >= MIN_CORRELATION;
            if (proven && !(correlations[row] < least)) {
                addAligned(tracks, row, correlations[row], aligned);
            }
        }
        Estimate refined = context.estimator().refine(flowed.cameraFromKeyframe(), aligned);
        return refined.inlierCount() >= context.minInliers()
                ? refined
                : new Estimate(flowed.cameraFromKeyframe(), tracks);
    }

    /** Adds a track where its patch fits, or else where the flow has it. A worn patch is dropped in both tables. */
    private void addAligned(TrackTable tracks, int row, double correlation, TrackTable aligned) {
        Patch patch = tracks.patch[row];
        if (patch == null || !(correlation >= MIN_CORRELATION) || !frame.isUsable(patch.x(), patch.y(), 1)) {
            tracks.patch[row] = null;
            aligned.add(tracks, row);
            return;
        }
        if (correlation < MIN_CORRELATION_TO_KEEP || patch.scaleChange() > MAX_SCALE_CHANGE) {
            tracks.patch[row] = null;
        }
        Vec3 bearing = context.correctedCamera().bearing(patch.x(), patch.y());
        if (bearing.isFinite()) {
            aligned.setObservation(aligned.add(tracks, row), patch.x(), patch.y(), bearing);
        }
    }

    /** Returns the correlation: 0 if the patch strays from the flow, and NaN if it cannot be tried. */
    private double align(TrackTable tracks, int row, Keypoints inReference, Pose cameraFromKeyframe) {
        Patch patch = tracks.patch[row];
        if (patch == null) {
            return Double.NaN;
        }
        int feature = tracks.feature[row];
        double[] warp = predictWarp(
                context.camera(),
                inReference.x(feature),
                inReference.y(feature),
                tracks.filteredInverseRange[row],
                cameraFromKeyframe);
        if (!patch.align(pixels, tracks.x[row], tracks.y[row], warp)) {
            return Double.NaN;
        }
        double shift = Math.abs(patch.x() - tracks.x[row]) + Math.abs(patch.y() - tracks.y[row]);
        return shift < MAX_SHIFT_PIXELS ? patch.correlation() : 0;
    }

    /** How the image round a pixel of the reference keyframe has changed, if its surface faced that keyframe. */
    static double[] predictWarp(CameraModel camera, double x, double y, double inverseRange, Pose cameraFromKeyframe) {
        double[] centre = transfer(camera, x, y, inverseRange, cameraFromKeyframe);
        double[] right = transfer(camera, x + WARP_STEP_PIXELS, y, inverseRange, cameraFromKeyframe);
        double[] below = transfer(camera, x, y + WARP_STEP_PIXELS, inverseRange, cameraFromKeyframe);
        double[] warp = {
            (right[0] - centre[0]) / WARP_STEP_PIXELS,
            (right[1] - centre[1]) / WARP_STEP_PIXELS,
            (below[0] - centre[0]) / WARP_STEP_PIXELS,
            (below[1] - centre[1]) / WARP_STEP_PIXELS
        };
        double norm = Math.abs(warp[0]) + Math.abs(warp[1]) + Math.abs(warp[2]) + Math.abs(warp[3]);
        return norm < MAX_WARP_NORM ? warp : new double[] {1, 0, 0, 1};
    }

    private static double[] transfer(
            CameraModel camera, double x, double y, double inverseRange, Pose cameraFromKeyframe) {
        double[] pixel = {Double.NaN, Double.NaN};
        Vec3 turned = cameraFromKeyframe.rotation().apply(camera.unproject(x, y));
        camera.project(turned.plus(cameraFromKeyframe.translation().times(inverseRange)), pixel);
        return pixel;
    }
}
