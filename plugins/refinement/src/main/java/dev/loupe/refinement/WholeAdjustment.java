package dev.loupe.refinement;

import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.map.Window;
import dev.loupe.api.optimize.Loss;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.toolkit.WindowAdjustment;
import java.util.Arrays;

/** Bundle adjustment of every map as a whole, or of each piece between its firewalls. */
record WholeAdjustment(Work work) {

    /** The width of the loss, as a share of the largest error. */
    private static final double LOSS_SHARE = 0.2;

    /** For each keyframe, the oldest one of its piece. */
    int[] pieces() {
        MapStore store = work.store();
        int[] pieceOf = new int[store.keyframeCount()];
        Arrays.fill(pieceOf, MapView.NONE);
        for (int first = 0; first < pieceOf.length; first++) {
            if (pieceOf[first] == MapView.NONE) {
                Window piece = store.window(first, pieceOf.length, 0);
                for (int i = 0; i < piece.coreSize(); i++) {
                    pieceOf[piece.keyframe(i)] = first;
                }
            }
        }
        return pieceOf;
    }

    /** Observations that are then still off by over {@code maxError} sigmas are removed. */
    boolean run(CameraCorrection correction, double maxError, int steps) {
        MapStore store = work.store();
        int[] firsts = Arrays.stream(pieces()).distinct().toArray();
        // Damping would hold back the slow bending of a long map, which is most of what there is to gain.
        SolverSettings settings = SolverSettings.steps(steps)
                .withMethod(SolverSettings.Method.DOG_LEG)
                .withTolerance(5e-4)
                .withLoss(new Loss(Loss.Kind.CAUCHY, LOSS_SHARE * maxError));
        return work.forEach("adjusting", firsts.length, n -> {
            Window piece = store.window(firsts[n], store.keyframeCount(), 0);
            if (piece.coreSize() > 1 && piece.landmarkCount() > 0) {
                WindowAdjustment whole = new WindowAdjustment(store, piece, correction);
                whole.steadyRanges();
                whole.solve(work.optimizer(), settings, maxError).applyTo(store);
            }
        });
    }
}
