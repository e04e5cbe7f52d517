package dev.loupe.lim;

import dev.loupe.api.feature.Matcher;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.slam.Mapper;
import jakarta.inject.Inject;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

@Part(
        name = "lim",
        doc = "Triangulates at each keyframe with its nearest ones, then hands over to the local bundle adjustment.")
final class LimMapper implements Mapper {
    /** A landmark that no third keyframe sees by then is taken for a wrong match. */
    private static final int PROBATION_KEYFRAMES = 2;

    record Options(
            @Option(value = "windowed", doc = "Refines the map once the new landmarks are in it.")
            Mapper adjustment,

            @Option(value = "3", min = 1, max = 20, doc = "With how many nearby keyframes a new one triangulates.")
            int partners,

            @Option(value = "0.25", min = 0, max = 30, doc = "The least parallax of a new landmark, in degrees.")
            double minParallax,

            @Option(
                    value = "2",
                    min = 0.2,
                    max = 50,
                    doc = "The largest error of a new landmark, in pixels at a feature's scale.")
            double maxError) {}

    private final Mapper adjustment;
    private final MapStore store;
    private final LandmarkMaker maker;
    private final Deque<int[]> onProbation = new ArrayDeque<>();

    @Inject
    LimMapper(Options options, MapStore store, Matcher matcher) {
        this.store = store;
        adjustment = options.adjustment();
        maker = new LandmarkMaker(store, matcher, options);
    }

    @Override
    public void update(List<Keyframe> added) {
        if (!added.isEmpty()) {
            settle();
            cullUnconfirmed();
            onProbation.add(maker.grow(added.get(added.size() - 1).id()));
        }
        adjustment.update(added);
    }

    private void cullUnconfirmed() {
        if (onProbation.size() >= PROBATION_KEYFRAMES) {
            for (int landmark : onProbation.remove()) {
                if (store.hasLandmark(landmark) && store.observationCount(landmark) < 3) {
                    store.removeLandmark(landmark);
                }
            }
        }
    }

    @Override
    public void settle() {
        adjustment.settle();
    }

    @Override
    public int windowSize() {
        return adjustment.windowSize();
    }
}
