package dev.loupe.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.loupe.api.map.Keyframe;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.BundleProblem;
import dev.loupe.api.optimize.BundleSolution;
import dev.loupe.api.optimize.Intrinsics;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.optimize.PoseGraph;
import dev.loupe.api.optimize.PoseGraphSolution;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.toolkit.calibration.IntrinsicsFit;
import dev.loupe.toolkit.calibration.MapSample;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class UnawareOptimizerTest {
    /** As an optimiser of the first release, it knows nothing of intrinsics. */
    private record Unaware(Optimizer able) implements Optimizer {
        @Override
        public BundleSolution solve(BundleProblem problem, SolverSettings settings) {
            BundleProblem plain = new BundleProblem();
            IntStream.range(0, problem.cameraCount())
                    .forEach(c -> plain.addCamera(problem.cameraFromWorld(c), problem.isFixed(c)));
            IntStream.range(0, problem.pointCount()).forEach(p -> plain.addPoint(problem.point(p)));
            IntStream.range(0, problem.observationCount())
                    .forEach(o -> plain.addObservation(
                            problem.cameraOf(o), problem.pointOf(o), problem.bearing(o), problem.sigma(o)));
            return able.solve(plain, settings);
        }

        @Override
        public PoseGraphSolution solve(PoseGraph graph, SolverSettings settings) {
            return able.solve(graph, settings);
        }
    }

    @Test
    void itFindsTheSameIntrinsicsInEachOfTwoSets() {
        MapSample sample = new FilmedWall(FilmedWall.LENS, frame -> FilmedWall.LENS).sample();
        // The first set is a zoom, and the second a zoom and a stretch.
        IntrinsicsFit.Model model = new IntrinsicsFit.Model() {
            @Override
            public IntrinsicsFit.Lens at(int set, double[] values) {
                return (keyframe, feature, range) -> {
                    Vec3 ray = keyframe.features().bearing(feature);
                    double stretch = set == 0 ? 1 : Math.exp(values[1] - 0.002);
                    Vec3 bent = new Vec3(ray.x() * stretch, ray.y(), ray.z() * Math.exp(values[0] + 0.003 * set));
                    return new IntrinsicsFit.Ray(
                            bent.unit(), keyframe.features().sigma(feature));
                };
            }

            @Override
            public int setOf(Keyframe keyframe) {
                return keyframe.frame() % 2;
            }
        };
        List<Intrinsics> priors = List.of(
                new Intrinsics(new double[] {0.002}, new double[] {1}),
                new Intrinsics(new double[2], new double[] {1, 1}));
        SolverSettings settings = SolverSettings.steps(15);
        IntrinsicsFit.Result direct = new IntrinsicsFit(FilmedWall.OPTIMIZER, settings, model, priors).solve(sample);
        IntrinsicsFit.Result projected =
                new IntrinsicsFit(new Unaware(FilmedWall.OPTIMIZER), settings, model, priors).solve(sample);
        for (int set = 0; set < 2; set++) {
            Intrinsics wanted = direct.intrinsics().get(set);
            Intrinsics found = projected.intrinsics().get(set);
            assertThat(found.values()).containsExactly(wanted.values(), within(1e-4));
            assertThat(found.sigma(set)).isCloseTo(wanted.sigma(set), withinPercentage(10));
        }
        assertThat(projected.intrinsics().get(1).value(1)).isCloseTo(0.002, within(3e-4));
        assertThat(projected.cost()).isCloseTo(direct.cost(), withinPercentage(1));
    }
}
