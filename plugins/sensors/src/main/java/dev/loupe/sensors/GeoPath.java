package dev.loupe.sensors;

import dev.loupe.api.input.InputException;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.telemetry.GeoPoint;
import dev.loupe.api.telemetry.MetricScale;
import dev.loupe.io.output.Numbers;
import dev.loupe.toolkit.loop.MapGraph;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The camera's path through one map, on Earth. */
record GeoPath(int number, MetricScale scale, List<GeoPoint> places) {
    /** Of each map that has an origin, the largest first, which must have one. A saved map gives its keyframes. */
    static List<GeoPath> required(RunResult result) {
        requiredPlane(result);
        return IntStream.rangeClosed(1, result.maps().size())
                .boxed()
                .flatMap(number -> plane(result, number)
                        .map(plane -> new GeoPath(
                                number,
                                result.scale(number).orElseThrow(),
                                centres(result, number).map(plane::toEarth).toList()))
                        .stream())
                .toList();
    }

    /** The largest map's. */
    static TangentPlane requiredPlane(RunResult result) {
        return plane(result, 1)
                .orElseThrow(
                        () -> new InputException(
                                "the map has no place on Earth, which this format needs: make it with GPS, as with --gps FILE"));
    }

    private static Optional<TangentPlane> plane(RunResult result, int number) {
        return result.scale(number).flatMap(MetricScale::origin).map(TangentPlane::new);
    }

    private static Stream<Vec3> centres(RunResult result, int number) {
        return result.frames().isEmpty()
                ? Arrays.stream(MapGraph.members(result.map(), result.maps().get(number - 1)))
                        .mapToObj(id -> result.map().worldFromKeyframe(id).translation())
                : result.frames().stream()
                        .filter(frame -> frame.map() == number)
                        .flatMap(frame -> frame.worldFromCamera().stream())
                        .map(Pose::translation);
    }

    /** A billionth of a degree is a tenth of a millimetre. */
    static String degrees(double value) {
        return Numbers.fixed(value, 9);
    }

    /** Longitude, latitude and altitude, with commas between. */
    static String coordinates(GeoPoint place) {
        return degrees(place.longitude()) + "," + degrees(place.latitude()) + "," + Numbers.fixed(place.altitude(), 3);
    }
}
