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
import java.util.HashMap;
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
                    value = "{\"type\": \"ratio\", \"maxDistance\": 0.1875}",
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
        List<Network.Port> inputs = List.of(
                Network.Port.floats("kpts0", 1, Network.ANY, 2),
                Network.Port.floats("kpts1", 1, Network.ANY, 2),
                Network.Port.floats("desc0", 1, Network.ANY, DescriptorMap.LENGTH),
                Network.Port.floats("desc1", 1, Network.ANY, DescriptorMap.LENGTH));
        Network.Port matches = new Network.Port("matches", OnnxJavaType.INT64, Network.ANY, 2);
        List<Network.Port> outputs = List.of(matches, Network.Port.floats("scores", Network.ANY));
        network = Network.open(context, options.model(), "LighterGlue", inputs, outputs);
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
        Map<String, Network.Tensor> inputs = new HashMap<>();
        addImage(0, queries, inputs);
        addImage(1, candidates, inputs);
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

    /** Its places go from the image's centre, in halves of its longer side, and its descriptors have length 1. */
    private void addImage(int image, Features features, Map<String, Network.Tensor> inputs) {
        int count = Math.min(features.size(), options.maxFeatures());
        float half = Math.max(features.imageWidth(), features.imageHeight()) / 2f;
        float[] places = new float[2 * count];
        float[] rows = new float[DescriptorMap.LENGTH * count];
        for (int i = 0; i < count; i++) {
            places[2 * i] = (features.keypoints().x(i) - features.imageWidth() / 2f) / half;
            places[2 * i + 1] = (features.keypoints().y(i) - features.imageHeight() / 2f) / half;
            for (int k = 0; k < DescriptorMap.LENGTH; k++) {
                rows[i * DescriptorMap.LENGTH + k] = features.descriptors().value(i, k);
            }
            DescriptorMap.rescale(rows, i, 1);
        }
        inputs.put("kpts" + image, new Network.Tensor(places, 1, count, 2));
        inputs.put("desc" + image, new Network.Tensor(rows, 1, count, DescriptorMap.LENGTH));
    }

    @Override
    public void close() {
        network.close();
    }
}
