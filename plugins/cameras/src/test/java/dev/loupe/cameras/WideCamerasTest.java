package dev.loupe.cameras;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.Rig;
import dev.loupe.api.math.Vec3;
import dev.loupe.testkit.Samples;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class WideCamerasTest {
    private static final List<Double> KNOTS = List.of(0.0, 0.0, 0.0, 0.0, 0.5, 1.0, 1.0, 1.0, 1.0);

    /** A B-spline whose coefficients are the means of three knots each is the identity. */
    private static final double[] IDENTITY = {0, 1.0 / 6, 0.5, 5.0 / 6, 1};

    private static final CameraModel FISHEYE = new FisheyeCamera(new FisheyeCamera.Options(
            new Intrinsics(800, 800, 190, 191, 398, 402), List.of(0.0035, 0.0007, -0.002, 0.0002)));
    private static final CameraModel FOLDING = new FisheyeCamera(
            new FisheyeCamera.Options(new Intrinsics(800, 800, 250, 250, 400, 400), List.of(-0.07, 0.0, 0.0, 0.0)));
    private static final CameraModel UNIFIED = new UnifiedCamera(new UnifiedCamera.Options(
            new Intrinsics(1280, 1280, 1162, 1161, 660, 640), 2.2, List.of(-0.177, 0.75, -9e-4, 2e-5)));
    private static final CameraModel MIRROR =
            new UnifiedCamera(new UnifiedCamera.Options(new Intrinsics(900, 900, 250, 250, 450, 450), 0.9, List.of()));
    private static final CameraModel DOUBLE_SPHERE = new DoubleSphereCamera(
            new DoubleSphereCamera.Options(new Intrinsics(800, 800, 158, 158, 400, 398), -0.17, 0.59));
    private static final CameraModel FOV =
            new FovCamera(new FovCamera.Options(new Intrinsics(800, 800, 250, 250, 400, 400), 0.93));
    private static final CameraModel PANORAMA =
            new EquirectangularCamera(new EquirectangularCamera.Options(2000, 1000));
    private static final List<CameraModel> ALL =
            List.of(FISHEYE, FOLDING, UNIFIED, MIRROR, DOUBLE_SPHERE, PANORAMA, spline(3), FOV);

    private static CameraModel spline(double bulge) {
        List<Double> x = new ArrayList<>();
        List<Double> y = new ArrayList<>();
        for (double u : IDENTITY) {
            for (double v : IDENTITY) {
                double gain = 2 + bulge * (Math.pow(u - 0.5, 2) + Math.pow(v - 0.5, 2));
                x.add(gain * (u - 0.5));
                y.add(gain * (v - 0.5));
            }
        }
        return new SplineCamera(new SplineCamera.Options(600, 400, KNOTS, KNOTS, x, KNOTS, KNOTS, y));
    }

    private static double[] pixelOf(CameraModel camera, Vec3 point) {
        double[] pixel = new double[2];
        assertThat(camera.project(point, pixel)).isTrue();
        return pixel;
    }

    @Property(seed = "1", tries = 3000)
    void everyPixelThatSeesSomethingProjectsBack(@ForAll @IntRange(max = 7) int model, @ForAll long seed) {
        CameraModel camera = ALL.get(model);
        Samples samples = new Samples(seed);
        double[] pixel = {samples.uniform(-0.49, camera.width() - 0.51), samples.uniform(-0.49, camera.height() - 0.51)
        };
        Vec3 bearing = camera.unproject(pixel[0], pixel[1]);
        if (Math.hypot(pixel[0] / camera.width() - 0.5, pixel[1] / camera.height() - 0.5) < 0.4 || bearing.isFinite()) {
            assertThat(bearing.norm()).isCloseTo(1, within(1e-9));
            assertThat(pixelOf(camera, bearing.times(3))).containsExactly(pixel, within(1e-5));
        }
    }

    @Property(seed = "2", tries = 3000)
    void everyDirectionInViewUnprojectsBack(@ForAll @IntRange(max = 7) int model, @ForAll long seed) {
        Vec3 direction = new Samples(seed).direction();
        double[] pixel = new double[2];
        if (ALL.get(model).project(direction, pixel)) {
            assertThat(ALL.get(model).unproject(pixel[0], pixel[1]).angleTo(direction))
                    .isLessThan(1e-5);
        } else {
            assertThat(direction.z()).isLessThan(0.75);
        }
    }

    @Test
    void eachModelFollowsItsFormulaBeyondARightAngle() {
        double angle = Math.toRadians(100);
        double sin = Math.sin(angle);
        double cos = Math.cos(angle);
        Vec3 point = new Vec3(sin, 0, cos);
        assertThat(pixelOf(FOLDING, point)[0]).isCloseTo(400 + 250 * (angle - 0.07 * Math.pow(angle, 3)), within(1e-9));
        assertThat(pixelOf(MIRROR, point)[0]).isCloseTo(450 + 250 * sin / (cos + 0.9), within(1e-9));
        assertThat(pixelOf(DOUBLE_SPHERE, point)[0])
                .isCloseTo(400 + 158 * sin / (0.59 * Math.hypot(sin, cos - 0.17) + 0.41 * (cos - 0.17)), within(1e-9));
        assertThat(pixelOf(FOV, new Vec3(2, 0, 1))[0])
                .isCloseTo(400 + 250 * Math.atan(4 * Math.tan(0.465)) / 0.93, within(1e-9));
        assertThat(pixelOf(PANORAMA, point))
                .containsExactly(new double[] {999.5 + 2000 * 100 / 360.0, 499.5}, within(1e-9));
        assertThat(pixelOf(spline(0), new Vec3(0.5, -0.25, 1)))
                .containsExactly(new double[] {449.5, 149.5}, within(1e-6));
    }

    @Test
    void nothingIsSeenBeyondTheImageCircle() {
        for (CameraModel camera : List.of(FOLDING, UNIFIED, DOUBLE_SPHERE)) {
            assertThat(camera.unproject(0, 0).isFinite()).isFalse();
            assertThat(camera.project(new Vec3(0.2, 0, -1), new double[2])).isFalse();
        }
    }

    @Test
    void aPanoramasEdgesAreOnePixelApart() {
        assertThat(PANORAMA.unproject(0, 499.5).angleTo(PANORAMA.unproject(1999, 499.5)))
                .isCloseTo(PANORAMA.pixelAngle(), within(1e-12));
    }

    @Property(seed = "3")
    void aRigsPixelsAndDirectionsAgree(@ForAll long seed) {
        Samples samples = new Samples(seed);
        Rig rig = new Rig(List.of(
                new Rig.Member("a", FISHEYE, samples.pose(1, 1)),
                new Rig.Member("b", spline(3), samples.pose(1, 1)),
                new Rig.Member("c", PANORAMA, samples.pose(1, 1))));
        Vec3 direction = samples.direction();
        double[] pixel = pixelOf(rig, direction);
        assertThat(rig.unproject(pixel[0], pixel[1]).angleTo(direction)).isLessThan(1e-5);
        assertThat(rig.unproject(1500, 900).isFinite())
                .as("beside the second image")
                .isFalse();
    }
}
