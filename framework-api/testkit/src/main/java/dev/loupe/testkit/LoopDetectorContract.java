package dev.loupe.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Features;
import dev.loupe.api.input.Frame;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.math.Pose;
import dev.loupe.api.slam.LoopCandidate;
import dev.loupe.api.slam.LoopDetector;
import dev.loupe.testkit.sim.Route;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What every {@link LoopDetector} must do. Extend it in a test class. */
@ExtendWith(StatesRule.class)
public abstract class LoopDetectorContract {
    private static final int LAP = 64;
    private static final int AGAIN = 8;
    private static final int NEIGHBOURS = 10;
    private static final List<Pose> ROUTE = Route.roundBlock(2 * Route.LAP, Route.LAP / LAP);

    /** A lap round a block, and its start once more. */
    private static final List<Frame> FRAMES = IntStream.range(0, LAP + AGAIN)
            .mapToObj(i -> new Frame(i, i, Views.RENDERER.render(ROUTE.get(i), i)))
            .toList();

    protected LoopDetectorContract() {}

    /** A new one, with no keyframes. */
    protected abstract LoopDetector loopDetector();

    /** As the pipeline that it is meant for would give them. */
    protected abstract Features features(Frame frame, CameraModel camera);

    /** Whether it must answer {@code recognise}, which localising needs. By default: if it overrides that. */
    protected boolean recognises() {
        return Stream.of(loopDetector().getClass().getMethods())
                .anyMatch(method ->
                        method.getName().equals("recognise") && method.getDeclaringClass() != LoopDetector.class);
    }

    private Keyframe keyframe(int id) {
        return new Keyframe(id, id, id, features(FRAMES.get(id), Views.CAMERA));
    }

    private static boolean isAt(int place, List<LoopCandidate> candidates) {
        return !candidates.isEmpty()
                && Math.abs(Math.floorMod(candidates.get(0).keyframe() - place + LAP / 2, LAP) - LAP / 2) <= 2;
    }

    @Test
    void ranksOnlyEligibleKeyframesFindsARevisitAndRemembersWhatItSaves() throws IOException {
        LoopDetector detector = loopDetector();
        List<Keyframe> keyframes =
                IntStream.range(0, FRAMES.size()).mapToObj(this::keyframe).toList();
        int found = 0;
        for (Keyframe keyframe : keyframes) {
            IntPredicate eligible = other -> other < keyframe.id() - NEIGHBOURS && other != 3;
            List<LoopCandidate> candidates =
                    detector.detect(keyframe, Optional.of(FRAMES.get(keyframe.id())), eligible);
            assertThat(candidates)
                    .allMatch(candidate -> candidate.keyframe() >= 0 && eligible.test(candidate.keyframe()))
                    .isSortedAccordingTo(Comparator.comparingDouble(candidate -> -candidate.score()));
            found += keyframe.id() >= LAP && isAt(keyframe.id(), candidates) ? 1 : 0;
        }
        assertThat(found).isGreaterThanOrEqualTo(AGAIN / 2);
        Features again = keyframes.get(30).features();
        List<LoopCandidate> recognised = detector.recognise(FRAMES.get(30), again);
        assertThat(isAt(30, recognised) || (recognised.isEmpty() && !recognises()))
                .as("it recognises the place of keyframe 30")
                .isTrue();
        if (detector.memory().isPresent()) {
            ByteArrayOutputStream memory = new ByteArrayOutputStream();
            detector.memory().orElseThrow().writeTo(memory);
            LoopDetector restored = loopDetector();
            assertThat(restored.restore(memory.toByteArray(), keyframes)).isTrue();
            assertThat(restored.recognise(FRAMES.get(30), again))
                    .map(LoopCandidate::keyframe)
                    .isEqualTo(recognised.stream().map(LoopCandidate::keyframe).toList());
        }
    }

    @Test
    void bearsAKeyframeWithNoFeaturesOrNoPicture() {
        LoopDetector detector = loopDetector();
        Frame blank = new Frame(0, 0, Views.BLANK);
        Keyframe bare = new Keyframe(0, 0, 0, features(blank, Views.CAMERA));
        assertThat(detector.detect(bare, Optional.of(blank), other -> false)).isEmpty();
        assertThat(detector.detect(keyframe(1), Optional.empty(), other -> false))
                .isEmpty();
    }
}
