package dev.loupe.cli.benchmark;

import dev.loupe.cli.Invocation;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** What a whole process took, under Linux. Its output goes to a log. */
record Usage(double seconds, double cpuSeconds, int peakMegabytes) {
    static Usage of(ProcessBuilder command, Path log) throws IOException, InterruptedException {
        long start = System.nanoTime();
        Process process =
                command.redirectErrorStream(true).redirectOutput(log.toFile()).start();
        double peak = 0;
        Duration cpu = Duration.ZERO;
        while (!process.waitFor(50, TimeUnit.MILLISECONDS)) {
            peak = Math.max(peak, Machine.megabytes(process.pid(), "VmHWM"));
            cpu = process.info().totalCpuDuration().orElse(cpu);
        }
        if (process.exitValue() != 0) {
            throw new IllegalStateException(command.command() + " has failed; see " + log);
        }
        return new Usage((System.nanoTime() - start) / 1e9, cpu.toMillis() / 1e3, (int) peak);
    }

    /** {@code loupe run} into a folder. */
    static Usage ofRun(Object input, Path out, Object... options) throws IOException, InterruptedException {
        return of(
                Invocation.command(Stream.concat(Stream.of("run", input, "--out", out), Stream.of(options))
                        .toArray()),
                logOf(out));
    }

    /** Any program, with blanks between its words. Each {@code ?} there takes the next argument. */
    static Usage ofProgram(Path folder, String command, Object... arguments) throws IOException, InterruptedException {
        Iterator<Object> next = List.of(arguments).iterator();
        return of(
                new ProcessBuilder(Stream.of(command.split(" "))
                                .map(word -> word.equals("?") ? next.next().toString() : word)
                                .toList())
                        .directory(folder.toFile()),
                folder.resolve("program.log"));
    }

    static Path logOf(Path out) {
        return out.resolveSibling(out.getFileName() + ".log");
    }

    Usage then(Usage next) {
        return new Usage(
                seconds + next.seconds, cpuSeconds + next.cpuSeconds, Math.max(peakMegabytes, next.peakMegabytes));
    }
}
