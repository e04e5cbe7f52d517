package dev.loupe.toolkit.mapping;

import com.carrotsearch.hppc.IntIntHashMap;
import dev.loupe.api.map.MapView;
import java.util.Map;
import java.util.TreeMap;

/** Which keyframes see the same landmarks. */
public final class Covisibility {
    private Covisibility() {}

    /** For each other keyframe that shares any, how many of this keyframe's landmarks it sees, by ascending id. */
    public static Map<Integer, Integer> of(MapView map, int keyframe) {
        IntIntHashMap shared = new IntIntHashMap();
        for (int feature = 0; feature < map.keyframe(keyframe).features().size(); feature++) {
            int landmark = map.landmarkAt(keyframe, feature);
            for (int n = 0; landmark != MapView.NONE && n < map.observationCount(landmark); n++) {
                shared.addTo(map.observer(landmark, n), 1);
            }
        }
        shared.remove(keyframe);
        Map<Integer, Integer> sorted = new TreeMap<>();
        for (int other : shared.keys().toArray()) {
            sorted.put(other, shared.get(other));
        }
        return sorted;
    }
}
