package dev.loupe.cli.bench;

import dev.loupe.api.input.Image;
import dev.loupe.cli.report.Page;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/**
 * What a bench has found of one part on one input.
 *
 * @param score by which the parts are ranked; higher is better
 * @param figures by their columns' names; NaN where there is none
 */
public record Measurement(
        double milliseconds, double score, Map<String, Double> figures, List<Curve> curves, List<Example> examples) {
    /** Points of an x and a y, in the order of x. The names have their units. */
    public record Curve(String x, String y, List<double[]> points) {
        static Curve of(String x, String y, Map<? extends Number, Double> values) {
            return new Curve(
                    x,
                    y,
                    values.entrySet().stream()
                            .filter(point -> Double.isFinite(point.getValue()))
                            .map(point -> new double[] {point.getKey().doubleValue(), point.getValue()})
                            .sorted(Comparator.comparingDouble(point -> point[0]))
                            .toList());
        }
    }

    /**
     * One or two pictures, as JPEG in base 64.
     *
     * @param marks each is 1 if it is right or else 0, an x and a y, and for a match those in the second picture
     */
    public record Example(String caption, List<String> pictures, int width, int height, List<double[]> marks) {
        private static final int MAX_PIXELS = 300_000;
        private static final int JPEG_QUALITY = 60;

        static Example of(String caption, List<Image> images, List<double[]> marks) {
            List<String> pictures = images.stream()
                    .map(image -> Page.jpeg(image, MAX_PIXELS, JPEG_QUALITY))
                    .toList();
            return new Example(
                    caption, pictures, images.get(0).width(), images.get(0).height(), marks);
        }
    }

    /** Of those that are numbers. */
    static double mean(Collection<Double> values) {
        return values.stream()
                .mapToDouble(Double::doubleValue)
                .filter(value -> !Double.isNaN(value))
                .average()
                .orElse(Double.NaN);
    }
}
