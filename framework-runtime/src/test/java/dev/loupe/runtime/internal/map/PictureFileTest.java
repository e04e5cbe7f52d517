package dev.loupe.runtime.internal.map;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.output.KeyframePicture;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PictureFileTest {
    @Test
    void picturesComeBackWholeAlsoOnAThreadThatWasInterrupted() {
        Random random = new Random(1);
        List<KeyframePicture> pictures = Stream.generate(
                        () -> new KeyframePicture(bytes(random, 300_000), bytes(random, 5000), bytes(random, 90)))
                .limit(30)
                .toList();
        PictureFile file = new PictureFile();
        List<Supplier<KeyframePicture>> kept = pictures.stream().map(file::keep).toList();
        Thread.currentThread().interrupt();
        KeyframePicture last = kept.get(29).get();
        assertThat(Thread.interrupted()).isTrue();
        assertThat(last.jpeg()).isNotSameAs(pictures.get(29).jpeg());
        for (int i = 0; i < pictures.size(); i++) {
            KeyframePicture back = kept.get(i).get();
            assertThat(back.jpeg()).isEqualTo(pictures.get(i).jpeg());
            assertThat(back.thumbnail()).isEqualTo(pictures.get(i).thumbnail());
            assertThat(back.colours()).isEqualTo(pictures.get(i).colours());
        }
    }

    private static byte[] bytes(Random random, int most) {
        byte[] bytes = new byte[1 + random.nextInt(most)];
        random.nextBytes(bytes);
        return bytes;
    }
}
