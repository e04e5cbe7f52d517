package dev.loupe.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.CameraTag;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.opencv.core.Size;

class CameraTagsTest {
    private static final NominalLens LENS = new NominalLens(1920, 1080);

    @TempDir
    private Path folder;

    private static byte[] join(byte[]... parts) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        Stream.of(parts).forEach(all::writeBytes);
        return all.toByteArray();
    }

    private static byte[] text(String text) {
        return text.getBytes(StandardCharsets.ISO_8859_1);
    }

    private static byte[] word(int value) {
        return ByteBuffer.allocate(4).putInt(value).array();
    }

    private static byte[] box(String type, byte[]... body) {
        return join(word(8 + join(body).length), text(type), join(body));
    }

    private Optional<Calibration> video(byte[] movie) throws IOException {
        return VideoTags.lensOf(
                Files.write(
                        folder.resolve("a.mov"),
                        join(box("ftyp", text("qt  ")), box("mdat", new byte[99]), box("moov", movie))),
                LENS);
    }

    private static byte[] iPhone(int type, byte[] value) {
        return box(
                "trak",
                box(
                        "meta",
                        box("hdlr", new byte[24]),
                        box(
                                "keys",
                                word(0),
                                word(2),
                                box("mdta", text("com.apple.quicktime.camera.lens_model")),
                                box("mdta", text("com.apple.quicktime.camera.focal_length.35mm_equivalent"))),
                        box(
                                "ilst",
                                box("\0\0\0\1", box("data", word(1), word(0), text("back camera"))),
                                box("\0\0\0\2", box("data", word(type), word(0), value)))));
    }

    @Test
    void aQuickTimeTracksFocalLengthMayBeTextOrANumber() throws IOException {
        for (byte[] track : List.of(iPhone(1, text("27")), iPhone(21, word(27)))) {
            assertThat(video(track).orElseThrow().number("fx")).isCloseTo(1374.7, within(0.1));
        }
    }

    @Test
    void goProsSettingsGiveTheModelAndTheView() throws IOException {
        Calibration wide = video(box(
                        "udta", box("GPMF", text("VFOVc\1\0\1W\0\0\0ZFOVf\4\0\1"), word(Float.floatToIntBits(120)))))
                .orElseThrow();
        assertThat(wide.values()).containsEntry("model", "fisheye");
        assertThat(wide.number("fx")).isCloseTo(1051.8, within(0.1));
        assertThat(video(box("udta", box("GPMF", text("VFOVc\1\0\1L\0\0\0"))))
                        .orElseThrow()
                        .values())
                .containsEntry("model", "pinhole");
    }

    @Test
    void tagsThatAreDamagedOrEmptyAreNone() throws IOException {
        assertThat(video(iPhone(1, text("0")))).isEmpty();
        assertThat(video(iPhone(1, text("wide")))).isEmpty();
        byte[] whole = iPhone(1, text("27"));
        for (int at = 0; at < whole.length; at++) {
            byte[] damaged = whole.clone();
            damaged[at] = (byte) 0xF0;
            assertThat(video(damaged).stream()).allMatch(lens -> lens.number("fx") > 300);
        }
    }

    /** Each pair is a tag and its value, which is written as a whole number. */
    private static byte[] exif(int... pairs) {
        ByteBuffer entries = ByteBuffer.allocate(2 + 6 * pairs.length + 4).putShort((short) (pairs.length / 2));
        for (int i = 0; i < pairs.length; i += 2) {
            entries.putShort((short) pairs[i]).putShort((short) 4).putInt(1).putInt(pairs[i + 1]);
        }
        return join(text("Exif\0\0MM\0*"), word(8), entries.array());
    }

    private CameraTag photo(byte[] segment, int width, int height) throws IOException {
        byte[] jpeg = join(
                text("\377\330\377\341"),
                ByteBuffer.allocate(2).putShort((short) (segment.length + 2)).array(),
                segment,
                text("\377\331"));
        return new PhotoTags(Files.write(folder.resolve("a.jpg"), jpeg)).describe(0, new Size(width, height));
    }

    @Test
    void exifGivesAFocalLengthByItsEquivalentOrByTheSensor() throws IOException {
        CameraTag portrait = photo(exif(0x0112, 6, 0xA405, 26), 400, 300);
        assertThat(portrait.calibration().orElseThrow().number("fx")).isCloseTo(300.46, within(0.01));
        assertThat(List.of(portrait.width(), portrait.height())).containsExactly(300, 400);
        // 18 mm on 250 pixels a millimetre, since reduced to a tenth.
        CameraTag resized = photo(exif(0x920A, 18, 0xA002, 6000, 0xA003, 4000, 0xA20E, 2500, 0xA210, 3), 600, 400);
        assertThat(resized.calibration().orElseThrow().number("fx")).isCloseTo(450, within(1e-9));
        assertThat(resized.device())
                .isNotEqualTo(photo(exif(0x920A, 55), 600, 400).device());
        assertThat(photo(exif(0xA405, 0), 600, 400).calibration()).isEmpty();
    }

    @Test
    void onlyAWholeSphereIsAPanorama() throws IOException {
        byte[] xmp = text(
                "http://ns.adobe.com/xap/1.0/\0<x:xmpmeta xmlns:x='adobe:ns:meta/'><rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'>"
                        + "<rdf:Description xmlns:GPano='http://ns.google.com/photos/1.0/panorama/' GPano:ProjectionType='equirectangular'/></rdf:RDF></x:xmpmeta>");
        assertThat(photo(xmp, 800, 400).calibration().orElseThrow().values()).containsEntry("model", "equirectangular");
        assertThat(photo(xmp, 800, 200).calibration()).isEmpty();
    }
}
