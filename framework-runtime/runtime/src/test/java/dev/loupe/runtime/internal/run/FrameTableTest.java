package dev.loupe.runtime.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.reflect.Reflection;
import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.slam.Loop;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FrameTableTest {
    /** Five keyframes with these links, the oldest first. */
    private static List<Loop> loopsOf(Link... links) {
        return FrameTable.loopsOf(Reflection.newProxy(MapView.class, (proxy, method, arguments) -> {
            if (method.getName().equals("keyframeCount")) {
                return 5;
            }
            int id = (Integer) arguments[0];
            return Stream.of(links)
                    .filter(link -> link.a() == id || link.b() == id)
                    .toList();
        }));
    }

    private static Link tracked(int a, int b) {
        return new Link(a, b, Similarity.IDENTITY, Link.Kind.TRACKED);
    }

    private static Link firewall(int a, int b) {
        return new Link(a, b, Similarity.IDENTITY, Link.Kind.FIREWALL);
    }

    @Test
    void aJumpBehindAFirewallIsALoop() {
        assertThat(loopsOf(tracked(0, 1), tracked(1, 2), firewall(2, 3), firewall(0, 3), tracked(3, 4)))
                .containsExactly(new Loop(3, 0));
    }

    @Test
    void aJumpIntoAnotherMapIsAJoin() {
        assertThat(loopsOf(tracked(0, 1), tracked(2, 3), firewall(1, 3), tracked(3, 4)))
                .containsExactly(new Loop(3, 1));
    }

    @Test
    void theLinksThatARescalingCutsAreNoLoops() {
        assertThat(loopsOf(tracked(0, 1), tracked(1, 2), firewall(2, 3), firewall(3, 0), tracked(3, 4), firewall(1, 4)))
                .isEmpty();
    }
}
