package dev.loupe.sensors;

import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.telemetry.GpsFix;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The similarity that puts a map onto its fixes, by generalised least squares: a receiver's error wanders, so the
 * changes from fix to fix tell more than the fixes do.
 */
final class GpsAlignment {
    private static final int ROUNDS = 3;
    private static final double ROLL_STEP = Math.PI / 6;
    private static final int SCALE = 6;
    private static final int LAG = 7;

    /** At a steady speed along a line, a lag is only a shift. */
    private static final double LAG_SIGMA_SECONDS = 3;

    /** With no altitudes, the track is taken to be level to this share of its size. */
    private static final double SLOPE_SIGMA = 0.05;

    /**
     * @param lag what to add to the fixes' times, if velocities were given
     * @param guessedRoll whether neither gravity nor a bend in the track shows the roll about it
     */
    record Fit(Similarity earthFromWorld, double scaleSigma, double lag, double lagSigma, boolean guessedRoll) {}

    private final List<GpsFix> fixes;
    private final List<Vec3> cameras;
    private final List<Vec3> velocities;
    private final Attitude attitude;
    private final double assumed;

    /**
     * Reads the map as it stands now.
     *
     * @param assumed the receiver's usual error in metres
     * @param velocityAt the camera's, in the world; zero to leave the fixes' times as they are
     */
    GpsAlignment(
            MapFrame frame, Attitude attitude, List<GpsFix> fixes, double assumed, DoubleFunction<Vec3> velocityAt) {
        this.fixes = fixes;
        this.assumed = assumed;
        cameras = fixes.stream().map(fix -> fix.cameraInWorld(frame.store())).toList();
        velocities = fixes.stream().map(fix -> velocityAt.apply(fix.time())).toList();
        this.attitude = attitude;
    }

    /** Null if there are too few fixes, or nothing moved. */
    @Nullable
    Fit solve() {
        RoughAlignment rough = fixes.size() < 3 ? null : RoughAlignment.of(fixes, cameras::get);
        return rough != null && rough.exists() ? solve(rough.earthFromWorld(), false) : null;
    }

    Fit solve(Similarity start, boolean holdScale) {
        Fit found = new Fit(start, 0, 0, 0, false);
        for (int round = 0; round < ROUNDS; round++) {
            found = refine(found.earthFromWorld(), found.lag(), holdScale);
        }
        return found;
    }

    /** One fit, with the outliers and the noise that the last one has shown. */
    private Fit refine(Similarity last, double lag, boolean holdScale) {
        GpsResiduals residuals = new GpsResiduals(fixes, i -> last.apply(camera(i, lag)), assumed);
        Spread track = Spread.of(cameras.stream().map(last::apply).toList());
        DoubleFunction<Similarity> rolled = angle ->
                about(track.centre(), track.axis().times(angle), Vec3.ZERO, 1).times(last);
        Similarity start = rolled.apply(LineSearch.coarse(
                angle -> DenseFit.cost(errors(rolled.apply(angle), lag, residuals, track)), Math.PI, ROLL_STEP));
        Function<double[], Similarity> stepped = x -> {
            double growth = holdScale ? 1 / start.scale() : Math.exp(Math.max(-5, Math.min(5, x[SCALE])));
            return about(track.centre(), Vec3.at(x, 0), Vec3.at(x, 1), growth).times(start);
        };
        DenseFit fit = new DenseFit(LAG + 1, x -> errors(stepped.apply(x), lag + x[LAG], residuals, track));
        double[] sigmas = fit.sigmas();
        boolean guessedRoll = !attitude.isFromGravity()
                && track.across() < 2 * residuals.vertical().wander();
        return new Fit(stepped.apply(fit.values()), sigmas[SCALE], lag + fit.values()[LAG], sigmas[LAG], guessedRoll);
    }

    private Vec3 camera(int fix, double lag) {
        return cameras.get(fix).plus(velocities.get(fix).times(lag));
    }

    private static Similarity about(Vec3 centre, Vec3 turn, Vec3 shift, double growth) {
        Rotation rotation = Rotation.exp(turn);
        return new Similarity(
                rotation, centre.plus(shift).minus(rotation.apply(centre).times(growth)), growth);
    }

    private double[] errors(Similarity earthFromWorld, double lag, GpsResiduals residuals, Spread track) {
        DoubleStream.Builder errors = DoubleStream.builder().add(lag / LAG_SIGMA_SECONDS);
        IntFunction<Vec3> place = i -> earthFromWorld.apply(camera(i, lag));
        if (!residuals.hasAltitudes()) {
            double sigma = SLOPE_SIGMA * track.along() * Math.sqrt(fixes.size());
            IntStream.range(0, fixes.size())
                    .forEach(i -> errors.add(place.apply(i).z() / sigma));
        }
        residuals
                .innovations(i -> place.apply(i).minus(fixes.get(i).position()))
                .forEach(error -> errors.add(DenseFit.robust(error, 4)));
        attitude.errors(earthFromWorld.rotation()).forEach(errors);
        return errors.build().toArray();
    }
}
