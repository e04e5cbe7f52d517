package dev.loupe.runtime.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.Image;
import dev.loupe.api.input.UnreadableFrameException;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunSettings;
import dev.loupe.runtime.internal.config.PipelineConfig;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FeedTest {
    private static final int FRAMES = 200;
    private static final int DAMAGED = 7;

    private final AtomicInteger read = new AtomicInteger();
    private final CountDownLatch ended = new CountDownLatch(1);

    /** Frames that come as fast as they are asked for. */
    private final class Source implements FrameSource {
        @Override
        public int width() {
            return 1;
        }

        @Override
        public int height() {
            return 1;
        }

        @Override
        public OptionalInt frameCount() {
            return OptionalInt.of(FRAMES);
        }

        @Override
        public Optional<Frame> next() {
            int index = read.getAndIncrement();
            if (index == DAMAGED) {
                throw new UnreadableFrameException(index, 0, "torn");
            }
            if (index == FRAMES) {
                ended.countDown();
                return Optional.empty();
            }
            return Optional.of(new Frame(index, 0, Image.of(new byte[1], 1, 1)));
        }

        @Override
        public void close() {}
    }

    private Feed feed(RunSettings settings) {
        PipelineConfig pipeline = PipelineConfig.of(Map.of());
        RunSetup setup = new RunSetup(
                pipeline,
                new NoLens(1, 1),
                settings,
                new RunListener() {},
                Optional.empty(),
                Optional.empty(),
                RunSetup.Watching.NOTHING,
                RunSetup.Pass.only());
        return new Feed(new Source(), frame -> List::of, setup, true);
    }

    private static List<String> itemsOf(Feed feed) {
        List<String> items = new ArrayList<>();
        for (Feed.Item item = feed.next(); !(item instanceof Feed.End); item = feed.next()) {
            if (item instanceof Feed.Decoded decoded) {
                items.add("frame " + decoded.frame().index());
            } else {
                items.add(item instanceof Feed.Dropped dropped ? "dropped " + dropped.index() : "damaged");
            }
        }
        return items;
    }

    private static List<String> numbered(String what, int count) {
        return IntStream.range(0, count)
                .mapToObj(index -> index == DAMAGED ? "damaged" : what + index)
                .toList();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void everyFrameComesInOrder(int threads) {
        try (Feed feed = feed(RunSettings.defaults().withThreads(threads))) {
            assertThat(itemsOf(feed)).isEqualTo(numbered("frame ", FRAMES));
        }
    }

    @Test
    void itReadsOnlySomeFramesAheadAndClosesWhileTheyWait() {
        try (Feed feed = feed(RunSettings.defaults().withThreads(2))) {
            for (int taken = 1; taken <= 100; taken++) {
                feed.next();
                assertThat(read.get()).isLessThanOrEqualTo(Math.max(33, taken + 8));
            }
        }
        assertThat(read.get()).isBetween(100, 109);
    }

    @Test
    void inRealTimeTheNewestFrameOvertakesThoseThatWait() throws InterruptedException {
        try (Feed feed = feed(RunSettings.defaults().withRealtime(true))) {
            ended.await();

            List<String> expected = new ArrayList<>(numbered("dropped ", FRAMES - 1));
            expected.add("frame " + (FRAMES - 1));
            assertThat(itemsOf(feed)).isEqualTo(expected);
        }
    }
}
