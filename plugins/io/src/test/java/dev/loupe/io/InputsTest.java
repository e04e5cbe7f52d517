package dev.loupe.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.InputFormat;
import dev.loupe.api.input.UnreadableFrameException;
import dev.loupe.testkit.Recordings;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InputsTest {
    private static final InputFormat.Settings FIVE_A_SECOND = () -> 5;

    @TempDir
    private Path folder;

    static List<Frame> readAll(FrameSource source) {
        try (source) {
            return Stream.generate(source::next)
                    .takeWhile(Optional::isPresent)
                    .map(Optional::get)
                    .toList();
        }
    }

    private void writeImage(String name, int width, int grey) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        Files.writeString(
                folder.resolve(name),
                "P5 " + width + " 2 255\n" + Character.toString(grey).repeat(2 * width));
    }

    @Test
    void imagesComeInNaturalOrderWithoutStrayFiles() throws IOException {
        List<String> names = List.of("f2.PGM", "f9.25.pgm", "f9.5.pgm", "f10.pgm");
        for (int i = 0; i < names.size(); i++) {
            writeImage(names.get(i), 3, 40 + i);
        }
        writeImage("._f1.pgm", 3, 99);
        writeImage("notes.txt", 3, 99);
        List<Frame> frames = readAll(new ImageFolderFormat().open(folder, FIVE_A_SECOND));
        assertThat(frames).map(frame -> frame.image().at(2, 1)).containsExactly(40, 41, 42, 43);
        assertThat(frames).map(Frame::time).containsExactly(0.0, 0.2, 0.4, 0.6);
    }

    @Test
    void aDamagedOrOddSizedImageIsSkippedByName() throws IOException {
        Files.writeString(folder.resolve("0.png"), "no picture");
        writeImage("1.pgm", 3, 50);
        writeImage("2.pgm", 4, 50);
        try (FrameSource source = new ImageFolderFormat().open(folder, FIVE_A_SECOND)) {
            assertThatThrownBy(source::next)
                    .isInstanceOf(UnreadableFrameException.class)
                    .hasMessageContaining("0.png");
            assertThat(source.next().orElseThrow().index()).isOne();
            assertThatThrownBy(source::next)
                    .isInstanceOf(UnreadableFrameException.class)
                    .hasMessageContaining("is 4x2");
        }
    }

    @Test
    void kittiTimesFollowTheImagesNumbers() throws IOException {
        writeImage("image_0/000000.pgm", 3, 50);
        writeImage("image_0/000002.pgm", 3, 50);
        Files.writeString(folder.resolve("times.txt"), "0.0\n1.04e-1\n0.21\n");
        for (Path input : List.of(folder, folder.resolve("image_0"))) {
            assertThat(new KittiFormat().fit(input)).isEqualTo(InputFormat.Fit.EXACT);
            FrameSource source = new KittiFormat().open(input, FIVE_A_SECOND);
            assertThat(source.warnings()).singleElement().asString().contains("1 are missing", "000001");
            assertThat(source.next().orElseThrow().time()).isZero();
            assertThatThrownBy(source::next).isInstanceOf(UnreadableFrameException.class);
            assertThat(readAll(source)).map(Frame::time).containsExactly(0.21);
        }
        Files.writeString(folder.resolve("times.txt"), "0.0\n0.1\n");
        assertThatThrownBy(() -> new KittiFormat().open(folder, FIVE_A_SECOND))
                .hasMessageContaining("none for 000002.pgm");
    }

    @ParameterizedTest
    @CsvSource({"mono, 1", "mono16, 2"})
    void aVideosFramesHaveTheirOwnTimesAndGreys(String format, int bytesPerPixel) throws IOException {
        StringBuilder video = new StringBuilder("YUV4MPEG2 W10 H6 F20:1 Ip A1:1 C" + format + " XCOLORRANGE=FULL\n");
        IntStream.of(40, 80, 120)
                .forEach(grey ->
                        video.append("FRAME\n").append(Character.toString(grey).repeat(60 * bytesPerPixel)));
        List<Frame> frames =
                readAll(new VideoFormat().open(Files.writeString(folder.resolve("a: clip.y4m"), video), FIVE_A_SECOND));
        assertThat(frames).map(Frame::time).containsExactly(0.0, 0.05, 0.1);
        assertThat(frames.get(1).image().at(9, 5)).isCloseTo(80, within(1));
    }

    @Test
    void whatHoldsNoFramesIsRefused() throws IOException {
        assertThatThrownBy(() -> new ImageFolderFormat().open(folder, FIVE_A_SECOND))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("no images");
        for (String name : List.of("text.mp4", "text.txt")) {
            Path text = Files.writeString(folder.resolve(name), "not a video\n".repeat(500));
            assertThatThrownBy(() -> new VideoFormat().open(text, FIVE_A_SECOND))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining("not a video");
        }
    }

    @Test
    void aRealVideoYieldsEveryFrameWithoutAWarning() {
        FrameSource source = new VideoFormat().open(Recordings.path("kitti04/video.mp4"), FIVE_A_SECOND);
        List<Frame> frames = readAll(source);
        assertThat(frames).hasSize(271);
        assertThat(frames.get(270).time()).isCloseTo(27, within(1e-9));
        assertThat(source.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "1700000000000, 50, 1700000000.05",
        "1700000000000000, 50000, 1700000000.05",
        "5321000000000, 50000000, 5321.05",
        "100, 10, 0.2",
        "20240101120000000, 10000, 0.2"
    })
    void namesAreTimesUnlessTheyCountFramesOrSpellADate(long first, long step, double second) throws IOException {
        for (int i = 0; i < 3; i++) {
            writeImage((first + i * step) + ".pgm", 3, 50);
        }
        assertThat(readAll(new ImageFolderFormat().open(folder, FIVE_A_SECOND))
                        .get(1)
                        .time())
                .isCloseTo(second, within(1e-6));
    }

    @Test
    void aDsoSequenceIsReadFromItsFolderOrItsArchive() throws IOException {
        writeImage("vignette.pgm", 3, 99);
        Files.writeString(folder.resolve("times.txt"), "00000 1700000000.5 16\n00001 1700000000.75 16\n");
        try (java.util.zip.ZipOutputStream zip =
                new java.util.zip.ZipOutputStream(Files.newOutputStream(folder.resolve("images.zip")))) {
            for (String name : List.of("00000.pgm", "00001.pgm")) {
                zip.putNextEntry(new java.util.zip.ZipEntry(name));
                zip.write("P5 3 2 255\n222222".getBytes(StandardCharsets.US_ASCII));
            }
        }
        for (int grey : new int[] {50, 60}) {
            assertThat(new DsoFormat().fit(folder)).isEqualTo(InputFormat.Fit.EXACT);
            assertThat(readAll(new DsoFormat().open(folder, FIVE_A_SECOND)))
                    .allMatch(frame -> frame.image().at(0, 0) == grey)
                    .map(Frame::time)
                    .containsExactly(1700000000.5, 1700000000.75);
            writeImage("images/00000.pgm", 3, 60);
            writeImage("images/00001.pgm", 3, 60);
        }
    }
}
