package dev.loupe.cli.benchmark;

import static dev.loupe.cli.benchmark.Table.atMost;

import dev.loupe.api.input.Image;
import dev.loupe.cli.Invocation;
import dev.loupe.cli.Scenes;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunSettings;
import dev.loupe.runtime.Session;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.stream.IntStream;

/** What closed runtimes leave behind, in a JVM whose heap is all resident. */
final class EmbeddingBenchmark {
    private static final double MAX_GROWTH_MB = 30;

    private EmbeddingBenchmark() {}

    static Table run() {
        double[] printed = Machine.fork(
                EmbeddingBenchmark.class, "-XX:+UseSerialGC", "-Xms256m", "-Xmx256m", "-XX:+AlwaysPreTouch");
        Table table = new Table("runtimes closed", "threads", "MB outside the JVM's pools");
        for (int i = 0; i < printed.length; i += 3) {
            table.row(
                    (int) printed[i],
                    atMost((int) printed[i + 1], printed[1]),
                    atMost(printed[i + 2], printed[2] + MAX_GROWTH_MB));
        }
        return table;
    }

    /** Prints a row after every tenth of fifty runtimes, each opened, run and closed. */
    public static void main(String[] unused) {
        List<Image> pictures = Scenes.render(Town.of(1), Route.straight(16, 0.8));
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
                double pools = ManagementFactory.getMemoryPoolMXBeans().stream()
                        .mapToLong(pool -> pool.getUsage().getCommitted())
                        .sum();
                double resident = Machine.megabytes(ProcessHandle.current().pid(), "VmRSS");
                System.out.println(n + " " + Thread.activeCount() + " " + (resident - pools / 1048576));
            }
        }
    }
}
