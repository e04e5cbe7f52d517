package dev.loupe.refinement;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.Window;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.maps.MetricStore;
import dev.loupe.testkit.Samples;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PiecesTest {
    private final Samples samples = new Samples(1);
    private final MapStore store = new MetricStore();

    /** The steps are long and short by turns, so that a window lies unevenly round its keyframe. */
    private int drive(int keyframes) {
        int first = store.startMap(Samples.frame(0), samples.features(1));
        for (int n = 1; n < keyframes; n++) {
            store.addKeyframe(
                    Samples.frame(n),
                    samples.features(1),
                    first + n - 1,
                    new Pose(Rotation.IDENTITY, new Vec3(0, 0, n / 400 % 2 == 0 ? 1 : 0.05)));
        }
        return first;
    }

    private List<Window> windows() {
        return new Pieces(store)
                .extents().stream()
                        .map(extent -> store.window(extent.reference(), extent.size(), extent.fixed()))
                        .toList();
    }

    @Test
    void eachShortPieceIsOneWindow() {
        drive(900);
        drive(30);
        store.firewall(600);

        assertThat(windows()).map(Window::coreSize).containsExactly(600, 300, 30);
    }

    @Test
    void aLongMapIsCoveredByFewWindowsOfABoundedSize() {
        drive(3000);

        List<Window> windows = windows();

        assertThat(windows).hasSizeLessThan(14).allMatch(window -> window.coreSize() <= 500);
        assertThat(windows.stream()
                        .flatMap(window -> IntStream.range(0, window.coreSize()).mapToObj(window::keyframe))
                        .distinct())
                .hasSize(3000);
    }
}
