package dev.loupe.onnx;

import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.FeatureExtractor;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Image;
import dev.loupe.api.input.Photo;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.RunContext;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** The network of Potje and others, "XFeat: Accelerated Features for Lightweight Image Matching". */
@Part(
        name = "xfeat",
        doc = "Learned keypoints and 64 floats for any place, from one pass of the XFeat network. Needs --models.",
        offers = Capability.FLOAT_DESCRIPTORS)
final class XFeat implements FeatureExtractor, AutoCloseable {
    /** The factor by which the network's coarsest layer reduces the image. */
    private static final int STRIDE = 32;

    record Options(
            @Option(value = "xfeat.onnx", doc = "The model's file in the --models folder.")
            String model,

            @Option(value = "2000", min = 1, max = 100_000, doc = "The most keypoints in an image.")
            int maxFeatures,

            @Option(value = "0.05", min = 0, max = 1, doc = "The least probability that a pixel is a keypoint.")
            double threshold,

            @Option(
                    value = "500000",
                    min = 10_000,
                    max = 20_000_000,
                    doc = "An image with more pixels is reduced for the network, whose time grows with them.")
            int maxPixels,

            @Option(
                    value = "400000",
                    min = 0,
                    max = 20_000_000,
                    doc =
                            "An image with fewer pixels is enlarged, since the network describes only every eighth pixel.")
            int minPixels) {
        Options {
            if (minPixels > maxPixels) {
                throw new IllegalArgumentException("minPixels must not be above maxPixels");
            }
        }
    }

    private final Options options;
    private final Network network;
    private final RunContext context;

    @Inject
    XFeat(Options options, RunContext context) {
        this.options = options;
        this.context = context;
        List<Network.Port> inputs = List.of(Network.Port.floats("input", 1, 3, Network.ANY, Network.ANY));
        List<Network.Port> outputs = List.of(
                grid("descriptors", DescriptorMap.LENGTH),
                grid("keypoint_logits", Heatmap.CLASSES),
                grid("reliability", 1));
        network = Network.open(context, options.model(), "XFeat", inputs, outputs);
    }

    private static Network.Port grid(String name, int channels) {
        return Network.Port.floats(name, Network.ANY, channels, Network.ANY, Network.ANY);
    }

    /** The network averages the colours itself, so grey loses nothing. */
    @Override
    public Extraction extract(Image image, Optional<Supplier<Photo>> colour) {
        if (SensorNoise.drowns(image)) {
            context.warn(
                    "some frames are so dim and noisy that their learned features are unreliable, and their poses may be wrong: check the result against the pipeline 'general'");
        }
        NetworkImage input = NetworkImage.of(image, options.minPixels(), options.maxPixels(), STRIDE);
        int cells = input.geometry().columns() * input.geometry().rows();
        return network.run(Map.of("input", input.tensor()), output -> {
            float[] logits = network.floats(output.apply("keypoint_logits"), Heatmap.CLASSES * cells);
            Heatmap heatmap =
                    new Heatmap(input, logits, network.floats(output.apply("reliability"), cells), options.threshold());
            float[] rows = network.floats(output.apply("descriptors"), DescriptorMap.LENGTH * cells);
            return new Found(heatmap, new DescriptorMap(input.geometry(), rows), options);
        });
    }

    private record Found(Heatmap heatmap, DescriptorMap map, Options options) implements Extraction {
        @Override
        public Keypoints keypoints(Optional<Image> mask) {
            return heatmap.keypoints(mask, options.maxFeatures());
        }

        @Override
        public Descriptors describe(Keypoints keypoints) {
            return map.sample(keypoints);
        }
    }

    @Override
    public void close() {
        network.close();
    }
}
