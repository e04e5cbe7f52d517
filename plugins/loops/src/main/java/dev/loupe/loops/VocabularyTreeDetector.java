package dev.loupe.loops;

import com.carrotsearch.hppc.IntArrayList;
import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.input.Frame;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.LoopCandidate;
import dev.loupe.api.slam.LoopDetector;
import dev.loupe.api.slam.ModelTrainer;
import jakarta.inject.Inject;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Recognises places by the tracker's own descriptors, with a given vocabulary or one learnt from the run. */
@Part(
        name = "vocabulary-tree",
        doc =
                "Bags of visual words over the tracker's descriptors; without a model it learns its vocabulary from the keyframes so far.",
        offers = Capability.FALLBACK)
final class VocabularyTreeDetector implements LoopDetector {

    record Options(
            @Option(value = "none", doc = "A vocabulary from 'loupe vocabulary'; with none it learns from the run.")
            Optional<Path> model,

            @Option(value = "10", min = 2, max = 64, doc = "The children of a node.")
            int branches,

            @Option(value = "6", min = 1, max = 12, doc = "The most levels below the root.")
            int levels,

            @Option(value = "200000", min = 1000, max = 10_000_000, doc = "The most descriptors to learn from.")
            int trainingSize,

            @Option(
                    value = "2",
                    min = 0,
                    max = 12,
                    doc = "The direct index pairs only features that share a node at this level.")
            int directLevel,

            @Option(
                    value = "0.15",
                    min = 0,
                    max = 1,
                    doc = "The least score, on a scale from the median keyframe's (0) to the most similar one's (1).")
            double minScore,

            @Option(value = "2", min = 1, max = 100, doc = "The most candidates for a keyframe.")
            int candidates) {}

    private final Options options;
    private final Matcher matcher;
    private final long seed;
    private final ModelFile format;
    private final List<Keyframe> keyframes = new ArrayList<>();
    private @Nullable PlaceIndex index;
    private int learnAt = 1;

    @Inject
    VocabularyTreeDetector(Options options, Descriptor descriptor, Matcher matcher, RunContext context) {
        this.options = options;
        this.matcher = matcher;
        this.seed = context.seed();
        format = new ModelFile("vocabulary-tree", context.describe(descriptor));
        if (options.model().isPresent()) {
            index = new PlaceIndex(format.read(options.model().get(), VocabularyTree::read));
            learnAt = Integer.MAX_VALUE;
        }
    }

    @Override
    public List<LoopCandidate> detect(Keyframe keyframe, Optional<Frame> frame, IntPredicate eligible) {
        if (keyframe.features().size() == 0) {
            return List.of();
        }
        keyframes.add(keyframe);
        PlaceIndex places = indexNewest();
        int place = keyframes.size() - 1;
        IntPredicate open = other -> eligible.test(keyframes.get(other).id());
        if (IntStream.range(0, place).noneMatch(open)) {
            return List.of();
        }
        double[] scores = Arrays.copyOf(places.scores(place), place);
        double median = Quantiles.median(scores);
        double least =
                median + options.minScore() * (Arrays.stream(scores).max().orElse(0) - median);
        // Raw scores change with the vocabulary and the scene; their distance from the crowd does not.
        double[] deviations =
                Arrays.stream(scores).map(score -> Math.abs(score - median)).toArray();
        double spread = Math.max(1e-6, Quantiles.median(deviations));
        return PlaceCandidates.best(scores, other -> scores[other] >= least && open.test(other), options.candidates())
                .map(other -> new LoopCandidate(
                        keyframes.get(other).id(), (scores[other] - median) / spread, pair(places, other, place)))
                .toList();
    }

    @Override
    public List<LoopCandidate> recognise(Frame frame, Features features) {
        return recognise(frame, features, keyframe -> true);
    }

    @Override
    public List<LoopCandidate> recognise(Frame frame, Features features, IntPredicate eligible) {
        if (index == null) {
            return List.of();
        }
        double[] scores = index.scores(features.descriptors());
        return PlaceCandidates.of(scores, 0, place -> keyframes.get(place).id(), eligible);
    }

    @Override
    public boolean readsImages() {
        return false;
    }

    @Override
    public Optional<OutputFolder.Content<OutputStream>> memory() {
        return Optional.ofNullable(index).map(PlaceIndex::tree).map(tree -> out -> format.write(out, tree::write));
    }

    @Override
    public boolean restore(byte[] memory, List<Keyframe> saved) {
        Optional<VocabularyTree> tree =
                options.model().isPresent() ? Optional.empty() : format.read(memory, VocabularyTree::read);
        if (tree.isPresent()) {
            saved.stream().filter(keyframe -> keyframe.features().size() > 0).forEach(keyframes::add);
            reindex(tree.get());
        }
        return tree.isPresent();
    }

    private PlaceIndex indexNewest() {
        if (index != null && keyframes.size() < learnAt) {
            index.add(descriptorsOf(keyframes.size() - 1));
            return index;
        }
        return reindex(learn(keyframes.size(), this::descriptorsOf));
    }

    private PlaceIndex reindex(VocabularyTree tree) {
        PlaceIndex relearnt = new PlaceIndex(tree);
        keyframes.forEach(keyframe -> relearnt.add(keyframe.features().descriptors()));
        learnAt = TrainingSet.nextTraining(keyframes.size());
        index = relearnt;
        return relearnt;
    }

    private VocabularyTree learn(int pictures, IntFunction<Descriptors> pictureAt) {
        Descriptors sample = TrainingSet.sample(pictures, pictureAt, options.trainingSize());
        return VocabularyTree.learn(sample, options.branches(), options.levels(), options.branches(), seed);
    }

    @Override
    public Optional<ModelTrainer> trainer() {
        return Optional.of(new TrainingSet(
                (frame, features) -> features.descriptors(),
                (pictures, out) -> format.write(out, learn(pictures.size(), pictures::get)::write)));
    }

    private Descriptors descriptorsOf(int place) {
        return keyframes.get(place).features().descriptors();
    }

    /** Matches features node by node, through the direct index. */
    private Matches pair(PlaceIndex places, int earlier, int newer) {
        int[] partner = new int[descriptorsOf(earlier).size()];
        Arrays.fill(partner, -1);
        Map<Integer, IntArrayList> newerGroups = places.featuresByNode(newer, options.directLevel());
        places.featuresByNode(earlier, options.directLevel()).forEach((node, group) -> {
            int[] queries = group.toArray();
            int[] candidates =
                    newerGroups.getOrDefault(node, new IntArrayList(0)).toArray();
            Matches matches = matcher.match(
                    descriptorsOf(earlier).select(queries),
                    keyframes.get(newer).features().select(candidates),
                    Gate.none());
            for (int m = 0; m < matches.size(); m++) {
                partner[queries[matches.query(m)]] = candidates[matches.candidate(m)];
            }
        });
        return Matches.of(partner);
    }
}
