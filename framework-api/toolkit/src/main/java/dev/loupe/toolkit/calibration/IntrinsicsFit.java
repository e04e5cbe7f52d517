package dev.loupe.toolkit.calibration;

import dev.loupe.api.feature.Features;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.BundleProblem;
import dev.loupe.api.optimize.BundleSolution;
import dev.loupe.api.optimize.Intrinsics;
import dev.loupe.api.optimize.IntrinsicsJacobian;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.api.pose.PoseSolver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Bundle adjustment of a sample of a map together with unknowns of its camera, such as the focal length, radial
 * distortion, a rolling shutter or a zoom. It works with any optimiser, and on any thread.
 */
public final class IntrinsicsFit {
    private static final double DIFFERENCE_STEP = 1e-5;

    /** An observation for which the lens has no ray costs as much as this error. */
    private static final double NO_RAY_ERROR_SIGMAS = 5;

    private final Optimizer optimizer;
    private final SolverSettings settings;
    private final Model model;
    private final List<Intrinsics> priors;

    /** There is one prior for each of the model's sets of unknowns. */
    public IntrinsicsFit(Optimizer optimizer, SolverSettings settings, Model model, List<Intrinsics> priors) {
        this.optimizer = optimizer;
        this.settings = settings;
        this.model = model;
        this.priors = List.copyOf(priors);
    }

    /** A unit bearing, and the radians by which it is uncertain. */
    public record Ray(Vec3 bearing, double sigma) {
        boolean exists() {
            return bearing.isFinite() && sigma > 0;
        }
    }

    /** A camera at some values of its unknowns. */
    @FunctionalInterface
    public interface Lens {
        /** {@code range} is that of the feature's landmark, in the keyframe's unit. */
        Ray ray(Keyframe keyframe, int feature, double range);
    }

    /** What the unknowns mean. */
    @FunctionalInterface
    public interface Model {
        /** The camera at these values of one set of unknowns. */
        Lens at(int set, double[] values);

        /** The set on which a keyframe's rays depend; with {@link MapView#NONE} they stay as they are stored. */
        default int setOf(Keyframe keyframe) {
            return 0;
        }
    }

    /**
     * The adjusted sample, with each set's estimate.
     *
     * @param cost that of the observations and the priors
     */
    public record Result(MapSample sample, List<Intrinsics> intrinsics, double cost) {
        /** Whether its cost is lower than the other's by more than {@code share}. */
        public boolean beats(Result other, double share) {
            return cost < (1 - share) * other.cost;
        }
    }

    /** One round from the priors' values. */
    public Result solve(MapSample sample) {
        return solve(sample, priors.stream().map(Intrinsics::values).toList());
    }

    /** One round: the rays are linearised at {@code start}, so a large change needs another. */
    public Result solve(MapSample sample, List<double[]> start) {
        BundleProblem problem = linearise(sample, start);
        BundleSolution solution = optimizer.solve(problem, settings);
        if (solution.intrinsics().size() != priors.size()) {
            solution = new VariableProjection(optimizer, settings, problem, solution).solve();
        }
        List<Intrinsics> found = new ArrayList<>();
        for (int set = 0; set < priors.size(); set++) {
            found.add(plus(solution.intrinsics().get(set), start.get(set), 1));
        }
        int rayless = sample.observationCount() - problem.observationCount();
        double penalty = rayless * settings.loss().cost(NO_RAY_ERROR_SIGMAS * NO_RAY_ERROR_SIGMAS);
        return new Result(
                sample.moved(solution), List.copyOf(found), solution.report().finalCost() + penalty);
    }

    /** The sample built again from its tracks alone, at the priors' values, as a start that owes nothing to the map. */
    public MapSample rebuild(MapSample sample, PoseSolver twoViewSolver, PoseSolver solver) {
        List<Lens> lenses = IntStream.range(0, priors.size())
                .mapToObj(set -> model.at(set, priors.get(set).values()))
                .toList();
        Function<MapSample.Observation, Ray> rays = seen -> {
            int set = model.setOf(seen.keyframe());
            Features features = seen.keyframe().features();
            return set == MapView.NONE
                    ? new Ray(features.bearing(seen.feature()), features.sigma(seen.feature()))
                    : lenses.get(set).ray(seen.keyframe(), seen.feature(), sample.range(seen));
        };
        return sample.rebuilt(rays, twoViewSolver, solver);
    }

    private static Intrinsics plus(Intrinsics intrinsics, double[] offsets, int sign) {
        double[] values = intrinsics.values();
        Arrays.setAll(values, term -> values[term] + sign * offsets[term]);
        return new Intrinsics(
                values,
                IntStream.range(0, values.length).mapToDouble(intrinsics::sigma).toArray());
    }

    private BundleProblem linearise(MapSample sample, List<double[]> start) {
        BundleProblem problem = sample.unobserved();
        List<List<Lens>> lenses = new ArrayList<>();
        for (int set = 0; set < priors.size(); set++) {
            problem.addIntrinsics(plus(priors.get(set), start.get(set), -1));
            lenses.add(probes(set, start.get(set)));
        }
        for (MapSample.Observation seen : sample.observations()) {
            Features features = seen.keyframe().features();
            int set = model.setOf(seen.keyframe());
            if (set == MapView.NONE) {
                problem.addObservation(
                        seen.camera(), seen.point(), features.bearing(seen.feature()), features.sigma(seen.feature()));
            } else {
                observe(problem, seen, sample.range(seen), set, lenses.get(set));
            }
        }
        return problem;
    }

    /** The lens at some values, then with each of them nudged. */
    private List<Lens> probes(int set, double[] values) {
        List<Lens> lenses = new ArrayList<>(List.of(model.at(set, values)));
        for (int term = 0; term < values.length; term++) {
            double[] nudged = values.clone();
            nudged[term] += DIFFERENCE_STEP;
            lenses.add(model.at(set, nudged));
        }
        return lenses;
    }

    private static void observe(
            BundleProblem problem, MapSample.Observation seen, double range, int set, List<Lens> probes) {
        Ray ray = probes.get(0).ray(seen.keyframe(), seen.feature(), range);
        Vec3[] ofBearing = new Vec3[probes.size() - 1];
        double[] ofLogSigma = new double[ofBearing.length];
        boolean exists = ray.exists();
        for (int term = 0; term < ofBearing.length; term++) {
            Ray nudged = probes.get(term + 1).ray(seen.keyframe(), seen.feature(), range);
            exists &= nudged.exists();
            ofBearing[term] = nudged.bearing().minus(ray.bearing()).times(1 / DIFFERENCE_STEP);
            ofLogSigma[term] = (nudged.sigma() / ray.sigma() - 1) / DIFFERENCE_STEP;
        }
        if (exists) {
            IntrinsicsJacobian jacobian = new IntrinsicsJacobian(set, List.of(ofBearing), ofLogSigma);
            problem.addObservation(seen.camera(), seen.point(), ray.bearing(), ray.sigma(), jacobian);
        }
    }
}
