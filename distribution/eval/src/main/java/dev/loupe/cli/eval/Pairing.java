package dev.loupe.cli.eval;

import dev.loupe.api.math.Quantiles;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Two trajectories with poses at the same times, as {@link Score} needs them. */
record Pairing(Trajectory truth, Trajectory estimate) {
    /** A truth with shorter steps is a sensor's, and does not count the camera's frames. */
    private static final double MIN_CAMERA_STEP_SECONDS = 1 / 35.0;

    private static final double MIN_RATE_RATIO = 1.5;

    /** Whether the rows are the same camera's frames, so that nothing needs interpolating. */
    boolean sharesFrames() {
        double step = truth.usualStep();
        if (step < MIN_CAMERA_STEP_SECONDS && estimate.usualStep() > MIN_RATE_RATIO * step) {
            return false;
        }
        boolean truthIsDenser = step <= estimate.usualStep();
        Trajectory dense = truthIsDenser ? truth : estimate;
        Trajectory sparse = (truthIsDenser ? estimate : truth).during(dense);
        int[] partners = dense.partnersOf(sparse);
        double[] offsets = IntStream.range(0, partners.length)
                .filter(i -> partners[i] >= 0)
                .mapToDouble(i ->
                        Math.abs(dense.times().get(partners[i]) - sparse.times().get(i)))
                .toArray();
        return Quantiles.of(offsets, 0.75) < Math.max(Trajectory.SAME_TIME, 0.01 * dense.usualStep());
    }

    /** The denser one is interpolated. */
    Pairing interpolated() {
        double step = estimate.usualStep();
        if (!(step > 0 && truth.usualStep() > 0)) {
            return this;
        }
        if (MIN_RATE_RATIO * step < truth.usualStep()) {
            return new Pairing(truth, estimate.at(truth.times()));
        }
        // Where the estimate has no pose, the truth is taken at its rate, so that coverage and distances are whole.
        List<Double> times = new ArrayList<>();
        List<Double> own = estimate.times().stream()
                .filter(time -> time >= truth.start() - step && time <= truth.end() + step)
                .toList();
        double last = own.isEmpty()
                ? truth.start()
                : own.get(0) - step * (1 + Math.floor((own.get(0) - truth.start()) / step));
        for (double time :
                Stream.concat(own.stream(), Stream.of(truth.end() + step)).toList()) {
            double from = last;
            long missing = Math.min(truth.times().size(), Math.round((time - from) / step) - 1);
            LongStream.rangeClosed(1, missing).forEach(i -> times.add(from + i * (time - from) / (missing + 1)));
            times.add(time);
            last = time;
        }
        return new Pairing(truth.at(times), estimate);
    }
}
