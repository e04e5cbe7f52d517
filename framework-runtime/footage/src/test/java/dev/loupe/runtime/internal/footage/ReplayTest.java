package dev.loupe.runtime.internal.footage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.Image;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.Photo;
import dev.loupe.api.input.PlanarColour;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ReplayTest {
    private static final int SIDE = 600;
    private static final int FRAMES = 12;

    private int decoded;
    private int opened;

    private static Image image(int grey, int side) {
        byte[] pixels = new byte[side * side];
        Arrays.fill(pixels, (byte) grey);
        return Image.of(pixels, side, side);
    }

    /** The photo is one pixel, with the last value of each plane. */
    private static Photo convert(List<Image> planes) {
        byte[] values = new byte[3];
        IntStream.range(0, 3).forEach(i -> values[i] = (byte) planes.get(i).at(SIDE / 2 - 1, SIDE / 2 - 1));
        return new Photo(1, 1, values);
    }

    private FrameSource video(boolean planar, int failsAt) {
        opened++;
        return new FrameSource() {
            private int index;

            @Override
            public int width() {
                return SIDE;
            }

            @Override
            public int height() {
                return SIDE;
            }

            @Override
            public OptionalInt frameCount() {
                return OptionalInt.of(FRAMES);
            }

            @Override
            public Optional<Frame> next() {
                int own = index++;
                if (own == failsAt) {
                    throw new InputException("the size changes");
                }
                if (own >= FRAMES) {
                    return Optional.empty();
                }
                decoded++;
                Image luma = image(own, SIDE);
                PlanarColour colour = new PlanarColour(
                        List.of(luma, image(own + 20, SIDE / 2), image(own + 40, SIDE / 2)), ReplayTest::convert);
                return Optional.of(new Frame(own, 0.5 * own, luma)
                        .withMask(image(own + 60, SIDE))
                        .withColour(planar ? colour : colour::get));
            }

            @Override
            public void close() {}
        };
    }

    private Replay replay(boolean planar, int failsAt) {
        return new Replay(new Replay.Reopenable(video(planar, failsAt), () -> video(planar, failsAt), null), true);
    }

    private static List<Frame> read(FrameSource source) {
        return Stream.generate(source::next)
                .takeWhile(Optional::isPresent)
                .map(Optional::orElseThrow)
                .toList();
    }

    private static void assertWhole(List<Frame> frames) {
        assertThat(frames)
                .map(Frame::index)
                .isEqualTo(IntStream.range(0, FRAMES).boxed().toList());
        for (Frame frame : frames) {
            int own = frame.index();
            assertThat(frame.time()).isEqualTo(0.5 * own);
            assertThat(frame.image().at(SIDE - 1, SIDE - 1)).isEqualTo(own);
            assertThat(frame.mask().orElseThrow().at(0, 0)).isEqualTo(own + 60);
            assertThat(frame.colour().orElseThrow().get().pixels()).containsExactly(own, own + 20, own + 40);
        }
    }

    @Test
    void framesThatAreDearAreDecodedOnceAndOutliveTheReplay() {
        List<Frame> frames;
        try (Replay replay = replay(true, -1)) {
            replay.fromStart().skip(8);
            System.gc();
            frames = read(replay.fromStart());
        }
        System.gc();
        assertWhole(frames);
        assertThat(List.of(opened, decoded)).containsExactly(1, FRAMES);
    }

    @Test
    void anyOtherFileIsOpenedAgain() {
        try (Replay replay = replay(false, -1)) {
            replay.fromStart().skip(8);
            assertWhole(read(replay.fromStart()));
        }
        assertThat(opened).isEqualTo(2);
    }

    @Test
    void aFailureComesAgainInTheNextPass() {
        try (Replay replay = replay(true, 3)) {
            assertThatThrownBy(() -> read(replay.fromStart())).hasMessage("the size changes");
            assertThatThrownBy(() -> read(replay.fromStart())).hasMessage("the size changes");
        }
    }
}
