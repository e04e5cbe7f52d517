package dev.loupe.cli.benchmark;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/** Times a class's benchmark under JMH, which finds its scratch folder in {@link #SCRATCH}. */
final class Jmh {
    static final String SCRATCH = "loupe.jmh.scratch";

    private Jmh() {}

    /** By the value of its parameter {@code row}, and then by that of {@code column}. */
    static Map<String, Map<String, Double>> milliseconds(Class<?> benchmark, String row, String column, Path scratch)
            throws RunnerException {
        Map<String, Map<String, Double>> milliseconds = new LinkedHashMap<>();
        new Runner(new OptionsBuilder()
                        .include(benchmark.getSimpleName())
                        .mode(Mode.AverageTime)
                        .timeUnit(TimeUnit.MILLISECONDS)
                        .forks(1)
                        .warmupIterations(2)
                        .measurementIterations(4)
                        .warmupTime(TimeValue.seconds(1))
                        .measurementTime(TimeValue.seconds(1))
                        .jvmArgsPrepend("-XX:+UseSerialGC", "-D" + SCRATCH + "=" + scratch)
                        .shouldFailOnError(true)
                        .output(scratch.resolve("jmh.log").toString())
                        .build())
                .run()
                .forEach(result -> milliseconds
                        .computeIfAbsent(result.getParams().getParam(row), key -> new HashMap<>())
                        .put(
                                result.getParams().getParam(column),
                                result.getPrimaryResult().getScore()));
        return milliseconds;
    }
}
