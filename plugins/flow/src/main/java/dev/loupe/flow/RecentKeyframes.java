package dev.loupe.flow;

import static java.util.Objects.requireNonNull;

import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Similarity;
import dev.loupe.toolkit.mapping.KeyframeFeatures;
import dev.loupe.toolkit.mapping.KeyframeLinker;
import dev.loupe.toolkit.mapping.WideBaselineFeatures;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The frames of the latest keyframes, which gain wide-baseline features when a frame has to be matched to them. */
final class RecentKeyframes {
    /** How many keyframes before the newest are matched to. */
    private static final int EARLIER_KEYFRAMES = 2;

    private static final double MAX_GUIDED_RADIANS = Math.toRadians(30);

    private final WideBaselineFeatures wide;
    private final MapStore store;
    private final NavigableMap<Integer, FlowFrame> frames = new TreeMap<>();

    /** Null for a keyframe whose features the store has refused. */
    private final Map<Integer, @Nullable KeyframeFeatures> attached = new HashMap<>();

    RecentKeyframes(TrackerContext context, MapStore store) {
        FlowOptions options = context.options();
        this.store = store;
        wide = new WideBaselineFeatures(
                options.wideDetector(), options.wideDescriptor(), options.wideMatcher(), context.descriptor(), store);
    }

    void add(int keyframe, FlowFrame frame) {
        frames.put(keyframe, frame);
        if (frames.size() > 1 + EARLIER_KEYFRAMES) {
            attached.remove(requireNonNull(frames.pollFirstEntry()).getKey());
        }
    }

    void clear() {
        frames.clear();
        attached.clear();
    }

    /** The keyframes before one, newest first. */
    List<Integer> before(int keyframe) {
        return List.copyOf(frames.headMap(keyframe, false).descendingKeySet());
    }

    /** The wide-baseline features that a keyframe has in the map, if any. */
    @Nullable
    KeyframeFeatures wideFeatures(int keyframe) {
        return attached.get(keyframe);
    }

    /** Gives a keyframe its wide-baseline features, once. With depth, they get landmarks with those before. */
    void triangulate(int keyframe, double sceneInverseRange) {
        if (attached.containsKey(keyframe)) {
            return;
        }
        KeyframeFeatures own = attach(keyframe);
        if (own == null || !(sceneInverseRange > 0)) {
            return;
        }
        for (int earlier : before(keyframe)) {
            KeyframeFeatures other = attach(earlier);
            if (other != null) {
                link(other, own, 1 / sceneInverseRange);
            }
        }
    }

    /**
     * Poses guide the matching only where most features look alike in both pictures. In raised noise, or after a leap
     * round the scene, a guide finds a partner for anything, and those false landmarks would hold a wrong pose.
     */
    private void link(KeyframeFeatures earlier, KeyframeFeatures later, double sceneRange) {
        Similarity between =
                store.worldFromKeyframe(earlier.keyframe()).inverse().times(store.worldFromKeyframe(later.keyframe()));
        // A turn on the spot and a step straight ahead both show the scene from the same side.
        double orbit =
                Math.min(between.rotation().angle(), between.translation().norm() / sceneRange);
        KeyframeLinker linker = new KeyframeLinker(store);
        Matches matches = requireNonNull(frames.get(later.keyframe())).isFaint() || orbit > MAX_GUIDED_RADIANS
                ? wide.matcher().matchImages(earlier.features(), later.features(), Gate.none())
                : linker.search(earlier, later, wide.matcher(), sceneRange).get();
        linker.fuse(earlier, later, matches, sceneRange);
    }

    private @Nullable KeyframeFeatures attach(int keyframe) {
        if (!attached.containsKey(keyframe)) {
            FlowFrame frame = requireNonNull(frames.get(keyframe));
            Optional<KeyframeFeatures> taken = wide.attach(keyframe, frame.frame(), frame.wideFeatures());
            attached.put(keyframe, taken.orElse(null));
        }
        return attached.get(keyframe);
    }
}
