package dev.loupe.sensors;

import dev.loupe.api.input.InputException;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.Decimals;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.telemetry.GeoPoint;
import dev.loupe.api.telemetry.MetricScale;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The camera's path through one map, on Earth. */
record GeoPath(int number, List<GeoPoint> places) {
    /** Of each map that has an origin, the largest first, which must have one. A saved map gives its keyframes. */
    static List<GeoPath> required(RunResult result) {
        requiredOrigin(result);
        List<GeoPath> paths = new ArrayList<>();
        for (int number = 1; number <= result.maps().size(); number++) {
            GeoPoint origin = result.scale(number).flatMap(MetricScale::origin).orElse(null);
            if (origin != null) {
                paths.add(new GeoPath(
                        number, centres(result, number).map(origin::toEarth).toList()));
            }
        }
        return paths;
    }

    /** The largest map's. */
    static GeoPoint requiredOrigin(RunResult result) {
        Optional<GeoPoint> origin = result.scale(1).flatMap(MetricScale::origin);
        return origin.orElseThrow(() -> new InputException(
                "the map has no place on Earth, which this format needs: make it with GPS, as with --gps FILE"));
    }

    private static Stream<Vec3> centres(RunResult result, int number) {
        return result.frames().isEmpty()
                ? Arrays.stream(result.map().members(result.maps().get(number - 1)))
                        .mapToObj(id -> result.map().worldFromKeyframe(id).translation())
                : result.frames().stream()
                        .filter(frame -> frame.map() == number)
                        .flatMap(frame -> frame.worldFromCamera().stream())
                        .map(Pose::translation);
    }

    /** The result's grade in a format's own markup, in place of {@code %s}; nothing if it has no verdict. */
    static String grade(RunResult result, String markup) {
        return result.verdict()
                .map(verdict -> markup.replace("%s", verdict.grade().key()))
                .orElse("");
    }

    /** A billionth of a degree is a tenth of a millimetre. */
    static String degrees(double value) {
        return Decimals.fixed(value, 9);
    }

    /** Longitude, latitude and altitude, with commas between. */
    static String coordinates(GeoPoint place) {
        return degrees(place.longitude()) + "," + degrees(place.latitude()) + "," + Decimals.fixed(place.altitude(), 3);
    }
}
