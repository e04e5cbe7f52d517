package dev.loupe.sensors;

import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;

/**
 * How an IMU sits on the camera, from the turns that both have measured.
 *
 * @param offset what to add to the IMU's times
 * @param noise the sigma of a turn's error, in radians about one axis
 * @param turns how the camera's turns spread. If they all share one axis, the rotation about that stays unknown
 */
record GyroAlignment(Imu imu, Rotation cameraFromImu, Vec3 bias, double offset, double noise, Spread turns) {
    private static final double TURN_SECONDS = 0.2;

    private static final double MAX_OFFSET_SECONDS = 2;
    private static final double PROBE_SECONDS = 0.005;
    private static final int ROUNDS = 3;
    private static final int MAX_TURNS = 300;
    private static final int MIN_TURNS = 10;

    /** In radians a second. */
    private static final double BIAS_SIGMA = 0.1;

    private record Turn(double start, double seconds, Vec3 vector) {
        Vec3 measured(Imu imu, double offset, Vec3 bias) {
            return imu.turn(start - offset, seconds, bias).log();
        }
    }

    /** Empty if the log covers too little of the path. */
    static Optional<GyroAlignment> of(Imu imu, CameraPath path, Optional<Rotation> given, boolean refineOffset) {
        List<Turn> all = new ArrayList<>();
        for (int i : Spread.evenly(path.size() - 1, MAX_TURNS).toArray()) {
            int end = Math.max(i + 1, path.centres().before(path.time(i) + TURN_SECONDS));
            double seconds = path.time(end) - path.time(i);
            Rotation turn =
                    path.pose(i).rotation().inverse().times(path.pose(end).rotation());
            if (seconds > 0 && seconds < 10 * TURN_SECONDS) {
                all.add(new Turn(path.time(i), seconds, turn.log()));
            }
        }
        double offset = refineOffset ? roughOffset(imu, all) : 0;
        List<Turn> turns = all.stream()
                .filter(turn -> DoubleStream.of(-TURN_SECONDS, 0, TURN_SECONDS)
                        .allMatch(aside ->
                                turn.measured(imu, offset + aside, Vec3.ZERO).isFinite()))
                .toList();
        if (turns.size() < MIN_TURNS) {
            return Optional.empty();
        }
        GyroAlignment plain = start(imu, turns, offset, given);
        GyroAlignment mirrored = start(imu.mirrored(), turns, offset, given);
        GyroAlignment found = given.isEmpty() && mirrored.noise < plain.noise / 2 ? mirrored : plain;
        for (int round = 0; round < ROUNDS; round++) {
            found = found.refined(turns, given.isEmpty(), refineOffset);
        }
        return Optional.of(found);
    }

    /** The size of a turn is the same on any axes. */
    private static double roughOffset(Imu imu, List<Turn> all) {
        List<Turn> turns =
                Spread.evenly(all.size(), MAX_TURNS / 3).mapToObj(all::get).toList();
        DoubleUnaryOperator misfit = offset -> {
            double[] gaps = turns.stream()
                    .mapToDouble(turn -> turn.measured(imu, offset, Vec3.ZERO).norm()
                            - turn.vector().norm())
                    .filter(Double::isFinite)
                    .toArray();
            double usual = Quantiles.median(gaps);
            double scatter =
                    Arrays.stream(gaps).map(gap -> Math.abs(gap - usual)).sum();
            return gaps.length < MIN_TURNS ? Double.NaN : scatter / gaps.length;
        };
        double best = LineSearch.coarse(misfit, MAX_OFFSET_SECONDS, TURN_SECONDS / 4);
        return misfit.applyAsDouble(best) < 0.8 * misfit.applyAsDouble(0) ? best : 0;
    }

    /** A bias shifts every rate alike, so a rigid fit of the rates gives both it and the rotation. */
    private static GyroAlignment start(Imu imu, List<Turn> turns, double offset, Optional<Rotation> given) {
        List<Vec3> gyroscopeRates = new ArrayList<>();
        List<Vec3> cameraRates = new ArrayList<>();
        for (Turn turn : turns) {
            gyroscopeRates.add(turn.measured(imu, offset, Vec3.ZERO).times(1 / turn.seconds()));
            cameraRates.add(turn.vector().times(1 / turn.seconds()));
        }
        Similarity fit = Similarity.fit(gyroscopeRates, cameraRates, false);
        Vec3 bias = given.isPresent() ? Vec3.ZERO : fit.inverse().translation();
        Spread spread = Spread.of(turns.stream().map(Turn::vector).toList());
        return new GyroAlignment(imu, given.orElse(fit.rotation()), bias, offset, 0, spread).judged(turns);
    }

    /** The gyroscope's turns are integrated once, and follow small changes of the bias and the offset linearly. */
    private GyroAlignment refined(List<Turn> some, boolean freeRotation, boolean freeOffset) {
        List<Vec3> measured =
                some.stream().map(turn -> turn.measured(imu, offset, bias)).toList();
        List<Vec3> byOffset = some.stream()
                .map(turn -> turn.measured(imu, offset + PROBE_SECONDS, bias)
                        .minus(turn.measured(imu, offset - PROBE_SECONDS, bias))
                        .times(freeOffset ? 0.5 / PROBE_SECONDS : 0))
                .toList();
        Function<double[], Rotation> rotation =
                x -> freeRotation ? Rotation.exp(Vec3.at(x, 0)).times(cameraFromImu) : cameraFromImu;
        UnaryOperator<double[]> errorsAt = x -> {
            double[] errors = new double[3 * some.size() + 4];
            Rotation turned = rotation.apply(x);
            for (int i = 0; i < some.size(); i++) {
                Vec3 byBias = Vec3.at(x, 1).times(some.get(i).seconds());
                Vec3 turn = measured.get(i).minus(byBias).plus(byOffset.get(i).times(x[6]));
                if (turn.isFinite()) {
                    turned.apply(turn).minus(some.get(i).vector()).store(errors, i);
                }
            }
            Arrays.setAll(errors, i -> DenseFit.robust(errors[i] / noise, 3));
            bias.plus(Vec3.at(x, 1)).times(1 / BIAS_SIGMA).store(errors, some.size());
            errors[errors.length - 1] = x[6] / TURN_SECONDS;
            return errors;
        };
        double[] step = new DenseFit(7, errorsAt).values();
        return new GyroAlignment(imu, rotation.apply(step), bias.plus(Vec3.at(step, 1)), offset + step[6], noise, turns)
                .judged(some);
    }

    private GyroAlignment judged(List<Turn> some) {
        DoubleStream errors = some.stream()
                .map(turn ->
                        cameraFromImu.apply(turn.measured(imu, offset, bias)).minus(turn.vector()))
                .flatMapToDouble(error -> DoubleStream.of(error.x(), error.y(), error.z()));
        return new GyroAlignment(imu, cameraFromImu, bias, offset, Math.max(1e-5, Spread.sigmaOf(errors)), turns);
    }

    /** With the IMU turned about the one axis that the camera turned about. */
    GyroAlignment spun(double angle) {
        return new GyroAlignment(
                imu, Rotation.exp(turns.axis().times(angle)).times(cameraFromImu), bias, offset, noise, turns);
    }
}
