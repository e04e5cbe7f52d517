package dev.loupe.io;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.api.input.Photo;
import dev.loupe.opencv.OpenCv;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LetterboxTest {
    @Test
    void anUprightPictureStandsInTheMiddleWithItsColoursAndIsMaskedBeside() {
        byte[] grey = new byte[20 * 40];
        Arrays.fill(grey, (byte) 90);
        byte[] colours = new byte[3 * grey.length];
        Arrays.fill(colours, (byte) 70);
        Frame upright = new Frame(3, 0.5, Image.of(grey, 20, 40)).withColour(() -> new Photo(20, 40, colours));
        Frame frame = new Letterbox(40, 20).fit(upright);
        Image mask = frame.mask().orElseThrow();
        assertThat(IntStream.range(0, 40).filter(x -> mask.at(x, 10) > 0))
                .containsExactly(15, 16, 17, 18, 19, 20, 21, 22, 23, 24);
        assertThat(List.of(frame.image().at(5, 10), frame.image().at(20, 10))).containsExactly(0, 90);
        Photo photo = OpenCv.photoOf(frame);
        assertThat(List.of(photo.width(), photo.height(), (int) photo.pixels()[3 * (10 * 40 + 20)]))
                .containsExactly(40, 20, 70);
    }
}
