package dev.loupe.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.feature.Features;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.optimize.PoseGraph;
import dev.loupe.api.optimize.ResidualSource;
import dev.loupe.api.optimize.Residuals;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.api.plugin.Capability;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What every {@link ResidualSource} must do. Extend it in a test class. */
@ExtendWith(StatesRule.class)
public abstract class ResidualSourceContract {
    /** World-from-camera, in metres and a second apart from time 0. They climb round a bend; y points down. */
    protected static final List<Pose> PATH = IntStream.range(0, 12)
            .mapToObj(n -> new Pose(
                    Rotation.exp(new Vec3(0, 0.1 * n, 0)),
                    new Vec3(20 * (1 - Math.cos(0.1 * n)), -0.1 * n, 20 * Math.sin(0.1 * n))))
            .toList();

    /** The problem has other cameras before those that the source is told of. */
    private static final int FIRST_NUMBER = 2;

    protected ResidualSourceContract() {}

    /** A new one, whose measurements are those of {@link #path}, with no noise. */
    protected abstract ResidualSource source();

    /** One that offers {@link Capability#RESIDUALS}. */
    protected abstract Optimizer optimizer();

    /** The true poses, a second apart from time 0. Override it if {@link #PATH} does not suit the measurements. */
    protected List<Pose> path() {
        return PATH;
    }

    private Residuals residualsAt(List<Pose> poses) {
        Features none = new Courtyard().features(Pose.IDENTITY).select(new int[0]);
        Residuals residuals = new Residuals();
        source().addTo(
                        residuals,
                        IntStream.range(0, poses.size())
                                .mapToObj(n -> new ResidualSource.Camera(
                                        FIRST_NUMBER + n, new Keyframe(n, n, n, none), poses.get(n)))
                                .toList());
        assertThat(residuals.terms().stream().flatMap(term -> term.cameras().stream()))
                .allMatch(camera -> camera >= FIRST_NUMBER);
        return residuals;
    }

    /** The least cost of its residuals, with the cameras held. */
    private double costAt(List<Pose> poses) {
        PoseGraph graph = new PoseGraph(PoseGraph.Group.SE3);
        Stream.concat(Collections.nCopies(FIRST_NUMBER, Pose.IDENTITY).stream(), poses.stream())
                .forEach(pose -> graph.addNode(pose.toSimilarity(), true));
        return optimizer()
                .solve(
                        graph.withResiduals(residualsAt(poses)),
                        SolverSettings.steps(100).withTolerance(1e-12))
                .report()
                .finalCost();
    }

    @Test
    void theTruePathFitsInAnyWorldFrameAndUnit() {
        Similarity other = new Samples(1).pose(1, 10).toSimilarity().withScale(0.03);
        assertThat(residualsAt(path()).terms()).isNotEmpty();
        assertThat(costAt(path())).isLessThan(0.01);
        assertThat(costAt(path().stream().map(other::times).toList())).isLessThan(0.01);
    }

    @Test
    void aDisturbedPathCostsMore() {
        Samples samples = new Samples(2);
        assertThat(costAt(path().stream()
                        .map(pose -> pose.times(samples.pose(0.2, 2)))
                        .toList()))
                .isGreaterThan(0.1);
    }

    @Test
    void bearsOneCameraAndCamerasInOnePlace() {
        assertThat(costAt(path().subList(0, 1))).isFinite();
        assertThat(costAt(Collections.nCopies(path().size(), Pose.IDENTITY))).isFinite();
    }

    @Test
    void givesOneAnswerOnAnyThread() {
        Views.assertOneAnswer(() -> costAt(path()));
    }
}
