package example;

import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.ResidualSource;
import dev.loupe.api.optimize.Residuals;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.telemetry.SensorLog;
import dev.loupe.api.telemetry.TelemetryReader;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.NullMarked;

/**
 * A sensor of a plugin's own kind, and residuals that hold the path to its heights.
 *
 * <pre>loupe run flight.mp4 --plugins Barometer.java --sensor pressure.txt --set residuals=barometer --out out</pre>
 */
@NullMarked
final class Barometer {
    private static final String NAME = "barometer";

    private Barometer() {}

    @Part(name = NAME, doc = "A first line 'time hPa', and then a line for each sample.")
    static final class Reader implements TelemetryReader {
        @Override
        public List<SensorLog> read(TextFile file, Context context) {
            List<TextFile.Line> lines = file.lines();
            if (lines.isEmpty() || !lines.get(0).fields().equals(List.of("time", "hPa"))) {
                return List.of();
            }
            SensorLog.Builder log = SensorLog.builder(NAME, file.name());
            for (TextFile.Line line : lines.subList(1, lines.size())) {
                double[] sample = line.numbers(2, "a time and a pressure");
                // The height in the standard atmosphere.
                log.add(sample[0], 44_330 * (1 - Math.pow(sample[1] / 1013.25, 1 / 5.255)));
            }
            return List.of(log.build());
        }
    }

    @Part(name = NAME, doc = "Holds the keyframes to a barometer's heights.")
    static final class Heights implements ResidualSource {
        /** Fewer cameras fit any heights. */
        private static final int MIN_CAMERAS = 5;

        private final NavigableMap<Double, Double> heights = new TreeMap<>();
        private final double sigma;

        record Options(
                @Option(value = "0.3", min = 0.001, doc = "The noise of a height, in metres.")
                double sigma) {}

        Heights(Options options, RunContext context) {
            sigma = options.sigma();
            SensorLog log = context.telemetry(NAME)
                    .orElseThrow(() -> new InputException("the barometer needs its log: give --sensor FILE"));
            IntStream.range(0, log.size())
                    .forEach(i -> heights.put(log.time(i), log.value(i).x()));
        }

        /** A problem's frame is neither level nor metric, so height is an unknown linear function of position. */
        @Override
        public void addTo(Residuals residuals, List<Camera> cameras) {
            List<Camera> measured = cameras.stream()
                    .filter(camera -> !Double.isNaN(heightAt(camera)))
                    .toList();
            if (measured.size() < MIN_CAMERAS) {
                return;
            }
            SimpleMatrix positions = new SimpleMatrix(measured.size(), 4);
            for (int row = 0; row < measured.size(); row++) {
                Vec3 place = measured.get(row).worldFromCamera().translation();
                positions.setRow(row, 0, place.x(), place.y(), place.z(), 1);
            }
            SimpleMatrix fit = positions
                    .pseudoInverse()
                    .mult(new SimpleMatrix(
                            measured.stream().mapToDouble(this::heightAt).toArray()));
            List<Integer> plane = IntStream.range(0, 4)
                    .mapToObj(i -> residuals.addUnknown(fit.get(i)))
                    .toList();
            for (Camera camera : measured) {
                double height = heightAt(camera);
                residuals.add(
                        List.of(camera.number()),
                        plane,
                        (poses, unknowns) ->
                                (poses.get(0).translation().dot(Vec3.at(unknowns, 0)) + unknowns[3] - height) / sigma);
            }
        }

        /** NaN beyond the log's ends. */
        private double heightAt(Camera camera) {
            double time = camera.keyframe().time();
            Map.Entry<Double, Double> before = heights.floorEntry(time);
            Map.Entry<Double, Double> after = heights.ceilingEntry(time);
            if (before == null || after == null) {
                return Double.NaN;
            }
            double share = before.equals(after) ? 0 : (time - before.getKey()) / (after.getKey() - before.getKey());
            return before.getValue() + share * (after.getValue() - before.getValue());
        }
    }
}
