package dev.loupe.cli;

import static dev.loupe.cli.EmbeddingIT.PICTURES;
import static dev.loupe.cli.EmbeddingIT.start;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.loupe.api.math.Pose;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.RunResult;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.RunSettings;
import dev.loupe.runtime.Session;
import dev.loupe.testkit.sim.ListSource;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

@Isolated("counts the threads of the process")
class SideBySideIT {
    private static List<Optional<Pose>> poses(RunResult result) {
        return result.frames().stream().map(FrameResult::worldFromCamera).toList();
    }

    @LongTest
    @Test
    void twoRuntimesSideBySideGiveWhatEachGivesAloneAndLeaveNoThread() {
        Supplier<List<String>> threads = () -> Thread.getAllStackTraces().keySet().stream()
                .map(Thread::getName)
                .filter(name -> name.startsWith("loupe-"))
                .toList();
        List<Path> plugins = List.of(Invocation.HOME.resolve("plugins"));
        RunResult general;
        RunResult lim;
        try (Loupe first = Loupe.open(plugins);
                Loupe second = Loupe.open(plugins);
                Session one = start(first, "general");
                Session other = start(second, "lim");
                Session abandoned = start(first, "general")) {
            for (int i = 0; i < PICTURES.size(); i++) {
                one.push(PICTURES.get(i), i / ListSource.RATE);
                other.push(PICTURES.get(i), i / ListSource.RATE);
                abandoned.push(PICTURES.get(PICTURES.size() - 1 - i), i);
            }
            assertThat(threads.get().isEmpty()).isEqualTo(RunSettings.defaults().threads() == 1);
            general = one.finish().result();
            lim = other.finish().result();
        }
        // A pool counts as ended a moment before its last thread has.
        Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith("loupe-"))
                .forEach(thread -> Uninterruptibles.joinUninterruptibly(thread, 2, TimeUnit.SECONDS));
        assertThat(threads.get()).isEmpty();
        assertThat(poses(general)).allMatch(Optional::isPresent).isEqualTo(poses(Scenes.run(PICTURES, "general")));
        assertThat(poses(lim)).isEqualTo(poses(Scenes.run(PICTURES, "lim", "detector.maxFeatures=2000")));
    }
}
