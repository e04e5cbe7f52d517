package dev.loupe.refinement;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.feature.Features;
import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.StatefulMapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.slam.Loop;
import dev.loupe.maps.MetricStore;
import dev.loupe.testkit.Samples;
import org.junit.jupiter.api.Test;

class OrbitsTest {

    private static final int KEYFRAMES_PER_ROUND = 12;

    private final MapStore store = new StatefulMapStore(new MetricStore());

    private void circle(int keyframes) {
        Features none = new Samples(1).features(0);
        Pose step = new Pose(Rotation.exp(new Vec3(0, 2 * Math.PI / KEYFRAMES_PER_ROUND, 0)), new Vec3(1, 0, 0));
        store.startMap(Samples.frame(0), none);
        for (int id = 1; id < keyframes; id++) {
            store.addKeyframe(Samples.frame(id), none, id - 1, step);
        }
    }

    private void link(int a, int b, Link.Kind kind) {
        store.link(new Link(a, b, store.worldFromKeyframe(a).inverse().times(store.worldFromKeyframe(b)), kind));
    }

    @Test
    void eachRoundIsOneLoopBetweenItsMostAlikeViews() {
        circle(26);
        link(0, 4, Link.Kind.COVISIBLE);
        link(0, 10, Link.Kind.COVISIBLE);
        link(12, 0, Link.Kind.COVISIBLE);
        link(2, 15, Link.Kind.COVISIBLE);
        link(12, 25, Link.Kind.COVISIBLE);

        assertThat(new Orbits(store).closedSilently(0)).containsExactly(new Loop(12, 0), new Loop(25, 12));
        assertThat(new Orbits(store).closedSilently(20)).containsExactly(new Loop(25, 12));
    }

    @Test
    void aRoundThatIsOpenOrHasALoopGivesNone() {
        circle(14);
        assertThat(new Orbits(store).closedSilently(0)).isEmpty();

        link(0, 11, Link.Kind.LOOP);
        link(0, 12, Link.Kind.COVISIBLE);
        assertThat(new Orbits(store).closedSilently(0)).isEmpty();
    }
}
