package dev.loupe.checks;

import dev.loupe.api.math.Quantiles;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.verdict.Reason;
import dev.loupe.api.verdict.ResultCheck;
import jakarta.inject.Inject;
import java.util.List;

/** Looks for a {@link ResidualPattern} in most keyframes. */
@Part(
        name = "rigidity",
        doc = "Doubts a result whose residuals show that no rigid scene and fixed lens explain the footage.")
record RigidityCheck(Options options) implements ResultCheck {
    private static final int MAX_KEYFRAMES = 24;
    /** The median of fewer is too noisy. */
    private static final int MIN_KEYFRAMES = 5;

    record Options(
            @Option(
                    value = "0.08",
                    min = 0,
                    max = 1,
                    doc = "The largest correlation of neighbouring residuals, in the median keyframe.")
            double maxCorrelation) {}

    @Inject
    RigidityCheck {}

    @Override
    public List<Reason> check(Evidence evidence) {
        LargestMap largest = new LargestMap(evidence.result());
        int[] own = largest.ownKeyframes();
        double[] correlations = Spread.over(own.length, MAX_KEYFRAMES)
                .mapToDouble(n -> ResidualPattern.correlation(largest.map(), own[n]))
                .filter(Double::isFinite)
                .toArray();
        boolean patterned =
                correlations.length >= MIN_KEYFRAMES && Quantiles.median(correlations) > options.maxCorrelation();
        return largest.reasons(
                id -> patterned,
                frames -> Reason.doubtful(
                        "not-rigid",
                        "no rigid scene and fixed lens explain " + frames + ": patches of each picture move by"
                                + " themselves, so the path and the map may be deformed. The video may have been"
                                + " stabilised or otherwise warped, or the scene itself moves: use the original"
                                + " footage, or mask what moves with --mask"));
    }
}
