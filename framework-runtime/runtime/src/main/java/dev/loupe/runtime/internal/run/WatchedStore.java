package dev.loupe.runtime.internal.run;

import dev.loupe.api.feature.Features;
import dev.loupe.api.input.Frame;
import dev.loupe.api.map.ForwardingMapStore;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.Window;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Similarity;
import dev.loupe.runtime.internal.map.KeyframeImages;
import dev.loupe.runtime.internal.map.Spilling;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import java.io.Closeable;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/**
 * The store as the parts of a run get it. It counts their calls, spills features to a file, and keeps each keyframe's
 * picture, which a tracker may have held for long.
 */
final class WatchedStore extends ForwardingMapStore {
    private static final Set<Class<?>> UNUSED_BY_PARTS =
            Set.of(AutoCloseable.class, Closeable.class, Serializable.class);

    private final MapStore store;
    private final CallCount calls;
    private final Spilling spilling = new Spilling();
    private final KeyframeImages images;
    private final boolean keepsPictures;
    private final Context context;

    WatchedStore(MapStore store, CallCount calls, KeyframeImages images, boolean keepsPictures, Context context) {
        this.store = store;
        this.calls = calls;
        this.images = images;
        this.keepsPictures = keepsPictures;
        this.context = context;
    }

    /** This store, also with the part's other public interfaces. Only a part that has some pays for a proxy. */
    MapStore withInterfacesOf(MapStore part) {
        if (Arrays.stream(StandIn.interfacesOf(part))
                .allMatch(type -> type.isInstance(this) || UNUSED_BY_PARTS.contains(type))) {
            return this;
        }
        return (MapStore) StandIn.of(
                part,
                (method, arguments) ->
                        StandIn.call(method.getDeclaringClass().isInstance(this) ? this : part, method, arguments));
    }

    @Override
    protected MapStore delegate() {
        calls.increment();
        return store;
    }

    @Override
    public Window window(int reference, int size, int fixedKeyframes) {
        return timed(() -> super.window(reference, size, fixedKeyframes));
    }

    @Override
    public boolean update(Window refined) {
        return timed(() -> super.update(refined));
    }

    @Override
    public void reposition(Map<Integer, Similarity> worldFromKeyframes) {
        timed(() -> {
            super.reposition(worldFromKeyframes);
            return true;
        });
    }

    /** Reading the clock would cost more than the small calls do, of which a run makes tens of millions. */
    private <T> T timed(Supplier<T> call) {
        return context.partClock().time(ExtensionPoint.MAP_STORE, call::get);
    }

    @Override
    public boolean addFeatures(int keyframe, Features more) {
        boolean added = super.addFeatures(keyframe, more);
        if (added) {
            images.extend(keyframe, more.keypoints(), context);
        }
        return added;
    }

    @Override
    public int startMap(Frame frame, Features features) {
        return keepPicture(super.startMap(frame, spilling.of(features)), frame);
    }

    @Override
    public int addKeyframe(Frame frame, Features features, int parent, Pose parentFromKeyframe) {
        return keepPicture(super.addKeyframe(frame, spilling.of(features), parent, parentFromKeyframe), frame);
    }

    private int keepPicture(int keyframe, Frame frame) {
        if (keepsPictures) {
            images.add(keyframe, frame, store.keyframe(keyframe).features().keypoints(), context);
        }
        return keyframe;
    }

    @Override
    public boolean allowsConcurrentReads() {
        return store.allowsConcurrentReads();
    }
}
