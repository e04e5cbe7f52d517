package dev.loupe.refinement;

import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.Window;
import dev.loupe.api.optimize.Loss;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.toolkit.WindowAdjustment;
import java.util.List;

/** Bundle adjustment of every map as a whole, or of each piece between its firewalls. */
record WholeAdjustment(RefinementContext context) {
    /** The width of the loss, as a share of the largest error. */
    private static final double LOSS_SHARE = 0.2;

    /** Observations that are then still off by over {@code maxError} sigmas are removed. */
    void run(CorrectedBearings bearings, double maxError, int steps) {
        MapStore store = context.store();
        List<Pieces.Extent> extents = new Pieces(store).extents();
        // Damping would hold back the slow deformation of a long map, which is most of what there is to gain.
        SolverSettings settings = SolverSettings.steps(steps)
                .withMethod(SolverSettings.Method.DOG_LEG)
                .withTolerance(5e-4)
                .withLoss(new Loss(Loss.Kind.CAUCHY, LOSS_SHARE * maxError));
        context.forEach("adjusting", extents.size(), n -> {
            Pieces.Extent extent = extents.get(n);
            Window piece = store.window(extent.reference(), extent.size(), extent.fixed());
            if (piece.coreSize() > 1 && piece.landmarkCount() > 0) {
                WindowAdjustment whole = new WindowAdjustment(store, piece, bearings);
                whole.steadyRanges();
                whole.solve(context.optimizer(), settings, maxError).applyTo(store);
            }
        });
    }
}
