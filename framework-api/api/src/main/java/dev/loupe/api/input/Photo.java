package dev.loupe.api.input;

/**
 * A picture for people to look at.
 *
 * @param pixels row-major; one byte each if grey, otherwise blue, green and red. Not to be changed
 */
public record Photo(int width, int height, byte[] pixels) {
    public Photo {
        if (width < 1
                || height < 1
                || (pixels.length != (long) width * height && pixels.length != 3L * width * height)) {
            throw new IllegalArgumentException(pixels.length + " bytes are no photo of " + width + "x" + height);
        }
    }

    /** 1 or 3. */
    public int channels() {
        return pixels.length / (width * height);
    }
}
