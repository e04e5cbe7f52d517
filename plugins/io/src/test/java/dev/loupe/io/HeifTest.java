package dev.loupe.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.Image;
import dev.loupe.api.input.Photo;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import dev.loupe.testkit.Mutations;
import dev.loupe.testkit.Recordings;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.opencv.core.Core;

class HeifTest {
    @TempDir
    private Path folder;

    private static byte[] box(String type, Object... parts) {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        Stream.of(parts)
                .forEach(part -> body.writeBytes(
                        part instanceof byte[] bytes
                                ? bytes
                                : HexFormat.of().parseHex(part.toString().replace(" ", ""))));
        return ByteBuffer.allocate(8 + body.size())
                .putInt(8 + body.size())
                .put(type.getBytes(StandardCharsets.US_ASCII))
                .put(body.toByteArray())
                .array();
    }

    private static byte[] bodyOf(byte[] video, String type) {
        int at = new String(video, StandardCharsets.ISO_8859_1).indexOf(type);
        return Arrays.copyOfRange(video, at + 4, at - 4 + ByteBuffer.wrap(video).getInt(at - 4));
    }

    /** Two tiles side by side, each the test videos' first frame; cut to 120x40, and turned clockwise. */
    private static byte[] photo() throws IOException {
        byte[] video = VideosTest.video("hevc.mp4");
        int length = ByteBuffer.wrap(bodyOf(video, "stsz")).getInt(12);
        String tile = String.format("0001 0000 0001 00000008 %08x", length);
        byte[] meta = box(
                "meta",
                "00000000",
                box("pitm", "00000000 0003"),
                box(
                        "iinf",
                        "00000000 0003",
                        box("infe", "02000000 0001 0000 68766331 00"),
                        box("infe", "02000000 0002 0000 68766331 00"),
                        box("infe", "02000000 0003 0000 67726964 00")),
                box("iref", "00000000", box("dimg", "0003 0002 0001 0002")),
                box(
                        "iprp",
                        box(
                                "ipco",
                                box("hvcC", bodyOf(video, "hvcC")),
                                box("ispe", "00000000 00000040 00000030"),
                                box("ispe", "00000000 00000078 00000028"),
                                box("irot", "03")),
                        box("ipma", "00000000 00000003 0001 02 81 02 0002 02 81 02 0003 02 03 84")),
                box("iloc", "01000000 4400 0003 0001", tile, "0002", tile, "0003 0001 0000 0001 00000000 00000008"),
                box("idat", "00000001 0078 0028", Arrays.copyOf(bodyOf(video, "mdat"), length)));
        byte[] start = box("ftyp", "68656963 00000000");
        return ByteBuffer.allocate(start.length + meta.length)
                .put(start)
                .put(meta)
                .array();
    }

    @Test
    void tilesArePutTogetherCutAndTurnedAndOtherFilesAreCounted() throws IOException {
        Files.write(folder.resolve("IMG_1.HEIC"), photo());
        for (String name : List.of("IMG_2.DNG", "IMG_1.MOV", "notes.txt")) {
            Files.writeString(folder.resolve(name), "other");
        }
        FrameSource source = new ImageFolderFormat().open(folder, () -> 1);
        Image image = InputsTest.readAll(source).get(0).image();
        assertThat(List.of(image.width(), image.height(), source.quarterTurns()))
                .containsExactly(40, 120, 1);
        assertThat(List.of(image.at(30, 10), image.at(30, 74))).allMatch(white -> white > 245);
        assertThat(List.of(image.at(5, 50), image.at(5, 114))).allMatch(red -> Math.abs(red - 76) < 5);
        assertThat(source.warnings()).singleElement().asString().contains("left out 2 files", "IMG_1.MOV");
    }

    @ParameterizedTest
    @CsvSource({"iphone_13_pro_max.HEIC, 3024, 115, 96, 76", "HMD_Nokia_8.3_5G_hdr.heif, 4608, 123, 114, 110"})
    void phonesPhotosHaveTheColoursThatLibheifGives(String name, int width, double red, double green, double blue) {
        FrameSource source = new ImageFolderFormat().open(Recordings.path("heic/" + name), () -> 1);
        assertThat(source.cameraTags()).singleElement().matches(tag -> tag.width() == width);
        Photo photo = InputsTest.readAll(source).get(0).colour().orElseThrow().get();
        assertThat(photo.width()).isEqualTo(width);
        assertThat(Core.mean(OpenCv.toMat(photo)).val).containsExactly(new double[] {blue, green, red, 0}, within(1.5));
    }

    @Property(seed = "8", tries = 300)
    void aMutatedPhotoDecodesOrIsExplained(@ForAll long seed) throws IOException {
        byte[] bytes = photo();
        SplittableRandom random = new SplittableRandom(seed);
        bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
        Path file = Files.write(Files.createTempFile("photo", ".heic"), bytes);
        try (Mats mats = new Mats()) {
            Mutations.parsesOrExplains(file.toString(), () -> new ImageFile(file).grey(mats));
        }
        Files.delete(file);
    }
}
