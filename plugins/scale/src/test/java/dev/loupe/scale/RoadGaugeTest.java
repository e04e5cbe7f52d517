package dev.loupe.scale;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.opencv.OpenCv;
import dev.loupe.testkit.FakeCamera;
import dev.loupe.testkit.sim.Renderer;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RoadGaugeTest {
    /** A fisheye, so that nothing can rest on the picture being a pinhole's. */
    private static final CameraModel CAMERA = new FakeCamera(640, 400, 420);

    private static final List<Pose> ROUTE = Route.roundBlock(Route.LAP, 0.1);

    @BeforeAll
    static void loadOpenCv() {
        OpenCv.load();
    }

    private static RoadGauge.Reading measure(Town town, Pose before, Pose now, Optional<Image> mask) {
        Renderer renderer = new Renderer(town, CAMERA);
        // The gauge is told the motion in units of a quarter metre.
        return new RoadGauge(CAMERA, 0.05, 15, 0)
                .measure(
                        new Frame(0, 0, renderer.render(before, 0)),
                        new Frame(1, 0.1, renderer.render(now, 1), mask, Optional.empty()),
                        now.inverse().times(before).scaled(4),
                        Double.NaN);
    }

    @ParameterizedTest
    @CsvSource({"20, 6, 0, 0", "20, 20, 0, 0", "280, 8, 0, 0", "50, 10, -0.15, 0", "50, 10, 0, 0.05", "60, -6, 0, 0"})
    void findsTheHeightAtAnySpeedInATurnTiltedAndInReverse(int start, int decimetres, double pitch, double roll) {
        Pose mounting = new Pose(Rotation.exp(new Vec3(pitch, 0, roll)), Vec3.ZERO);
        RoadGauge.Reading reading = measure(
                Town.of(1),
                ROUTE.get(start).times(mounting),
                ROUTE.get(start + decimetres).times(mounting),
                Optional.empty());
        assertThat(reading.height()).isCloseTo(4 * Route.CAMERA_HEIGHT, withinPercentage(2.5));
    }

    @Test
    void waitsWhileTheCameraHasBarelyMoved() {
        assertThat(measure(Town.of(1), ROUTE.get(20), ROUTE.get(21), Optional.empty()))
                .isEqualTo(new RoadGauge.Reading(true, Double.NaN));
    }

    @Test
    void findsNoHeightWithoutARoadInView() {
        for (int start = 0; start < 400; start += 20) {
            assertThat(measure(Town.withoutRoad(1), ROUTE.get(start), ROUTE.get(start + 8), Optional.empty())
                            .height())
                    .isNaN();
        }
        assertThat(measure(
                                Town.of(1),
                                ROUTE.get(20),
                                ROUTE.get(28),
                                Optional.of(Image.of(new byte[640 * 400], 640, 400)))
                        .height())
                .isNaN();
    }
}
