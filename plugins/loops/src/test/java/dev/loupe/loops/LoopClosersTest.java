package dev.loupe.loops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.feature.Matches;
import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.pose.PoseEstimate;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.api.slam.Loop;
import dev.loupe.api.slam.LoopCandidate;
import dev.loupe.api.slam.LoopCloser;
import dev.loupe.api.slam.LoopVerifier;
import dev.loupe.ejml.EjmlOptimizer;
import dev.loupe.maps.MetricStore;
import dev.loupe.testkit.FakeContext;
import dev.loupe.testkit.Samples;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The closers' steps on a circle whose measured turns are 3 % too small, with a verifier that knows the truth. */
class LoopClosersTest {
    private static final int LAP = 40;
    private static final double TURN = 2 * Math.PI / LAP;
    private static final PoseSolver UNUSED = problem -> PoseEstimate.Failure.NO_CONSENSUS;

    private final Samples samples = new Samples(1);
    private final MapStore store = new MetricStore();

    private void drive(double turn) {
        for (int id = 0; id < LAP + 3; id++) {
            int keyframe = id == 0
                    ? store.startMap(Samples.frame(0), samples.features(1))
                    : store.addKeyframe(
                            Samples.frame(id),
                            samples.features(1),
                            id - 1,
                            new Pose(Rotation.exp(new Vec3(0, turn, 0)), new Vec3(0, 0, 1)));
            store.addLandmark(keyframe, 0, new Vec3(0, 0, 8));
        }
    }

    /** Keyframe {@code LAP + n} stands where keyframe {@code n} did, but for an error in the measurement. */
    private static LoopVerifier verifier(IntToDoubleFunction error) {
        return (keyframe, candidate, solver, minInliers) -> Optional.of(new LoopVerifier.Revisit(
                keyframe.id(),
                candidate.keyframe(),
                new Pose(Rotation.exp(new Vec3(0, error.applyAsDouble(keyframe.id()), 0)), Vec3.ZERO).toSimilarity(),
                new int[] {candidate.keyframe()},
                new int[] {0},
                8));
    }

    private LoopCloser poseGraph(IntToDoubleFunction error) {
        return poseGraph(error, new FakeContext());
    }

    private LoopCloser poseGraph(IntToDoubleFunction error, RunContext context) {
        return new PoseGraphCloser(
                new PoseGraphCloser.Options(new RevisitFinder.Options(UNUSED, 15, 2), 10, 30, 0),
                store,
                verifier(error),
                new EjmlOptimizer(new FakeContext()),
                context);
    }

    private Optional<Loop> offer(LoopCloser closer, int keyframe) {
        return closer.close(store.keyframe(keyframe), List.of(new LoopCandidate(keyframe - LAP, 1, Matches.NONE)));
    }

    private double gapAt(int keyframe) {
        return store.worldFromKeyframe(keyframe)
                .translation()
                .distanceTo(store.worldFromKeyframe(keyframe - LAP).translation());
    }

    @Test
    void thePoseGraphWaitsForASecondKeyframeThenClosesTheGapAndFusesTheLandmarks() {
        drive(0.97 * TURN);
        LoopCloser closer = poseGraph(keyframe -> 0);
        Similarity halfway = store.worldFromKeyframe(LAP / 2);
        assertThat(offer(closer, LAP)).isEmpty();
        assertThat(gapAt(LAP + 1)).isGreaterThan(1);
        assertThat(offer(closer, LAP + 1)).contains(new Loop(LAP + 1, 1));
        assertThat(gapAt(LAP + 1)).isLessThan(0.1);
        assertThat(Samples.gap(store.worldFromKeyframe(LAP / 2), halfway))
                .as("the error is spread")
                .isGreaterThan(0.05);
        assertThat(store.landmarkAt(LAP + 1, 0)).isEqualTo(store.landmarkAt(1, 0));
    }

    @Test
    void inRealTimeTheMapWaitsForTheSolvedGraphAndLaterKeyframesFollow() {
        drive(0.97 * TURN);
        List<RunContext.Job<?>> started = new ArrayList<>();
        LoopCloser closer = poseGraph(keyframe -> 0, realtime(started));

        assertThat(IntStream.range(LAP, LAP + 3).mapToObj(keyframe -> offer(closer, keyframe)))
                .allMatch(Optional::isEmpty);
        assertThat(gapAt(LAP + 1)).isGreaterThan(1);
        int later = store.addKeyframe(
                Samples.frame(LAP + 3),
                samples.features(1),
                LAP + 2,
                new Pose(Rotation.exp(new Vec3(0, TURN, 0)), new Vec3(0, 0, 1)));
        started.forEach(RunContext.Job::join);

        assertThat(offer(closer, later)).contains(new Loop(LAP + 1, 1));
        assertThat(gapAt(LAP + 1)).isLessThan(0.1);
        assertThat(gapAt(later)).isLessThan(0.15);
        assertThat(store.landmarkAt(LAP + 1, 0)).isEqualTo(store.landmarkAt(1, 0));
    }

    @Test
    void inRealTimeALoopIsDroppedIfTheScaleHasChangedMeanwhile() {
        drive(0.97 * TURN);
        LoopCloser closer = poseGraph(keyframe -> 0, realtime(new ArrayList<>()));
        offer(closer, LAP);
        offer(closer, LAP + 1);

        store.resize(new TreeMap<>(Map.of(1, 2.0)));
        closer.finish();

        assertThat(store.worldFromKeyframe(LAP).scale()).isEqualTo(2, within(1e-9));
        assertThat(store.links(LAP + 1)).noneMatch(link -> link.kind() == Link.Kind.LOOP);
    }

    /** A context in real time, whose jobs run when the test joins them. */
    private static RunContext realtime(List<RunContext.Job<?>> started) {
        InvocationHandler handler = (proxy, method, arguments) -> {
            Object answer = method.getName().equals("isRealtime") ? true : method.invoke(new FakeContext(), arguments);
            if (answer instanceof RunContext.Job<?> job) {
                started.add(job);
            }
            return answer;
        };
        return (RunContext)
                Proxy.newProxyInstance(RunContext.class.getClassLoader(), new Class<?>[] {RunContext.class}, handler);
    }

    @Test
    void aLoopThatIsStillBeingSolvedIsClosedAtTheEnd() {
        drive(0.97 * TURN);
        LoopCloser closer = poseGraph(keyframe -> 0, realtime(new ArrayList<>()));
        offer(closer, LAP);
        offer(closer, LAP + 1);

        closer.finish();
        assertThat(store.links(LAP + 1))
                .filteredOn(link -> link.kind() == Link.Kind.LOOP)
                .map(link -> link.other(LAP + 1))
                .containsExactly(1);
        assertThat(gapAt(LAP + 1)).isLessThan(0.1);
    }

    @Test
    void theCausalCloserJumpsAndLeavesThePastBehindAFirewall() {
        drive(0.97 * TURN);
        LoopCloser closer = new CausalCloser(
                new CausalCloser.Options(new RevisitFinder.Options(UNUSED, 15, 1), 10), store, verifier(keyframe -> 0));
        Similarity before = store.worldFromKeyframe(LAP - 1);
        assertThat(offer(closer, LAP)).contains(new Loop(LAP, 0));
        assertThat(gapAt(LAP)).isLessThan(1e-9);
        assertThat(gapAt(LAP + 2)).as("later keyframes jump along").isLessThan(0.02);
        assertThat(Samples.gap(store.worldFromKeyframe(LAP - 1), before)).isLessThan(1e-9);
        assertThat(store.links(LAP))
                .filteredOn(link -> link.other(LAP) < LAP)
                .hasSize(2)
                .allMatch(link -> link.kind() == Link.Kind.FIREWALL);
    }

    @Test
    void twoRevisitsThatDisagreeCloseNothing() {
        drive(0.97 * TURN);
        LoopCloser closer = poseGraph(keyframe -> keyframe % 2 * 0.1);
        assertThat(IntStream.range(LAP, LAP + 3).mapToObj(keyframe -> offer(closer, keyframe)))
                .allMatch(Optional::isEmpty);
    }

    @Test
    void aCameraThatHasGoneStraightOnCannotBeBackAtItsStart() {
        drive(0);
        LoopCloser closer = poseGraph(keyframe -> 0);
        assertThat(IntStream.range(LAP, LAP + 3).mapToObj(keyframe -> offer(closer, keyframe)))
                .allMatch(Optional::isEmpty);
    }

    @Test
    void theNearestKeyframesAreNotEligible() {
        drive(TURN);
        IntPredicate eligible = poseGraph(keyframe -> 0).eligible(store.keyframe(LAP + 2));
        assertThat(IntStream.rangeClosed(0, LAP + 2).filter(eligible).toArray())
                .isEqualTo(IntStream.range(0, LAP + 2 - 10).toArray());
    }
}
