package dev.loupe.api.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class TransformsTest {
    private static Vec3 vector(Random random) {
        return new Vec3(random.nextGaussian(), random.nextGaussian(), random.nextGaussian());
    }

    private static Similarity similarity(Random random) {
        return new Similarity(Rotation.exp(vector(random)), vector(random), Math.exp(random.nextGaussian()));
    }

    @Test
    void turnsAreRightHanded() {
        Vec3 turned = Rotation.exp(new Vec3(0, 0, Math.PI / 2)).apply(new Vec3(1, 0, 0));
        assertThat(turned.distanceTo(new Vec3(0, 1, 0))).isLessThan(1e-12);
    }

    @Property(seed = "1")
    void logAndMatrixUndoExpUpToAHalfTurn(@ForAll long seed, @ForAll @DoubleRange(min = 0, max = 3.14) double angle) {
        Vec3 turn = vector(new Random(seed)).unit().times(angle);
        Rotation rotation = Rotation.exp(turn);
        assertThat(rotation.log().distanceTo(turn)).isLessThan(1e-9);
        assertThat(Rotation.ofMatrix(rotation.matrix()).log().distanceTo(turn)).isLessThan(1e-9);
        assertThat(Vec3.at(rotation.matrix(), 1).x())
                .isCloseTo(rotation.apply(new Vec3(1, 0, 0)).y(), within(1e-12));
    }

    @Property(seed = "2")
    void chainingAndInvertingAgreeWithApplying(@ForAll long seed) {
        Random random = new Random(seed);
        Similarity a = similarity(random);
        Similarity b = similarity(random);
        Vec3 point = vector(random);
        assertThat(a.times(b).apply(point).distanceTo(a.apply(b.apply(point)))).isLessThan(1e-9);
        assertThat(a.inverse().apply(a.apply(point)).distanceTo(point)).isLessThan(1e-9);
        assertThat(a.rigid().inverse().times(a.rigid()).apply(point).distanceTo(point))
                .isLessThan(1e-9);
    }

    @Property(seed = "3")
    void fitRecoversASimilarityEvenFromThreePoints(@ForAll long seed, @ForAll @IntRange(min = 3, max = 9) int count) {
        Random random = new Random(seed);
        Similarity truth = similarity(random);
        List<Vec3> points = Stream.generate(() -> vector(random)).limit(count).toList();
        Similarity fitted =
                Similarity.fit(points, points.stream().map(truth::apply).toList(), true);
        Vec3 probe = vector(random);
        assertThat(fitted.apply(probe).distanceTo(truth.apply(probe))).isLessThan(1e-8);
    }

    @Property(seed = "4")
    void theBearingErrorsGradientMatchesFiniteDifferences(@ForAll long seed) {
        Random random = new Random(seed);
        Vec3 point = vector(random).unit().times(1 + 5 * random.nextDouble());
        Vec3 bearing = vector(random).unit();
        BearingError error = new BearingError();
        assertThat(error.linearise(point, bearing)).isEqualTo(BearingError.squared(point, bearing));
        double[] rows = new double[12];
        error.byPose(1, rows);
        for (int k = 0; k < 6; k++) {
            double[] step = new double[6];
            step[k] = 1e-7;
            Vec3 moved = Pose.IDENTITY.stepped(step, 0).apply(point);
            Vec3 change = moved.unit().minus(point.unit()).times(1e7);
            assertThat(rows[k]).isCloseTo(error.byPoint(0).unit().dot(change), within(1e-5));
            assertThat(rows[6 + k]).isCloseTo(error.byPoint(1).unit().dot(change), within(1e-5));
            double slope = (BearingError.squared(moved, bearing) - BearingError.squared(point, bearing)) * 1e7;
            assertThat(2 * (rows[k] * error.residual(0) + rows[6 + k] * error.residual(1)))
                    .isCloseTo(slope, within(1e-5));
        }
    }

    @Test
    void quantilesInterpolate() {
        assertThat(Quantiles.median(new double[] {9, 1, 3, 2})).isEqualTo(2.5);
        assertThat(Quantiles.of(new double[] {9, 1, 3}, 1)).isEqualTo(9);
        assertThat(Quantiles.median(new double[0])).isNaN();
    }
}
