package dev.loupe.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.loupe.api.input.FilteredSource;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputException;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.output.PostProcessor;
import dev.loupe.api.output.RunResult;
import dev.loupe.testkit.sim.ListSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** What every {@link PostProcessor} must do, on a map with no pictures. Extend it in a test class. */
@ExtendWith(StatesRule.class)
public abstract class PostProcessorContract {
    private record Finished(RunResult result, boolean hasFootage, AtomicInteger open) implements PostProcessor.Input {
        @Override
        public Optional<FrameSource> openFootage() {
            if (!hasFootage) {
                return Optional.empty();
            }
            open.incrementAndGet();
            return Optional.of(
                    new FilteredSource(new ListSource(
                            Views.WIDTH, Views.HEIGHT, result.frames().size(), n -> Views.STREET)) {
                        @Override
                        public void close() {
                            open.decrementAndGet();
                        }
                    });
        }
    }

    protected PostProcessorContract() {}

    /** A new, empty one. */
    protected abstract MapStore mapStore();

    /** A new one. */
    protected abstract PostProcessor postProcessor();

    /** Returns a hash of each file, by its name. */
    private Map<Path, Integer> process(MapView map, boolean hasFootage, Path folder) throws IOException {
        Finished input = new Finished(new KeyframeResult(map), hasFootage, new AtomicInteger());
        postProcessor().process(input, OutputFolder.open(folder));
        assertThat(input.open).as("the footage that is still open").hasValue(0);
        Map<Path, Integer> files = new HashMap<>();
        try (Stream<Path> all = Files.walk(folder)) {
            for (Path file : all.filter(Files::isRegularFile).toList()) {
                files.put(folder.relativize(file), Arrays.hashCode(Files.readAllBytes(file)));
            }
        }
        return files;
    }

    @Test
    void closesTheFootageLeavesTheMapAsItIsAndWritesTheSameAgain(@TempDir Path folder) throws IOException {
        MapStore store = Courtyard.mapped(mapStore(), 0);
        List<Object> before = ResultCheckContract.contentOf(store);
        assertThat(process(store, true, folder.resolve("first")))
                .isEqualTo(process(store, true, folder.resolve("second")));
        assertThat(ResultCheckContract.contentOf(store)).isEqualTo(before);
    }

    @Test
    void worksWithoutTheFootageOrRefusesWithAnInputException(@TempDir Path folder) {
        Throwable failure = catchThrowable(() -> process(Courtyard.mapped(mapStore(), 0), false, folder));
        assertThat(Stream.ofNullable(failure)).allMatch(InputException.class::isInstance);
    }
}
