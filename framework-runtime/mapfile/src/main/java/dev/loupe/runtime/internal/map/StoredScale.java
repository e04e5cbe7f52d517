package dev.loupe.runtime.internal.map;

import dev.loupe.api.math.Vec3;
import dev.loupe.api.telemetry.GeoPoint;
import dev.loupe.api.telemetry.GpsFix;
import dev.loupe.api.telemetry.MetricScale;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A {@link MetricScale} as JSON has it. A fix is the camera's place in its keyframe, its position, its time and that
 * keyframe. Older maps have no {@code verticalMeasured}.
 */
record StoredScale(
        String source,
        double sigma,
        boolean level,
        @Nullable Boolean verticalMeasured,
        @Nullable GeoPoint origin,
        List<List<Double>> fixes,
        Map<String, Double> figures) {
    private static final int ROW = 8;

    static String toJson(MetricScale scale) {
        return StoredJson.write(new StoredScale(
                scale.source(),
                scale.sigma(),
                scale.isLevel(),
                scale.isVerticalMeasured(),
                scale.origin().orElse(null),
                scale.fixes().stream().map(StoredScale::row).toList(),
                scale.figures()));
    }

    private static List<Double> row(GpsFix fix) {
        double[] numbers = new double[ROW];
        fix.cameraInKeyframe().store(numbers, 0);
        fix.position().store(numbers, 1);
        numbers[6] = fix.time();
        numbers[7] = fix.keyframe();
        return Arrays.stream(numbers).boxed().toList();
    }

    /** Throws IllegalArgumentException if the text is damaged. */
    static MetricScale ofJson(String json) {
        return StoredJson.read(json, StoredScale.class).scale();
    }

    private MetricScale scale() {
        MetricScale scale = MetricScale.of(source, sigma);
        for (Map.Entry<String, Double> figure : figures.entrySet()) {
            scale = scale.withFigure(figure.getKey(), figure.getValue());
        }
        // In an older map on Earth, only the IMU's figures show that gravity has given the vertical.
        if (Objects.requireNonNullElse(
                verticalMeasured, level && (origin == null || figures.containsKey("imu.timeOffset")))) {
            scale = scale.withLevelFrame();
        }
        if (origin == null) {
            return scale;
        }
        return scale.withOrigin(
                origin,
                fixes.stream()
                        .map(row ->
                                IntStream.range(0, ROW).mapToDouble(row::get).toArray())
                        .map(n -> new GpsFix(n[6], (int) n[7], Vec3.at(n, 0), Vec3.at(n, 1)))
                        .toList());
    }
}
