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
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.opencv.core.Mat;
import org.opencv.core.MatOfKeyPoint;
import org.opencv.features2d.ORB;

/** OpenCV's ORB descriptor, for the keypoints of any detector. */
@Part(name = "orb", doc = "256-bit ORB at each keypoint's scale.", offers = Capability.BINARY_DESCRIPTORS)
record OrbDescriptor(Options options) implements Descriptor {
    private static final int WORDS = 4;
    private static final int RADIUS = 15;
    private static final int PADDING = 24;

    record Options(
            @Option(
                    value = "true",
                    doc =
                            "Turn each patch to its centre of brightness; false is more distinctive while the camera does not roll.")
            boolean oriented) {}

    @Inject
    OrbDescriptor {
        OpenCv.load();
    }

    @Override
    public Descriptors describe(Image image, Keypoints keypoints) {
        long[] words = new long[WORDS * keypoints.size()];
        try (Mats mats = new Mats()) {
            // OpenCV drops keypoints near the border and reorders scales, so it gets one padded scale at a time.
            ORB orb = mats.keep(ORB.create(keypoints.size(), 1.2f, 1, RADIUS));
            for (ScaleGroup group : ScaleGroup.of(image, keypoints, PADDING, mats)) {
                Mat rows = mats.create();
                orb.compute(group.padded(), mats.own(place(group, keypoints)), rows);
                java.nio.LongBuffer computed = ByteBuffer.wrap(OpenCv.bytes(rows))
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .asLongBuffer();
                for (int i : group.members()) {
                    computed.get(words, WORDS * i, WORDS);
                }
            }
        }
        return Descriptors.ofBits(words, WORDS);
    }

    private MatOfKeyPoint place(ScaleGroup group, Keypoints keypoints) {
        byte[] pixels = OpenCv.bytes(group.padded());
        int stride = group.padded().cols();
        Corners placed = new Corners(group.members().length);
        for (int n = 0; n < group.members().length; n++) {
            int x = group.reduction().column(keypoints.x(group.members()[n])) + PADDING;
            int y = group.reduction().row(keypoints.y(group.members()[n])) + PADDING;
            float degrees = options.oriented() ? degreesToBrightness(pixels, y * stride + x, stride) : 0;
            placed.set(n, x, y, 2 * RADIUS + 1, degrees);
        }
        return placed.toMat();
    }

    private static float degreesToBrightness(byte[] pixels, int centre, int stride) {
        int momentX = 0;
        int momentY = 0;
        for (int y = -RADIUS; y <= RADIUS; y++) {
            int reach = (int) Math.sqrt(RADIUS * RADIUS - y * y);
            for (int x = -reach; x <= reach; x++) {
                int grey = pixels[centre + y * stride + x] & 0xFF;
                momentX += x * grey;
                momentY += y * grey;
            }
        }
        return (float) (Math.toDegrees(Math.atan2(momentY, momentX)) + 360) % 360;
    }
}
