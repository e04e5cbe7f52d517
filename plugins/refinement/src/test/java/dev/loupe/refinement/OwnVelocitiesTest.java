package dev.loupe.refinement;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.reflect.Reflection;
import dev.loupe.api.camera.CameraCorrection;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.StatefulMapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.slam.Refiner;
import dev.loupe.maps.MetricStore;
import dev.loupe.testkit.Samples;
import dev.loupe.toolkit.calibration.RollingCamera;
import dev.loupe.toolkit.calibration.Velocity;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Photos from along a wall of points, with no frames between them to give a velocity. */
class OwnVelocitiesTest {

    private static final int PHOTOS = 8;

    private static final CameraModel CAMERA =
            Contexts.PARTS.loupe().camera(Calibration.ofFieldOfView(640, 480, 65), 640, 480, notice -> {});

    private final Samples samples = new Samples(1);
    private final MapStore store = new StatefulMapStore(new MetricStore());
    private final List<Vec3> sweeps = new ArrayList<>();

    private RefinementContext photograph(double maxSweep) {
        List<Vec3> points = Stream.generate(
                        () -> new Vec3(samples.uniform(-1, 3), samples.uniform(-2, 2), samples.uniform(5, 12)))
                .limit(200)
                .toList();
        Descriptors looks = samples.descriptors(points.size());
        for (int id = 0; id < PHOTOS; id++) {
            sweeps.add(samples.vector(maxSweep));
            CameraModel moving = new RollingCamera(
                    CAMERA, CameraCorrection.NONE.withReadout(1, 0), new Velocity(sweeps.get(id), Vec3.ZERO), 1);
            Keypoints.Builder pixels = Keypoints.builder();
            for (Vec3 point : points) {
                double[] pixel = new double[2];
                moving.project(point.minus(new Vec3(0.3 * id, 0, 0)), pixel);
                pixels.add(pixel[0] + samples.uniform(-0.3, 0.3), pixel[1] + samples.uniform(-0.3, 0.3), 1, 1);
            }
            Features features = Features.of(pixels.build(), looks, CAMERA);
            if (id == 0) {
                store.startMap(Samples.frame(0), features);
                IntStream.range(0, points.size()).forEach(i -> store.addLandmark(0, i, points.get(i)));
            } else {
                int added = store.addKeyframe(
                        Samples.frame(id), features, id - 1, new Pose(Rotation.IDENTITY, new Vec3(0.3, 0, 0)));
                IntStream.range(0, points.size()).forEach(i -> store.observe(store.landmarkAt(0, i), added, i));
            }
        }
        Refiner.Recording recording =
                Reflection.newProxy(Refiner.Recording.class, (proxy, method, arguments) -> switch (method.getName()) {
                    case "firstKeyframe" -> 0;
                    case "proceed" -> true;
                    case "camera" -> Optional.of(CAMERA);
                    default -> List.of();
                });
        return Contexts.of(store, recording, CAMERA, null, null);
    }

    /** A sweep that all photos share could be the scene's own shape, so only their differences are known. */
    @Test
    void eachPhotoGetsItsOwnSweep() {
        RefinementContext context = photograph(0.01);
        CorrectedBearings bearings = new CorrectedBearings(context);
        assertThat(new OwnVelocities(context, bearings).run()).isTrue();
        IntFunction<Vec3> error =
                id -> bearings.exposure(id).velocity().angular().minus(sweeps.get(id));
        ToDoubleFunction<IntFunction<Vec3>> differences = of -> IntStream.range(1, PHOTOS)
                .mapToDouble(id -> of.apply(id).distanceTo(of.apply(id - 1)))
                .sum();
        assertThat(differences.applyAsDouble(error)).isLessThan(differences.applyAsDouble(sweeps::get) / 4);
    }

    @Test
    void underAGlobalShutterNoneDoes() {
        RefinementContext context = photograph(0);
        CorrectedBearings bearings = new CorrectedBearings(context);
        assertThat(new OwnVelocities(context, bearings).run()).isFalse();
        assertThat(bearings.rolls()).isFalse();
    }
}
