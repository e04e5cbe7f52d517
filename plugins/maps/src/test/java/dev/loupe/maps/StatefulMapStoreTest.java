package dev.loupe.maps;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.camera.CameraCorrection;
import dev.loupe.api.camera.LensBend;
import dev.loupe.api.map.KeyframeCamera;
import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.StatefulMapStore;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.slam.ScaleEstimate;
import dev.loupe.api.telemetry.GeoPoint;
import dev.loupe.api.telemetry.GpsFix;
import dev.loupe.api.telemetry.MetricScale;
import dev.loupe.testkit.MapStoreContract;
import dev.loupe.testkit.Samples;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StatefulMapStoreTest extends MapStoreContract {
    private static final GeoPoint HERE = new GeoPoint(49, 8.4, 100);
    private static final GeoPoint THERE = new GeoPoint(49.01, 8.41, 130);
    private static final MetricScale METRES = MetricScale.of("wheel", 0.02);

    /** From the frame that means least to the one that means most. */
    private static final List<Optional<MetricScale>> FRAMES = List.of(
            Optional.empty(),
            Optional.of(METRES),
            Optional.of(METRES.withLevelFrame()),
            Optional.of(METRES.withOrigin(HERE, List.of())));

    private final Samples samples = new Samples(2);

    @Override
    protected MapStore mapStore() {
        return new StatefulMapStore(released());
    }

    /** A store that knows none of the methods that came after release 999cc11. */
    private static MapStore released() {
        Set<String> newer = Set.of("markMetric", "setScale", "scaleOf", "transform", "members", "cameraOf");
        MapStore inner = new MetricStore();
        return (MapStore) Proxy.newProxyInstance(
                MapStore.class.getClassLoader(),
                new Class<?>[] {MapStore.class},
                (proxy, method, arguments) -> newer.contains(method.getName())
                                || (method.isDefault() && method.getName().equals("bendLens"))
                        ? InvocationHandler.invokeDefault(proxy, method, arguments)
                        : method.invoke(inner, arguments));
    }

    /** Returns the first of three keyframes. */
    private int addMap(MapStore store) {
        int first = store.startMap(Samples.frame(0), samples.features(2));
        for (int i = 1; i < 3; i++) {
            store.addKeyframe(Samples.frame(i), samples.features(2), first + i - 1, samples.pose(0.3, 1));
        }
        store.addLandmark(first, 0, samples.vector(5));
        store.transform(first, samples.similarity());
        return first;
    }

    @ParameterizedTest
    @ValueSource(strings = {"metric", "relative", "released"})
    void aJoinKeepsTheWorldFrameThatMeansMoreAndOfTwoAlikeTheOlder(String kind) {
        for (int olderRank = 0; olderRank < FRAMES.size(); olderRank++) {
            for (int youngerRank = 0; youngerRank < FRAMES.size(); youngerRank++) {
                MapStore store = new StatefulMapStore(
                        switch (kind) {
                            case "metric" -> new MetricStore();
                            case "relative" -> new RelativeStore();
                            default -> released();
                        });
                int older = addMap(store);
                int younger = addMap(store);
                FRAMES.get(olderRank).ifPresent(scale -> store.setScale(older, scale.withSource("older", 0.1)));
                FRAMES.get(youngerRank).ifPresent(scale -> store.setScale(younger, scale.withSource("younger", 0.1)));
                int stays = youngerRank > olderRank ? younger : older;
                Similarity pose = store.worldFromKeyframe(stays + 2);
                Vec3 point = store.pointInWorld(store.landmarkAt(stays, 0));
                Optional<String> source = store.scaleOf(stays).map(MetricScale::source);
                Link link = new Link(younger + 1, older + 1, samples.similarity(), Link.Kind.LOOP);

                store.link(link);

                assertThat(Samples.gap(store.worldFromKeyframe(stays + 2), pose))
                        .isLessThan(1e-9);
                assertThat(store.pointInWorld(store.landmarkAt(stays, 0)).distanceTo(point))
                        .isLessThan(1e-9);
                assertThat(Samples.gap(
                                store.worldFromKeyframe(link.a()).times(link.aFromB()),
                                store.worldFromKeyframe(link.b())))
                        .isLessThan(1e-9);
                assertThat(store.isMetric(older)).isEqualTo(olderRank + youngerRank > 0);
                assertThat(store.scaleOf(older).map(MetricScale::source)).isEqualTo(source);
                assertThat(store.scaleOf(younger)).isEqualTo(store.scaleOf(older));
            }
        }
    }

    @Test
    void metresOfNoStatedSourceSurviveAJoinToo() {
        MapStore store = mapStore();
        int older = addMap(store);
        int younger = addMap(store);
        store.rescale(younger, 3);
        Similarity pose = store.worldFromKeyframe(younger);

        store.link(new Link(older, younger, samples.similarity(), Link.Kind.LOOP));

        assertThat(store.isMetric(older)).isTrue();
        assertThat(store.scaleOf(older)).isEmpty();
        assertThat(Samples.gap(store.worldFromKeyframe(younger), pose)).isLessThan(1e-9);
    }

    /** Each map has one fix, at its first keyframe. */
    private StatefulMapStore twoMapsOnEarth() {
        StatefulMapStore store = new StatefulMapStore(new MetricStore());
        for (GeoPoint origin : List.of(HERE, THERE)) {
            int first = addMap(store);
            GpsFix fix = new GpsFix(
                    0, first, Vec3.ZERO, store.worldFromKeyframe(first).translation());
            store.setScale(first, METRES.withOrigin(origin, List.of(fix)));
        }
        return store;
    }

    @Test
    void aJoinedMapHasTheFixesOfBothAboutOneOrigin() {
        MapStore store = twoMapsOnEarth();
        GeoPoint place = THERE.toEarth(store.worldFromKeyframe(3).translation());

        store.link(new Link(0, 3, samples.similarity(), Link.Kind.LOOP));

        MetricScale scale = store.scaleOf(3).orElseThrow();
        assertThat(scale.origin()).contains(HERE);
        assertThat(scale.fixes()).extracting(GpsFix::keyframe).containsExactly(0, 3);
        assertThat(scale.fixes().get(1).position().distanceTo(HERE.toLocal(place)))
                .isLessThan(1e-6);
    }

    @Test
    void sharingAnOriginLeavesEachMapWhereItIsOnEarth() {
        StatefulMapStore store = twoMapsOnEarth();
        GeoPoint place = THERE.toEarth(store.worldFromKeyframe(5).translation());

        store.shareOrigin();

        GpsFix fix = store.scaleOf(3).orElseThrow().fixes().get(0);
        assertThat(store.scaleOf(3).flatMap(MetricScale::origin)).contains(HERE);
        assertThat(store.worldFromKeyframe(5).translation().distanceTo(HERE.toLocal(place)))
                .isLessThan(1e-6);
        assertThat(fix.position().distanceTo(fix.cameraInWorld(store))).isLessThan(1e-6);
    }

    @Test
    void theFirstEstimateNamesTheSourceOfTheScale() {
        MapStore store = mapStore();
        addMap(store);

        new ScaleEstimate.Step(2, 1, 0, "wheel").applyTo(store);
        new ScaleEstimate.Step(2, 1, 1, "other").applyTo(store);

        assertThat(store.scaleOf(2).map(MetricScale::source)).contains("wheel");
    }

    @Test
    void eachKeyframeKeepsItsCameraWithItsOwnCorrectionsThroughAJoin() {
        StatefulMapStore store = new StatefulMapStore(released());
        store.useCamera(KeyframeCamera.of(0, Optional::empty).withBend(new LensBend(0.25)));
        int older = addMap(store);
        store.useCamera(KeyframeCamera.of(1, () -> Optional.of(Samples.ALL_ROUND)));
        int younger = addMap(store);
        CameraCorrection rolling = CameraCorrection.NONE.withReadout(0.8, 0);

        store.setCorrection(younger, rolling);
        store.link(new Link(older, younger, samples.similarity(), Link.Kind.LOOP));
        store.bendLens(new LensBend(0.125));

        assertThat(store.cameraOf(older + 2).model()).isEmpty();
        assertThat(store.cameraOf(older + 2).bend()).isEqualTo(new LensBend(0.375));
        assertThat(store.cameraOf(older + 2).correction()).isEqualTo(CameraCorrection.NONE);
        assertThat(store.cameraOf(younger + 2).model()).contains(Samples.ALL_ROUND);
        assertThat(store.cameraOf(younger + 2).bend()).isEqualTo(new LensBend(0.125));
        assertThat(store.cameraOf(younger + 2).correction()).isEqualTo(rolling);
    }

    @Test
    void bendingTheCameraInUseSparesTheKeyframesOfAnother() {
        StatefulMapStore store = new StatefulMapStore(new MetricStore());
        int other = addMap(store);
        store.useCamera(KeyframeCamera.of(1, Optional::empty));
        int own = addMap(store);
        Vec3 othersBearing = store.keyframe(other).features().bearing(0);
        Vec3 ownBearing = store.keyframe(own).features().bearing(0);
        LensBend bend = new LensBend(0.1);

        store.bendLens(bend);

        assertThat(store.keyframe(other).features().bearing(0)).isEqualTo(othersBearing);
        assertThat(store.cameraOf(other).bend()).isEqualTo(LensBend.NONE);
        assertThat(store.keyframe(own).features().bearing(0).distanceTo(bend.apply(ownBearing)))
                .isLessThan(1e-6);
        assertThat(store.cameraOf(own).bend()).isEqualTo(bend);
        assertThat(store.lensBend()).isEqualTo(bend);
    }

    @Test
    void aKeyframeThatTheStoreAddsItselfHasTheCameraInUse() {
        MapStore inner = new MetricStore();
        StatefulMapStore store = new StatefulMapStore(inner);
        int first = addMap(store);
        store.useCamera(KeyframeCamera.of(4, Optional::empty));
        int second = addMap(inner);

        assertThat(store.cameraOf(first + 2).id()).isZero();
        assertThat(store.cameraOf(second).id()).isEqualTo(4);
    }
}
