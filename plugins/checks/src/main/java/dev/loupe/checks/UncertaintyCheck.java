package dev.loupe.checks;

import dev.loupe.api.map.Window;
import dev.loupe.api.math.Pose;
import dev.loupe.api.optimize.Loss;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.verdict.Reason;
import dev.loupe.api.verdict.ResultCheck;
import jakarta.inject.Inject;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Asks the bundle adjustment's covariance how well the poses are determined. It knows only noise, and true errors are
 * several times as large, so the limits are far below what a user would accept.
 */
@Part(
        name = "uncertainty",
        doc = "Doubts poses that the observations hardly determine, by the adjustment's covariance.")
record UncertaintyCheck(Options options, RunContext run) implements ResultCheck {
    private static final int DRAWS = 24;
    /** This bounds the time and the memory. */
    private static final int MAX_WINDOW_KEYFRAMES = 1000;

    private static final int MIN_KEYFRAMES = 3;
    /** One stretch may stray this many times as far as the whole path may. */
    private static final double STRETCH_FACTOR = 3;

    private static final Loss LOSS = new Loss(Loss.Kind.HUBER, 2);

    record Options(
            @Option(
                    value = "0.35",
                    min = 0,
                    max = 100,
                    doc = "The largest RMS standard deviation of the positions, in percent of the path's extent.")
            double maxPosition,

            @Option(value = "0.5", min = 0, max = 180, doc = "The same for the orientations, in degrees.")
            double maxAngle,

            @Option(value = "ejml", doc = "Gives the covariance.")
            Optimizer optimizer) {}

    @Inject
    UncertaintyCheck {}

    @Override
    public List<Reason> check(Evidence evidence) {
        LargestMap largest = new LargestMap(evidence.result());
        BitSet covered = new BitSet();
        BitSet loose = new BitSet();
        for (int id : largest.ownKeyframes()) {
            if (!covered.get(id)) {
                Window window = largest.map().window(id, MAX_WINDOW_KEYFRAMES, 0);
                IntStream.range(0, window.coreSize()).map(window::keyframe).forEach(covered::set);
                looseIn(window, largest).map(window::keyframe).forEach(loose::set);
            }
        }
        return largest.reasons(
                loose::get,
                frames -> Reason.doubtful(
                        "weakly-determined",
                        "the pictures hardly determine the path through " + frames + ": quite another one would fit"
                                + " them as well. The camera mostly turns, or what it sees is far away, small or flat:"
                                + " move it farther, with near and far things in view"));
    }

    /** By their places in the window. */
    private IntStream looseIn(Window window, LargestMap largest) {
        SparseBundle bundle = new SparseBundle(largest.map(), window);
        int[] cameras = IntStream.of(bundle.heldCameras())
                .filter(camera -> !largest.isRotationOnly(window.keyframe(camera)))
                .toArray();
        double extent = largest.extent()
                / largest.map().worldFromKeyframe(window.keyframe(0)).scale();
        if (cameras.length < MIN_KEYFRAMES || !(extent > 0)) {
            return IntStream.empty();
        }
        List<double[]> steps = options.optimizer().drawPoseErrors(bundle.problem(cameras), LOSS, DRAWS, run.seed());
        if (steps.isEmpty()) {
            throw new IllegalStateException("its optimizer gives no covariance");
        }
        List<Pose> poses = IntStream.range(0, window.coreSize())
                .mapToObj(camera -> window.windowFromKeyframe(camera).rigid())
                .toList();
        PoseErrors errors =
                new PoseErrors(steps, poses, options.maxPosition() / 100 * extent, Math.toRadians(options.maxAngle()));
        double[] aboutCore = errors.aboutCore(cameras);
        int[] firm = IntStream.of(cameras)
                .filter(camera -> aboutCore[camera] <= STRETCH_FACTOR)
                .toArray();
        boolean allLoose = 2 * firm.length < cameras.length || !(errors.rms(firm) <= 1);
        return IntStream.of(cameras).filter(camera -> allLoose || aboutCore[camera] > STRETCH_FACTOR);
    }
}
