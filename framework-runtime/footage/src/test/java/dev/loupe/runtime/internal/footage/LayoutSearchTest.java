package dev.loupe.runtime.internal.footage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.Image;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.runtime.internal.camera.Crop;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LayoutSearchTest {
    private static final int FRAMES = 48;

    private int framesRead;
    private boolean counted = true;

    private interface Film {
        double grey(int frame, double x, double y);
    }

    /** Blocks of random greys, which slide on by {@code shift}. */
    private static double pattern(double x, double y, double shift) {
        return new SplittableRandom((long) (Math.floor((x + shift) / 6) + 10_007 * Math.floor(y / 6))).nextInt(50, 250);
    }

    /** An equidistant circle of 200 pixels, turned about its axis and then about the vertical. */
    private static double fisheye(int frame, double x, double y, double degrees, double roll, double yaw) {
        double radius = Math.hypot(x, y);
        double angle = radius / 100 * Math.toRadians(degrees) / 2;
        Vec3 own = new Vec3(x / radius * Math.sin(angle), y / radius * Math.sin(angle), Math.cos(angle));
        Vec3 ray = Rotation.exp(new Vec3(0, yaw + 0.05 * frame, 0))
                .times(Rotation.exp(new Vec3(0, 0, roll)))
                .apply(own);
        return radius > 100 ? 16 : pattern(70 * ray.x() + 30 * ray.z(), 70 * ray.y() + 40 * ray.z(), 0);
    }

    private FrameSource source(int width, int height, Film film, int streams) {
        return new FrameSource() {
            private int next;

            @Override
            public int width() {
                return width;
            }

            @Override
            public int height() {
                return height;
            }

            @Override
            public int streamCount() {
                return streams;
            }

            @Override
            public OptionalInt frameCount() {
                return counted ? OptionalInt.of(FRAMES) : OptionalInt.empty();
            }

            @Override
            public void skip(int count) {
                next += count;
            }

            @Override
            public Optional<Frame> next() {
                if (next >= FRAMES) {
                    return Optional.empty();
                }
                byte[] grey = new byte[width * height];
                for (int i = 0; i < grey.length; i++) {
                    int row = i / width;
                    grey[i] = (byte) film.grey(next, i % width, row);
                }
                framesRead++;
                return Optional.of(new Frame(next, next++ / 10.0, Image.of(grey, width, height)));
            }

            @Override
            public void close() {}
        };
    }

    private Layout layoutOf(int width, int height, Film... streams) {
        IntFunction<FrameSource> opener = stream -> source(width, height, streams[stream], streams.length);
        return new LayoutSearch(opener, new FootageRequest()).find(opener.apply(0), true);
    }

    @Test
    void ordinaryFootageIsKnownFromTwoFrames() {
        assertThat(layoutOf(320, 160, (frame, x, y) -> pattern(x, y, 3 * frame)))
                .isEqualTo(new Layout.Whole(false));
        assertThat(framesRead).isEqualTo(2);
    }

    @Test
    void aPictureInAStillSurroundIsCroppedTo() {
        Layout found = layoutOf(
                320,
                240,
                (frame, x, y) ->
                        x >= 20 && x < 220 && y >= 50 && y < 170 ? pattern(x, y, 3 * frame) : pattern(x, y, 0));
        assertThat(((Layout.Cropped) found).crop()).isEqualTo(new Crop(0, 21, 51, 198, 118, 0));
    }

    @Test
    void aDashboardIsNoSurround() {
        assertThat(layoutOf(320, 240, (frame, x, y) -> y < 150 ? pattern(x, y, 3 * frame) : 70))
                .isInstanceOf(Layout.Whole.class);
    }

    @ParameterizedTest
    @CsvSource({"240, 192", "150, 144"})
    void aCircleIsFoundEvenIfItIsCut(int height, int cropHeight) {
        Layout found =
                layoutOf(300, height, (frame, x, y) -> fisheye(frame, x - 159.5, y - (height - 1) / 2.0, 180, 0, 0));
        Crop crop = ((Layout.Cropped) found).crop();
        assertThat(crop.radius()).isCloseTo(100, within(1.0));
        assertThat(List.of(crop.left(), crop.top(), crop.width(), crop.height()))
                .containsExactly(64, (height - cropHeight) / 2, 192, cropHeight);
    }

    @ParameterizedTest
    @CsvSource({"190, 0, false", "210, 1.57, false", "200, -0.3, true"})
    void twoCirclesGiveTheirViewAndTheirRollByTheirSeam(double degrees, double roll, boolean twoStreams) {
        Film front = (frame, x, y) -> fisheye(frame, x - 103.5, y - 103.5, degrees, 0, 0);
        Film back = (frame, x, y) -> fisheye(frame, x - 103.5, y - 103.5, degrees, roll, Math.PI);
        Layout.BackToBack found = (Layout.BackToBack)
                (twoStreams
                        ? layoutOf(208, 208, front, back)
                        : layoutOf(
                                416,
                                208,
                                (frame, x, y) -> x < 208 ? front.grey(frame, x, y) : back.grey(frame, x - 208, y)));
        assertThat(180 / found.seam().rightAngle()).isCloseTo(degrees, within(2.0));
        assertThat(Math.IEEEremainder(found.seam().roll() - roll, 2 * Math.PI)).isCloseTo(0, within(0.01));
        assertThat(List.of(found.back().stream(), found.back().left()))
                .containsExactly(twoStreams ? 1 : 0, twoStreams ? 8 : 216);
    }

    @Test
    void ofAStereoPairOnlyTheFirstCircleIsUsed() {
        Layout found = layoutOf(416, 208, (frame, x, y) -> fisheye(frame, x % 208 - 103.5, y - 103.5, 190, 0, 0));
        assertThat(((Layout.Cropped) found).notice()).contains("only the first");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aStillBackgroundIsMaskedRoundWhatTurns(boolean withCount) {
        counted = withCount;
        Film film =
                (frame, x, y) -> Math.hypot(x - 160, y - 120) < 70 ? pattern(x, y, 3 * frame + 999) : pattern(x, y, 0);
        FrameSource masked =
                ((Layout.Turntable) layoutOf(320, 240, film)).background().maskedIn(source(320, 240, film, 1));
        Image mask = masked.next().orElseThrow().mask().orElseThrow();
        assertThat(List.of(mask.at(160, 120), mask.at(60, 120), mask.at(160, 30)))
                .containsExactly(255, 0, 0);
        assertThat(masked.warnings()).singleElement().asString().contains("turntable");
    }

    @Test
    void neitherAPasserByNorALateStartIsATurntable() {
        assertThat(layoutOf(
                        320,
                        240,
                        (frame, x, y) ->
                                Math.hypot(x - 40 - 5 * frame, y - 120) < 35 ? pattern(x, y, 999) : pattern(x, y, 0)))
                .isInstanceOf(Layout.Whole.class);
        assertThat(layoutOf(
                        320,
                        240,
                        (frame, x, y) -> Math.hypot(x - 160, y - 120) < 70 || frame > 40
                                ? pattern(x, y, 3 * frame)
                                : pattern(x, y, 0)))
                .isInstanceOf(Layout.Whole.class);
    }

    @Test
    void cropsOfTwoStreamsLieOneBelowTheOther() {
        List<Crop> crops = List.of(new Crop(1, 10, 0, 40, 40, 20), new Crop(0, 0, 5, 40, 30, 0));
        FrameSource both =
                CroppedSource.open(stream -> source(60, 50, (frame, x, y) -> 100 * stream + x + y, 2), crops);
        Frame frame = both.next().orElseThrow();
        assertThat(List.of(both.height(), frame.image().at(0, 0), frame.image().at(0, 40)))
                .containsExactly(70, 110, 5);
        Image mask = frame.mask().orElseThrow();
        assertThat(List.of(mask.at(1, 1), mask.at(20, 20), mask.at(1, 41))).containsExactly(0, 255, 255);
        assertThatThrownBy(() -> CroppedSource.open(stream -> source(45, 50, (index, x, y) -> 0, 2), crops))
                .hasMessage("frames of 45x50 have no 40x40 pixels at (10, 0) of stream 1");
    }
}
