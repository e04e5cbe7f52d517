package dev.loupe.flow;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.flow.Scene.Shot;
import java.util.Map;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;

class PatchAlignmentTest {
    private final Walk walk = Walk.underWay(Map.of("tracks", 80));
    private final LastFrame last = walk.last();
    private final FlowFrame frame = walk.film(Shot.at(Walk.STEP));
    private final Estimate exact = walk.flow.fromPrediction(last, frame).estimate();

    /** A round spot at each of some rows. */
    private static PixelArray spots(TrackTable rows, IntPredicate shown) {
        int width = Scene.CAMERA.width();
        byte[] grey = new byte[width * Scene.CAMERA.height()];
        for (int row = 0; row < rows.size(); row++) {
            for (int n = 0; shown.test(row) && n < 15 * 15; n++) {
                int x = (int) rows.x[row] - 7 + n % 15;
                int y = (int) rows.y[row] - 7 + n / 15;
                double squared = Math.pow(x - rows.x[row], 2) + Math.pow(y - rows.y[row], 2);
                grey[y * width + x] = (byte) Math.round(200 * Math.exp(-squared / 10));
            }
        }
        return new PixelArray(grey, width, Scene.CAMERA.height());
    }

    private TrackTable inside() {
        TrackTable all = exact.inliers();
        return all.select(row -> frame.isUsable(all.x[row], all.y[row], 10));
    }

    /** The tracks with patches of spots, after a flow that has slid to the right. */
    private Estimate slid(TrackTable truth) {
        PixelArray source = spots(truth, row -> true);
        TrackTable slid = truth.copy();
        for (int row = 0; row < slid.size(); row++) {
            double x = truth.x[row] + 0.8;
            slid.patch[row] = new Patch(source, truth.x[row], truth.y[row]);
            slid.setObservation(row, x, truth.y[row], Scene.CAMERA.unproject(x, truth.y[row]));
        }
        return new Estimate(exact.cameraFromKeyframe(), slid);
    }

    @Test
    void tracksReturnToTheirCornersAndOneWhoseCornerHasGoneEnds() {
        TrackTable truth = inside();
        TrackTable aligned = new PatchAlignment(walk.context, last, frame, spots(truth, row -> row > 0))
                .refine(slid(truth))
                .inliers();
        assertThat(aligned.size()).isEqualTo(truth.size() - 1);
        for (int row = 0; row < aligned.size(); row++) {
            assertThat(aligned.feature[row]).isEqualTo(truth.feature[row + 1]);
            assertThat(Math.abs(aligned.x[row] - truth.x[row + 1])).isLessThan(0.1);
        }
    }

    @Test
    void aTrackWithNoPatchSurvivesTheFlowButNotAWideBaseline() {
        TrackTable truth = inside();
        PatchAlignment alignment = new PatchAlignment(walk.context, last, frame, spots(truth, row -> true));
        for (boolean wide : new boolean[] {false, true}) {
            Estimate flowed = slid(truth).withWideBaseline(wide);
            flowed.inliers().patch[0] = null;
            assertThat(alignment.refine(flowed).inlierCount()).isEqualTo(truth.size() - (wide ? 1 : 0));
        }
    }
}
