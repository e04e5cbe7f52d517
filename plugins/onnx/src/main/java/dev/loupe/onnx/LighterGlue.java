package dev.loupe.onnx;

import ai.onnxruntime.OnnxJavaType;
import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.RunContext;
import jakarta.inject.Inject;
import java.nio.LongBuffer;
import java.util.List;
import java.util.Map;

/** XFeat's small version of LightGlue (Lindenberger and others), asked only where a plain matcher finds little. */
@Part(
        name = "lighterglue",
        doc =
                "Matches two images' XFeat features with the LighterGlue network, where a plain matcher finds too few. Needs --models.")
final class LighterGlue implements Matcher, AutoCloseable {
    /** With fewer features the network has no layout to go by. */
    private static final int MIN_FEATURES = 8;

    record Options(
            @Option(value = "lighterglue.onnx", doc = "The model's file in the --models folder.")
            String model,

            @Option(value = "0.1", min = 0, max = 1, doc = "The least score of a match.")
            double minScore,

            @Option(
                    value = "1024",
                    min = 16,
                    max = 8192,
                    doc = "How many of each image's first features the network sees; its time grows with their square.")
            int maxFeatures,

            @Option(
                    value = "ratio",
                    doc =
                            "Is tried first, and serves alone for searches near a prediction and for landmarks from several images.")
            Matcher plain,

            @Option(
                    value = "200",
                    min = 0,
                    max = 1_000_000,
                    doc = "The number of plain matches from which the network is not asked.")
            int enough) {}

    private final Options options;
    private final RunContext context;
    private final Network network;

    @Inject
    LighterGlue(Options options, RunContext context) {
        this.options = options;
        this.context = context;
        network = Network.open(
                context,
                options.model(),
                "LighterGlue",
                List.of(
                        Network.Port.floats("kpts0", 1, Network.ANY, 2),
                        Network.Port.floats("kpts1", 1, Network.ANY, 2),
                        Network.Port.floats("desc0", 1, Network.ANY, DescriptorMap.LENGTH),
                        Network.Port.floats("desc1", 1, Network.ANY, DescriptorMap.LENGTH)),
                List.of(
                        new Network.Port("matches", OnnxJavaType.INT64, Network.ANY, 2),
                        Network.Port.floats("scores", Network.ANY)));
    }

    @Override
    public Matches match(Descriptors queries, Features candidates, Gate gate) {
        return options.plain().match(queries, candidates, gate);
    }

    @Override
    public Matches matchImages(Features queries, Features candidates, Gate gate) {
        Matches plain = options.plain().matchImages(queries, candidates, gate);
        boolean guided = gate.hasWindow() || gate.hasBand();
        if (guided || plain.size() >= options.enough() || !suits(queries) || !suits(candidates)) {
            return plain;
        }
        Map<String, Network.Tensor> inputs = Map.of(
                "kpts0",
                places(queries),
                "kpts1",
                places(candidates),
                "desc0",
                rows(queries),
                "desc1",
                rows(candidates));
        return network.run(inputs, output -> {
            LongBuffer pairs = output.apply("matches").getLongBuffer();
            return confident(pairs, network.floats(output.apply("scores"), pairs.remaining() / 2), queries.size());
        });
    }

    private boolean suits(Features features) {
        if (features.descriptors().isBinary() || features.descriptors().length() != DescriptorMap.LENGTH) {
            context.warn(
                    "matcher 'lighterglue' was given descriptors that are not XFeat's, so only its plain matcher is used for them; name xfeat as the descriptor beside it");
            return false;
        }
        return features.size() >= MIN_FEATURES && features.imageWidth() > 0;
    }

    private Matches confident(LongBuffer pairs, float[] scores, int queries) {
        int[] partners = Matches.NONE.candidateOfQuery(queries);
        float[] scoreOfQuery = new float[queries];
        for (int m = 0; m < scores.length; m++) {
            if (scores[m] >= options.minScore()) {
                int query = (int) pairs.get(2 * m);
                partners[query] = (int) pairs.get(2 * m + 1);
                scoreOfQuery[query] = scores[m];
            }
        }
        return Matches.of(partners, scoreOfQuery);
    }

    /** From the image's centre, in halves of its longer side. */
    private Network.Tensor places(Features features) {
        int count = Math.min(features.size(), options.maxFeatures());
        float half = Math.max(features.imageWidth(), features.imageHeight()) / 2f;
        float[] values = new float[2 * count];
        for (int i = 0; i < count; i++) {
            values[2 * i] = (features.keypoints().x(i) - features.imageWidth() / 2f) / half;
            values[2 * i + 1] = (features.keypoints().y(i) - features.imageHeight() / 2f) / half;
        }
        return new Network.Tensor(values, 1, count, 2);
    }

    private Network.Tensor rows(Features features) {
        int count = Math.min(features.size(), options.maxFeatures());
        float[] values = new float[DescriptorMap.LENGTH * count];
        for (int row = 0; row < count; row++) {
            for (int i = 0; i < DescriptorMap.LENGTH; i++) {
                values[row * DescriptorMap.LENGTH + i] = features.descriptors().value(row, i);
            }
            DescriptorMap.rescale(values, row, 1);
        }
        return new Network.Tensor(values, 1, count, DescriptorMap.LENGTH);
    }

    @Override
    public void close() {
        network.close();
    }
}
