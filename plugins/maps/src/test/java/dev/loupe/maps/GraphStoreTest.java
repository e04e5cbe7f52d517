package dev.loupe.maps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.testkit.Samples;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GraphStoreTest {
    private static final Pose STEP = new Pose(Rotation.exp(new Vec3(0, 0.1, 0)), new Vec3(0, 0, 1));

    private final Samples samples = new Samples(1);
    private final MapStore store = new MetricStore();

    private int start() {
        return store.startMap(Samples.frame(0), samples.features(1));
    }

    /** Returns the last keyframe. */
    private int drive(int from, int steps) {
        int keyframe = from;
        for (int n = 0; n < steps; n++) {
            keyframe = store.addKeyframe(Samples.frame(n), samples.features(1), keyframe, STEP);
        }
        return keyframe;
    }

    private double length(int a, int b) {
        return store.worldFromKeyframe(a)
                .translation()
                .distanceTo(store.worldFromKeyframe(b).translation());
    }

    @Test
    void aKeyframeThatWentBackGrowsFromItsParentAndNotFromTheLastOneAdded() {
        drive(start(), 9);
        int wentBack = drive(2, 1);
        int next = drive(wentBack, 1);

        store.resize(new TreeMap<>(Map.of(wentBack, 2.0)));

        assertThat(length(2, wentBack)).isCloseTo(2, within(1e-9));
        assertThat(length(wentBack, next)).isCloseTo(2, within(1e-9));
        assertThat(length(8, 9)).isCloseTo(1, within(1e-9));
    }

    @Test
    void aJoinedMapGrowsFromTheLinkThatJoinedIt() {
        drive(start(), 4);
        int second = start();
        drive(second, 4);
        store.link(new Link(1, second + 3, STEP.toSimilarity(), Link.Kind.LOOP));
        SortedMap<Integer, Double> doubled = new TreeMap<>();
        IntStream.range(second, store.keyframeCount()).forEach(keyframe -> doubled.put(keyframe, 2.0));

        store.resize(doubled);

        assertThat(length(1, second + 3)).isCloseTo(2, within(1e-9));
        assertThat(length(second, second + 1)).isCloseTo(2, within(1e-9));
    }
}
