package dev.loupe.runtime.internal.footage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.input.FilteredSource;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameFilter;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Part;
import dev.loupe.runtime.internal.FakeInputs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FootageOpenerTest {
    private final List<String> notices = new ArrayList<>();
    private final List<String> chapters = new ArrayList<>();

    /** A filter that leaves its class's name among the warnings. */
    abstract static class Signing implements FrameFilter {
        @Override
        public FrameSource filter(FrameSource frames, Context context) {
            String name = getClass().getSimpleName();
            return new FilteredSource(frames) {
                @Override
                public List<String> warnings() {
                    return Stream.concat(super.warnings().stream(), Stream.of(name))
                            .toList();
                }
            };
        }
    }

    @Part(
            name = "shipped",
            doc = "",
            offers = {Capability.AUTO_MASK, Capability.FALLBACK})
    static final class Shipped extends Signing {}

    @Part(name = "mine", doc = "", offers = Capability.AUTO_MASK)
    static final class Mine extends Signing {}

    @Part(name = "stretch", doc = "")
    static final class Stretch extends Signing {}

    @Part(name = "shrink", doc = "", offers = Capability.AUTO_MASK)
    static final class Shrink implements FrameFilter {
        @Override
        public FrameSource filter(FrameSource frames, Context context) {
            return new ReducedSource(frames, 2);
        }
    }

    @BeforeEach
    void writeChapters(@TempDir Path folder) throws IOException {
        chapters.add(FakeInputs.clip(folder.resolve("a"), 64, 48, 9, 0));
        chapters.add(FakeInputs.clip(folder.resolve("b"), 64, 48, 11, 9));
    }

    private FrameSource open(int first, boolean autoMask, Class<?>... filters) {
        return new FootageOpener(FakeInputs.catalog(filters), FakeInputs.request(first, autoMask), notices::add)
                .open(chapters)
                .frames();
    }

    @Test
    void chaptersShareOneCountAndOneClockFromAnyFirstFrame() {
        for (int first : new int[] {0, 4, 9, 12}) {
            FrameSource frames = open(first, false);
            for (int index = first; index < 20; index++) {
                Frame frame = frames.next().orElseThrow();
                assertThat(List.of(frame.index(), frame.image().at(0, 0))).containsOnly(index);
                assertThat(frame.time()).isCloseTo(index / 10.0, within(1e-9));
            }
            assertThat(frames.next()).isEqualTo(Optional.empty());
        }
    }

    @Test
    void theFormatIsToldHowManyThreadsItMayUse() {
        assertThat(open(0, false).warnings()).containsExactly("3 threads");
    }

    @Test
    void oneAutomaticMaskAndNoOtherFilterRunsUnlessItIsTurnedOff() {
        assertThat(open(0, true, Shipped.class, Stretch.class).warnings()).endsWith("3 threads", "Shipped");
        assertThat(open(0, true, Mine.class, Shipped.class).warnings()).endsWith("3 threads", "Mine");
        assertThat(open(0, true, Shipped.class, Mine.class).warnings()).endsWith("3 threads", "Mine");
        assertThat(open(0, false, Shipped.class, Stretch.class).warnings()).endsWith("3 threads");
    }

    @Test
    void footageOpensWithANoticeIfNoMaskIsInstalled() {
        assertThat(open(0, true).next()).isPresent();
        assertThat(notices).contains("no installed plugin masks what does not move with the world");
    }

    @Test
    void aFilterThatChangesTheSizeIsRefusedByName() {
        assertThatThrownBy(() -> open(0, true, Shrink.class)).hasMessageContainingAll("frameFilter 'shrink'", "size");
    }

    @Test
    void eachPassIsFilteredAgain() {
        try (Replay replay = new Replay(open(3, true, Shipped.class), false)) {
            replay.fromStart().skip(5);
            FrameSource again = replay.fromStart();
            assertThat(again.next().orElseThrow().index()).isEqualTo(3);
            assertThat(again.warnings()).endsWith("Shipped");
        }
    }

    @Test
    void aPipelineThatPlacesTheMaskItselfGetsEveryPassWithoutIt() {
        try (Replay replay = new Replay(FrameFilters.withoutAutoMask(open(3, true, Shipped.class)), false)) {
            assertThat(replay.fromStart().warnings()).containsExactly("3 threads");
            assertThat(replay.fromStart().warnings()).containsExactly("3 threads");
        }
    }
}
