package dev.loupe.flow;

import static java.util.Objects.requireNonNull;

import dev.loupe.toolkit.mapping.KeyframeFeatures;
import dev.loupe.toolkit.mapping.KeyframeLinker;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** The frames of the latest keyframes, which gain wide-baseline features when a frame has to be matched to them. */
final class RecentKeyframes {
    private static final int KEPT = 4;

    private final Parts parts;
    private final NavigableMap<Integer, FlowFrame> frames = new TreeMap<>();
    private final Map<Integer, Optional<KeyframeFeatures>> attached = new HashMap<>();

    RecentKeyframes(Parts parts) {
        this.parts = parts;
    }

    void add(int keyframe, FlowFrame frame) {
        frames.put(keyframe, frame);
        if (frames.size() > KEPT) {
            attached.remove(requireNonNull(frames.pollFirstEntry()).getKey());
        }
    }

    void clear() {
        frames.clear();
        attached.clear();
    }

    /** Newest first. */
    List<Integer> keyframes() {
        return List.copyOf(frames.descendingKeySet());
    }

    FlowFrame frame(int keyframe) {
        return requireNonNull(frames.get(keyframe));
    }

    /** A keyframe's wide-baseline features. When they are new to it, they get landmarks with the keyframes before. */
    Optional<KeyframeFeatures> triangulated(int keyframe, double inverseRange) {
        boolean known = attached.containsKey(keyframe);
        Optional<KeyframeFeatures> own = wide(keyframe);
        if (!known && own.isPresent() && inverseRange > 0) {
            KeyframeLinker linker = new KeyframeLinker(parts.store());
            frames.headMap(keyframe, false).descendingKeySet().stream().limit(2).toList().stream()
                    .flatMap(earlier -> wide(earlier).stream())
                    .forEach(earlier ->
                            linker.link(earlier, own.get(), parts.options().wideMatcher(), 1 / inverseRange));
        }
        return own;
    }

    private Optional<KeyframeFeatures> wide(int keyframe) {
        return attached.computeIfAbsent(
                keyframe,
                id -> parts.wide().attach(id, frame(id).frame(), frame(id).wideFeatures()));
    }
}
