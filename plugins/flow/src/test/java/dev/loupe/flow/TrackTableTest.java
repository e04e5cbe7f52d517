package dev.loupe.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.feature.Features;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.testkit.Samples;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TrackTableTest {
    private static final Vec3 AHEAD = new Vec3(0, 0, 1);

    /** Row i is feature 10 + i at the pixel (i, 2i), with a landmark if i is even. */
    private static TrackTable tracks(int count) {
        TrackTable table = new TrackTable(count);
        for (int i = 0; i < count; i++) {
            int row = table.addTrack(10 + i, i, 2 * i, AHEAD);
            table.mapped[row] = i % 2 == 0;
            table.filteredInverseRange[row] = 0.5 + i;
        }
        return table;
    }

    private static int[] features(TrackTable table) {
        return Arrays.copyOf(table.feature, table.size());
    }

    @Test
    void aCopyHasEveryColumnAndChangesAlone() {
        TrackTable table = tracks(3);
        Patch patch = new Patch(new PixelArray(new byte[1], 1, 1), 0, 0);
        table.setObservation(2, 1, 2, new Vec3(3, 4, 5));
        table.setRay(2, new Vec3(6, 7, 8), 9);
        table.inverseRange[2] = 10;
        table.inverseRangeSigma[2] = 11;
        table.keyframeX[2] = 13;
        table.keyframeY[2] = 14;
        table.patch[2] = patch;
        TrackTable copy = table.select(row -> row == 2);
        assertThat(new double[] {
                    copy.x[0], copy.y[0], copy.filteredInverseRange[0], copy.keyframeX[0], copy.keyframeY[0]
                })
                .containsExactly(1, 2, 2.5, 13, 14);
        PoseProblem problem = copy.toProblem();
        assertThat(List.of(problem.bearing(0), problem.referenceBearing(0)))
                .containsExactly(new Vec3(3, 4, 5), new Vec3(6, 7, 8));
        assertThat(new double[] {problem.sigma(0), problem.inverseRange(0), problem.inverseRangeSigma(0)})
                .containsExactly(9, 10, 11);
        assertThat(copy.patch[0]).isSameAs(patch);
        assertThat(copy.mapped[0]).isTrue();
        copy.setObservation(0, 50, 60, AHEAD);
        assertThat(table.x[2]).isOne();
    }

    @Test
    void matchesCountAsLandmarksButNotAsTracks() {
        Features inFrame = new Samples(1).features(1);
        TrackTable matches = new TrackTable(1);
        matches.addLandmarkMatch(new Vec3(0, 0, 4), inFrame, 0);
        TrackTable both = matches.plus(tracks(3));
        assertThat(features(both)).containsExactly(MapView.NONE, 10, 11, 12);
        assertThat(both.inverseRange[0]).isEqualTo(0.25);
        assertThat(both.mappedCount()).isEqualTo(3);
        assertThat(both.trackCount()).isEqualTo(3);
        assertThat(features(both.withoutMatches())).containsExactly(10, 11, 12);
        assertThat(IntStream.range(9, 14).map(feature -> both.rowsOfFeatures().getOrDefault(feature, -1)))
                .containsExactly(-1, 1, 2, 3, -1);
    }

    @Test
    void aSampleIsSpreadOverTheLandmarks() {
        assertThat(features(tracks(12).sampleMapped(3))).containsExactly(10, 14, 18);
        assertThat(features(tracks(4).sampleMapped(3))).containsExactly(10, 12);
        assertThat(tracks(0).sampleMapped(3).size()).isZero();
    }

    @Test
    void aRangeIsGuessedFromTheNearestRowAndCarriedToAnotherCamera() {
        TrackTable table = tracks(3);
        assertThat(table.inverseRangeNear(1.2, 1.9, 7)).isEqualTo(1.5);
        assertThat(tracks(0).inverseRangeNear(0, 0, 7)).isEqualTo(7);
        table.setRay(0, AHEAD, 1);
        assertThat(table.inverseRangeFrom(0, new Pose(Rotation.IDENTITY, new Vec3(0, 0, -1.5))))
                .isCloseTo(2, within(1e-12));
    }
}
