package dev.loupe.api.telemetry;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** How a map came by its metres, and what else is known of its world frame. Immutable. */
public final class MetricScale {
    private String source = "";
    private double sigma;
    private boolean level;
    private Optional<GeoPoint> origin = Optional.empty();
    private List<GpsFix> fixes = List.of();
    private Map<String, Double> figures = Map.of();

    private MetricScale() {}

    /** See {@link #source} and {@link #sigma}. */
    public static MetricScale of(String source, double sigma) {
        return new MetricScale().withSource(source, sigma);
    }

    private MetricScale with(Consumer<MetricScale> change) {
        MetricScale copy = new MetricScale();
        copy.source = source;
        copy.sigma = sigma;
        copy.level = level;
        copy.origin = origin;
        copy.fixes = fixes;
        copy.figures = figures;
        change.accept(copy);
        return copy;
    }

    public MetricScale withSource(String name, double share) {
        return with(copy -> {
            copy.source = name;
            copy.sigma = share;
        });
    }

    /** The world's z axis points up. */
    public MetricScale withLevelFrame() {
        return with(copy -> copy.level = true);
    }

    /** The world's axes point east, north and up of a place, as these fixes have shown. */
    public MetricScale withOrigin(GeoPoint place, List<GpsFix> used) {
        return withLevelFrame().with(copy -> {
            copy.origin = Optional.of(place);
            copy.fixes = List.copyOf(used);
        });
    }

    /** Adds a number to the summary, under a name such as {@code gps.timeOffset}. One that is not finite is left out. */
    public MetricScale withFigure(String name, double value) {
        Map<String, Double> more = new LinkedHashMap<>(figures);
        more.compute(name, (same, old) -> Double.isFinite(value) ? value : null);
        return with(copy -> copy.figures = Collections.unmodifiableMap(more));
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
        return level;
    }

    public Optional<GeoPoint> origin() {
        return origin;
    }

    /** In the order of their recordings and times; none without an origin. */
    public List<GpsFix> fixes() {
        return fixes;
    }

    public Map<String, Double> figures() {
        return figures;
    }
}
