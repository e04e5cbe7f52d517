package dev.loupe.checks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.input.Frame;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.slam.LoopCandidate;
import dev.loupe.api.slam.LoopDetector;
import dev.loupe.testkit.FakeContext;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;

class MatchCheckTest extends ChecksContract {
    /** Takes every picture for the first one's place. */
    private static final class FirstPlace implements LoopDetector {
        @Override
        public List<LoopCandidate> detect(Keyframe keyframe, Optional<Frame> frame, IntPredicate eligible) {
            return List.of();
        }

        @Override
        public List<LoopCandidate> recognise(Frame frame, Features features) {
            return List.of(new LoopCandidate(0, 1, Matches.NONE));
        }
    }

    MatchCheckTest() {
        super("matches");
    }

    private static Pose pitch(double degrees) {
        return new Pose(Rotation.exp(new Vec3(Math.toRadians(degrees), 0, 0)), Vec3.ZERO);
    }

    @Test
    void aStepThatThePicturesContradictIsNamed() {
        assertThat(findings(new Gallery())).isEmpty();
        assertThat(findings(new Gallery().withStepError(keyframe -> pitch(keyframe == 5 ? 2 : 0))))
                .containsExactly("motion-contradicted in frames 4 to 5");
    }

    @Test
    void driftThatNoStepShowsIsFoundAtARevisit() {
        assertThat(afterReturn(0)).isEmpty();
        assertThat(afterReturn(0.2)).containsExactly("revisit-contradicted in frames 0 to 11");
    }

    private List<String> afterReturn(double degreesPerStep) {
        MapStore store = new Gallery()
                .along(keyframe -> Gallery.at(5.5 - Math.abs(keyframe - 5.6)))
                .withTracks((keyframe, point) -> (keyframe + point) / 3)
                .withStepError(keyframe -> pitch(degreesPerStep))
                .mapInto(mapStore());
        MatchCheck.Options options = ((MatchCheck) check(store, Gallery.CAMERA)).options();
        return findings(new MatchCheck(options, Optional.of(new FirstPlace()), new FakeContext()), evidenceOf(store));
    }
}
