package dev.loupe.runtime.internal.telemetry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.input.TextFile;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.telemetry.Sensor;
import dev.loupe.api.telemetry.SensorLog;
import dev.loupe.api.telemetry.TelemetryReader;
import dev.loupe.runtime.internal.FakeInputs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TelemetryOpenerTest {
    /** Each chapter has one sample, 0.05 s after its own start. */
    @Part(name = "one-sample", doc = "")
    static final class OneSample implements TelemetryReader {
        @Override
        public List<SensorLog> read(TextFile file, Context context) {
            return List.of();
        }

        @Override
        public List<SensorLog> find(Path input, Context context) {
            SensorLog.Builder log = SensorLog.builder(Sensor.SPEED, input.toString());
            log.add(0.05, 1, 0, 0);
            return List.of(log.build());
        }
    }

    @Test
    void eachChaptersLogIsShiftedAsItsFramesAre(@TempDir Path folder) throws IOException {
        List<String> chapters = List.of(
                FakeInputs.clip(folder.resolve("a"), 64, 48, 9, 0),
                FakeInputs.clip(folder.resolve("b"), 64, 48, 1, 0),
                FakeInputs.clip(folder.resolve("c"), 64, 48, 20, 0),
                FakeInputs.clip(folder.resolve("d"), 64, 48, 5, 0));
        SensorLog log = new TelemetryOpener(
                        FakeInputs.catalog(OneSample.class), chapters, FakeInputs.request(0, false), notice -> {})
                .open(Map.of(), 0)
                .get(0);
        assertThat(IntStream.range(0, log.size()).mapToDouble(log::time).toArray())
                .containsExactly(new double[] {0.05, 0.95, 1.05, 3.05}, within(1e-9));
    }
}
