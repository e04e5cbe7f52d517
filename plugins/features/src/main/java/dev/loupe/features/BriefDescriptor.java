package dev.loupe.features;

import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Image;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import jakarta.inject.Inject;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** BRIEF: comparisons between random pairs of smoothed pixels, upright and at the keypoint's scale. */
@Part(
        name = "brief",
        doc = "Upright BRIEF at each keypoint's scale, computed only for keypoints that a matcher looks at.",
        offers = Capability.BINARY_DESCRIPTORS)
final class BriefDescriptor implements Descriptor {
    /** Stored descriptors depend on the pattern, so this seed, and the generator that Java specifies, never change. */
    private static final long PATTERN_SEED = 20_100_905;

    record Options(
            @Option(value = "256", min = 64, max = 1024, doc = "The length in bits, a multiple of 64.")
            int bits,

            @Option(value = "31", min = 9, max = 63, doc = "The patch's side in pixels, at the keypoint's scale.")
            int patchSize,

            @Option(value = "1.5", min = 0.5, max = 4, doc = "The smoothing's standard deviation in pixels.")
            double smoothing) {
        Options {
            if (bits % Long.SIZE != 0) {
                throw new IllegalArgumentException("bits must be a multiple of 64, not " + bits);
            }
        }
    }

    private record Level(byte[] pixels, int[] offsets) {}

    private final Options options;
    private final int radius;
    private final int[] pattern;

    @Inject
    BriefDescriptor(Options options) {
        OpenCv.load();
        this.options = options;
        radius = options.patchSize() / 2;
        Random random = new Random(PATTERN_SEED);
        pattern = IntStream.generate(() -> (int) Math.round(random.nextGaussian() * options.patchSize() / 5))
                .filter(offset -> Math.abs(offset) <= options.patchSize() / 2)
                .limit(4L * options.bits())
                .toArray();
    }

    @Override
    public Descriptors describe(Image image, Keypoints keypoints) {
        Level[] levels = new Level[keypoints.size()];
        int[] centres = new int[keypoints.size()];
        try (Mats mats = new Mats()) {
            for (ScaleGroup group : ScaleGroup.of(image, keypoints, radius, mats)) {
                Level level = smooth(group.padded(), mats);
                int stride = group.padded().cols();
                for (int i : group.members()) {
                    levels[i] = level;
                    centres[i] = (group.reduction().row(keypoints.y(i)) + radius) * stride
                            + group.reduction().column(keypoints.x(i))
                            + radius;
                }
            }
        }
        return Descriptors.onDemand(
                keypoints.size(),
                options.bits() / Long.SIZE,
                (row, words, offset) -> compare(levels[row], centres[row], words, offset));
    }

    private Level smooth(Mat padded, Mats mats) {
        Mat smoothed = mats.create();
        int side = 2 * (int) Math.ceil(2 * options.smoothing()) + 1;
        Imgproc.GaussianBlur(padded, smoothed, new Size(side, side), options.smoothing());
        int stride = padded.cols();
        int[] offsets = new int[pattern.length / 2];
        Arrays.setAll(offsets, i -> pattern[2 * i + 1] * stride + pattern[2 * i]);
        return new Level(OpenCv.bytes(smoothed), offsets);
    }

    private static void compare(Level level, int centre, long[] words, int offset) {
        byte[] pixels = level.pixels();
        int[] offsets = level.offsets();
        for (int first = 0; first < offsets.length; first += 2 * Long.SIZE) {
            long word = 0;
            for (int i = first; i < first + 2 * Long.SIZE; i += 2) {
                int difference = (pixels[centre + offsets[i]] & 0xFF) - (pixels[centre + offsets[i + 1]] & 0xFF);
                word = (word << 1) | (difference >>> 31);
            }
            words[offset + first / (2 * Long.SIZE)] = word;
        }
    }
}
