package dev.loupe.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameFilter;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.Image;
import dev.loupe.api.input.UnreadableFrameException;
import dev.loupe.api.math.Pose;
import dev.loupe.testkit.sim.ListSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What every {@link FrameFilter} must do. Extend it in a test class. */
@ExtendWith(StatesRule.class)
public abstract class FrameFilterContract {
    private static final int FRAMES = 8;

    /** The camera stands still. */
    private record Still(CameraModel camera, int reduction, boolean informed, AtomicInteger tracked)
            implements FrameFilter.Context {
        @Override
        public Optional<Pose> pose(int frame) {
            return Optional.of(Pose.IDENTITY).filter(pose -> informed && frame >= 0 && frame < tracked.get());
        }
    }

    protected FrameFilterContract() {}

    /** A new one. */
    protected abstract FrameFilter filter();

    /** The frames that a filter makes of some pictures from a camera that stands, for a test's own cases. */
    protected static List<Frame> filtered(FrameFilter filter, List<Image> pictures) {
        return filtered(
                filter,
                pictures.get(0),
                new ListSource(pictures.get(0).width(), pictures.get(0).height(), pictures.size(), pictures::get));
    }

    private static List<Frame> filtered(FrameFilter filter, Image first, FrameSource source) {
        Still context = new Still(
                new FakeCamera(first.width(), first.height(), first.width()),
                1,
                filter.readsPoses(),
                new AtomicInteger());
        List<Frame> frames = new ArrayList<>();
        try (FrameSource changed = filter.filter(source, context)) {
            assertThat(List.of(changed.width(), changed.height())).containsExactly(first.width(), first.height());
            for (Optional<Frame> next = changed.nextReadable(warning -> {});
                    next.isPresent();
                    next = changed.nextReadable(warning -> {})) {
                frames.add(next.get());
                context.tracked.set(next.get().index() + 1);
            }
        }
        return frames;
    }

    private static List<Image> pictures() {
        return IntStream.range(0, FRAMES)
                .mapToObj(n -> n % 3 == 2 ? Views.SHIFTED : Views.STREET)
                .toList();
    }

    private static int checksum(Image image) {
        return Arrays.hashCode(IntStream.range(0, image.width() * image.height())
                .map(i -> image.at(i % image.width(), i / image.width()))
                .toArray());
    }

    private static List<Object> contentOf(Frame frame) {
        return List.of(checksum(frame.image()), frame.mask().map(FrameFilterContract::checksum));
    }

    @Test
    void keepsEachFramesIndexTimeAndSize() {
        List<Frame> frames = filtered(filter(), pictures());
        assertThat(frames)
                .map(Frame::index)
                .isEqualTo(IntStream.range(0, FRAMES).boxed().toList());
        assertThat(frames).allMatch(frame -> frame.time() == frame.index() / ListSource.RATE);
        assertThat(frames.stream().flatMap(frame -> Stream.concat(Stream.of(frame.image()), frame.mask().stream())))
                .allMatch(image -> image.width() == Views.WIDTH && image.height() == Views.HEIGHT);
    }

    @Test
    void writesToNoImageThatItIsGivenAndFiltersAlikeASecondTime() {
        int before = checksum(Views.STREET);
        FrameFilter filter = filter();
        List<List<Object>> first = filtered(filter, pictures()).stream()
                .map(FrameFilterContract::contentOf)
                .toList();
        assertThat(checksum(Views.STREET)).isEqualTo(before);
        assertThat(filtered(filter, pictures()))
                .map(FrameFilterContract::contentOf)
                .isEqualTo(first);
    }

    @Test
    void goesOnAfterAnUnreadableFrame() {
        FrameSource damaged = new ListSource(Views.WIDTH, Views.HEIGHT, FRAMES, n -> {
            if (n == 3) {
                throw new UnreadableFrameException(n, n / ListSource.RATE, "it is damaged");
            }
            return Views.STREET;
        });
        assertThat(filtered(filter(), Views.STREET, damaged))
                .map(Frame::index)
                .hasSize(FRAMES - 1)
                .doesNotContain(3);
    }
}
