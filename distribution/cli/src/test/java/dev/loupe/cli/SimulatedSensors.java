package dev.loupe.cli;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.telemetry.GeoPoint;
import dev.loupe.api.telemetry.Sensor;
import dev.loupe.api.telemetry.SensorLog;
import dev.loupe.cli.eval.Trajectory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Sensors' logs made up from a true path, for tests and benchmarks alone. The path is in metres east, north and up of
 * {@link #ORIGIN}.
 */
public record SimulatedSensors(Trajectory truth) {
    public static final GeoPoint ORIGIN = new GeoPoint(48.98, 8.39, 116);

    /** Along each axis, in metres, and the seconds over which it wanders. */
    private static final double GPS_NOISE = 3;

    private static final double GPS_MEMORY = 10;

    /**
     * A simulated log, with what only the simulation knows of it.
     *
     * @param cleanError the root mean square distance from the truth of the fixes that are no outliers
     * @param idealFit the similarity that best takes the true path to those fixes: the error of an estimator that knows
     *     the path's shape, the outliers and the clock
     */
    public record Gps(SensorLog log, double cleanError, Similarity idealFit) {}

    /** From poses whose y points down. The first camera does not look north. */
    public static SimulatedSensors ofYDown(Trajectory poses) {
        Pose earthFromWorld = new Pose(
                Rotation.exp(new Vec3(0, 0, 2.2)).times(Rotation.exp(new Vec3(-Math.PI / 2, 0, 0))), Vec3.ZERO);
        return new SimulatedSensors(new Trajectory(
                "truth",
                poses.times(),
                poses.poses().stream().map(earthFromWorld::times).toList()));
    }

    public static SimulatedSensors ofRoute(List<Pose> route) {
        return ofYDown(new Trajectory(
                "route",
                IntStream.range(0, route.size()).mapToObj(i -> i / 10.0).toList(),
                route));
    }

    /** One fix a second, of which 3 % are 50 m off, with a gap of 30 s if the path takes over two minutes. */
    public Gps gps(long seed, double clockError) {
        Random random = new Random(seed * 7919 + 1);
        Supplier<Vec3> normal = () -> new Vec3(random.nextGaussian(), random.nextGaussian(), random.nextGaussian());
        double kept = Math.exp(-1 / GPS_MEMORY);
        double end = truth.times().get(truth.times().size() - 1);
        double gap = end > 120 ? 20 + random.nextInt((int) end - 70) : -60;
        SensorLog.Builder log = SensorLog.builder(Sensor.GPS, "simulated GPS");
        double squares = 0;
        List<Vec3> places = new ArrayList<>();
        List<Vec3> cleanFixes = new ArrayList<>();

        Vec3 error = normal.get().times(GPS_NOISE);
        for (int time = 0; time <= end; time++) {
            error = error.times(kept).plus(normal.get().times(GPS_NOISE * Math.sqrt(1 - kept * kept)));

            boolean wild = random.nextDouble() < 0.03;
            if (time < gap || time >= gap + 30) {
                GeoPoint fix = toEarth(
                        centreAt(time).plus(error).plus(normal.get().unit().times(wild ? 50 : 0)));
                log.add(time + clockError, fix.latitude(), fix.longitude(), fix.altitude());
                if (!wild) {
                    squares += error.dot(error);
                    places.add(centreAt(time));
                    cleanFixes.add(centreAt(time).plus(error));
                }
            }
        }
        return new Gps(log.build(), Math.sqrt(squares / places.size()), Similarity.fit(places, cleanFixes, true));
    }

    /** An exact fix at every third pose, but for one that is 60 m off. */
    public SensorLog exactGps(boolean altitudes) {
        SensorLog.Builder log = SensorLog.builder(Sensor.GPS, "simulated GPS");
        for (int i = 0; i < truth.poses().size(); i += 3) {
            GeoPoint fix = toEarth(truth.poses().get(i).translation().plus(new Vec3(i == 15 ? 60 : 0, 0, 0)));
            log.add(truth.times().get(i), fix.latitude(), fix.longitude(), altitudes ? fix.altitude() : Double.NaN);
        }
        return log.build();
    }

    /** The mean angle in degrees between the true vertical and an estimate's z, as the cameras see them. */
    public double tilt(Trajectory estimate) {
        Vec3 up = new Vec3(0, 0, 1);
        int[] partners = estimate.partnersOf(truth);
        return IntStream.range(0, partners.length)
                .filter(i -> partners[i] >= 0)
                .mapToDouble(i -> Math.toDegrees(truth.poses()
                        .get(i)
                        .rotation()
                        .inverse()
                        .apply(up)
                        .angleTo(estimate.poses()
                                .get(partners[i])
                                .rotation()
                                .inverse()
                                .apply(up))))
                .average()
                .orElseThrow();
    }

    /** One sample between each two poses, with 2 % of noise. */
    public SensorLog speed(long seed, double clockError) {
        Random random = new Random(seed);
        SensorLog.Builder log = SensorLog.builder(Sensor.SPEED, "simulated speed");
        for (int i = 1; i < truth.poses().size(); i++) {
            double seconds = truth.times().get(i) - truth.times().get(i - 1);
            double metres = truth.poses()
                    .get(i)
                    .translation()
                    .distanceTo(truth.poses().get(i - 1).translation());
            log.add(
                    truth.times().get(i) - seconds / 2 + clockError,
                    metres / seconds * (1 + 0.02 * random.nextGaussian()));
        }
        return log.build();
    }

    private Vec3 centreAt(double time) {
        int after = IntStream.range(1, truth.times().size())
                .filter(i -> truth.times().get(i) >= time)
                .findFirst()
                .orElse(truth.times().size() - 1);
        double before = truth.times().get(after - 1);
        return truth.poses()
                .get(after - 1)
                .towards(
                        truth.poses().get(after),
                        (time - before) / (truth.times().get(after) - before))
                .translation();
    }

    /**
     * The root mean square distance from the truth, with no alignment, of a path in metres east, north and up of its
     * own origin.
     */
    public double error(Trajectory estimate, GeoPoint origin) {
        Vec3 shift = toLocal(origin);
        return Math.sqrt(IntStream.range(0, estimate.poses().size())
                .mapToDouble(i -> Math.pow(
                        estimate.poses()
                                .get(i)
                                .translation()
                                .plus(shift)
                                .distanceTo(centreAt(estimate.times().get(i))),
                        2))
                .average()
                .orElseThrow());
    }

    /** By Earth-centred coordinates, which is not how the product does it. */
    public static Vec3 toLocal(GeoPoint place) {
        Rotation earthFromLocal = Rotation.exp(new Vec3(0, 0, Math.toRadians(ORIGIN.longitude() + 90)))
                .times(Rotation.exp(new Vec3(Math.toRadians(90 - ORIGIN.latitude()), 0, 0)));
        return earthFromLocal.inverse().apply(centred(place).minus(centred(ORIGIN)));
    }

    private static Vec3 centred(GeoPoint place) {
        double squared = 0.00669437999014;
        double latitude = Math.toRadians(place.latitude());
        double longitude = Math.toRadians(place.longitude());
        double radius = 6378137 / Math.sqrt(1 - squared * Math.pow(Math.sin(latitude), 2));
        double out = (radius + place.altitude()) * Math.cos(latitude);
        return new Vec3(
                out * Math.cos(longitude),
                out * Math.sin(longitude),
                (radius * (1 - squared) + place.altitude()) * Math.sin(latitude));
    }

    public static GeoPoint toEarth(Vec3 local) {
        GeoPoint place = ORIGIN;
        for (int i = 0; i < 5; i++) {
            Vec3 left = local.minus(toLocal(place));
            place = new GeoPoint(
                    place.latitude() + left.y() / 111_200,
                    place.longitude() + left.x() / 73_200,
                    place.altitude() + left.z());
        }
        return place;
    }

    /** As the CSV that {@code --gps} or {@code --speed} takes. */
    public static Path write(SensorLog log, Path file) throws IOException {
        boolean gps = log.sensor() == Sensor.GPS;
        return Files.write(
                file,
                Stream.concat(
                                Stream.of(gps ? "time,latitude,longitude,altitude" : "time,speed"),
                                IntStream.range(0, log.size())
                                        .mapToObj(i -> log.time(i) + ","
                                                + log.value(i).x()
                                                + (gps
                                                        ? "," + log.value(i).y() + ","
                                                                + log.value(i).z()
                                                        : "")))
                        .toList());
    }

    /** The root mean square distance by which a transform moves the true path. */
    public double displacement(Similarity transform) {
        double squares = 0;
        for (Pose pose : truth.poses()) {
            squares += Math.pow(transform.apply(pose.translation()).distanceTo(pose.translation()), 2);
        }
        return Math.sqrt(squares / truth.poses().size());
    }
}
