package dev.loupe.cli.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Times calls. */
final class Laps {
    private final List<Double> milliseconds = new ArrayList<>();

    <T> T time(Supplier<T> call) {
        long start = System.nanoTime();
        T answer = call.get();
        milliseconds.add((System.nanoTime() - start) / 1e6);
        return answer;
    }

    /** Of the later half of the calls, since the first ones warm the code up. */
    double mean() {
        return Measurement.mean(milliseconds.subList(milliseconds.size() / 2, milliseconds.size()));
    }
}
