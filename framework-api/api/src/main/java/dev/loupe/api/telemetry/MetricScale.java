package dev.loupe.api.telemetry;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** How a map came by its metres, and what else is known of its world frame. Immutable. */
public final class MetricScale {
    /** The {@link #source} of a scale that comes from the camera's height above the road. */
    public static final String CAMERA_HEIGHT = "camera height";

    private final String source;
    private final double sigma;
    private final boolean verticalMeasured;
    private final Optional<GeoPoint> origin;
    private final List<GpsFix> fixes;
    private final Map<String, Double> figures;

    private MetricScale(
            String source,
            double sigma,
            boolean verticalMeasured,
            Optional<GeoPoint> origin,
            List<GpsFix> fixes,
            Map<String, Double> figures) {
        this.source = source;
        this.sigma = sigma;
        this.verticalMeasured = verticalMeasured;
        this.origin = origin;
        this.fixes = fixes;
        this.figures = figures;
    }

    /** See {@link #source} and {@link #sigma}. */
    public static MetricScale of(String source, double sigma) {
        return new MetricScale(source, sigma, false, Optional.empty(), List.of(), Map.of());
    }

    public MetricScale withSource(String name, double share) {
        return new MetricScale(name, share, verticalMeasured, origin, fixes, figures);
    }

    /** The world's z axis points up, as gravity or another direct measurement has shown. */
    public MetricScale withLevelFrame() {
        return new MetricScale(source, sigma, true, origin, fixes, figures);
    }

    /** The world's axes point east, north and up of a place, as these fixes have shown. */
    public MetricScale withOrigin(GeoPoint place, List<GpsFix> used) {
        return new MetricScale(source, sigma, verticalMeasured, Optional.of(place), List.copyOf(used), figures);
    }

    /** Adds a number to the summary, under a name such as {@code gps.timeOffset}, unless it is not finite. */
    public MetricScale withFigure(String name, double value) {
        Map<String, Double> more = new LinkedHashMap<>(figures);
        more.compute(name, (same, old) -> Double.isFinite(value) ? value : null);
        return new MetricScale(source, sigma, verticalMeasured, origin, fixes, Collections.unmodifiableMap(more));
    }

    /** What gave the scale, in a word or two, such as {@code gps}. */
    public String source() {
        return source;
    }

    /** The standard deviation of the scale, as a share of it; NaN if the source has not said. */
    public double sigma() {
        return sigma;
    }

    /** Whether the world's z axis points up. */
    public boolean isLevel() {
        return verticalMeasured || origin.isPresent();
    }

    /** Whether the vertical was stated by {@link #withLevelFrame}, and does not merely follow from GPS positions. */
    public boolean isVerticalMeasured() {
        return verticalMeasured;
    }

    public Optional<GeoPoint> origin() {
        return origin;
    }

    /** In the order of their recordings and times; none without an origin. */
    public List<GpsFix> fixes() {
        return fixes;
    }

    /** The {@link #fixes}, with their positions east, north and up of any place. */
    public List<GpsFix> fixesAbout(GeoPoint place) {
        if (origin.isEmpty() || origin.get().equals(place)) {
            return fixes;
        }
        return fixes.stream()
                .map(fix -> fix.withPosition(place.toLocal(origin.get().toEarth(fix.position()))))
                .toList();
    }

    public Map<String, Double> figures() {
        return figures;
    }
}
