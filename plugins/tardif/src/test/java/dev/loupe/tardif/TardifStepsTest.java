package dev.loupe.tardif;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.pose.PoseEstimate;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.maps.MetricStore;
import dev.loupe.testkit.Samples;
import dev.loupe.toolkit.tracking.FrameFeatures;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tardif's matching and structure computation, on exact features of a camera that moves sideways. */
class TardifStepsTest {
    private static final Pose STEP = new Pose(Rotation.IDENTITY, new Vec3(0.2, 0, 0));

    /** One step gives the first 2.3 degrees of parallax, and the second a fifth of a degree. */
    private static final List<Vec3> POINTS = List.of(new Vec3(0, 0, 5), new Vec3(0, 3, 70));

    private final Descriptors descriptors = new Samples(1).descriptors(2);
    private final MapStore store = new MetricStore();
    private final List<String> calls = new ArrayList<>();

    private dev.loupe.api.feature.Matcher matcher(String name) {
        return (queries, candidates, gate) -> {
            calls.add(name + (gate.hasBand() ? " " + gate.bandPixels() : ""));
            return Matches.of(new int[] {0, 1});
        };
    }

    private PoseEstimate solve(PoseProblem problem) {
        calls.add(problem.prior().isPresent() ? "with a hypothesis" : "from samples");
        return new PoseEstimate.Found(STEP.inverse().scaled(5), BitSet.valueOf(new long[] {3}), 0, 1);
    }

    private TardifOptions options(boolean motionAsHypothesis, int reach, int minLandmarks) {
        return new TardifOptions(
                matcher("strict"),
                this::solve,
                matcher("unguided"),
                this::solve,
                100,
                20,
                2,
                motionAsHypothesis,
                20,
                0.95,
                5,
                reach,
                3,
                minLandmarks,
                2,
                2,
                5);
    }

    private Features seenAfter(int steps) {
        return Samples.features(
                POINTS.stream().map(STEP.scaled(steps).inverse()::apply).toList(), descriptors);
    }

    private void extend(Structure structure, int... partners) {
        int id = store.keyframeCount();
        structure.extend(Matches.of(partners), store.addKeyframe(Samples.frame(id), seenAfter(id), id - 1, STEP));
    }

    private Structure after(int steps, TardifOptions options) {
        Structure structure = new Structure(store, store.startMap(Samples.frame(0), seenAfter(0)), options);
        IntStream.range(0, steps).forEach(step -> extend(structure, 0, 1));
        return structure;
    }

    @Test
    void aTrackBecomesALandmarkOnlyOnceItsRaysPartByFiveDegrees() {
        Structure structure = after(2, options(true, 25, 0));
        assertThat(store.landmarks()).isEmpty();
        assertThat(structure.pointsFor(Matches.of(new int[] {0, 1})).apply(0).isFinite())
                .isFalse();
        extend(structure, 0, 1);
        assertThat(store.landmarks()).hasSize(1);
        assertThat(store.pointInWorld(store.landmarkAt(3, 0)).distanceTo(POINTS.get(0)))
                .isLessThan(1e-3);
        assertThat(store.observationCount(store.landmarkAt(3, 0))).isEqualTo(4);
    }

    @Test
    void withTooFewLandmarksTheWidestTrackServesWithoutBecomingOne() {
        IntFunction<Vec3> points = after(2, options(true, 25, 1)).pointsFor(Matches.of(new int[] {0, 1}));
        assertThat(points.apply(0).distanceTo(new Vec3(-0.4, 0, 5))).isLessThan(1e-3);
        assertThat(points.apply(1).isFinite()).isFalse();
        assertThat(store.landmarks()).isEmpty();
    }

    @Test
    void aWrongMatchEndsItsTrack() {
        extend(after(2, options(true, 25, 0)), 1, 0);
        assertThat(store.landmarks()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"25, false", "0, true"})
    void aFarPointIsTriangulatedOnlyIfItsTrackMayReachBackFarEnough(int reach, boolean mapped) {
        after(35, options(true, reach, 0));
        assertThat(store.landmarkAt(35, 1) != MapView.NONE).isEqualTo(mapped);
    }

    @ParameterizedTest
    @CsvSource({"true, with a hypothesis", "false, from samples"})
    void theFirstPairIsMatchedUnguidedAndTheNextInTwoPassesAlongItsLines(boolean motionAsHypothesis, String firstPass) {
        GuidedMatching matching =
                new GuidedMatching(matcher("loose"), Samples.ALL_ROUND, options(motionAsHypothesis, 25, 0));
        assertThat(matching.pair(seenAfter(0), new FrameFeatures(Samples.frame(1), seenAfter(1))))
                .isPresent();
        assertThat(calls).startsWith("unguided", "from samples", "strict 20.0");
        calls.clear();
        Pairing second = matching.pair(seenAfter(1), new FrameFeatures(Samples.frame(2), seenAfter(2)))
                .orElseThrow();
        assertThat(calls).containsExactly("strict 20.0", firstPass, "loose 2.0", "with a hypothesis");
        assertThat(second.motion(1))
                .as("the near point moves 0.04 radians, at 500 pixels each")
                .isCloseTo(20, within(0.5));
    }
}
