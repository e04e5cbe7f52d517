package dev.loupe.api.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class ImageTest {
    @Test
    void aColourBufferIsNotTakenForGrey() {
        for (int channels = 3; channels <= 4; channels++) {
            byte[] colour = new byte[6 * channels];
            assertThatThrownBy(() -> Image.of(colour, 3, 2)).hasMessageContaining("colour");
        }
        assertThat(Image.of(new byte[] {1, 2, 3, 4, 5, 6, 7}, 3, 2).at(2, 1)).isEqualTo(6);
    }
}
