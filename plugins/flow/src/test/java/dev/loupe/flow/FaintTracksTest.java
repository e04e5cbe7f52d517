package dev.loupe.flow;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.input.Image;
import dev.loupe.opencv.OpenCv;
import java.util.Random;
import org.junit.jupiter.api.Test;

class FaintTracksTest {

    private static final int SIDE = 64;

    /** Noise, of which the left half is the same in every picture. */
    private static Image picture(int seed) {
        Random wall = new Random(0);
        Random noise = new Random(seed);
        byte[] grey = new byte[2 * SIDE * SIDE];
        for (int i = 0; i < grey.length; i++) {
            grey[i] = (byte) (i % (2 * SIDE) < SIDE ? wall : noise).nextInt(256);
        }
        return Image.of(grey, 2 * SIDE, SIDE);
    }

    @Test
    void aTrackInMereNoiseIsDropped() {
        OpenCv.load();
        float[] starts = {30, 30, 95, 30};
        float[] ends = starts.clone();

        FaintTracks.dropUnlike(picture(1), picture(2), starts, ends);

        assertThat(ends).startsWith(30, 30);
        assertThat(ends[2]).isNaN();
    }
}
