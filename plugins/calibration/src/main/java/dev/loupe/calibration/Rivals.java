package dev.loupe.calibration;

import dev.loupe.api.input.Calibration;
import dev.loupe.api.map.MapView;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.toolkit.calibration.IntrinsicsFit;
import dev.loupe.toolkit.calibration.MapSample;
import java.util.List;
import java.util.Optional;

/**
 * Looks for another lens and shape that explain a sample, in a minimum that no adjustment would reach from the map.
 * Through a long lens, a shallow scene with a wide orbit looks like a deep one with a narrow orbit (the bas-relief
 * ambiguity), and like its mirror image in depth. A map that starts with too short a lens falls into the first.
 */
record Rivals(LensEstimation estimation, MapView map) {
    /** The search for a long lens starts with this reach, which is 18 degrees across, and with this much more orbit. */
    private static final double LONG_LENS_REACH = 0.2;

    private static final double ORBIT_FACTOR = 2;

    /** Costs that differ by a smaller share are about equal. */
    private static final double MIN_GAIN = 0.1;

    /** A shape whose cost is this multiple of the map's will not catch up once its lens is free. */
    private static final double MAX_COST_FACTOR = 1.3;

    /** A shape in which the cameras turn as in the map, to this angle, is the map's own or as good as that. */
    private static final double MIN_TURN_RADIANS = Math.toRadians(2);

    private static final SolverSettings SETTINGS = LensEstimation.LONG_LENS_SETTINGS.withTolerance(1e-3);

    /** @param gain the share that it takes off the map's cost */
    record Rival(LensEstimation.Fitted fitted, double gain) {
        boolean wins() {
            return gain > MIN_GAIN;
        }
    }

    /** One that fits about as well as the map does, or better. */
    Optional<Rival> find() {
        if (estimation.devices().isLocalised()) {
            return Optional.empty();
        }
        MapSample sample = Sampling.SHORT.of(map, estimation.pass());
        List<Calibration> lenses = estimation.devices().lenses();
        if (sample.landmarkCount() < LensEstimation.MIN_LANDMARKS) {
            return Optional.empty();
        }
        IntrinsicsFit.Result own = estimation.adjust(sample, lenses, SETTINGS);
        boolean isLong = new LensUnknowns(lenses.get(0)).isLong();
        double zoom = isLong ? 1 : new LensUnknowns(lenses.get(0)).reach() / LONG_LENS_REACH;
        List<Calibration> longer =
                lenses.stream().map(lens -> LensUnknowns.zoomed(lens, zoom)).toList();
        IntrinsicsFit.Result upright =
                isLong ? own : estimation.adjust(own.sample().reshaped(zoom, ORBIT_FACTOR), longer, SETTINGS);
        IntrinsicsFit.Result reversed = estimation.adjust(upright.sample().depthReversed(), longer, SETTINGS);
        IntrinsicsFit.Result other = isLong || reversed.beats(upright, 0) ? reversed : upright;
        if (other.cost() > MAX_COST_FACTOR * own.cost()) {
            return Optional.empty();
        }
        IntrinsicsFit.Result best = estimation
                .fit(own.sample(), lenses)
                .map(LensEstimation.Fitted::result)
                .orElse(own);
        return estimation
                .fit(other.sample(), longer)
                .filter(found -> found.result().sample().turnDifference(own.sample()) > MIN_TURN_RADIANS)
                .map(found -> new Rival(found, 1 - found.result().cost() / best.cost()))
                .filter(rival -> rival.gain() > -MIN_GAIN);
    }
}
