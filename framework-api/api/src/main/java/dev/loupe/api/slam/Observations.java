package dev.loupe.api.slam;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Where a frame showed features of its reference keyframe, so that it can be posed again later. Immutable. */
public final class Observations {
    public static final Observations NONE = new Observations(new int[0], new float[0]);

    private final int[] features;
    private final float[] pixels;
    private final int size;
    private final @Nullable Supplier<Observations> source;

    /** Takes over the keyframe's feature numbers, and an x and a y in the frame for each. */
    public Observations(int[] features, float[] pixels) {
        if (pixels.length != 2 * features.length) {
            throw new IllegalArgumentException(
                    pixels.length + " numbers are not two for each of " + features.length + " features");
        }
        this.features = features;
        this.pixels = pixels;
        size = features.length;
        source = null;
    }

    private Observations(int size, Supplier<Observations> source) {
        features = NONE.features;
        pixels = NONE.pixels;
        this.size = size;
        this.source = source;
    }

    /** Observations that are fetched whenever one is read, as from a file. The source gives ones equal to these. */
    public Observations withSource(Supplier<Observations> equal) {
        return new Observations(size, equal);
    }

    public int size() {
        return size;
    }

    public int feature(int i) {
        return source == null ? features[i] : source.get().feature(i);
    }

    public float x(int i) {
        return source == null ? pixels[2 * i] : source.get().x(i);
    }

    public float y(int i) {
        return source == null ? pixels[2 * i + 1] : source.get().y(i);
    }
}
