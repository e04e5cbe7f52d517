package dev.loupe.checks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.math.Pose;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.FrameStatus;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StopCheckTest extends ChecksContract {
    private record Row(int index, FrameStatus status, Optional<Pose> worldFromCamera) implements FrameResult {
        @Override
        public double time() {
            return index;
        }

        @Override
        public int map() {
            return 1;
        }

        @Override
        public boolean isKeyframe() {
            return false;
        }

        @Override
        public int inliers() {
            return 0;
        }

        @Override
        public double milliseconds() {
            return 0;
        }

        @Override
        public Optional<Pose> onlineWorldFromCamera() {
            return worldFromCamera;
        }
    }

    StopCheckTest() {
        super("stops");
    }

    /** A position that repeats the one before is held. Two units may be missed. */
    private static List<String> stops(double... places) {
        List<FrameResult> frames = IntStream.range(0, places.length)
                .<FrameResult>mapToObj(n -> new Row(
                        n,
                        n > 0 && places[n] == places[n - 1] ? FrameStatus.ROTATION : FrameStatus.TRACKED,
                        Optional.of(Gallery.at(places[n]))))
                .toList();
        return StopCheck.stops(frames, 2).stream()
                .map(reason -> reason.code() + " in " + reason.frames().orElseThrow())
                .toList();
    }

    @Test
    void firstFramesThatStandStillBeforeFullSpeedAreDoubted() {
        assertThat(stops(0, 0, 0, 0, 1, 2, 3)).containsExactly("position-held in frames 0 to 3");
    }

    @Test
    void soAreFramesThatStandStillInMidFlight() {
        assertThat(stops(0, 1, 2, 2, 2, 2, 3, 4)).containsExactly("position-held in frames 3 to 5");
    }

    @Test
    void aCameraMayRestForLongIfItBrakesOrStartsGently() {
        assertThat(stops(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0.1, 0.4, 1, 2)).isEmpty();
        assertThat(stops(0, 1, 1.3, 1.3, 1.3, 1.3, 1.3, 2, 3)).isEmpty();
    }
}
