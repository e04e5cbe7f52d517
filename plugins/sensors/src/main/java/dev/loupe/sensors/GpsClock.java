package dev.loupe.sensors;

import dev.loupe.api.telemetry.GpsFix;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** Finds what to add to a receiver's times, so that its track and the camera's turn and halt together. */
record GpsClock(GpsTrack track, MapFrame frame, Attitude attitude, CameraPath path, double assumed) {
    /** A shorter path fits too many stretches of a track. */
    private static final double MIN_PATH_SECONDS = 10;

    private static final double MIN_PATH_SECONDS_TO_SEARCH = 30;

    /** A camera's clock may be minutes off. */
    private static final double MAX_OFFSET_SECONDS = 300;

    /** The most that an offset may be uncertain, and what the map's own errors add to that. */
    private static final double MAX_SIGMA_SECONDS = 0.5;

    private static final double DRIFT_SIGMA_SECONDS = 0.06;

    /** The share of the mean velocity by which it must vary. */
    private static final double MIN_VELOCITY_SPREAD = 0.2;

    private static final int ROUNDS = 4;

    /** 0, unless the motion shows another offset beyond doubt. */
    double offset() {
        if (path.duration() < MIN_PATH_SECONDS || isSteady()) {
            return 0;
        }
        double rough = rough();
        double offset = rough;
        double sigma = Double.POSITIVE_INFINITY;
        for (int round = 0; round < ROUNDS; round++) {
            GpsAlignment.Fit found =
                    new GpsAlignment(frame, attitude, fixes(offset), assumed, path::velocityAt).solve();
            if (found == null) {
                return 0;
            }
            offset += found.lag();
            sigma = found.lagSigma();
            if (Math.abs(found.lag()) < sigma / 4) {
                break;
            }
        }
        boolean significant =
                sigma < MAX_SIGMA_SECONDS && Math.abs(offset) > 3 * Math.hypot(sigma, DRIFT_SIGMA_SECONDS);
        return rough != 0 || significant ? offset : 0;
    }

    /** At a nearly steady velocity, a little drift of the map's scale would pass for a large offset. */
    private boolean isSteady() {
        Spread velocities = Spread.of(Spread.evenly(path.size(), 200)
                .mapToObj(i -> path.velocityAt(path.time(i)))
                .toList());
        return velocities.along() < MIN_VELOCITY_SPREAD * velocities.centre().norm();
    }

    private double rough() {
        int count = fixes(0).size();
        DoubleUnaryOperator misfit = offset -> {
            List<GpsFix> fixes = fixes(offset);
            return fixes.size() < Math.max(10, 0.7 * count)
                    ? Double.NaN
                    : RoughAlignment.of(fixes, i -> fixes.get(i).cameraInWorld(frame.store()))
                            .misfit();
        };
        double reach = path.duration() < MIN_PATH_SECONDS_TO_SEARCH ? 0 : 2 * path.duration();
        double best = LineSearch.coarse(misfit, Math.min(MAX_OFFSET_SECONDS, reach), 2);
        return misfit.applyAsDouble(best) < misfit.applyAsDouble(0) / 3 ? best : 0;
    }

    private List<GpsFix> fixes(double offset) {
        return track.along(path, frame.store(), offset);
    }
}
