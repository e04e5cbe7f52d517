package dev.loupe.cli;

import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.math.Pose;
import dev.loupe.api.optimize.BundleProblem;
import dev.loupe.api.optimize.BundleSolution;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.optimize.PoseGraph;
import dev.loupe.api.optimize.PoseGraphSolution;
import dev.loupe.api.optimize.SolverReport;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.pose.PoseEstimate;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.api.slam.LoopCandidate;
import dev.loupe.api.slam.LoopDetector;
import dev.loupe.runtime.Loupe;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** For each slot that has a bench, a part that answers but is of no use. */
final class BrokenParts {
    static final Loupe LOUPE = Loupe.open(
            List.of(Invocation.HOME.resolve("plugins")),
            List.of(() -> List.of(BrokenParts.class.getDeclaredClasses())));

    private BrokenParts() {}

    private static Random randomFor(Image image) {
        return new Random(image.pixels().hashCode());
    }

    @Part(name = "broken", doc = "")
    static final class Scattered implements Detector {
        @Override
        public Keypoints detect(Image image, Optional<Image> mask) {
            Random random = randomFor(image);
            Keypoints.Builder points = Keypoints.builder();
            IntStream.range(0, 1000)
                    .forEach(i -> points.add(random.nextInt(image.width()), random.nextInt(image.height()), 1, 1));
            return points.build();
        }
    }

    @Part(name = "broken", doc = "", offers = Capability.BINARY_DESCRIPTORS)
    static final class Noise implements Descriptor {
        @Override
        public Descriptors describe(Image image, Keypoints keypoints) {
            return Descriptors.ofBits(
                    randomFor(image).longs(4L * keypoints.size()).toArray(), 4);
        }
    }

    @Part(name = "zeros", doc = "", offers = Capability.BINARY_DESCRIPTORS)
    static final class Zeros implements Descriptor {
        @Override
        public Descriptors describe(Image image, Keypoints keypoints) {
            return Descriptors.ofBits(new long[4 * keypoints.size()], 4);
        }
    }

    @Part(name = "broken", doc = "")
    static final class InOrder implements Matcher {
        @Override
        public Matches match(Descriptors queries, Features candidates, Gate gate) {
            return Matches.of(IntStream.range(0, queries.size())
                    .map(i -> i < candidates.size() ? i : -1)
                    .toArray());
        }
    }

    @Part(name = "throwing", doc = "")
    static final class Throwing implements Matcher {
        @Override
        public Matches match(Descriptors queries, Features candidates, Gate gate) {
            throw new IllegalStateException("no idea");
        }
    }

    @Part(name = "broken", doc = "", offers = Capability.POSE_FROM_POINTS)
    static final class Standing implements PoseSolver {
        @Override
        public PoseEstimate solve(PoseProblem problem) {
            BitSet all = new BitSet();
            all.set(0, problem.size());
            return new PoseEstimate.Found(Pose.IDENTITY, all, 0, 1);
        }
    }

    @Part(name = "broken", doc = "")
    static final class Latest implements LoopDetector {
        @Override
        public List<LoopCandidate> detect(Keyframe keyframe, Optional<Frame> frame, IntPredicate eligible) {
            return IntStream.range(0, keyframe.id()).filter(eligible).max().stream()
                    .mapToObj(id -> new LoopCandidate(id, 1, Matches.NONE))
                    .toList();
        }
    }

    /** It claims to have removed all the cost. */
    @Part(name = "broken", doc = "")
    static final class Boasting implements Optimizer {
        @Override
        public BundleSolution solve(BundleProblem problem, SolverSettings settings) {
            double[] points = new double[3 * problem.pointCount()];
            IntStream.range(0, problem.pointCount())
                    .forEach(i -> problem.point(i).store(points, i));
            return new BundleSolution(
                    IntStream.range(0, problem.cameraCount())
                            .mapToObj(problem::cameraFromWorld)
                            .toList(),
                    points,
                    new SolverReport(1, 0, 1, true));
        }

        @Override
        public PoseGraphSolution solve(PoseGraph graph, SolverSettings settings) {
            return new PoseGraphSolution(graph.nodes(), new SolverReport(1, 0, 1, true));
        }
    }
}
