package dev.loupe.runtime.internal.footage;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SpillFileTest {
    @Test
    void bytesComeBackWholeAlsoOnAThreadThatWasInterrupted() {
        SpillFile file = new SpillFile();
        int[] reads = {0};
        List<Supplier<byte[]>> kept = IntStream.range(0, 30)
                .mapToObj(i -> file.keep(bytes(i), bytes(i), read -> {
                    reads[0]++;
                    return read;
                }))
                .toList();
        System.gc();

        Thread.currentThread().interrupt();
        kept.get(29).get();

        assertThat(Thread.interrupted()).isTrue();
        assertThat(reads[0]).isEqualTo(1);
        IntStream.range(0, 30).forEach(i -> assertThat(kept.get(i).get()).isEqualTo(bytes(i)));
    }

    private static byte[] bytes(int seed) {
        Random random = new Random(seed);
        byte[] bytes = new byte[100_000 + random.nextInt(200_000)];
        random.nextBytes(bytes);
        return bytes;
    }
}
