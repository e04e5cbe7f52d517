package dev.loupe.scale;

import dev.loupe.api.map.MapView;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.telemetry.MetricScale;
import dev.loupe.api.verdict.Reason;
import dev.loupe.api.verdict.ResultCheck;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Judges the scale once every source has had its say. */
@Part(name = "scale", doc = "Doubts a map in metres whose scale has a sigma of over 10 %.")
final class ScaleCheck implements ResultCheck {
    private static final double MAX_SIGMA = 0.1;

    @Override
    public List<Reason> check(Evidence evidence) {
        return evidence.result().maps().stream()
                .flatMap(first -> fault(evidence.result().map(), first).stream())
                .toList();
    }

    /** Of the map whose oldest keyframe is {@code first}. */
    private static Optional<Reason> fault(MapView map, int first) {
        return map.scaleOf(first)
                .filter(scale -> scale.sigma() > MAX_SIGMA)
                .map(scale -> Reason.doubtful(
                        "uncertain-scale",
                        String.format(
                                Locale.ROOT,
                                "lengths in the map that begins at frame %d are uncertain by %.0f %%, from %s. %s",
                                map.keyframe(first).frame(),
                                100 * scale.sigma(),
                                scale.source(),
                                advice(scale))));
    }

    private static String advice(MetricScale scale) {
        return scale.figures().getOrDefault(RoadSurvey.FOCAL_SIGMA, 0.0) > scale.sigma() / 2
                ? "Lengths along a road are only as good as the focal length: give a calibration with --camera FILE"
                : "Correct any source that disagrees, or add one that spans the whole path, such as --gps, --speed or a long --distance";
    }
}
