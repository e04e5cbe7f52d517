package dev.loupe.sensors;

import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.telemetry.GpsFix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The similarity that puts a map onto its fixes, by generalised least squares: a receiver's error wanders, so the
 * changes from fix to fix tell more than the fixes do.
 *
 * @param lag what to add to the fixes' times, if velocities were given
 * @param straight whether the track is too straight to show the roll about it
 */
record GpsAlignment(Similarity earthFromWorld, double scaleSigma, double lag, double lagSigma, boolean straight) {
    private static final int ROUNDS = 3;
    private static final int ROLLS_TRIED = 12;
    private static final int SCALE = 6;
    private static final int LAG = 7;

    /** At a steady speed along a line, a lag is only a shift. */
    private static final double LAG_SIGMA_SECONDS = 3;

    /** With no altitudes, the track is taken to be level to this share of its size. */
    private static final double SLOPE_SIGMA = 0.05;

    /**
     * What is to be aligned.
     *
     * @param assumed the receiver's usual error in metres
     * @param velocities of the camera at each fix, in the world; zero to leave the times as they are
     */
    record Problem(
            List<GpsFix> fixes,
            MapView map,
            Attitude attitude,
            double assumed,
            Function<GpsFix, Vec3> velocities,
            boolean holdScale) {
        Problem withVelocities(List<GpsFix> moved, Function<GpsFix, Vec3> value) {
            return new Problem(moved, map, attitude, assumed, value, holdScale);
        }

        Problem holdingScale() {
            return new Problem(fixes, map, attitude, assumed, velocities, true);
        }
    }

    /** Empty if there are too few fixes, or nothing moved. */
    static Optional<GpsAlignment> of(Problem problem) {
        if (problem.fixes().size() < 3) {
            return Optional.empty();
        }
        RoughAlignment rough = RoughAlignment.of(problem.fixes(), problem.map());
        return rough.exists() ? Optional.of(from(problem, rough.earthFromWorld())) : Optional.empty();
    }

    static GpsAlignment from(Problem problem, Similarity start) {
        GpsAlignment found = new GpsAlignment(start, 0, 0, 0, false);
        for (int round = 0; round < ROUNDS; round++) {
            found = new Round(problem, found).solve();
        }
        return found;
    }

    /** One fit, with the outliers and the noise that the last one has shown. */
    private static final class Round {
        private final Problem problem;
        private final GpsAlignment last;
        private final List<Vec3> cameras;
        private final List<Vec3> velocities;
        private final GpsResiduals residuals;
        private final GpsNoise horizontal;
        private final GpsNoise vertical;
        private final Spread track;
        private final boolean hasAltitudes;

        Round(Problem problem, GpsAlignment last) {
            this.problem = problem;
            this.last = last;
            cameras = problem.fixes().stream()
                    .map(fix -> fix.cameraInWorld(problem.map()))
                    .toList();
            velocities = problem.fixes().stream().map(problem.velocities()).toList();
            residuals = new GpsResiduals(
                    problem.fixes(),
                    fix -> last.earthFromWorld()
                            .apply(fix.cameraInWorld(problem.map())
                                    .plus(problem.velocities().apply(fix).times(last.lag()))));
            horizontal = residuals.horizontalNoise(problem.assumed());
            vertical = residuals.verticalNoise(problem.assumed());
            track = Spread.of(cameras.stream().map(last.earthFromWorld()::apply).toList());
            hasAltitudes = IntStream.range(0, cameras.size()).anyMatch(residuals::hasAltitude);
        }

        GpsAlignment solve() {
            Similarity start = IntStream.range(0, ROLLS_TRIED)
                    .mapToObj(i -> about(Rotation.exp(track.axis().times(2 * Math.PI * i / ROLLS_TRIED)), Vec3.ZERO, 1)
                            .times(last.earthFromWorld()))
                    .min(Comparator.comparingDouble(rolled -> Arrays.stream(errors(rolled, last.lag()))
                            .map(error -> error * error)
                            .sum()))
                    .orElseThrow();
            DenseFit fit = new DenseFit(LAG + 1, x -> errors(stepped(start, x), last.lag() + x[LAG]));
            double[] sigmas = fit.sigmas();
            return new GpsAlignment(
                    stepped(start, fit.values()),
                    sigmas[SCALE],
                    last.lag() + fit.values()[LAG],
                    sigmas[LAG],
                    track.across() < 2 * vertical.wander());
        }

        private Similarity stepped(Similarity start, double[] x) {
            double growth = problem.holdScale() ? 1 / start.scale() : Math.exp(Math.max(-5, Math.min(5, x[SCALE])));
            return about(Rotation.exp(Vec3.at(x, 0)), Vec3.at(x, 1), growth).times(start);
        }

        private Similarity about(Rotation turn, Vec3 shift, double growth) {
            Vec3 moved = turn.apply(track.centre()).times(growth);
            return new Similarity(turn, track.centre().plus(shift).minus(moved), growth);
        }

        private double[] errors(Similarity earthFromWorld, double lag) {
            DoubleStream.Builder errors = DoubleStream.builder().add(lag / LAG_SIGMA_SECONDS);
            List<Vec3> gaps = new ArrayList<>();
            for (int i = 0; i < cameras.size(); i++) {
                Vec3 place = earthFromWorld.apply(
                        cameras.get(i).plus(velocities.get(i).times(lag)));
                gaps.add(place.minus(problem.fixes().get(i).position()));
                if (!hasAltitudes) {
                    errors.add(place.z() / (SLOPE_SIGMA * track.along() * Math.sqrt(cameras.size())));
                }
            }
            List<double[]> axes = residuals.axes(gaps);
            for (int axis = 0; axis < 3; axis++) {
                for (double error : (axis < 2 ? horizontal : vertical).innovations(residuals.times(), axes.get(axis))) {
                    errors.add(DenseFit.robust(error, 4));
                }
            }
            problem.attitude().errors(earthFromWorld.rotation()).forEach(errors);
            return errors.build().toArray();
        }
    }
}
