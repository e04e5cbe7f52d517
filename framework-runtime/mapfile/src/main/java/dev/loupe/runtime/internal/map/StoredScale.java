package dev.loupe.runtime.internal.map;

import com.google.common.collect.Lists;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.telemetry.GeoPoint;
import dev.loupe.api.telemetry.GpsFix;
import dev.loupe.api.telemetry.MetricScale;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
        List<double[]> fixes,
        Map<String, Double> figures) {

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

    private static double[] row(GpsFix fix) {
        Vec3 camera = fix.cameraInKeyframe();
        Vec3 at = fix.position();
        return new double[] {camera.x(), camera.y(), camera.z(), at.x(), at.y(), at.z(), fix.time(), fix.keyframe()};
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
        List<GpsFix> read = Lists.transform(fixes, n -> new GpsFix(n[6], (int) n[7], Vec3.at(n, 0), Vec3.at(n, 1)));
        return origin == null ? scale : scale.withOrigin(origin, read);
    }
}
