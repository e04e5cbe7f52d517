package dev.loupe.runtime.internal.run;

import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Frame;
import dev.loupe.api.map.ForwardingMapStore;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.runtime.internal.map.Spilling;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BiConsumer;

/** A store that counts its calls, spills features to a file, and keeps each keyframe's picture, which a tracker may have held for long. A proxy would be too slow here. */
final class WatchedStore extends ForwardingMapStore {
    private final MapStore store;
    private final LongAdder calls;
    private final Spilling spilling = new Spilling();
    private final BiConsumer<Integer, Frame> onKeyframe;
    private final BiConsumer<Integer, Keypoints> onFeatures;

    WatchedStore(
            MapStore store,
            LongAdder calls,
            BiConsumer<Integer, Frame> onKeyframe,
            BiConsumer<Integer, Keypoints> onFeatures) {
        this.store = store;
        this.calls = calls;
        this.onKeyframe = onKeyframe;
        this.onFeatures = onFeatures;
    }

    @Override
    protected MapStore delegate() {
        calls.increment();
        return store;
    }

    @Override
    public boolean addFeatures(int keyframe, Features more) {
        boolean added = super.addFeatures(keyframe, more);
        if (added) {
            onFeatures.accept(keyframe, more.keypoints());
        }
        return added;
    }

    @Override
    public int startMap(Frame frame, Features features) {
        int id = super.startMap(frame, spilling.of(features));
        onKeyframe.accept(id, frame);
        return id;
    }

    @Override
    public int addKeyframe(Frame frame, Features features, int parent, Pose parentFromKeyframe) {
        int id = super.addKeyframe(frame, spilling.of(features), parent, parentFromKeyframe);
        onKeyframe.accept(id, frame);
        return id;
    }
}
