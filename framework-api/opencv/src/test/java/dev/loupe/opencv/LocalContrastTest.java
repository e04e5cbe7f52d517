package dev.loupe.opencv;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import org.junit.jupiter.api.Test;

class LocalContrastTest {
    private static Frame chequered(int contrast) {
        byte[] grey = new byte[160 * 120];
        for (int i = 0; i < grey.length; i++) {
            grey[i] = (byte) (100 + (i % 160 / 8 + i / 160 / 8) % 2 * contrast);
        }
        return new Frame(0, 0, Image.of(grey, 160, 120));
    }

    @Test
    void aTexturedFrameStaysAsItIs() {
        Frame frame = chequered(30);
        assertThat(LocalContrast.of(frame)).isSameAs(frame);
    }

    @Test
    void aFaintTextureIsBroughtOutAndABlankStaysBlank() {
        Image faint = LocalContrast.of(chequered(3)).image();
        assertThat(Math.abs(faint.at(84, 60) - faint.at(76, 60))).isGreaterThan(30);
        Image blank = LocalContrast.of(chequered(0)).image();
        assertThat(blank.at(84, 60)).isEqualTo(blank.at(76, 60));
    }
}
