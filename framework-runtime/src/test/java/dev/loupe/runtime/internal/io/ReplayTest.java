package dev.loupe.runtime.internal.io;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.Image;
import dev.loupe.api.input.Photo;
import dev.loupe.runtime.internal.map.Recording;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ReplayTest {
    private final AtomicInteger decoded = new AtomicInteger();

    private FrameSource open(int side, int count) {
        Image image = Image.of(new byte[side * side], side, side);
        return new FrameSource() {
            private int next;

            @Override
            public int width() {
                return side;
            }

            @Override
            public int height() {
                return side;
            }

            @Override
            public OptionalInt frameCount() {
                return OptionalInt.of(count);
            }

            @Override
            public Optional<Frame> next() {
                if (next == count) {
                    return Optional.empty();
                }
                decoded.incrementAndGet();
                return Optional.of(
                        new Frame(next, next++ / 10.0, image).withColour(() -> new Photo(1, 1, new byte[3])));
            }

            @Override
            public void close() {}
        };
    }

    /** Reads some frames, and then all from the start. */
    private void readTwice(int side, int count, int first, boolean worthKeeping) {
        Recording.Origin origin = new Recording.Origin(List.of("video.mp4"), 10, Optional.empty());
        try (Replay replay = new Replay(
                new Replay.Reopenable(open(side, count), () -> open(side, count), origin, worthKeeping), true)) {
            FrameSource early = replay.fromStart();
            IntStream.range(0, first).forEach(n -> early.next().orElseThrow());
            FrameSource again = replay.fromStart();
            for (int index = 0; index < count; index++) {
                Frame frame = again.next().orElseThrow();
                assertThat(frame.index()).isEqualTo(index);
                assertThat(frame.colour()).isPresent();
            }
            assertThat(again.next()).isEmpty();
        }
    }

    @Test
    void aLargeVideoIsDecodedOnceIfItsFirstPassIsShort() {
        readTwice(1024, 300, 100, true);
        assertThat(decoded).hasValue(300);
    }

    @Test
    void itIsOpenedAgainIfTheFramesDidNotFit() {
        readTwice(1024, 300, 200, true);
        assertThat(decoded).hasValue(500);
    }

    @Test
    void otherFilesAreAlwaysOpenedAgain() {
        readTwice(64, 30, 10, false);
        assertThat(decoded).hasValue(40);
    }
}
