package dev.loupe.refinement;

import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.Window;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.Loss;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.toolkit.WindowAdjustment;
import java.util.List;

/** Bundle adjustment of every map as a whole, or of each piece between its firewalls. */
record WholeAdjustment(RefinementContext context) {
    /** The width of the loss, as a share of the largest error. */
    private static final double LOSS_SHARE = 0.2;

    /** An adjustment that deforms the path by a larger share has not settled, as where the camera mostly turns. */
    private static final double MAX_SETTLED_DEFORMATION = 0.03;

    private static final int MAX_ROUNDS = 4;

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
            for (int round = 1; ; round++) {
                Window piece = store.window(extent.reference(), extent.size(), extent.fixed());
                if (piece.coreSize() < 2 || piece.landmarkCount() == 0) {
                    return;
                }
                WindowAdjustment whole = new WindowAdjustment(store, piece, bearings);
                whole.steadyRanges();
                WindowAdjustment.Solved solved = whole.solve(context.optimizer(), settings, maxError);
                if (round == MAX_ROUNDS || !(deformation(piece, solved.window()) > MAX_SETTLED_DEFORMATION)) {
                    solved.applyTo(store);
                    return;
                }
                // What is an outlier cannot be told while the map is still on its way.
                store.update(solved.window());
            }
        });
    }

    /** How far the keyframes have moved, but for a change of scale, over their distances from the first. */
    private static double deformation(Window before, Window after) {
        double oldOld = 0;
        double oldNew = 0;
        double newNew = 0;
        for (int i = 0; i < before.coreSize(); i++) {
            Vec3 old = before.windowFromKeyframe(i)
                    .translation()
                    .minus(before.windowFromKeyframe(0).translation());
            Vec3 now = after.windowFromKeyframe(i)
                    .translation()
                    .minus(after.windowFromKeyframe(0).translation());
            oldOld += old.dot(old);
            oldNew += old.dot(now);
            newNew += now.dot(now);
        }
        return Math.sqrt(Math.max(0, 1 - oldNew * oldNew / (oldOld * newNew)));
    }
}
