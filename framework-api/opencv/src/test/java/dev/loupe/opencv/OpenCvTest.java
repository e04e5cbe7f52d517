package dev.loupe.opencv;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.opencv.core.Mat;

class OpenCvTest {
    @ParameterizedTest
    @ValueSource(ints = {2, 7, 32})
    void oneMaskedPixelMasksItsBlockAtAnyReduction(int factor) {
        byte[] open = new byte[2 * factor * factor];
        Arrays.fill(open, (byte) 1);
        open[0] = 0;
        Image mask = Image.of(open, 2 * factor, factor);
        Image reduced = Images.reduce(new Frame(0, 0, mask).withMask(mask), factor)
                .mask()
                .orElseThrow();
        assertThat(reduced.at(0, 0)).isZero();
        assertThat(reduced.at(1, 0)).isEqualTo(255);
    }

    @Test
    void aViewHonoursTheStride() {
        OpenCv.load();
        Image image = new Image(ByteBuffer.allocateDirect(6).put(new byte[] {1, 2, 99, 3, 4, 99}), 2, 2, 3);
        try (Mats mats = new Mats()) {
            Mat view = mats.own(OpenCv.view(image));
            assertThat(OpenCv.bytes(view)).containsExactly(1, 2, 3, 4);
            assertThat(OpenCv.toImage(view).at(0, 1)).isEqualTo(3);
        }
    }

    @Test
    @org.junit.jupiter.api.condition.EnabledOnOs(org.junit.jupiter.api.condition.OS.LINUX)
    void loadingNeedsNoGtk() throws IOException {
        OpenCv.load();
        assertThat(Files.readString(Path.of("/proc/self/maps")))
                .contains("libopencv_java")
                .doesNotContain("libgtk", "highgui");
    }
}
