package dev.loupe.api.slam;

import dev.loupe.api.map.MapStore;
import dev.loupe.api.telemetry.MetricScale;
import java.util.Collections;
import java.util.SortedMap;
import java.util.TreeMap;

/** A correction of a map's scale: a {@link Step} or a {@link Gradual} one. */
public sealed interface ScaleEstimate {
    /** As {@link MetricScale#source}, or empty if the corrector does not say. */
    default String source() {
        return "";
    }

    /** Changes the map's scale. The {@link #source} becomes the map's, unless that has one already. */
    default void applyTo(MapStore store) {
        int first;
        if (this instanceof Step step) {
            first = step.firstKeyframe();
            store.rescale(first, step.factor());
        } else {
            SortedMap<Integer, Double> metresPerUnit = ((Gradual) this).metresPerUnit();
            first = metresPerUnit.firstKey();
            store.resize(metresPerUnit);
        }
        if (!source().isEmpty() && store.scaleOf(first).isEmpty()) {
            store.setScale(first, MetricScale.of(source(), Double.NaN));
        }
    }

    /**
     * The keyframes from {@code firstKeyframe} on, in its map, grow about it. Older keyframes stay as they are, and a
     * landmark seen from both sides is split in two: a firewall, so they cannot pull the scale back.
     *
     * @param factor metres per world unit
     * @param confidence from 0 to 1
     */
    record Step(double factor, double confidence, int firstKeyframe, String source) implements ScaleEstimate {
        public Step {
            if (!(factor > 0 && Double.isFinite(factor) && confidence >= 0 && confidence <= 1)) {
                throw new IllegalArgumentException("a scale factor of " + factor + " with confidence " + confidence);
            }
        }

        public Step(double factor, double confidence, int firstKeyframe) {
            this(factor, confidence, firstKeyframe, "");
        }
    }

    /**
     * The metres in the unit of some keyframes of one map, for {@link MapStore#resize}. It is applied at the next
     * keyframe, when no adjustment is under way, unless a loop is closed first.
     */
    record Gradual(SortedMap<Integer, Double> metresPerUnit, String source) implements ScaleEstimate {
        public Gradual {
            metresPerUnit = Collections.unmodifiableSortedMap(new TreeMap<>(metresPerUnit));
            if (metresPerUnit.isEmpty()
                    || !metresPerUnit.values().stream().allMatch(metres -> metres > 0 && Double.isFinite(metres))) {
                throw new IllegalArgumentException("units of " + metresPerUnit + " metres");
            }
        }

        public Gradual(SortedMap<Integer, Double> metresPerUnit) {
            this(metresPerUnit, "");
        }
    }
}
