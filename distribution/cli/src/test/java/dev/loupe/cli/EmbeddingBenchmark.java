package dev.loupe.cli;

import dev.loupe.api.input.Image;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunSettings;
import dev.loupe.runtime.Session;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** What closed runtimes leave behind, in a JVM whose heap is all resident. */
final class EmbeddingBenchmark {
    private EmbeddingBenchmark() {}

    static void run(Path unused) {
        Benchmarks.fork(EmbeddingBenchmark.class, "-XX:+UseSerialGC", "-Xms256m", "-Xmx256m", "-XX:+AlwaysPreTouch");
    }

    /** Resident memory after every tenth of fifty runtimes, each opened, run and closed. */
    public static void main(String[] unused) {
        List<Image> pictures = Scenes.render(Town.of(1), Route.straight(16, 0.8));
        Benchmarks.header("runtimes closed", "threads", "MB outside the heap and the JVM's pools");
        for (int n = 1; n <= 50; n++) {
            try (Loupe loupe = Loupe.open(List.of(Invocation.HOME.resolve("plugins")));
                    Session session = loupe.start(
                            loupe.pipeline("general", List.of()),
                            Scenes.CAMERA,
                            RunSettings.defaults(),
                            new RunListener() {})) {
                IntStream.range(0, pictures.size()).forEach(i -> session.push(pictures.get(i), i / 10.0));
            }
            if (n % 10 == 0) {
                System.gc();
                double pools = java.lang.management.ManagementFactory.getMemoryPoolMXBeans().stream()
                        .mapToLong(pool -> pool.getUsage().getCommitted())
                        .sum();
                Benchmarks.row(n, Thread.activeCount(), (int)
                        (Benchmarks.megabytes(ProcessHandle.current().pid(), "VmRSS") - pools / 1048576));
            }
        }
    }
}
