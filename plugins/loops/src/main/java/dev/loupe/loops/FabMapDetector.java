package dev.loupe.loops;

import com.carrotsearch.hppc.IntArrayList;
import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.input.Frame;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.output.OutputFolder;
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
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** FAB-MAP 2, after Cummins and Newman, on its own descriptor at the tracker's finest corners. */
@Part(
        name = "fabmap",
        doc =
                "FAB-MAP 2: the probability of each known place against a new one, from a Chow-Liu tree over visual words.")
final class FabMapDetector implements LoopDetector {
    /** Learning from the run stops here, and the descriptors are let go. */
    private static final int MAX_TRAINING_KEYFRAMES = 2048;

    record Options(
            @Option(value = "surf", doc = "Describes the corners for the dictionary.")
            Descriptor descriptor,

            @Option(value = "none", doc = "A model from 'loupe vocabulary'; with none it learns from the run.")
            Optional<Path> model,

            @Option(
                    value = "400",
                    min = 10,
                    max = 10_000,
                    doc = "The most corners of a keyframe to describe, the finest scale first.")
            int corners,

            @Option(value = "0.99", min = 0, max = 1, doc = "The least probability of a candidate.")
            double probability) {}

    private final Options options;
    private final long seed;
    private final ModelFile format;
    private final PlacePosterior posterior = new PlacePosterior();
    private final List<Descriptors> trainingImages = new ArrayList<>();
    private final IntArrayList keyframeOfPlace = new IntArrayList();
    private @Nullable Learnt learnt;
    private int learnAt = 2;

    /** The index's first {@code samples} places are training pictures. */
    private record Learnt(FabMapModel source, FabMapIndex index, int samples) {
        static Learnt from(FabMapModel model, int samples) {
            FabMapIndex index = new FabMapIndex(model.cooccurrence());
            model.samples().forEach(index::add);
            return new Learnt(model, index, samples);
        }
    }

    @Inject
    FabMapDetector(Options options, RunContext context) {
        this.options = options;
        seed = context.seed();
        format = new ModelFile("fabmap", context.describe(options.descriptor()));
        if (options.model().isPresent()) {
            FabMapModel model = format.read(options.model().get(), FabMapModel::read);
            learnt = Learnt.from(model, model.samples().size());
            learnAt = Integer.MAX_VALUE;
        }
    }

    @Override
    public List<LoopCandidate> detect(Keyframe keyframe, Optional<Frame> frame, IntPredicate eligible) {
        if (frame.isEmpty() || keyframe.features().size() == 0) {
            return List.of();
        }
        Descriptors rows = describe(frame.get(), keyframe.features());
        List<LoopCandidate> candidates = learnt == null ? List.of() : update(learnt, rows, eligible);
        keyframeOfPlace.add(keyframe.id());
        if (learnAt <= MAX_TRAINING_KEYFRAMES) {
            trainingImages.add(rows);
        }
        if (trainingImages.size() == learnAt) {
            learnt = Learnt.from(FabMapModel.learn(trainingImages, seed), 0);
            learnAt = TrainingSet.nextTraining(learnAt);
        }
        if (learnAt > MAX_TRAINING_KEYFRAMES) {
            trainingImages.clear();
        }
        return candidates;
    }

    @Override
    public List<LoopCandidate> recognise(Frame frame, Features features) {
        return recognise(frame, features, keyframe -> true);
    }

    @Override
    public List<LoopCandidate> recognise(Frame frame, Features features, IntPredicate eligible) {
        if (learnt == null || features.size() == 0) {
            return List.of();
        }
        double[] scores = learnt.index.logLikelihoods(learnt.source.dictionary().words(describe(frame, features)));
        return PlaceCandidates.of(scores, learnt.samples, keyframeOfPlace::get, eligible);
    }

    /** The model, how many of its samples are no places, each place's keyframe, and the words of the later places. */
    @Override
    public Optional<OutputFolder.Content<OutputStream>> memory() {
        int[] keyframes = keyframeOfPlace.toArray();
        return Optional.ofNullable(learnt).map(model -> {
            List<BitSet> later = IntStream.range(
                            model.source().samples().size(), model.index().size())
                    .mapToObj(model.index()::wordsOf)
                    .toList();
            return file -> format.write(file, out -> {
                model.source().write(out);
                out.writeInt(model.samples());
                ModelFile.writeInts(out, keyframes);
                FabMapModel.writeSets(out, later);
            });
        });
    }

    /** The descriptors that it learnt from are gone, so it learns no more. */
    @Override
    public boolean restore(byte[] memory, List<Keyframe> keyframes) {
        return options.model().isEmpty()
                && format.read(memory, in -> {
                            FabMapModel model = FabMapModel.read(in);
                            Learnt restored = Learnt.from(model, in.readInt());
                            int[] places = ModelFile.readInts(in, keyframes.size());
                            FabMapModel.readSets(in, model.dictionary().nodeCount())
                                    .forEach(restored.index()::add);
                            keyframeOfPlace.add(places);
                            learnt = restored;
                            learnAt = Integer.MAX_VALUE;
                            return restored;
                        })
                        .isPresent();
    }

    private List<LoopCandidate> update(Learnt model, Descriptors rows, IntPredicate eligible) {
        BitSet words = model.source().dictionary().words(rows);
        IntUnaryOperator keyframeOf = place -> keyframeOfPlace.get(place - model.samples());
        PlacePosterior.Verdict best = posterior
                .update(model.index, model.samples, words, place -> eligible.test(keyframeOf.applyAsInt(place)))
                .orElse(null);
        model.index.add(words);
        if (best != null && 1 / (1 + Math.exp(-best.logOdds())) >= options.probability()) {
            return List.of(new LoopCandidate(keyframeOf.applyAsInt(best.place()), best.logOdds(), Matches.NONE));
        }
        return List.of();
    }

    private Descriptors describe(Frame frame, Features features) {
        Keypoints points = features.keypoints();
        int[] finest = IntStream.range(0, points.size())
                .boxed()
                .sorted(Comparator.comparingDouble(points::scale))
                .limit(options.corners())
                .mapToInt(Integer::intValue)
                .toArray();
        return options.descriptor()
                .describeIn(frame, features.select(finest).keypoints())
                .complete();
    }

    @Override
    public Optional<ModelTrainer> trainer() {
        return Optional.of(new TrainingSet(
                this::describe, (pictures, out) -> format.write(out, FabMapModel.learn(pictures, seed)::write)));
    }
}
