package dev.loupe.opencv;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.input.Image;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.opencv.core.Mat;

class OpenCvTest {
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
