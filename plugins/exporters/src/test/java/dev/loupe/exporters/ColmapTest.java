package dev.loupe.exporters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.LensBend;
import dev.loupe.api.input.Photo;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.PosedImage;
import dev.loupe.exporters.ImageObservations.Observation;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import dev.loupe.testkit.FakeCamera;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.opencv.core.Mat;
import org.opencv.core.Rect;

class ColmapTest {
    private static final PinholeView VIEW = new PinholeView(Rotation.IDENTITY, 500, 640, 480);
    private static final Vec3 POINT = new Vec3(0.3, -0.2, 5);

    /** From a camera at {@code x}, with the pixel too low by {@code error}. */
    private static Observation seenFrom(int x, double error) {
        Pose pose = new Pose(Rotation.IDENTITY, new Vec3(x, 0, 0));
        Vec3 pixel = VIEW.pixel(pose.inverse().apply(POINT)).orElseThrow().plus(new Vec3(0, error, 0));
        return new Observation(new ImageSet.Entry(x + 2, x + ".jpg", VIEW, pose), 0, pixel);
    }

    @Test
    void aPointIsFittedToItsImagesWithoutTheObservationThatDisagrees() {
        List<Observation> good = List.of(seenFrom(-1, 0), seenFrom(0, 0), seenFrom(2, 0));
        List<Observation> all = new ArrayList<>(good);
        all.add(1, seenFrom(1, 9));
        ColmapPoint fitted = ColmapPoint.of(POINT.times(1.02), 0, all).orElseThrow();
        assertThat(fitted.observations()).isEqualTo(good);
        assertThat(fitted.place().distanceTo(POINT)).isLessThan(0.001);
        assertThat(fitted.meanError()).isLessThan(0.02);
    }

    @Test
    void aPointNeedsTwoImagesThatAgree() {
        assertThat(ColmapPoint.of(POINT, 0, List.of(seenFrom(0, 0)))).isEmpty();
        assertThat(ColmapPoint.of(POINT, 0, List.of(seenFrom(0, 0), seenFrom(1, 9))))
                .isEmpty();
    }

    @Test
    void aWideLensIsRenderedAsTheLargestPinholeThatHasNoEmptyPixel() {
        OpenCv.load();
        CameraModel camera = new FakeCamera(120, 80, 70);
        // Each pixel's value is twice its column.
        byte[] ramp = new byte[120 * 80];
        IntStream.range(0, ramp.length).forEach(i -> ramp[i] = (byte) (2 * (i % 120)));
        PosedImage posed = new PosedImage("a", 0, true, Pose.IDENTITY, camera, 1, new Photo(120, 80, ramp));
        PinholeView view =
                PinholeView.of(posed, LensBend.NONE, new Rect(20, 0, 80, 80)).get(0);
        assertThat(view.focal()).isCloseTo(70, within(0.1));
        assertThat((double) view.width()).isCloseTo(2 * 70 * Math.tan(40 / 70.0), within(2.0));
        try (Mats mats = new Mats()) {
            Undistortion.Rendering rendering = new Undistortion.Rendering(view, 1, camera, LensBend.NONE, 1);
            Mat picture = new Undistortion().render(rendering, mats.own(OpenCv.toMat(posed.photo())), mats);
            double[] source = new double[2];
            camera.project(view.bearing(3.5, 5.5), source);
            assertThat(picture.get(5, 3)[0]).isCloseTo(2 * source[0], within(1.0));
        }
    }

    private static byte[] row(boolean binary) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        ColmapFields out = new ColmapFields(bytes, binary);
        out.begin("COLUMNS", 1);
        out.whole(258, 4).named("PINHOLE", 1).reals(0.5).text("a").count(3).endRow();
        return bytes.toByteArray();
    }

    @Test
    void oneRowOfFieldsIsWrittenAsTextAndAsLittleEndianBinary() throws IOException {
        assertThat(row(false)).asString(StandardCharsets.UTF_8).isEqualTo("# COLUMNS\n258 PINHOLE 0.500000000 a\n");
        assertThat(HexFormat.of().formatHex(row(true)))
                .isEqualTo("0100000000000000" + "02010000" + "01000000" + "000000000000e03f" + "6100"
                        + "0300000000000000");
    }
}
