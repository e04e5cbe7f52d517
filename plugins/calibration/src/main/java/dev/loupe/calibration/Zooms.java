package dev.loupe.calibration;

import dev.loupe.api.camera.CameraEstimate;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.slam.CameraEstimator;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.verdict.Reason;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Turns a measured zoom into stretches, and those into words. */
final class Zooms {
    /** A smaller change, as a share of the focal length, is not worth another pass. */
    private static final double MIN_LOG_CHANGE = 0.04;

    /** Changes with no longer a pause between them are one zoom. */
    private static final int MAX_PAUSE_FRAMES = 10;

    private Zooms() {}

    /** A change of the focal length by a factor, over some frames. */
    record Zoom(Reason.Frames frames, double factor) {
        @Override
        public String toString() {
            String when = frames.first() == frames.last() ? "at" : "from frame " + frames.first() + " to";
            return String.format(
                    Locale.ROOT,
                    "the focal length changes by %+.0f %% %s frame %d",
                    100 * (factor - 1),
                    when,
                    frames.last());
        }
    }

    static boolean measuredIn(List<FramePose> poses) {
        return poses.stream().anyMatch(pose -> Math.abs(Math.log(pose.zoom())) > MIN_LOG_CHANGE);
    }

    /** What a tracker has measured. A frame with no pose has the zoom of the one before. */
    static IntToDoubleFunction of(List<FramePose> poses) {
        NavigableMap<Integer, Double> factors = new TreeMap<>(Map.of(0, 1.0));
        poses.forEach(pose -> factors.put(pose.frame(), pose.zoom()));
        return frame -> factors.floorEntry(frame).getValue();
    }

    /** The pass's estimate with a further factor on each frame's focal length. */
    static CameraEstimate followed(CameraEstimator.Pass pass, IntToDoubleFunction factor) {
        CameraEstimate used = pass.camera();
        List<CameraEstimate.Stretch> stretches = new ArrayList<>();
        for (int frame = pass.firstFrame(); frame <= pass.lastFrame(); frame++) {
            Optional<Calibration> own = used.stretchOf(frame).map(CameraEstimate.Stretch::calibration);
            Calibration lens = LensUnknowns.zoomed(own.orElse(used.calibration()), factor.applyAsDouble(frame));
            int last = stretches.size() - 1;
            if (last >= 0
                    && stretches.get(last).last() == frame - 1
                    && stretches.get(last).calibration().equals(lens)) {
                stretches.set(
                        last, new CameraEstimate.Stretch(stretches.get(last).first(), frame, 0, lens));
            } else if (lens.number("fx") != used.calibration().number("fx")) {
                stretches.add(new CameraEstimate.Stretch(frame, frame, 0, lens));
            }
        }
        return new CameraEstimate(used.calibration(), used.source(), used.focalSigma(), stretches);
    }

    /** Each frame's focal length. Another device is no zoom. */
    static IntToDoubleFunction of(CameraEstimate estimate) {
        return frame -> estimate.stretchOf(frame)
                .filter(stretch -> stretch.device() == 0)
                .map(CameraEstimate.Stretch::calibration)
                .orElse(estimate.calibration())
                .number("fx");
    }

    static List<Zoom> find(CameraEstimator.Pass pass, IntToDoubleFunction focal) {
        int[] changes = IntStream.rangeClosed(pass.firstFrame() + 1, pass.lastFrame())
                .filter(frame -> focal.applyAsDouble(frame) != focal.applyAsDouble(frame - 1))
                .toArray();
        List<Zoom> zooms = new ArrayList<>();
        int first = 0;
        for (int i = 0; i < changes.length; i++) {
            if (i + 1 == changes.length || changes[i + 1] - changes[i] > MAX_PAUSE_FRAMES) {
                double factor = focal.applyAsDouble(changes[i]) / focal.applyAsDouble(changes[first] - 1);
                if (Math.abs(Math.log(factor)) > MIN_LOG_CHANGE) {
                    zooms.add(new Zoom(new Reason.Frames(changes[first], changes[i]), factor));
                }
                first = i + 1;
            }
        }
        return zooms;
    }
}
