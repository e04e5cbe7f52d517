package dev.loupe.api.slam;

/** Where a frame showed features of its reference keyframe, so that it can be posed again later. Immutable. */
public final class Observations {
    public static final Observations NONE = new Observations(new int[0], new float[0]);

    private final int[] features;
    private final float[] pixels;

    /** Takes over the keyframe's feature numbers, and an x and a y in the frame for each. */
    public Observations(int[] features, float[] pixels) {
        if (pixels.length != 2 * features.length) {
            throw new IllegalArgumentException(
                    pixels.length + " numbers are not two for each of " + features.length + " features");
        }
        this.features = features;
        this.pixels = pixels;
    }

    public int size() {
        return features.length;
    }

    public int feature(int i) {
        return features[i];
    }

    public float x(int i) {
        return pixels[2 * i];
    }

    public float y(int i) {
        return pixels[2 * i + 1];
    }
}
