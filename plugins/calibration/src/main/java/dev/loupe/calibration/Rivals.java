package dev.loupe.calibration;

import static java.util.Objects.requireNonNull;

import dev.loupe.api.input.Calibration;
import dev.loupe.api.map.MapView;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.toolkit.calibration.IntrinsicsFit;
import dev.loupe.toolkit.calibration.MapSample;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Looks for another lens and shape that explain a sample, in a minimum that no adjustment would reach from the map.
 * Through a long lens, a shallow scene with a wide orbit looks like a deep one with a narrow orbit (the bas-relief
 * ambiguity), and like its mirror image in depth. So the sample is built again from its tracks alone, under lenses
 * from very long to very wide. A lens stays in the running until it has fitted far worse than the best.
 */
final class Rivals {
    /** Fields of view across the longer side, in degrees. Those beyond the widest pinhole are fisheyes. */
    private static final List<Integer> VIEWS = List.of(5, 12, 28, 60, 100, 150, 200);

    private static final int MAX_PINHOLE_DEGREES = 120;

    /** Costs that differ by a smaller share are about equal. */
    private static final double MIN_GAIN = 0.1;

    /** A shape whose cost is this multiple of the map's will not catch up once its lens is free. */
    private static final double MAX_COST_FACTOR = 1.3;

    /** A lens whose cost is this multiple of the best one's is not tried again. */
    private static final double RULED_OUT_COST_FACTOR = 2;

    /**
     * Where every lens gives one shape, as in straight travel, the next search waits until the map is this much larger.
     */
    private static final int IDLE_GROWTH_FACTOR = 4;

    /** The number of shapes that get a lens of their own. */
    private static final int FINALISTS = 2;

    /** A shape in which the cameras turn as in the map, to this angle, is the map's own or as good as that. */
    private static final double MIN_TURN_RADIANS = Math.toRadians(2);

    private static final SolverSettings SETTINGS = LensEstimation.LONG_LENS_SETTINGS.withTolerance(2e-3);

    /** @param gain the share that it takes off the map's cost */
    record Rival(LensEstimation.Fitted fitted, double gain) {
        boolean wins() {
            return gain > MIN_GAIN;
        }
    }

    private record Shape(List<Calibration> lenses, IntrinsicsFit.Result result) {
        double cost() {
            return result.cost();
        }
    }

    private final MapView map;
    private final PoseSolver twoViewSolver;
    private final PoseSolver solver;
    private final List<Integer> alive = new ArrayList<>(VIEWS);

    /** The size of the map when the last search found one shape under every lens; otherwise 0. */
    private int searchedKeyframes;

    Rivals(MapView map, PoseSolver twoViewSolver, PoseSolver solver) {
        this.map = map;
        this.twoViewSolver = twoViewSolver;
        this.solver = solver;
    }

    /**
     * One that fits about as well as the map does, or better. Unless {@code anyLens}, only the lens in use is tried.
     */
    Optional<Rival> find(LensEstimation estimation, boolean anyLens) {
        int due = estimation.pass().isOver() ? searchedKeyframes + 1 : IDLE_GROWTH_FACTOR * searchedKeyframes;
        if (estimation.devices().isLocalised() || estimation.devices().isRig() || map.keyframeCount() < due) {
            return Optional.empty();
        }
        MapSample sample = Sampling.SHORT.of(map, estimation.pass());
        List<Calibration> lenses = estimation.devices().lenses();
        if (sample.landmarkCount() < LensEstimation.MIN_LANDMARKS) {
            return Optional.empty();
        }
        IntrinsicsFit.Result own = estimation.adjust(sample, lenses, SETTINGS);
        List<Shape> shapes =
                new ArrayList<>(List.of(betterOrder(estimation, new Shape(lenses, own), /* orItself= */ false)));
        if (anyLens) {
            shapes.addAll(tryLenses(estimation, sample, own.cost()));
            boolean open = shapes.stream()
                    .anyMatch(shape -> shape.cost() < RULED_OUT_COST_FACTOR * own.cost() && differs(shape.result, own));
            searchedKeyframes = open ? 0 : map.keyframeCount();
        }
        List<Shape> finalists = shapes.stream()
                .filter(shape -> shape.cost() < MAX_COST_FACTOR * own.cost() && differs(shape.result, own))
                .sorted(Comparator.comparingDouble(Shape::cost))
                .limit(FINALISTS)
                .toList();

        if (finalists.isEmpty()) {
            return Optional.empty();
        }
        IntrinsicsFit.Result best = estimation
                .fit(own.sample(), lenses)
                .map(LensEstimation.Fitted::result)
                .orElse(own);
        return finalists.stream()
                .flatMap(shape -> estimation.fit(shape.result.sample(), shape.lenses).stream())
                .filter(found -> differs(found.result(), own))
                .map(found -> new Rival(found, 1 - found.result().cost() / best.cost()))
                .filter(rival -> rival.gain() > -MIN_GAIN)
                .max(Comparator.comparingDouble(Rival::gain));
    }

    private static boolean differs(IntrinsicsFit.Result shape, IntrinsicsFit.Result own) {
        return shape.sample().turnDifference(own.sample()) > MIN_TURN_RADIANS;
    }

    private List<Shape> tryLenses(LensEstimation estimation, MapSample sample, double ownCost) {
        Map<Integer, Shape> shapes = new TreeMap<>();
        for (int degrees : alive) {
            List<Calibration> lenses = withView(estimation.devices().lenses(), degrees);
            IntrinsicsFit fit = estimation.held(lenses, SETTINGS);
            Shape built = new Shape(lenses, fit.solve(fit.rebuild(sample, twoViewSolver, solver)));
            shapes.put(degrees, betterOrder(estimation, built, /* orItself= */ true));
        }
        double least = shapes.values().stream().mapToDouble(Shape::cost).reduce(ownCost, Math::min);
        alive.removeIf(degrees -> requireNonNull(shapes.get(degrees)).cost() > RULED_OUT_COST_FACTOR * least);
        return List.copyOf(shapes.values());
    }

    /** Under a long lens the mirror image in depth; with {@code orItself}, only if that is better. */
    private static Shape betterOrder(LensEstimation estimation, Shape shape, boolean orItself) {
        if (!new LensUnknowns(shape.lenses.get(0)).isLong()) {
            return shape;
        }
        IntrinsicsFit.Result reversed =
                estimation.adjust(shape.result.sample().depthReversed(), shape.lenses, SETTINGS);
        return orItself && !reversed.beats(shape.result, 0) ? shape : new Shape(shape.lenses, reversed);
    }

    /** Ideal lenses, of which the first has this view. The others keep their share of its focal length. */
    private static List<Calibration> withView(List<Calibration> lenses, int degrees) {
        Calibration first = lenses.get(0);
        boolean fisheye = degrees > MAX_PINHOLE_DEGREES;
        double half = Math.toRadians(degrees) / 2;
        double focal = Math.max(first.number("width"), first.number("height")) / 2 / (fisheye ? half : Math.tan(half));
        return lenses.stream()
                .map(lens -> Calibration.ofFieldOfView((int) lens.number("width"), (int) lens.number("height"), 90)
                        .with("model", fisheye ? LensUnknowns.FISHEYE : LensUnknowns.PINHOLE)
                        .with("fx", focal * lens.number("fx") / first.number("fx"))
                        .with("fy", focal * lens.number("fy") / first.number("fx")))
                .toList();
    }
}
