package dev.loupe.api.feature;

import dev.loupe.api.input.Image;
import java.util.Optional;
import java.util.stream.IntStream;

/** A fixed set of keypoints with a descriptor each. */
record SparseExtraction(Keypoints all, Descriptors rows) implements FeatureExtractor.Extraction {
    SparseExtraction {
        if (all.size() != rows.size()) {
            throw new IllegalArgumentException(rows.size() + " descriptors for " + all.size() + " keypoints");
        }
        rows.complete();
    }

    @Override
    public Keypoints keypoints(Optional<Image> mask) {
        Keypoints.Builder open = Keypoints.builder();
        Image seen = mask.orElse(null);
        for (int i = 0; i < all.size(); i++) {
            if (seen == null || seen.at(pixel(all.x(i), seen.width()), pixel(all.y(i), seen.height())) != 0) {
                open.copy(all, i, 0);
            }
        }
        return open.build();
    }

    private static int pixel(float place, int size) {
        return Math.max(0, Math.min(size - 1, Math.round(place)));
    }

    @Override
    public Descriptors describe(Keypoints keypoints) {
        if (all.size() == 0) {
            int numbers = keypoints.size() * rows.length();
            return rows.isBinary()
                    ? Descriptors.ofBits(new long[numbers], rows.length())
                    : Descriptors.ofFloats(new float[numbers], rows.length());
        }
        return rows.select(IntStream.range(0, keypoints.size())
                .map(i -> nearest(keypoints, i))
                .toArray());
    }

    /** Scale and angle count too, since a detector may report one place several times. */
    private int nearest(Keypoints others, int other) {
        int nearest = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < all.size() && least > 0; i++) {
            double dx = all.x(i) - others.x(other);
            double dy = all.y(i) - others.y(other);
            double distance = dx * dx
                    + dy * dy
                    + Math.abs(all.scale(i) - others.scale(other))
                    + Math.abs(all.angle(i) - others.angle(other));
            if (distance < least) {
                least = distance;
                nearest = i;
            }
        }
        return nearest;
    }
}
