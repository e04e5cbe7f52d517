package dev.loupe.api.telemetry;

import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapView;
import dev.loupe.api.verdict.Reason;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Two measurements of one map's scale: whether they agree, which of them stands, and how certain that then is. */
public final class ScaleComparison {
    private static final double MAX_DIFFERENCE_IN_SIGMAS = 3;

    /** What is assumed of a source that does not say. */
    private static final double UNSTATED_SIGMA = 0.1;

    /** The share by which the ranges at one shared place misjudge the ratio of two maps' scales. */
    private static final double JOIN_SIGMA = 0.05;

    /** How many of each unit make the SI unit. */
    private static final Map<String, Double> LENGTHS =
            Map.of("feet", 3.2808, "inches", 39.37, "cm", 100.0, "mm", 1000.0);

    private static final Map<String, Map<String, Double>> UNITS_BY_SOURCE = Map.of(
            MetricScale.CAMERA_HEIGHT,
            LENGTHS,
            "distance",
            LENGTHS,
            "speed",
            Map.of("knots", 1.9438, "mph", 2.2369, "ft/s", 3.2808, "km/h", 3.6, "cm/s", 100.0, "mm/s", 1000.0),
            "accelerometer",
            Map.of("g", 0.10197, "ft/s²", 3.2808, "thousandths of g", 101.97));

    /**
     * What one source says of the scale.
     *
     * @param source as {@link MetricScale#source}
     * @param name for a message, such as "the speed"
     * @param metresPerUnit the metres in the world's unit, as the map stands
     * @param sigma as {@link MetricScale#sigma}
     */
    public record Claim(String source, String name, double metresPerUnit, double sigma) {
        private double assumedSigma() {
            return Double.isNaN(sigma) ? UNSTATED_SIGMA : sigma;
        }
    }

    private final Claim standing;
    private final Claim other;

    /** What the comparison itself adds to the claims' sigmas. */
    private final double ownSigma;

    private ScaleComparison(Claim standing, Claim other, double ownSigma) {
        this.standing = standing;
        this.other = other;
        this.ownSigma = ownSigma;
    }

    /** A claim that a wrong unit would explain gives way. Otherwise the more certain stands, or else the later. */
    public static ScaleComparison of(Claim earlier, Claim later) {
        return keeping(earlier, later).decided();
    }

    /** For a caller that has its own grounds to let the first claim stand. */
    public static ScaleComparison keeping(Claim standing, Claim other) {
        return new ScaleComparison(standing, other, 0);
    }

    /**
     * The scales of two maps that a link would join, in the world of the link's {@code a}, whose claim comes first.
     * Empty unless both have a scale, and at least one of them is final and so has a sigma.
     */
    public static Optional<ScaleComparison> atJoin(MapView map, Link link) {
        MetricScale a = map.scaleOf(link.a()).orElse(null);
        MetricScale b = map.scaleOf(link.b()).orElse(null);
        if (a == null || b == null || (Double.isNaN(a.sigma()) && Double.isNaN(b.sigma()))) {
            return Optional.empty();
        }
        double ratio = map.worldFromKeyframe(link.b()).scale()
                / (map.worldFromKeyframe(link.a()).scale() * link.aFromB().scale());
        Claim own = new Claim(a.source(), "its own " + a.source(), 1, a.sigma());
        Claim joined =
                new Claim(b.source(), "the " + b.source() + " of the map that it is joined to", ratio, b.sigma());
        return Optional.of(new ScaleComparison(own, joined, JOIN_SIGMA));
    }

    /** With the claim standing that {@link #of} would choose. */
    public ScaleComparison decided() {
        boolean suspect = swapped().suspectedUnit().isPresent();
        boolean stays =
                suspect == suspectedUnit().isPresent() ? standing.assumedSigma() < other.assumedSigma() : !suspect;
        return stays ? this : swapped();
    }

    /** With the other claim standing. */
    public ScaleComparison swapped() {
        return new ScaleComparison(other, standing, ownSigma);
    }

    public Claim standing() {
        return standing;
    }

    public boolean agrees() {
        return Math.abs(Math.log(ratio())) <= MAX_DIFFERENCE_IN_SIGMAS * ratioSigma();
    }

    /** The standing claim's sigma. After a disagreement it is so wide that the other claim lies within two. */
    public double sigma() {
        return agrees() ? standing.sigma() : Math.hypot(standing.assumedSigma(), (1 / ratio() - 1) / 2);
    }

    /** Empty if the claims agree. It names the length of a keyframe's map, so ask before that map is resized. */
    public Optional<Reason> reason(MapView map, int keyframe) {
        if (agrees()) {
            return Optional.empty();
        }
        double length = Arrays.stream(map.members(keyframe))
                .mapToDouble(map::trackedStep)
                .sum();
        String cause = suspectedUnit()
                .map(unit -> "suggests that " + other.name() + " is in " + unit)
                .or(() -> swapped().suspectedUnit().map(unit -> "suggests that " + standing.name() + " is in " + unit))
                .orElse("fits no usual unit, so a value may be wrong or a log may belong to other footage");
        return Optional.of(Reason.doubtful(
                "scales-disagree",
                String.format(
                        Locale.ROOT,
                        "two scales disagree: the path from frame %d is %s, but %s. The ratio of %.2f %s."
                                + " The first scale is preferred; correct the wrong one, in metres and seconds, or leave it out",
                        map.keyframe(map.mapOf(keyframe)).frame(),
                        describe(standing, length),
                        describe(other, length),
                        Math.max(ratio(), 1 / ratio()),
                        cause)));
    }

    /**
     * The unit in which a source's numbers would be {@code ratio} times those in metres and seconds, with that factor,
     * such as "km/h (3.6)". Empty if no usual unit comes near enough for a ratio that is uncertain by the share
     * {@code sigma}.
     */
    public static Optional<String> unitOf(String source, double ratio, double sigma) {
        return UNITS_BY_SOURCE.getOrDefault(source, Map.of()).entrySet().stream()
                .filter(unit -> Math.abs(Math.log(ratio / unit.getValue())) <= MAX_DIFFERENCE_IN_SIGMAS * sigma)
                .min(Comparator.comparingDouble(unit -> Math.abs(Math.log(ratio / unit.getValue()))))
                .map(unit -> unit.getKey() + " (" + rounded(unit.getValue()) + ")");
    }

    /** The unit that would bring the other claim into line. */
    private Optional<String> suspectedUnit() {
        return agrees() ? Optional.empty() : unitOf(other.source(), ratio(), ratioSigma());
    }

    private double ratio() {
        return other.metresPerUnit() / standing.metresPerUnit();
    }

    private double ratioSigma() {
        return Math.hypot(ownSigma, Math.hypot(standing.assumedSigma(), other.assumedSigma()));
    }

    private static String describe(Claim claim, double length) {
        String sigma = Double.isNaN(claim.sigma()) ? "" : " ± " + rounded(Math.rint(1000 * claim.sigma()) / 10) + " %";
        return rounded(length * claim.metresPerUnit()) + " m" + sigma + " by " + claim.name();
    }

    /** To three digits. */
    private static String rounded(double value) {
        return Double.isFinite(value)
                ? new BigDecimal(value, new MathContext(3)).stripTrailingZeros().toPlainString()
                : String.valueOf(value);
    }
}
