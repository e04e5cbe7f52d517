package dev.loupe.rittums;

import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.slam.Mapper;
import jakarta.inject.Inject;
import java.util.List;

/** Algorithm 2's refinements: a small window at every link, and a large one now and then to carry the scale. */
@Part(
        name = "rittums",
        doc =
                "Refines a small window at every link, and a large one at intervals, at most one frame behind the tracker.")
final class RittumsMapper implements Mapper {
    /** Chains that slide along an edge stay within 7 px, and under a milder loss they shrink the map. */
    static final String ROBUST = "\"maxError\": 7, \"loss\": \"cauchy\", \"lossWidth\": 0.5}";

    record Options(
            @Option(
                    value =
                            "{\"type\": \"windowed\", \"window\": 6, \"rim\": 20, \"steps\": 7, \"refineLens\": true, \"lensSigma\": 0.005, "
                                    + ROBUST,
                    doc = "Refines the keyframes within five links of each new one.")
            Mapper small,

            @Option(
                    value =
                            "{\"type\": \"windowed\", \"window\": 40, \"rim\": 20, \"steps\": 25, \"method\": \"dog-leg\", \"rotations\": false, "
                                    + ROBUST,
                    doc = "Refines points and translations of many keyframes.")
            Mapper large,

            @Option(value = "30", min = 1, max = 1_000_000, doc = "The links from one large refinement to the next.")
            int interval,

            @Option(
                    value = "true",
                    doc =
                            "Before each small refinement, triangulate again the points that lie behind a camera that sees them.")
            boolean retriangulate,

            @Option(
                    value = "0",
                    min = 0,
                    max = 1000,
                    doc =
                            "How many of its worst outliers each of the nearest 20 keyframes loses after a large refinement.")
            int worstOutliers) {}

    private final Options options;
    private final ChainRepair repair;
    private int links;
    private boolean largeStarted;

    @Inject
    RittumsMapper(Options options, MapStore store) {
        repair = new ChainRepair(store);
        this.options = options;
    }

    @Override
    public void update(List<Keyframe> added) {
        settleLarge();
        if (!added.isEmpty() && options.retriangulate()) {
            options.small().settle();
            repair.retriangulate();
        }
        options.small().update(added);
        links += added.size();
        if (links >= options.interval()) {
            links = 0;
            options.small().settle();
            options.large().update(added);
            largeStarted = true;
        }
    }

    @Override
    public void settle() {
        options.small().settle();
        settleLarge();
    }

    @Override
    public int windowSize() {
        return options.small().windowSize();
    }

    private void settleLarge() {
        options.large().settle();
        if (largeStarted) {
            largeStarted = false;
            repair.removeWorstOutliers(options.worstOutliers());
        }
    }
}
