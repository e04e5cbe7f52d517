package dev.loupe.loops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.map.KeyframeCamera;
import dev.loupe.api.map.StatefulMapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.slam.Loop;
import dev.loupe.api.slam.LoopVerifier.Revisit;
import dev.loupe.api.telemetry.GeoPoint;
import dev.loupe.api.telemetry.MetricScale;
import dev.loupe.ejml.EjmlOptimizer;
import dev.loupe.maps.MetricStore;
import dev.loupe.testkit.FakeCamera;
import dev.loupe.testkit.FakeContext;
import dev.loupe.testkit.Samples;
import dev.loupe.toolkit.loop.JoinRule;
import dev.loupe.toolkit.loop.LoopFusion;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The toolkit's steps for loops, on drives straight along z. They are tested here because they need a store. */
class JoinRuleTest {
    private static final int LENGTH = 100;
    private static final double RANGE = 10;

    private final Samples samples = new Samples(1);
    private final StatefulMapStore store = new StatefulMapStore(new MetricStore());
    private final JoinRule rule = new JoinRule(store);
    private final LoopFusion fusion = new LoopFusion(store, new EjmlOptimizer(new FakeContext()));

    /** A new map with a keyframe at every step, and at every frame from {@code firstFrame} on. */
    private int drive(int firstFrame, double step) {
        int first = store.startMap(Samples.frame(firstFrame), samples.features(1));
        store.addLandmark(first, 0, new Vec3(0, 0, RANGE));
        for (int n = 1; n < LENGTH; n++) {
            add(firstFrame + n, first + n - 1, step);
        }
        return first;
    }

    private int add(int frame, int parent, double step) {
        int id = store.addKeyframe(
                Samples.frame(frame), samples.features(1), parent, new Pose(Rotation.IDENTITY, new Vec3(0, 0, step)));
        store.addLandmark(id, 0, new Vec3(0, 0, RANGE));
        return id;
    }

    /** Says that a keyframe stands {@code ahead} of another, and is turned against it. */
    private static Revisit revisit(int keyframe, int matched, double ahead, double degrees) {
        Rotation turn = Rotation.exp(new Vec3(0, Math.toRadians(degrees), 0));
        return new Revisit(
                keyframe, matched, new Similarity(turn, new Vec3(0, 0, ahead), 1), new int[0], new int[0], RANGE);
    }

    @Test
    void driftIsAllowedInProportionToTheTrackedWay() {
        drive(0, 1);

        assertThat(rule.accepts(revisit(90, 0, 60, 50))).isTrue();
        assertThat(rule.accepts(revisit(90, 0, 45, 0))).isFalse();
        assertThat(rule.accepts(revisit(90, 0, 90, 70))).isFalse();
        assertThat(rule.couldAccept(5, 0)).isTrue();
        assertThat(rule.couldAccept(90, 0)).isFalse();
    }

    @Test
    void theWayIsMeasuredAlongLinksAndNotByIds() {
        drive(0, 1);
        int resumed = add(LENGTH, 10, 1);

        assertThat(rule.accepts(revisit(resumed, 10, 4, 0))).isTrue();
        assertThat(rule.accepts(revisit(resumed, 10, 20, 0)))
                .as("it is one step from there, though 90 keyframes came between")
                .isFalse();
    }

    @Test
    void aJoinIsJudgedAlikeBeforeAndAfterTheOthersAreLinked() {
        drive(0, 1);
        int second = drive(0, 1);
        Revisit join = revisit(second, 0, 0, 0);
        List<Revisit> others = List.of(
                revisit(second + 50, 50, 10, 10), revisit(second + 50, 50, 0, 25), revisit(second + 50, 50, 25, 0));
        assertThat(others).allMatch(rule::accepts);

        JoinRule assuming = new JoinRule(store);
        assuming.assume(join);
        assertThat(others).map(assuming::accepts).containsExactly(true, false, false);
        assertThat(assuming.assumptionsBehind(others.get(1))).containsExactly(join);

        fusion.close(join);
        assertThat(others).map(rule::accepts).containsExactly(true, false, false);
    }

    @Test
    void afterAGapTheCameraCannotBeBehindWhereItWas() {
        drive(0, 1);
        int afterGap = drive(LENGTH + 20, 1);

        assertThat(rule.accepts(revisit(afterGap, 80, 0, 0))).isFalse();
        assertThat(rule.accepts(revisit(80, afterGap, 0, 0))).isFalse();
        assertThat(rule.accepts(revisit(afterGap, LENGTH - 1, 20, 0))).isTrue();
    }

    @Test
    void gpsKeepsTwinsApartWhateverTheirOrigins() {
        GeoPoint origin = new GeoPoint(48, 11, 500);
        MetricScale gps = MetricScale.of("gps", 0.01);
        store.setScale(drive(0, 1), gps.withOrigin(origin, List.of()));
        int near = drive(0, 1);
        store.setScale(near, gps.withOrigin(origin.toEarth(new Vec3(30, 0, 0)), List.of()));
        int far = drive(0, 1);
        store.setScale(far, gps.withOrigin(origin.toEarth(new Vec3(300, 0, 0)), List.of()));

        assertThat(rule.accepts(revisit(near + 5, 5, 0, 0))).isTrue();
        assertThat(rule.accepts(revisit(far + 5, 5, 0, 0))).isFalse();
        assertThat(rule.couldAccept(far + 5, 5)).isFalse();
    }

    @Test
    void aCycleOfJoinsIsClosedAtTheCostOfThePartThatHasNoMetres() {
        drive(0, 1.08);
        int metric = drive(0, 1);
        store.markMetric(metric);

        assertThat(fusion.close(List.of(revisit(metric, 0, 0, 0), revisit(90, metric + 90, 0, 0))))
                .containsExactly(new Loop(metric, 0), new Loop(metric + 90, 90));

        assertThat(place(90).distanceTo(place(metric + 90))).isLessThan(0.2);
        assertThat(place(metric).norm()).isLessThan(1e-9);
        assertThat(place(metric + LENGTH - 1).norm()).isEqualTo(LENGTH - 1, within(1e-3));
    }

    private Vec3 place(int keyframe) {
        return store.worldFromKeyframe(keyframe).translation();
    }

    @ParameterizedTest
    @CsvSource({"500, 4, false", "1500, 4, true", "8000, 20, false"})
    void throughALongLensTwoRevisitsMayDifferByMore(double focal, double degrees, boolean agree) {
        store.useCamera(KeyframeCamera.of(0, () -> Optional.of(new FakeCamera(640, 480, focal))));
        drive(0, 1);

        assertThat(rule.agree(revisit(90, 0, 0, 0), revisit(90, 0, 0, degrees))).isEqualTo(agree);
    }
}
