package dev.loupe.cli.benchmark;

import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.cli.Invocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What the benchmarks ask of the machine: its name, times, memory and fresh JVMs. */
final class Machine {
    private Machine() {}

    static String description() throws IOException {
        String processor = System.getProperty("os.arch");
        Path cpuInfo = Path.of("/proc/cpuinfo");
        if (Files.exists(cpuInfo)) {
            for (String line : Files.readAllLines(cpuInfo)) {
                if (line.startsWith("model name")) {
                    processor = line.substring(line.indexOf(':') + 1).strip();
                }
            }
        }
        return Runtime.getRuntime().availableProcessors() + " cores of " + processor + ", "
                + System.getProperty("os.name") + ", Java " + Runtime.version().feature();
    }

    static double seconds(Runnable work) {
        long start = System.nanoTime();
        work.run();
        return (System.nanoTime() - start) / 1e9;
    }

    /** Runs a class's main method in a JVM of its own, and returns the numbers that it prints. */
    static double[] fork(Class<?> main, String... options) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of(options));
        command.addAll(List.of(
                "-Dloupe.home=" + Invocation.HOME, "-cp", System.getProperty("java.class.path"), main.getName()));
        String printed = Invocation.of(new ProcessBuilder(command)).exits(0).out();
        return Arrays.stream(printed.strip().split("\\s+"))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    /** A figure of a process's memory under Linux; 0 once the process has gone. */
    static double megabytes(long process, String key) {
        try {
            return TextFile.read(Path.of("/proc/" + process + "/status"), 1).lines().stream()
                    .filter(line -> line.text().startsWith(key))
                    .mapToDouble(line -> Double.parseDouble(line.fields().get(1)) / 1024)
                    .sum();
        } catch (InputException gone) {
            return 0;
        }
    }
}
